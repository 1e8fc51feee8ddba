"""A credit as lines of text that fit a width, for the blocks that we arrange ourselves."""

from __future__ import annotations

from typing import Final

from engrave.display.sheet import Item
from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import Role, type_for
from engrave.layout.core.stencil import Stencil
from engrave.layout.core.text import text_block
from engrave.layout.core.wrapping import wrapped
from engrave.layout.pages.credits.slots import Entry
from engrave.layout.symbols.content import content_stencil
from engrave.records import NamedTuple
from engrave.score.formatting import Align, Format, Image, Text

SMALLEST_UNBROKEN: Final = 0.8  # a title that must shrink more than this is broken instead
# In ems. Lines are spaced as if each had a capital and a descender.
ASCENT: Final = 0.68
DESCENT: Final = 0.2


class Block(NamedTuple):
    """Items with their x on the page, and their y from the block's top."""

    items: list[Item]
    height: float


class Lines(NamedTuple):
    """About their first baseline."""

    stencil: Stencil
    format: Format
    align: Align
    top: float
    bottom: float

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def x(self, left: float, right: float) -> float:
        stencil = self.stencil
        if self.align == "center":
            return (left + right) / 2 - stencil.center
        return left - stencil.left if self.align == "left" else right - stencil.right

    def item(self, left: float, right: float, top: float) -> Item:
        return credit_item(self.stencil, self.x(left, right), top - self.top, self.format)


def credit_item(stencil: Stencil, x: float, y: float, format: Format) -> Item:
    return Item("credit", stencil.ink, x, y, None, format.color, stencil.label, format.id)


def credit_stencil(content: Text | Image, role: Role, align: Align, kit: Kit) -> Stencil:
    if isinstance(content, Image):
        return content_stencil(content, kit, role, align)
    return text_block(content, role, kit, align)


def fitted(entry: Entry, width: float, height: float, kit: Kit) -> Lines:
    """Broken or made smaller, so as to be no larger than this."""
    content, (zone, role, align) = entry
    if isinstance(content, Image):
        format, size = content.format, 0.0
    else:
        content = _loose(content)
        format, size = content[0].format, type_for(content[0].format.font, role, kit).size
    stencil = credit_stencil(content, role, align, kit)
    least = SMALLEST_UNBROKEN if zone in ("title", "byline") else 1.0
    if stencil.width * least > width and not isinstance(content, Image):
        stencil = credit_stencil(wrapped(content, role, width, kit), role, align, kit)
    scale = min(1.0, width / (stencil.width or 1), height / (stencil.height or 1))
    stencil, size = stencil.scaled(scale), size * scale
    top, bottom = min(stencil.top, -ASCENT * size), max(stencil.bottom, DESCENT * size)
    return Lines(stencil, format, align, top, bottom)


def _loose(text: Text) -> Text:
    """Without the alignment and the blank lines that placed it on the author's page."""
    runs = list(text)
    while len(runs) > 1 and not runs[0].text.strip():
        del runs[0]
    first = runs[0]
    runs[0] = first._replace(
        text=first.text.lstrip("\n"), format=first.format._replace(valign=None)
    )
    return tuple(runs)
