"""Music in another key, at concert pitch, or as its players read it."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from functools import partial
from itertools import groupby
from math import inf
from typing import Final

from engrave.arrange import intervals
from engrave.arrange.chord_symbols import moved_figures, moved_harmonies
from engrave.arrange.intervals import UNISON, Interval, of_instrument
from engrave.arrange.keys import ConcertKeys, Moment, moved_key, reference_keys
from engrave.arrange.notes import Move, forget_sides, move_chord, move_directions, rejoin_ties
from engrave.arrange.strings import free_voices, keep_on_one_string
from engrave.diagnostics import Log
from engrave.records import NamedTuple, replace
from engrave.score.accidentals import add_accidentals
from engrave.score.attributes import CLEF_DEGREES, Change, Clef, ForPart, Key, Transpose
from engrave.score.copies import with_own_notes
from engrave.score.notes import Chord
from engrave.score.score import Measure, Part, Score


class Stated(NamedTuple):
    """What holds on a staff."""

    key: Key = Key()
    clef: Clef = Clef()
    transpose: Transpose = Transpose()
    for_part: ForPart | None = None


FIELDS: Final = {Key: "key", Clef: "clef", Transpose: "transpose", ForPart: "for_part"}

# From what holds on a staff and the concert key: how far its notes move, and what holds then.
Rule = Callable[[Stated, int], tuple[Interval, Stated]]


def transposed(score: Score, wanted: str, log: Log) -> Score:
    reference = reference_keys(score)
    interval = intervals.resolved(intervals.parse(wanted) or UNISON, reference.at((0, 0)))
    return _restated(score, partial(_by, interval), reference, log)


def as_the_file_asks(score: Score, log: Log) -> Score:
    if not score.transposition:
        return score
    return replace(transposed(score, str(score.transposition), log), transposition=0)


def at_concert_pitch(score: Score, log: Log) -> Score:
    return _restated(score, _sounding, reference_keys(score), log)


def at_written_pitch(score: Score, log: Log) -> Score:
    return _restated(score, _for_player, reference_keys(score), log)


def _by(interval: Interval, stated: Stated, concert: int) -> tuple[Interval, Stated]:
    return interval.playable(concert if stated.key.mode == "none" else stated.key.fifths), stated


def _sounding(stated: Stated, concert: int) -> tuple[Interval, Stated]:
    """Whole octaves go into the clef, so that a piccolo or a double bass stays on its staff."""
    clef, key = stated.clef, stated.key
    if clef.sign == "TAB":
        return UNISON, stated
    interval = of_instrument(stated.transpose)
    if interval.fifths and key.mode != "none":
        in_key = (key.fifths + interval.fifths - concert) % 12 == 0
        interval = interval.respelt(concert - key.fifths) if in_key else interval
        interval = interval.playable(key.fifths)
    if (octaves := int(interval.semitones / 12)) and clef.sign in CLEF_DEGREES:
        format = clef.format._replace(smufl=None)
        clef = clef._replace(octave_change=clef.octave_change + octaves, format=format)
    return interval, stated._replace(clef=clef, transpose=Transpose(double=stated.transpose.double))


def _for_player(stated: Stated, concert: int) -> tuple[Interval, Stated]:
    if stated.for_part is None or stated.clef.sign == "TAB":
        return UNISON, stated
    transpose = stated.for_part.transpose
    interval = of_instrument(stated.transpose).plus(of_instrument(transpose).reversed())
    written = Stated(stated.key, stated.for_part.clef or stated.clef, transpose)
    return interval.playable(stated.key.fifths), written


def _restated(score: Score, rule: Rule, reference: ConcertKeys, log: Log) -> Score:
    parts = [_part(part, rule, reference, log) for part in score.parts]
    return score if parts == score.parts else replace(score, parts=parts, rearranged=True)


def _part(part: Part, rule: Rule, reference: ConcertKeys, log: Log) -> Part:
    keys = ConcertKeys(part)
    keyless, drums = keys.is_open(reference), keys.drums
    staves = [_Staff(number, rule, reference, keyless, drums) for number in range(part.staves)]
    changes = [_changes(measure, index, staves) for index, measure in enumerate(part.measures)]
    symbols = any(measure.harmonies for measure in part.measures)
    moves = (move for staff in staves for move in staff.moves)
    if not any((m.harmony if symbols else m.interval) != UNISON or m.on_staff for m in moves):
        return part
    own = with_own_notes(part)
    for index, measure in enumerate(own.measures):
        measure.changes = changes[index]
        at = partial(_move_at, staves, index)
        warn = partial(log.warn, part=part.id, bar=measure.number, line=measure.line)
        measure.harmonies = moved_harmonies(measure.harmonies, at, warn)
        measure.figured_bass = moved_figures(measure, at)
        move_directions(measure, at, warn)
        for chord in measure.chords:
            move_chord(chord, at, warn)
    rejoin_ties(part, own)

    def move_of(chord: Chord) -> Move:
        return _move_at(staves, chord.measure, chord.staff, chord.onset)

    def fretted_again(chord: Chord) -> bool:
        return move_of(chord).tablature and move_of(chord).interval.semitones != 0

    if any(move.tablature for staff in staves for move in staff.moves):
        free_voices(own, fretted_again)
        keep_on_one_string(own, fretted_again, log)
    forget_sides(own, move_of)
    add_accidentals(own, courtesy=False)
    return own


def _move_at(
    staves: list[_Staff], measure: int, staff: int, onset: int, place: float = inf
) -> Move:
    own = staves[min(staff, len(staves) - 1)]
    return own.moves[max(bisect_right(own.moments, (measure, onset, place)) - 1, 0)]


def _changes(measure: Measure, index: int, staves: list[_Staff]) -> list[Change]:
    """The measure's changes as they become. Each staff learns how its notes move from there."""
    changes = sorted(measure.changes, key=_place)
    groups = {place: list(group) for place, group in groupby(changes, _place)}
    if not index:  # a key that the file leaves unsaid is moved too
        groups = {(0, 0, staff.number): [] for staff in staves} | groups
    return [
        change
        for (onset, after_graces, staff), group in groups.items()
        for change in staves[staff].enter((index, onset), after_graces, group)
    ]


