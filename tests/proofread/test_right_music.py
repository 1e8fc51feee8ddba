"""Pages that are easy to get wrong say what their files say."""

import pytest
from proofing import (
    BACKWARD,
    FORWARD,
    barline,
    clef,
    ending,
    faults,
    key,
    marks,
    shift,
    svg,
    tied,
)
from reading import PIANO, attributes, backup, bar, bars, encoding, ensemble, grace, note, solo

import engrave
from engrave.score.spanners import NoteSpanner

HIDDEN = 'print-object="no"'
SLASH = "<notehead>slash</notehead>"
SHARP = "<accidental>sharp</accidental>"
UP, DOWN = "<stem>up</stem>", "<stem>down</stem>"


def signs(*measures):
    notes = (note for measure in measures for chord in measure.chords for note in chord.notes)
    return [note.accidental and note.accidental.value for note in notes]


def ties(*measures):
    spanners = (s for measure in measures for s in measure.spanners if isinstance(s, NoteSpanner))
    return [tuple(end and end.chord.measure for end in (s.start, s.stop)) for s in spanners]


def beam(state):
    return f'<beam number="1">{state}</beam>'


def low_grace(pitch):
    return grace(pitch).replace("</type>", "</type><staff>2</staff>")


def xs(score, kind):
    return [box.x for box in engrave.render(score).pages[0].boxes(kind)]


def test_a_needed_accidental_is_drawn_whatever_the_file_claims():
    header = encoding('<supports element="accidental" type="yes"/>')
    music = note("C#5", 12, SHARP) + note("F#4") + note("F#4") + note("C5")
    assert signs(bar(music, header=header)) == ["sharp", "sharp", None, "natural"]


@pytest.mark.parametrize(
    "given",
    [
        '<accidental print-object="no">sharp</accidental>',
        "<notations><accidental-mark>sharp</accidental-mark></notations>",
    ],
)
def test_an_accidental_that_is_hidden_or_stands_over_the_note_is_not_added(given):
    assert marks(svg(solo(note("F#4", 48, given))), "accidental") == []


def test_a_hidden_note_leaves_no_accidental_in_force():
    assert signs(bar(note("F#4", on=HIDDEN) + note("F#4") + note("F4"))) == [
        None,
        "sharp",
        "natural",
    ]


def test_slashes_and_drums_get_no_accidentals():
    flats = attributes(key(-3))
    assert signs(bar(note("B4", 24, SLASH) + note("Bb4", 24), start=flats)) == [None, None]
    assert signs(bar(clef("percussion", 3) + note("B4", 48), start=flats)) == [None]


def test_an_accidental_holds_for_its_line_and_for_its_pitch_across_an_octave_line():
    music = shift("down") + note("F#6") + shift("stop") + note("F5") + note("F6") + note("F6")
    assert signs(bar(music)) == ["sharp", "natural", "natural", None]


def test_two_voices_with_two_pitches_on_one_line_both_show_a_sign():
    assert signs(bar(note("F4", 48) + backup(48) + note("F#4", 48, voice=2))) == [
        "natural",
        "sharp",
    ]


def test_a_tied_note_restates_what_another_voice_has_cancelled():
    held = note("F#4", 24, tied("start")) + note("F#4", 24, tied("stop"))
    other = note("r", voice=2) + note("F4", voice=2)
    assert signs(bar(held + backup(48) + other)) == ["sharp", None, "natural", "sharp"]


def test_an_accidental_is_cancelled_after_a_barline_that_is_not_seen():
    unseen = barline("right", "<bar-style>none</bar-style>")
    assert signs(*bars(note("F#4", 48) + unseen, note("F4", 48))) == ["sharp", "natural"]


def test_an_excerpt_restates_the_accidental_of_a_note_that_is_tied_into_it():
    score = solo(note("F#4", 48, tied("start")), note("F#4", 48, tied("stop")))
    assert len(marks(svg(score), "accidental")) == 1
    assert len(marks(svg(score, measures="2"), "accidental")) == 1


def endings(before, first, second):
    return (
        before,
        barline("left", ending("start", 1)) + first + barline("right", ending("stop", 1), BACKWARD),
        barline("left", ending("start", 2)) + second + barline("right", ending("stop", 2)),
    )


def test_a_start_and_a_stop_on_one_note_are_one_short_tie():
    second = note("A#4", 24, tied("start", "stop")) + note("A#4", 24)
    read = bars(*endings(note("A#4", 48, tied("start")), note("A#4", 48, tied("stop")), second))
    assert ties(*read) == [(0, 1), (None, 2)]
    assert [chord.notes[0].tied_to_previous for chord in read[2].chords] == [True, False]
    assert signs(read[2]) == ["sharp", None]


def test_such_a_tie_goes_out_of_the_last_note_before_a_repeat():
    last = note("G4", 24) + note("A4", 24, tied("start", "stop")) + barline("right", BACKWARD)
    assert ties(*bars(last, note("A4", 48))) == [(0, None)]


