"""The copy against which the pages are read: what a MusicXML file says, by a reader of its own."""

from __future__ import annotations

import io
import re
import zipfile
from dataclasses import dataclass, field
from typing import Final, NamedTuple

from lxml import etree

Element = etree._Element
When = tuple[int, float]  # the position of a bar, and quarter notes into it

VALUES: Final = {
    "maxima": -3, "long": -2, "breve": -1, "whole": 0, "half": 1, "quarter": 2, "eighth": 3,
    "16th": 4, "32nd": 5, "64th": 6, "128th": 7, "256th": 8, "512th": 9, "1024th": 10,
}  # fmt: skip


class NotMusicXML(ValueError):
    pass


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
    transpose: tuple[int, float, int] = (0, 0.0, 0)  # steps, semitones and octaves
    for_part: tuple[int, float, int] | None = None  # the same, for a concert score's player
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


@dataclass(eq=False)
class Part:
    id: str
    staves: int = 1
    numbers: list[str] = field(default_factory=list)  # of its bars
    uncounted: set[int] = field(default_factory=set)  # bars
    notes: list[Note] = field(default_factory=list)
    barlines: set[When] = field(default_factory=set)  # those that are seen
    repeats: set[tuple[When, str]] = field(default_factory=set)
    endings: list[Ending] = field(default_factory=list)
    hidden_signs: int = 0  # endings and lyrics
    slashed: set[tuple[int, int]] = field(default_factory=set)  # staves and bars of slash notation
    blank: set[tuple[int, int]] = field(default_factory=set)  # and those that the file hides


def parse(data: bytes) -> Element:
    if zipfile.is_zipfile(io.BytesIO(data)):
        data = _unzipped(data)
    if not data.startswith((b"\xff\xfe", b"\xfe\xff")) and b"\0" not in data[:4]:
        data = data[max(data.find(b"<"), 0) :]
    parser = etree.XMLParser(
        recover=True, resolve_entities=False, remove_comments=True, remove_pis=True, huge_tree=True
    )
    root = etree.fromstring(data, parser)
    for element in root.iter() if root is not None and root.tag[0] == "{" else ():
        element.tag = element.tag.rpartition("}")[2]
    if root is None or root.tag not in ("score-partwise", "score-timewise"):
        raise NotMusicXML("it is not one MusicXML score")
    return root


def _unzipped(data: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        entries = [archive.read(name) for name in archive.namelist() if "__MACOSX" not in name]
    scores = [
        entry for entry in entries if re.search(rb"<score-\w+wise", entry.replace(b"\0", b""))
    ]
    if len(scores) != 1:
        raise NotMusicXML("it is not one MusicXML score")
    return scores[0]


def bars_by_part(root: Element) -> list[tuple[str, list[tuple[Element, Element]]]]:
    """Each part's id, with its `measure` elements and the elements that hold their music."""
    if root.tag == "score-partwise":
        parts = [
            (part.get("id", ""), [(bar, bar) for bar in part.iter("measure")])
            for part in root.iterfind("part")
        ]
    else:
        found: dict[str, list[tuple[Element, Element]]] = {}
        for bar in root.iterfind("measure"):
            for part in bar.iterfind("part"):
                found.setdefault(part.get("id", ""), []).append((bar, part))
        parts = list(found.items())
    listed = [part.get("id") for part in root.iterfind("part-list/score-part")]
    parts = [part for part in parts if part[1]]
    return sorted(parts, key=lambda p: listed.index(p[0]) if p[0] in listed else len(listed))


def number(text: str | None, default: float = 0.0) -> float:
    try:
        return float(text or "")
    except ValueError:
        return default


def is_hidden(element: Element | None) -> bool:
    return element is not None and element.get("print-object") == "no"
