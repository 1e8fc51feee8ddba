"""What a voice says, in the order of the source, before it is set in time."""

from __future__ import annotations

from typing import Literal

from engrave.read.abc.keys import Setting
from engrave.read.abc.report import Place
from engrave.records import NamedTuple, dataclass, field
from engrave.score.attributes import Time
from engrave.score.marks import Content, Lyric
from engrave.score.notes import Grace
from engrave.score.sound import MidiInstrument

Position = tuple[int, int]  # a bar as the barlines count them, and an onset in it


class Sign(NamedTuple):
    """A decoration by its name, or else a chord symbol or an annotation as it is quoted."""

    text: str
    place: Place
    quoted: bool = False


class Curve(NamedTuple):
    """The start of a slur or a tie, as typed: `.` dots it, and `'` or `,` gives its side."""

    text: str
    place: Place


@dataclass(slots=True, eq=False)
class Head:
    degree: int  # as typed
    accidental: float | None
    length: int
    signs: tuple[Sign, ...] = ()
    tie: Curve | None = None


@dataclass(slots=True, eq=False)
class Group:
    """A tuplet: `actual` notes in the time of `normal`, with so many notes `left` to come."""

    actual: int
    normal: int
    left: int
    place: Place


@dataclass(slots=True, eq=False)
class Stem:
    """A note or a chord; or, without heads, a rest or a spacer."""

    letter: str  # "z", "x" or "y" where there are no heads
    heads: list[Head]
    length: int  # as written, outside its tuplets
    place: Place
    joined: bool = False  # no space parts it from the stem before
    grace: Grace | None = None
    signs: tuple[Sign, ...] = ()
    groups: tuple[Group, ...] = ()
    opens: tuple[Curve, ...] = ()
    closes: tuple[Place, ...] = ()
    lyrics: tuple[Lyric, ...] = ()
    stemless: bool = False


class BarRests(NamedTuple):
    bars: int
    visible: bool
    signs: tuple[Sign, ...]
    place: Place


class BarSign(NamedTuple):
    style: str
    backward: int  # colons before it
    forward: int
    signs: tuple[Sign, ...]
    place: Place


class EndingSign(NamedTuple):
    numbers: tuple[int, ...]
    text: str = ""


class Overlay(NamedTuple):
    text: str  # "&", or the "(&" and "&)" round one that is not a bar long
    place: Place


class Break(NamedTuple):
    kind: Literal["line end", "!", "last !", "$", "system", "page"]


class Heading(NamedTuple):
    """What stands over all the staves: a tempo, the name of a part, or a line of text."""

    content: tuple[Content, ...]
    tempo: float | None = None  # quarters a minute
    is_tempo: bool = False
    part: str = ""


class BarNumber(NamedTuple):
    number: int


Signpost = EndingSign | Break | Heading | BarNumber
Element = Stem | BarRests | BarSign | Overlay | Setting | Time | MidiInstrument | Signpost


@dataclass(slots=True, eq=False)
class Voice:
    id: str
    place: Place  # where it is first named
    unit: int  # the length of a plain letter
    time: Time | None
    setting: Setting
    instrument: MidiInstrument
    name: str = ""
    subname: str = ""
    merged: bool = False  # it shares the staff of the voice before it
    elements: list[Element] = field(default_factory=list)
    has_music: bool = False
    # What the next stem takes, and what the last one may still be given.
    signs: list[Sign] = field(default_factory=list)
    opens: list[Curve] = field(default_factory=list)
    groups: list[Group] = field(default_factory=list)
    joined: bool = False
    broken: tuple[tuple[int, int], bool] | None = None  # a factor, and whether for a grace note
    last: Stem | None = None
    last_main: Stem | None = None  # no grace note or spacer
    # What words and symbol lines are matched to: the notes, and None for each barline.
    slots: list[Stem | None] = field(default_factory=list)
    line_start: int = 0  # the slot at which the latest line of music starts
    continued: bool = False  # that line ends in a backslash
