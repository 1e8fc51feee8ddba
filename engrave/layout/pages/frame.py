"""The room that a page has for music, and how systems are fitted into it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Final

from engrave.layout.core.boxes import touches
from engrave.layout.core.ink_map import ink_boxes
from engrave.layout.core.stencil import Box
from engrave.layout.job import Job
from engrave.layout.pages.credits import PageText
from engrave.layout.pages.credits.among_systems import TANGLED
from engrave.layout.pages.paper import Paper
from engrave.layout.stacking.slabs import Slab, heights
from engrave.layout.stacking.spreading import Air, close_up, natural_gaps, spread
from engrave.records import dataclass

OVERRUN: Final = 5.0  # into the bottom margin, which rounding explains
EDGE: Final = 2.0  # kept from the paper's edge and from a footer
AIR_UNDER_CREDIT: Final = 8.0  # where a system must make way for it anyway
UNPRINTABLE: Final = 5.0  # millimetres at the foot of the paper
UNDER_TITLE: Final = Air(12.0, 55.0)
ON_TOP: Final = Air(0.0, 20.0)
OVER_FOOTER: Final = Air(20.0, 36.0)
NO_AIR: Final = Air(0.0, 0.0)
MOST_CLOSING: Final = 0.1  # of the page: an author's page that overflows by more is stale


@dataclass(slots=True, eq=False, repr=False)
class Frame:
    paper: Paper
    number: int
    text: PageText
    job: Job
    pages_left: int = 0  # of those that were asked for, counting this one
    reserved: float = 0.0  # at its foot, for the text that follows the score

    @property
    def bottom(self) -> float:
        return self.text.bottom - self.reserved

    @property
    def airs(self) -> tuple[Air, Air]:
        """Above the systems that we place ourselves, and below them."""
        above = NO_AIR if self.job.tune else UNDER_TITLE if self.text.titled else ON_TOP
        return above, OVER_FOOTER if self.text.footer < self.paper.height else NO_AIR

    @property
    def room(self) -> float:
        return self.bottom - self.text.top

    @property
    def full_room(self) -> float:
        """Of a page without text."""
        margins = self.paper.margins(self.number)
        return self.paper.height - margins.top - margins.bottom

    def top_line(self, first: Slab) -> float:
        """Where the page's first staff line lies."""
        text, margins = self.text, self.paper.margins(self.number)
        clear = text.top + first.headroom
        if first.top_distance is None:
            return clear
        stated = margins.top + first.top_distance
        if self.job.strict:
            return max(stated, 0.0)
        if not first.authored:
            occupied = text.items or text.titled or stated < first.headroom
            return max(stated, clear if occupied else 0.0)
        left, system = margins.left + first.system.span.indent, first.system
        staves = (left, stated, left + system.span.width, stated + first.height)
        if text.titled or touches(staves, text.stated, -TANGLED):
            return max(stated, clear)
        return max(stated, first.headroom, self._under_credits(first, left, stated))

    def _under_credits(self, first: Slab, left: float, top: float) -> float:
        """Where the top line must lie so that no ink above it prints over a stated credit."""
        staff, lowest = first.system.staves[0], top
        size = staff.scale * first.system.span.scale
        for box in self.text.stated:
            if top - first.headroom < box[3] < top:
                near, far = (box[0] - left + EDGE) / size, (box[2] - left - EDGE) / size
                if staff.ink.within(
                    (near, (box[1] - top) / size, far, (box[3] - EDGE - top) / size)
                ):
                    lowest = max(
                        lowest, box[3] + AIR_UNDER_CREDIT + staff.above.height(near, far) * size
                    )
        return lowest

    def left_by(self, slabs: list[Slab]) -> float:
        """The room under them with their least gaps; less than 0 where they do not fit."""
        return self.bottom - self.top_line(slabs[0]) - heights(slabs)[0]

    def filled_by(self, slabs: list[Slab]) -> float:
        """The share of its room, with their natural gaps."""
        return (self.top_line(slabs[0]) + heights(slabs)[1] - self.text.top) / max(self.room, EDGE)

    def stated_page(
        self, systems: Iterator[Slab], is_whole: Callable[[list[Slab]], bool], strict: bool
    ) -> list[Slab]:
        """All up to the author's page break, if they can be held; else those within the margin."""
        slabs = [next(systems)]
        top, count = self.top_line(slabs[0]), 1
        for slab in systems:
            slabs.append(slab)
            least, stated = self._bottom_lines(slabs, top)
            if count == len(slabs) - 1 and stated <= self._margin + OVERRUN:
                count += strict or least <= self._lowest(slab)
            if stated > self.paper.height * (1 + MOST_CLOSING) and len(slabs) > 2:
                return slabs[:count]
        least, stated = self._bottom_lines(slabs, top)
        if strict:
            held = stated <= self.paper.height - EDGE or len(slabs) < 3
        else:
            modest = stated <= self.paper.height * (1 + MOST_CLOSING)
            held = modest and least <= self._lowest(slabs[-1])
        return slabs if held and is_whole(slabs) else slabs[:count]

    def fit(self, slabs: list[Slab], last: bool) -> tuple[float, list[list[float]]]:
        """The first top line; and for each system the gap above it, and then those within it."""
        top, job = self.top_line(slabs[0]), self.job
        if not (job.keeps_distances and any(slab.authored for slab in slabs)):
            if len(slabs) == 1 and self.left_by(slabs) < 0 and not job.strict:
                top = self._shrink(slabs[0], top, self.bottom)
            above, below = self.airs
            airs = (above if slabs[0].top_distance is None else NO_AIR, below)
            if last and job.tune and heights(slabs)[1] < self.bottom - top:
                return top, natural_gaps(slabs)  # the room is left for the next tune
            return top, spread(slabs, self.bottom - top, last, job.kit.style, airs)
        least, stated = self._bottom_lines(slabs, top)
        lowest = stated if job.strict else self._lowest(slabs[-1])
        if least > lowest and len(slabs) == 1:
            top = self._shrink(slabs[0], top, lowest + slabs[0].footroom)
            least, stated = self._bottom_lines(slabs, top)
            lowest = self._lowest(slabs[0])
        if stated > self._margin + OVERRUN and len(slabs) > 1 and not job.strict:
            lowest = min(lowest, self._margin - slabs[-1].footroom)  # its distances are stale
        asked = slabs[0].top_distance
        lowered = top - self.paper.margins(self.number).top - asked if asked is not None else 0.0
        lowered = 0.0 if self.text.titled or job.strict else max(lowered, 0.0)
        return top, close_up(slabs, stated - lowest, lowered)

    @property
    def _margin(self) -> float:
        return self.paper.height - self.paper.margins(self.number).bottom

    def _bottom_lines(self, slabs: list[Slab], top: float) -> tuple[float, float]:
        """Where the last staff line lies with the least gaps, and with the natural ones."""
        least, natural = heights(slabs)
        return top + least - slabs[-1].footroom, top + natural - slabs[-1].footroom

    def _lowest(self, slab: Slab) -> float:
        """How far down its last staff line may lie, with its ink on the paper and off a footer."""
        span, staff = slab.system.span, slab.system.staves[-1]
        left, size = self.paper.margins(self.number).left + span.indent, staff.scale * span.scale
        unprintable = UNPRINTABLE / self.paper.millimetres_per_tenth
        edge = min(unprintable, max(self.paper.height - self._margin, EDGE))
        lowest = self.paper.height - edge - slab.footroom
        for box in self._footers():
            if box[2] > left and box[0] < left + span.width * span.scale:
                reach = staff.below.height((box[0] - left) / size, (box[2] - left) / size)
                lowest = min(lowest, box[1] - EDGE - (reach - staff.height) * size)
        return lowest

    def _footers(self) -> list[Box]:
        if self.text.footer >= self.paper.height:
            return []
        boxes = [box for i in self.text.items for box in ink_boxes(i.ink, i.x, i.y, rough=True)]
        return [box for box in boxes if box[1] >= self.text.bottom]

    def _shrink(self, slab: Slab, top: float, bottom: float) -> float:
        """Makes a system fit what the titles leave of its page, and returns its new top."""
        highest = self.text.top + slab.headroom
        top = min(top, max(highest, bottom - slab.least_height - slab.footroom))
        needed = slab.headroom + slab.least_height + slab.footroom
        share = max(bottom - (top - slab.headroom), needed / 20) / needed
        if share >= 0.9999:
            return top
        message = "a system is too tall for the page, so it is made smaller"
        self.job.kit.log.warn("too-tall", message)
        top -= slab.headroom * (1 - share)
        span = slab.system.span
        span.indent += span.width * span.scale * (1 - share) / 2
        span.scale *= share
        slab.headroom, slab.footroom = slab.headroom * share, slab.footroom * share
        slab.height, slab.least_height = slab.height * share, slab.least_height * share
        return top
