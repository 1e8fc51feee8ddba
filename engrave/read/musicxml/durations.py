"""Notes whose stated duration is not simply that of their written value."""

from __future__ import annotations

from engrave.read.infer.values import note_value
from engrave.read.musicxml.draft import Bar
from engrave.read.tree import Element
from engrave.score.notes import Chord
from engrave.score.rhythm import QUARTER, written_duration


def reconcile(
    bar: Bar, element: Element, chord: Chord, stated: int | None, typed: bool
) -> tuple[int, int]:
    """The stated and the exact duration."""
    division = bar.draft.division
    if stated is not None and stated <= 0:
        stated = None
    if not typed:
        ratio = (1, 1) if chord.measure_rest else chord.ratio
        chord.type, chord.dots, ratio = note_value(stated or QUARTER, ratio, division)
        chord.ratio = None if chord.measure_rest else ratio
    exact = written_duration(chord.type, chord.dots)
    if chord.ratio:
        exact = max(exact * chord.ratio[1] // chord.ratio[0], 1)
    if stated is None:
        bar.cx.warn("duration", "a note without a duration takes its written value", element)
        return exact, exact
    if stated == exact or _is_rounded(stated, exact, division, chord.ratio is not None):
        return stated, exact
    if not typed and not chord.rest:
        message = "a duration that no single note has is drawn as the next shorter"
        bar.cx.warn("duration", message, element)
    return stated, stated


def _is_rounded(stated: int, exact: int, division: int, tuplet: bool) -> bool:
    """Whether a duration differs from its note's value only because divisions are whole."""
    error = abs(stated - exact)
    if error < division and exact % division:
        return True
    # The last note of a tuplet, or the one after it, may make up for all the others.
    return error <= exact // (12 if tuplet else 64) and error <= 8 * division
