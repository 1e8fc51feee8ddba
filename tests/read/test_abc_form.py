"""Barlines, repeats, parts, lines and voices."""

import pytest
from tunes import (
    changes,
    chords,
    keys_played,
    measures,
    name,
    pitches,
    played,
    read_abc,
    spanners,
    svg,
    system_starts,
    warnings,
    words,
)  # fmt: skip

import engrave
from engrave.score.attributes import Clef, Key, StaffDetails
from engrave.score.spanners import Ending


def barlines(source):
    return [[(b.repeat or b.style) for b in measure.barlines] for measure in measures(source)]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("A|B||c|]", [[], ["light-light"], ["light-heavy"]]),
        ("[|A.|B[|]c", [["heavy-light", "dotted"], ["none"], ["none"]]),
        ("|:A::B:|", [["forward", "backward"]] * 2),
        ("|:A:||:B:|]", [["forward", "backward"]] * 2),
        ("A:|\n|:B|\n|c|", [["backward"], ["forward"], ["regular"]]),
        ("A|[CE]|", [[], ["regular"]]),
        ("A|\nB:|\nc|", [[], ["backward"], ["regular"]]),
    ],
)
def test_barlines(source, expected):
    assert barlines(source) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("A|:B:|C|]", "ABBC"),
        ("A|B:|C:|", "ABABCC"),
        ("A||B:|", "ABB"),
        ("|:A||B:|", "ABAB"),
        ("|::A::|", "AAA"),
        ("A|1B:|2C||D|[1E:|[2F|]", "ABACDEDF"),
        ("A [1B:|[2C|]", "ABAC"),
        ("|:A|[1,3B:|[2C:|[4D|]", "ABACABAD"),
        ("|:A|[1-2B:|[3C|]", "ABABAC"),
        ("A!fine!B||C!D.C.!D|]", "ABCDAB"),
        ("A|SB!fine!|C!D.S.!|]", "ABCB"),
        ("P:A2(BA)2\nK:C\nP:A\nC|\nP:B\nD:|", "CCDDCDDC"),
        ("P:B.A\nK:C\nG|[P:A]C[P:B]D|", "GDC"),
        ("P:A\nK:C\nC|\nP:B\nD|", "CD"),
        ("P:Play it twice\nK:C\nP:A\nC|", "C"),
    ],
)
def test_the_order_of_playing(source, expected):
    assert played(source) == expected
    assert not warnings(source)


def test_a_last_ending_that_nothing_closes_is_as_long_as_the_first():
    endings = spanners("A|1B:|2c|d|e|f|g|a|]", Ending)
    assert [(e.first, e.last, e.closed) for e in endings] == [(1, 1, True), (2, 2, False)]


def test_a_pickup_and_the_rest_of_a_short_bar_are_not_counted():
    found = [
        (m.number, m.implicit) for m in measures("M:3/4\nL:1/4\nA|B3|c2:|d|e3|[I:setbarnb 9]f3")
    ]
    assert found == [
        ("0", True),
        ("1", False),
        ("2", False),
        ("2", True),
        ("3", False),
        ("9", False),
    ]


@pytest.mark.parametrize(
    ("source", "starts"),
    [
        ("A|\nB|\nC|", ["B4", "C4"]),
        ("A|\\ % on\nM:1/8\nB|\nC|", ["C4"]),
        ("A|$B|\nC|", ["B4", "C4"]),
        ("I:linebreak $\nA|$B|\nC|", ["B4"]),
        ("I:linebreak <none>\nA|$B|\nC|", []),
        ("I:linebreak !\nA|!BC!D|\nE|", ["B4", "D4"]),
        ("A|!B !trill!c|\nC|", ["B4", "C4"]),
        ("A|\nB|!\nC|", ["C4"]),
        ("A|B\nC|", ["C4"]),
        ("A\n|B", ["B4"]),
        ("%%barsperstaff 2\nA|\nB|C|D|E|", ["C4", "E4"]),
        ("V:1\nA\nB|C|\nV:2\nE2|F|", ["C4"]),
    ],
)
def test_line_breaks(source, starts):
    assert system_starts(source) == starts


def test_lines_are_kept_unless_the_layout_reflows():
    def systems(**options):
        return svg("ABcd|\nefga|", **options).count('class="system"')

    assert (systems(), systems(width=160), systems(layout="reflow")) == (2, 2, 1)


def test_music_with_no_barlines_is_broken_into_lines():
    assert svg("ABcd " * 40).count('class="system"') > 2


def test_voices_may_be_typed_in_turn_or_one_after_the_other():
    for source in ("[V:a]A|\n[V:b]C|\n[V:a]B|\n[V:b]D|", "V:a\nA|B|\nV:b\nC|D|"):
        assert (pitches(source), pitches(source, 1)) == ("A4 B4", "C4 D4")


