"""The arbiter. A place that the file states is only a proposal, and it is judged here.

1. The stated place, if it is plausible and touches no other ink. Staff lines do not count.
2. Else the nearest place that is clear, on the same side.
3. Else None: the caller uses the automatic place.

The `encoded` layout takes every proposal.
"""

from __future__ import annotations

import math
from collections.abc import Container, Sequence
from typing import Final

from engrave.display.sheet import Item
from engrave.layout.core.boxes import FAR, touches
from engrave.layout.core.ink_map import around, ink_boxes
from engrave.layout.core.stencil import Box, Stencil
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip

AIR: Final = 3.0  # round a mark that has had to move
LEAST_AIR: Final = 1.0  # where there is no room for that
NUDGE: Final = 5.0  # a move that nobody notices
DETOUR: Final = 8.0  # a tight place is better than a roomy one that is so much farther off
REACH: Final = 45.0  # a clear place that is farther than this is no longer the author's
ADRIFT: Final = 200.0  # a mark so far outside all the ink of its staff no longer belongs to it
SIDESTEP: Final = 3.0  # between the places that are tried along the staff
# What a move costs beside one outward, which keeps a mark's meaning and its place in the stack.
SIDEWAYS_COST: Final = 1.5
FORWARD_COST: Final = 2.0  # more, once it nears the next note and seems to mean that
INWARD_COST: Final = 1.5

Move = tuple[float, float]
STAY: Final = (0.0, 0.0)


def settle(
    strip: Strip,
    staff: Staff,
    marks: Sequence[tuple[Stencil, float, float]],
    sideways: float = 0.0,
    reach: float = REACH,
    adrift: float = ADRIFT,
) -> Move | None:
    """How marks that are proposed at these points must move, all together.

    They may go `sideways` along the staff, and `reach` up or down.
    """
    if strip.span.strict:
        return STAY
    frames = [stencil.box(x, y) for stencil, x, y in marks]
    whole, distances = around(frames), [_outside(staff, frame) for frame in frames]
    if min(distances) > adrift:
        return None
    if min(distances) >= 0 and not meets_neighbour(strip, staff, whole):
        return STAY
    boxes = [box for stencil, x, y in marks for box in ink_boxes(stencil.ink, x, y)]
    if not boxes or (is_clear(staff, boxes) and not trespasses(staff, whole)):
        return STAY
    roomy = nearest_clear(strip, staff, frames, sideways, reach, AIR)
    if roomy and abs(roomy[0]) + abs(roomy[1]) <= NUDGE:
        return roomy
    tight = nearest_clear(strip, staff, boxes, sideways, reach, LEAST_AIR)
    if roomy and tight and math.dist(roomy, tight) > DETOUR:
        return tight
    return roomy or tight


def near_enough(strip: Strip, x: float, left: float, right: float) -> bool:
    """Whether a stated x is plausible for a mark that belongs between these two."""
    return strip.span.strict or left <= x <= right


def is_clear(
    staff: Staff, boxes: Sequence[Box], margin: float = 0.0, ignoring: Container[Item] = ()
) -> bool:
    """Whether they touch nothing that is drawn so far, on this staff or its neighbours."""
    ink = ink_within(staff, _grown(around(boxes), margin, margin), ignoring) if boxes else ()
    return not ink or not any(touches(box, ink, margin) for box in boxes)


def ink_within(staff: Staff, window: Box, ignoring: Container[Item] = ()) -> list[Box]:
    """In the staff's own tenths. That of other staves counts where their distance is known."""
    found = staff.ink.within(window, ignoring)
    left, top, right, bottom = window
    for other in staff.neighbours:
        size, y = other.size, other.y
        seen = (left / size, (top - y) / size, right / size, (bottom - y) / size)
        for x0, y0, x1, y1 in other.staff.ink.within(seen, ignoring):
            found.append((x0 * size, y0 * size + y, x1 * size, y1 * size + y))
    return found


