"""What is played after what: the whole score, an excerpt, or sections in a stated order."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from engrave.diagnostics import Log
from engrave.playback.form import movements
from engrave.playback.stretches import Stretches
from engrave.playback.walk import MOST_PASSES, Allowance, Walk, weights
from engrave.records import NamedTuple
from engrave.score.score import Score


class Leg(NamedTuple):
    """Stretches that are played as they follow on the page, with no leap between."""

    visits: list[tuple[int, int]]  # each stretch, and which time through it is
    afresh: bool  # it starts with the settings that the rehearsal found there
    closes: bool  # a movement


class Order:
    def __init__(self, score: Score, stretches: Stretches, allowance: Allowance) -> None:
        self._stretches, self._allowance = stretches, allowance
        self._movements = movements(stretches, allowance.log)
        self._weights = weights(stretches)
        self._sections: list[range] = []
        self._shown = range(len(stretches))
        self.rehearsal: list[tuple[int, int]] = []  # what leads up to the first leg
        allowance.events = max(allowance.events, 0) + MOST_PASSES * sum(self._weights)
        if score.excerpt is not None and len(score.excerpt) < len(stretches.bars):
            shown = stretches.of(score.excerpt)
            self.rehearsal = self._up_to(shown.start)
            self._confine(shown)
        elif score.play_order:
            self._sections = [stretches.of(measures) for measures in score.play_order]
            self.rehearsal = [(index, 1) for index in self._shown]

    def legs(self) -> Iterator[Leg]:
        visits: list[tuple[int, int]] = []
        afresh = closes = False
        for walk, movement in self._walks(self._allowance):
            starts_section = bool(self._sections)
            for index, time in walk.through(movement):
                if visits and (closes or index != visits[-1][0] + 1):
                    yield Leg(visits, afresh, closes)
                    visits = []
                if not visits:
                    afresh = starts_section
                visits.append((index, time))
                starts_section = closes = False
            closes = not self._sections  # a tie may lead from one section into the next
        if visits:
            yield Leg(visits, afresh, True)

    def _walks(self, allowance: Allowance) -> Iterator[tuple[Walk, range]]:
        arrivals: Counter[int] = Counter()  # endings without a repeat count the times of a section
        for section in self._sections:
            walk = Walk(self._stretches, section, self._weights, allowance)
            walk.arrivals = arrivals
            if section and walk.may_go_back(section.start):
                yield walk, section
        for movement in () if self._sections else self._movements:
            run = range(
                max(movement.start, self._shown.start), min(movement.stop, self._shown.stop)
            )
            yield Walk(self._stretches, run, self._weights, allowance), movement

    def _up_to(self, first: int) -> list[tuple[int, int]]:
        """The whole score's route until it first comes to a stretch."""
        allowance = Allowance(Log())
        allowance.events = self._allowance.events
        visits: list[tuple[int, int]] = []
        for walk, movement in self._walks(allowance):
            for index, time in walk.through(movement):
                if index == first:
                    return visits
                visits.append((index, time))
        return [(index, 1) for index in range(first)]

    def _confine(self, shown: range) -> None:
        """Repeats that start before an excerpt are not taken, and all their endings are played."""
        self._shown = shown
        earliest = shown.stop  # the place that the furthest return from here on leads to
        for index in reversed(shown):
            stretch = self._stretches[index]
            if stretch.back_to < shown.start:
                stretch.times = 0
            returns = [
                target for target in stretch.jumps.values() if shown.start <= target <= index
            ]
            earliest = min(earliest, *returns, stretch.back_to if stretch.times else earliest)
            if earliest >= index:
                stretch.voltas = []