def test_each_voice_has_its_own_name_clef_key_and_unit():
    score = read_abc('V:1 name="Oboe I" snm=Ob\nV:2 bass\nK:G\nV:1\n[K:F][L:1/4]B\nV:2\nF,2')
    oboe = score.parts[0]
    assert (oboe.name, words(oboe.display_abbreviation)) == ("Oboe I", "Ob")
    assert [changes(score, Key, part)[0].fifths for part in (0, 1)] == [-1, 1]
    assert (changes(score, Clef, 1)[0].sign, pitches(score, 1)) == ("F", "F#3")
    assert not score.warnings


def voices(names):
    return "".join(f"V:{name}\nA|\n" for name in names)


def test_score_shares_staves_and_groups_them():
    score = read_abc("%%score a [(b c) | d] {e | f}\n" + voices("fedcba"))
    assert [part.staves for part in score.parts] == [1, 1, 1, 2]
    assert [chord.stem for chord in chords(score, 1)] == ["up", "down"]
    assert [group[:4] for group in score.groups] == [(1, 2, "bracket", "no"), (1, 2, "none", "yes")]


def test_staves_joins_the_barlines_that_score_parts():
    assert read_abc("%%staves a|b c\n" + voices("abc")).groups[0][:4] == (1, 2, "none", "yes")


def test_a_floating_voice_takes_the_nearer_staff():
    source = "%%score {a *b c}\nV:a\nx2\nV:b\nG G,\nV:c\nx2"
    assert [(name(c), c.staff) for c in chords(source) if not c.rest] == [("G4", 0), ("G3", 1)]


def test_a_voice_that_score_leaves_out_is_warned_of():
    assert warnings("%%score a\n" + voices("ab")) == [("abc", 4, 1)]


def test_a_later_score_brings_in_a_voice():
    source = "%%score a\nV:a\nA|B|\n%%score a b\nV:a\nc|\nV:b\nE|"
    assert [len(measure.chords) for measure in measures(source, 1)] == [0, 0, 1]
    assert [details.visible for details in changes(source, StaffDetails, 1)] == [False, True]


def test_a_part_that_is_named_before_the_voices_is_kept():
    assert measures("K:C\nP:A\n" + voices("ab"))[0].directions


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("A|Bc & E2 & C2|d|", [["A4"], ["B4", "E4", "C4", "C5"], ["D5"]]),
        ("A|B|&&C|D|e|", [["A4", "C4"], ["B4", "D4"], ["E5"]]),
        ("A (&B|c & D|E&) f|", [["A4", "B4", "D4"], ["C5", "E4", "F5"]]),
    ],
)
def test_overlays(source, expected):
    assert [list(map(name, measure.chords)) for measure in measures(source)] == expected


def test_an_overlay_sounds_with_its_voice():
    assert keys_played("cd & EF|") == [64, 72, 65, 74]


@pytest.mark.parametrize(
    ("source", "programs"),
    [
        ("%%MIDI program 40\nK:C\n" + voices("ab"), [41, 41]),
        ("K:C\nV:a\n%%MIDI program 40\nA\nV:b\n%%MIDI program 0\nA", [41, 1]),
        ("%%MIDI program 2 7\n%%MIDI program 1 5\nK:C\n" + voices("ab"), [6, 8]),
        ("%%MIDI program 2 7\n%%MIDI program 1 5\nV:a\nV:b\nK:C\n" + voices("ab"), [6, 8]),
        (
            "%%MIDI voice b instrument=59\n%%MIDI voice a instrument=2\nK:C\n" + voices("ab"),
            [2, 59],
        ),
        (
            "%%MIDI program 5 40\n%%MIDI program 3 7\nK:C\n"
            "V:a\n%%MIDI channel 3\nA\nV:b\n%%MIDI channel 5\nA",
            [8, 41],
        ),
        (
            "%%MIDI program 2 7\n%%MIDI program 1 5\nV:a\nV:b\nK:C\n"
            "V:a\n%%MIDI channel 2\nA\nV:b\n%%MIDI channel 1\nA",
            [8, 6],
        ),
        ("%%MIDI program 2 7\n%%MIDI program 1 5\n\nX:1\nK:C\n" + voices("ab"), [6, 8]),
    ],
)
def test_midi_programs(source, programs):
    assert [part.instruments[0].program for part in read_abc(source).parts] == programs


def test_a_channel_that_one_voice_names_is_not_the_next_one_s_by_turn():
    first, second = read_abc("K:C\nV:a\n%%MIDI channel 2\n%%MIDI program 2 40\nA\nV:b\nA").parts
    assert (first.instruments[0].program, second.instruments) == (41, ())


def test_a_program_can_change_on_the_way():
    assert measures("A|\n%%MIDI program 9\nB|")[1].sounds[0].instruments[0].program == 10


def test_voices_of_one_staff_that_transpose_differently_are_warned_about():
    (warning,) = engrave.load("%%score (1 2)\nK:C\nV:1 transpose=-2\nd|\nV:2\nE|").warnings
    assert "transpose differently" in warning.message
