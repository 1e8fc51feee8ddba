"""Tuplets as the file states them: the chords of a voice between a start and a stop."""

from __future__ import annotations

from typing import Final

from engrave.read.infer.tuplets import portions
from engrave.read.musicxml.draft import Draft, TupletSign
from engrave.read.musicxml.formats import Context
from engrave.records import NamedTuple
from engrave.score.notes import Chord
from engrave.score.spanners import Tuplet

DEEPEST: Final = 16  # MusicXML numbers its tuplets from 1 to 16


class Span(NamedTuple):
    sign: TupletSign
    chords: list[Chord]
    outer: int | None  # the place of the tuplet around it


def pair_tuplets(cx: Context, draft: Draft) -> None:
    if not draft.tuplet_signs:
        return
    spans = _spans(cx, draft)
    scales: dict[int | None, tuple[int, int]] = {None: (1, 1)}
    for place, (sign, chords, outer) in enumerate(spans):
        scale = scales[place] = scales[outer]
        if not chords:
            continue
        actual, normal = portions(chords, scale)
        actual, normal = sign.portion("actual", actual), sign.portion("normal", normal)
        scales[place] = (scale[0] * actual.number, scale[1] * normal.number)
        if sign.format.visible:
            shown = (sign.show_number, sign.show_type, sign.bracket, sign.format)
            tuplet = Tuplet(chords, actual, normal, *shown)
            draft.part.measures[chords[0].measure].spanners.append(tuplet)


def _spans(cx: Context, draft: Draft) -> list[Span]:
    spans: list[Span] = []
    voices: dict[str, dict[str, int]] = {}  # the place in `spans` of each open number

    def abandon(place: int) -> None:
        sign, chords, _ = spans[place]
        if chords:
            message = "a tuplet that never stops ends with its last tuplet note"
            draft.warn(cx, "spanner", message, chords[0].measure, sign.line)

    signed = {chord.measure for chord in draft.tuplet_signs}
    measures = enumerate(draft.part.measures)
    touched = (measure for index, measure in measures if index in signed or any(voices.values()))
    for chord in (chord for measure in touched for chord in measure.chords):
        signs = draft.tuplet_signs.get(chord, [])
        started = voices.get(chord.voice)
        if not signs and not started:
            continue
        if started and not signs and chord.ratio and not chord.grace:  # in the midst of one
            for place in started.values():
                spans[place].chords.append(chord)
            continue
        started = voices.setdefault(chord.voice, {})
        stops = {sign.number for sign in signs if not sign.start}
        starts = {sign.number: sign for sign in signs if sign.start}
        for number, place in list(started.items()):
            chords = spans[place].chords
            over = chords and chords[0].ratio and not chord.ratio and not chord.grace
            far = chords and chord.measure > chords[0].measure + 1 and not chord.ratio
            if number in starts or ((over or far) and number not in stops):
                abandon(started.pop(number))
        for number, sign in list(starts.items())[: DEEPEST - len(started)]:
            spans.append(Span(sign, [], max(started.values(), default=None)))
            started[number] = len(spans) - 1
        for place in () if chord.grace else started.values():
            spans[place].chords.append(chord)
        for number in sorted(stops):
            if started.pop(number, None) is None:
                message = "the end of a tuplet that never starts is left out"
                draft.warn(cx, "spanner", message, chord.measure, signs[0].line)
    for started in () if draft.skipped_bars else voices.values():
        for place in started.values():
            abandon(place)
    return spans
