"""Musical symbols among words: which characters they are, and how they fit a line of text."""

from __future__ import annotations

import re
import unicodedata
from functools import cache
from typing import Final

from engrave.display.ink import Letter, TextRun
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Stencil
from engrave.typeface.music import EM, code_points

_CHARACTERS: Final = {
    "\U0001d15c": "metNoteDoubleWhole", "\U0001d15d": "metNoteWhole",
    "\U0001d15e": "metNoteHalfUp", "\U0001d15f": "metNoteQuarterUp",
    "\U0001d160": "metNote8thUp", "\U0001d161": "metNote16thUp", "\U0001d162": "metNote32ndUp",
    "\U0001d163": "metNote64thUp", "\U0001d164": "metNote128thUp",
    "\U0001d16d": "metAugmentationDot", "♩": "metNoteQuarterUp", "♪": "metNote8thUp",
    "♭": "accidentalFlat", "♮": "accidentalNatural", "♯": "accidentalSharp",
    "𝄪": "accidentalDoubleSharp", "𝄫": "accidentalDoubleFlat",
    "𝄋": "segno", "𝄌": "coda", "𝄐": "fermataAbove", "𝄑": "fermataBelow",
    "𝄞": "gClef", "𝄡": "cClef", "𝄢": "fClef", "𝄴": "timeSigCommon", "𝄵": "timeSigCutCommon",
    "𝆏": "dynamicPiano", "𝆐": "dynamicMezzo", "𝆑": "dynamicForte", "𝆖": "ornamentTrill",
}  # fmt: skip
# Unicode's notes are sequences of head, stem and flag once they are normalised.
GLYPHS: Final = {unicodedata.normalize("NFC", text): name for text, name in _CHARACTERS.items()}
CHARACTERS: Final = {name: text for text, name in _CHARACTERS.items()}

# SMuFL's accidentals for chord symbols stand on the baseline, and are as tall as capitals.
FOR_TEXT: Final = {
    f"accidental{name}": f"csymAccidental{name}"
    for name in (
        "Flat",
        "Natural",
        "Sharp",
        "DoubleSharp",
        "DoubleFlat",
        "TripleSharp",
        "TripleFlat",
    )
} | {"augmentationDot": "metAugmentationDot"}

# Signs that are lettering themselves, and look right at the size of the staff that the words suit.
AT_STAFF_SIZE: Final = ("dynamic", "keyboardPedal", "fingering", "figbass")
_SPELLED: Final = {
    "dynamicPiano": "p", "dynamicMezzo": "m", "dynamicForte": "f", "dynamicRinforzando": "r",
    "dynamicSforzando": "s", "dynamicZ": "z", "dynamicNiente": "n", "metAugmentationDot": ".",
}  # fmt: skip

# In ems of the text around them.
NOTE_HEIGHT: Final = 1.08  # of a quarter note; fonts differ widely in how large they draw it
TALLEST: Final = 1.2
BEARING: Final = 0.06  # most SMuFL glyphs have none of their own


def split_at_signs(text: str) -> list[str]:
    """Words and musical characters by turns, from words to words."""
    return [text] if max(text, default="") < "♩" else _musical().split(text)  # the lowest of them


@cache
def _musical() -> re.Pattern[str]:
    known = "|".join(sorted(GLYPHS, key=len, reverse=True))
    return re.compile(f"({known}|[\ue000-\uf8ff\U0001d100-\U0001d1ff])")


def musical_character(text: str, em: float, kit: Kit) -> Stencil | None:
    """One that `split_at_signs` found, unless the music font lacks it too."""
    name = GLYPHS.get(text) or _names().get(ord(text[0]))
    if name is None or kit.music.find(name) is None:
        return None
    return inline_glyph(name, em, kit, text)


def glyph_label(name: str) -> str:
    """What stands for a glyph in plain text: at worst, its SMuFL character."""
    if name.startswith("dynamic") and name[7:] and not name[7:].strip("FMP"):
        return name[7:].lower()
    return _SPELLED.get(name) or CHARACTERS.get(name) or chr(code_points().get(name, 0xFFFD))


def inline_glyph(name: str, em: float, kit: Kit, text: str = "") -> Stencil:
    """A SMuFL glyph at the size and height that suit text of that em."""
    name = FOR_TEXT.get(name, name)
    if name.startswith("note") and kit.music.find(f"metN{name[1:]}"):
        name = f"metN{name[1:]}"
    size, y = _fit(name, em, kit)
    glyph, symbol = kit.glyph(name, size), kit.music.find(name)
    joins = name.startswith(("dynamic", "text"))  # these are drawn to follow one another
    x = 0.0 if joins else BEARING * em
    ink = glyph.moved(x, y).ink
    if symbol and text:  # as a letter, it can be searched for and copied from a PDF
        ink = (TextRun(symbol.face, symbol.em * size, (Letter(symbol.gid, x, y, text),)),)
    return Stencil(ink, *glyph.box(x, y), glyph.advance + 2 * x)


def note_size(em: float, kit: Kit) -> tuple[float, float]:
    """The scale of the metronome notes, and the y at which their heads sit on the baseline."""
    quarter = kit.glyph("metNoteQuarterUp")
    size = NOTE_HEIGHT * em / quarter.height
    return size, -quarter.bottom * size * 0.85  # a round shape dips a little below the line


def _fit(name: str, em: float, kit: Kit) -> tuple[float, float]:
    if name.startswith(("metNote", "metAug")):
        return note_size(em, kit)
    if name.startswith("csym"):
        return em / EM, 0.0
    if name.startswith(AT_STAFF_SIZE):
        return 2 * em / EM, 0.0
    if name.startswith("text"):
        return 1.3 * em / EM, -0.14 * em
    if name.startswith("accidental"):
        return 1.3 * em / EM, -0.3 * em
    glyph = kit.glyph(name)
    size = min(1.6 * em / EM, TALLEST * em / (glyph.height or 1.0))
    # It stands on the baseline, or else is centred on the capitals if it is taller than they are.
    return size, max(0.0, glyph.height * size - 0.7 * em) / 2 - glyph.bottom * size


@cache
def _names() -> dict[int, str]:
    return {point: name for name, point in code_points().items()}
