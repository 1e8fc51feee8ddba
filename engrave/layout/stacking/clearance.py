"""How close two staves can come. Gaps run from the upper's bottom line to the lower's top line."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.boxes import FAR, touches
from engrave.layout.core.skyline import CELL, OVERHANG
from engrave.layout.geometry.staff import Staff

HAIR: Final = 3.0  # between the ink of two staves whose stated distance had to be opened
GRAZE: Final = 1.0  # a box is larger than its ink, so boxes that share no more do not touch


def touching_gap(upper: Staff, lower: Staff, shift: float = 0.0) -> float:
    """Where their skylines touch. The lower one starts `shift` further to the right."""
    if abs(shift) < CELL / 2:
        return upper.below.distance_to(lower.above) - upper.height * upper.scale
    return max(_gaps(upper, lower, shift)[1], default=0.0)


def ink_meets(upper: Staff, lower: Staff, gap: float, shift: float = 0.0) -> bool:
    """Skylines may overlap where no ink does, as when a mark stands under a slur."""
    first, gaps = _gaps(upper, lower, shift)
    offset, start = upper.height * upper.scale + gap, None
    for index, needed in enumerate([*gaps, -FAR], first):
        if needed > gap + GRAZE and start is None:
            start = index
        elif needed <= gap + GRAZE and start is not None:
            left, right = start * CELL - OVERHANG, index * CELL - OVERHANG
            if _meets_between(upper, lower, left, right, shift, offset):
                return True
            start = None
    return gap < 0


def _gaps(upper: Staff, lower: Staff, shift: float) -> tuple[int, list[float]]:
    """What each of the upper skyline's cells needs, from the first that faces the lower."""
    cells = round(shift / CELL)
    pairs = zip(
        upper.below.cells[max(cells, 0) :], lower.above.cells[max(-cells, 0) :], strict=False
    )
    height, a, b = upper.height, upper.scale, lower.scale
    return max(cells, 0), [(down - height) * a + up * b for down, up in pairs]


def _meets_between(
    upper: Staff, lower: Staff, left: float, right: float, shift: float, offset: float
) -> bool:
    a, b = upper.scale, lower.scale
    high = [
        (box[0] * a, box[1] * a, box[2] * a, box[3] * a)
        for box in upper.ink.within((left / a, -FAR, right / a, FAR))
    ]
    low = [
        (box[0] * b + shift, box[1] * b + offset, box[2] * b + shift, box[3] * b + offset)
        for box in lower.ink.within(((left - shift) / b, -FAR, (right - shift) / b, FAR))
    ]
    # Neither may reach into the other's lines.
    high.append((left, 0.0, right, upper.height * a))
    low.append((left, offset, right, offset + lower.height * b))
    top = min(box[1] for box in low)
    return any(box[3] > top and touches(box, low, -GRAZE) for box in high)
