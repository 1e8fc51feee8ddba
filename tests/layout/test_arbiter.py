"""A stated place is a proposal: kept where it is clear, else moved a little, else dropped."""

import pytest
from authored import (
    NEW_SYSTEM,
    TOP,
    beats,
    directed,
    element,
    harmony,
    header,
    lengths,
    lyric,
    measures,
    on_beat_two,
    on_note,
    placed,
    score,
    second_bar,
    words,
)
from engraved import near, sheet
from notating import GRAND_STAFF, hands, starts, stops
from reading import direction, ensemble, notations, sign

from engrave.display.ink import Path
from engrave.layout.core.boxes import spread, touches
from engrave.layout.core.ink_map import ink_boxes

NOTE_INK = ("notehead", "stem", "beam", "accidental", "rest")
MARKS = {
    "words": lambda on: words(on=on),
    "dynamics": lambda on: element("dynamics", "<ff/>", on),
    "rehearsal": lambda on: element("rehearsal", "A", on),
    "segno": lambda on: element("segno", "", on),
    "metronome": lambda on: element("metronome", lengths(beat_unit="half", per_minute=60), on),
}


def touched(page, mark):
    return [item for kind in NOTE_INK for item in page.all(kind) if mark.overlaps(item, 0.3)]


def wedge(on="", placement="below", more=""):
    return (
        direction(sign("wedge", "crescendo", on=on), on=f'placement="{placement}"', more=more),
        direction(sign("wedge", "stop"), more=more),
    )


@pytest.mark.parametrize("kind", MARKS)
def test_a_mark_over_a_high_note_moves_off_it_and_stays_above(kind):
    bar = beats("", direction(MARKS[kind]('default-x="218" default-y="15"')), pitch="C6")
    literal, page = (second_bar(bar, layout=layout) for layout in ("encoded", "auto"))
    assert touched(literal, literal.one(kind))
    mark = page.one(kind)
    assert not touched(page, mark)
    assert mark.bottom < TOP
    assert abs(mark.x - literal.one(kind).x) + abs(mark.y - literal.one(kind).y) < 35


@pytest.mark.parametrize("kind", MARKS)
@pytest.mark.parametrize("y", [60, -30, -100])
def test_a_clear_place_is_obeyed_exactly_even_in_the_staff(kind, y):
    mark = MARKS[kind](f'default-x="245" default-y="{y}"')
    literal, kept = (directed(mark, layout=layout).one(kind) for layout in ("encoded", "auto"))
    assert (kept.x, kept.y) == near((literal.x, literal.y))


def test_words_that_graze_the_staff_step_off_it_and_those_that_just_clear_it_stay():
    def top(y, layout):
        mark = words(on=f'default-x="245" default-y="{y}"')
        return directed(mark, on='placement="below"', layout=layout).one("words").top - TOP

    level = top(-80, "encoded") - 120  # the default-y at which they reach the bottom line
    assert top(level + 1, "encoded") == near(39)
    assert top(level + 1, "auto") > 42
    assert top(level - 1.5, "auto") == near(41.5)


def test_a_dynamic_stands_before_its_note_sooner_than_be_wedged_between_the_hands():
    loud = direction(element("dynamics", "<f/>", 'default-x="218" default-y="-70"'))
    upper = placed(120, "r", 24) + loud + placed(220, "A3", 24)
    lower = placed(120, "r", 24) + placed(220, "G4", 24)
    page = second_bar(hands(upper, lower), start=GRAND_STAFF)
    mark, head = page.one("dynamics"), page.across("notehead")[-1]
    assert 0 < head.left - mark.right < 12


def test_words_may_stand_in_the_hollow_under_a_slur():
    notes = (
        placed(120, "A6", 24, starts("slur", on='placement="above"')),
        direction(words(on='default-x="260" default-y="12"')),
        placed(420, "A6", 24, stops("slur")),
    )
    page = second_bar("".join(notes))
    assert page.one("words").origin == near((860, TOP - 12))
    assert page.one("slur").bottom < page.one("words").top


