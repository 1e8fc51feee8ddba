"""The engraver's kit for one rendering: style, fonts, the log and what is cached from them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from engrave.diagnostics import Log
from engrave.display.ink import Glyph
from engrave.layout.core.stencil import Stencil
from engrave.layout.core.style import style_for
from engrave.layout.settings import Settings
from engrave.score.page import Defaults
from engrave.typeface.families import user_library
from engrave.typeface.music import MusicFont, music_font, named_music_font

if TYPE_CHECKING:
    from engrave.typeface.installed import Library


class Kit:
    def __init__(
        self,
        music: MusicFont,
        defaults: Defaults,
        tenths_per_point: float,
        log: Log,
        text_font: str | None = None,
        library: Library | None = None,
    ) -> None:
        self.music = music
        self.defaults = defaults
        self.tenths_per_point = tenths_per_point
        self.log = log
        self.text_font = text_font
        self.library = library  # the user's fonts, among which the score's own are looked for
        self.style = style_for(music, defaults)
        self.cache: dict[tuple[Any, ...], Any] = {}  # each user's keys start with its own name
        self._glyphs: dict[tuple[str, float], Stencil] = {}

    def glyph(self, name: str, size: float = 1.0) -> Stencil:
        """A SMuFL glyph about its own origin. An unknown name warns, and shows as a cross."""
        stencil = self._glyphs.get((name, size))
        if stencil is None:
            symbol = self.music.find(name)
            if symbol is None:
                self.log.warn("unknown-glyph", f"no SMuFL glyph is named {name!r}")
                return self.glyph("noteheadXBlack", size)
            left, top, right, bottom = (edge * size for edge in symbol.box)
            ink = (Glyph(symbol.face, symbol.gid, symbol.em * size),)
            stencil = Stencil(ink, left, top, right, bottom, symbol.advance * size)
            self._glyphs[name, size] = stencil
        return stencil

    def anchor(self, name: str, anchor: str) -> tuple[float, float] | None:
        """A SMuFL anchor of a glyph at full size."""
        symbol = self.music.find(name)
        return symbol.anchors.get(anchor) if symbol else None


def kit_for(defaults: Defaults, settings: Settings, tenths_per_point: float, log: Log) -> Kit:
    library = user_library(settings.fonts)
    if settings.music_font:
        music = music_font(settings.music_font, library)
    else:
        music = named_music_font(defaults.music_font.family, defaults.word_font.family, library)
    return Kit(music, defaults, tenths_per_point, log, settings.text_font, library)
