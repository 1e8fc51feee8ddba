"""The marks on a note: articulations, ornaments, fermatas and technical marks."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache
from typing import Final

from engrave.layout.core.enclosure import arc, bracketed
from engrave.layout.core.formatting import formatted
from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import TECHNICAL
from engrave.layout.core.stencil import EMPTY, Stencil, overlay, rectangle
from engrave.layout.core.text import text_block
from engrave.layout.symbols.dynamics import dynamics_stencil
from engrave.layout.symbols.parts import centered, glyph, mark_key, unsupported, words
from engrave.score.formatting import Run
from engrave.score.marks import Mark

# In a glyph's name, {} stands for "Above" or "Below".
GLYPHS: Final = {
    "accent": "articAccent{}",
    "strong-accent": "articMarcato{}",
    "staccato": "articStaccato{}",
    "tenuto": "articTenuto{}",
    "detached-legato": "articTenutoStaccato{}",
    "staccatissimo": "articStaccatissimo{}",
    "spiccato": "articStaccatissimoStroke{}",
    "stress": "articStress{}",
    "unstress": "articUnstress{}",
    "soft-accent": "articSoftAccent{}",
    "up-bow": "stringsUpBow",
    "down-bow": "stringsDownBow",
    "open-string": "stringsHarmonic",
    "thumb-position": "stringsThumbPosition",
    "double-tongue": "doubleTongue{}",
    "triple-tongue": "tripleTongue{}",
    "stopped": "brassMuteClosed",
    "snap-pizzicato": "pluckedSnapPizzicato{}",
    "heel": "keyboardPedalHeel1",
    "toe": "keyboardPedalToe2",
    "fingernails": "pluckedWithFingernails",
    "brass-bend": "brassBend",
    "flip": "brassFlip",
    "smear": "brassSmear",
    "open": "brassMuteOpen",
    "half-muted": "brassMuteHalfClosed",
    "golpe": "guitarGolpe",
}

# SMuFL draws these far larger than the fingerings that they stand beside.
SIZES: Final = {"heel": 0.7, "toe": 0.7}

# Elements whose text chooses the glyph.
BY_VALUE: Final = {
    "fermata": {
        "": "fermata{}", "normal": "fermata{}", "angled": "fermataShort{}",
        "square": "fermataLong{}", "double-angled": "fermataVeryShort{}",
        "double-square": "fermataVeryLong{}", "double-dot": "fermataLongHenze{}",
        "half-curve": "fermataShortHenze{}", "curlew": "curlewSign",
    },
    "breath-mark": {
        "": "breathMarkComma", "comma": "breathMarkComma", "tick": "breathMarkTick",
        "upbow": "breathMarkUpbow", "salzedo": "breathMarkSalzedo",
    },
    "caesura": {
        "": "caesura", "normal": "caesura", "thick": "caesuraThick", "short": "caesuraShort",
        "curved": "caesuraCurved", "single": "caesuraSingleStroke",
    },
    "handbell": {
        "belltree": "handbellsBelltree", "damp": "handbellsDamp3", "echo": "handbellsEcho1",
        "gyro": "handbellsGyro", "hand martellato": "handbellsHandMartellato",
        "mallet lift": "handbellsMalletLft", "mallet table": "handbellsMalletBellOnTable",
        "martellato": "handbellsMartellato", "martellato lift": "handbellsMartellatoLift",
        "muted martellato": "handbellsMutedMartellato", "pluck lift": "handbellsPluckLift",
        "swing": "handbellsSwing",
    },
}  # fmt: skip

# Strokes that hang from the top line, and how far down each reaches.
PHRASE_ENDS: Final = {"short-phrase": 10.0, "medium-phrase": 20.0, "long-phrase": 30.0}
PHRASE_END_WIDTH: Final = 1.4
BLANK_WIDTH, BLANK_HEIGHT = 20.0, 20.0


def _phrase_end(mark: Mark, kit: Kit) -> Stencil:
    return rectangle(0.0, 0.0, PHRASE_END_WIDTH, PHRASE_ENDS[mark.name])


def _side_words(mark: Mark, kit: Kit) -> Stencil:
    """Level with the head that they stand beside. With no words, there is only their room."""
    if not mark.text:
        return Stencil((), 0.0, -BLANK_HEIGHT / 2, BLANK_WIDTH, BLANK_HEIGHT / 2, BLANK_WIDTH)
    return centered(text_block((Run(mark.text, mark.format),), TECHNICAL, kit, "left"), 0.0, 0.0)


@cache
def _drawn() -> dict[str, Callable[[Mark, Kit], Stencil]]:
    """The marks that are more than one glyph."""
    from engrave.layout.symbols import bends, ornaments, technical

    return {
        **dict.fromkeys(ornaments.ORNAMENTS, ornaments.ornament),
        **dict.fromkeys(bends.GESTURES, bends.gesture),
        **dict.fromkeys(PHRASE_ENDS, _phrase_end),
        "words-before": _side_words,
        "words-after": _side_words,
        "roll": ornaments.roll,
        "accidental-mark": ornaments.accidental_mark,
        "bend": bends.bend,
        "fingering": technical.fingering,
        "pluck": technical.pluck,
        "fret": technical.fret,
        "string": technical.string,
        "harmonic": technical.harmonic,
        "tap": technical.tap,
        "hole": technical.hole,
        "arrow": technical.arrow,
        "harmon-mute": technical.harmon_mute,
    }


OTHERS: Final = ("other-articulation", "other-ornament", "other-technical", "other-notation")

_KIN: Final = {"fingering": "fingering", "heel": "pedal", "toe": "pedal"}
SUBSTITUTION_GAP: Final = 3.0


def note_mark(mark: Mark, kit: Kit, above: bool) -> Stencil:
    """Centred on x=0, but for a bend, which starts there."""
    key = ("note mark", above, mark_key(mark))
    stencil: Stencil | None = kit.cache.get(key)
    if stencil is None:
        stencil = kit.cache[key] = _note_mark(mark, kit, above) if mark.format.visible else EMPTY
    return stencil


def join_substitutions(marks: Iterable[Mark]) -> list[Mark]:
    """Makes a substituted or alternate finger or foot a child of the one that it follows.

    `note_mark` then draws them as one.
    """
    joined: list[Mark] = []
    for mark in marks:
        follows = "yes" in (mark.get("substitution"), mark.get("alternate"))
        if (
            follows
            and joined
            and mark.name in _KIN
            and _KIN[mark.name] == _KIN.get(joined[-1].name)
        ):
            joined[-1] = joined[-1]._replace(children=(*joined[-1].children, mark))
        else:
            joined.append(mark)
    return joined


def _note_mark(mark: Mark, kit: Kit, above: bool) -> Stencil:
    if mark.name == "dynamics":
        return dynamics_stencil(mark, kit, "center")
    sign = _fingers(mark, kit, above) if mark.name in _KIN else _sign(mark, kit, above)
    if mark.name == "bend":
        return sign
    sign = formatted(centered(sign), mark.format._replace(halign=None, valign=None), kit, "center")
    if not mark.children:
        return sign
    from engrave.layout.symbols.ornaments import with_accidentals

    return with_accidentals(sign, mark, kit)


def _sign(mark: Mark, kit: Kit, above: bool) -> Stencil:
    if mark.name not in GLYPHS and mark.name not in BY_VALUE and mark.name in _drawn():
        return _drawn()[mark.name](mark, kit)
    value = " ".join(mark.text.split())
    if mark.name in OTHERS and not mark.format.smufl:
        return words(value, TECHNICAL, kit, mark.format)
    name = mark.format.smufl or GLYPHS.get(mark.name) or BY_VALUE.get(mark.name, {}).get(value)
    if name is None:
        return unsupported(f"<{mark.name}> {value!r}" if value else f"<{mark.name}>", kit)
    if mark.name == "strong-accent" and mark.format.placement and mark.get("type"):
        above = mark.get("type") == "up"  # with no placement, its type only tells its side
    name = name.replace("{}", "Above" if above else "Below")
    return glyph(name, mark, kit, SIZES.get(mark.name, 1.0))


def _fingers(mark: Mark, kit: Kit, above: bool) -> Stencil:
    """A row: an alternate is in parentheses, and a slur leads to a substitution."""
    signs: list[Stencil] = []
    slurs = []
    for each in (mark, *mark.children):
        sign = _sign(each, kit, above)
        if each.get("alternate") == "yes" and sign.ink and not each.format.parentheses:
            sign = bracketed(sign)
        sign = sign.moved(signs[-1].right + SUBSTITUTION_GAP - sign.left if signs else 0.0)
        if each.get("substitution") == "yes" and sign.ink:
            start = signs[-1].center if signs else sign.left - sign.width / 2
            both = overlay((*signs[-1:], sign))
            y = both.top - 1.5 if above else both.bottom + 1.5
            slurs.append(arc(start - 1.0, sign.center + 1.0, y, 3.6 if above else -3.6))
        signs.append(sign if each is mark else sign.colored(each.format.color))
    return overlay((*signs, *slurs))
