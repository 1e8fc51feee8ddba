"""Augmentation dots: in spaces, in one column for voices that lie close."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Box
from engrave.layout.geometry.chord import ChordShape, Head, Sign
from engrave.layout.measuring.chords.heads import note_size

GAP: Final = 4.0
PITCH: Final = 6.5


def add_dots(shapes: list[ChordShape], boxes: list[Box], kit: Kit) -> None:
    taken: dict[float, float] = {}  # a space: the height of the head whose dot is there
    ink = list(boxes)
    for shape in sorted(shapes, key=lambda shape: shape.side) if len(shapes) > 1 else shapes:
        chord = shape.chord
        heads = [head for head in shape.heads if head.note.print_dot and shape.dots_of(head)]
        if not heads or shape.replaced or chord.measure_rest:
            continue
        if chord.rest:
            head = heads[0]
            # In the space of its highest flag.
            y = head.y + (5.0 if chord.type == 0 else -5.0 - 10 * max((chord.type - 3) // 2, 0))
            _add(shape, head, shape.width, y, boxes, kit)
        elif shape.state.tab:
            if shape.stemmed:
                y = shape.tab_foot + (-3.0 if shape.up else 3.0)
                edge = shape.stem_x + (shape.flag.right if shape.flag else 0.0)
                _add(shape, heads[0], edge, y, boxes, kit)
        elif spaces := _spaces(shape, heads, taken):
            top = min(shape.top, *[y for _, y in spaces]) - 2.5
            bottom = max(shape.bottom, *[y for _, y in spaces]) + 2.5
            edges = [box[2] for box in ink if _in_the_way(box, top, bottom, spaces)]
            edge = max([*edges, shape.shift + shape.width]) - shape.shift
            for head, y in spaces:
                _add(shape, head, edge, y, boxes, kit)


def _in_the_way(box: Box, top: float, bottom: float, spaces: list[tuple[Head, float]]) -> bool:
    if box[3] - box[1] < 3:  # a ledger line passes between dots
        return False
    if box[3] - box[1] < 15:
        return box[1] < bottom and box[3] > top
    return any(box[1] < y + 1.5 and box[3] > y - 1.5 for _, y in spaces)


def _spaces(
    shape: ChordShape, heads: list[Head], taken: dict[float, float]
) -> list[tuple[Head, float]]:
    """Heads in spaces choose first; one on a line looks up, or down in a lower voice."""
    spaces = []
    for head in sorted(heads, key=lambda head: head.y % 10 == 0):
        placement = head.note.dot_format.placement
        way = 1 if placement == "below" or (shape.side > 0 and not placement) else -1
        steps = (5, -5, 15, -15) if head.y % 10 == 0 else (0, 10, -10)
        choices = [head.y + way * step for step in steps]
        if any(taken.get(y) == head.y for y in choices[:2]):
            continue  # a unison has its dot already
        y = next((y for y in choices if y not in taken), None)
        if y is not None:
            taken[y] = head.y
            spaces.append((head, y))
    return spaces


def _add(shape: ChordShape, head: Head, edge: float, y: float, boxes: list[Box], kit: Kit) -> None:
    dot = kit.glyph("augmentationDot", note_size(head.note, shape.size, kit))
    for count in range(shape.dots_of(head)):
        x = edge + (GAP + count * PITCH) * shape.size
        shape.signs += ((head, Sign("dot", dot, x, y - head.y, head.note.dot_format)),)
        boxes.append(dot.box(x + shape.shift, y))
