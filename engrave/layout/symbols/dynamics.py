"""Dynamics: the music font's letters, and the words that go with them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import Final

from engrave.layout.core.formatting import formatted, symbol_size
from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import EXPRESSION, type_for
from engrave.layout.core.stencil import Stencil, overlay
from engrave.layout.core.text import plain_text
from engrave.layout.core.text_line import decorated
from engrave.layout.symbols.parts import unsupported
from engrave.score.formatting import Font, Format
from engrave.score.marks import Mark
from engrave.typeface.music import code_points

DYNAMICS: Final = {
    "p": "dynamicPiano", "pp": "dynamicPP", "ppp": "dynamicPPP", "pppp": "dynamicPPPP",
    "ppppp": "dynamicPPPPP", "pppppp": "dynamicPPPPPP",
    "f": "dynamicForte", "ff": "dynamicFF", "fff": "dynamicFFF", "ffff": "dynamicFFFF",
    "fffff": "dynamicFFFFF", "ffffff": "dynamicFFFFFF",
    "mp": "dynamicMP", "mf": "dynamicMF", "pf": "dynamicPF", "fp": "dynamicFortePiano",
    "sf": "dynamicSforzando1", "sfp": "dynamicSforzandoPiano",
    "sfpp": "dynamicSforzandoPianissimo", "sfz": "dynamicSforzato", "sffz": "dynamicSforzatoFF",
    "sfzp": "dynamicSforzatoPiano", "fz": "dynamicForzando",
    "rf": "dynamicRinforzando1", "rfz": "dynamicRinforzando2", "n": "dynamicNiente",
}  # fmt: skip
LETTERS: Final = {
    "p": "dynamicPiano", "m": "dynamicMezzo", "f": "dynamicForte", "r": "dynamicRinforzando",
    "s": "dynamicSforzando", "z": "dynamicZ", "n": "dynamicNiente",
}  # fmt: skip
_GLYPHS: Final = DYNAMICS | LETTERS
_TEXTS: Final = {name: text for text, name in _GLYPHS.items()}
_GLYPH: Final = "|".join(sorted(_GLYPHS, key=len, reverse=True))
# A whole word of dynamic letters: the "f" of "più f", but not of "feurig" or of "p.f."
_DYNAMIC: Final = r"(?<![\w'’.])((?:[msr]?(?:f+z?|p+))++|n|sz|rz)(?![\w'’]|\.\w)"
# The end of one piece and the start of the next, where they are two words.
_APART: Final = r"(?s)\s.|.\s|[\w.,)\]][\w(\[]"

RULED_EM: Final = 24.0  # that of words as tall as the letters, for lines under and over them
WORD_GAP: Final = 5.5  # between the ink of a dynamic and of a word


def dynamics_stencil(mark: Mark, kit: Kit, halign: str = "left") -> Stencil:
    """On the baseline. Centred, its origin is the optical centre of its first dynamic."""
    size = symbol_size(mark.format, kit)
    placed: list[Stencil] = []
    middle, last = None, ""
    for is_dynamic, text in _pieces(mark, kit):
        if is_dynamic:
            piece, centre = _letters(text, kit, size)
        else:
            piece, centre = _words(" ".join(text.split()), mark.format, kit, size), None
        if piece.ink:
            x = _after(placed[-1], piece, last + text[:1], size) if placed else 0.0
            placed.append(piece.moved(x))
            if middle is None and centre is not None:
                middle = x + centre
        last = " " if text[-1:].isspace() else text[-1:]
    format = mark.format
    whole = decorated(overlay(placed), format, RULED_EM * size).labelled(_label(mark) or None)
    frame = (0.0, whole.top, whole.advance, whole.bottom)
    if middle is not None and (format.halign or format.justify or halign) == "center":
        frame = (middle, whole.top, middle, whole.bottom)
    return formatted(whole, format, kit, halign, frame=frame)


def _spelling(child: Mark) -> str:
    if child.name in DYNAMICS:
        return child.name
    if name := child.format.smufl:
        return _TEXTS.get(name) or chr(code_points().get(name, 0xFFFD))
    points = code_points()
    return child.text.translate({points[name]: text for name, text in _TEXTS.items()})


def _label(mark: Mark) -> str:
    return " ".join("".join(map(_spelling, mark.children)).split())


def _pieces(mark: Mark, kit: Kit) -> Iterator[tuple[bool, str]]:
    """Stretches of dynamic letters and of words, in turn."""
    pieces: list[tuple[bool, str]] = []
    for child in mark.children:
        if child.name in DYNAMICS or child.format.smufl in _TEXTS:
            pieces.append((True, _spelling(child)))
        elif child.name == "other-dynamics":
            text = _spelling(child)
            parts = ["", text] if text in LETTERS else re.split(_DYNAMIC, text)
            pieces += [(index % 2 == 1, part) for index, part in enumerate(parts) if part]
        else:
            unsupported(f"the dynamic <{child.name}>", kit)
    for is_dynamic, group in groupby(pieces, lambda piece: piece[0]):
        yield is_dynamic, "".join(text for _, text in group)


def _letters(text: str, kit: Kit, size: float) -> tuple[Stencil, float]:
    """With its optical centre."""
    groups = [text] if text in _GLYPHS else re.findall(_GLYPH, text)
    placed = [kit.glyph(_GLYPHS[groups[0]], size)]
    for before, letters in pairwise(groups):
        x = placed[-1].right + _kern(before[-1], letters[0], kit) * size
        placed.append(kit.glyph(_GLYPHS[letters], size).moved(x))
    stencil = overlay(placed)
    anchor = kit.anchor(_GLYPHS[text], "opticalCenter") if len(groups) == 1 else None
    # Bravura and Leland count this anchor from the left of the ink, which overhangs the origin.
    return stencil, stencil.left + anchor[0] * size if anchor else stencil.center


def _kern(left: str, right: str, kit: Kit) -> float:
    """From one letter's ink to the next one's origin, as in the font's own sign for the pair."""
    first = kit.glyph(LETTERS[left])
    if pair := DYNAMICS.get(left + right):
        return kit.glyph(pair).right - kit.glyph(LETTERS[right]).right - first.right
    return first.advance - first.right


def _words(text: str, format: Format, kit: Kit, size: float) -> Stencil:
    """The mark's font is that of its glyphs, so its words take only their scale from it."""
    points = type_for(Font(), EXPRESSION, kit).size * size / kit.tenths_per_point
    font = Font(format.font.family, points, format.font.bold)
    return plain_text(text, EXPRESSION, kit, Format(font=font))


def _after(before: Stencil, piece: Stencil, join: str, size: float) -> float:
    """Where a piece starts, given the characters that meet."""
    if re.fullmatch(_APART, join):
        # The tail of an f or a p passes under the end of the word before it.
        return before.right + WORD_GAP * size - piece.left / 2
    return before.right + 0.5 * size - piece.left * 0.8
