"""One line of text: its runs in visual order, shaped, with their lines and colours."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from operator import attrgetter
from typing import Final

from engrave.display.ink import Letter, TextRun
from engrave.layout.core.formatting import enclosed, named_size
from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import Role, Type, type_for
from engrave.layout.core.stencil import Stencil, overlay, path, rectangle, row
from engrave.layout.core.text_symbols import (
    AT_STAFF_SIZE,
    CHARACTERS,
    glyph_label,
    inline_glyph,
    musical_character,
    split_at_signs,
)
from engrave.score.formatting import PLAIN, Format, Run
from engrave.typeface.accidentals import accidental_glyph
from engrave.typeface.direction import Stretch, visual_order
from engrave.typeface.face import Face
from engrave.typeface.fallback import by_face, lacking
from engrave.typeface.families import is_score_font
from engrave.typeface.music import EM
from engrave.typeface.shaping import shape

# Underlines and the like, in ems: the middle of the first line of each, and their spacing.
UNDERLINE, OVERLINE, LINE_THROUGH = 0.13, -0.85, -0.26
RULE: Final = 0.05
RULE_STEP: Final = 0.11
PARTS_OF_WORDS: Final = ("accidental", "csym", "lyrics", *AT_STAFF_SIZE)
SHORT: Final = 4  # letters: such syllables and bar numbers come again in the next score
MOST_NAMED: Final = 20  # a song in a script that no font has would warn for pages
_CONTROLS: Final = dict.fromkeys((*range(0x20), *range(0x7F, 0xA0)), " ")
# Latin, Greek and Cyrillic letters and common punctuation: composed, and read left to right.
_SIMPLE: Final = frozenset(
    map(
        chr, (*range(0x20, 0x7F), *range(0xA0, 0x250), *range(0x388, 0x483), *range(0x2010, 0x2028))
    )
)
_ornate: Final = attrgetter(
    *("underline", "overline", "line_through", "letter_spacing", "dir", "size", "enclosure"),
    *("justify", "halign", "valign", "rotation", "parentheses", "bracket", "visible"),
)
_UNADORNED: Final = _ornate(PLAIN)
_OBJECT: Final = "\ufffc"  # stands for a symbol while the order of a line is found


def run_type(format: Format, role: Role, kit: Kit) -> Type:
    type = type_for(format.font, role, kit)
    return type._replace(size=type.size * named_size(format, kit)) if format.size else type


def run_label(run: Run) -> str:
    if run.symbol is None:
        return unicodedata.normalize("NFC", run.text)
    return glyph_label(_glyph_name(run))


def simple_line(run: Run, role: Role, kit: Kit) -> Stencil | None:
    """The short way to set most of all text: plain words, with nothing to align or enclose."""
    text, format, symbol = run
    ornate = format is not PLAIN and _ornate(format) != _UNADORNED
    if symbol or ornate or not (text and _SIMPLE.issuperset(text)):
        return None
    type = type_for(format.font, role, kit)
    if lacking(type.face, text):
        return None
    return _shaped(text, type.face, type.size, False, format, kit)


def set_line(runs: Sequence[Run], role: Role, kit: Kit, color: str | None = None) -> Stencil:
    """From x=0 on the baseline. A run of the item's own `color` needs no colour of its own.

    Neighbouring runs that state the same enclosure share one.
    """
    texts = [_OBJECT if run.symbol else _cleaned(run.text) for run in runs]
    for index, (before, after) in enumerate(pairwise(runs)):
        if _stands_alone(after) and texts[index][-1:].isalpha():
            texts[index] += " "
        if _stands_alone(before) and texts[index + 1][:1].isalpha():
            texts[index + 1] = " " + texts[index + 1]
    order = visual_order([(text, run.format.dir) for text, run in zip(texts, runs, strict=True)])
    groups = []
    for outline, stretches in groupby(order, lambda stretch: runs[stretch.run].format.enclosure):
        group = row(
            _stretch(stretch, runs[stretch.run], stretch is order[-1], role, kit, color)
            for stretch in stretches
        )
        if outline and outline != "none":
            group = enclosed(group, outline, kit)
            group = group.moved(-group.left)
        groups.append(group)
    return groups[0] if len(groups) == 1 else row(groups)


def _stands_alone(run: Run) -> bool:
    """A sign such as a note or a clef is a word of its own, although files leave out the space."""
    return run.symbol == "glyph" and not run.text.startswith(PARTS_OF_WORDS)


def _stretch(
    stretch: Stretch, run: Run, last: bool, role: Role, kit: Kit, color: str | None
) -> Stencil:
    format, type = run.format, run_type(run.format, role, kit)
    if run.symbol:
        part = _symbol(run, type, kit)
    else:
        part = _words(stretch.text, stretch.level, format, type, kit)
        if last and format.letter_spacing and stretch.text:  # it goes only between letters
            part = Stencil(part.ink, *part.box(), part.advance - format.letter_spacing * type.size)
    part = decorated(part, format, type.size)
    return part.colored(format.color) if part.ink and format.color != color else part


def _cleaned(text: str) -> str:
    return unicodedata.normalize("NFC", text.translate(_CONTROLS))


def _glyph_name(run: Run) -> str:
    return accidental_glyph(run.text, run.format.smufl) if run.symbol == "accidental" else run.text


def _symbol(run: Run, type: Type, kit: Kit) -> Stencil:
    name, font = _glyph_name(run), run.format.font
    if font.size and not name.startswith(("accidental", "met")):
        # Nobody writes a dynamic among words as tall as a staff: that size is the staff's.
        staff_sized = not font.family and type.size > 0.8 * EM and name.startswith(AT_STAFF_SIZE)
        if staff_sized or is_score_font(font.family):
            return kit.glyph(name, type.size / EM)
    return inline_glyph(name, _symbol_em(run.format, type), kit, CHARACTERS.get(name, ""))


def _symbol_em(format: Format, type: Type) -> float:
    """A music font's size is that of a staff: twice that of the words that go with it."""
    return type.size / 2 if format.font.size and is_score_font(format.font.family) else type.size


