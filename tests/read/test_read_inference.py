"""What a file leaves out, and beams that it states badly."""

from itertools import groupby

import pytest
from reading import (
    START,
    attributes,
    backup,
    bar,
    bars,
    encoding,
    ensemble,
    grace,
    notations,
    note,
    ratio,
    sign,
)  # fmt: skip

from engrave.read import read
from engrave.score.spanners import Tuplet

EIGHTH, SIXTEENTH = note("C5", 6), note("C5", 3)


def groups(*measures):
    chords = [chord for measure in measures for chord in measure.chords]
    return [len(list(run)) for beam, run in groupby(chords, lambda chord: chord.beam) if beam]


def signs(measure):
    return [n.accidental and n.accidental.value for chord in measure.chords for n in chord.notes]


def beamed(pitch, duration, *states, more="", **options):
    beams = "".join(f'<beam number="{n}">{state}</beam>' for n, state in enumerate(states, 1))
    return note(pitch, duration, more + beams, **options)


@pytest.mark.parametrize(
    ("divisions", "duration", "value"),
    [
        (12, 18, (2, 1, None)),
        (12, 21, (2, 2, None)),
        (12, 96, (-1, 0, None)),
        (12, 4, (3, 0, (3, 2))),
        (256, 85, (3, 0, (3, 2))),
        (20, 4, (4, 0, (5, 4))),
    ],
)
def test_types_from_durations(divisions, duration, value):
    (chord,) = bar(note("C4", duration, type=None), start=attributes(divisions=divisions)).chords
    assert (chord.type, chord.dots, chord.ratio, chord.stem) == (*value, None)


@pytest.mark.parametrize(("duration", "value"), [(60, (0, 0)), (39, (1, 1)), (15, (2, 0))])
def test_a_duration_that_no_note_has_takes_the_next_shorter(duration, value):
    (chord,) = bar(note("C4", duration), codes=["duration"]).chords
    assert (chord.type, chord.dots, chord.ratio) == (*value, None)


@pytest.mark.parametrize(
    ("time", "music", "expected"),
    [
        ("4/4", EIGHTH * 8, [4, 4]),
        ("3/4", EIGHTH * 6, [6]),
        ("2/4", EIGHTH * 4, [2, 2]),
        ("2/2", EIGHTH * 8, [4, 4]),
        ("6/8", EIGHTH * 6, [3, 3]),
        ("7/8", EIGHTH * 7, [2, 2, 3]),
        ("2+3/8", EIGHTH * 5, [2, 3]),
        ("4/4", EIGHTH * 2 + SIXTEENTH * 4 + note("r", 6) + EIGHTH * 3, [2, 4, 2]),
        ("6/8", EIGHTH * 4, [3]),  # a pickup counts back from the barline
        (None, EIGHTH * 4, [2, 2]),
        ("2/4", grace() * 2 + EIGHTH + grace() + EIGHTH + note(), [2, 1, 1]),
    ],
    ids=lambda value: str(value)[:9],
)
def test_beams_by_the_metre(time, music, expected):
    assert groups(bar(music, start=attributes(time=time))) == expected


def test_hooks_point_into_the_beam():
    dotted = note("C5", 9, "<dot/>", type="eighth")
    assert [chord.beams for chord in bar(dotted + SIXTEENTH * 2 + dotted).chords] == [
        ("begin",), ("end", "backward hook"), ("begin", "forward hook"), ("end",),
    ]  # fmt: skip


def test_flags_stay_where_they_are_meant_but_a_needed_accidental_is_added():
    header = encoding(
        "".join(f'<supports element="{e}" type="yes"/>' for e in ("beam", "accidental"))
    )
    measure = bar(note("F#4", 6) * 2, header=header)
    assert (groups(measure), signs(measure)) == ([], ["sharp", None])


def test_a_part_with_some_beams_gets_no_more():
    assert groups(*bars(EIGHTH * 8, beamed("C5", 6, "begin") + beamed("C5", 6, "end"))) == [2]


def test_a_singer_keeps_flags_beside_a_beamed_part():
    sung = START + note("C5", 6, "<lyric><text>la</text></lyric>") * 2
    played = START + beamed("C5", 6, "begin") + beamed("C5", 6, "end")
    score = read(ensemble([sung], [played], [START + EIGHTH * 2]))
    assert [groups(*part.measures) for part in score.parts] == [[], [2], [2]]


def test_stated_beams_cross_rests_and_barlines():
    first, second = bars(beamed("C5", 6, "begin") + note("r", 6), beamed("C5", 6, "end"))
    assert groups(first, second) == [3]
    assert first.chords[1].beams == ()


