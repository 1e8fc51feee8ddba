"""Moves rests out of the way of other voices. A rest's `tip` is its height."""

from __future__ import annotations

from bisect import bisect_left
from typing import Final

from engrave.layout.core.boxes import shifted, touches
from engrave.layout.core.intervals import by_place
from engrave.layout.core.stencil import Box
from engrave.layout.geometry.chord import CHORD_ONSET, ChordShape
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.layout.measuring.chords.heads import rest_line

CLEARANCE: Final = 3.0
BLOCK_CLEARANCE: Final = 5.0  # a whole or half rest is easily taken for part of a note
TOUCH: Final = 1.5
HALF_HEAD: Final = 5.0
DOT_ROOM: Final = 7.0
IN_SIGHT: Final = 70.0  # a long rest keeps to its side of the notes that stand this near
BESIDE: Final = 22.0  # it is read as one of the notes that stand this near at its height
# In spaces. Outward first; but a long way out is worse than a step or two in.
NEAR_STEPS: Final = (0, 1, 2, -1, 3, 4, 5, -2)
FAR_STEPS: Final = (6, 7, -3, 8, 9, 10, 11, 12)
# Tenths along the staff, with the steps to try there. Past a long stem is better than far out.
MOVES: Final = (
    (0.0, NEAR_STEPS),
    *[(x, NEAR_STEPS[:4]) for x in (4.0, -4.0, 8.0, -8.0)],
    (0.0, FAR_STEPS),
)

Voices = dict[str, list[ChordShape]]


def clear_rests(strip: Strip) -> None:
    for staff in strip.staves.values():
        rests = [rest for rest in staff.rests if rest.side and rest.visible]
        if not rests:
            continue
        bars: dict[int, Voices] = {rest.chord.measure: {} for rest in rests}
        for shape in staff.shapes:
            if shape.visible and shape.chord.measure in bars:
                bars[shape.chord.measure].setdefault(shape.chord.voice, []).append(shape)
        placed = []
        for rest in rests:
            voices = bars[rest.chord.measure]
            during = _sounding(rest, voices)
            if rest.chord.measure_rest and _gives_way_to_guests(rest, voices, strip):
                rest.visible = False
            elif not _keeps_stated_height(rest, during, strip):
                _pass_notes(rest, during)
                placed.append(rest)
        _align(placed)
        for rest in rests:
            if rest.visible:
                _step_aside(rest, staff, [])


def clear_beams(strip: Strip) -> None:
    """Once more, now that stems have their true lengths."""
    for staff in strip.staves.values():
        if not (staff.beams and staff.rests):
            continue
        beams = by_place(staff.beams)
        for rest in staff.rests:
            if rest.visible and (
                near := beams.between(rest.x - BESIDE, rest.x + rest.width + BESIDE)
            ):
                _step_aside(rest, staff, near)


def _sounding(rest: ChordShape, voices: Voices) -> list[ChordShape]:
    """What the other voices have while it lasts."""
    chord, during = rest.chord, []
    for voice, shapes in voices.items():
        if voice != chord.voice:
            first = max(bisect_left(shapes, chord.onset, key=CHORD_ONSET) - 1, 0)
            stop = bisect_left(shapes, chord.onset + chord.duration, key=CHORD_ONSET)
            during += [
                s for s in shapes[first:stop] if s.chord.onset + s.chord.duration > chord.onset
            ]
    return during


def _keeps_stated_height(rest: ChordShape, during: list[ChordShape], strip: Strip) -> bool:
    """That is only a proposal: among another voice's notes, a rest would be read as theirs."""
    if not rest.chord.notes[0].pitch:
        return False
    if strip.span.strict:
        return True
    _, top, _, bottom = rest.heads[0].stencil.box(0.0, rest.tip)
    reach = BESIDE if rest.chord.type > 1 else IN_SIGHT
    for shape in during:
        if not shape.chord.rest and abs(shape.x - rest.x) < reach:
            high, low = shape.top - HALF_HEAD, shape.bottom + HALF_HEAD
            if rest.chord.measure_rest:
                tip = shape.tip if shape.stemmed else shape.top
                high, low = min(high - BLOCK_CLEARANCE, tip), max(low + BLOCK_CLEARANCE, tip)
            if top + TOUCH < low and bottom - TOUCH > high:
                rest.tip = rest_line(rest.chord, rest.state)
                return False
    return True


