"""Accidentals from pitches: by the key, by what came earlier in the bar, and by ties."""

from __future__ import annotations

from typing import Final

from engrave.score.attributes import Key
from engrave.score.notes import Accidental, Note
from engrave.score.score import Part

SIGNS: Final = {
    -3.0: "triple-flat", -2.0: "flat-flat", -1.5: "three-quarters-flat", -1.0: "flat",
    -0.5: "quarter-flat", 0.0: "natural", 0.5: "quarter-sharp", 1.0: "sharp",
    1.5: "three-quarters-sharp", 2.0: "double-sharp", 3.0: "triple-sharp",
}  # fmt: skip
SHARP_ORDER: Final = (3, 0, 4, 1, 5, 2, 6)  # F C G D A E B


def key_alters(key: Key) -> dict[int, float]:
    """The alteration that a key gives each step, from C as 0."""
    if key.steps:
        return {step.step: step.alter for step in key.steps}
    return {step: (key.fifths + 6 - place) // 7 for place, step in enumerate(SHARP_ORDER)}


def infer_accidentals(part: Part) -> None:
    """Give a sign to each note that needs one and has none."""
    keys: dict[int, dict[int, float]] = {}
    for measure in part.measures:
        changes = [(c.onset, c.staff, c.value) for c in measure.changes if isinstance(c.value, Key)]
        changes.reverse()
        in_force: dict[int, dict[int, float | None]] = {}  # by staff and degree
        for chord in measure.chords:
            while changes and changes[-1][0] <= chord.onset:
                _, staff, key = changes.pop()
                keys[staff], in_force[staff] = key_alters(key), {}
            for note in () if chord.rest else chord.notes:
                _spell(note, keys.get(note.staff, {}), in_force.setdefault(note.staff, {}))
        keys.update((staff, key_alters(key)) for _, staff, key in reversed(changes))


def _spell(note: Note, key: dict[int, float], in_force: dict[int, float | None]) -> None:
    if note.pitch is None or note.unpitched or not note.format.visible:
        return
    degree, alter = note.pitch
    differs = alter != in_force.get(degree, key.get(degree % 7, 0))
    if note.tied_to_previous and not note.accidental:
        if differs:  # the tie carries the sign, so the next note on this line needs its own
            in_force[degree] = None
        return
    if differs and not note.accidental:
        note.accidental = Accidental(SIGNS[min(SIGNS, key=lambda sign: abs(sign - alter))])
    in_force[degree] = alter
