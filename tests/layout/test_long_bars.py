"""A bar that is longer than a line runs on over several, at full size."""

from functools import cache
from itertools import pairwise

import pytest
from authored import element, words
from engraved import near, sheet
from notating import beamed, change, clef, staff, starts, stops, sung, tune
from reading import attributes, direction, ensemble, note
from soundness import off_the_page

BAR = tune("C5 D5 E5 D5")
CHANT = (sung("G4", "Ky", "begin") + sung("A4", "ri", "middle") + sung("B4", "e", "end")) * 24
FREE = attributes(clef(), time="72/4")


@cache
def middles(page):
    return [lines.top + 20 for lines in page.staves]


def line_of(item, page):
    return min(range(len(middles(page))), key=lambda n: abs(middles(page)[n] - item.y))


def assert_runs_on(page, heads):
    assert len(page.staves) > 1
    assert all(lines.bottom - lines.top == near(40) for lines in page.staves)
    assert len(page.heads) == heads
    places = [(line_of(head, page), head.left, head.right) for head in page.heads]
    assert all(a[0] < b[0] or a[2] < b[1] for a, b in pairwise(places))
    assert off_the_page(page.page) == []


@pytest.mark.parametrize("options", [{}, {"width": 80}, {"layout": "encoded"}], ids=str)
def test_chant_is_broken_between_words_with_no_barline(options):
    page = staff(CHANT, start=FREE, **options)
    assert_runs_on(page, 72)
    assert len(page.all("barline")) == 1
    assert page.all("measure-number") == []
    firsts = {line_of(head, page): n for n, head in reversed(list(enumerate(page.heads)))}
    assert all(n % 3 == 0 for n in firsts.values())


def test_equal_notes_stay_equally_spaced_and_keep_their_bar():
    page = staff(tune("G4") * 72, start=FREE)
    heads = [head for head in page.heads if line_of(head, page) == 1]
    gaps = [b.left - a.left for a, b in pairwise(heads)]
    assert gaps == near([gaps[0]] * len(gaps))
    assert {head.bar for head in page.heads} == {"1"}


def test_a_cadenza_is_broken_between_its_beams():
    page = staff(beamed("C5 D5 E5 F5", 3) * 30, start=attributes(clef(), time="30/4"))
    assert_runs_on(page, 120)
    lines = [line_of(head, page) for head in page.heads]
    assert lines[::4] == lines[3::4]


def test_a_cadenza_of_grace_notes_runs_on_too():
    grace = (
        "<note><grace/><pitch><step>C</step><octave>5</octave></pitch><type>quarter</type></note>"
    )
    assert_runs_on(staff(tune("C5", 24) + grace * 150 + tune("C5", 24), BAR), 156)


def test_marks_and_clefs_stay_with_their_notes_in_and_after_the_bar():
    long = tune("G4") * 50 + direction(words("here")) + change(clef("F4")) + tune("D3") * 22
    after = note("D3", 12, starts("slur")) + note("D3", 12, stops("slur")) + tune("D3") * 2
    page = staff(
        long,
        change(element("time", "<beats>4</beats><beat-type>4</beat-type>")) + after,
        start=FREE,
    )
    marked, first, second = page.heads[50], page.heads[72], page.heads[73]
    assert page.one("words").left == near(marked.left, 8)
    assert marked.y == near(page.staves[line_of(marked, page)].top + 20)
    assert (page.one("slur").left, page.one("slur").right) == near((first.x, second.x), 8)
    assert first.bar == "2"


def test_other_parts_hold_their_note_while_one_runs_on():
    page = sheet(ensemble([FREE + tune("G4") * 72], [FREE + note("C5", 864, type="whole")]))
    assert len(page.staves) > 2
    assert len(page.heads) == 73


def test_a_dense_bar_that_fits_is_left_whole():
    page = staff(beamed("C5 D5 E5 F5", 3) * 11, start=attributes(clef(), time="11/4"))
    assert len(page.staves) == 1


def test_each_line_restates_the_accidentals_of_its_bar():
    page = staff(tune("G#4 A4 B4 A4") * 18, start=FREE)
    sharps = [head for head in page.heads if head.pitch == "G#4"]
    firsts = {line_of(head, page): head for head in reversed(sharps)}
    assert len(firsts) > 1
    for head in firsts.values():
        assert any(
            0 < head.left - s.right < 8 and abs(s.y - head.y) < 5 for s in page.all("accidental")
        )
    assert len(page.all("accidental")) < len(sharps)