def _place(change: Change) -> tuple[int, int, int]:
    return change.onset, change.after_graces, change.staff


class _Staff:
    def __init__(
        self, number: int, rule: Rule, reference: ConcertKeys, keyless: bool, drums: bool
    ) -> None:
        self.number, self.rule, self.reference, self.keyless = number, rule, reference, keyless
        self.drums = drums
        self.before = self.after = Stated()
        self.moments: list[tuple[int, int, float]] = []  # each with the grace notes before it
        self.moves: list[Move] = []

    def enter(self, moment: Moment, after_graces: int, changes: list[Change]) -> list[Change]:
        stated = {FIELDS[type(c.value)]: c.value for c in changes if type(c.value) in FIELDS}
        before = self.before = self.before._replace(**stated)  # type: ignore[arg-type]
        keyless = self.keyless or before.key.mode == "none"
        asked = before._replace(key=before.key._replace(mode="none")) if keyless else before
        harmony, after = self.rule(asked, self.reference.at(moment).fifths)
        stays = self.drums or before.clef.sign == "percussion"
        interval, after = (UNISON, before) if stays else (harmony, after)
        key = before.key if keyless else moved_key(before.key, interval, self.after.key)
        after = after._replace(key=key)
        on_staff = interval.steps != _top(after.clef) - _top(before.clef)
        self.moments.append((*moment, after_graces))
        self.moves.append(Move(interval, on_staff, keyless, before.clef.sign == "TAB", harmony))
        restated = [
            Change(moment[1], self.number, new, after_graces)
            for name, new, old in zip(Stated._fields, after, self.after, strict=True)
            if new is not None and (name in stated or new[:3] != (old or ())[:3])
        ]
        self.after = after
        return restated + [change for change in changes if type(change.value) not in FIELDS]


def _top(clef: Clef) -> int:
    return CLEF_DEGREES.get(clef.sign, 0) + 7 * clef.octave_change - 2 * clef.line
