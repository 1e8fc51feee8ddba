"""Chords whose notes differ in value, and notes that stand on another voice's head."""

from __future__ import annotations

from typing import Final

from engrave.layout.geometry.chord import ChordShape
from engrave.records import replace
from engrave.score.formatting import PLAIN
from engrave.score.notes import Chord, Note

HALF: Final = 1
QUARTER: Final = 2


def part_by_value(chord: Chord) -> tuple[list[Note], list[Chord]]:
    """The notes that the chord's stem can carry, and a chord for each other value."""
    groups: dict[int, list[Note]] = {}
    for note in chord.notes:
        own = note.value[0] if note.value else chord.type
        groups.setdefault(chord.type if _shares_stem(own, chord.type) else own, []).append(note)
    kept = groups.pop(chord.type, None)
    if kept is None:
        return chord.notes, []
    return kept, [_alone(chord, note_type, notes) for note_type, notes in groups.items()]


def _shares_stem(own: int, stem: int) -> bool:
    """A half note takes no flag, so it reads as itself on any stem; a black head on a plain one."""
    return (own == HALF and stem > HALF) or (own == QUARTER and stem == HALF)


def _alone(chord: Chord, note_type: int, notes: list[Note]) -> Chord:
    first = notes[0]
    return replace(
        chord,
        duration=(first.sound and first.sound.duration) or chord.duration,
        voice=f"{chord.voice}/{note_type}",
        staff=first.staff,
        type=note_type,
        dots=first.value[1] if first.value else 0,
        notes=notes,
        stem=None,
        stem_format=PLAIN,
        beam=None,
        beams=(),
        tremolo=None,
        lyrics=(),
    )


def reach_shared_heads(shapes: list[ChordShape]) -> None:
    """On one staff: a chord's stem runs on to a hidden head whose place another voice fills."""
    short = [s for s in shapes if s.top != s.heads[0].y or s.bottom != s.heads[-1].y]
    if not short:
        return
    shown = {
        (shape.column, shape.chord.grace, head.y)
        for shape in shapes
        for head in shape.heads
        if head.visible and not shape.chord.rest
    }
    for shape in short:
        heights = [h.y for h in shape.heads if (shape.column, shape.chord.grace, h.y) in shown]
        if heights:
            shape.top, shape.bottom = heights[0], heights[-1]
