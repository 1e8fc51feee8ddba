import io
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import mido
import pytest
from little_scores import HOSTILE, flawed, put, song
from lxml import etree
from PIL import Image, ImageChops

import engrave
from engrave import api
from engrave.layout.pages import paginate as layout

SMALL = {"page_size": "a6", "staff_size": 7}


@pytest.fixture
def laid_out(monkeypatch):
    """The sheets that layout has been asked for."""
    sheets, paginate = [], layout.paginate

    def watched(*arguments):
        for sheet in paginate(*arguments):
            sheets.append(sheet)
            yield sheet

    monkeypatch.setattr(layout, "paginate", watched)
    return sheets


def test_importing_loads_nothing_and_every_name_is_there():
    code = "import sys; old = {*sys.modules}; import engrave; print(*{*sys.modules} - old)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["engrave"]
    assert [getattr(engrave, name).__name__ for name in engrave.__all__] == engrave.__all__


def test_every_kind_of_source_gives_the_same_picture(tmp_path):
    class Stream:
        isStream = True

        def write(self, fmt, fp):
            assert fmt == "musicxml"
            return put(Path(fp))

    path, data = put(tmp_path / "песня 1.xml"), song().encode()
    sources = [path, str(path), data, song(), io.BytesIO(data), engrave.load(path), Stream()]
    assert len({engrave.render(source).pages[0].svg() for source in sources}) == 1


def test_pages_are_laid_out_on_demand(laid_out):
    doc = engrave.render(song(40), **SMALL)
    assert doc.midi().startswith(b"MThd")
    assert laid_out == []
    first = doc.pages[0]
    assert len(laid_out) == 1
    assert [page.number for page in doc.pages[:2]] == [1, 2]
    assert len(laid_out) == 2
    assert doc.pages[-1].number == len(doc.pages) == len(laid_out) > 3
    assert doc.pages[0] is first


def test_chosen_pages_are_those_of_the_whole(laid_out):
    chosen = engrave.render(song(40), pages="3,1", **SMALL).pages
    assert [page.number for page in chosen] == [1, 3]
    assert len(laid_out) == 3
    assert chosen[1].svg() == engrave.render(song(40), **SMALL).pages[2].svg()


def test_a_page_that_does_not_exist_is_refused_at_once():
    for pages in (2, "1-2", "2-"):
        with pytest.raises(engrave.OptionError, match="only page 1"):
            engrave.render(song(), pages=pages)
    assert len(engrave.render(song(), pages="-2").pages) == 1


@pytest.mark.parametrize("error", [engrave.LimitError, KeyboardInterrupt])
def test_a_document_that_failed_never_looks_whole(monkeypatch, error):
    paginate, whole = layout.paginate, engrave.render(song(40), **SMALL).pdf()

    def failing(*arguments):
        yield next(paginate(*arguments))
        raise error

    monkeypatch.setattr(layout, "paginate", failing)
    doc = engrave.render(song(40), **SMALL)
    for use in (doc.pdf, doc.pdf, doc.pages.__len__, lambda: doc.warnings):
        with pytest.raises(error):
            use()
    monkeypatch.undo()
    assert doc.pdf() == whole


def test_threads_share_one_document(laid_out):
    def everything(doc):
        return doc.pdf(), doc.pages[-1].svg(), doc.pages[0].png(100)

    doc = engrave.render(song(20), **SMALL)
    with ThreadPoolExecutor(8) as pool:
        outputs = set(pool.map(everything, [doc] * 8))
    assert len(laid_out) == len(doc.pages)
    assert outputs == {everything(engrave.render(song(20), **SMALL))}


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("a.svg", b"<svg"),
        ("a.PDF", b"%PDF"),
        ("a.png", b"\x89PNG"),
        ("a.html", b"<!DOCTYPE html>"),
        ("a.mid", b"MThd"),
        ("a.midi.xml", b"<?xml"),
        ("a.json", b"["),
    ],
)
def test_the_suffix_picks_the_format(tmp_path, name, start):
    assert engrave.render(song()).save(tmp_path / name) == [tmp_path / name]
    assert (tmp_path / name).read_bytes().startswith(start)


def test_several_pages_keep_their_numbers(tmp_path):
    engrave.render(song(40), pages="2-3", **SMALL).save(tmp_path / "song.svg")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["song-2.svg", "song-3.svg"]


def test_wrong_output_settings(tmp_path):
    doc = engrave.render(song(), limits=engrave.Limits(image_pixels=10_000))
    with pytest.raises(engrave.OptionError, match=r"\.svg, \.pdf"):
        doc.save(tmp_path / "a.doc")
    with pytest.raises(engrave.OptionError, match="for png"):
        doc.save(tmp_path / "a.pdf", dpi=300)
    with pytest.raises(engrave.OptionError, match="from 1"):
        doc.pages[0].png(width=0)
    with pytest.raises(engrave.LimitError):
        doc.pages[0].png(width=200)
    assert list(tmp_path.iterdir()) == []


