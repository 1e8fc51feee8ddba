"""The score, its parts and their measures."""

from __future__ import annotations

from engrave.diagnostics import ScoreWarning
from engrave.records import NamedTuple, dataclass, field
from engrave.score.attributes import Change
from engrave.score.formatting import PLAIN, Format, Image, Text
from engrave.score.harmony import FiguredBass, Harmony
from engrave.score.marks import Content, Direction
from engrave.score.notes import Chord
from engrave.score.page import Credit, Defaults, Print
from engrave.score.sound import MidiInstrument, Sound
from engrave.score.spanners import Spanner


class Barline(NamedTuple):
    location: str = "right"  # "left" or "middle"
    onset: int = 0  # of a barline in the middle
    style: str | None = None
    repeat: str | None = None  # "forward" or "backward"
    times: int | None = None
    after_jump: bool = False
    winged: str = "none"
    marks: tuple[Content, ...] = ()  # fermatas, segno, coda, footnote and level
    format: Format = PLAIN
    opens: str | None = None  # the number of the non-controlling measure that starts here


@dataclass(slots=True, eq=False)
class Measure:
    """One part's share of a bar. The lists are in order of onset, and then of the file."""

    number: str
    duration: int = 0  # the same in every part: that of the longest
    text: str | None = None  # shown in place of the number
    implicit: bool = False
    non_controlling: bool = False
    width: float | None = None
    chords: list[Chord] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    directions: list[Direction] = field(default_factory=list)
    harmonies: list[Harmony] = field(default_factory=list)
    figured_bass: list[FiguredBass] = field(default_factory=list)
    spanners: list[Spanner] = field(default_factory=list)
    barlines: list[Barline] = field(default_factory=list)
    sounds: list[Sound] = field(default_factory=list)
    print: Print | None = None
    line: int | None = None  # in the file

    @property
    def starts_system(self) -> bool:
        """As the file asks."""
        return bool(self.print and (self.print.new_system or self.print.new_page))


class PartSymbol(NamedTuple):
    symbol: str = "brace"
    top_staff: int = 0
    bottom_staff: int | None = None
    format: Format = PLAIN


@dataclass(slots=True, eq=False)
class Part:
    id: str
    name: str = ""  # plain, for choosing parts and naming tracks
    display_name: Text = ()  # what is printed; empty where nothing is
    display_abbreviation: Text = ()
    staves: int = 1  # the most that it ever has
    symbol: PartSymbol = field(default_factory=PartSymbol)
    instruments: tuple[MidiInstrument, ...] = ()
    has_lyrics: bool = False  # anywhere in the file
    measures: list[Measure] = field(default_factory=list)  # equally many in every part


class PartGroup(NamedTuple):
    first: int  # parts
    last: int
    symbol: str = "none"
    barline: str | None = None  # "yes", "no" or "Mensurstrich"
    name: Text = ()
    abbreviation: Text = ()
    group_time: bool = False
    format: Format = PLAIN  # of the symbol


class Highlight(NamedTuple):
    """A passage to tint, from `start` up to `stop`: each is a measure and an onset."""

    parts: tuple[int, ...]  # none: the whole system
    start: tuple[int, int]
    stop: tuple[int, int]
    color: str


@dataclass(slots=True, eq=False, repr=False)
class Score:
    parts: list[Part]
    groups: list[PartGroup] = field(default_factory=list)
    work_title: str = ""
    work_number: str = ""
    movement_title: str = ""
    movement_number: str = ""
    creators: tuple[tuple[str, str], ...] = ()  # type and name
    rights: tuple[str, ...] = ()
    credits: list[Credit] = field(default_factory=list)
    defaults: Defaults = field(default_factory=Defaults)
    warnings: tuple[ScoreWarning, ...] = ()
    complete: bool = True  # False where only the opening measures were asked for
    linked: tuple[str, ...] = ()  # absolute paths of the files beside it that reading asked for
    # The rest of an opus or a tune book. They have none of their own, and no warnings.
    following: tuple[Score, ...] = ()
    runs_on: bool = False  # it may start under the score before it, on the same page
    play_order: tuple[range, ...] = ()  # runs of measures, where it is not played straight through
    transposition: int = 0  # semitones, by which the file asks to be shown and played higher
    excerpt: range | None = None  # positions of the only measures that are shown and played
    rearranged: bool = False  # it is no longer the music that the file's positions were made for
    highlights: tuple[Highlight, ...] = ()

    @property
    def title(self) -> str:
        titles = (credit.content for credit in self.credits if "title" in credit.types)
        runs = next((text for text in titles if not isinstance(text, Image)), ())
        credited = "".join(run.text for run in runs if not run.symbol)
        return self.movement_title or self.work_title or " ".join(credited.split())

    def __repr__(self) -> str:
        return f"<Score {self.title!r}: {len(self.parts)} parts>"
