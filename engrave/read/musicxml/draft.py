"""A part while it is being read, and the bar that is being added to it."""

from __future__ import annotations

from typing import Any, Final

from engrave.read.musicxml.clock import Clock
from engrave.read.musicxml.formats import Attributes, Context
from engrave.read.musicxml.values import parse_number
from engrave.read.tree import Element
from engrave.records import NamedTuple, dataclass, field
from engrave.score.attributes import Clef, ForPart, Key, MeasureStyle, Time, Transpose
from engrave.score.formatting import Format, Placement
from engrave.score.harmony import FiguredBass
from engrave.score.marks import Content, Direction
from engrave.score.notes import Chord
from engrave.score.page import Print
from engrave.score.rhythm import NOTE_TYPES, QUARTER, written_duration
from engrave.score.score import Measure, Part
from engrave.score.spanners import Ending, Moment, NoteEnd, TupletPortion

LONGEST: Final = 1024 * QUARTER  # of any duration: a maxima is 32 quarters
MOST_DIVISIONS: Final = 1e12
USUAL_STAVES: Final[dict[str | None, int]] = {"1": 1, "2": 2}  # spares most notes a conversion

# A dict holds the fields of StaffDetails that one `staff-details` states.
Setting = Clef | Key | Time | Transpose | ForPart | MeasureStyle | dict[str, Any]
# The degrees that lie at default-y 0, going by the notes of one bar on one staff.
TopLines = list[float]
VerseStyle = tuple[Format, str, str]  # with the number and name of a lyric


class StatedChange(NamedTuple):
    measure: Measure
    onset: int
    staff: int | None  # None for all of them
    value: Setting
    after_graces: int


class SignStyle(NamedTuple):
    """What the attributes of a NoteSign say. A part has few different ones."""

    type: str | None
    number: str
    format: Format
    bezier: tuple[float, float] | None
    played: Attributes


class NoteSign(NamedTuple):
    """One end of a slur, a tie or another line between notes."""

    kind: str
    type: str
    number: str
    end: NoteEnd
    line: int | None
    text: str = ""
    attributes: Attributes = ()


class LineSign(NamedTuple):
    """One end of a direction that lasts, or a sign on its way."""

    kind: str
    number: str
    staff: int
    moment: Moment
    placement: Placement | None
    text: str
    line: int | None

    @property
    def name(self) -> tuple[str, str]:
        return self.kind, self.number

    @property
    def when(self) -> tuple[int, int]:
        return self.moment.measure, self.moment.onset + self.moment.offset

    @property
    def starts(self) -> bool:
        return self.moment.type not in ("stop", "discontinue")


class TupletSign(NamedTuple):
    start: bool
    number: str
    format: Format
    bracket: bool | None = None
    show_number: str = "actual"
    show_type: str = "none"
    actual: dict[str, int] | None = None  # the fields of a TupletPortion that are stated
    normal: dict[str, int] | None = None
    line: int | None = None

    def portion(self, side: str, implied: TupletPortion) -> TupletPortion:
        stated = getattr(self, side)
        return implied._replace(**stated) if stated else implied


