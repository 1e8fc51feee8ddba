"""What a file states of single stems and rests, and of voices that start together."""

from __future__ import annotations

from typing import Final

from engrave.layout.geometry.chord import ChordShape, Column
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.layout.measuring.chords.cell import add_signs
from engrave.layout.measuring.chords.heads import rest_line
from engrave.layout.measuring.chords.room import would_merge

HALF_HEAD: Final = 5.0
SHORTEST_STATED: Final = 12.0  # of a stem
LONGEST_STATED: Final = 160.0
FLAG_BESIDE_HEAD: Final = 7.0  # its tail may come down this far past the middle of the head
ADRIFT: Final = 70.0
SAME_SHIFT: Final = 1.0


def take_stated_length(shape: ChordShape, staff: Staff, strict: bool) -> None:
    """Of a stem; or the height of a rest."""
    if shape.chord.rest:
        shape.tip -= shape.heads[0].note.format.relative_y / staff.scale
        return
    format, outward = shape.chord.stem_format, -1 if shape.up else 1
    tip = shape.tip if format.default_y is None else -format.default_y / staff.scale
    tip += outward * format.relative_y / staff.scale
    length = (tip - (shape.top if shape.up else shape.bottom)) * outward
    if not strict:  # a proposal, which must leave room for the flag and stay with its head
        flag = shape.flag.height - FLAG_BESIDE_HEAD if shape.flag else 0.0
        if not max(SHORTEST_STATED * shape.size, flag) <= length <= LONGEST_STATED:
            return
    if length > HALF_HEAD and not shape.others:
        shape.tip = tip


def recall_rest(rest: ChordShape) -> None:
    """One that the file puts far outside its staff would be taken for another staff's."""
    if not -ADRIFT <= rest.tip <= rest.state.height + ADRIFT:
        rest.tip = rest_line(rest.chord, rest.state)


def fit_stated_voices(shapes: list[ChordShape], strip: Strip) -> None:
    """Heads that the file would merge get our sideways shifts; else our signs follow its heads."""
    moments: dict[tuple[Column, int], list[ChordShape]] = {}
    for shape in shapes:
        chord = shape.chord
        if shape.side and shape.visible and not chord.rest:
            place = chord.grace.place if chord.grace else -1
            moments.setdefault((shape.column, place), []).append(shape)
    for together in moments.values():
        if len(together) == 1 or any(shape.others or shape.follows for shape in together):
            continue
        columns = [shape.x - shape.shift for shape in together]
        if max(columns) - min(columns) < SAME_SHIFT:
            continue
        x = min([shape.x for shape in together]) - min([shape.shift for shape in together])
        if not strip.span.strict and would_merge(together):
            for shape in together:
                shape.x = x + shape.shift
        elif any(shape.signs for shape in together):
            for shape in together:
                shape.shift, shape.signs = shape.x - x, ()
            add_signs(together, strip.kit)
