"""Rests for the silences of a staff, because MusiXML has no rule for writing them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from engrave.read.musixml.work import Work
from engrave.score.notes import Chord, Note
from engrave.score.rhythm import QUARTER, written_duration
from engrave.score.score import Part

SHORTEST: Final = 7  # a 128th; a gap that no such rests fill is part of a tuplet


def fill_silences(work: Work, part: Part) -> None:
    for index, measure in enumerate(part.measures):
        staves: list[list[Chord]] = [[] for _ in range(part.staves)]
        for chord in sorted(measure.chords, key=lambda chord: chord.onset):
            staves[chord.staff].append(chord)
        for staff, chords in enumerate(staves):
            voice = chords[0].voice if chords else str(4 * staff + 1)
            values = [each for gap in _gaps(chords, measure.duration) for each in _values(*gap)]
            work.count(len(values))
            for onset, note_type in values if chords else [(0, 0)]:
                duration = written_duration(note_type) if chords else measure.duration
                rest = Chord(
                    index, onset, duration, voice, staff, note_type, 0, [Note(None, staff, 0)]
                )
                rest.rest, rest.measure_rest = True, not chords
                measure.chords.append(rest)


def _gaps(chords: list[Chord], duration: int) -> Iterator[tuple[int, int]]:
    end = 0
    for chord in chords:
        yield end, chord.onset
        end = max(end, chord.onset + chord.duration)
    yield end, duration


def _values(start: int, stop: int) -> Iterator[tuple[int, int]]:
    """Onset and type of the longest rests that each begin on a multiple of their own length."""
    finest = QUARTER * 4 >> SHORTEST
    while start < stop and start % finest == stop % finest == 0:
        lengths = ((value, written_duration(value)) for value in range(SHORTEST + 1))
        value, length = next(
            each for each in lengths if not start % each[1] and start + each[1] <= stop
        )
        yield start, value
        start += length
