"""Bars that agree across parts: equally many, equally long, and opened by a clef and a key."""

from __future__ import annotations

from bisect import insort
from operator import attrgetter
from typing import Final

from engrave.read.infer.graces import order_graces
from engrave.read.infer.metre import metres
from engrave.read.infer.values import note_value
from engrave.score.attributes import Change, Clef, Key, StaffDetails, Time
from engrave.score.marks import Direction, family
from engrave.score.notes import GRACE, Chord, Note
from engrave.score.rhythm import ONSET, QUARTER
from engrave.score.score import Measure, Part

WHOLE: Final = 4 * QUARTER
MIDDLE_C: Final = 28
DURATION: Final = attrgetter("duration")
IMPLICIT: Final = attrgetter("implicit")


def align_bars(parts: list[Part]) -> None:
    """Pad the parts, give each bar one duration, find bar rests and put everything in order.

    A measure's `duration` is taken as the least that its own content needs.
    """
    longest = max(parts, key=lambda part: len(part.measures)).measures
    for part in parts:
        part.measures += [
            Measure(model.number, text=model.text, implicit=model.implicit)
            for model in longest[len(part.measures) :]
        ]
    sounding = [
        (part.measures, index, direction)
        for part in parts
        for index, measure in enumerate(part.measures)
        for direction in measure.directions
        if direction.delay and direction.delay == direction.offset
    ]
    for index, bar in enumerate(zip(*map(metres, parts), strict=True)):
        _align(index, bar)
    for each in sounding:
        _cross_barline(*each)


def _cross_barline(measures: list[Measure], index: int, direction: Direction) -> None:
    """A direction whose offset sounds in the bar before or after is shown there too."""
    onset, own = direction.onset + direction.delay, measures[index]
    other = index + (1 if onset > 0 else -1)
    placed = any(content.format.default_x is not None for content in direction.content)
    # Away from its `sound`, a metronome mark would overrule it.
    bound = any(family(content) == "metronome" for content in direction.content)
    if placed or bound or 0 <= onset <= own.duration or not 0 <= other < len(measures):
        return
    if own.barlines or measures[other].barlines:  # a repeat or an ending may lie between
        return
    onset += -own.duration if onset > 0 else measures[other].duration
    direction.onset = min(max(onset, 0), measures[other].duration)
    direction.offset = direction.delay = 0
    own.directions.remove(direction)
    insort(measures[other].directions, direction, key=ONSET)


def _align(index: int, bar: tuple[tuple[Measure, dict[int, Time]], ...]) -> None:
    fulls = [max(map(DURATION, times.values())) if times else 0 for _, times in bar]
    measures = [measure for measure, _ in bar]
    rests = list(map(_lone_rests, measures))
    partial = any(map(IMPLICIT, measures))
    lengths = list(map(_length, measures, rests, fulls))
    if partial:  # a bar rest takes the length of a pickup, whatever it states
        played = [length for length, lone in zip(lengths, rests, strict=True) if not lone]
        lengths = played if any(played) else lengths
    duration = max(lengths) or max(fulls) or WHOLE
    for measure, lone, full in zip(measures, rests, fulls, strict=True):
        for rest in lone:
            pickup = duration < (full or max(fulls)) and (partial or index == 0)
            _settle_rest(rest, duration, full, pickup)
        _fit(measure, duration)


def _lone_rests(measure: Measure) -> list[Chord]:
    """The rests that are all there is in their voice."""
    rests = []
    for chord in measure.chords:
        if chord.rest and not chord.grace:
            if chord.onset:
                chord.measure_rest = False
            else:
                rests.append(chord)
    if not rests:
        return rests
    alone: dict[str, bool] = {}
    for chord in measure.chords:
        if not chord.grace:
            alone[chord.voice] = chord.voice not in alone
    for rest in rests:
        rest.measure_rest &= alone[rest.voice]
    return [rest for rest in rests if alone[rest.voice]]


