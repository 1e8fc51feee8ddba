"""Slurs, and the other numbered lines from note to note."""

from __future__ import annotations

from engrave.read.musicxml.draft import Draft, NoteSign
from engrave.read.musicxml.formats import Context
from engrave.read.musicxml.pairing import End, pair
from engrave.score.notes import Chord
from engrave.score.score import Part
from engrave.score.spanners import NoteEnd, NoteSpanner


def grace_ranks(draft: Draft) -> dict[Chord, int]:
    """The rank of each grace chord at its onset. Main notes come after them all, at 0."""
    return {
        chord: rank - len(measure.chords)
        for measure in draft.part.measures
        for rank, chord in enumerate(measure.chords)
        if chord.grace
    }


def pair_note_lines(
    cx: Context, draft: Draft, ranks: dict[Chord, int], top: Part | None = None
) -> None:
    signs = _distinct([sign for sign in draft.note_signs if sign.type != "continue"])
    pairs = pair([_end(sign, order, ranks) for order, sign in enumerate(signs)])
    drawn = set()
    for first, last in sorted(pairs.stops.items()):
        start, stop = signs[first], signs[last].end
        if start.end.chord is stop.chord and start.kind != "wavy-line":
            _warn(cx, draft, start, "that starts and stops on one note")
        elif (
            key := (start.kind, start.end.note, stop.note, start.end.format.placement)
        ) not in drawn:
            drawn.add(key)
            _add(draft, start, stop)
    last_chords = {chord.voice: chord for chord in draft.part.measures[-1].chords}
    for sign in (signs[order] for order in pairs.unclosed):
        chord = last_chords.get(sign.end.chord.voice) if draft.skipped_bars else None
        if chord and chord is not sign.end.chord:
            _add(draft, sign, NoteEnd(chord, chord.notes[0]))
        elif sign.kind == "wavy-line":  # a trill over its own note is the likeliest meaning
            _add(draft, sign, NoteEnd(sign.end.chord, sign.end.note))
            if not draft.skipped_bars:
                message = "a wavy-line that never stops is cut short"
                draft.warn(cx, "spanner", message, sign.end.chord.measure, sign.line)
        elif not draft.skipped_bars:
            _warn(cx, draft, sign, "that never stops")
    for order in pairs.unopened:
        _warn(cx, draft, signs[order], "that never starts")


def _distinct(signs: list[NoteSign]) -> list[NoteSign]:
    """A slur belongs to its chord, however many of the notes repeat it."""
    unique: dict[object, NoteSign] = {}
    for sign in signs:
        owner = sign.end.chord if sign.kind in ("slur", "wavy-line") else sign.end.note
        unique.setdefault((sign.kind, sign.type, sign.number, owner), sign)
    return list(unique.values())


def _end(sign: NoteSign, order: int, ranks: dict[Chord, int]) -> End:
    chord = sign.end.chord
    time = (chord.measure, chord.onset, ranks.get(chord, 0))
    name = (sign.kind, sign.number)
    return End(time, sign.type == "start", order, name, chord.voice, chord.staff)


def _add(draft: Draft, start: NoteSign, stop: NoteEnd) -> None:
    if start.end.format.visible:
        spanner = NoteSpanner(start.kind, start.end, stop, start.text, start.attributes)
        draft.part.measures[start.end.chord.measure].spanners.append(spanner)


def _warn(cx: Context, draft: Draft, sign: NoteSign, fault: str) -> None:
    if sign.end.format.visible:
        message = f"a {sign.kind} {fault} is left out"
        draft.warn(cx, "spanner", message, sign.end.chord.measure, sign.line)
