"""How far ink reaches out from one side of a staff."""

from __future__ import annotations

from math import trunc
from operator import add
from typing import Final

CELL: Final = 3.0  # tenths; finer cells cost time and change nothing that the eye sees
OVERHANG: Final = 60.0  # ink is tracked this far beyond either end of the system


class Skyline:
    """Heights count outward from the staff's top line: up for the side above, down below.

    Cells are equally wide on the page for any staff size, so that two skylines can be compared.
    """

    __slots__ = ("_last", "_per_unit", "_scale", "_start", "cells")

    def __init__(self, width: float, scale: float, floor: float) -> None:
        count = int((width + 2 * OVERHANG) / CELL) + 1
        self.cells = [floor] * count
        self._scale = scale
        self._per_unit = scale / CELL
        self._start = OVERHANG / CELL
        self._last = count - 1

    def _span(self, left: float, right: float) -> tuple[int, int]:
        first = trunc(left * self._per_unit + self._start)
        last = trunc(right * self._per_unit + self._start)
        if first < 0 or last > self._last or last < first:
            first = min(max(first, 0), self._last)
            last = min(max(last, first), self._last)
        return first, last + 1

    def height(self, left: float, right: float) -> float:
        first, stop = self._span(left, right)
        return max(self.cells[first:stop])

    def cover(self, left: float, right: float, height: float) -> None:
        """The busiest loop of layout, so it spares the call of `_span` where it can."""
        index = trunc(left * self._per_unit + self._start)
        stop = trunc(right * self._per_unit + self._start) + 1
        if index < 0 or stop > self._last or stop <= index:
            index, stop = self._span(left, right)
        cells = self.cells
        while index < stop:
            if cells[index] < height:
                cells[index] = height
            index += 1

    def cover_slope(self, left: float, start: float, right: float, end: float) -> None:
        index, stop = self._span(left, right)
        cells = self.cells
        step = (end - start) / (stop - index)
        height = start + step if step > 0.0 else start
        while index < stop:
            if cells[index] < height:
                cells[index] = height
            height += step
            index += 1

    def cover_path(self, points: list[tuple[float, float]], outward: float, margin: float) -> None:
        """As `cover_slope` from each point to the next. `outward` makes a height of a y."""
        cells, per_unit, origin = self.cells, self._per_unit, self._start
        x, y = points[0]
        index, height = trunc(x * per_unit + origin), y * outward + margin
        for next_x, y in points[1:]:
            last, end = trunc(next_x * per_unit + origin), y * outward + margin
            if x < next_x and index >= 0 and last <= self._last:
                step = (end - height) / (last + 1 - index)
                if step > 0.0:
                    height += step
                while index <= last:
                    if cells[index] < height:
                        cells[index] = height
                    height += step
                    index += 1
            elif x < next_x:
                self.cover_slope(x, height, next_x, end)
            else:
                self.cover_slope(next_x, end, x, height)
            x, index, height = next_x, last, end

    def height_under_slope(self, left: float, right: float, rise: float) -> float:
        """The lowest start of a line that rises by `rise` and stays clear."""
        first, stop = self._span(left, right)
        step = rise / (stop - first)
        return max([cell - step * n for n, cell in enumerate(self.cells[first:stop])])

    def peak(self) -> float:
        """In the page's tenths."""
        return max(self.cells) * self._scale

    def distance_to(self, facing: Skyline) -> float:
        """How far apart two staves' top lines are when the skylines between them touch."""
        if self._scale == facing._scale:
            return float(max(map(add, self.cells, facing.cells))) * self._scale
        pairs = zip(self.cells, facing.cells, strict=False)
        return max(a * self._scale + b * facing._scale for a, b in pairs)
