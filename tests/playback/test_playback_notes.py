"""Pitches, times and velocities, each worked out from the MusicXML specification."""

import pytest
from playing import Played, direction, note, score

from engrave.diagnostics import Log
from engrave.playback import timed_notes

C, D, E = note("C4"), note("D4"), note("E4")
START, STOP = '<tie type="start"/>', '<tie type="stop"/>'


def grace(name, attributes=""):
    return note(name, before=f"<grace {attributes}/>")


def decorated(kind, mark, name="C4", duration=48):
    return note(name, duration, f"<notations><{kind}>{mark}</{kind}></notations>")


def transposed(contents):
    return f"<attributes><transpose>{contents}</transpose></attributes>"


TRIPLET = (
    "<time-modification><actual-notes>3</actual-notes><normal-notes>2</normal-notes>"
    "</time-modification>"
)
EIGHTH = "<type>eighth</type>"
SWING = "<sound><swing><first>3</first><second>1</second></swing></sound>"

NOTES = {
    "chord": (C + note("E4", before="<chord/>") + D, [(60, 0, 1), (64, 0, 1), (62, 1, 2)]),
    "tie": (note("C4", 12, START) + note("C4", 12, STOP) + C, [(60, 0, 2), (60, 2, 3)]),
    "tie with one sharp": (note("C#4", 12, START) + note("C4", 12, STOP), [(61, 0, 2)]),
    "tie for the second time": (
        note("C4", 12, '<tie type="start" time-only="2"/>')
        + note("C4", 12, STOP)
        + '<barline><repeat direction="backward"/></barline>',
        [(60, 0, 1), (60, 1, 2), (60, 2, 4)],
    ),
    "cue": (note("C4", before="<cue/>") + D, [(62, 1, 2)]),
    "tuplet": (note("C4", 4, TRIPLET) * 3, [(60, 0, 1 / 3), (60, 1 / 3, 2 / 3), (60, 2 / 3, 1)]),
    "unison": (note("C4", 24) + "<backup><duration>24</duration></backup>" + C, [(60, 0, 2)]),
    "attack and release": (note("C4", attributes='attack="3" release="-6"'), [(60, 0.25, 0.5)]),
    "transposition": (
        transposed("<chromatic>-2</chromatic><octave-change>-1</octave-change>") + C,
        [(46, 0, 1)],
    ),
    "doubling": (transposed("<chromatic>0</chromatic><double/>") + C, [(60, 0, 1), (48, 0, 1)]),
    "swing": (
        SWING + note("C4", 6, EIGHTH) + note("D4", 6, EIGHTH),
        [(60, 0, 0.75), (62, 0.75, 1)],
    ),
    "acciaccatura": (
        C + grace("D4", 'slash="yes"') + E,
        [(60, 0, 0.875), (62, 0.875, 1), (64, 1, 2)],
    ),
    "appoggiatura": (C + grace("D4") + E, [(60, 0, 1), (62, 1, 1.5), (64, 1.5, 2)]),
    "grace at the start": (grace("D4", 'slash="yes"') + E, [(62, 0, 0.125), (64, 0.125, 1)]),
    "after-grace": (C + grace("D4"), [(60, 0, 0.875), (62, 0.875, 1)]),
    "steal-time-previous": (
        C + grace("D4", 'steal-time-previous="25"') + E,
        [(60, 0, 0.75), (62, 0.75, 1), (64, 1, 2)],
    ),
    "steal-time-following": (
        C + grace("D4", 'slash="yes" steal-time-following="75"') + E,
        [(60, 0, 1), (62, 1, 1.75), (64, 1.75, 2)],
    ),
    "glissando": (
        note("C4", 12, '<notations><glissando type="start"/></notations>')
        + note("Eb4", 12, '<notations><glissando type="stop"/></notations>'),
        [(60, 0, 0.5), (61, 0.5, 0.75), (62, 0.75, 1), (63, 1, 2)],
    ),
}


@pytest.mark.parametrize("name", NOTES)
def test_notes(name):
    contents, expected = NOTES[name]
    assert Played([contents]).notes == expected


def test_every_part_waits_for_made_time():
    played = Played([C + grace("D4", 'make-time="6"') + E], [note("C3", 24)])
    assert played.notes == [(60, 0, 1), (62, 1, 1.5), (64, 1.5, 2.5), (48, 0, 2.5)]


def test_a_note_beyond_midi_warns():
    played = Played([note("B9") + C])
    assert (played.notes, played.codes) == ([(60, 1, 2)], {"playback-range"})


