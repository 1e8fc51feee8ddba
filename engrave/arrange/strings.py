"""The strings and frets of notes that are transposed."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Final

from engrave.diagnostics import Log
from engrave.records import replace
from engrave.score.attributes import StaffDetails
from engrave.score.fretting import LAST_FRET, ON_ONE_STRING, open_strings, stated, stops, stretch
from engrave.score.marks import Mark
from engrave.score.notes import Chord, Note
from engrave.score.rhythm import ONSET
from engrave.score.score import Part
from engrave.score.spanners import NoteEnd, NoteSpanner

HIGHEST_FRET: Final = 19  # a hand shape that would slide past it is found afresh
STOPS: Final = ("string", "fret", "open-string")


def fret_again(
    chord: Chord, semitones: int, tablature: bool, warn: Callable[[str, str], None]
) -> None:
    """The hand slides along its strings where it can. Otherwise layout finds new stops."""
    named = [mark for note in chord.notes for mark in note.marks if mark.name in STOPS]
    if not named or not semitones:
        return
    frets = [int(mark.text) for mark in named if mark.name == "fret" and mark.text.isdecimal()]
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


def free_voices(part: Part, tablature: Callable[[Chord], bool]) -> None:
    """Voices that sound together are one hand's shape: where one cannot slide, none does."""
    for measure in part.measures:
        chords = [chord for chord in measure.chords if not chord.rest and tablature(chord)]
        notes = [note for chord in _overlapping(chords) for note in chord.notes]
        if any(stated(note, "string") is None for note in notes):
            for note in notes:
                note.marks = _on_string(note, None)


def _overlapping(chords: list[Chord]) -> set[Chord]:
    """Those of one bar that sound with another on their staff."""
    found: set[Chord] = set()
    longest: dict[int, tuple[int, Chord]] = {}  # by staff: the latest end so far, and whose it is
    for chord in sorted((each for each in chords if each.duration), key=ONSET):
        end, sounding = longest.get(chord.staff, (chord.onset, chord))
        if end > chord.onset:
            found |= {chord, sounding}
        if chord.onset + chord.duration > end:
            longest[chord.staff] = chord.onset + chord.duration, chord
    return found


def keep_on_one_string(part: Part, tablature: Callable[[Chord], bool], log: Log) -> None:
    """Where one note of a tie, hammer-on, pull-off or slide must leave its string, they all do."""
    runs = _runs(part, tablature)
    broken = list(filter(_is_broken, runs))
    if not broken:
        return
    settled = {end.note for run in runs for end in run} - {e.note for run in broken for e in run}
    slid = {end.note: end.note.marks for run in broken for end in run}
    for note in {note for run in broken for end in run for note in end.chord.notes} - settled:
        note.marks = _on_string(note, None)  # the hand finds a new shape
    tunings, struck = _tunings(part), _struck_with(part)
    for run in broken:
        details = tunings[run[0].chord]
        prices = {string: _price(run, string, struck, details) for string in open_strings(details)}
        if playable := {string: price for string, price in prices.items() if price is not None}:
            best = min(playable, key=playable.__getitem__)
            for end in run:
                end.note.marks = _on_string(end.note, best)
        else:
            for end in run:
                end.note.marks = slid[end.note]
            message = "no one string can play all the notes of a hammer-on, pull-off or slide"
            measure = part.measures[run[0].chord.measure]
            log.warn("unplayable", message, part.id, measure.number, measure.line)


def _is_broken(run: list[NoteEnd]) -> bool:
    """One pitch that has lost its string throughout will find the same new one."""
    lost = {stated(end.note, "string") is None for end in run}
    return True in lost and (False in lost or len({end.note.pitch for end in run}) > 1)


def _runs(part: Part, tablature: Callable[[Chord], bool]) -> list[list[NoteEnd]]:
    runs: dict[Note, list[NoteEnd]] = {}  # by its last note
    for line in (s for bar in part.measures for s in bar.spanners if isinstance(s, NoteSpanner)):
        if line.kind in ON_ONE_STRING and line.start and line.stop:
            run = runs.pop(line.start.note, None) or [line.start]
            run.append(line.stop)
            runs[line.stop.note] = run
    return [run for run in runs.values() if tablature(run[0].chord)]


def _tunings(part: Part) -> dict[Chord, StaffDetails]:
    tunings: dict[Chord, StaffDetails] = {}
    details: dict[int, StaffDetails] = {}  # by staff
    for measure in part.measures:
        details |= {c.staff: c.value for c in measure.changes if isinstance(c.value, StaffDetails)}
        tunings |= {chord: details.get(chord.staff, StaffDetails()) for chord in measure.chords}
    return tunings


def _price(
    run: list[NoteEnd], string: int, struck: dict[Chord, list[Note]], details: StaffDetails
) -> tuple[int, int, int] | None:
    """The other notes that it leaves no string, the hand's stretch, and how far up the neck it is.

    None where that string cannot reach one of its notes, or is taken.
    """
    lost = reach = height = 0
    for end in run:
        others = [note for note in struck[end.chord] if note is not end.note]
        tried = replace(end.note, marks=_on_string(end.note, string))
        *found, own = stops([*others, tried], details)
        if own is None or own[0] != string or own[1] > LAST_FRET:
            return None
        frets = [stop[1] for stop in (own, *found) if stop]
        lost, reach, height = lost + found.count(None), reach + stretch(frets), height + sum(frets)
    return lost, reach, height


def _struck_with(part: Part) -> dict[Chord, list[Note]]:
    """The notes that start with each chord, in all the voices of its staff."""
    moments: dict[Hashable, list[Note]] = {}
    struck = {}
    for chord in (chord for measure in part.measures for chord in measure.chords):
        moment = chord if chord.grace else (chord.measure, chord.onset, chord.staff)
        struck[chord] = moments.setdefault(moment, [])
        struck[chord] += () if chord.rest else chord.notes
    return struck


def _on_string(note: Note, string: int | None) -> tuple[Mark, ...]:
    others = tuple(mark for mark in note.marks if mark.name not in STOPS)
    return others if string is None else (*others, Mark("technical", "string", str(string)))
