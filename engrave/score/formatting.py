"""The formatting attributes that MusicXML allows on nearly every element."""

from __future__ import annotations

from typing import Final, Literal

from engrave.records import NamedTuple

Placement = Literal["above", "below"]
Align = Literal["left", "center", "right"]
VerticalAlign = Literal["top", "middle", "bottom", "baseline"]


class Font(NamedTuple):
    """Whatever is left unset comes from the font of the text's role."""

    family: tuple[str, ...] = ()
    size: float | None = None  # true points, at the score's own scaling
    bold: bool | None = None
    italic: bool | None = None


class Format(NamedTuple):
    """One record for all elements, so that one piece of layout code can serve them all."""

    default_x: float | None = None
    default_y: float | None = None  # up from the top line of the element's own staff
    relative_x: float = 0.0
    relative_y: float = 0.0
    # On a direction or harmony: default_x counts from its note, not from the measure's start.
    from_note: bool = False
    placement: Placement | None = None  # `orientation` too
    font: Font = Font()
    color: str | None = None  # "#rrggbb" or "#rrggbbaa"
    justify: Align | None = None
    halign: Align | None = None
    valign: VerticalAlign | None = None
    rotation: float = 0.0  # degrees, clockwise
    enclosure: str | None = None  # "none" where a default enclosure is switched off
    underline: int = 0
    overline: int = 0
    line_through: int = 0
    letter_spacing: float = 0.0  # ems
    line_height: float | None = None  # percent of the font size
    lang: str | None = None
    dir: str | None = None
    parentheses: bool = False
    bracket: bool = False
    size: str | None = None  # "full", "cue", "grace-cue" or "large"
    line_type: str | None = None
    line_shape: str | None = None
    dash_length: float | None = None
    space_length: float | None = None
    smufl: str | None = None
    visible: bool = True  # `print-object`
    id: str | None = None
    reference: bool = False  # under a reference `level`: shown, but not played


PLAIN: Final = Format()


class Run(NamedTuple):
    """Text in one format, which may hold line feeds; or one SMuFL glyph, by name.

    An `accidental-text` is a run whose `symbol` is "accidental" and whose text is its value.
    """

    text: str
    format: Format = PLAIN
    symbol: Literal["glyph", "accidental"] | None = None


Text = tuple[Run, ...]


class Image(NamedTuple):
    data: bytes
    media_type: Literal["image/png", "image/jpeg"]
    pixels: tuple[int, int]
    width: float | None = None  # tenths
    height: float | None = None
    format: Format = PLAIN
