"""Slashes and repeat signs that overlap, or stop in the middle of their pattern."""

from __future__ import annotations

from engrave.score.attributes import Change, MeasureStyle
from engrave.score.score import Measure, Part


def settle_styles(part: Part) -> None:
    """Afterwards, the last style that has started is the one in force."""
    slashes: dict[int, MeasureStyle] = {}
    patterns: dict[int, tuple[int, int]] = {}  # by staff: its first measure, and its length
    for index, measure in enumerate(part.measures):
        stops: list[tuple[Measure, Change]] = []
        for change in measure.changes:
            staff, style = change.staff, change.value
            if not isinstance(style, MeasureStyle) or style.kind == "multiple-rest":
                continue
            if style.kind == "slash":
                slashes[staff] = style
            elif style.start:
                patterns[staff] = index, max(style.measures, 1)
            elif staff in patterns:
                first, length = patterns.pop(staff)
                odd = part.measures[index - (index - first) % length]
                stops.append((odd if _has_notes(odd, staff) else measure, change))
        for stopping, change in stops:
            if stopping is not measure:  # the bars of a broken pattern are written out
                stopping.changes.insert(0, change := change._replace(onset=0))
            slash = slashes.get(change.staff)
            if slash and slash.start:
                after = stopping.changes.index(change) + 1
                stopping.changes.insert(after, change._replace(value=slash))


def _has_notes(measure: Measure, staff: int) -> bool:
    return any(chord.staff == staff and not chord.rest for chord in measure.chords)
