"""What time signatures and tuplets share: small notes, and centring."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Stencil, overlay, rectangle, row
from engrave.layout.symbols.heads import VALUES, head_glyph

STEMLESS: Final = {-1: "metNoteDoubleWhole", 0: "metNoteWhole"}
HEAD_WIDTH: Final = 13.3  # fonts differ in how large they draw notes for use in text
DOT_GAP: Final = 3.0
STEM: Final = 27.5  # as long as the stems of the notes that are glyphs


def centered(stencil: Stencil, x: float = 0.0, y: float = 0.0) -> Stencil:
    """With the middle of its box at (x, y)."""
    return stencil.moved(x - stencil.center, y - (stencil.top + stencil.bottom) / 2)


def small_note(note_type: int, dots: int, up: bool, kit: Kit, size: float) -> Stencil:
    """A note value for use among figures, with its head on y=0."""
    way = "Up" if up else "Down"
    if note_type < -1:
        head = kit.glyph(head_glyph(None, note_type, up), size)
        stem = rectangle(head.right - kit.style.stem * size, 0.0, head.right, STEM * size)
        note = overlay((head, stem.scaled(1, -1) if up else stem))
    else:
        name = STEMLESS.get(note_type) or f"metNote{VALUES[min(note_type, 10)]}{way}"
        kin = "metNoteQuarterUp" if note_type < 1 else f"metNoteQuarter{way}"
        note = kit.glyph(name, size * HEAD_WIDTH / kit.glyph(kin).width)
    return row([note] + [kit.glyph("augmentationDot", size)] * dots, DOT_GAP * size)
