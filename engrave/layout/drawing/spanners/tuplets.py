"""Tuplet numbers and brackets."""

from __future__ import annotations

from itertools import pairwise
from typing import Final

from engrave.display.sheet import Item
from engrave.layout.core.boxes import shifted
from engrave.layout.core.intervals import Intervals
from engrave.layout.core.stencil import Box, Stencil, overlay, path
from engrave.layout.drawing.marks.arbiter import is_clear, nearest_clear, settle
from engrave.layout.drawing.marks.placement import is_above, nudge, stated_y
from engrave.layout.drawing.spanners.ends import is_hemmed_in
from engrave.layout.drawing.spanners.slurs.stretch import Surroundings
from engrave.layout.geometry.chord import ChordShape
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.layout.symbols.tuplets import tuplet_label
from engrave.records import NamedTuple
from engrave.score.spanners import Tuplet

HOOK: Final = 6.0
PADDING: Final = 3.5
LABEL_GAP: Final = 3.0
STEEPEST: Final = 0.2
STEP: Final = 20.0  # a bracket is seen by slurs as boxes this wide
SLUR_GAP: Final = 1.8  # to a slur's middle line
ROOM: Final = 20.0  # that a number takes, outside its notes
SIDESTEP: Final = 12.0
ADRIFT: Final = 60.0  # a stated place this far outside the notes is not believed
GIVE: Final = 15.0  # and one that must move further than this is given up


class Plan(NamedTuple):
    """Where a tuplet's number and bracket would stand."""

    tuplet: Tuplet
    shapes: list[ChordShape]
    staff: Staff
    above: bool
    stencil: Stencil
    x: float
    y: float
    boxes: list[Box]

    def moved(self, x: float, y: float) -> Plan:
        return self._replace(x=self.x + x, y=self.y + y, boxes=shifted(self.boxes, x, y))


def plan_tuplet(
    strip: Strip, tuplet: Tuplet, shapes: list[ChordShape], flipped: bool = False
) -> Plan | None:
    """Just outside all that is drawn so far. None where it shows nothing."""
    label = tuplet_label(tuplet, strip.kit)
    if not label.ink and not tuplet.bracket:
        return None
    notes = [shape for shape in shapes if not shape.chord.rest] or shapes
    side = next((shape.side for shape in shapes if shape.side), 0)
    ups = sum(1 if shape.up else -1 for shape in notes)
    usual = side < 0 if side else ups >= 0 or bool(notes[0].chord.lyrics)
    first, last = shapes[0], shapes[-1]
    beam = first.chord.beam
    beamed = beam is not None and all(shape.chord.beam is beam for shape in (*notes, last))
    staves = [shape.staff for shape in shapes]
    if min(staves) != max(staves):
        strip.crossed = True
        if len({shape.up for shape in notes}) == 1:
            usual = notes[0].up
    above = is_above(tuplet.format, None, usual) != flipped
    bracket = tuplet.bracket
    if bracket is None:
        spanned = beamed and any(note.up == above for note in notes)
        bracket = len(shapes) > 1 and (not spanned or _shares_beam(strip, first, last))
    staff = strip.staves[min(staves) if above else max(staves)]
    label = label.scaled(first.size) if first.size < 1 else label
    if bracket:
        return Plan(
            tuplet, shapes, staff, above, *_bracketed(strip, staff, tuplet, shapes, label, above)
        )
    on_stems = beamed and first.up == last.up == above
    x = (first.x + last.x) / 2 + (first.stem_x if on_stems else first.width / 2)
    y = _clear(staff, label, x, above)
    return Plan(tuplet, shapes, staff, above, label, x, y, [label.box(x, y)])


def _shares_beam(strip: Strip, first: ChordShape, last: ChordShape) -> bool:
    """With notes of another ratio. The beam alone then does not show which notes are meant."""
    if first.chord.beams[:1] == ("begin",) and last.chord.beams[:1] == ("end",):
        return False
    return any(
        shape.chord.beam is first.chord.beam and shape.chord.ratio != first.chord.ratio
        for shape in strip.staves[first.staff].shapes_between(first.x, last.x)
    )


def draw_tuplets(
    strip: Strip, plans: list[tuple[Plan, bool]], around: dict[int, Surroundings]
) -> None:
    """From the shortest, each with whether it goes outside all slurs.

    Any goes further out where a slur or an inner tuplet took its place.
    """
    drawn: dict[tuple[int, bool], Intervals[Plan]] = {}
    for plan, outside in plans:
        left, _, right, _ = plan.stencil.box(plan.x)
        inner = drawn.get((plan.staff.index, plan.above))
        if outside or (inner and inner.between(left, right)):
            plan = plan_tuplet(strip, plan.tuplet, plan.shapes) or plan
        elif around and _meets_slur(plan, around[plan.staff.index]):
            plan = _slipped(strip, plan) or plan_tuplet(strip, plan.tuplet, plan.shapes) or plan
        if _meets_neighbour(plan):
            plan = _slipped(strip, plan) or _flipped(strip, plan) or plan
        if plan.staff.obeys:
            plan = _stated(strip, plan) or plan
        staff, stencil, format = plan.staff, plan.stencil, plan.tuplet.format
        source, label = plan.shapes[0].source, stencil.label
        item = Item("tuplet", stencil.ink, plan.x, plan.y, source, format.color, label, format.id)
        staff.items.append(item)
        staff.cover_boxes(plan.boxes)
        drawn.setdefault((staff.index, plan.above), Intervals()).add(left, right, plan)


