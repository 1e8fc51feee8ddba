"""Octave shifts."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Stencil, overlay, path
from engrave.layout.drawing.marks.placement import Piece, keep_on_page, place
from engrave.layout.drawing.spanners.ends import (
    closing,
    line_format,
    lines,
    moment_or,
    moment_x,
    system_end,
    system_start,
)
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.layout.symbols.strokes import stroke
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
HOOK: Final = 8.0
ONE_NOTE: Final = 22.0  # a shift no longer than this needs no line
SHORTEST_LINE: Final = 7.0
FROM_STAFF: Final = 18.0


def draw_octave_shifts(strip: Strip) -> None:
    kit = strip.kit
    for line, starts, stops in lines(strip, "octave-shift"):
        staff, format = strip.staff(line.staff), line_format(strip, line, starts)
        above = line.octaves < 0
        left, right = system_start(strip, staff), system_end(strip, staff)
        if starts:
            left = moment_or(strip, staff, line.start, moment_x(strip, staff, line.start) - 2)
        if stops:
            right = _end(strip, staff, line, left)
            if strip.holds(line.stop.measure):
                right = moment_or(strip, staff, line.stop, right)
        sign = _sign(line, starts, right - left, kit)
        # The line is level with the sign's outer edge; the stencil's y=0 is the sign's middle.
        middle = (sign.top + sign.bottom) / 2
        y = (sign.top - middle + 1.5) if above else (sign.bottom - middle - 1.5)
        parts = [sign.moved(0.0, -middle)]
        length, width = right - left, kit.style.octave_line
        if length > ONE_NOTE:
            length = max(length, sign.right + SHORTEST_LINE)
            parts.append(stroke((sign.right + 2, y, length, y), width, format, kit, "dashed"))
            if stops:
                hook = y + (HOOK if above else -HOOK)
                parts.append(path("MLL", (length - 3, y, length, y, length, hook), width))
        source = strip.source(line.start.measure)
        piece = Piece("octave-shift", overlay(parts), left, source, format)
        keep_on_page(strip, staff, [piece])
        place(strip, staff, [piece], above, FROM_STAFF)


def _sign(line: Line, starts: bool, length: float, kit: Kit) -> Stencil:
    """The figure alone where the whole sign would leave no room to show the line's end."""
    whole, figure = (kit.glyph(name, SIZE) for name in SIGNS[line.octaves])
    if starts:
        return figure if length < whole.right + SHORTEST_LINE else whole
    before, after = (kit.glyph(f"octaveParens{side}", SIZE) for side in ("Left", "Right"))
    inner = figure.moved(before.right)
    return overlay([before, inner, after.moved(inner.right)])


def _end(strip: Strip, staff: Staff, line: Line, left: float) -> float:
    """Just past the last note that it moves."""
    stop = (line.stop.measure, line.stop.onset)
    right = strip.span.x_at(*closing(strip, line)) / staff.scale - 6
    covered = [
        s for s in staff.shapes if (s.chord.measure, s.chord.onset) < stop and not s.chord.rest
    ]
    if covered and covered[-1].x >= left - 10:
        return min(right + 3, max([box[2] for box in covered[-1].ink], default=right) + 5)
    return right
