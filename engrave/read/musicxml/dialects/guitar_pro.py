"""Guitar Pro 7 and 8, which write down the state of each beat rather than what is printed."""

from __future__ import annotations

from typing import Final

from engrave.read.musicxml.dialects.unknown import Unknown
from engrave.read.musicxml.draft import Draft
from engrave.read.musicxml.formats import Context
from engrave.score.attributes import Clef, StaffDetails
from engrave.score.marks import Content, Mark
from engrave.score.notes import Note
from engrave.score.score import Measure, Part, Score

LEVELS: Final = frozenset(("pppp", "ppp", "pp", "p", "mp", "mf", "f", "ff", "fff", "ffff"))
TOP_LINE: Final = 38  # the degree that a percussion staff shows there


class GuitarPro(Unknown):
    def mend_part(self, cx: Context, draft: Draft) -> None:
        super().mend_part(cx, draft)
        _drop_restated_dynamics(draft)
        for measure in draft.part.measures:
            _drop_doubled_harmonies(measure)

    def mend_score(self, score: Score) -> None:
        for part in score.parts:
            _settle_drum_keys(part)


def _drop_restated_dynamics(draft: Draft) -> None:
    """Only a change is printed. After a hairpin, the same level is a change again."""
    hairpins = sorted(
        (sign.moment.measure, sign.moment.onset)
        for sign in draft.line_signs
        if sign.kind == "wedge" and sign.moment.type != "stop"
    )[::-1]
    in_force: dict[int, str] = {}  # by staff
    endings = {ending.first for type, ending in draft.endings if type == "start"}
    for index, measure in enumerate(draft.part.measures):
        if index in endings and any(b.repeat for b in draft.part.measures[index - 1].barlines):
            in_force.clear()  # a later ending does not follow the one that is written before it
        for direction in sorted(measure.directions, key=lambda direction: direction.onset):
            while hairpins and hairpins[-1] < (index, direction.onset):
                hairpins.pop()
                in_force.clear()
            kept = []
            for item in direction.content:
                level = _level(item)
                if level is None or level != in_force.get(direction.staff):
                    kept.append(item)
                if level:
                    in_force[direction.staff] = level
            direction.content = tuple(kept)
        measure.directions = [direction for direction in measure.directions if direction.content]


def _level(item: Content) -> str | None:
    if isinstance(item, Mark) and item.name == "dynamics" and len(item.children) == 1:
        return item.children[0].name if item.children[0].name in LEVELS else None
    return None


def _drop_doubled_harmonies(measure: Measure) -> None:
    """Each is written once for the notation and once for the tablature."""
    first = {}
    for harmony in sorted(measure.harmonies, key=lambda harmony: -harmony.staff):
        first[harmony.onset, harmony.chords, harmony.frame] = harmony
    kept = set(first.values())
    measure.harmonies = [harmony for harmony in measure.harmonies if harmony in kept]


def _settle_drum_keys(part: Part) -> None:
    """A drum's MIDI key is a `fret` with no `string`. Only tablature shows it."""
    tablature: dict[int, bool] = {}
    lines: dict[int, int] = {}
    for measure in part.measures:
        for _, staff, value, *_ in measure.changes:
            if isinstance(value, Clef):
                tablature[staff] = value.sign == "TAB"
            elif isinstance(value, StaffDetails):
                lines[staff] = value.lines
        taken: dict[tuple[int, int, bool], set[int]] = {}
        for chord in measure.chords:
            for note in chord.notes:
                names = [mark.name for mark in note.marks] if note.unpitched else []
                if "fret" not in names:
                    continue
                if not tablature.get(note.staff):
                    note.marks = tuple(m for m in note.marks if m.name not in ("fret", "string"))
                elif "string" not in names:
                    used = taken.setdefault((note.staff, chord.onset, not chord.grace), set())
                    _give_line(note, lines.get(note.staff, StaffDetails().lines), used)


def _give_line(note: Note, lines: int, used: set[int]) -> None:
    """The free line nearest to the drum's height on a percussion staff."""
    wanted = 1 + (TOP_LINE - note.pitch.degree) / 2 if note.pitch else 1
    line = min(range(1, lines + 1), key=lambda n: (n in used, abs(n - wanted)), default=1)
    used.add(line)
    note.marks += (Mark("technical", "string", str(line)),)
