"""Slurs, and the other numbered lines from note to note."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import Final

from engrave.read.infer.broken_slurs import SlurBreaks
from engrave.read.infer.turns import Turns, When
from engrave.read.musicxml.draft import Draft, NoteSign
from engrave.read.musicxml.formats import Context
from engrave.read.musicxml.pairing import End, pair
from engrave.read.musicxml.sound import keep_unprinted_line
from engrave.score.notes import Chord
from engrave.score.score import Part
from engrave.score.spanners import NoteEnd, NoteSpanner

NEAR_END: Final = 8  # bars: a system's worth


def grace_ranks(draft: Draft) -> dict[Chord, int]:
    """The rank of each grace chord at its onset. Main notes come after them all, at 0."""
    return {
        chord: rank - len(measure.chords)
        for measure in draft.part.measures
        for rank, chord in enumerate(measure.chords)
        if chord.grace
    }


def pair_note_lines(cx: Context, draft: Draft, ranks: dict[Chord, int], turns: Turns) -> None:
    signs = _distinct([sign for sign in draft.note_signs if sign.type != "continue"])
    if not signs:
        return
    pairs = pair([_end(sign, order, ranks) for order, sign in enumerate(signs)])
    breaks = SlurBreaks(draft.part.measures, turns)
    continues = _continues(draft.note_signs)
    drawn = set()
    for first, last in sorted(pairs.stops.items()):
        start, stop = signs[first], signs[last].end
        if start.end.chord is stop.chord and start.kind != "wavy-line":
            _add_single(cx, draft, start, stop, breaks)
        elif (
            key := (start.kind, start.end.note, stop.note, start.end.format.placement)
        ) not in drawn:
            drawn.add(key)
            line = _line(start, start.end, stop)
            if start.kind == "slur" and start.number in continues:
                line.continues = _within(continues[start.number], start.end, stop)
            for piece in breaks.pieces(line) if start.kind == "slur" else [line]:
                _add(draft, piece)
    _close(cx, draft, [signs[order] for order in pairs.unclosed], breaks, continues)
    for sign in (signs[order] for order in pairs.unopened):
        if sign.kind == "slur" and (far := breaks.arriving(sign.end)):
            _add(draft, _line(sign, far, sign.end))
        else:
            _warn(cx, draft, sign, "that never starts")


def _close(
    cx: Context,
    draft: Draft,
    starts: list[NoteSign],
    breaks: SlurBreaks,
    continues: dict[str, list[NoteEnd]],
) -> None:
    """Those that never stop."""
    last_chords = {chord.voice: chord for chord in draft.part.measures[-1].chords}
    for sign in starts:
        chord = last_chords.get(sign.end.chord.voice) if draft.skipped_bars else None
        if sign.kind == "slur" and (far := breaks.leaving(sign.end)):
            _add(draft, _line(sign, sign.end, far))
        elif sign.kind == "slur" and (far := _last_continue(sign, continues, draft.part)):
            final = last_chords.get(far.chord.voice, far.chord)
            line = _line(sign, sign.end, NoteEnd(final, final.notes[0], runs_on=True))
            line.continues = (far,)
            _add(draft, line)
        elif chord and chord is not sign.end.chord:
            _add(draft, _line(sign, sign.end, NoteEnd(chord, chord.notes[0])))
        elif sign.kind == "wavy-line":  # a trill over its own note is the likeliest meaning
            _add(draft, _line(sign, sign.end, NoteEnd(sign.end.chord, sign.end.note)))
            if not draft.skipped_bars:
                message = "a wavy-line that never stops is cut short"
                draft.warn(cx, "spanner", message, sign.end.chord.measure, sign.line)
        elif not draft.skipped_bars:
            _warn(cx, draft, sign, "that never stops")


def _add_single(
    cx: Context, draft: Draft, start: NoteSign, stop: NoteEnd, breaks: SlurBreaks
) -> None:
    """Both ends on one note can only mean half a slur, next to a turn of the music."""
    chord, is_slur = stop.chord, start.kind == "slur"
    if is_slur and (far := breaks.leaving(start.end)) and far.chord is chord:
        _add(draft, _line(start, start.end, far))
    elif is_slur and (far := breaks.arriving(start.end)) and far.chord is chord:
        _add(draft, _line(start, far, stop))
    else:
        _warn(cx, draft, start, "that starts and stops on one note")


def _continues(signs: list[NoteSign]) -> dict[str, list[NoteEnd]]:
    """By their number, in order of time."""
    found: dict[str, list[NoteEnd]] = {}
    for sign in signs:
        if sign.type == "continue":
            found.setdefault(sign.number, []).append(sign.end)
    return {number: sorted(ends, key=_when) for number, ends in found.items()}


def _last_continue(
    start: NoteSign, continues: dict[str, list[NoteEnd]], part: Part
) -> NoteEnd | None:
    """In the last system of an extract, it says that the slur goes on beyond the end."""
    last = continues[start.number][-1] if start.number in continues else None
    if last is None or last.chord.voice != start.end.chord.voice or _when(last) < _when(start.end):
        return None
    return last if last.chord.measure + NEAR_END >= len(part.measures) else None


def _within(ends: list[NoteEnd], start: NoteEnd, stop: NoteEnd) -> tuple[NoteEnd, ...]:
    if start.chord.measure == stop.chord.measure:
        return ()
    first = bisect_left(ends, _when(start), key=_when)
    voices = (start.chord.voice, stop.chord.voice)
    between = ends[first : bisect_right(ends, _when(stop), key=_when)]
    return tuple(end for end in between if end.chord.voice in voices)


def _when(end: NoteEnd) -> When:
    return end.chord.measure, end.chord.onset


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


def _line(sign: NoteSign, start: NoteEnd, stop: NoteEnd) -> NoteSpanner:
    return NoteSpanner(sign.kind, start, stop, sign.text, sign.attributes)


def _add(draft: Draft, line: NoteSpanner) -> None:
    if line.start and line.start.format.visible:
        draft.part.measures[line.start.chord.measure].spanners.append(line)
    else:
        keep_unprinted_line(line)


def _warn(cx: Context, draft: Draft, sign: NoteSign, fault: str) -> None:
    if sign.end.format.visible:
        message = f"a {sign.kind} {fault} is left out"
        draft.warn(cx, "spanner", message, sign.end.chord.measure, sign.line)
