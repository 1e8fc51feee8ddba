"""One font file, read through HarfBuzz."""

from __future__ import annotations

from functools import cache
from itertools import cycle
from operator import truediv
from pathlib import Path
from typing import Any, Final

import uharfbuzz as hb

from engrave.diagnostics import FontError

_PACKAGE: Final = Path(__file__).parent.parent
# A wheel holds the fonts inside the package; a checkout has them beside it.
BUNDLED: Final = _PACKAGE / "fonts" if (_PACKAGE / "fonts").is_dir() else _PACKAGE.parent / "fonts"

Point = tuple[float, float]


class Face:
    """Measures are in ems, y down. Make one with `open_face`, so that each is loaded once."""

    def __init__(self, path: Path, index: int) -> None:
        try:
            self.data = path.read_bytes()
        except OSError as error:
            raise FontError(f"{path}: cannot read the font: {error.strerror}") from None
        face = hb.Face(self.data, index)
        if not face.glyph_count:
            raise FontError(f"{path}: not an OpenType or TrueType font")
        self.path = path
        self.index = index
        self.units: int = face.upem
        self.font: Any = hb.Font(face)
        extents = self.font.get_font_extents("ltr")
        self.ascent: float = extents.ascender / self.units
        self.descent: float = -extents.descender / self.units
        self.line_gap: float = extents.line_gap / self.units
        self._boxes: dict[int, tuple[float, float, float, float]] = {}
        self._outlines: dict[int, tuple[str, tuple[float, ...]]] = {}
        self.cap_height = -self.box(self.gid(ord("H")))[1] or 0.7

    def __reduce__(self) -> tuple[Any, ...]:
        return open_face, (self.path, self.index)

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


@cache
def open_face(path: Path, index: int = 0) -> Face:
    return Face(path, index)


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
