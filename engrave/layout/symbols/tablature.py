"""The figures of a tablature."""

from __future__ import annotations

from typing import Final

from engrave.layout.core import roles
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Stencil
from engrave.layout.core.text import plain_text
from engrave.score.attributes import StaffDetails
from engrave.score.formatting import Font, Format

LETTERS: Final = "abcdefghiklmnopqrstuwxyz"  # lute tablature has no j or v
FIGURE_HEIGHT: Final = 11.0  # the frets of a chord stay apart on lines 15 apart
FRET_FORMAT: Final = Format(font=Font(("sans-serif",), bold=False, italic=False))


def fret_text(fret: int, details: StaffDetails) -> str:
    return LETTERS[fret] if details.fret_letters and 0 <= fret < len(LETTERS) else str(fret)


def fret_stencil(text: str, kit: Kit, size: float) -> Stencil:
    """Centred on the origin. Every fret has the baseline that centres a figure."""
    key = ("fret", text, size)
    stencil: Stencil | None = kit.cache.get(key)
    if stencil is None:
        figure = plain_text("0", roles.TECHNICAL, kit, FRET_FORMAT)
        fret = plain_text(text, roles.TECHNICAL, kit, FRET_FORMAT)
        fret = fret.moved(-fret.center, -(figure.top + figure.bottom) / 2)
        stencil = kit.cache[key] = fret.scaled(size * FIGURE_HEIGHT / figure.height).labelled(text)
    return stencil
