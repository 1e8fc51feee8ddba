"""Octave shifts."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.stencil import overlay, path
from engrave.layout.geometry.system import Strip
from engrave.layout.marks.placement import Piece, keep_on_page, nudge, place, stated_x
from engrave.layout.spanners.ends import (
    closing,
    line_format,
    lines,
    moment_x,
    system_end,
    system_start,
)
from engrave.layout.symbols.strokes import stroke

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
FROM_STAFF: Final = 18.0


def draw_octave_shifts(strip: Strip) -> None:
    kit = strip.kit
    for line, starts, stops in lines(strip, "octave-shift"):
        staff, format = strip.staff(line.staff), line_format(strip, line, starts)
        above = line.octaves < 0
        sign = kit.glyph(SIGNS[line.octaves][0 if starts else 1], SIZE)
        left, right = system_start(strip, staff), system_end(strip, staff)
        if starts:
            stated = stated_x(strip, staff, format, line.start.measure, line.start.onset)
            left = (moment_x(strip, staff, line.start) - 2 if stated is None else stated) + nudge(
                staff, format
            )
        else:
            brackets = [kit.glyph(f"octaveParens{side}", SIZE) for side in ("Left", "Right")]
            inner = sign.moved(brackets[0].right)
            sign = overlay([brackets[0], inner, brackets[1].moved(inner.right)])
        if stops:
            stop = (line.stop.measure, line.stop.onset)
            covered = [
                s
                for s in staff.shapes
                if (s.chord.measure, s.chord.onset) < stop and not s.chord.rest
            ]
            right = strip.span.x_at(*closing(strip, line)) / staff.scale - 6
            if covered and covered[-1].x >= left - 10:
                right = min(
                    right + 3, max(box[2] for box in covered[-1].ink or [(0, 0, right, 0)]) + 5
                )
            right += nudge(staff, line.stop.format)
        # The line is level with the sign's outer edge; the stencil's y=0 is the sign's middle.
        middle = (sign.top + sign.bottom) / 2
        y = (sign.top - middle + 1.5) if above else (sign.bottom - middle - 1.5)
        parts = [sign.moved(0.0, -middle)]
        length, width = right - left, kit.style.octave_line
        if length > sign.right + 6:
            parts.append(stroke((sign.right + 3, y, length, y), width, format, kit, "dashed"))
            if stops:
                hook = y + (HOOK if above else -HOOK)
                parts.append(path("MLL", (length - 3, y, length, y, length, hook), width))
        piece = Piece(
            "octave-shift", overlay(parts), left, strip.source(line.start.measure), format
        )
        keep_on_page(strip, staff, [piece])
        place(strip, staff, [piece], above, FROM_STAFF)
