"""The form of a score: its movements, and where its repeats and jumps lead."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import Final

from engrave.diagnostics import Log
from engrave.playback.repeats import link_repeats
from engrave.playback.stretches import Jump, Stretches
from engrave.score.marks import Mark

RETURNS: Final = ("dacapo", "dalsegno")
SIGNS: Final = {"dalsegno": "segno", "tocoda": "coda"}


def movements(stretches: Stretches, log: Log) -> list[range]:
    """Link the repeats and jumps, and give the runs of stretches that none of them leaves.

    A file shows a new movement only by counting its bars anew. So does many a trio or coda, and
    the guess gives way to any sign that leads across.
    """
    numbers = [bar[0].number for bar in stretches.bars]
    starts = [stretches.holding(measure, 0) for measure in _restarts(numbers)]
    link_repeats(stretches, set(starts))
    signs = {kind: _Signs(stretches, sign) for kind, sign in SIGNS.items()}
    guessed = _runs(starts, len(stretches))
    for movement in guessed:
        _aim_at_signs(stretches, movement, signs, log)
    starts = _uncrossed(starts, _crossings(stretches))
    found = _with_trios(stretches, _runs(starts, len(stretches)))
    for movement in found:
        for jumps in (stretches[index].jumps for index in movement):
            for jump in jumps:
                if jump.kind not in SIGNS:
                    jumps[jump] = movement.start if jump.kind == "dacapo" else movement.stop
    return found


def jump_kinds(stretches: Stretches, run: range) -> set[str]:
    return {jump.kind for index in run for jump in stretches[index].jumps}


def _runs(starts: list[int], end: int) -> list[range]:
    return [range(*ends) for ends in pairwise([*starts, end])]


def _restarts(numbers: list[str]) -> Iterator[int]:
    counted = False  # beyond the first bar
    for index, (number, following) in enumerate(pairwise([*numbers, ""])):
        if not index or (counted and (number == "1" or (number, following) == ("0", "1"))):
            yield index
        if number.isdecimal():
            counted = number not in ("0", "1")


class _Signs:
    """The stretches that start at a segno, or at a coda."""

    def __init__(self, stretches: Stretches, sign: str) -> None:
        self.named: dict[str, list[int]] = {}
        self.drawn: list[int] = []
        measures = ((number, each) for number, bar in enumerate(stretches.bars) for each in bar)
        for number, measure in measures:
            for sound in measure.sounds:
                if (name := getattr(sound, sign)) is not None:
                    place = stretches.starting_at(number, sound.onset)
                    self.named.setdefault(name, []).append(place)
            for direction in measure.directions:
                if any(isinstance(each, Mark) and each.name == sign for each in direction.content):
                    self.drawn.append(stretches.starting_at(number, direction.onset))
        self.stated = [place for places in self.named.values() for place in places]
        for places in (*self.named.values(), self.stated, self.drawn):
            places.sort()

    def target(self, jump: Jump, index: int, movement: range) -> int | None:
        """The nearest segno behind or coda ahead: of that name, or else of any, or only drawn."""
        back = jump.kind == "dalsegno"
        named, *others = (
            _nearest(places, index, back)
            for places in (self.named.get(jump.name, []), self.stated, self.drawn)
        )
        if named is not None:
            return named
        found = [place for place in others if place is not None]
        return min(found, key=lambda place: place not in movement, default=None)


def _nearest(places: list[int], index: int, back: bool) -> int | None:
    position = bisect_right(places, index) - back
    return places[position] if 0 <= position < len(places) else None


def _aim_at_signs(
    stretches: Stretches, movement: range, signs: dict[str, _Signs], log: Log
) -> None:
    for index in movement:
        jumps = stretches[index].jumps
        for jump in [jump for jump in jumps if jump.kind in signs]:
            if (target := signs[jump.kind].target(jump, index, movement)) is not None:
                jumps[jump] = target
                continue
            del jumps[jump]
            measure = stretches.bars[stretches[index].measure][0]
            message = f"a {jump.kind} jump has no sign to go to, and is not taken"
            log.warn("playback-jump", message, None, measure.number, measure.line)


def _crossings(stretches: Stretches) -> Iterator[tuple[int, int]]:
    """The first and last stretch of all that a stated sign ties together."""
    for index, stretch in enumerate(stretches):
        if stretch.times:
            yield stretch.back_to, index
        if stretch.voltas:
            yield index, stretch.voltas[-1].last
        for jump, target in stretch.jumps.items():
            if jump.kind in SIGNS:
                yield min(index, target), max(index, target)


def _uncrossed(starts: list[int], crossings: Iterator[tuple[int, int]]) -> list[int]:
    waiting = sorted(crossings, reverse=True)
    kept, reach = [], -1
    for start in starts:
        while waiting and waiting[-1][0] < start:
            reach = max(reach, waiting.pop()[1])
        if reach < start:
            kept.append(start)
    return kept


def _with_trios(stretches: Stretches, runs: list[range]) -> list[range]:
    """A da capo with no Fine belongs with an earlier Fine that has no da capo."""
    joined: list[range] = []
    unused: int | None = None  # the position in `joined` of such a Fine
    for run in runs:
        kinds = jump_kinds(stretches, run)
        if "dacapo" in kinds and kinds.isdisjoint(("fine", "tocoda")) and unused is not None:
            run = range(joined[unused].start, run.stop)
            del joined[unused:]
        if not kinds.isdisjoint(RETURNS):
            unused = None
        elif "fine" in kinds:
            unused = len(joined)
        joined.append(run)
    return joined
