"""What a file header hands on to its tunes, and what a tune's own header adds to that."""

from __future__ import annotations

import re
from typing import Final

from engrave.read.abc import fields, macros
from engrave.read.abc.keys import MOST_OCTAVES
from engrave.read.abc.lines import DIRECTIVE, Line
from engrave.read.abc.midi import changed, read_midi
from engrave.read.abc.report import Place, Report, quote
from engrave.read.abc.style import Style
from engrave.score.attributes import Time
from engrave.score.formatting import Align
from engrave.score.sound import MidiInstrument

STRINGS: Final = frozenset("ABCDFGHNORSTWXZ")
UNUSED: Final = frozenset("rE")  # a remark, and the spacing of an early program
TEXTS: Final[dict[str, Align]] = {"text": "left", "center": "center", "right": "right"}

Paragraph = tuple[str, Align]


def split_directive(text: str) -> tuple[str, str]:
    name, *value = re.split(r"\s|(?=[=\[({])", text, maxsplit=1)
    return name.lower(), "".join(value).strip()


class Header:
    def __init__(self, report: Report, outer: Header | None = None) -> None:
        self.report = report
        self.style: Style = outer.style.copy() if outer else Style()
        self.time: Time | None = outer.time if outer else None
        self.unit: int | None = outer.unit if outer else None
        self.instrument: MidiInstrument = outer.instrument if outer else MidiInstrument("")
        # By channel, for whichever voice comes to play on it.
        self.programs: dict[int, MidiInstrument] = dict(outer.programs) if outer else {}
        self._outer_transposition: int = outer.transposition if outer else 0
        self.transposition: int = self._outer_transposition
        self.grouping: tuple[str, str] | None = outer.grouping if outer else None
        self.inherited: dict[str, list[str]] = outer.strings if outer else {}
        self.strings: dict[str, list[str]] = {}
        # These two wait for the next music, and are not handed on.
        self.paragraphs: list[Paragraph] = []
        self.new_page = False

    def field(self, letter: str) -> list[str]:
        return self.strings.get(letter) or self.inherited.get(letter, [])

    def read(self, line: Line) -> None:
        letter, text, place = line
        if letter in (DIRECTIVE, "I"):
            self._obey(*split_directive(text), place)
        elif letter in STRINGS:
            self.strings.setdefault(letter, []).append(text)
        elif letter == "M":
            self.time = fields.read_metre(text, self.report, place) or self.time
        elif letter == "L":
            self.unit = fields.read_unit(text, self.report, place) or self.unit
        elif letter == "U":
            macros.define_symbol(text, self.style, self.report, place)
        elif letter == "m":
            macros.define_macro(text, self.style, self.report, place)
        elif letter not in UNUSED:
            self.report.warn("unsupported", f"the field {letter}: is left out", place)

    def _obey(self, name: str, value: str, place: Place) -> None:
        if name in TEXTS:
            self.paragraphs.append((value, TEXTS[name]))
        elif name == "newpage":
            self.new_page = True
        elif name in ("score", "staves"):
            self.grouping = (name, value)
        elif name == "abc-copyright":
            self.strings.setdefault("Z", []).append(f"{name} {value}")
        elif name == "transpose":
            self._transpose(value, place)
        elif name == "midi" and (choice := read_midi(value)):
            if choice.channel:
                self.programs[choice.channel] = choice.settings
            else:
                self.instrument = changed(self.instrument, choice.settings)
        else:
            self.style.obey(name, value, self.report, place)

    def _transpose(self, value: str, place: Place) -> None:
        """A tune's semitones add to its file's. A sharp or flat after them only asks a spelling."""
        match = re.fullmatch(r"([-+]?[0-9]{1,2})[#b]?", value)
        if match and abs(total := self._outer_transposition + int(match[1])) <= 12 * MOST_OCTAVES:
            self.transposition = total
        else:
            self.report.warn("abc", f"the transposition {quote(value)} is not understood", place)
