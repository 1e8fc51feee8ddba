"""Draws the clefs, keys and times that the bars have made room for."""

from __future__ import annotations

from engrave.layout.drawing.marks.placement import nudge
from engrave.layout.geometry.bar import Bar, SignBlock
from engrave.layout.geometry.chord import Sign
from engrave.layout.geometry.system import Strip


def draw_signs(strip: Strip) -> None:
    span = strip.span
    for bar, part in strip.bars:
        _draw_block(strip, bar, bar.header if bar is span.bars[0] else bar.changes, bar.x)
        for index, column, sign in part.signs:
            if index in strip.staves:
                _draw(strip, bar, index, sign, column.x + sign.x * strip.staves[index].scale)
    if span.courtesy:
        _draw_block(strip, span.bars[-1], span.bars[-1].courtesy, span.bars[-1].end)


def _draw_block(strip: Strip, bar: Bar, block: SignBlock, x: float) -> None:
    for position, index, sign in block.signs:
        shared = sign.kind == "time" and strip.shares_time
        if position == strip.position and index in strip.staves and not shared:
            _draw(strip, bar, index, sign, x + sign.x)


def _draw(strip: Strip, bar: Bar, index: int, sign: Sign, x: float) -> None:
    staff = strip.staves[index]
    if bar.parts[strip.position].states[index].cutaway:
        return
    x = x / staff.scale + nudge(staff, sign.format)
    y = sign.y - (sign.format.relative_y / staff.scale if staff.obeys else 0.0)
    staff.add(sign.kind, sign.stencil, x, y, bar.parts[strip.position].source, sign.format)
    staff.obstacles.append(sign.stencil.box(x, y))
