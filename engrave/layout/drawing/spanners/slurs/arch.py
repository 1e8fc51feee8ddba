"""A slur's curve between two fixed ends. Heights count outward, so every slur here sets off up."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Final

from engrave.layout.core.curves import Curve

Peak = tuple[float, float, float]  # x, the height to pass at, and how much of that is only air
Miss = tuple[float, float, float]  # by how much a peak is missed, its air, and the t at it
# A small rectangle's middle, half its width and height, and the price of running through it.
Hazard = tuple[float, float, float, float, float]

# Control points stand this share of the way in from the ends. Long slurs rise sooner.
SHORT_INDENT: Final = 0.31
LONG_INDENT: Final = 0.17
INDENT_LOST: Final = 1 / 2500  # for each tenth of length
SQUARED: Final = 0.35  # of the indent, for a shoulder that must rise at once

# The height of the control points grows with the root of the length, between these bounds.
HEIGHT_PER_ROOT: Final = 1.62
ROUNDEST_NATURAL: Final = 0.28  # of the length
HIGHEST_NATURAL: Final = 30.0
# A slur looks unforced while it is higher than that by no more than its `give`.
GIVE_OF_HEIGHT: Final = 0.6
GIVE_OF_LENGTH: Final = 0.02
LEAST_GIVE: Final = 3.0
MOST_GIVES: Final = 4.0
ROUNDEST: Final = 0.8  # of the length
FOLLOW: Final = 0.4  # the shoulder near a peak rises most, but the other follows, to stay fair
CROWN: Final = 0.75  # a cubic rises this share of the way to its control points
EDGE: Final = 0.5  # an obstacle beyond an end is met this far from it


class Arch:
    """`left` and `right` are its shoulders: how far the control points stand off its chord."""

    __slots__ = (
        "_cos", "_early", "_late", "_sin", "give", "left", "length", "natural", "right",
        "x0", "x3", "y0", "y3",
    )  # fmt: skip

    def __init__(self, x0: float, y0: float, x3: float, y3: float, fullness: float) -> None:
        self.x0, self.y0, self.x3, self.y3 = x0, y0, x3, y3
        length = self.length = math.hypot(x3 - x0, y3 - y0)
        self._cos, self._sin = (x3 - x0) / length, (y3 - y0) / length
        indent = SHORT_INDENT - length * INDENT_LOST
        self._early = self._late = indent if indent > LONG_INDENT else LONG_INDENT
        natural = min(HEIGHT_PER_ROOT * length**0.5, length * ROUNDEST_NATURAL, HIGHEST_NATURAL)
        self.give = natural * GIVE_OF_HEIGHT + length * GIVE_OF_LENGTH + LEAST_GIVE
        self.left = self.right = self.natural = natural * fullness

    def square(self, left: bool, right: bool) -> None:
        self._early *= SQUARED if left else 1.0
        self._late *= SQUARED if right else 1.0

    def rise_over(self, peaks: Iterable[Peak], sense: float = 1.0) -> list[Miss]:
        """Raises the shoulders; or with a `sense` of -1 lowers them, to pass under the peaks.

        A peak that no fair shape clears is left out, and returned.
        """
        x0, y0, cos, sin = self.x0, self.y0, self._cos, self._sin
        bent = self.left * self.right < 0.0
        demands = []
        for x, y, air in peaks:
            across = ((y - y0) * cos - (x - x0) * sin) * sense
            if across > 0.0 or bent:
                t = self._parameter((x - x0) * cos + (y - y0) * sin)
                weight = 3.0 * t * (1.0 - t)
                demands.append((across / weight, weight, t, air))
        if not demands:
            return []
        demands.sort(reverse=True)
        highest = min(self.length * ROUNDEST, self.natural + MOST_GIVES * self.give)
        left, right = self.left * sense, self.right * sense
        missed: list[tuple[float, ...]] = []
        for need, weight, t, air in demands:
            short = need - left - (right - left) * t
            if short > 0.0:
                near, far = FOLLOW + 1.0 - t, FOLLOW + t
                if bent:  # each half of an S answers for its own notes
                    near, far = (1.0, 0.0) if sense > 0.0 else (0.0, 1.0)
                gain = short / (near + (far - near) * t)
                if left + gain * near <= highest >= right + gain * far:
                    left, right = left + gain * near, right + gain * far
                else:
                    missed.append((need, weight, t, air))
        self.left, self.right = left * sense, right * sense
        return _shortfalls(missed, left, right) if missed else []

    def meets(self, hazards: list[Hazard], margin: float) -> list[tuple[float, Hazard]]:
        """Those within `margin` of its middle line, each with its distance: below 0 if cut."""
        x0, y0, cos, sin, length = self.x0, self.y0, self._cos, self._sin, self.length
        left, right, early, late = self.left, self.right, self._early, self._late
        steep = abs(sin)
        lowest = (CROWN * right if right < 0.0 else 0.0) - margin
        highest = CROWN * (left if left > right else right) + margin
        met = []
        for hazard in hazards:
            x, y, half_width, half_height, _ = hazard
            x, y = x - x0, y - y0
            across, extent = y * cos - x * sin, half_width * steep + half_height * cos
            if across + extent < lowest or across - extent > highest:
                continue
            along = x * cos + y * sin
            if 0.0 < along < length:
                t = self._parameter(along)
                s = 1.0 - t
                run = length * (s * s * early + 2.0 * s * t * (1.0 - early - late) + t * t * late)
                slope = (s * s * left + 2.0 * s * t * (right - left) - t * t * right) / run
                off = abs(across - 3.0 * s * t * (s * left + t * right))
                extent = half_width * abs(sin + slope * cos) + half_height * abs(cos - slope * sin)
                gap = (off - extent) / math.hypot(1.0, slope)
            else:  # the end itself is what comes nearest
                if along > 0.0:
                    x, y = x + x0 - self.x3, y + y0 - self.y3
                gap = abs(x) - half_width
                if gap < margin:
                    gap = max(gap, abs(y) - half_height)
            if gap < margin:
                met.append((gap, hazard))
        return met

    def overhang(self) -> float:
        """How far a control point lies outside its end."""
        length, cos, sin = self.length, self._cos, self._sin
        early, late = self._early * length * cos, self._late * length * cos
        return max(self.left * sin - early, -self.right * sin - late, 0.0)

    def curve(self, outward: float) -> Curve:
        cos, sin, left, right = self._cos, self._sin, self.left, self.right
        x0, y0, x3, y3 = self.x0, self.y0, self.x3, self.y3
        early, late = self._early * self.length, self._late * self.length
        x1, y1 = x0 + early * cos - left * sin, y0 + early * sin + left * cos
        x2, y2 = x3 - late * cos - right * sin, y3 - late * sin + right * cos
        return Curve(x0, y0 * outward, x1, y1 * outward, x2, y2 * outward, x3, y3 * outward)

    def _parameter(self, along: float) -> float:
        """The t at which the curve has come that far along its chord, by Newton's method."""
        far = self.length - EDGE
        t = share = (EDGE if along < EDGE else far if along > far else along) / self.length
        c = 3.0 * self._early
        b = 3.0 - 3.0 * self._late - 2.0 * c
        a = 1.0 - b - c
        t -= (((a * t + b) * t + c) * t - share) / ((3.0 * a * t + 2.0 * b) * t + c)
        return t - (((a * t + b) * t + c) * t - share) / ((3.0 * a * t + 2.0 * b) * t + c)


def _shortfalls(demands: list[tuple[float, ...]], left: float, right: float) -> list[Miss]:
    return [(w * (need - left - (right - left) * t), air, t) for need, w, t, air in demands]


def summits(peaks: list[Peak]) -> list[Peak]:
    """Their upper hull: an arch that clears these clears them all."""
    if len(peaks) < 2:
        return peaks
    hull: list[Peak] = []
    for peak in sorted(peaks):
        x, y, _ = peak
        while len(hull) > 1:
            (ax, ay, _), (bx, by, _) = hull[-2], hull[-1]
            if (bx - ax) * (y - ay) < (by - ay) * (x - ax):
                break
            hull.pop()
        hull.append(peak)
    return hull
