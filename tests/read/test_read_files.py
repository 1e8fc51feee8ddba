"""Files as people save them, and files that are no scores."""

import codecs
import io
import pickle
import unicodedata

import pytest
from reading import DECLARATION, container, direction, dump, note, png, solo, zipped

from engrave.diagnostics import OptionError, ReadError
from engrave.read import read

TITLE = "Rêve d’été"
CLEAN = solo(
    direction("<words>très\ndoux</words>") + note("F#4", 48),
    header=f"<movement-title>{TITLE}</movement-title>",
)
ROOT = '<score-partwise version="4.0">'


def declared(name):
    return CLEAN.replace("UTF-8", name)


def with_doctype(subset, title):
    return CLEAN.replace(TITLE, title).replace(ROOT, f"<!DOCTYPE score-partwise {subset}>{ROOT}")


SAME = {
    "utf-8 mark": (codecs.BOM_UTF8 + CLEAN.encode(), []),
    "utf-16": (declared("UTF-16").encode("utf-16"), []),
    "utf-16-le, no mark": (declared("UTF-16").encode("utf-16-le"), []),
    "utf-16-be, declared utf-8": (CLEAN.encode("utf-16-be"), []),
    "utf-32": (CLEAN.encode("utf-32"), []),
    "utf-8 declared utf-16": (declared("UTF-16").encode(), []),
    "utf-8 declared latin-1": (declared("ISO-8859-1").encode(), []),
    "windows-1252 declared latin-1": (declared("ISO-8859-1").encode("cp1252"), []),
    "windows-1252 declared utf-8": (CLEAN.encode("cp1252"), ["encoding"]),
    "half utf-8": (CLEAN.encode().replace("è".encode(), b"\xe8"), ["encoding"]),
    "mac roman": (declared("macintosh").encode("mac-roman"), []),
    "text that declares utf-16": (declared("UTF-16"), []),
    "blank lines first": (b"\n \n" + CLEAN.encode(), []),
    "no declaration": (CLEAN.removeprefix(DECLARATION), []),
    "crlf": (CLEAN.replace("\n", "\r\n").encode(), []),
    "cr": (CLEAN.replace("\n", "\r").encode(), []),
    "decomposed": (unicodedata.normalize("NFD", CLEAN), []),
    "comments": (CLEAN.replace("<step>", "<!-- a -- b --><step>"), []),
    "cdata": (CLEAN.replace(TITLE, f"<![CDATA[{TITLE}]]>"), []),
    "iso entities": (CLEAN.replace("é", "&eacute;").replace("ê", "&ecirc;"), []),
    "own entity": (with_doctype(f'[<!ENTITY t "{TITLE}">]', "&t;"), []),
    "doctype": (with_doctype('PUBLIC "-//x//y" "partwise.dtd"', TITLE), []),
    "xsi": (CLEAN.replace(ROOT, ROOT[:-1] + ' xsi:schemaLocation="a">'), ["xml"]),
    "xlink": (CLEAN.replace("<note", '<link xlink:href="a"/><note'), []),
    "namespace": (CLEAN.replace(ROOT, ROOT[:-1] + ' xmlns="urn:a">'), ["xml"]),
    "control": (CLEAN.replace("Rêve", "R\x01ê&#2;ve"), ["xml"]),
    "trailing zeros": (CLEAN.encode() + bytes(40), ["xml"]),
    "unclosed bar": (CLEAN.replace("</measure>", ""), ["xml"]),
    "mxl": (zipped({"z.xml": "<a/>", **container("a/b.xml"), "a/b.xml": CLEAN}), []),
    "mxl, utf-16": (zipped({**container("b.xml"), "b.xml": CLEAN.encode("utf-16")}), []),
    "mxl, named .xml": (zipped({**container(".xml"), ".xml": CLEAN}), []),
    "mxl, no container": (zipped({"a.txt": "hello", "b": CLEAN}), ["archive"]),
    "mxl, wrong container": (zipped({**container("gone.xml"), "b.xml": CLEAN}), ["archive"]),
    "mxl, broken container": (zipped({"META-INF/container.xml": "<", "b": CLEAN}), ["archive"]),
    "mxl, mac litter": (zipped({"__MACOSX/._b.xml": ROOT, "b.xml": CLEAN}), ["archive"]),
}


@pytest.mark.parametrize(("data", "codes"), SAME.values(), ids=SAME)
def test_reads_as_the_clean_file(data, codes):
    score = read(data)
    assert score.title == TITLE
    assert dump(score) == dump(read(CLEAN))
    assert [warning.code for warning in score.warnings] == codes


@pytest.mark.parametrize("padding", [" ", "\n    "])
def test_padded_values(padding):
    padded = CLEAN.replace('number="1"', 'number=" 1 "')
    for value in (TITLE, "F", "1", "4", "12", "48", "whole", "très\ndoux"):
        padded = padded.replace(f">{value}<", f">{padding}{value}{padding}<")
    assert dump(read(padded)) == dump(read(CLEAN))


def test_a_prefixed_namespace():
    body = CLEAN.removeprefix(DECLARATION).replace("<", "<m:").replace("<m:/", "</m:")
    assert dump(read(body.replace(" version", ' xmlns:m="urn:a" version'))) == dump(read(CLEAN))


@pytest.mark.parametrize(("codec", "title"), [("shift_jis", "荒城の月"), ("cp1251", "Осень")])
def test_a_declared_code_page(codec, title):
    text = solo(note(), header=f"<movement-title>{title}</movement-title>")
    assert read(text.replace("UTF-8", codec).encode(codec)).title == title


