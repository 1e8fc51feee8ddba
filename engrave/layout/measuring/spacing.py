"""The springs of a bar: length from duration, and least lengths from ink."""

from __future__ import annotations

import math
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import chain, pairwise
from typing import Final

from engrave.layout.core.boxes import separation
from engrave.layout.core.kit import Kit
from engrave.layout.core.springs import add_rod
from engrave.layout.core.style import Style
from engrave.layout.geometry.bar import Bar
from engrave.layout.geometry.chord import ChordShape
from engrave.layout.measuring.cells import Cell, Cells
from engrave.score.rhythm import ONSET, QUARTER

LEAST_STEP: Final = 1.0  # later columns always lie to the right
OPTICAL: Final = 3.0  # the most that facing stems add or take away
MULTIPLE_REST: Final = 90.0
SHORTEST_MULTIPLE_REST: Final = 80.0
CLEF_BESIDE_BAR_REST: Final = 25.0  # or beside a sign that repeats the bar
LONGEST: Final = 8 * QUARTER  # longer notes get no more room


def duration_space(duration: int, style: Style) -> float:
    return float(
        style.quarter_space * style.space_ratio ** math.log2(min(duration, LONGEST) / QUARTER)
    )


def set_springs(bar: Bar, cells: list[Cells], hidden: set[tuple[int, int]], kit: Kit) -> float:
    """Returns how far ink hangs to the left of the first column. `hidden` staves take no room."""
    index = {column: place for place, column in enumerate(bar.columns)}
    bar.ideal = _ideal_lengths(bar, hidden, kit)
    bar.least = [LEAST_STEP] * len(bar.ideal)
    optical: dict[int, list[float]] = {}
    rods: list[tuple[int, int, float]] = []
    overhang = 0.0
    for position, (part, staves) in enumerate(zip(bar.parts, cells, strict=True)):
        for staff, (state, own) in enumerate(zip(part.states, staves, strict=True)):
            if hidden and (position, staff) in hidden:
                continue
            if row := [(index[column], cell) for column, cell in own.items() if cell.boxes]:
                row.sort()
                hangs = _staff_rods(row, bar.least, state.scale, kit.style, rods, optical)
                overhang = max(overhang, hangs)
    for place, corrections in optical.items():
        if total := sum(corrections):
            bar.ideal[place] += total / len(corrections) * min(1.0, bar.ideal[place] / 25)
    for first, stop, length in sorted(rods, key=_reach):
        add_rod(bar.ideal, bar.least, first, stop, length)
    if bar.multiple_rest:  # all that it has needed so far is room for a clef at its end
        bar.least[0] += SHORTEST_MULTIPLE_REST
    elif not bar.measure.implicit and (len(bar.ideal) == 1 or bar.duration >= 2 * QUARTER):
        shortest = kit.style.shortest_bar - kit.style.after_barline
        if len(bar.ideal) == 1 and any(part.signs for part in bar.parts):
            shortest += CLEF_BESIDE_BAR_REST
        add_rod(bar.ideal, bar.least, 0, len(bar.ideal), shortest)
    return overhang


def _reach(rod: tuple[int, int, float]) -> int:
    return rod[1] - rod[0]


def _ideal_lengths(bar: Bar, hidden: set[tuple[int, int]], kit: Kit) -> list[float]:
    if bar.multiple_rest:
        return [MULTIPLE_REST + 10 * math.log2(bar.last - bar.first + 1)]
    notes = {
        (shape.column.onset, shape.chord.duration)
        for position, part in enumerate(bar.parts)
        for staff, shapes in enumerate(part.shapes)
        if not (hidden and (position, staff) in hidden)
        for shape in shapes
        if shape.chord.duration and shape.chord.print_spacing and not shape.replaced
    }
    # As plain numbers, the rhythms that are remembered cost the cycle collector nothing.
    onsets, rhythm = tuple(map(ONSET, bar.columns)), sorted(notes)
    key = ("ideal lengths", onsets, *chain.from_iterable(rhythm))
    ideal: tuple[float, ...] | None = kit.cache.get(key)
    if ideal is None:
        ideal = kit.cache[key] = tuple(_shares(onsets, rhythm, kit))
    return list(ideal)


def _shares(onsets: tuple[int, ...], notes: list[tuple[int, int]], kit: Kit) -> Iterator[float]:
    """Each gap gets its share of the space of the shortest note that sounds across it."""
    spaces: dict[int, float] = kit.cache.setdefault(("spaces",), {})
    sounding: list[tuple[int, int]] = []  # a heap of durations and ends
    notes.reverse()
    for onset, following in pairwise(onsets):
        while notes and notes[-1][0] == onset:
            duration = notes.pop()[1]
            heappush(sounding, (duration, onset + duration))
        while sounding and sounding[0][1] <= onset:
            heappop(sounding)
        step = following - onset
        shortest = sounding[0][0] if sounding and sounding[0][0] > step else step
        if shortest not in spaces:
            spaces[shortest] = duration_space(shortest, kit.style)
        yield spaces[shortest] * step / shortest


def _staff_rods(
    row: list[tuple[int, Cell]],
    least: list[float],
    scale: float,
    style: Style,
    rods: list[tuple[int, int, float]],
    optical: dict[int, list[float]],
) -> float:
    """Ink in neighbouring columns lengthens `least` at once; other rods wait for all of that."""
    overhang, end, padding = 0.0, len(least), style.note_padding
    before, previous, right = -1, row[0][1], 0.0
    for place, cell in row:
        left, next_right = 0.0, 0.0
        for x0, _, x1, _ in cell.boxes:
            if x0 < left:
                left = x0
            if x1 > next_right:
                next_right = x1
        if before < 0:
            if place == 0:
                overhang = -left * scale
            elif left < 0:
                rods.append((0, place, -left * scale))
        else:
            length = right - left + padding
            # Where it is more than two heads side by side, and matters, see what tucks in.
            if length > 16.5 and length * scale > least[before]:
                tucked = separation(previous.boxes, cell.boxes, 2.0) + padding
                length = max(tucked, 15.0, right - 4, 3 - left)
            length *= scale
            if place > before + 1:
                rods.append((before, place, length))
            else:
                if length > least[before]:
                    least[before] = length
                if len(previous.chords) == 1 == len(cell.chords):
                    first, second = previous.chords[0], cell.chords[0]
                    correction = 0.0 if first.up == second.up else _optical(first, second)
                    optical.setdefault(before, []).append(correction)
        before, previous, right = place, cell, next_right
    if before < end:
        rods.append((before, end, (right + style.before_barline) * scale))
    return overhang


def _optical(first: ChordShape, second: ChordShape) -> float:
    """An up-stem followed by a down-stem looks closer than it is, and the reverse looks wider."""
    if not (first.stemmed and second.stemmed) or first.flag:
        return 0.0
    up, down = (first, second) if first.up else (second, first)
    overlap = min(up.bottom, down.natural_tip) - max(up.natural_tip, down.top)
    share = min(max(overlap, 0.0) / 35, 1.0)
    return OPTICAL * share if first.up else -OPTICAL * share
