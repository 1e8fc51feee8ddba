"""Stylesheet directives, and the other settings that a file header hands to its tunes.

A directive that is not named here is passed over, as the standard asks. None reads a file.
"""

from __future__ import annotations

import re
from typing import Final

from engrave.read.abc.report import Place, Report, quote
from engrave.read.abc.text import runs
from engrave.records import dataclass, field, replace
from engrave.score.formatting import PLAIN, Align, Font, Format, Text
from engrave.score.page import Defaults, Margins, PageLayout

SHORTHANDS: Final = {
    ".": "!staccato!", "~": "!roll!", "H": "!fermata!", "L": "!accent!", "M": "!lowermordent!",
    "O": "!coda!", "P": "!uppermordent!", "S": "!segno!", "T": "!trill!", "u": "!upbow!",
    "v": "!downbow!",
    # Not in the standard, but common.
    "J": "!slide!", "R": "!roll!",
}  # fmt: skip
SWITCHES: Final = frozenset((
    "landscape", "oneperpage", "vocalabove", "exprabove", "exprbelow", "graceslurs", "freegchord",
    "continueall",
))  # fmt: skip
FONTS: Final = frozenset((
    "titlefont", "subtitlefont", "composerfont", "partsfont", "tempofont", "gchordfont",
    "annotationfont", "infofont", "textfont", "vocalfont", "wordsfont", "setfont-1", "setfont-2",
    "setfont-3", "setfont-4",
))  # fmt: skip
OFF: Final = ("0", "false", "no", "off")
NUMBERS: Final = frozenset(("barsperstaff", "measurenb", "measurefirst"))
SYNONYMS: Final = {
    "barnumbers": "measurenb",
    "bottommargin": "botmargin",
    "setbarnb": "measurefirst",
}
# The fields that an older directive prints or hides.
FIELD_SWITCHES: Final = {"printtempo": "Q", "printparts": "P", "withxrefs": "X"}
# These would change what is seen or heard, so passing them over is worth a warning.
NOT_OBEYED: Final = frozenset((
    "abc-include", "format", "eps", "postscript", "beginps", "beginsvg", "beginml", "beginjs",
    "repeat", "map", "voicemap", "percmap", "tablature", "clip", "select",
))  # fmt: skip

# In millimetres.
UNITS: Final = {"cm": 10.0, "mm": 1.0, "in": 25.4, "pt": 25.4 / 72, "": 25.4 / 72}
PAPERS: Final = {
    "a3": (297.0, 420.0), "a4": (210.0, 297.0), "a5": (148.0, 210.0), "letter": (215.9, 279.4),
    "legal": (215.9, 355.6),
}  # fmt: skip
MARGINS: Final = ("leftmargin", "rightmargin", "topmargin", "botmargin")
USUAL_MARGIN: Final = 12.0
PAGE_SIDES: Final = (30.0, 2000.0)
# At a scale of 1, a staff is 24 points high. Font sizes are multiplied by the scale too.
TENTH: Final = 0.6 * UNITS["pt"]
USUAL_SCALE: Final = 0.8
SCALES: Final = (0.2, 4.0)
FONT_SIZES: Final = (2.0, 200.0)

QUANTITY: Final = re.compile(r"([0-9]{1,6}(?:\.[0-9]*)?|\.[0-9]+)\s*(cm|mm|in|pt|)")


