"""The primitives of drawing. They are immutable, so one can serve many items."""

from __future__ import annotations

from engrave.records import NamedTuple
from engrave.typeface.face import Face


class Glyph(NamedTuple):
    """One outline of a font, with its origin at (0, 0)."""

    face: Face
    gid: int
    size: float  # of the em


class Letter(NamedTuple):
    gid: int
    x: float
    y: float
    text: str  # what it stands for: several characters in a ligature, none in a later mark


class TextRun(NamedTuple):
    """Shaped text in one face, in visual order, on a baseline that starts at (0, 0)."""

    face: Face
    size: float
    letters: tuple[Letter, ...]


class Rect(NamedTuple):
    x: float
    y: float
    width: float
    height: float


class Path(NamedTuple):
    """Filled (non-zero) where `stroke` is 0, else only stroked."""

    commands: str  # of M, L (two numbers each), C (six) and Z (none)
    points: tuple[float, ...]
    stroke: float = 0.0
    dash: tuple[float, ...] = ()
    rounded: bool = False  # caps and joins; otherwise butt and mitre


class Picture(NamedTuple):
    """A PNG or JPEG file, with its top left corner at (0, 0)."""

    data: bytes
    media_type: str
    width: float
    height: float


class Nested(NamedTuple):
    """Ink under a linear map (as SVG's a, b, c, d), then moved, and perhaps in its own colour."""

    ink: tuple[Ink, ...]
    x: float = 0.0
    y: float = 0.0
    matrix: tuple[float, float, float, float] | None = None
    color: str | None = None


Ink = Glyph | TextRun | Rect | Path | Picture | Nested
