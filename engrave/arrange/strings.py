"""The strings and frets of notes that are transposed."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from engrave.score.marks import Mark
from engrave.score.notes import Chord, Note
from engrave.score.score import Part
from engrave.score.spanners import NoteSpanner

HIGHEST_FRET: Final = 19  # a hand shape that would slide past it is found afresh
STOPS: Final = ("string", "fret", "open-string")
ON_ONE_STRING: Final = ("hammer-on", "pull-off", "slide")


def fret_again(
    chord: Chord, semitones: int, tablature: bool, warn: Callable[[str, str], None]
) -> None:
    """The hand slides along its strings where it can. Otherwise layout finds new stops."""
    stops = [mark for note in chord.notes for mark in note.marks if mark.name in STOPS]
    if not stops or not semitones:
        return
    frets = [int(mark.text) for mark in stops if mark.name == "fret" and mark.text.isdecimal()]
    slides = len(frets) == len(chord.notes) and all(
        0 <= fret + semitones <= HIGHEST_FRET for fret in frets
    )
    if not (slides or tablature):
        warn("marks-left-out", "strings and frets that were named for the old pitches are left out")
    for note in chord.notes:
        kept = [mark for mark in note.marks if mark.name not in STOPS]
        if any(map(_is_natural_harmonic, kept)):
            warn("marks-left-out", "a natural harmonic has no node there, so the note is stopped")
            kept = [mark for mark in kept if not _is_natural_harmonic(mark)]
        for mark in note.marks if slides else ():
            if mark.name == "fret" and mark.text.isdecimal():
                kept.append(mark._replace(text=str(int(mark.text) + semitones)))
            elif mark.name == "string":
                kept.append(mark)
        note.marks = tuple(kept)


def _is_natural_harmonic(mark: Mark) -> bool:
    return mark.name == "harmonic" and all(child.name != "artificial" for child in mark.children)


def keep_on_one_string(old: Part, new: Part, tablature: Callable[[Chord], bool]) -> None:
    """Where one note of a hammer-on, pull-off or slide must leave its string, they all do."""
    runs: dict[Note, list[tuple[Note, Note]]] = {}  # by its last note; each as it was and is
    for before, after in zip(old.measures, new.measures, strict=True):
        for was, line in zip(before.spanners, after.spanners, strict=True):
            if not (isinstance(was, NoteSpanner) and isinstance(line, NoteSpanner)):
                continue
            if line.kind in ON_ONE_STRING and was.start and was.stop and line.start and line.stop:
                # In a chord, the next string may be taken.
                alone = len(line.start.chord.notes) == len(line.stop.chord.notes) == 1
                if not (alone and tablature(line.start.chord)):
                    continue
                run = runs.pop(line.start.note, None) or [(was.start.note, line.start.note)]
                run.append((was.stop.note, line.stop.note))
                runs[line.stop.note] = run
    for run in runs.values():
        string, (first, moved) = _string(run[0][0]), run[0]
        kept = [_string(note) for _, note in run]
        if string and first.pitch and moved.pitch and any(kept) and not all(kept):
            string += 1 if moved.pitch.semitones < first.pitch.semitones else -1
            for _, note in run:
                others = (mark for mark in note.marks if mark.name not in STOPS)
                note.marks = (*others, Mark("technical", "string", str(string)))


def _string(note: Note) -> int | None:
    text = next((mark.text.strip() for mark in note.marks if mark.name == "string"), "")
    return int(text) if text.isdecimal() and len(text) < 3 else None
