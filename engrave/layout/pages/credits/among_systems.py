"""A stated credit that a system has come to cover moves to the nearest blank band of its page."""

from __future__ import annotations

from itertools import pairwise
from typing import Final

from engrave.display.sheet import Item
from engrave.layout.core.boxes import touches
from engrave.layout.core.stencil import Box
from engrave.records import NamedTuple

TANGLED: Final = 8.0  # a credit that reaches further into a staff was not meant to
AIR: Final = 4.0


class Standing(NamedTuple):
    """A system on its page."""

    staves: Box
    ink: tuple[float, float]  # its top and bottom


def move_clear(credits: list[tuple[Item, Box]], systems: list[Standing], height: float) -> bool:
    """Whether all have found room, on a page of that height."""
    staves = [system.staves for system in systems]
    edges = [(0.0, 0.0), *(system.ink for system in systems), (height, height)]
    bands = [(upper[1] + AIR, lower[0] - AIR) for upper, lower in pairwise(edges)]
    boxes, clear = [box for _, box in credits], True
    for at, (item, (left, top, right, bottom)) in enumerate(credits):
        if not touches(boxes[at], staves, -min(TANGLED, (bottom - top) / 4)):
            continue
        others, tall = boxes[:at] + boxes[at + 1 :], bottom - top
        tops = {top, *(y for b in others for y in (b[3] + AIR, b[1] - AIR - tall))}
        fitting = {
            min(max(y, high), low - tall) for y in tops for high, low in bands if low - high >= tall
        }
        free = [y for y in fitting if not touches((left, y, right, y + tall), others)]
        if not free:
            clear = False
            continue
        y = min(sorted(free), key=lambda y: abs(y - top))
        item.y += y - top
        boxes[at] = (left, y, right, y + tall)
    return clear
