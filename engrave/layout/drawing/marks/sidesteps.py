"""Small moves along the staff that keep directions clear of barlines, stems and each other."""

from __future__ import annotations

from itertools import pairwise
from typing import Final

from engrave.layout.drawing.marks.placement import clear_axis, keep_on_page
from engrave.layout.drawing.marks.rows import WORD_GAP, Row
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip

BARLINE_GAP: Final = 3.0
POST_GAP: Final = 3.5
AFTER_DYNAMIC: Final = 6.5
SIDESTEP: Final = 14.0
DEGREES: Final = frozenset(("più", "piu", "meno", "poco", "un poco", "plus", "moins", "sempre"))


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
            end = bar.columns[-1].x / staff.scale - BARLINE_GAP * (2 if row.has("words") else 1)
            if 0 < row.right - end < SIDESTEP and row.left - (row.right - end) > start:
                row.move(end - row.right)
            elif 0 < start - row.left < SIDESTEP:
                row.move(start - row.left)
        for left, right in () if row.above else staff.posts:
            if row.left < right + POST_GAP and left < row.left + 2 * SIDESTEP and left < row.right:
                row.move(right + POST_GAP - row.left)
        keep_on_page(strip, staff, row.pieces)


def keep_off_margin(strip: Strip, rows: list[Row]) -> None:
    """Only a text that its author put there runs on past the end of the staff."""
    span = strip.span
    for row in rows if span.obeys and not span.strict else ():
        between = row.staff.index + (-1 if row.above else 1) in strip.staves
        if row.movable and row.has("words") and (between or not (span.authored or span.closing)):
            excess = row.right - row.staff.width + BARLINE_GAP * between
            if 0 < excess < row.left:
                row.move(-excess)


def qualify_dynamics(rows: list[Row]) -> None:
    """A word of degree that the file has just before a dynamic stays before it, as in "più f"."""
    for word, dynamic in list(pairwise(rows)):
        if (
            (word.pieces[-1].stencil.label or "").strip().casefold() in DEGREES
            and dynamic.pieces[0].kind == "dynamics"
            and (word.moment, word.staff, word.above)
            == (dynamic.moment, dynamic.staff, dynamic.above)
            and all(row.movable and not row.fixed for row in (word, dynamic))
        ):
            word.move(max(dynamic.left - WORD_GAP - word.right, -SIDESTEP))
            dynamic.move(word.right + WORD_GAP - dynamic.left)
            dynamic.pieces[:0] = word.pieces
            rows.remove(word)


def follow_dynamics(strip: Strip, rows: list[Row]) -> None:
    """A dynamic comes first, and words at its moment or just after follow it on its line."""
    leaders: dict[tuple[Staff, bool], Row] = {}
    free = [row for row in rows if row.layer == "dynamics" and not row.fixed]
    for row in sorted(free, key=lambda row: (row.moment, not row.has("dynamics"))):
        leader = leaders.get((row.staff, row.above))
        if leader and row.movable and leader.pieces[-1].kind == "dynamics":
            shift = max(leader.right + AFTER_DYNAMIC - row.left, 0.0)
            follows = row.moment == leader.moment or (shift < 2 * SIDESTEP and row.has("words"))
            between = row.staff.index + (-1 if row.above else 1) in strip.staves
            edge = (
                row.staff.width - BARLINE_GAP
                if between
                else strip.span.right_edge / row.staff.scale
            )
            excess = max(row.right + shift - edge, 0.0)
            if follows and excess <= (2 * SIDESTEP if leader.movable else 0.0):
                row.move(shift - excess)
                leader.move(-excess)  # at a line's end, both step back rather than part
        leaders[row.staff, row.above] = row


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
