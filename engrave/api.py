"""The ways in: load, render, split_parts and thumbnail."""

from __future__ import annotations

import os
from functools import partial
from typing import IO, Any, Final, Protocol, Unpack

from engrave.diagnostics import OptionError, ScoreWarning
from engrave.document import Document
from engrave.formats import RASTERS, Output, output_for
from engrave.layout.settings import MoreMeasuresNeeded
from engrave.options import Choices, Options, check, checked_value, values
from engrave.read import read
from engrave.read.limits import Limits
from engrave.score.score import Score

# How many bars a thumbnail reads at first; four times as many whenever they are too few.
_BARS_OF_A_PAGE: Final = 48
_BARS_OF_AN_INCIPIT: Final = 24
# An incipit's line is as short as it must be to give each staff space five pixels.
_INCIPIT_STAFF: Final = 7.0  # millimetres
_INCIPIT_PIXELS_PER_STAFF: Final = 20
_INCIPIT_WIDTHS: Final = (70.0, 180.0)  # millimetres: room for a bar; a printed line


class Stream(Protocol):
    """A music21 stream, known by its looks: music21 is not a dependency."""

    isStream: bool

    def write(self, fmt: Any = ..., fp: Any = ...) -> Any: ...


class Partitura(Protocol):
    """A score, a group or a part of partitura, likewise."""

    def note_array(self) -> Any: ...


Source = str | os.PathLike[str] | bytes | IO[bytes] | Score | Stream | Partitura


def load(
    source: Source,
    *,
    tune: str | int | None = None,
    extract: str | None = None,
    lang: str | None = None,
    limits: Limits | None = None,
) -> Score:
    """Read a path, bytes, text, a binary file, or music21's or partitura's score, once for all."""
    return _score(source, check({"tune": tune, "extract": extract, "lang": lang, "limits": limits}))


def render(source: Source, **options: Unpack[Options]) -> Document:
    """Read a score and check the options. Pages are laid out when they are first used."""
    return document(source, check(options))


def split_parts(source: Source, **options: Unpack[Options]) -> dict[str, Document]:
    """A document for each player, under a name that is fit for a file. `parts` picks some."""
    return documents_of_parts(source, check(options))


def thumbnail(
    source: Source, width: int | str | tuple[int, int] = 300, *, format: str = "png", **options: Any
) -> bytes:
    """Page 1 as a picture `width` pixels wide, or within a box such as "256x256".

    It reads and lays out only what it shows: with `incipit=True`, the first system alone. The
    other options are those of `render`.
    """
    return thumbnail_and_warnings(source, thumbnail_output(format, width), check(options))[0]


def document(source: Source, choices: Choices) -> Document:
    check_fonts(choices)
    return Document(_score(source, choices), choices)


def documents_of_parts(source: Source, choices: Choices) -> dict[str, Document]:
    from engrave.arrange.players import players

    check_fonts(choices)
    score = _score(source, choices)
    own = choices._replace(parts=None, multi_rests=choices.multi_rests is not False)
    return {name: Document(score, own, name) for name in players(score, choices.parts)}


def thumbnail_output(format: str, size: object) -> Output:
    if output_for(format).format not in RASTERS:
        raise OptionError("a thumbnail is a PNG, a JPEG or a WebP: give no other format or suffix")
    width, height = checked_value("width", size, values.box)
    return output_for(format, png_width=width)._replace(png_height=height)


def thumbnail_and_warnings(
    source: Source, output: Output, choices: Choices
) -> tuple[bytes, tuple[ScoreWarning, ...]]:
    choices = _legible(choices, output.png_width or 0)
    check_fonts(choices)
    # Only what can be read again is read in part; and bars are found by number in the whole.
    whole = choices.measures or choices.highlight or choices.fit_pages
    in_part = isinstance(source, str | bytes | os.PathLike) and not whole
    bars = _BARS_OF_AN_INCIPIT if choices.incipit else _BARS_OF_A_PAGE
    while True:
        try:
            opening = Document(_score(source, choices, bars if in_part else None), choices)
            return opening.pages[0].encoded(output), opening.warnings_so_far
        except MoreMeasuresNeeded:
            if not in_part:
                raise
            bars *= 4


def check_fonts(choices: Choices) -> None:
    if not (choices.music_font or choices.text_font):
        return
    from engrave.typeface.families import user_family, user_library
    from engrave.typeface.music import music_font

    library = user_library(choices.fonts)
    if choices.music_font:
        music_font(choices.music_font, library)
    if choices.text_font:
        user_family(choices.text_font, library)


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


def _score(source: Any, choices: Choices, bars: int | None = None) -> Score:
    if isinstance(source, Score):
        if choices.tune is not None:
            raise OptionError("tune: this score is read already: give tune to load instead")
        return source
    reading = partial(
        read, limits=choices.limits, tune=choices.tune, extract=choices.extract, lang=choices.lang
    )
    if isinstance(source, str | bytes | os.PathLike):
        return reading(source, measures=bars)
    from engrave.foreign import exported
    from engrave.read.opus import joined

    first, *rest = map(reading, exported(source) or [source])
    return joined([first, *rest]) if rest else first
