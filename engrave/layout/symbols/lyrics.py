"""One note's syllable, or several joined by elisions."""

from __future__ import annotations

import re
from typing import Final

from engrave.layout.core.enclosure import arc
from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import LYRIC, inherit, type_for
from engrave.layout.core.stencil import EMPTY, Stencil, row
from engrave.layout.core.text import plain_text, text_block
from engrave.score.formatting import PLAIN, Font, Format, Run, Text
from engrave.score.marks import Lyric
from engrave.typeface.direction import starts_right_to_left

UNDERTIE: Final = "‿"
# The width of an undertie, in ems. It reaches a little under the letters on either side.
UNDERTIES: Final = {"lyricsElisionNarrow": 0.45, "lyricsElision": 0.62, "lyricsElisionWide": 0.85}
UNDERTIE_OVERLAP: Final = 0.16
# A verse number such as "1." or "2.-3." may stand before a word, and punctuation on either side.
_NUMBER: Final = r"\(?\d[\d.,&–\- ]*[.):\s]"
_MARKS: Final = (
    " \t\n\r\xa0\u202f\u3000!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~¡«»¿‹›、。「」『』，！？"
    + "".join(map(chr, (*range(0x2000, 0x200B), *range(0x2010, 0x2028))))
)


def syllable(lyric: Lyric, kit: Kit) -> tuple[Stencil, float, float]:
    """From x=0 on the baseline, with the left and right of the part to centre on the note."""
    font = _verse_font(lyric, kit)
    key = ("syllable", font, lyric.format.color, lyric.syllables, lyric.elisions)
    found: tuple[Stencil, float, float] | None = kit.cache.get(key)
    if found is None:
        found = kit.cache[key] = _syllable(lyric, font, kit)
    return found


def lyric_size(lyric: Lyric, kit: Kit) -> float:
    """The em of its first text, in tenths."""
    own = next((run.format.font for text in lyric.syllables for run in text), PLAIN.font)
    return type_for(inherit(own, _verse_font(lyric, kit)), LYRIC, kit).size


def _verse_font(lyric: Lyric, kit: Kit) -> Font:
    """The `lyric-font` that names its number or its name, or best of all both."""
    best, most = lyric.format.font, 0
    for font, number, name in kit.defaults.lyric_fonts:
        stated = 2 * bool(number) + bool(name)
        if stated > most and number in ("", lyric.number) and name in ("", lyric.name):
            best, most = inherit(lyric.format.font, font), stated
    return best


def _syllable(lyric: Lyric, font: Font, kit: Kit) -> tuple[Stencil, float, float]:
    texts = [_in_font(text, font) for text in lyric.syllables]
    runs = [run for text in texts for run in text]
    if not runs:
        return EMPTY, 0.0, 0.0
    joins = _in_font(lyric.elisions, font)
    pieces = [_text(texts[0], lyric, kit)]
    for index, text in enumerate(texts[1:]):
        join = joins[index] if index < len(joins) else Run("")
        pieces += (_elision(join, lyric, kit), _text(text, lyric, kit))
    stencil = pieces[0]
    if len(pieces) > 1:
        label = "".join(piece.label or "" for piece in pieces)
        stencil = row(pieces[::-1] if _reads_leftward(label, runs[0]) else pieces).labelled(label)
    return stencil, *_core(stencil, runs[0], runs[-1], kit)


def _core(stencil: Stencil, first: Run, last: Run, kit: Kit) -> tuple[float, float]:
    label = stencil.label or ""
    number = re.match(_NUMBER, label) if label.lstrip("(")[:1].isdigit() else None
    start = len(label) - len(label[number.end() if number else 0 :].lstrip(_MARKS))
    end = len(label.rstrip(_MARKS))
    if start >= end or end - start == len(label):  # all of it is punctuation, or none
        return 0.0, stencil.advance
    left, right = (
        _width(text, run.format, kit) if text else 0.0
        for text, run in ((label[:start], first), (label[end:], last))
    )
    if _reads_leftward(label, first):
        left, right = right, left
    return left, max(left, stencil.advance - right)


def _width(text: str, format: Format, kit: Kit) -> float:
    spaced = Format(font=format.font, letter_spacing=format.letter_spacing)
    return plain_text(text, LYRIC, kit, spaced).advance


def _reads_leftward(label: str, first: Run) -> bool:
    if first.format.dir:
        return first.format.dir in ("rtl", "rlo")
    return starts_right_to_left(label)


def _in_font(text: Text, font: Font) -> Text:
    if font == PLAIN.font:
        return text
    return tuple(
        run._replace(format=run.format._replace(font=inherit(run.format.font, font)))
        for run in text
    )


def _text(runs: Text, lyric: Lyric, kit: Kit) -> Stencil:
    if not runs:
        return EMPTY
    first = runs[0].format
    if first.justify or first.halign or first.valign:  # a syllable is aligned to its note
        left = first._replace(justify=None, halign=None, valign=None)
        runs = (runs[0]._replace(format=left), *runs[1:])
    stencil = text_block(runs, LYRIC, kit)
    return stencil if first.color == lyric.format.color else stencil.colored(first.color)


def _elision(run: Run, lyric: Lyric, kit: Kit) -> Stencil:
    name = run.text if run.symbol else "" if run.text else run.format.smufl or "lyricsElision"
    if run.text == UNDERTIE:
        name = "lyricsElision"
    if name not in UNDERTIES:
        return _text((Run(name, run.format, "glyph") if name else run,), lyric, kit)
    em = type_for(run.format.font, LYRIC, kit).size if run.format.font.size else 0.0
    em = em or lyric_size(lyric, kit)
    width, overlap = UNDERTIES[name] * em, UNDERTIE_OVERLAP * em
    tie = arc(-overlap, width - overlap, 0.09 * em, -0.17 * em, 0.06 * em)
    return Stencil(tie.ink, *tie.box(), width - 2 * overlap, UNDERTIE).colored(run.format.color)
