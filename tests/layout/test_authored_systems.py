"""An author's system is kept wherever its notes are possible, and no page is wrecked."""

from itertools import pairwise

import pytest
from authored import (
    MONO,
    NEW_PAGE,
    NEW_SYSTEM,
    beats,
    element,
    header,
    lengths,
    measures,
    score,
    system_layout,
    words,
)
from engraved import near, sheet, sheets
from notating import change, clef, key
from reading import attributes, backup, direction, ensemble, note
from soundness import off_the_page

STATED = [220, 320, 420, 520]


def lefts(heads):
    return [head.left for head in heads]


def at(pitch, x, duration=12, **others):
    return note(pitch, duration, on=f'default-x="{x}"', **others)


def test_one_impossible_bar_does_not_cost_its_neighbours_their_places():
    wrong = beats(xs=(200, 150, 100, 50))
    page = sheet(score(beats(), wrong, beats(xs=(20, 80, 140, 200)), width=(500, 250, 250)))
    assert lefts(page.heads[:4] + page.heads[8:]) == near([*STATED, 870, 930, 990, 1050])
    assert all(600 < a.left < a.right < b.left < 850 for a, b in pairwise(page.heads[4:8]))


def test_a_note_may_stand_on_the_barline():
    page = sheet(score(beats(), beats(xs=(2, 120, 240, 360))))
    assert lefts(page.heads[4:]) == near([602, 720, 840, 960])


@pytest.mark.parametrize(("layout", "apart"), [("auto", True), ("encoded", False)])
def test_a_second_that_is_stated_in_one_place_is_set_side_by_side(layout, apart):
    bar = at("A4", 120, 48) + backup(48) + at("G4", 120, 48, voice=2)
    first, second = sorted(lefts(sheet(score(bar, beats()), layout=layout).heads[:2]))
    assert first == near(220)
    assert (second > 230) == apart


def test_notes_close_up_before_a_clef_that_would_cover_the_last():
    after = change(clef("F4")) + beats(xs=(15, 220, 320, 420))
    page = sheet(score(beats(xs=(120, 240, 360, 478)), after))
    assert page.heads[0].left == near(220)
    assert page.heads[3].right < page.across("clef")[1].left < 600


@pytest.mark.parametrize("layout", ["auto", "encoded"])
def test_a_clef_follows_the_barline_where_the_author_left_room_only_there(layout):
    after = change(clef("F4")) + beats(xs=(40, 220, 320, 420))
    page = sheet(score(beats(xs=(120, 240, 360, 478)), after), layout=layout)
    _, bass = page.across("clef")
    assert lefts(page.heads[3:5]) == near([578, 640])
    assert 600 < bass.left < bass.right < 640


@pytest.mark.parametrize(
    ("last", "more", "layout"),
    [
        (420, "", "auto"),
        (478, "", "reflow"),
        (478, change(key(2)), "auto"),
        (478, '<barline location="left"><repeat direction="forward"/></barline>', "auto"),
    ],
    ids=["room on both sides", "reflow", "a key", "a repeat"],
)
def test_otherwise_it_stands_before_the_barline(last, more, layout):
    after = more + change(clef("F4")) + beats(xs=(60, 220, 320, 420))
    page = sheet(score(beats(xs=(120, 240, 360, last)), after), layout=layout)
    _, bass = page.across("clef")
    assert page.heads[3].right < bass.left < page.across("barline")[0].left


def test_widths_that_fall_short_are_stretched_to_the_margin():
    page = sheet(score(beats(), beats(), NEW_SYSTEM + beats(), width=(450, 450, 500)))
    assert [lines.right for lines in page.staves] == near([1100, 600])
    assert page.heads[0].left == near(220)


def test_a_multi_bar_rest_takes_what_its_system_lacks():
    rest = change(element("measure-style", lengths(multiple_rest=2))) + note("r", 48)
    page = sheet(
        score(beats(), rest, note("r", 48), NEW_SYSTEM + beats(), width=(500, 90, 90, 500))
    )
    assert lefts(page.heads[:4]) == near(STATED)
    assert page.staves[0].right == near(1100)


def test_staves_whose_notes_meet_are_parted_and_the_next_system_stays():
    def bars(pitch):
        return measures(at(pitch, 120, 48), beats(), NEW_SYSTEM + beats(), beats())

    def page(low, high):
        return sheet(ensemble(bars(low), bars(high), header=header()))

    usual, parted = page("G4", "G4"), page("E3", "F6")
    assert parted.heads[0].bottom < parted.heads[5].top
    assert parted.staves[2:] == [near(lines) for lines in usual.staves[2:]]


