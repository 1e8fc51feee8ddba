"""A score without some classes of sign."""

from __future__ import annotations

from typing import Final

from engrave.records import replace
from engrave.score.attributes import Change, Clef, Key, Time
from engrave.score.copies import with_own_notes
from engrave.score.formatting import Image
from engrave.score.marks import Content, Direction
from engrave.score.notes import Chord
from engrave.score.page import MeasureNumbering, Print
from engrave.score.score import Measure, Part, Score
from engrave.score.spanners import Ending, Spanner, Tuplet

# The file's own layout cannot give their room back.
SPACED: Final = (
    "lyric", "part-name", "clef", "key", "time", "accidental", "harmony", "frame", "figured-bass",
    "octave-shift",
)  # fmt: skip
MARKS: Final = (
    "measure-number", "fingering", "articulation", "ornament", "fermata", "technical",
    "arpeggiate", "tremolo", "slur", "tie", "tuplet", "glissando", "wavy-line", "dynamics",
    "wedge", "words", "rehearsal", "metronome", "pedal", "segno", "coda", "dashes", "bracket",
    "ending", "credit", "group-symbol",
)  # fmt: skip
# These are part of the music's shape, so they are only left undrawn.
UNDRAWN: Final = (
    "lyric-line", "notehead", "rest", "stem", "flag", "beam", "dot", "ledger-line", "barline",
    "staff-lines",
)  # fmt: skip
CLASSES: Final = SPACED + MARKS + UNDRAWN

CHANGES: Final = {Clef: "clef", Key: "key", Time: "time"}
SPANNERS: Final = {"slide": "glissando", "hammer-on": "technical", "pull-off": "technical"}


def without(score: Score, classes: tuple[str, ...]) -> Score:
    hidden = frozenset(classes)
    groups = score.groups
    if "part-name" in hidden:
        groups = [group._replace(name=(), abbreviation=()) for group in groups]
    if "group-symbol" in hidden:
        groups = [group._replace(symbol="none") for group in groups]
    return replace(
        score,
        parts=[_part(part, hidden) for part in score.parts],
        groups=groups,
        rearranged=score.rearranged or not hidden.isdisjoint(SPACED),
    )


def _part(part: Part, hidden: frozenset[str]) -> Part:
    part = with_own_notes(part)
    if "part-name" in hidden:
        part.display_name = part.display_abbreviation = ()
    if "group-symbol" in hidden:
        part.symbol = part.symbol._replace(symbol="none")
    if "lyric" in hidden:
        part.has_lyrics = False
    for measure in part.measures[:1]:  # what a file leaves unsaid is drawn all the same
        measure.print = measure.print or Print()
        if "clef" in hidden:
            clefs = [Change(0, staff, Clef()) for staff in range(part.staves)]
            measure.changes = clefs + measure.changes
    for measure in part.measures:
        _measure(measure, hidden)
    return part


def _measure(measure: Measure, hidden: frozenset[str]) -> None:
    if measure.print and "part-name" in hidden:
        measure.print = replace(measure.print, name=None, abbreviation=None)
    if measure.print and "measure-number" in hidden:
        measure.print = replace(measure.print, numbering=MeasureNumbering("none"))
    measure.changes = [_change(change, hidden) for change in measure.changes]
    directions = (_direction(direction, hidden) for direction in measure.directions)
    measure.directions = [direction for direction in directions if direction.content]
    measure.barlines = [b._replace(marks=_shown(b.marks, hidden)) for b in measure.barlines]
    measure.spanners = [each for each in measure.spanners if _class_of(each) not in hidden]
    if "frame" in hidden:
        measure.harmonies = [replace(h, frame=None) for h in measure.harmonies if h.chords]
    if "harmony" in hidden:
        measure.harmonies = [replace(h, chords=()) for h in measure.harmonies if h.frame]
    if "figured-bass" in hidden:
        measure.figured_bass = []
    for chord in measure.chords:
        _chord(chord, hidden)


def _chord(chord: Chord, hidden: frozenset[str]) -> None:
    if "lyric" in hidden:
        chord.lyrics = ()
    if "tremolo" in hidden:
        chord.tremolo = None
    for note in chord.notes:
        if "accidental" in hidden:
            note.accidental = None
        if note.marks:  # tablature needs the string and fret, and draws them as heads
            kept = (m for m in note.marks if m.family not in hidden or m.name in ("string", "fret"))
            note.marks = tuple(kept)


def _change(change: Change, hidden: frozenset[str]) -> Change:
    value = change.value
    if isinstance(value, Clef | Key | Time) and CHANGES[type(value)] in hidden:
        return change._replace(value=value._replace(format=value.format._replace(visible=False)))
    return change


def _direction(direction: Direction, hidden: frozenset[str]) -> Direction:
    return replace(direction, content=_shown(direction.content, hidden))


def _shown(content: tuple[Content, ...], hidden: frozenset[str]) -> tuple[Content, ...]:
    return tuple(each for each in content if isinstance(each, Image) or each.family not in hidden)


def _class_of(spanner: Spanner) -> str:
    if isinstance(spanner, Tuplet | Ending):
        return "tuplet" if isinstance(spanner, Tuplet) else "ending"
    return SPANNERS.get(spanner.kind, spanner.kind)
