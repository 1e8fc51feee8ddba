"""Shapes as lists of rectangles."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import Final

from engrave.layout.core.stencil import Box

FAR: Final = 1e9


def separation(left: Sequence[Box], right: Sequence[Box], margin: float = 1.0) -> float:
    """How far `right` must move right to be past `left`; -FAR where they never meet.

    Boxes that pass within `margin` of each other vertically count as meeting.
    """
    most = -FAR
    for near, top, _, bottom in right:
        top -= margin
        bottom += margin
        for _, high, far, low in left:
            if far - near > most and high < bottom and low > top:
                most = far - near
    return most


def touches(box: Box, others: Sequence[Box], margin: float = 0.0) -> bool:
    left, top, right, bottom = box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin
    for other in others:
        if other[0] < right and other[2] > left and other[1] < bottom and other[3] > top:
            return True
    return False


def shifted(boxes: Sequence[Box], x: float, y: float = 0.0) -> list[Box]:
    return [(left + x, top + y, right + x, bottom + y) for left, top, right, bottom in boxes]


def spread(overlaps: Sequence[float], back: float, forward: float) -> list[float]:
    """The least moves that part things in a row, given how far each overlaps the next.

    The first moves no farther than `back`, nor the last than `forward`, if the row fits at all.
    """
    pushes = [0.0, *accumulate(overlaps)]  # if each were set tight against the one before
    blocks: list[tuple[float, int]] = []  # of things that touch: their mean push, and how many
    for push in pushes:
        mean, count = push, 1
        while blocks and blocks[-1][0] < mean:
            other, more = blocks.pop()
            mean, count = (mean * count + other * more) / (count + more), count + more
        blocks.append((mean, count))
    starts = [
        max(min(-mean, forward - pushes[-1]), back) for mean, count in blocks for _ in range(count)
    ]
    return [start + push for start, push in zip(starts, pushes, strict=True)]
