"""A row: marks that read as one line, such as "più f" or a tempo with its metronome mark."""

from __future__ import annotations

from typing import Final, Literal

from engrave.layout.drawing.marks.placement import Piece, stated_y
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.records import dataclass

# In the order in which they are stacked. Headings and footnotes are outermost.
Layer = Literal["dynamics", "words", "tempo", "rehearsal", "outermost"]

HEAD_MIDDLE: Final = 6.0
LINE_AXIS: Final = -4.6  # of wedges and dashes, from the baseline of the words that they join
WORD_GAP: Final = 5.0
METRONOME_GAP: Final = 8.0


@dataclass(slots=True, eq=False)
class Row:
    staff: Staff
    above: bool
    layer: Layer
    pieces: list[Piece]
    moment: tuple[int, int]  # measure and onset
    movable: bool = True  # the file gives it no x
    barred: bool = False  # here or in another system, it cannot pass between the staves

    @property
    def left(self) -> float:
        pieces = self.pieces
        return pieces[0].left if len(pieces) == 1 else min([piece.left for piece in pieces])

    @property
    def right(self) -> float:
        pieces = self.pieces
        return pieces[0].right if len(pieces) == 1 else max([piece.right for piece in pieces])

    @property
    def height(self) -> float | None:
        """The y that the file gives it."""
        return stated_y(self.staff, self.pieces[0].format)

    @property
    def fixed(self) -> bool:
        return self.height is not None

    def has(self, kind: str) -> bool:
        return kind in [piece.kind for piece in self.pieces]

    def move(self, x: float) -> None:
        for piece in self.pieces:
            piece.x += x


def dynamics_side(strip: Strip, staff: Staff, above: bool, fixed: bool) -> tuple[Staff, bool]:
    """What stands between a part's staves hangs from the upper one, so as to share its axis."""
    upper = strip.staves.get(staff.index - 1)
    if above and upper and not fixed and upper.scale == staff.scale:
        return upper, False
    return staff, above
