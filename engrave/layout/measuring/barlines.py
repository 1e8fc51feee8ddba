"""Which barline stands between two bars, and how wide it is."""

from __future__ import annotations

from typing import Final

from engrave.layout.symbols.barlines import Strokes
from engrave.score.score import Barline

BEFORE_REPEAT: Final = 9.0  # from a clef, key or time


REGULAR: Final = Strokes()


def strokes_of(barline: Barline) -> Strokes:
    if not barline.style and not barline.repeat:
        return REGULAR
    repeat = barline.repeat
    style = barline.style or "regular"
    return Strokes(style, repeat == "backward", repeat == "forward", barline.winged, barline.format)


def opening_strokes(left: Barline | None) -> Strokes | None:
    """A bar's left barline, where that is more than the plain one that ends the bar before."""
    if left and (left.repeat == "forward" or left.style not in (None, "regular", "none")):
        return strokes_of(left)
    return None


def joined(right: Barline, left: Barline | None) -> Strokes:
    """One barline that ends a bar and opens the next."""
    closing, opening = strokes_of(right), opening_strokes(left)
    if opening is None:
        return Strokes("none") if left and left.style == "none" and closing is REGULAR else closing
    if closing.backward and opening.forward:
        style = "heavy-heavy" if "heavy-heavy" in (closing.style, opening.style) else "regular"
        return opening._replace(style=style, backward=True)
    return opening if opening.forward or closing.style == "regular" else closing
