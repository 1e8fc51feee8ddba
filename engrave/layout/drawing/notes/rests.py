"""Moves rests out of the way of other voices. A rest's `tip` is its height."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.boxes import shifted, touches
from engrave.layout.core.stencil import Box
from engrave.layout.geometry.chord import ChordShape
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip

CLEARANCE: Final = 3.0
BLOCK_CLEARANCE: Final = 5.0  # a whole or half rest is easily taken for part of a note
MOST_STEPS: Final = 16


def clear_rests(strip: Strip) -> None:
    for staff in strip.staves.values():
        if staff.polyphonic:
            rests = [s for s in staff.shapes if s.chord.rest and s.side and s.visible]
            for rest in rests:
                _pass_notes(rest, staff)
            _align(rests)
            for rest in rests:
                _step_aside(rest, staff)


def clear_beams(strip: Strip) -> None:
    """Once more, now that stems have their true lengths."""
    for staff in strip.staves.values():
        if staff.beams:
            for rest in staff.shapes:
                if rest.chord.rest and rest.visible:
                    _step_aside(rest, staff)


def _neighbours(rest: ChordShape, staff: Staff) -> list[ChordShape]:
    return [
        shape
        for shape in staff.shapes_between(rest.x, rest.x + rest.width)
        if shape is not rest and shape.visible
    ]


def _twins(rest: ChordShape, other: ChordShape) -> bool:
    """Equal rests in two voices are printed as one."""
    a, b = rest.chord, other.chord
    return b.rest and rest.x == other.x and (a.type, a.dots) == (b.type, b.dots)


def _pass_notes(rest: ChordShape, staff: Staff) -> None:
    """Puts a rest on its voice's side of the notes that sound during it."""
    chord, side = rest.chord, rest.side
    if chord.notes[0].pitch:
        return
    stop = chord.onset + chord.duration
    during = [
        shape
        for shape in staff.shapes
        if shape.chord.measure == chord.measure
        and shape.chord.voice != chord.voice
        and shape.visible
        and shape.chord.onset < stop
        and shape.chord.onset + shape.chord.duration > chord.onset
    ]
    if all(_twins(rest, shape) for shape in during):
        return
    stencil = rest.heads[0].stencil
    clearance = BLOCK_CLEARANCE if chord.type <= 1 or chord.measure_rest else CLEARANCE
    y = rest.tip + side * 10
    for shape in during:
        if not shape.chord.rest and shape.side != side:
            if side < 0:
                excess = y + stencil.bottom + clearance - (shape.top - 5)
            else:
                excess = shape.bottom + 5 + clearance - (y + stencil.top)
            if excess > 0:
                y += side * 10 * -(-excess // 10)
    rest.tip = y


def _align(rests: list[ChordShape]) -> None:
    """One voice's rests in a bar share a height, unless that takes one far from its place."""
    groups: dict[tuple[int, str, int], list[ChordShape]] = {}
    for rest in rests:
        if not rest.chord.notes[0].pitch and rest.chord.type > 1 and rest.tip != rest.state.middle:
            groups.setdefault((rest.chord.measure, rest.chord.voice, rest.side), []).append(rest)
    for (_, _, side), group in groups.items():
        outermost = side * max(side * rest.tip for rest in group)
        for rest in group:
            if abs(outermost - rest.tip) <= 10:
                rest.tip = outermost


def _step_aside(rest: ChordShape, staff: Staff) -> None:
    stencil = rest.heads[0].stencil
    left, right = rest.x + stencil.left, rest.x + stencil.right + 7 * rest.chord.dots
    boxes = [box for box in staff.beams if box[0] < right and box[2] > left]
    for shape in _neighbours(rest, staff):
        if not (_twins(rest, shape) and shape.tip == rest.tip):
            boxes += _ink(shape)
    boxes = [box for box in boxes if box[0] < right and box[2] > left]
    side = rest.side or 1
    # Outward first; a long way out is worse than a step or two in.
    for step in sorted(range(-3, MOST_STEPS), key=lambda n: n if n >= 0 else 0.5 - 2.5 * n):
        y = rest.tip + side * 10 * step
        if not touches((left, y + stencil.top, right, y + stencil.bottom), boxes, 1.5):
            rest.tip = y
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
