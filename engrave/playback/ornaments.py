"""The notes that an ornament stands for, and the curves of bends and slides."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Final

from engrave.records import NamedTuple
from engrave.score.marks import Mark
from engrave.score.notes import Pitch

# From each share of a note's length, the semitones above its pitch.
Figure = list[tuple[float, float]]

MOST_BEATS: Final = 128  # bounds the work that one number in a file can ask for
TRILL_SOUND: Final = (
    "start-note", "trill-step", "two-note-turn", "accelerate", "beats", "second-beat", "last-beat",
)  # fmt: skip
UPPER, MAIN, LOWER = 1, 0, -1
STEPS: Final = {"whole": 2.0, "half": 1.0, "unison": 0.0}
START_NOTES: Final = {"upper": UPPER, "main": MAIN, "below": LOWER}
ALTERS: Final = {
    "natural": 0, "sharp": 1, "flat": -1, "double-sharp": 2, "sharp-sharp": 2, "flat-flat": -2,
    "natural-sharp": 1, "natural-flat": -1, "quarter-sharp": 0.5, "quarter-flat": -0.5,
}  # fmt: skip


class Pattern(NamedTuple):
    """The notes that an ornament goes round, and its `trill-sound` defaults."""

    cycle: tuple[int, ...]
    beats: int = 4
    second_beat: float = 25.0
    last_beat: float = 75.0
    delay: float = 0.0  # the share of the note that passes first


TRILL: Final = Pattern((UPPER, MAIN))
TURN: Final = Pattern((UPPER, MAIN, LOWER, MAIN))
INVERTED_TURN: Final = Pattern((LOWER, MAIN, UPPER, MAIN))
PATTERNS: Final = {
    "trill-mark": TRILL,
    "shake": TRILL,
    "turn": TURN,
    "vertical-turn": TURN,
    "haydn": TURN,
    "delayed-turn": TURN._replace(delay=0.5),
    "inverted-turn": INVERTED_TURN,
    "inverted-vertical-turn": INVERTED_TURN,
    "delayed-inverted-turn": INVERTED_TURN._replace(delay=0.5),
    "mordent": Pattern((MAIN, LOWER), 3, 12.0, 24.0),
    "inverted-mordent": Pattern((MAIN, UPPER), 3, 12.0, 24.0),
}


def ornament(mark: Mark, pitch: Pitch) -> Figure:
    """The figure of one of PATTERNS."""
    pattern = PATTERNS[mark.name]
    if mark.get("long") == "yes":
        pattern = pattern._replace(beats=5, last_beat=48.0)  # twice round, at the same speed
    first = START_NOTES.get(mark.get("start-note"), pattern.cycle[0])
    if first in pattern.cycle:
        lead, phase = [], pattern.cycle.index(first)
    else:
        lead, phase = [first], pattern.cycle.index(MAIN)
    # A turn that starts on its main note still has to go all the way round.
    turning = len(pattern.cycle) > 2 and first == MAIN
    beats = _beats(mark, pattern.beats + turning)
    phase = 3 if turning else phase
    notes = lead + [pattern.cycle[(phase + i) % len(pattern.cycle)] for i in range(beats)]
    second = _share(mark, "second-beat", pattern.second_beat)
    last = _share(mark, "last-beat", pattern.last_beat)
    times = [0.0, *_spread(second, last, beats - 1, mark.get("accelerate") == "yes")]
    intervals = _intervals(mark, pitch, pattern)
    figure = [(time, intervals[note]) for time, note in zip(times, notes, strict=False)]
    if below := STEPS.get(mark.get("two-note-turn")):
        third = (1 - times[-1]) / 3
        figure += [(1 - 2 * third, -below), (1 - third, 0.0)]
    if pattern.delay:
        return [(0.0, 0.0)] + [(pattern.delay + t * (1 - pattern.delay), s) for t, s in figure]
    return figure


def bend(marks: list[Mark], length: int) -> Figure:
    """A note's bends, one after another. A pre-bend is there before the note is struck."""
    pre_bends = [_semitones(mark) for mark in marks if mark.child("pre-bend")]
    moving = [mark for mark in marks if not mark.child("pre-bend")]
    height = sum(map(abs, pre_bends))
    figure: Figure = [(0.0, height)] if pre_bends else []
    for mark, (first, last) in zip(moving, _turns(moving, length), strict=True):
        semitones = -abs(_semitones(mark)) if mark.child("release") else _semitones(mark)
        figure += ((time, height + step) for time, step in _steps(mark, semitones, first, last))
        height += semitones
    return figure