@dataclass(slots=True)
class Style:
    strict: bool = False  # the file says that it keeps to version 2.1
    breaks: frozenset[str] | None = None  # what `I:linebreak` names
    propagation: str = "pitch"
    writeout: str = "none"
    written: frozenset[str] = frozenset("TCOPQwW")
    switches: frozenset[str] = frozenset()
    scale: float | None = None
    symbols: dict[str, str] = field(default_factory=SHORTHANDS.copy)
    macros: dict[str, str] = field(default_factory=dict)
    numbers: dict[str, int] = field(default_factory=dict)
    lengths: dict[str, float] = field(default_factory=dict)
    fonts: dict[str, Font] = field(default_factory=dict)  # at a scale of 1

    def copy(self) -> Style:
        tables = ("symbols", "macros", "numbers", "lengths", "fonts")
        return replace(self, **{name: getattr(self, name).copy() for name in tables})

    def obey(self, name: str, value: str, report: Report, place: Place) -> None:
        name = SYNONYMS.get(name, name)
        on = value.lower() not in OFF
        quantity = QUANTITY.match(value)
        if name in SWITCHES:
            self.switches = self.switches | {name} if on else self.switches - {name}
        elif name in NUMBERS:
            self.numbers[name] = int(float(quantity[1])) if quantity else -1
        elif name in (*MARGINS, "pagewidth", "pageheight") and quantity:
            self.lengths[name] = float(quantity[1]) * UNITS[quantity[2]]
        elif name == "papersize" and value.lower() in PAPERS:
            self.lengths["pagewidth"], self.lengths["pageheight"] = PAPERS[value.lower()]
        elif name == "scale" and quantity:
            self.scale = min(max(float(quantity[1]), SCALES[0]), SCALES[1])
        elif name in FONTS:
            self.fonts[name] = _font(value, self.fonts.get(name, Font()))
        elif name == "writefields":
            letters, _, flag = value.partition(" ")
            self._write(letters, flag.strip().lower() not in OFF)
        elif name in FIELD_SWITCHES:
            self._write(FIELD_SWITCHES[name], on)
        elif name == "musiconly":
            self._write("wW", not on)
        elif name == "linebreak":
            self.breaks = frozenset(re.findall(r"<eol>|[$!]", value.lower()))
        elif name == "abc-version":
            self.strict = value >= "2.1"
        elif name == "propagate-accidentals" and value in ("not", "octave", "pitch"):
            self.propagation = value
        elif name == "midi" and value in ("nobarlines", "barlines"):
            self.propagation = "not" if value == "nobarlines" else "pitch"
        elif name == "writeout-accidentals" and value in ("none", "added", "all"):
            self.writeout = value
        elif name in NOT_OBEYED:
            report.warn("unsupported", f"the directive {quote(name)} is not obeyed", place)

    def _write(self, letters: str, on: bool) -> None:
        named = {letter for letter in letters if letter.isascii()}
        self.written = self.written | named if on else self.written - named

    def font(self, name: str) -> Font:
        font = self.fonts.get(name, Font())
        return font._replace(size=font.size * (self.scale or USUAL_SCALE)) if font.size else font

    def format(self, role: str, justify: Align | None = None) -> Format:
        if not self.fonts and not justify:
            return PLAIN
        return Format(font=self.font(f"{role}font"), justify=justify)

    def text(self, text: str, role: str, justify: Align | None = None) -> Text:
        switches = {name: self.font(name) for name in self.fonts} if "$" in text else {}
        return runs(text, self.format(role, justify), switches)

    def defaults(self) -> Defaults:
        if not self.lengths and not self.scale and "landscape" not in self.switches:
            return Defaults()
        tenth = TENTH * (self.scale or USUAL_SCALE)
        width, height = (
            min(max(self.lengths.get(name, usual), PAGE_SIDES[0]), PAGE_SIDES[1]) / tenth
            for name, usual in zip(("pagewidth", "pageheight"), PAPERS["a4"], strict=True)
        )
        if "landscape" in self.switches:
            width, height = max(width, height), min(width, height)
        margins = Margins(*(self.lengths.get(name, USUAL_MARGIN) / tenth for name in MARGINS))
        return Defaults(tenth, PageLayout(width, height, margins, margins))


def _font(value: str, before: Font) -> Font:
    """A PostScript name such as Times-BoldItalic, and a size. A star keeps what there was."""
    words = [word for word in value.replace('"', " ").split() if word not in ("box", "utf-8")]
    font = before
    if words and (words[-1] == "*" or QUANTITY.fullmatch(words[-1])):
        size = QUANTITY.fullmatch(words.pop())
        if size and FONT_SIZES[0] <= float(size[1]) <= FONT_SIZES[1]:
            font = font._replace(size=float(size[1]))
    name = " ".join(words)
    if name in ("", "*") or not name.isprintable():
        return font
    family = re.sub(r"(?i)[- ]?(?:bold|italic|oblique)|-roman", "", name)
    slanted = "italic" in name.lower() or "oblique" in name.lower()
    return Font((family,) if family else (), font.size, "bold" in name.lower(), slanted)
