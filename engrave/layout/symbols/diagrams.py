"""Directions that are small diagrams: harp pedals, accordion registers and string tunings."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.formatting import symbol_size
from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import TECHNICAL
from engrave.layout.core.stencil import Stencil, overlay, rectangle
from engrave.layout.core.text import text_block
from engrave.layout.symbols.accidentals import accidental_for
from engrave.layout.symbols.parts import abreast, centered, child_text, number
from engrave.layout.symbols.technical import string_number
from engrave.score.formatting import Run
from engrave.score.marks import Mark

PEDALS: Final = "DCB|EFGA"  # as the harpist's feet find them, with the line between the feet
PEDAL_PITCH: Final = 9.0
PEDAL_WIDTH, PEDAL_HEIGHT = 4.0, 10.0
TUNINGS_IN_A_COLUMN: Final = 3


def harp_pedals(mark: Mark, kit: Kit) -> Stencil:
    """A flat is above the line and a sharp below. A pedal that is not named is not drawn."""
    middle = -14.0
    parts = [rectangle(0.0, middle - 0.6, PEDAL_PITCH * len(PEDALS), middle + 0.6)]
    divider = PEDAL_PITCH * (PEDALS.index("|") + 0.5)
    parts.append(rectangle(divider - 0.6, 2 * middle, divider + 0.6, 0.0))
    for tuning in mark.children:
        step, alter = child_text(tuning, "pedal-step"), number(child_text(tuning, "pedal-alter"))
        if step in tuple(PEDALS):
            x = PEDAL_PITCH * (PEDALS.index(step) + 0.5)
            y = middle + ((alter > 0) - (alter < 0)) * (PEDAL_HEIGHT / 2 + 2.0)
            parts.append(centered(rectangle(0.0, 0.0, PEDAL_WIDTH, PEDAL_HEIGHT), x, y))
    return overlay(parts).scaled(symbol_size(mark.format, kit))


def accordion_registration(mark: Mark, kit: Kit) -> Stencil:
    circle, dot = kit.glyph("accdnCombRH3RanksEmpty"), kit.glyph("accdnCombDot")
    parts = [circle]
    for rank, height in (("high", 0.19), ("middle", 0.5), ("low", 0.81)):
        if child := mark.child(f"accordion-{rank}"):
            count = min(int(number(child.text, 1)), 3)
            for index in range(count):
                x = circle.center + (index - (count - 1) / 2) * circle.width * 0.27
                parts.append(centered(dot, x, circle.top + circle.height * height))
    return overlay(parts).scaled(symbol_size(mark.format, kit))


def scordatura(mark: Mark, kit: Kit) -> Stencil:
    """A table such as "③ = E♭4", whose last row stands on the baseline."""
    tunings = [_tuning(accord, index, kit) for index, accord in enumerate(mark.children, 1)]
    rows = min(len(tunings), 2 if len(tunings) == 4 else TUNINGS_IN_A_COLUMN) or 1
    step = TECHNICAL.size * 1.2
    columns = (
        overlay(each.moved(0.0, step * (n + 1 - rows)) for n, each in enumerate(column))
        for column in (tunings[start : start + rows] for start in range(0, len(tunings), rows))
    )
    label = ", ".join(tuning.label or "" for tuning in tunings)
    return abreast(columns, gap=10.0).labelled(label or None)


def _tuning(accord: Mark, position: int, kit: Kit) -> Stencil:
    alter = number(child_text(accord, "tuning-alter"))
    runs = (
        Run(f" = {child_text(accord, 'tuning-step')}"),
        *([Run(accidental_for(alter), symbol="accidental")] if alter else []),
        Run(child_text(accord, "tuning-octave")),
    )
    string = string_number(accord.get("string", str(position)), kit)
    string = centered(string, string.width / 2, -0.35 * TECHNICAL.size)
    return overlay((string, text_block(runs, TECHNICAL, kit).moved(string.right)))
