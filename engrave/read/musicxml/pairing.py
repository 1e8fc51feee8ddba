"""Starts and stops, paired in musical time whatever their order in the file."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import groupby
from typing import Final, NamedTuple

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


def pair(ends: Iterable[End]) -> Pairs:
    pairs = Pairs({}, [], [])
    waiting: dict[Hashable, list[End]] = {}
    for _, group in groupby(sorted(ends), lambda end: end.time):
        # Stops sort first, so a number is closed before it is opened again.
        early: dict[tuple[Hashable, Hashable], End] = {}
        for end in group:
            starts = waiting.setdefault(end.name, [])
            if not end.start:
                if start := _take_start(starts, end, pairs):
                    pairs.stops[start.order] = end.order
                elif early.setdefault((end.name, end.lane), end) is not end:
                    pairs.unopened.append(end.order)
            elif (stop := early.get((end.name, end.lane))) and stop.order > end.order:
                pairs.stops[end.order] = early.pop((end.name, end.lane)).order
            else:
                starts.append(end)
                if len(starts) > MOST_OPEN:
                    pairs.unclosed.append(starts.pop(0).order)
        pairs.unopened.extend(stop.order for stop in early.values())
    pairs.unclosed.extend(start.order for starts in waiting.values() for start in starts)
    pairs.unclosed.sort()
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
