"""The lines that some bars could make, each with its price."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from itertools import accumulate
from typing import Final

from engrave.layout.casting.gauges import AT_AN_END, Gauge
from engrave.layout.casting.justify import courtesy_width
from engrave.layout.casting.stated_lines import must_break, stated_lines
from engrave.layout.geometry.bar import Bar
from engrave.layout.job import Job
from engrave.records import NamedTuple

# A line costs the square of its looseness: the logarithm of its width over its comfortable one.
COMPRESSION: Final = 1.6  # how much worse a tight line is than a loose one
CRAMPING: Final = 0.5  # a line with no air left round its ink; it falls off steeply
PER_LINE: Final = 0.01
LONE_BAR: Final = 0.3  # stretched over a line, times its looseness
OVERFULL: Final = 1e3
# Lines are tried up to this many times looser or tighter than is comfortable.
RANGE: Final = 1.3
WIDE_RANGE: Final = 2.0
MOST_TRIED: Final = 8

Room = Callable[[Bar, bool], float]  # the width of a line by its first bar, and if that opens


class Line(NamedTuple):
    start: int
    stop: int
    price: float
    looseness: float
    depth: float  # a guess at its least height, with the gap to the next
    staves: int


class LineChoices:
    """`upcoming` is the bar after `bars`; `opens` says that they begin a movement."""

    def __init__(
        self,
        bars: list[Bar],
        gauges: list[Gauge],
        upcoming: Bar | None,
        opens: bool,
        room: Room,
        job: Job,
    ) -> None:
        self.bars, self.gauges = bars, gauges
        self.closed = upcoming is None or upcoming.new_page  # the last of them ends a page
        self._opens, self._room = opens, room
        self._comfort = [0.0, *accumulate(each.comfort for each in gauges)]
        self._tightest = [0.0, *accumulate(each.tightest for each in gauges)]
        self._ends = [
            following is None or must_break(bar, following)
            for bar, following in zip(bars, [*bars[1:], upcoming], strict=True)
        ]
        self._end_of = [len(bars)] * len(bars)  # where a line that starts there must stop
        for index in reversed(range(len(bars) - 1)):
            self._end_of[index] = index + 1 if self._ends[index] else self._end_of[index + 1]
        # Where a line is sure to stop, or all but sure.
        self._goals = [
            stop
            for stop, (ends, own) in enumerate(zip(self._ends, gauges, strict=True), 1)
            if ends or own.break_price < AT_AN_END / 2
        ]
        self._free = job.settings.page_turns or bool(job.settings.fit_pages)
        self._stated = stated_lines(bars, gauges, upcoming, self.width, job)
        self._found: dict[int, list[Line]] = {}

    def opens(self, start: int) -> bool:
        return self.bars[start - 1].ends_movement if start else self._opens

    def width(self, start: int) -> float:
        return self._room(self.bars[start], self.opens(start))

    def starting(self, start: int) -> list[Line]:
        """Never none."""
        if start not in self._found:
            self._found[start] = self._lines(start)
        return self._found[start]

    def _lines(self, start: int) -> list[Line]:
        first = self.bars[start]
        width = self.width(start) - (first.header_lead - first.inline_lead - first.gap)
        stated = self._stated.get(start)
        stops = [stated] if stated else self._stops(start, width)
        lines = []
        depths, known = list(self.gauges[start].depths), start + 1
        for stop in stops:
            for each in self.gauges[known:stop]:
                for staff, depth in enumerate(each.depths):
                    if depth > depths[staff]:
                        depths[staff] = depth
            known = stop
            price, looseness = (0.0, 0.0) if stated else self._price(start, stop, width)
            staves = len(depths) - depths.count(0.0)
            lines.append(Line(start, stop, price, looseness, sum(depths), staves))
        return lines

    def _stops(self, start: int, width: float) -> list[int]:
        comfort, end = self._comfort, self._end_of[start]
        fitting = bisect_right(self._tightest, self._tightest[start] + width) - 1
        last = min(max(fitting, start + 1), end)
        # Only near an end may a line that is far from comfortable be the best that can be had.
        goal = bisect_right(self._goals, start)
        near_end = self._free or (
            goal < len(self._goals) and comfort[self._goals[goal]] - comfort[start] < 3 * width
        )
        reach = WIDE_RANGE if near_end else RANGE
        low = bisect_left(comfort, comfort[start] + width / reach)
        high = min(bisect_right(comfort, comfort[start] + width * reach) - 1, last)
        # Sparse bars before a wide one, or before bars that may not be parted, need a way out.
        low, high = max(min(low, high - 1), start + 1), min(max(high, low, start + 1), last)
        if all(each.break_price > 1 for each in self.gauges[low - 1 : high]):
            low, high = start + 1, last
        # Among many short bars a few will do, with those that end a section.
        step = (high - low) // (MOST_TRIED * (3 if near_end else 1)) + 1
        if step == 1:
            return list(range(low, high + 1))
        return [
            stop
            for stop in range(low, high + 1)
            if not stop % step or stop == high or self._is_preferred(stop)
        ]

    def _is_preferred(self, stop: int) -> bool:
        """It ends a section, or bars that may not be parted."""
        price = self.gauges[stop - 1].break_price
        return price < 0 or (stop > 1 and price < 1 < self.gauges[stop - 2].break_price)

    def _price(self, start: int, stop: int, width: float) -> tuple[float, float]:
        width = max(width - courtesy_width(self.bars[stop - 1]), 1.0)
        looseness = math.log(width / (self._comfort[stop] - self._comfort[start]))
        filled = (self._tightest[stop] - self._tightest[start]) / width
        ends = self._ends[stop - 1]
        price = PER_LINE + (0.0 if ends else self.gauges[stop - 1].break_price)
        if filled > 1:
            return price + OVERFULL * filled, looseness
        if looseness < 0:
            return price + COMPRESSION * looseness**2 + CRAMPING * filled**12, looseness
        closes = ends and (self.bars[stop - 1].ends_movement or stop == len(self.bars))
        if (stop == len(self.bars) and not ends) or (closes and self.opens(start)):
            return price, 0.0  # more bars will come, or it is an only line and may stay short
        return price + looseness**2 + LONE_BAR * looseness * (stop == start + 1), looseness
