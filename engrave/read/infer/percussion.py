"""Which note the single line of a percussion staff stands for."""

from __future__ import annotations

from typing import Final

from engrave.score.attributes import Clef, StaffDetails
from engrave.score.score import Part

ABOUT_THE_MIDDLE: Final = range(33, 36)  # A4 to C5


def centre_single_lines(part: Part) -> None:
    """It is E4, but some programs keep the middle line of five, and write B4 for it."""
    changes = [change for measure in part.measures for change in measure.changes]
    single = {c.staff for c in changes if isinstance(c.value, StaffDetails) and c.value.lines == 1}
    for measure in part.measures:
        notes = (note for chord in measure.chords if not chord.rest for note in chord.notes)
        single -= {n.staff for n in notes if n.pitch and n.pitch.degree not in ABOUT_THE_MIDDLE}
    for measure in part.measures if single else ():
        measure.changes = [
            change._replace(value=change.value._replace(centred=True))
            if change.staff in single and isinstance(change.value, Clef)
            else change
            for change in measure.changes
        ]
