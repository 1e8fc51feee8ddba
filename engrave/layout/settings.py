"""What the caller asks of layout. `engrave.options` checks it and fills it in."""

from __future__ import annotations

from typing import Literal

from engrave.records import NamedTuple


class Settings(NamedTuple):
    """Lengths are millimetres. None leaves the choice to the file, and then to the defaults."""

    layout: Literal["auto", "encoded", "reflow"] = "auto"
    page_size: tuple[float, float] | None = None
    margins: tuple[float, float, float, float] | None = None  # left, right, top, bottom
    staff_size: float | None = None  # the height of a five-line staff
    width: float | None = None  # one sheet of this width, as tall as the music needs
    title: bool = True  # titles, credits and page numbers
    hide_empty_staves: bool = False
    incipit: bool = False  # one sheet with the first system alone, without names or titles
    music_font: str | None = None  # a bundled name or a path
    text_font: str | None = None  # a family or a path; it replaces the file's default fonts
    fonts: tuple[str, ...] = ()  # folders, or "system", with the families that a score names
    spacing: float | None = None  # a factor on the natural horizontal spacing
    bars_per_system: int | None = None
    fit_pages: int | None = None
    style: tuple[tuple[str, float], ...] = ()  # house-style values, by their documented names
    page_turns: bool = False  # a player's part: odd pages should end at rests


class MoreMeasuresNeeded(Exception):
    """Layout has looked as far as the end of a Score that is not `complete`."""