def test_bare_characters_stay_and_warn_with_their_line():
    score = read(CLEAN.replace(TITLE, "Air & R&B < 3 &Scaron;"))
    assert score.title == "Air & R&B < 3 Š"
    assert [(warning.code, warning.line) for warning in score.warnings] == [("xml", 3)] * 2


def test_every_kind_of_source(tmp_path):
    plain, packed = tmp_path / "ноты 楽譜.mxl", tmp_path / "a b.xml"
    plain.write_text(CLEAN, "utf-8")
    packed.write_bytes(zipped({"a.xml": CLEAN}))
    data = CLEAN.encode()
    for source in (plain, str(plain), packed, data, bytearray(data), io.BytesIO(data)):
        assert read(source).title == TITLE
    for wrong in (io.StringIO(CLEAN), 3):
        with pytest.raises(OptionError):
            read(wrong)


def test_a_score_pickles():
    score = read(CLEAN)
    assert dump(pickle.loads(pickle.dumps(score))) == dump(score)


REFUSED = [
    (b"", "empty"),
    (b" \n", "empty"),
    (CLEAN[:-30].encode(), "cut off at line"),
    (CLEAN[:50].encode(), "cut off"),
    (zipped({"a.xml": CLEAN})[:-30], "damaged or cut off"),
    (b"<!doctype html>\n<html><p>404", "web page"),
    (b"MThd\0\0\0\6", "MIDI file"),
    (b'<mei xmlns="urn:mei"/>', "MEI"),
    (b'<museScore version="4"/>', "MuseScore"),
    (zipped({**container("a.mscx"), "a.mscx": "<museScore/>"}), "MuseScore"),
    (zipped({"score.dat": "x"}), "Finale"),
    (b"ENIGMA BINARY FILE", "Finale"),
    (b"%PDF-1.7", "PDF"),
    (png(), "picture"),
    (b"<opus><score/></opus>", "opus"),
    (b"<recipe/>", "<recipe>"),
    (b"Dear all,", "neither XML"),
    (b"Warning!\n" + CLEAN.encode(), "text before the XML"),
    (zipped({"a.txt": "x"}), "no MusicXML score"),
    (b"<score-partwise><part-list/></score-partwise>", "no parts"),
    (b"<score-partwise/>", "no parts"),
    (CLEAN.replace("</pitch>", "").encode(), "not well-formed at line 7"),
    (declared("klingon").encode("cp1252"), "'klingon' is not known"),
]


@pytest.mark.parametrize(("data", "cause"), REFUSED, ids=[cause for _, cause in REFUSED])
def test_what_is_no_score_is_named_in_one_line(tmp_path, data, cause):
    path = tmp_path / "song.xml"
    path.write_bytes(data)
    for measures in (None, 1):
        with pytest.raises(ReadError) as error:
            read(path, measures=measures)
        name, _, message = str(error.value).partition(": ")
        assert name == str(path)
        assert cause in message
        assert "\n" not in message


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(ReadError, match=r"gone\.xml: cannot read"):
        read(tmp_path / "gone.xml")
    with pytest.raises(ReadError, match="folder"):
        read(tmp_path)


def test_no_outside_entity_or_dtd_is_read(tmp_path):
    (tmp_path / "other.txt").write_text("outside")
    (tmp_path / "other.dtd").write_text('<!ENTITY t "outside">')
    entity = f'[<!ENTITY t SYSTEM "{(tmp_path / "other.txt").as_uri()}">]'
    with pytest.raises(ReadError, match=r"&t; .* is not plain text"):
        read(with_doctype(entity, "&t;"))
    assert read(with_doctype(f'SYSTEM "{(tmp_path / "other.dtd").as_uri()}"', "&t;")).title == "&t;"


def test_entities_do_not_expand_each_other():
    with pytest.raises(ReadError, match="not plain text"):
        read(with_doctype('[<!ENTITY a "ha"><!ENTITY b "&a;&a;">]', "&b;"))


def picture_score(source):
    return solo(direction(f'<image source="{source}" type="image/png" width="30"/>') + note())


def pictures(score):
    return [item for shown in score.parts[0].measures[0].directions for item in shown.content]


def test_a_picture_in_the_archive():
    entries = {**container("s/a.xml"), "s/a.xml": picture_score("i/p.png"), "s/i/p.png": png()}
    (image,) = pictures(read(zipped(entries)))
    assert image[:5] == (png(), "image/png", (2, 3), 30, None)


@pytest.mark.parametrize(("kind", "media_type"), [("JPEG", "image/jpeg"), ("GIF", "image/png")])
def test_a_picture_in_the_folder(tmp_path, kind, media_type):
    pytest.importorskip("PIL.Image").new("RGB", (5, 4)).save(tmp_path / "p", kind)
    (tmp_path / "a.xml").write_text(picture_score("p"))
    (image,) = pictures(read(tmp_path / "a.xml"))
    assert (image.media_type, image.pixels) == (media_type, (5, 4))


@pytest.mark.parametrize("source", ["../p.png", "{path}", "{uri}", "link.png", "cut.png", "none"])
def test_no_picture_from_outside_the_folder_or_damaged(tmp_path, source):
    outside, folder = tmp_path / "p.png", tmp_path / "scores"
    outside.write_bytes(png())
    folder.mkdir()
    (folder / "link.png").symlink_to(outside)
    (folder / "cut.png").write_bytes(png()[:-20])
    (folder / "a.xml").write_text(picture_score(source.format(path=outside, uri=outside.as_uri())))
    score = read(folder / "a.xml")
    assert pictures(score) == []
    assert [warning.code for warning in score.warnings] == ["image"]
