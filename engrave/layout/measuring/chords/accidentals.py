"""Stacks the accidentals of all the voices that start together on a staff."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.boxes import separation, shifted
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Box
from engrave.layout.geometry.chord import ChordShape, Head, Sign
from engrave.layout.measuring.chords.heads import note_size
from engrave.layout.symbols.accidentals import accidental_boxes, accidental_stencil
from engrave.score.notes import Accidental

GAP: Final = 2.3
VERTICAL_GAP: Final = 1.2
OCTAVE: Final = 35.0

_Entry = tuple[ChordShape, Head, Accidental]


def stack_accidentals(shapes: list[ChordShape], boxes: list[Box], kit: Kit) -> None:
    """`boxes` is the ink so far, from the column; the accidentals join it."""
    entries: list[_Entry] = []
    for shape in shapes:
        for head in shape.heads:
            accidental = head.note.accidental
            if accidental and head.visible and accidental.format.visible:
                entries.append((shape, head, accidental))
    if not entries or shapes[0].state.tab:
        return
    for group in _columns(entries) if len(entries) > 1 else [entries]:
        own: list[Box] = []
        stencils = []
        for shape, head, accidental in group:
            size = note_size(head.note, shape.size, kit)
            stencils.append(stencil := accidental_stencil(accidental, kit, size))
            own += shifted(accidental_boxes(accidental, kit, size), -stencil.right, head.y)
        shape, head, _ = group[0]
        edge = -max(separation(own, boxes, VERTICAL_GAP), -shape.shift - head.x) - GAP * shape.size
        for (shape, head, accidental), stencil in zip(group, stencils, strict=True):
            x = edge - stencil.right - shape.shift
            shape.signs += ((head, Sign("accidental", stencil, x, 0.0, accidental.format)),)
        boxes += shifted(own, edge)


def _columns(entries: list[_Entry]) -> list[list[_Entry]]:
    """Top, bottom, and so on inward; a chord's octaves stay together, and a unison has one sign."""
    unique: dict[tuple[float, str], _Entry] = {}
    for entry in entries:
        unique.setdefault((entry[1].y, entry[2].value), entry)
    waiting = sorted(unique.values(), key=lambda entry: entry[1].y)
    groups: list[list[_Entry]] = []
    while waiting:
        shape, head, accidental = waiting[-1 if len(groups) % 2 else 0]
        group = [
            entry
            for entry in waiting
            if (entry[1].y - head.y) % OCTAVE == 0
            and entry[2].value == accidental.value
            and entry[0] is shape
        ]
        waiting = [entry for entry in waiting if entry not in group]
        groups.append(group)
    return groups
