"""A chord as it stands on one staff."""

from __future__ import annotations

from operator import attrgetter
from typing import Final

from engrave.display.sheet import Source
from engrave.layout.core.stencil import EMPTY, Box, Stencil
from engrave.layout.geometry.state import StaffState
from engrave.records import NamedTuple
from engrave.score.formatting import PLAIN, Format
from engrave.score.notes import Chord, Note

CHORD_ONSET: Final = attrgetter("chord.onset")  # of a shape

MOST_VOICES: Final = 10  # no legible music has more in one place
TAB_STEM_GAP: Final = 9.0  # from the staff, so that a stem clears a number on the outer line


class Column:
    """One moment of a bar, across all staves. Its x is the left edge of its noteheads."""

    __slots__ = ("onset", "x")

    def __init__(self, onset: int) -> None:
        self.onset = onset
        self.x = 0.0


class Sign(NamedTuple):
    """A stencil at a fixed distance from what carries it."""

    kind: str
    stencil: Stencil
    x: float
    y: float = 0.0
    format: Format = PLAIN


class Head:
    """A notehead, fret number or rest. Its x counts from its chord's."""

    __slots__ = ("note", "stem_y", "stencil", "visible", "x", "y")

    def __init__(self, note: Note, y: float) -> None:
        self.note = note
        self.x = 0.0
        self.y = y
        self.stencil = EMPTY
        self.stem_y = 0.0  # where a stem meets it, from y
        self.visible = note.format.visible


class ChordShape:
    """A chord that spans two staves has a shape on each; the first carries the stem."""

    __slots__ = (
        "bottom", "boxes", "chord", "claim", "column", "flag", "follows", "heads", "ink",
        "ledgers", "look", "marked", "natural_tip", "others", "parted", "replaced", "shift",
        "side", "signs", "size", "source", "staff", "state", "stem_x", "stemmed", "tip", "top",
        "up", "visible", "width", "x",
    )  # fmt: skip

    def __init__(
        self,
        chord: Chord,
        staff: int,
        state: StaffState,
        column: Column,
        heads: list[Head],
        source: Source,
    ) -> None:
        self.chord = chord
        self.staff = staff  # in its part
        self.state = state
        self.column = column
        self.heads = heads  # from the top
        self.source = source
        self.top = heads[0].y
        self.bottom = heads[-1].y
        self.size = 1.0
        self.width = 0.0  # of a head
        self.visible = True
        self.replaced = False  # by a slash, a repeat sign or a cutaway
        self.side = 0  # -1 for an upper voice, 1 for a lower, 0 where it is alone on the staff
        self.up = True
        self.stemmed = False
        self.stem_x = 0.0  # its middle
        self.natural_tip = 0.0  # where the stem ends without a beam
        self.flag: Stencil | None = None
        self.others: tuple[ChordShape, ...] = ()  # on other staves
        self.follows = False  # it is one of those, and hangs on the first's stem
        self.parted: tuple[ChordShape, ...] = ()  # notes whose values need stems of their own
        self.look = 0  # a number that chords of one shape share; 0 for an unusual one
        self.marked = False  # one of its notes has marks
        self.signs: tuple[tuple[Head, Sign], ...] = ()  # accidentals, dots; y from the head
        self.boxes: tuple[Box, ...] = ()  # its ink, with x from its own
        self.ledgers: tuple[Box, ...] = ()
        self.claim: tuple[Box, ...] = ()  # the room that it needs: those two, and a beam's reach
        self.shift = 0.0  # from its column

        # Set afresh each time that its system is drawn.
        self.x = 0.0
        self.tip = 0.0
        self.ink: tuple[
            Box, ...
        ] = ()  # in the staff, with its beamed stem and the marks close to it

    @property
    def center(self) -> float:
        return self.x + self.width / 2

    @property
    def tab_foot(self) -> float:
        """Where its stem starts in tablature."""
        return -TAB_STEM_GAP if self.up else self.state.height + TAB_STEM_GAP

    def look_like(self, model: ChordShape) -> None:
        """Takes the heads, stem, flag and boxes of a chord of the same value on the same lines."""
        self.width, self.stemmed, self.stem_x = model.width, model.stemmed, model.stem_x
        self.natural_tip, self.flag, self.look = model.natural_tip, model.flag, model.look
        self.boxes, self.ledgers, self.claim = model.boxes, model.ledgers, model.claim
        for index, its in enumerate(model.heads):
            head = self.heads[index]
            head.x, head.stencil, head.stem_y = its.x, its.stencil, its.stem_y

    def hide(self) -> None:
        self.replaced, self.visible = True, False
        for head in self.heads:
            head.visible = False

    def edge(self, above: bool) -> float:
        """The outermost y of its ink, over its heads and stem."""
        left, right = self.x - 1, self.x + self.width + 1
        side = 1 if above else 3
        edges = [box[side] for box in self.ink if box[0] < right and box[2] > left]
        if not edges:
            return self.top - 5 if above else self.bottom + 5
        return min(edges) if above else max(edges)

    def dots_of(self, head: Head) -> int:
        return head.note.value[1] if head.note.value else self.chord.dots

    def head_of(self, note: Note) -> tuple[ChordShape, Head]:
        for shape in (self, *self.others, *self.parted):
            for head in shape.heads:
                if head.note is note:
                    return shape, head
        return self, self.heads[0]


def is_crowd(shapes: list[ChordShape]) -> bool:
    """Nothing is gained by avoiding so many voices, and trying would take quadratic time."""
    return len(shapes) > MOST_VOICES and len({s.chord.voice for s in shapes}) > MOST_VOICES
