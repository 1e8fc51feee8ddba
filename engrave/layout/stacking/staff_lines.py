"""Puts a system together, and rules its staves, when they have their final places."""

from __future__ import annotations

from itertools import pairwise

from engrave.display.ink import Ink, Rect
from engrave.display.sheet import Group, Item
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Box
from engrave.layout.drawing.marks.between_staves import center_between_staves
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.state import StaffState
from engrave.layout.geometry.system import Strip, System
from engrave.layout.job import Job
from engrave.layout.stacking.barlines import draw_barlines
from engrave.layout.stacking.margin import draw_margin
from engrave.layout.stacking.stretches import Stretch, without
from engrave.layout.symbols.strokes import stroke


def assemble(system: System, gaps: list[float], page_margin: float, job: Job) -> Group:
    """The system about the left end of its first staff's top line."""
    system.staves[0].y = 0.0
    for (upper, lower), gap in zip(pairwise(system.staves), gaps, strict=True):
        lower.y = upper.y + upper.height * upper.scale + gap
    group = Group("system", scale=system.span.scale)
    for strip in system.strips:
        center_between_staves(strip)
        for staff in strip.staves.values():
            items = _staff_lines(strip, staff) + staff.items
            group.groups.append(Group("staff", 0.0, staff.y, staff.scale, items))
    if job.score.highlights:
        from engrave.layout.stacking.highlights import draw_highlights

        group.items += draw_highlights(system, job)
    group.items += draw_margin(system, page_margin, job)
    if any(each.group_time for each in job.groups):
        from engrave.layout.stacking.group_times import draw_group_times

        group.items += draw_group_times(system, job)
    group.items += draw_barlines(system, job)
    return group


def _staff_lines(strip: Strip, staff: Staff) -> list[Item]:
    """One item for each stretch over which the staff's lines stay the same."""
    stretches = [(0.0, staff.state)]
    for bar, part in strip.bars:
        if not part.details and part.states[staff.index].details is stretches[-1][1].details:
            continue
        inside = [(column.x - 8, state) for n, column, state in part.details if n == staff.index]
        for x, state in [(bar.x, part.states[staff.index]), *inside]:
            if _look(state) != _look(stretches[-1][1]):
                stretches.append((x / staff.scale, state))
    items = []
    later = strip.span.bars[1:]
    gaps = [((bar.x - bar.gap) / staff.scale, bar.x / staff.scale) for bar in later if bar.gap]
    ends = [x for x, _ in stretches[1:]] + [staff.width]
    for (start, state), end in zip(stretches, ends, strict=True):
        key = ("staff lines", start, end, *_look(state), *gaps, *staff.line_gaps)
        ink: tuple[Ink, ...] | None = strip.kit.cache.get(key)
        if ink is None:
            ink = _ruled(start, end, state, gaps, staff.line_gaps, strip.kit)
            if not staff.line_gaps:  # fret numbers make each staff unlike any other
                strip.kit.cache[key] = ink
        if ink:
            items.append(Item("staff-lines", ink, 0.0, 0.0, strip.source(0)))
    return items


def _ruled(
    start: float, end: float, state: StaffState, gaps: list[Stretch], frets: list[Box], kit: Kit
) -> tuple[Ink, ...]:
    details = {detail.line: detail for detail in state.details.line_details}
    ink: list[Ink] = []
    for line in range(0 if state.cutaway else state.details.lines):
        y, detail = line * state.gap, details.get(state.lines - line)
        width = (detail and detail.width) or kit.style.staff_line
        cuts = sorted(gaps + [(box[0], box[2]) for box in frets if box[1] == y])
        pieces = without(start, end, cuts)
        if detail is None:
            ink += [Rect(left, y - width / 2, right - left, width) for left, right in pieces]
        elif detail.format.visible:
            for left, right in pieces:
                drawn = stroke((left, y, right, y), width, detail.format, kit)
                ink += drawn.colored(detail.format.color).ink
    return tuple(ink)


def _look(state: StaffState) -> tuple[object, ...]:
    return state.details.lines, state.details.line_details, state.gap, state.cutaway
