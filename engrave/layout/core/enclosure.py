"""Lines that go round things: the enclosure shapes, parentheses and square brackets."""

from __future__ import annotations

import math
from typing import Final

from engrave.display.ink import Path
from engrave.layout.core.stencil import Box, Stencil, overlay, path

KAPPA: Final = 0.5523  # the control arm, in radii, of the curve nearest to a quarter circle
POLYGONS: Final = {
    "triangle": 3, "diamond": 4, "pentagon": 5, "hexagon": 6,
    "heptagon": 7, "octagon": 8, "nonagon": 9, "decagon": 10,
}  # fmt: skip
SHAPES: Final = ("rectangle", "square", "oval", "circle", "bracket", "inverted-bracket", *POLYGONS)
# A square for one letter, which only widens for more, so that all of a page's are equally high.
BOX: Final = "box"
# Only the corners of a box come near a round or slanting side, and ink seldom fills them.
CORNER_PADDING: Final = 0.4
# A regular shape round a long text would be huge, so past this width to height it stretches.
LONGEST_REGULAR: Final = 2.0


def enclosure(shape: str, box: Box, padding: float, stroke: float) -> Stencil:
    """BOX or one of SHAPES, centred on the box."""
    left, top, right, bottom = box
    x, y = (left + right) / 2, (top + bottom) / 2
    across, down = (right - left) / 2, (bottom - top) / 2
    near = padding * CORNER_PADDING + stroke / 2
    if shape in POLYGONS:
        return _polygon(POLYGONS[shape], x, y, across + near, down + near, stroke)
    if shape == "circle":
        radius = math.hypot(across, down) + near
        return ellipse(x, y, radius, radius, stroke)
    if shape == "oval":
        wide, high = max(across, down * 1.3) * math.sqrt(2), down * math.sqrt(2)
        return ellipse(x, y, wide + near, high + near, stroke)
    if shape in (BOX, "square"):
        across = max(across, down)
    if shape == "square" and across <= down * LONGEST_REGULAR:
        down = across
    across, down = across + padding + stroke / 2, down + padding + stroke / 2
    if shape == "inverted-bracket":
        down = -down
    points = (
        x - across,
        y + down,
        x - across,
        y - down,
        x + across,
        y - down,
        x + across,
        y + down,
    )
    return path("MLLL" if shape.endswith("bracket") else "MLLLZ", points, stroke)


def ellipse(x: float, y: float, across: float, down: float, stroke: float = 0.0) -> Stencil:
    """From its centre and radii; filled where it has no stroke."""
    k = KAPPA
    unit = (
        (1, 0), (1, k), (k, 1), (0, 1), (-k, 1), (-1, k), (-1, 0),
        (-1, -k), (-k, -1), (0, -1), (k, -1), (1, -k), (1, 0),
    )  # fmt: skip
    return path("MCCCCZ", tuple(n for u, v in unit for n in (x + u * across, y + v * down)), stroke)


def _polygon(sides: int, x: float, y: float, across: float, down: float, stroke: float) -> Stencil:
    """Each stands on a side, but for the diamond."""
    stretch = max(1.0, across / (down * LONGEST_REGULAR)) if down else 1.0
    half = math.pi / sides
    normals = [math.pi / 2 + (half if sides == 4 else 0) + 2 * half * n for n in range(sides)]
    reach = [across / stretch * abs(math.cos(a)) + down * abs(math.sin(a)) for a in normals]
    inradius = max(reach)
    if sides == 3:  # it is widest at its foot, so the box sits there
        inradius = sum(reach) / 3
        y += down - inradius
    radius = inradius / math.cos(half)
    xs = [x + stretch * radius * math.cos(normal + half) for normal in normals]
    ys = [y + radius * math.sin(normal + half) for normal in normals]
    points = tuple(n for corner in zip(xs, ys, strict=True) for n in corner)
    return path("M" + "L" * (sides - 1) + "Z", points, stroke, rounded=True)


def bracketed(stencil: Stencil, square: bool = False, box: Box | None = None) -> Stencil:
    """Between parentheses or square brackets that fit its ink, or `box`. It does not move."""
    left, top, right, bottom = box or stencil.box()
    reach = max((bottom - top) / 2 + 1.5, 5.5)  # even a dot gets brackets that can be read
    depth = min(1.2 + reach * 0.22, 5.0)
    weight = min(0.7 + reach * 0.07, 1.7)
    closing = (_square_bracket if square else _parenthesis)(reach, depth, weight)
    gap, y = (0.3 if square else 0.6), (top + bottom) / 2
    before, after = closing.scaled(-1, 1).moved(left - gap, y), closing.moved(right + gap, y)
    both = overlay((before, stencil, after))
    label = stencil.label and ("[{}]" if square else "({})").format(stencil.label)
    return Stencil(both.ink, *both.box(), both.right + gap, label)


def _parenthesis(reach: float, depth: float, weight: float) -> Stencil:
    # A curve gets three quarters of the way to its control points.
    outer, inner, arm, tip = depth / 0.75, (depth - weight) / 0.75, reach * 0.45, weight * 0.35
    points = (
        tip, -reach, outer - tip / 3, -arm, outer - tip / 3, arm, tip, reach,
        0.0, reach - tip, inner, arm, inner, -arm, 0.0, tip - reach,
    )  # fmt: skip
    return Stencil((Path("MCLCZ", points),), 0.0, -reach, depth, reach, depth)


def _square_bracket(reach: float, depth: float, weight: float) -> Stencil:
    stroke = weight * 0.75
    return path("MLLL", (0.0, -reach, depth, -reach, depth, reach, 0.0, reach), stroke)


def arc(left: float, right: float, y: float, rise: float, weight: float = 1.3) -> Stencil:
    """A small slur with its ends at `y`; a negative rise hangs below them."""
    tip = math.copysign(weight * 0.35, rise)
    outer, inner = y - rise / 0.75 + tip / 3, y - (rise - math.copysign(weight, rise)) / 0.75
    first, second = left + (right - left) / 4, right - (right - left) / 4
    points = (
        left, y - tip, first, outer, second, outer, right, y - tip,
        right - abs(tip), y, second, inner, first, inner, left + abs(tip), y,
    )  # fmt: skip
    return Stencil((Path("MCLCZ", points),), left, min(y, y - rise), right, max(y, y - rise), right)