def _twins(rest: ChordShape, other: ChordShape) -> bool:
    """Equal rests in two voices are printed as one."""
    a, b = rest.chord, other.chord
    return b.rest and rest.x == other.x and (a.type, a.dots) == (b.type, b.dots)


def _pass_notes(rest: ChordShape, during: list[ChordShape]) -> None:
    """Puts a rest on its voice's side of the notes that sound during it."""
    if all(_twins(rest, shape) for shape in during):
        return
    stencil, side = rest.heads[0].stencil, rest.side
    clearance = HALF_HEAD + (BLOCK_CLEARANCE if rest.chord.type <= 1 else CLEARANCE)
    y = rest.tip + side * 10
    for shape in during:
        seen = shape.x - rest.x < IN_SIGHT
        if rest.chord.measure_rest:
            seen = abs(shape.x - rest.x) < IN_SIGHT
        if seen and not shape.chord.rest and shape.side != side:
            if side < 0:
                excess = y + stencil.bottom + clearance - shape.top
            else:
                excess = shape.bottom + clearance - (y + stencil.top)
            if excess > 0:
                y += side * 10 * -(-excess // 10)
    rest.tip = y


def _gives_way_to_guests(rest: ChordShape, voices: Voices, strip: Strip) -> bool:
    """A staff that the other hand's notes fill is not silent, and editions print no rest there."""
    note = rest.chord.notes[0]
    if strip.span.strict or note.marks or rest.chord.lyrics or len(strip.staves) < 2:
        return False
    others = [shape for voice, own in voices.items() if voice != rest.chord.voice for shape in own]
    if not any(_fills(shape, rest) for shape in others):
        return False
    bar = strip.span.bar_of(rest.chord.measure).parts[strip.position]
    guests = {shape.chord.voice for shape in bar.chords if shape.staff != rest.staff}
    return all(shape.chord.voice in guests for shape in others)


def _fills(shape: ChordShape, rest: ChordShape) -> bool:
    """Whether it stands in the staff near a bar rest, or beyond it on the rest's side."""
    inside = shape.top < rest.state.height if rest.side < 0 else shape.bottom > 0
    return inside and not shape.chord.rest and abs(shape.x - rest.x) < IN_SIGHT


def _align(rests: list[ChordShape]) -> None:
    """One voice's rests in a bar share a height, unless that takes one far from its place."""
    groups: dict[tuple[int, str, int], list[ChordShape]] = {}
    for rest in rests:
        if rest.chord.type > 1 and rest.tip != rest.state.middle:
            groups.setdefault((rest.chord.measure, rest.chord.voice, rest.side), []).append(rest)
    for (_, _, side), group in groups.items():
        outermost = side * max(side * rest.tip for rest in group)
        for rest in group:
            if abs(outermost - rest.tip) <= 10:
                rest.tip = outermost


def _step_aside(rest: ChordShape, staff: Staff, beams: list[Box]) -> None:
    left, top, right, bottom = rest.heads[0].stencil.box(rest.x)
    right += DOT_ROOM * rest.chord.dots
    boxes = list(beams)
    for shape in staff.shapes_between(left, right):
        near = shape is not rest and shape.visible and left - BESIDE < shape.x < right + 2 * BESIDE
        if near and not (_twins(rest, shape) and shape.tip == rest.tip):
            boxes += _ink(shape)
    side = rest.side or 1
    for x, steps in MOVES:
        near_boxes = [box for box in boxes if box[0] < right + x and box[2] > left + x]
        for step in steps:
            y = rest.tip + side * 10 * step
            if not touches((left + x, y + top, right + x, y + bottom), near_boxes, TOUCH):
                rest.x, rest.tip = rest.x + x, y
                return


def _ink(shape: ChordShape) -> list[Box]:
    if shape.chord.rest:
        return [shape.heads[0].stencil.box(shape.x, shape.tip)]
    boxes = shifted(shape.boxes, shape.x)
    boxes += [sign.stencil.box(shape.x + sign.x, head.y + sign.y) for head, sign in shape.signs]
    if shape.stemmed:
        x = shape.x + shape.stem_x
        boxes.append((x - 1, min(shape.tip, shape.top), x + 1, max(shape.tip, shape.bottom)))
    return boxes
