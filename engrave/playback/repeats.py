"""Repeat signs and endings: where they stand, and where each repeat goes back to."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate

from engrave.playback.stretches import Stretches, Volta
from engrave.score.spanners import Ending


def link_repeats(stretches: Stretches, restarts: set[int]) -> None:
    """`restarts` are the stretches at which the bar numbers begin anew."""
    _read_signs(stretches)
    _read_voltas(stretches)
    _pair(stretches, restarts)


def _read_signs(stretches: Stretches) -> None:
    measures = ((number, each) for number, bar in enumerate(stretches.bars) for each in bar)
    for number, measure in measures:
        opened = [sound.onset for sound in measure.sounds if sound.forward_repeat]
        for barline in measure.barlines:
            onset = {"left": 0, "middle": barline.onset}.get(barline.location, measure.duration)
            if barline.format.reference:
                continue
            if barline.repeat == "forward":
                opened.append(onset)
            elif barline.repeat == "backward" and (onset or number):
                at_start = onset == 0 and barline.location != "right"
                stretch = stretches[stretches.ending_at(number, onset) - at_start]
                stretch.times = max(stretch.times, 2 if barline.times is None else barline.times)
                stretch.after_jump |= barline.after_jump
        for index in (stretches.starting_at(number, onset) for onset in opened):
            if index < len(stretches):
                stretches[index].forward = True


def _endings(stretches: Stretches) -> Iterator[Volta]:
    for measure in (measure for bar in stretches.bars for measure in bar):
        for ending in measure.spanners:
            if isinstance(ending, Ending) and not ending.format.reference:
                first = stretches.holding(ending.first, ending.start)
                stop = ending.stop or stretches.bars[ending.last][0].duration
                last = max(stretches.ending_at(ending.last, stop), first)
                yield Volta(first, last, frozenset(ending.numbers))


def _read_voltas(stretches: Stretches) -> None:
    repeats = [0, *accumulate(bool(stretch.times) for stretch in stretches)]  # before each
    group: list[Volta] = []
    for first, last, numbers in sorted(_endings(stretches), key=lambda volta: volta.first):
        if group and first <= group[-1].last:
            continue  # the same ending in another part
        before = group[-1].last if group else first
        # A bracket may stop short of its repeat sign, but the next ending follows that sign.
        follows = first == before + 1 or (
            stretches[first - 1].times and repeats[first] - repeats[before] == 1
        )
        if follows and numbers.isdisjoint(group[0].numbers):
            group[-1] = group[-1]._replace(last=first - 1)
        elif stretches[first - 1].times and min(numbers, default=1) > 1:
            continue  # a last ending with no first one is simply what comes next
        else:
            group = stretches[first].voltas
        numbers = numbers or frozenset([max(group[-1].numbers) + 1 if group else 1])
        group.append(Volta(first, last, numbers))


def _pair(stretches: Stretches, restarts: set[int]) -> None:
    """A backward repeat with no forward one goes back to where the last repeat ended."""
    opened: list[int] = []
    section, shared_until, shared = 0, -1, 0
    for index, stretch in enumerate(stretches):
        if index in restarts:
            section = max(section, index)
            barlines = stretches.bars[stretch.measure - 1][0].barlines
            if any(line.style == "light-heavy" and not line.repeat for line in barlines):
                opened.clear()  # no repeat reaches back over a final barline
        if stretch.forward:
            opened.append(index)
        if stretch.voltas:
            end = stretch.voltas[-1].last
            if any(each.times for each in stretches[index : end + 1]):
                shared_until, shared = end, opened.pop() if opened else section
                section = end + 1
        if not stretch.times:
            continue
        if index <= shared_until and not (opened and opened[-1] > shared):
            stretch.back_to = shared
        else:
            stretch.back_to = opened.pop() if opened else section
        section = max(section, index + 1)
