"""Slurs: their side, where they attach and what they must clear."""

from __future__ import annotations

from itertools import pairwise
from typing import Final

from engrave.display.sheet import Item
from engrave.layout.core.boxes import shifted
from engrave.layout.core.curves import Curve, bow
from engrave.layout.core.stencil import Box
from engrave.layout.drawing.spanners.arch import Point, arch
from engrave.layout.drawing.spanners.ends import End, home_staff, system_end, system_start
from engrave.layout.drawing.spanners.ties import draw_between_heads, stated_curve
from engrave.layout.geometry.chord import ChordShape
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.score.spanners import NoteSpanner

FROM_HEAD: Final = 4.5
FROM_STEM: Final = 3.0
CLEARANCE: Final = 4.0
ACCIDENTAL_CLEARANCE: Final = 2.0


def draw_slur(strip: Strip, slur: NoteSpanner, start: End | None, stop: End | None) -> None:
    stated = slur.start or slur.stop
    assert stated
    staff = home_staff(strip, slur, start, stop)
    first, last = start[0] if start else None, stop[0] if stop else None
    left = first.x if first else system_start(strip, staff)
    right = last.x if last else system_end(strip, staff)
    voices = {end.chord.voice for end in (slur.start, slur.stop) if end}
    own, others = _spanned(strip, staff, first, last, left, right, voices)
    members = [shape for shape in (first, *own, last) if shape]
    if any(shape.staff != staff.index for shape in members):
        strip.crossed = True
        if not strip.settled:
            return
    above = strip.slur_sides.get(slur)
    if above is None:
        above = _is_above(slur, members)
    if not stop:
        strip.slur_sides[slur] = above

    if start and stop and not own and (inner := _inner_heads(staff, slur, start, stop, above)):
        draw_between_heads(strip, staff, slur, *inner, above)
        return
    curve = _curve(strip, staff, first, last, left, right, own, others, above)
    curve = stated_curve(staff, slur, curve, start, stop)
    format, style = stated.format, strip.kit.style
    small = curve.x3 - curve.x0 < 25 or (first and first.chord.grace)
    ink = bow(curve, style.slur_middle * (0.8 if small else 1.0), style.slur_end, format)
    source = strip.source(stated.chord.measure)
    kind = "slur" if slur.kind == "slur" else "technical"
    staff.items.append(Item(kind, ink, 0.0, 0.0, source, format.color, None, format.id))
    _cover(strip, staff, curve, above, {shape.staff for shape in members} | {staff.index})


def _inner_heads(
    staff: Staff, slur: NoteSpanner, start: End, stop: End, above: bool
) -> tuple[End, End] | None:
    """A second slur between two chords, on the side of the first, joins their next heads."""
    first, last = start[0], stop[0]
    depth = staff.slurred[first, last, above] = staff.slurred.get((first, last, above), -1) + 1
    if slur.kind != "slur" or not 0 < depth < min(len(first.heads), len(last.heads)):
        return None
    index = depth if above else -1 - depth
    return (first, first.heads[index]), (last, last.heads[index])


def _spanned(
    strip: Strip,
    staff: Staff,
    first: ChordShape | None,
    last: ChordShape | None,
    left: float,
    right: float,
    voices: set[str],
) -> tuple[list[ChordShape], list[ChordShape]]:
    """The chords of its own voice between its ends, and the other chords nearby."""
    own, others = [], []
    for near in strip.staves.values():
        for shape in near.shapes_between(left, right):
            if shape is first or shape is last or not shape.visible:
                continue
            inside = left < shape.x < right and shape.chord.voice in voices
            if inside and (near is staff or not shape.chord.rest):
                own.append(shape)
            elif near is staff or (last and near.index == last.staff):
                others.append(shape)
    return own, others


