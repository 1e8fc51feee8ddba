"""A bar's springs, made rigid wherever the file says where its notes and its barline stand."""

from __future__ import annotations

from collections.abc import Collection
from itertools import accumulate, pairwise
from math import inf
from typing import Final

from engrave.layout.core.springs import fit
from engrave.layout.geometry.bar import Bar
from engrave.layout.geometry.chord import ChordShape, Column
from engrave.records import NamedTuple

# Other programs' symbols and paddings are smaller than ours, but not by this much.
TIGHTEST: Final = 0.4
TIGHTEST_SIGNS: Final = 0.85  # a clef, key and time are nearly all ink
AFTER_SIGNS: Final = 2.0
REPEAT_ROOM: Final = 30.0  # a repeat sign that follows them, with the gaps on either side
TIGHTEST_BAR: Final = 0.7  # where we must space its notes ourselves
TIGHTEST_END: Final = 0.6  # with less after its last note, the author's line had no courtesy signs
SLACK: Final = 8.0  # voices that are moved apart blur where a column stands
ON_THE_BARLINE: Final = -5.0  # exporters count from either side of it
TOLERANCE: Final = 0.02  # of a line, by which rounded widths may miss its end
FEW: Final = 0.25  # of a bar's pins: if more are impossible, none is trusted


class Springs(NamedTuple):
    """The first is the lead; the others follow each column."""

    ideal: list[float]
    least: list[float]
    pinned: Collection[Column] = ()  # their notes stand where the file says
    sound: bool = True  # the file's numbers leave room for the notes, in their order
    holds: bool = True  # its width does, at least
    courtesy: bool = True  # and for the courtesy signs


def natural(bar: Bar, first: bool) -> Springs:
    return Springs([0.0, *bar.ideal], [bar.header_lead if first else bar.inline_lead, *bar.least])


def loosened(row: Springs) -> Springs:
    """It may be stretched, in the proportions that the file gives it."""
    return row._replace(ideal=[0.0, *[max(length, 0.0) for length in row.least[1:]]], pinned=())


def leaves_room_for_header(bar: Bar) -> bool:
    """Whether its stated positions could be those of a bar that starts a system."""
    return min(_pins(bar).values(), default=inf) >= TIGHTEST_SIGNS * bar.header.width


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
                    x -= min(shape.shift, 0.0) * shape.state.scale
                    if x < found.get(shape.column, 1e9):
                        found[shape.column] = x
    return {
        place: found[column] for place, column in enumerate(bar.columns[:-1], 1) if column in found
    }


def pinned(bar: Bar, first: bool, courtesy: float, strict: bool) -> Springs:
    """`courtesy` is the room that signs after the barline would take out of the bar's width."""
    ideal, least, *_ = natural(bar, first)
    notes = [least[0], *bar.least_for_notes]  # a mark never costs the author's system
    signs = (bar.header if first else bar.changes).width
    if signs and any(part.left and part.left.repeat == "forward" for part in bar.parts):
        signs += REPEAT_ROOM
    stated, end = _pins(bar), len(ideal)
    pins = {0: 0.0} | stated
    width, shown, holds, respaced = bar.stated_width, True, True, False
    if width:
        width -= bar.barline_width
        last = max(pins)
        room = width - courtesy - pins[last]
        shown = not courtesy or room >= TIGHTEST_END * sum(least[last:])
        if courtesy and not strict and (clef := _closing(bar)):
            needed = TIGHTEST_END * (sum(notes[last:]) - clef)
            if needed <= room < needed + clef:  # the author had room for them, but not for both
                shown, respaced, stated, pins = True, True, {}, {0: 0.0}
        pins[end] = width - courtesy * shown
    dropped = set() if strict else _impossible(pins, notes, signs, end)
    sound = not dropped or len(dropped) < FEW * len(stated)
    if not sound or end in dropped:
        sound, dropped = False, set(stated)
        holds = not width or pins[end] - signs >= TIGHTEST_BAR * (sum(notes) - signs)
    pins = {place: x for place, x in pins.items() if place not in dropped}
    if first and signs and not strict and 1 in pins:  # the author's signs may have been narrower
        clear = signs + _overhang(bar)
        if pins[1] < clear:
            pins[1] = max(min(clear + AFTER_SIGNS, pins.get(2, inf) - SLACK), pins[1])
            dropped.add(1)
    for (start, left), (stop, right) in pairwise(pins.items()):
        room = right - left
        if stop - start == 1 or room <= 0:
            least[start:stop] = [room / (stop - start)] * (stop - start)
        elif start == 0 and room < sum(least[:stop]) and room > least[0] + 8 * (stop - 1):
            least[1:stop] = fit(ideal[1:stop], least[1:stop], room - least[0])
        else:
            least[start:stop] = fit(ideal[start:stop], least[start:stop], room)
        ideal[start:stop] = [0.0] * (stop - start)
    kept = {c for place, c in enumerate(bar.columns, 1) if sound and place not in dropped}
    return Springs(ideal, least, () if respaced else kept, sound, holds, shown)


def _closing(bar: Bar) -> float:
    """The room of a clef before its barline, which the author may have had after it."""
    signs = ((part.states[staff], at, s) for part in bar.parts for staff, at, s in part.signs)
    return -min([0.0, *(state.scale * s.x for state, at, s in signs if at is bar.columns[-1])])


def _overhang(bar: Bar) -> float:
    """Of the accidentals of its first notes."""
    first = (s for part in bar.parts for s in part.chords if s.column is bar.columns[0])
    lefts = (s.state.scale * (sign.x + sign.stencil.left) for s in first for _, sign in s.signs)
    return -min([0.0, *lefts])


def _impossible(pins: dict[int, float], notes: list[float], signs: float, end: int) -> set[int]:
    """The pins that leave no room for the notes since the last good one, or up to the barline."""
    sums = [0.0, *accumulate(notes)]

    def possible(start: int, stop: int) -> bool:
        room, needed = pins[stop] - pins[start], sums[stop] - sums[start]
        if start == 0 and (room < TIGHTEST_SIGNS * signs if signs else room < ON_THE_BARLINE):
            return False
        blurred = stop - start > 1 or needed < 12 or (start == 0 and needed < 25)
        return room >= TIGHTEST * needed - SLACK * blurred * (2 if start == 0 else 1)

    good, dropped = [0], set()
    for place in list(pins)[1:]:
        while place == end and len(good) > 1 and not possible(good[-1], place):
            dropped.add(good.pop())
        if possible(good[-1], place):
            good.append(place)
        else:
            dropped.add(place)
    return dropped