def nearest_clear(
    strip: Strip,
    staff: Staff,
    boxes: Sequence[Box],
    sideways: float,
    reach: float,
    air: float,
    ignoring: Container[Item] = (),
) -> Move | None:
    """The cheapest move that leaves `air` round the boxes."""
    whole = around(boxes)
    up, down = _leeway(staff, whole, reach, air)
    window = _grown((whole[0], whole[1] + up, whole[2], whole[3] + down), sideways + air, air)
    ink = ink_within(staff, window, ignoring)
    back = min(strip.span.left_edge / staff.scale - whole[0], 0.0)
    forward = max(strip.span.right_edge / staff.scale - whole[2], 0.0)
    above = whole[1] + whole[3] < staff.height
    best, least = None, FAR
    steps = int(sideways / SIDESTEP)
    for x in sorted([step * SIDESTEP for step in range(-steps, steps + 1)], key=abs):
        along = abs(x) * SIDEWAYS_COST + max(x - 2 * NUDGE, 0.0) * FORWARD_COST
        if along < least and back <= x <= forward:
            for y in _clear_heights(boxes, x, ink, up, down, air):
                cost = along + abs(y) * (1.0 if above == (y < 0) else INWARD_COST)
                if cost < least:
                    best, least = (x, y), cost
    return best


def clear_stretches(
    staff: Staff, box: Box, air: float, ignoring: Container[Item] = ()
) -> list[tuple[float, float]]:
    """The parts of a line's box, from left to right, that no ink comes into."""
    ink = sorted(ink_within(staff, _grown(box, air, air / 2), ignoring))
    left, stretches = box[0], []
    for start, _, stop, _ in ink:
        if left < start - air and left < box[2]:
            stretches.append((left, min(start - air, box[2])))
        if left < stop + air:
            left = stop + air
    return [*stretches, (left, box[2])] if left < box[2] else stretches


def _outside(staff: Staff, box: Box) -> float:
    """How far it lies beyond the staff's skyline; less than 0 where it may touch something."""
    if box[3] < 0:
        return -box[3] - staff.above.height(box[0], box[2])
    return box[1] - staff.below.height(box[0], box[2])


def meets_neighbour(strip: Strip, staff: Staff, box: Box) -> bool:
    """Whether something outside its own staff's skyline may yet touch the ink of another."""
    for other in staff.neighbours:
        reach = other.facing.height(box[0] / other.size, box[2] / other.size) * other.size
        if box[3] > other.y - reach if other.y > 0 else box[1] < other.y + reach:
            return True
    return strip.crossed and strip.settled  # no skyline holds ink that joins two staves


def trespasses(staff: Staff, box: Box) -> bool:
    """In or beyond the staff of another part, it would be read as that player's."""
    top, bottom = box[1] - LEAST_AIR / 2, box[3] + LEAST_AIR / 2
    return any(
        other.foreign and (bottom > other.y if other.y > 0 else top < other.bottom)
        for other in staff.neighbours
    )


def _leeway(staff: Staff, box: Box, reach: float, air: float) -> tuple[float, float]:
    """How far up and down it may go: a mark that stands outside the staves enters none."""
    up, down = -reach, reach
    middle = (box[1] + box[3]) / 2
    staves = [(other.y, other.bottom, other.foreign) for other in staff.neighbours]
    for top, bottom, foreign in [(0.0, staff.height, False), *staves]:
        if top > 0 if foreign else middle < top:
            down = min(down, top - air - box[3])
        elif foreign or middle > bottom:
            up = max(up, bottom + air - box[1])
    return up, down


def _clear_heights(
    boxes: Sequence[Box], x: float, ink: Sequence[Box], up: float, down: float, air: float
) -> list[float]:
    """For each clear gap between `up` and `down`, the least move that takes the boxes there."""
    barred = []
    for left, top, right, bottom in boxes:
        left, right = left + x - air * 0.75, right + x + air * 0.75
        barred += [
            (other[1] - air - bottom, other[3] + air - top)
            for other in ink
            if other[0] < right and other[2] > left
        ]
    barred.sort()
    free = []
    for start, stop in [*barred, (FAR, FAR)]:
        if up <= start and up <= down:
            free.append(min(max(up, 0.0), start, down))
        if stop > up:
            up = stop
    return free


def _grown(box: Box, across: float, down: float) -> Box:
    return box[0] - across, box[1] - down, box[2] + across, box[3] + down
