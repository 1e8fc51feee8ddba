"""An opus, the names in an archive, entities and code pages."""

import pytest
from reading import container, direction, note, png, solo, zipped

import engrave
from engrave import LimitError, Limits, OptionError, ReadError
from engrave.read import read
from engrave.read.opus import joined


def titled(title, music=None):
    return solo(music or note("C4", 48), header=f"<movement-title>{title}</movement-title>")


def opus(*links, title=""):
    listed = (each if each.startswith("<") else f'<score xlink:href="{each}"/>' for each in links)
    return f"<opus><title>{title}</title>{''.join(listed)}</opus>"


def link(path):
    return f'<opus-link xlink:href="{path}"/>'


def titles(score):
    return [each.title for each in (score, *score.following)]


def serials(score):
    parts = (part for each in (score, *score.following) for part in each.parts)
    return [n.serial for p in parts for m in p.measures for c in m.chords for n in c.notes]


def saved(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / "opus.xml"


@pytest.fixture(params=["folder", "archive"])
def stored(request, tmp_path):
    if request.param == "folder":
        return lambda files: saved(tmp_path, files)
    return lambda files: zipped({**container("opus.xml"), **files})


def test_an_opus_gives_all_its_scores_in_its_own_order(stored):
    inner = '<opus><title>Trios</title><score xlink:href="c.mxl" new-page="no"/></opus>'
    files = {
        "b.xml": titled("B"),
        "a a.xml": titled("A"),
        "c.mxl": zipped({**container("c.xml"), "c.xml": titled("C")}),
        "more/list.xml": opus("d.xml", "../b.xml"),
        "more/d.xml": titled("D"),
        "opus.xml": opus("a%20a.xml", "b.xml", inner, link("more/list.xml"), title="Suite"),
    }
    score = read(stored(files))
    scores = (score, *score.following)
    assert (titles(score), score.warnings) == (list("ABCDB"), ())
    assert [each.work_title for each in scores] == ["Suite", "", "Trios", "", ""]
    assert [each.runs_on for each in scores] == [False, False, True, False, False]
    assert serials(score) == [0, 1, 2, 3, 4]


def test_an_opus_is_drawn_and_played_whole(stored):
    files = {"a.xml": titled("A"), "b.xml": titled("B"), "opus.xml": opus("a.xml", "b.xml")}
    source = stored(files)
    assert [(n.start, n.page) for n in engrave.render(source).time_map()] == [(0, 1), (2, 2)]
    assert titles(read(source, measures=9)) == ["A"]


@pytest.mark.parametrize(
    ("href", "cause"),
    [
        ("missing.xml", "not inside"),
        ("", "not inside"),
        ("../a.xml", "not inside"),
        ("/a.xml", "not inside"),
        ("file:a.xml", "not inside"),
        ("broken.xml", "cut off"),
        ("opus.xml", "leads back"),
        ("round.xml", "leads back"),
    ],
)
def test_a_link_that_cannot_be_read_is_named(stored, href, cause):
    files = {"a.xml": titled("A"), "broken.xml": titled("B")[:-30], "round.xml": opus("opus.xml")}
    score = read(stored({**files, "opus.xml": opus(href, "a.xml")}))
    (warning,) = score.warnings
    assert (titles(score), warning.code) == (["A"], "opus")
    assert cause in warning.message


def test_an_opus_with_nothing_to_read_is_refused(stored):
    with pytest.raises(ReadError, match=r"no score to read.*'a\.xml'"):
        read(stored({"opus.xml": opus("a.xml")}))
    with pytest.raises(ReadError, match="give its path"):
        read(opus("a.xml"))


def test_an_opus_reads_nothing_outside_its_folder(tmp_path):
    outside = tmp_path / "outside.xml"
    outside.write_text(titled("Outside"))
    links = ("../outside.xml", "%2E%2E/outside.xml", str(outside), "link.xml", "up/outside.xml")
    path = saved(tmp_path / "own", {"a.xml": titled("A"), "opus.xml": opus("a.xml", *links)})
    (path.parent / "link.xml").symlink_to(outside)
    (path.parent / "up").symlink_to(tmp_path)
    score = read(path)
    assert (titles(score), len(score.warnings)) == (["A"], len(links))


def test_a_members_pictures_and_warnings_are_its_own(tmp_path):
    pictures = "".join(direction(f'<image source="{n}.png" type="image/png"/>') for n in "pq")
    files = {"in/a.xml": titled("A", pictures + note()), "in/p.png": png(), "b.xml": titled("B")}
    score = read(saved(tmp_path, {**files, "opus.xml": opus("b.xml", "in/a.xml")}))
    (warning,) = score.warnings
    assert (warning.code, warning.message[:9]) == ("image", "in/a.xml:")
    assert len(score.following[0].parts[0].measures[0].directions) == 1
    names = ("b.xml", "in/a.xml", "in/p.png", "in/q.png")
    assert score.linked == tuple(str(tmp_path.resolve() / name) for name in names)


@pytest.mark.parametrize(
    ("limit", "most"), [("scores", 20), ("file_bytes", 9000), ("notes", 30), ("staff_bars", 30)]
)
def test_the_limits_count_all_the_scores_together(stored, limit, most):
    files = {"opus.xml": opus(*[link("b.xml")] * 8), "b.xml": opus(*["a.xml"] * 8)}
    with pytest.raises(LimitError, match=f"opus.*Limits.{limit}"):
        read(stored({**files, "a.xml": titled("A")}), limits=Limits(**{limit: most}))


def test_an_opus_is_not_nested_without_end(stored):
    def nested(path):
        return opus("<opus>" * 20 + link(path) + "</opus>" * 20)

    with pytest.raises(LimitError, match="32 deep"):
        read(stored({"opus.xml": nested("b.xml"), "b.xml": nested("c.xml")}))


def test_scores_are_joined_with_their_own_followers():
    faulty = titled("C", note("C4", 48) + "<unknown/>")
    score = joined([read(titled("A")), joined([read(titled("B")), read(faulty)])])
    assert (titles(score), serials(score)) == (list("ABC"), [0, 1, 2])
    assert [len(each.warnings) for each in (score, *score.following)] == [1, 0, 0]


@pytest.mark.parametrize(
    ("name", "codec"), [("Für", "utf-8"), ("Für", "cp437"), ("楽譜", "cp932"), ("Ноты", "cp866")]
)
def test_a_name_in_an_archive_needs_no_flag(name, codec):
    raw = name.encode(codec)
    stand_in = "Q" * len(raw)
    files = {"part.xml": titled("Part"), **container(f"{name}.xml"), f"{stand_in}.xml": titled("A")}
    score = read(zipped(files).replace(f"{stand_in}.xml".encode(), raw + b".xml"))
    assert (score.title, score.warnings) == ("A", ())


@pytest.mark.parametrize("codec", ["utf-8", "utf-16"])
def test_a_root_file_in_a_comment_is_none(codec):
    listed = '<a><!-- <rootfile full-path="old.xml"/> --><rootfile full-path="né.xml"/></a>'
    files = {"old.xml": titled("Old"), "ne\u0301.xml": titled("New")}
    score = read(zipped({"META-INF/container.xml": listed.encode(codec), **files}))
    assert (score.title, score.warnings) == ("New", ())


def with_entities(subset):
    return titled("a&e;b").replace("<score-p", f"<!DOCTYPE score-partwise [{subset}]><score-p", 1)


@pytest.mark.parametrize(
    ("subset", "text"),
    [
        ('<!ENTITY e "&#160;">', "\xa0"),
        ("<!ENTITY e 'x&#x266D;&#34;100&#37;'>", 'x♭"100%'),
        ('<!ENTITY e "&#38;#60;&#38;#38;&amp;&eacute;">', "<&&é"),
        ('<!ENTITY e "">', ""),
        ('<!-- <!ENTITY e "0"> --><!ENTITY e "1"><!ENTITY e "2">', "1"),
    ],
)
def test_an_entity_may_be_made_of_characters(subset, text):
    score = read(with_entities(subset))
    assert (score.title, score.warnings) == (f"a{text}b", ())


@pytest.mark.parametrize("value", ["&#60;x/>", "&#38;e;", "&e;"])
def test_a_character_reference_smuggles_in_no_markup_or_entity(value):
    with pytest.raises(ReadError, match="not plain text"):
        read(with_entities(f'<!ENTITY e "{value}">'))


@pytest.mark.parametrize(
    ("label", "codec", "title"),
    [
        ("Windows-31J", "cp932", "楽譜①"),
        ("Shift_JIS", "cp932", "楽譜①"),
        ("x-sjis", "cp932", "楽譜"),
        ("windows-874", "cp874", "เพลง…"),
        ("TIS-620", "cp874", "เพลง…"),
        ("x-windows-949", "cp949", "똠"),
        ("GB2312", "gbk", "樂譜"),
        ("x-mac-cyrillic", "mac-cyrillic", "Ноты"),
        ("IBM00858", "cp858", "€"),
    ],
)
def test_code_pages_go_by_their_registered_names(label, codec, title):
    score = read(titled(title).replace("UTF-8", label).encode(codec))
    assert (score.title, score.warnings) == (title, ())


TUNES = "X:1\nT:One\nK:C\nCDEF|\n\nX:2\nT:Two\nK:G\nGABc|\n"


def test_abc_is_known_by_its_content(tmp_path):
    path = tmp_path / "tunes.xml"
    path.write_text(TUNES)
    for source in (path, str(path), TUNES, TUNES.encode(), TUNES.encode("utf-16")):
        assert titles(read(source)) == ["One", "Two"]
    assert titles(read(TUNES, tune=2)) == ["Two"]
    with pytest.raises(OptionError, match="only an ABC file"):
        read(titled("A"), tune=2)


@pytest.mark.parametrize("text", ["CDEF GABc|", "[K:D] DEFG ABcd"])
def test_one_line_of_abc_is_no_path(text):
    assert len(serials(read(text))) == 8


@pytest.mark.parametrize("text", [r"K:\scores\song", "K:song.mxl", "a|b.abc"])
def test_a_missing_file_is_not_taken_for_abc(text):
    with pytest.raises(ReadError, match="cannot read the file"):
        read(text)


def test_voices_are_limited():
    voices = "<backup><duration>12</duration></backup>".join([note()] * 3)
    with pytest.raises(LimitError, match=r"Limits\.voices"):
        read(solo(voices), limits=Limits(voices=2))


def slur(kind, number):
    return note(more=f'<notations><slur type="{kind}" number="{number}"/></notations>')


def test_only_the_spanners_that_are_open_at_once_are_limited():
    ends = [(kind, number) for number in (1, 2, 3) for kind in ("start", "stop")]
    in_turn, nested = ("".join(slur(*end) for end in order) for order in (ends, sorted(ends)))
    assert read(solo(in_turn), limits=Limits(open_spanners=1))
    assert read(solo(nested), limits=Limits(open_spanners=3))
    with pytest.raises(LimitError, match=r"bar 1.*Limits\.open_spanners"):
        read(solo(nested), limits=Limits(open_spanners=2))
