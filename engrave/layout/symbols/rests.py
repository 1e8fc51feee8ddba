"""Rests of several measures."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import EMPTY, Stencil, overlay, rectangle, row

# The measures that each symbol stands for, its glyph, and the y of its origin.
CHURCH_RESTS: Final = ((4, "restLonga", 0.0), (2, "restDoubleWhole", 0.0), (1, "restWhole", -10.0))
CHURCH_GAP: Final = 10.0
BAR_THICKNESS: Final = 7.5
SERIF_REACH: Final = 10.0  # to the lines on either side of the middle one


def multiple_rest(measures: int, width: float, use_symbols: bool, kit: Kit) -> Stencil:
    """Centred in 0..width, about the middle line at y=0. Symbols that do not fit become a bar."""
    symbols = _church_rests(measures, width, kit) if use_symbols else EMPTY
    if symbols.ink:
        return symbols.moved(width / 2 - symbols.center)
    serif = kit.style.thin_barline
    serifs = (rectangle(x, -SERIF_REACH, x + serif, SERIF_REACH) for x in (0.0, width - serif))
    return overlay((rectangle(0.0, -BAR_THICKNESS / 2, width, BAR_THICKNESS / 2), *serifs))


def _church_rests(measures: int, width: float, kit: Kit) -> Stencil:
    if measures // 4 * CHURCH_GAP > width:
        return EMPTY
    symbols: list[Stencil] = []
    for worth, name, y in CHURCH_RESTS:
        count, measures = divmod(measures, worth)
        symbols += [kit.glyph(name).moved(0, y)] * count
    rests = row(symbols, CHURCH_GAP)
    return rests if rests.width <= width or len(symbols) == 1 else EMPTY
