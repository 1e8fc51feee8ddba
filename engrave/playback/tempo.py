"""Tempo over the performance, and the clock that turns ticks into seconds."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Final

from engrave.diagnostics import Log
from engrave.playback.marks import directed
from engrave.playback.route import Cue, Route
from engrave.playback.steps import Steps
from engrave.records import NamedTuple
from engrave.score.marks import Mark
from engrave.score.rhythm import NOTE_TYPES, QUARTER, written_duration

RESOLUTION: Final = 960  # MIDI ticks in a quarter note
DEFAULT: Final = 500_000  # microseconds in a quarter note, as in MIDI: 120 a minute
SLOWEST: Final = 0xFFFFFF  # what a tempo event can hold: 3.58 a minute
MINUTE: Final = 60_000_000


class _Tempo(NamedTuple):
    value: float  # quarter notes a minute; or a factor, in a metric modulation
    relative: bool = False


def midi_ticks(ticks: int) -> int:
    return (2 * ticks * RESOLUTION + QUARTER) // (2 * QUARTER)


def tempos(route: Route, log: Log) -> Steps[int]:
    """Microseconds in a quarter note."""

    def change(current: int, tempo: _Tempo) -> int:
        length = (current if tempo.relative else MINUTE) / tempo.value
        if not 1 <= length <= SLOWEST:
            log.warn("playback-range", "a tempo beyond what MIDI can hold is played at its limit")
        return round(min(max(length, 1), SLOWEST))

    return route.fold(DEFAULT, _cues(route), change)


class Clock:
    """It counts in MIDI ticks, so that the time map agrees with the MIDI file."""

    def __init__(self, tempo: Steps[int], seconds: float) -> None:
        """Tick 0 comes after so many `seconds`."""
        marks = [(0, seconds, DEFAULT)]
        for tick, length in tempo.changes:
            start = midi_ticks(tick)
            marks.append((start, self._elapsed(marks[-1], start), length))
        self._marks = Steps(marks[0], ((mark[0], mark) for mark in marks))

    def seconds(self, ticks: int) -> float:
        tick = midi_ticks(ticks)
        return round(self._elapsed(self._marks.at(tick), tick), 6)

    @staticmethod
    def _elapsed(mark: tuple[int, float, int], tick: int) -> float:
        start, seconds, length = mark
        return seconds + (tick - start) * length / (RESOLUTION * 1e6)


def _cues(route: Route) -> Iterator[Cue[_Tempo]]:
    for number, bar in enumerate(route.stretches.bars):
        sounds = [sound for measure in bar for sound in measure.sounds if (sound.tempo or 0) > 0]
        stated = {sound.onset for sound in sounds}
        for measure in bar:
            for onset, _, mark in directed(measure, "metronome", stated):
                if tempo := _metronome(mark):
                    stated.add(onset)  # every part may show the same mark
                    yield Cue(number, onset, tempo)
        for sound in sounds:
            yield Cue(number, sound.onset, _Tempo(sound.tempo or 0), sound.time_only)


def _metronome(mark: Mark) -> _Tempo | None:
    beats = [sum(written_duration(*value) for value in beat) for beat in _beats(mark)]
    rate = mark.child("per-minute")
    number = re.search(r"\d{1,6}(?:[.,]\d+)?", rate.text) if rate else None
    if beats and number and (count := float(number[0].replace(",", "."))):
        return _Tempo(count * beats[0] / QUARTER)
    return _Tempo(beats[1] / beats[0], relative=True) if len(beats) == 2 else None


def _beats(mark: Mark) -> list[list[list[int]]]:
    """Each beat of a metronome mark, as the type and dots of its tied notes."""
    beats: list[list[list[int]]] = []
    for child in mark.children:
        if child.name == "beat-unit":
            beats.append([[NOTE_TYPES.get(child.text.strip(), 2), 0]])
        elif child.name == "beat-unit-dot" and beats:
            beats[-1][-1][1] += 1
        elif child.name == "beat-unit-tied" and beats:
            beats[-1] += (value for beat in _beats(child) for value in beat)
    return beats
