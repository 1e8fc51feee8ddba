"""Swing, offsets, hidden marks, reference levels and time-only, as the schema defines them."""

import pytest
from playing import Played, direction, note

from engrave.diagnostics import Log
from engrave.playback import timed_notes

FOUR = "<attributes><time><beats>4</beats><beat-type>4</beat-type></time></attributes>"
SWING = "<sound><swing><first>3</first><second>1</second></swing></sound>"
REPEAT = '<barline><repeat direction="backward"/></barline>'
REFERENCE = '<level reference="yes">original</level>'
SIXTY = "<metronome {}><beat-unit>quarter</beat-unit><per-minute>60</per-minute></metronome>"
PIANO = "<dynamics><p/></dynamics>"
TYPES = {3: "16th", 6: "eighth", 12: "quarter", 48: "whole"}
QUARTERS = note("C4") * 4


def typed(*durations):
    return "".join(note("C4", each, f"<type>{TYPES[each]}</type>") for each in durations)


def edges(played):
    return [(start, end) for _, start, end in played.notes]


def forces(played):
    return [force for _, force in played.events("note_on", "velocity")]


SWUNG = {
    "an upbeat": (
        [FOUR + SWING + typed(6, 6, 6), typed(48)],
        [(0.25, 0.5), (0.5, 1.25), (1.25, 1.5), (1.5, 5.5)],
    ),
    "a bar in two halves": (
        [FOUR + SWING + typed(48), typed(12, 12, 12, 6), typed(6)],
        [(0, 4), (4, 5), (5, 6), (6, 7), (7, 7.5), (7.75, 8)],
    ),
    "a syncopation": ([SWING + typed(6, 12, 6)], [(0, 0.75), (0.75, 1.75), (1.75, 2)]),
    "sixteenths stay even": ([SWING + typed(6, 3, 3)], [(0, 0.5), (0.5, 0.75), (0.75, 1)]),
    "swung sixteenths": (
        [SWING.replace("</swing>", "<swing-type>16th</swing-type></swing>") + typed(3, 3, 6)],
        [(0, 0.375), (0.375, 0.5), (0.5, 1)],
    ),
    "no type": ([SWING + note("C4", 6) * 2], [(0, 0.5), (0.5, 1)]),
    "another duration than the type's": (
        [SWING + note("C4", 6, "<type>quarter</type>") * 2],
        [(0, 0.5), (0.5, 1)],
    ),
    "an odd bar": (
        [SWING + typed(6, 6, 6), typed(12)],
        [(0, 0.75), (0.75, 1), (1, 1.5), (1.5, 2.5)],
    ),
    "straight again": (
        [SWING + typed(6, 6) + "<sound><swing><straight/></swing></sound>" + typed(6, 6)],
        [(0, 0.75), (0.75, 1), (1, 1.5), (1.5, 2)],
    ),
}


@pytest.mark.parametrize("name", SWUNG)
def test_swing(name):
    measures, expected = SWUNG[name]
    assert edges(Played(measures)) == expected


def test_a_part_that_states_no_feel_swings_with_the_rest():
    straight = "<sound><swing><straight/></swing></sound>"
    played = Played([SWING + typed(6, 6)], [typed(6, 6)], [straight + typed(6, 6)])
    assert [start for start, _ in edges(played)[1::2]] == [0.75, 0.75, 0.5]


def moved(mark, divisions, sounds="yes", more=""):
    offset = f'<offset sound="{sounds}">{divisions}</offset>'
    return direction(mark).replace("</direction>", f"{offset}{more}</direction>")


@pytest.mark.parametrize(
    ("sounds", "divisions", "beat"),
    [("yes", 24, 6), ("no", 24, 4), ("yes", 60, 9), ("yes", -12, 3)],
)
def test_an_offset_moves_marks_in_time_only_if_it_sounds(sounds, divisions, beat):
    marks = moved(PIANO, divisions, sounds) + moved(SIXTY.format(""), divisions, sounds)
    played = Played([QUARTERS, marks + QUARTERS, QUARTERS])
    assert played.events("set_tempo", "tempo") == [(0, 5e5), (beat, 1e6)]
    assert forces(played) == [90] * beat + [50] * (12 - beat)


def test_a_sounds_own_offset_moves_its_mark_with_it():
    sound = '<sound tempo="30"><offset>60</offset></sound>'
    played = Played([moved(SIXTY.format(""), 12, "yes", sound) + QUARTERS, QUARTERS])
    assert played.events("set_tempo", "tempo") == [(0, 5e5), (5, 2e6)]


def test_an_offset_that_sounds_moves_an_accent_and_a_pedal():
    down, up = moved('<pedal type="start"/>', 12), moved('<pedal type="stop"/>', -12, "no")
    played = Played([moved("<dynamics><sfz/></dynamics>", 24) + down + QUARTERS + up])
    assert forces(played) == [90, 90, 103, 90]
    assert played.controls(64) == [(1, 127), (4, 0)]


def notated(contents, attributes="", first=""):
    notations = f"<notations {attributes}>{first}{contents}</notations>"
    return note("C4", 48, "<type>whole</type>" + notations)


def sounds_of(measure, *more):
    played = Played([measure, *more])
    return played.notes, forces(played), played.events("pitchwheel", "pitch")