@pytest.mark.parametrize("y", [-65, -400])
def test_a_hairpin_leaves_low_notes_and_far_places(y):
    start, stop = wedge(f'default-y="{y}"')
    page = second_bar(beats(start, "", "", "", stop, pitch="G3"))
    lowest = max(head.bottom for head in page.heads)
    assert 0 < page.one("wedge").top - lowest < 15


def test_a_hairpin_loses_an_end_rather_than_its_height():
    start, stop = wedge('default-y="-70"')
    notes = [placed(120, "F3"), placed(220), placed(320), placed(420)]
    page = second_bar(start + "".join(notes) + stop)
    assert not touched(page, page.one("wedge"))
    assert page.one("wedge").y == near(TOP + 70)


def test_stated_ends_that_leave_no_hairpin_are_dropped():
    start = direction(sign("wedge", "crescendo"))
    stop = direction(sign("wedge", "stop", on='default-x="124"'))
    assert second_bar(beats(start, "", stop)).one("wedge").width > 150


def test_a_dynamic_that_is_stated_in_another_bar_goes_to_its_note():
    mark = element("dynamics", "<p/>", 'default-x="-36" default-y="-80"')
    assert directed(mark, layout="encoded").one("dynamics").right < 600
    assert directed(mark).one("dynamics").x == near(826, 4)


def test_a_dynamic_follows_its_note_where_the_bar_is_spaced_afresh():
    mark = direction(element("dynamics", "<p/>", 'default-x="143"'))
    bar = beats("", "", mark, xs=(120, 300, 140, 420))
    page = sheet(score(bar, beats()))
    assert page.one("dynamics").x == near(page.heads[2].x, 4)


def duet(upper, lower):
    return sheet(ensemble(measures(beats(), upper), measures(beats(), lower), header=header()))


def test_a_mark_avoids_the_notes_of_the_next_part_and_its_staves_stay():
    mark = direction(element("dynamics", "<ff/>", 'default-y="-100"'), on='placement="below"')
    page = duet(beats("", mark), beats(pitch="E6"))
    assert not touched(page, page.one("dynamics"))
    assert [staff.top for staff in page.staves] == near([TOP, TOP + 120])


def test_a_mark_does_not_stand_in_the_staff_of_another_part():
    mark = direction(words(on='default-x="250" default-y="-140"'), on='placement="below"')
    page = duet(beats("", mark), beats())
    assert TOP + 40 < page.one("words").top < page.one("words").bottom < page.staves[1].top


def test_a_tuplet_number_makes_way_for_a_hairpin_with_no_other_place():
    start, stop = wedge('default-y="-76"')
    ratio = element("time-modification", lengths(actual_notes=3, normal_notes=2))
    ends = (starts("tuplet", on='bracket="no" placement="below"'), "", stops("tuplet"))
    triplet = "".join(
        placed(x, "F4", 16, ratio + "<type>half</type><stem>down</stem>" + end)
        for x, end in zip((120, 250, 380), ends, strict=True)
    )
    page = duet(start + triplet + stop, beats(pitch="D6", xs=(120, 200, 300, 420)))
    assert page.one("tuplet").bottom < TOP
    assert [staff.top for staff in page.staves] == near([TOP, TOP + 120])


def test_words_go_over_chord_symbols_that_have_taken_their_place():
    page = on_beat_two(direction(words("Slow", 'default-y="20"')) + harmony("F"))
    assert page.one("words").bottom < page.one("harmony").top


def test_words_go_under_a_verse_that_a_low_note_has_pushed_into_their_place():
    mark = direction(words("softly", 'default-y="-98"'), on='placement="below"')
    page = second_bar(mark + placed(120, "F3", 48, lyric("Hold")))
    assert page.one("words").top > page.one("lyric").bottom


def test_a_verse_moves_as_a_whole_but_a_chord_symbol_alone():
    on = 'default-y="-75"'
    sung = placed(120, "G4", 24, lyric(on=on)) + placed(320, "F3", 24, lyric(on=on))
    first, second = second_bar(sung).all("lyric")
    assert first.baseline == near(second.baseline)
    assert first.baseline > TOP + 80
    symbol = harmony(on='default-y="20"')
    played = symbol + placed(120, "G4", 24) + symbol + placed(320, "D6", 24)
    first, second = second_bar(played).all("harmony")
    assert first.baseline == near(TOP - 20)
    assert second.baseline < TOP - 28


