"""Bar numbers."""

from __future__ import annotations

from typing import Final

from engrave.layout.core import roles
from engrave.layout.core.text import plain_text
from engrave.layout.drawing.marks.placement import Piece, is_above, nudge, place, stated_x
from engrave.layout.geometry.system import Strip
from engrave.score.page import MeasureNumbering

USUAL_NUMBERING: Final = MeasureNumbering("system")
NUMBER_FROM_STAFF: Final = 10.0
OVER_BRACKET: Final = 20.0  # the tip of a system's bracket curls up to 15 above the staff


def draw_measure_numbers(strip: Strip) -> None:
    for bar, part in strip.bars:
        numbering = part.numbering or (USUAL_NUMBERING if strip.topmost else None)
        if numbering is None or (numbering.system == "only-top" and not strip.topmost):
            continue
        measure = part.measures[0]
        starts_system = bar is strip.span.bars[0]
        if not (starts_system or bar.multiple_rest or numbering.value == "measure"):
            continue
        wanted = numbering.value == "measure" or (
            numbering.value == "system" and starts_system and measure.number not in ("0", "1")
        )
        text = measure.number if measure.text is None else measure.text
        if bar.multiple_rest and numbering.multiple_rest_range:
            text = f"{text}–{part.measures[-1].number}"
        if bar.multiple_rest and numbering.multiple_rest_always:
            wanted = True
        if not wanted or measure.implicit or not text:
            continue
        staff, format = strip.staff(numbering.staff), numbering.format
        stencil = plain_text(text, roles.MEASURE_NUMBER, strip.kit, format)
        x = stated_x(strip, staff, format, bar.first, 0)
        if x is None:
            x = bar.x / staff.scale - (0.0 if starts_system else min(stencil.center, 4.0))
            if starts_system:
                x = max(min(x, 9.0 - stencil.right), strip.span.left_edge / staff.scale)
        piece = Piece("measure-number", stencil, x + nudge(staff, format), part.source, format)
        above = is_above(format, None, not (numbering.system or "").endswith("bottom"))
        place(
            strip, staff, [piece], above, OVER_BRACKET if starts_system else NUMBER_FROM_STAFF, 3.0
        )