@pytest.mark.parametrize(
    "marks",
    [
        "<ornaments><trill-mark/><accidental-mark>flat</accidental-mark></ornaments>",
        "<ornaments><mordent/></ornaments>",
        "<ornaments><tremolo>1</tremolo></ornaments>",
        "<technical><bend><bend-alter>2</bend-alter></bend></technical>",
        PIANO,
        '<slide type="start"/>',
        '<glissando type="start"/>',
    ],
)
def test_hidden_notations_are_played_and_those_for_reference_are_not(marks):
    ends = marks.replace("start", "stop") if "start" in marks else ""
    after = note("G4", 48, f"<notations>{ends}</notations>")
    plain, shown = sounds_of(notated(""), note("G4", 48)), sounds_of(notated(marks), after)
    assert shown != plain
    assert sounds_of(notated(marks, 'print-object="no"'), after) == shown
    assert sounds_of(notated(marks, first=REFERENCE), after) == plain


def test_hidden_marks_are_not_left_for_layout():
    marks = f"<ornaments><trill-mark/><tremolo>1</tremolo></ornaments>{PIANO}"
    hidden = direction(SIXTY.format('print-object="no"'))
    played = Played([hidden + notated(marks, 'print-object="no"')])
    measure = played.score.parts[0].measures[0]
    chord = measure.chords[0]
    assert (measure.directions, chord.tremolo, chord.notes[0].marks) == ([], None, ())
    assert played.events("set_tempo", "tempo") == [(0, 1e6)]


def lyric(words, attributes):
    return f"<lyric {attributes}><text>{words}</text></lyric>"


def test_a_hidden_verse_is_sung():
    verses = lyric("one", 'number="1" print-object="no"') + lyric("two", 'number="2"')
    played = Played([note("C4", 48, verses) + REPEAT])
    assert played.events("lyrics", "text") == [(0, "one "), (4, "two ")]


def test_a_lyric_for_one_time_takes_the_place_of_that_verse():
    verses = lyric("all", 'number="1"') + lyric("last", 'number="2" time-only="3"')
    played = Played([note("C4", 48, verses) + REPEAT.replace("/>", ' times="3"/>')])
    assert [words for _, words in played.events("lyrics", "text")] == ["all ", "all ", "last "]


def test_attributes_for_reference_are_not_played():
    real = "<attributes><key><fifths>-1</fifths></key></attributes>"
    original = (
        f"<attributes>{REFERENCE}<key><fifths>3</fifths></key><time><beats>2</beats><beat-type>2"
        "</beat-type></time><transpose><chromatic>2</chromatic></transpose></attributes>"
    )
    played = Played([FOUR + real + original + note("C4", 48)])
    assert played.notes == [(60, 0, 4)]
    assert played.events("key_signature", "key") == [(0, "F")]
    assert played.events("time_signature", "numerator") == [(0, 4)]


def test_a_direction_for_reference_is_shown_and_not_played():
    marks = direction(SIXTY.format("") + PIANO)
    marks = marks.replace("</direction>", REFERENCE + '<sound tempo="60"/></direction>')
    played = Played([marks + note("C4")])
    assert (played.events("set_tempo", "tempo"), forces(played)) == ([(0, 5e5)], [90])
    assert len(played.score.parts[0].measures[0].directions[0].content) == 2


def test_notes_for_reference_are_silent_singly_or_in_a_series():
    start, stop = '<level reference="yes" type="start"/>', '<level type="stop"/>'
    levels = [REFERENCE, "", start, "", stop, "", "<level>editorial</level>"]
    played = Played(["".join(note("C4", 12, level) for level in levels)])
    assert edges(played) == [(1, 2), (5, 6), (6, 7)]


def test_time_only_belongs_to_one_tie_of_a_chain():
    once = '<tie type="{}" time-only="1"/>'
    chain = (
        note("C4", 24, once.format("start"))
        + note("C4", 12, once.format("stop") + '<tie type="start"/>')
        + note("C4", 12, '<tie type="stop"/>')
    )
    played = Played([chain + REPEAT])
    assert edges(played) == [(0, 4), (4, 6), (6, 8)]
    assert len(timed_notes(played.score, Log())) == 6


def bent(semitones, inside=""):
    return f'<bend beats="2"><bend-alter>{semitones}</bend-alter>{inside}</bend>'


def test_a_release_starts_at_its_offset():
    bends = bent(2) + bent(-2, '<release offset="36"/>')
    pitches = sounds_of(notated(f"<technical>{bends}</technical>"))[2]
    assert pitches == [(0.75, 4096), (2.25, 8191), (3, 4096), (3.75, 0)]


def test_a_release_on_a_tied_note_starts_from_the_bend():
    up = f'<tie type="start"/><notations><technical>{bent(2)}</technical></notations>'
    down = (
        f'<tie type="stop"/><notations><technical>{bent(-2, "<release/>")}</technical></notations>'
    )
    pitches = sounds_of(note("C4", 48, up), note("C4", 48, down))[2]
    assert pitches == [(1, 4096), (3, 8191), (5, 4096), (7, 0)]


def test_a_cue_note_in_a_chord_is_silent_alone():
    chord = note("C4") + note("E4", before="<cue/><chord/>") + note("G4", before="<chord/>")
    assert [key for key, _, _ in Played([chord]).notes] == [60, 67]
