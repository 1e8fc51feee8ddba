"""Notes, and the chords that carry them."""

from __future__ import annotations

from operator import attrgetter
from typing import Final

from engrave.records import NamedTuple, dataclass
from engrave.score.formatting import PLAIN, Format, Text
from engrave.score.marks import Content, Lyric, Mark

GRACE: Final = attrgetter("grace")  # `any(map(GRACE, chords))` spares most bars a loop


class Pitch(NamedTuple):
    """As in MusicXML: written for a transposing part, but sounding under an octave shift."""

    degree: int  # diatonic steps above C0, so middle C is 28
    alter: float = 0.0

    @property
    def semitones(self) -> float:
        """The MIDI note number."""
        octave, step = divmod(self.degree, 7)
        return 12 * (octave + 1) + (0, 2, 4, 5, 7, 9, 11)[step] + self.alter

    def __str__(self) -> str:
        octave, step = divmod(self.degree, 7)
        whole = int(self.alter)
        sign = "#" * whole + "b" * -whole if whole == self.alter else f"({self.alter:+g})"
        return f"{'CDEFGAB'[step]}{sign}{octave}"


class Accidental(NamedTuple):
    value: str
    format: Format = PLAIN  # `editorial` alone sets `bracket`


class Notehead(NamedTuple):
    shape: str = "normal"
    filled: bool | None = None
    text: Text = ()  # `notehead-text`
    format: Format = PLAIN


class NoteSound(NamedTuple):
    """The attributes of a note that only playback reads."""

    instruments: tuple[str, ...] = ()
    dynamics: float | None = None
    end_dynamics: float | None = None
    attack: int = 0
    release: int = 0
    time_only: tuple[int, ...] = ()
    pizzicato: bool = False
    duration: int | None = None  # where it differs from its chord's
    tie_start_times: tuple[int, ...] = ()  # the times through on which its `tie` starts
    tie_stop_times: tuple[int, ...] = ()
    unprinted: tuple[Mark, ...] = ()  # hidden ornaments, bends, slides and tremolos: they play
    lyrics: tuple[Lyric, ...] = ()  # hidden ones, which are still sung


@dataclass(slots=True, eq=False)
class Note:
    """One head of a chord, or the symbol of a rest."""

    pitch: Pitch | None  # for a rest or an unpitched note, where it is displayed, if stated
    staff: int
    serial: int  # unique in the score; the SVG id and the time map are made from it
    default_x: float | None = None  # from the measure's start. Kept out of `format` to share that
    accidental: Accidental | None = None
    head: Notehead | None = None
    format: Format = PLAIN  # of the `note` element, less default-x and default-y
    marks: tuple[Mark, ...] = ()  # its `notations`, but for spanners, tremolos and dynamics
    unpitched: bool = False
    tied_to_next: bool = False  # the sounding `tie`; the drawn one is a Spanner
    tied_to_previous: bool = False
    print_dot: bool = True
    print_leger: bool = True
    dot_format: Format = PLAIN
    sound: NoteSound | None = None
    value: tuple[int, int] | None = None  # its type and dots, where they are not its chord's
    small: bool = False  # a head of cue size in a chord of full size
    silent: bool = False  # a cue note in a chord that sounds


class Grace(NamedTuple):
    slash: bool = False
    after: bool = False  # it follows its main note: nothing comes after it, or it steals from it
    steal_previous: float | None = None  # percent
    steal_following: float | None = None
    make_time: int | None = None
    # How many grace notes stand before it at its onset. Those of all voices share one order.
    place: int = 0


class Tremolo(NamedTuple):
    type: str  # "single", "start", "stop" or "unmeasured"
    strokes: int
    format: Format = PLAIN


@dataclass(slots=True, eq=False)
class Beam:
    """Shared by the two or more chords that one beam joins."""

    fan: str | None = None  # "accel" or "rit"
    format: Format = PLAIN


@dataclass(slots=True, eq=False)
class Chord:
    """The notes on one stem, in file order; or a rest, which has one Note."""

    measure: int
    onset: int  # a grace note has the onset of the note that follows it
    duration: int  # 0 for a grace note
    voice: str
    staff: int  # of its first note
    type: int  # see rhythm.NOTE_TYPES
    dots: int
    notes: list[Note]
    rest: bool = False
    measure_rest: bool = False
    grace: Grace | None = None
    cue: bool = False  # silent
    size: str | None = None  # as `type` states it: "full", "cue", "grace-cue" or "large"
    stem: str | None = None  # "up", "down", "double" or "none"; None leaves it to layout
    stem_format: Format = PLAIN
    beam: Beam | None = None
    # From the primary beam: "begin", "continue", "end", "forward hook" or "backward hook".
    # A beamed chord has one for each flag; a rest may have none.
    beams: tuple[str, ...] = ()
    ratio: tuple[int, int] | None = None  # `time-modification`: actual notes, normal notes
    tremolo: Tremolo | None = None
    lyrics: tuple[Lyric, ...] = ()
    editorial: tuple[Content, ...] = ()  # `footnote` and `level`
    print_spacing: bool = True
    typed: bool = True  # the file states its type
    # Its own heads are hidden, but its stem, flag and beam are drawn, from another voice's head.
    shares_head: bool = False
