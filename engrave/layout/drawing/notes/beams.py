"""Beams: they set the tips of their stems, on one staff or across two."""

from __future__ import annotations

from collections import defaultdict
from typing import Final

from engrave.layout.core.intervals import Intervals
from engrave.layout.core.stencil import Box
from engrave.layout.drawing.notes.beam_ink import draw_beam, pieces
from engrave.layout.drawing.notes.beam_lines import (
    CLEARANCE,
    IDEAL,
    SHORTEST_KNEE_STEM,
    Beams,
    leaves_stems,
    line_between,
    line_over,
    obstacles,
    reserve_knee,
    strikes,
)
from engrave.layout.drawing.notes.stems import Group, Line
from engrave.layout.geometry.chord import ChordShape
from engrave.layout.geometry.system import Strip
from engrave.score.notes import Beam

INSIDE_EDGE: Final = 0.3  # a stem stops short, so that no corner shows through a slanted beam
SHORTEST_STATED: Final = 9.0  # from a head to its beam; nearer, and the two would merge
LONGEST_STATED: Final = 130.0  # a beam that is so far from all its heads has lost them
GRAZE: Final = -1.0  # the author's beam may share this much with a box
HALF_STEM: Final = 0.6
PAST_BEAM: Final = 7.5


def draw_beams(strip: Strip) -> None:
    members: dict[Beam, list[ChordShape]] = defaultdict(list)
    for chord, shape in strip.shapes.items():
        if chord.beam and (shape.stemmed or (chord.rest and chord.beams and shape.visible)):
            members[chord.beam].append(shape)
    if not members:
        return
    groups = [(beam, Group(shapes, strip)) for beam, shapes in members.items()]
    groups.sort(key=_turn)
    drawn: Beams = {index: Intervals() for index in strip.staves}
    for beam, group in groups:
        if group.crossing:
            strip.crossed = True
            if not strip.settled:
                if group.kneed:
                    reserve_knee(group, strip, drawn)
                continue
        if not (group.alone or group.stems[0].shape.side):
            _sink_rests(group)
        line = _line(group, strip, drawn)
        for stem in group.notes:
            shape = stem.shape
            y = line.y + (stem.x - line.x) * line.slope - stem.offset
            if shape.up != group.up:
                y += group.inward * (stem.beams - 1)
            shape.tip = y + (INSIDE_EDGE - group.half if shape.up else group.half - INSIDE_EDGE)
        draw_beam(beam, group, line, strip)
        _cover(group, line, strip, drawn)
    for index, staff in strip.staves.items():
        for shape in staff.shapes if staff.beams else ():
            if shape.stemmed and shape.chord.type == 2:
                _pass_beams(shape, drawn[index])


def _pass_beams(shape: ChordShape, beams: Intervals[Box]) -> None:
    """A quarter note whose stem ended in another voice's beam would read as an eighth."""
    x = shape.x + shape.stem_x
    for _, top, _, bottom in beams.between(x - HALF_STEM, x + HALF_STEM):
        inside = shape.tip + (PAST_BEAM if shape.up else -PAST_BEAM) / 2
        if top < shape.tip < bottom or top < inside < bottom:
            shape.tip = top - PAST_BEAM if shape.up else bottom + PAST_BEAM


def _turn(entry: tuple[Beam, Group]) -> tuple[bool, bool, float]:
    """Each beam avoids those before it: grace notes', then from the inner voices outward."""
    group = entry[1]
    first = group.stems[0]
    height = (-first.near if group.up else first.near) if group.staff.polyphonic else 0.0
    return group.crossing, not first.shape.chord.grace, height


