"""Ties, paired by pitch."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import pairwise
from typing import Final

from engrave.read.infer.turns import Turns
from engrave.read.musicxml.draft import Draft, NoteSign
from engrave.read.musicxml.formats import Context
from engrave.score.notes import Chord, Note, Pitch
from engrave.score.score import Measure
from engrave.score.spanners import NoteEnd, NoteSpanner

MOST_OPEN: Final = 128  # more than any instrument has keys; it keeps the work linear
NO_PITCH: Final = Pitch(-1)


def pair_ties(cx: Context, draft: Draft, ranks: dict[Chord, int], turns: Turns) -> None:
    """Where a part draws no tie at all, the sounding ties are drawn."""
    signs = draft.ties if "tied" in draft.stated else draft.sounding_ties
    if not signs:
        return
    measures = draft.part.measures
    doubled = _start_then_stop(signs)

    def time(sign: NoteSign) -> tuple[int, int, int, bool]:
        chord = sign.end.chord
        return chord.measure, chord.onset, ranks.get(chord, 0), sign.type != "stop"

    waiting: deque[NoteSign] = deque()
    loose: list[NoteSign] = []
    unstarted: dict[Note, NoteSign] = {}
    for sign in sorted(_distinct(signs), key=time):
        chord = sign.end.chord
        oldest = chord.measure - (chord.measure not in turns.cuts)
        while waiting and (waiting[0].end.chord.measure < oldest or len(waiting) > MOST_OPEN):
            loose.append(waiting.popleft())
        if sign.type == "let-ring":
            _add(measures, sign.end, None)
        elif sign.type == "start":
            alone = sign.end.note in doubled and sign.end.note in unstarted
            (loose if alone and not turns.lands_on(chord) else waiting).append(sign)
        elif start := _best_start(waiting, sign.end, measures):
            waiting.remove(start)
            _add(measures, start.end, sign.end)
        else:
            unstarted[sign.end.note] = sign
    unstopped = []
    for sign in (*loose, *waiting):
        note = sign.end.note
        if note in doubled and note in unstarted:
            _add_single(measures, sign.end, unstarted.pop(note).end, turns)
        elif note not in doubled or not _only_lands(sign.end.chord, measures, turns):
            unstopped.append(sign)
    for note, sign in unstarted.items():
        if turns.lands_on(sign.end.chord):
            _add(measures, None, sign.end)
        else:
            note.tied_to_previous = False
            message = "a tie that never starts is left out"
            draft.warn(cx, "spanner", message, sign.end.chord.measure, sign.line)
    _close(cx, draft, unstopped, turns)


def _start_then_stop(signs: list[NoteSign]) -> set[Note]:
    """That is how a file writes a tie with one note, unless its neighbours take up the ends."""
    return {
        first.end.note
        for first, second in pairwise(signs)
        if first.end.note is second.end.note and (first.type, second.type) == ("start", "stop")
    }


def _only_lands(chord: Chord, measures: list[Measure], turns: Turns) -> bool:
    """Its short tie comes in, and so lies under the one from the note before."""
    return turns.lands_on(chord) and not turns.leaps_from(*_end_of(chord, measures))


def _add_single(measures: list[Measure], start: NoteEnd, stop: NoteEnd, turns: Turns) -> None:
    """It comes in or goes out as the sounding tie does, or else as the music turns."""
    chord, note = start.chord, start.note
    comes = note.tied_to_previous
    if note.tied_to_previous == note.tied_to_next:
        lands, leaps = turns.lands_on(chord), turns.leaps_from(*_end_of(chord, measures))
        comes = lands if lands or leaps else not chord.onset
    note.tied_to_previous, note.tied_to_next = comes, not comes
    _add(measures, *((None, stop) if comes else (start, None)))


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


def _close(cx: Context, draft: Draft, starts: list[NoteSign], turns: Turns) -> None:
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
        leaps, forks = turns.leaps_from(index, onset), (index, onset) in turns.endings
        stop = None if leaps else notes.get((index, onset, chord.voice, note.pitch))
        _add(measures, sign.end, stop)
        note.tied_to_next |= leaps or forks
        if not (
            stop or leaps or forks or (draft.skipped_bars and chord.measure == len(measures) - 1)
        ):
            message = "a tie that never stops is drawn short"
            draft.warn(cx, "spanner", message, chord.measure, sign.line)


def _add(measures: list[Measure], start: NoteEnd | None, stop: NoteEnd | None) -> None:
    if start and stop:
        start.note.tied_to_next = True
    if stop:
        stop.note.tied_to_previous = True
    if (first := start or stop) and first.format.visible:
        measures[first.chord.measure].spanners.append(NoteSpanner("tie", start, stop))