@pytest.mark.parametrize(
    ("mark", "keys", "beats"),
    [
        ("<trill-mark/>", [62, 60, 62, 60], [0, 1, 2, 3]),
        ('<trill-mark start-note="main" trill-step="half"/>', [60, 61, 60, 61], [0, 1, 2, 3]),
        ('<trill-mark start-note="below"/>', [58, 60, 62, 60], [0, 1, 2, 3]),
        (
            '<trill-mark beats="6" second-beat="10" last-beat="50"/>',
            [62, 60] * 3,
            [0, 0.4, 0.8, 1.2, 1.6, 2],
        ),
        (
            '<trill-mark two-note-turn="half"/>',
            [62, 60, 62, 60, 59, 60],
            [0, 1, 2, 3, 10 / 3, 11 / 3],
        ),
        ("<trill-mark/><accidental-mark>flat</accidental-mark>", [61, 60] * 2, [0, 1, 2, 3]),
        ('<trill-mark/><wavy-line type="start" beats="2"/>', [62, 60], [0, 1]),
        ('<wavy-line type="start"/>', [60], [0]),
        ("<mordent/>", [60, 58, 60], [0, 0.48, 0.96]),
        ("<mordent/><accidental-mark>natural</accidental-mark>", [60, 59, 60], [0, 0.48, 0.96]),
        ('<inverted-mordent long="yes"/>', [60, 62, 60, 62, 60], [0, 0.48, 0.96, 1.44, 1.92]),
        ("<turn/>", [62, 60, 58, 60], [0, 1, 2, 3]),
        ('<turn start-note="main"/>', [60, 62, 60, 58, 60], [0, 1, 5 / 3, 7 / 3, 3]),
        ("<inverted-turn/>", [58, 60, 62, 60], [0, 1, 2, 3]),
        ("<delayed-turn/>", [60, 62, 60, 58, 60], [0, 2, 2.5, 3, 3.5]),
        ("<tremolo>1</tremolo>", [60] * 8, [i / 2 for i in range(8)]),
    ],
)
def test_ornaments(mark, keys, beats):
    notes = Played([decorated("ornaments", mark)]).notes
    assert [key for key, _, _ in notes] == keys
    assert [start for _, start, _ in notes] == pytest.approx(beats, abs=0.001)
    assert notes[-1][2] == 4


def test_an_accelerating_trill():
    notes = Played([decorated("ornaments", '<trill-mark accelerate="yes" beats="8"/>')]).notes
    lengths = [end - start for _, start, end in notes[1:-1]]
    assert lengths == sorted(set(lengths), reverse=True)


def test_a_tremolo_between_two_notes():
    first, second = (
        note(name, 12, f"<type>half</type><notations><ornaments>{mark}</ornaments></notations>")
        for name, mark in (
            ("C4", '<tremolo type="start">1</tremolo>'),
            ("E4", '<tremolo type="stop">1</tremolo>'),
        )
    )
    assert Played([first + second]).notes == [
        (60, 0, 0.5),
        (64, 0.5, 1),
        (60, 1, 1.5),
        (64, 1.5, 2),
    ]


def bent(semitones, inside="", attributes=""):
    return f"<bend {attributes}><bend-alter>{semitones}</bend-alter>{inside}</bend>"


@pytest.mark.parametrize(
    ("marks", "expected"),
    [
        (bent(1), [(1, 1024), (5 / 3, 2048), (7 / 3, 3072), (3, 4096)]),
        (bent(2, "", 'beats="2" first-beat="0" last-beat="50"'), [(0, 4096), (2, 8191)]),
        (
            bent(-1, "<pre-bend/>") + bent(-1, "<release/>", 'beats="2"'),
            [(0, 4096), (1, 2048), (3, 0)],
        ),
    ],
)
def test_bends(marks, expected):
    played = Played([decorated("technical", marks), D])
    back = [(4, 0)] if expected[-1][1] else []
    assert played.events("pitchwheel", "pitch") == expected + back
    assert played.controls(6) == [(0, 2)]


def slid(attributes=""):
    start = note("C4", 48, f'<notations><slide type="start" {attributes}/></notations>')
    return Played([start, note("G#4", 48, '<notations><slide type="stop"/></notations>')])


def test_a_slide_widens_the_bend_range():
    played = slid()
    assert played.controls(6) == [(0, 8)]
    assert [pitch for _, pitch in played.events("pitchwheel", "pitch")] == [
        2048,
        4096,
        6144,
        8191,
        0,
    ]


