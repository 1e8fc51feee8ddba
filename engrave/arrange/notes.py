"""Notes moved by an interval, with their accidentals and all that their pitches decided."""

from __future__ import annotations

import re
from collections.abc import Callable
from math import inf
from typing import Final, Protocol

from engrave.arrange.intervals import Interval, simplified
from engrave.arrange.strings import fret_again
from engrave.records import NamedTuple, replace
from engrave.score.accidentals import SIGNS, accidental_for
from engrave.score.formatting import Format
from engrave.score.marks import Content, Mark, Words
from engrave.score.notes import Accidental, Chord, Note, Pitch
from engrave.score.score import Measure, Part
from engrave.score.spanners import NoteEnd, NoteSpanner, Tuplet

ALTERS: Final = {name: alter for alter, name in SIGNS.items()} | {
    "sharp-sharp": 2.0,
    "natural-sharp": 1.0,
    "natural-flat": -1.0,
}
ARROWS: Final = ("-up", "-down")
MOST_ALTERED: Final = 2.0  # a triple sharp is spelt on the next step
# The notes that an ornament's accidentals speak of, in steps from its own: the upper one first.
NEIGHBOURS: Final = {"mordent": (-1,), "trill-mark": (1,), "inverted-mordent": (1,), "shake": (1,)}
TURN: Final = (1, -1)
CHORD_IN_WORDS: Final = (
    r"[(/]?[A-G][#♯b♭]?([a-z]?\d|/[A-G]|(m|maj|min|dim|aug|sus)(?! ?[A-Z]?[a-zà-ÿ]{2}|[a-zà-ÿ]))"
)


class Move(NamedTuple):
    """What happens to the notes of one staff, from some moment on."""

    interval: Interval
    on_staff: bool  # they come to stand on other lines
    keyless: bool  # the key signature does not move with them
    tablature: bool
    harmony: Interval  # of its chord symbols, which move over percussion too


class MoveAt(Protocol):
    def __call__(self, staff: int, onset: int, place: float = inf) -> Move:
        """`place` is that of a grace note among those at the onset."""


Warn = Callable[[str, str], None]


def move_chord(chord: Chord, at: MoveAt, warn: Warn) -> None:
    onset = chord.onset - bool(chord.grace and chord.grace.after)
    place = chord.grace.place if chord.grace and not chord.grace.after else inf
    own = at(chord.staff, onset, place)
    if own.on_staff or own.tablature:
        fret_again(chord, own.interval.semitones, own.tablature, warn)
    for note in chord.notes:
        move = at(note.staff, onset, place)
        if note.pitch is None or note.unpitched:
            continue
        if chord.rest:
            note.pitch = None if move.on_staff else move.interval.moved(note.pitch)
        elif note.head and note.head.shape == "slash" and move.on_staff:
            # A slash keeps its line, though it may be played.
            note.pitch = Interval(0, move.interval.semitones).moved(note.pitch)
        else:
            _move_note(note, note.pitch, move, warn)


def _move_note(note: Note, old: Pitch, move: Move, warn: Warn) -> None:
    new = note.pitch = simplified(move.interval.moved(old), max(MOST_ALTERED, abs(old.alter)))
    if note.accidental and move.interval.fifths:
        note.accidental = _accidental(note.accidental, old, new, move, warn)
    if note.marks:
        interval = Interval(new.degree - old.degree, move.interval.semitones)
        note.marks = tuple(_mark(mark, old.degree, interval, warn) for mark in note.marks)


def _accidental(
    accidental: Accidental, old: Pitch, new: Pitch, move: Move, warn: Warn
) -> Accidental | None:
    """Under a signature that moves with the notes, the same notes need one."""
    format = accidental.format
    if accidental.value not in ALTERS:
        return _sign(accidental, old.alter, new.alter - old.alter, warn)
    if move.keyless and format.visible and not (format.parentheses or format.bracket):
        return None
    return Accidental(accidental_for(new.alter).value, format._replace(smufl=None))


def _sign(accidental: Accidental, alter: float, change: float, warn: Warn) -> Accidental:
    """A sign that is that many semitones higher. An arrow stays an arrow."""
    value = accidental.value
    if not change:
        return accidental
    arrow = next((each for each in ARROWS if value.endswith(each)), "")
    plain = value.removesuffix(arrow)
    if plain in ALTERS and (not arrow or abs(ALTERS[plain] + change) <= MOST_ALTERED):
        value = accidental_for(ALTERS[plain] + change).value + arrow
    else:
        warn("respelt", f"the accidental {value} is transposed as the nearest usual one")
        value = accidental_for(alter + change).value
    return Accidental(value, accidental.format._replace(smufl=None))


