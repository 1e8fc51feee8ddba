"""A bar's springs, made rigid wherever the file says where its notes and its barline stand."""

from __future__ import annotations

from itertools import pairwise
from typing import Final, NamedTuple

from engrave.layout.core.springs import fit
from engrave.layout.geometry.bar import Bar
from engrave.layout.geometry.chord import ChordShape, Column

# Other programs' symbols and paddings are smaller than ours, but not by this much.
TIGHTEST: Final = 0.4
TIGHTEST_SIGNS: Final = 0.85  # a clef, key and time are nearly all ink
SLACK: Final = 8.0  # voices that are moved apart blur where a column stands


class Springs(NamedTuple):
    """The first is the lead; the others follow each column."""

    ideal: list[float]
    least: list[float]
    sound: bool = True  # the file's numbers leave room for the notes, in their order
    courtesy: bool = True  # and for the courtesy signs


def natural(bar: Bar, first: bool) -> Springs:
    return Springs([0.0, *bar.ideal], [bar.header_lead if first else bar.inline_lead, *bar.least])


def stated_x(shape: ChordShape) -> float | None:
    """Where the file puts a chord, from the start of its bar."""
    if shape.chord.measure_rest:
        return None
    found = None
    for head in shape.heads:
        x = head.note.default_x
        if x is not None:
            if not head.x:  # a head on the wrong side of its stem is a poorer guide
                return x
            found = x - head.x * shape.state.scale
    return found


def _pins(bar: Bar) -> dict[int, float]:
    """By the number of springs before it, where a column stands."""
    found: dict[Column, float] = {}
    for part in bar.parts:
        for shapes in part.shapes:
            for shape in shapes:
                x = stated_x(shape)
                if x is not None and shape.visible and not shape.chord.grace:
                    x -= shape.shift * shape.state.scale
                    if x < found.get(shape.column, 1e9):
                        found[shape.column] = x
    return {
        place: found[column] for place, column in enumerate(bar.columns[:-1], 1) if column in found
    }


def pinned(bar: Bar, first: bool, courtesy: float) -> Springs:
    """`courtesy` is the room that signs after the barline would take out of the bar's width."""
    ideal, least, _, _ = natural(bar, first)
    pins = {0: 0.0} | _pins(bar)
    width, shown = bar.stated_width, True
    if width:
        end = width - bar.barline_width
        last = max(pins)
        shown = not courtesy or end - courtesy - pins[last] >= 0.6 * sum(least[last:])
        pins[len(ideal)] = end - courtesy * shown
    sound, notes = True, [least[0], *bar.least_for_notes]  # a mark never costs the author's system
    for (start, left), (stop, right) in pairwise(pins.items()):
        room = right - left
        if room < TIGHTEST * sum(notes[start:stop]) - (
            SLACK if stop - start > 1 or notes[start] < 12 else 0
        ):
            sound = False
        if start == 0 and room < TIGHTEST_SIGNS * (bar.header if first else bar.changes).width:
            sound = False
        if stop - start == 1 or room <= 0:
            least[start:stop] = [room / (stop - start)] * (stop - start)
        elif start == 0 and room < sum(least[:stop]) and room > least[0] + 8 * (stop - 1):
            least[1:stop] = fit(ideal[1:stop], least[1:stop], room - least[0])
        else:
            least[start:stop] = fit(ideal[start:stop], least[start:stop], room)
        ideal[start:stop] = [0.0] * (stop - start)
    return Springs(ideal, least, sound, shown)
