"""The pedals of a part over the performance."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from engrave.playback.route import Cue, Route
from engrave.score.score import Part
from engrave.score.spanners import Line, Moment

DAMPER, SOSTENUTO, SOFT = 64, 66, 67  # MIDI's controllers
PEDALS: Final = {DAMPER: "damper_pedal", SOSTENUTO: "sostenuto_pedal", SOFT: "soft_pedal"}
DOWN, HALF_PEDAL = 127, 64


def share(percent: float) -> int:
    """As the value of a controller."""
    return int(min(max(percent, 0), 100) * 1.27 + 0.5)


def pedals(part: Part, route: Route, controller: int) -> Iterator[tuple[int, int]]:
    """Tick and depth. A pedal that has no `sound` in the part follows its marks."""
    cues = [
        Cue(number, sound.onset, share(depth), sound.time_only)
        for number, measure in enumerate(part.measures)
        for sound in measure.sounds
        if (depth := getattr(sound, PEDALS[controller])) is not None
    ] or sorted(_marked(part, controller))
    # Counting the lifts keeps a change of pedal, whose two moves fall on one tick.
    states = route.fold((0, 0), cues, lambda state, value: (value, state[1] + (not value)))
    depth, lifts = states.initial
    for tick, (value, count) in states.changes:
        if depth and (count != lifts or not value):
            yield tick, 0
        if value:
            yield tick, value
        depth, lifts = value, count
    if depth:
        yield route.end, 0


def _marked(part: Part, controller: int) -> Iterator[Cue[int]]:
    for line in (line for measure in part.measures for line in measure.spanners):
        if not isinstance(line, Line) or line.kind != "pedal" or line.start.format.reference:
            continue
        if controller == (SOSTENUTO if line.start.type == "sostenuto" else DAMPER):
            changes = [moment for moment in line.changes if moment.type == "change"]
            yield from (_cue(each, DOWN) for each in (line.start, *changes))
            lifts = changes if line.stop.type == "discontinue" else (*changes, line.stop)
            yield from (_cue(each, 0) for each in lifts)


def _cue(moment: Moment, depth: int) -> Cue[int]:
    delay = moment.offset if moment.get("sound") == "yes" else 0
    return Cue(moment.measure, moment.onset + delay, depth)
