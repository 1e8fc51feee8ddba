"""Changes of pitch drawn as gestures: guitar bends, and the scoops and falls of jazz."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.formatting import symbol_size
from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import Role
from engrave.layout.core.stencil import Stencil, overlay, path
from engrave.layout.symbols.parts import child_text, number, words
from engrave.layout.symbols.technical import arrowhead
from engrave.score.marks import Mark

BEND_TEXT: Final = Role(14.0)
BEND_WIDTH, BEND_HEIGHT, BEND_STROKE = 16.0, 28.0, 1.1
HEAD: Final = 7.0
QUARTERS: Final = ("", "¼", "½", "¾")
BAR_SIGNS: Final = {"scoop": "guitarVibratoBarScoop", "dip": "guitarVibratoBarDip"}

# Whether it comes before its note, and whether it rises.
GESTURES: Final = {
    "scoop": (True, True),
    "plop": (True, False),
    "doit": (False, True),
    "falloff": (False, False),
}
LENGTHS: Final = {"short": 12.0, "medium": 18.0, "long": 27.0}
DASH, DASH_GAP = 4.0, 3.0
DOTS: Final = (0.01, 3.2)  # a dash of no length, with round caps


def bend(mark: Mark, kit: Kit, height: float = BEND_HEIGHT) -> Stencil:
    """It starts at the origin, rises to the right, and has its amount on top.

    A release starts where a bend ends, at the height of its tip, and comes back to y=0.
    """
    semitones = number(child_text(mark, "bend-alter"))
    bar = mark.child("with-bar")
    falls = bool(mark.child("release")) or (semitones < 0 and not mark.child("pre-bend"))
    if bar and (name := BAR_SIGNS.get(bar.text.strip())):
        sign = kit.glyph(name)
        sign, tip, falls = sign.moved(-sign.left), sign.width / 2, False
    elif mark.get("shape") == "angled" and not mark.child("pre-bend"):
        points = (0.0, 0.0, BEND_WIDTH / 2, -10.0, BEND_WIDTH, 0.0)
        sign, tip = path("MLL", points, BEND_STROKE), BEND_WIDTH / 2
    else:
        sign, tip = _bend_arrow(bool(mark.child("pre-bend")), falls, height)
    texts = [] if mark.child("release") else [_amount(semitones, signed=bool(bar) or falls)]
    if bar and bar.text.strip() not in BAR_SIGNS:
        texts.append(bar.text.strip() or "w/bar")
    for text in filter(None, texts):
        label = words(text, BEND_TEXT, kit, mark.format)
        sign = overlay((sign, label.moved(tip - label.center, sign.top - 2.0 - label.bottom)))
    return sign.labelled(" ".join(texts) or None)


def _bend_arrow(before: bool, falls: bool, height: float) -> tuple[Stencil, float]:
    """With the x of its tip."""
    x, top = 0.0 if before else BEND_WIDTH, -height
    head = arrowhead(half=3.0, length=HEAD)
    if falls:
        curve = (0.0, top, x * 0.7, top, x, top * 0.8, x, -HEAD + 1)
        return overlay((path("MC", curve, BEND_STROKE), head.scaled(1, -1).moved(x))), x
    curve = (0.0, 0.0, x * 0.7, 0.0, x, top * 0.2, x, top + HEAD - 1)
    return overlay((path("MC", curve, BEND_STROKE), head.moved(x, top))), x


def _amount(semitones: float, signed: bool) -> str:
    """In whole tones, as guitarists count."""
    whole, quarters = divmod(round(abs(semitones) * 2), 4)
    sign = "−" if signed and semitones < 0 else ""
    if (whole, quarters, sign) == (1, 0, ""):
        return "full"
    return f"{sign}{whole or ''}{QUARTERS[quarters]}" if whole or quarters else ""


def gesture(mark: Mark, kit: Kit) -> Stencil:
    """The end that meets the note is at y=0."""
    before, rises = GESTURES[mark.name]
    format, length = mark.format, mark.get("line-length")
    length = length if length in LENGTHS else "short" if mark.name == "scoop" else "medium"
    width = LENGTHS[length]
    # Each is drawn as if it left its note to the right, and those that arrive are mirrored.
    y = width * 0.8 * (-1 if rises != before else 1)
    if format.smufl or format.line_type == "wavy":
        name = format.smufl or f"{'brassLift' if rises else 'brassFallRough'}{length.title()}"
        sign = kit.glyph(name, 1.0 if format.smufl else 0.8)
        return sign.moved(0.0, -sign.bottom if y < 0 else -sign.top).scaled(
            symbol_size(format, kit)
        )
    dash: tuple[float, ...] = DOTS if format.line_type == "dotted" else ()
    if format.line_type == "dashed":
        dash = (format.dash_length or DASH, format.space_length or DASH_GAP)
    if format.line_shape == "straight":
        sign = path("ML", (0.0, 0.0, width, y), 1.6, dash, rounded=True)
    else:
        sign = _curve(width, y, dash, steep_at_note=mark.name == "scoop")
    size = symbol_size(format, kit)
    return sign.scaled(-size if before else size, size)


def _curve(x: float, y: float, dash: tuple[float, ...], steep_at_note: bool) -> Stencil:
    """From the origin; it swells in the middle, like a slur."""
    arms = (0.08, 0.5, 0.45, 0.92) if steep_at_note else (0.5, 0.05, 0.9, 0.45)
    x1, y1, x2, y2 = arms[0] * x, arms[1] * y, arms[2] * x, arms[3] * y
    spine = path("MC", (0.0, 0.0, x1, y1, x2, y2, x, y), 1.6 if dash else 0.9, dash, rounded=True)
    if dash:
        return spine
    dx, dy = (1.5, -1.5) if steep_at_note else (-1.5, 1.5)
    dy = dy if y > 0 else -dy
    swell = (0.0, 0.0, x1, y1, x2, y2, x, y, x2 + dx, y2 + dy, x1 + dx, y1 + dy, 0.0, 0.0)
    return overlay((spine, path("MCCZ", swell)))
