"""What holds on a staff from a moment on. Each record is for one staff."""

from __future__ import annotations

from typing import Final

from engrave.records import NamedTuple
from engrave.score.formatting import PLAIN, Format
from engrave.score.notes import Accidental, Pitch

CLEF_DEGREES: Final = {"G": 32, "C": 28, "F": 24}  # G4, C4 and F3, on the clef's own line


class Clef(NamedTuple):
    sign: str = "G"  # "G", "F", "C", "percussion", "TAB", "jianpu" or "none"
    line: int = 2  # from the bottom
    octave_change: int = 0
    additional: bool = False
    after_barline: bool = False
    format: Format = PLAIN
    centred: bool = False  # without pitch: B4 is the middle line, however few the lines


class KeyStep(NamedTuple):
    step: int  # 0 is C
    alter: float
    accidental: Accidental | None = None


class Key(NamedTuple):
    fifths: int = 0
    steps: tuple[KeyStep, ...] = ()  # a non-traditional key, in place of `fifths`
    mode: str | None = None
    cancel: int | None = None
    cancel_location: str = "left"
    octaves: tuple[tuple[int, int, bool], ...] = ()  # which sign (from 1), its octave, cancel
    format: Format = PLAIN


class Time(NamedTuple):
    signatures: tuple[tuple[str, str], ...]  # beats ("3+2") and beat type; none: senza misura
    duration: int  # of a full measure; 0 for senza misura
    symbol: str = "normal"
    separator: str = "none"
    senza_misura: str = ""  # the sign shown for it
    interchangeable: Time | None = None
    relation: str | None = None
    format: Format = PLAIN


class LineDetail(NamedTuple):
    line: int  # from 1 at the bottom
    width: float | None = None
    format: Format = PLAIN


class StaffDetails(NamedTuple):
    """Complete each time: the reader carries over what a later `staff-details` leaves out."""

    lines: int = 5
    size: float = 1.0
    type: str = "regular"
    line_details: tuple[LineDetail, ...] = ()
    tuning: tuple[Pitch, ...] = ()  # from the bottom line
    capo: int = 0
    fret_letters: bool = False
    visible: bool = True
    print_spacing: bool = False  # a hidden staff keeps its room, as in a cutaway score
    scaling: float | None = None  # of the symbols, where that is not `size`


class Transpose(NamedTuple):
    diatonic: int = 0
    chromatic: float = 0.0
    octave_change: int = 0
    double: int = 0  # doubled an octave above (1) or below (-1)


class ForPart(NamedTuple):
    """How a staff of a concert score is written in its player's part."""

    transpose: Transpose
    clef: Clef | None = None


class MeasureStyle(NamedTuple):
    kind: str  # "multiple-rest", "measure-repeat", "beat-repeat" or "slash"
    start: bool = True
    measures: int = 1  # of a multiple rest, or of the repeated pattern
    slashes: int = 1
    use_symbols: bool = False
    use_dots: bool = False
    use_stems: bool = False
    beat: int | None = None  # ticks, from `slash-type` and `slash-dot`
    except_voices: tuple[str, ...] = ()
    format: Format = PLAIN


class Change(NamedTuple):
    onset: int
    staff: int
    value: Clef | Key | Time | StaffDetails | Transpose | ForPart | MeasureStyle
    after_graces: int = 0  # how many grace chords at this onset come before it in the file
