"""One font file, read through HarfBuzz."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import Any, Final

import uharfbuzz as hb

from engrave.diagnostics import FontError

_PACKAGE: Final = Path(__file__).parent.parent
# A wheel holds the fonts inside the package; a checkout has them beside it.
BUNDLED: Final = _PACKAGE / "fonts" if (_PACKAGE / "fonts").is_dir() else _PACKAGE.parent / "fonts"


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
            pen = _Pen(self.units)
            self.font.draw_glyph_with_pen(gid, pen)
            outline = self._outlines[gid] = ("".join(pen.commands), tuple(pen.points))
        return outline


@cache
def open_face(path: Path, index: int = 0) -> Face:
    return Face(path, index)


class _Pen:
    def __init__(self, units: int) -> None:
        self.units = units
        self.commands: list[str] = []
        self.points: list[float] = []
        self.last = (0.0, 0.0)

    def _add(self, command: str, *points: tuple[float, float]) -> None:
        self.commands.append(command)
        for x, y in points:
            self.points += (x / self.units, -y / self.units)
            self.last = (x, y)

    def moveTo(self, point: tuple[float, float]) -> None:
        self._add("M", point)

    def lineTo(self, point: tuple[float, float]) -> None:
        self._add("L", point)

    def curveTo(self, *points: tuple[float, float]) -> None:
        self._add("C", *points)

    def qCurveTo(self, control: tuple[float, float], end: tuple[float, float]) -> None:
        x, y = control
        near = [((px + 2 * x) / 3, (py + 2 * y) / 3) for px, py in (self.last, end)]
        self._add("C", *near, end)

    def closePath(self) -> None:
        self._add("Z")
