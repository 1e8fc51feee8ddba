"""The figures of a figured bass, in the music font's own numerals."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.enclosure import bracketed
from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import Role, inherit, type_for
from engrave.layout.core.stencil import EMPTY, Stencil, overlay, row
from engrave.layout.core.text import plain_text
from engrave.layout.core.text_symbols import CHARACTERS, inline_glyph
from engrave.layout.symbols.parts import centered, line
from engrave.score.formatting import Format
from engrave.score.harmony import Figure, FiguredBass
from engrave.typeface.accidentals import ACCIDENTALS

FIGURES: Final = Role(17.0)
FIGURE_HEIGHT: Final = 0.7  # in ems

SIGNS: Final = {
    "sharp": ("figbassSharp", "♯"),
    "flat": ("figbassFlat", "♭"),
    "natural": ("figbassNatural", "♮"),
    "double-sharp": ("figbassDoubleSharp", "𝄪"),
    "flat-flat": ("figbassDoubleFlat", "𝄫"),
    "triple-sharp": ("figbassTripleSharp", "♯𝄪"),
    "triple-flat": ("figbassTripleFlat", "♭𝄫"),
    "plus": ("figbassPlus", "+"),
    "cross": ("figbassPlus", "+"),
}
# A stroke through a figure: how it is typed, and its line in ems from the figure's middle.
STROKES: Final = {
    "slash": ("/", (-0.33, 0.2, 0.33, -0.2)),
    "back-slash": ("\\", (-0.33, -0.2, 0.33, 0.2)),
    "backslash": ("\\", (-0.33, -0.2, 0.33, 0.2)),
    "vertical": ("|", (0.0, -0.46, 0.0, 0.46)),
}
# The figures that are cut with their stroke as one sign.
STRUCK: Final = {
    ("2", "|"): "figbass2Raised", ("4", "|"): "figbass4Raised", ("5", "|"): "figbass5Raised1",
    ("5", "\\"): "figbass5Raised2", ("5", "/"): "figbass5Raised3", ("6", "\\"): "figbass6Raised",
    ("7", "|"): "figbass7Raised1", ("7", "\\"): "figbass7Raised2", ("7", "/"): "figbass7Diminished",
    ("9", "\\"): "figbass9Raised",
}  # fmt: skip


def figure_stencils(figured: FiguredBass, kit: Kit) -> list[Stencil]:
    """From the top, each on its own baseline with its number centred on x=0."""
    return [_figure(figure, figured.format, kit) for figure in figured.figures]


def _figure(figure: Figure, whole: Format, kit: Kit) -> Stencil:
    if not (whole.visible and figure.format.visible):
        return EMPTY
    format = Format(font=inherit(figure.format.font, whole.font))
    em = type_for(format.font, FIGURES, kit).size
    prefix, suffix = (_sign(name, format, em, kit) for name in (figure.prefix, figure.suffix))
    stroke = next((name for name in (figure.suffix, figure.prefix) if name in STROKES), "")
    number = _number(figure.number.strip(), stroke, format, em, kit)
    if number.ink:
        gap = 0.07 * em
        before = prefix.moved(number.left - gap - prefix.right)
        stencil = overlay((before, number, suffix.moved(number.right + gap - suffix.left)))
    else:  # an accidental alone stands for the third, and takes the number's place
        stencil = centered(row((prefix, suffix)))
    for square, field in ((False, "parentheses"), (True, "bracket")):
        if stencil.ink and (getattr(whole, field) or getattr(figure.format, field)):
            body = (stencil.left, -FIGURE_HEIGHT * em, stencil.right, 0.0)
            stencil = bracketed(stencil, square, body)
    return stencil.colored(figure.format.color) if stencil.ink else EMPTY


def _size(em: float, kit: Kit) -> float:
    return FIGURE_HEIGHT * em / kit.glyph("figbass1").height


def _sign(name: str, format: Format, em: float, kit: Kit) -> Stencil:
    if not name or name in STROKES:
        return EMPTY
    if name in SIGNS:
        return kit.glyph(SIGNS[name][0], _size(em, kit)).labelled(SIGNS[name][1])
    if set(parts := name.split("-")) <= {"sharp", "natural", "flat"}:
        return row(_sign(part, format, em, kit) for part in parts)
    if name in ACCIDENTALS:
        return inline_glyph(ACCIDENTALS[name], em, kit).labelled(
            CHARACTERS.get(ACCIDENTALS[name], name)
        )
    return plain_text(name, FIGURES, kit, format)


def _number(text: str, stroke: str, format: Format, em: float, kit: Kit) -> Stencil:
    size = _size(em, kit)
    typed, ends = STROKES.get(stroke, ("", ()))
    if text.isascii() and text.isdigit() and not format.font.family:
        plain = row(kit.glyph(f"figbass{digit}", size) for digit in text)
        if (text, typed) in STRUCK:  # its stroke hangs out, and its figure stays in the column
            return kit.glyph(STRUCK[text, typed], size).moved(-plain.center).labelled(text + typed)
    else:
        plain = plain_text(text, FIGURES, kit, format)
    parts = [centered(plain)]
    if ends:
        x0, y0, x1, y1 = (end * em for end in ends)
        parts.append(line(x0, y0, x1, y1, 0.06 * em).moved(0.0, -FIGURE_HEIGHT * em / 2))
    return overlay(parts).labelled(text + typed or None)
