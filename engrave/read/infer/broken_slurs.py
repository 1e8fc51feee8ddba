"""Slurs that a repeat, an ending or a jump breaks off, to go on where the music does."""

from __future__ import annotations

from typing import Final

from engrave.read.infer.turns import Turns, When
from engrave.score.notes import Chord
from engrave.score.score import Measure
from engrave.score.spanners import NoteEnd, NoteSpanner

LONGEST_HALF: Final = 2  # bars: a lone end that is further from a turn is taken for a slip


class SlurBreaks:
    """For one part."""

    def __init__(self, measures: list[Measure], turns: Turns) -> None:
        self._measures, self._turns = measures, turns
        self._exits: dict[int, dict[str, list[Chord]]] = {}
        self._entries: dict[int, dict[str, list[Chord]]] = {}
        self._returns = any(turns.leaps_from(at + 1, 0) for at in range(len(measures)))

    def pieces(self, slur: NoteSpanner) -> list[NoteSpanner]:
        """One that leads to a later ending or a coda leaves out the bars that are skipped."""
        start, stop, turns = slur.start, slur.stop, self._turns
        if not (start and stop and turns.cuts):
            return [slur]
        passed = range(start.chord.measure + 1, stop.chord.measure + 1)
        cut = next((at for at in reversed(passed) if at in turns.cuts), None)
        if cut is None:
            return [slur]
        fork = next(at for at in passed if at == cut or self._forks((at, 0)))
        last = self._of_voice(range(start.chord.measure, fork), start.chord.voice)[-1]
        first = self._of_voice(range(cut, passed.stop), stop.chord.voice)[0]
        return [
            NoteSpanner(slur.kind, start, _open(last)),
            NoteSpanner(slur.kind, _open(first, start), stop),
        ]

    def leaving(self, start: NoteEnd) -> NoteEnd | None:
        """The open end of a slur that has no stop, if the music turns soon after its start."""
        chord = start.chord
        for at in range(chord.measure, min(chord.measure + LONGEST_HALF, len(self._measures))):
            if at not in self._exits:
                chords = self._measures[at].chords
                self._exits[at] = _by_voice([c for c in chords if self._forks(self._end_of(c))])
            for last in self._exits[at].get(chord.voice, ()):
                if at > chord.measure or last.onset >= chord.onset:
                    return _open(last)
        return None

    def arriving(self, stop: NoteEnd) -> NoteEnd | None:
        """The same for one that has no start, soon after a place that the music turns to."""
        chord = stop.chord
        for at in range(chord.measure, max(chord.measure - LONGEST_HALF, -1), -1):
            if at not in self._entries:
                chords = self._measures[at].chords
                self._entries[at] = _by_voice([c for c in chords if self._is_entry(c)])
            for first in reversed(self._entries[at].get(chord.voice, ())):
                if at < chord.measure or first.onset <= chord.onset:
                    return _open(first, stop)
        return None

    def _forks(self, when: When) -> bool:
        return self._turns.leaps_from(*when) or when in self._turns.endings

    def _is_entry(self, chord: Chord) -> bool:
        opens_score = not (chord.measure or chord.onset)
        return (
            not chord.grace and self._turns.lands_on(chord) and (self._returns or not opens_score)
        )

    def _end_of(self, chord: Chord) -> When:
        end = chord.onset + chord.duration
        if chord.grace:
            return -1, 0
        full = end >= self._measures[chord.measure].duration
        return (chord.measure + 1, 0) if full else (chord.measure, end)

    def _of_voice(self, bars: range, voice: str) -> list[Chord]:
        return [c for at in bars for c in self._measures[at].chords if c.voice == voice]


def _open(chord: Chord, like: NoteEnd | None = None) -> NoteEnd:
    """With the side and the look of the end that it is `like`, but not its place."""
    end = NoteEnd(chord, chord.notes[0], runs_on=True)
    if like is None:
        return end
    unplaced = like.format._replace(
        default_x=None, default_y=None, relative_x=0.0, relative_y=0.0, id=None
    )
    return end._replace(format=unplaced)


def _by_voice(chords: list[Chord]) -> dict[str, list[Chord]]:
    voices: dict[str, list[Chord]] = {}
    for chord in chords:
        voices.setdefault(chord.voice, []).append(chord)
    return voices
