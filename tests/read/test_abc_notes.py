"""Pitches, lengths, and what joins notes."""

from itertools import groupby

import pytest
from tunes import (
    changes,
    chords,
    joins,
    keys_played,
    lengths,
    measures,
    name,
    pitches,
    spanners,
    warnings,
)  # fmt: skip

from engrave.score.attributes import Clef, Key, MeasureStyle, StaffDetails, Time
from engrave.score.spanners import Tuplet


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("C,, C, C c c' C' c,',", "C2 C3 C4 C5 C6 C5 C4"),
        ("^C _D =E ^^F __G", "C#4 Db4 E4 F##4 Gbb4"),
        ("^/C _3/2D", "C(+0.5)4 D(-1.5)4"),
        ("^F F f|F", "F#4 F#4 F#5 F4"),
        ("%%propagate-accidentals octave\n^F F f", "F#4 F#4 F5"),
        ("%%propagate-accidentals not\n^F F f", "F#4 F4 F5"),
        ("^F2-|F F", "F#4 F#4 F4"),
        ("^F G\nF|", "F#4 G4 F#4"),
        ("K:D\nF =F F|F [K:F] F B", "F#4 F4 F4 F#4 F4 Bb4"),
        ("K:D\nF [K:bass] F [K:none] F", "F#4 F#4 F4"),
        ("K:C octave=-1\nC", "C3"),
        ("K:treble-8\nc", "C4"),
        ("K:bass middle=d\nd", "D3"),
        ("K:HP\nfcg", "F#5 C#5 G5"),
        ("[CEG] [^ce]2 +DF+", "C4+E4+G4 C#5+E5 D4+F4"),
        ("C !8va(!D !8va)!E F", "C4 D5 E5 F4"),
        ("!8vb(!c !8vb)!d & E2|F", "C4 E3 D4 F4"),
    ],
)
def test_pitches(source, expected):
    assert pitches(source) == expected
    assert not warnings(source)


@pytest.mark.parametrize(
    ("key", "fifths"),
    [
        ("G", 1), ("Bb", -2), ("F#m", 3), ("Ebmin", -6), ("A Dorian", 1), ("BbMIX", -3),
        ("E phr", 0), ("Flyd", 0), ("C# locrian", 2), ("G aeolian", -2), ("Cb", -7), ("am", 0),
        ("Es", -3), ("D m", -1), ("D bass", 2), ("D m=B", 2), ("G octave=0", 1), ("", 0),
    ],
)  # fmt: skip
def test_modes(key, fifths):
    assert [each.fifths for each in changes(f"K:{key}\nC", Key)] == [fifths]
    assert not warnings(f"K:{key}\nC")


@pytest.mark.parametrize(
    ("key", "steps"),
    [
        ("G min ^c", [(6, -1), (2, -1), (0, 1)]),
        ("G exp _b ^c", [(6, -1), (0, 1)]),
        ("Amix=c", [(3, 1), (0, 0)]),
        ("Hp", [(3, 1), (0, 1), (4, 0)]),
    ],
)
def test_modified_keys(key, steps):
    assert [step[:2] for step in changes(f"K:{key}\nC", Key)[0].steps] == steps


def test_the_case_of_a_letter_places_its_sign_in_the_key():
    assert changes("K:C exp ^F\nC", Key)[0].octaves == ((1, 4, False),)
    assert changes("K:C exp ^F bass\nC", Key)[0].octaves == ()


def test_a_note_gets_the_accidental_that_its_sound_needs():
    assert [bool(c.notes[0].accidental) for c in chords("^F F f =G")] == [True, False, True, True]
    source = "%%writeout-accidentals all\nK:G\nF"
    assert chords(source)[0].notes[0].accidental.value == "sharp"
    assert changes(source, Key)[0].fifths == 0


@pytest.mark.parametrize(
    ("text", "clef"),
    [
        ("", ("G", 2, 0)), ("bass3", ("F", 3, 0)), ("C clef=alto1", ("C", 1, 0)),
        ("tenor", ("C", 4, 0)), ("clef=treble+8", ("G", 2, 1)), ("Am -8va", ("G", 2, -1)),
        ("perc", ("percussion", 3, 0)), ("clef=none", ("none", 2, 0)), ("clef=F4", ("F", 4, 0)),
        ("middle=A, alto", ("C", 4, 0)),
    ],
)  # fmt: skip
def test_clefs(text, clef):
    assert [each[:3] for each in changes(f"K:{text}\nC,", Clef)] == [clef]


def test_staff_lines():
    assert changes("K:perc stafflines=1\nB", StaffDetails)[0].lines == 1


