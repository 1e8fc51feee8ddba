"""The shape of a tune: barlines, repeats, endings, and the order in which its parts are played."""

from __future__ import annotations

from itertools import pairwise
from typing import Final

from engrave.read.abc.elements import EndingSign
from engrave.read.abc.grid import Grid
from engrave.read.abc.report import Place, Report
from engrave.read.abc.track import Divider, Track
from engrave.score.score import Barline, Measure
from engrave.score.sound import Sound
from engrave.score.spanners import Ending

DOUBLE: Final = ("light-light", "light-heavy", "heavy-light")
# A last ending that nothing closes within so many bars more than the first has, is as long as it.
SPARE_BARS: Final = 2


def merge_dividers(tracks: list[Track], grid: Grid) -> dict[int, Divider]:
    """By the measure that each precedes. What one voice says of a barline holds for all."""
    merged: dict[int, Divider] = {}
    for track in tracks:
        for bar, own in track.dividers.items():
            index = grid.firsts[min(bar, len(grid.lengths))]
            if index not in merged:
                merged[index] = own
                continue
            divider = merged[index]
            if divider.closing in (None, "regular"):
                divider.closing = own.closing or divider.closing
            divider.opening = divider.opening or own.opening
            divider.backward = max(divider.backward, own.backward)
            divider.forward = max(divider.forward, own.forward)
            divider.marks = divider.marks or own.marks
    for bar in grid.firsts[1:-1]:  # as between the bars of one rest
        divider = merged.setdefault(bar, Divider())
        divider.closing = divider.closing or "regular"
    return merged


def add_barlines(measures: list[Measure], dividers: dict[int, Divider]) -> None:
    nothing = Divider()
    for index, measure in enumerate(measures):
        before, after = dividers.get(index, nothing), dividers.get(index + 1, nothing)
        if before.forward:
            measure.barlines.append(Barline("left", style="heavy-light", repeat="forward"))
        elif before.opening:
            measure.barlines.append(Barline("left", style=before.opening))
        style = after.closing or "none"
        if after.backward:
            times = after.backward + 1 if after.backward > 1 else None
            barline = Barline(style="light-heavy", repeat="backward", times=times)
            measure.barlines.append(barline._replace(marks=after.marks))
        elif style != "regular" or after.marks or index == len(measures) - 1:
            measure.barlines.append(Barline(style=style, marks=after.marks))


def add_endings(
    measures: list[Measure], signs: dict[int, EndingSign], dividers: dict[int, Divider]
) -> None:
    starts = sorted(index for index in signs if index < len(measures))
    before: Ending | None = None
    for first, limit in pairwise([*starts, len(measures)]):
        sign = signs[first]
        stop = next((i for i in range(first + 1, limit) if _closes(dividers.get(i))), limit)
        follows = before is not None and before.last + 1 == first and 1 not in sign.numbers
        numbers = sign.numbers or ((max(before.numbers) + 1,) if before and follows else (1,))
        goes_on = stop == limit and limit in signs and 1 not in signs[limit].numbers
        if before and follows and not goes_on:
            length = first - before.first
            stop = first + length if stop - first > length + SPARE_BARS else stop
        divider = dividers.get(stop, Divider())
        closed = bool(divider.backward) or divider.closing in DOUBLE
        before = Ending(first, stop - 1, numbers, sign.text, closed)
        measures[first].spanners.append(before)


def _closes(divider: Divider | None) -> bool:
    if divider is None:
        return False
    return bool(divider.backward or divider.forward or divider.opening) or divider.closing in DOUBLE


def imply_repeats(measures: list[Measure], dividers: dict[int, Divider]) -> None:
    """A repeat with no start goes back to the latest double bar or repeat sign, as is advised."""
    endings = [s for measure in measures for s in measure.spanners if isinstance(s, Ending)]
    inside = {index for ending in endings for index in range(ending.first, ending.last + 1)}
    after = {ending.last + 1 for ending in endings} - inside
    start, stated = 0, False
    for index, divider in sorted(dividers.items()):
        if divider.backward and not stated and 0 < start < index:
            measures[start].sounds.insert(0, Sound(0, forward_repeat=True))
            stated = True
        if divider.forward:
            start, stated = index, True
        elif index in after or (divider.backward and index not in inside):
            start, stated = index, False
        elif _closes(divider) and not stated and index not in inside:
            start = index


def play_order(
    order: str, starts: dict[int, str], count: int, report: Report, place: Place
) -> tuple[range, ...]:
    """Music before the first part is played once, as an introduction."""
    if not order or not starts:
        return ()
    parts: dict[str, range] = {}
    for first, stop in pairwise([*sorted(starts), count]):
        parts.setdefault(starts[first], range(first, stop))
    opening = range(min(starts))
    if opening and order[0] not in parts:  # its name was left out
        parts[order[0]], opening = opening, range(0)
    if missing := sorted(set(order) - set(parts)):
        message = f"the order of parts names {', '.join(missing)}, which the tune does not have"
        report.warn("abc", message, place)
    runs = (opening, *(parts[letter] for letter in order if letter in parts))
    return tuple(run for run in runs if run) if len(missing) < len(set(order)) else ()
