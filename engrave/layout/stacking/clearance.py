"""How close two staves can come. Gaps run from the upper's bottom line to the lower's top line."""

from __future__ import annotations

from collections.abc import Container
from itertools import groupby
from typing import Final

from engrave.display.sheet import Item
from engrave.layout.core.boxes import FAR, touches
from engrave.layout.core.skyline import CELL, OVERHANG
from engrave.layout.geometry.staff import Staff

HAIR: Final = 2.0  # between the ink of two staves whose stated distance had to be opened
GRAZE: Final = 1.0  # a box is larger than its ink, so boxes that share no more do not touch
# A mark in the way does not move the author's staves, unless nobody would see them move, or it
# is so deep in the other's ink, or so often, that the distance was never meant to hold it.
UNSEEN: Final = 4.6
DEEP: Final = 22.0
OFTEN: Final = 3


MARKS: Final = frozenset({"words", "wedge", "dashes", "bracket", "tuplet"})
OUTSIDERS: Final = frozenset({"dynamics", "wedge"})  # words may be meant to stand in a staff


class _Kinds:
    """The items of these kinds, or of all others."""

    def __init__(self, kinds: frozenset[str], others: bool = False) -> None:
        self._kinds, self._others = kinds, others

    def __contains__(self, item: object) -> bool:
        return isinstance(item, Item) and (item.kind in self._kinds) != self._others


def touching_gap(upper: Staff, lower: Staff, shift: float = 0.0) -> float:
    """Where their skylines touch. The lower one starts `shift` further to the right."""
    if abs(shift) < CELL / 2:
        return upper.below.distance_to(lower.above) - upper.height * upper.scale
    return max(_gaps(upper, lower, shift)[1], default=0.0)


def kept_gap(upper: Staff, lower: Staff, stated: float, shift: float = 0.0) -> float:
    """The stated gap, or a wider one where ink would meet.

    Skylines may overlap where no ink does, as when a mark stands under a slur.
    """
    first, gaps = _gaps(upper, lower, shift)
    offset = upper.height * upper.scale + stated
    depths, windows = [], []
    for overlaps, cells in groupby(enumerate(gaps, first), lambda cell: cell[1] > stated + GRAZE):
        if overlaps:
            indexes = [index for index, _ in cells]
            window = (indexes[0] * CELL - OVERHANG, (indexes[-1] + 1) * CELL - OVERHANG)
            if depth := _depth(upper, lower, window, shift, offset, ()):
                depths.append(depth)
                windows.append(window)
    if depths and len(depths) < OFTEN and max(depths) < DEEP:
        depths = [
            depth
            if depth < UNSEEN or _enters_lines(upper, lower, window, shift, stated)
            else _depth(upper, lower, window, shift, offset, _Kinds(MARKS))
            for depth, window in zip(depths, windows, strict=True)
        ]
    depth = max(depths, default=0.0)
    if not depth:
        return stated
    return stated + (min(depth + HAIR, UNSEEN) if depth < UNSEEN else depth + HAIR)


def _gaps(upper: Staff, lower: Staff, shift: float) -> tuple[int, list[float]]:
    """What each of the upper skyline's cells needs, from the first that faces the lower."""
    cells = round(shift / CELL)
    pairs = zip(
        upper.below.cells[max(cells, 0) :], lower.above.cells[max(-cells, 0) :], strict=False
    )
    height, a, b = upper.height, upper.scale, lower.scale
    return max(cells, 0), [(down - height) * a + up * b for down, up in pairs]


def _enters_lines(
    upper: Staff, lower: Staff, window: tuple[float, float], shift: float, gap: float
) -> bool:
    (left, right), a, b = window, upper.scale, lower.scale
    others, deep = _Kinds(OUTSIDERS, others=True), gap + UNSEEN
    return bool(
        upper.ink.within((left / a, upper.height + deep / a, right / a, FAR), others)
        or lower.ink.within(((left - shift) / b, -FAR, (right - shift) / b, -deep / b), others)
    )


def _depth(
    upper: Staff,
    lower: Staff,
    window: tuple[float, float],
    shift: float,
    offset: float,
    ignoring: Container[Item],
) -> float:
    """How much further apart they must be to pass each other there; 0 where no ink meets."""
    (left, right), a, b = window, upper.scale, lower.scale
    high = [
        (box[0] * a, box[1] * a, box[2] * a, box[3] * a)
        for box in upper.ink.within((left / a, upper.height, right / a, FAR), ignoring)
    ]
    low = [
        (box[0] * b + shift, box[1] * b + offset, box[2] * b + shift, box[3] * b + offset)
        for box in lower.ink.within(((left - shift) / b, -FAR, (right - shift) / b, 0.0), ignoring)
    ]
    # Neither may reach into the other's lines.
    high.append((left, -FAR, right, upper.height * a))
    low.append((left, offset, right, FAR))
    top, bottom = min(box[1] for box in low), max(box[3] for box in high)
    high, low = [box for box in high if box[3] > top], [box for box in low if box[1] < bottom]
    if not any(touches(box, low, -GRAZE / 2) for box in high):
        return 0.0
    return max(u[3] - v[1] for u in high for v in low if u[0] < v[2] and v[0] < u[2])
