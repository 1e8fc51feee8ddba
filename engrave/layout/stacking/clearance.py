"""How close two staves can come. Gaps run from the upper's bottom line to the lower's top line."""

from __future__ import annotations

from collections.abc import Container
from itertools import groupby
from typing import Final

from engrave.display.sheet import Item
from engrave.layout.core.boxes import FAR, touches
from engrave.layout.core.skyline import CELL, OVERHANG
from engrave.layout.core.stencil import Box
from engrave.layout.geometry.staff import Staff
from engrave.layout.stacking.stretches import Stretch
from engrave.records import NamedTuple

HAIR: Final = 2.0  # between the ink of two staves whose stated distance had to be opened
GRAZE: Final = 1.0  # a box is larger than its ink, so boxes that share no more do not touch
# A mark in the way does not move the author's staves, unless nobody would see them move, or it
# is so deep in the other's ink, or so often, that the distance was never meant to hold it.
UNSEEN: Final = 4.6
DEEP: Final = 22.0
OFTEN: Final = 3

TUPLETS: Final = frozenset({"tuplet"})  # exporters state even those that their own pages hide
MARKS: Final = TUPLETS | {"words", "wedge", "dashes", "bracket", "ornament"}
SOLID: Final = frozenset({"beam", "notehead"})
IN_STAVES: Final = TUPLETS | {"words", "dashes", "bracket"}  # may be meant to stand on the lines


class _Kinds:
    """The items of these kinds, or of all `others`."""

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
    windows = []
    for overlaps, cells in groupby(enumerate(gaps, first), lambda cell: cell[1] > stated + GRAZE):
        if overlaps:
            indexes = [index for index, _ in cells]
            windows.append((indexes[0] * CELL - OVERHANG, (indexes[-1] + 1) * CELL - OVERHANG))
    pair = _Pair(upper, lower, shift, upper.height * upper.scale + stated)
    depths = {window: depth for window in windows if (depth := pair.depth(window, ()))}
    wrecked = len(depths) >= OFTEN or max(depths.values(), default=0.0) > DEEP
    ignored = _Kinds(TUPLETS if wrecked else MARKS)
    needs = [d if d < UNSEEN else pair.depth(window, ignored) for window, d in depths.items()]
    depth = max(needs + [pair.depth_in_lines(window) for window in windows], default=0.0)
    if depth <= 0:
        return stated
    return stated + (min(depth + HAIR, UNSEEN) if depth < UNSEEN else depth + HAIR)


def crossed_shortfall(upper: Staff, lower: Staff) -> float:
    """How much more room two staves need between which beams and slurs rightly pass."""
    pair = _Pair(upper, lower, 0.0, lower.y - upper.y - GRAZE)
    high, low = pair.inks((0.0, upper.width * upper.scale), _Kinds(SOLID, others=True))
    top = min([box[1] for box in low], default=FAR)
    depths = [
        u[3] - v[1] for u in high if u[3] > top and touches(u, low) for v in low if touches(u, (v,))
    ]
    return min(max(depths), DEEP) + 2 * HAIR if depths else 0.0


def _gaps(upper: Staff, lower: Staff, shift: float) -> tuple[int, list[float]]:
    """What each of the upper skyline's cells needs, from the first that faces the lower."""
    cells = round(shift / CELL)
    pairs = zip(
        upper.below.cells[max(cells, 0) :], lower.above.cells[max(-cells, 0) :], strict=False
    )
    height, a, b = upper.height, upper.scale, lower.scale
    return max(cells, 0), [(down - height) * a + up * b for down, up in pairs]


class _Pair(NamedTuple):
    """Two staves, the lower `shift` to the right of the upper and `offset` below it."""

    upper: Staff
    lower: Staff
    shift: float
    offset: float

    def depth(self, window: Stretch, ignoring: Container[Item]) -> float:
        """How much further apart they must be to pass each other there; 0 where no ink meets."""
        high, low = self.inks(window, ignoring)
        if not (high and low):
            return 0.0
        top, bottom = min(box[1] for box in low), max(box[3] for box in high)
        high, low = [box for box in high if box[3] > top], [box for box in low if box[1] < bottom]
        if not any(touches(box, low, -GRAZE / 2) for box in high):
            return 0.0
        return max(u[3] - v[1] for u in high for v in low if u[0] < v[2] and v[0] < u[2])

    def depth_in_lines(self, window: Stretch) -> float:
        """How far the ink of either reaches into the other's lines."""
        high, low = self.inks(window, _Kinds(IN_STAVES))
        bottom_line = self.upper.height * self.upper.scale
        depths = [box[3] - self.offset for box in high] + [bottom_line - box[1] for box in low]
        return max(depths, default=0.0)

    def inks(self, window: Stretch, ignoring: Container[Item]) -> tuple[list[Box], list[Box]]:
        upper, lower, x, y = self
        (left, right), a, b = window, upper.scale, lower.scale
        high = upper.ink.within((left / a, upper.height, right / a, FAR), ignoring)
        low = lower.ink.within(((left - x) / b, -FAR, (right - x) / b, 0.0), ignoring)
        return (
            [(box[0] * a, box[1] * a, box[2] * a, box[3] * a) for box in high],
            [(box[0] * b + x, box[1] * b + y, box[2] * b + x, box[3] * b + y) for box in low],
        )