def test_such_a_tie_under_a_whole_one_does_not_tie_the_next_note():
    again = (
        barline("left", FORWARD) + note("A4", 24, tied("stop", "start", "stop")) + note("A4", 24)
    )
    assert ties(*bars(note("A4", 48, tied("start")), again)) == [(0, 1)]


def test_two_such_ties_do_not_meet_across_a_repeat():
    single = note("A4", 24, tied("start", "stop"))
    read = bars(note("G4", 24) + single + barline("right", BACKWARD), single + note("A4", 24))
    assert ties(*read) == [(0, None), (None, 1)]


def test_a_start_before_a_stop_in_a_chain_of_ties_is_two_ties():
    chain = (note("A4", 48, tied(*ends)) for ends in (["start"], ["start", "stop"], ["stop"]))
    assert ties(*bars(*chain)) == [(0, 1), (1, 2)]


def test_no_tie_joins_a_first_ending_to_the_second_in_any_part():
    music = note("C5", 48), note("A4", 48, tied("start")), note("A4", 48, tied("stop"))
    top = endings(attributes() + music[0], *music[1:])
    score = engrave.load(ensemble(top, [attributes() + music[0], *music[1:]]))
    assert [ties(*part.measures) for part in score.parts] == [[(1, None), (None, 2)]] * 2
    assert score.warnings == ()


def test_no_tie_joins_the_bar_of_a_da_capo_to_the_coda():
    back, coda = '<sound dacapo="yes"/>', '<sound coda="c"/>'
    read = bars(note("A4", 48, tied("start")) + back, coda + note("A4", 48, tied("stop")))
    assert ties(*read) == [(0, None), (None, 1)]


def test_a_tie_comes_in_after_a_repeat_sign_in_mid_bar():
    music = note("G4", 24) + barline("middle", FORWARD) + note("A4", 24, tied("stop"))
    assert ties(*bars(note("C5", 48), music)) == [(None, 1)]


def test_each_end_of_a_tie_keeps_its_own_times():
    ends = '<tie type="stop" time-only="1"/><tie type="start"/>'
    music = note("C4", 24, '<tie type="start" time-only="1"/>') + note("C4", 12, ends)
    sound = bar(music + note("C4", 12, '<tie type="stop"/>')).chords[1].notes[0].sound
    assert (sound.tie_stop_times, sound.tie_start_times) == ((1,), ())


def test_a_clef_stands_among_grace_notes():
    graces = grace("G2") + grace("D3") + clef("G", 2) + grace("B4") + grace("D5")
    score = solo(clef("F", 4) + note("C3", 24) + graces + note("G4", 24))
    heads, change = sorted(xs(score, "notehead")), max(xs(score, "clef"))
    assert heads[0] + 12 < heads[1] < heads[2] < change < heads[3]
    assert faults(score) == []


def test_a_stray_beam_end_joins_the_group_before_it():
    swapped = "".join(note("C5", 6, beam(state)) for state in ("begin", "end", "end", "continue"))
    chords = bar(swapped * 2).chords
    assert [chord.beams[0] for chord in chords] == ["begin", "continue", "continue", "end"] * 2


def test_a_note_of_a_chord_keeps_its_own_value_and_size():
    chord = bar(note("B4", 24) + note("+D4", 12) + note("+G5", 24, first="<cue/>")).chords[0]
    assert [each.value for each in chord.notes] == [None, (2, 0), None]
    assert [(each.small, each.silent) for each in chord.notes] == [(False, False)] * 2 + [
        (True, True)
    ]


def test_a_voice_that_is_hidden_throughout_lends_no_stem():
    hidden = "".join(note("E5", 6, UP + beam(s), on=HIDDEN) for s in ("begin", "end"))
    score = solo(hidden + backup(12) + note("E5", 12, DOWN, voice=2))
    assert len(marks(svg(score), "stem")) == 1


def details(attributes, inner=""):
    return f"<attributes><staff-details {attributes}>{inner}</staff-details></attributes>"


