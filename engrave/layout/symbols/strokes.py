"""Lines of every type: solid, dashed, dotted and wavy."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Final

from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import EMPTY, Stencil, overlay, path
from engrave.score.formatting import Format

DASH: Final = (7.0, 5.0)  # ink and space
SHORTEST_DASH: Final = 0.5  # anything finer is a grey line that is slow to draw
DOT_PITCH: Final = 5.0
DOT_SIZE: Final = 1.8  # a dot as thin as a line would vanish
MOST_WAVES: Final = 2000  # bounds the work for an absurd length
ARROWHEAD: Final = (10.0, 4.0)  # length and half width


def stroke(
    points: tuple[float, ...], width: float, format: Format, kit: Kit, default: str = "solid"
) -> Stencil:
    """A line through the points (x, y, x, y, …), of the format's line type."""
    line_type = format.line_type or default
    if len(points) < 4:
        return EMPTY
    commands = "M" + "L" * (len(points) // 2 - 1)
    if line_type == "wavy":
        corners = zip(points[::2], points[1::2], strict=True)
        return overlay(_wavy(start, end, kit) for start, end in pairwise(corners))
    if line_type == "dotted":
        dot = max(width, DOT_SIZE)
        return path(commands, points, dot, (0.01, max(DOT_PITCH, 2 * dot)), rounded=True)
    if line_type == "dashed":
        dash = (format.dash_length or DASH[0], format.space_length or DASH[1])
        return path(commands, points, width, tuple(max(part, SHORTEST_DASH) for part in dash))
    return path(commands, points, width)


def wiggle(glyph: str, length: float, kit: Kit, size: float = 1.0) -> Stencil:
    """The glyph repeated from x=0 to about `length`, centred on y=0."""
    wave = kit.glyph(glyph, size)
    step = wave.advance or wave.width or 1.0
    count = min(max(round(length / step), 1), MOST_WAVES)
    key = ("wiggle", glyph, count, size)
    stencil: Stencil | None = kit.cache.get(key)
    if stencil is None:
        y = -(wave.top + wave.bottom) / 2
        stencil = kit.cache[key] = overlay(wave.moved(i * step, y) for i in range(count))
    return stencil


def arpeggio(height: float, direction: str, kit: Kit) -> Stencil:
    """From y=0 to `height`, its right edge at x=0, with an arrow for "up" or "down"."""
    arrow = arrowhead(kit) if direction in ("up", "down") else EMPTY
    # The waves run a little way into the arrowhead.
    length = max(height - 0.7 * arrow.width, 1.0)
    line = overlay((_waves("wiggleArpeggiatoUp", length, kit), arrow.moved(height)))
    line = line.rotated(90) if direction == "down" else line.rotated(-90).moved(0, height)
    return line.moved(-line.right)


def arrowhead(kit: Kit) -> Stencil:
    """It points right, with its tip at the origin."""
    length, half = ARROWHEAD
    return path("MLLLZ", (0.0, 0.0, -length, half, -0.8 * length, 0.0, -length, -half))


def _waves(glyph: str, length: float, kit: Kit) -> Stencil:
    """Whole waves, stretched a little so that they end where the line does."""
    waves = wiggle(glyph, length, kit)
    return waves.moved(-waves.left).scaled(length / waves.width, 1.0)


def _wavy(start: tuple[float, float], end: tuple[float, float], kit: Kit) -> Stencil:
    dx, dy = end[0] - start[0], end[1] - start[1]
    if not dx and not dy:
        return EMPTY
    waves = _waves("wiggleGlissando", math.hypot(dx, dy), kit)
    return waves.rotated(math.degrees(math.atan2(dy, dx))).moved(*start)
