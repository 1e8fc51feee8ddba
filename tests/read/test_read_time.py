"""Onsets, voices, bars and parts."""

from fractions import Fraction

import pytest
from reading import (
    PIANO,
    START,
    attributes,
    backup,
    bar,
    bars,
    changes,
    ensemble,
    forward,
    grace,
    note,
    onsets,
    quarters,
    ratio,
    solo,
)  # fmt: skip

from engrave.read import read
from engrave.score.attributes import Clef, Key, StaffDetails, Time
from engrave.score.rhythm import QUARTER

FINE = attributes(divisions=480)
SEPTUPLET = note("C5", 69, ratio(7, 4), type="16th") * 7  # 483 for 480
BEAT = note("C4", 480, type="quarter")
LOWER = note("C4", 480, type="quarter", voice=2)


@pytest.mark.parametrize(
    "upper",
    [
        SEPTUPLET + backup(3) + BEAT + backup(960),
        SEPTUPLET + BEAT + backup(963),
        SEPTUPLET + BEAT + backup(960),
        note("C5", 68, ratio(7, 4), type="16th") * 6
        + note("C5", 72, ratio(7, 4), type="16th")
        + BEAT
        + backup(960),
    ],
    ids=["corrected", "stated", "nominal", "made up by the last"],
)
def test_rounded_tuplets_line_up(upper):
    measure = bar(upper + LOWER * 2, start=FINE)
    assert onsets(measure, "1") == [Fraction(n, 7) for n in range(8)]
    assert onsets(measure, "2") == [0, 1]
    assert measure.duration == 2 * QUARTER


def test_a_rounded_forward_lands_on_the_tuplet():
    triplet = note("C5", 85, ratio(), type="eighth")
    measure = bar(forward(85) + triplet * 2, start=attributes(divisions=256))
    assert onsets(measure) == [Fraction(1, 3), Fraction(2, 3)]
    assert measure.duration == QUARTER


def test_a_tuplet_that_ticks_cannot_divide_ends_on_the_beat():
    run = note("C5", 1, ratio(17, 16), type="64th") * 17
    assert onsets(bar(run + note("C4", 17), start=attributes(divisions=17)))[-1] == 1


def test_a_backup_stops_at_the_start():
    assert onsets(bar(note() + backup(99) + note(voice=2) * 2, codes=["backup"])) == [0, 0, 1]


def test_a_chord_advances_once_by_its_first_note():
    measure = bar(note("C4", 12) + note("+E4", 24) + note("G4"))
    assert onsets(measure) == [0, 1]
    assert measure.chords[0].notes[1].sound.duration == 2 * QUARTER


def test_late_missing_and_decimal_divisions():
    assert onsets(bar(note() + START + note(), start="")) == [0, 1]
    assert onsets(bar(note("C4", 6) * 2, start="")) == [0, 0.5]
    assert onsets(bar(note("C4", 0.75) * 2, start=attributes(divisions=1.5))) == [0, 0.5]


def test_a_missing_duration_is_the_written_one():
    assert onsets(bar(note("C4", None, type="half") + note(), codes=["duration"])) == [0, 2]


def test_voices_that_are_missing_or_overlap_are_told_apart():
    unnamed = bar(note(voice=None) * 2 + backup(24) + note(voice=None) * 2)
    assert [chord.voice for chord in unnamed.chords] == ["1", "2", "1", "2"]
    same = bar(note(staff=1) * 2 + backup(24) + note(staff=2) * 2, start=PIANO)
    assert len({(chord.voice, chord.staff) for chord in same.chords}) == 2
    assert same.chords[0].voice != same.chords[1].voice


def test_graces_come_before_their_note_or_after_it():
    steals = grace("E4", on='steal-time-previous="20"')
    measure = bar(grace() + note() + steals + grace() + note() + grace())
    assert onsets(measure) == [0, 0, 1, 1, 1, 2]
    after = [chord.grace and chord.grace.after for chord in measure.chords]
    assert after == [False, None, True, False, None, True]


@pytest.mark.parametrize(
    ("time", "rest", "length"),
    [
        ("4/4", note("r", 48), 4),
        ("3/4", note("r", 36, type=None), 3),
        ("3/4", note("r", 36, "<dot/>", type="half"), 3),
        ("3/4", note("r", 48), 3),
        ("4/4", note("r", 72, type="whole"), 4),
        ("5/8", note("r", 30).replace("<rest/>", '<rest measure="yes"/>'), 2.5),
    ],
)
def test_a_lone_rest_that_fills_its_bar(time, rest, length):
    measure = bar(rest, start=attributes(time=time))
    (chord,) = measure.chords
    assert (chord.measure_rest, chord.type, chord.dots) == (True, 0, 0)
    assert quarters(chord.duration) == quarters(measure.duration) == length


