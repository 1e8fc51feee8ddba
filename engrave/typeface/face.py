"""One font file, read through HarfBuzz."""

from __future__ import annotations

from functools import cache
from itertools import cycle
from operator import truediv
from pathlib import Path
from typing import Any, Final

import uharfbuzz as hb

from engrave.diagnostics import FontError
from engrave.records import NamedTuple

_PACKAGE: Final = Path(__file__).parent.parent
# A wheel holds the fonts inside the package; a checkout has them beside it.
BUNDLED: Final = _PACKAGE / "fonts" if (_PACKAGE / "fonts").is_dir() else _PACKAGE.parent / "fonts"

SUFFIXES: Final = (".ttf", ".otf", ".ttc", ".otc", ".woff", ".woff2")
OUTLINE_TABLES: Final = frozenset(("glyf", "CFF ", "CFF2"))
# For a family that lacks the style. Strokes gain this many ems, across and down: more across,
# as in a drawn bold, so that the counters of small letters stay open.
EMBOLDENING: Final = (0.032, 0.016)
SLANT: Final = 0.21  # 12 degrees

Point = tuple[float, float]
Axes = tuple[tuple[str, float], ...]  # an instance of a variable font


class Cut(NamedTuple):
    """One style of one font in a file."""

    path: Path
    number: int = 0  # in a collection
    axes: Axes = ()
    emboldened: bool = False
    slanted: bool = False


class Face:
    """Measures are in ems, y down. Make one with `open_face`, so that each is loaded once."""

    def __init__(self, cut: Cut) -> None:
        self.cut = cut
        self.path = cut.path
        self.data = _font_data(cut.path)
        face = hb.Face(self.data, cut.number)
        self.units: int = face.upem
        self.font: Any = hb.Font(face)
        if cut.axes:
            self.font.set_variations(dict(cut.axes))
        if cut.emboldened:
            self.font.synthetic_bold = (*EMBOLDENING, False)
        if cut.slanted:
            self.font.synthetic_slant = SLANT
        extents = self.font.get_font_extents("ltr")
        self.ascent: float = extents.ascender / self.units
        self.descent: float = -extents.descender / self.units
        self.line_gap: float = extents.line_gap / self.units
        self._boxes: dict[int, tuple[float, float, float, float]] = {}
        self._outlines: dict[int, tuple[str, tuple[float, ...]]] = {}
        self.cap_height = -self.box(self.gid(ord("H")))[1] or 0.7
        if BUNDLED not in cut.path.parents:
            _check(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return open_face, (self.cut,)

    def gid(self, code_point: int) -> int:
        """0 where the face lacks the character."""
        return int(self.font.get_nominal_glyph(code_point) or 0)

    def advance(self, gid: int) -> float:
        return float(self.font.get_glyph_h_advance(gid)) / self.units

    def box(self, gid: int) -> tuple[float, float, float, float]:
        """Left, top, right and bottom of a glyph's ink."""
        box = self._boxes.get(gid)
        if box is None:
            x, y, width, height = self.font.get_glyph_extents(gid) or (0, 0, 0, 0)
            em = self.units
            box = self._boxes[gid] = (x / em, -y / em, (x + width) / em, -(y + height) / em)
        return box

    def outline(self, gid: int) -> tuple[str, tuple[float, ...]]:
        """Commands and points, as in a display Path."""
        outline = self._outlines.get(gid)
        if outline is None:
            pen = _Pen()
            self.font.draw_glyph_with_pen(gid, pen)
            points = tuple(map(truediv, pen.points, cycle((self.units, -self.units))))
            outline = self._outlines[gid] = (pen.commands, points)
        return outline


def open_face(font: Cut | Path) -> Face:
    """Always the same face for one cut: the writers tell fonts apart by identity."""
    cut = font if isinstance(font, Cut) else Cut(font)
    # Not `cache`, which lets each of two threads that load a face at once keep its own.
    return _OPEN.get(cut) or _OPEN.setdefault(cut, Face(cut))


_OPEN: Final[dict[Cut, Face]] = {}


@cache
def _font_data(path: Path) -> bytes:
    """Shared by the styles that are made from one file."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise FontError(f"{path}: cannot read the font: {error.strerror}") from None
    if data.startswith((b"wOFF", b"wOF2")):
        from engrave.typeface.font_files import unpacked

        return unpacked(data, path)
    return data


def _check(face: Face) -> None:
    """HarfBuzz takes a damaged table for an empty one, and would draw blanks."""
    from engrave.typeface.font_files import check_whole

    tables = face.font.face
    if not tables.count:
        raise FontError(f"{face.path}: not an OpenType or TrueType font")
    check_whole(face.data, face.cut)
    if OUTLINE_TABLES.isdisjoint(tables.table_tags):
        raise FontError(f"{face.path}: the font has no outlines")
    if not any(face.outline(face.gid(code_point))[0] for code_point in tables.unicodes):
        raise FontError(f"{face.path}: the font is damaged: none of its characters can be drawn")


class _Pen:
    """Collects points in the font's own units, y up."""

    def __init__(self) -> None:
        self.commands = ""
        self.points: list[float] = []

    def moveTo(self, point: Point) -> None:
        self.commands += "M"
        self.points += point

    def lineTo(self, point: Point) -> None:
        self.commands += "L"
        self.points += point

    def curveTo(self, first: Point, second: Point, end: Point) -> None:
        self.commands += "C"
        self.points += first + second + end

    def qCurveTo(self, control: Point, end: Point) -> None:
        x, y = control
        first, second = [((a + 2 * x) / 3, (b + 2 * y) / 3) for a, b in (self.points[-2:], end)]
        self.curveTo(first, second, end)

    def closePath(self) -> None:
        self.commands += "Z"
