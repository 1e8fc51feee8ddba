"""The shape that a file gives a slur or a tie. It is a proposal, which the arbiter judges."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from engrave.display.ink import Path
from engrave.display.sheet import Item
from engrave.layout.core.curves import Curve
from engrave.layout.core.ink_map import ink_boxes
from engrave.layout.drawing.marks.arbiter import is_clear
from engrave.layout.drawing.marks.placement import note_point
from engrave.layout.drawing.spanners.ends import End
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.score.formatting import PLAIN
from engrave.score.spanners import NoteEnd, NoteSpanner

NEAR_NOTE: Final = 60.0  # an end that is further from all the ink of its chord has lost it
THICKNESS: Final = 0.6  # of the line that is judged: an author's curve may graze a box
# Our heads and stems are not quite the exporter's, so a curve may move outward by these steps.
NUDGES: Final = (0.0, 2.5, 5.0, 8.0)

Handle = tuple[float, float, float, float]  # an end and its control point


class _Lines:
    """The items that editions let a curve cross."""

    def __contains__(self, item: object) -> bool:
        return isinstance(item, Item) and item.kind in ("stem", "ledger-line", "tie", "slur")


def stated_curve(
    strip: Strip,
    staff: Staff,
    spanner: NoteSpanner,
    ours: Curve,
    start: End | None,
    stop: End | None,
    reshaped: Callable[[Curve], Curve] | None = None,
) -> Curve:
    """With whatever the file says of this system's share of it, where that is possible.

    Where it gives only the ends, the curve between them is `reshaped`.
    """
    if not (_is_stated(spanner.start) or _is_stated(spanner.stop) or spanner.continues):
        return ours
    curve = _proposed(strip, staff, spanner, ours, start, stop)
    shaped = any(end and end.bezier for end in (spanner.start, spanner.stop, *spanner.continues))
    if reshaped and not shaped and curve != ours:
        curve = reshaped(curve)
    if curve == ours or strip.span.strict:
        return curve
    ends = ((start, curve.x0, curve.y0), (stop, curve.x3, curve.y3))
    if curve.x3 <= curve.x0 or any(end and _is_lost(strip, staff, end, x, y) for end, x, y in ends):
        return ours
    outward = -1.0 if curve.y1 + curve.y2 < curve.y0 + curve.y3 else 1.0
    line = (Path("MC", tuple(curve), THICKNESS),)
    for nudge in NUDGES:
        if is_clear(staff, ink_boxes(line, 0.0, nudge * outward), ignoring=_Lines()):
            return curve.lowered(nudge * outward)
    return ours


def _is_stated(end: NoteEnd | None) -> bool:
    if end is None or (end.format is PLAIN and not end.bezier):
        return False
    return bool(end.bezier) or end.format[:4] != PLAIN[:4]


def _proposed(
    strip: Strip,
    staff: Staff,
    spanner: NoteSpanner,
    ours: Curve,
    start: End | None,
    stop: End | None,
) -> Curve:
    opening, closing = spanner.start if start else None, spanner.stop if stop else None
    breaks = [end for end in spanner.continues if end.chord in strip.shapes]
    if not start and breaks:
        opening = breaks.pop(0)
    if not stop and breaks:
        closing = breaks.pop()
    # Control points that were made for a longer or a shorter piece would distort this one.
    whole = not breaks and opening is not None and closing is not None
    x0, y0, x1, y1 = _handle(strip, staff, opening, ours[:4], whole)
    x3, y3, x2, y2 = _handle(strip, staff, closing, (*ours[6:], *ours[4:6]), whole)
    if not strip.span.strict:  # an open end stays at our system's edge, and follows the other
        if not start:
            x0, x1 = ours.x0, x1 + ours.x0 - x0
        if not stop:
            x3, x2 = ours.x3, x2 + ours.x3 - x3
    if not opening:
        y0, y1 = y0 + y3 - ours.y3, y1 + y3 - ours.y3
    elif not closing:
        y3, y2 = y3 + y0 - ours.y0, y2 + y0 - ours.y0
    return Curve(x0, y0, x1, y1, x2, y2, x3, y3)


def _handle(
    strip: Strip, staff: Staff, stated: NoteEnd | None, ours: Handle, whole: bool
) -> Handle:
    """Positions count from the end's own note and staff."""
    if stated is None:
        return ours
    x, y, control_x, control_y = ours
    shape, _ = strip.shapes[stated.chord].head_of(stated.note)
    offset = strip.offset(staff, shape.staff)
    at_x, at_y = note_point(staff, stated.format, shape.x, x, y - offset)
    at_y += offset
    if stated.bezier and (whole or strip.span.strict):
        across, up = stated.bezier
        return at_x, at_y, at_x + across / staff.scale, at_y - up / staff.scale
    return at_x, at_y, control_x + at_x - x, control_y + at_y - y


def _is_lost(strip: Strip, staff: Staff, end: End, x: float, y: float) -> bool:
    shape = end[0]
    y -= strip.offset(staff, shape.staff)
    return bool(shape.ink) and all(
        max(left - x, x - right, top - y, y - bottom) > NEAR_NOTE
        for left, top, right, bottom in shape.ink
    )
