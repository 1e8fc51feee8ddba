"""Which notes need an accidental: by the key, by what came earlier in the bar, and by ties."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from typing import Final

from engrave.score.attributes import Change, Clef, Key, MeasureStyle
from engrave.score.formatting import PLAIN
from engrave.score.notes import GRACE, Accidental, Chord, Note
from engrave.score.score import Barline, Measure, Part
from engrave.score.spanners import NoteSpanner, OctaveLines

SIGNS: Final = {
    -3.0: "triple-flat", -2.0: "flat-flat", -1.5: "three-quarters-flat", -1.0: "flat",
    -0.5: "quarter-flat", 0.0: "natural", 0.5: "quarter-sharp", 1.0: "sharp",
    1.5: "three-quarters-sharp", 2.0: "double-sharp", 3.0: "triple-sharp",
}  # fmt: skip
SHARP_ORDER: Final = (3, 0, 4, 1, 5, 2, 6)  # F C G D A E B
PITCHLESS_HEADS: Final = ("slash", "none")
PITCHLESS_CLEFS: Final = ("percussion", "TAB")
IN_DOUBT: Final = inf  # in place of an alteration: whichever note comes next needs its sign


def key_alters(key: Key) -> dict[int, float]:
    """The alteration that a key gives each step, from C as 0."""
    if key.steps:
        return {step.step: step.alter for step in key.steps}
    return {step: (key.fifths + 6 - place) // 7 for place, step in enumerate(SHARP_ORDER)}


def accidental_for(alter: float) -> Accidental:
    return Accidental(SIGNS[_nearest(alter)])


def add_accidentals(part: Part, courtesy: bool = True, opening: int = 0) -> None:
    """Give a sign to each note that would be misread without one. The part's notes are changed.

    With `courtesy`, a note also gets one where a player might be in doubt: after a tie into its
    bar, or across the end of an octave line.
    No tie brings one into the measure `opening`, where an excerpt starts.
    """
    staves = [_Staff(courtesy) for _ in range(part.staves)]
    tied: dict[Note, Note] = {}  # each to the note that it comes from
    shifts = OctaveLines(spanner for measure in part.measures for spanner in measure.spanners)
    for index, measure in enumerate(part.measures):
        shifted = index in shifts.measures
        if measure.spanners:
            tied.update(_bringing_signs(measure, opening))
        for event in _in_order(measure):
            if isinstance(event, Chord):
                for note in () if event.rest else event.notes:
                    octaves = shifts.octaves(event, note.staff) if shifted else 0
                    staves[note.staff].read(event, note, octaves, tied.get(note))
            elif isinstance(event, Change):
                staves[event.staff].change(event)
            else:
                for staff in staves:
                    staff.doubt()
        unseen = bool(measure.barlines) and any(
            barline.location == "right" and barline.style == "none" for barline in measure.barlines
        )
        for staff in staves:
            staff.end_bar(unseen)


def _nearest(alter: float) -> float:
    return alter if alter in SIGNS else min(SIGNS, key=lambda sign: abs(sign - alter))


def _bringing_signs(measure: Measure, opening: int) -> Iterator[tuple[Note, Note]]:
    """The last and first notes of the ties that carry an accidental.

    One that comes from afar, as into a second ending or into the middle of a bar, does not.
    """
    for tie in measure.spanners:
        if isinstance(tie, NoteSpanner) and tie.kind == "tie" and tie.start and tie.stop:
            first, last, stop = tie.start.note, tie.stop.note, tie.stop.chord
            near = tie.start.chord.measure == stop.measure or not (
                stop.onset or stop.measure == opening
            )
            if near and first.pitch == last.pitch and _shows_pitch(first):
                yield last, first


def _shows_pitch(note: Note) -> bool:
    pitchless = note.unpitched or (note.head and note.head.shape in PITCHLESS_HEADS)
    return note.format.visible and not pitchless


def _in_order(measure: Measure) -> Iterator[Chord | Change | Barline]:
    """As they stand from left to right."""
    if not (measure.barlines or measure.changes or any(map(GRACE, measure.chords))):
        return iter(measure.chords)
    inner = [b for b in measure.barlines if b.location == "middle" and b.style != "none"]
    events: list[Chord | Change | Barline] = [*inner, *measure.changes, *measure.chords]
    closing = {c.onset: c.grace.place + 1 for c in measure.chords if c.grace and c.grace.after}

    def moment(event: Chord | Change | Barline) -> tuple[int, float]:
        if isinstance(event, Barline):  # it follows the grace notes that end the note before
            return event.onset, closing.get(event.onset, 0)
        return _moment(event)

    return iter(sorted(events, key=moment))


def _moment(event: Chord | Change) -> tuple[int, float]:
    if isinstance(event, Chord):
        return event.onset, event.grace.place if event.grace else inf
    return event.onset, event.after_graces


class _Staff:
    """What a player has in mind while reading one staff."""

    def __init__(self, courtesy: bool) -> None:
        self.courtesy = courtesy
        self.key: dict[int, float] = {}
        self.pitched = True
        self.style: MeasureStyle | None = None
        # Across the end of an octave line, a sign holds for its line. Some carry it by pitch.
        self.by_line: dict[int, float] = {}
        self.by_pitch: dict[int, float] = {}
        self.last: dict[int, tuple[Chord, Note]] = {}  # on each line
        self.replaced: set[Note] = set()  # by slashes or a repeat sign

    def change(self, change: Change) -> None:
        value = change.value
        if isinstance(value, Key):
            key = {step: _nearest(alter) for step, alter in key_alters(value).items()}
            if key != self.key:
                self.key, self.by_line, self.by_pitch = key, {}, {}
        elif isinstance(value, Clef):
            self.pitched = value.sign not in PITCHLESS_CLEFS
        elif isinstance(value, MeasureStyle) and value.kind != "multiple-rest":
            self.style = value if value.start else None

    def doubt(self) -> None:
        """Where it is unclear whether a bar has ended, so are its accidentals."""
        for signs in (self.by_line, self.by_pitch):
            for degree, alter in signs.items():
                if alter != self.key.get(degree % 7, 0):
                    signs[degree] = IN_DOUBT

    def end_bar(self, unseen: bool) -> None:
        self.last.clear()
        if unseen:
            self.doubt()
        else:
            self.by_line.clear()
            self.by_pitch.clear()

    def read(self, chord: Chord, note: Note, octaves: int, tied_from: Note | None) -> None:
        if note.pitch is None or not self.pitched:
            return
        if (note.head or note.unpitched or note.format is not PLAIN) and not _shows_pitch(note):
            return
        if self.style and chord.voice not in self.style.except_voices:
            self.replaced.add(note)
            return
        degree, alter = note.pitch.degree, note.pitch.alter
        if alter and alter not in SIGNS:
            alter = _nearest(alter)
        line, usual = degree + 7 * octaves, self.key.get(degree % 7, 0)
        clear = self.by_line.get(line, usual) == alter
        if self.courtesy and self.by_pitch.get(degree, usual) != alter:
            clear = False
        # A tie carries the sign, unless another voice has put a different one on the line.
        tied = tied_from is not None and tied_from not in self.replaced
        if tied and not note.accidental and self.by_line.get(line, alter) in (alter, IN_DOUBT):
            if not clear and self.courtesy:
                self.by_line[line] = self.by_pitch[degree] = IN_DOUBT
            self.last[line] = chord, note
            return
        before, other = self.last.get(line) or (chord, note)
        if (
            before.onset == chord.onset
            and other.pitch
            and other.pitch.alter != note.pitch.alter
            and _together(before, chord)
        ):
            _show(other, other.pitch.alter)
            _show(note, alter)
            clear, alter = False, IN_DOUBT if self.courtesy else alter
        elif not clear:
            _show(note, alter)
        if not clear or note.accidental:
            self.by_line[line] = self.by_pitch[degree] = alter
        self.last[line] = chord, note


def _show(note: Note, alter: float) -> None:
    """An accidental over the note is an editor's way of giving it."""
    if not note.accidental and not any(mark.name == "accidental-mark" for mark in note.marks):
        note.accidental = accidental_for(alter)


def _together(first: Chord, second: Chord) -> bool:
    return _moment(first) == _moment(second)
