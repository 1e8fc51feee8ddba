"""Lays out a score page by page, looking only a little way ahead."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Final

from engrave.diagnostics import Log
from engrave.display.sheet import Group, Item, Sheet
from engrave.layout.casting.page_breaks import (
    Slab,
    close_up,
    first_page,
    heights,
    slab_of,
    spills,
    spread,
)
from engrave.layout.casting.systems import squeezed, system_layout, systems_of
from engrave.layout.core.boxes import touches
from engrave.layout.core.kit import Kit
from engrave.layout.geometry.system import System
from engrave.layout.job import Job, job_for
from engrave.layout.pages.credits import PageText, page_text, warn_of_lost_credits
from engrave.layout.pages.paper import Paper, keeps_layout, paper_for, tenths_per_point
from engrave.layout.settings import Settings
from engrave.layout.stacking.staff_lines import assemble
from engrave.score.page import Print
from engrave.score.score import Score
from engrave.typeface.music import BUNDLED_MUSIC_FONTS, MusicFont, music_font

LOOK_AHEAD: Final = 2.0  # pages
TANGLED: Final = 8.0  # a credit that reaches further into a staff was not meant to
OVERRUN: Final = 5.0  # into the bottom margin, which rounding explains


def paginate(score: Score, settings: Settings, log: Log) -> Iterator[Sheet]:
    font = _music_font(score, settings)
    kit = Kit(font, score.defaults, tenths_per_point(score, settings), log, settings.text_font)
    job = job_for(score, settings, kit, keeps_layout(score, settings))
    paper, shrunk = paper_for(score, settings)
    if shrunk:
        log.warn("too-tall", "the score has too many staves for the page, so they are made smaller")
    slabs = _slabs(systems_of(job, paper), None, job)
    if settings.width or settings.incipit:
        yield _continuous([next(slabs)] if settings.incipit else list(slabs), paper, job)
        warn_of_lost_credits(1, job)
    else:
        yield from _pages(slabs, paper, job)


def _music_font(score: Score, settings: Settings) -> MusicFont:
    named = [name.lower() for name in score.defaults.music_font.family]
    stated = next((name for name in named if name in BUNDLED_MUSIC_FONTS), "bravura")
    return music_font(settings.music_font or stated)


def _slabs(systems: Iterable[System], previous: Slab | None, job: Job) -> Iterator[Slab]:
    for system in systems:
        span = system.span
        stated = system_layout(span.bars[0], job)
        outgrown = previous is not None and previous.system.staves[-1].outgrown
        exact = job.strict or (span.authored and not outgrown)
        previous = slab = slab_of(system, previous, stated.distance, exact, job.kit.style)
        slab.top_distance, slab.new_page = stated.top_distance, span.bars[0].new_page
        yield slab


def _pages(slabs: Iterator[Slab], usual: Paper, job: Job) -> Iterator[Sheet]:
    waiting: list[Slab] = []
    upcoming = next(slabs, None)
    number, printed = 0, 0
    while waiting or upcoming:
        if upcoming and not waiting:
            waiting.append(upcoming)
            upcoming = next(slabs, None)
        first = waiting[0]
        bar = first.system.span.bars[0]
        paper = usual.but(bar.page)
        print = bar.measure.print if job.obeys and (bar.new_page or not number) else None
        for _ in range(_pages_before(print, number, job)):
            number, printed = number + 1, printed + 1
            yield _sheet(page_text(number, str(printed), paper, job).items, [], paper)
        number += 1
        label = print.page_number if print and print.page_number else str(printed + 1)
        printed = int(label) if label.isdecimal() and len(label) < 9 else printed + 1
        text = page_text(number, label, paper, job)
        top = _top(first, text, number, paper, job)
        margins = paper.margins(number)
        room = paper.height - margins.top - margins.bottom
        while upcoming and not upcoming.new_page and heights(waiting)[0] < LOOK_AHEAD * room:
            waiting.append(upcoming)
            upcoming = next(slabs, None)
        final = upcoming is None or upcoming.new_page
        if upcoming is None and spills(waiting, text.bottom - top, room):
            waiting = _one_fewer(waiting, usual, job)
            first = waiting[0]
            top = _top(first, text, number, paper, job)
        count = _stated_page(waiting, top, final, number, paper, job)
        count = count or first_page(waiting, text.bottom - top, room, final)
        page, waiting = waiting[:count], waiting[count:]
        bottom = paper.height - 2 if first.authored else text.bottom
        if count == 1 and top + heights(page)[0] > bottom and not job.strict:
            top = _shrink(first, text.top, top, bottom, job)
        if first.authored and not job.strict:
            close_up(page, paper.height - margins.bottom - top, OVERRUN)
        gaps = spread(page, text.bottom - top, final and not waiting, job.kit.style)
        yield _sheet(text.items, _stack(page, gaps, top, number, paper, job)[0], paper)
    warn_of_lost_credits(number, job)


def _one_fewer(slabs: list[Slab], paper: Paper, job: Job) -> list[Slab]:
    """Saves the last page, if a small squeeze can."""
    start = max((index for index, slab in enumerate(slabs) if slab.system.span.opening), default=0)
    systems = squeezed([slab.system for slab in slabs[start:]], job, paper)
    if not systems:
        return slabs
    return [*slabs[:start], *_slabs(systems, slabs[start - 1] if start else None, job)]


def _pages_before(print: Print | None, number: int, job: Job) -> int:
    """Blank pages; and a title page, where the first bar asks for a new one."""
    if print is None:
        return 0
    title_page = not number and print.new_page and any(c.page > 1 for c in job.score.credits)
    return print.blank_pages or int(bool(title_page))


def _top(first: Slab, text: PageText, number: int, paper: Paper, job: Job) -> float:
    """Where the page's first staff line lies."""
    clear = text.top + first.headroom
    if first.top_distance is None:
        return clear
    stated = paper.margins(number).top + first.top_distance
    if job.strict:
        return max(stated, 0.0)
    if not first.authored:
        return max(stated, clear if text.items or stated < first.headroom else 0.0)
    left = paper.margins(number).left + first.system.span.indent
    staff = (left, stated, left + first.system.span.width, stated + first.system.staves[0].height)
    covered = text.titled or touches(staff, text.stated, -TANGLED)
    return max(stated, clear if covered else first.headroom)