def _is_above(slur: NoteSpanner, members: list[ChordShape]) -> bool:
    for end in (slur.start, slur.stop):
        if end and end.format.placement:
            return end.format.placement == "above"
        if end and end.bezier and end.bezier[1]:
            return end.bezier[1] > 0
    notes = [shape for shape in members if not shape.chord.rest]
    if not notes or notes[0].state.tab:
        return True
    if any(shape.staff != notes[0].staff for shape in notes):
        return True
    side = next((shape.side for shape in notes if shape.side), 0)
    if side:
        return side < 0
    mains = [shape for shape in notes if not shape.chord.grace]
    if notes[0].chord.grace and len(mains) <= 1:
        # Under a grace note that lies above its main note, a slur would have to plunge, or
        # to cross that note's accidental.
        fall = notes[-1].top - notes[0].bottom
        barred = fall > 0 and any(sign.kind == "accidental" for _, sign in notes[-1].signs)
        return not notes[0].up or (not notes[-1].up and (fall > 12 or barred))
    return not all(shape.up for shape in mains or notes)


def _attachment(
    shape: ChordShape, offset: float, outward: float, leaving: bool, toward: float | None
) -> Point:
    """Over the head or the stem's tip; or beside a free stem, if the other end is lower."""
    above = outward < 0
    edge = (shape.edge(above) + offset) * outward
    if not (shape.stemmed and shape.up == above):
        return shape.center + (1.0 if leaving else -1.0), edge + FROM_HEAD * shape.size
    x = shape.x + shape.stem_x
    tip = (shape.tip + offset) * outward
    beams = shape.chord.beams if shape.chord.beam else ()
    beam_in_the_way = bool(beams) and beams[0] != ("end" if leaving else "begin")
    if beam_in_the_way or (leaving and shape.flag) or edge > tip + 1 or toward is None:
        return x, edge + FROM_HEAD * shape.size
    head = ((shape.top if above else shape.bottom) + offset) * outward + 5 + FROM_HEAD
    height = min(max(head, toward - 5), tip + 1)
    if leaving == shape.up:  # the stem stands between the head and the slur
        return x + (FROM_STEM if leaving else -FROM_STEM), height
    beside = x + (FROM_STEM if leaving else -FROM_STEM)
    return (shape.center + (1 if leaving else -1) if height == head else beside), height


def _ends(
    strip: Strip,
    staff: Staff,
    first: ChordShape | None,
    last: ChordShape | None,
    left: float,
    right: float,
    own: list[ChordShape],
    outward: float,
) -> tuple[Point, Point]:
    def attach(shape: ChordShape, leaving: bool, toward: float | None) -> Point:
        x, height = _attachment(shape, strip.offset(staff, shape.staff), outward, leaving, toward)
        for tie in staff.ties:  # a tie at the same note stays inside
            if tie[0] - 3 < x < tie[2] + 3:
                crown = max(tie[1] * outward, tie[3] * outward)
                if height - 6 < crown < height + 8:
                    height = max(height, crown + 2)
        return x, height

    def reach(shape: ChordShape) -> float:
        return (shape.edge(outward < 0) + strip.offset(staff, shape.staff)) * outward + FROM_HEAD

    start = attach(first, True, None) if first else None
    stop = attach(last, False, None) if last else None
    if first and last and start and stop:
        to_main_note = first.chord.grace and not last.chord.grace
        if (
            to_main_note
            and last.column is first.column
            and last.stemmed
            and not last.up
            and outward > 0
        ):
            # It stops short of the stem, whatever hangs from that.
            return start, (
                last.x - FROM_STEM / 2,
                last.bottom + 5 + strip.offset(staff, last.staff),
            )
        if first.up != last.up or to_main_note or first.staff != last.staff:
            highest = [reach(shape) for shape in own]
            start, stop = (
                attach(first, True, max([stop[1], *highest[:1]])),
                attach(last, False, max([start[1], *highest[-1:]])),
            )
        return start, stop
    # An open end lies outside the staff, or level with the notes next to it.
    rim = 6.0 if outward < 0 else staff.height + 6
    known = start or stop
    level = [known[1]] if known else [rim]
    if not stop:
        height = max([*level, *[reach(shape) for shape in own[-2:]]])
        near = min(rim, height + (right - left) * 0.15)
        stop = (max(right, start[0] + 14 if start else right), max(height + 2, near))
    if not start:
        height = max([*level, *[reach(shape) for shape in own[:2]]])
        near = min(rim, height + (right - left) * 0.15)
        start = (min(left, stop[0] - 14), max(height + 2, near))
    return start, stop