def test_broken_beams_are_made_consistent():
    music = (
        beamed("C5", 3, "continue", "begin")
        + beamed("C5", 3, "continue")
        + beamed("C5", 6, "continue", "continue")
        + note()
        + beamed("C5", 6, "begin")
    )
    measure = bar(music)
    assert [c.beams for c in measure.chords] == [
        ("begin", "begin"), ("continue", "end"), ("end",), (), (),
    ]  # fmt: skip
    assert groups(measure) == [3]


def test_a_stated_break_in_a_secondary_beam_stays():
    states = [("begin", "begin"), ("continue", "end"), ("continue", "begin"), ("end", "end")]
    assert [c.beams for c in bar("".join(beamed("C5", 3, *s) for s in states)).chords] == states


def test_beams_between_long_notes_are_a_tremolo():
    pair = (beamed("C5", 12, state, state, type="half") for state in ("begin", "end"))
    assert [(c.type, c.beam, c.tremolo[:2]) for c in bar("".join(pair)).chords] == [
        (1, None, ("start", 2)), (1, None, ("stop", 2)),
    ]  # fmt: skip


def test_beams_between_long_notes_add_to_their_tremolo():
    def half(state, end):
        tremolo = f'<notations><ornaments><tremolo type="{end}">2</tremolo></ornaments></notations>'
        return beamed("C5", 12, state, type="half", more=tremolo)

    chords = bar(half("begin", "start") + half("end", "stop")).chords
    assert [chord.tremolo[:2] for chord in chords] == [("start", 3), ("stop", 3)]


@pytest.mark.parametrize(("high", "stems"), [("E4", {"down"}), ("C6", {"up", "down"})])
def test_opposite_stems_need_room_for_a_knee(high, stems):
    low = beamed("C4", 6, "begin", more="<stem>up</stem>")
    measure = bar(low + beamed(high, 6, "end", more="<stem>down</stem>"))
    assert {chord.stem for chord in measure.chords} == stems


def test_accidentals_by_key_bar_and_octave():
    first, second = bars(
        note("F#4") + note("F4") + note("F4") + note("F5") + note("Bbb4") + note("F#4"),
        note("F4") + "<attributes><key><fifths>-1</fifths></key></attributes>" + note("Bb4"),
        start=attributes("<key><fifths>1</fifths></key>"),
    )
    assert signs(first) == [None, "natural", None, "natural", "flat-flat", "sharp"]
    assert signs(second) == ["natural", None]


def test_accidentals_follow_time_across_voices():
    music = note("r") + note("F#4") + backup(24) + note("F#4", 24, voice=2)
    assert signs(bar(music)) == [None, "sharp", None]


@pytest.mark.parametrize(("following", "sign"), [("F#4", "sharp"), ("F4", "natural")])
def test_a_tie_carries_its_accidental_for_one_note(following, sign):
    tied = note("F#4", more='<tie type="stop"/>') + note(following)
    assert signs(bars(note("F#4", 48, '<tie type="start"/>'), tied)[1]) == [None, sign]


def tuplets(measure):
    found = (spanner for spanner in measure.spanners if isinstance(spanner, Tuplet))
    return [(len(t.chords), t.actual.number, t.normal.number, t.actual.type) for t in found]


def test_tuplets_from_ratios():
    third = note("C5", 4, ratio(), type="eighth")
    music = third * 6 + note("C5", 8, ratio(), type="quarter") + third + note()
    assert tuplets(bar(music)) == [(3, 3, 2, 3), (3, 3, 2, 3), (2, 3, 2, 3)]
    assert tuplets(bar(note("C5", 9, ratio(2, 3), type="eighth") * 4)) == [(2, 2, 3, 3)] * 2


def test_a_tremolo_is_no_tuplet_and_keeps_its_type():
    def half(kind):
        tremolo = notations(f'<ornaments><tremolo type="{kind}">3</tremolo></ornaments>')
        return note("C5", 12, ratio(2, 1) + tremolo, type="half")

    measure = bar(half("start") + half("stop"))
    assert (tuplets(measure), [chord.type for chord in measure.chords]) == ([], [1, 1])


def test_nested_tuplets():
    def inner(*ends):
        return note("C5", 2, ratio(9, 4) + notations(*ends), type="16th")

    music = (
        inner(sign("tuplet", "start", 1), sign("tuplet", "start", 2))
        + inner()
        + inner(sign("tuplet", "stop", 2))
        + note("C5", 6, ratio(), type="eighth")
        + note("C5", 6, ratio() + notations(sign("tuplet", "stop", 1)), type="eighth")
    )
    assert tuplets(bar(music, start=attributes(divisions=18))) == [(5, 3, 2, 3), (3, 3, 2, 4)]


def test_an_unclosed_tuplet_ends_with_its_notes():
    first = note("C5", 4, ratio() + notations(sign("tuplet", "start")), type="eighth")
    music = first + note("C5", 4, ratio(), type="eighth") * 2 + note()
    assert tuplets(bar(music, codes=["spanner"])) == [(3, 3, 2, 3)]
