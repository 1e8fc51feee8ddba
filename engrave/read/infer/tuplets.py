"""Tuplets from the ratios of their notes."""

from __future__ import annotations

from math import gcd

from engrave.read.infer.values import PLAIN_VALUES, note_value
from engrave.score.notes import Chord
from engrave.score.rhythm import written_duration
from engrave.score.score import Part
from engrave.score.spanners import Tuplet, TupletPortion


def tuplet_ratio(chord: Chord) -> tuple[int, int] | None:
    """A chord's ratio, less the halving that a two-note tremolo states the same way."""
    if chord.ratio is None:
        return None
    actual, normal = chord.ratio
    if chord.tremolo and chord.tremolo.type in ("start", "stop"):
        actual, normal = (actual, normal * 2) if actual % 2 else (actual // 2, normal)
    return None if actual == normal else (actual, normal)


def portions(
    chords: list[Chord], outer: tuple[int, int] = (1, 1)
) -> tuple[TupletPortion, TupletPortion]:
    """The actual and normal notes of a tuplet, which may lie in tuplets of ratio `outer`."""
    ratios = [ratio for chord in chords if (ratio := tuplet_ratio(chord))]
    actual, normal = min(ratios, default=(len(chords), len(chords)))
    if actual % outer[0] == normal % outer[1] == 0 and (actual, normal) != outer:
        actual, normal = actual // outer[0], normal // outer[1]
    elif (own := actual * outer[1]) != (against := normal * outer[0]) and outer != (1, 1):
        actual, normal = own // gcd(own, against), against // gcd(own, against)
    length = sum(chord.duration for chord in chords) * outer[0] // outer[1]
    note_type, dots, _ = note_value(length // normal, (1, 1), slack=len(chords))
    return TupletPortion(actual, note_type, dots), TupletPortion(normal, note_type, dots)


def infer_tuplets(part: Part) -> None:
    """Group each voice's notes of one ratio into the shortest tuplets that are complete."""
    for measure in part.measures:
        groups: list[list[Chord]] = []
        filling: dict[str, tuple[list[Chord], int]] = {}  # by voice, with its written length
        for chord in measure.chords:
            if chord.grace:
                continue
            group, written = filling.pop(chord.voice, ([], 0))
            if not (ratio := tuplet_ratio(chord)):
                continue
            if not group or tuplet_ratio(group[0]) != ratio:
                group, written = [], 0
                groups.append(group)
            group.append(chord)
            written += written_duration(chord.type, chord.dots)
            # One note of a duplet is as long as two of the next shorter value, yet not complete.
            too_few = ratio[0].bit_count() == 1 and len(group) < ratio[0]
            if too_few or not _is_complete(written, ratio[0]):
                filling[chord.voice] = (group, written)
        shown = (group for group in groups if any(c.notes[0].format.visible for c in group))
        measure.spanners += [Tuplet(group, *portions(group)) for group in shown]


def _is_complete(written: int, actual: int) -> bool:
    """Whether a written length is `actual` notes of some undotted value."""
    unit, remainder = divmod(written, actual)
    return not remainder and unit in PLAIN_VALUES and PLAIN_VALUES[unit][1] == 0
