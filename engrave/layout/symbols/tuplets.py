"""The number, ratio and note values that label a tuplet."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import EMPTY, Stencil, row
from engrave.layout.symbols.figures import centered, small_note
from engrave.score.spanners import Tuplet, TupletPortion

FIGURE_SIZE: Final = 0.85  # SMuFL's tuplet figures are a space and a half tall
TEXT_EM: Final = 22.0  # of a text font whose figures are as tall as those
NOTE_SIZE: Final = 0.62  # beside the figures
GAP: Final = 2.0

SHOWN: Final = {"none": 0, "actual": 1, "both": 2}  # how many portions, the actual one first


def tuplet_label(tuplet: Tuplet, kit: Kit) -> Stencil:
    """Centred on the origin; EMPTY where neither number nor type is shown."""
    numbers, types = SHOWN.get(tuplet.show_number, 1), SHOWN.get(tuplet.show_type, 0)
    if not numbers and not types:
        return EMPTY
    points = tuplet.format.font.size
    size = points * kit.tenths_per_point / TEXT_EM if points else FIGURE_SIZE
    key = ("tuplet", tuplet.actual, tuplet.normal, numbers, types, size)
    stencil: Stencil | None = kit.cache.get(key)
    if stencil is None:
        parts = _portion(tuplet.actual, numbers > 0, types > 0, kit, size)
        if 2 in (numbers, types):
            parts.append(kit.glyph("tupletColon", size).labelled(":"))
            parts += _portion(tuplet.normal, numbers > 1, types > 1, kit, size)
        stencil = kit.cache[key] = centered(row(parts, GAP * size))
    return stencil


def _portion(
    portion: TupletPortion, number: bool, value: bool, kit: Kit, size: float
) -> list[Stencil]:
    parts = []
    if number:
        digits = str(abs(portion.number))
        parts.append(row(kit.glyph(f"tuplet{digit}", size) for digit in digits).labelled(digits))
    if value:
        note = small_note(portion.type, portion.dots, True, kit, NOTE_SIZE * size)
        parts.append(note.moved(0, -3.0 * size))  # its head rests on the figures' baseline
    return parts