def test_a_slide_follows_its_attributes():
    played = slid('beats="2" first-beat="50" last-beat="75"')
    assert played.events("pitchwheel", "pitch") == [(2, 4096), (3, 8191), (4, 0)]


def test_a_microtone_in_a_chord_gets_its_own_channel():
    played = Played([C + note("E+4", before="<chord/>")])
    assert played.events("note_on", "channel", "note") == [(0, 0, 60), (0, 1, 64)]
    assert played.events("pitchwheel", "channel", "pitch") == [(0, 1, 1024), (1, 1, 0)]


def dynamic(name):
    return direction(f"<dynamics><{name}/></dynamics>")


@pytest.mark.parametrize(
    ("contents", "velocities"),
    [
        (C + '<sound dynamics="50"/>' + D + '<sound dynamics="200"/>' + E, [90, 45, 127]),
        (dynamic("p") + C + dynamic("sfz") + D + E, [50, 103, 50]),
        (dynamic("fp") + C + D, [90, 50]),
        (dynamic("p") + '<sound dynamics="80"/>' + C, [72]),
        (note("C4", attributes='dynamics="10"') + D, [9, 90]),
        (note("C4", attributes='dynamics="0"') + D, [90]),
    ],
)
def test_velocities(contents, velocities):
    assert [force for _, force in Played([contents]).events("note_on", "velocity")] == velocities


def test_end_dynamics():
    played = Played([note("C4", attributes='end-dynamics="20"')])
    assert played.events("note_off", "velocity") == [(1, 18)]


def metronome(contents):
    return direction(f"<metronome><beat-unit>quarter</beat-unit>{contents}</metronome>")


@pytest.mark.parametrize(
    ("contents", "tempos"),
    [
        (C + '<sound tempo="60"/>' + D, [(0, 500_000), (1, 1_000_000)]),
        (metronome("<beat-unit-dot/><per-minute>c. 40</per-minute>") + C, [(0, 1_000_000)]),
        (metronome("<per-minute>40</per-minute>") + '<sound tempo="100"/>' + C, [(0, 600_000)]),
        (C + metronome("<beat-unit>half</beat-unit>") + D, [(0, 500_000), (1, 250_000)]),
        ('<sound tempo="0"/>' + C, [(0, 500_000)]),
    ],
)
def test_tempos(contents, tempos):
    assert Played([contents]).events("set_tempo", "tempo") == tempos


def test_signatures_and_names():
    signs = (
        "<attributes><key><fifths>-1</fifths><mode>minor</mode></key>"
        "<time><beats>3+3</beats><beat-type>8</beat-type></time>"
        "<transpose><diatonic>-1</diatonic><chromatic>-2</chromatic></transpose></attributes>"
    )
    played = Played([signs + C])
    assert (played.file.type, len(played.file.tracks)) == (1, 2)
    assert played.events("key_signature", "key", track=0) == [(0, "Cm")]
    assert played.events("time_signature", "numerator", "denominator") == [(0, 6, 8)]
    assert played.events("track_name", "name", track=1) == [(0, "Part 0")]


def test_each_time_through_sings_its_verse():
    def sung(*verses):
        lyric = '<lyric number="{}"><syllabic>{}</syllabic><text>{}</text></lyric>'
        return note("C4", 12, "".join(lyric.format(n, *v) for n, v in enumerate(verses, 1)))

    repeat = '<barline><repeat direction="backward"/></barline>'
    played = Played([sung(("begin", "Grü"), ("single", "ja")), sung(("end", "ße")) + repeat])
    texts = [text.encode("latin-1").decode() for _, text in played.events("lyrics", "text")]
    assert texts == ["Grü", "ße ", "ja ", "ße "]


def test_the_time_map_lights_every_head_each_time():
    repeat = '<barline><repeat direction="backward"/></barline>'
    first = '<sound tempo="60"/>' + D + note("C4", 12, START)
    tune = score([first, '<sound tempo="120"/>' + note("C4", 12, STOP) + repeat])
    d, c, tied = (chord.notes[0].serial for bar in tune.parts[0].measures for chord in bar.chords)
    assert timed_notes(tune, Log()) == [
        (d, 0, 1, "P0", "1", 62),
        (c, 1, 2.5, "P0", "1", 60),
        (tied, 1, 2.5, "P0", "2", 60),
        (d, 2.5, 3.5, "P0", "1", 62),
        (c, 3.5, 5, "P0", "1", 60),
        (tied, 3.5, 5, "P0", "2", 60),
    ]
