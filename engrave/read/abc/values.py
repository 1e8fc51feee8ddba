"""Lengths: as they are typed, and as note values."""

from __future__ import annotations

from functools import lru_cache
from math import gcd
from typing import Final

from engrave.read.infer.values import PLAIN_VALUES, Value, note_value
from engrave.score.rhythm import QUARTER

WHOLE: Final = 4 * QUARTER
SHORTEST: Final = WHOLE // 1024
LONGEST: Final = 32 * WHOLE
MOST_DIGITS: Final = 6


@lru_cache(maxsize=256)
def factor(text: str) -> tuple[int, int]:
    """The fraction that `3`, `/`, `//`, `/4` or `3/2` stands for."""
    above, *below = (digits[:MOST_DIGITS] for digits in text.split("/")[:MOST_DIGITS])
    divisor = 1
    for digits in below:
        divisor *= int(digits or 2) or 2
    return int(above or 1), divisor


@lru_cache(maxsize=256)
def note_values(length: int) -> tuple[tuple[Value, int], ...]:
    """The tied values that make up a length, with the ticks of each. Mostly there is one."""
    if length % SHORTEST:  # a third or a fifth of a note: a tuplet that is not marked as one
        actual = SHORTEST // gcd(length, SHORTEST)
        actual //= actual & -actual
        ratio = (actual, 1 << actual.bit_length() - 1) if 1 < actual < 16 else None
        return ((note_value(length, ratio), length),)
    values = []
    while length:
        ticks = length
        if ticks not in PLAIN_VALUES:
            ticks = next(t for t, (_, dots) in PLAIN_VALUES.items() if t <= length and dots < 2)
        values.append((Value(*PLAIN_VALUES[ticks]), ticks))
        length -= ticks
    return tuple(values)
