"""A title block of ours: the part's name, titles, the names beside them and a foreword."""

from __future__ import annotations

from typing import Final

from engrave.display.sheet import Item
from engrave.layout.job import Job
from engrave.layout.pages.credits.lines import Block, Lines, fitted
from engrave.layout.pages.credits.slots import Entry, entry_of, from_metadata, in_reading_order
from engrave.layout.pages.paper import Paper

TITLE_GAP: Final = 14.0
LINE_GAP: Final = 5.5
COLUMN_GAP: Final = 30.0
FROM_MUSIC: Final = 22.0
TALLEST: Final = 0.25  # of the page, for one credit
TALLEST_BLOCK: Final = 0.6  # and for all of them, so that there is room for music


def title_block(job: Job, paper: Paper, number: int) -> Block:
    """For a score that starts under another, on page `number`."""
    score = job.score
    if not job.settings.title or job.settings.incipit:
        return Block([], 0.0)
    credits = [c for c in score.credits if c.page == 1 and not c.is_page_number]
    entries = [entry_of(credit, score) for credit in in_reading_order(credits)]
    return heading(entries + from_metadata(score), job, paper, number)


def heading(entries: list[Entry], job: Job, paper: Paper, number: int) -> Block:
    """Of those entries that come before the music. Its height includes the air under it."""
    block = _Heading(entries, job, paper, number, paper.height * TALLEST).block()
    if block.height > paper.height * TALLEST_BLOCK:
        tallest = paper.height * TALLEST_BLOCK / len(block.items) / 2  # each has a gap as well
        block = _Heading(entries, job, paper, number, tallest).block()
    return block


class _Heading:
    def __init__(
        self, entries: list[Entry], job: Job, paper: Paper, number: int, tallest: float
    ) -> None:
        margins = paper.margins(number)
        self.entries, self.kit, self.tallest = entries, job.kit, tallest
        self.left, self.right = margins.left, paper.width - margins.right
        self.width = self.right - self.left
        self.items: list[Item] = []

    def block(self) -> Block:
        y = self._stack(self._lines("preface"), 0.0, TITLE_GAP)
        corner, titles = self._lines("corner"), self._lines("title")
        below = self._stack(corner, y, LINE_GAP)
        if corner and not self._fits_beside(titles, corner, below - y):
            y = below + LINE_GAP
        y = max(self._stack(titles, y, TITLE_GAP), below)
        y = self._stack(self._lines("foreword"), self._bylines(y), TITLE_GAP)
        return Block(self.items, y + FROM_MUSIC - LINE_GAP if self.items else 0.0)

    def _lines(self, zone: str, side: str | None = None, width: float = 0.0) -> list[Lines]:
        found = (
            fitted(entry, width or self.width, self.tallest, self.kit)
            for entry in self.entries
            if entry.slot.zone == zone and side in (None, entry.slot.align)
        )
        return [lines for lines in found if lines.stencil.ink]

    def _stack(self, column: list[Lines], y: float, gap: float) -> float:
        for lines in column:
            self.items.append(lines.item(self.left, self.right, y))
            y += lines.height + min(gap, lines.height)
        return y

    def _fits_beside(self, titles: list[Lines], corner: list[Lines], depth: float) -> bool:
        free = self.width - 2 * (_widest(corner) + COLUMN_GAP)
        for lines in titles:
            if depth > 0 and lines.stencil.width > free:
                return False
            depth -= lines.height + TITLE_GAP
        return True

    def _bylines(self, y: float) -> float:
        """The poet on the left and the composer on the right, on one baseline."""
        y = self._stack(self._lines("byline", "center"), y, LINE_GAP)
        room = self.width - min(COLUMN_GAP, self.width / 10)
        poets, composers = self._lines("byline", "left"), self._lines("byline", "right")
        if poets and composers and _widest(poets) + _widest(composers) > room:
            poets = self._lines("byline", "left", max(room / 2, room - _widest(composers)))
            composers = self._lines("byline", "right", room - _widest(poets))
        columns = [column for column in (poets, composers) if column]
        baseline = y - min((column[0].top for column in columns), default=0.0)
        ends = [self._stack(column, baseline + column[0].top, LINE_GAP) for column in columns]
        return max(ends, default=y)


def _widest(column: list[Lines]) -> float:
    return max((lines.stencil.width for lines in column), default=0.0)
