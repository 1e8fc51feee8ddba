"""First and second endings, on one line above the system."""

from __future__ import annotations

from typing import Final

from engrave.layout.core import roles
from engrave.layout.core.stencil import overlay, path
from engrave.layout.core.text import plain_text
from engrave.layout.drawing.marks.placement import Piece, place
from engrave.layout.geometry.bar import Bar
from engrave.layout.geometry.system import Strip
from engrave.score.formatting import PLAIN
from engrave.score.spanners import Ending

HOOK: Final = 20.0
FROM_STAFF: Final = 32.0
SMALLEST_TEXT: Final = 0.55
INSET: Final = 1.5
BEFORE_NOTE: Final = 8.0


def draw_endings(strip: Strip) -> None:
    if not strip.topmost:
        return
    staff, span = strip.first_staff, strip.span
    pieces = []
    for ending in span.endings:
        starts, stops = ending.first >= span.bars[0].first, ending.last <= span.bars[-1].last
        first, last = span.bar_of(ending.first), span.bar_of(ending.last)
        left = first.content_x if first is span.bars[0] else first.x + INSET
        right = last.columns[-1].x + last.barline_width - 2 * INSET
        if starts and ending.start:
            left = _barline_x(strip, first, ending.first, ending.start) + INSET
        if stops and ending.stop:
            right = _barline_x(strip, last, ending.last, ending.stop) - 2 * INSET
        left, length = left / staff.scale, (right - left) / staff.scale
        hook = HOOK if ending.end_length is None else abs(ending.end_length) / staff.scale
        points = (
            [0.0, hook] * starts
            + [0.0, 0.0, length, 0.0]
            + [length, hook] * (stops and ending.closed)
        )
        parts = [path("M" + "L" * (len(points) // 2 - 1), tuple(points), strip.kit.style.ending)]
        if starts and (text := _text(ending)):
            label = plain_text(
                text, roles.ENDING, strip.kit, PLAIN._replace(font=ending.format.font)
            )
            x = 5.0 if ending.text_x is None else ending.text_x / staff.scale
            if stops and label.width > length - x - 3:
                label = label.scaled(max((length - x - 3) / label.width, SMALLEST_TEXT))
            y = 4.0 - label.top if ending.text_y is None else -ending.text_y / staff.scale
            parts.append(label.moved(x, y))
        pieces.append(
            Piece("ending", overlay(parts), left, strip.source(ending.first), ending.format)
        )
    if pieces:
        place(strip, staff, pieces, True, FROM_STAFF)


def _barline_x(strip: Strip, bar: Bar, measure: int, onset: int) -> float:
    """The right edge of a barline in mid-bar; with none, a little before the notes."""
    barlines = (each for part in bar.parts for each in part.barlines)
    found = (
        at.x + x + strokes.width(strip.kit) for strokes, at, x in barlines if at.onset == onset
    )
    return next(found, bar.x_at(measure, onset) - BEFORE_NOTE)


def _text(ending: Ending) -> str:
    return ending.text or ", ".join(f"{number}." for number in ending.numbers)
