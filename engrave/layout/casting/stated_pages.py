"""Which of the file's page breaks give way, so that no system is stranded on a page by accident."""

from __future__ import annotations

from typing import Final

from engrave.layout.geometry.bar import Bar
from engrave.layout.job import Job

# Shares of a page's height.
FULL: Final = 0.75  # what follows such a page may have spilt from it
STRANDED: Final = 1 / 3  # one system that fills less was not planned
SCANT: Final = 2 / 3  # once the author's pages are given up, a page that fills less takes more


def may_run_on(last: Bar, following: Bar | None) -> bool:
    """Whether a page break between them is only about room."""
    if not (following and following.new_page) or following.page != last.page or last.ends_movement:
        return False
    print = following.measure.print
    return not (print and print.blank_pages)


class Spills:
    """An exporter writes its own page breaks beside those of an author whose pages it overfilled.

    The author's then stands one system after the exporter's, and is given up.
    """

    def __init__(self, job: Job) -> None:
        self._job = job
        self._before = 0.0  # how full the last page was
        self.found = False  # from here on, the file's pages are not ours

    def is_spill(self, systems: int, filled: float, number: int) -> bool:
        """Of a page that ends at a stated break."""
        if self._job.strict:
            return False
        if self.found:
            return filled < SCANT
        self.found = (
            systems == 1
            and filled < STRANDED
            and self._before > FULL
            # A title that belongs to a later page would come to stand over other music.
            and all(c.page <= number or c.is_page_number for c in self._job.score.credits)
        )
        return self.found

    def note_page(self, filled: float) -> None:
        self._before = filled
