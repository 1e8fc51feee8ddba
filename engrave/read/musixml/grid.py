"""The measures of a section, and the place in them of each time that the file states."""

from __future__ import annotations

from bisect import bisect_right
from typing import Final

from engrave.read.musixml.chords import Sounded
from engrave.read.musixml.work import When, Work
from engrave.read.tree import Element
from engrave.score.attributes import Time
from engrave.score.rhythm import QUARTER
from engrave.score.score import Measure

Place = tuple[int, int]  # a measure of the Score, and an onset

UNMETERED: Final = 4 * QUARTER  # the length of an empty bar where there is no meter


class Grid:
    def __init__(
        self,
        work: Work,
        offset: int,
        chords: list[Sounded],
        bars: list[tuple[When, Element]],
        meters: list[tuple[When, Time]],
        start: When,
    ) -> None:
        """`offset` measures come before this section, which shows nothing before `start`."""
        self.offset = offset
        first, last = min(each.when for each in chords), max(each.when for each in chords)
        # Silent bars count where a sign stands in them, and a late first note is an upbeat.
        signs = [when for when, _ in (*bars, *meters)]
        opening = max(min(when[0] for when in (first, *signs)), start[0])
        closing = max([last[0], *(bar - (not ticks) for (bar, ticks), _ in bars)])
        work.limits.check("bars", offset + closing - opening + 1, "bars")
        counted = {when: work.flag(bar, "count") for when, bar in bars if "count" in bar.attrib}
        cuts = {when for when, count in counted.items() if count and first < when <= last}
        later = {(bar, 0) for bar in range(opening + 1, closing + 1)}
        self.starts = sorted({first if first[0] == opening else (opening, 0), *later, *cuts})
        self.durations = [0] * len(self.starts)
        for end in (*(each.end for each in chords), *(when for when, _ in bars if when[1])):
            index = self._index((end[0], end[1] - 1))
            if end[0] == self.starts[index][0]:
                self.durations[index] = max(self.durations[index], end[1] - self.starts[index][1])
        pickup = self._fill(work, bars, meters)
        self.numbers: list[tuple[int, bool]] = []  # and whether the measure is implicit
        number = max(opening, 1) - 1 if not pickup else max(opening - 1, 0)
        for index, when in enumerate(self.starts):
            implicit = counted.get(when) is False if index else pickup
            number += not implicit
            self.numbers.append((number, implicit))

    def measures(self) -> list[Measure]:
        return [
            Measure(str(number), duration, implicit=implicit)
            for (number, implicit), duration in zip(self.numbers, self.durations, strict=True)
        ]

    def place(self, when: When) -> Place:
        """A time outside the section is brought to its edge."""
        index = self._index(when)
        (bar, start), duration = self.starts[index], self.durations[index]
        onset = when[1] - start if when[0] == bar else duration * (when[0] > bar)
        return self.offset + index, min(max(onset, 0), duration)

    def opening(self, when: When) -> Place:
        """The end of a measure counts as the start of the next."""
        measure, onset = self.place(when)
        inner = measure - self.offset + 1 < len(self.starts)
        return (measure + 1, 0) if inner and onset == self.duration(measure) else (measure, onset)

    def closing(self, when: When) -> Place:
        """The start of a measure counts as the end of the one before."""
        measure, onset = self.place(when)
        if onset or measure == self.offset:
            return measure, onset
        return measure - 1, self.duration(measure - 1)

    def duration(self, measure: int) -> int:
        return self.durations[measure - self.offset]

    def _index(self, when: When) -> int:
        return max(bisect_right(self.starts, when) - 1, 0)

    def _fill(
        self, work: Work, bars: list[tuple[When, Element]], meters: list[tuple[When, Time]]
    ) -> bool:
        """Lengthen bars to their meter, unless they are meant to be short. True for a pickup."""
        short = {0, len(self.starts) - 1}
        for when, bar in bars:
            repeats = any(work.integer(bar, f"{side}Repeat", 0) for side in ("left", "right"))
            special = bar.get("type", "standard") != "standard" or bar.get("count") == "false"
            index = self._index(when)
            if when == self.starts[index] and (repeats or special or when[1]):
                short |= {index - 1, index}
            elif when[1] and when[1] - self.starts[index][1] == self.durations[index]:
                short.add(index)
        changes = {self._index(when): time.duration for when, time in meters}
        full = 0
        for index, duration in enumerate(self.durations):
            full = changes.get(index, full)
            if not duration or index not in short:
                self.durations[index] = max(duration, full) or UNMETERED
        return self.durations[0] < changes.get(0, 0) and len(self.starts) > 1