@pytest.mark.parametrize(
    ("header", "shown", "key"),
    [
        ("K:C transpose=-2", "C5", 70),
        ("K:C t=14", "C5", 86),
        ("K:C treble-8", "C4", 60),
        ("K:C treble_8", "C4", 72),
        ("K:bass middle=d", "C3", 72),
        ("K:bass middle=d transpose=-24", "C3", 48),
        ("%%MIDI transpose -12\nK:C", "C5", 60),
    ],
)
def test_what_is_shown_and_what_is_played(header, shown, key):
    assert (pitches(f"{header}\nc"), keys_played(f"{header}\nc")) == (shown, [key])


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("A A2 A/ A// A3/2 A/4 A3/ z6 x", "1 2 1/2 1/4 3/2 1/4 3/2 6 1"),
        ("M:2/4\nA", "1/2"),
        ("M:3/4\nA", "1"),
        ("M:3/4\nK:C\nA|[M:2/4]A[L:1/4]A", "1 1 2"),
        ("A>B A<B A>>B z2>[ce]2", "3/2 1/2 1/2 3/2 7/4 1/4 3 1"),
        ("A{g}<B", "1/2 0 3/2"),
        ("[C2E2]3", "6"),
        ("[A>e>]B", "3/2 1/2"),
        ("(3ABc d", "2/3 2/3 2/3 1"),
        ("(2AB", "3/2 3/2"),
        ("(3:2:2A2B c", "4/3 2/3 1"),
        ("(3A>Bc", "1 1/3 2/3"),
        ("(5ABcde", "2/5 2/5 2/5 2/5 2/5"),
        ("M:6/8\n(5ABcde", "3/5 3/5 3/5 3/5 3/5"),
        ("(3:2:5A2(3Bcd e2", "4/3 4/9 4/9 4/9 4/3"),
        ("A2/3", "2/3"),
    ],
)
def test_lengths(source, expected):
    assert lengths(source) == expected
    assert not warnings(source)


def test_a_length_that_no_value_has_is_tied():
    assert (lengths("A5"), joins("A5", "tie")) == ("4 1", ["A4-A4"])


def test_a_tuplet_shows_its_number_over_its_notes():
    (tuplet,) = spanners("(3:2:4 A2 {g}B2 cz d", Tuplet)
    assert (tuplet.actual[:2], tuplet.normal.number) == ((3, 2), 2)
    assert list(map(name, tuplet.chords)) == ["A4", "B4", "C5", "z"]


@pytest.mark.parametrize(
    ("metre", "signatures", "symbol"),
    [
        ("C", (("4", "4"),), "common"),
        ("C|", (("2", "2"),), "cut"),
        ("(3+2)/8", (("3+2", "8"),), "normal"),
        ("2/4 3/8", (("2", "4"), ("3", "8")), "normal"),
    ],
)
def test_metres(metre, signatures, symbol):
    (time,) = changes(f"M:{metre}\nA", Time)
    assert (time.signatures, time.symbol) == (signatures, symbol)


def test_with_no_metre_there_is_no_time_signature():
    assert changes("ABc|", Time) == changes("M:none\nABc|", Time) == []


@pytest.mark.parametrize(
    ("source", "groups"),
    [
        ("ABcd ef g", [4, 2]),
        ("AB`c`d", [4]),
        ("ABc2de", [2, 2]),
        ("AB|cd", [2, 2]),
        ("AB\ncd", [2, 2]),
        ("AB\\\ncd", [4]),
        ("AB[K:bass]cd", [4]),
        ('A"G"~B(cd)', [4]),
        ("Az/B/ zc", [3]),
    ],
)
def test_beams_follow_the_spacing(source, groups):
    runs = groupby(chords(source), lambda chord: chord.beam)
    assert [len(list(run)) for beam, run in runs if beam] == groups


def test_grace_notes():
    a, lone, b, first, second, _, last = chords("A{/g}B{ag}c{d}|")
    assert a.beam is b.beam is not None
    assert (lone.type, lone.grace.slash, first.type, first.grace.slash) == (3, True, 4, False)
    assert first.beam is second.beam is not a.beam
    assert last.grace.after


def test_pipe_music_has_its_stems_down_and_its_grace_notes_up():
    assert [(c.stem, c.type) for c in chords("K:HP\n{g}C")] == [("up", 5), ("down", 3)]


@pytest.mark.parametrize(
    ("source", "ties", "slurs"),
    [
        ("A-|A B- B", ["A4-A4", "B4-B4"], []),
        ("[CE]-[CE] [D-F][DF]", ["C4-C4", "D4-D4", "E4-E4"], []),
        ("A-{g}A", ["A4-A4"], []),
        ("|:A B-:|", ["B4-"], []),
        ("A-|1 A:|2 A|]", ["-A4", "A4-A4"], []),
        ("(A (B c) d)", [], ["A4-D5", "B4-C5"]),
        ("(A (B) c)", [], ["A4-B4", "B4-C5"]),
        ("({g}A)", [], ["G5-A4"]),
        ("%%graceslurs\n{ga}B", [], ["G5-B4"]),
    ],
)
def test_ties_and_slurs(source, ties, slurs):
    assert (joins(source, "tie"), joins(source, "slur")) == (ties, slurs)
    assert not warnings(source)


def test_curves_may_be_dotted_and_given_a_side():
    (slur,), (tie,) = spanners(".(,AB)", "slur"), spanners("A.-A", "tie")
    assert (slur.start.format.line_type, slur.start.format.placement) == ("dotted", "below")
    assert tie.start.format.line_type == "dotted"


def test_rests_of_several_bars():
    source = "M:3/4\nZ3|A6|X2|"
    assert [m.chords[0].measure_rest for m in measures(source)] == [True] * 3 + [False, True, True]
    assert [style.measures for style in changes(source, MeasureStyle)] == [3]
    assert not chords(source)[-1].notes[0].format.visible


def test_a_macro_is_expanded_unless_it_only_plays_an_ornament():
    assert pitches('m:qn2 = n{o}m\nm:W = CE\nqc2 "^W"W') == "C5 D5 B4 C4 E4"
    assert pitches("m:~n2 = nomn\n~c2") == "C5"


def test_a_tune_s_clef_returns_with_its_five_lines():
    assert changes("K:C\nB|[K:C stafflines=1]B|[K:C stafflines=5]B|", Clef)[-1] == Clef()
