"""The form of a score: its stretches between barlines, and the signs that link them."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from engrave.diagnostics import Log
from engrave.score.marks import Mark
from engrave.score.score import Measure, Score
from engrave.score.sound import Sound
from engrave.score.spanners import Ending


class Jump(NamedTuple):
    kind: str  # "dacapo", "dalsegno", "tocoda" or "fine"
    name: str
    time_only: tuple[int, ...]


class Volta(NamedTuple):
    first: int  # stretches
    last: int
    numbers: tuple[int, ...]


@dataclass(slots=True, eq=False)
class Stretch:
    """A measure, or the part of one between barlines. It is played whole or not at all."""

    measure: int
    start: int
    stop: int
    # At its start:
    forward: bool = False
    voltas: list[Volta] = field(default_factory=list)  # all the endings of one repeat
    # At its end:
    times: int = 0  # of a backward repeat
    after_jump: bool = False
    back_to: int = 0
    jumps: dict[Jump, int] = field(default_factory=dict)  # and the stretch that each leads to


class Form:
    def __init__(self, score: Score, log: Log) -> None:
        self.bars = list(zip(*(part.measures for part in score.parts), strict=False))
        self.stretches = [each for i, bar in enumerate(self.bars) for each in _stretches(i, bar)]
        self._starts = [(stretch.measure, stretch.start) for stretch in self.stretches]
        self._log = log
        firsts = [self.index(i, 0) for i in _movements([bar[0].number for bar in self.bars])]
        self.movements = [range(*ends) for ends in pairwise([*firsts, len(self.stretches)])]
        self._read_repeats()
        self._read_voltas()
        for movement in self.movements:
            self._pair_repeats(movement)
            self._read_jumps(movement)

    def index(self, measure: int, onset: int) -> int:
        """The stretch that holds a moment. The end of a measure belongs to that measure."""
        return bisect_right(self._starts, (measure, max(onset, 0))) - 1

    def ending_at(self, measure: int, onset: int) -> int:
        """The stretch that the next barline closes."""
        return self.index(measure, onset - 1)

    def starting_at(self, measure: int, onset: int) -> int:
        """The stretch that the last barline opened; past the end, at the final barline."""
        index = self.index(measure, onset)
        return index + (0 < self.stretches[index].stop <= onset)

    def _measures(self, numbers: range) -> Iterator[tuple[int, Measure]]:
        return ((number, measure) for number in numbers for measure in self.bars[number])

    def _read_repeats(self) -> None:
        for number, measure in self._measures(range(len(self.bars))):
            opened = [sound.onset for sound in measure.sounds if sound.forward_repeat]
            for barline in measure.barlines:
                onset = {"left": 0, "middle": barline.onset}.get(barline.location, measure.duration)
                if barline.repeat == "forward":
                    opened.append(onset)
                elif barline.repeat == "backward" and (onset or number):
                    at_start = onset == 0 and barline.location != "right"
                    stretch = self.stretches[self.ending_at(number, onset) - at_start]
                    stretch.times = max(
                        stretch.times, 2 if barline.times is None else barline.times
                    )
                    stretch.after_jump |= barline.after_jump
            for index in (self.starting_at(number, onset) for onset in opened):
                if index < len(self.stretches):
                    self.stretches[index].forward = True

    def _read_voltas(self) -> None:
        measures = self._measures(range(len(self.bars)))
        endings = (each for _, measure in measures for each in measure.spanners)
        group: list[Volta] = []
        for ending in (each for each in endings if isinstance(each, Ending)):
            first = self.index(ending.first, 0)
            if group and first <= group[-1].last:
                continue  # the same ending in another part
            last = max(self.index(ending.last + 1, 0) - (ending.last + 1 < len(self.bars)), first)
            if group and self._continues(group, first, ending.numbers):
                group[-1] = group[-1]._replace(last=first - 1)
            elif self.stretches[first - 1].times and min(ending.numbers, default=1) > 1:
                continue  # a last ending with no first one is simply what comes next
            else:
                group = self.stretches[first].voltas
            numbers = ending.numbers or ((max(group[-1].numbers) + 1,) if group else (1,))
            group.append(Volta(first, last, numbers))

    def _continues(self, group: list[Volta], first: int, numbers: tuple[int, ...]) -> bool:
        """A bracket may stop short of its repeat sign, but the next ending follows that sign."""
        if set(numbers) & set(group[0].numbers):
            return False
        between = self.stretches[group[-1].last : first]
        repeats = [bool(stretch.times) for stretch in between]
        return len(between) == 1 or (repeats[-1] and not any(repeats[:-1]))

    def _pair_repeats(self, movement: range) -> None:
        """A backward repeat with no forward one goes back to where the last repeat ended."""
        opened: list[int] = []
        section, shared_until, shared = movement.start, -1, 0
        for index in movement:
            stretch = self.stretches[index]
            if stretch.forward:
                opened.append(index)
            if stretch.voltas:
                end = stretch.voltas[-1].last
                if any(each.times for each in self.stretches[index : end + 1]):
                    shared_until, shared = end, opened.pop() if opened else section
                    section = end + 1
            if not stretch.times:
                continue
            if index <= shared_until and not (opened and opened[-1] > shared):
                stretch.back_to = shared
            else:
                stretch.back_to = opened.pop() if opened else section
            section = max(section, index + 1)

    def _read_jumps(self, movement: range) -> None:
        first, last = self.stretches[movement.start], self.stretches[movement.stop - 1]
        measures = list(self._measures(range(first.measure, last.measure + 1)))
        signs = {
            "dalsegno": self._signs(measures, "segno"),
            "tocoda": self._signs(measures, "coda"),
        }
        for number, measure in measures:
            for sound in measure.sounds:
                index = self.ending_at(number, sound.onset)
                for jump in _jumps(sound):
                    target: int | None = movement.start if jump.kind == "dacapo" else movement.stop
                    if jump.kind in signs:
                        target = _target(jump, index, signs[jump.kind])
                    if target is None:
                        message = f"a {jump.kind} jump has no sign to go to, and is not taken"
                        self._log.warn("playback-jump", message, None, measure.number, measure.line)
                    else:
                        self.stretches[index].jumps[jump] = target

    def _signs(self, measures: list[tuple[int, Measure]], sign: str) -> dict[str | None, list[int]]:
        """The stretches that start at a segno or coda: by name, and all of them under None."""
        named: dict[str | None, list[int]] = {}
        drawn: list[int] = []
        for number, measure in measures:
            for sound in measure.sounds:
                if (name := getattr(sound, sign)) is not None:
                    named.setdefault(name, []).append(self.starting_at(number, sound.onset))
            for direction in measure.directions:
                if any(isinstance(each, Mark) and each.name == sign for each in direction.content):
                    drawn.append(self.starting_at(number, direction.onset))
        named[None] = [index for places in named.values() for index in places] or drawn
        return {name: sorted(places) for name, places in named.items()}


def _movements(numbers: list[str]) -> Iterator[int]:
    """The measures that begin one. A file shows the joins only by counting its bars anew."""
    counted = False  # beyond the first bar
    for index, (number, following) in enumerate(pairwise([*numbers, ""])):
        if not index or (counted and (number == "1" or (number, following) == ("0", "1"))):
            yield index
        if number.isdecimal():
            counted = number not in ("0", "1")


def _stretches(number: int, bar: tuple[Measure, ...]) -> Iterator[Stretch]:
    duration = max(measure.duration for measure in bar)
    cuts = {line.onset for measure in bar for line in measure.barlines if line.location == "middle"}
    edges = [0, *sorted(cut for cut in cuts if 0 < cut < duration), duration]
    return (Stretch(number, start, stop) for start, stop in pairwise(edges))


def _jumps(sound: Sound) -> Iterator[Jump]:
    if sound.fine:
        yield Jump("fine", "", sound.time_only)
    if sound.tocoda is not None:
        yield Jump("tocoda", sound.tocoda, sound.time_only)
    if sound.dalsegno is not None:
        yield Jump("dalsegno", sound.dalsegno, sound.time_only)
    if sound.dacapo:
        yield Jump("dacapo", "", sound.time_only)


def _target(jump: Jump, index: int, signs: dict[str | None, list[int]]) -> int | None:
    """The nearest segno behind or coda ahead: of that name, or else of any."""
    for places in (signs.get(jump.name, []), signs[None]):
        behind = bisect_right(places, index)
        if jump.kind == "dalsegno" and behind:
            return places[behind - 1]
        if jump.kind == "tocoda" and behind < len(places):
            return places[behind]
    return None
