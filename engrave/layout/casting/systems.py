"""Makes a line of bars into a system that fits its page."""

from __future__ import annotations

from typing import Final

from engrave.layout.casting.justify import justify
from engrave.layout.geometry.bar import Bar
from engrave.layout.geometry.system import Span, System
from engrave.layout.job import Job
from engrave.layout.measuring.signs import fit_to_staves
from engrave.layout.pages.paper import Paper
from engrave.layout.stacking.margin import needed_indent
from engrave.layout.stacking.staves import build_system, shown_staves
from engrave.score.page import SystemLayout

INTO_MARGIN: Final = 0.6  # how far into the page's margins a mark may reach, if it must
REFITS: Final = 4
STEADY_SIZE: Final = 0.92  # a shrunken system keeps the last one's size if it fills so much page


def system_layout(bar: Bar, job: Job) -> SystemLayout:
    """What the file says of the system that starts with this bar."""
    if not job.obeys:
        return SystemLayout()
    stated = job.score.defaults.system
    for part in reversed(bar.parts):
        print = part.measures[0].print
        if print and print.system:
            own = {
                name: value for name, value in print.system._asdict().items() if value is not None
            }
            stated = stated._replace(**own)
    return stated


def line_width(job: Job, paper: Paper, bar: Bar, opening: bool) -> float:
    return _indent_and_width(bar, opening, paper, job)[1]


def _indent_and_width(bar: Bar, opening: bool, paper: Paper, job: Job) -> tuple[float, float]:
    line = paper.but(bar.page).line
    stated = system_layout(bar, job)
    left = needed_indent(bar, opening, line, job)
    authored = bar.stated_width
    if stated.left_margin is not None:
        fixed = authored or job.strict or left < paper.odd.left * INTO_MARGIN
        left = stated.left_margin if fixed else max(left, stated.left_margin)
    elif authored and not opening:
        left = 0.0
    elif opening and "first_indent" in dict(job.settings.style):
        left = max(left, job.kit.style.first_indent)
    elif opening and not (job.settings.width or job.settings.incipit or job.tune or authored):
        left = max(left, min(job.kit.style.first_indent, line / 10))
    left = min(max(left, -paper.odd.left), line * 0.8)
    right = max(stated.right_margin or 0.0, -paper.odd.right)
    return left, max(line - left - right, line * 0.1)


def fitted_system(
    bars: list[Bar], before: Span | None, following: Bar | None, paper: Paper, job: Job
) -> System:
    """A system that is too wide or too tall for the page is made smaller."""
    opening = before is None or before.closing
    closing = following is None or bars[-1].ends_movement
    indent, width = _indent_and_width(bars[0], opening, paper, job)
    paper = paper.but(bars[0].page)
    margins = paper.odd
    shown = shown_staves(bars, opening, job)
    fit_to_staves(bars, shown)
    obeys = job.obeys and not any(bar.first in job.pieces for bar in bars)
    # After one that had to shrink, the same size most likely fits, and spares a drawing.
    scale = before.scale if before and not (job.strict or bars[0].stated_width) else 1.0
    inherited = scale < 1
    for attempt in range(REFITS):
        span = Span(bars, indent, width / scale, opening, closing, scale=scale)
        span.broken = following is not None and following.new_system
        span.obeys, span.strict = obeys and scale == 1, job.strict
        span.left_edge = -(indent + min(margins.left, paper.even.left) * INTO_MARGIN) / scale
        span.right_edge = (paper.line - indent) / scale
        if span.obeys:
            span.right_edge += min(margins.right, paper.even.right) * INTO_MARGIN
        justify(span, before, job)
        if span.width * scale > max(width, span.right_edge * scale) + 0.5 and not span.authored:
            _warn(
                "too-wide",
                "a bar is too wide for the page, so its system is made smaller",
                bars,
                job,
            )
            span.scale = scale = width / span.width
            span.right_edge = span.width
        system = build_system(span, shown, job)
        height = system.headroom + system.height(system.least_gaps) + system.footroom
        room = paper.height - margins.top - margins.bottom
        if span.authored and job.keeps_distances:
            room = 1e9 if job.strict else paper.height + system.headroom + system.footroom
        too_tall = height > room * (scale if inherited else 1.0)  # at its full size
        if too_tall:
            _warn("too-tall", "a system is too tall for the page, so it is made smaller", bars, job)
        if height <= room and (not inherited or (too_tall and height > room * STEADY_SIZE)):
            break
        scale = scale * room / height * 0.99 if too_tall else 1.0
        inherited = False
        if attempt == REFITS - 1:
            span.scale = scale
    return system


def _warn(code: str, message: str, bars: list[Bar], job: Job) -> None:
    job.kit.log.warn(code, message, bar=bars[0].measure.number, line=bars[0].measure.line)
