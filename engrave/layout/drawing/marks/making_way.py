"""A bare tuplet number reads as well on either side of its notes, so it makes way.

Some programs export the numbers that their author hid, and leave no room for them.
"""

from __future__ import annotations

from engrave.display.sheet import Item
from engrave.layout.core.boxes import shifted
from engrave.layout.core.ink_map import around, ink_boxes
from engrave.layout.core.stencil import Box
from engrave.layout.drawing.marks import arbiter
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip


def bare_numbers(staff: Staff) -> dict[Item, Box]:
    numbers = {
        item: around(ink_boxes(item.ink, item.x, item.y, rough=True))
        for item in staff.items
        if item.kind == "tuplet" and item.label
    }
    # A bracket makes it much wider than it is high.
    return {item: b for item, b in numbers.items() if b[2] - b[0] < 1.5 * (b[3] - b[1])}


def clear_other_parts(strip: Strip) -> None:
    """Numbers were placed before the notes of the part below were known."""
    for staff in strip.staves.values() if not strip.span.strict else ():
        if any(other.foreign for other in staff.neighbours):
            for item, box in bare_numbers(staff).items():
                near = arbiter.meets_neighbour(strip, staff, box)
                if near and not arbiter.is_clear(staff, [box], ignoring=staff.items):
                    _cross_over(strip, staff, item, box)


def make_way(strip: Strip, staff: Staff, boxes: list[Box]) -> None:
    """Moves the numbers that touch these boxes, if nothing else does."""
    owners = [(staff, 0.0, 1.0), *[(n.staff, n.y, n.size) for n in staff.neighbours]]
    numbers = [bare_numbers(owner) for owner, _, _ in owners]
    movable = {item for own in numbers for item in own}
    if not boxes or not arbiter.is_clear(staff, boxes, -arbiter.AIR, movable):
        return
    left, top, right, bottom = around(boxes)
    for (owner, y, size), own in zip(owners, numbers, strict=True):
        for item, box in own.items():
            across = box[0] * size < right and box[2] * size > left
            if across and box[1] * size + y < bottom and box[3] * size + y > top:
                _cross_over(strip, owner, item, box)


def _cross_over(strip: Strip, staff: Staff, item: Item, box: Box) -> None:
    if box[1] + box[3] > staff.height:
        y = -staff.above.height(box[0], box[2]) - arbiter.AIR - box[3]
    else:
        y = staff.below.height(box[0], box[2]) + arbiter.AIR - box[1]
    boxes = shifted([box], 0.0, y)
    move = arbiter.nearest_clear(strip, staff, boxes, 0.0, arbiter.REACH, arbiter.LEAST_AIR)
    if move:
        item.y += y + move[1]
        staff.cover(*shifted(boxes, *move)[0])
        staff.ink.forget()
