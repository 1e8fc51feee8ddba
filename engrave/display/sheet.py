"""Items, their groups and the sheet that they are drawn on."""

from __future__ import annotations

from engrave.display.ink import Ink
from engrave.records import NamedTuple, dataclass, field


class Source(NamedTuple):
    """What in the score an item stands for."""

    part: str | None = None  # its id
    bar: str | None = None  # as numbered in the file
    pitch: str | None = None
    note: int | None = None  # the serial of a note; a notehead's SVG id is made from it


@dataclass(slots=True, eq=False)
class Item:
    """One drawn thing; `kind` is its SVG class."""

    kind: str
    ink: tuple[Ink, ...]
    x: float
    y: float
    source: Source | None = None
    color: str | None = None  # "#rrggbb" or "#rrggbbaa"; None is the default ink
    label: str | None = None  # its text
    id: str | None = None  # from the file
    reading: str | None = None  # for a search: a split word whole, then "" on its later syllables


@dataclass(slots=True, eq=False)
class Group:
    """A wrapper such as a system or a staff: scaled, then moved. Items are drawn first."""

    kind: str
    x: float = 0.0
    y: float = 0.0
    scale: float = 1.0
    items: list[Item] = field(default_factory=list)
    groups: list[Group] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Sheet:
    width: float
    height: float
    millimetres_per_tenth: float
    content: Group
    title: str = ""
    ink: str | None = None  # the default colour; None is black, or inline the page's text colour
    background: str | None = None  # None is clear, and white in a PNG
