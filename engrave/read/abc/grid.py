"""From bars as they are typed to measures.

A line may end, and a part or an ending start, in the middle of a bar. The bar is then cut in
two measures with no barline between them.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterable, Iterator
from itertools import accumulate, zip_longest
from typing import Final

from engrave.read.abc.elements import Position
from engrave.read.abc.track import Track
from engrave.score.notes import Beam
from engrave.score.spanners import Tuplet

# Music with no barlines gets places where a line can be broken: in a bar with more notes than a
# line holds, about this many notes apart.
LONGEST_BAR: Final = 40
NOTES_BETWEEN_CUTS: Final = 8


class Grid:
    def __init__(self, tracks: list[Track], wanted: Iterable[Position]) -> None:
        lengths = zip_longest(*(track.lengths for track in tracks), fillvalue=0)
        self.lengths = [max(bar) for bar in lengths] or [0]
        cuts: dict[int, set[int]] = {}
        for bar, onset in wanted:
            if bar < len(self.lengths) and 0 < onset < self.lengths[bar]:
                cuts.setdefault(bar, set()).add(onset)
        for bar, onset in _far_apart(tracks[0]):
            cuts.setdefault(bar, set()).add(onset)
        self.cuts = {bar: sorted(onsets) for bar, onsets in cuts.items()}
        for bar, start, stop in _held(tracks, cuts) if cuts else ():
            onsets = self.cuts[bar]
            del onsets[bisect_right(onsets, start) : bisect_left(onsets, stop)]
        counts = (1 + len(self.cuts.get(bar, ())) for bar in range(len(self.lengths)))
        self.firsts = [0, *accumulate(counts)]  # the measure with which each bar starts

    @property
    def count(self) -> int:
        return self.firsts[-1]

    def durations(self, bar: int) -> list[int]:
        ends = [*self.cuts.get(bar, ()), self.lengths[bar]]
        return [end - start for start, end in zip([0, *ends], ends, strict=False)]

    def starting(self, position: Position) -> Position:
        """The measure and onset of what starts here. A bar's end is the start of the next."""
        bar, onset = position
        if bar < len(self.lengths) - 1 and 0 < self.lengths[bar] <= onset:
            return self.firsts[bar + 1], 0
        return self.within(position)

    def within(self, position: Position, ending: bool = False) -> Position:
        """Keeps to the bar. What is `ending` at a cut belongs to the measure before it."""
        bar, onset = position
        if bar >= len(self.lengths):
            bar, onset = len(self.lengths) - 1, self.lengths[-1]
        cuts = self.cuts.get(bar)
        index = (bisect_left if ending else bisect_right)(cuts, onset) if cuts else 0
        return self.firsts[bar] + index, onset - cuts[index - 1] if cuts and index else onset

    def ending(self, position: Position) -> Position:
        """The measure and onset of what ends here. A bar's start is the end of the one before."""
        bar, onset = position
        if not onset and 0 < bar < len(self.lengths):
            position = (bar - 1, self.lengths[bar - 1])
        return self.within(position, ending=True)

    def boundary(self, position: Position) -> int:
        """The first measure that starts no earlier than this; `count` if there is none."""
        measure, onset = self.starting(position)
        return measure + 1 if onset or position[0] >= len(self.lengths) else measure


def _far_apart(track: Track) -> Iterator[Position]:
    chords = track.layers[0].chords
    start = 0
    for index in range(1, len(chords) + 1):
        if index == len(chords) or chords[index].measure != chords[start].measure:
            count = 0
            for chord in chords[start : index - 2] if index - start > LONGEST_BAR else ():
                count += not chord.grace
                free = not chord.grace and chord.beams[:1] in ((), ("begin",))
                if count > NOTES_BETWEEN_CUTS and free:
                    count = 1
                    yield chord.measure, chord.onset
            start = index


def _held(tracks: list[Track], bars: Container[int]) -> Iterator[tuple[int, int, int]]:
    """The stretches of these bars that a note, a beam or a tuplet holds together."""
    for layer in (layer for track in tracks for layer in track.layers):
        beams: dict[Beam, int] = {}
        for chord in layer.chords:
            if chord.measure in bars:
                start = beams.setdefault(chord.beam, chord.onset) if chord.beam else chord.onset
                yield chord.measure, start, chord.onset + chord.duration
        for spanner in layer.spanners:
            if isinstance(spanner, Tuplet) and spanner.chords[0].measure in bars:
                first, last = spanner.chords[0], spanner.chords[-1]
                yield first.measure, first.onset, last.onset + last.duration
