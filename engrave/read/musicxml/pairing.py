"""Starts and stops, paired in musical time whatever their order in the file."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Final

from engrave.records import NamedTuple

# Each stop looks at no more starts than this, which keeps the work linear.
MOST_OPEN: Final = 32


class End(NamedTuple):
    time: tuple[int, ...]  # its measure comes first
    start: bool
    order: int  # in the file, and in the caller's list
    name: Hashable  # its kind and number
    lane: Hashable  # its voice, or the like: files use one number in several at once
    staff: int


class Pairs(NamedTuple):
    """By the `order` of each End."""

    stops: dict[int, int]  # of each start that has one
    unclosed: list[int]
    unopened: list[int]


def pair(ends: list[End]) -> Pairs:
    """`ends` are in their `order`."""
    pairs = Pairs({}, [], [])
    waiting: dict[Hashable, list[End]] = {}
    early: dict[tuple[object, ...], int] = {}  # stops that found nothing open
    # Stops sort first, so a number is closed before it is opened again.
    for end in sorted(ends):
        starts = waiting.setdefault(end.name, [])
        if not end.start:
            if start := _take_start(starts, end, pairs):
                pairs.stops[start.order] = end.order
            elif early.setdefault((end.name, end.time), end.order) != end.order:
                pairs.unopened.append(end.order)
        elif early and early.get((end.name, end.time), -1) > end.order:
            pairs.stops[end.order] = early.pop((end.name, end.time))
        else:
            starts.append(end)
            if len(starts) > MOST_OPEN:
                pairs.unclosed.append(starts.pop(0).order)
    left = sorted(pairs.unclosed + [start.order for starts in waiting.values() for start in starts])
    pairs.unclosed.clear()
    for order in left:  # with nothing else to pair with, a stop may even precede its own start
        stop = early.pop((ends[order].name, ends[order].time), None)
        if stop is None:
            pairs.unclosed.append(order)
        else:
            pairs.stops[order] = stop
    pairs.unopened.extend(early.values())
    return pairs


def _take_start(starts: list[End], stop: End, pairs: Pairs) -> End | None:
    if len(starts) < 2:
        return starts.pop() if starts else None

    def fitness(start: End) -> tuple[object, ...]:
        before = start.order < stop.order
        return start.lane == stop.lane, start.staff == stop.staff, before, start.time, -start.order

    best = max(starts, key=fitness)
    starts.remove(best)
    # One that was opened again bars ago was never closed, and must not catch a stray stop.
    for stale in [s for s in starts if s.lane == best.lane and s.time[0] < best.time[0] - 1]:
        starts.remove(stale)
        pairs.unclosed.append(stale.order)
    return best
