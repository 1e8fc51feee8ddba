"""One strand of a voice: its chords, and the ties, slurs, beams and tuplets that join them."""

from __future__ import annotations

from typing import Final

from engrave.read.abc.elements import Curve, Group, Head, Position, Stem
from engrave.read.abc.keys import Setting
from engrave.read.abc.pitches import Pitches
from engrave.read.abc.report import Place, Report
from engrave.read.abc.values import note_values
from engrave.read.infer.beams import EIGHTH, beam_together
from engrave.read.infer.values import Value, note_value
from engrave.score.accidentals import accidental_for
from engrave.score.formatting import PLAIN, Format, Placement
from engrave.score.notes import Chord, Note, NoteSound, Pitch
from engrave.score.spanners import NoteEnd, NoteSpanner, Tuplet, TupletPortion

HIDDEN: Final = Format(visible=False)
SIDES: Final[dict[str, Placement]] = {"'": "above", ",": "below"}
MOST_OPEN_SLURS: Final = 16
LONGEST_BEAM: Final = 64  # notes; a line holds no more, and is not broken within a beam

Start = tuple[NoteEnd, Place]
Tie = tuple[Head, Start]


def _start(curve: Curve, chord: Chord, note: Note) -> Start:
    if len(curve.text) == 1:
        return NoteEnd(chord, note), curve.place
    line_type = "dotted" if curve.text.startswith(".") else None
    format = Format(line_type=line_type, placement=SIDES.get(curve.text[-1]))
    return NoteEnd(chord, note, format), curve.place


