"""Accidentals: their glyphs, their brackets and the room that they take."""

from __future__ import annotations

from itertools import pairwise
from typing import Final

from engrave.layout.core.formatting import symbol_size
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Box, Stencil, overlay
from engrave.layout.symbols.parts import unsupported
from engrave.score.notes import Accidental
from engrave.typeface.accidentals import accidental_glyph

BY_ALTER: Final = {
    0.0: "natural",
    0.5: "quarter-sharp",
    -0.5: "quarter-flat",
    1.0: "sharp",
    -1.0: "flat",
    1.5: "three-quarters-sharp",
    -1.5: "three-quarters-flat",
    2.0: "double-sharp",
    -2.0: "flat-flat",
    2.5: "double-sharp-up",
    -2.5: "flat-flat-down",
    3.0: "triple-sharp",
    -3.0: "triple-flat",
}

BRACKET_GAP: Final = 1.0  # a parenthesis curves away, so it can stand close


def accidental_for(alter: float) -> str:
    """The usual accidental for the nearest quarter tone."""
    return BY_ALTER[min(BY_ALTER, key=lambda known: abs(known - alter))]


def accidental_stencil(accidental: Accidental, kit: Kit, size: float) -> Stencil:
    """Its left edge is at x=0 and its pitch at y=0."""
    return _drawn(accidental, kit, size)[0]


def accidental_boxes(accidental: Accidental, kit: Kit, size: float) -> tuple[Box, ...]:
    """The ink of `accidental_stencil`, less the corners that a neighbour may tuck into."""
    return _drawn(accidental, kit, size)[1]


def _drawn(accidental: Accidental, kit: Kit, size: float) -> tuple[Stencil, tuple[Box, ...]]:
    format = accidental.format
    brackets = (format.parentheses, format.bracket)
    key = ("accidental", accidental.value, size, format.size, format.font, format.smufl, brackets)
    drawn: tuple[Stencil, tuple[Box, ...]] | None = kit.cache.get(key)
    if drawn is None:
        size = symbol_size(format, kit, size)
        name = accidental_glyph(accidental.value, format.smufl)
        if not kit.music.find(name):  # the usual cross in its place would read as a double sharp
            return unsupported(f"the accidental {format.smufl or accidental.value!r}", kit), ()
        stencil = kit.glyph(name, size)
        if format.parentheses:
            stencil = _between(stencil, "accidentalParens", kit, size)
        if format.bracket:
            stencil = _between(stencil, "accidentalBracket", kit, size)
        boxes = [stencil.box()] if any(brackets) else _cut_out(name, kit, size)
        x = -stencil.left
        shifted = tuple((left + x, top, right + x, bottom) for left, top, right, bottom in boxes)
        drawn = kit.cache[key] = (stencil.moved(x), shifted)
    return drawn


def _between(sign: Stencil, pair: str, kit: Kit, size: float) -> Stencil:
    left, right = kit.glyph(f"{pair}Left", size), kit.glyph(f"{pair}Right", size)
    gap = BRACKET_GAP * size
    y = (sign.top + sign.bottom) / 2 * 0.8  # a flat's brackets rise with its stem
    before = left.moved(sign.left - gap - left.right, y)
    return overlay((before, sign, right.moved(sign.right + gap - right.left, y)))


def _cut_out(name: str, kit: Kit, size: float) -> list[Box]:
    """Horizontal bands of the glyph's box, each narrowed by the cut-outs that reach it."""
    left, top, right, bottom = kit.glyph(name, size).box()
    cuts = {
        corner: (point[0] * size, min(max(point[1] * size, top), bottom))
        for corner in ("NW", "NE", "SW", "SE")
        if (point := kit.anchor(name, f"cutOut{corner}"))
    }
    edges = sorted({top, bottom, *(y for _, y in cuts.values())})
    boxes = []
    for upper, lower in pairwise(edges):
        reaching = {
            corner: x
            for corner, (x, y) in cuts.items()
            if (lower <= y if corner[0] == "N" else upper >= y)
        }
        west = max([left, *(x for corner, x in reaching.items() if corner[1] == "W")])
        east = min([right, *(x for corner, x in reaching.items() if corner[1] == "E")])
        boxes.append((west, upper, east, lower) if west < east else (left, upper, right, lower))
    return boxes
