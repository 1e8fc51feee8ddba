"""The stems under one beam, and the line that joins them, seen from the first one's staff."""

from __future__ import annotations

from bisect import bisect_left
from typing import Final

from engrave.layout.geometry.chord import ChordShape
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip

FROM_TABLATURE: Final = 2.0


class Stem:
    """A rest that the file beams has one too, which mostly draws nothing."""

    __slots__ = ("beams", "near", "offset", "shape", "x")

    def __init__(self, shape: ChordShape, staff: Staff, strip: Strip) -> None:
        self.shape = shape
        self.beams = len(shape.chord.beams) or 1
        self.x = shape.x + shape.stem_x
        self.offset = 0.0  # of its staff
        near = shape.top if shape.up else shape.bottom
        if shape.state.tab:
            near = -FROM_TABLATURE if shape.up else shape.state.height + FROM_TABLATURE
        if shape.staff != staff.index:
            self.x *= shape.state.scale / staff.scale
            self.offset = strip.offset(staff, shape.staff)
            near += self.offset
        for other in shape.others:
            y = (other.top if shape.up else other.bottom) + strip.offset(staff, other.staff)
            near = min(near, y) if shape.up else max(near, y)
        self.near = near  # the head next to the beam


class Line:
    """The middle of the primary beam."""

    __slots__ = ("slope", "x", "y")

    def __init__(self, x: float, y: float, slope: float) -> None:
        self.x, self.y, self.slope = x, y, slope

    def at(self, x: float) -> float:
        return self.y + (x - self.x) * self.slope


class Group:
    """All that one beam joins in one system."""

    __slots__ = (
        "alone", "crossing", "half", "inward", "kneed", "left", "most", "notes", "offsets",
        "pitch", "right", "size", "staff", "stems", "up", "width",
    )  # fmt: skip

    def __init__(self, shapes: list[ChordShape], strip: Strip) -> None:
        staff = self.staff = strip.staves[shapes[0].staff]
        stems: list[Stem] = []
        notes: list[Stem] = []
        size, most, crossing, kneed = 0.0, 1, False, False
        for shape in shapes:
            stems.append(stem := Stem(shape, staff, strip))
            if shape.size > size:
                size = shape.size
            if stem.beams > most:
                most = stem.beams
            if shape.staff != staff.index or shape.others:
                crossing = True
            if shape.stemmed:
                notes.append(stem)
                if shape.up != notes[0].shape.up:
                    kneed = True
        self.stems, self.notes = stems, notes
        up = self.up = (notes or stems)[0].shape.up
        self.size, self.most, self.crossing, self.kneed = size, most, crossing, kneed
        self.alone = not (crossing or len(notes) < len(stems)) and _are_alone(shapes, staff)
        if len(notes) < len(stems):
            _span_rests(stems)
        self.left, self.right = stems[0].x, stems[-1].x
        self.width = self.right - self.left or 1.0
        # Of each staff that it has notes on, or passes.
        self.offsets = _offsets(shapes, staff, strip) if crossing else {staff.index: 0.0}
        style = strip.kit.style
        self.half = style.beam * size / 2.0
        self.pitch = (style.beam + style.beam_gap) * size
        self.inward = self.pitch if up else -self.pitch  # from one beam to the next


def _offsets(shapes: list[ChordShape], staff: Staff, strip: Strip) -> dict[int, float]:
    used = [part.staff for shape in shapes for part in (shape, *shape.others)]
    first, last = min(used), max(used)
    return {index: strip.offset(staff, index) for index in strip.staves if first <= index <= last}


def _are_alone(shapes: list[ChordShape], staff: Staff) -> bool:
    """Whether no rest, grace note or other voice stands among them: the common case."""
    first = bisect_left(staff.xs, shapes[0].x)
    return staff.shapes[first : first + len(shapes)] == shapes and not (
        shapes[0].side or shapes[-1].side
    )


def has_stemlet(rest: ChordShape) -> bool:
    return rest.chord.stem in ("up", "down")


def _span_rests(stems: list[Stem]) -> None:
    """A beam covers the whole of a rest that it starts or ends with."""
    for stem in stems:
        rest = stem.shape
        if rest.chord.rest:
            share = 0.0 if stem is stems[0] else 1.0 if stem is stems[-1] else 0.5
            stem.x += rest.width * (0.5 if has_stemlet(rest) else share)
