"""Key signatures and their cancellations."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.formatting import symbol_size
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import EMPTY, Stencil, overlay, row
from engrave.layout.symbols.accidentals import accidental_for, accidental_stencil
from engrave.layout.symbols.clefs import top_degree
from engrave.score.attributes import Clef, Key, KeyStep
from engrave.score.notes import Accidental

SHARP_ORDER: Final = (3, 0, 4, 1, 5, 2, 6)  # F C G D A E B

# The signs of a key lie within a seventh. By the step on the staff's bottom line:
# where that seventh starts for sharps and for flats, in steps above the bottom line.
LOWEST: Final = {
    2: (3, 1),  # treble
    4: (1, -1),  # bass
    3: (2, 0),  # alto
    1: (2, 2),  # tenor
    0: (0, 0),  # soprano
    5: (0, 2),  # mezzo-soprano
    6: (1, 1),  # baritone
}

KEYLESS_CLEFS: Final = ("percussion", "TAB")
SIGN_GAP: Final = 1.2
NATURAL_GAP: Final = 3.0  # a natural's uprights are at its very edges
CANCELLATION_GAP: Final = 5.0

Sign = tuple[Accidental, int]  # and the degree that it stands on


def key_stencil(key: Key, previous: Key | None, clef: Clef, lines: int, kit: Kit) -> Stencil:
    """Its left edge is at x=0. With no `previous` the key is restated, and cancels nothing."""
    if clef.sign in KEYLESS_CLEFS:
        return EMPTY
    top = top_degree(clef, lines)
    cached = ("key", key, previous, top, lines)
    stencil: Stencil | None = kit.cache.get(cached)
    if stencil is None:
        if abs(key.fifths) > 21:
            kit.log.warn("key", "a key beyond triple sharps or flats is drawn with those")
        bottom = top - 2 * (lines - 1)
        groups = [_signs(key, bottom)]
        if previous is not None and not _cancels_early(key):
            groups.insert(key.cancel_location == "right", _naturals(key, previous, bottom))
        drawn = (_draw(signs, top, key, kit) for signs in groups if signs)
        stencil = kit.cache[cached] = row(drawn, CANCELLATION_GAP)
    return stencil if stencil.ink else EMPTY


def cancellation_before_barline(key: Key, clef: Clef, lines: int, kit: Kit) -> Stencil:
    """The naturals that `key_stencil` leaves out, because they stand before the barline."""
    if clef.sign in KEYLESS_CLEFS or not _cancels_early(key):
        return EMPTY
    top = top_degree(clef, lines)
    naturals = _naturals(key, Key(), top - 2 * (lines - 1))
    return _draw(naturals, top, key, kit) if naturals else EMPTY


def _cancels_early(key: Key) -> bool:
    return key.cancel is not None and key.cancel_location == "before-barline"


def _steps(key: Key) -> tuple[KeyStep, ...]:
    """From left to right. Past seven fifths, the doubled signs come last."""
    if key.steps:
        return key.steps
    count = abs(key.fifths)
    order, way = (SHARP_ORDER, 1) if key.fifths > 0 else (SHARP_ORDER[::-1], -1)
    return tuple(KeyStep(order[i % 7], way * (i // 7 + 1)) for i in range(max(count - 7, 0), count))


def _signs(key: Key, bottom: int) -> list[Sign]:
    octaves = {number: octave for number, octave, cancel in key.octaves if not cancel}
    signs = []
    for number, (step, alter, accidental) in enumerate(_steps(key), 1):
        lowest = bottom + LOWEST[bottom % 7][alter < 0]
        degree = 7 * octaves[number] + step if number in octaves else lowest + (step - lowest) % 7
        signs.append((accidental or Accidental(accidental_for(alter)), degree))
    return signs


def _naturals(key: Key, previous: Key, bottom: int) -> list[Sign]:
    """A natural in the place of each old sign that the new key does not keep."""
    steps = _steps(key)
    if key.cancel is not None:
        octaves = tuple((number, octave, False) for number, octave, cancel in key.octaves if cancel)
        previous = Key(key.cancel, octaves=octaves)
    elif steps:
        return []
    kept = {(step.step, step.alter > 0) for step in steps if step.alter}
    return [
        (Accidental("natural"), degree)
        for step, (_, degree) in zip(_steps(previous), _signs(previous, bottom), strict=True)
        if step.alter and (step.step, step.alter > 0) not in kept
    ]


def _draw(signs: list[Sign], top: int, key: Key, kit: Kit) -> Stencil:
    placed, x, size = [], 0.0, symbol_size(key.format, kit)
    for accidental, degree in signs:
        placed.append(accidental_stencil(accidental, kit, size).moved(x, (top - degree) * 5.0))
        x = placed[-1].right + (NATURAL_GAP if accidental.value == "natural" else SIGN_GAP)
    return overlay(placed)
