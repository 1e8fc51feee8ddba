"""The chords of a thread, with their marks, beams and tuplets."""

from __future__ import annotations

from fractions import Fraction
from typing import Final

from engrave.read.musixml import spelling
from engrave.read.musixml.vocabulary import MARKS, RHYTHM
from engrave.read.musixml.work import When, Work, overlaid
from engrave.read.tree import Element
from engrave.records import dataclass
from engrave.score.formatting import Format
from engrave.score.marks import Mark
from engrave.score.notes import Chord, Note, NoteSound, Pitch, Tremolo
from engrave.score.rhythm import written_duration

# By whether a beam comes from the left, and goes on to the right.
BEAM_STATES: Final = {(False, True): "begin", (True, True): "continue", (True, False): "end"}
MOST_DOTS_OF_TONGUING: Final = 8


@dataclass(slots=True, eq=False)
class Sounded:
    """A chord before it has a place in a Score."""

    when: When
    chord: Chord
    source: Element  # the `chord`
    notes: list[Element]  # in the order of the Chord's
    beam: Element | None
    tuplet: Element | None
    layer: int  # above 0 for the notes of a `chord` that have a rhythm of their own

    @property
    def end(self) -> When:
        return self.when[0], self.when[1] + self.chord.duration


def read_chords(work: Work, thread: Element) -> list[Sounded]:
    """In order of time."""
    chords = [each for chord in thread.iterchildren("chord") for each in _layers(work, chord)]
    chords.sort(key=lambda each: each.when)
    tuplets: dict[Element, list[Sounded]] = {}
    for each in chords:
        if each.tuplet is not None:
            tuplets.setdefault(each.tuplet, []).append(each)
    for tuplet, members in tuplets.items():
        actual, normal = _ratio(work, tuplet, members)
        for each in members:
            each.chord.ratio = (actual, normal)
            each.chord.duration = max(each.chord.duration * normal // actual, 1)
    return chords


def _layers(work: Work, source: Element) -> list[Sounded]:
    """A note may state its own rhythm. Those that agree share a stem."""
    work.count(len(source) + 1)
    layers: dict[object, Sounded] = {}
    for element in list(source.iterchildren("note")) or [source.makeelement("note")]:
        own = any(name in element.attrib for name in RHYTHM)
        rhythm = overlaid(source, element) if own else source
        when, value = work.when(rhythm), _value(work, rhythm)
        if when is None:
            raise work.error(source, "does not say which bar it is in (tm)")
        if (when, value) not in layers:
            chord = Chord(0, 0, written_duration(*value), "", 0, *value, [], rest=True)
            _beams_and_strokes(work, rhythm, chord)
            beam, tuplet = work.target(rhythm, "beam"), work.target(rhythm, "tupletID")
            layers[when, value] = Sounded(when, chord, source, [], beam, tuplet, len(layers))
        _add(layers[when, value], _note(work, element), element)
    first = next(iter(layers.values())).chord
    first.notes[0].marks = _marks(work, source) + first.notes[0].marks
    for note in first.notes if _place(work, source, "pizzicato") else ():
        note.sound = NoteSound(pizzicato=True)
    return list(layers.values())


def _add(sounded: Sounded, note: Note, element: Element) -> None:
    """A rest stands only where there is no note."""
    chord = sounded.chord
    if note.pitch and chord.rest:
        chord.rest, chord.notes, sounded.notes = False, [], []
    if note.pitch or not chord.notes:
        chord.notes.append(note)
        sounded.notes.append(element)


def _value(work: Work, rhythm: Element) -> tuple[int, int]:
    if rhythm.get("dur") is None:
        work.warn("a chord with no dur is read as a quarter note", rhythm)
    note_type, dots = work.parse(rhythm, "dur", spelling.note_value) or (2, 0)
    dots += work.integer(rhythm, "dots", 0) or 0
    work.limits.check("dots", dots, "dots on a note", f"line {rhythm.sourceline}")
    return note_type, dots


def _beams_and_strokes(work: Work, rhythm: Element, chord: Chord) -> None:
    if strokes := work.integer(rhythm, "abbrev", 0, 8):
        chord.tremolo = Tremolo("single", strokes)
    left, right = (work.integer(rhythm, f"{side}Beams", 0, 8) for side in ("left", "right"))
    if rhythm.get("beam") is not None and (left is not None or right is not None):
        flags = chord.type - 2
        left, right = (flags if count is None else count for count in (left, right))
        hook = "backward hook" if left > right else "forward hook"
        chord.beams = tuple(BEAM_STATES.get((n < left, n < right), hook) for n in range(flags))


def _note(work: Work, element: Element) -> Note:
    note = Note(None, 0, 0, marks=_marks(work, element))
    if element.get("name", "").strip().lower() in spelling.RESTS:
        return note
    name = work.parse(element, "name", lambda text: spelling.note_name(text, work.german))
    if name is None:
        note.format, note.print_dot = Format(visible=False), False  # a gap of its length
        return note
    octave = work.parse(element, "oct", spelling.OCTAVES.get)
    note.pitch = Pitch(7 * (4 if octave is None else octave) + name[0], name[1])
    if _place(work, element, "pizzicato"):
        note.sound = NoteSound(pizzicato=True)
    return note


def _place(work: Work, element: Element, mark: str) -> int:
    return work.integer(element, mark, -99, 99) or 0


def _marks(work: Work, element: Element) -> tuple[Mark, ...]:
    """From the note outwards."""
    places = [(_place(work, element, str(name)), name) for name in element.attrib if name in MARKS]
    marks = []
    for place, attribute in sorted(places, key=lambda each: abs(each[0])):
        mark = Mark(*MARKS[str(attribute)], Format(placement="above" if place > 0 else "below"))
        if attribute == "tonguing":
            mark = _tonguing(mark, work.integer(element, "numtonguing", 1, MOST_DOTS_OF_TONGUING))
        elif attribute == "fermata":
            mark = mark._replace(attributes=(("type", "upright" if place > 0 else "inverted"),))
        marks += [mark] * bool(place)
    return tuple(marks)


def _tonguing(double: Mark, dots: int | None) -> Mark:
    if dots in (None, 2):
        return double
    if dots == 3:
        return double._replace(name="triple-tongue")
    return double._replace(name="other-technical", text="·" * (dots or 0))


def _ratio(work: Work, tuplet: Element, members: list[Sounded]) -> tuple[int, int]:
    """As stated; or else as the times of the first two chords imply; or else a triplet."""
    stated = stated_fraction(work, tuplet, ":")
    if ratio := spelling.ratio(stated):
        return ratio
    if stated:
        work.warn(f"the tuplet {stated[:20]!r} is not understood", tuplet)
    first, *others = (each for each in members if each.layer == members[0].layer)
    if others and others[0].when[0] == first.when[0] and others[0].when > first.when:
        implied = Fraction(first.chord.duration, others[0].when[1] - first.when[1])
        if implied != 1 and max(implied.as_integer_ratio()) < 100:
            return implied.as_integer_ratio()
    return 3, 2


def stated_fraction(work: Work, element: Element, stroke: str) -> str:
    """The content of a `tuplet` or `meter`: its text, its `name`, or its `n` and `d`."""
    terms = stroke.join(filter(None, (element.get("n"), element.get("d"))))
    return work.checked(element.text) or work.checked(element.get("name") or terms)