def test_size_crop_and_colours():
    assert engrave.render(song(), page_size="a5").pages[0].size == pytest.approx((148, 210))
    (page,) = engrave.render(song(40), width=100, padding=5, ink="red", background="black").pages
    image = Image.open(io.BytesIO(page.png(dpi=101.6)))  # four pixels a millimetre
    expected = (20, 20, image.width - 20, image.height - 20)
    assert image.getbbox() == pytest.approx(expected, abs=1)
    assert image.getextrema() == ((0, 255), (0, 0), (0, 0))


def test_warnings_name_their_place():
    assert engrave.render(song()).warnings == ()
    (warning,) = engrave.render(flawed()).warnings
    assert (warning.part, warning.bar) == ("P1", "1")


def test_boxes_cover_their_ink_and_say_what_it_is():
    page = engrave.render(song(), measures=2, parts="Voice", crop=True).pages[0]
    heads = sorted(page.boxes("notehead"), key=lambda box: box.x)
    assert [(box.part, box.bar, box.pitch) for box in heads] == [
        ("P1", "2", pitch) for pitch in ("G4", "A4", "B4", "C4")
    ]
    assert [box.text for box in page.boxes("lyric")] == ["la"] * 4
    image = ImageChops.invert(Image.open(io.BytesIO(page.png(round(page.sheet.width)))))
    assert [image.getpixel(tuple(map(int, box.center))) for box in heads] == [255] * 4
    drawing = page.to_svgwrite()
    drawing.add(drawing.circle(heads[0].center, 12))
    assert len(etree.fromstring(drawing.tostring()).findall("{*}circle")) == 1


def test_notebooks_show_text_as_text():
    doc = engrave.render(song(1, HOSTILE, HOSTILE))
    for shown in (doc, doc.pages[0]):
        page = etree.HTML(shown._repr_html_())
        assert set(page.xpath("//svg/@fill")) == {"currentColor"}
        assert HOSTILE in page.xpath("//@aria-label")
        assert not page.xpath("//script")
        assert etree.fromstring(shown._repr_svg_())[1].get("fill") == "#ffffff"


@pytest.mark.parametrize("bars", [2, 96])
def test_a_thumbnail_is_page_one_however_little_is_read_at_first(monkeypatch, laid_out, bars):
    monkeypatch.setattr(api, "_BARS_OF_A_PAGE", bars)
    picture = engrave.thumbnail(song(150), 120, **SMALL)
    assert len(laid_out) == 1
    assert picture == engrave.render(song(150), **SMALL).pages[0].png(120)
    assert picture == engrave.thumbnail(io.BytesIO(song(150).encode()), 120, **SMALL)


def test_an_incipit_is_one_legible_system(laid_out):
    image = Image.open(io.BytesIO(engrave.thumbnail(song(150), 300, incipit=True)))
    assert image.width == 300
    assert image.height < 150
    (sheet,) = laid_out
    assert 300 / sheet.width * 10 == pytest.approx(5)  # pixels to a staff space


def test_the_time_map_names_noteheads_of_the_svg():
    doc = engrave.render(song(20), **SMALL)
    notes = doc.time_map()
    voice = [note for note in notes if note.part == "P1"]
    assert [(n.start, n.end, n.bar, n.pitch) for n in voice[3:5]] == [
        (3, 4, "1", 65),
        (4, 5, "2", 67),
    ]
    for page in doc.pages:
        heads = etree.fromstring(page.svg(inline=True)).xpath("//*[contains(@class, 'notehead')]")
        assert {head.get("id") for head in heads} == {n.id for n in notes if n.page == page.number}
    assert json.loads(doc.time_map_json()) == [note._asdict() for note in notes]


def test_one_part_plays_at_the_tempo_of_the_whole():
    doc = engrave.render(song(), parts="Bass")
    file = mido.MidiFile(file=io.BytesIO(doc.midi()))
    assert {message.note for message in file if message.type == "note_on"} == {48}
    assert [(note.start, note.page) for note in doc.time_map()] == [(t, 1) for t in (0, 4, 8, 12)]


def test_an_excerpt_plays_its_own_bars_and_an_incipit_refuses():
    notes = engrave.render(song(), measures="2-3").time_map()
    assert {note.bar for note in notes} == {"2", "3"}
    assert (notes[0].start, notes[-1].end) == (0, pytest.approx(8))
    with pytest.raises(engrave.OptionError, match="in place of incipit"):
        engrave.render(song(), incipit=True).midi()
