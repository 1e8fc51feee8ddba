"""A page while systems and blocks of text are set on it, from the top down."""

from __future__ import annotations

from engrave.display.sheet import Group, Item, Sheet
from engrave.layout.casting.systems import system_layout
from engrave.layout.job import Job
from engrave.layout.pages.credits import PageText
from engrave.layout.pages.credits.among_systems import Standing, move_clear
from engrave.layout.pages.paper import Paper
from engrave.layout.stacking.slabs import Slab
from engrave.layout.stacking.staff_lines import assemble
from engrave.records import dataclass, field


@dataclass(slots=True, eq=False, repr=False)
class Forme:
    paper: Paper
    number: int
    text: PageText
    y: float  # its ink ends here
    items: list[Item] = field(default_factory=list)
    systems: list[Group] = field(default_factory=list)

    def add_text(self, items: list[Item], top: float, height: float) -> None:
        for item in items:
            item.y += top
        self.items += items
        self.y = top + height

    def add_systems(self, slabs: list[Slab], y: float, gaps: list[list[float]], job: Job) -> None:
        """From a first top line at `y`; for each the gap above it, and then those within it."""
        margin = self.paper.margins(self.number).left
        standing = []
        for slab, (above, *between) in zip(slabs, gaps, strict=True):
            system = slab.system
            group = assemble(system, between, margin, job)
            group.x, group.y = margin + system.span.indent, y + above
            if slab is not slabs[0]:
                group.items += _dividers(slab, -above / 2, job)
            self.systems.append(group)
            y = group.y + system.height(between)
            if self.text.movable and not job.strict:
                standing.append(_standing(slab, group, y))
        self.y = y + slabs[-1].footroom
        if standing and not move_clear(self.text.movable, standing, self.paper.height):
            job.kit.log.warn("credit-covered", "a credit has no room between the systems")

    def sheet(self) -> Sheet:
        content = Group("page", items=self.text.items + self.items, groups=self.systems)
        return Sheet(self.paper.width, self.paper.height, self.paper.millimetres_per_tenth, content)


def _standing(slab: Slab, group: Group, bottom: float) -> Standing:
    span = slab.system.span
    staves = (group.x, group.y, group.x + span.width * span.scale, bottom)
    return Standing(staves, (group.y - slab.headroom, bottom + slab.footroom))


def _dividers(slab: Slab, y: float, job: Job) -> list[Item]:
    span = slab.system.span
    stated = system_layout(span.bars[0], job)
    if not (stated.left_divider or stated.right_divider):
        return []
    sign = job.kit.glyph("systemDivider")
    y -= (sign.top + sign.bottom) / 2
    places = ((stated.left_divider, 0.0), (stated.right_divider, span.width - sign.right))
    return [
        Item("system-divider", sign.ink, x + own.relative_x, y - own.relative_y, None, own.color)
        for own, x in places
        if own and own.visible
    ]
