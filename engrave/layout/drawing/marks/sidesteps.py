"""Small moves along the staff that keep directions clear of barlines, stems and each other."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.boxes import touches
from engrave.layout.core.stencil import Box
from engrave.layout.drawing.marks.directions import WORD_GAP, Row
from engrave.layout.drawing.marks.placement import GIVE, clear_axis, keep_on_page, stated_y
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip

BARLINE_GAP: Final = 3.0
POST_GAP: Final = 3.5
SIDESTEP: Final = 14.0
TANGLED: Final = 4.0  # texts that overlap by less can still be read


def step_aside(strip: Strip, rows: list[Row]) -> None:
    """Moves a dynamic a little to clear a barline, or a stem that would push it far out."""
    for row in rows:
        staff, format = row.staff, row.pieces[0].format
        if row.layer != "dynamics" or not row.movable or row.fixed:
            continue
        if staff.obeys and (format.relative_x or format.halign):
            continue
        bar = strip.span.bar_of(row.moment[0])
        if row.has("dynamics") and len(row.pieces) == 1:
            _avoid_stem(row, bar.content_x / staff.scale + BARLINE_GAP)
        if _faces_barlines(strip, staff, row.above):
            start = bar.x / staff.scale + BARLINE_GAP
            end = bar.columns[-1].x / staff.scale - BARLINE_GAP
            if 0 < row.right - end < SIDESTEP and row.left - (row.right - end) > start:
                row.move(end - row.right)
            elif 0 < start - row.left < SIDESTEP:
                row.move(start - row.left)
        for left, right in () if row.above else staff.posts:
            if row.left < right + POST_GAP and left < row.left + 2 * SIDESTEP and left < row.right:
                row.move(right + POST_GAP - row.left)
        keep_on_page(strip, staff, row.pieces)


def follow_dynamics(strip: Strip, rows: list[Row]) -> None:
    """At one moment the dynamic comes first, and words follow it on its line."""
    leaders: dict[tuple[object, ...], Row] = {}
    free = [row for row in rows if row.layer == "dynamics" and not row.fixed]
    for row in sorted(free, key=lambda row: not row.has("dynamics")):
        key = (row.staff, row.above, row.moment)
        leader = leaders.setdefault(key, row)
        if leader is not row and row.movable and leader.pieces[-1].kind == "dynamics":
            shift = max(leader.right + WORD_GAP - row.left, 0.0)
            if row.right + shift <= strip.span.right_edge / row.staff.scale:
                row.move(shift)
                leaders[key] = row


def _faces_barlines(strip: Strip, staff: Staff, above: bool) -> bool:
    return staff.index + (-1 if above else 1) in strip.staves or not strip.part.has_lyrics


def _avoid_stem(row: Row, leftmost: float) -> None:
    def reach() -> float:
        axis = clear_axis(row.staff, row.pieces, row.above, 0.0)
        return max(-axis, 12.0) if row.above else max(axis, row.staff.height + 21)

    best, least, moved = 0.0, reach(), 0.0
    for shift in (-6.0, -11.0):
        row.move(shift - moved)
        moved = shift
        if row.left >= leftmost and (cost := reach() - shift) < least:
            best, least = shift, cost
    row.move(best - moved)


def untangle(strip: Strip, rows: list[Row]) -> None:
    """A stated place that would print one text over another no longer makes sense."""
    if strip.span.strict or not strip.span.obeys:
        return
    taken: dict[Staff, list[Box]] = {}
    for row in rows:
        if not row.fixed or not row.pieces[0].stencil.label:
            continue
        if strip.kit.defaults.keeps_clear:
            _find_alignment(row)
        others = taken.setdefault(row.staff, [])
        under = [box for box in others if touches(_box(row), [box], -TANGLED)]
        if under and row.movable and row.left > under[-1][0] + 2 * TANGLED and row.has("metronome"):
            row.move(under[-1][2] + WORD_GAP - row.left)
            keep_on_page(strip, row.staff, row.pieces)
        if touches(_box(row), others, -TANGLED):
            row.layer = "displaced"
            for piece in row.pieces:
                piece.format = piece.format._replace(default_y=None, relative_y=0.0)
        else:
            others.append(_box(row))


def _box(row: Row) -> Box:
    y = stated_y(row.staff, row.pieces[0].format) or 0.0
    stencils = [piece.stencil for piece in row.pieces]
    return (
        row.left,
        y + min(s.top for s in stencils),
        row.right,
        y + max(s.bottom for s in stencils),
    )


def _find_alignment(row: Row) -> None:
    """Words that would run into the notes must have been centred or flush right."""
    format = row.pieces[0].format
    if len(row.pieces) > 1 or not row.has("words") or format.halign or format.justify:
        return
    y = stated_y(row.staff, format) or 0.0
    step = row.pieces[0].stencil.advance / 2
    for attempt in range(3):
        axis = clear_axis(row.staff, row.pieces, row.above, -TANGLED if attempt else 0.5 - GIVE)
        if axis >= y if row.above else axis <= y:
            return
        row.move(-step)
    row.move(3 * step)