def _semitones(bend: Mark) -> float:
    alter = bend.child("bend-alter")
    return _number(alter.text if alter else "", 0.0)


def _turns(bends: list[Mark], length: int) -> Iterator[tuple[float, float]]:
    """The shares of the note at which each bend starts and ends.

    Bends share the time equally, up to the next release that states its own start.
    """
    offsets = [_release(bend, length) for bend in bends]
    start = 0.0
    for index, (bend, offset) in enumerate(zip(bends, offsets, strict=True)):
        start = start if offset is None else offset
        later = [*offsets[index + 1 :], math.floor(start) + 1.0]  # a tie may prolong the note
        count, end = next((n, at) for n, at in enumerate(later, 1) if at is not None)
        span = max(end - start, 0.0) / count
        first = _share(bend, "first-beat", 100 * (start + span / 4))
        last = _share(bend, "last-beat", 100 * (start + 3 * span / 4))
        if offset is not None:
            first = max(offset, _share(bend, "first-beat", 0.0))
            last = last if last > first else start + 3 * span / 4
        yield first, last
        start += span


def _release(bend: Mark, length: int) -> float | None:
    release = bend.child("release")
    ticks = _number(release.get("offset") if release else "", -1.0)
    return None if ticks < 0 else ticks / max(length, 1)


def slide(mark: Mark, semitones: float) -> Figure:
    return _steps(
        mark, semitones, _share(mark, "first-beat", 25.0), _share(mark, "last-beat", 75.0)
    )


def _steps(mark: Mark, semitones: float, first: float, last: float) -> Figure:
    """Equal steps from the first beat to the last, by the `bend-sound` attributes."""
    beats = _beats(mark, 4)
    times = _spread(first, last, beats, mark.get("accelerate") == "yes")
    return [(time, semitones * step / beats) for step, time in enumerate(times, 1)]


def glissando(semitones: float) -> Figure:
    """The note, and then in its second half each semitone on the way to the next."""
    count = min(math.ceil(abs(semitones)) - 1, MOST_BEATS)
    run = ((0.5 + 0.5 * i / count, math.copysign(i + 1, semitones)) for i in range(count))
    return [(0.0, 0.0), *run]


def _intervals(mark: Mark, pitch: Pitch, pattern: Pattern) -> dict[int, float]:
    """`trill-step` decides; without it, an accidental mark; without that, a whole step."""
    step = STEPS.get(mark.get("trill-step"))
    intervals = {side: side * (2.0 if step is None else step) for side in (UPPER, MAIN, LOWER)}
    sides = [side for side in (UPPER, LOWER) if side in pattern.cycle]
    for sign in mark.children if step is None else ():
        if sides and sign.text.strip() in ALTERS:
            side = sides.pop(-1 if sign.format.placement == "below" else 0)
            neighbour = Pitch(pitch.degree + side, ALTERS[sign.text.strip()])
            intervals[side] = neighbour.semitones - pitch.semitones
    return intervals


def _spread(first: float, last: float, count: int, accelerate: bool) -> list[float]:
    power = 0.7 if accelerate else 1.0  # below 1, each gap is shorter than the one before
    reach = max(last - first, 0.0)
    return [first + reach * (i / max(count - 1, 1)) ** power for i in range(count)]


def _beats(mark: Mark, default: int) -> int:
    return round(min(max(_number(mark.get("beats"), default), 2), MOST_BEATS))


def _share(mark: Mark, attribute: str, default: float) -> float:
    return min(max(_number(mark.get(attribute), default), 0.0), 100.0) / 100


def _number(text: str, default: float) -> float:
    try:
        number = float(text)
    except ValueError:
        return default
    return number if math.isfinite(number) else default
