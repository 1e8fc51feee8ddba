"""The bars of a score, one after another, each measured but not yet in a system."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Final

from engrave.layout.geometry.bar import Bar, SignBlock
from engrave.layout.job import Job
from engrave.layout.measuring import signs
from engrave.layout.measuring.barlines import BEFORE_REPEAT, joined, opening_strokes, strokes_of
from engrave.layout.measuring.cells import (
    Cells,
    Grid,
    add_closing_signs,
    fill_cells,
    fit_cells,
)
from engrave.layout.measuring.hidden_staves import HiddenStaves
from engrave.layout.measuring.lanes import Lanes
from engrave.layout.measuring.multiple_rests import MultipleRests
from engrave.layout.measuring.spacing import set_springs
from engrave.layout.measuring.walk import Opening, Walk
from engrave.layout.settings import MoreMeasuresNeeded
from engrave.score.score import Measure

DOUBLE_BARS: Final = ("light-light", "light-heavy", "heavy-heavy")
# An incomplete score may have cut spanners short in its last bars, so layout keeps out of them.
MARGIN: Final = 2
RESIZED: Final = 1.12  # a staff keeps its size to the end of a line through smaller changes


def bars_of(job: Job) -> Iterator[Bar]:
    """A bar is handed on once the next is known, which settles its courtesy signs and lyrics."""
    measurer = _Measurer(job)
    measurer.skip_to(job.measures.start)
    previous: Bar | None = None
    on_line, break_due = 0, False
    while measurer.index < job.measures.stop:
        _check_read(job, measurer.index)
        bar = measurer.next(previous)
        if job.settings.bars_per_system:
            on_line = _count_off(bar, previous, on_line, job.settings.bars_per_system)
        # A break that would part the bars of one repeat sign comes after them.
        break_due = bar.new_system = bar.new_system or break_due
        if bar.inside_repeat and not (job.strict or bar.stated_width):
            bar.new_system = bar.new_page = False
        break_due = break_due and not bar.new_system
        if previous:
            yield previous
        previous = bar
    if previous:
        yield previous


def bars_alone(job: Job, indexes: list[int]) -> Iterator[Bar]:
    """Some of the bars, each as if it were the first."""
    measurer = _Measurer(job, in_part=True)
    for index in indexes:
        if index >= measurer.index:
            measurer.skip_to(index)
            yield measurer.next(None)


class _Measurer:
    def __init__(self, job: Job, in_part: bool = False) -> None:
        self.index = 0
        self._job = job
        self._walks = [Walk(part, job.obeys) for part in job.parts]
        self._lanes = Lanes(job.kit)
        check_read = (lambda index: None) if in_part else partial(_check_read, job)
        self._rests = MultipleRests(job, check_read)
        self._hidden = HiddenStaves(job, check_read)

    def skip_to(self, stop: int) -> None:
        for index in range(self.index, stop):
            self._rests.notice(index)
            for walk in self._walks:
                walk.leave(walk.enter(index, index)[0], index)
        self.index = stop

    def next(self, previous: Bar | None) -> Bar:
        job, kit, first = self._job, self._job.kit, self.index
        rest = self._rests.length(first, self._walks)
        last = first + max(rest, 1) - 1
        self.index = last + 1
        entered = [walk.enter(first, last) for walk in self._walks]
        parts = [part for part, _ in entered]
        bar = Bar(first, last, parts[0].measures[0].duration, parts, multiple_rest=rest > 0)
        right, stated = parts[0].right, job.obeys and parts[0].measures[0].width
        final = right.style == "light-heavy" and not (right.repeat or bar.measure.implicit)
        bar.concludes = final and not stated and self.index < job.measures.stop
        cells = self._fill(bar)
        bar.barline_width = max([strokes_of(part.right).width(kit) for part in parts])
        overhang = set_springs(bar, cells, self._hidden.of(bar), kit)
        bar.inside_repeat = any(any(part.repeated.values()) for part in parts)
        if previous:
            _follow(bar, previous)
        _read_print(bar, previous, job)
        _set_leads(bar, previous, [openings for _, openings in entered], overhang, job)
        bar.least_for_notes = bar.least[:]
        self._lanes.claim(bar, previous)
        return bar

    def _fill(self, bar: Bar) -> list[Cells]:
        """Gives the bar its chords and columns."""
        kit, more = self._job.kit, bar.last + 1 < self._job.measures.stop
        grid = Grid(bar.duration)
        cells: list[Cells] = []
        for walk, part, style in zip(self._walks, bar.parts, self._rests.styles, strict=True):
            own: Cells
            if bar.multiple_rest:
                part.shapes, part.rest_style = [[] for _ in part.states], style
                own = [{} for _ in part.states]
            else:
                own = fill_cells(walk, part, bar.first, grid, kit)
                for harmony in part.measures[0].harmonies:
                    grid.at(harmony.onset)
                for figured in part.measures[0].figured_bass:
                    grid.at(figured.onset)
            walk.leave(part, bar.first)
            if not bar.concludes:
                add_closing_signs(walk, bar.last, more, own, grid, kit)
            fit_cells(part, own, kit)
            cells.append(own)
        if "middle" in [line.location for part in bar.parts for line in part.measures[0].barlines]:
            from engrave.layout.measuring.middle_barlines import add_middle_barlines

            add_middle_barlines(bar.parts, cells, grid, kit)
        bar.columns = [grid.columns[onset] for onset in sorted(grid.columns)]
        return cells


def _follow(bar: Bar, previous: Bar) -> None:
    bar.continues = bar.measure.implicit and any(
        part.right.style == "none" and not part.right.repeat for part in previous.parts
    )
    for before, part in zip(previous.parts, bar.parts, strict=True):
        if before.states is not part.states:
            bar.resized |= any(
                b.details.visible and not 1 / RESIZED < a.scale / b.scale < RESIZED
                for a, b in zip(before.states, part.states, strict=True)
            )


def _count_off(bar: Bar, previous: Bar | None, on_line: int, wanted: int) -> int:
    """How many bars its line has with it. A pickup and the rest of a bar do not count."""
    if previous is None or previous.ends_movement:
        bar.new_system, on_line = True, 0
    counts = not bar.measure.implicit
    if previous and on_line >= wanted and not bar.inside_repeat:
        right, left = previous.parts[0].right, bar.parts[0].left
        # The upbeat of a new section goes with that section.
        if counts or right.repeat or right.style in DOUBLE_BARS or (left and left.repeat):
            bar.new_system, on_line = True, 0
    return on_line + counts


def _check_read(job: Job, index: int) -> None:
    if not job.score.complete and index + MARGIN >= len(job.parts[0].measures):
        raise MoreMeasuresNeeded


def _set_leads(
    bar: Bar, previous: Bar | None, openings: list[list[Opening]], overhang: float, job: Job
) -> None:
    kit, style = job.kit, job.kit.style
    changed = any(openings)
    fresh = previous is not None and previous.parts[0].right.style in DOUBLE_BARS
    renumbered = previous is not None and fresh and _restarts(previous.measure, bar.measure)
    if previous and renumbered and previous.parts[0].right.style == "light-heavy":
        # A repeat alone may only close a strain; with new signs after it, it closes a minuet.
        previous.ends_movement = changed or not previous.parts[0].right.repeat
    opens = previous is None or previous.ends_movement
    if (
        previous
        and not changed
        and not opens
        and previous.header.time_x is None
        and _same_states(previous, bar)
    ):
        bar.header = previous.header
    else:
        bar.header = signs.header(bar.parts, openings, opens, fresh, kit)
    if previous and changed:
        bar.changes = signs.changes(openings, fresh, previous.concludes, kit)
        if not (renumbered or previous.concludes):
            previous.courtesy = bar.changes

    opening = max(
        [s.width(kit) for part in bar.parts if (s := opening_strokes(part.left))], default=0.0
    )

    def lead(block: SignBlock) -> float:
        gap = style.after_signs if block.width and not opening else style.after_barline
        repeat = opening + (BEFORE_REPEAT if opening and block.width else 0.0)
        return (
            block.width
            + repeat
            + max(gap, overhang + style.before_accidental + (3 if block.width else 0))
        )

    bar.header_lead, bar.inline_lead = lead(bar.header), lead(bar.changes)
    if previous and bar.continues and not (previous.barline_width or bar.changes.width or opening):
        bar.inline_lead = overhang
    if previous and opening and not (bar.changes.width or bar.gap):
        # It merges with the barline before.
        merged = max(
            joined(a.right, b.left).width(kit)
            for a, b in zip(previous.parts, bar.parts, strict=True)
        )
        bar.inline_lead += merged - previous.barline_width - opening


def _restarts(before: Measure, measure: Measure) -> bool:
    """Bar 1 after its pickup does not, nor does the second half of bar 1."""
    goes_on = before.number == "0" or (before.number == measure.number and measure.implicit)
    return measure.number in ("0", "1") and not goes_on


def _same_states(previous: Bar, bar: Bar) -> bool:
    return all(a.states is b.states for a, b in zip(previous.parts, bar.parts, strict=True))


def _read_print(bar: Bar, previous: Bar | None, job: Job) -> None:
    if not job.keeps_breaks:
        return
    for part in reversed(bar.parts):
        if job.obeys:
            bar.stated_width = part.measures[0].width or bar.stated_width
        if stated := part.measures[0].print:
            bar.new_system |= bool(stated.new_page or stated.new_system)
            bar.same_system |= stated.new_system is False
            if job.obeys:
                bar.new_page |= bool(stated.new_page) and job.keeps_distances
                bar.page = stated.page or bar.page
                bar.gap = max(stated.measure_distance or bar.gap, 0.0)
    if bar.page is None and previous and not bar.new_page:
        bar.page = previous.page
