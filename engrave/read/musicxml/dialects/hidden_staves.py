"""Staves that a file of unknown origin hides, and never says that it shows again."""

from __future__ import annotations

from itertools import accumulate, groupby

from engrave.read.musicxml.draft import Draft, StatedChange
from engrave.read.musicxml.formats import Context
from engrave.score.notes import Note
from engrave.score.score import Measure


def recall_staves(cx: Context, draft: Draft) -> None:
    """Some exporters hide an empty staff for one system, and leave its return unsaid.

    It has returned where its notes have places on the page. Notes without places may be for
    playback alone, so they stay hidden, but not in silence.
    """
    measures = draft.part.measures
    places = {measure: index for index, measure in enumerate(measures)}
    stated: dict[tuple[int, int], bool] = {}  # by measure and staff
    for change in draft.changes:
        if isinstance(change.value, dict) and "visible" in change.value:
            for staff in range(draft.part.staves) if change.staff is None else (change.staff,):
                # A cutaway staff is hidden bar by bar, on purpose.
                seen = change.value["visible"] or change.value.get("print_spacing")
                stated[places[change.measure], staff] = bool(seen)
    numbers = list(accumulate(measure.starts_system for measure in measures))
    systems = [list(bars) for _, bars in groupby(range(len(measures)), numbers.__getitem__)]
    for staff in sorted({staff for _, staff in stated}):
        empty = False  # it is hidden, and had no notes where that was last said
        for system in systems:
            marked = False
            for index in system:
                notes = _notes(measures[index], staff)
                if (index, staff) in stated:
                    marked, empty = True, not (stated[index, staff] or notes)
                elif empty and notes:
                    if marked or all(note.default_x is None for note in notes):
                        message = "the file hides a resting staff, and never shows it for its notes"
                    else:
                        message = "a staff that is hidden while it rests is shown where it plays"
                        shown = StatedChange(measures[system[0]], 0, staff, {"visible": True}, 0)
                        draft.changes.append(shown)
                    draft.warn(cx, "staff", message, index, None)
                    empty = False
    draft.changes.sort(key=lambda change: places[change.measure])


def _notes(measure: Measure, staff: int) -> list[Note]:
    notes = (note for chord in measure.chords if not chord.rest for note in chord.notes)
    return [note for note in notes if note.staff == staff and note.format.visible]
