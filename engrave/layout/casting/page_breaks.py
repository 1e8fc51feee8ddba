"""Which systems share a page, and how its height is divided among them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Final

from engrave.layout.core.springs import force_for
from engrave.layout.core.style import Style
from engrave.layout.geometry.system import System

SYSTEM_STRETCH: Final = 1.75  # of a gap between systems, against one between staves
SQUEEZE: Final = 0.03  # the price of a page with every gap at its least
LONE_SYSTEM: Final = 0.25  # and of a last page with one system
PER_PAGE: Final = 0.05
FULL_ENOUGH: Final = 0.8  # a last page that is fuller than this is filled like the others


@dataclass(slots=True)
class Slab:
    """A system, with what the page needs to know of it."""

    system: System
    headroom: float
    footroom: float
    least_height: float
    height: float
    least_gap: float = 0.0  # from the system before
    gap: float = 0.0
    fixed: bool = False  # the file states that gap
    slack: float = 0.0  # how much of a stated gap the music could do without
    top_distance: float | None = None
    new_page: bool = False

    @property
    def authored(self) -> bool:
        return self.system.span.authored


def slab_of(
    system: System, previous: Slab | None, stated: float | None, exact: bool, style: Style
) -> Slab:
    slab = Slab(
        system,
        system.headroom,
        system.footroom,
        system.height(system.least_gaps),
        system.height(system.gaps),
    )
    if previous:
        needed = previous.footroom + slab.headroom
        above, below = previous.system, system
        if (above.span.indent, above.span.scale) == (below.span.indent, below.span.scale):
            last = above.staves[-1]
            touching = last.below.distance_to(below.staves[0].above) - last.height * last.scale
            # Two systems may interlock a little, but must still be seen apart.
            needed = max(touching * below.span.scale, needed - 2 * style.system_padding)
        size = 1.0 if len(system.staves) > 1 else 0.8
        slab.least_gap = max(needed + style.system_padding, style.least_system_distance * size)
        slab.gap = max(needed + 2.5 * style.system_padding, style.system_distance * size)
        if stated is not None:
            slab.fixed, slab.slack = True, max(stated - slab.least_gap, 0.0)
            slab.gap = slab.least_gap = stated if exact else max(stated, needed + 2)
    return slab


def heights(slabs: list[Slab]) -> tuple[float, float]:
    """The least and the natural height from the first top line to the last ink."""
    foot = slabs[-1].footroom if not slabs[-1].authored else 0.0
    least = sum(slab.least_height + slab.least_gap for slab in slabs) - slabs[0].least_gap
    natural = sum(slab.height + slab.gap for slab in slabs) - slabs[0].gap
    return least + foot, natural + foot


def close_up(slabs: list[Slab], room: float, tolerance: float) -> None:
    """Stated distances that push a staff into the bottom margin are stale, and give way."""
    excess = heights(slabs)[0] - room
    slack = sum(slab.slack for slab in slabs[1:])
    if excess > tolerance and slack:
        share = min((excess + slabs[-1].footroom) / slack, 1.0)
        for slab in slabs[1:]:
            slab.gap -= slab.slack * share
            slab.least_gap -= slab.slack * share


def spills(slabs: list[Slab], first_room: float, room: float) -> bool:
    """Whether the last system is all that a further page is needed for."""
    start, space = 0, first_room
    for index in range(1, len(slabs)):
        if heights(slabs[start : index + 1])[0] > space:
            start, space = index, room - slabs[index].headroom
    return 0 < start == len(slabs) - 1


def first_page(slabs: list[Slab], first_room: float, room: float, final: bool) -> int:
    """How many systems go on the next page, so that it and those after it are well filled.

    `first_room` counts from the first system's top line; `final` says that no more systems come.
    """
    count = len(slabs)
    costs = [math.inf] * count + [0.0]
    taken = [1] * count
    for start in reversed(range(count)):
        space = room - slabs[start].headroom if start else first_room
        for stop in range(start + 1, count + 1):
            least, natural = heights(slabs[start:stop])
            if least > space and stop > start + 1:
                break
            if natural > space:
                cost = SQUEEZE * min((natural - space) / max(natural - least, 1.0), 1.0) ** 2
            else:
                cost = ((space - natural) / room) ** 2 * (stop < count or 0.1 * final)
            if final and start and stop == count == start + 1 and natural < space / 2:
                cost += LONE_SYSTEM
            cost += costs[stop] + PER_PAGE * final
            if cost <= costs[start]:
                costs[start], taken[start] = cost, stop - start
    return taken[0]


def spread(slabs: list[Slab], room: float, last: bool, style: Style) -> list[list[float]]:
    """For each system the gap above it, and then its gaps between staves."""
    least, natural, weights, most = [], [], [], []
    for slab in slabs:
        system, first = slab.system, slab is slabs[0]
        scale = system.span.scale
        least += [0.0 if first else slab.least_gap, *[gap * scale for gap in system.least_gaps]]
        natural += [0.0 if first else slab.gap, *[gap * scale for gap in system.gaps]]
        weights += [0.0 if first or slab.fixed else SYSTEM_STRETCH, *system.stretch]
        # Ink in a gap is no white space, so it raises the most that the gap may be.
        most.append(style.most_system_distance + max(slab.gap - style.system_distance, 0.0))
        most += [
            style.most_staff_distance + (gap - style.staff_distance) / 2 for gap in system.gaps
        ]
    total = heights(slabs)[1]
    spare = room - total
    gaps = natural
    if spare < 0:
        share = min(-spare / max(sum(natural) - sum(least), 1e-6), 1.0)
        gaps = [high - (high - low) * share for low, high in zip(least, natural, strict=True)]
    elif not any(slab.authored for slab in slabs):
        force = force_for(weights, natural, sum(natural) + spare)
        if last and total < room * FULL_ENOUGH:
            force = min(force, style.staff_distance)
        gaps = [
            max(gap, min(weight * force, cap))
            for gap, weight, cap in zip(natural, weights, most, strict=True)
        ]
    rows = []
    for slab in slabs:
        count = len(slab.system.gaps) + 1
        own, gaps = gaps[:count], gaps[count:]
        rows.append([own[0], *[gap / slab.system.span.scale for gap in own[1:]]])
    return rows
