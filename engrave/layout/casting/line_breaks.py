"""Breaks bars into lines: where the file says, and elsewhere so that lines are equally tight."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import accumulate, pairwise
from typing import Final

from engrave.layout.casting.justify import courtesy_width
from engrave.layout.geometry.bar import Bar
from engrave.layout.job import Job

# A line's width is known at these forces, and read off between them.
FORCES: Final = (0.0, 0.55, 0.7, 0.85, 1.0, 1.25, 1.6, 2.2, 4.0)
BEST_FORCE: Final = 1.05
EASY_STEP: Final = 18.0  # from note to note, in a run
MOST_EASE: Final = 1.35
COMPRESSION: Final = 2.0  # how much worse a tight line is than a loose one
UNEVENNESS: Final = 1.0  # the price of a line that is tighter or looser than the one before
CRAMPING: Final = 2.5  # and of one whose rhythm is bent by lyrics and accidentals
PER_LINE: Final = 0.01
SQUEEZING_PRICES: Final = (0.15, 0.4, 0.9)  # of a line, where one less would save a page
SMALL_SQUEEZE: Final = 0.72  # the least force of such a line
LONE_BAR: Final = 0.4
FORBIDDEN: Final = 100.0  # a break where the file wants none
OVERFULL: Final = 1e4
LOOK_AHEAD: Final = 9  # lines; the first half are then settled
STATED_TOLERANCE: Final = 0.02

Room = Callable[[Bar, bool], float]  # the width of a line by its first bar, and if that opens


def break_lines(bars: Iterator[Bar], room: Room, job: Job) -> Iterator[tuple[list[Bar], bool]]:
    """Each line, with whether it is the last of the score or of a movement."""
    waiting: list[Bar] = []
    upcoming = next(bars, None)
    opens, force = True, None
    while waiting or upcoming:
        width = sum(_natural_width(bar) for bar in waiting)
        while upcoming and not (waiting and _must_break(waiting[-1], upcoming)):
            if waiting and width > LOOK_AHEAD * room(waiting[0], False):
                break
            waiting.append(upcoming)
            width += _natural_width(upcoming)
            upcoming = next(bars, None)
        closed = upcoming is None or _must_break(waiting[-1], upcoming)
        stated = (
            _stated_line(waiting, room(waiting[0], opens), closed, upcoming, job)
            if job.obeys
            else 0
        )
        lines = (
            [(stated, BEST_FORCE)] if stated else _best_lines(waiting, room, opens, closed, force)
        )
        if not closed:
            lines = lines[: max(len(lines) // 2, 1)]
        for count, force in lines:  # noqa: B007 - the last force is carried into the next round
            line, waiting = waiting[:count], waiting[count:]
            opens = line[-1].ends_movement
            yield line, opens or not (waiting or upcoming)


def fewer_lines(bars: list[Bar], room: Room, opens: bool, count: int) -> list[list[Bar]]:
    """The bars on fewer lines than `count`; none where that takes more than a small squeeze."""
    for price in SQUEEZING_PRICES:
        lines = _best_lines(bars, room, opens, True, None, price)
        if len(lines) < count:
            if min(force for _, force in lines) < SMALL_SQUEEZE:
                break
            ends = [0, *accumulate(length for length, _ in lines)]
            return [bars[start:stop] for start, stop in pairwise(ends)]
    return []


def _must_break(bar: Bar, following: Bar) -> bool:
    return following.new_system or bar.ends_movement


def _natural_width(bar: Bar) -> float:
    return bar.rigid_width + max(sum(bar.ideal), sum(bar.least))


def _stated_line(bars: list[Bar], room: float, closed: bool, upcoming: Bar | None, job: Job) -> int:
    """How many bars the file puts on the next line; 0 where it does not tell."""
    widths = [bar.stated_width or 0.0 for bar in bars]
    widths[1:] = [
        width and width + bar.gap for width, bar in zip(widths[1:], bars[1:], strict=True)
    ]
    if closed and (upcoming or bars[0].new_system):
        if job.strict and (upcoming or all(widths)):
            return len(bars)
        tightest = bars[0].header_lead + sum(_widths(bar)[1] for bar in bars) - bars[0].inline_lead
        if not all(widths) and upcoming and tightest <= room:
            return len(bars)
    if not all(widths):
        return 0
    if closed and sum(widths) <= room * (1 + 2 * STATED_TOLERANCE):
        return len(bars)
    total = 0.0
    for count, width in enumerate(widths, 1):
        total += width
        if abs(total - room) <= room * STATED_TOLERANCE:
            return count
        if total > room:
            return max(count - 1, 1) if job.strict else 0
    return 0


def _widths(bar: Bar) -> list[float]:
    rigid = bar.rigid_width
    springs = list(zip(bar.ideal, bar.least, strict=True))
    return [
        rigid + sum([least if least > ideal * force else ideal * force for ideal, least in springs])
        for force in FORCES
    ]


def _best_lines(
    bars: list[Bar],
    room: Room,
    opens: bool,
    closed: bool,
    force_before: float | None,
    per_line: float = PER_LINE,
) -> list[tuple[int, float]]:
    """The number of bars and the force of each line, by dynamic programming."""
    sums = [[0.0] * len(FORCES)]
    for bar in bars:
        sums.append([a + b for a, b in zip(sums[-1], _widths(bar), strict=True)])
    count = len(bars)
    rigid = [0.0, *accumulate(bar.rigid_width for bar in bars)]
    ideal = [0.0, *accumulate(sum(bar.ideal) for bar in bars)]
    eased = [0.0, *accumulate(sum(bar.ideal) * _ease(bar) for bar in bars)]
    costs = [0.0] + [math.inf] * count
    starts = [0] * (count + 1)
    forces: list[float | None] = [force_before] * (count + 1)
    for start, first in enumerate(bars):
        width = room(first, opens and not start) - (
            first.header_lead - first.inline_lead - first.gap
        )
        for stop in range(start + 1, count + 1):
            last = bars[stop - 1]
            force = _force(sums[start], sums[stop], width - courtesy_width(last))
            if not force and stop > start + 1:
                if sums[stop][0] - sums[start][0] > width:
                    break
                continue
            natural = ideal[stop] - ideal[start]
            by_rhythm = rigid[stop] - rigid[start] + force * natural
            force *= natural / (eased[stop] - eased[start])
            cost = _cost(force, forces[start]) if force else OVERFULL
            cost += CRAMPING * max(1 - by_rhythm / max(width, 1.0), 0.0) ** 2
            if stop == count and (not closed or not start) and force > BEST_FORCE:
                cost = 0.0  # more bars will come, or the line may stay short
            elif stop == start + 1 and count > 1 and force > BEST_FORCE:
                cost += LONE_BAR
            cost += per_line + _awkwardness(last)
            if stop < count and bars[stop].same_system:
                cost += FORBIDDEN
            if costs[start] + cost < costs[stop]:
                costs[stop], starts[stop], forces[stop] = costs[start] + cost, start, force
    lines = []
    while count:
        lines.append((count - starts[count], forces[count] or BEST_FORCE))
        count = starts[count]
    return lines[::-1]


def _ease(bar: Bar) -> float:
    """How much looser than usual a bar of quick notes would be set, lest their heads touch."""
    usual = sorted(bar.ideal)[len(bar.ideal) // 2]
    return min(max(EASY_STEP / usual, 1.0), MOST_EASE)


def _force(before: list[float], after: list[float], width: float) -> float:
    low = after[0] - before[0]
    if low > width:
        return 0.0
    for index in range(1, len(FORCES)):
        high = after[index] - before[index]
        if high > width or index == len(FORCES) - 1:
            share = (width - low) / (high - low) if high > low else 1.0
            return max(FORCES[index - 1] + (FORCES[index] - FORCES[index - 1]) * share, 0.3)
        low = high
    return 0.0


def _cost(force: float, previous: float | None) -> float:
    stretch = math.log(force / BEST_FORCE)
    cost = stretch * stretch * (COMPRESSION if stretch < 0 else 1.0)
    return cost + UNEVENNESS * math.log(force / previous) ** 2 if previous else cost


def _awkwardness(last: Bar) -> float:
    """A line had better end with a section, and not with a pickup."""
    if last.parts[0].right.style or last.parts[0].right.repeat:
        return -0.02
    return 0.1 if last.measure.implicit else 0.0
