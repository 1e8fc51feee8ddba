"""A system, and each part's strip of it."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import Final

from engrave.display.sheet import Source
from engrave.layout.core.kit import Kit
from engrave.layout.geometry.bar import Bar, PartBar
from engrave.layout.geometry.chord import CHORD_ONSET, ChordShape
from engrave.layout.geometry.staff import Staff
from engrave.records import dataclass, field
from engrave.score.notes import Chord
from engrave.score.score import Measure, Part
from engrave.score.spanners import Ending, Line, NoteSpanner, Spanner

# Exporters write a mark before its note's grace notes too, so it goes to the note if they are few.
RUN_OF_GRACES: Final = 3


@dataclass(slots=True, eq=False, repr=False)
class Span:
    """The bars of one system, and the room that they have. x counts from the staves' left end."""

    bars: list[Bar]
    indent: float  # from the page's left margin
    width: float
    opening: bool = False  # the first system of the score or of a movement
    closing: bool = False  # the last one
    broken: bool = False  # the file asks for the break after it
    obeys: bool = False  # the positions that the file gives its marks are used
    strict: bool = False  # and they win even where they collide
    authored: bool = False  # the file's widths are used for all its bars
    courtesy: bool = True
    left_edge: float = 0.0  # marks stay between these
    right_edge: float = 0.0
    force: float = 0.0  # on its springs
    scale: float = 1.0  # below 1 where it had to shrink to fit the page
    hidden_parts: tuple[int, ...] = ()  # those that it shows no staff of
    endings: list[Ending] = field(default_factory=list)

    def bar_of(self, measure: int) -> Bar:
        bars = self.bars
        index = measure - bars[0].first
        if not 0 <= index < len(bars):
            index = 0 if index < 0 else len(bars) - 1
        while index and bars[index].first > measure:
            index -= 1
        return bars[index]

    def x_at(self, measure: int, onset: int) -> float:
        """An offset may carry `onset` into a neighbouring bar."""
        bar = self.bar_of(measure)
        while onset > bar.duration and bar is not self.bars[-1]:
            onset, measure = onset - bar.duration, bar.last + 1
            bar = self.bar_of(measure)
        while onset < 0 and bar is not self.bars[0]:
            measure = bar.first - 1
            bar = self.bar_of(measure)
            onset += bar.duration
        return bar.x_at(measure, onset)


@dataclass(slots=True, eq=False, repr=False)
class Strip:
    """One part in one system: all that a drawing pass needs."""

    kit: Kit
    span: Span
    part: Part
    position: int  # among the parts that are shown
    staves: dict[int, Staff]  # the visible ones, by their number in the part
    shapes: dict[Chord, ChordShape]
    spanners: list[Spanner]
    slur_sides: dict[NoteSpanner, bool]  # shared by all systems, so that both halves agree
    topmost: bool  # it has the system's first staff
    shares_time: bool = False  # its group has one time signature across all staves
    # Ink that joins two staves waits for a second drawing, when their distance is `settled`.
    settled: bool = False
    crossed: bool = False
    least_offsets: dict[int, float] = field(default_factory=dict)  # staff: from the one above
    bars: list[tuple[Bar, PartBar]] = field(default_factory=list)
    kinds: set[str] = field(default_factory=set)  # of its lines, ties and slurs
    borrowed: dict[int, Measure] = field(default_factory=dict)  # from hidden parts, by measure

    def __post_init__(self) -> None:
        self.bars = [(bar, bar.parts[self.position]) for bar in self.span.bars]
        self.kinds = {each.kind for each in self.spanners if isinstance(each, (NoteSpanner, Line))}

    @property
    def first_staff(self) -> Staff:
        return next(iter(self.staves.values()))

    def staff(self, index: int) -> Staff:
        """That staff, or another of the part where it is hidden."""
        return self.staves.get(index) or self.first_staff

    def source(self, measure: int) -> Source:
        return self.span.bar_of(measure).parts[self.position].source

    def offset(self, origin: Staff, other: int) -> float:
        """Where another staff's top line lies, seen from `origin`."""
        return (self.staff(other).y - origin.y) / origin.scale

    def x_at(self, staff: int, measure: int, onset: int, after_graces: int) -> float:
        """In the page's tenths. In a run of grace notes, that of the next one."""
        if not self.span.authored and self.holds(measure):
            shapes = self.span.bar_of(measure).parts[self.position].chords
            here = slice(
                *(find(shapes, onset, key=CHORD_ONSET) for find in (bisect_left, bisect_right))
            )
            run = [
                (shape.chord.grace.place, shape.x * shape.state.scale)
                for shape in shapes[here]
                if shape.chord.grace and shape.staff == staff
            ]
            later = [x for place, x in run if place >= after_graces]
            if later and (after_graces or max(run)[0] + 1 >= RUN_OF_GRACES):
                return min(later)
        return self.span.x_at(measure, onset)

    def holds(self, measure: int) -> bool:
        return self.span.bars[0].first <= measure <= self.span.bars[-1].last


@dataclass(slots=True, eq=False, repr=False)
class System:
    span: Span
    strips: list[Strip]
    staves: list[Staff]
    # From each staff's bottom line to the next one's top line.
    gaps: list[float] = field(default_factory=list)
    least_gaps: list[float] = field(default_factory=list)
    stretch: list[float] = field(default_factory=list)  # its share of spare height; 0 if fixed
    braced: list[bool] = field(default_factory=list)  # it lies within one part
    opened: list[float] = field(default_factory=list)  # by how much it is wider than stated
    tips: float = 0.0  # how far a bracket reaches beyond its outer staves

    def height(self, gaps: list[float]) -> float:
        """From the first top line to the last bottom line."""
        staves = sum(staff.height * staff.scale for staff in self.staves)
        return (staves + sum(gaps)) * self.span.scale

    @property
    def headroom(self) -> float:
        return max(self.staves[0].above.peak(), self.tips) * self.span.scale

    @property
    def footroom(self) -> float:
        last = self.staves[-1]
        return max(last.below.peak() - last.height * last.scale, self.tips) * self.span.scale
