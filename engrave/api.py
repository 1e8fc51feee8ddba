"""The three ways in: load, render and thumbnail."""

from __future__ import annotations

import os
from pathlib import Path
from typing import IO, Any, Final, Protocol, Unpack

from engrave.collector import collector_paused
from engrave.diagnostics import ScoreWarning
from engrave.document import Document
from engrave.layout.settings import MoreMeasuresNeeded
from engrave.options import Choices, Options, check, checked_value, values
from engrave.read import read
from engrave.read.limits import Limits
from engrave.score.score import Score

# How many bars a thumbnail reads at first; four times as many whenever they are too few.
_BARS_OF_A_PAGE: Final = 96
_BARS_OF_AN_INCIPIT: Final = 24
# An incipit's line is as short as it must be to give each staff space five pixels.
_INCIPIT_STAFF: Final = 7.0  # millimetres
_INCIPIT_PIXELS_PER_STAFF: Final = 20
_INCIPIT_WIDTHS: Final = (70.0, 180.0)  # millimetres: room for a bar; a printed line


class Stream(Protocol):
    """A music21 stream, known by its looks: music21 is not a dependency."""

    isStream: bool

    def write(self, fmt: Any = ..., fp: Any = ...) -> Any: ...


Source = str | os.PathLike[str] | bytes | IO[bytes] | Score | Stream


def load(
    source: Source,
    *,
    extract: str | None = None,
    lang: str | None = None,
    limits: Limits | None = None,
) -> Score:
    """Read a path, bytes, XML text, a binary file or a music21 stream, to render it many ways."""
    return _score(source, check({"extract": extract, "lang": lang, "limits": limits}))


def render(source: Source, **options: Unpack[Options]) -> Document:
    """Read a score and check the options. Pages are laid out when they are first used."""
    return document(source, check(options))


def thumbnail(source: Source, width: int = 300, **options: Any) -> bytes:
    """Page 1 as a PNG `width` pixels wide, or with `incipit=True` the first system alone.

    It reads and lays out only what it shows. The other options are those of `render`.
    """
    return thumbnail_and_warnings(source, width, check(options))[0]


def document(source: Source, choices: Choices) -> Document:
    check_fonts(choices)
    return Document(_score(source, choices), choices)


def thumbnail_and_warnings(
    source: Source, width: int, choices: Choices
) -> tuple[bytes, tuple[ScoreWarning, ...]]:
    width = checked_value("width", width, values.pixels)
    choices = _legible(choices, width)
    check_fonts(choices)
    # Only what can be read again is read in part; and bars are found by number in the whole.
    in_part = isinstance(source, str | bytes | os.PathLike) and not choices.measures
    bars = _BARS_OF_AN_INCIPIT if choices.incipit else _BARS_OF_A_PAGE
    while True:
        try:
            opening = Document(_score(source, choices, bars if in_part else None), choices)
            return opening.pages[0].png(width), opening.warnings_so_far
        except MoreMeasuresNeeded:
            if not in_part:
                raise
            bars *= 4


def check_fonts(choices: Choices) -> None:
    if choices.music_font:
        from engrave.typeface.music import music_font

        music_font(choices.music_font)
    if choices.text_font:
        from engrave.typeface.families import user_family

        user_family(choices.text_font)


def _legible(choices: Choices, pixels: int) -> Choices:
    if not choices.incipit or choices.width or choices.page_size:
        return choices
    narrowest, widest = _INCIPIT_WIDTHS
    width = min(max(pixels / _INCIPIT_PIXELS_PER_STAFF * _INCIPIT_STAFF, narrowest), widest)
    return choices._replace(
        width=width,
        staff_size=choices.staff_size or _INCIPIT_STAFF,
        margins=choices.margins or (0.0, 0.0, 0.0, 0.0),
    )


@collector_paused()
def _score(source: Any, choices: Choices, bars: int | None = None) -> Score:
    if isinstance(source, Score):
        return source
    if hasattr(source, "isStream"):
        source = _exported(source)
    return read(
        source, limits=choices.limits, measures=bars, extract=choices.extract, lang=choices.lang
    )


def _exported(stream: Stream) -> bytes:
    from tempfile import TemporaryDirectory

    with TemporaryDirectory() as folder:
        return Path(stream.write("musicxml", fp=Path(folder, "stream.musicxml"))).read_bytes()
