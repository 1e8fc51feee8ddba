"""The room that a tie, glissando or slur needs before the next note."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Box
from engrave.layout.geometry.bar import PartBar
from engrave.layout.geometry.chord import ChordShape
from engrave.score.notes import Note
from engrave.score.spanners import NoteEnd, NoteSpanner

GLISSANDO_ROOM: Final = 22.0
HANGING_ROOM: Final = 7.0  # more, after a tie that leads to no note
ARRIVING_ROOM: Final = 10.0  # before the accidental of a note whose tie comes from no note
SLUR_ROOM: Final = 6.0
TIE_HEIGHT: Final = 3.0
ANY_HEIGHT: Final = 60.0

Room = tuple[float, float]  # a length, leftward if negative; and how far up and down from its head


def room_for_lines(bar: PartBar, kit: Kit) -> dict[Note, Room]:
    """By the note that each leaves, or else reaches."""
    room: dict[Note, Room] = {}
    for spanner in bar.measures[0].spanners:
        if isinstance(spanner, NoteSpanner) and spanner.start:
            note = spanner.start.note
            if spanner.kind == "tie":
                length = kit.style.shortest_tie + (0.0 if spanner.stop else HANGING_ROOM)
                room[note] = (length, TIE_HEIGHT)
            elif spanner.kind in ("glissando", "slide"):
                room[note] = (GLISSANDO_ROOM, ANY_HEIGHT)
            elif spanner.stop and _leaps_to_accidental(spanner.start, spanner.stop):
                room.setdefault(note, (SLUR_ROOM, ANY_HEIGHT))
        elif isinstance(spanner, NoteSpanner) and spanner.stop and spanner.stop.note.accidental:
            room.setdefault(spanner.stop.note, (-ARRIVING_ROOM, TIE_HEIGHT))
    return room


def _leaps_to_accidental(start: NoteEnd, stop: NoteEnd) -> bool:
    """A slur between such neighbours has to climb round the sign."""
    first, last = start.chord, stop.chord
    if not stop.note.accidental or first.grace or not (start.note.pitch and stop.note.pitch):
        return False
    follows = (last.measure, last.onset) == (first.measure, first.onset + first.duration)
    return follows and abs(stop.note.pitch.degree - start.note.pitch.degree) > 1


def claim_room(shape: ChordShape, room: dict[Note, Room], boxes: list[Box]) -> None:
    for head in shape.heads:
        if head.note in room:
            length, reach = room[head.note]
            if length < 0:
                left = min([box[0] for box in boxes], default=0.0)
                boxes.append((left + length, head.y - reach, left, head.y + reach))
                continue
            left = shape.shift + head.x + head.stencil.right + 8 * shape.dots_of(head)
            above = shape.side < 0 or (head is shape.heads[0] and len(shape.heads) > 1)
            if shape.flag and shape.up and above:  # a tie may have to start after it
                left = max(left, shape.shift + shape.stem_x + shape.flag.right)
            if shape.top < head.y < shape.bottom:  # an inner tie runs between the heads
                length += 3
            boxes.append((left, head.y - reach, left + length - 2, head.y + reach))
