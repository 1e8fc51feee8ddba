"""The tint behind a highlighted passage."""

from __future__ import annotations

from itertools import groupby
from typing import Final

from engrave.display.ink import Rect
from engrave.display.sheet import Item
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Span, Strip, System
from engrave.layout.job import Job
from engrave.score.score import Highlight

MARGIN: Final = 4.0  # of tint round the ink
LEAST_MARGIN: Final = 10.0  # above and below a staff


def draw_highlights(system: System, job: Job) -> list[Item]:
    items = []
    span = system.span
    for highlight in job.score.highlights:
        if highlight.stop[0] < span.bars[0].first or highlight.start[0] > span.bars[-1].last:
            continue
        for strips in _neighbours(system.strips, highlight):
            staves = [staff for strip in strips for staff in strip.staves.values()]
            left, right = (_edge(span, staves, *end) for end in (highlight.start, highlight.stop))
            if staves and left < right:
                top, bottom = _reach(staves[0], left, right)[0], _reach(staves[-1], left, right)[1]
                ink = (Rect(0.0, 0.0, right - left, bottom - top),)
                items.append(Item("highlight", ink, left, top, None, highlight.color))
    return items


def _neighbours(strips: list[Strip], highlight: Highlight) -> list[list[Strip]]:
    runs = groupby(strips, lambda strip: strip.position in (highlight.parts or (strip.position,)))
    return [list(run) for chosen, run in runs if chosen]


def _edge(span: Span, staves: list[Staff], measure: int, onset: int) -> float:
    """At a barline, or else just before the notes of that moment and their accidentals."""
    first, last = span.bars[0], span.bars[-1]
    if measure < first.first:
        return first.content_x
    if measure > last.last:
        return last.end
    bar = span.bar_of(measure)
    if (measure, onset) == (bar.first, 0):
        return bar.content_x if bar is first else bar.x
    if measure == bar.last and onset >= bar.duration:
        return bar.end
    lefts = [
        (shape.x + box[0]) * staff.scale
        for staff in staves
        for shape in staff.shapes
        if (shape.chord.measure, shape.chord.onset) == (measure, onset)
        for box in shape.boxes
    ]
    return min([span.x_at(measure, onset), *lefts]) - MARGIN


def _reach(staff: Staff, left: float, right: float) -> tuple[float, float]:
    left, right = left / staff.scale, right / staff.scale
    above = staff.above.height(left, right) + MARGIN
    below = staff.below.height(left, right) + MARGIN - staff.height
    top, bottom = (max(reach, LEAST_MARGIN) for reach in (above, below))
    return staff.y - top * staff.scale, staff.y + (staff.height + bottom) * staff.scale
