"""Lays out a score, and those that follow it, page by page."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from engrave.diagnostics import Log
from engrave.display.sheet import Sheet
from engrave.layout.casting.caster import Caster
from engrave.layout.job import Job, job_for
from engrave.layout.pages.composing import Forme
from engrave.layout.pages.credits import (
    PageText,
    closing_blocks,
    page_text,
    title_block,
    warn_of_lost_credits,
)
from engrave.layout.pages.frame import Frame
from engrave.layout.pages.paper import Paper, paper_for
from engrave.layout.settings import Settings
from engrave.layout.stacking.slabs import Slab
from engrave.layout.stacking.spreading import natural_gaps
from engrave.score.page import Print
from engrave.score.score import Score

BETWEEN_SCORES: Final = 50.0  # from the ink of one to the title of the next
WORTH_STARTING: Final = 0.4  # of a page: with less left, a tune starts there only if it ends there


def paginate(score: Score, settings: Settings, log: Log) -> Iterator[Sheet]:
    if settings.width or settings.incipit:
        yield _continuous(score, settings, log)
    elif settings.fit_pages:
        from engrave.layout.pages.fitting import fitted_pages

        yield from fitted_pages(_formes, score, settings, log)
    else:
        yield from (forme.sheet() for forme in _formes(score, settings, log))


def _jobs(score: Score, settings: Settings, log: Log) -> Iterator[tuple[Job, Paper]]:
    scores = (score,) if settings.incipit else (score, *score.following)
    tunes = any(each.runs_on for each in scores)
    for position, each in enumerate(scores, 1):
        paper, shrunk = paper_for(each, settings)
        if shrunk:
            message = "the score has too many staves for the page, so they are made smaller"
            log.warn("too-tall", message)
        job = job_for(each, settings, log, tunes)
        job.final = position == len(scores)
        yield job, paper


def _formes(score: Score, settings: Settings, log: Log) -> Iterator[Forme]:
    book = _Book()
    for job, paper in _jobs(score, settings, log):
        yield from book.add(job, paper)
    yield from book.turn()


class _Book:
    """A page is handed on as soon as nothing more can join it."""

    def __init__(self) -> None:
        self._open: Forme | None = None
        self._number = self._printed = 0
        self._own = 0  # the page's number within its score; 0 where that started in mid-page

    def turn(self) -> Iterator[Forme]:
        if self._open:
            yield self._open
        self._open = None

    def add(self, job: Job, usual: Paper) -> Iterator[Forme]:
        if not job.score.runs_on:
            yield from self.turn()
        caster, first_score = Caster(job, usual), not self._number
        self._own = int(self._run_on(caster, job, usual))
        while bar := caster.next_bar:
            yield from self.turn()
            paper = usual.but(bar.page)
            print = bar.measure.print if job.obeys and (bar.new_page or not self._own) else None
            for _ in range(_pages_before(print, self._own, job)):
                yield self._new_page(None, paper, job)
            label = print.page_number if print and first_score and not caster.spills.found else None
            page = self._open = self._new_page(label, paper, job)
            frame = Frame(paper, page.number, page.text, job, self._pages_left(job))
            _set(caster.page(frame), caster, frame, page, job)
        yield from self._close(job, usual)
        warn_of_lost_credits(self._own, job)

    def _pages_left(self, job: Job) -> int:
        wanted = job.settings.fit_pages
        return max(wanted - self._number + 1, 1) if wanted and job.final else 0

    def _new_page(self, label: str | None, paper: Paper, job: Job) -> Forme:
        self._number, self._own = self._number + 1, self._own + 1
        numeric = label and label.isdecimal() and len(label) < 9
        self._printed = int(label) if label and numeric else self._printed + 1
        text = page_text(self._number, label or str(self._printed), paper, job, self._own)
        return Forme(paper, self._number, text, text.top)

    def _run_on(self, caster: Caster, job: Job, paper: Paper) -> bool:
        """Starts a score under the one before, if its title and enough of its music fit there."""
        page = self._open
        if page is None or page.paper != paper or caster.next_bar is None:
            return False
        title, top = title_block(job, paper, page.number), page.y + BETWEEN_SCORES
        text = PageText(top + title.height, page.text.bottom, page.text.footer, titled=True)
        frame = Frame(paper, page.number, text, job, self._pages_left(job))
        if frame.room < job.kit.style.system_distance:
            return False
        slabs = caster.page(frame)
        whole = caster.ends_page(slabs)
        if frame.left_by(slabs) < 0 or not (whole or frame.room > WORTH_STARTING * frame.full_room):
            return False
        page.add_text(title.items, top, title.height)
        _set(slabs, caster, frame, page, job)
        return True

    def _close(self, job: Job, paper: Paper) -> Iterator[Forme]:
        """The text after a score's last system."""
        for index, block in enumerate(closing_blocks(job, paper, self._number)):
            page, number = self._open, self._number
            if page is None or page.y + block.height > page.text.bottom:
                yield from self.turn()
                page = self._open = self._new_page(None, paper, job)
            if paper.margins(page.number) != paper.margins(number):
                block = closing_blocks(job, paper, page.number)[index]
            page.add_text(block.items, page.y, block.height)


def _set(slabs: list[Slab], caster: Caster, frame: Frame, page: Forme, job: Job) -> None:
    if caster.ends_score(slabs):
        closing = sum(block.height for block in closing_blocks(job, frame.paper, frame.number))
        frame.reserved = closing if closing < frame.left_by(slabs) else 0.0
    page.add_systems(slabs, *frame.fit(slabs, caster.ends_page(slabs)), job)
    caster.settle(slabs)


def _pages_before(print: Print | None, own: int, job: Job) -> int:
    """Blank pages; and a title page, where the first bar asks for a new one."""
    if print is None:
        return 0
    if print.blank_pages or own or not print.new_page:
        return print.blank_pages
    pages = {c.page for c in job.score.credits if not {"page number", "rights"} & set(c.types)}
    return int(1 in pages and len(pages) > 1)


def _continuous(score: Score, settings: Settings, log: Log) -> Sheet:
    """One sheet, as tall as the music needs."""
    page: Forme | None = None
    for job, paper in _jobs(score, settings, log):
        if page is None:
            text = page_text(1, "1", paper, job)
            page = Forme(paper, 1, text, text.top)
        else:
            title = title_block(job, page.paper, 1)
            page.add_text(title.items, page.y + BETWEEN_SCORES, title.height)
        slabs = Caster(job, page.paper).lines(settings.incipit)
        page.add_systems(slabs, page.y + slabs[0].headroom, natural_gaps(slabs), job)
        for block in closing_blocks(job, page.paper, 1):
            page.add_text(block.items, page.y, block.height)
        warn_of_lost_credits(1, job)
    assert page is not None
    feet = [item for item in page.text.items if item.y > page.paper.height / 2]
    lift = page.text.bottom - page.y - job.kit.style.system_padding * bool(feet)
    for item in feet:  # the foot of the page follows the music up
        item.y -= lift
    page.paper = page.paper._replace(height=round(page.paper.height - lift, 2))
    return page.sheet()
