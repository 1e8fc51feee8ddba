"""Ornaments, and the accidentals that go over and under them."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.enclosure import arc
from engrave.layout.core.formatting import formatted, symbol_size
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Stencil, overlay, rectangle
from engrave.layout.symbols.parts import centered, stacked
from engrave.score.marks import Mark
from engrave.typeface.accidentals import accidental_glyph

ORNAMENTS: Final = {
    "trill-mark": "ornamentTrill",
    "turn": "ornamentTurn",
    "delayed-turn": "ornamentTurn",
    "inverted-turn": "ornamentTurnInverted",
    "delayed-inverted-turn": "ornamentTurnInverted",
    "vertical-turn": "ornamentTurnUp",
    "inverted-vertical-turn": "ornamentTurnUpS",
    "shake": "ornamentTremblement",
    "mordent": "ornamentMordent",
    "inverted-mordent": "ornamentShortTrill",
    "schleifer": "ornamentSchleifer",
    "haydn": "ornamentHaydn",
}
# The strokes that SMuFL joins to a zigzag, to make the compound ornaments.
APPROACHES: Final = {
    "above": "ornamentTopLeftConvexStroke",
    "below": "ornamentBottomLeftConcaveStroke",
}
DEPARTURES: Final = {
    "above": "ornamentTopRightConvexStroke",
    "below": "ornamentBottomRightConcaveStroke",
}
ZIGZAGS: Final = ("mordent", "inverted-mordent", "shake")
WIDEST_MORDENT: Final = 23.0  # Bravura's would reach over the notes on either side
SCHLEIFER_SIZE: Final = 0.8
ROLL_WIDTH, ROLL_HEIGHT, ROLL_THICKNESS = 16.0, 6.5, 2.4
ACCIDENTAL_SIZE: Final = 0.6
ACCIDENTAL_GAP: Final = 2.5


def ornament(mark: Mark, kit: Kit) -> Stencil:
    if mark.format.smufl:
        sign = kit.glyph(mark.format.smufl)
    elif mark.name.endswith("mordent"):
        sign = _mordent(mark, kit)
    elif mark.name == "schleifer":  # its tail rises to the head that it stands before
        sign = kit.glyph(ORNAMENTS[mark.name], SCHLEIFER_SIZE)
        sign = sign.moved(0.0, -sign.top)
    else:
        sign = kit.glyph(ORNAMENTS[mark.name])
    if mark.name in ZIGZAGS and not mark.format.smufl:
        sign = sign.scaled(min(1.0, WIDEST_MORDENT / kit.glyph(ORNAMENTS["mordent"]).width))
    if mark.get("slash") == "yes":
        slash = rectangle(0.0, 0.0, 1.2, sign.height + 7.0)
        sign = overlay((sign, centered(slash, sign.center, (sign.top + sign.bottom) / 2)))
    return sign.scaled(symbol_size(mark.format, kit))


def roll(mark: Mark, kit: Kit) -> Stencil:
    """The arc of Irish music, for which SMuFL has no glyph."""
    return arc(0.0, ROLL_WIDTH, 0.0, ROLL_HEIGHT, ROLL_THICKNESS)


def _mordent(mark: Mark, kit: Kit) -> Stencil:
    approach, departure = (
        APPROACHES.get(mark.get("approach")),
        DEPARTURES.get(mark.get("departure")),
    )
    long, crossed = mark.get("long") == "yes", mark.name == "mordent"
    if not (long or approach or departure):
        return kit.glyph(ORNAMENTS[mark.name])
    names = [
        approach,
        *["ornamentZigZagLineNoRightEnd"] * (2 if long else 1),
        "ornamentMiddleVerticalStroke" if crossed else None,
        "ornamentZigZagLineNoRightEnd" if departure else "ornamentZigZagLineWithRightEnd",
        departure,
    ]
    parts, x = [], 0.0
    for name in filter(None, names):
        parts.append(kit.glyph(name).moved(x))
        x = parts[-1].advance
    return overlay(parts)


def accidental_mark(mark: Mark, kit: Kit) -> Stencil:
    name = accidental_glyph(mark.text.strip(), mark.format.smufl)
    stated = mark.format.font.size or mark.format.size not in (None, "full")
    return kit.glyph(name, symbol_size(mark.format, kit) if stated else ACCIDENTAL_SIZE)


def with_accidentals(sign: Stencil, mark: Mark, kit: Kit) -> Stencil:
    """Unless they say, the first is for the upper note and goes above; a second goes below.

    A mordent has only a lower note.
    """
    above = mark.name != "mordent"
    for child in mark.children:
        if child.name == "accidental-mark" and child.format.visible:
            above = child.format.placement == "above" if child.format.placement else above
            accidental = formatted(accidental_mark(child, kit), child.format, kit)
            sign = stacked(sign, accidental.colored(child.format.color), above, ACCIDENTAL_GAP)
            above = not above
    return sign
