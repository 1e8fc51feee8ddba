"""Divides a page's height among its gaps.

Each function gives, for each system, the gap above it and then its gaps between staves.
"""

from __future__ import annotations

from itertools import accumulate
from typing import Final

from engrave.layout.core.style import Style
from engrave.layout.stacking.clearance import UNSEEN
from engrave.layout.stacking.slabs import Slab, heights
from engrave.records import NamedTuple

SYSTEM_STRETCH: Final = 1.75  # of a gap between systems, against one between staves
FILLED_STRETCH: Final = 0.4  # a gap that ink has widened still grows, though more slowly
FULL_ENOUGH: Final = 0.78  # a last page that is fuller than this is filled like the others
FEW_STAVES: Final = 6  # among more, a harp or a piano is not the measure of the others
BESIDE_A_BRACE: Final = 1.2  # other staves stand at most this much further apart than a brace's


class Air(NamedTuple):
    """At the head or foot of a page's music. A full page gives it up last."""

    natural: float
    most: float


def spread(
    slabs: list[Slab], room: float, last: bool, style: Style, airs: tuple[Air, Air]
) -> list[list[float]]:
    """The smallest weighted gap grows first, and the largest shrinks first, so as to look even.

    `airs` are left above the first system and below the last.
    """
    least, natural = _gaps(slabs)
    above, below = airs
    total = heights(slabs)[1] + above.natural + below.natural
    weights, most = [], []
    for slab in slabs:
        weights += [0.0 if slab.fixed else SYSTEM_STRETCH, *slab.system.stretch]
        most += _widest(slab, style)
    usual = style.staff_distance
    least, natural = [*least, 0.0], [above.natural, *natural[1:], below.natural]
    weights, most = [above.natural / usual, *weights[1:], below.natural / usual], [*most, 0.0]

    squeezed = total > room
    lows, highs = (least, natural) if squeezed else (natural, most)
    springs = list(zip(lows, weights, highs, strict=True))

    def under(force: float) -> list[float]:
        more = 0.0 if squeezed else max(force - usual, 0.0) * FILLED_STRETCH
        gaps = []
        for low, weight, high in springs:
            gap = weight * force
            if gap < low + weight * more:
                gap = low + weight * more
            gaps.append(gap if gap < high else high if high > low else low)
        if squeezed:
            return gaps
        edge = max(force - usual, 0.0)
        gaps[0] = min(above.natural + edge, above.most)
        gaps[-1] = min(below.natural + edge / 2, below.most)
        return gaps

    weak, strong = 0.0, 4 * max(most)
    if last and total < room * FULL_ENOUGH:
        strong = usual
    target = sum(natural) + room - total
    if sum(under(strong)) <= target:
        weak = strong
    while strong - weak > 0.01:
        middle = (weak + strong) / 2
        weak, strong = (middle, strong) if sum(under(middle)) < target else (weak, middle)
    return _rows(slabs, under(weak))


def _widest(slab: Slab, style: Style) -> list[float]:
    """Ink in a gap is no white space, so it raises the most that the gap may be."""
    system, cap = slab.system, style.most_staff_distance
    braces = [
        style.most_brace_distance if stretch else gap
        for gap, stretch, braced in zip(system.gaps, system.stretch, system.braced, strict=True)
        if braced
    ]
    if braces and len(system.gaps) <= FEW_STAVES:
        cap = min(cap, max(braces) * BESIDE_A_BRACE)
    return [style.most_system_distance + max(slab.gap - style.system_distance, 0.0) / 2] + [
        (style.most_brace_distance if braced else cap) + (gap - style.staff_distance) / 2
        for gap, braced in zip(system.gaps, system.braced, strict=True)
    ]


def natural_gaps(slabs: list[Slab]) -> list[list[float]]:
    return _rows(slabs, _gaps(slabs)[1])


def close_up(slabs: list[Slab], excess: float, lowered: float) -> list[list[float]]:
    """The author's distances, less `excess`, with as few systems moved as may be.

    The first system stands `lowered` below its stated place.
    """
    least, gaps = _gaps(slabs)
    opened = [each for slab in slabs for each in (slab.opened, *slab.system.opened)]
    opened[0], least[0] = 0.0, -UNSEEN  # the first staff, too, may rise a little

    def take(index: int, wanted: float) -> float:
        taken = min(wanted, (gaps[index] - least[index]) / 2)
        gaps[index] -= taken
        return taken

    # Where a gap was opened, its neighbours give the room, and the other staves keep their places.
    owed = lowered
    for index, more in enumerate(opened):
        owed -= take(index, owed) if index else 0.0
        rise = min(more, UNSEEN) / 2
        for above in reversed(range(index)) if more else ():
            taken = take(above, rise)
            rise, more = rise - taken, more - taken
        owed += more
    excess -= lowered + sum(opened) - owed
    least[0] = gaps[0]
    starts = [0, *accumulate(len(slab.system.gaps) + 1 for slab in slabs[:-1])]
    for start in reversed(starts[1:]):
        excess -= take(start, max(excess, 0.0))
    return _rows(slabs, _squeezed(least, gaps, excess) if excess > 0 else gaps)


def _gaps(slabs: list[Slab]) -> tuple[list[float], list[float]]:
    """The least and the natural, all down the page."""
    least, natural = [], []
    for slab in slabs:
        system, first = slab.system, slab is slabs[0]
        scale = system.span.scale
        least += [0.0 if first else slab.least_gap, *[gap * scale for gap in system.least_gaps]]
        natural += [0.0 if first else slab.gap, *[gap * scale for gap in system.gaps]]
    return least, natural


def _squeezed(least: list[float], natural: list[float], excess: float) -> list[float]:
    share = min(excess / max(sum(natural) - sum(least), 1e-6), 1.0)
    return [high - (high - low) * share for low, high in zip(least, natural, strict=True)]


def _rows(slabs: list[Slab], gaps: list[float]) -> list[list[float]]:
    rows, start = [], 0
    for slab in slabs:
        stop = start + len(slab.system.gaps) + 1
        rows.append(
            [gaps[start], *[gap / slab.system.span.scale for gap in gaps[start + 1 : stop]]]
        )
        start = stop
    return rows
