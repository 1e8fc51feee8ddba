"""Barlines and repeat signs. All share one frame: x=0 is the leftmost ink, dots included."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import EMPTY, Stencil, overlay, path, rectangle
from engrave.records import NamedTuple
from engrave.score.formatting import PLAIN, Format

LIGHT, HEAVY = False, True

STROKES: Final = {
    "heavy": (HEAVY,),
    "light-light": (LIGHT, LIGHT),
    "light-heavy": (LIGHT, HEAVY),
    "heavy-light": (HEAVY, LIGHT),
    "heavy-heavy": (HEAVY, HEAVY),
    "none": (),
}
# These become the usual repeat sign: a heavy stroke, and a light one on each side with dots.
REPEAT_STYLES: Final = ("regular", "light-heavy", "heavy-light")

DASHES: Final = {"dashed": (6.0, 4.0), "dotted": (1.8, 3.2)}  # ink and space
MOST_DASHES: Final = 2000  # bounds the work for an absurd staff distance
DOT_GAP: Final = 3.5
SPACE: Final = 10.0
WING: Final = (16.0, 10.0, 4.0)  # a straight wing's reach, rise and thickness at its root
WING_STEP: Final = 6.0  # from one wing of a double pair to the next


class Frame(NamedTuple):
    strokes: tuple[tuple[float, float], ...]  # left and right edges
    dots: tuple[float, ...]  # left edges
    extent: float


class Strokes(NamedTuple):
    """A barline as it is drawn."""

    style: str = "regular"
    backward: bool = False
    forward: bool = False
    winged: str = "none"
    format: Format = PLAIN

    def width(self, kit: Kit) -> float:
        return barline_extent(self.style, self.backward, self.forward, kit)


def barline_extent(style: str, backward: bool, forward: bool, kit: Kit) -> float:
    return _frame(style, backward, forward, kit).extent


def barline_stencil(
    style: str, backward: bool, forward: bool, top: float, bottom: float, kit: Kit
) -> Stencil:
    """The vertical strokes alone, as rectangles."""
    strokes = _frame(style, backward, forward, kit).strokes
    spans = _spans(style, top, bottom)
    return overlay(rectangle(x0, y0, x1, y1) for x0, x1 in strokes for y0, y1 in spans)


def repeat_dots(
    style: str, backward: bool, forward: bool, lines: int, gap: float, kit: Kit
) -> Stencil:
    """The dots of one staff, in the spaces on either side of its middle."""
    middle = (lines - 1) * gap / 2
    reach = gap / 2 if lines % 2 else gap
    dot = kit.glyph("repeatDot")
    y = middle - (dot.top + dot.bottom) / 2
    dots = _frame(style, backward, forward, kit).dots
    return overlay(dot.moved(x - dot.left, y + side) for x in dots for side in (-reach, reach))


def repeat_wings(
    winged: str, style: str, backward: bool, forward: bool, top: float, bottom: float, kit: Kit
) -> Stencil:
    """Wings at both ends of the heaviest stroke, over the music that is repeated."""
    strokes = _frame(style, backward, forward, kit).strokes
    if winged == "none" or not strokes:
        return EMPTY
    wings = []
    for way in (-1,) * backward + (1,) * forward:
        left, right = max(strokes[::-way], key=lambda edges: round(edges[1] - edges[0], 3))
        wing = _wing(winged, right - left, kit)
        x = left if way > 0 else right
        wings += [wing.scaled(way, 1).moved(x, top), wing.scaled(way, -1).moved(x, bottom)]
    return overlay(wings)


def _wing(winged: str, stroke: float, kit: Kit) -> Stencil:
    """The one at the top of a forward repeat."""
    reach, rise, root = WING
    if winged.endswith("curved"):
        wing = kit.glyph("bracketTop")
    else:
        wing = path("MLLLLZ", (0, 0, stroke, 0, reach, 1 - rise, reach, -rise, 0, -root))
    if winged.startswith("double"):
        return overlay((wing, wing.moved(0, -WING_STEP), rectangle(0, -WING_STEP, stroke, 0)))
    return wing


def _weights(style: str, backward: bool, forward: bool) -> tuple[bool, ...]:
    if not (backward or forward) or style not in REPEAT_STYLES:
        return STROKES.get(style, (LIGHT,))
    before, after = backward or style == "light-heavy", forward or style == "heavy-light"
    return (LIGHT,) * before + (HEAVY,) + (LIGHT,) * after


def _frame(style: str, backward: bool, forward: bool, kit: Kit) -> Frame:
    key = ("barline", style, backward, forward)
    frame: Frame | None = kit.cache.get(key)
    if frame is None:
        dot = kit.glyph("repeatDot").width
        strokes: list[tuple[float, float]] = []
        x = dot + DOT_GAP if backward else 0.0
        for heavy in _weights(style, backward, forward):
            left = x + kit.style.barline_gap if strokes else x
            x = left + (kit.style.thick_barline if heavy else kit.style.thin_barline)
            strokes.append((left, x))
        dots = [0.0] * backward
        if forward:
            dots.append(x + DOT_GAP if strokes else x)
            x = dots[-1] + dot
        frame = kit.cache[key] = Frame(tuple(strokes), tuple(dots), x)
    return frame


def _spans(style: str, top: float, bottom: float) -> list[tuple[float, float]]:
    if style == "tick":
        return [(top - SPACE / 2, top + SPACE / 2)]
    if bottom <= top:  # a staff of one line
        top, bottom = top - SPACE, top + SPACE
    height = bottom - top
    if style == "short":
        return [(top + height / 4, bottom - height / 4)]
    if style not in DASHES:
        return [(top, bottom)]
    # Half a space is left at each end, so that on a staff the ink falls between the lines.
    ink, space = DASHES[style]
    count = min(max(round(height / (ink + space)), 1), MOST_DASHES)
    starts = (top + (i + 0.5) * height / count - ink / 2 for i in range(count))
    return [(start, start + ink) for start in starts]
