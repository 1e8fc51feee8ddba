"""Ties, paired by pitch."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import Final

from engrave.read.musicxml.draft import Draft, NoteSign
from engrave.read.musicxml.formats import Context
from engrave.score.notes import Chord, Note, Pitch
from engrave.score.score import Measure
from engrave.score.spanners import Ending, NoteEnd, NoteSpanner

MOST_OPEN: Final = 128  # more than any instrument has keys; it keeps the work linear
NO_PITCH: Final = Pitch(-1)


def pair_ties(cx: Context, draft: Draft, ranks: dict[Chord, int]) -> None:
    """Where a part draws no tie at all, the sounding ties are drawn."""
    signs = draft.ties if "tied" in draft.stated else draft.sounding_ties
    measures = draft.part.measures

    def time(sign: NoteSign) -> tuple[int, int, int, bool]:
        chord = sign.end.chord
        return chord.measure, chord.onset, ranks.get(chord, 0), sign.type != "stop"

    waiting: deque[NoteSign] = deque()
    loose: list[NoteSign] = []
    for sign in sorted(_distinct(signs), key=time):
        oldest = sign.end.chord.measure - 1
        while waiting and (waiting[0].end.chord.measure < oldest or len(waiting) > MOST_OPEN):
            loose.append(waiting.popleft())
        if sign.type == "let-ring":
            _add(measures, sign.end, None)
        elif sign.type == "start":
            waiting.append(sign)
        elif start := _best_start(waiting, sign.end, measures):
            waiting.remove(start)
            _add(measures, start.end, sign.end)
        elif sign.end.chord.onset == 0 and _is_landing(measures[sign.end.chord.measure]):
            _add(measures, None, sign.end)
        else:
            sign.end.note.tied_to_previous = False
            message = "a tie that never starts is left out"
            draft.warn(cx, "spanner", message, sign.end.chord.measure, sign.line)
    _close(cx, draft, [*loose, *waiting])


def _distinct(signs: list[NoteSign]) -> Iterator[NoteSign]:
    unique: dict[tuple[Note, str], NoteSign] = {}
    for sign in signs:
        unique.setdefault((sign.end.note, sign.type), sign)
    for (note, kind), sign in unique.items():
        if kind != "continue":
            yield sign
        elif (note, "start") not in unique and (note, "stop") not in unique:
            # Meant for a tie's shape at a line break; alone, it can only mean both ends.
            yield from (sign._replace(type="stop"), sign._replace(type="start"))


def _best_start(
    waiting: deque[NoteSign], stop: NoteEnd, measures: list[Measure]
) -> NoteSign | None:
    best, best_fit = None, (False, False, False, False)
    pitch = stop.note.pitch or NO_PITCH
    for sign in waiting:
        chord, note = sign.end.chord, sign.end.note
        own = note.pitch or NO_PITCH
        same = own == pitch or own.semitones == pitch.semitones
        # After a barline, some files leave the alteration off the tied note.
        if same or own.degree == pitch.degree:
            meet = _end_of(chord, measures) == (stop.chord.measure, stop.chord.onset)
            fit = (same, meet, chord.voice == stop.chord.voice, note.staff == stop.note.staff)
            if (same or meet) and fit > best_fit:
                best, best_fit = sign, fit
    return best


def _end_of(chord: Chord, measures: list[Measure]) -> tuple[int, int]:
    end = chord.onset + chord.duration
    return (
        (chord.measure + 1, 0) if end >= measures[chord.measure].duration else (chord.measure, end)
    )


def _is_landing(measure: Measure) -> bool:
    """Whether a jump leads here, and may bring a tie with it."""
    return (
        any(isinstance(spanner, Ending) for spanner in measure.spanners)
        or any(barline.repeat == "forward" for barline in measure.barlines)
        or any(sound.segno or sound.coda for sound in measure.sounds)
    )


def _is_leap(measure: Measure) -> bool:
    return any(barline.repeat == "backward" for barline in measure.barlines) or any(
        sound.dacapo or sound.dalsegno or sound.tocoda for sound in measure.sounds
    )


def _close(cx: Context, draft: Draft, starts: list[NoteSign]) -> None:
    """A tie without a stop goes to the next note of its pitch, or else hangs."""
    measures = draft.part.measures
    bars = {sign.end.chord.measure + step for sign in starts for step in (0, 1)}
    notes = {
        (index, chord.onset, chord.voice, note.pitch): NoteEnd(chord, note)
        for index in sorted(bars - {len(measures)})
        for chord in measures[index].chords
        for note in chord.notes
        if not chord.rest and not chord.grace
    }
    for sign in starts:
        chord, note = sign.end.chord, sign.end.note
        index, onset = _end_of(chord, measures)
        leaps = index > chord.measure and _is_leap(measures[chord.measure])
        stop = None if leaps else notes.get((index, onset, chord.voice, note.pitch))
        _add(measures, sign.end, stop)
        if not (stop or leaps or (draft.skipped_bars and chord.measure == len(measures) - 1)):
            message = "a tie that never stops is drawn short"
            draft.warn(cx, "spanner", message, chord.measure, sign.line)


def _add(measures: list[Measure], start: NoteEnd | None, stop: NoteEnd | None) -> None:
    if start and stop:
        start.note.tied_to_next = True
    if stop:
        stop.note.tied_to_previous = True
    if (first := start or stop) and first.format.visible:
        measures[first.chord.measure].spanners.append(NoteSpanner("tie", start, stop))