def _words(text: str, level: int, format: Format, type: Type, kit: Kit) -> Stencil:
    parts, rtl = [], level % 2 == 1
    for index, piece in enumerate(split_at_signs(text)):
        if index % 2 and (sign := musical_character(piece, _symbol_em(format, type), kit)):
            parts.append(sign)
        elif piece:
            faces = by_face(piece, type.face, type.bold, type.italic, format.lang, kit.library)
            for letters, face in faces:
                for missing, chars in groupby(letters, set(lacking(face, letters)).__contains__):
                    if missing:
                        parts += (_missing(char, type.size, kit) for char in chars)
                    else:
                        parts.append(_shaped("".join(chars), face, type.size, rtl, format, kit))
    return row(reversed(parts) if rtl else parts)


def _shaped(text: str, face: Face, size: float, rtl: bool, format: Format, kit: Kit) -> Stencil:
    key = (text, face, size, rtl, format.lang, format.letter_spacing)
    if len(text) <= SHORT:
        return _short_letters(*key)
    stencil: Stencil | None = kit.cache.get(("shaped", key))
    if stencil is None:
        stencil = kit.cache["shaped", key] = _letters(*key)
    return stencil


def _letters(
    text: str, face: Face, size: float, rtl: bool, lang: str | None, spacing: float
) -> Stencil:
    glyphs, box, advance = shape(text, face, size, rtl, lang, spacing)
    ink = (TextRun(face, size, tuple(map(Letter._make, glyphs))),) if box else ()
    return Stencil(ink, *(box or (0.0, 0.0, 0.0, 0.0)), advance, text)


_short_letters: Final = lru_cache(maxsize=1024)(_letters)


def decorated(stencil: Stencil, format: Format, em: float) -> Stencil:
    """With the lines under, over and through it that the format asks for."""
    if stencil.advance and (format.underline or format.overline or format.line_through):
        return overlay((stencil, *_rules(format, em, stencil.advance)))
    return stencil


def _rules(format: Format, em: float, width: float) -> Iterator[Stencil]:
    through = LINE_THROUGH - RULE_STEP * (format.line_through - 1) / 2
    for count, first, step in (
        (format.underline, UNDERLINE, RULE_STEP),
        (format.overline, OVERLINE, -RULE_STEP),
        (format.line_through, through, RULE_STEP),
    ):
        for line in range(min(count, 3)):
            y = first + step * line
            yield rectangle(0.0, (y - RULE / 2) * em, width, (y + RULE / 2) * em)


def _missing(char: str, em: float, kit: Kit) -> Stencil:
    """An empty box, since the bundled fonts' own signs for a missing character are blank."""
    named: set[str] = kit.cache.setdefault(("missing characters",), set())
    if char not in named:
        named.add(char)
        message = f"no font has the character U+{ord(char):04X} {unicodedata.name(char, '')}"
        if len(named) > MOST_NAMED:
            message = "there are more characters that no font has"
        kit.log.warn("missing-character", message.rstrip())
    left, top, right = 0.1 * em, -0.7 * em, 0.6 * em
    box = path("MLLLZ", (left, 0.0, left, top, right, top, right, 0.0), 0.04 * em)
    return Stencil(box.ink, *box.box(), left + right)
