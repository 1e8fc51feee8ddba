"""The signs that join staves at the start of a system."""

from __future__ import annotations

from functools import partial
from typing import Final

from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import EMPTY, Stencil, overlay, rectangle

# A taller brace is drawn flatter, so that its strokes keep their weight: by greatest height.
BRACES: Final = {90.0: "braceSmall", 240.0: "brace", 360.0: "braceLarge", 520.0: "braceLarger"}
BRACE_WIDTH: Final = (5.5, 0.042, 19.0)  # at no height, its growth with height, and at most
BRACKET_OVERHANG: Final = 2.5  # its tips clear the outer staff lines
SQUARE_WIDTH: Final = 8.0


def group_symbol(symbol: str, height: float, kit: Kit, reach: float = SQUARE_WIDTH) -> Stencil:
    """From y=0 to `height`, with its right edge at x=0; only a bracket's tips pass that.

    `reach` is the length of a square bracket's arms.
    """
    draw = partial(_square, reach) if symbol == "square" else _SYMBOLS.get(symbol)
    if draw is None:
        return EMPTY
    return draw(height, kit) if height > 0 else draw(20.0, kit).moved(0, -10.0)  # one line


def _brace(height: float, kit: Kit) -> Stencil:
    glyph = kit.glyph(next((name for most, name in BRACES.items() if height <= most), "braceFlat"))
    least, growth, widest = BRACE_WIDTH
    brace = glyph.scaled(min(least + growth * height, widest) / glyph.width, height / glyph.height)
    return brace.moved(-brace.right, -brace.top)


def _bracket(height: float, kit: Kit) -> Stencil:
    left, top, bottom = -kit.style.bracket, -BRACKET_OVERHANG, height + BRACKET_OVERHANG
    lap = 1.0  # the line runs into the tips, so that no seam shows
    return overlay(
        (
            rectangle(left, top - lap, 0.0, bottom + lap),
            kit.glyph("bracketTop").moved(left, top),
            kit.glyph("bracketBottom").moved(left, bottom),
        )
    )


def _square(reach: float, height: float, kit: Kit) -> Stencil:
    half = kit.style.staff_line / 2
    upright = rectangle(-reach, -half, kit.style.sub_bracket - reach, height + half)
    arms = (rectangle(-reach, y - half, 0.0, y + half) for y in (0.0, height))
    return overlay((upright, *arms))


def _line(height: float, kit: Kit) -> Stencil:
    half = kit.style.staff_line / 2
    return rectangle(-kit.style.bracket * 2 / 3, -half, 0.0, height + half)


_SYMBOLS: Final = {"brace": _brace, "bracket": _bracket, "line": _line}