def _slipped(strip: Strip, plan: Plan) -> Plan | None:
    """A number alone may slip into a clear place nearby."""
    if len(plan.boxes) > 1:
        return None
    move = nearest_clear(strip, plan.staff, plan.boxes, SIDESTEP, GIVE, SLUR_GAP)
    return move and plan.moved(*move)


def _flipped(strip: Strip, plan: Plan) -> Plan | None:
    other = None if strip.span.strict else plan_tuplet(strip, plan.tuplet, plan.shapes, True)
    return None if other is None or _meets_neighbour(other) else other


def _meets_neighbour(plan: Plan) -> bool:
    """Another staff's ink, where the distance to that will not give way."""
    left, _, right, _ = plan.stencil.box(plan.x)
    return is_hemmed_in(plan.staff, left, right, ROOM) and not is_clear(plan.staff, plan.boxes)


def _stated(strip: Strip, plan: Plan) -> Plan | None:
    staff, format = plan.staff, plan.tuplet.format
    x, y = plan.x + nudge(staff, format), stated_y(staff, format)
    if y is None:
        y = plan.y - format.relative_y / staff.scale
    if (x, y) == (plan.x, plan.y):
        return None
    move = settle(strip, staff, [(plan.stencil, x, y)], reach=GIVE, adrift=ADRIFT)
    return move and plan.moved(x + move[0] - plan.x, y + move[1] - plan.y)


def _meets_slur(plan: Plan, near: Surroundings) -> bool:
    return any(
        _crosses(slur.points, box)
        for box in plan.boxes
        for slur in near.slurs.between(box[0] - SLUR_GAP, box[2] + SLUR_GAP)
    )


def _crosses(points: list[tuple[float, float]], box: Box) -> bool:
    left, right = box[0] - SLUR_GAP / 2, box[2] + SLUR_GAP / 2
    for start, stop in pairwise(points):
        (ax, ay), (bx, by) = (start, stop) if start < stop else (stop, start)
        if bx > left and ax < right:
            slope = (by - ay) / (bx - ax or 1.0)
            enter, leave = ay + slope * max(left - ax, 0.0), by - slope * max(bx - right, 0.0)
            if min(enter, leave) < box[3] + SLUR_GAP and max(enter, leave) > box[1] - SLUR_GAP:
                return True
    return False


def _clear(staff: Staff, label: Stencil, x: float, above: bool) -> float:
    left, right = x + label.left - 1, x + label.right + 1
    if above:
        return -staff.above.height(left, right) - PADDING - label.bottom
    return staff.below.height(left, right) + PADDING - label.top


def _bracketed(
    strip: Strip,
    staff: Staff,
    tuplet: Tuplet,
    shapes: list[ChordShape],
    label: Stencil,
    above: bool,
) -> tuple[Stencil, float, float, list[Box]]:
    """The stencil about the middle of the bracket's line, that point, and where its ink lies."""
    first, last = shapes[0], shapes[-1]
    left, right = first.x - 1.5, last.x + last.width + 1.5
    if first.stemmed and first.up and above:
        left = first.x + first.stem_x - 4
    if last.stemmed and not last.up and not above:
        right = last.x + last.stem_x + 4
    half = max((right - left) / 2, label.width / 2 + LABEL_GAP + 3)
    x = (left + right) / 2
    outward = -1.0 if above else 1.0
    skyline = staff.above if above else staff.below
    heights = [skyline.height(shape.x, shape.x + shape.width) for shape in shapes]
    rise = 0.0
    if not (first.chord.rest or last.chord.rest) and max(heights) == max(heights[0], heights[-1]):
        rise = max(-STEEPEST * 2 * half, min(STEEPEST * 2 * half, heights[-1] - heights[0]))
    height = skyline.height_under_slope(x - half, x + half, rise) + rise / 2
    height += PADDING + max(HOOK - 1, label.height / 2)
    slope, hook = outward * rise / (2 * half), -outward * HOOK
    gap = label.width / 2 + LABEL_GAP if label.ink else 0.0
    points: list[float] = []
    curved = tuplet.format.line_shape == "curved"
    for way, closed in (
        (-1, first.chord is tuplet.chords[0]),
        (1, last.chord is tuplet.chords[-1]),
    ):
        end, inner = way * half, way * gap
        tip = (end, end * slope + (hook if closed else 0.0))
        corner = (end * 0.75, end * 0.75 * slope) if curved else (end, end * slope)
        middle = ((end + inner) / 2, (end + inner) / 2 * slope) if curved else ()
        points += (*tip, *corner, *middle, inner, inner * slope)
    line = path("MCMC" if curved else "MLLMLL", tuple(points), strip.kit.style.tuplet_bracket)
    y = height * outward
    boxes = [label.box(x, y)] if label.ink else []
    count = int(2 * half / STEP) + 1
    for step in range(count):
        start, stop = half * (2 * step / count - 1), half * (2 * (step + 1) / count - 1)
        ends = [y + start * slope, y + stop * slope]
        ends += [end + hook for end in ends if step in (0, count - 1)]
        boxes.append((x + start, min(ends) - 1, x + stop, max(ends) + 1))
    return overlay([line, label]), x, y, boxes
