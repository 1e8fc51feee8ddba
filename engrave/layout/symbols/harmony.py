"""Chord symbols: the root and its quality on the line, with figures small and raised."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import reduce
from typing import Final

from engrave.layout.core.enclosure import bracketed
from engrave.layout.core.formatting import formatted
from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import HARMONY, inherit, type_for
from engrave.layout.core.stencil import EMPTY, Stencil, overlay, rectangle, row
from engrave.layout.core.text import look, plain_text
from engrave.layout.core.text_symbols import inline_glyph
from engrave.layout.symbols import chord_names as names
from engrave.layout.symbols.accidentals import accidental_for
from engrave.layout.symbols.parts import line, space
from engrave.score.formatting import PLAIN, Format
from engrave.score.harmony import Harmony, HarmonyChord, Step
from engrave.typeface.accidentals import accidental_glyph

# Shares of the em.
FIGURE_SIZE: Final = 0.74
STACK_SIZE: Final = 0.58
STACK_STEP: Final = 0.5
ROOT_SIGN_SIZE, ROOT_SIGN_RISE = 0.92, 0.12
# A symbol as it may be typed, its glyph, and its height in ems.
SIGNS: Final = {
    **dict.fromkeys("△Δ∆^", ("csymMajorSeventh", 0.66)),
    **dict.fromkeys("°º", ("csymDiminished", 0.46)),
    **dict.fromkeys("øØ", ("csymHalfDiminished", 0.54)),
}
_SIGN: Final = re.compile(f"([{re.escape(''.join(SIGNS))}])")
# The quality stays on the line; what follows it is raised.
_QUALITY: Final = re.compile(rf"(?:(?!add|omit|alt|no\d)[^\d(\[♭♯♮{re.escape(''.join(SIGNS))}])*")


def harmony_stencil(harmony: Harmony, kit: Kit) -> Stencil:
    """Its origin is the left of its baseline, unless it or its kind is aligned otherwise."""
    if not harmony.chords or not harmony.format.visible:
        return EMPTY
    key = ("harmony", harmony.chords, harmony.arrangement, look(harmony.format))
    stencil: Stencil | None = kit.cache.get(key)
    if stencil is None:
        stencil = kit.cache[key] = _harmony(harmony, kit)
    return stencil


def _harmony(harmony: Harmony, kit: Kit) -> Stencil:
    first, format = harmony.chords[0], harmony.format
    setter = _Setter(format, kit)
    arrangement = harmony.arrangement or ("vertical" if first.notation == "root" else "horizontal")
    chords = map(setter.chord, harmony.chords)
    whole = reduce(lambda upper, lower: setter.over(upper, lower, arrangement), chords)
    aligned = format._replace(
        halign=format.halign or first.kind_format.halign,
        valign=format.valign or first.kind_format.valign,
    )
    return formatted(whole, aligned, kit, frame=(0.0, whole.top, whole.advance, whole.bottom))


class _Setter:
    """Sets the parts of one symbol, each in its own font and colour or else in the symbol's."""

    def __init__(self, format: Format, kit: Kit) -> None:
        self.format, self.kit = format, kit
        type = type_for(format.font, HARMONY, kit)
        self.em, self.cap = type.size, type.face.cap_height * type.size

    def chord(self, chord: HarmonyChord) -> Stencil:
        if chord.kind not in names.KINDS and chord.kind and chord.kind_text is None:
            self.kit.log.warn("unsupported", f"the chord kind {chord.kind!r} is not drawn")
        chord = names.idiomatic(chord)
        root, kind = names.root_text(chord), names.kind_text(chord)
        kind = kind if root else kind.lstrip()
        quality = match[0] if (match := _QUALITY.match(kind)) else ""
        if names.is_roman(chord) and quality in ("M", "+"):
            quality = ""
        side = "left" if chord.notation == "numeral" else "right"
        stencil = row(
            (
                self.text(names.key_text(*chord.numeral_key)) if chord.numeral_key else EMPTY,
                self.step(root, chord.root, side) if root else EMPTY,
                self.text(quality, chord.kind_format),
                self.raised([kind[len(quality) :]], chord.kind_format),
                self.raised(names.inversion_figures(chord), chord.kind_format),
                self.degrees(chord, after_figure=kind[-1:].isdigit()),
            )
        )
        bass = names.bass_step(chord)
        if bass is None:
            return stencil
        under = self.step(names.with_accidentals(bass.text or bass.name), bass, "right")
        if chord.bass_separator:
            separator = self.text(chord.bass_separator.strip(), size=FIGURE_SIZE)
            label = f" {chord.bass_separator.strip()} "
            return row((stencil, separator.labelled(label), under), gap=0.14 * self.em)
        return self.over(stencil, under, chord.bass_arrangement or "horizontal")

    def text(self, text: str, format: Format = PLAIN, size: float = 1.0) -> Stencil:
        font = inherit(format.font, self.format.font)
        em = type_for(font, HARMONY, self.kit).size * size
        plain = Format(font=font._replace(size=em / self.kit.tenths_per_point))
        parts = [
            self._sign(part, em)
            if part in SIGNS
            else plain_text(part.replace("-", "–"), HARMONY, self.kit, plain)
            for part in _SIGN.split(text)
            if part
        ]
        return row(parts).labelled(text).colored(format.color) if parts else EMPTY

    def _sign(self, character: str, em: float) -> Stencil:
        """Its top is level with that of the figures."""
        name, height = SIGNS[character]
        sign = self.kit.glyph(name, height * em / self.kit.glyph(name).height)
        sign = sign.moved(0.05 * em - sign.left, -0.7 * em - sign.top)
        return Stencil(sign.ink, *sign.box(), sign.right + 0.05 * em)

    def step(self, text: str, step: Step, side: str) -> Stencil:
        name = self.text(text, step.format)
        if step.alter is None:
            return name
        em = type_for(inherit(step.format.font, self.format.font), HARMONY, self.kit).size
        value = accidental_for(step.alter)
        character = names.ACCIDENTALS.get(step.alter, "")
        sign = inline_glyph(accidental_glyph(value), em * ROOT_SIGN_SIZE, self.kit, character)
        sign = sign.moved(0.0, -ROOT_SIGN_RISE * em).colored(step.format.color)
        sign = sign.labelled(character or f" {value} ")
        return row((sign, name) if (step.alter_location or side) == "left" else (name, sign))

    def raised(self, lines: Sequence[str], format: Format) -> Stencil:
        """One line of figures, or several in a stack, from the top."""
        if len(lines) <= 1:
            figures = self.text("".join(lines), format, FIGURE_SIZE)
            rise = self.cap * (1.18 - FIGURE_SIZE)
            return figures.moved(0.03 * self.em, -rise) if figures.ink else EMPTY
        stack = [self.text(text, format, STACK_SIZE) for text in lines]
        width = max(each.advance for each in stack) + 0.05 * self.em
        # Two lines straddle the capitals; more grow upward, away from the staff.
        return overlay(
            each.moved(width - each.advance, (index + 1 - len(stack)) * STACK_STEP * self.em)
            for index, each in enumerate(stack)
        )

    def degrees(self, chord: HarmonyChord, after_figure: bool) -> Stencil:
        texts = [names.degree_text(degree) for degree in chord.degrees if degree.visible]
        if not texts:
            return EMPTY
        pair = "()" if chord.parentheses_degrees else "[]" if chord.bracket_degrees else ""
        if chord.stack_degrees and len(texts) > 1:
            stack = self.raised(texts[::-1], chord.kind_format).labelled("".join(texts))
            stack = bracketed(stack, square=pair == "[]") if pair else stack
            return row((space(0.06 * self.em - stack.left), stack))
        text = texts[0]
        for each in texts[1:]:  # figures must not run together: 9 and 11 are not 911
            text += ("," if each[:1].isalnum() else "") + each
        if after_figure and not pair and text[:1].isdigit():
            text = f"/{text}"
        return self.raised([pair[:1] + text + pair[1:]], chord.kind_format)

    def over(self, upper: Stencil, lower: Stencil, arrangement: str) -> Stencil:
        """One chord over a bass or another chord. The lower is on the baseline."""
        em, cap = self.em, self.cap
        if arrangement == "vertical":
            width = max(upper.advance, lower.advance)
            y = min(lower.top, -cap) - 0.14 * em
            parts = (
                upper.moved((width - upper.advance) / 2, y - 0.14 * em - max(upper.bottom, 0.0)),
                rectangle(0.0, y - 0.025 * em, width, y + 0.025 * em).labelled("/"),
                lower.moved((width - lower.advance) / 2),
            )
        elif arrangement == "diagonal":
            x = upper.advance
            slash = line(x - 0.3 * em, -0.1 * cap, x + 0.5 * em, -1.5 * cap, 0.05 * em)
            parts = (upper.moved(0.0, -0.75 * cap), slash.labelled("/"), lower.moved(x + 0.3 * em))
        else:
            return row((upper, self.text("/"), lower), gap=0.04 * em)
        return overlay(parts)
