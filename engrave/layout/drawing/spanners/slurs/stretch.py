"""A slur's share of one system, and what lies near it, seen from the staff that it starts on."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from itertools import pairwise
from operator import attrgetter
from typing import Final

from engrave.layout.core.intervals import Intervals
from engrave.layout.core.stencil import Box
from engrave.layout.drawing.spanners.ends import (
    End,
    after_barline,
    before_barline,
    home_staff,
    is_hemmed_in,
    system_end,
    system_start,
)
from engrave.layout.geometry.chord import ChordShape, is_crowd
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.records import NamedTuple
from engrave.score.spanners import NoteSpanner

_STAFF: Final = attrgetter("staff")

# How far a chord's ink may reach into a slur from before its first note, and from after its last.
BEFORE: Final = 18.0
AFTER: Final = 28.0
HEADROOM: Final = 25.0  # that a slur takes, outside its notes
BEAM_DEPTH: Final = 6.5  # about what each level of a beam takes of its stems

Obstacle = tuple[Box, str]  # with its kind, as in `prices.THROUGH`


class Drawn(NamedTuple):
    above: bool
    voices: set[str]
    points: list[tuple[float, float]]


class Surroundings:
    """What lies on one staff beside its chords."""

    __slots__ = ("obstacles", "slurs", "voices")

    def __init__(self, staff: Staff) -> None:
        kinds = (("beam", staff.beams), ("tie", staff.ties), ("sign", staff.obstacles))
        self.obstacles: Intervals[Obstacle] = Intervals(
            [(box[0], box[2], (box, kind)) for kind, boxes in kinds for box in boxes]
        )
        self.slurs: Intervals[Drawn] = Intervals()
        self.voices = {shape.chord.voice for shape in staff.shapes}


class Stretch:
    """An end is None where the slur runs on."""

    __slots__ = (
        "crossing", "inner", "left", "obstacles", "offsets", "others", "own", "right", "slurs",
        "staff", "start", "staves", "stop", "strip", "voices",
    )  # fmt: skip

    def __init__(
        self,
        strip: Strip,
        slur: NoteSpanner,
        start: End | None,
        stop: End | None,
        around: dict[int, Surroundings],
    ) -> None:
        start, stop = start and _shown(strip, start), stop and _shown(strip, stop)
        staff = home_staff(strip, slur, start, stop)
        left = start[0].x if start else system_start(strip, staff)
        right = stop[0].x if stop else system_end(strip, staff)
        if start and slur.start and slur.start.runs_on:
            left, start = after_barline(strip, staff, start[0]), None
        if stop and slur.stop and slur.stop.runs_on:
            right, stop = before_barline(strip, staff, stop[0]), None
        self.strip, self.staff, self.start, self.stop = strip, staff, start, stop
        self.left, self.right = left, right
        self.inner = False  # it joins heads inside two chords
        opening, closing = slur.start or slur.stop, slur.stop or slur.start
        assert opening and closing
        self.voices = {opening.chord.voice, closing.chord.voice}
        self.own: list[ChordShape] = []  # the notes of its voices between its ends, from the left
        self.others: list[ChordShape] = []  # the rests, and the other chords nearby
        self.staves = (staff.index, staff.index)  # the first and last that its notes are on
        self.offsets = {staff.index: 0.0}  # of each staff whose ink it may meet
        self._gather(staff)
        for index, near in strip.staves.items():
            if near is not staff and not self.voices.isdisjoint(around[index].voices):
                self._gather(near)
        if start and stop and len(self.voices) > 1:
            self._hand_over(start[0], stop[0])
        self.crossing = False
        if len(strip.staves) > 1:
            self._look_across(around)
        self.obstacles: list[Obstacle] = []
        self.slurs: list[Drawn] = []
        if is_crowd(self.others):
            self.others = []
        else:
            for index, offset in self.offsets.items():
                self._look_around(around[index], offset)
            if self.crossing:
                self._look_at_lone_beams()

    def _gather(self, staff: Staff) -> None:
        left, right, voices = self.left, self.right, self.voices
        first, last = self.start and self.start[0], self.stop and self.stop[0]
        low = bisect_right(staff.xs, left - BEFORE)
        for shape in staff.shapes[low : bisect_left(staff.xs, right + AFTER, low)]:
            if shape is not first and shape is not last:
                if left < shape.x < right and shape.chord.voice in voices and not shape.chord.rest:
                    if shape.visible:
                        self.own.append(shape)
                elif shape.ink:
                    self.others.append(shape)

    def _hand_over(self, first: ChordShape, last: ChordShape) -> None:
        """A slur that changes voice need not enclose either where both sound."""
        leading = [shape for shape in self.own if shape.chord.voice == first.chord.voice]
        following = [shape for shape in self.own if shape.chord.voice != first.chord.voice]
        enters = min([shape.x for shape in following], default=last.x)
        leaves = max([shape.x for shape in leading], default=first.x)
        beams = {first.chord.beam, last.chord.beam} - {None}
        both = [s for s in leading if s.x >= enters] + [s for s in following if s.x <= leaves]
        passed = dict.fromkeys(shape for shape in both if shape.chord.beam not in beams)
        self.own = [shape for shape in self.own if shape not in passed]
        self.others += passed

    def _look_across(self, around: dict[int, Surroundings]) -> None:
        """Where the staves' distance is known, ink of the next one may be in the way too."""
        strip, home = self.strip, self.staff.index
        used = {home, self.stop[0].staff if self.stop else home, *map(_STAFF, self.own)}
        self.crossing = len(used) > 1
        if not (self.crossing or is_hemmed_in(self.staff, self.left, self.right, HEADROOM)):
            if self.others:
                self.others = [shape for shape in self.others if shape.staff == home]
            return
        low, high = self.staves = min(used), max(used)
        for index, near in strip.staves.items():
            if low - 1 <= index <= high + 1 and index != home:
                self.offsets[index] = strip.offset(self.staff, index)
                if self.voices.isdisjoint(around[index].voices):
                    self._gather(near)
        self.own.sort(key=lambda shape: shape.x)
        self.others = [shape for shape in self.others if shape.staff in self.offsets]

    def _look_around(self, near: Surroundings, offset: float) -> None:
        obstacles = near.obstacles.between(self.left - BEFORE / 2.0, self.right + BEFORE)
        slurs = near.slurs.between(self.left, self.right + BEFORE)
        if offset:
            obstacles = [((a, b + offset, c, d + offset), kind) for (a, b, c, d), kind in obstacles]
            slurs = [s._replace(points=[(x, y + offset) for x, y in s.points]) for s in slurs]
        self.obstacles += obstacles
        self.slurs += slurs

    def _look_at_lone_beams(self) -> None:
        """A staff keeps no boxes for the beam of a lone voice, which only a visitor can meet."""
        for index, offset in self.offsets.items():
            shapes = self.strip.staves[index].shapes_between(self.left, self.right)
            for first, second in pairwise(shapes):
                chord = first.chord
                foreign = chord.beam and chord.voice not in self.voices and not first.side
                if foreign and chord.beam is second.chord.beam and first.up == second.up:
                    self.obstacles.append((_beam_between(first, second, offset), "beam"))


def _beam_between(first: ChordShape, second: ChordShape, offset: float) -> Box:
    high, low = sorted((first.tip + offset, second.tip + offset))
    depth = BEAM_DEPTH * first.size * len(first.chord.beams)
    top, bottom = (high, low + depth) if first.up else (high - depth, low)
    return first.x + first.stem_x, top, second.x + second.stem_x, bottom


def _shown(strip: Strip, end: End) -> End:
    """Authors hang a slur on a hidden note, where it is meant for a shown one of another voice."""
    shape, head = end
    if shape.visible:
        return end
    for other in strip.staves[shape.staff].shapes_between(shape.x, shape.x):
        if other.column is shape.column and other.visible and not other.chord.rest:
            for its in other.heads:
                if its.y == head.y:
                    return other, its
    return end
