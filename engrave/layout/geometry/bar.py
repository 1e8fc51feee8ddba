"""A bar across all staves, before it is known which system it falls in."""

from __future__ import annotations

from bisect import bisect_right

from engrave.display.sheet import Source
from engrave.layout.core.stencil import Stencil
from engrave.layout.geometry.chord import ChordShape, Column, Sign
from engrave.layout.geometry.state import StaffState
from engrave.layout.symbols.barlines import Strokes
from engrave.records import NamedTuple, dataclass, field
from engrave.score.attributes import MeasureStyle
from engrave.score.formatting import Text
from engrave.score.marks import Lyric
from engrave.score.notes import Chord
from engrave.score.page import MeasureNumbering, PageLayout
from engrave.score.rhythm import ONSET
from engrave.score.score import Barline, Measure
from engrave.score.spanners import Spanner


class SignBlock(NamedTuple):
    """Clefs, keys and times side by side, lined up across the staves."""

    width: float = 0.0
    signs: tuple[tuple[int, int, Sign], ...] = ()  # part, staff and sign; x in the page's tenths
    time_x: float | None = None
    sizes: tuple[float, ...] = ()  # of the signs' staves, when they were lined up


class MiddleBarline(NamedTuple):
    strokes: Strokes
    column: Column
    x: float  # from the column


@dataclass(slots=True, eq=False, repr=False)
class Syllable:
    lyric: Lyric
    shape: ChordShape
    stencil: Stencil
    x: float  # from its chord
    anchor: float  # the point that it is aligned by, from its chord too
    above: bool
    hyphen: bool
    extender: bool
    last: Chord | None = None  # the last note that is sung to it, once a later one is


@dataclass(slots=True, eq=False, repr=False)
class PartBar:
    """One part's share of a bar."""

    measures: list[Measure]  # several under a multi-bar rest
    source: Source
    states: list[StaffState]  # by staff, at the start
    left: Barline | None = None
    right: Barline = field(default_factory=Barline)
    chords: list[ChordShape] = field(default_factory=list)  # one for each, in order of time
    shapes: list[list[ChordShape]] = field(default_factory=list)  # by staff
    signs: list[tuple[int, Column, Sign]] = field(default_factory=list)  # by staff and column
    barlines: list[MiddleBarline] = field(default_factory=list)
    details: list[tuple[int, Column, StaffState]] = field(default_factory=list)  # changed inside
    syllables: list[Syllable] = field(default_factory=list)
    open_syllables: tuple[Syllable, ...] = ()  # whose hyphen or extender may reach into it
    open_spanners: tuple[Spanner, ...] = ()  # begun in earlier bars
    repeated: dict[int, int] = field(default_factory=dict)  # staff: its place in a repeated pattern
    rest_style: MeasureStyle | None = None  # of its multi-bar rest
    name: Text = ()
    abbreviation: Text = ()
    numbering: MeasureNumbering | None = None


@dataclass(slots=True, eq=False, repr=False)
class Bar:
    """Its lengths are in the page's tenths.

    From the left come a lead (`header` at the start of a system, else `changes`), a spring after
    each column but the last, which is the barline's left edge, and the barline.
    """

    first: int  # measures
    last: int
    duration: int
    parts: list[PartBar]
    columns: list[Column] = field(default_factory=list)
    ideal: list[float] = field(default_factory=list)
    least: list[float] = field(default_factory=list)
    least_for_notes: list[float] = field(default_factory=list)  # before lyrics and marks claim room
    header: SignBlock = field(default_factory=SignBlock)
    changes: SignBlock = field(default_factory=SignBlock)
    courtesy: SignBlock = field(default_factory=SignBlock)  # shown where it ends a system
    header_lead: float = 0.0  # from the bar's start to its first column
    inline_lead: float = 0.0
    barline_width: float = 0.0
    # A column, and how far its lyric or chord symbol reaches; kept inside the last bar of a line.
    overhangs: list[tuple[int, float]] = field(default_factory=list)
    multiple_rest: bool = False
    continues: bool = False  # it is the rest of the bar before, with no barline between
    inside_repeat: bool = False  # one sign repeats it together with the bar before
    resized: bool = False  # a staff takes quite another size, so it must start a system
    concludes: bool = False  # with a final barline, before which nothing of the next bar is shown
    ends_movement: bool = False
    stated_width: float | None = None  # where the file's layout is used
    new_system: bool = False  # as the file asks
    new_page: bool = False
    same_system: bool = False
    gap: float = 0.0  # in the staves before it, as before a coda
    page: PageLayout | None = None  # where its page differs from the file's default

    # Set when its system is spaced.
    x: float = 0.0
    end: float = 0.0
    content_x: float = 0.0  # after its clefs, keys, times and repeat sign
    time_x: float | None = None

    @property
    def measure(self) -> Measure:
        return self.parts[0].measures[0]

    @property
    def rigid_width(self) -> float:
        """All but its springs, within a system."""
        return self.gap + self.inline_lead + self.barline_width

    @property
    def even_force(self) -> float:
        """The least force at which no syllable bends its rhythm."""
        if self.least == self.least_for_notes or not any(part.syllables for part in self.parts):
            return 0.0
        springs = zip(self.ideal, self.least, self.least_for_notes, strict=True)
        return max([least / ideal for ideal, least, notes in springs if least > notes], default=0.0)

    def content_end(self, position: int, staff: int) -> float:
        """Before the barline, and before a clef that stands there."""
        part, end = self.parts[position], self.columns[-1]
        own = [s.x + s.stencil.left for n, column, s in part.signs if n == staff and column is end]
        return end.x + min(own, default=0.0) * part.states[staff].scale

    def x_at(self, measure: int, onset: int) -> float:
        """Between columns, and under a multi-bar rest, in proportion to time."""
        columns = self.columns
        if self.last > self.first:
            share = (measure - self.first + onset / self.duration) / (self.last - self.first + 1)
            onset = int(share * self.duration)
        index = bisect_right(columns, onset, key=ONSET) - 1
        if index < 0:
            return columns[0].x
        before = columns[index]
        if before.onset == onset or index + 1 == len(columns):
            return before.x
        after = columns[index + 1]
        return before.x + (after.x - before.x) * (onset - before.onset) / (
            after.onset - before.onset
        )
