"""Draws the parts of a system, and stacks their staves."""

from __future__ import annotations

from itertools import pairwise
from typing import Final

from engrave.layout.drawing.system import draw_system
from engrave.layout.geometry.bar import PartBar
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Span, Strip, System
from engrave.layout.job import Job
from engrave.score.spanners import Ending, Spanner

BETWEEN_GROUPS: Final = 1.2  # such gaps take more of a page's spare height


def build_system(span: Span, job: Job) -> System:
    span.endings = _endings(span, job)
    shown = [_shown_staves(span, position, job) for position in range(len(job.parts))]
    if not any(shown):
        shown[0] = list(range(job.parts[0].staves))
    strips: list[Strip] = []
    for position, indexes in enumerate(shown):
        if indexes:
            strips.append(_strip(span, position, indexes, not strips, job))
    draw_system(
        strips,
        lambda strip, staff: (
            _stated_distance(strip, staff, job) if job.strict or span.authored else None
        ),
        lambda strip, upper, lower: _gap(strip, upper, lower, job)[1],
    )

    system = System(span, strips, [], [], [], [])
    for place, strip in enumerate(strips):
        if place:
            before = strips[place - 1]
            least, gap, fixed = _gap(strip, system.staves[-1], strip.first_staff, job)
            together = any(
                g.first <= before.position and strip.position <= g.last for g in job.groups
            )
            system.gaps.append(gap)
            system.least_gaps.append(least)
            system.stretch.append(0.0 if fixed else 1.0 if together else BETWEEN_GROUPS)
        staves = list(strip.staves.values())
        system.staves += staves
        for upper, lower in pairwise(staves):
            system.gaps.append(lower.y - upper.y - upper.height * upper.scale)
            system.least_gaps.append(system.gaps[-1])
            system.stretch.append(0.0)
    return system


def _spanners(span: Span, position: int) -> list[Spanner]:
    parts = [bar.parts[position] for bar in span.bars]
    return [
        *parts[0].open_spanners,
        *[s for part in parts for m in part.measures for s in m.spanners],
    ]


def _endings(span: Span, job: Job) -> list[Ending]:
    """Every part may repeat them; they are shown once."""
    for position in range(len(job.parts)):
        found = [s for s in _spanners(span, position) if isinstance(s, Ending) and s.format.visible]
        if found:
            return found
    return []


def _shown_staves(span: Span, position: int, job: Job) -> list[int]:
    parts = [bar.parts[position] for bar in span.bars]
    staves = range(job.parts[position].staves)
    shown = [index for index in staves if any(_takes_room(part, index) for part in parts)]
    if span.authored:
        shown = [i for i in shown if _takes_room(parts[0], i) or not _is_empty(parts, i)]
    if job.settings.hide_empty_staves and not span.opening:
        lowest = job.parts[position].staves > 1 and not all(_is_empty(parts, i) for i in staves)
        # The two staves of a keyboard come and go together.
        shown = [i for i in shown if (lowest and len(staves) == 2) or not _is_empty(parts, i)]
    return shown


def _takes_room(part: PartBar, staff: int) -> bool:
    return part.states[staff].details.visible or part.states[staff].cutaway


def _is_empty(parts: list[PartBar], staff: int) -> bool:
    return not any(
        staff in part.repeated
        or any(not shape.chord.rest or shape.chord.lyrics for shape in part.shapes[staff])
        or any(each.staff == staff for m in part.measures for each in m.directions)
        or any(each.staff == staff for m in part.measures for each in m.harmonies)
        for part in parts
    )


def _strip(span: Span, position: int, indexes: list[int], topmost: bool, job: Job) -> Strip:
    parts = [bar.parts[position] for bar in span.bars]
    shapes = {
        shape.chord: shape for part in parts for shape in part.chords if shape.staff in indexes
    }
    spanners = _spanners(span, position)
    strip = Strip(
        job.kit, span, job.parts[position], position, {}, shapes, spanners, job.slur_sides, topmost
    )

    strip.shares_time = any(g.group_time and g.first <= position <= g.last for g in job.groups)
    strip.staves = {i: Staff(i, parts[0].states[i], span.width, span.obeys) for i in indexes}
    return strip


def _gap(strip: Strip, upper: Staff, lower: Staff, job: Job) -> tuple[float, float, bool]:
    """The least and the best distance above `lower`, and whether the file fixes it."""
    style, span = job.kit.style, strip.span
    offset = upper.below.distance_to(lower.above) + style.staff_padding
    needed = max(offset, strip.least_offsets.get(lower.index, 0.0)) - upper.height * upper.scale
    stated = _stated_distance(strip, lower, job) if span.obeys else None
    if stated is not None:
        exact = job.strict or (span.authored and not (upper.outgrown or lower.outgrown))
        gap = stated if exact else max(stated, needed - style.staff_padding + 2)
        return gap, gap, True
    size = min(max(upper.scale, lower.scale), 1.0)
    return (
        max(needed, style.least_staff_distance * size),
        max(needed, style.staff_distance * size),
        False,
    )


def _stated_distance(strip: Strip, staff: Staff, job: Job) -> float | None:
    print = strip.span.bars[0].parts[strip.position].measures[0].print
    if print and staff.index in print.staff_distances:
        return print.staff_distances[staff.index]
    defaults = job.score.defaults.staff_distances
    return defaults.get(staff.index, defaults.get(None))
