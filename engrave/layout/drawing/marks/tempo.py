"""A tempo stands above the system, with its metronome mark on its line."""

from __future__ import annotations

from itertools import groupby
from math import inf
from typing import Final

from engrave.layout.drawing.marks.placement import keep_on_page
from engrave.layout.drawing.marks.rows import METRONOME_GAP, Row
from engrave.layout.geometry.bar import Bar
from engrave.layout.geometry.system import Strip
from engrave.score.marks import Direction, Words

AFTER_MARK: Final = 45.0  # a tempo that must move farther would seem to start on a later beat
MOST_LINES: Final = 4  # of metronome marks; any more are simply stacked
SAME_LINE: Final = 10.0  # stated baselines as near as this are meant as one


def lifted(strip: Strip, bar: Bar) -> list[Direction]:
    """The directions for all players that a lower staff has, and no staff above it."""
    parts = bar.parts if strip.topmost else (bar.parts[strip.position],)
    if strip.span.strict or not [
        each for part in parts for each in part.measures[0].directions if _is_for_all(each)
    ]:
        return []
    found = []
    said: set[tuple[int, str | None]] = set()  # above, at these onsets; None stands for any tempo
    for position, part in enumerate(bar.parts):
        if position in strip.span.hidden_parts:  # the top staff has borrowed its marks
            continue
        directions = [each for each in part.measures[0].directions if each.placement != "below"]
        for staff, group in groupby(sorted(directions, key=_staff), _staff) if directions else ():
            here = list(group)
            on_top = strip.topmost and (position, staff) <= (
                strip.position,
                strip.first_staff.index,
            )
            for each in () if on_top else filter(_is_for_all, here):
                stated = strip.span.obeys and each.content[0].format.default_y is not None
                if not stated and said.isdisjoint(((each.onset, None), (each.onset, _text(each)))):
                    found.append(each)
            said.update([(each.onset, None if _is_for_all(each) else _text(each)) for each in here])
    return found


def _staff(direction: Direction) -> int:
    return direction.staff


def _is_for_all(direction: Direction) -> bool:
    return bool(direction.content) and (direction.tempo or direction.system is not None)


def _text(direction: Direction) -> str:
    return "".join(run.text for c in direction.content if isinstance(c, Words) for run in c.runs)


def join_metronomes(strip: Strip, rows: list[Row]) -> None:
    """A metronome mark goes after the words that it explains, unless it has a place of its own."""
    marks = [row for row in rows if row.above and _is_metronome(row)]
    if not marks:
        return
    texts = [
        row
        for row in sorted(rows, key=lambda row: row.layer != "tempo")
        if row.above and row.pieces[-1].kind == "words" and row.layer in ("tempo", "words")
        if not _is_metronome(row)
    ]
    for mark in marks:
        lead = next((row for row in texts if _explains(mark, row)), None)
        if lead is None or not _may_follow(strip, lead, mark):
            continue
        texts.remove(lead)
        shift = lead.right + METRONOME_GAP - mark.left
        excess = mark.right + shift - strip.span.right_edge / mark.staff.scale
        if excess <= 0 or lead.left - excess >= _bar_start(strip, lead):
            mark.move(shift)
            lead.pieces += mark.pieces
            lead.layer = "tempo"
            keep_on_page(strip, lead.staff, lead.pieces)
            rows.remove(mark)


def follow_rehearsal_marks(strip: Strip, rows: list[Row]) -> None:
    """A tempo starts after a rehearsal mark on its barline, rather than lifting it."""
    marks = {(row.staff, row.moment): row for row in rows if row.layer == "rehearsal"}
    for row in rows if marks else ():
        mark = marks.get((row.staff, row.moment))
        if mark and row.layer == "tempo" and row.movable and not (row.fixed or mark.fixed):
            shift = mark.right + METRONOME_GAP - row.left
            if (
                0 < shift < AFTER_MARK
                and row.right + shift < strip.span.right_edge / row.staff.scale
            ):
                row.move(shift)


def interleaved(rows: list[Row], gap: float) -> list[Row]:
    """An order in which a chain of metronome marks takes few lines, and climbs no staircase."""
    marks = [row for row in rows if _is_metronome(row) and not row.fixed]
    ends = [-inf] * MOST_LINES  # of each line so far
    lines: dict[Row, int] = {}
    for mark in sorted(marks, key=lambda row: row.left):
        line = next((at for at, end in enumerate(ends) if end + gap < mark.left), MOST_LINES - 1)
        lines[mark], ends[line] = line, mark.right
    return sorted(rows, key=lambda row: lines.get(row, 0))


def _is_metronome(row: Row) -> bool:
    """Many are written as words, such as "(♩ = 96)"."""
    if row.pieces[0].kind != "words":
        return row.pieces[0].kind == "metronome"
    beat, equals, _ = "".join(piece.stencil.label or "" for piece in row.pieces).partition("=")
    return bool(equals) and sum(map(str.isalpha, beat)) <= len("MM")


def _explains(mark: Row, words: Row) -> bool:
    """An offset may have carried the mark to where the author's words ended."""
    after = words.layer == "tempo" and words.left <= mark.left < words.right + METRONOME_GAP
    return mark.staff is words.staff and (mark.moment == words.moment or after)


def _may_follow(strip: Strip, lead: Row, mark: Row) -> bool:
    if mark.movable and not mark.fixed:
        return not strip.span.strict or (lead.movable and not lead.fixed)
    if strip.span.strict or lead.height is None or mark.height is None:
        return False
    # The author's words were narrower than ours.
    return abs(lead.height - mark.height) < SAME_LINE and lead.left <= mark.left < lead.right


def _bar_start(strip: Strip, row: Row) -> float:
    return strip.span.bar_of(row.moment[0]).x / row.staff.scale
