"""Hidden heads whose stems still count.

Where two voices meet on one note, authors hide one of the heads, and mean its stem to stay.
"""

from __future__ import annotations

from engrave.score.formatting import PLAIN
from engrave.score.notes import Beam, Chord
from engrave.score.score import Measure


def find_shared_heads(measure: Measure) -> None:
    """Needs the beams. A voice or a beam that is hidden throughout is there only to be heard."""
    hidden = [c for c in measure.chords if not c.notes[0].format.visible and _is_headless(c)]
    if not hidden:
        return
    shown = [chord for chord in measure.chords if not chord.rest and not _is_headless(chord)]
    beams, voices = {chord.beam for chord in shown}, {chord.voice for chord in shown}
    hosts = {
        (chord.onset, chord.grace, note.staff, note.pitch): chord
        for chord in shown
        for note in chord.notes
        if note.format.visible
    }
    for chord in hidden:
        places = ((chord.onset, chord.grace, note.staff, note.pitch) for note in chord.notes)
        host = next((hosts[place] for place in places if place in hosts), None)
        if host is None or chord.stem == "none":
            continue
        if chord.beam:
            chord.shares_head = chord.beam in beams
            if chord.shares_head and chord.stem and chord.stem == host.stem and not host.beam:
                # Its own stem would be lost in the beam.
                host.stem, host.stem_format = "up" if chord.stem == "down" else "down", PLAIN
        else:
            opposed = {chord.stem, host.stem} == {"up", "down"}
            chord.shares_head = opposed and chord.voice in voices
    groups: dict[Beam, list[Chord]] = {chord.beam: [] for chord in hidden if chord.beam}
    for chord in measure.chords:
        if chord.beam and chord.beam in groups:
            groups[chord.beam].append(chord)
    for beamed in groups.values():
        _flag_if_alone(beamed)


def _flag_if_alone(beamed: list[Chord]) -> None:
    """A beam needs two stems. It may have others in the next bar."""
    whole = beamed[0].beams[:1] == ("begin",) and beamed[-1].beams[:1] == ("end",)
    if whole and sum(c.shares_head or not (c.rest or _is_headless(c)) for c in beamed) == 1:
        for chord in beamed:
            chord.beam, chord.beams = None, ()


def _is_headless(chord: Chord) -> bool:
    return not chord.rest and not any(note.format.visible for note in chord.notes)
