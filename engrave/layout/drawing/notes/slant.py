"""Where a beam lies. Heights here count outward, from the heads towards the beam."""

from __future__ import annotations

import math
from bisect import bisect_right
from functools import lru_cache
from typing import Final

QUARTER: Final = 2.5  # beams move by quarter spaces
# A beam slants by at most 1, 2, 3… quarter spaces while it is narrower than these.
WIDTHS: Final = (20.0, 40.0, 65.0, 100.0, 150.0, 200.0)
FLOATING: Final = 9.0  # the price of a beam's end that touches no staff line
OFF_SLANT: Final = 3.0  # and of each quarter space away from the best slant
REPEATED: Final = 3
FINEST: Final = 4.0  # heights are told apart to this part of a tenth


def best_slant(heights: list[float], width: float) -> float:
    """From the first stem to the last, given the height of each chord's nearest head."""
    first, last = heights[0], heights[-1]
    if first == last:
        return 0.0
    peak, steps = first if first > last else last, abs(last - first) / 5.0
    if len(heights) > 2:
        inner = max(heights[1:-1])
        if inner > peak:
            return 0.0
        # A repeated figure, or one that comes back to its peak, has no direction.
        if inner == peak and heights[1 if first > last else -2] != peak:
            return 0.0
        level = heights.count(peak)
        if level >= REPEATED and (steps <= 1 or level == len(heights) - 1):
            return 0.0  # the repeated note sets the beam, and what dips from it does not
    return math.copysign(min(steps, bisect_right(WIDTHS, width) + 1) * QUARTER, last - first)


def lowest_start(limits: list[tuple[float, float]], slant: float) -> float:
    """`limits` are the least heights of the beam, at shares of the way along it."""
    lowest = -math.inf
    for share, height in limits:
        if height - slant * share > lowest:
            lowest = height - slant * share
    return lowest


def on_staff_lines(
    limits: list[tuple[float, float]],
    ideal: list[tuple[float, float]],
    slant: float,
    beams: int,
    staff: tuple[float, float],
) -> tuple[float, float]:
    """The heights of the middle of the primary beam's ends, which sit on, straddle or hang."""
    best, least_cost = (0.0, 0.0), math.inf
    toward_flat = -math.copysign(QUARTER, slant)
    for change in (0.0, toward_flat, -toward_flat) if slant else (0.0,):
        tried, off = slant + change, OFF_SLANT if change else 0.0
        if off >= least_cost:
            break
        if tried or not slant:
            lowest = math.ceil(lowest_start(limits, tried) / QUARTER - 0.01) * QUARTER
            wanted = round(lowest_start(ideal, tried) * FINEST) / FINEST
            cost, height = _seat(lowest, wanted, tried, beams, staff)
            if cost + off < least_cost:
                best, least_cost = (height, height + tried), cost + off
    return best


@lru_cache(maxsize=2048)
def _seat(
    lowest: float, wanted: float, slant: float, beams: int, staff: tuple[float, float]
) -> tuple[float, float]:
    """The least price, and the height of the start that has it."""

    def price(height: float) -> float:
        floating = _floats(height, beams, staff) + _floats(height + slant, beams, staff)
        return abs(height - wanted) + FLOATING * floating

    return min((price(lowest + step * QUARTER), lowest + step * QUARTER) for step in range(4))


def _floats(height: float, beams: int, staff: tuple[float, float]) -> bool:
    for level in range(min(beams, 3)):
        middle = height - level * 3 * QUARTER
        if middle % 10 == 5 and staff[0] - 6 < middle < staff[1] + 6:
            return True
    return False
