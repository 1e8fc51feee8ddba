"""One staff of one system, as a surface to draw on."""

from __future__ import annotations

from bisect import bisect_left

from engrave.display.sheet import Item, Source
from engrave.layout.core.ink_map import InkMap
from engrave.layout.core.skyline import Skyline
from engrave.layout.core.stencil import Box, Stencil
from engrave.layout.geometry.chord import ChordShape
from engrave.layout.geometry.state import StaffState
from engrave.records import NamedTuple
from engrave.score.formatting import PLAIN, Format


class Neighbour(NamedTuple):
    """Another staff at a known distance, in the tenths of the staff that sees it."""

    staff: Staff
    facing: Skyline
    y: float  # its top line
    bottom: float
    size: float  # of one of its own tenths
    foreign: bool  # it belongs to another part


class Staff:
    """Its own tenths are the page's divided by `scale`; y counts down from its top line."""

    __slots__ = (
        "above", "barline_gaps", "beams", "below", "cramped", "floating", "height", "index", "ink",
        "items", "line_gaps", "marked", "neighbours", "obeys", "obstacles", "polyphonic", "posts",
        "rests", "scale", "shapes", "slurred", "state", "strict", "ties", "width", "xs", "y",
    )  # fmt: skip

    def __init__(self, index: int, state: StaffState, width: float, obeys: bool) -> None:
        self.index = index  # in its part
        self.state = state
        self.obeys = obeys  # the positions that the file gives are used
        self.strict = False  # and they win even where they are implausible
        self.scale = state.scale
        self.height = state.height
        self.width = width / self.scale
        self.y = 0.0  # in the page's tenths: from its part's first staff, then from the system's
        self.above = Skyline(width, self.scale, 0.0)
        self.below = Skyline(width, self.scale, self.height)
        self.items: list[Item] = []
        self.ink = InkMap(self.items)
        self.neighbours: list[Neighbour] = []  # only while its system is being drawn
        self.shapes: list[ChordShape] = []  # from the left
        self.xs: list[float] = []  # of those shapes
        self.marked: list[ChordShape] = []  # those that have marks
        self.rests: list[ChordShape] = []
        self.obstacles: list[Box] = []  # what slurs must not touch, beside chords
        self.beams: list[Box] = []  # in short pieces, kept where voices share the staff
        self.ties: list[Box] = []  # in short pieces
        self.slurred: dict[tuple[ChordShape, ChordShape, bool], int] = {}  # how often again
        self.line_gaps: list[Box] = []  # where a staff line gives way to a fret number
        self.barline_gaps: list[Box] = []  # where a barline between staves gives way to text
        self.floating: list[tuple[list[Item], list[Box]]] = []  # to be centred above the next staff
        self.posts: list[tuple[float, float]] = []  # left and right of signs down to the next staff
        self.polyphonic = False
        self.cramped = False  # a mark found no room between it and the next staff of its part

    def add(
        self,
        kind: str,
        stencil: Stencil,
        x: float,
        y: float,
        source: Source | None,
        format: Format = PLAIN,
    ) -> Item:
        item = Item(kind, stencil.ink, x, y, source, format.color, stencil.label, format.id)
        if stencil.ink:
            self.items.append(item)
            self.cover(stencil.left + x, stencil.top + y, stencil.right + x, stencil.bottom + y)
        return item

    def cover(self, left: float, top: float, right: float, bottom: float) -> None:
        if top < 0.0:
            self.above.cover(left, right, -top)
        if bottom > self.height:
            self.below.cover(left, right, bottom)

    def cover_boxes(self, boxes: list[Box]) -> None:
        above, below, height = self.above.cover, self.below.cover, self.height
        for left, top, right, bottom in boxes:
            if top < 0.0:
                above(left, right, -top)
            if bottom > height:
                below(left, right, bottom)

    def cover_line(self, x0: float, y0: float, x1: float, y1: float, half: float) -> None:
        """A line that reaches `half` to either side."""
        if x1 < x0:
            x0, y0, x1, y1 = x1, y1, x0, y0
        if y0 < half or y1 < half:
            self.above.cover_slope(x0, half - y0, x1, half - y1)
        if y0 + half > self.height or y1 + half > self.height:
            self.below.cover_slope(x0, y0 + half, x1, y1 + half)

    def sees(self, other: Staff, offset: float, foreign: bool = False) -> None:
        """The other's top line lies `offset` of the page's tenths below this one's."""
        y, size = offset / self.scale, other.scale / self.scale
        facing = other.above if offset > 0 else other.below
        bottom = y + other.height * size
        self.neighbours.append(Neighbour(other, facing, y, bottom, size, foreign))

    def reach(self, height: float | None = None) -> tuple[float, float]:
        """The top and bottom of a barline or bracket, in the system."""
        height = self.height if height is None else height
        extra = 15.0 if height < 10 else 0.5
        return self.y - extra * self.scale, self.y + (height + extra) * self.scale

    def shapes_between(self, left: float, right: float) -> list[ChordShape]:
        """With a few more on either side, whose accidentals or dots may reach in."""
        first = bisect_left(self.xs, left - 30.0)
        return self.shapes[first and first - 1 : bisect_left(self.xs, right + 30.0, first) + 1]
