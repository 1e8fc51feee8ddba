"""Fits a row of directions into the room that it has, and into one enclosure."""

from __future__ import annotations

from itertools import groupby
from typing import Final

from engrave.layout.core.enclosure import enclosure
from engrave.layout.core.formatting import PADDING
from engrave.layout.core.ink_map import around
from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import Role
from engrave.layout.core.stencil import Stencil, overlay
from engrave.layout.core.wrapping import wrapped
from engrave.layout.drawing.marks.rows import Row
from engrave.layout.geometry.bar import Bar
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.layout.symbols.content import content_stencil
from engrave.score.formatting import Align
from engrave.score.marks import Content, Words, family

INTO_MARGIN: Final = 20.0  # on the left, for a text that fills the line
BEFORE_BAR: Final = 30.0  # words may start this far before their bar and still be read with it
MOST_LINES: Final = 3  # a taller block of words is worse than one that starts a little early
IN_A_LINE: Final = ("words", "dynamics", "metronome")


def fitted(
    strip: Strip, staff: Staff, content: Content, role: Role, halign: Align, bar: Bar | None
) -> Stencil:
    """Words are broken into lines that fit the page, and after the start of a `bar` if given.

    What is still wider than the page is made smaller.
    """
    kit, span = strip.kit, strip.span
    size = 1 / staff.scale if staff.scale > 1.0 else 1.0  # text does not grow with a large staff
    stencil = content_stencil(content, kit, role, halign).scaled(size)
    room = line = (span.right_edge - max(span.left_edge, -INTO_MARGIN)) / staff.scale
    if bar:
        left = (span.right_edge - bar.x + BEFORE_BAR) / staff.scale
        room = min(max(left, stencil.width / (MOST_LINES - 0.6)), line)
    if stencil.width > room and isinstance(content, Words):
        lines = content._replace(runs=wrapped(content.runs, role, room / size, kit))
        stencil = content_stencil(lines, kit, role, halign).scaled(size)
    return stencil.scaled(line / stencil.width) if stencil.width > line else stencil


def shared_enclosures(contents: tuple[Content, ...]) -> list[str | None]:
    """For each, the enclosure that it has in common with a neighbour on its line."""
    if len(contents) == 1:
        return [None]

    def look(content: Content) -> tuple[str | None, float | None]:
        format = content.format
        plain = family(content) in IN_A_LINE and not format.rotation
        return format.enclosure if plain and format.enclosure != "none" else None, format.default_y

    shapes: list[str | None] = []
    for (shape, _), group in groupby(contents, look):
        count = len(list(group))
        shapes += [shape if count > 1 else None] * count
    return shapes


def unenclosed(content: Content) -> Content:
    if isinstance(content, Words):
        runs = (run._replace(format=run.format._replace(enclosure=None)) for run in content.runs)
        return content._replace(runs=tuple(runs))
    return content._replace(format=content.format._replace(enclosure=None))


def enclose(row: Row, shapes: list[str | None], kit: Kit) -> None:
    """Draws each shared enclosure with the first of the pieces that it holds."""
    for shape, group in groupby(zip(shapes, row.pieces, strict=True), lambda pair: pair[0]):
        pieces = [piece for _, piece in group if piece.stencil.ink]
        if shape and pieces:
            first = pieces[0]
            body = around([piece.stencil.box(piece.x - first.x) for piece in pieces])
            outline = enclosure(shape, body, PADDING, kit.style.enclosure)
            first.stencil = overlay((first.stencil, outline))