def test_a_verse_that_has_moved_keeps_the_next_one_a_line_away():
    verses = "".join(lyric(on=f'number="{n}" default-y="{-60 - 28 * n}"') for n in (1, 2, 3))
    first, second, third = (
        v.baseline for v in second_bar(placed(120, "E3", 48, verses)).all("lyric")
    )
    assert first > TOP + 90
    assert min(second - first, third - second) > 22


@pytest.mark.parametrize("mark", ["<fermata {}/>", "<articulations><accent {}/></articulations>"])
def test_a_mark_on_a_note_leaves_its_stem(mark):
    page = on_note("<stem>up</stem>" + notations(mark.format('default-y="2"')), pitch="D5")
    (drawn,) = page.all("fermata") + page.all("articulation")
    assert not touched(page, drawn)
    assert drawn.bottom < TOP + 3


def test_the_height_of_a_pedal_line_holds_for_its_first_system_only():
    down = direction(sign("pedal", "start", on='line="yes" default-y="-115"'))
    up = direction(sign("pedal", "stop", on='line="yes"'))
    page = sheet(score(beats(), beats(down), NEW_SYSTEM + beats("", "", up), beats()))
    depths = [line.bottom - s.top for line, s in zip(page.all("pedal"), page.staves, strict=True)]
    assert depths[0] == near(115, 1)
    assert depths[1] < 80


def test_a_mark_under_the_lower_staff_does_not_part_the_staves():
    mark = direction(words(on='default-y="-190"'), on='placement="below"')
    page = second_bar(hands(beats("", mark), beats(pitch="D3")), start=GRAND_STAFF)
    assert page.one("words").baseline == near(TOP + 190)
    assert page.staves[1].top == near(TOP + 120)


def test_a_slanting_line_claims_only_the_way_that_it_takes():
    boxes = ink_boxes([Path("ML", (0.0, 0.0, 100.0, 50.0), 1.0)], 10.0, 0.0)
    assert touches((59.0, 24.0, 61.0, 26.0), boxes)
    assert not touches((59.0, 28.0, 61.0, 50.0), boxes)


@pytest.mark.parametrize(
    ("overlaps", "back", "moves"),
    [
        ([-5, -5], -99, [0, 0, 0]),
        ([4, -9], -99, [-2, 2, 0]),
        ([6, 0], -99, [-4, 2, 2]),
        ([6, -1], 0, [0, 6, 5]),
    ],
)
def test_things_in_a_row_share_their_overlap(overlaps, back, moves):
    assert spread(overlaps, back, 99) == near(moves)


def test_the_staves_of_a_piano_part_for_a_hairpin_with_no_room():
    start, stop = wedge('default-y="-80"')
    lower = placed(120, "D3") + placed(220, "D3") + placed(320, "B4") + placed(420, "D3")
    bar = hands(beats(start, "", "", "", stop, pitch="F3"), lower)
    page = second_bar(bar, start=GRAND_STAFF)
    line = page.one("wedge")
    assert not touched(page, line)
    assert page.staves[0].bottom < line.y < page.staves[1].top


def test_a_short_term_at_the_height_of_its_note_ends_at_it():
    page = second_bar(beats("", direction(words("arco", 'default-y="12"')), pitch="D6"))
    term = page.one("words")
    assert term.baseline == near(TOP - 12, 5)
    assert 800 < term.right < 820


def test_a_staccato_that_is_stated_inside_a_beam_goes_to_its_head():
    def quaver(x, beam, more=""):
        return placed(x, "E4", 6, f'<stem default-y="0">up</stem><beam>{beam}</beam>{more}')

    dot = notations(
        '<articulations><staccato default-x="30" default-y="-4" placement="below"/></articulations>'
    )
    page = second_bar(quaver(120, "begin", dot) + quaver(220, "end") + placed(320, "r", 36))
    assert not touched(page, page.one("articulation"))


def test_a_hairpin_that_is_stated_through_the_notes_goes_to_its_own_side():
    start, stop = wedge('default-y="-5"')
    page = second_bar(beats(start, "", "", "", stop, pitch="E5"))
    assert page.one("wedge").top > TOP + 40
