"""A mark that is ready to be placed."""

from __future__ import annotations

from collections.abc import Callable

from engrave.display.sheet import Item, Source
from engrave.layout.core.stencil import Stencil
from engrave.layout.geometry.staff import Staff
from engrave.records import dataclass
from engrave.score.formatting import PLAIN, Format


@dataclass(slots=True, eq=False)
class Piece:
    """A mark whose x is settled. Pieces that are placed together share an axis."""

    kind: str
    stencil: Stencil
    x: float
    source: Source | None
    format: Format = PLAIN
    drop: float = 0.0  # of its origin, below the axis
    redrawn: Callable[[float], Stencil] | None = None  # at another length, if it may be shortened
    level: Stencil | None = None  # where the file's heights make it slope

    @property
    def left(self) -> float:
        return self.x + self.stencil.left

    @property
    def right(self) -> float:
        return self.x + self.stencil.right

    def forget_height(self) -> None:
        self.format = self.format._replace(default_y=None, relative_y=0.0)
        self.stencil = self.level or self.stencil


def draw(
    staff: Staff, pieces: list[Piece], heights: list[float], move: tuple[float, float]
) -> list[Item]:
    items = []
    for piece, y in zip(pieces, heights, strict=True):
        piece.x, y = piece.x + move[0], y + move[1]
        items.append(staff.add(piece.kind, piece.stencil, piece.x, y, piece.source, piece.format))
        if piece.stencil.label:
            staff.barline_gaps.append(piece.stencil.box(piece.x, y))
    return items
