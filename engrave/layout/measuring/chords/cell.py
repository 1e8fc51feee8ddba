"""Everything that starts together on one staff, fitted round its column."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.boxes import shifted
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Box
from engrave.layout.geometry.chord import ChordShape
from engrave.layout.measuring.chords.accidentals import stack_accidentals
from engrave.layout.measuring.chords.beside import add_parentheses, add_side_marks
from engrave.layout.measuring.chords.dots import add_dots
from engrave.layout.measuring.chords.ledgers import ledger_lines
from engrave.layout.measuring.chords.room import make_room

LEDGER_OVERLAP: Final = 1.0  # ledger lines may come a little nearer to other ink than heads may


def fit_chords(shapes: list[ChordShape], kit: Kit) -> list[Box]:
    """Returns their ink, with x from the column."""
    if len(shapes) > 1:
        make_room(shapes, kit.style.stem)
    boxes: list[Box] = []
    dots = accidentals = heads = marks = False
    for shape in shapes:
        boxes += shifted(shape.boxes, shape.shift) if shape.shift else shape.boxes
        if shape.top < -5 or shape.bottom > shape.state.height + 5:
            shape.ledgers = ledger_lines(shape, kit)
            x = shape.shift
            for left, top, right, bottom in shape.ledgers:
                boxes.append((x + left + LEDGER_OVERLAP, top, x + right - LEDGER_OVERLAP, bottom))
        if shape.stemmed and shape.chord.beam:  # its beam may yet lengthen the stem
            x, tip = shape.shift + shape.stem_x, shape.natural_tip
            boxes.append(
                (x - 0.6, tip - 60, x + 0.6, tip) if shape.up else (x - 0.6, tip, x + 0.6, tip + 60)
            )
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
