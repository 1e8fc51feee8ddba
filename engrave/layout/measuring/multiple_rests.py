"""How far each multi-bar rest reaches: never over anything that a player must see."""

from __future__ import annotations

from collections.abc import Callable

from engrave.layout.geometry.state import StaffState
from engrave.layout.job import Job
from engrave.layout.measuring.signs import is_new_key
from engrave.layout.measuring.walk import Walk, is_new_clef
from engrave.score.attributes import Change, MeasureStyle
from engrave.score.score import Barline, Measure
from engrave.score.spanners import Ending, Line


class MultipleRests:
    """Follows those that the parts state. One that is interrupted goes on afterwards."""

    def __init__(self, job: Job, check_read: Callable[[int], None]) -> None:
        self._job, self._check_read = job, check_read
        self._stops = [0] * len(job.parts)
        self.styles: list[MeasureStyle | None] = [None] * len(job.parts)

    def notice(self, index: int) -> bool:
        """Whether one is stated in this measure."""
        stated = False
        for position, part in enumerate(self._job.parts):
            for change in part.measures[index].changes:
                if (
                    isinstance(style := change.value, MeasureStyle)
                    and style.kind == "multiple-rest"
                ):
                    self._stops[position], self.styles[position] = index + style.measures, style
                    stated = True
        return stated

    def length(self, first: int, walks: list[Walk]) -> int:
        """Of the rest that starts here, in measures; 0 where the bar is drawn as any other."""
        stated = self.notice(first)
        if max(self._stops) <= first:
            return 0
        stop = min(stop for stop in self._stops if stop > first)
        alone = stated and stop == first + 1
        stop = min(stop, self._job.measures.stop)
        self._check_read(stop)
        reach = self._reach(first, stop, walks)
        for index in range(first + 1, reach):
            self.notice(index)
        # A file need not write out the rests that its multi-bar rest stands for.
        measures = [part.measures[first] for part in self._job.parts]
        written = all(any(c.notes[0].format.visible for c in m.chords) for m in measures)
        return reach - first if reach > first + 1 or alone or not written else 0

    def _reach(self, first: int, stop: int, walks: list[Walk]) -> int:
        parts = self._job.parts
        states = [list(walk.states) for walk in walks]
        endings = {s.last for walk in walks for s in walk.spanners if isinstance(s, Ending)}
        for index in range(first, stop):
            measures = [part.measures[index] for part in parts]
            if not all(map(_is_silent, measures)):
                return index
            marked = {
                onset for pair in zip(measures, states, strict=True) for onset in _marked(*pair)
            }
            duration = measures[0].duration
            if any(0 < onset < duration for onset in marked):
                return index
            if index > first and (
                min(marked, default=1) <= 0
                or duration != parts[0].measures[first].duration
                or (
                    self._job.obeys
                    and not self._job.tune
                    and any(m.starts_system for m in measures)
                )
            ):
                return index
            endings |= {s.last for m in measures for s in m.spanners if isinstance(s, Ending)}
            if max(marked, default=-1) >= duration or index in endings:
                return index + 1
        return stop


def _is_silent(measure: Measure) -> bool:
    return not measure.figured_bass and all(
        chord.rest and not (chord.notes[0].marks or chord.lyrics) for chord in measure.chords
    )


def _marked(measure: Measure, states: list[StaffState]) -> list[int]:
    """The onsets at which something is to be seen. It brings `states` up to date."""
    onsets = [d.onset + d.offset for d in measure.directions if d.content]
    onsets += [harmony.onset for harmony in measure.harmonies]
    for spanner in measure.spanners:
        if isinstance(spanner, Line | Ending):
            onsets.append(spanner.start.onset if isinstance(spanner, Line) else 0)
    places = {"left": 0, "right": measure.duration}
    onsets += [places.get(b.location, b.onset) for b in measure.barlines if _is_special(b)]
    for change in measure.changes:
        before = states[change.staff]
        states[change.staff] = before.after(change)
        if _shows(change, before, states[change.staff]):
            onsets.append(change.onset)
    return onsets


def _is_special(barline: Barline) -> bool:
    plain = barline.style in (None, "regular") and barline.location != "middle"
    return bool(barline.repeat or barline.marks or not plain)


def _shows(change: Change, before: StaffState, after: StaffState) -> bool:
    """Exporters restate clefs, keys and times that have not changed."""
    times = [state.time and state.time[:-1] for state in (before, after)]
    return (
        (change.value is after.clef and is_new_clef(after.clef, before.clef))
        or is_new_key(after.key, before.key)
        or times[0] != times[1]
        or before.details.lines != after.details.lines
        or before.style != after.style
    )
