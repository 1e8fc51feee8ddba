"""Outlines from SVG path data, and the music glyphs that they are the shapes of."""

from __future__ import annotations

import json
from functools import cache, lru_cache
from pathlib import Path
from typing import Final, NamedTuple

import uharfbuzz as hb
from fontTools.pens.basePen import BasePen
from fontTools.svgLib.path import parse_path

import engrave

Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, top, right and bottom

PACKAGE: Final = Path(engrave.__file__).parent
UNITS: Final = 1000  # to the em, in a page's outlines
FAMILIES: Final = (
    "note", "mensuralNotehead", "rest", "flag", "accidental", "gClef", "fClef", "cClef",
    "unpitchedPercussionClef", "semipitchedPercussionClef", "4stringTabClef", "6stringTabClef",
    "ottava", "quindicesima", "ventiduesima", "timeSig", "tuplet", "repeatDot",
)  # fmt: skip
# Bernstein weights at sixths of a curve.
WEIGHTS: Final = tuple(
    ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3)
    for t in (step / 6 for step in range(1, 7))
)


class Outline(NamedTuple):
    runs: tuple[tuple[Point, ...], ...]  # curves are flattened
    box: Box
    glyph: str = ""  # its SMuFL name, if it has one


SQUARE: Final = Outline((((0, 0), (1, 0), (1, 1), (0, 1)),), (0, 0, 1, 1))


class _Pen(BasePen):  # type: ignore[misc]
    def __init__(self, flatten: bool) -> None:
        super().__init__()
        self.weights = WEIGHTS if flatten else ()
        self.runs: list[list[Point]] = []
        self.corners: list[Point] = []

    def _moveTo(self, point: Point) -> None:
        self.runs.append([point])
        self.corners.append(point)

    def _lineTo(self, point: Point) -> None:
        self.runs[-1].append(point)
        self.corners.append(point)

    def _curveToOne(self, first: Point, second: Point, end: Point) -> None:
        (x0, y0), (x1, y1), (x2, y2), (x3, y3) = self.corners[-1], first, second, end
        self.runs[-1] += [
            (a * x0 + b * x1 + c * x2 + d * x3, a * y0 + b * y1 + c * y2 + d * y3)
            for a, b, c, d in self.weights
        ]
        self.corners.append(end)


def traced(data: str, named: bool = False) -> Outline:
    pen = _Pen(flatten=True)
    parse_path(data, pen)
    xs, ys = zip(*[point for run in pen.runs for point in run] or [(0, 0)], strict=True)
    name = _glyphs().get(_corners(pen, 1, 1), "") if named else ""
    return Outline(tuple(map(tuple, pen.runs)), (min(xs), min(ys), max(xs), max(ys)), name)


@lru_cache(maxsize=4096)
def recognised(data: str) -> Outline:
    return traced(data, named=True)


def _corners(pen: _Pen, across: float, down: float) -> frozenset[tuple[int, int]]:
    return frozenset((round(x * across), round(y * down)) for x, y in pen.corners)


@cache
def _glyphs() -> dict[frozenset[tuple[int, int]], str]:
    """By the corners of each shape. Of several names for one, the shortest is the plainest."""
    usual = json.loads((PACKAGE / "typeface" / "glyphnames.json").read_bytes())
    fonts = PACKAGE / "fonts" if (PACKAGE / "fonts").is_dir() else PACKAGE.parent / "fonts"
    glyphs: dict[frozenset[tuple[int, int]], str] = {}
    for file in sorted(fonts.glob("*/*.otf")):
        face = hb.Face(file.read_bytes())
        font, scale = hb.Font(face), UNITS / face.upem
        code_points = usual | _variants(file.with_name("metadata.json"))
        names = sorted((name for name in code_points if name.startswith(FAMILIES)), key=len)
        for name in names if font.get_nominal_glyph(code_points["noteheadBlack"]) else ():
            if gid := font.get_nominal_glyph(code_points[name]):
                pen = _Pen(flatten=False)
                font.draw_glyph_with_pen(gid, pen)
                glyphs.setdefault(_corners(pen, scale, -scale), name)
    return glyphs


def _variants(metadata: Path) -> dict[str, int]:
    """A font's own further glyphs, such as older clefs."""
    stated = json.loads(metadata.read_bytes()) if metadata.exists() else {}
    glyphs = stated.get("optionalGlyphs", {})
    return {name: int(glyph["codepoint"][2:], 16) for name, glyph in glyphs.items()}
