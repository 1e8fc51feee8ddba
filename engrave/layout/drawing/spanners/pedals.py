"""Pedal signs and lines, on one baseline as far as the notes allow."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import EMPTY, Stencil, overlay, path
from engrave.layout.drawing.marks.placement import (
    Piece,
    clear_axis,
    is_above,
    keep_on_page,
    place_each,
)
from engrave.layout.drawing.spanners.ends import (
    closing_x,
    line_format,
    lines,
    moment_or,
    moment_x,
    system_end,
    system_start,
)
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.score.spanners import Line

SIZE: Final = 0.85
HOOK: Final = 11.0
NOTCH: Final = 5.0
FROM_STAFF: Final = 30.0
DRIFT: Final = 55.0  # how much farther from its notes a pedalling may go to share a baseline
JOINED: Final = 12.0  # pedallings as near as this stay level for half as much again

Pedalling = list[Piece]  # from a depression to its release, which is sought on the same line


def is_line(pedal: Line) -> bool:
    return pedal.start.get("line") == "yes"


def pedal_sign(pedal: Line, kit: Kit) -> Stencil:
    """What stands at its start: nothing for a plain line."""
    start = pedal.start
    if start.get("sign", "no" if is_line(pedal) else "yes") != "yes" or start.type == "resume":
        return EMPTY
    short = start.get("abbreviated") == "yes"
    if start.type == "sostenuto":
        return kit.glyph("keyboardPedalS" if short else "keyboardPedalSost", SIZE)
    return kit.glyph("keyboardPedalP" if short else "keyboardPedalPed", SIZE)


def release_sign(pedal: Line, kit: Kit) -> Stencil:
    released = pedal.stop.type == "stop" and pedal.stop.get("sign") != "no"
    return kit.glyph("keyboardPedalUp", SIZE) if released and not is_line(pedal) else EMPTY


def draw_pedals(strip: Strip) -> None:
    rows: list[tuple[Staff, bool, list[Pedalling]]] = []
    for pedal, starts, stops in lines(strip, "pedal"):
        staff, format = strip.staff(pedal.staff), line_format(strip, pedal, starts)
        above = is_above(format, pedal.placement, False)
        lowest = list(strip.staves.values())[-1]
        # A height that counts from another staff holds only while the staves keep their distance.
        holds = (
            staff.obeys and format.default_y is not None and (strip.settled or strip.span.strict)
        )
        moved = not above and staff is not lowest and not holds
        staff = lowest if moved else staff
        draw = _line if is_line(pedal) else _signs
        pieces = draw(strip, staff, pedal, starts, stops)
        if not pieces:
            continue
        for piece in pieces if moved else ():
            piece.forget_height()
        # A second pedal that is held at the same time takes a row of its own.
        for own, side, row in rows:
            if own is staff and side == above and pieces[0].left > row[-1][-1].right - 20:
                break
        else:
            row = []
            rows.append((staff, above, row))
        for before, piece in zip([row[-1][-1] if row else None, *pieces], pieces, strict=False):
            if before:
                piece.x += max(0.0, before.right + (1 if is_line(pedal) else 3) - piece.left)
            keep_on_page(strip, staff, [piece])
        row.append(pieces)
    for staff, above, row in rows:
        for terrace in _terraces(staff, row, above):
            place_each(strip, staff, terrace, above, 12.0 if above else FROM_STAFF)


def _terraces(staff: Staff, row: list[Pedalling], above: bool) -> list[list[Piece]]:
    """One deep note does not take all the pedalling of a system far down, towards the next one."""
    terraces: list[list[Piece]] = []
    low = high = 0.0
    for pieces in row:
        depth = max(abs(clear_axis(staff, pieces, above, 0.0)), staff.height + FROM_STAFF)
        low, high = min(low, depth), max(high, depth)
        joined = bool(terraces) and pieces[0].left - terraces[-1][-1].right < JOINED
        if not terraces or high - low > DRIFT * (1.5 if joined else 1):
            terraces.append([])
            low = high = depth
        terraces[-1] += pieces
    return terraces


def _stop_x(strip: Strip, staff: Staff, pedal: Line, before: float) -> float:
    usual = closing_x(strip, staff, pedal) - before
    return moment_or(strip, staff, pedal.stop, usual) if strip.holds(pedal.stop.measure) else usual


def _signs(strip: Strip, staff: Staff, pedal: Line, starts: bool, stops: bool) -> list[Piece]:
    sign, release = pedal_sign(pedal, strip.kit), release_sign(pedal, strip.kit)
    source = strip.source(pedal.start.measure)
    pieces = []
    for moment in (pedal.start, *pedal.changes):
        if strip.holds(moment.measure) and moment.type != "continue":
            x = moment_or(strip, staff, moment, moment_x(strip, staff, moment) - 4)
            if moment is not pedal.start:
                up = strip.kit.glyph("keyboardPedalUp", SIZE)
                pieces.append(Piece("pedal", up, x - up.right - 2, source, moment.format))
            pieces.append(Piece("pedal", sign, x, source, moment.format))
    if stops:
        x = _stop_x(strip, staff, pedal, release.right + 6)
        pieces.append(Piece("pedal", release, x, source, pedal.stop.format))
    return [piece for piece in pieces if piece.stencil.ink]


def _line(strip: Strip, staff: Staff, pedal: Line, starts: bool, stops: bool) -> list[Piece]:
    sign = pedal_sign(pedal, strip.kit) if starts else EMPTY
    left, right = system_start(strip, staff), system_end(strip, staff)
    if starts:
        left = moment_or(
            strip, staff, pedal.start, moment_x(strip, staff, pedal.start) - (4 if sign.ink else 0)
        )
    if stops:
        right = _stop_x(strip, staff, pedal, 7.0)
    start = sign.right + 1 if sign.ink else 0.0
    length = max(right - left, start + 3)
    points = [start, 0.0]
    if starts and not sign.ink and pedal.start.type != "resume":
        points = [0.0, -HOOK, *points]
    for change in pedal.changes:
        if strip.holds(change.measure) and change.type == "change":
            x = moment_or(strip, staff, change, moment_x(strip, staff, change) + NOTCH) - left
            points += (max(x - NOTCH, points[-2]), 0.0, x, -HOOK, x + NOTCH, 0.0)
    length = max(length, points[-2])
    points += (length, 0.0)
    if stops and pedal.stop.type != "discontinue":
        points += (length, -HOOK)
    line = path("M" + "L" * (len(points) // 2 - 1), tuple(points), strip.kit.style.pedal_line)
    source = strip.source(pedal.start.measure)
    return [Piece("pedal", overlay([sign, line]), left, source, line_format(strip, pedal, starts))]
