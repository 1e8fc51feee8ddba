"""Octave shifts."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.boxes import FAR
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Stencil, overlay, path
from engrave.layout.drawing.marks.placement import Piece, keep_on_page, place
from engrave.layout.drawing.spanners.ends import (
    closing_x,
    line_format,
    moment_or,
    moment_x,
    system_end,
    system_start,
)
from engrave.layout.geometry.chord import ChordShape
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.layout.symbols.strokes import stroke
from engrave.records import NamedTuple
from engrave.score.score import Part
from engrave.score.spanners import Line

# By the octaves that the notes are moved: the sign at the start, and on later systems.
SIGNS: Final = {
    -1: ("ottavaAlta", "ottava"),
    -2: ("quindicesimaAlta", "quindicesima"),
    -3: ("ventiduesimaAlta", "ventiduesima"),
    1: ("ottavaBassaVb", "ottava"),
    2: ("quindicesimaBassaMb", "quindicesima"),
    3: ("ventiduesimaBassaMb", "ventiduesima"),
}
SIZE: Final = 0.85
SMALLEST: Final = 0.6  # of that size
HOOK: Final = 8.0
ONE_NOTE: Final = 22.0  # a shift no longer than this needs no line
SHORTEST_LINE: Final = 7.0
FROM_STAFF: Final = 18.0
SLACK: Final = 4.0  # an end may lie this far inside its head, and still be read as over it


class _Room(NamedTuple):
    """Edges of heads, from the left. Those that the system lacks are far away."""

    before: float  # the right of the last note before the line
    first: float  # the left and right of the notes that it shifts
    last: float
    end: float  # with their dots and flags
    after: float  # the left of the next note


def draw_octave_shifts(strip: Strip) -> None:
    first, last = strip.span.bars[0].first, strip.span.bars[-1].last
    for line in strip.spanners:
        if isinstance(line, Line) and line.kind == "octave-shift":
            opens, closes = _bars_of(line, strip.part)
            if opens <= last and closes >= first and line.staff in strip.staves:
                _draw(strip, line, opens >= first, closes <= last)


def _bars_of(line: Line, part: Part) -> tuple[int, int]:
    """An end at a barline belongs to the bar that has the line's notes."""
    (first, onset, _), (last, *into_last) = line.extent()
    measure = part.measures[first]
    late = onset >= measure.duration and not any(map(line.covers, measure.chords))
    first = min(first + late, last)
    return first, max(last - (not any(into_last)), first)


def _draw(strip: Strip, line: Line, starts: bool, stops: bool) -> None:
    """Which notes it spans decides their pitch, so no stated place may change that."""
    kit, staff = strip.kit, strip.staves[line.staff]
    format, above = line_format(strip, line, starts), line.octaves < 0
    room = _room(staff, line)
    left, right = system_start(strip, staff), system_end(strip, staff)
    if starts:
        left = min(max(moment_x(strip, staff, line.start) - 2, room.before), room.first - 2)
        stated = moment_or(strip, staff, line.start, left)
        left = stated if room.before <= stated <= room.first + SLACK else left
    if stops:
        right = closing_x(strip, staff, line) - 3
        right = min(room.end + 5, room.after - 1) if room.first < FAR else right
        stated = (
            moment_or(strip, staff, line.stop, right) if strip.holds(line.stop.measure) else right
        )
        right = stated if room.last - SLACK <= stated <= room.after else right
    sign = _sign(line, starts, right - left, kit)
    if sign.right > room.after - room.before > 0:  # as over one grace note in a run
        sign = sign.scaled(max((room.after - room.before) / sign.right, SMALLEST))
    lined = right - left > ONE_NOTE
    length = max(right - left, sign.right + SHORTEST_LINE) if lined else sign.right
    if left + length > room.after:
        left = max(room.after - length, min(left, room.before))
    if room.first == FAR and any(
        left < s.center < left + length for s in staff.shapes if _is_note(s)
    ):
        return  # it shifts no note here, but would seem to
    # The line is level with the sign's outer edge; the stencil's y=0 is the sign's middle.
    middle = (sign.top + sign.bottom) / 2
    y = (sign.top - middle + 1.5) if above else (sign.bottom - middle - 1.5)
    parts = [sign.moved(0.0, -middle)]
    if lined:
        width = kit.style.octave_line
        parts.append(stroke((sign.right + 2, y, length, y), width, format, kit, "dashed"))
        if stops:
            hook = y + (HOOK if above else -HOOK)
            parts.append(path("MLL", (length - 3, y, length, y, length, hook), width))
    piece = Piece("octave-shift", overlay(parts), left, strip.source(line.start.measure), format)
    keep_on_page(strip, staff, [piece])
    place(strip, staff, [piece], above, FROM_STAFF)


def _is_note(shape: ChordShape) -> bool:
    return shape.visible and not shape.chord.rest


def _room(staff: Staff, line: Line) -> _Room:
    inside: list[float] = []
    outside: list[tuple[float, float]] = []
    end = -FAR
    for shape in staff.shapes:
        if _is_note(shape):
            left = shape.x + min([head.x for head in shape.heads])
            right = shape.x + max([head.x + head.stencil.right for head in shape.heads])
            if line.covers(shape.chord):
                inside += (left, right)
                end = max(end, right, *[box[2] for box in shape.ink])
            else:
                outside.append((left, right))
    first, last = min(inside, default=FAR), max(inside, default=-FAR)
    before = max([right for left, right in outside if left < first < FAR], default=-FAR)
    after = min([left for left, right in outside if right > last > -FAR], default=FAR)
    return _Room(before, first, last, end, after)


def _sign(line: Line, starts: bool, length: float, kit: Kit) -> Stencil:
    """The figure alone where the whole sign would leave no room to show the line's end."""
    whole, figure = (kit.glyph(name, SIZE) for name in SIGNS[line.octaves])
    if starts:
        return figure if length < whole.right + SHORTEST_LINE else whole
    before, after = (kit.glyph(f"octaveParens{side}", SIZE) for side in ("Left", "Right"))
    inner = figure.moved(before.right)
    return overlay([before, inner, after.moved(inner.right)])
