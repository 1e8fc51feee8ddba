"""Music symbols that hide in text: as letters of a legacy font, or as characters of their own."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import groupby
from typing import Final

from engrave.score.formatting import Run

SIBELIUS: Final = "(opus|helsinki|inkpen2?|reprise|norfolk|pori)"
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
ACCIDENTALS: Final = {"#": "accidentalSharp", "b": "accidentalFlat"}
SIBELIUS_TEXT: Final = {
    **ACCIDENTALS, "$": "segno", "Ø": "coda", "°": "keyboardPedalPed", "U": "fermataAbove",
}  # fmt: skip
FINALE_TEXT: Final = {
    **ACCIDENTALS, "n": "accidentalNatural", "%": "segno", "Þ": "coda", "ﬁ": "coda",
}  # fmt: skip
CHORD_LETTERS: Final = {
    "¨": "♭", "©": "♯", "‹": "m", "Œ": "m", "„": "a", "Š": "j", "“": "sus", "º": "°",
}  # fmt: skip
CHORDS: Final = {ord(letter): text for letter, text in CHORD_LETTERS.items()}
# By the names of the fonts: those with the layout of Sonata, and those that mix signs with text.
KEYBOARDS: Final[tuple[tuple[str, dict[str, str]], ...]] = (
    (
        "(maestro|petrucci|sonata|engraver ?font ?set|jazz|broadway ?copyist|golden ?age"
        f"|{SIBELIUS})( ?(wide|std))?",
        SONATA,
    ),
    (f"{SIBELIUS} ?(text|metronome)( ?std)?", SIBELIUS_TEXT),
    (f"{SIBELIUS} ?chords( ?sans)?( ?condensed)?( ?std)?", CHORD_LETTERS),
    ("engraver ?text ?(t|h|ncs)?", FINALE_TEXT),
    ("met ?times|metronome|tempo", {}),
)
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
SYMBOL: Final = f"([\ue000-\uf8ff]|{'|'.join(sorted(UNICODE, key=len, reverse=True))})"
FIRST_SYMBOL: Final = min(UNICODE)
TOKEN: Final = r"(?s)[^\W\d_ØÞ]+\.*|."
NOTE: Final = r"[Wwhqex]\.*"
DYNAMIC: Final = r"m[pf]|[sr]?f+z?p*|p+f?"
# Windows shows the letters of a symbol font at this place in the private use area.
SYMBOL_PAGE: Final = {0xF000 + code: code for code in range(0x20, 0x100)}


def with_symbols(run: Run) -> list[Run]:
    """Split a run into text and SMuFL glyphs. Ordinary words stay words."""
    families = run.format.font.family
    lettering = run.format  # glyphs keep a music font, which tells what their size means
    if families and (keyboard := _keyboard(families[0])) is not None:
        lettering = lettering._replace(font=lettering.font._replace(family=()))
        text = run.text.translate(SYMBOL_PAGE)
        chords = keyboard is CHORD_LETTERS
        pieces = _characters(text.translate(CHORDS)) if chords else _letters(text, keyboard)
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


@lru_cache(maxsize=64)
def _keyboard(family: str) -> dict[str, str] | None:
    """The signs of a legacy music font, by the character that types each."""
    name = family.lower()
    return next((signs for names, signs in KEYBOARDS if re.fullmatch(names, name)), None)


def _letters(text: str, signs: dict[str, str]) -> Iterator[tuple[str, bool]]:
    for token in re.findall(TOKEN, text):
        if token in signs:
            yield signs[token], True
        elif re.fullmatch(NOTE, token):
            yield from ((NOTES[letter], True) for letter in token)
        elif re.fullmatch(DYNAMIC, token):
            yield from ((DYNAMICS[letter], True) for letter in token)
        else:
            yield from _characters(token)


def _characters(text: str) -> Iterator[tuple[str, bool]]:
    for index, piece in enumerate(re.split(SYMBOL, text)):
        name = (UNICODE.get(piece) or _glyph_names().get(ord(piece))) if index % 2 else None
        if piece:
            yield name or piece, name is not None


@cache
def _glyph_names() -> dict[int, str]:
    from engrave.typeface.music import code_points

    return {code: name for name, code in code_points().items()}