@pytest.mark.parametrize("duration", [12, 48])
def test_a_rest_in_a_pickup_shows_its_length(duration):
    rest = note("r", duration, type=None).replace("<rest/>", '<rest measure="yes"/>')
    pickup = '<measure number="0" implicit="yes">' + START + "{}</measure>"
    score = read(ensemble([pickup.format(note())], [pickup.format(rest)]))
    (chord,) = score.parts[1].measures[0].chords
    assert (chord.measure_rest, chord.type, chord.duration) == (False, 2, QUARTER)


def test_without_a_metre_only_a_whole_rest_is_a_bar_rest():
    measures = bars(note("r", 12), note("r", 48), start=attributes(time=None))
    assert [(m.chords[0].type, m.chords[0].measure_rest) for m in measures] == [
        (2, False),
        (0, True),
    ]


def test_parts_are_aligned_by_position_and_padded():
    first = [attributes(time="3/4") + note(), '<measure number="X1"/>', '<measure number="X1"/>']
    score = read(ensemble(first, [attributes(time="3/4") + note() * 2]))
    for part in score.parts:
        assert [(m.number, quarters(m.duration)) for m in part.measures] == [
            ("1", 2), ("X1", 3), ("X1", 3),
        ]  # fmt: skip
    assert [(warning.code, warning.part) for warning in score.warnings] == [("part", "P2")]


def test_parts_follow_the_list_and_groups_follow_the_parts():
    listing = (
        '<score-part id="gone"/><part-group type="start"><group-symbol>bracket</group-symbol>'
        '</part-group><score-part id="P2"/><score-part id="P1"/><part-group type="stop"/>'
    )
    score = read(ensemble([""], [""], [""], listing=listing))
    assert [part.id for part in score.parts] == ["P2", "P1", "P3"]
    assert [group[:3] for group in score.groups] == [(0, 1, "bracket")]
    assert [warning.part for warning in score.warnings] == ["P3", "gone"]


def test_every_staff_opens_with_a_clef_and_a_key_but_no_time():
    measure = bar(note(), start=attributes("<staves>2</staves>", time=None))
    assert [(c.onset, c.staff, c.value) for c in measure.changes] == [
        (0, 0, Clef()), (0, 0, Key()), (0, 1, Clef("F", 4)), (0, 1, Key()),
    ]  # fmt: skip


def test_keys_and_times_are_kept_for_each_staff():
    keys = '<key><fifths>2</fifths></key><key number="2"><fifths>-1</fifths></key>'
    measure = bar(note(), start=attributes(keys + "<staves>3</staves>", time="3+2/8"))
    assert [(c.staff, c.value.fifths) for c in changes(measure, Key)] == [(0, 2), (1, -1), (2, 2)]
    assert [quarters(c.value.duration) for c in changes(measure, Time)] == [2.5] * 3


def test_clefs_for_a_missing_staff_and_for_percussion():
    bass = '<clef number="2"><sign>F</sign></clef>'
    alto = "<clef><sign>C</sign></clef>"
    drums = "<clef><sign>percussion</sign><line>2</line></clef>"
    for inner, clef in ((bass, ("F", 4)), (alto + bass, ("C", 3)), (drums, ("percussion", 3))):
        (change,) = changes(bar(note(), start=attributes(inner)), Clef)
        assert (change.staff, change.value[:2]) == (0, clef)


def test_a_change_at_the_end_of_a_short_part_is_at_the_end_of_the_bar():
    clef = "<attributes><clef><sign>F</sign></clef></attributes>"
    measure = read(ensemble([START + note() + clef], [START + note() * 2])).parts[0].measures[0]
    assert changes(measure, Clef)[-1].onset == measure.duration == 2 * QUARTER


def test_staff_details_carry_over_for_each_staff():
    hidden = '<staff-details number="2" print-object="no"/>'
    lines = '<staff-details number="{}"><staff-lines>{}</staff-lines></staff-details>'
    later = f"<attributes>{lines.format(1, 1)}{lines.format(2, 3)}</attributes>"
    second = bars("", later, start=attributes("<staves>2</staves>" + hidden))[1]
    assert [change.value for change in changes(second, StaffDetails)] == [
        StaffDetails(lines=1), StaffDetails(lines=3, visible=False),
    ]  # fmt: skip


def test_a_note_on_a_staff_beyond_the_part():
    assert bar(note(staff=5), start=PIANO, codes=["staff"]).chords[0].staff == 1
    assert read(solo(note(staff=2))).parts[0].staves == 2