def _length(measure: Measure, rests: list[Chord], full: int) -> int:
    """How long the content is. A bar rest never makes its bar longer than the metre."""
    overlong = {rest for rest in rests if 0 < full < rest.duration} if rests else ()
    length = full if overlong else measure.duration
    for chord in measure.chords:
        if chord.onset + chord.duration > length and chord not in overlong:
            length = chord.onset + chord.duration
    return length


def _settle_rest(rest: Chord, duration: int, full: int, pickup: bool) -> None:
    if pickup:
        if rest.measure_rest or rest.duration > duration:
            rest.duration = duration
            rest.type, rest.dots, _ = note_value(duration, (1, 1))
        rest.measure_rest = False
        return
    # In a short bar, such as the half before a repeat, a rest shows how long the bar is.
    fills = 0 < full <= rest.duration or (rest.type == 0 and duration <= WHOLE)
    if rest.measure_rest or fills or rest.duration > duration:
        rest.measure_rest = True
        rest.duration, rest.dots, rest.ratio = duration, 0, None
        rest.type = -1 if duration >= 2 * WHOLE and rest.type < 0 else 0


def _fit(measure: Measure, duration: int) -> None:
    """Bring everything inside the bar, and into order."""
    own = measure.duration
    end = min(own, duration) or duration
    measure.duration = duration
    measure.chords.sort(key=ONSET)
    for chord in reversed(measure.chords):
        if chord.onset <= duration:
            break
        chord.onset = duration
    if any(map(GRACE, measure.chords)):
        order_graces(measure)
    if measure.changes:
        changes = (c._replace(onset=duration) if c.onset >= end else c for c in measure.changes)
        measure.changes = sorted(changes, key=ONSET)
    for direction in measure.directions:
        onset = direction.onset = min(direction.onset, duration)
        direction.offset = min(max(direction.offset, -onset), duration - onset)
    for timed in (measure.harmonies, measure.figured_bass):
        if timed:
            for item in timed:
                item.onset = min(max(item.onset, 0), duration)
            timed.sort(key=ONSET)
    if len(measure.directions) > 1:
        measure.directions.sort(key=ONSET)
    if measure.sounds:
        # Only an offset leads beyond the content, and playback follows that into the next bar.
        sounds = (
            s._replace(onset=duration) if duration < s.onset <= own else s for s in measure.sounds
        )
        measure.sounds = sorted(sounds, key=ONSET)
    if measure.barlines:
        barlines = (b._replace(onset=min(b.onset, duration)) for b in measure.barlines)
        measure.barlines = sorted(barlines, key=lambda b: (b.location == "right", b.onset))


def open_staves(part: Part) -> None:
    """Give every staff a clef and a key at the very start."""
    first = part.measures[0]
    opening = {(c.staff, type(c.value)): c.value for c in first.changes if not c.onset}
    missing = []
    for staff in range(part.staves):
        if (staff, Clef) not in opening:
            details = opening.get((staff, StaffDetails))
            tablature = isinstance(details, StaffDetails) and details.tuning
            missing.append(Change(0, staff, Clef("TAB", 5) if tablature else _clef(part, staff)))
        if (staff, Key) not in opening:
            missing.append(Change(0, staff, Key()))
    first.changes[:0] = missing


def _clef(part: Part, staff: int) -> Clef:
    """A clef that suits the first bar; later ones may not have been read."""
    chords = (chord for chord in part.measures[0].chords if not chord.rest)
    notes: list[Note] = [note for chord in chords for note in chord.notes if note.staff == staff]
    if notes and all(note.unpitched for note in notes):
        return Clef("percussion", 3)
    degrees = [note.pitch.degree for note in notes if note.pitch]
    low = max(degrees) < MIDDLE_C - 1 if degrees else False
    return Clef("F", 4) if low or 0 < staff == part.staves - 1 else Clef()


def number_notes(parts: list[Part]) -> None:
    """Give serials that do not depend on how many bars were read."""
    for position, part in enumerate(parts):
        serial, step = position, len(parts)
        for measure in part.measures:
            for chord in measure.chords:
                for note in chord.notes:
                    note.serial = serial
                    serial += step
