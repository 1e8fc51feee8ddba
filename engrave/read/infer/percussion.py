"""Which note the single line of a percussion staff stands for."""

from __future__ import annotations

from collections import Counter
from typing import Final

from engrave.score.attributes import Clef, StaffDetails
from engrave.score.score import Part

BETWEEN_THEM: Final = 32  # G4


def centre_single_lines(part: Part) -> None:
    """It is E4, but some programs keep the middle line of five, and write B4 for it."""
    lines: dict[int, int] = {}
    votes: Counter[int] = Counter()  # by staff: the notes nearer to B4, less those nearer to E4
    for measure in part.measures:
        lines |= {
            c.staff: c.value.lines for c in measure.changes if isinstance(c.value, StaffDetails)
        }
        for note in (note for chord in measure.chords if not chord.rest for note in chord.notes):
            if note.pitch and lines.get(note.staff) == 1:
                votes[note.staff] += 1 if note.pitch.degree > BETWEEN_THEM else -1
    single = +votes
    for measure in part.measures if single else ():
        measure.changes = [
            change._replace(value=change.value._replace(centred=True))
            if change.staff in single and isinstance(change.value, Clef)
            else change
            for change in measure.changes
        ]
