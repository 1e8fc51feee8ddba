"""Chord symbols, fretboard frames and figured bass."""

from __future__ import annotations

from engrave.records import NamedTuple, dataclass
from engrave.score.formatting import PLAIN, Format


class Step(NamedTuple):
    """A root, bass, numeral or function, with its alteration."""

    name: str  # "C"; "5" for a numeral; a function's own text
    alter: float | None = None  # None where there is none, or it is not printed
    text: str | None = None  # shown in place of the name
    alter_location: str | None = None  # "left" or "right"
    format: Format = PLAIN


class Degree(NamedTuple):
    value: int
    alter: float
    type: str  # "add", "alter" or "subtract"
    type_text: str | None = None
    value_text: str | None = None
    symbol: str | None = None
    plus_minus: bool = False
    visible: bool = True


class HarmonyChord(NamedTuple):
    notation: str  # "root", "numeral" or "function"
    root: Step
    kind: str
    kind_text: str | None = None
    use_symbols: bool = False
    stack_degrees: bool = False
    parentheses_degrees: bool = False
    bracket_degrees: bool = False
    inversion: int | None = None
    inversion_text: str | None = None
    bass: Step | None = None
    bass_separator: str | None = None
    bass_arrangement: str | None = None
    degrees: tuple[Degree, ...] = ()
    numeral_key: tuple[int, str] | None = None  # fifths and mode, where printed
    kind_format: Format = PLAIN


class FrameNote(NamedTuple):
    string: int
    fret: int
    fingering: str = ""
    barre: str | None = None  # "start" or "stop"


class Frame(NamedTuple):
    strings: int
    frets: int
    notes: tuple[FrameNote, ...]
    first_fret: int | None = None
    first_fret_text: str | None = None
    first_fret_location: str | None = None
    width: float | None = None
    height: float | None = None
    unplayed: str | None = None
    format: Format = PLAIN


@dataclass(slots=True, eq=False)
class Harmony:
    onset: int  # its `offset` included
    staff: int
    chords: tuple[HarmonyChord, ...]  # several make a polychord; none where only a frame shows
    frame: Frame | None = None
    arrangement: str | None = None
    type: str | None = None  # "explicit", "implied" or "alternate"
    format: Format = PLAIN
    system: str | None = None  # "only-top" or "also-top"


class Figure(NamedTuple):
    prefix: str = ""
    number: str = ""
    suffix: str = ""
    extend: str | None = None  # "start", "continue" or "stop"
    format: Format = PLAIN


@dataclass(slots=True, eq=False)
class FiguredBass:
    onset: int
    duration: int  # its own, or else its note's
    staff: int
    figures: tuple[Figure, ...]  # from the top
    format: Format = PLAIN
