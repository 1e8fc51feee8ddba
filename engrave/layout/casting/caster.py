"""Casts off a score page by page, looking only a little way ahead.

Lines and pages are chosen from guesses at the systems' heights. Only the next page is drawn;
where it comes out otherwise than was guessed, it is chosen again.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Final

from engrave.layout.casting.gauges import Gauge, gauge
from engrave.layout.casting.line_breaks import Line, LineChoices
from engrave.layout.casting.long_bars import cut_long_bars
from engrave.layout.casting.page_breaks import Pages, best_lines
from engrave.layout.casting.stated_pages import Spills, may_run_on
from engrave.layout.casting.systems import fitted_system, line_width, system_layout
from engrave.layout.geometry.bar import Bar
from engrave.layout.job import Job
from engrave.layout.measuring.bars import bars_of
from engrave.layout.pages.frame import Frame
from engrave.layout.pages.paper import Paper
from engrave.layout.stacking.slabs import Slab, slab_of, well_apart

LOOK_AHEAD: Final = 2.6  # pages, within which the end of the score is seen and planned for
NEAR: Final = 1.35  # until then, only so many are planned
LINES_AHEAD: Final = 5  # at least
CHOICES: Final = 3  # of one page
ALREADY_DRAWN: Final = -0.015  # a line is not drawn again for a gain that nobody would see
CAUTION: Final = 1.04  # after a page has overflowed, lest the next choice for it does too
GIVING: Final = 0.7  # the share of gaps between staves that no ink keeps from closing
STEADY: Final = 0.03  # while guesses prove right within this, a plan to the end is kept
FIRST_GUESS: Final = 400.0  # tenths of height at which guesses are taken on trust

Depths = dict[tuple[int, int], float]  # of drawn lines, by their start and stop


class Caster:
    def __init__(self, job: Job, paper: Paper) -> None:
        self._job, self._paper = job, paper
        cut_long_bars(job, paper)
        self._source = bars_of(job)
        self._upcoming = next(self._source, None)
        self._bars: list[Bar] = []  # measured, but on no page yet
        self._gauges: list[Gauge] = []
        self._rooms: dict[tuple[int, bool], float] = {}  # of lines, by their first measure
        # Bars that have their page go one by one as new ones come. The count of objects then stays
        # level, and the cycle collector, which runs as that count rises, is left in peace.
        self._spent: list[Bar] = []
        self._drawn: list[tuple[Line, Slab]] = []  # of the first of them
        self._last: tuple[Line, Slab] | None = None  # of the page before
        self._real = self._guessed = FIRST_GUESS  # heights, of all that has been drawn
        self._planned: list[list[Line]] = []  # the later pages, once the end is in sight
        self._planned_for = 1.0  # real height over guessed
        self.spills = Spills(job)

    @property
    def next_bar(self) -> Bar | None:
        return self._bars[0] if self._bars else self._upcoming

    def ends_page(self, slabs: list[Slab]) -> bool:
        """Whether the score ends with these, or the file asks for a new page."""
        return self._is_end(self._stop_of(slabs))

    def ends_score(self, slabs: list[Slab]) -> bool:
        return self._after(self._stop_of(slabs)) is None

    def lines(self, only_first: bool) -> list[Slab]:
        """For a sheet without end."""
        count = self._look_ahead(0.0 if only_first else float("inf"))
        (lines,) = best_lines(self._choices(count), None, None)
        return list(self._slabs(lines[:1] if only_first else lines))

    def page(self, frame: Frame) -> list[Slab]:
        """The systems of the next page: at least one, even if that does not fit."""
        slabs = self._page(frame)
        while self._runs_on(slabs, frame):
            slabs = self._page(frame)
        self.spills.note_page(frame.filled_by(slabs))
        return slabs

    def _runs_on(self, slabs: list[Slab], frame: Frame) -> bool:
        """Gives up the page break after these, if they have only spilt from the page before."""
        stop = self._stop_of(slabs)
        following = self._after(stop)
        if not (following and slabs[0].authored and may_run_on(self._bars[stop - 1], following)):
            return False
        spilt = self.spills.is_spill(len(slabs), frame.filled_by(slabs), frame.number)
        following.new_page = not spilt
        return spilt

    def _page(self, frame: Frame) -> list[Slab]:
        planned, self._planned = self._planned, []
        depths: Depths = {}
        if planned and self._is_steady():
            slabs, _ = self._fill(planned[0], frame, depths)
            if len(slabs) == len(planned[0]) and self._is_steady():
                self._planned = planned[1:]
                return slabs
        sight = frame.full_room
        while True:
            count = self._look_ahead(LOOK_AHEAD * sight)
            slabs = self._as_stated(frame, count)
            if not slabs:
                if not (self._is_end(count) or self._job.settings.page_turns):
                    count = self._look_ahead(NEAR * sight)
                slabs = self._chosen(frame, count, depths)
            if self._stop_of(slabs) < count or self._is_end(count):
                return slabs
            sight *= 2  # the page has taken all the bars in sight, and may hold more

    def _as_stated(self, frame: Frame, count: int) -> list[Slab]:
        """The author's page; none where the file has no usable one."""
        if not (self._job.keeps_distances and self._bars[0].stated_width):
            return []
        (lines,) = best_lines(self._choices(count), None, None)
        slabs = frame.stated_page(self._slabs(lines), self._is_authors_page, self._job.strict)
        return slabs if any(slab.authored for slab in slabs) else []

    def _is_authors_page(self, slabs: list[Slab]) -> bool:
        return self.ends_page(slabs) and not self.spills.found

    def _chosen(self, frame: Frame, count: int, depths: Depths) -> list[Slab]:
        choices, pages = self._choices(count), self._pages(frame, count)
        looseness = self._last[0].looseness if self._last else None
        caution = 1.0
        for _ in range(CHOICES):
            judge = partial(self._judge, depths, caution)
            self._planned_for = caution * self._real / self._guessed
            lines, *later = best_lines(choices, pages, looseness, judge)
            foreseen = all(line[:2] in depths for line in lines)
            slabs, left = self._fill(lines, frame, depths)
            roomy = later and judge(later[0][0])[1] < left
            if len(slabs) == len(lines) and (foreseen or self._is_steady() or not roomy):
                self._planned = later if choices.closed and not self._job.tune else []
                break
            caution *= CAUTION if len(slabs) < len(lines) else 1.0
        return slabs

    def settle(self, slabs: list[Slab]) -> None:
        """These have their page."""
        self._last = self._drawn[len(slabs) - 1]
        done = self._last[0].stop
        self._spent = self._bars[:done]
        del self._bars[:done], self._gauges[:done]

        def moved(line: Line) -> Line:
            return line._replace(start=line.start - done, stop=line.stop - done)

        self._drawn = [(moved(line), slab) for line, slab in self._drawn[len(slabs) :]]
        self._planned = [list(map(moved, lines)) for lines in self._planned]
        if slabs[0].authored and not self._job.strict and len(self._bars) < done / 2:
            self._carry_over()

    def _carry_over(self) -> None:
        """What the author's page could not hold joins the next, and gets no page to itself."""
        if self._upcoming and self._bars and may_run_on(self._bars[-1], self._upcoming):
            self._upcoming.new_page = False

    def _stop_of(self, slabs: list[Slab]) -> int:
        return self._drawn[len(slabs) - 1][0].stop

    def _after(self, count: int) -> Bar | None:
        return self._bars[count] if count < len(self._bars) else self._upcoming

    def _is_end(self, count: int) -> bool:
        following = self._after(count)
        return following is None or following.new_page

    def _is_steady(self) -> bool:
        return abs(self._real / self._guessed / self._planned_for - 1) < STEADY

    def _look_ahead(self, depth: float) -> int:
        """Measures bars until they would fill that height or end a page, and counts them."""
        line, lines, reach, broken = self._paper.line, 0.0, 0.0, 0.0
        depth *= self._guessed / self._real
        index = 0
        while lines < LINES_AHEAD or reach < depth:
            bar = self._after(index)
            if bar is None or (bar.new_page and index):
                break
            if index == len(self._bars):
                del self._spent[-1:]
                self._upcoming = next(self._source, None)
                self._bars.append(bar)
                self._gauges.append(gauge(bar, self._upcoming, self._job))
            own = self._gauges[index]
            if bar.new_system or (index and self._bars[index - 1].ends_movement):
                short = max(1 - (lines - broken), 0.0) * bool(index)  # what that line left empty
                lines, reach = lines + short, reach + short * sum(own.depths)
                broken = lines
            share = min((bar.stated_width or own.comfort) / line, 1.0)
            lines, reach = lines + share, reach + share * sum(own.depths)
            index += 1
        return index

    def _choices(self, count: int) -> LineChoices:
        opens = self._last is None or self._last[1].system.span.closing
        bars, gauges = self._bars[:count], self._gauges[:count]
        return LineChoices(bars, gauges, self._after(count), opens, self._room, self._job)

    def _room(self, bar: Bar, opening: bool) -> float:
        key = (bar.first, opening)
        if key not in self._rooms:
            self._rooms[key] = line_width(self._job, self._paper, bar, opening)
        return self._rooms[key]

    def _pages(self, frame: Frame, count: int) -> Pages:
        job, style = self._job, self._job.kit.style
        apart = style.staff_distance + well_apart(sum(part.staves for part in job.parts))
        natural = min(max(apart, style.system_distance), style.most_system_distance)
        give = (
            natural - style.least_system_distance + style.system_padding / 3,
            (style.staff_distance - style.least_staff_distance) * GIVING,
        )
        wanted = frame.pages_left if self._after(count) is None else 0
        return Pages(
            frame.room,
            frame.full_room,
            frame.number,
            self._last is None,
            give,
            sum(air.natural for air in frame.airs),
            job.tune,
            wanted,
            job.settings.page_turns,
        )

    def _judge(self, depths: Depths, caution: float, line: Line) -> tuple[float, float]:
        depth = depths.get((line.start, line.stop))
        if depth is None:
            return line.price, line.depth * caution * self._real / self._guessed
        return line.price + ALREADY_DRAWN, depth

    def _fill(self, lines: list[Line], frame: Frame, depths: Depths) -> tuple[list[Slab], float]:
        """Those that fit, and the room that they leave. It learns their true `depths`."""
        slabs: list[Slab] = []
        left = frame.room
        for line, slab in zip(lines, self._slabs(lines), strict=True):
            after = frame.left_by([*slabs, slab])
            if line[:2] not in depths:
                self._real, self._guessed = self._real + left - after, self._guessed + line.depth
            depths[line.start, line.stop] = left - after
            if after < 0 and slabs:
                break
            slabs.append(slab)
            left = after
        return slabs, left

    def _slabs(self, lines: list[Line]) -> Iterator[Slab]:
        """Each is drawn only when it is asked for, and not twice."""
        job, drawn = self._job, self._drawn
        for index, line in enumerate(lines):
            if index == len(drawn) or drawn[index][0][:2] != line[:2]:
                del drawn[index:]  # they share bars with it, which it will move
                last = drawn[-1] if drawn else self._last
                previous = last[1] if last else None
                bars = self._bars[line.start : line.stop]
                following = self._after(line.stop)
                before = previous.system.span if previous else None
                system = fitted_system(bars, before, following, self._paper, job)
                drawn.append((line, slab_of(system, previous, system_layout(bars[0], job), job)))
            yield drawn[index][1]
