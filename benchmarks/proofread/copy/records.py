"""Parts and their notes, with what the page owes to each."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import Final, NamedTuple

When = tuple[int, float]  # the position of a bar, and quarter notes into it
Shift = tuple[int, float]  # lines and spaces, and semitones

REPLACED: Final = "the file asks for slashes or a repeat sign"


@dataclass(eq=False, slots=True)
class Note:
    """A note or a rest. The fields that hold a reason say why the page need not show something."""

    part: Part
    staff: int
    when: When
    voice: str
    order: int  # of its chord in the file
    duration: float
    rest: bool = False
    grace: bool = False
    degree: int | None = None
    alter: float = 0.0
    pitched: bool = False
    value: int | None = None
    dots: int = 0
    fills_bar: bool = False  # a rest that is alone in its voice
    stem: str = ""
    beam: str = ""
    filled: bool | None = None
    small: bool | None = None  # None where the file sets a size
    sign: str = ""  # its accidental
    fret: tuple[int, str] | None = None  # with its string
    ties: list[str] = field(default_factory=list)  # the types of their ends
    tied_in: bool | None = False  # None where the file leaves it open
    tied_from: Note | None = None
    lends_stem: bool = False  # hidden, but it stands in a beam, on another voice's head
    ledgers: bool = True
    lyrics: list[str] = field(default_factory=list)
    tuning: tuple[float, ...] = ()  # of a tablature, in semitones, from its first string
    key: tuple[int, str] = (0, "")  # its fifths and mode
    transpose: Shift = (0, 0.0)  # from what is written to what sounds
    for_part: Shift | None = None  # the same, for a concert score's player
    moved: bool = False  # by a transposition, which may spell it either way
    slash: bool = False
    tablature: bool = False
    hidden: str = ""  # it must not be drawn
    optional: str = ""  # it need not be drawn
    unplaced: str = ""  # its line cannot be read
    unsigned: str = ""  # its alteration cannot be read
    unvalued: str = ""
    dotted_anyway: bool = False  # its dots are printed though it is hidden


class Ending(NamedTuple):
    start: When
    last: int | None  # its last bar, if it is closed
    text: str


class Metre(NamedTuple):
    """A time signature on one staff."""

    when: When
    staff: int
    stated: tuple[str, str, str]  # its symbol, beats and beat types
    reading: str | None  # as "3/4" or "cut"; None for a rare form, which need only be there
    hidden: bool


class Jump(NamedTuple):
    """A segno, a coda sign, or words such as D.C."""

    bar: int
    kind: str  # its class
    text: str = ""


@dataclass(eq=False)
class Part:
    id: str
    staves: int = 1
    numbers: list[str] = field(default_factory=list)  # of its bars
    uncounted: set[int] = field(default_factory=set)  # bars
    notes: list[Note] = field(default_factory=list)
    barlines: set[When] = field(default_factory=set)  # those that are seen
    open_ends: set[When] = field(default_factory=set)  # of the bars that no barline closes
    repeats: set[tuple[When, str]] = field(default_factory=set)
    endings: list[Ending] = field(default_factory=list)
    metres: list[Metre] = field(default_factory=list)  # in order of time
    jumps: set[Jump] = field(default_factory=set)
    remarks: Counter[str] = field(default_factory=Counter)  # what is not copied as it stands
    slashed: set[tuple[int, int]] = field(default_factory=set)  # staves and bars of slash notation
    blank: set[tuple[int, int]] = field(default_factory=set)  # and those that the file hides
