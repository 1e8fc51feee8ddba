"""Following the repeats, endings and jumps as a player does."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Final

from engrave.diagnostics import Log
from engrave.playback.form import RETURNS, jump_kinds
from engrave.playback.stretches import Stretch, Stretches, Volta
from engrave.score.notes import Chord

# A route may hold this many times the written music, and all routes this many events besides.
MOST_PASSES: Final = 8
SPARE_EVENTS: Final = 100_000
SPARE_ORNAMENTS: Final = 300_000  # tones and bends
SPARE_CHANGES: Final = 100_000  # of instruments after the first of each part


class Allowance:
    """How much a performance may add to what is written."""

    def __init__(self, log: Log) -> None:
        self.events, self.ornaments = SPARE_EVENTS, SPARE_ORNAMENTS
        self.changes = SPARE_CHANGES
        self.log = log

    def grants_ornaments(self) -> bool:
        if self.ornaments < 0:
            self.log.warn("playback-endless", "too many ornaments: the rest are played plainly")
        return self.ornaments >= 0


def weights(stretches: Stretches) -> list[int]:
    """About how many events each stretch makes."""
    found = [len(stretches.bars[0]) + len(stretch.jumps) for stretch in stretches]
    for number, bar in enumerate(stretches.bars):
        first, last = stretches.holding(number, 0), stretches.holding(number, bar[0].duration)
        for measure in bar:
            found[first] += len(measure.spanners)
            signs = (measure.sounds, measure.changes, measure.directions)
            counts = [(sign.onset, 1) for kind in signs for sign in kind]
            counts += [(chord.onset, _tones(chord)) for chord in measure.chords]
            for onset, count in counts:
                found[first if first == last else stretches.holding(number, onset)] += count
    return found


def _tones(chord: Chord) -> int:
    return sum(len(note.sound.instruments) or 1 if note.sound else 1 for note in chord.notes)


class Walk:
    """One time through a run of stretches, with the memory of the signs already passed."""

    def __init__(
        self, stretches: Stretches, run: range, weights: list[int], allowance: Allowance
    ) -> None:
        self.stretches, self.run, self.weights, self.allowance = stretches, run, weights, allowance
        self.visits: Counter[int] = Counter()
        self.passes: Counter[int] = Counter()  # of each backward repeat, while it is under way
        self.arrivals: Counter[int] = Counter()  # at each set of endings, likewise
        self.finished: dict[Stretch, int] = {}  # how many returns there had been by then
        self.taken: set[object] = set()  # jumps, each with its stretch
        self.returns = 0  # da capo and dal segno jumps so far

    def through(self, movement: range) -> Iterator[tuple[int, int]]:
        """Each stretch that is played, and which time through that is."""
        stretches = self.stretches
        returning = not jump_kinds(stretches, movement).isdisjoint(RETURNS)
        index, volta, time, onward = self.run.start, None, 0, 0
        while index in self.run:
            if volta is None and (group := stretches[index].voltas):
                volta, time = self._choose(index, group)
                onward = group[-1].last + 1
                self.allowance.events -= onward - index  # skipping is work too
                index = volta.first if volta else onward
                continue
            self.visits[index] += 1
            self.allowance.events -= self.weights[index]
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
        first = self.stretches[index]
        repeats = [each for each in self.stretches[index : group[-1].last + 1] if each.times]
        self.allowance.events -= sum(len(volta.numbers) for volta in group)
        last = max(group, key=lambda volta: max(volta.numbers))
        closed = bool(self.stretches[last.last].times)  # nothing is marked as the way out
        final = max(last.numbers) + closed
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
        stretch = self.stretches[index]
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
        return max(stretch.back_to, self.run.start) if again and self.may_go_back(index) else None

    def _jump(self, index: int, time: int, returning: bool) -> int | None:
        for jump, target in self.stretches[index].jumps.items():
            back = target <= index
            if jump.kind != "fine" and target not in self.run:
                continue
            if jump.time_only:
                due = time in jump.time_only
            elif back:
                due = (index, jump) not in self.taken
            elif returning:
                # In a repeated section, "the second time" means after the return.
                due = self.returns > 0 and (self.visits[index] > 1 or jump.kind == "fine")
            else:
                due = time > 1
            if due and (not back or self.may_go_back(index)):
                self.taken.add((index, jump))
                self.returns += back
                return target
        return None

    def may_go_back(self, index: int) -> bool:
        if self.allowance.events < 0:
            measure = self.stretches.bars[self.stretches[index].measure][0]
            message = "the repeats and jumps go on too long: the rest is played straight through"
            self.allowance.log.warn("playback-endless", message, None, measure.number, measure.line)
        return self.allowance.events >= 0
