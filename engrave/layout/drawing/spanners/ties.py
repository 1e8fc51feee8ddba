"""Ties."""

from __future__ import annotations

import math
from bisect import bisect_left
from itertools import pairwise
from typing import Final

from engrave.display.sheet import Item
from engrave.layout.core.boxes import touches
from engrave.layout.core.curves import Curve, bow
from engrave.layout.drawing.spanners.ends import (
    End,
    home_staff,
    note_spanners,
    system_end,
    system_start,
)
from engrave.layout.drawing.spanners.slurs.arch import Arch
from engrave.layout.geometry.chord import ChordShape
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.score.spanners import NoteSpanner

GAP: Final = 2.0  # to heads, stems and dots
HALF_HEAD: Final = 5.0  # some are taller, such as slashes
TIE_ROOM: Final = 22.0  # from the middle of its head
TILTED: Final = 0.8  # of the height of a slur
OPEN_LENGTH: Final = 22.0  # of a tie with one note
SHORTEST_OPEN: Final = 9.0
SHORTEST_BROKEN: Final = 35.0  # a shorter one has no room to pass a signature
FINE_STEPS: Final = 256
BEFORE_NEXT: Final = 6.0
LINE_CLEARANCE: Final = 2.4  # from the middle of a tie's crown to the middle of a staff line


def draw_ties(strip: Strip) -> None:
    for tie, start, stop in note_spanners(strip, "tie"):
        if start and stop and start[0].staff != stop[0].staff:
            strip.crossed = True
            if not strip.settled:
                continue
        if (start or stop) and any(end[1].visible for end in (start, stop) if end):
            staff = home_staff(strip, tie, start, stop)
            _draw_tie(strip, staff, tie, start, stop, _is_above(staff, tie, start, stop))


def _is_above(staff: Staff, tie: NoteSpanner, start: End | None, stop: End | None) -> bool:
    for end in (tie.start, tie.stop):
        if end and end.format.placement:
            return end.format.placement == "above"
    ends = [end for end in (start, stop) if end]
    shape, head = ends[0]
    side = shape.side or ends[-1][0].side
    if side:
        flagged = shape.flag and shape.up and side < 0 and len(shape.heads) == 1
        return side < 0 and not (flagged and stop and _is_free_below(staff, shape, stop[0]))
    place = 2 * shape.heads.index(head) + 1 - len(shape.heads)
    if place:
        return place < 0
    last = ends[-1][0]
    graces = [
        near.bottom - head.y
        for near in staff.shapes_between(shape.x, last.x)
        if near.chord.grace and shape.x < near.x < last.x
    ]
    if graces and max(graces) <= 0:  # it passes under them
        return False
    return not (shape.up and last.up)


def _is_free_below(staff: Staff, first: ChordShape, last: ChordShape) -> bool:
    """A tie would sooner pass there than be caught on a flag."""
    room = (first.x + first.width, first.bottom + HALF_HEAD, last.center, first.bottom + TIE_ROOM)
    near = staff.shapes_between(first.x, last.x)
    others = [
        box for shape in near if shape is not first and shape is not last for box in shape.ink
    ]
    return not touches(room, others)


def _is_outer(end: End, above: bool) -> bool:
    shape, head = end
    return head is shape.heads[0 if above else -1]


def _draw_tie(
    strip: Strip, staff: Staff, tie: NoteSpanner, start: End | None, stop: End | None, above: bool
) -> None:
    outward = -1.0 if above else 1.0
    ends = [end for end in (start, stop) if end]
    # Both ends leave from over their heads, or both from beside them.
    over = all(_is_outer(end, above) for end in ends)
    shape, head = ends[0]
    half = max(-head.stencil.top if above else head.stencil.bottom, HALF_HEAD * shape.size)
    lift = outward * (half + GAP * shape.size if over else HALF_HEAD / 2.0 * shape.size)
    y0 = ends[0][1].y + lift
    y3 = ends[-1][1].y + lift + strip.offset(staff, ends[-1][0].staff)
    x0 = _leave(staff, start, y0, outward, over) if start else system_start(strip, staff)
    x3 = (
        _arrive(staff, stop, ends[-1][1].y + lift, outward, over)
        if stop
        else system_end(strip, staff)
    )
    if start and stop and over and x3 < x0 + SHORTEST_OPEN:
        # Squeezed between a stem and an accidental it would be a speck, so it keeps to its line.
        y0, y3 = (y - lift + outward * HALF_HEAD / 2.0 * shape.size for y in (y0, y3))
        x0, x3 = shape.x + head.x + head.stencil.right + GAP, stop[0].x + stop[1].x - GAP
    if not start:
        x0 = x3 - OPEN_LENGTH / 1.5 if not tie.start else min(max(x0, x3 - 30.0), x3 - 12.0)
    if not stop:
        x3 = _hanging_end(staff, ends[0][0], x0, y0) if not tie.stop else max(x3, x0 + 12.0)
    if x3 < x0 + 6.0:
        x0, x3 = (x0 + x3) / 2.0 - 3.0, (x0 + x3) / 2.0 + 3.0
    length = x3 - x0
    height = min(3.2 + 3.0 * math.sqrt(max(length / 10.0 - 1.0, 0.0)), 12.5 if over else 9.0)
    if y0 == y3 and not staff.state.tab:
        y0, height = _off_the_lines(staff, y0, height, outward)
        y3 = y0
    reach = length * (0.28 if length < 60.0 else 0.2)
    if y0 == y3:
        crown = y0 + outward * height
        curve = Curve(x0, y0, x0 + reach, crown, x3 - reach, crown, x3, y3)
    else:  # between staves, clefs or spellings it bows as a slur does
        curve = Arch(x0, y0 * outward, x3, y3 * outward, TILTED).curve(outward)
    if staff.obeys:
        from engrave.layout.drawing.spanners.stated_curves import stated_curve

        curve = stated_curve(strip, staff, tie, curve, start, stop)
    stated = tie.start or tie.stop
    assert stated
    format, style = stated.format, strip.kit.style
    thickness = style.tie_middle * (1.0 if length > 20.0 else 0.8) * ends[0][0].size
    pieces = _round_signs(staff, curve) if length > SHORTEST_BROKEN else [curve]
    ink = tuple(ink for piece in pieces for ink in bow(piece, thickness, style.tie_end, format))
    staff.items.append(
        Item(tie.kind, ink, 0.0, 0.0, ends[0][0].source, format.color, None, format.id)
    )
    boxes = [
        (ax, ay - 1.0, bx, by + 1.0) if ay < by else (ax, by - 1.0, bx, ay + 1.0)
        for (ax, ay), (bx, by) in pairwise(curve.points(coarse=True))
    ]
    staff.ties += boxes
    staff.cover_boxes(boxes)