SCORES = {
    "an octave line over its grace notes": solo(
        shift("down") + grace("G6") + grace("A6") + note("C7", 48),
        note("D7", 48) + grace("C7") + grace("D7") + shift("stop"),
        note("C6", 48),
    ),
    "an octave line between grace notes": solo(
        grace("G5") + shift("down") + grace("A6") + note("C7", 48),
        grace("D7") + shift("stop") + grace("D6") + note("C6", 48),
    ),
    "an octave line over grace notes alone": solo(
        note("C5", 24) + shift("up") + grace("G3") + shift("stop") + note("C5", 24)
    ),
    "an octave line placed by offsets": solo(
        "".join(note(pitch) for pitch in ("C6", "D7", "E7", "C6"))
        + shift("down", offset=-36)
        + shift("stop", offset=-18)
    ),
    "an octave line with a place that misses its notes": solo(
        note("C5", 24)
        + shift("down").replace("size=", 'default-x="0" size=')
        + note("C7", 24)
        + shift("stop")
    ),
    "a key among grace notes": solo(
        note("C5", 24)
        + grace("F5")
        + f"<attributes>{key(1)}</attributes>"
        + grace("F#5")
        + note("G5", 24)
    ),
    "grace notes that cross between staves": solo(
        low_grace("C3") + grace("E5") + low_grace("G3") + grace("G5") + note("C5", 48), start=PIANO
    ),
    "a shorter note in a chord": solo(note("B4", 24) + note("+D4", 12) + note("r", 24)),
    "a black head in a white chord": solo(note("B4", 24) + note("+D4", 24, type="quarter")),
    "a chord that is dotted once": solo(
        note("B4", 36, "<dot/>", type="half") + note("+D4", 36, type="half")
    ),
    "a cue note in a chord": solo(note("C4", 48, first="<cue/>") + note("+C5", 48)),
    "a hidden head in a beam": solo(
        note("E5", 6, UP + beam("begin"), on=HIDDEN)
        + note("F5", 6, UP + beam("end"))
        + backup(12)
        + note("E5", 12, DOWN, voice=2)
    ),
    "a quarter beside another voice's beam": solo(
        note("G4", 6, UP + beam("begin"))
        + note("F4", 6, UP + beam("end"))
        + backup(12)
        + note("A4", 12, UP, voice=2)
    ),
    "a tie from under a flag": solo(
        note("E4", 3, UP + tied("start"))
        + note("+C#5", 3, tied("start"))
        + note("E4", 12, UP + tied("stop"))
        + note("+C#5", 12, tied("stop"))
    ),
    "a beam with one note that is seen": solo(
        note("E5", 6, beam("begin"), on=HIDDEN) + note("F5", 6, beam("end"))
    ),
    "a staff that starts in mid-system": ensemble(
        [attributes() + note("C5", 48), note("D5", 48)],
        [
            attributes(key(-1)) + details(f'{HIDDEN} print-spacing="yes"') + note("r", 48),
            details('print-object="yes"') + note("Bb4", 48),
        ],
    ),
    "a staff that loses a line": solo(
        note("G4", 48), details("", "<staff-lines>4</staff-lines>") + note("G4", 48)
    ),
    "a key after a percussion clef": solo(
        clef("percussion", 3) + note("r", 48),
        clef("G", 2) + note("F#4", 48),
        start=attributes(key(1)),
    ),
}


@pytest.mark.parametrize("name", SCORES)
def test_it_reads_as_its_file(name):
    assert faults(SCORES[name]) == []


def style(kind, type, inner=""):
    own = f'<{kind} type="{type}">{inner}</{kind}>'
    return f"<attributes><measure-style>{own}</measure-style></attributes>"


def test_a_tie_to_another_spelling_brings_no_accidental():
    score = solo(note("F#4", 48, tied("start")), note("Gb4", 48, tied("stop")))
    assert len(marks(svg(score), "accidental")) == 2
    assert faults(score) == []


def test_ties_into_and_out_of_a_bar_repeat_keep_their_halves_and_the_accidental():
    score = solo(
        note("F#5", 48, tied("start")),
        style("measure-repeat", "start", 1) + note("F#5", 48, tied("stop", "start")),
        style("measure-repeat", "stop") + note("F#5", 48, tied("stop")),
    )
    page = svg(score)
    assert (len(marks(page, "tie")), len(marks(page, "accidental"))) == (2, 2)
    assert faults(score) == []


def test_slashes_go_on_after_a_bar_repeat_among_them():
    beats = note("Bb4") * 4
    page = svg(
        solo(
            style("slash", "start") + beats,
            style("measure-repeat", "start", 1) + beats,
            style("measure-repeat", "stop") + beats,
        )
    )
    assert (len(marks(page, "notehead")), marks(page, "accidental")) == (8, [])


def test_the_odd_bar_of_a_two_bar_repeat_is_written_out():
    first, second = note("C5", 48), note("G4", 48)
    start, stop = style("measure-repeat", "start", 2), style("measure-repeat", "stop")
    page = svg(solo(first, second, start + first, second, first, stop + second))
    assert (len(marks(page, "measure-repeat")), len(marks(page, "notehead"))) == (1, 4)


def test_an_excerpt_writes_out_beats_that_repeat_an_earlier_bar():
    start, stop = style("beat-repeat", "start"), style("beat-repeat", "stop")
    score = solo(note("C5") + start + note("C5") * 3, note("C5") * 2 + stop + note("D5", 24))
    page = svg(score, measures="2")
    assert (marks(page, "beat-repeat"), len(marks(page, "notehead"))) == ([], 3)
