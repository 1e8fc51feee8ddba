"""Music symbols that hide in text: as letters of a legacy font, or as characters of their own."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from itertools import groupby
from typing import Final

from engrave.score.formatting import Run

# Fonts with the keyboard layout of Sonata, and those that mix such symbols with text.
MUSIC_FONT: Final = re.compile(
    r"(maestro|petrucci|sonata|engraver ?font ?set|jazz|broadway ?copyist|opus|helsinki|inkpen2?"
    r"|reprise)( ?(wide|std))?",
    re.IGNORECASE,
)
MUSIC_TEXT_FONT: Final = re.compile(
    r"(opus|helsinki|inkpen2?|reprise|norfolk) ?(text|metronome)( ?std)?"
    r"|engraver ?text ?(t|h|ncs)?|met ?times|metronome|tempo",
    re.IGNORECASE,
)
NOTES: Final = {
    "W": "metNoteDoubleWhole", "w": "metNoteWhole", "h": "metNoteHalfUp", "q": "metNoteQuarterUp",
    "e": "metNote8thUp", "x": "metNote16thUp", ".": "metAugmentationDot",
}  # fmt: skip
DYNAMICS: Final = {
    "p": "dynamicPiano", "m": "dynamicMezzo", "f": "dynamicForte", "r": "dynamicRinforzando",
    "s": "dynamicSforzando", "z": "dynamicZ",
}  # fmt: skip
SONATA: Final = {
    "F": "dynamicMF", "P": "dynamicMP", "ƒ": "dynamicFF", "Ä": "dynamicFF", "π": "dynamicPP",
    "¹": "dynamicPP", "Ï": "dynamicFFF", "ì": "dynamicFFF", "∏": "dynamicPPP", "¸": "dynamicPPP",
    "S": "dynamicSforzando1", "Z": "dynamicForzando", "ß": "dynamicSforzato",
    "§": "dynamicSforzato", "Í": "dynamicFortePiano", "ê": "dynamicFortePiano", "%": "segno",
    "Þ": "coda", "ﬁ": "coda", "U": "fermataAbove", "u": "fermataBelow", "#": "accidentalSharp",
    "b": "accidentalFlat", "n": "accidentalNatural", "°": "keyboardPedalPed",
    "¡": "keyboardPedalPed", "*": "keyboardPedalUp", "Ÿ": "ornamentTrill", "Ù": "ornamentTrill",
}  # fmt: skip
# Unicode's notes as NFC leaves them: a head, a stem and a flag.
UNICODE: Final = {
    "\U0001d15c": "metNoteDoubleWhole",
    "\U0001d15d": "metNoteWhole",
    "\U0001d157\U0001d165": "metNoteHalfUp",
    "\U0001d158\U0001d165": "metNoteQuarterUp",
    "\U0001d158\U0001d165\U0001d16e": "metNote8thUp",
    "\U0001d158\U0001d165\U0001d16f": "metNote16thUp",
    "\U0001d158\U0001d165\U0001d170": "metNote32ndUp",
    "\U0001d16d": "metAugmentationDot",
    "\U0001d10b": "segno",
    "\U0001d10c": "coda",
    "\U0001d110": "fermataAbove",
    "♩": "metNoteQuarterUp",
    "♪": "metNote8thUp",
}
SYMBOL: Final = re.compile(f"([\ue000-\uf8ff]|{'|'.join(sorted(UNICODE, key=len, reverse=True))})")
FIRST_SYMBOL: Final = min(UNICODE)
TOKEN: Final = re.compile(r"[^\W\d_]+\.*|.", re.DOTALL)
NOTE: Final = re.compile(r"[Wwhqex]\.*")
DYNAMIC: Final = re.compile(r"m[pf]|[sr]?f+z?p*|p+f?")
# Windows shows the letters of a symbol font at this place in the private use area.
SYMBOL_PAGE: Final = {0xF000 + code: code for code in range(0x20, 0x100)}


def with_symbols(run: Run) -> list[Run]:
    """Split a run into text and SMuFL glyphs. Ordinary words stay words."""
    family = run.format.font.family[0] if run.format.font.family else ""
    lettering = run.format  # glyphs keep a music font, which tells what their size means
    sonata = bool(family and MUSIC_FONT.fullmatch(family))
    if sonata or (family and MUSIC_TEXT_FONT.fullmatch(family)):
        lettering = lettering._replace(font=lettering.font._replace(family=()))
        pieces = _letters(run.text.translate(SYMBOL_PAGE), sonata)
    elif run.text.isascii() or max(run.text) < FIRST_SYMBOL:
        return [run]
    else:
        pieces = _characters(run.text)
    runs = []
    for is_glyph, group in groupby(pieces, lambda piece: piece[1]):
        texts = [text for text, _ in group]
        if is_glyph:
            runs += [Run(name, run.format, "glyph") for name in texts]
        else:
            runs.append(Run("".join(texts), lettering))
    return runs


def _letters(text: str, sonata: bool) -> Iterator[tuple[str, bool]]:
    for token in TOKEN.findall(text):
        if sonata and token in SONATA:
            yield SONATA[token], True
        elif NOTE.fullmatch(token):
            yield from ((NOTES[letter], True) for letter in token)
        elif DYNAMIC.fullmatch(token):
            yield from ((DYNAMICS[letter], True) for letter in token)
        else:
            yield from _characters(token)


def _characters(text: str) -> Iterator[tuple[str, bool]]:
    for index, piece in enumerate(SYMBOL.split(text)):
        name = (UNICODE.get(piece) or _glyph_names().get(ord(piece))) if index % 2 else None
        if piece:
            yield name or piece, name is not None


@cache
def _glyph_names() -> dict[int, str]:
    from engrave.typeface.music import code_points

    return {code: name for name, code in code_points().items()}