class Layer:
    """A voice has one, and another for each overlay. A chord's `measure` is still its bar."""

    def __init__(self, name: str, pitches: Pitches, report: Report, grace_slurs: bool) -> None:
        self.name, self.pitches, self.report = name, pitches, report
        self.chords: list[Chord] = []
        self.spanners: list[NoteSpanner | Tuplet] = []
        self.lone_slurs: list[tuple[NoteSpanner, Place]] = []  # with only one end
        self._grace_slurs = grace_slurs
        self._ties: list[Tie] = []
        self._grace_ties: list[Tie] = []
        self._ending_ties: list[Tie] = []  # those that led into a first ending
        self._incoming: list[Tie] = []  # the same, at the start of a later one
        self._slurs: list[Start] = []
        self._beam: list[Chord] = []
        self._graces: list[Chord] = []  # since the last main note
        self._grace_beam: list[Chord] = []
        self._tuplets: dict[Group, list[Chord]] = {}

    def add(self, stem: Stem, position: Position, setting: Setting) -> list[Chord]:
        """A length that no one value has becomes several chords, tied."""
        bar, onset = position
        actual = normal = 1
        for group in stem.groups:
            actual, normal = actual * group.actual, normal * group.normal
        chords: list[Chord] = []
        for value, ticks in note_values(stem.length):
            notes = self._again(chords[-1], stem.place) if chords else self._notes(stem)
            duration = 0 if stem.grace else max(ticks * normal // actual, 1)
            chord = Chord(bar, onset, duration, self.name, 0, value.type, value.dots, notes)
            chord.rest, chord.grace, chord.ratio = not stem.heads, stem.grace, value.ratio
            chord.stem = _direction(stem, setting)
            if stem.groups:
                self._add_to_tuplets(chord, stem, value, (actual, normal))
            elif value.ratio and not stem.grace:
                self.spanners.append(_tuplet([chord], value.ratio, value))
            if chords and stem.heads:
                for first, second in zip(chords[-1].notes, notes, strict=True):
                    self._tie(NoteEnd(chords[-1], first), NoteEnd(chord, second))
            self._add_to_beam(chord, stem.joined or bool(chords))
            chords.append(chord)
            onset += duration
        self.chords += chords
        chords[0].lyrics = stem.lyrics
        self._join(stem, chords[0], chords[-1])
        return chords

    def bar_rest(self, position: Position, duration: int, visible: bool) -> Chord:
        value = note_value(duration, (1, 1))
        notes = [self._note(None, PLAIN if visible else HIDDEN)]
        chord = Chord(*position, duration, self.name, 0, value.type, value.dots, notes, rest=True)
        self.chords.append(chord)
        chord.measure_rest = True
        self._let_ring()
        return chord

    def _note(self, pitch: Pitch | None, format: Format = PLAIN) -> Note:
        self.report.serials += 1
        return Note(pitch, 0, self.report.serials - 1, format=format)

    def _notes(self, stem: Stem) -> list[Note]:
        if not stem.heads:
            return [self._note(None, HIDDEN if stem.letter == "x" else PLAIN)]
        tied = {}
        for head, (end, _) in self._grace_ties + (
            [] if stem.grace else self._incoming + self._ties
        ):
            tied[head.degree] = end.note.pitch.alter if end.note.pitch else None
        notes = []
        for head in stem.heads:
            note = self._note(self.pitches.pitch(head, tied.get(head.degree)))
            if head.accidental is not None:
                note.accidental = accidental_for(head.accidental)
            if head.length != stem.length and not stem.grace:
                message = "the notes of a chord differ in length; all are drawn as the first is"
                self.report.warn("abc", message, stem.place)
                note.sound = None if stem.groups else NoteSound(duration=head.length)
            notes.append(note)
        return notes

    def _again(self, chord: Chord, place: Place) -> list[Note]:
        self.report.spend("notes", len(chord.notes), "notes and signs", place)
        return [self._note(note.pitch, note.format) for note in chord.notes]

    def _add_to_tuplets(
        self, chord: Chord, stem: Stem, value: Value, ratio: tuple[int, int]
    ) -> None:
        own = value.ratio or (1, 1)
        chord.ratio = (ratio[0] * own[0], ratio[1] * own[1])
        for group in stem.groups:
            self._tuplets.setdefault(group, []).append(chord)

    def _add_to_beam(self, chord: Chord, joined: bool) -> None:
        run = self._grace_beam if chord.grace else self._beam
        flagged = chord.type >= EIGHTH and chord.stem != "none"
        if run and not (joined and flagged and len(run) < LONGEST_BEAM):
            self._end_beam(run)
        if flagged:
            run.append(chord)

    def _end_beam(self, run: list[Chord]) -> None:
        if len(run) > 1:
            beam_together(run)
        run.clear()

    def _join(self, stem: Stem, first: Chord, last: Chord) -> None:
        if self._grace_ties:
            self._land(self._grace_ties, first)
        if stem.grace:
            self._graces.append(first)
        else:
            if self._ties:
                self._land(self._ties, first)
            if self._incoming:
                self._land_from_afar(first)
            if self._graces and self._grace_slurs and not first.rest:
                start = NoteEnd(self._graces[0], self._graces[0].notes[0])
                self.spanners.append(NoteSpanner("slur", start, NoteEnd(first, first.notes[0])))
            self._graces.clear()
        for head, note in zip(stem.heads, last.notes, strict=False):
            if head.tie:
                waiting = self._grace_ties if stem.grace else self._ties
                waiting.append((head, _start(head.tie, last, note)))
        if stem.opens or stem.closes:
            self._slur(stem, first, last)

    def _land(self, ties: list[Tie], chord: Chord) -> None:
        """Older books type a tie for any slur over two notes."""
        free = list(chord.notes) if not chord.rest else []
        loose = []
        for _, (start, place) in ties:
            height = start.note.pitch.semitones if start.note.pitch else None
            note = next((n for n in free if n.pitch and n.pitch.semitones == height), None)
            if note:
                free.remove(note)
                self._tie(start, NoteEnd(chord, note))
            else:
                loose.append((start, place))
        if len(loose) == len(ties) and free:
            start, place = loose[0]
            self.report.warn("spanner", "a tie between different notes is drawn as a slur", place)
            self.spanners.append(NoteSpanner("slur", start, NoteEnd(chord, free[0])))
        elif len(loose) == len(ties):
            self._hang(ties)
        ties.clear()

    def _land_from_afar(self, chord: Chord) -> None:
        pitches = {start.note.pitch for _, (start, _) in self._incoming}
        for note in chord.notes:
            if note.pitch in pitches and not note.tied_to_previous:
                note.tied_to_previous = True
                self.spanners.append(NoteSpanner("tie", None, NoteEnd(chord, note)))
        self._incoming = []

    def _tie(self, start: NoteEnd, stop: NoteEnd) -> None:
        start.note.tied_to_next = stop.note.tied_to_previous = True
        self.spanners.append(NoteSpanner("tie", start, stop))

    def _hang(self, ties: list[Tie], meant: bool = False) -> None:
        for _, (start, place) in ties:
            start.note.tied_to_next = meant
            self.spanners.append(NoteSpanner("tie", start, None))
            if not meant:
                self.report.warn("spanner", "a tie that never stops is drawn short", place)
        ties.clear()

    def _let_ring(self) -> None:
        self._hang(self._ties)
        self._hang(self._grace_ties)

    def _slur(self, stem: Stem, first: Chord, last: Chord) -> None:
        """In `(c (d) e)` one slur ends on the d, and the next starts there."""
        closes = list(stem.closes)
        while closes and self._slurs:
            closes.pop()
            stop = NoteEnd(last, last.notes[0])
            self.spanners.append(NoteSpanner("slur", self._slurs.pop()[0], stop))
        for curve in stem.opens[len(closes) :]:
            self._slurs.append(_start(curve, first, first.notes[0]))
        for place in closes:
            if stem.opens:
                self.report.warn("spanner", "a slur that is round one note is left out", place)
            else:
                slur = NoteSpanner("slur", None, NoteEnd(last, last.notes[0]))
                self.lone_slurs.append((slur, place))
        self._drop_slurs(len(self._slurs) - MOST_OPEN_SLURS)

    def _drop_slurs(self, count: int) -> None:
        for _ in range(count):
            start, place = self._slurs.pop(0)
            self.lone_slurs.append((NoteSpanner("slur", start, None), place))

    def end_bar(self) -> None:
        self._end_beam(self._beam)
        self._end_beam(self._grace_beam)
        for chord in self._graces:
            chord.grace = chord.grace and chord.grace._replace(after=chord.onset > 0)
        self._graces.clear()

    def leap(self) -> None:
        """At a repeat sign, a tie leads back to the start."""
        self._hang(self._ties, meant=True)

    def enter_ending(self, first: bool) -> None:
        """A tie into the first ending leads into the others too."""
        if first:
            self._ending_ties = self._ties.copy()
        else:
            self._incoming = self._ending_ties

    def finish(self) -> None:
        self.end_bar()
        self._let_ring()
        self._drop_slurs(len(self._slurs))
        for group, chords in self._tuplets.items():
            if group.left:
                self.report.warn("abc", "a tuplet has fewer notes than it says", group.place)
            written = sum(chord.duration for chord in chords) // group.normal
            unit = note_value(written or 1, (1, 1), slack=len(chords))
            self.spanners.append(_tuplet(chords, (group.actual, group.normal), unit))


def _tuplet(chords: list[Chord], ratio: tuple[int, int], unit: Value) -> Tuplet:
    actual, normal = (TupletPortion(count, unit.type, unit.dots) for count in ratio)
    return Tuplet(chords, actual, normal)


def _direction(stem: Stem, setting: Setting) -> str | None:
    if stem.stemless:
        return "none"
    if setting.pipes:
        return "up" if stem.grace else "down"
    return None if stem.grace else setting.stem
