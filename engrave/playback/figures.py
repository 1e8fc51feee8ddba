"""What a part's ornaments, bends, slides and tremolos make of its notes."""

from __future__ import annotations

from itertools import pairwise
from typing import Final

from engrave.playback import ornaments
from engrave.playback.marks import played_marks, played_tremolo
from engrave.playback.ornaments import Figure
from engrave.playback.timing import Strike
from engrave.playback.walk import Allowance
from engrave.score.marks import Mark
from engrave.score.notes import Note
from engrave.score.rhythm import written_duration
from engrave.score.score import Part
from engrave.score.sound import line_as_mark
from engrave.score.spanners import NoteSpanner

LINES: Final = ("slide", "glissando", "wavy-line")
ROLL: Final = 5  # an unmeasured tremolo is played in 32nds


class Figures:
    def __init__(self, part: Part, allowance: Allowance) -> None:
        self._allowance = allowance
        self._alternating: dict[Strike, list[tuple[int, int]]] = {}
        self._lines: dict[Note, Mark] = {}  # by the note that each starts from
        for line in (spanner for measure in part.measures for spanner in measure.spanners):
            if isinstance(line, NoteSpanner) and line.kind in LINES and line.start:
                self._lines[line.start.note] = line_as_mark(line)

    def of(self, note: Note, length: int, trill: Mark | None) -> tuple[Mark | None, Figure, Figure]:
        """Its ornament or the `trill` tied into it, the keys struck in turn, and its bends."""
        line = self._lines.get(note)
        if not (note.marks or note.sound or trill or line) or note.pitch is None or note.unpitched:
            return None, [], []
        marks = played_marks(note)
        if line is None or line.format.reference:
            line = next((mark for mark in marks if mark.name in LINES), None)
        ornament = _ornament(marks, line) or trill
        bends = [mark for mark in marks if mark.name == "bend"]
        if not (ornament or bends or line) or not self._allowance.grants_ornaments():
            return None, [], []
        if ornament:
            return ornament, ornaments.ornament(ornament, note.pitch), []
        if bends or not line or line.name == "wavy-line" or not line.text:
            return None, [], ornaments.bend(bends, length)
        if line.name == "glissando":
            return None, ornaments.glissando(float(line.text)), []
        return None, [], ornaments.slide(line, float(line.text))

    def strokes(self, strike: Strike) -> list[tuple[int, int]] | None:
        """When a chord with a tremolo is struck. Two chords take turns over their joint time."""
        chord, partner = strike.chord, strike.following
        tremolo = played_tremolo(chord)
        if tremolo is None or tremolo.type == "stop" or not self._allowance.grants_ornaments():
            return self._alternating.pop(strike, None)
        value = max(chord.type, 2) + tremolo.strokes if tremolo.strokes else ROLL
        count = written_duration(chord.type, chord.dots) // written_duration(min(value, 10))
        count = min(max(count, 2), ornaments.MOST_BEATS)
        answer = played_tremolo(partner.chord) if partner and tremolo.type == "start" else None
        partner = partner if answer and answer.type == "stop" else None
        length = (partner or strike).end - strike.start
        spans = list(pairwise(strike.start + length * i // count for i in range(count + 1)))
        if partner is None:
            return spans
        self._alternating[partner] = spans[1::2]
        return spans[::2]


def _ornament(marks: list[Mark], line: Mark | None) -> Mark | None:
    """A wavy line may be a vibrato, so it is a trill only where it says how to play one."""
    mark = next((mark for mark in marks if mark.name in ornaments.PATTERNS), None)
    if line and line.name == "wavy-line":
        stated = tuple(each for each in line.attributes if each[0] in ornaments.TRILL_SOUND)
        if stated:
            mark = mark or Mark("ornament", "trill-mark")
            return mark._replace(attributes=mark.attributes + stated)
    return mark
