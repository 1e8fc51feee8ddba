"""Pitches, stems, ledger lines, dots, accidentals, rests and voices. Heights count down."""

from itertools import combinations, pairwise

import pytest
from authored import element, lengths
from engraved import near, sheet
from notating import (
    GRAND_STAFF,
    STEPS,
    change,
    clef,
    height,
    heights,
    key,
    staff,
    stem_is_up,
    tune,
    voices,
)
from reading import attributes, direction, forward, grace, notations, note, sign

# The pitch on the top line of each clef.
TOP_LINES = {"G2": "F5", "G1": "A5", "F4": "A3", "F3": "C4", "F5": "F3"}
TOP_LINES |= {"C1": "D5", "C2": "B4", "C3": "G4", "C4": "E4", "C5": "C4"}
UP, DOWN = lengths(stem="up"), lengths(stem="down")


def dotted(pitches, dots=1, **others):
    return tune(pitches, 48 - 24 // 2**dots, "<dot/>" * dots, type="half", **others)


def assert_apart(items, slack=0.0):
    assert [(a, b) for a, b in combinations(items, 2) if a.overlaps(b, slack)] == []


@pytest.mark.parametrize(("name", "octaves"), [*[(n, 0) for n in TOP_LINES], ("G2", -1), ("F4", 1)])
def test_each_pitch_is_on_its_line_in_each_clef(name, octaves):
    top = STEPS.index(TOP_LINES[name][0]) + 7 * (int(TOP_LINES[name][1]) + octaves)
    places = range(-6, 14)
    pitches = [f"{STEPS[(top - n) % 7]}{(top - n) // 7}" for n in places]
    page = staff(tune(" ".join(pitches)), start=attributes(clef(name, octaves=octaves), "20/4"))
    assert [head.pitch for head in page.heads] == pitches
    assert heights(page, "notehead") == near([5 * n for n in places])
    assert heights(page, "clef") == near([50 - 10 * int(name[1])])


def test_a_clef_inside_a_bar_is_smaller_and_holds_from_there():
    page = staff(tune("C4 C4") + change(clef("F4")) + tune("C4 C4"), tune("C4", 48))
    assert heights(page, "notehead") == near([50, 50, -10, -10, -10])
    small = page.across("clef")[1]
    full = staff(tune("C4", 48), start=attributes(clef("F4"))).one("clef")
    assert small.height == near(0.8 * full.height)
    assert page.heads[1].right < small.left < small.right < page.heads[2].left


def test_a_new_clef_stands_before_the_barline_and_a_key_and_time_after_it():
    signs = key(-1) + element("time", lengths(beats=2, beat_type=4)) + clef("F4")
    page = staff(tune("C5", 48), change(signs) + tune("C3", 24))
    order = [page.across("clef")[1], page.all("barline")[0], page.one("key")]
    order += [page.across("time")[1], page.heads[1]]
    assert all(a.right < b.left for a, b in pairwise(order))


@pytest.mark.parametrize(
    ("name", "fifths", "places"),
    [
        ("G2", 7, [0, 15, -5, 10, 25, 5, 20]),
        ("G2", -7, [20, 5, 25, 10, 30, 15, 35]),
        ("F4", 7, [10, 25, 5, 20, 35, 15, 30]),
        ("C3", -7, [25, 10, 30, 15, 35, 20, 40]),
        ("C4", 7, [30, 10, 25, 5, 20, 0, 15]),
    ],
)
def test_key_signatures(name, fifths, places):
    page = staff(tune("r", 48), start=attributes(key(fifths) + clef(name)))
    assert [glyph.y - page.top for glyph in sorted(page.one("key").glyphs)] == near(places)


@pytest.mark.parametrize(
    ("type", "size", "place"), [("down", 8, 15), ("up", 8, -55), ("down", 15, 50)]
)
def test_an_octave_shift_moves_the_notes_that_it_covers(type, size, place):
    start, stop = (direction(sign("octave-shift", t, on=f'size="{size}"')) for t in (type, "stop"))
    page = staff(tune("C6") + start + tune("C6 C6") + stop + tune("C6"))
    assert heights(page, "notehead") == near([-20, place, place, -20])
    line = page.one("octave-shift")
    assert page.heads[0].right < line.left < page.heads[1].right
    assert page.heads[2].right <= line.right < page.heads[3].left
    assert line.bottom < page.top if type == "down" else line.top > page.top + 40


@pytest.mark.parametrize(
    ("pitches", "up", "tip"),
    [
        ("F4", True, 0),
        ("A4", True, -10),
        ("C5", False, 50),
        ("G5", False, 30),
        ("G3", True, 20),
        ("E6", False, 20),
        ("C4 +G4", True, -5),
        ("E5 +A5", False, 40),
    ],
)
def test_a_stem_is_an_octave_long_and_reaches_the_middle_line(pitches, up, tip):
    page = staff(tune(pitches))
    stem, head = page.one("stem"), page.heads[0]
    assert height(page, stem.top if up else stem.bottom) == near(tip)
    assert (stem.right if up else stem.left) == near(head.right if up else head.left)


@pytest.mark.parametrize(("pitches", "up"), [("B4", False), ("C4 +D5", True), ("G4 +A5", False)])
def test_the_note_farthest_from_the_middle_line_turns_the_stem(pitches, up):
    page = staff(tune(pitches))
    assert (page.one("stem").right == near(page.heads[0].right)) == up


def test_a_stem_that_is_forced_outward_is_shortened_by_up_to_a_space():
    page = staff(tune("A5", more=UP))
    assert 25 <= page.heads[0].y - page.one("stem").top < 35


@pytest.mark.parametrize(
    ("type", "length"), [("eighth", 35), ("16th", 35), ("32nd", 42.5), ("64th", 50)]
)
def test_flags_lengthen_a_stem(type, length):
    page = staff(note("F4", 3, type=type))
    stem, flag = page.one("stem"), page.one("flag")
    assert page.heads[0].y - stem.top == near(length)
    assert (flag.left, flag.top) == near((stem.left, stem.top), 1)


def test_whole_notes_and_stem_none_have_no_stem():
    assert staff(tune("C5", 48), tune("C5", more=lengths(stem="none"))).all("stem") == []


@pytest.mark.parametrize(
    ("pitches", "lines"),
    [
        ("D4", []),
        ("G5", []),
        ("C4", [50]),
        ("B3", [50]),
        ("F3", [50, 60, 70]),
        ("B5", [-10]),
        ("C6 +A3", [-20, -10, 50, 60]),
    ],
)
def test_ledger_lines(pitches, lines):
    page = staff(tune(pitches))
    drawn, head = page.all("ledger-line"), page.heads[0]
    assert sorted(height(page, line.y) for line in drawn) == near(lines)
    assert all(2 < head.left - line.left == near(line.right - head.right) for line in drawn)


@pytest.mark.parametrize(("pitches", "up"), [("F4 +G4", True), ("E5 +F5", False)])
def test_the_upper_note_of_a_second_is_right_of_the_stem(pitches, up):
    page = staff(tune(pitches))
    upper, lower = page.heads
    assert (lower.right, upper.left) == near([page.one("stem").x] * 2, 0.7)


@pytest.mark.parametrize(
    ("pitches", "spaces"),
    [
        ("A4", [25]),
        ("G4", [25]),
        ("C4", [45]),
        ("E4 +G4 +B4", [15, 25, 35]),
        ("A4 +G4", [25, 35]),
        ("r", [15]),
    ],
)
def test_dots_stand_in_spaces_in_one_column(pitches, spaces):
    page = staff(dotted(pitches) + forward(12))
    dots = page.all("dot")
    assert sorted(heights(page, "dot")) == near(spaces)
    edge = max(item.right for item in page.heads + page.all("rest"))
    assert [dot.left - edge for dot in dots] == near([5] * len(dots), 1.5)


def test_two_dots():
    first, second = staff(dotted("A4", 2)).all("dot")
    assert (second.x - first.x, second.y) == near((6.5, first.y))


def test_a_lower_voices_dot_goes_below_its_line():
    page = staff(voices(dotted("D5"), dotted("G4", voice=2), duration=36))
    assert sorted(heights(page, "dot")) == near([5, 35])


def test_a_dot_clears_a_flag():
    page = staff(note("G4", 9, "<dot/>", type="eighth"))
    assert not page.one("dot").overlaps(page.one("flag"), 1)


def test_accidentals_follow_the_key_and_last_for_a_bar():
    page = staff(tune("F#4 F4 F4 F#4"), tune("F4 Bb4 Bb4 Bb5"), start=attributes(key(1)))
    signs = page.all("accidental")
    assert [sign.pitch for sign in signs] == ["F4", "F#4", "F4", "Bb4", "Bb5"]
    for drawn, head in zip(signs, [page.heads[n] for n in (1, 3, 4, 5, 7)], strict=True):
        assert drawn.baseline == near(head.y)
        assert 1 < head.left - drawn.right < 6


def test_accidentals_stack_top_then_bottom_then_inward():
    page = staff(tune("F#4 +A#4 +C#5", 48))
    signs = page.across("accidental")
    assert [sign.pitch for sign in signs] == ["A#4", "F#4", "C#5"]
    assert_apart(signs + page.heads, 1)


def test_accidentals_an_octave_apart_share_a_column():
    signs = {s.pitch: s for s in staff(tune("F#4 +C#5 +F#5", 48)).all("accidental")}
    assert signs["F#4"].left == near(signs["F#5"].left)


def test_accidentals_of_all_voices_stack_together():
    page = staff(voices(tune("C#5 +D#5", 48), tune("G#4 +A#4", 48, voice=2)))
    assert len(page.all("accidental")) == 4
    assert_apart(page.all("accidental"), 1.5)
    assert not any(a.overlaps(h) for a in page.all("accidental") for h in page.heads)


def test_rests_sit_hang_or_straddle():
    page = staff(tune("r", 24) + tune("r C5"), tune("r", 48))
    half, quarter, whole = page.all("rest")
    assert (half.bottom, whole.top) == near((page.top + 20, page.top + 10), 0.4)
    assert quarter.y == near(page.top + 20, 1)


@pytest.mark.parametrize(("time", "duration"), [("4/4", 48), ("3/4", 36), ("6/4", 72)])
def test_a_bar_rest_is_centred(time, duration):
    page = staff(*[note("r", duration)] * 3, start=attributes(time=time))
    first, second, _ = page.all("barline")
    assert page.all("rest")[1].x == near((first.right + second.left) / 2)
    assert page.all("dot") == []


def test_two_voices_turn_their_stems_apart():
    page = staff(voices(tune("E5", 24), tune("F4", 24, voice=2), duration=24))
    assert (stem_is_up(page, 0), stem_is_up(page, 1)) == (True, False)
    assert page.heads[0].left == near(page.heads[1].left)


def test_a_second_between_voices_lines_up_the_stems():
    page = staff(voices(tune("B4", 24, UP), tune("A4", 24, DOWN, voice=2), duration=24))
    upper, lower = page.across("notehead")
    assert (upper.pitch, lower.pitch) == ("B4", "A4")
    assert page.all("stem")[0].x == near(page.all("stem")[1].x)


@pytest.mark.parametrize(("other", "shared"), [(24, True), (12, False), (48, False)])
def test_a_unison_shares_a_head_only_if_the_heads_are_alike(other, shared):
    page = staff(voices(tune("B4", 24), tune("B4", other, voice=2), duration=24))
    first, second = page.across("notehead")
    assert second.left == near(first.left if shared else first.right + 1.5)


def test_four_voices_keep_their_heads_apart():
    lines = [tune(pitch, 24, voice=n) for n, pitch in enumerate(["D5", "A4", "C5", "G4"], 1)]
    page = staff(voices(*lines, duration=24))
    assert len(page.heads) == len(page.all("stem")) == 4
    assert_apart(page.heads, 3)


@pytest.mark.parametrize("duration", [6, 12, 24])
def test_a_rest_clears_the_other_voice_by_whole_spaces(duration):
    upper = tune("r", duration) + tune("G5", duration)
    page = staff(voices(upper, tune("D5", 48, DOWN, voice=2), duration=2 * duration))
    assert page.one("rest").bottom + 3 <= page.heads[0].top
    assert round(heights(page, "rest")[0], 1) % 10 == 0


def test_grace_notes_are_small_and_stand_before_their_note():
    page = staff(tune("C5") + grace("E5") + grace("D5") + tune("C#5"))
    before, first, second, main = page.across("notehead")
    assert (first.height, second.height) == near((7, 7))
    assert before.right < first.left < first.right < second.left
    assert second.right < page.one("accidental").left < main.left


def test_a_note_on_the_other_staff_reads_that_staffs_clef():
    page = staff(tune("C4", 24, staff=1) + tune("C4", 24, staff=2), start=GRAND_STAFF)
    assert [height(page, page.heads[n].y, n) for n in (0, 1)] == near([50, -10])


@pytest.mark.parametrize(("pitch", "space"), [("G4", 45), ("A4", 35), ("D5", -5), ("C5", 5)])
def test_a_staccato_takes_the_next_clear_space_opposite_the_stem(pitch, space):
    page = staff(tune(pitch, more=notations(lengths(articulations="<staccato/>"))))
    dot = page.one("articulation")
    assert (dot.x, height(page, dot.y)) == near((page.heads[0].x, space), 0.6)


@pytest.mark.parametrize(
    ("kind", "mark"),
    [
        ("fermata", "<fermata/>"),
        ("ornament", lengths(ornaments="<trill-mark/>")),
        ("fingering", lengths(technical=lengths(fingering=2))),
    ],
)
@pytest.mark.parametrize("pitch", ["C5", "D6"])
def test_marks_are_centred_over_their_head_and_outside_the_staff(kind, mark, pitch):
    page = staff(tune(pitch, more=notations(mark)))
    drawn, head = page.one(kind), page.heads[0]
    assert drawn.x == near(head.x, 1.5)
    assert 2 < min(head.top, page.top) - drawn.bottom < 12


def test_an_arpeggio_spans_its_chord_left_of_the_accidentals():
    page = staff(tune("C#4 +G4 +E5", 48, notations("<arpeggiate/>")))
    wave = page.one("arpeggiate")
    assert page.one("time").right < wave.left < wave.right < page.one("accidental").left
    assert (wave.top, wave.bottom) == near((page.heads[0].top, page.heads[-1].bottom), 4)


def test_tremolo_strokes_cross_the_stem():
    page = staff(tune("G4", 24, notations(lengths(ornaments=lengths(tremolo=3)))))
    strokes, stem = page.one("tremolo"), page.one("stem")
    assert len(strokes.shapes) == 3
    assert strokes.x == near(stem.x)
    assert stem.top < strokes.top < strokes.bottom < page.heads[0].top


@pytest.mark.parametrize("clef_name", ["perc", "treble", "none"])
def test_the_single_line_of_a_tune_is_its_middle_one(clef_name):
    page = sheet(f"K:C clef={clef_name} stafflines=1\nB2|")
    assert page.heads[0].y == near(page.one("staff-lines").y, 0.5)


@pytest.mark.parametrize("step", ["E", "B"])
def test_a_single_percussion_line_is_written_in_two_ways(step):
    single = element("staff-details", lengths(staff_lines=1))
    start = attributes("<clef><sign>percussion</sign></clef>" + single)
    place = element("unpitched", lengths(display_step=step, display_octave=4))
    page = staff(element("note", place + lengths(duration=48)), start=start)
    assert page.heads[0].y == near(page.one("staff-lines").y, 0.5)