def _curve(
    strip: Strip,
    staff: Staff,
    first: ChordShape | None,
    last: ChordShape | None,
    left: float,
    right: float,
    own: list[ChordShape],
    others: list[ChordShape],
    above: bool,
) -> Curve:
    outward = -1.0 if above else 1.0
    start, stop = _ends(strip, staff, first, last, left, right, own, outward)
    if stop[0] < start[0] + 6:
        start, stop = (start[0] - 3, start[1]), (max(stop[0], start[0]) + 3, stop[1])
    low, high = start[0], stop[0]

    def ink(shape: ChordShape) -> list[Box]:
        if shape.staff == staff.index:
            return shape.ink
        return shifted(shape.ink, 0.0, strip.offset(staff, shape.staff))

    def corners(boxes: list[Box], clearance: float) -> list[Point]:
        points = []
        for box in boxes:
            if box[2] > low + 1.5 and box[0] < high - 1.5:
                height = -box[1] if above else box[3]
                for x in (max(box[0], low + 1), min(box[2], high - 1)):
                    near = min(x - low, high - x)
                    points.append((x, height + clearance * min(1.0, 0.3 + near / 15)))
        return points

    obstacles = corners([box for shape in own for box in ink(shape)], CLEARANCE)
    # Of its own chords, it has to pass only what stands off to the side: accidentals and dots.
    if first:
        obstacles += corners(
            [b for b in ink(first) if b[0] > low + 1.5 and b[2] > first.x + first.width + 1], 1.5
        )
    if last:
        obstacles += corners(
            [b for b in ink(last) if b[2] < high - 1.5 and b[0] < last.x - 1], ACCIDENTAL_CLEARANCE
        )
    for inner_above, points in staff.slurs:
        if inner_above == above and low - 8 < points[0][0] and points[-1][0] < high + 8:
            obstacles += [(x, y * outward + CLEARANCE) for x, y in points if low - 2 < x < high + 2]
    flat = first is not None and first.chord.beam is not None and first.up == above
    curve = arch(start, stop, obstacles, flat)

    # Anything else matters only if the slur runs into it.
    loose = [box for shape in others for box in ink(shape) if box[2] - box[0] > 3]
    loose += staff.obstacles + staff.beams + staff.ties
    if last and last.staff != staff.index:
        loose += shifted(strip.staff(last.staff).beams, 0.0, strip.offset(staff, last.staff))
    loose = [box for box in loose if box[2] > low + 1.5 and box[0] < high - 1.5]
    for _ in range(4 if loose else 0):
        points = [(x, height * outward) for x, height in curve.points()]
        struck = [box for box in loose if _crosses(points, box)]
        if not struck:
            break
        obstacles += corners(struck, CLEARANCE - 1)
        curve = arch(start, stop, obstacles, flat)
    x0, y0, x1, y1, x2, y2, x3, y3 = curve
    return Curve(x0, y0 * outward, x1, y1 * outward, x2, y2 * outward, x3, y3 * outward)


def _crosses(points: list[Point], box: Box) -> bool:
    for (ax, ay), (bx, by) in pairwise(points):
        if bx > box[0] and ax < box[2] and bx > ax:
            slope = (by - ay) / (bx - ax)
            enter, leave = ay + slope * max(box[0] - ax, 0.0), by - slope * max(bx - box[2], 0.0)
            if min(enter, leave) < box[3] + 1.5 and max(enter, leave) > box[1] - 1.5:
                return True
    return False


def _cover(strip: Strip, staff: Staff, curve: Curve, above: bool, staves: set[int]) -> None:
    points = curve.points()
    staff.slurs.append((above, points))
    if len(staves) == 1:
        for (ax, ay), (bx, by) in pairwise(points):
            staff.cover_line(ax, ay, bx, by, 1.5)
        return
    # Between staves, a slur lies on the staff that it arches away from.
    upper, lower = strip.staff(min(staves)), strip.staff(max(staves))
    top, bottom = strip.offset(staff, upper.index), strip.offset(staff, lower.index)
    for (ax, ay), (bx, by) in pairwise(points):
        left, right, high, low = min(ax, bx), max(ax, bx), min(ay, by) - 1.5, max(ay, by) + 1.5
        upper.above.cover(left, right, top - high)
        lower.below.cover(left, right, low - bottom)
        if above:
            lower.above.cover(left, right, bottom - high)
        else:
            upper.below.cover(left, right, low - top)
