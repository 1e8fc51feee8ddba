"""Some bars of a score. The others stay in it, since they tell what is in force."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from engrave.arrange.naming import bar_positions
from engrave.diagnostics import OptionError
from engrave.records import replace
from engrave.score.accidentals import add_accidentals
from engrave.score.attributes import Change, MeasureStyle
from engrave.score.copies import with_own_notes
from engrave.score.rhythm import ONSET
from engrave.score.score import Measure, Part, Score

REPEATS: Final = ("measure-repeat", "beat-repeat")


def excerpt(scores: list[Score], wanted: str) -> tuple[int, Score]:
    """From the first score of a collection that has those bars, and which score that is."""
    refusals = []
    for position, score in enumerate(scores):
        bars = score.parts[0].measures
        try:
            shown = bar_positions(bars, wanted)
        except OptionError as error:
            refusals.append(error)
        else:
            cut = len(shown) < len(bars)
            parts = [_on_its_own(part, shown) for part in score.parts]
            changed = score.rearranged or cut
            return position, replace(score, parts=parts, excerpt=shown, rearranged=changed)
    raise refusals[0]


def _on_its_own(part: Part, shown: range) -> Part:
    """A note that is tied in shows its accidental again, and no sign repeats what is not there."""
    notes = (note for chord in part.measures[shown.start].chords for note in chord.notes)
    changes = [each for staff in range(part.staves) for each in _written_out(part, staff, shown)]
    if not (changes or (shown.start and any(note.tied_to_previous for note in notes))):
        return part
    own = with_own_notes(part)
    for index, change in changes:
        measure = own.measures[index]
        measure.changes = sorted([*measure.changes, change], key=ONSET)
    add_accidentals(own, courtesy=False, opening=shown.start)
    return own


def _written_out(part: Part, staff: int, shown: range) -> Iterator[tuple[int, Change]]:
    """The changes, by measure, that turn a repeat sign off where its notes must be shown."""
    style, since, off = MeasureStyle("", start=False), 0, False
    for index, measure in enumerate(part.measures[: shown.stop]):
        repeats = [
            (change.onset, change.value)
            for change in measure.changes
            if isinstance(change.value, MeasureStyle)
            if change.staff == staff and change.value.kind in REPEATS
        ]
        if opening := [value for onset, value in repeats if not onset]:
            style, since, off = opening[-1], index, False
        if style.start and index >= shown.start:
            count = max(style.measures, 1)
            first = index - (index - since) % count
            orphan = first - count < shown.start or first + count > shown.stop
            if off != (orphan and _has_notes(part.measures[first : first + count], staff)):
                off = not off
                yield index, Change(0, staff, style._replace(start=not off))
        if inner := [value for onset, value in repeats if onset]:
            style, since, off = inner[-1], index + 1, False


def _has_notes(measures: list[Measure], staff: int) -> bool:
    """Some files leave the bars under a repeat sign empty."""
    chords = (chord for measure in measures for chord in measure.chords if not chord.rest)
    return any(chord.staff == staff and chord.notes[0].format.visible for chord in chords)
