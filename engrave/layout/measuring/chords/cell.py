"""Everything that starts together on one staff, fitted round its column."""

from __future__ import annotations

from engrave.layout.core.boxes import shifted
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Box
from engrave.layout.geometry.chord import ChordShape
from engrave.layout.measuring.chords.accidentals import stack_accidentals
from engrave.layout.measuring.chords.beside import add_parentheses, add_side_marks
from engrave.layout.measuring.chords.dots import add_dots
from engrave.layout.measuring.chords.room import make_room


def fit_chords(shapes: list[ChordShape], kit: Kit) -> list[Box]:
    """Returns their ink, with x from the column."""
    if len(shapes) > 1:
        make_room(shapes, kit.style.stem)
    return add_signs(shapes, kit)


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
                marks = True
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
