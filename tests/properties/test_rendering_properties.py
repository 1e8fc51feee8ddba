"""What holds for any score, on generated ones."""

import io
import json
import re
import shutil
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import mido
import pypdfium2
import pytest
from composing import compose
from lxml import etree
from PIL import Image
from reading import dump
from soundness import assert_finite, off_the_page
from test_read_properties import timewise

import engrave
from engrave.typeface import face

SEEDS = range(12)
WAYS = (
    {},
    {"layout": "reflow", "page_size": "a5", "music_font": "Leland"},
    {"layout": "encoded"},
    {"width": 120, "staff_size": 5},
)


def svgs(source, **options):
    return [page.svg() for page in engrave.render(source, **options).pages]


def written_notes(text):
    """The part, bar and name of each note, read without the engine."""
    signs = {"-1": "b", None: "", "1": "#"}
    return Counter(
        (
            pitch.xpath("string(../../../@id)"),
            pitch.xpath("string(../../@number)"),
            pitch.findtext("step") + signs[pitch.findtext("alter")] + pitch.findtext("octave"),
        )
        for pitch in etree.fromstring(text.encode()).iter("pitch")
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_everything_is_drawn_and_lies_on_the_page(seed):
    text = compose(seed)
    document = engrave.render(text, **WAYS[seed % len(WAYS)])
    boxes = [box for page in document.pages for box in page.boxes()]
    heads = Counter((box.part, box.bar, box.pitch) for box in boxes if box.kind == "notehead")
    assert heads == written_notes(text)
    drawn = Counter(box.kind for box in boxes)
    for kind, element in {
        "rest": "<rest/>",
        "lyric": "<lyric>",
        "slur": '<slur type="start"',
        "tie": '<tied type="start"',
        "dynamics": "<dynamics>",
        "words": "<words",
        "wedge": '<wedge type="stop"',
        "fermata": "<fermata/>",
        "fingering": "<fingering>",
        "ornament": "<trill-mark/>",
    }.items():
        assert drawn[kind] == text.count(element), kind
    assert drawn["tuplet"] == len(re.findall("<note ><(?!chord).*<duration>4<", text)) / 3
    for page in document.pages:
        assert_finite(page.svg())
        assert off_the_page(page) == []


@pytest.mark.parametrize("seed", SEEDS[:3])
def test_every_format_holds_the_score(seed):
    text = compose(seed, bars=3)
    document = engrave.render(text, page_size="a5")
    notes, page = written_notes(text).total(), document.pages[0]
    with pypdfium2.PdfDocument(document.pdf()) as pdf:
        assert len(pdf) == len(document.pages)
        assert "Study" in pdf[0].get_textpage().get_text_bounded()
    picture = Image.open(io.BytesIO(page.png(width=400))).convert("L")
    assert picture.width == 400
    assert picture.getextrema()[0] < 64
    assert document.html().count('class="notehead"') in (notes, 2 * notes)  # wide, and narrow
    assert len(json.loads(document.time_map_json())) == notes
    assert all(row.id for row in document.time_map())
    played = mido.MidiFile(file=io.BytesIO(document.midi()))
    keys = {event.note for event in played if event.type == "note_on"}
    assert {row.pitch for row in document.time_map()} <= keys
    assert etree.fromstring(document.midixml().encode()).find(".//NoteOn") is not None


def test_postscript_holds_every_page():
    try:
        import cairosvg  # noqa: F401
    except OSError:
        pytest.skip("PostScript needs the system's libcairo")
    document = engrave.render(compose(0, bars=3), page_size="a6")
    assert document.ps().count(b"%%Page:") == len(document.pages)
    assert document.pages[0].eps().startswith(b"%!PS-Adobe-3.0 EPSF")


@pytest.mark.parametrize("seed", SEEDS[:4])
def test_timewise_and_other_divisions_give_the_same_bytes(seed):
    text = compose(seed, bars=4)
    finer = re.sub(r"(<duration>|<divisions>)(\d+)", lambda m: f"{m[1]}{int(m[2]) * 17}", text)
    assert svgs(text) == svgs(timewise(text)) == svgs(finer)


def test_eight_threads_give_the_bytes_that_one_does():
    scores = [engrave.load(compose(seed, bars=2)) for seed in SEEDS[:2]]

    def files(task):
        document = engrave.render(scores[task % 2], **WAYS[task // 2])
        page = document.pages[0]
        return page.svg(), page.png(width=200), document.pdf(), document.midi()

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(files, range(8))) == list(map(files, range(8)))


def test_threads_that_are_first_to_a_font_give_the_bytes_that_one_does(tmp_path, monkeypatch):
    font = shutil.copy(face.BUNDLED / "edwin/edwin-roman.otf", tmp_path)
    together, check = threading.Barrier(2, timeout=60), face._check

    def wait_for_the_other(loaded):
        together.wait()
        check(loaded)

    def pdf(_):
        return engrave.render(compose(1, bars=2), text_font=font).pdf()

    with monkeypatch.context() as patch, ThreadPoolExecutor(2) as pool:
        patch.setattr(face, "_check", wait_for_the_other)
        first, second = pool.map(face.open_face, [Path(font)] * 2)
    assert first is second is face.open_face(Path(font))
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(pdf, range(4))) == {pdf(None)}


def test_threads_may_ask_one_document_for_any_page():
    score = engrave.load(compose(1, bars=16))
    alone, shared = svgs(score, page_size="a6"), engrave.render(score, page_size="a6")
    numbers = [n % len(alone) for n in range(8, 0, -1)]
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(lambda n: shared.pages[n].svg(), numbers))
    assert len(alone) > 1
    assert found == [alone[n] for n in numbers]


@pytest.mark.parametrize("seed", SEEDS[:2])
def test_a_page_alone_is_that_page_of_the_whole(seed):
    text = compose(seed, bars=40)
    whole = list(engrave.render(text, page_size="a6").pages)
    assert len(whole) > 4
    assert svgs(text, page_size="a6", pages=1) == [whole[0].svg()]
    assert svgs(text, page_size="a6", pages=2) == [whole[1].svg()]


def test_a_thumbnail_that_reads_only_the_opening_is_page_one():
    text = compose(2, bars=120)
    whole = engrave.render(text, page_size="a6")
    assert engrave.thumbnail(text, 400, page_size="a6") == whole.pages[0].png(width=400)


@pytest.mark.parametrize("seed", SEEDS[:3])
def test_layout_and_playback_leave_the_score_unchanged(seed):
    score = engrave.load(compose(seed, bars=3))
    before, first = dump(score), svgs(score)
    for options in (*WAYS[1:], {"measures": "2-3", "parts": [1], "hide_empty_staves": True}):
        svgs(score, **options)
    engrave.render(score).midi()
    assert dump(score) == before
    assert svgs(score) == first
