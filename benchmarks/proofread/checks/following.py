"""Follows the pages through the copy: which staff is whose, and which bar is which."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import product
from typing import Final

from benchmarks.proofread.checks.report import Fault, Report
from benchmarks.proofread.copy.records import Note, Part, When
from benchmarks.proofread.page.pitches import read_pitches
from benchmarks.proofread.page.printed import Barline, Head, Staff, System
from benchmarks.proofread.page.seeing import bar_at
from benchmarks.proofread.page.ties import carry_over_ties
from benchmarks.proofread.terms import semitones

Owner = tuple[Part, int]  # a staff of the copy
Sounds = Counter[tuple[int, float | None]]  # by bar; None is a rest

LOST: Final = 0.5  # with a smaller share of its heads in the right bars, the count has slipped
FURTHEST_SLIP: Final = 4  # bars
UNPRINTED: Final = 0.1  # for each note that a staff lacks: enough to tell staves of rests apart
FRET: Final = -1.0  # in place of a sound: it is enough that a tablature has as many notes


class Following:
    """A bar here is what lies between two barlines that are seen, which is not always a measure."""

    def __init__(self, everyone: list[Part], parts: list[Part], measures: range) -> None:
        """`parts` are those of `everyone` that are shown."""
        self.everyone, self.parts, self.measures = everyone, parts, measures
        self.report = Report()
        self.owners = [(part, staff) for part in parts for staff in range(part.staves)]
        start, end = (measures.start, 0.0), (measures.stop, 0.0)
        seen = {when for part in parts for when in part.barlines if start < when <= end}
        if all(end in part.open_ends for part in parts):
            seen.discard(end)
        self.starts: list[When] = sorted({start, *seen})  # of the bars, and the last one's end
        self.notes: dict[tuple[Owner, int], list[Note]] = defaultdict(list)
        for part in parts:
            for note in part.notes:
                if note.when[0] in measures:
                    self.notes[(part, note.staff), self.bar_of(note.when)].append(note)
        self.heads: dict[tuple[Owner, int], list[Head]] = defaultdict(list)
        self.staves: dict[tuple[Owner, int], list[Staff]] = defaultdict(list)
        self.barlines: dict[int, list[Barline]] = defaultdict(list)  # by the bar that they open
        self.bars: dict[System, list[int]] = {}  # each of a system's bars, and the one after them
        self.systems: dict[Staff, System] = {}
        self.owner_of: dict[Staff, Owner] = {}
        self.left_out: set[tuple[Owner, int]] = set()
        self.gathered: set[int] = set()  # the bars of long rests
        self._last: dict[Owner, Staff] = {}
        self.reached, self._open = 0, False

    def bar_of(self, when: When) -> int:
        return bisect_right(self.starts, when) - 1

    def measure_of(self, bar: int) -> int:
        return self.starts[min(bar, len(self.starts) - 1)][0]

    def shown(self, owner: Owner, bar: int) -> list[Staff]:
        """The staves on which that bar is drawn, unless the file hides it."""
        hidden = (owner[1], self.measure_of(bar)) in owner[0].blank
        return [] if hidden else self.staves.get((owner, bar), [])

    def closes(self, staff: Staff, bar: int) -> bool:
        """Whether that bar ends on it, and does not run on into the next system."""
        return bar < self.bars[self.systems[staff]][-1]

    def fault(self, kind: str, detail: str, part: Part, bar: int, page: int | None = None) -> None:
        number = part.numbers[min(self.measure_of(bar), len(part.numbers) - 1)]
        self.report.faults.append(Fault(kind, detail, part.id, number, page))

    def follow(self, system: System) -> None:
        if system.opening and self._open and self.bars:
            self.reached += 1
        bars = self.bars[system] = self._find_bars(system)
        owners = self._identify(system, bars)
        shown = range(bars[0], bars[-1] + system.open_end)
        for staff, owner in owners.items():
            self.systems[staff], self.owner_of[staff] = system, owner
            before = self._last.get(owner)
            if before and before.in_force:
                read_pitches(system, staff, before)
            carry_over_ties(staff, before)
            for head in staff.heads:
                self.heads[owner, bars[bar_at(system, head.x)]].append(head)
            for bar in shown:
                self.staves[owner, bar].append(staff)
        self.left_out.update(product(set(self.owners) - set(owners.values()), shown))
        if len(owners) < len(system.staves):
            self.report.faults.append(Fault("extra staff", "no part has it", page=system.page))
        for at in system.rests:
            self.gathered.update(range(bars[at], bars[min(at + 1, len(bars) - 1)]))
        for barline, bar in zip([system.opening, *system.barlines], bars, strict=True):
            if barline:
                self.barlines[bar].append(barline)
        self._last = {owner: staff for staff, owner in owners.items()}
        self.reached, self._open = bars[-1], system.open_end

    def _count(self, system: System, bar: int) -> list[int]:
        """Its bars, if it starts with that one."""
        bars = [bar]
        for at in range(len(system.barlines)):
            if at in system.rests and bar < len(self.starts):
                end = (self.starts[bar][0] + system.rests[at], 0.0)
                bar = max(bisect_left(self.starts, end), bar + 1)
            else:
                bar += 1
            bars.append(bar)
        return bars

    def _find_bars(self, system: System) -> list[int]:
        """By counting. After a barline too many or too few, the place is found again."""
        heads = [head for staff in system.staves for head in staff.heads if head.degree is not None]

        def fit(bars: list[int]) -> int:
            return (self._printed(system, heads, bars) & self._written(self.owners, bars)).total()

        counted = self._count(system, self.reached)
        if fit(counted) >= LOST * len(heads):
            return counted
        near = range(max(self.reached - FURTHEST_SLIP, 0), self.reached + FURTHEST_SLIP + 1)
        best = max((self._count(system, bar) for bar in near), key=fit)
        if fit(best) < (1 + LOST) / 2 * len(heads):
            return counted
        detail = f"the barlines before it count {self.reached - best[0]:+} too many bars"
        self.fault("bar", detail, self.parts[0], best[0], system.page)
        return best

    def _printed(self, system: System, heads: Iterable[Head], bars: list[int]) -> Sounds:
        return Counter(
            (bars[bar_at(system, head.x)], FRET if head.fret else head.sound) for head in heads
        )

    def _written(self, owners: Iterable[Owner], bars: list[int]) -> Sounds:
        return Counter(
            (bar, _sound(note))
            for owner in owners
            for bar in range(bars[0], bars[-1] + 1)
            for note in self.notes.get((owner, bar), ())
            if not note.hidden
        )

    def _identify(self, system: System, bars: list[int]) -> dict[Staff, Owner]:
        """Where staves are left out, the others go to the parts whose music they fit, in order."""
        if len(system.staves) >= len(self.owners):
            return dict(zip(system.staves, self.owners, strict=False))
        shown = bars if system.open_end else [bars[0], bars[-1] - 1]
        written = [self._written([owner], shown) for owner in self.owners]
        measure = self.measure_of(bars[0])
        best: list[tuple[float, tuple[Owner, ...]]] = [(0.0, ())] * (len(self.owners) + 1)
        for staff in system.staves:
            printed = self._printed(system, staff.heads, bars)
            row: list[tuple[float, tuple[Owner, ...]]] = [(-1e9, ())]
            for (score, chosen), owner, own in zip(best, self.owners, written, strict=False):
                score += 3 * (printed & own).total() - printed.total()
                score -= UNPRINTED * (own - printed).total()
                score -= 0.5 * ((owner[1], measure) in owner[0].blank)
                row.append(max(row[-1], (score, (*chosen, owner)), key=lambda entry: entry[0]))
            best = row
        return dict(zip(system.staves, best[-1][1], strict=True))


def _sound(note: Note) -> float | None:
    if note.degree is None:
        return None
    return FRET if note.tablature else semitones(note.degree, note.alter)
