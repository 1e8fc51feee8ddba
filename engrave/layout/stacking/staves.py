"""Draws the parts of a system, and stacks their staves."""

from __future__ import annotations

from itertools import pairwise
from typing import Final

from engrave.layout.drawing.system import draw_system
from engrave.layout.geometry.bar import Bar, PartBar
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Span, Strip, System
from engrave.layout.job import Job
from engrave.layout.stacking.clearance import crossed_shortfall, kept_gap, touching_gap
from engrave.layout.symbols.groups import BRACKET_OVERHANG
from engrave.records import NamedTuple
from engrave.score.spanners import Ending, Spanner

# The shares of a page's spare height that such gaps take, against others between staves.
BETWEEN_GROUPS: Final = 1.15
IN_A_BRACE: Final = 0.95
CROSSED: Final = 1.18  # times the usual distance: room for beams, in a gap that cannot grow later


class Gap(NamedTuple):
    """From a staff's bottom line to the next one's top line."""

    least: float
    best: float
    stated: float | None


def shown_staves(bars: list[Bar], opening: bool, job: Job) -> list[list[int]]:
    """Of each part."""
    shown = [_shown_staves(bars, opening, position, job) for position in range(len(job.parts))]
    if not any(shown):
        shown[0] = list(range(job.parts[0].staves))
    return shown


def build_system(span: Span, shown: list[list[int]], job: Job) -> System:
    span.endings = _endings(span, job)
    span.hidden_parts = tuple(position for position, staves in enumerate(shown) if not staves)
    inner: dict[Staff, Gap] = {}  # above each staff but a part's first
    wider: dict[tuple[int, int], float] = {}  # than stated, by part and staff

    def inner_gap(strip: Strip, upper: Staff, lower: Staff) -> float:
        inner[lower] = _gap(strip, upper, lower, job)
        return inner[lower].best

    def kept(strip: Strip, staff: Staff) -> float | None:
        stated = _stated_distance(strip, staff, job) if job.strict or span.authored else None
        return None if stated is None else stated + wider.get((strip.position, staff.index), 0.0)

    def drawn_strips() -> list[Strip]:
        strips: list[Strip] = []
        for position, indexes in enumerate(shown):
            if indexes:
                strips.append(_strip(span, position, indexes, not strips, job))
        if span.hidden_parts:
            from engrave.layout.stacking.hidden_parts import take_over

            take_over(strips[0], job)
        draw_system(strips, kept, inner_gap)
        return strips

    strips = drawn_strips()
    if span.authored and not job.strict:
        wider |= {
            (strip.position, lower.index): more
            for strip in strips
            for upper, lower in (pairwise(strip.staves.values()) if strip.crossed else ())
            if kept(strip, lower) is not None and (more := crossed_shortfall(upper, lower))
        }
    return _stacked(span, drawn_strips() if wider else strips, inner, job)


def _stacked(span: Span, strips: list[Strip], inner: dict[Staff, Gap], job: Job) -> System:
    system = System(span, strips, [])
    if any(group.symbol == "bracket" for group in job.groups):
        system.tips = BRACKET_OVERHANG - job.kit.glyph("bracketTop").top
    for before, strip in zip([None, *strips], strips, strict=False):
        for staff in strip.staves.values():
            if system.staves:
                upper, braced = system.staves[-1], staff is not strip.first_staff
                if braced and strip.crossed:  # the ink that joins them is drawn for this distance
                    drawn = staff.y - upper.y - upper.height * upper.scale
                    gap, stretch = Gap(drawn, drawn, _stated_distance(strip, staff, job)), 0.0
                else:
                    gap = inner.get(staff) or _gap(strip, upper, staff, job)
                    stretch = IN_A_BRACE if braced else _stretch_between(before, strip, job)
                system.gaps.append(gap.best)
                system.least_gaps.append(gap.least)
                system.stretch.append(stretch if gap.stated is None else 0.0)
                system.braced.append(braced)
                system.opened.append(0.0 if gap.stated is None else gap.best - gap.stated)
            system.staves.append(staff)
    return system


def _stretch_between(before: Strip | None, strip: Strip, job: Job) -> float:
    together = before and any(
        group.first <= before.position and strip.position <= group.last for group in job.groups
    )
    return 1.0 if together else BETWEEN_GROUPS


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


def _shown_staves(bars: list[Bar], opening: bool, position: int, job: Job) -> list[int]:
    parts = [bar.parts[position] for bar in bars]
    staves = range(job.parts[position].staves)
    shown = [index for index in staves if any(_takes_room(part, index) for part in parts)]
    if all(bar.stated_width for bar in bars):
        shown = [i for i in shown if _takes_room(parts[0], i) or not _is_empty(parts, i)]
    if job.settings.hide_empty_staves and not opening:
        from engrave.layout.stacking.hidden_parts import directions_outlive

        if all(_rests(parts, i) for i in staves) and directions_outlive(bars, position, job):
            return []
        in_use = [i for i in staves if not _is_empty(parts, i)]
        if not (in_use and len(staves) == 2):  # the two staves of a keyboard come and go together
            shown = [i for i in shown if i in in_use]
    return shown


def _takes_room(part: PartBar, staff: int) -> bool:
    return part.states[staff].details.visible or part.states[staff].cutaway


def _is_empty(parts: list[PartBar], staff: int) -> bool:
    directions = (each for part in parts for m in part.measures for each in m.directions)
    return _rests(parts, staff) and not any(each.staff == staff for each in directions)


def _rests(parts: list[PartBar], staff: int) -> bool:
    return not any(
        staff in part.repeated
        or any(not shape.chord.rest or shape.chord.lyrics for shape in part.shapes[staff])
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


def _gap(strip: Strip, upper: Staff, lower: Staff, job: Job) -> Gap:
    style, stated = job.kit.style, _stated_distance(strip, lower, job)
    if stated is not None and job.strict:
        return Gap(stated, stated, stated)
    touching, size = touching_gap(upper, lower), min(max(upper.scale, lower.scale), 1.0)
    asked = strip.least_offsets.get(lower.index, 0.0) - upper.height * upper.scale
    needed = max(touching + style.staff_padding, asked)
    least = max(needed, style.least_staff_distance * size)
    if stated is None:
        airy = min(needed + style.staff_padding / 2, style.most_staff_distance)
        usual = style.staff_distance
        if strip.crossed and lower is not strip.first_staff:
            usual = min(usual * CROSSED, style.most_brace_distance)
        return Gap(least, max(least, airy, usual * size), None)
    if not strip.span.authored:
        best = max(stated, needed - style.staff_padding / 2)
        return Gap(best, best, stated)
    best = kept_gap(upper, lower, stated) if stated < touching else stated
    if upper.cramped:  # a piano's dynamics stay between its staves, which part for them
        best = max(best, touching + style.staff_padding / 3)
    return Gap(min(least, best), best, stated)


def _stated_distance(strip: Strip, staff: Staff, job: Job) -> float | None:
    if not (strip.span.obeys and job.keeps_distances):
        return None
    print = strip.span.bars[0].parts[strip.position].measures[0].print
    if print and staff.index in print.staff_distances:
        return print.staff_distances[staff.index]
    defaults = job.score.defaults.staff_distances
    return defaults.get(staff.index, defaults.get(None))
