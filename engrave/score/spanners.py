"""Things with a start and a stop, already paired. Each is kept in the measure where it starts."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from math import inf
from typing import Final

from engrave.records import NamedTuple, dataclass
from engrave.score.formatting import PLAIN, Format, Placement
from engrave.score.notes import Chord, Note
from engrave.score.rhythm import QUARTER

Place = tuple[int, int, float]  # a measure, an onset, and how many grace notes come before

OFFSET_SLACK: Final = QUARTER // 16  # a start that is drawn this late is still over its note
MOST_NESTED: Final = 4  # a chord looks back over no more octave lines, which keeps the work linear


class NoteEnd(NamedTuple):
    chord: Chord
    note: Note
    format: Format = PLAIN
    bezier: tuple[float, float] | None = None  # the control point, from this end
    runs_on: bool = False  # a slur that the music's turn cuts off goes past it, to the barline


@dataclass(slots=True, eq=False)
class NoteSpanner:
    """A line from note to note. Only a tie may lack an end: let ring, or over a repeat."""

    kind: str  # "slur", "tie", "glissando", "slide", "wavy-line", "hammer-on" or "pull-off"
    start: NoteEnd | None
    stop: NoteEnd | None
    text: str = ""
    attributes: tuple[tuple[str, str], ...] = ()  # of its start: `trill-sound` and `bend-sound`
    continues: tuple[NoteEnd, ...] = ()  # where the file breaks a slur at a system's end


class TupletPortion(NamedTuple):
    number: int
    type: int
    dots: int = 0


@dataclass(slots=True, eq=False)
class Tuplet:
    chords: list[Chord]  # without grace notes
    actual: TupletPortion
    normal: TupletPortion
    show_number: str = "actual"  # or "both" or "none"
    show_type: str = "none"
    bracket: bool | None = None
    format: Format = PLAIN


class Moment(NamedTuple):
    """One end of a Line, or a sign on the way."""

    measure: int
    onset: int
    type: str  # as in the file: "crescendo", "down", "start", "sostenuto", "change", "stop"
    offset: int = 0  # ticks from `onset` to where it is drawn
    format: Format = PLAIN
    attributes: tuple[tuple[str, str], ...] = ()  # the others: `spread`, `size`, `line-end`
    after_graces: int = 0  # how many grace chords at this onset come before it

    def get(self, attribute: str, default: str = "") -> str:
        return next((value for name, value in self.attributes if name == attribute), default)


@dataclass(slots=True, eq=False)
class Line:
    """A direction that lasts. It covers the notes from `start` up to, but not at, `stop`."""

    kind: str  # "wedge", "dashes", "bracket", "pedal", "octave-shift" or "principal-voice"
    staff: int
    start: Moment
    stop: Moment  # of type "none" where the file never closed it
    placement: Placement | None = None
    changes: tuple[Moment, ...] = ()  # of a pedal
    text: str = ""  # of a principal voice

    @property
    def octaves(self) -> int:
        """How many octaves above their pitch the notes under an octave shift are written."""
        octaves = {"15": 2, "22": 3}.get(self.start.get("size"), 1)
        return octaves if self.start.type == "up" else -octaves

    def extent(self) -> tuple[Place, Place]:
        """Its first place and the one after its last. An offset moves an end."""
        start, stop = self.start, self.stop
        first = (start.measure, start.onset, start.after_graces)
        if start.offset:
            first = (start.measure, start.onset + start.offset - OFFSET_SLACK, 0)
        last = (stop.measure, stop.onset, stop.after_graces)
        if stop.offset:  # drawn back as far as a note, it still ends over that note
            last = (stop.measure, stop.onset + stop.offset + (stop.offset < 0), 0)
        return first, last

    def covers(self, chord: Chord) -> bool:
        first, last = self.extent()
        return first <= place_of(chord) < last


def place_of(chord: Chord) -> Place:
    """A main note comes after all the grace notes of its onset."""
    return chord.measure, chord.onset, chord.grace.place if chord.grace else inf


@dataclass(slots=True, eq=False)
class Ending:
    first: int  # measures
    last: int
    numbers: tuple[int, ...]
    text: str = ""  # shown in place of the numbers
    closed: bool = True  # it has a hook at its end
    end_length: float | None = None
    text_x: float | None = None
    text_y: float | None = None
    format: Format = PLAIN  # kept even where not visible, for playback
    system: str | None = None  # "only-top" or "also-top"
    start: int = 0  # the onset in its first measure
    stop: int | None = None  # in its last, where it stops in mid-bar


Spanner = NoteSpanner | Tuplet | Line | Ending


class OctaveLines:
    """Those among some spanners, in order, to look up how far they move a chord."""

    def __init__(self, spanners: Iterable[Spanner]) -> None:
        self._staves: dict[int, list[Line]] = {}
        lines = [s for s in spanners if isinstance(s, Line) and s.kind == "octave-shift"]
        self.measures: set[int] = set()  # those that any of them touches
        reached = 0
        for line in sorted(lines, key=_start):
            self._staves.setdefault(line.staff, []).append(line)
            self.measures.update(range(max(line.start.measure, reached), line.stop.measure + 1))
            reached = max(reached, line.stop.measure)

    def __bool__(self) -> bool:
        return bool(self._staves)

    def octaves(self, chord: Chord, staff: int) -> int:
        """How many octaves above their pitch its notes on that staff are written."""
        lines = self._staves.get(staff, [])
        end = bisect_right(lines, place_of(chord), key=_start)
        recent = reversed(lines[max(end - MOST_NESTED, 0) : end])
        return next((line.octaves for line in recent if line.covers(chord)), 0)


def _start(line: Line) -> Place:
    return line.extent()[0]
