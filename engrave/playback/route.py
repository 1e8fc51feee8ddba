"""The route through a score: repeats, endings and jumps unrolled."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate
from typing import Final, Generic, NamedTuple, TypeVar

from engrave.diagnostics import Log
from engrave.playback.form import Form, Jump, Stretch, Volta
from engrave.playback.steps import Steps
from engrave.score.notes import Note
from engrave.score.score import Measure, Score

T = TypeVar("T")
S = TypeVar("S")

# The route may hold this many times the written music, and this many events besides.
MOST_PASSES: Final = 8
SPARE_EVENTS: Final = 100_000


class Visit(NamedTuple):
    """One playing of a stretch."""

    serial: int
    stretch: int
    time: int  # which time through, from 1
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
    def __init__(self, score: Score, log: Log) -> None:
        self.form = Form(score, log)
        self.visits: list[Visit] = []
        self.closing: set[int] = set()  # the visits that end a movement
        self.end = 0
        pauses = [_pauses(bar) for bar in self.form.bars]
        walk = _Walk(self.form, log)
        for movement in self.form.movements:
            for index, time in walk.through(movement):
                stretch = self.form.stretches[index]
                made = pauses[stretch.measure]
                origin = self.end - stretch.start - made.at(stretch.start - 1)
                self.visits.append(Visit(len(self.visits), index, time, origin, made))
                self.end = self.visits[-1].before(stretch.stop)
            self.closing.add(len(self.visits) - 1)

    def played(self, cues: Iterable[Cue[T]]) -> Iterator[tuple[Visit, list[Cue[T]]]]:
        """Each visit, with the cues that it meets, in order."""
        written: dict[int, list[Cue[T]]] = {}
        for cue in sorted(cues, key=lambda cue: cue[:2]):
            written.setdefault(self.form.index(cue.measure, cue.onset), []).append(cue)
        for visit in self.visits if written else ():
            here = written.get(visit.stretch, ())
            yield visit, [cue for cue in here if not cue.time_only or visit.time in cue.time_only]

    def follow(self, initial: T, cues: Iterable[Cue[T]]) -> Steps[T]:
        """A setting over the performance, where each cue gives its new value."""
        return self.fold(initial, cues, lambda _, value: value)

    def fold(self, initial: S, cues: Iterable[Cue[T]], apply: Callable[[S, T], S]) -> Steps[S]:
        """Going back restores the setting that the music there had the first time."""
        changes: list[tuple[int, S]] = []
        first: dict[int, S] = {}
        state, last = initial, -1
        for visit, met in self.played(cues):
            stretch = self.form.stretches[visit.stretch]
            remembered = first.setdefault(visit.stretch, state)
            if visit.stretch <= last:
                state = remembered
                changes.append((visit.before(stretch.start), state))
            for cue in met:
                state = apply(state, cue.value)
                changes.append((visit.before(min(max(cue.onset, 0), stretch.stop)), state))
            last = visit.stretch
        return Steps(initial, changes)

    def as_written(self, initial: T, cues: Iterable[Cue[T]]) -> Steps[T]:
        """A setting that holds down the page, such as a key, wherever the route comes from."""
        ordered = sorted(cues, key=lambda cue: cue[:2])
        after = Steps(initial, ((self.form.index(*cue[:2]) + 1, cue.value) for cue in ordered))
        changes = []
        for visit, met in self.played(ordered):
            stretch = self.form.stretches[visit.stretch]
            changes.append((visit.before(stretch.start), after.at(visit.stretch)))
            changes += ((visit.before(min(cue.onset, stretch.stop)), cue.value) for cue in met)
        return Steps(initial, changes)


def _pauses(bar: tuple[Measure, ...]) -> Steps[int]:
    """Every part waits for the voice whose grace notes make the most time."""
    made: Counter[tuple[int, int, str]] = Counter()
    for part, measure in enumerate(bar):
        for chord in measure.chords:
            if chord.grace and chord.grace.make_time and chord.onset < measure.duration:
                made[chord.onset, part, chord.voice] += max(chord.grace.make_time, 0)
    longest = dict(sorted((onset, ticks) for (onset, _, _), ticks in made.items()))
    return Steps(0, zip(longest, accumulate(longest.values()), strict=True))


def _players(note: Note) -> int:
    return max(len(note.sound.instruments), 1) if note.sound else 1


def _weight(bar: tuple[Measure, ...]) -> int:
    """About how many events a bar makes."""
    return sum(
        1
        + len(measure.sounds)
        + len(measure.changes)
        + len(measure.directions)
        + len(measure.spanners)
        + sum(_players(note) for chord in measure.chords for note in chord.notes)
        for measure in bar
    )


class _Walk:
    """A player's memory of the signs already passed."""

    def __init__(self, form: Form, log: Log) -> None:
        self.form = form
        self.log = log
        self.weights = [_weight(bar) for bar in form.bars]
        self.allowance = MOST_PASSES * sum(self.weights) + SPARE_EVENTS
        self.visits: Counter[int] = Counter()
        self.passes: Counter[int] = Counter()  # of each backward repeat, while it is under way
        self.arrivals: Counter[int] = Counter()  # at each set of endings, likewise
        self.finished: dict[Stretch, int] = {}  # how many returns there had been by then
        self.taken: set[tuple[int, Jump]] = set()
        self.returns = 0  # da capo and dal segno jumps so far

    def through(self, movement: range) -> Iterator[tuple[int, int]]:
        """Each stretch that is played, and which time through that is."""
        stretches = self.form.stretches
        jumps = (jump.kind for index in movement for jump in stretches[index].jumps)
        returning = any(kind in ("dacapo", "dalsegno") for kind in jumps)
        self.returns = 0
        index, volta, time, onward = movement.start, None, 0, 0
        while index in movement:
            if volta is None and (group := stretches[index].voltas):
                volta, time = self._choose(index, group)
                onward = group[-1].last + 1
                self.allowance -= onward - index  # skipping is work too
                index = volta.first if volta else onward
                continue
            self.visits[index] += 1
            self.allowance -= self.weights[stretches[index].measure]
            yield index, time if volta else self.visits[index]
            target = self._repeat(index, volta, time)
            if target is None:
                target = self._jump(index, time if volta else self.visits[index], returning)
            if target is not None:
                index, volta = target, None
            elif volta and index == volta.last:
                index, volta = onward, None
            else:
                index += 1

    def _choose(self, index: int, group: list[Volta]) -> tuple[Volta | None, int]:
        """The ending for this arrival, if there is one, and which time through it is."""
        first = self.form.stretches[index]
        repeats = [each for each in self.form.stretches[index : group[-1].last + 1] if each.times]
        final = max(max(volta.numbers) for volta in group)
        last = next(volta for volta in group if final in volta.numbers)
        closed = bool(self.form.stretches[last.last].times)  # nothing is marked as the way out
        final += closed
        time = self.arrivals[index] + 1
        if self._spent(first) and not any(each.after_jump for each in repeats):
            time = final
        self.arrivals[index] = 0 if repeats and time >= final else time
        if repeats and time >= final:
            self.finished.setdefault(first, self.returns)
        chosen = next((volta for volta in group if time in volta.numbers), None)
        if chosen is None and len(group) > 1 and not closed:
            chosen = last
        return chosen, time

    def _spent(self, stretch: Stretch) -> bool:
        """A repeat that was played before a da capo or dal segno is not taken after it."""
        return self.finished.get(stretch, self.returns) < self.returns

    def _repeat(self, index: int, volta: Volta | None, time: int) -> int | None:
        stretch = self.form.stretches[index]
        if not stretch.times:
            return None
        if volta and stretch.back_to <= volta.first:
            ends = self.returns > 0 and any(jump.kind == "fine" for jump in stretch.jumps)
            again = time in volta.numbers and not ends
        elif self._spent(stretch) and not stretch.after_jump:
            again = False
        else:
            self.passes[index] = (self.passes[index] + 1) % stretch.times
            again = self.passes[index] > 0
            if not again:
                self.finished.setdefault(stretch, self.returns)
        return stretch.back_to if again and self._may_go_back(stretch) else None

    def _jump(self, index: int, time: int, returning: bool) -> int | None:
        stretch = self.form.stretches[index]
        for jump, target in stretch.jumps.items():
            back = target <= index
            if jump.time_only:
                due = time in jump.time_only
            elif back:
                due = (index, jump) not in self.taken
            elif returning:
                # In a repeated section, "the second time" means after the return.
                due = self.returns > 0 and (self.visits[index] > 1 or jump.kind == "fine")
            else:
                due = time > 1
            if due and (not back or self._may_go_back(stretch)):
                self.taken.add((index, jump))
                self.returns += back
                return target
        return None

    def _may_go_back(self, stretch: Stretch) -> bool:
        if self.allowance < 0:
            measure = self.form.bars[stretch.measure][0]
            message = "the repeats and jumps go on too long: the rest is played straight through"
            self.log.warn("playback-endless", message, None, measure.number, measure.line)
        return self.allowance >= 0
