"""Dynamics between the staves of one part: in the middle, and on one axis where they can be."""

from __future__ import annotations

from collections.abc import Container
from typing import Final

from engrave.display.sheet import Item
from engrave.layout.core.boxes import touches
from engrave.layout.core.ink_map import ink_boxes
from engrave.layout.core.stencil import Box
from engrave.layout.drawing.marks import arbiter
from engrave.layout.drawing.marks.giving_way import interrupted, trimmed
from engrave.layout.drawing.marks.piece import Piece, draw
from engrave.layout.drawing.marks.rows import LINE_AXIS, Row
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip

LINES: Final = ("wedge", "dashes", "bracket")
AIR: Final = 3.5
MOST_SLURS: Final = 2  # a line that more slurs would cut through is clearer outside the staves
SIDESTEP: Final = 24.0  # enough for a "pp" to stand before the stem of its note
MOST_TRIMMED: Final = 0.4  # a hairpin that loses more no longer says where it starts and stops
STEP: Final = 4.0  # between the heights at which a shorter hairpin is tried
MOST_AFLOAT: Final = 100  # marks in one gap: more are a crowd, and centring them is quadratic
OFF_AXIS: Final = 8.0  # each run that cannot reach the common axis weighs as this far off centre


def lower_staff(strip: Strip, row: Row) -> Staff | None:
    """The staff under a row that stands between two."""
    lower = None if row.above else strip.staves.get(row.staff.index + 1)
    return lower if lower and lower.scale == row.staff.scale else None


def thread(strip: Strip, rows: list[Row], lower: Staff) -> bool:
    """Draws rows on one axis among ink that joins the staves, if they touch none of it."""
    pieces = [piece for row in rows for piece in row.pieces]
    sideways = 0.0 if len(rows) > 1 or any(p.kind in LINES for p in pieces) else SIDESTEP
    return bool(_nearest(strip, rows[0].staff, lower, pieces, sideways, ()))


def squeeze(strip: Strip, rows: list[Row], lower: Staff) -> bool:
    """The same at a price: hairpins are cut short, dashes leave gaps, or a slur passes through."""
    staff = rows[0].staff
    pieces = [piece for row in rows for piece in row.pieces]
    wedges = all(piece.redrawn for piece in pieces)
    if wedges and _shortened(strip, staff, lower, pieces, ()):
        return True
    if len(pieces) > 1 and pieces[-1].kind == "dashes" and _with_gaps(strip, staff, lower, pieces):
        return True
    lines = all(piece.kind in LINES for piece in pieces)
    staff.cramped |= not (lines and all(_is_barred(staff, lower, piece) for piece in pieces))
    slurs = {item for each in strip.staves.values() for item in each.items if item.kind == "slur"}
    if not lines or _slurs_across(strip, staff, lower, pieces) > MOST_SLURS:
        return False
    if _nearest(strip, staff, lower, pieces, 0.0, slurs):
        return True
    return wedges and _shortened(strip, staff, lower, pieces, slurs)


def _middle(strip: Strip, staff: Staff, lower: Staff) -> float:
    return (staff.height + strip.offset(staff, lower.index)) / 2


def _nearest(
    strip: Strip,
    staff: Staff,
    lower: Staff,
    pieces: list[Piece],
    sideways: float,
    ignoring: Container[Item],
) -> list[Item]:
    middle = _middle(strip, staff, lower)
    heights = [middle - LINE_AXIS + piece.drop for piece in pieces]
    boxes = [
        box
        for piece, y in zip(pieces, heights, strict=True)
        for box in ink_boxes(piece.stencil.ink, piece.x, y, rough=piece.kind not in LINES)
    ]
    move = arbiter.nearest_clear(strip, staff, boxes, sideways, middle, AIR, ignoring)
    return draw(staff, pieces, heights, move) if move else []


def _with_gaps(strip: Strip, staff: Staff, lower: Staff, pieces: list[Piece]) -> bool:
    *words, dashes = pieces
    if items := _nearest(strip, staff, lower, words, 0.0, ()):
        y = items[0].y - words[0].drop + dashes.drop
        draw(staff, [interrupted(staff, dashes, y)], [y], arbiter.STAY)
    return bool(items)


