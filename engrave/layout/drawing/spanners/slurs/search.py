"""Finds the cheapest curve for a slur on one side, among its possible ends and shapes."""

from __future__ import annotations

from collections.abc import Iterator
from operator import itemgetter
from typing import Final

from engrave.layout.core.boxes import FAR
from engrave.layout.core.curves import Curve
from engrave.layout.drawing.spanners.slurs import prices
from engrave.layout.drawing.spanners.slurs.arch import Arch, Hazard, Miss, Peak
from engrave.records import NamedTuple

AIR: Final = 3.0  # from the slur's middle line to what it passes
TOUCH: Final = 1.9  # nearer than this, their ink meets
SHORTEST: Final = 6.0
DETOURS: Final = 2  # the curve as it stands, and raised over what it ran into
ROUNDS: Final = 3
MOST_WORK: Final = 600  # candidates times hazards met: a thicket has no clear way to find

Tip = tuple[float, float, float]  # a place for an end: its price, x and height
# Its price, its share of the natural height, and whether each shoulder rises at once.
Shape = tuple[float, float, bool, bool]
Lifts = tuple[tuple[float, float], ...]  # heights, with their prices
Candidate = tuple[Tip, Tip, Shape]

NATURAL: Final[Shape] = (0.0, 1.0, False, False)
OTHER_SHAPES: Final[tuple[Shape, ...]] = (
    (prices.SQUARE, 1.0, True, False),
    (prices.SQUARE, 1.0, False, True),
    (prices.FLAT, 0.6, False, False),
    (prices.SQUARE * 1.5, 1.0, True, True),
)


class Reach:
    """Where one end may lie."""

    __slots__ = ("_raised", "lifted", "lifts", "tips")

    def __init__(self, tips: list[Tip], lifts: Lifts, lifted: float = 0.0) -> None:
        self.tips = tips  # the best first
        self.lifts = lifts  # off the outermost of them
        self.lifted = lifted  # how far they had to be raised already
        self._raised: list[Tip] | None = None

    def raised(self) -> list[Tip]:
        if self._raised is None:
            cost, x, y = max(self.tips, key=itemgetter(2))
            y, lifted = y - self.lifted, self.lifted
            self._raised = [(cost + more, x, y + by) for by, more in self.lifts if by > lifted]
        return self._raised

    def others(self, touches: bool) -> list[Tip]:
        """From the cheapest. Where the curve is merely too high, only a higher end can help."""
        level = self.tips[0][2]
        return sorted([tip for tip in self.tips if touches or tip[2] > level] + self.raised())


class Course(NamedTuple):
    """All that bears on a slur on one side. Heights count outward from its start."""

    start: Reach
    stop: Reach
    floor: list[Peak]  # it must pass over these
    roof: list[Peak] | None  # and an S-shaped one, whose stop counts the other way, under these
    hazards: list[Hazard]  # it may pass these on either side
    fullness: float  # of the natural height


class _Fit:
    """A candidate as it came out. It has no arch where it would have cost too much."""

    __slots__ = ("arch", "candidate", "cost", "early", "late", "met", "touches")

    def __init__(self, candidate: Candidate, limit: float) -> None:
        self.candidate, self.cost = candidate, limit
        self.arch: Arch | None = None
        self.early = self.late = True  # whether it has a fault in each half
        self.touches = True  # as it first stood
        self.met: list[Hazard] = []  # all that it came near


def cheapest(course: Course, limit: float, good_enough: float) -> tuple[float, Arch | None]:
    """No arch where all cost `limit` or more. The first is taken if its faults are small."""
    first = (course.start.tips[0], course.stop.tips[0], NATURAL)
    best = _fit(course, first, limit, [])
    if best.arch and best.cost <= _own_price(course, first) + good_enough:
        return best.cost, best.arch
    # Few hazards ever matter. A candidate meets the rest only once it has passed those.
    met = list(dict.fromkeys(best.met))
    tried = {first}
    for _ in range(ROUNDS):
        before = best
        for vary in (_shapes, _starts, _stops, _both_ends):
            for candidate in vary(course, best):
                start, stop, shape = candidate
                if start[0] + stop[0] + shape[0] + prices.WORTHWHILE >= best.cost:
                    break  # they come from the cheapest
                if candidate in tried or len(tried) * len(met) > MOST_WORK:
                    continue
                tried.add(candidate)
                fit = _fit(course, candidate, best.cost, met)
                if fit.met:
                    met = list(dict.fromkeys(met + fit.met))
                best = fit if fit.arch else best
        if best is before or best.cost < prices.FAIR:
            break
    return best.cost, best.arch


def between_ends(course: Course, outward: float, curve: Curve) -> Curve:
    """The cheapest with the ends of that one. A height that other ends needed may not suit them."""
    x0, x3 = curve.x0, curve.x3
    if x3 < x0 + SHORTEST or course.roof is not None:
        return curve
    pinned = course._replace(
        start=Reach([(0.0, x0, curve.y0 * outward)], ()),
        stop=Reach([(0.0, x3, curve.y3 * outward)], ()),
        floor=[peak for peak in course.floor if x0 < peak[0] < x3],
    )
    _, arch = cheapest(pinned, FAR, prices.CLEAN)
    return arch.curve(outward) if arch else curve