@dataclass(slots=True, eq=False)
class Draft:
    part: Part
    staves_declared: bool = False
    divisions: float | None = None
    division: int = QUARTER  # in ticks
    durations: dict[str | None, int] = field(default_factory=dict)  # by their text
    tuplet_styles: dict[tuple[str, bool], TupletSign] = field(default_factory=dict)
    sign_styles: dict[tuple[str, Attributes], SignStyle] = field(default_factory=dict)
    stated: set[str] = field(default_factory=set)  # the optional elements that the part uses
    verses: set[str] = field(default_factory=set)
    verse_styles: dict[Attributes, VerseStyle] = field(default_factory=dict)
    skipped_bars: bool = False
    changes: list[StatedChange] = field(default_factory=list)
    ties: list[NoteSign] = field(default_factory=list)
    sounding_ties: list[NoteSign] = field(default_factory=list)
    note_signs: list[NoteSign] = field(default_factory=list)
    line_signs: list[LineSign] = field(default_factory=list)
    tuplet_signs: dict[Chord, list[TupletSign]] = field(default_factory=dict)
    endings: list[tuple[str, Ending]] = field(default_factory=list)  # each sign, with its type
    staff_spacings: list[tuple[Print, float]] = field(default_factory=list)
    top_lines: dict[tuple[int, int], TopLines] = field(default_factory=dict)  # by bar and staff
    blank_pages: int = 0

    def set_divisions(self, divisions: float) -> None:
        if divisions != self.divisions:
            self.divisions, self.division = divisions, max(round(QUARTER / divisions), 1)
            self.durations.clear()

    def warn(self, cx: Context, code: str, message: str, bar: int, line: int | None) -> None:
        measure = self.part.measures[bar]
        cx.log.warn(code, message, self.part.id, measure.number, line or measure.line)


class Bar:
    def __init__(self, cx: Context, draft: Draft, measure: Measure, element: Element) -> None:
        self.cx, self.draft, self.measure, self.element = cx, draft, measure, element
        self.index = len(draft.part.measures)
        self.clock = Clock()
        self.chord: Chord | None = None  # the last one, which a `chord` note joins
        self.stated_duration = 0  # of that chord
        self.graces: list[Chord] = []  # since the last main note
        self.unfollowed: list[Chord] = []  # grace notes with no main note next in the file
        self.figures: list[FiguredBass] = []  # waiting for their note
        self.voice_ends: dict[str, int] = {}
        self.voices: dict[str | None, str] = {}  # what each label means until the next backup
        self.top_lines: dict[tuple[int, float], None] = {}  # each with its staff, as found

    def ticks(self, element: Element | None, attribute: str | None = None) -> int | None:
        """A signed number of divisions."""
        if element is None:
            return None
        text = element.get(attribute) if attribute else element.text or ""
        if text is None:
            return None
        ticks = self.draft.durations.get(text)
        if ticks is None:
            exact = parse_number(text) * QUARTER / (self.draft.divisions or self._find_divisions())
            if not abs(exact) <= LONGEST:
                self.cx.invalid(element, attribute)
                return None
            ticks = self.draft.durations[text] = round(exact)
        return ticks

    def _find_divisions(self) -> float:
        """Divisions that are stated late, or else those that the first plain note implies."""
        divisions = self.cx.number(self.element.find("*/divisions"), 1e-3, MOST_DIVISIONS)
        for note in () if divisions else self.element.iterchildren("note"):
            note_type = NOTE_TYPES.get(note.findtext("type", "").strip())
            duration = parse_number(note.findtext("duration", ""))
            plain = note.find("time-modification") is None and note.find("rest") is None
            if note_type is not None and plain and 1e-3 < duration < MOST_DIVISIONS:
                dots = min(len(note.findall("dot")), self.cx.limits.dots)
                divisions = duration * QUARTER / written_duration(note_type, dots)
                break
        self.draft.set_divisions(divisions or 1.0)
        return divisions or 1.0

    def staff(self, element: Element | None) -> int:
        """The staff that a `staff` element names. It adds staves if the part declares none."""
        if element is None:
            return 0
        part, most = self.draft.part, self.cx.limits.staves
        number = USUAL_STAVES.get(element.text) or self.cx.integer(element, 1, most) or 1
        if number > part.staves:
            if self.draft.staves_declared:
                message = "what stands on a staff that the part lacks is put on its last staff"
                self.cx.warn("staff", message, element)
                return part.staves - 1
            part.staves = number
        return number - 1

    def show(self, content: tuple[Content, ...], staff: int = 0) -> None:
        """Show something here that has no `direction` element of its own."""
        if content:
            self.measure.directions.append(Direction(self.clock.now, staff, content))
