"""Finds the cheapest curve for a slur on one side, among its possible ends and shapes."""

from __future__ import annotations

from collections.abc import Iterator
from operator import itemgetter
from typing import Final, NamedTuple

from engrave.layout.drawing.spanners.slurs import prices
from engrave.layout.drawing.spanners.slurs.arch import Arch, Hazard, Miss, Peak

AIR: Final = 3.0  # from the slur's middle line to what it passes
TOUCH: Final = 1.9  # nearer than this, their ink meets
SHORTEST: Final = 6.0
DETOURS: Final = 3  # each takes in what the one before ran into
ROUNDS: Final = 2

Tip = tuple[float, float, float]  # a place for an end: its price, x and height
# Its price, its share of the natural height, and whether each shoulder rises at once.
Shape = tuple[float, float, bool, bool]
Candidate = tuple[Tip, Tip, Shape]

NATURAL: Final[Shape] = (0.0, 1.0, False, False)
OTHER_SHAPES: Final[tuple[Shape, ...]] = (
    (prices.SQUARE, 1.0, True, False),
    (prices.SQUARE, 1.0, False, True),
    (prices.SQUARE * 1.5, 1.0, True, True),
    (prices.FLAT, 0.6, False, False),
)


class Reach(NamedTuple):
    """Where one end may lie."""

    tips: list[Tip]  # the best first
    lifts: tuple[tuple[float, float], ...]  # off the outermost of them, with their prices
    lifted: float = 0.0  # how far the tips had to be raised already

    def raised(self) -> list[Tip]:
        cost, x, y = max(self.tips, key=itemgetter(2))
        y -= self.lifted
        return [(cost + more, x, y + lift) for lift, more in self.lifts if lift > self.lifted]


class Course(NamedTuple):
    """All that bears on a slur on one side. Heights count outward from its start."""

    start: Reach
    stop: Reach
    floor: list[Peak]  # it must pass over these
    roof: list[Peak] | None  # and an S-shaped one, whose stop counts the other way, under these
    hazards: list[Hazard]  # it may pass these on either side
    fullness: float  # of the natural height


class _Fit(NamedTuple):
    cost: float
    candidate: Candidate
    arch: Arch | None  # None where it would have cost too much
    early: bool  # it has a fault in its first half
    late: bool


def cheapest(course: Course, limit: float) -> tuple[float, Arch | None]:
    """No arch where all cost `limit` or more."""
    first = (course.start.tips[0], course.stop.tips[0], NATURAL)
    best = _fit(course, first, limit)
    if best.arch and best.cost <= _own_price(course, first) + prices.CLEAN:
        return best.cost, best.arch
    tried = {first}
    for _ in range(ROUNDS):
        before = best
        for vary in (_shapes, _starts, _stops, _both_ends):
            for candidate in vary(course, best):
                worthwhile = _own_price(course, candidate) + prices.WORTHWHILE < best.cost
                if worthwhile and candidate not in tried:
                    tried.add(candidate)
                    fit = _fit(course, candidate, best.cost)
                    best = fit if fit.arch else best
        if best is before:
            break
    return best.cost, best.arch


def _shapes(course: Course, fit: _Fit) -> Iterator[Candidate]:
    start, stop, _ = fit.candidate
    for shape in (NATURAL, *OTHER_SHAPES):
        if shape[2] <= fit.early and shape[3] <= fit.late:
            yield start, stop, shape


def _starts(course: Course, fit: _Fit) -> list[Candidate]:
    _, stop, shape = fit.candidate
    starts = sorted(course.start.tips + course.start.raised()) if fit.early else []
    return [(start, stop, shape) for start in starts]


def _stops(course: Course, fit: _Fit) -> list[Candidate]:
    start, _, shape = fit.candidate
    stops = sorted(course.stop.tips + course.stop.raised()) if fit.late else []
    return [(start, stop, shape) for stop in stops]


def _both_ends(course: Course, fit: _Fit) -> list[Candidate]:
    pairs = zip(course.start.raised(), course.stop.raised(), strict=False)
    return [(start, stop, fit.candidate[2]) for start, stop in pairs]


def _own_price(course: Course, candidate: Candidate) -> float:
    """Before anything is in its way."""
    start, stop, shape = candidate
    excess = abs(stop[2] - start[2]) - prices.STEEP_FROM * (stop[1] - start[1])
    steep = excess > 0 and course.roof is None
    tilt = min(prices.STEEP * excess, prices.STEEP_MOST) if steep else 0.0
    return start[0] + stop[0] + shape[0] + tilt


def _fit(course: Course, candidate: Candidate, limit: float) -> _Fit:
    """Shapes an arch round its notes, and over what it runs into where that pays."""
    arch, missed = _over_notes(course, candidate)
    base = _own_price(course, candidate)
    forced = arch.natural + arch.give / 2
    early, late = abs(arch.left) > forced, abs(arch.right) > forced
    for short, air, t in missed:
        base += prices.TIGHT * max(short, 0.0)
        if short > air - TOUCH:
            base += prices.OWN_NOTES + prices.DEEP * short
        early, late = early or t < 0.5, late or t >= 0.5
    shoulders, middle = None, (arch.x0 + arch.x3) / 2
    for _ in range(DETOURS):
        cost = base + _shape_price(arch)
        if cost >= limit:
            break
        struck: list[Peak] = []
        for gap, (x, y, half_width, half_height, price) in arch.meets(course.hazards, AIR):
            cost += price if gap < TOUCH else min(prices.TIGHT * (AIR - gap), price)
            early, late = early or x - half_width < middle, late or x + half_width > middle
            y += half_height + AIR
            struck += ((x - half_width - TOUCH, y, AIR), (x + half_width + TOUCH, y, AIR))
        before = (arch.left, arch.right)
        if cost < limit:
            limit, shoulders = cost, before
        if not struck or cost <= base + prices.WORTHWHILE / 2:
            break
        arch.rise_over([peak for peak in struck if arch.x0 < peak[0] < arch.x3])
        if before == (arch.left, arch.right):
            break
    if shoulders is None:
        return _Fit(limit, candidate, None, True, True)
    arch.left, arch.right = shoulders
    return _Fit(limit, candidate, arch, early, late)


def _over_notes(course: Course, candidate: Candidate) -> tuple[Arch, list[Miss]]:
    (_, x0, y0), (_, x3, y3), (_, fullness, early, late) = candidate
    if x3 < x0 + SHORTEST:
        x0, x3 = (x0 + x3 - SHORTEST) / 2, (x0 + x3 + SHORTEST) / 2
    arch = Arch(x0, y0, x3, y3 if course.roof is None else -y3, course.fullness * fullness)
    if early or late:
        arch.square(early, late)
    if course.roof is None:
        return arch, arch.rise_over(course.floor) if course.floor else []
    arch.right = -arch.left
    arch.rise_over(course.floor)
    arch.rise_over(course.roof, -1.0)
    return arch, arch.rise_over(course.floor) + arch.rise_over(course.roof, -1.0)


def _shape_price(arch: Arch) -> float:
    left, right = abs(arch.left), abs(arch.right)
    if left <= arch.natural >= right:
        return 0.0
    mean = (left + right) / 2
    excess = max(mean - arch.natural, 0.0) / arch.give
    roundness = max(max(left, right) / arch.length - prices.ROUND_FROM, 0.0)
    return (
        prices.HIGH * excess * excess
        + prices.ROUND * roundness
        + prices.LOPSIDED * ((left - right) / mean) ** 2
        + prices.OVERHANG * arch.overhang()
    )
