"""Copies of a part that may be changed freely."""

from __future__ import annotations

from engrave.records import replace
from engrave.score.notes import Chord, Note
from engrave.score.score import Part
from engrave.score.spanners import NoteEnd, NoteSpanner, Spanner, Tuplet


def with_own_measures(part: Part) -> Part:
    """Its measures' lists may be replaced, but what they hold is still shared."""
    return replace(part, measures=[replace(measure) for measure in part.measures])


def with_own_notes(part: Part) -> Part:
    """Its chords, notes and spanners are its own too. Notes keep their serials."""
    part = with_own_measures(part)
    chords: dict[Chord, Chord] = {}
    notes: dict[Note, Note] = {}
    for measure in part.measures:
        for chord in measure.chords:
            own = chords[chord] = replace(chord, notes=[replace(note) for note in chord.notes])
            notes.update(zip(chord.notes, own.notes, strict=True))
        measure.chords = [chords[chord] for chord in measure.chords]

    def end(old: NoteEnd | None) -> NoteEnd | None:
        if old is None or old.chord not in chords:  # an opening may stop short of a spanner's end
            return old
        chord = chords[old.chord]  # its rest may have given way to a note that joined it
        return old._replace(chord=chord, note=notes.get(old.note) or chord.notes[0])

    def spanner(old: Spanner) -> Spanner:
        if isinstance(old, NoteSpanner):
            return replace(old, start=end(old.start), stop=end(old.stop))
        if isinstance(old, Tuplet):
            return replace(old, chords=[chords.get(chord, chord) for chord in old.chords])
        return replace(old)

    for measure in part.measures:
        measure.spanners = [spanner(each) for each in measure.spanners]
    return part
