"""Signs left out, passages tinted, and the data that inline noteheads carry."""

import re
from functools import cache
from pathlib import Path

import pytest
from arranging import drawn
from little_scores import song
from lxml import etree
from reading import START, attributes, ensemble, note, solo

import engrave
from engrave.arrange.hiding import CLASSES

GOLDEN = Path(__file__).parents[2] / "golden"


@cache
def golden_with():
    """A small golden score for each class."""
    found = {}
    for path in sorted(GOLDEN.glob("*.musicxml"), key=lambda path: path.stat().st_size):
        for box in drawn(path):
            found.setdefault(box.kind, path)
    return found


@pytest.mark.parametrize("name", CLASSES)
def test_each_class_can_be_hidden(name):
    path = golden_with()[name]
    assert not drawn(path, name, hide=name)
    if name != "notehead":
        assert len(drawn(path, "notehead", hide=name)) == len(drawn(path, "notehead"))


@pytest.mark.parametrize("name", ["part-name", "time", "clef"])
def test_room_across_is_given_back(name):
    first = [drawn(song(), "notehead", width=150, hide=hide)[0].x for hide in (None, name)]
    assert first[1] < first[0] - 15


def test_room_for_lyrics_is_given_back_with_their_lines():
    source = song(lyric="Philomel")
    plain, bare = (engrave.render(source, width=150, hide=h).pages[0] for h in (None, ["lyric"]))
    assert bare.size[1] < plain.size[1]
    assert not drawn(GOLDEN / "lyrics.musicxml", "lyric-line", hide="lyric")


def test_what_is_hidden_still_sounds():
    source = GOLDEN / "example.musicxml"
    assert engrave.render(source, hide=CLASSES).midi() == engrave.render(source).midi()


def test_an_unknown_class_is_answered_with_the_known_ones():
    with pytest.raises(engrave.OptionError, match=r"lyric, part-name.*fingering"):
        engrave.render(song(), hide=["lyrics"])


def tinted(source, passages, **options):
    """The part, bar and pitch of each head on a tint."""
    (page,) = engrave.render(source, highlight=passages, **options).pages
    return [
        (head.part, head.bar, head.pitch)
        for head in page.boxes("notehead")
        for tint in page.boxes("highlight")
        if 0 < head.center[0] - tint.x < tint.width and 0 < head.center[1] - tint.y < tint.height
    ]


def test_bars_beats_and_parts():
    assert {head[:2] for head in tinted(song(), "2-3")} == {
        (part, bar) for part in ("P1", "P2") for bar in "23"
    }
    assert [head[2] for head in tinted(song(), "voice:1.3-2.1")] == ["E4", "F4", "G4"]
    assert [head[1:] for head in tinted(song(), "Voice:2.2,Bass:4")] == [("2", "A4"), ("4", "C3")]


def test_a_passage_goes_on_in_the_next_system():
    heads = tinted(song(24), "Voice:2-23", width=100)
    assert len(heads) == 22 * 4


def test_beats_count_by_the_time_signature_and_from_the_end_of_a_pickup():
    pickup = f'<measure number="0" implicit="yes">{START}{note("A4")}{note("B4")}</measure>'
    assert [head[2] for head in tinted(ensemble([pickup, note("C5", 48)]), "0.4")] == ["B4"]
    eighths = "".join(note(f"{step}4", 6) for step in "CDEFGA")
    assert [h[2] for h in tinted(solo(eighths, start=attributes(time="6/8")), "1.5-")] == [
        "G4",
        "A4",
    ]


def test_the_tint_lies_behind_the_notes_and_lets_them_show():
    svg = engrave.render(song(), highlight=2, highlight_color="navy").pages[0].svg()
    assert svg.index('class="highlight"') < svg.index('class="staff-lines"')
    opacity = re.search(r'class="highlight" fill="#000080" fill-opacity="([.\d]+)"', svg)
    assert 0.2 < float(opacity[1]) < 0.3


@pytest.mark.parametrize(
    ("passage", "answer"),
    [
        ("9", "bars are 1-4"),
        ("1.5", "give 1 to 4"),
        ("Harp:1", "'Voice'"),
        ("2.3-2.1", "ends before"),
        ("Voice:", "5.3-6.1"),
    ],
)
def test_a_wrong_passage(passage, answer):
    with pytest.raises(engrave.OptionError, match=f"^highlight: .*{answer}"):
        engrave.render(song(), highlight=passage)


def test_a_passage_outside_the_excerpt_warns():
    warnings = engrave.render(song(), measures="1-2", highlight=4).warnings
    assert [warning.code for warning in warnings] == ["highlight-outside"]


def test_inline_noteheads_say_what_they_are_and_keep_their_ids():
    document = engrave.render(song(numbers=['1"<', 2]), transpose="M3")
    root = etree.fromstring(document.pages[0].svg(inline=True))
    head = root.find(f".//*[@id='{document.time_map()[0].id}']")
    assert head.get("data-bar") == '1"<'
    assert (head.get("data-part"), head.get("data-pitch")) in {("P1", "E4"), ("P2", "E3")}
    assert "data-pitch" not in document.pages[0].svg()
