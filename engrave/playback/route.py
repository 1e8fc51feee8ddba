"""The route through a score, and the settings that change along it."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate
from operator import itemgetter
from typing import Final, Generic, NamedTuple, TypeVar

from engrave.playback.order import Leg, Order
from engrave.playback.steps import Steps
from engrave.playback.stretches import Bar, Stretches
from engrave.playback.walk import Allowance
from engrave.score.score import Score

T = TypeVar("T")
S = TypeVar("S")

PLACE: Final = itemgetter(0, 1)
NO_PAUSES: Final = Steps(0)


class Visit(NamedTuple):
    """One playing of a stretch."""

    serial: int
    stretch: int
    time: int  # which time through, from 1
    leg: int  # how many leaps came before it
    start: int  # the onset in its measure
    reach: int  # the onset at which the route leaves that measure
    origin: int  # the tick of the performance at which its measure would start
    pauses: Steps[int]  # the time that grace notes have made in its measure, by onset

    def tick(self, onset: int) -> int:
        return self.origin + onset + self.pauses.at(onset)

    def before(self, onset: int) -> int:
        """The tick before any time that grace notes make at this onset."""
        return self.origin + onset + self.pauses.at(onset - 1)


class Cue(NamedTuple, Generic[T]):
    """Something written at a moment, for every time through or for some."""

    measure: int
    onset: int
    value: T
    time_only: tuple[int, ...] = ()


class Route:
    def __init__(self, score: Score, allowance: Allowance) -> None:
        self.stretches = Stretches(score)
        self.measures = score.excerpt or range(len(self.stretches.bars))  # that may be played
        self.visits: list[Visit] = []
        self.closing: dict[int, int] = {}  # the legs that end a movement, with their last measures
        self.end = 0
        # The visits come after a silent rehearsal, which finds what is in force where they start.
        order = Order(score, self.stretches, allowance)
        self._rehearsal = order.rehearsal
        self._arrivals: dict[int, list[int]] = {}  # the serials at each stretch, rehearsed or not
        self._returns: dict[int, int] = {}  # the serial of the first time that each goes back to
        for serial, (index, _) in enumerate(self._rehearsal, -len(self._rehearsal)):
            self._arrive(serial, index, self._rehearsal[serial - 1][0] if self._arrivals else -1)
        pauses = {number: _pauses(self.stretches.bars[number]) for number in self.measures}
        for number, leg in enumerate(order.legs()):
            self._add(leg, number, pauses)

    def _add(self, leg: Leg, number: int, pauses: dict[int, Steps[int]]) -> None:
        last = self.stretches[leg.visits[-1][0]]
        previous = self.visits[-1].stretch if self.visits else -1
        previous = len(self.stretches) if leg.afresh else previous
        for index, time in leg.visits:
            stretch = self.stretches[index]
            made = pauses[stretch.measure]
            origin = self.end - stretch.start - made.at(stretch.start - 1)
            whole = self.stretches.bars[stretch.measure][0].duration
            reach = last.stop if stretch.measure == last.measure else whole
            visit = Visit(len(self.visits), index, time, number, stretch.start, reach, origin, made)
            self._arrive(visit.serial, index, previous)
            self.visits.append(visit)
            self.end, previous = visit.before(stretch.stop), index
        if leg.closes:
            self.closing[number] = last.measure

    def _arrive(self, serial: int, index: int, previous: int) -> None:
        arrivals = self._arrivals.setdefault(index, [])
        arrivals.append(serial)
        if index <= previous:
            self._returns[serial] = arrivals[0]

    def played(self, cues: Iterable[Cue[T]]) -> Iterator[tuple[Visit, list[Cue[T]]]]:
        """Each visit that meets any cues, with those cues, in order."""
        written = self._written(cues)
        for serial in sorted(self._meeting(written)):
            if serial >= 0:
                visit = self.visits[serial]
                yield visit, _due(written[visit.stretch], visit.time)

    def follow(self, initial: T, cues: Iterable[Cue[T]]) -> Steps[T]:
        """A setting over the performance, where each cue gives its new value."""
        return self.fold(initial, cues, lambda _, value: value)

    def fold(self, initial: S, cues: Iterable[Cue[T]], apply: Callable[[S, T], S]) -> Steps[S]:
        """Going back restores the setting that the music there had the first time."""
        carried = self.stretches.carried
        written = self._written(Cue(*carried(*PLACE(cue)), *cue[2:]) for cue in cues)
        serials = sorted({*self._meeting(written), *self._returns}) if written else []
        changes: list[tuple[int, S]] = []
        state, before = initial, []  # the state before each of those serials
        for serial in serials:
            before.append(state)
            visit = self.visits[serial] if serial >= 0 else None
            index, time = (visit.stretch, visit.time) if visit else self._rehearsal[serial]
            if serial in self._returns:
                state = before[bisect_left(serials, self._returns[serial])]
                changes.append((visit.before(visit.start) if visit else 0, state))
            for cue in _due(written.get(index, []), time):
                state = apply(state, cue.value)
                changes.append((visit.before(cue.onset) if visit else 0, state))
        return Steps(initial, changes)

    def as_written(self, initial: T, cues: Iterable[Cue[T]]) -> Steps[T]:
        """A setting that holds down the page, such as a key, wherever the route comes from."""
        written = self._written(cues)
        after = Steps(initial, ((index + 1, here[-1].value) for index, here in written.items()))
        changes = []
        for visit in self.visits if written else ():
            changes.append((visit.before(visit.start), after.at(visit.stretch)))
            here = written.get(visit.stretch, ())
            changes += ((visit.before(min(cue.onset, visit.reach)), cue.value) for cue in here)
        return Steps(initial, changes)

    def _written(self, cues: Iterable[Cue[T]]) -> dict[int, list[Cue[T]]]:
        """By stretch, in order."""
        written: dict[int, list[Cue[T]]] = {}
        for cue in sorted(cues, key=PLACE):
            written.setdefault(self.stretches.holding(cue.measure, cue.onset), []).append(cue)
        return written

    def _meeting(self, stretches: Iterable[int]) -> Iterator[int]:
        return (serial for index in stretches for serial in self._arrivals.get(index, ()))


def _due(cues: list[Cue[T]], time: int) -> list[Cue[T]]:
    return [cue for cue in cues if not cue.time_only or time in cue.time_only]


def _pauses(bar: Bar) -> Steps[int]:
    """Every part waits for the voice whose grace notes make the most time."""
    made: Counter[tuple[int, int, str]] = Counter()
    for part, measure in enumerate(bar):
        for chord in measure.chords:
            if chord.grace and chord.grace.make_time and chord.onset < measure.duration:
                made[chord.onset, part, chord.voice] += max(chord.grace.make_time, 0)
    if not made:
        return NO_PAUSES
    longest = dict(sorted((onset, ticks) for (onset, _, _), ticks in made.items()))
    return Steps(0, zip(longest, accumulate(longest.values()), strict=True))
