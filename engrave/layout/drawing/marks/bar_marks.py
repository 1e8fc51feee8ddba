"""What belongs to a whole bar: a multi-bar rest, or a sign that repeats it."""

from __future__ import annotations

from typing import Final

from engrave.layout.drawing.marks.placement import Piece, place
from engrave.layout.geometry.bar import Bar, PartBar
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.layout.symbols.times import number_stencil
from engrave.score.attributes import MeasureStyle
from engrave.score.formatting import PLAIN

REPEAT_SIGNS: Final = {1: "repeat1Bar", 2: "repeat2Bars", 4: "repeat4Bars"}
REST_MARGIN: Final = 12.0


def draw_bar_signs(strip: Strip) -> None:
    for bar, part in strip.bars:
        if bar.multiple_rest:
            for staff in strip.staves.values():
                _draw_multiple_rest(strip, staff, bar, part)
        for index, place_in_pattern in part.repeated.items():
            style = part.states[index].style
            if style and index in strip.staves:
                _draw_repeat(strip, strip.staves[index], bar, part, style, place_in_pattern)


def _draw_multiple_rest(strip: Strip, staff: Staff, bar: Bar, part: PartBar) -> None:
    style = part.rest_style
    end = min(
        bar.content_end(position, index)
        for position, each in enumerate(bar.parts)
        for index in (range(len(each.states)) if each.signs else (0,))
    )
    left = bar.content_x / staff.scale + REST_MARGIN
    width = end / staff.scale - REST_MARGIN - left
    count = len(part.measures)
    from engrave.layout.symbols.rests import multiple_rest

    rest = multiple_rest(
        count, max(width, 10.0), count == 1 or bool(style and style.use_symbols), strip.kit
    )
    format = style.format if style else PLAIN
    staff.add("rest", rest, left, staff.state.middle, part.source, format)
    _draw_count(strip, staff, count, left + width / 2, part)


def _draw_count(strip: Strip, staff: Staff, count: int, x: float, part: PartBar) -> None:
    number = number_stencil(count, strip.kit).labelled(str(count))
    place(strip, staff, [Piece("measure-count", number, x, part.source)], True)


def _draw_repeat(
    strip: Strip, staff: Staff, bar: Bar, part: PartBar, style: MeasureStyle, place_in_pattern: int
) -> None:
    """The sign stands in the middle of the bars that it repeats."""
    count = style.measures
    if place_in_pattern != (count - 1) // 2:
        return
    x = (bar.content_x + bar.content_end(strip.position, staff.index)) / 2
    if not count % 2 and bar is not strip.span.bars[-1]:  # an author may break the line there
        x = bar.columns[-1].x
    x /= staff.scale
    sign = strip.kit.glyph(REPEAT_SIGNS.get(count, "repeat2Bars"))
    staff.add(
        "measure-repeat", sign, x - sign.center, staff.state.middle, part.source, style.format
    )
    if count > 1:
        _draw_count(strip, staff, count, x, part)
