"""The text around the music: titles, names, footers, page numbers and further verses."""

from engrave.layout.pages.credits.lines import Block
from engrave.layout.pages.credits.page import PageText, page_text, warn_of_lost_credits
from engrave.layout.pages.credits.titles import title_block
from engrave.layout.pages.credits.verses import closing_blocks

__all__ = [
    "Block",
    "PageText",
    "closing_blocks",
    "page_text",
    "title_block",
    "warn_of_lost_credits",
]