def _round_signs(staff: Staff, curve: Curve) -> list[Curve]:
    """It breaks for a clef, key or time signature in its way."""
    signs = [box for box in staff.obstacles if curve.x0 < box[0] and box[2] < curve.x3]
    if not signs:
        return [curve]
    heights = [y for _, y in curve.points()]
    signs = [box for box in signs if box[1] < max(heights) and box[3] > min(heights)]
    if not signs:
        return [curve]
    left, right = min(box[0] for box in signs) - GAP, max(box[2] for box in signs) + GAP
    if min(left - curve.x0, curve.x3 - right) < SHORTEST_OPEN:
        return [curve]
    return [curve.between(0.0, _share_at(curve, left)), curve.between(_share_at(curve, right), 1.0)]


def _share_at(curve: Curve, x: float) -> float:
    steps = range(FINE_STEPS + 1)
    return bisect_left(steps, x, key=lambda n: curve.between(0.0, n / FINE_STEPS).x3) / FINE_STEPS


def _hanging_end(staff: Staff, shape: ChordShape, x: float, y: float) -> float:
    """A tie with one note stops well short of the next, or it would seem to lead there."""
    ahead = [
        box[0] - BEFORE_NEXT
        for other in staff.shapes_between(x, x + OPEN_LENGTH)
        if other.x > shape.x + shape.width
        for box in other.ink
        if box[1] - OPEN_LENGTH / 2 < y < box[3] + OPEN_LENGTH / 2
    ]
    return max(min([x + OPEN_LENGTH, *ahead]), x + SHORTEST_OPEN)


def _ink_near(
    staff: Staff, shape: ChordShape, y: float, outward: float
) -> list[tuple[float, float]]:
    """The left and right of what stands in the column at the height where a tie sets off."""
    top, bottom = (y - 3.5, y + 0.5) if outward < 0.0 else (y - 0.5, y + 3.5)
    shapes = [shape]
    if staff.polyphonic and not shape.chord.grace:
        near = staff.shapes_between(shape.x, shape.x)
        shapes = [s for s in near if s.column is shape.column and not s.chord.grace]
    return [(b[0], b[2]) for s in shapes for b in s.ink if b[1] < bottom and b[3] > top]


def _leave(staff: Staff, end: End, y: float, outward: float, over: bool) -> float:
    shape, head = end
    x = shape.x + head.x + head.stencil.right * (0.62 if over else 1.0) + (0.0 if over else GAP)
    return max(
        [x, *[right + GAP for _, right in _ink_near(staff, shape, y, outward) if right > x - 3.0]]
    )


def _arrive(staff: Staff, end: End, y: float, outward: float, over: bool) -> float:
    shape, head = end
    x = shape.x + head.x + (head.stencil.right * 0.38 if over else -GAP)
    return min(
        [x, *[left - GAP for left, _ in _ink_near(staff, shape, y, outward) if left < x + 3.0]]
    )


def _off_the_lines(staff: Staff, y: float, height: float, outward: float) -> tuple[float, float]:
    """Flattens or raises a tie whose crown would run along a staff line."""
    crown = y + outward * 0.75 * height
    line = round(crown / 10) * 10
    past = (crown - line) * outward
    if not 0 <= line <= staff.height or abs(past) >= LINE_CLEARANCE:
        return y, height
    flattened = height - (past + LINE_CLEARANCE) / 0.75
    if past < 0 and flattened >= max(3.2, 0.7 * height):
        return y, flattened
    rise = LINE_CLEARANCE - past
    return y + outward * rise * 0.5, height + rise * 0.5 / 0.75
