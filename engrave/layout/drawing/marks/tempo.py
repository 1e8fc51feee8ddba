"""A tempo and its metronome mark, on one line."""

from __future__ import annotations

from typing import Final

from engrave.layout.drawing.marks.placement import keep_on_page
from engrave.layout.drawing.marks.rows import METRONOME_GAP, Row
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip

SAME_LINE: Final = 10.0  # stated baselines as near as this are meant as one


def join_metronomes(strip: Strip, rows: list[Row]) -> None:
    """A metronome mark goes after the words that it explains, unless it has a place of its own."""
    marks = [row for row in rows if row.above and _is_metronome(row)]
    if not marks:
        return
    words: dict[tuple[Staff, tuple[int, int]], Row] = {}
    for row in sorted(rows, key=lambda row: row.layer != "tempo"):
        texts = row.pieces[-1].kind == "words" and row.layer in ("tempo", "words")
        if texts and row.above and not _is_metronome(row):
            words.setdefault((row.staff, row.moment), row)
    for mark in marks:
        lead = words.pop((mark.staff, mark.moment), None)
        if lead is None or not _may_follow(strip, lead, mark):
            continue
        shift = lead.right + METRONOME_GAP - mark.left
        excess = mark.right + shift - strip.span.right_edge / mark.staff.scale
        if excess <= 0 or lead.left - excess >= _bar_start(strip, lead):
            mark.move(shift)
            lead.pieces += mark.pieces
            lead.layer = "tempo"
            keep_on_page(strip, lead.staff, lead.pieces)
            rows.remove(mark)


def _is_metronome(row: Row) -> bool:
    """Many are written as words, such as "(♩ = 96)"."""
    first = row.pieces[0]
    if first.kind != "words":
        return first.kind == "metronome"
    beat, equals, _ = (first.stencil.label or "").partition("=")
    return bool(equals) and sum(map(str.isalpha, beat)) <= len("MM")


def _may_follow(strip: Strip, lead: Row, mark: Row) -> bool:
    if mark.movable and not mark.fixed:
        return not strip.span.strict or (lead.movable and not lead.fixed)
    if strip.span.strict or lead.height is None or mark.height is None:
        return False
    # The author's words were narrower than ours.
    return abs(lead.height - mark.height) < SAME_LINE and lead.left <= mark.left < lead.right


def _bar_start(strip: Strip, row: Row) -> float:
    return strip.span.bar_of(row.moment[0]).x / row.staff.scale
