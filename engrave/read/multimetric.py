"""Parts whose barlines do not coincide, as in the minuet of Don Giovanni.

A bar of the Score runs between two barlines that all parts share. Each part's own barlines stand
in the middle of it.
"""

from __future__ import annotations

from collections.abc import Iterator

from engrave.read.infer.bars import align_bars
from engrave.score.score import Barline, Measure, Part
from engrave.score.spanners import Ending, Line, Moment

Place = tuple[int, int]  # of a measure: the joined one that it is in, and its onset there


def pad(parts: list[Part]) -> None:
    """Make the measures equally many, with stand-ins that will take no time."""
    most = max(len(part.measures) for part in parts)
    for part in parts:
        part.measures += [
            Measure("", non_controlling=True) for _ in range(most - len(part.measures))
        ]


def align_apart(parts: list[Part]) -> None:
    """Give each measure the length that it has in its own part."""
    for part in parts:
        align_bars([part])
        for measure in part.measures:
            if measure.non_controlling and measure.line is None:  # it is not in the file
                measure.duration = 0


def join_measures(parts: list[Part]) -> None:
    """Once all is paired and worked out, make the measures of a bar equally long."""
    groups = list(_groups([part.measures for part in parts]))
    lengths = [max(map(_length, group)) for group in groups]
    models = [next(run[0] for run in group if run) for group in groups]
    for position, part in enumerate(parts):
        runs = [group[position] for group in groups]
        places: list[Place] = []
        for index, run in enumerate(runs):
            onset = 0
            for measure in run:
                places.append((index, onset))
                onset += measure.duration
        for measure, place in zip(part.measures, places, strict=True):
            _move_spanners(measure, part.measures, places, lengths)
            _move(measure, *place)
        part.measures = list(map(_joined, runs, lengths, models))


def _length(run: list[Measure]) -> int:
    return sum(measure.duration for measure in run)


def _groups(parts: list[list[Measure]]) -> Iterator[list[list[Measure]]]:
    """The measures of each part from one shared barline to the next."""
    waiting = [measures[::-1] for measures in parts]
    while any(waiting):
        runs = list(map(_take, waiting))
        lengths = list(map(_length, runs))
        free = False
        while ahead := [measures[-1] for measures in waiting if measures]:
            if any(measure.non_controlling for measure in ahead):
                free = True
            elif all(waiting) and len({measure.number for measure in ahead}) == 1:
                break  # the file says that they meet, even if a faulty bar is too short
            longest = max(lengths)
            behind = [at for at, left in enumerate(waiting) if left and lengths[at] < longest]
            if not free or not behind:
                break
            for at in behind:
                taken = _take(waiting[at])
                runs[at] += taken
                lengths[at] += _length(taken)
        yield runs


def _take(waiting: list[Measure]) -> list[Measure]:
    """The next measure, with the stand-ins that follow it."""
    taken = [waiting.pop()] if waiting else []
    while waiting and not waiting[-1].duration:
        taken.append(waiting.pop())
    return taken


def _move_spanners(
    measure: Measure, measures: list[Measure], places: list[Place], lengths: list[int]
) -> None:
    def moved(moment: Moment) -> Moment:
        index, onset = places[moment.measure]
        return moment._replace(measure=index, onset=onset + moment.onset)

    for spanner in measure.spanners:
        if isinstance(spanner, Line):
            spanner.start, spanner.stop = moved(spanner.start), moved(spanner.stop)
            spanner.changes = tuple(map(moved, spanner.changes))
        elif isinstance(spanner, Ending):
            stop = places[spanner.last][1] + (spanner.stop or measures[spanner.last].duration)
            spanner.start += places[spanner.first][1]
            spanner.first, spanner.last = places[spanner.first][0], places[spanner.last][0]
            spanner.stop = stop if stop < lengths[spanner.last] else None


def _move(measure: Measure, index: int, start: int) -> None:
    for chord in measure.chords:
        chord.measure = index
    for timed in (measure.chords, measure.directions, measure.harmonies, measure.figured_bass):
        for item in timed:
            item.onset += start
    measure.changes = [each._replace(onset=each.onset + start) for each in measure.changes]
    measure.sounds = [each._replace(onset=each.onset + start) for each in measure.sounds]


def _joined(run: list[Measure], length: int, model: Measure) -> Measure:
    """A part that has ended gets an empty bar like the `model`."""
    if not run:
        return Measure(model.number, length, model.text, model.implicit)
    first, *rest = run = [measure for measure in run if measure.duration] or run
    if rest or first.duration != length:
        first.barlines = list(_barlines(run))
        for measure in run:
            _loosen(measure)
    for measure in rest:
        first.chords += measure.chords
        first.changes += measure.changes
        first.directions += measure.directions
        first.harmonies += measure.harmonies
        first.figured_bass += measure.figured_bass
        first.spanners += measure.spanners
        first.sounds += measure.sounds
    first.duration = length
    return first


def _loosen(measure: Measure) -> None:
    """Forget what counts from the measure's own two barlines."""
    measure.width = None
    for chord in measure.chords:
        chord.measure_rest = False
        for note in chord.notes:
            note.default_x = None


def _barlines(run: list[Measure]) -> Iterator[Barline]:
    start = 0
    closing: list[Barline] = []
    for measure in run:
        left = [line for line in measure.barlines if line.location == "left"]
        if start:
            for line in [*closing, *left] or [Barline()]:
                style = line.style or "regular"
                yield line._replace(
                    location="middle", onset=start, style=style, opens=measure.number
                )
        else:
            yield from left
        inner = (line for line in measure.barlines if line.location == "middle")
        yield from (line._replace(onset=start + line.onset) for line in inner)
        closing = [line for line in measure.barlines if line.location == "right"]
        start += measure.duration
    yield from closing
