"""What older ABC says through `%%MIDI`; voices that enter late; slurs at endings."""

import pytest
from tunes import joins, keys_played, warnings

import engrave


@pytest.mark.parametrize(
    "source", ["%%MIDI nobarlines\n\nX:1\nK:C\n", "X:1\n%%MIDI nobarlines\nK:C\n"]
)
def test_without_barlines_an_accidental_is_for_its_own_note(source):
    assert keys_played(f"{source}^F F _B B\n") == [66, 65, 70, 71]


@pytest.mark.parametrize(
    ("clef", "semitones", "key"),
    [("-8va", -12, 60), ("treble-8", -2, 58), ("treble_8", -12, 60), ("treble", -12, 60)],
)
def test_an_octave_that_is_said_twice_counts_once(clef, semitones, key):
    assert keys_played(f"X:1\n%%MIDI transpose {semitones}\nK:C {clef}\nc\n") == [key]


def test_a_voice_is_named_in_full_where_it_enters():
    source = (
        "X:1\n%%score 1\nV:1 name=Solo\nV:2 name=Chorus sname=Ch.\nK:C\nV:1\nC8|\n"
        "%%score 1 2\nV:1\nD8|\nE8|\nV:2\nF8|\nG8|\n"
    )
    names = engrave.render(source).pages[0].boxes("part-name")
    assert [box.text for box in names] == ["Solo", "Chorus", "Ch."]


@pytest.mark.parametrize(
    ("music", "slurs"),
    [
        ("|:C (D E|1 F G:|2 A B) c|]", ["A4-B4", "D4-E4"]),
        ("|:C (D E|1 F) G:|2 A B) c|]", ["A4-B4", "D4-F4"]),
        ("|:C D) E|F (G A:|", ["C4-D4", "G4-A4"]),
    ],
)
def test_a_slur_breaks_off_and_resumes_where_the_music_turns(music, slurs):
    assert joins(f"K:C\n{music}\n", "slur") == slurs
    assert not warnings(f"K:C\n{music}\n")
