"""The time signature in force, and the beats that it groups notes by."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate

from engrave.score.attributes import Time
from engrave.score.rhythm import QUARTER
from engrave.score.score import Measure, Part


def metres(part: Part) -> Iterator[tuple[Measure, dict[int, Time]]]:
    """Each measure with the time signature of each staff that has one."""
    times: dict[int, Time] = {}
    for measure in part.measures:
        late: dict[int, Time] = {}
        for change in measure.changes:
            if isinstance(change.value, Time):
                (late if change.onset else times)[change.staff] = change.value
        yield measure, times
        times.update(late)


def beat_ends(time: Time | None) -> list[int]:
    """Where each beat of a full bar ends. Without a metre, a beat is a quarter."""
    beats: list[int] = []
    for count, beat_type in time.signatures if time else ():
        terms = count.replace(" ", "").split("+")
        if not all(term.isdecimal() for term in (*terms, beat_type)) or not int(beat_type):
            return [QUARTER]
        unit = 4 * QUARTER // int(beat_type)
        groups = [int(term) for term in terms]
        beats += [group * unit for group in (groups if terms[1:] else _groups(groups[0], unit))]
    return list(accumulate(beat for beat in beats if beat)) or [QUARTER]


def _groups(count: int, unit: int) -> list[int]:
    if unit >= QUARTER:
        return [3] * (count // 3) if unit == QUARTER and count in (6, 9, 12) else [1] * count
    if count % 3 == 0:
        return [3] * (count // 3)
    if count == 5:
        return [3, 2]
    return [2] * (count // 2 - 1) + [2 + count % 2] if count > 1 else [1]
