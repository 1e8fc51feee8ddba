"""Signs that stand beside a head and so take room in the bar."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.boxes import separation
from engrave.layout.core.enclosure import bracketed
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Box, Stencil
from engrave.layout.geometry.chord import ChordShape, Head, Sign
from engrave.layout.symbols.note_marks import note_mark
from engrave.score.formatting import Format
from engrave.score.marks import Mark

BEFORE: Final = frozenset(("scoop", "plop", "schleifer", "words-before"))
AFTER: Final = frozenset(("doit", "falloff", "words-after"))
# Over the staff, before the next note.
BETWEEN: Final = frozenset(
    ("breath-mark", "caesura", "short-phrase", "medium-phrase", "long-phrase")
)
GAP: Final = 3.0
ARPEGGIO_ROOM: Final = 15.0  # the line, its gap to the chord, and air before it


def add_parentheses(shape: ChordShape, boxes: list[Box], kit: Kit) -> None:
    """Around a head with its accidental."""
    for head in shape.heads:
        notehead = head.note.head
        if not (notehead and notehead.format.parentheses and head.visible) or shape.state.tab:
            continue
        if shape.chord.rest:
            head.stencil = bracketed(head.stencil)
            boxes.append(head.stencil.box(shape.shift, head.y))
            continue
        left = min([head.x] + [s.x for h, s in shape.signs if h is head and s.kind == "accidental"])
        opening = kit.glyph("noteheadParenthesisLeft", shape.size)
        closing = kit.glyph("noteheadParenthesisRight", shape.size)
        right = head.x + head.stencil.right
        for stencil, x in (
            (opening, left - opening.right - 0.5),
            (closing, right - closing.left + 0.5),
        ):
            shape.signs += (
                (head, Sign("parenthesis", stencil, x, 0.0, Format(color=notehead.format.color))),
            )
            boxes.append(stencil.box(x + shape.shift, head.y))


def add_side_marks(shapes: list[ChordShape], boxes: list[Box], kit: Kit) -> None:
    arpeggio = False
    for shape in shapes:
        for head in shape.heads:
            for mark in head.note.marks:
                if mark.family == "arpeggiate":
                    arpeggio = True
                elif mark.name in BEFORE or mark.name in AFTER:
                    _add_slide(shape, head, mark, note_mark(mark, kit, True), boxes)
                elif mark.name in BETWEEN or mark.name == "bend":
                    right = max([box[2] for box in boxes], default=shape.width)
                    width = note_mark(mark, kit, True).width
                    boxes.append((right, -20.0, right + width + GAP, shape.state.height))
    if arpeggio:
        left = min([box[0] for box in boxes], default=0.0)
        top, bottom = min(s.top for s in shapes) - 15, max(s.bottom for s in shapes) + 15
        boxes.append((left - ARPEGGIO_ROOM, top, left, bottom))


def _add_slide(
    shape: ChordShape, head: Head, mark: Mark, stencil: Stencil, boxes: list[Box]
) -> None:
    own = [stencil.box(0.0, head.y)]
    if mark.name in BEFORE:
        x = -max(separation(own, boxes), stencil.right) - GAP
    else:
        x = max(separation(boxes, own), shape.width - stencil.left) + GAP
    shape.signs += ((head, Sign(mark.family, stencil, x - shape.shift, 0.0, mark.format)),)
    boxes.append(stencil.box(x, head.y))
