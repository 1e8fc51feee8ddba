"""The stretches of a score: what lies between two places where the route may turn."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import Final

from engrave.records import NamedTuple, dataclass, field
from engrave.score.attributes import Time
from engrave.score.marks import Words
from engrave.score.score import Measure, Score
from engrave.score.sound import Sound
from engrave.score.spanners import Ending

Bar = tuple[Measure, ...]  # of all the parts

CLOSING_STYLES: Final = ("light-light", "light-heavy", "heavy-heavy", "heavy")


class Jump(NamedTuple):
    kind: str  # "dacapo", "dalsegno", "tocoda" or "fine"
    name: str
    time_only: tuple[int, ...]


class Volta(NamedTuple):
    first: int  # stretches
    last: int
    numbers: frozenset[int]


@dataclass(slots=True, eq=False)
class Stretch:
    """A measure, or the part of one between signs. It is played whole or not at all."""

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


class Stretches(list[Stretch]):
    """In written order. Their jumps lead nowhere yet."""

    def __init__(self, score: Score) -> None:
        self.bars: list[Bar] = list(zip(*(part.measures for part in score.parts), strict=False))
        self.upbeats = _upbeats(self.bars)
        cuts: dict[int, set[int]] = {}
        for number, onset in _cuts(self.bars):
            cuts.setdefault(number, set()).add(onset)
        landings = {onset for _, onset in _landings(self.bars)} | set(self.upbeats.values())
        for number, bar in enumerate(self.bars):
            duration = bar[0].duration
            leaving = _departures(bar, landings, cuts.get(number, set()))
            inside = {at for at in (*cuts.get(number, ()), *leaving.values()) if 0 < at < duration}
            edges = pairwise([0, *sorted(inside), duration])
            ending_at = {stop: Stretch(number, start, stop) for start, stop in edges}
            for jump, onset in leaving.items():
                ending_at[onset].jumps[jump] = 0
            self += ending_at.values()
        self._starts = [(stretch.measure, stretch.start) for stretch in self]

    def holding(self, measure: int, onset: int) -> int:
        """The stretch that holds a moment. The end of a measure belongs to that measure."""
        return bisect_right(self._starts, (measure, max(onset, 0))) - 1

    def ending_at(self, measure: int, onset: int) -> int:
        """The stretch that ends at a moment, or next after it."""
        return self.holding(measure, onset - 1)

    def starting_at(self, measure: int, onset: int) -> int:
        """The stretch that starts at a moment, or last before it; at the very end, one more."""
        index = self.holding(measure, onset)
        return index + (0 < self[index].stop <= onset)

    def of(self, measures: range) -> range:
        first, stop = measures.start, measures.stop
        return range(*(bisect_right(self._starts, (number, -1)) for number in (first, stop)))

    def carried(self, measure: int, onset: int) -> tuple[int, int]:
        """A moment that an offset has moved out of its measure, in the neighbouring one."""
        if onset < 0 < measure:
            measure -= 1
            onset += self.bars[measure][0].duration
        elif onset > self.bars[measure][0].duration and measure + 1 < len(self.bars):
            onset -= self.bars[measure][0].duration
            measure += 1
        return measure, min(max(onset, 0), self.bars[measure][0].duration)


def _upbeats(bars: list[Bar]) -> dict[int, int]:
    """The measures that lack their first beats, each with how many ticks it lacks."""
    upbeats = {}
    full = 0
    for number, (measure, *_) in enumerate(bars):
        for change in measure.changes:
            if isinstance(change.value, Time) and change.staff == 0:
                full = change.value.duration
        lacking = full - measure.duration
        if full and lacking <= 0:
            continue
        before = bars[number - 1][0] if number else None
        completes = before and before.duration == lacking and number - 1 not in upbeats
        if measure.implicit or completes or (full and (not before or _is_closed(before))):
            upbeats[number] = lacking
    return upbeats


def _is_closed(measure: Measure) -> bool:
    return any(
        line.location == "right" and (line.repeat or line.style in CLOSING_STYLES)
        for line in measure.barlines
    )


def _landings(bars: list[Bar]) -> Iterator[tuple[int, int]]:
    for number, bar in enumerate(bars):
        for sound in (sound for measure in bar for sound in measure.sounds):
            if sound.segno is not None or sound.coda is not None or sound.forward_repeat:
                yield number, sound.onset


def _cuts(bars: list[Bar]) -> Iterator[tuple[int, int]]:
    yield from _landings(bars)
    for number, bar in enumerate(bars):
        for measure in bar:
            for line in measure.barlines:
                if line.location == "middle" and (line.repeat or line.style in CLOSING_STYLES):
                    yield number, line.onset
            for ending in measure.spanners:
                if isinstance(ending, Ending):
                    yield from ((number, ending.start), (ending.last, ending.stop or 0))


def _departures(bar: Bar, landings: set[int], cuts: set[int]) -> dict[Jump, int]:
    """Where each jump of a bar leaves it. Parts may differ, and the others wait for the last.

    Programs put the sound of "Fine" or "D.S." where its words begin, often a few notes early. So
    beside words it leaves from the next barline, unless the music suggests that very place.
    """
    leaving: dict[Jump, int] = {}
    end = bar[0].duration
    for measure in bar:
        jumps = [(sound.onset, jump) for sound in measure.sounds for jump in _jumps(sound)]
        if not jumps:
            continue
        worded = {d.onset for d in measure.directions if any(type(c) is Words for c in d.content)}
        barlines = [*sorted(cut for cut in cuts if 0 < cut < end), end]
        closed = len(barlines) > 1 or _is_closed(measure)
        for onset, jump in jumps:
            likely = onset in landings or (jump.kind == "fine" and not closed)
            exact = 0 < onset < end and (likely or onset not in worded)
            following = barlines[bisect_right(barlines, min(onset, end) - 1)]
            leaving[jump] = max(leaving.get(jump, 0), onset if exact else following)
    return leaving


def _jumps(sound: Sound) -> Iterator[Jump]:
    if sound.fine:
        yield Jump("fine", "", sound.time_only)
    if sound.tocoda is not None:
        yield Jump("tocoda", sound.tocoda, sound.time_only)
    if sound.dalsegno is not None:
        yield Jump("dalsegno", sound.dalsegno, sound.time_only)
    if sound.dacapo:
        yield Jump("dacapo", "", sound.time_only)
