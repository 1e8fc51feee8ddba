"""The shape of a slur over its obstacles. Heights count outward, so every slur here arches up."""

from __future__ import annotations

import math
from typing import Final

from engrave.layout.core.curves import Curve

Point = tuple[float, float]

ROUNDS: Final = 12
LOPSIDED: Final = 1.7  # the most that one shoulder may be higher than the other
STEEPEST: Final = 0.9


def arch(start: Point, stop: Point, obstacles: list[Point], flat: bool) -> Curve:
    """Raises the shoulders as far as looks well, and then the ends, until all is cleared."""
    (x0, y0), (x3, y3) = start, stop
    width = max(x3 - x0, 1.0)
    if abs(y3 - y0) > STEEPEST * width + 12:  # only the lower end can give
        excess = min(abs(y3 - y0) - STEEPEST * width - 12, 15.0)
        y0, y3 = (y0 + excess, y3) if y0 < y3 else (y0, y3 + excess)
    for _ in range(ROUNDS):
        length = math.hypot(width, y3 - y0)
        cos, sin = width / length, (y3 - y0) / length
        # Long slurs rise sooner and run flatter.
        indent = max(0.17, 0.31 - length / 2500)
        natural = min(5 * math.sqrt(length / 10), length * 0.28, 30.0) * (0.8 if flat else 1.0)
        highest = min(natural * 2.3, length * 0.48, 30 + length * 0.07)
        demands = []
        for x, y in obstacles:
            across = (y - y0) * cos - (x - x0) * sin
            if across > 0:
                along = ((x - x0) * cos + (y - y0) * sin) / length
                t = _parameter(min(max(along, 0.02), 0.98), indent)
                demands.append(
                    (3 * (1 - t) * (1 - t) * t, 3 * (1 - t) * t * t, across, (x - x0) / width)
                )
        left, right = _shoulders(demands, natural, max(highest, natural))
        short, share = max(
            [(c - a * left - b * right, s) for a, b, c, s in demands], default=(0.0, 0.0)
        )
        if short < 0.3:
            break
        # An obstacle near one end lifts that end; one in the middle lifts both.
        bias = min(max(2 * share - 0.5, 0.0), 1.0)
        lift = (short + 0.2) / ((1 - bias) * (1 - share) + bias * share) / cos
        y0, y3 = y0 + lift * (1 - bias), y3 + lift * bias
    reach = indent * length
    return Curve(
        x0,
        y0,
        x0 + reach * cos - left * sin,
        y0 + reach * sin + left * cos,
        x3 - reach * cos - right * sin,
        y3 - reach * sin + right * cos,
        x3,
        y3,
    )


def _parameter(along: float, indent: float) -> float:
    """The t at which the curve has come that share of the way, by Newton's method."""
    t = along
    a, b, c = 6 * indent - 2, 3 - 9 * indent, 3 * indent
    for _ in range(3):
        t -= (((a * t + b) * t + c) * t - along) / ((3 * a * t + 2 * b) * t + c)
    return t


def _shoulders(
    demands: list[tuple[float, float, float, float]], natural: float, highest: float
) -> tuple[float, float]:
    """Each demand asks that a * left + b * right be at least c."""
    left = right = natural
    for _ in range(4):
        worst = max(demands, key=lambda d: d[2] - d[0] * left - d[1] * right, default=None)
        if worst is None:
            break
        a, b, c, _ = worst
        short = c - a * left - b * right
        if short <= 0:
            break
        # Near an end a shoulder has little effect: that is left to the end itself.
        gain = min(short / (a * a + b * b), 4 * short / (a + b))
        left, right = min(left + gain * a, highest), min(right + gain * b, highest)
        left, right = max(left, right / LOPSIDED), max(right, left / LOPSIDED)
    return left, right
