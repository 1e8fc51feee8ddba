"""The place in a bar, kept exact although the file's durations may be rounded."""

from __future__ import annotations

from math import gcd
from typing import Final

from engrave.read.infer.values import WIDEST_ROUNDING
from engrave.score.rhythm import QUARTER

# Fractions of a quarter at which notes usually stand, simplest first.
GRIDS: Final = tuple(QUARTER // parts for parts in (1, 2, 3, 4, 6, 8, 5, 12, 7, 16, 10, 9, 24, 14))
FINE_GRID: Final = QUARTER // 192
DUST: Final = 256  # ticks: what a long tuplet that does not divide QUARTER can be off by


class Clock:
    """`now` follows the exact values of the notes, and `backup` counts in the stated ones."""

    __slots__ = ("_exact", "_stated", "end", "now")

    def __init__(self) -> None:
        self.now = self.end = self._stated = 0
        self._exact = {0: 0}

    def advance(self, stated: int, exact: int) -> int:
        now = self.now + exact
        if now % FINE_GRID and (dust := (now + DUST) % FINE_GRID - DUST) < DUST < exact:
            now -= dust
        self._stated += stated
        self.now = self._exact[self._stated] = now
        if now > self.end:
            self.end = now
        return now

    def move(self, stated: int, division: int) -> bool:
        """Go forward or back. False if that would be before the bar's start."""
        target, other = self._stated + stated, self.now + stated
        if target in self._exact:
            self._stated, self.now = target, self._exact[target]
            return True
        # The distance may or may not allow for the rounding so far: take the simpler place.
        places = (_snap(max(place, 0), division) for place in (target, other))
        self.now = max(places, key=lambda place: gcd(place, 4 * QUARTER))
        self._stated = max(target, 0) if self.now else 0
        self._exact[self._stated] = self.now
        self.end = max(self.end, self.now)
        return max(target, other) > -min(division, WIDEST_ROUNDING)


def _snap(place: int, division: int) -> int:
    if place % (QUARTER // 16) == 0:
        return place
    slack = min(division, WIDEST_ROUNDING)
    nearest = ((place + grid // 2) // grid * grid for grid in GRIDS)
    return next((near for near in nearest if abs(near - place) < slack), place)
