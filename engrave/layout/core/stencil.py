"""Ink that knows its size: the currency of layout."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Final

from engrave.display.ink import Ink, Nested, Path, Rect
from engrave.records import dataclass

Box = tuple[float, float, float, float]  # left, top, right, bottom


@dataclass(slots=True, eq=False)
class Stencil:
    """Drawn about its own origin, y down. Never changed once made, so it can be cached."""

    ink: tuple[Ink, ...]
    left: float
    top: float
    right: float
    bottom: float
    advance: float = 0.0  # where the next thing on its line starts
    label: str | None = None  # its text, where it has any

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def center(self) -> float:
        return (self.left + self.right) / 2

    def box(self, x: float = 0.0, y: float = 0.0) -> Box:
        return (self.left + x, self.top + y, self.right + x, self.bottom + y)

    def moved(self, x: float, y: float = 0.0) -> Stencil:
        if not x and not y:
            return self
        ink = (Nested(self.ink, x, y),) if self.ink else ()
        return Stencil(ink, *self.box(x, y), self.advance + x, self.label)

    def scaled(self, x: float, y: float | None = None) -> Stencil:
        y = x if y is None else y
        return self if x == y == 1.0 else self._mapped(x, 0.0, 0.0, y)

    def rotated(self, degrees: float) -> Stencil:
        """Clockwise about the origin."""
        cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        return self._mapped(cos, sin, -sin, cos) if degrees else self

    def sheared(self, slope: float) -> Stencil:
        """Uprights stay upright."""
        return self._mapped(1.0, slope, 0.0, 1.0) if slope else self

    def colored(self, color: str | None) -> Stencil:
        if color is None:
            return self
        return Stencil((Nested(self.ink, color=color),), *self.box(), self.advance, self.label)

    def labelled(self, label: str | None) -> Stencil:
        return Stencil(self.ink, *self.box(), self.advance, label)

    def _mapped(self, a: float, b: float, c: float, d: float) -> Stencil:
        corners = [(x, y) for x in (self.left, self.right) for y in (self.top, self.bottom)]
        xs = [a * x + c * y for x, y in corners]
        ys = [b * x + d * y for x, y in corners]
        ink = (Nested(self.ink, matrix=(a, b, c, d)),) if self.ink else ()
        return Stencil(ink, min(xs), min(ys), max(xs), max(ys), self.advance * a, self.label)


EMPTY: Final = Stencil((), 0.0, 0.0, 0.0, 0.0)


def overlay(stencils: Iterable[Stencil]) -> Stencil:
    """Several stencils about one origin."""
    ink: list[Ink] = []
    left = top = right = bottom = 0.0
    advance, label = None, ""
    for part in stencils:
        if part.ink and ink:
            left, top = min(left, part.left), min(top, part.top)
            right, bottom = max(right, part.right), max(bottom, part.bottom)
        elif part.ink:
            left, top, right, bottom = part.left, part.top, part.right, part.bottom
        ink += part.ink
        if advance is None or part.advance > advance:
            advance = part.advance
        label += part.label or ""
    return Stencil(tuple(ink), left, top, right, bottom, advance or 0.0, label or None)


def row(stencils: Iterable[Stencil], gap: float = 0.0) -> Stencil:
    """One after another on a baseline, each at the advance of the one before."""
    placed: list[Stencil] = []
    for stencil in stencils:
        placed.append(stencil.moved(placed[-1].advance + gap if placed else 0.0))
    return overlay(placed)


def rectangle(left: float, top: float, right: float, bottom: float) -> Stencil:
    return Stencil((Rect(left, top, right - left, bottom - top),), left, top, right, bottom, right)


def path(
    commands: str,
    points: tuple[float, ...],
    stroke: float = 0.0,
    dash: tuple[float, ...] = (),
    rounded: bool = False,
) -> Stencil:
    """Its box is that of its points, control points included."""
    xs, ys, half = points[::2], points[1::2], stroke / 2
    box = (min(xs) - half, min(ys) - half, max(xs) + half, max(ys) + half)
    return Stencil((Path(commands, points, stroke, dash, rounded),), *box, box[2])