def _mark(mark: Mark, degree: int, interval: Interval, warn: Warn) -> Mark:
    if mark.name == "accidental-mark":
        natural = Pitch(degree)
        stated = Accidental(mark.text.strip(), mark.format)
        sign = _sign(stated, 0.0, interval.moved(natural).alter, warn)
        return mark._replace(text=sign.value, format=sign.format)
    if mark.family != "ornament" or not mark.children:
        return mark
    neighbours, children = list(NEIGHBOURS.get(mark.name, TURN)), []
    for child in mark.children:
        if child.name == "accidental-mark":
            side = -1 if child.format.placement == "below" else 0
            step = neighbours.pop(side) if neighbours else -1
            child = _mark(child, degree + step, interval, warn)
        children.append(child)
    return mark._replace(children=tuple(children))


def move_directions(measure: Measure, at: MoveAt, warn: Warn) -> None:
    directions = []
    for direction in measure.directions:
        content = direction.content
        if at(direction.staff, direction.onset).interval.semitones % 12:
            content = tuple(c for c in content if getattr(c, "name", "") != "harp-pedals")
        if len(content) < len(direction.content):
            warn("marks-left-out", "harp pedal diagrams for the old key are left out")
            direction = replace(direction, content=content)
        if at(direction.staff, direction.onset).harmony.fifths and any(map(_names_chord, content)):
            warn("not-transposed", "words that look like a chord symbol stay in the old key")
        if content:
            directions.append(direction)
    measure.directions = directions


def _names_chord(content: Content) -> bool:
    return (
        isinstance(content, Words)
        and content.family == "words"
        and bool(re.match(CHORD_IN_WORDS, "".join(run.text for run in content.runs)))
    )


def rejoin_ties(old: Part, new: Part) -> None:
    """A note that is tied into a key which was spelt the other way keeps its own spelling."""
    for before, after in zip(old.measures, new.measures, strict=True):
        for was, tie in zip(before.spanners, after.spanners, strict=True):
            if not (isinstance(was, NoteSpanner) and isinstance(tie, NoteSpanner)):
                continue
            if tie.kind == "tie" and was.start and was.stop and tie.start and tie.stop:
                first, second = tie.start.note, tie.stop.note
                if was.start.note.pitch != was.stop.note.pitch or first.pitch == second.pitch:
                    continue
                if first.pitch and second.pitch and first.pitch.semitones == second.pitch.semitones:
                    second.pitch, second.accidental = first.pitch, None


def forget_sides(part: Part, move_of: Callable[[Chord], Move]) -> None:
    """Stems, and the sides that follow them, are left to layout unless voices decide them."""
    voiced = {chord for measure in part.measures for chord in _among_voices(measure)}
    beams = {chord.beam for chord in voiced} - {None}
    free = set()
    for chord in (chord for measure in part.measures for chord in measure.chords):
        move = move_of(chord)
        if move.on_staff and not (move.tablature or chord in voiced or chord.beam in beams):
            free.add(chord)
            if chord.stem in ("up", "down") and not chord.grace:
                chord.stem, chord.stem_format = None, _sideless(chord.stem_format)
            for note in chord.notes:
                note.marks = tuple(
                    m._replace(format=_sideless(m.format)) if m.family == "articulation" else m
                    for m in note.marks
                )
    for spanner in (spanner for measure in part.measures for spanner in measure.spanners):
        if isinstance(spanner, Tuplet) and spanner.chords[0] in free:
            spanner.format = _sideless(spanner.format)
        elif isinstance(spanner, NoteSpanner) and spanner.kind in ("slur", "tie"):
            ends = [end for end in (spanner.start, spanner.stop) if end]
            if all(end.chord in free for end in ends):
                spanner.start, spanner.stop = _free_end(spanner.start), _free_end(spanner.stop)


def _among_voices(measure: Measure) -> list[Chord]:
    """The chords that sound against another voice of their staff, or whose beam changes staff."""
    extents: dict[int, dict[str, tuple[int, int]]] = {}
    staves: dict[object, int] = {}
    crossing = []
    for chord in measure.chords:
        if chord.notes[0].format.visible:
            voices = extents.setdefault(chord.staff, {})
            start = voices.get(chord.voice, (chord.onset, 0))[0]
            voices[chord.voice] = start, chord.onset + chord.duration
        if chord.beam and staves.setdefault(chord.beam, chord.staff) != chord.staff:
            crossing.append(chord)
    return crossing + [
        chord
        for chord in measure.chords
        if any(
            voice != chord.voice and start <= chord.onset + max(chord.duration - 1, 0)
            for voice, (start, stop) in extents.get(chord.staff, {}).items()
            if chord.onset < stop
        )
    ]


def _free_end(end: NoteEnd | None) -> NoteEnd | None:
    return end and end._replace(format=_sideless(end.format), bezier=None)


def _sideless(format: Format) -> Format:
    if format.placement is None and format.default_y is None and not format.relative_y:
        return format
    return format._replace(placement=None, default_y=None, relative_y=0.0)