def _shapes(course: Course, fit: _Fit) -> Iterator[Candidate]:
    start, stop, _ = fit.candidate
    for shape in (NATURAL, *OTHER_SHAPES):
        _, fullness, early, late = shape
        if early <= fit.early and late <= fit.late and (fit.touches or fullness == 1):
            yield start, stop, shape


def _starts(course: Course, fit: _Fit) -> Iterator[Candidate]:
    (lifted, _, _), stop, shape = fit.candidate
    for start in course.start.others(fit.touches or lifted > 0) if fit.early or lifted else ():
        yield start, stop, shape


def _stops(course: Course, fit: _Fit) -> Iterator[Candidate]:
    start, (lifted, _, _), shape = fit.candidate
    for stop in course.stop.others(fit.touches or lifted > 0) if fit.late or lifted else ():
        yield start, stop, shape


def _both_ends(course: Course, fit: _Fit) -> Iterator[Candidate]:
    if fit.early and fit.late and fit.cost > prices.FAIR:
        for start, stop in zip(course.start.raised(), course.stop.raised(), strict=False):
            yield start, stop, fit.candidate[2]


def _own_price(course: Course, candidate: Candidate) -> float:
    """Before anything is in its way."""
    start, stop, shape = candidate
    excess = abs(stop[2] - start[2]) - prices.STEEP_FROM * (stop[1] - start[1])
    steep = excess > 0.0 and course.roof is None
    tilt = min(prices.STEEP * excess, prices.STEEP_MOST) if steep else 0.0
    return start[0] + stop[0] + shape[0] + tilt


def _fit(course: Course, candidate: Candidate, limit: float, known: list[Hazard]) -> _Fit:
    """Shapes an arch round its notes, and tries it on the `known` hazards before all of them."""
    fit = _Fit(candidate, limit)
    base = _own_price(course, candidate)
    if base >= limit:
        return fit
    arch, missed = _over_notes(course, candidate)
    forced = arch.natural + arch.give / 2.0
    early, late = abs(arch.left) > forced, abs(arch.right) > forced
    for short, air, t in missed:
        base += prices.TIGHT * max(short, 0.0)
        if short > air - TOUCH:
            base += prices.OWN_NOTES + prices.DEEP * short
        early, late = early or t < 0.5, late or t >= 0.5
    cost = base + _shape_price(arch)
    if cost >= limit:
        return fit
    if known:
        shoulders = arch.left, arch.right
        if _detour(arch, base, cost, limit, known, [])[0] >= limit:
            return fit
        arch.left, arch.right = shoulders
    cost, struck = _detour(arch, base, cost, limit, course.hazards, fit.met)
    if cost < limit:
        middle = (arch.x0 + arch.x3) / 2.0
        for x, _, half_width, _, _ in fit.met:
            early, late = early or x - half_width < middle, late or x + half_width > middle
        fit.arch, fit.cost, fit.early, fit.late = arch, cost, early, late
        fit.touches = struck or bool(missed)
    return fit


def _detour(
    arch: Arch, base: float, cost: float, limit: float, hazards: list[Hazard], met: list[Hazard]
) -> tuple[float, bool]:
    """Raises an arch over what it runs into, where that pays, and adds all of that to `met`.

    Its `cost` is the `base` and that of its shape. Returns the least price, if any is below the
    limit, and whether it touched anything that matters.
    """
    best, touches = (arch.left, arch.right), False
    for detour in range(1, DETOURS + 1):
        near = arch.meets(hazards, AIR) if hazards else []
        for gap, hazard in near:
            met.append(hazard)
            price = hazard[4]
            cost += price if gap < TOUCH else min(prices.TIGHT * (AIR - gap), price)
        shoulders = (arch.left, arch.right)
        if cost < limit:
            limit, best = cost, shoulders
        if not near or cost <= base + prices.WORTHWHILE / 2.0:
            break
        touches = True
        if detour == DETOURS:
            break
        arch.rise_over(_corners(near, arch))
        if shoulders == (arch.left, arch.right) or (cost := base + _shape_price(arch)) >= limit:
            break
    arch.left, arch.right = best
    return limit, touches


def _corners(near: list[tuple[float, Hazard]], arch: Arch) -> list[Peak]:
    peaks = []
    for _, (middle, y, half_width, half_height, _) in near:
        for x in (middle - half_width - TOUCH, middle + half_width + TOUCH):
            if arch.x0 < x < arch.x3:
                peaks.append((x, y + (half_height + AIR), AIR))
    return peaks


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
    mean = (left + right) / 2.0
    excess = (mean - arch.natural) / arch.give if mean > arch.natural else 0.0
    roundness = (left if left > right else right) / arch.length - prices.ROUND_FROM
    return (
        prices.HIGH * excess * excess
        + (prices.ROUND * roundness if roundness > 0.0 else 0.0)
        + prices.LOPSIDED * ((left - right) / mean) ** 2
        + prices.OVERHANG * arch.overhang()
    )