def _shortened(
    strip: Strip, staff: Staff, lower: Staff, lines: list[Piece], ignoring: Container[Item]
) -> bool:
    middle = _middle(strip, staff, lower)
    room = middle - staff.height - max(line.stencil.height for line in lines) / 2 - AIR
    choices = []
    for step in range(-int(room / STEP), int(room / STEP) + 1):
        y = middle + step * STEP
        shorter = [
            each for line in lines if (each := trimmed(staff, line, y, MOST_TRIMMED, ignoring))
        ]
        if len(shorter) == len(lines):
            choices.append((abs(y - middle) - sum(s.stencil.width for s in shorter), y, shorter))
    if choices:
        _, y, shorter = min(choices, key=lambda choice: choice[0])
        draw(staff, shorter, [y] * len(shorter), arbiter.STAY)
    return bool(choices)


def _slurs_across(strip: Strip, staff: Staff, lower: Staff, lines: list[Piece]) -> int:
    middle = _middle(strip, staff, lower)
    way = (lines[0].left, middle - 1, lines[-1].right, middle + 1)
    return sum(
        touches(way, ink_boxes(item.ink, item.x, item.y + strip.offset(staff, each.index)))
        for each in (staff, lower)
        for item in each.items
        if item.kind == "slur"
    )


def _is_barred(staff: Staff, lower: Staff, line: Piece) -> bool:
    """Whether stems join the staves along its middle, so that no distance would let it pass."""
    spare = line.stencil.width * MOST_TRIMMED / 2
    upper_shapes, lower_shapes = (
        [shape for shape in each.shapes if line.left + spare < shape.center < line.right - spare]
        for each in (staff, lower)
    )
    beams = {shape.chord.beam for shape in upper_shapes if shape.chord.beam}
    spanning = any(shape.others for shape in upper_shapes + lower_shapes)
    return spanning or any(shape.chord.beam in beams for shape in lower_shapes)


def set_afloat(staff: Staff, items: list[Item], boxes: list[Box]) -> None:
    """Leaves a run to be centred. One that hangs under another can only move with it."""
    if sum(len(own) for own, _ in staff.floating) > MOST_AFLOAT:
        return
    for over in [each for each in staff.floating if _is_over(each[1], boxes)]:
        staff.floating.remove(over)
        items, boxes = over[0] + items, over[1] + boxes
    staff.floating.append((items, boxes))


def _is_over(upper: list[Box], lower: list[Box]) -> bool:
    return any(a[0] < b[2] and b[0] < a[2] for a in upper for b in lower)


def center_between_staves(strip: Strip) -> None:
    """Once distances are final, lowers the runs in each gap to one axis, as far as each can go."""
    padding = strip.kit.style.mark_padding
    for staff in strip.staves.values():
        if not staff.floating:
            continue
        lower = strip.staves[staff.index + 1]
        offset = strip.offset(staff, lower.index)
        free = []
        for items, boxes in staff.floating:
            bottom = max(box[3] for box in boxes)
            if all(staff.below.height(box[0], box[2]) <= bottom + 0.01 for box in boxes):
                room = min(offset - lower.above.height(b[0] - 2, b[2] + 2) - b[3] for b in boxes)
                axes = [item.y + (0.0 if item.kind in LINES else LINE_AXIS) for item in items]
                axis = (min(axes) + max(axes)) / 2
                free.append((items, boxes, axis, axis + max(room - padding, 0.0)))
        middle = _middle(strip, staff, lower)
        # Of the heights that suit the most runs, the one nearest to the middle.
        best = min(
            [middle, *[y for _, _, high, low in free for y in (high, low)]],
            key=lambda y: abs(y - middle) + OFF_AXIS * sum(not a <= y <= b for _, _, a, b in free),
        )
        for items, boxes, axis, lowest in free:
            _lower(staff, items, boxes, min(best, lowest) - axis)
        staff.ink.forget()


def _lower(staff: Staff, items: list[Item], boxes: list[Box], drop: float) -> None:
    for item, box in zip(items, boxes, strict=True) if drop > 0 else ():
        item.y += drop
        moved = (box[0], box[1] + drop, box[2], box[3] + drop)
        staff.below.cover(box[0], box[2], moved[3])
        if box in staff.barline_gaps:
            staff.barline_gaps[staff.barline_gaps.index(box)] = moved
