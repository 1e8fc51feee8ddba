"""Beams: they set the tips of their stems, on one staff or across two."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Final

from engrave.display.ink import Path
from engrave.display.sheet import Item
from engrave.layout.core.boxes import shifted
from engrave.layout.core.stencil import Box
from engrave.layout.drawing.notes.slant import best_slant, lowest_start, on_staff_lines
from engrave.layout.geometry.chord import ChordShape
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.score.notes import Beam

# From a head to the middle of the innermost beam, for one, two, and more beams.
SHORTEST: Final = (25.0, 22.5, 20.0)
IDEAL: Final = (32.5, 25.0, 25.0)
DUCKED_STEM: Final = 17.5
KNEE_STEM: Final = 22.0
CLEARANCE: Final = 3.5
HOOK: Final = 11.0
FARTHEST_DETOUR: Final = 30.0  # round another voice's notes
PIECE: Final = 10.0


@dataclass(slots=True)
class _Stem:
    shape: ChordShape
    x: float
    near: float  # the head next to the beam, seen from the beam's own staff
    offset: float  # of its staff
    beams: int


@dataclass(slots=True)
class _Line:
    """The middle of the primary beam."""

    x: float
    y: float
    slope: float

    def at(self, x: float) -> float:
        return self.y + (x - self.x) * self.slope


def draw_beams(strip: Strip) -> None:
    groups: dict[Beam, list[ChordShape]] = {}
    for chord, shape in strip.shapes.items():
        if chord.beam and shape.stemmed:
            groups.setdefault(chord.beam, []).append(shape)
    # Grace notes first, since the beams of main notes pass over them.
    for beam in sorted(groups, key=lambda beam: groups[beam][0].chord.grace is None):
        _draw_beam(beam, groups[beam], strip)


def _draw_beam(beam: Beam, shapes: list[ChordShape], strip: Strip) -> None:
    staff = strip.staves[shapes[0].staff]
    stems = [_stem(shape, staff, strip) for shape in shapes]
    size = max([shape.size for shape in shapes])
    pitch = (strip.kit.style.beam + strip.kit.style.beam_gap) * size
    crossing = any(shape.staff != staff.index or shape.others for shape in shapes)
    kneed = any(shape.up != shapes[0].up for shape in shapes)
    if crossing and not strip.settled:
        strip.crossed = True
        if kneed:
            _reserve(stems, pitch, strip)
        return
    half = strip.kit.style.beam * size / 2
    line = _stated(stems, half, staff) if staff.obeys else None
    if line is None:
        line = _knee(stems, pitch) if kneed else _over(stems, size, pitch, staff, crossing)
        if staff.obeys:
            _lengthen(line, stems[0], stems[-1], staff)
    inward = pitch if shapes[0].up else -pitch
    for stem in stems:
        y = line.at(stem.x) - stem.offset
        if stem.shape.up != shapes[0].up:
            y += inward * (stem.beams - 1)
        # A little short of the edge, so that no corner shows through a slanted beam.
        stem.shape.tip = y + (0.3 - half if stem.shape.up else half - 0.3)
    _ink(beam, stems, line, half, inward, staff, strip)
    _cover(stems, line, half, inward, staff, strip, crossing or kneed)


def _stem(shape: ChordShape, staff: Staff, strip: Strip) -> _Stem:
    offset = 0.0 if shape.staff == staff.index else strip.offset(staff, shape.staff)
    near = (shape.top if shape.up else shape.bottom) + offset
    if shape.state.tab:
        near = -2.0 if shape.up else shape.state.height + 2
    for other in shape.others:
        y = (other.top if shape.up else other.bottom) + strip.offset(staff, other.staff)
        near = min(near, y) if shape.up else max(near, y)
    x = (shape.x + shape.stem_x) * shape.state.scale / staff.scale
    return _Stem(shape, x, near, offset, max(len(shape.chord.beams), 1))


def _reserve(stems: list[_Stem], pitch: float, strip: Strip) -> None:
    """Keeps two staves far enough apart for a beam to run between them."""
    downs = [stem.shape for stem in stems if not stem.shape.up]
    ups = [stem.shape for stem in stems if stem.shape.up]
    lower = max(shape.staff for shape in ups)
    if min(shape.staff for shape in downs) < lower:
        thickness = pitch * (max(stem.beams for stem in stems) - 1)
        lowest = max(shape.bottom for shape in downs if shape.staff < lower)
        room = lowest - min(s.top for s in ups if s.staff == lower) + 2 * KNEE_STEM + thickness + 5
        strip.least_offsets[lower] = max(strip.least_offsets.get(lower, 0.0), room)


def _stated(stems: list[_Stem], half: float, staff: Staff) -> _Line | None:
    """By the file's stem lengths, where they leave every stem pointing the right way."""
    ends = []
    for stem in (stems[0], stems[-1]):
        format = stem.shape.chord.stem_format
        if format.default_y is None:
            return None
        inward = 1 if stem.shape.up else -1
        tip = -format.default_y / staff.scale - inward * format.relative_y / staff.scale
        ends.append(tip + stem.offset + inward * half)
    line = _Line(stems[0].x, ends[0], (ends[1] - ends[0]) / (stems[-1].x - stems[0].x or 1.0))
    for stem in stems:
        if (stem.near - line.at(stem.x)) * (1 if stem.shape.up else -1) < 9:
            return None
    return line