def _sink_rests(group: Group) -> None:
    """A rest moves towards the heads, sooner than force long stems on them."""
    if group.crossing or group.kneed or not group.notes:
        return
    inward = 1.0 if group.up else -1.0
    nearest = min([stem.near * inward for stem in group.notes])
    beam = group.stems[0].shape.chord.beam
    for rest in group.staff.shapes_between(group.left, group.right):
        if rest.chord.rest and rest.chord.beam is beam and not rest.chord.notes[0].pitch:
            stencil = rest.heads[0].stencil
            edge = (rest.tip + (stencil.top if group.up else stencil.bottom)) * inward
            excess = nearest - IDEAL[0] + CLEARANCE - edge
            steps = min(-(-excess // 10), (nearest - rest.tip * inward) // 10)
            rest.tip += inward * 10 * max(steps, 0)


def _line(group: Group, strip: Strip, drawn: Beams) -> Line:
    under, others = obstacles(group, strip, drawn)
    obeys = group.staff.obeys and group.notes
    line = _stated(group) if obeys else None
    if line and (strip.span.strict or _is_possible(group, line, under + others)):
        return line
    if group.kneed:
        line = line_between(group, under + others)
    else:
        line = line_over(group, under, others, strip.kit)
    longer = _lengthened(group, line) if obeys else None
    if longer and (strip.span.strict or _is_possible(group, longer, under + others)):
        return longer
    return line


def _stated(group: Group) -> Line | None:
    """By the file's stem lengths, where they leave every stem pointing the right way."""
    first, last, scale = group.notes[0], group.notes[-1], group.staff.scale
    ends = []
    for stem in (first, last):
        format = stem.shape.chord.stem_format
        if format.default_y is None:
            return None
        inward = 1 if stem.shape.up else -1
        tip = -format.default_y / scale - inward * format.relative_y / scale
        ends.append(tip + stem.offset + inward * group.half)
        if stem.shape.up != group.up:  # it runs through all its beams
            ends[-1] -= group.inward * (stem.beams - 1)
    line = Line(first.x, ends[0], (ends[1] - ends[0]) / (last.x - first.x or 1.0))
    for stem in group.notes:
        if (stem.near - line.at(stem.x)) * (1 if stem.shape.up else -1) < SHORTEST_STATED:
            return None
    return line


def _lengthened(group: Group, line: Line) -> Line | None:
    """By the relative-y of the outer stems."""
    first, last = group.notes[0], group.notes[-1]
    start = first.shape.chord.stem_format.relative_y * (-1 if first.shape.up else 1)
    end = last.shape.chord.stem_format.relative_y * (-1 if last.shape.up else 1)
    if not (start or end):
        return None
    start, end = start / group.staff.scale, end / group.staff.scale
    slope = line.slope + (end - start) / (last.x - first.x or 1.0)
    return Line(first.x, line.at(first.x) + start, slope)


def _is_possible(group: Group, line: Line, boxes: list[Box]) -> bool:
    """Beams come before the ink that the arbiter sees, so a stated one is judged by its boxes."""
    least = SHORTEST_KNEE_STEM if group.kneed else SHORTEST_STATED
    nearest = min([abs(stem.near - line.at(stem.x)) for stem in group.notes])
    return (
        nearest < LONGEST_STATED
        and leaves_stems(group, line, least)
        and not strikes(group, line, boxes, GRAZE)
    )


def _cover(group: Group, line: Line, strip: Strip, drawn: Beams) -> None:
    left, right, staff = group.left, group.right, group.staff
    if not (group.crossing or group.kneed):
        staff.cover_line(left, line.at(left), right, line.at(right), group.half)
        if not group.alone:
            for _, box in pieces(group, line):
                staff.beams.append(box)
                drawn[staff.index].add(box[0], box[2], box)
        return
    offsets, found = group.offsets, pieces(group, line)
    outermost = min(offsets) if group.up else max(offsets)
    for index, offset in offsets.items():
        own = strip.staves[index]
        for stem, (x0, top, x1, bottom) in found:
            box = (x0, top - offset, x1, bottom - offset)
            own.beams.append(box)
            drawn[index].add(x0, x1, box)
            # Between staves, each stretch counts for the staff of the stem that is nearest to it.
            if index == (stem.shape.staff if group.kneed else outermost):
                own.cover(*box)
        for stem in group.notes:  # its stems come in from the other staff
            if stem.shape.staff != index:
                top, bottom = sorted((stem.near - offset, line.at(stem.x) - offset))
                own.beams.append((stem.x - HALF_STEM, top, stem.x + HALF_STEM, bottom))
