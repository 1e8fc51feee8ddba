"""Where a direction stands along the staff."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.boxes import FAR
from engrave.layout.drawing.marks.arbiter import near_enough
from engrave.layout.drawing.marks.placement import (
    nudge,
    stated_x,
)
from engrave.layout.drawing.marks.rows import (
    HEAD_MIDDLE,
    WORD_GAP,
    Layer,
)
from engrave.layout.geometry.bar import Bar
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.score.formatting import Align
from engrave.score.marks import Content, Direction, family

AT_BARLINE: Final = frozenset(("rehearsal", "segno", "coda"))
# How far outside its bar a stated x is believed: a dynamic speaks of one note, words of a passage.
DYNAMICS_STRAY: Final = 20.0
WORDS_STRAY: Final = 300.0
UNDER_SIGNS: Final = 40.0  # a dynamic may start under the time signature, but not at the clef


def anchor(
    strip: Strip, staff: Staff, measure: int, direction: Direction, content: Content, layer: Layer
) -> tuple[float, Align, bool]:
    """Its x, which of its sides goes there, and whether that is by the file's default-x."""
    bar, kind, format = strip.span.bar_of(measure), family(content), content.format
    usual, halign = _usual(strip, bar, measure, direction, content, layer)
    stray = DYNAMICS_STRAY if kind == "dynamics" else WORDS_STRAY
    if direction.heading or kind == "image":
        stray = strip.span.width
    left = max(bar.x - stray, bar.content_x - UNDER_SIGNS) if kind == "dynamics" else bar.x - stray
    stated = stated_x(strip, staff, format, measure, direction.onset, stray)
    if stated is not None and not near_enough(strip, stated * staff.scale, left, FAR):
        stated = None
    if stated is not None and not (format.from_note and kind == "rehearsal"):
        halign = "left" if halign == "center" or not format.from_note else halign
    x = usual / staff.scale if stated is None else stated
    nudged = x + nudge(staff, format)
    if near_enough(strip, nudged * staff.scale, bar.x - stray, bar.end + stray):
        x = nudged
    return x, halign, stated is not None


def _usual(
    strip: Strip,
    bar: Bar,
    measure: int,
    direction: Direction,
    content: Content,
    layer: Layer,
) -> tuple[float, Align]:
    onset = direction.onset + direction.offset
    x = strip.x_at(direction.staff, measure, onset, direction.after_graces)
    kind = family(content)
    at_start = onset == 0 and measure == bar.first
    if kind == "dynamics":
        if content.format.halign in ("left", "right"):
            return x, "left"
        return (x + HEAD_MIDDLE if onset != bar.duration else x - 12), "center"
    if direction.heading and at_start and bar is strip.span.bars[0] and not direction.directive:
        left, right = -strip.span.indent, strip.span.width
        side = content.format.halign or content.format.justify or "center"
        return {"left": 0.0, "center": (left + right) / 2, "right": right}[side], side
    if kind == "staff-divide":
        return bar.end + WORD_GAP, "left"
    if onset == bar.duration and measure == bar.last:
        return bar.end, "center" if kind in AT_BARLINE else "right"
    for _, column, line_x in bar.parts[strip.position].barlines if direction.jump else ():
        if column.onset == onset:  # it ends with the barline inside its bar
            return column.x + line_x, "center" if kind in AT_BARLINE else "right"
    if at_start and kind in AT_BARLINE:
        return (bar.content_x if bar is strip.span.bars[0] else bar.x), "center"
    aligned = content.format.halign or content.format.justify
    automatic = layer == "tempo" and not strip.span.authored
    if at_start and (direction.directive or automatic) and not aligned:
        if bar.time_x is not None:
            return bar.time_x, "left"
        if direction.directive:
            return _first_sign(strip, bar, direction.staff, x), "left"
    return x, "left"


def _first_sign(strip: Strip, bar: Bar, staff: int, note: float) -> float:
    """Where the bar's first clef, key or note stands. Signs that only restate do not count."""
    block = bar.header if bar is strip.span.bars[0] else bar.changes
    changed = {sign.kind for _, _, sign in bar.changes.signs}
    own = (strip.position, staff)
    signs = [
        bar.x + sign.x
        for position, index, sign in block.signs
        if (position, index) == own and (sign.kind in changed or not bar.first)
    ]
    return min([note, *signs])
