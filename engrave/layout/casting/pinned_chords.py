"""Moves chords to where the file puts them, unless those of one column would then collide."""

from __future__ import annotations

from collections.abc import Collection
from itertools import pairwise, permutations
from typing import Final

from engrave.layout.casting.easing import ink_of
from engrave.layout.casting.pins import stated_x
from engrave.layout.core.boxes import separation, touches
from engrave.layout.geometry.bar import Bar
from engrave.layout.geometry.chord import ChordShape, Column

AS_OURS: Final = 1.0  # voices that are stated within this of our own shifts are left as they are
MERGED: Final = 3.0  # and those stated closer to each other than this are stated in one place
MOST_VOICES: Final = 4
A_THIRD: Final = 9.0
GRAZE: Final = 1.5  # a box is larger than its ink


def pin_chords(bar: Bar, columns: Collection[Column], strict: bool) -> None:
    for part in bar.parts:
        for shapes in part.shapes:
            shared: dict[Column, list[ChordShape]] = {}
            for shape in shapes:
                if not shape.chord.measure_rest:
                    scale, x = shape.state.scale, stated_x(shape)
                    if x is not None and shape.column in columns:
                        shape.x = (bar.x + x) / scale
                        if shape.side or shape.chord.grace:
                            shared[shape.column] = []
                    shape.x += shape.heads[0].note.format.relative_x / scale
            if shared and not strict:
                for shape in shapes:
                    if shape.column in shared and not shape.chord.rest:
                        shared[shape.column].append(shape)
                for together in shared.values():
                    if len(together) > 1:
                        _untangle(together)


def _untangle(shapes: list[ChordShape]) -> None:
    """Where their stated places collide, they take our own from the leftmost voice."""
    chords = [shape for shape in shapes if not shape.chord.grace]
    xs = [shape.x for shape in chords if shape.visible]
    if not xs:
        return
    origins = [shape.x - shape.shift for shape in chords]
    if max(origins) - min(origins) > AS_OURS and _clash(chords, max(xs) - min(xs)):
        for shape in chords:
            shape.x = min(xs) + shape.shift
    graces = [shape for shape in shapes if shape.chord.grace and shape.visible]
    if graces:
        main = [box for shape in chords for box in ink_of(shape, shape.x)]
        last = max(graces, key=lambda shape: shape.shift)
        if separation(ink_of(last, last.x), main, -GRAZE) > GRAZE:
            for shape in graces:
                shape.x = min(xs) + shape.shift


def _clash(shapes: list[ChordShape], spread: float) -> bool:
    if any(shape.chord.shares_head for shape in shapes):
        return True  # its stem would be left behind
    heads = sorted((h.y, shape.shift) for shape in shapes for h in shape.heads if h.visible)
    if spread < MERGED and any(b[0] - a[0] < A_THIRD and a[1] != b[1] for a, b in pairwise(heads)):
        return True
    # Accidentals and dots were set for our own shifts.
    for shape, other in permutations([shape for shape in shapes if shape.visible][:MOST_VOICES], 2):
        ink = ink_of(other, other.x - shape.x)
        for head, sign in shape.signs:
            if touches(sign.stencil.box(sign.x, head.y + sign.y), ink, -GRAZE):
                return True
    return False