def _lengthen(line: _Line, first: _Stem, last: _Stem, staff: Staff) -> None:
    """By the relative-y of the outer stems."""
    start, end = (
        stem.shape.chord.stem_format.relative_y / staff.scale * (-1 if stem.shape.up else 1)
        for stem in (first, last)
    )
    line.y += start
    line.slope += (end - start) / (last.x - first.x or 1.0)


def _over(stems: list[_Stem], size: float, pitch: float, staff: Staff, crossing: bool) -> _Line:
    """A beam on one side of all its heads."""
    first = stems[0].shape
    outward = -1.0 if first.up else 1.0
    left, width = stems[0].x, stems[-1].x - stems[0].x or 1.0
    most = max([stem.beams for stem in stems])
    limits: list[tuple[float, float]] = []
    ideal: list[tuple[float, float]] = []
    for stem in stems:
        share, height = (stem.x - left) / width, stem.near * outward
        kind = min(stem.beams, 3) - 1
        tremolo = stem.shape.chord.tremolo
        height += pitch * (stem.beams - 1)
        least, best = height + SHORTEST[kind] * size, height + IDEAL[kind] * size
        if tremolo and tremolo.type == "single":
            least += pitch * tremolo.strokes - 2.5
            best = max(best, least)
        middle = (stem.offset + stem.shape.state.middle) * outward
        if stem.near * outward > middle + 5:  # it points away from the staff
            best = max(least, best - 5)
        elif size == 1 and not crossing:
            least = max(least, middle - 2.5 + (pitch if most > 2 else 0.0))
            best = max(best, least)
        limits.append((share, least))
        ideal.append((share, best))
    slant = best_slant([stem.near * outward for stem in stems], width)
    depth = pitch * (most - 1) + pitch / 3 + CLEARANCE
    under, others = _obstacles(stems, staff)

    def solve(boxes: list[Box]) -> _Line:
        for box in boxes:
            height = (-box[1] if first.up else box[3]) + depth
            for x in (box[0], box[2]):
                limits.append((min(max((x - left) / width, 0.0), 1.0), height))
                ideal.append(limits[-1])
        if size == 1 and pitch == 7.5 and staff.state.gap == 10 and not crossing:
            lines = (-staff.height, 0.0) if first.up else (0.0, staff.height)
            start, end = on_staff_lines(limits, ideal, slant, most, lines)
        else:
            start = lowest_start(ideal, slant)
            end = start + slant
        return _Line(left, start * outward, (end - start) * outward / width)

    line = solve(under)
    for _ in range(3):
        struck = [box for box in others if _strikes(line, box, -outward * depth)]
        if not struck:
            break
        if ducked := _ducked(line, struck, stems, pitch, under + others):
            return ducked
        detour = solve(struck)
        if abs(detour.y - line.y) > FARTHEST_DETOUR:
            break
        line = detour
    return line


def _ducked(
    line: _Line, struck: list[Box], stems: list[_Stem], pitch: float, obstacles: list[Box]
) -> _Line | None:
    """On shorter stems, inside another voice's notes, where there is room for that."""
    inward = 1.0 if stems[0].shape.up else -1.0
    overlaps = [
        ((box[3] if inward > 0 else box[1]) - line.at(x)) * inward
        for box in struck
        for x in (box[0], box[2])
    ]
    ducked = _Line(line.x, line.y + inward * (max(overlaps) + 4.5), line.slope)
    for stem in stems:
        if (stem.near - ducked.at(stem.x)) * inward < DUCKED_STEM + pitch * (stem.beams - 1):
            return None
    depth = inward * (pitch * max(stem.beams for stem in stems) - 2)
    return None if any(_strikes(ducked, box, depth) for box in obstacles) else ducked


def _strikes(line: _Line, box: Box, depth: float) -> bool:
    y = line.at((box[0] + box[2]) / 2)
    return box[1] < max(y + 4, y + depth - 2) and box[3] > min(y - 4, y + depth + 2)


def _obstacles(stems: list[_Stem], staff: Staff) -> tuple[list[Box], list[Box]]:
    """What the beam must pass over, and what it need only not touch."""
    left, right = stems[0].x, stems[-1].x
    voice = stems[0].shape.chord.voice
    under = [box for box in staff.obstacles if box[0] < right and box[2] > left]
    others: list[Box] = []
    for stem in stems[1:]:
        for head, sign in stem.shape.signs:
            if sign.x < 0:
                under.append(sign.stencil.box(stem.shape.x + sign.x, head.y + stem.offset))
    for shape in staff.shapes_between(left, right):
        chord = shape.chord
        if chord.beam is stems[0].shape.chord.beam and not chord.rest:
            continue
        if not shape.visible or shape.x - 25 > right or shape.x + shape.width < left + 1:
            continue
        if chord.rest:
            if chord.voice == voice and shape.x < right:
                under.append(shape.heads[0].stencil.box(shape.x, shape.tip))
        elif chord.voice == voice:
            if shape.x < right and chord.grace:
                under += shifted(shape.boxes, shape.x)
        else:
            boxes = [h.stencil.box(shape.x + h.x, h.y) for h in shape.heads if h.visible]
            boxes += [s.stencil.box(shape.x + s.x, h.y + s.y) for h, s in shape.signs]
            others += [box for box in boxes if box[0] < right and box[2] > left + 1]
    return under, others


