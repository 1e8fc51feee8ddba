"""Symbols and words that are attached to a note or to a moment."""

from __future__ import annotations

from engrave.records import NamedTuple, dataclass
from engrave.score.formatting import PLAIN, Format, Image, Placement, Text


class Mark(NamedTuple):
    """A symbol in MusicXML's own words; tables in `layout.symbols` say what it looks like.

    `family` is its SVG class: "articulation", "ornament", "technical", "fingering", "fermata",
    "dynamics", or else the element's own name ("segno", "harp-pedals", "accidental-mark").
    `attributes` are those that Format does not hold, and `children` its child elements.
    An ornament's accidental marks are children of that ornament.
    """

    family: str
    name: str
    text: str = ""
    format: Format = PLAIN
    attributes: tuple[tuple[str, str], ...] = ()
    children: tuple[Mark, ...] = ()

    def get(self, attribute: str, default: str = "") -> str:
        return next((value for name, value in self.attributes if name == attribute), default)

    def child(self, name: str) -> Mark | None:
        return next((child for child in self.children if child.name == name), None)


class Words(NamedTuple):
    """One text: neighbouring `words` and `symbol` elements, a rehearsal mark or a footnote."""

    family: str  # "words", "rehearsal", "footnote" or "level"
    runs: Text

    @property
    def format(self) -> Format:
        return self.runs[0].format


# Dynamics and metronome marks are Marks too: `<dynamics><p/></dynamics>` has one child, "p".
Content = Mark | Words | Image


def family(content: Content) -> str:
    return "image" if isinstance(content, Image) else content.family


def reformatted(content: Content, format: Format) -> Content:
    if format is content.format:
        return content
    if isinstance(content, Words):
        return content._replace(runs=(content.runs[0]._replace(format=format), *content.runs[1:]))
    return content._replace(format=format)


@dataclass(slots=True, eq=False)
class Direction:
    """What one `direction` shows at a moment, in reading order. Its lines are Spanners."""

    onset: int
    staff: int
    content: tuple[Content, ...]
    placement: Placement | None = None
    offset: int = 0  # ticks from `onset` to where it is drawn
    directive: bool = False
    system: str | None = None  # "only-top" or "also-top"
    tempo: bool = False  # it sets a tempo, so it is engraved as a tempo mark
    heading: bool = False  # a movement's number or title, which stands above its tempo
    delay: int = 0  # ticks from `onset` to where it takes effect: an offset that sounds
    jump: bool = False  # its `sound` leaves the written order, or ends the piece
    after_graces: int = 0  # how many grace chords at this onset come before it


class Lyric(NamedTuple):
    verse: int  # the line it stands on, from 0, in the order of the part's verse labels
    syllables: tuple[Text, ...]  # several under one note are joined by `elisions`
    syllabic: str = "single"  # of the last syllable: "begin" and "middle" draw a hyphen
    elisions: Text = ()  # one run for each join; an empty text means the usual undertie
    extend: str | None = None  # "start", "continue" or "stop"
    format: Format = PLAIN
    number: str = ""
    name: str = ""
    extend_format: Format = PLAIN
    time_only: tuple[int, ...] = ()
