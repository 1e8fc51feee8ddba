"""The cubic curve of a slur or tie, and its ink."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Final

from engrave.display.ink import Ink, Path
from engrave.records import NamedTuple
from engrave.score.formatting import Format

# Bernstein weights at eighths of the way.
_WEIGHTS: Final = tuple(
    ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3)
    for t in (step / 8 for step in range(1, 8))
)


class Curve(NamedTuple):
    x0: float
    y0: float
    x1: float
    y1: float
    x2: float
    y2: float
    x3: float
    y3: float

    def lowered(self, by: float) -> Curve:
        x0, y0, x1, y1, x2, y2, x3, y3 = self
        return Curve(x0, y0 + by, x1, y1 + by, x2, y2 + by, x3, y3 + by)

    def between(self, start: float, stop: float) -> Curve:
        """The piece between two shares of its way."""

        def blossom(p: tuple[float, ...], a: float, b: float, c: float) -> float:
            for t in (a, b, c):
                p = tuple(u + (v - u) * t for u, v in pairwise(p))
            return p[0]

        shares = ((start,) * (3 - n) + (stop,) * n for n in range(4))
        return Curve(*(blossom(p, *at) for at in shares for p in (self[::2], self[1::2])))

    def points(self, coarse: bool = False) -> list[tuple[float, float]]:
        """At eighths of the way, or at quarters."""
        x0, y0, x1, y1, x2, y2, x3, y3 = self
        points = [(x0, y0)]
        for a, b, c, d in _WEIGHTS[1::2] if coarse else _WEIGHTS:
            points.append((a * x0 + b * x1 + c * x2 + d * x3, a * y0 + b * y1 + c * y2 + d * y3))
        points.append((x3, y3))
        return points


def bow(curve: Curve, middle: float, end: float, format: Format) -> tuple[Ink, ...]:
    """A curve that swells from `end` to `middle` thick, or a dashed one of even width."""
    if format.line_type == "dotted":
        dots = (0.01, format.space_length or 5.0)
        return (Path("MC", tuple(curve), middle, dots, True),)
    if format.line_type == "dashed":
        dashes = (format.dash_length or 6.0, format.space_length or 5.0)
        return (Path("MC", tuple(curve), (middle + end) / 2.0, dashes, True),)
    x0, y0, x1, y1, x2, y2, x3, y3 = curve
    length = math.hypot(x3 - x0, y3 - y0) or 1.0
    nx, ny = (y0 - y3) / length, (x3 - x0) / length
    tip = end * 0.4
    swell = (
        middle / 2.0 - tip / 4.0
    ) / 0.75  # the middle of a cubic moves 3/4 as far as its controls
    ex, ey, cx, cy = nx * tip, ny * tip, nx * swell, ny * swell
    points = (
        x0 + ex, y0 + ey, x1 + cx, y1 + cy, x2 + cx, y2 + cy, x3 + ex, y3 + ey,
        x3 - ex, y3 - ey, x2 - cx, y2 - cy, x1 - cx, y1 - cy, x0 - ex, y0 - ey,
    )  # fmt: skip
    return (Path("MCLCZ", points),)
