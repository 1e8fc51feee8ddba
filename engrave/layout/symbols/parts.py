"""What the drawings of marks have in common."""

from __future__ import annotations

import math
from collections.abc import Iterable

from engrave.layout.core.formatting import symbol_size
from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import Role
from engrave.layout.core.stencil import EMPTY, Stencil, overlay, path
from engrave.layout.core.text import look, plain_text
from engrave.score.formatting import PLAIN, Format
from engrave.score.marks import Mark


def mark_key(mark: Mark) -> tuple[object, ...]:
    """Equal for marks that look alike, wherever they are."""
    format = None if mark.format is PLAIN else look(mark.format)
    key = (mark.family, mark.name, mark.text, format, mark.attributes)
    return (*key, *map(mark_key, mark.children)) if mark.children else key


def glyph(name: str, mark: Mark, kit: Kit, size: float = 1.0) -> Stencil:
    """At the mark's size, unless the mark names a glyph of its own."""
    return kit.glyph(mark.format.smufl or name, size * symbol_size(mark.format, kit))


def words(text: str, role: Role, kit: Kit, format: Format) -> Stencil:
    """In the format's font, leaving its brackets, enclosure and alignment to the whole mark."""
    return plain_text(text, role, kit, Format(font=format.font, size=format.size))


def child_text(mark: Mark, name: str, default: str = "") -> str:
    child = mark.child(name)
    return (child.text.strip() if child else "") or default


def number(text: str, default: float = 0.0) -> float:
    try:
        value = float(text)
    except ValueError:
        return default
    return value if math.isfinite(value) else default


def unsupported(what: str, kit: Kit) -> Stencil:
    kit.log.warn("unsupported", f"{what} is not drawn")
    return EMPTY


def centered(stencil: Stencil, x: float = 0.0, y: float | None = None) -> Stencil:
    """With the middle of its ink at `x`, and at `y` too if that is given."""
    dy = 0.0 if y is None else y - (stencil.top + stencil.bottom) / 2
    return stencil.moved(x - stencil.center, dy)


def space(width: float) -> Stencil:
    return Stencil((), 0.0, 0.0, 0.0, 0.0, width)


def abreast(stencils: Iterable[Stencil], gap: float) -> Stencil:
    """On one baseline from x=0, with `gap` between their ink."""
    placed: list[Stencil] = []
    for stencil in stencils:
        if stencil.ink:
            placed.append(stencil.moved((placed[-1].right + gap if placed else 0.0) - stencil.left))
    return overlay(placed)


def stacked(base: Stencil, other: Stencil, above: bool, gap: float) -> Stencil:
    """`other`, centred over or under `base`."""
    y = base.top - gap - other.bottom if above else base.bottom + gap - other.top
    return overlay((base, other.moved(base.center - other.center, y)))


def line(x0: float, y0: float, x1: float, y1: float, stroke: float) -> Stencil:
    return path("ML", (x0, y0, x1, y1), stroke, rounded=True)
