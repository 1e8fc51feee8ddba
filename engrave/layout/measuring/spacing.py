"""The springs of a bar: length from duration, and least lengths from ink."""

from __future__ import annotations

import math
from typing import Final

from engrave.layout.core.boxes import separation
from engrave.layout.core.kit import Kit
from engrave.layout.core.springs import add_rod
from engrave.layout.core.style import Style
from engrave.layout.geometry.bar import Bar
from engrave.layout.geometry.chord import ChordShape, Column
from engrave.layout.measuring.cells import Cell, Cells
from engrave.score.rhythm import QUARTER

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
            row = sorted(
                [(index[column], cell) for column, cell in own.items() if cell.boxes], key=_first
            )
            if row:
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


def _first(entry: tuple[int, Cell]) -> int:
    return entry[0]


def _reach(rod: tuple[int, int, float]) -> int:
    return rod[1] - rod[0]


def _ideal_lengths(bar: Bar, hidden: set[tuple[int, int]], kit: Kit) -> list[float]:
    """Each gap gets its share of the space of the shortest note that sounds across it."""
    if bar.multiple_rest:
        return [MULTIPLE_REST + 10 * math.log2(bar.last - bar.first + 1)]
    starts: dict[Column, set[int]] = {column: set() for column in bar.columns}
    for position, part in enumerate(bar.parts):
        for staff, shapes in enumerate(part.shapes):
            for shape in () if hidden and (position, staff) in hidden else shapes:
                chord = shape.chord
                if chord.duration and chord.print_spacing and not shape.replaced:
                    starts[shape.column].add(chord.duration)
    spaces: dict[int, float] = kit.cache.setdefault(("spaces",), {})
    sounding: list[tuple[int, int]] = []  # duration and end
    ideal = []
    columns = bar.columns
    for place in range(len(columns) - 1):
        onset = columns[place].onset
        step = columns[place + 1].onset - onset
        own = starts[columns[place]]
        sounding = [note for note in sounding if note[1] > onset]
        sounding += [(duration, onset + duration) for duration in own]
        shortest = max(min(sounding)[0], step) if sounding else step
        space = spaces.get(shortest)
        if space is None:
            space = spaces[shortest] = duration_space(shortest, kit.style)
        ideal.append(space * step / shortest)
    return ideal


def _staff_rods(
    row: list[tuple[int, Cell]],
    least: list[float],
    scale: float,
    style: Style,
    rods: list[tuple[int, int, float]],
    optical: dict[int, list[float]],
) -> float:
    """Ink in neighbouring columns lengthens `least` at once; other rods wait for all of that."""
    overhang, end = 0.0, len(least)
    before, previous, right = -1, row[0][1], 0.0
    for place, cell in row:
        left, next_right = 0.0, 0.0
        for box in cell.boxes:
            if box[0] < left:
                left = box[0]
            if box[2] > next_right:
                next_right = box[2]
        if before < 0:
            if place == 0:
                overhang = -left * scale
            elif left < 0:
                rods.append((0, place, -left * scale))
        else:
            length = right - left + style.note_padding
            if length > 16.5:  # more than two heads side by side: see what tucks in
                tucked = separation(previous.boxes, cell.boxes, 2.0) + style.note_padding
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
