"""What the `attributes` of a file set on a staff."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Final

from benchmarks.proofread.copy.files import Element, is_hidden, number
from benchmarks.proofread.copy.records import REPLACED, Note, Shift
from benchmarks.proofread.terms import STEPS, semitones

STYLES: Final = ("measure-repeat", "beat-repeat", "slash")


@dataclass
class Setting:
    clef: str = "G"
    clef_hidden: bool = False
    key_hidden: bool = False
    key: tuple[int, str] = (0, "")
    transpose: Shift = (0, 0.0)
    for_part: Shift | None = None
    tuning: tuple[float, ...] = ()
    hidden: bool = False
    cutaway: bool = False  # hidden, but it keeps its room
    lines: float = 5
    style: str = ""

    def change(self, element: Element) -> None:
        if element.tag == "clef":
            self.clef = (element.findtext("sign") or "").strip()
            self.clef_hidden = is_hidden(element) or self.clef in ("none", "jianpu")
        elif element.tag == "key":
            self.key_hidden = is_hidden(element)
            self.key = int(number(element.findtext("fifths"))), element.findtext("mode", "")
        elif element.tag == "transpose":
            self.transpose = _interval(element)
        elif element.tag == "for-part":
            self.for_part = _interval(element)
        elif element.tag == "staff-details":
            if element.get("print-object"):
                self.hidden = is_hidden(element)
                self.cutaway = self.hidden and element.get("print-spacing") == "yes"
            self.tuning = _tuning(element) or self.tuning
            if (lines := element.findtext("staff-lines")) is not None:
                self.lines = number(lines)
        elif element.tag == "measure-style":
            for style in (child for child in element if child.tag in STYLES):
                if style.get("type") != "stop":
                    self.style = style.tag
                elif self.style == style.tag:
                    self.style = ""

    def apply(self, note: Note) -> None:
        note.key, note.tuning, note.tablature = self.key, self.tuning, self.clef == "TAB"
        note.transpose, note.for_part = self.transpose, self.for_part
        note.ledgers &= self.lines > 0
        note.pitched &= self.clef != "percussion"
        if self.hidden:
            note.optional = "the file hides the staff"
        elif self.style:
            note.optional = REPLACED
        if self.style == "slash":
            note.unvalued = note.optional
        if self.lines == 1 and self.clef == "percussion":
            note.unplaced = "files differ on the note of a single percussion line"
        if self.clef_hidden:
            note.unplaced = "the file hides the clef"
        if self.key_hidden:
            note.unsigned = note.unsigned or "the file hides the key"


def _interval(element: Element) -> Shift:
    names = ("diatonic", "chromatic", "octave-change")
    steps, half, octaves = (number(element.findtext(f".//{name}")) for name in names)
    return int(steps + 7 * octaves), half + 12 * octaves


def _tuning(details: Element) -> tuple[float, ...]:
    strings = sorted(details.iterfind("staff-tuning"), key=lambda s: -number(s.get("line")))
    return tuple(
        semitones(STEPS.find(s.findtext("tuning-step", "").strip()), 0)
        + number(s.findtext("tuning-alter"))
        + number(details.findtext("capo"))
        for s in strings
    )
