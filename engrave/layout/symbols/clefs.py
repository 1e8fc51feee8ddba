"""Clefs, and the pitches that they put on the lines of a staff."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.formatting import symbol_size
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import EMPTY, Stencil, overlay, row
from engrave.score.attributes import CLEF_DEGREES, Clef

UNPITCHED_BOTTOM: Final = 30  # E4, as under a treble clef
UNPITCHED_MIDDLE: Final = 34

# By sign and octave change: the glyph, and the `glyph` type by which a file may replace it.
GLYPHS: Final = {
    ("G", 0): ("gClef", ""),
    ("G", 1): ("gClef8va", ""),
    ("G", 2): ("gClef15ma", ""),
    ("G", -1): ("gClef8vb", "g-clef-ottava-bassa"),
    ("G", -2): ("gClef15mb", ""),
    ("F", 0): ("fClef", "f-clef"),
    ("F", 1): ("fClef8va", ""),
    ("F", 2): ("fClef15ma", ""),
    ("F", -1): ("fClef8vb", ""),
    ("F", -2): ("fClef15mb", ""),
    ("C", 0): ("cClef", "c-clef"),
    ("C", -1): ("cClef8vb", ""),
    ("percussion", 0): ("unpitchedPercussionClef1", "percussion-clef"),
}

# Where an octave number stands above and below a clef, as a share of the clef's width.
NUMBER_CENTERS: Final = {"G": (0.64, 0.48), "F": (0.38, 0.25), "C": (0.6, 0.6)}
NUMBER_SIZE: Final = 0.62  # tuplet digits at the height of the 8 on an octave clef
TAB_SHARE: Final = 0.82  # of the staff's height, so that the letters clear its outer lines


def top_degree(clef: Clef, lines: int) -> int:
    """The `Pitch.degree` of the staff's top line."""
    degree = CLEF_DEGREES.get(clef.sign)
    if degree is None and clef.centred:
        return UNPITCHED_MIDDLE + lines // 2 * 2
    if degree is None:
        return UNPITCHED_BOTTOM + 2 * (lines - 1)
    return degree + 7 * clef.octave_change + 2 * (lines - clef.line)


def clef_stencil(clef: Clef, lines: int, gap: float, kit: Kit, small: bool) -> Stencil:
    """Its left edge is at x=0, and it stands at its height on the staff."""
    key = ("clef", clef, lines, gap, small)
    stencil: Stencil | None = kit.cache.get(key)
    if stencil is None:
        size = symbol_size(clef.format, kit, kit.style.clef_change_size if small else 1.0)
        height = (lines - 1) * gap
        sign = _tab(height, kit, size) if clef.sign == "TAB" else _sign(clef, kit, size)
        y = (lines - clef.line) * gap if clef.sign in CLEF_DEGREES else height / 2
        stencil = kit.cache[key] = sign.moved(-sign.left, y) if sign.ink else EMPTY
    return stencil


def _sign(clef: Clef, kit: Kit, size: float) -> Stencil:
    octaves = clef.octave_change if clef.sign in CLEF_DEGREES else 0
    if known := GLYPHS.get((clef.sign, octaves)):
        name, variant = known
        return kit.glyph(clef.format.smufl or kit.defaults.glyphs.get(variant, name), size)
    if not octaves:
        if clef.sign == "jianpu":
            kit.log.warn("unsupported", "jianpu is drawn as notes on a staff, not as numbers")
        return EMPTY
    plain = _sign(clef._replace(octave_change=0), kit, size)
    interval = str(7 * abs(octaves) + 1)
    number = row(kit.glyph(f"tuplet{digit}", NUMBER_SIZE * size) for digit in interval)
    x = plain.left + plain.width * NUMBER_CENTERS[clef.sign][octaves < 0] - number.center
    y = plain.top - number.bottom if octaves > 0 else plain.bottom - number.top
    return overlay((plain, number.moved(x, y)))


def _tab(height: float, kit: Kit, size: float) -> Stencil:
    name = "6stringTabClef" if height > 60 else "4stringTabClef"
    fit = TAB_SHARE * height / kit.glyph(name).height
    return kit.glyph(name, min(max(fit, 0.75), 1.15) * size)  # legible, and never a banner
