"""What a Format does to any stencil: size, brackets, enclosure, alignment and rotation."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.enclosure import BOX, SHAPES, bracketed, enclosure
from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import BODY
from engrave.layout.core.stencil import Box, Stencil, overlay
from engrave.score.formatting import Format
from engrave.typeface.families import is_score_font
from engrave.typeface.music import EM

SHARES: Final = {"left": 0.0, "center": 0.5, "right": 1.0, "top": 0.0, "middle": 0.5, "bottom": 1.0}
PADDING: Final = 3.5  # between ink and its enclosure


def formatted(
    stencil: Stencil,
    format: Format,
    kit: Kit,
    halign: str = "left",
    valign: str = "baseline",
    frame: Box | None = None,
    body: Box | None = None,
) -> Stencil:
    """With its alignment point as the origin. `halign` and `valign` are defaults.

    Alignment goes by `frame` and enclosures go round `body`; either is the ink unless given.
    An enclosure never moves what it encloses, but brackets are part of what is aligned.
    """
    left, top, right, bottom = frame or stencil.box()
    for square, wanted in ((False, format.parentheses), (True, format.bracket)):
        if wanted and stencil.ink:
            inner, stencil = stencil, bracketed(stencil, square, body)
            left, right = left + stencil.left - inner.left, right + stencil.right - inner.right
            body = None
    stencil = enclosed(stencil, format.enclosure, kit, body)
    x = left + (right - left) * SHARES[format.halign or format.justify or halign]
    valign = format.valign or valign
    y = 0.0 if valign == "baseline" else top + (bottom - top) * SHARES[valign]
    return stencil.moved(-x, -y).rotated(format.rotation)


def enclosed(stencil: Stencil, shape: str | None, kit: Kit, body: Box | None = None) -> Stencil:
    if shape is None or shape == "none" or not stencil.ink:
        return stencil
    if shape not in (BOX, *SHAPES):
        kit.log.warn("unsupported", f"the enclosure {shape!r} is drawn as a rectangle")
    return overlay((stencil, enclosure(shape, body or stencil.box(), PADDING, kit.style.enclosure)))


def named_size(format: Format, kit: Kit) -> float:
    """The scale that a `size` attribute asks for."""
    if format.size is None:
        return 1.0
    style = kit.style
    sizes = {"cue": style.cue_size, "grace-cue": style.grace_cue_size, "large": style.large_size}
    return sizes.get(format.size, 1.0)


def symbol_size(format: Format, kit: Kit, default: float = 1.0) -> float:
    """The scale of a musical symbol: `default`, unless it states a size of either kind.

    A music font's size is the height of the staff that it suits. A text font's symbols suit
    the staff that its words would.
    """
    font, size = format.font, named_size(format, kit)
    if not font.size:
        return size if format.size else default
    full = BODY if font.family and not is_score_font(font.family) else EM
    return size * font.size * kit.tenths_per_point / full
