"""Where the music turns: repeats, endings and jumps, as far as a tie needs to know."""

from __future__ import annotations

from collections.abc import Iterable

from engrave.score.marks import Mark
from engrave.score.notes import Chord
from engrave.score.score import Measure, Part
from engrave.score.spanners import Ending

When = tuple[int, int]  # a measure and an onset; the end of one bar is the start of the next


class Turns:
    def __init__(self, parts: Iterable[Part]) -> None:
        self.endings: set[When] = set()
        self._landings: set[When] = {(0, 0)}
        self._leaps: set[When] = set()
        self._returns: set[When] = set()  # the leaps that lead back
        self._codas: set[When] = set()
        self._ends: set[When] = set()  # of endings
        for part in dict.fromkeys(parts):
            for index, measure in enumerate(part.measures):
                self._add_signs(index, measure)
        branches = self._returns & (self._codas | (self.endings & self._ends))
        # The measures that are never played straight after the one before them.
        self.cuts = {index for index, onset in branches if not onset}

    def lands_on(self, chord: Chord) -> bool:
        place = (chord.measure, chord.onset)
        # A repeat with no sign at its start goes back to the one before it.
        return any(place in places for places in (self._landings, self.endings, self._returns))

    def leaps_from(self, measure: int, onset: int) -> bool:
        return (measure, onset) in self._leaps or (measure, onset) in self._returns

    def _add_signs(self, index: int, measure: Measure) -> None:
        end = (index + 1, 0)
        for barline in measure.barlines:
            if barline.repeat:
                place = end if barline.location == "right" else _at(index, measure, barline.onset)
                (self._landings if barline.repeat == "forward" else self._returns).add(place)
        for sound in measure.sounds:
            if sound.segno or sound.coda:
                self._landings |= {(index, 0), _at(index, measure, sound.onset)}
            if sound.coda:
                self._codas.add((index, 0))
            if sound.dacapo or sound.dalsegno:
                self._returns.add(end)
            if sound.tocoda:
                self._leaps.add(end)
        for spanner in measure.spanners:
            if type(spanner) is Ending:
                self.endings.add(_at(index, measure, spanner.start))
                self._ends.add((spanner.last + 1, 0))
        for direction in measure.directions:
            for sign in direction.content:
                if type(sign) is Mark and sign.name in ("segno", "coda"):
                    self._landings.add(_at(index, measure, direction.onset))


def _at(index: int, measure: Measure, onset: int) -> When:
    return (index + 1, 0) if onset >= measure.duration else (index, onset)
