"""What a system takes over from the parts that it shows no staff of."""

from __future__ import annotations

from engrave.layout.geometry.bar import Bar
from engrave.layout.geometry.system import Strip
from engrave.layout.job import Job
from engrave.layout.measuring.walk import barline_at, last_measure
from engrave.score.score import Measure
from engrave.score.spanners import Line
from engrave.score.system_marks import borrowed, lends_all, with_barlines


def directions_outlive(bars: list[Bar], position: int, job: Job) -> bool:
    """Whether that part can be hidden, and none of its directions be lost."""
    own, others = job.parts[position], job.parts[:position] + job.parts[position + 1 :]
    return all(
        lends_all(own.measures[index], [part.measures[index] for part in others])
        for index in range(bars[0].first, bars[-1].last + 1)
        if own.measures[index].directions
    )


def take_over(top: Strip, job: Job) -> None:
    for bar in top.span.bars:
        _share_barlines(bar, top.span.hidden_parts)
    _borrow_marks(top, job)


def _share_barlines(bar: Bar, hidden: tuple[int, ...]) -> None:
    others = [bar.parts[position] for position in hidden]
    stated = [measure for other in others for measure in other.measures if measure.barlines]
    for part in bar.parts if stated else ():
        first, last = (
            with_barlines(part.measures[end], [other.measures[end] for other in others])
            for end in (0, -1)
        )
        part.left, part.right = barline_at(first, "left"), barline_at(last, "right") or part.right
        gained = {each.onset for each in first if each not in part.measures[0].barlines}
        middle = {
            line.column: line
            for other in others
            for line in other.barlines
            if line.column.onset in gained
        }
        part.barlines = list(({line.column: line for line in part.barlines} | middle).values())


def _borrow_marks(top: Strip, job: Job) -> None:
    span = top.span

    def at(index: int) -> Measure:
        measures = list(enumerate(part.measures[index] for part in job.parts))
        shown = [measure for position, measure in measures if position not in span.hidden_parts]
        return borrowed(shown, [measures[position][1] for position in span.hidden_parts])

    opening = span.bars[0]
    top.borrowed = {index: at(index) for index in range(opening.first, span.bars[-1].last + 1)}
    earlier = {  # where dashes began that may run on into this system
        line.start.measure
        for position in span.hidden_parts
        for line in opening.parts[position].open_spanners
        if isinstance(line, Line) and line.kind == "dashes"
    }
    for measure in (*map(at, sorted(earlier)), *top.borrowed.values()):
        if dashes := [line for line in measure.spanners if last_measure(line) >= opening.first]:
            top.spanners += dashes
            top.kinds.add("dashes")