def _knee(stems: list[_Stem], pitch: float) -> _Line:
    """A beam between its heads, slanting gently where both sides agree on the way."""
    left, width = stems[0].x, stems[-1].x - stems[0].x or 1.0
    downs = [stem for stem in stems if not stem.shape.up]
    ups = [stem for stem in stems if stem.shape.up]
    trends = [side[-1].near - side[0].near for side in (downs, ups) if len(side) > 1]
    trends.append(stems[-1].near - stems[0].near)
    changes = sum(a.shape.up != b.shape.up for a, b in pairwise(stems))
    slope = 0.0
    if changes == 1 and (min(trends) > 0 or max(trends) < 0):
        slope = min(15.0, width * 0.15, abs(trends[-1]) / 4) / width * (1 if trends[0] > 0 else -1)
    ceiling = max(stem.near - slope * (stem.x - left) for stem in downs)
    floor = min(stem.near - slope * (stem.x - left) for stem in ups)
    stack = pitch * (max(stem.beams for stem in stems) - 1)
    return _Line(left, (ceiling + floor) / 2 + (-stack if stems[0].shape.up else stack) / 2, slope)


def _segments(stems: list[_Stem], level: int, size: float) -> list[tuple[float, float]]:
    """The stretches of one level. One that a system's end cuts off keeps a short stub."""
    segments: list[tuple[float, float]] = []
    start: float | None = None
    for index, stem in enumerate(stems):
        beams = stem.shape.chord.beams
        value = beams[level] if level < len(beams) else None
        if value is None:
            continue
        last = index == len(stems) - 1
        before = stem.x - stems[index - 1].x if index else 2 * HOOK
        after = 2 * HOOK if last else stems[index + 1].x - stem.x
        onward = () if last else stems[index + 1].shape.chord.beams
        joins = len(onward) > level and onward[level] in ("continue", "end")
        if joins and value in ("begin", "continue"):
            start = stem.x if start is None else start
        elif start is not None:
            segments.append((start, stem.x + (HOOK if last and value == "continue" else 0.0)))
            start = None
        elif value in ("begin", "forward hook") or (value == "continue" and not index):
            segments.append((stem.x, stem.x + min(HOOK * size, after * 0.6)))
        else:
            segments.append((stem.x - min(HOOK * size, before * 0.6), stem.x))
    return segments


def _ink(
    beam: Beam,
    stems: list[_Stem],
    line: _Line,
    half: float,
    inward: float,
    staff: Staff,
    strip: Strip,
) -> None:
    first = stems[0].shape
    overlap = strip.kit.style.stem / 2
    left, width = stems[0].x, stems[-1].x - stems[0].x or 1.0
    points: list[float] = []
    levels = max([stem.beams for stem in stems])
    for level in range(levels):
        whole = level == 0 and len(stems) > 1
        for x0, x1 in [(left, stems[-1].x)] if whole else _segments(stems, level, first.size):
            x0, x1 = x0 - overlap, x1 + overlap
            drop0 = drop1 = level * inward
            if beam.fan:
                share0, share1 = (x0 - left) / width, (x1 - left) / width
                drop0 *= share0 if beam.fan == "accel" else 1 - share0
                drop1 *= share1 if beam.fan == "accel" else 1 - share1
            y0, y1 = line.at(x0) + drop0, line.at(x1) + drop1
            points += (x0, y0 - half, x1, y1 - half, x1, y1 + half, x0, y0 + half)
    if points:
        ink = (Path("MLLLZ" * (len(points) // 8), tuple(points)),)
        format = beam.format
        staff.items.append(Item("beam", ink, 0.0, 0.0, first.source, format.color, None, format.id))


def _cover(
    stems: list[_Stem],
    line: _Line,
    half: float,
    inward: float,
    staff: Staff,
    strip: Strip,
    mixed: bool,
) -> None:
    left, right = stems[0].x, stems[-1].x
    if not mixed:
        staff.cover_line(left, line.at(left), right, line.at(right), half)
        if not staff.polyphonic:
            return
    # Between staves, each stretch of the beam counts for the staff of the stem nearest to it.
    for index, stem in enumerate(stems):
        own = strip.staves[stem.shape.staff]
        x = (stems[index - 1].x + stem.x) / 2 if index else left
        stop = (stem.x + stems[index + 1].x) / 2 if index + 1 < len(stems) else right
        stack = inward * (stem.beams - 1)
        while x < stop:
            end = min(x + PIECE, stop)
            y = line.at((x + end) / 2) - stem.offset
            box = (x, min(y, y + stack) - half - 0.5, end, max(y, y + stack) + half + 0.5)
            own.beams.append(box)
            if mixed:
                own.cover(*box)
            x = end
