"""Time signatures."""

from __future__ import annotations

from typing import Final

from engrave.layout.core import roles
from engrave.layout.core.formatting import symbol_size
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import EMPTY, Stencil, overlay, path, rectangle, row
from engrave.layout.core.text import plain_text
from engrave.score.attributes import Time
from engrave.score.formatting import Font, Format

FIGURES: Final = {str(digit): f"timeSig{digit}" for digit in range(10)} | {
    "+": "timeSigPlus",
    "-": "timeSigMinus",
    "=": "timeSigEquals",
    "/": "timeSigFractionalSlash",
    ",": "timeSigComma",
    "(": "timeSigParensLeftSmall",
    ")": "timeSigParensRightSmall",
    "[": "timeSigBracketLeftSmall",
    "]": "timeSigBracketRightSmall",
    "×": "timeSigMultiply",
    "x": "timeSigMultiply",
    "X": "timeSigX",
    "¼": "timeSigFractionQuarter",
    "½": "timeSigFractionHalf",
    "¾": "timeSigFractionThreeQuarters",
    "⅓": "timeSigFractionOneThird",
    "⅔": "timeSigFractionTwoThirds",
    "~": "timeSigOpenPenderecki",
}
SYMBOLS: Final = {"common": "timeSigCommon", "cut": "timeSigCutCommon"}

# The glyphs before and after the second of two interchangeable signatures.
RELATIONS: Final = {
    "parentheses": ("timeSigParensLeft", "timeSigParensRight"),
    "bracket": ("timeSigBracketLeft", "timeSigBracketRight"),
    "equals": ("timeSigEquals", ""),
    "slash": ("timeSigSlash", ""),
    "hyphen": ("timeSigMinus", ""),
    "space": ("", ""),
}
BEAT_TYPES: Final = {str(2**halvings): halvings for halvings in range(11)}

FIGURE_HEIGHT: Final = 20.0  # two staff spaces
GAP: Final = 3.0
SEPARATOR: Final = 2.0  # the thickness of a separating line
PLUS_SIZE: Final = 0.7
NOTE_SIZE: Final = 0.85
BOLD: Final = Format(font=Font(bold=True))


def time_stencil(time: Time, lines: int, gap: float, kit: Kit) -> Stencil:
    """Its left edge is at x=0, and it is centred on the staff."""
    key = ("time", time, lines, gap)
    stencil: Stencil | None = kit.cache.get(key)
    if stencil is None:
        stencil = _signature(time, kit)
        if time.interchangeable:
            relation = RELATIONS.get(time.relation or "", RELATIONS["parentheses"])
            before, after = (kit.glyph(name) if name else EMPTY for name in relation)
            second = _beside([before, _signature(time.interchangeable, kit), after], GAP / 2)
            stencil = _beside([stencil, second], GAP if before.ink else 3 * GAP)
        stencil = stencil.scaled(symbol_size(time.format, kit))
        stencil = stencil.moved(-stencil.left, (lines - 1) * gap / 2) if stencil.ink else EMPTY
        kit.cache[key] = stencil
    return stencil


def number_stencil(number: int, kit: Kit) -> Stencil:
    """In the figures of a time signature, centred on the origin."""
    figures = _figures(str(number), kit)
    return figures.moved(-figures.center).labelled(str(number))


def _signature(time: Time, kit: Kit) -> Stencil:
    if not time.signatures:
        return _figures(time.senza_misura.replace("x", "X"), kit)
    if time.symbol in SYMBOLS:
        return kit.glyph(SYMBOLS[time.symbol])
    if time.symbol == "single-number":
        return _figures("+".join(beats for beats, _ in time.signatures), kit)
    parts = []
    for beats, beat_type in time.signatures:
        parts += [kit.glyph("timeSigPlus", 0.75), _fraction(beats, beat_type, time, kit)]
    return _beside(parts[1:], GAP)


def _fraction(beats: str, beat_type: str, time: Time, kit: Kit) -> Stencil:
    beats, note = _beat_note(beats, beat_type, time.symbol, kit)
    upper, lower = _figures(beats, kit), note or _figures(beat_type, kit)
    half = FIGURE_HEIGHT / 2
    match time.separator:
        case "adjacent":
            return _beside([upper, lower], GAP)
        case "vertical":
            return _beside([upper, rectangle(0, -1.5 * half, SEPARATOR, 1.5 * half), lower], GAP)
        case "diagonal":
            slash = path("ML", (0.0, 1.8 * half, 1.2 * half, -1.8 * half), SEPARATOR)
            return _beside([upper.moved(0, -half / 2), slash, lower.moved(0, half / 2)], -1.0)
        case "horizontal":
            reach = max(upper.width, lower.width) / 2 + SEPARATOR
            rule = rectangle(-reach, -SEPARATOR / 2, reach, SEPARATOR / 2)
            return overlay((_stacked(upper, lower, half + GAP), rule))
    return _stacked(upper, lower, half)


def _beat_note(beats: str, beat_type: str, symbol: str, kit: Kit) -> tuple[str, Stencil | None]:
    """The beats to show, and the note that stands for the beat type where the symbol has one."""
    note_type = BEAT_TYPES.get(beat_type.strip())
    if note_type is None or symbol not in ("note", "dotted-note"):
        return beats, None
    terms = [term.strip() for term in beats.split("+")]
    thirds = [int(term) / 3 if term.isdecimal() and len(term) < 6 else 0.5 for term in terms]
    dotted = symbol == "dotted-note" and all(third.is_integer() for third in thirds)
    if dotted:
        beats = "+".join(str(int(third)) for third in thirds)
    from engrave.layout.symbols.figures import small_note

    note = small_note(note_type - dotted, dotted, False, kit, NOTE_SIZE)
    return beats, note


def _figures(text: str, kit: Kit) -> Stencil:
    """About y=0. What the music font has no figures for is set as text of the same height."""
    packed = "".join(text.split())
    if all(character in FIGURES for character in packed):
        return row(_figure(character, kit) for character in packed)
    digit = plain_text("0", roles.WORDS, kit, BOLD)
    words = plain_text(text, roles.WORDS, kit, BOLD).scaled(FIGURE_HEIGHT / digit.height)
    return words.moved(0, FIGURE_HEIGHT / 2)


def _figure(character: str, kit: Kit) -> Stencil:
    if character != "+":
        return kit.glyph(FIGURES[character])
    # SMuFL's small plus is no thicker than the staff line that it lies on.
    plus = kit.glyph(FIGURES[character], PLUS_SIZE).moved(GAP / 2)
    return Stencil(plus.ink, *plus.box(), plus.right + GAP / 2)


def _stacked(upper: Stencil, lower: Stencil, reach: float) -> Stencil:
    return overlay((upper.moved(-upper.center, -reach), lower.moved(-lower.center, reach)))


def _beside(stencils: list[Stencil], gap: float) -> Stencil:
    """Side by side, with `gap` between their ink."""
    placed: list[Stencil] = []
    for stencil in stencils:
        if stencil.ink:
            placed.append(stencil.moved((placed[-1].right + gap if placed else 0) - stencil.left))
    return overlay(placed)
