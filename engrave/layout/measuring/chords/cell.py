"""Everything that starts together on one staff, fitted round its column."""

from __future__ import annotations

from engrave.layout.core.boxes import shifted
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Box
from engrave.layout.geometry.chord import ChordShape, Sign
from engrave.layout.measuring.chords.accidentals import stack_accidentals
from engrave.layout.measuring.chords.beside import add_parentheses, add_side_marks
from engrave.layout.measuring.chords.dots import add_dots
from engrave.layout.measuring.chords.room import make_room
from engrave.score.formatting import PLAIN

Signed = tuple[tuple[tuple[int, Sign], ...], tuple[Box, ...]]  # signs by head, and all the ink


def fit_chords(shapes: list[ChordShape], kit: Kit) -> list[Box]:
    """Returns their ink, with x from the column."""
    if len(shapes) > 1:
        make_room(shapes, kit.style.stem)
    elif shapes[0].look and not shapes[0].shift:
        return _fit_alone(shapes[0], kit)
    return add_signs(shapes, kit)


def _fit_alone(shape: ChordShape, kit: Kit) -> list[Box]:
    """An ordinary chord has no signs, or mostly the same as an earlier one of its look."""
    dots, heads = shape.chord.dots, shape.heads
    accidentals: tuple[object, ...] = ()
    for head in heads:
        note = head.note
        if dots and not (note.print_dot and note.dot_format is PLAIN):
            return add_signs([shape], kit)
        if note.accidental:
            accidentals += (heads.index(head), note.accidental)
        if note.marks:
            shape.marked = True
    boxes = list(shape.claim)
    if dots or accidentals:
        key = ("signs", shape.look, dots, shape.side > 0, accidentals)
        if known := kit.cache.get(key):
            _take_signs(shape, boxes, known)
        else:
            stack_accidentals([shape], boxes, kit)
            if dots:
                add_dots([shape], boxes, kit)
            kit.cache[key] = tuple([(heads.index(h), sign) for h, sign in shape.signs]), (*boxes,)
    if shape.marked:
        add_side_marks([shape], boxes, kit)
    return boxes


def _take_signs(shape: ChordShape, boxes: list[Box], known: Signed) -> None:
    signs, boxes[:] = known
    for index, sign in signs:
        shape.signs += ((shape.heads[index], sign),)


def add_signs(shapes: list[ChordShape], kit: Kit) -> list[Box]:
    """Accidentals, dots and the like, round chords that have their shifts."""
    boxes: list[Box] = []
    dots = accidentals = heads = marks = False
    for shape in shapes:
        boxes += shifted(shape.claim, shape.shift) if shape.shift else shape.claim
        if shape.chord.dots:
            dots = True
        for head in shape.heads:
            note = head.note
            if note.accidental:
                accidentals = True
            if note.head:
                heads = True
            if note.value:
                dots = True
            if note.marks:
                marks = shape.marked = True
    if accidentals:
        stack_accidentals(shapes, boxes, kit)
    if heads:
        for shape in shapes:
            add_parentheses(shape, boxes, kit)
    if dots:
        add_dots(shapes, boxes, kit)
    if marks:
        add_side_marks(shapes, boxes, kit)
    return boxes
