"""A system as a page sees it: its height, and the gap that it needs from the one before."""

from __future__ import annotations

from typing import Final

from engrave.layout.geometry.system import System
from engrave.layout.job import Job
from engrave.layout.stacking.clearance import UNSEEN, kept_gap, touching_gap
from engrave.records import dataclass
from engrave.score.page import SystemLayout

# Systems stand further apart than their staves; the more staves, the further. But the eye does not
# count a gap that is wide only because verses fill it, so each rule has a limit.
LEAST_APART: Final = 14.0
APART_PER_STAFF: Final = 14.0
MOST_APART: Final = 52.0
LEAST_SHARE: Final = 0.55  # of that, on a page that is squeezed
LIMITS: Final = (112.0, 140.0)
INTERLOCK: Final = 24.0
NATURAL_PADDINGS: Final = 2.2
AIR: Final = 10.0  # between the ink of two systems whose stated distance must be given up anyway


@dataclass(slots=True, eq=False, repr=False)
class Slab:
    system: System
    headroom: float
    footroom: float
    least_height: float
    height: float
    top_distance: float | None
    least_gap: float = 0.0  # from the system before
    gap: float = 0.0
    fixed: bool = False  # the file states that gap
    opened: float = 0.0  # how much wider than stated it has had to be

    @property
    def authored(self) -> bool:
        return self.system.span.authored


def slab_of(system: System, previous: Slab | None, stated: SystemLayout, job: Job) -> Slab:
    least_height, height = system.height(system.least_gaps), system.height(system.gaps)
    top = stated.top_distance if job.keeps_distances else None
    slab = Slab(system, system.headroom, system.footroom, least_height, height, top)
    if previous is None:
        return slab
    style, above, span = job.kit.style, previous.system, system.span
    needed = previous.footroom + slab.headroom
    facing = above.staves[-1], system.staves[0]
    shift = (span.indent - above.span.indent) / span.scale
    touching = needed
    if above.span.scale == span.scale:
        touching = touching_gap(*facing, shift) * span.scale
    # Two systems may interlock a little, but must still be seen apart.
    needed = max(touching, needed - INTERLOCK)
    share, widest = style.share_for(len(system.staves)), style.most_system_distance
    inner = max(system.gaps + above.gaps, default=0.0) * span.scale
    apart = well_apart(len(system.staves))
    slab.least_gap = max(
        needed + style.system_padding,
        style.least_system_distance * share,
        min(needed + apart * LEAST_SHARE, widest),
        min(inner + max(apart * LEAST_SHARE, LEAST_APART), LIMITS[0], widest),
    )
    natural = max(
        needed + max(NATURAL_PADDINGS * style.system_padding, apart),
        style.system_distance * share,
        min(inner + apart, LIMITS[1]),
    )
    slab.gap = max(slab.least_gap, min(natural, widest))
    if stated.distance is not None and job.keeps_distances:
        gap = stated.distance
        # The author has not seen it under the system before, if the file starts a page with it.
        print = span.bars[0].measure.print
        seen = span.authored and not (print and print.new_page)
        if not job.strict and not (seen and above.span.scale == span.scale == 1):
            gap = max(gap, touching + AIR, min(inner + LEAST_APART, LIMITS[0]) if inner else 0.0)
        elif not job.strict and gap < touching:
            gap = kept_gap(*facing, gap, shift)
            gap += AIR * (gap > stated.distance + UNSEEN)
        slab.fixed, slab.gap, slab.opened = True, gap, gap - stated.distance
        may_close = span.bars[0].stated_width and not job.strict
        slab.least_gap = min(gap, touching + style.system_padding) if may_close else gap
    return slab


def well_apart(staves: int) -> float:
    return min(APART_PER_STAFF * staves, MOST_APART)


def heights(slabs: list[Slab]) -> tuple[float, float]:
    """The least and the natural height from the first top line to the last ink."""
    foot = slabs[-1].footroom
    least = sum([slab.least_height + slab.least_gap for slab in slabs]) - slabs[0].least_gap
    natural = sum([slab.height + slab.gap for slab in slabs]) - slabs[0].gap
    return least + foot, natural + foot
