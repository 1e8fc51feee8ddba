"""One order for the grace notes of a moment, whatever their voices and staves."""

from __future__ import annotations

from engrave.score.notes import Chord
from engrave.score.score import Measure


def order_graces(measure: Measure) -> None:
    """Those that follow a main note come first. The runs of all voices end together."""
    moments: dict[tuple[int, bool], dict[str, list[Chord]]] = {}
    for chord in measure.chords:
        if chord.grace:
            voices = moments.setdefault((chord.onset, not chord.grace.after), {})
            voices.setdefault(chord.voice, []).append(chord)
    taken: dict[int, int] = {}
    for (onset, _), voices in sorted(moments.items()):
        end = taken[onset] = taken.get(onset, 0) + max(map(len, voices.values()))
        for run in voices.values():
            for place, chord in enumerate(run, end - len(run)):
                chord.grace = chord.grace and chord.grace._replace(place=place)
