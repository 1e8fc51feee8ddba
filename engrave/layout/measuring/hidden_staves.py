"""Staves that only playback uses, whose notes must not shape the page."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from engrave.layout.geometry.bar import Bar
from engrave.layout.job import Job
from engrave.score.attributes import StaffDetails
from engrave.score.score import Part

BEYOND_ANY_LINE: Final = 40  # measures


class HiddenStaves:
    def __init__(self, job: Job, check_read: Callable[[int], None]) -> None:
        self._job, self._check_read = job, check_read
        self._seen: dict[tuple[int, int], int] = {}  # the last measure that showed each
        self._next: dict[tuple[int, int], int] = {}  # and the next that will

    def of(self, bar: Bar) -> set[tuple[int, int]]:
        """By part and staff, those with notes that no line with this bar can show."""
        hidden = set()
        for position, part in enumerate(bar.parts):
            for staff, state in enumerate(part.states):
                key = position, staff
                if state.details.visible or state.cutaway:
                    self._seen[key] = bar.last
                elif any(not shape.chord.rest for shape in part.shapes[staff]):
                    self._check_read(bar.last + BEYOND_ANY_LINE)
                    if self._next.get(key, -1) <= bar.first:
                        self._next[key] = _next_shown(self._job.parts[position], staff, bar.last)
                    seen = self._seen.get(key, -2 * BEYOND_ANY_LINE)
                    if min(bar.first - seen, self._next[key] - bar.last) > BEYOND_ANY_LINE:
                        hidden.add(key)
        # A system with no staff to show shows its first part.
        shown = not hidden or any(s.details.visible for part in bar.parts for s in part.states)
        return hidden if shown else set()


def _next_shown(part: Part, staff: int, measure: int) -> int:
    for index in range(measure, len(part.measures)):
        for change in part.measures[index].changes:
            details = change.value
            if change.staff == staff and isinstance(details, StaffDetails) and details.visible:
                return index
    return len(part.measures) + 2 * BEYOND_ANY_LINE
