"""The bars of a score, one after another, each measured but not yet in a system."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from engrave.layout.geometry.bar import Bar, SignBlock
from engrave.layout.job import Job
from engrave.layout.measuring import signs
from engrave.layout.measuring.barlines import BEFORE_REPEAT, joined, opening_strokes, strokes_of
from engrave.layout.measuring.cells import (
    Cells,
    Grid,
    add_closing_signs,
    add_middle_barlines,
    fill_cells,
    fit_cells,
)
from engrave.layout.measuring.lanes import Lanes
from engrave.layout.measuring.spacing import set_springs
from engrave.layout.measuring.walk import Opening, Walk
from engrave.layout.settings import MoreMeasuresNeeded
from engrave.score.attributes import MeasureStyle
from engrave.score.score import Measure

DOUBLE_BARS: Final = ("light-light", "light-heavy", "heavy-heavy")
# An incomplete score may have cut spanners short in its last bars, so layout keeps out of them.
MARGIN: Final = 2


def bars_of(job: Job) -> Iterator[Bar]:
    """A bar is handed on once the next is known, which settles its courtesy signs and lyrics."""
    walks = [Walk(part) for part in job.parts]
    for index in range(job.measures.start):
        for walk in walks:
            walk.leave(walk.enter(index, index)[0], index)
    lanes = Lanes(job.kit)
    previous: Bar | None = None
    index, on_line = job.measures.start, 0
    while index < job.measures.stop:
        _check_read(job, index)
        bar = _bar(job, walks, index, previous)
        lanes.claim(bar, previous)
        if job.settings.bars_per_system:
            on_line = _count_off(bar, previous, on_line, job.settings.bars_per_system)
        if previous:
            yield previous
        previous, index = bar, bar.last + 1
    if previous:
        yield previous


def _count_off(bar: Bar, previous: Bar | None, on_line: int, wanted: int) -> int:
    """How many bars its line has with it. A pickup and the rest of a bar do not count."""
    if previous is None or previous.ends_movement:
        bar.new_system, on_line = True, 0
    if bar.measure.implicit or bar.continues:
        return on_line
    if on_line >= wanted and not bar.inside_repeat:
        bar.new_system, on_line = True, 0
    return on_line + 1


def _check_read(job: Job, index: int) -> None:
    if not job.score.complete and index + MARGIN >= len(job.parts[0].measures):
        raise MoreMeasuresNeeded


def _bar(job: Job, walks: list[Walk], first: int, previous: Bar | None) -> Bar:
    kit = job.kit
    rest = _multiple_rest(job, first)
    last = first + max(rest, 1) - 1
    entered = [walk.enter(first, last) for walk in walks]
    parts = [part for part, _ in entered]
    bar = Bar(first, last, parts[0].measures[0].duration, parts, multiple_rest=rest > 0)
    grid = Grid(bar.duration)
    cells: list[Cells] = []
    for walk, part in zip(walks, parts, strict=True):
        if rest:
            part.shapes = [[] for _ in part.states]
        own = [{} for _ in part.states] if rest else fill_cells(walk, part, first, grid, kit)
        walk.leave(part, first)
        add_closing_signs(walk, last, last + 1 < job.measures.stop, own, grid, kit)
        fit_cells(part, own, kit)
        measure = part.measures[0]
        if not rest:
            if measure.barlines:
                add_middle_barlines(part, own, grid, kit)
            for harmony in measure.harmonies:
                grid.at(harmony.onset)
            for figured in measure.figured_bass:
                grid.at(figured.onset)
        cells.append(own)
    bar.columns = [grid.columns[onset] for onset in sorted(grid.columns)]
    bar.continues = (
        previous is not None
        and bar.measure.implicit
        and all(part.right.style == "none" and not part.right.repeat for part in previous.parts)
    )
    bar.barline_width = max([strokes_of(part.right).width(kit) for part in parts])
    overhang = set_springs(bar, cells, kit)
    bar.inside_repeat = any(any(part.repeated.values()) for part in parts)
    _read_print(bar, previous, job)
    _set_leads(bar, previous, [openings for _, openings in entered], overhang, job)
    return bar


def _multiple_rest(job: Job, first: int) -> int:
    """How many measures a multi-bar rest that starts here can stand for in all the parts."""
    counts = [
        change.value.measures
        for part in job.parts
        for change in part.measures[first].changes
        if isinstance(change.value, MeasureStyle) and change.value.kind == "multiple-rest"
    ]
    if not counts:
        return 0
    _check_read(job, first + min(counts))
    for index in range(first, min(first + min(counts), job.measures.stop)):
        for part in job.parts:
            measure = part.measures[index]
            if not _is_silent(measure) or (
                index > first and _interrupts(part.measures[index - 1], measure)
            ):
                return index - first if index - first > 1 else 0
    return min(min(counts), job.measures.stop - first)


def _is_silent(measure: Measure) -> bool:
    return all(
        chord.rest and not chord.notes[0].marks and not chord.lyrics for chord in measure.chords
    )


def _interrupts(before: Measure, measure: Measure) -> bool:
    barlines = [b for b in before.barlines if b.location != "left"]
    barlines += [b for b in measure.barlines if b.location != "right"]
    return any(b.repeat or b.style not in (None, "regular") for b in barlines) or any(
        not isinstance(change.value, MeasureStyle) for change in measure.changes
    )


def _set_leads(
    bar: Bar, previous: Bar | None, openings: list[list[Opening]], overhang: float, job: Job
) -> None:
    kit, style = job.kit, job.kit.style
    changed = any(openings)
    fresh = previous is not None and previous.parts[0].right.style in DOUBLE_BARS
    renumbered = fresh and bar.measure.number in ("0", "1")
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
        bar.changes = signs.changes(openings, fresh, kit)
        if not renumbered:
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
    if bar.continues and not (bar.changes.width or opening):
        bar.inline_lead = overhang
    if previous and opening and not (bar.changes.width or bar.gap):
        # It merges with the barline before.
        merged = max(
            joined(a.right, b.left).width(kit)
            for a, b in zip(previous.parts, bar.parts, strict=True)
        )
        bar.inline_lead += merged - previous.barline_width - opening


def _same_states(previous: Bar, bar: Bar) -> bool:
    return all(a.states is b.states for a, b in zip(previous.parts, bar.parts, strict=True))


def _read_print(bar: Bar, previous: Bar | None, job: Job) -> None:
    if not job.keeps_breaks:
        return
    for part in reversed(bar.parts):
        if stated := part.measures[0].print:
            bar.new_system |= bool(stated.new_page or stated.new_system)
            bar.same_system |= stated.new_system is False
            if job.obeys:
                bar.new_page |= bool(stated.new_page) and job.keeps_distances
                bar.page = stated.page or bar.page
                bar.gap = max(stated.measure_distance or bar.gap, 0.0)
    if bar.inside_repeat and not (job.strict or bar.stated_width):
        bar.new_system = bar.new_page = False
    if bar.page is None and previous and not bar.new_page:
        bar.page = previous.page
