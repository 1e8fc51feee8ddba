"""Arpeggio signs and their opposite, the bracket, across voices and staves."""

from __future__ import annotations

from typing import Final

from engrave.display.sheet import Item
from engrave.layout.core.stencil import path
from engrave.layout.drawing.marks.placement import note_point
from engrave.layout.geometry.chord import ChordShape, Head
from engrave.layout.geometry.system import Strip
from engrave.layout.symbols.strokes import arpeggio
from engrave.score.marks import Mark
from engrave.score.notes import Chord

GAP: Final = 4.5
REACH: Final = 7.0  # beyond the middle of the outer heads
HOOK: Final = 6.0

Key = tuple[object, ...]
Member = tuple[ChordShape, Head, Mark]


def draw_arpeggios(strip: Strip) -> None:
    groups: dict[Key, list[Member]] = {}
    for staff in strip.staves.values():
        for shape in staff.marked:
            for head in shape.heads:
                for mark in head.note.marks:
                    if mark.family == "arpeggiate" and not shape.replaced:
                        groups.setdefault(_key(shape, mark), []).append((shape, head, mark))
    for members in _joined_by_stems(groups):
        _draw(members, strip)


def _joined_by_stems(groups: dict[Key, list[Member]]) -> list[list[Member]]:
    """The notes of one stem are rolled as one, on however many staves they stand."""
    joined: list[list[Member]] = []
    homes: dict[tuple[Chord, str, str], list[Member]] = {}
    for members in groups.values():
        stems = [
            (shape.chord, mark.name, mark.get("number"))
            for shape, _, mark in members
            if mark.get("unbroken") != "no"
        ]
        home = next((homes[stem] for stem in stems if stem in homes), None)
        if home is None:
            joined.append(home := [])
        home += members
        homes.update(dict.fromkeys(stems, home))
    return joined


def _key(shape: ChordShape, mark: Mark) -> Key:
    """One number joins staves; without a number, or for a grace note, a staff is on its own."""
    number = mark.get("number")
    joined = (number or mark.get("unbroken") == "yes") and mark.get("unbroken") != "no"
    scope = shape.chord if shape.chord.grace else None if joined else shape.staff
    return (shape.column, mark.name, number, scope)


def _draw(members: list[Member], strip: Strip) -> None:
    first, _, mark = members[0]
    heads = [(shape, head) for shape, head, _ in members]
    if len(heads) == 1:  # some files mark one note for the whole chord
        whole = strip.shapes.get(first.chord, first)
        parts = [part for part in (whole, *whole.others) if part.staff in strip.staves]
        heads = [(part, head) for part in parts for head in part.heads]
    shapes = list(dict.fromkeys(shape for shape, _ in heads))
    staff = strip.staves[min(shape.staff for shape in shapes)]
    if any(shape.staff != staff.index for shape in shapes):
        strip.crossed = True
    heights = [head.y + strip.offset(staff, shape.staff) for shape, head in heads]
    top, bottom = min(heights) - REACH, max(heights) + REACH
    x = min(shape.x for shape in shapes)
    for index in {shape.staff for shape in shapes}:
        offset = strip.offset(staff, index)
        for shape in strip.staves[index].shapes_between(x, x):
            if shape in shapes or (shape.column is first.column and not shape.chord.grace):
                near = [b[0] for b in shape.ink if b[1] + offset < bottom and b[3] + offset > top]
                x = min([x, *near, *[shape.x + line[0] + 1.5 for line in shape.ledgers]])
    x -= GAP
    if mark.name == "arpeggiate":
        direction = next((m.get("direction") for _, _, m in members if m.get("direction")), "")
        stencil = arpeggio(bottom - top, direction, strip.kit)
    else:
        height = bottom - top
        points = (1.5, 0.0, 1.5 - HOOK, 0.0, 1.5 - HOOK, height, 1.5, height)
        stencil = path("MLLL", points, strip.kit.style.sub_bracket)
    # Its height is that of its notes; and a stated x may not allow for our accidentals.
    level = mark.format._replace(default_y=None)
    stated, top = note_point(staff, level, first.x - stencil.left, x, top)
    x = stated if strip.span.strict or level.default_x is None else min(stated, x + GAP - 1)
    last = strip.staves[max(shape.staff for shape in shapes)]
    if last is staff:
        staff.add("arpeggiate", stencil, x, top, first.source, mark.format)
        return
    # Marks between the staves stand beside it, since nothing can pass under it.
    format, (left, _, right, _) = mark.format, stencil.box(x)
    staff.items.append(
        Item("arpeggiate", stencil.ink, x, top, first.source, format.color, None, format.id)
    )
    staff.posts.append((left, right))
    staff.above.cover(left, right, -top)
    last.below.cover(left, right, bottom - strip.offset(staff, last.index))
