"""Some programs draw a clef after the barline and do not say so. The room that they left tells."""

from __future__ import annotations

from typing import Final

from engrave.score.attributes import Key, Time
from engrave.score.score import Measure

ROOM_BEFORE: Final = 42.0  # from the last head's left edge to the barline: that head and a clef
ROOM_AFTER: Final = 35.0  # from the barline to the first head. One accidental takes 25 or so


def has_room_only_after(before: Measure, after: Measure, staff: int) -> bool:
    """Whether the stated places of two bars' notes put a clef between them after the barline."""
    if not (before.width and after.width) or after.starts_system:
        return False
    last = [note.default_x for c in before.chords for note in c.notes if note.staff == staff]
    first = [note.default_x for c in after.chords if not c.onset for note in c.notes]
    end = max((x for x in last if x is not None), default=0.0)
    start = min((x for x in first if x is not None), default=0.0)
    return before.width - end < ROOM_BEFORE and start >= ROOM_AFTER and not _opens_wide(after)


def _opens_wide(measure: Measure) -> bool:
    """Whether something else explains the room before its first notes."""
    first = [chord for chord in measure.chords if not chord.onset]
    return (
        sum(note.accidental is not None for chord in first for note in chord.notes) > 1
        or any(chord.grace and chord.notes[0].default_x is None for chord in first)
        or any(isinstance(each.value, Key | Time) for each in measure.changes if not each.onset)
        or any(barline.repeat == "forward" for barline in measure.barlines)
    )