def footer(y):
    words = element("credit-words", "H" * 60, f'default-x="200" default-y="{y}" {MONO}')
    return element("credit", words)


def test_systems_close_up_above_a_footer():
    bars = [beats(), beats(), *[NEW_SYSTEM + beats(), beats()] * 7, NEW_PAGE + beats()]
    first, _ = sheets(score(*bars, head=header() + footer(200)))
    assert len(first.staves) == 8
    assert first.staves[-1].bottom < first.one("credit").top


def test_a_system_that_its_page_cannot_hold_joins_the_next_page():
    close = system_layout(system_distance=50, top_system_distance=150)
    bars = [beats(), beats(), *[NEW_SYSTEM + beats(), beats()] * 13, NEW_PAGE + beats()]
    first, second = sheets(score(*bars, head=header(system=close) + footer(250)))
    assert first.staves[-1].bottom < first.one("credit").top
    assert len(first.staves) + len(second.staves) == 15
    assert off_the_page(first.page) == []


def pages_of(*counts, more="", **options):
    """How many systems each page gets, where the file's pages have these."""
    breaks = [NEW_SYSTEM if system else NEW_PAGE for count in counts for system in range(count)]
    bars = [bar for opening in ["", *breaks[1:]] for bar in (opening + beats(), beats())]
    return [len(page.staves) for page in sheets(score(*bars, head=header() + more), **options)]


def test_a_system_that_spilt_from_a_full_page_joins_the_next():
    assert pages_of(8, 1, 6, 7) == [8, 7, 7]
    assert pages_of(8, 1, 8, 1, 5) == [8, 8, 7]


def test_a_system_that_has_joined_a_page_keeps_its_marks_off_the_one_above():
    low = at("C3", 120, 48)
    high = direction(words("high", 'default-y="65"'), on='placement="above"') + at("G4", 120, 48)
    full = [beats(), beats(), *[NEW_SYSTEM + beats(), beats()] * 7]
    _, page = sheets(score(*full, NEW_PAGE + low, beats(), NEW_PAGE + high, beats()))
    assert page.one("words").top > page.heads[0].bottom


def test_a_short_page_stays_where_it_may_be_meant():
    assert pages_of(8, 1, 6, layout="encoded") == [8, 1, 6]
    assert pages_of(3, 1, 6) == [3, 1, 6]
    assert pages_of(8, 2, 6) == [8, 2, 6]
    words = element("credit-words", "Finale", 'default-x="500" default-y="1550"')
    assert pages_of(8, 1, 6, more=element("credit", words, 'page="3"')) == [8, 1, 6]


def test_the_first_system_makes_way_where_its_notes_would_print_over_a_credit():
    high = at("A6", 120, 48)
    page = sheet(score(high, beats(), head=header() + footer(1390)))
    assert page.heads[0].top > page.one("credit").bottom


def test_a_first_note_steps_clear_of_signs_that_are_wider_than_the_author_s():
    sharps = attributes(key(4))
    page = sheet(score(beats(), beats(), NEW_SYSTEM + beats(xs=(82, 220, 320, 420)), start=sharps))
    assert page.all("accidental")[-1].left > page.all("key")[-1].right


@pytest.mark.parametrize(("layout", "far"), [("auto", False), ("encoded", True)])
def test_a_dot_that_is_stated_far_from_its_head_stays_with_it(layout, far):
    dotted = at("A4", 120, 36, type="half", more='<dot default-x="140"/>') + at("A4", 420)
    page = sheet(score(beats(), dotted), layout=layout)
    assert (page.one("dot").left - page.heads[4].right > 100) == far


@pytest.mark.parametrize(("last", "times"), [(445, 3), (462, 2)], ids=["room", "no room"])
def test_a_new_clef_does_not_cost_the_courtesy_time_that_the_author_had_room_for(last, times):
    new = attributes("<clef><sign>F</sign><line>4</line></clef>", time="2/2")
    closing = beats(xs=(120, 220, 320, last))
    page = sheet(score(beats(), closing, NEW_SYSTEM + new + beats(pitch="C3"), beats(pitch="C3")))
    assert len(page.all("time")) == times
    assert page.heads[3].left == near(520)
    if times == 3:
        clef, courtesy = page.all("clef")[1], page.all("time")[1]
        assert page.heads[7].right < clef.left < clef.right < courtesy.left
        assert courtesy.right < page.staves[0].right == near(1100)
