"""Eases stated notes apart where our ink needs more room than the author's did."""

from __future__ import annotations

from itertools import pairwise
from typing import Final

from engrave.layout.core.boxes import FAR, separation, shifted
from engrave.layout.core.stencil import Box
from engrave.layout.geometry.bar import Bar, PartBar
from engrave.layout.geometry.chord import ChordShape, Column

PADDING: Final = 3.5  # of a least length, which is not ink
GRAZE: Final = 0.5  # a box is larger than its ink
CORNER: Final = 1.5  # so boxes that overlap by no more than this in height may pass
GIVING: Final = (1.0, 0.6)  # the shares of their least lengths that the other springs keep

Rod = tuple[int, int, float]  # two columns of the line, and the least distance between them


def ease_apart(bars: list[Bar]) -> None:
    """The line keeps its ends, and each column moves as little as it can."""
    tight = [bar for bar in bars if _is_tight(bar, bar is bars[0])]
    if not tight:
        return
    columns = [column for bar in bars for column in bar.columns]
    places = {column: place for place, column in enumerate(columns)}
    xs = [column.x for column in columns]
    rods = [
        rod
        for bar in tight
        for part in bar.parts
        for staff in range(len(part.states))
        for rod in _ink_rods(bar, part, staff, places)
    ]
    if all(xs[stop] - xs[start] >= length for start, stop, length in rods):
        return
    leasts = [least for bar in bars for least in (bar.inline_lead + bar.gap, *bar.least_for_notes)][
        1:
    ]
    for share in GIVING:
        springs = [
            (n, n + 1, min(xs[n + 1] - xs[n], least * share)) for n, least in enumerate(leasts)
        ]
        if eased := _nearest(xs, sorted(rods + springs)):
            _move(bars, {column: x - column.x for column, x in zip(columns, eased, strict=True)})
            return


def ink_of(shape: ChordShape, x: float) -> list[Box]:
    """With its accidentals and dots."""
    signs = [sign.stencil.box(x + sign.x, head.y + sign.y) for head, sign in shape.signs]
    return shifted(shape.boxes, x) + signs


def _is_tight(bar: Bar, first: bool) -> bool:
    if not first and bar.columns[0].x - bar.x < bar.inline_lead - 2 * PADDING:
        return True
    springs = zip(pairwise(bar.columns), bar.least_for_notes, strict=True)
    return any(b.x - a.x < least - PADDING / 2 for (a, b), least in springs)


def _ink_rods(bar: Bar, part: PartBar, staff: int, places: dict[Column, int]) -> list[Rod]:
    if not part.states[staff].details.visible:
        return []
    size = part.states[staff].scale
    inks: dict[Column, list[Box]] = {bar.columns[-1]: [(0.0, -FAR, 0.0, FAR)]}
    for shape in part.shapes[staff]:
        if shape.visible and not shape.chord.measure_rest:
            inks.setdefault(shape.column, []).extend(ink_of(shape, shape.x - shape.column.x / size))
    for index, column, sign in part.signs:
        if index == staff:  # a note over or under a clef would be read in it
            left, _, right, _ = sign.stencil.box(sign.x)
            inks.setdefault(column, []).append((left - 2 * GRAZE, -FAR, right, FAR))
    row = sorted((places[column], boxes) for column, boxes in inks.items() if boxes)
    rods = [
        (start, stop, separation(left, right, -CORNER) * size - GRAZE)
        for (start, left), (stop, right) in pairwise(row)
    ]
    if barline := places[bar.columns[0]]:
        overhang = -min(box[0] for box in row[0][1]) * size
        before = bar.content_x - bar.x + bar.gap
        rods.append((barline - 1, row[0][0], before + overhang - GRAZE if overhang > 0 else -FAR))
    return rods


def _nearest(xs: list[float], rods: list[Rod]) -> list[float] | None:
    """Halfway between pushing right and pushing left; None where the line cannot hold the rods."""

    def rightward(start_from: list[float]) -> list[float]:
        moved = start_from[:]
        moved[0] = xs[0]
        for start, stop, length in rods:
            moved[stop] = max(moved[stop], moved[start] + length)
        return moved

    def leftward(start_from: list[float]) -> list[float]:
        moved = start_from[:]
        moved[-1] = xs[-1]
        for start, stop, length in reversed(rods):
            moved[start] = min(moved[start], moved[stop] - length)
        return moved

    one, other = leftward(rightward(xs)), rightward(leftward(xs))
    if one[0] < xs[0] - 0.01:
        return None
    return [(a + b) / 2 for a, b in zip(one, other, strict=True)]


def _move(bars: list[Bar], moves: dict[Column, float]) -> None:
    start = 0.0
    for bar in bars:
        end = moves[bar.columns[-1]]
        bar.x, bar.content_x, bar.end = bar.x + start, bar.content_x + start, bar.end + end
        if bar.time_x is not None:
            bar.time_x += start
        for column in bar.columns:
            column.x += moves[column]
        for part in bar.parts:
            for shapes in part.shapes:
                for shape in shapes:
                    move = (start + end) / 2 if shape.chord.measure_rest else moves[shape.column]
                    shape.x += move / shape.state.scale
        start = end