def _stated_page(
    slabs: list[Slab], top: float, final: bool, number: int, paper: Paper, job: Job
) -> int:
    """How many systems the file puts on this page; 0 where it does not tell."""
    if not all(slab.authored for slab in slabs):
        return 0
    if final and (top + heights(slabs)[0] <= paper.height - 2 or (job.strict and len(slabs) < 3)):
        return len(slabs)
    bottom = paper.height - paper.margins(number).bottom + OVERRUN
    return max(
        sum(top + heights(slabs[:count])[0] <= bottom for count in range(1, len(slabs) + 1)), 1
    )


def _shrink(slab: Slab, highest: float, top: float, bottom: float, job: Job) -> float:
    """Makes a system fit what the titles leave of its page, and returns its new top."""
    top = min(top, max(highest + slab.headroom, bottom - slab.least_height - slab.footroom))
    needed = slab.headroom + slab.least_height + slab.footroom
    share = max(bottom - (top - slab.headroom), needed / 20) / needed
    if share >= 1:
        return top
    job.kit.log.warn("too-tall", "a system is too tall for the page, so it is made smaller")
    top -= slab.headroom * (1 - share)
    slab.system.span.scale *= share
    slab.system.span.indent += slab.system.span.width * slab.system.span.scale * (1 / share - 1) / 2
    slab.headroom, slab.footroom = slab.headroom * share, slab.footroom * share
    slab.height, slab.least_height = slab.height * share, slab.least_height * share
    return top


def _stack(
    slabs: list[Slab], gaps: list[list[float]], y: float, number: int, paper: Paper, job: Job
) -> tuple[list[Group], float]:
    """The systems in their places, and the y of the last bottom line."""
    margins = paper.margins(number)
    groups: list[Group] = []
    for slab, (above, *between) in zip(slabs, gaps, strict=True):
        system = slab.system
        group = assemble(system, between, margins.left, job)
        group.x, group.y = margins.left + system.span.indent, y + above
        if groups:
            group.items += _dividers(slab, -above / 2, job)
        groups.append(group)
        y = group.y + system.height(between)
    return groups, y


def _dividers(slab: Slab, y: float, job: Job) -> list[Item]:
    span = slab.system.span
    stated = system_layout(span.bars[0], job)
    sign = job.kit.glyph("systemDivider")
    y -= (sign.top + sign.bottom) / 2
    return [
        Item(
            "system-divider",
            sign.ink,
            x + format.relative_x,
            y - format.relative_y,
            None,
            format.color,
        )
        for format, x in (
            (stated.left_divider, 0.0),
            (stated.right_divider, span.width - sign.right),
        )
        if format and format.visible
    ]


def _continuous(slabs: list[Slab], paper: Paper, job: Job) -> Sheet:
    text = page_text(1, "1", paper, job)
    gaps = [[0.0 if slab is slabs[0] else slab.gap, *slab.system.gaps] for slab in slabs]
    groups, y = _stack(slabs, gaps, text.top + slabs[0].headroom, 1, paper, job)
    lift = text.bottom - y - slabs[-1].footroom
    for item in text.items:
        if item.y > paper.height / 2:  # the foot of the page follows the music up
            item.y -= lift - job.kit.style.system_padding
    footer = any(item.y > y for item in text.items) * job.kit.style.system_padding
    return _sheet(text.items, groups, paper._replace(height=round(paper.height - lift + footer, 2)))


def _sheet(items: list[Item], groups: list[Group], paper: Paper) -> Sheet:
    content = Group("page", items=items, groups=groups)
    return Sheet(paper.width, paper.height, paper.millimetres_per_tenth, content)
