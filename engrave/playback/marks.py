"""Which marks are played: hidden ones too, but not those that are only for reference."""

from __future__ import annotations

from collections.abc import Iterator

from engrave.score.marks import Mark
from engrave.score.notes import Chord, Note, Tremolo
from engrave.score.score import Measure, Part


def directed(measure: Measure, name: str, stated: set[int]) -> Iterator[tuple[int, int, Mark]]:
    """Onset, staff and mark of one kind. They give way to the sounds at the `stated` onsets."""
    for direction in measure.directions:
        onset = direction.onset + direction.delay
        if stated.isdisjoint((onset, direction.onset + direction.offset)):
            for mark in direction.content:
                if isinstance(mark, Mark) and mark.name == name and not mark.format.reference:
                    yield onset, direction.staff, mark
    for sound in measure.sounds:
        for mark in sound.marks:
            if mark.name == name and sound.onset not in stated and not mark.format.reference:
                yield sound.onset, sound.staff or 0, mark


def played_marks(note: Note) -> list[Mark]:
    marks = (*note.marks, *note.sound.unprinted) if note.sound else note.marks
    return [mark for mark in marks if not mark.format.reference]


def played_tremolo(chord: Chord) -> Tremolo | None:
    if chord.tremolo and not chord.tremolo.format.reference:
        return chord.tremolo
    for note in chord.notes:
        for mark in played_marks(note) if note.sound else ():
            if mark.family == "tremolo":
                return Tremolo(mark.name, int(mark.text))
    return None


def silent_chords(part: Part) -> set[Chord]:
    """Cue notes, and a voice's notes from the start of a reference level to its stop."""
    silent = set()
    voices: set[str] = set()
    for measure in part.measures:
        for chord in measure.chords:
            marks = (mark for note in chord.notes if note.sound for mark in note.sound.unprinted)
            ends = {mark.text for mark in marks if mark.name == "level"}
            if "start" in ends:
                voices.add(chord.voice)
            if chord.cue or chord.voice in voices:
                silent.add(chord)
            if "stop" in ends:
                voices.discard(chord.voice)
    return silent
