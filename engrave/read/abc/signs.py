"""Decorations, chord symbols and annotations, put on their notes or at their moments."""

from __future__ import annotations

from typing import Final

from engrave.read.abc import decorations
from engrave.read.abc.chord_symbols import chords_in
from engrave.read.abc.elements import Position, Sign
from engrave.read.abc.layer import HIDDEN
from engrave.read.abc.report import Place, Report
from engrave.read.abc.style import Style
from engrave.read.abc.text import plain
from engrave.records import NamedTuple
from engrave.score.accidentals import accidental_for
from engrave.score.formatting import Format, Placement
from engrave.score.harmony import Harmony
from engrave.score.marks import Content, Direction, Mark, Words
from engrave.score.notes import Notehead, Tremolo
from engrave.score.sound import Sound
from engrave.score.spanners import NoteEnd, NoteSpanner

SIDES: Final = {"<": "words-before", ">": "words-after"}
PARENTHESES: Final = Notehead(format=Format(parentheses=True))


class Stretch(NamedTuple):
    """A Line, before the bars are dealt to measures."""

    kind: str
    type: str
    start: Position
    stop: Position
    placement: Placement | None


class Signs:
    """Those of one voice."""

    def __init__(self, style: Style, report: Report) -> None:
        self.style, self.report = style, report
        self.timed: list[tuple[Position, Direction | Harmony | Sound]] = []
        self.stretches: list[Stretch] = []
        self.spanners: list[NoteSpanner] = []
        self._lines: dict[str, tuple[str, Position, Place]] = {}  # those that are open, by kind
        self._note_lines: dict[str, tuple[NoteEnd, Place]] = {}
        switches = style.switches
        self._expression: Placement | None = (
            "above" if "exprabove" in switches else "below" if "exprbelow" in switches else None
        )

    def add(
        self, signs: tuple[Sign, ...], start: Position, end: Position, on: NoteEnd | None
    ) -> list[Sign]:
        """Returns the signs that need a note, where there is none."""
        left = []
        notes: dict[str, list[str]] = {}
        for sign in signs:
            if not sign.quoted:
                left += [] if self._decorate(sign, start, end, on) else [sign]
            elif sign.text[:1] in ("^", "_", "<", ">", "@") and sign.text[1:]:
                notes.setdefault(sign.text[0], []).append(sign.text[1:])
            elif not self._add_chords(sign.text, start):
                notes.setdefault("^", []).append(sign.text)
        if on and (notes.get("<"), notes.get(">")) == (["("], [")"]):
            del notes["<"], notes[">"]
            for note in on.chord.notes:
                note.head = PARENTHESES
        for side, lines in notes.items():
            self._annotate(side, lines, start, on)
        return left

    def add_between(
        self, signs: tuple[Sign, ...], shown: Position, heard: Position, after: NoteEnd
    ) -> None:
        """Those of a spacer. A turn there is played between the two notes."""
        first = len(self.timed)
        for sign in self.add(signs, heard, heard, None):
            mark = decorations.ON_NOTES.get(sign.text)
            if mark and mark.name.endswith("turn"):
                _add_mark(after, mark._replace(name=f"delayed-{mark.name}"))
            else:
                self._decorate(sign, heard, heard, after)
        self.timed[first:] = [
            (at if isinstance(item, Sound) else shown, item) for at, item in self.timed[first:]
        ]

    def _add_chords(self, text: str, position: Position) -> bool:
        chords = () if "freegchord" in self.style.switches else chords_in(plain(text))
        for chord, alternate in chords:
            format = self.style.format("gchord")
            format = format._replace(parentheses=True) if alternate else format
            kind = "alternate" if alternate else None
            self.timed.append((position, Harmony(0, 0, (chord,), type=kind, format=format)))
        return bool(chords)

    def _annotate(
        self, side: str, lines: list[str], position: Position, on: NoteEnd | None
    ) -> None:
        """Several on one side make one text, with the first at the top."""
        text = "\n".join(_without_offset(line) if side == "@" else line for line in lines).strip()
        if not text:
            return
        if on and side in SIDES:
            format = self.style.format("annotation")
            on.note.marks += (Mark("words", SIDES[side], plain(text), format),)
        else:
            words = Words("words", self.style.text(text, "annotation"))
            self._show(words, position, "below" if side == "_" else "above")

    def _show(self, content: Content, position: Position, placement: Placement | None) -> None:
        self.timed.append((position, Direction(0, 0, (content,), placement)))

    def _decorate(self, sign: Sign, start: Position, end: Position, on: NoteEnd | None) -> bool:
        name = sign.text
        if name in decorations.DYNAMICS:
            mark = Mark("dynamics", "dynamics", children=(Mark(name, name),))
            self._show(mark, start, self._expression)
        elif jump := decorations.JUMPS.get(name):
            self._show(jump.content, start, "above")
            self.timed.append((end if jump.at_end else start, jump.sound))
        elif name[:-1] in decorations.LINES and name[-1] in "()":
            self._add_line(sign, start, end)
        elif on is None:
            return False
        elif name in decorations.ON_NOTES:
            _add_mark(on, decorations.ON_NOTES[name])
        elif name in decorations.TREMOLOS:
            on.chord.tremolo = Tremolo("single", decorations.TREMOLOS[name])
        elif name in decorations.LOOKS:
            _change_look(on, name)
        else:
            self._add_note_line(sign, on)
        return True

    def _add_line(self, sign: Sign, start: Position, end: Position) -> None:
        kind, type = decorations.LINES[sign.text[:-1]]
        opened = self._lines.pop(kind, None)
        if opened:
            # A hairpin ends at the note that bears its end; an octave line takes that note in.
            over = opened[1] >= start or (kind == "octave-shift" and sign.text[-1] == ")")
            self._stretch(kind, *opened[:2], end if over else start)
        if sign.text[-1] == "(":
            self._lines[kind] = (type, start, sign.place)
        elif not opened:
            self.report.warn(
                "spanner", "the end of a line that never starts is left out", sign.place
            )

    def _stretch(self, kind: str, type: str, start: Position, stop: Position) -> None:
        if start < stop:
            placement = self._expression if kind == "wedge" else None
            self.stretches.append(Stretch(kind, type, start, stop, placement))

    def _add_note_line(self, sign: Sign, on: NoteEnd) -> None:
        kind = decorations.NOTE_LINES[sign.text[:-1]]
        opened = self._note_lines.pop(kind, None)
        if opened and (kind == "wavy-line" or opened[0].chord is not on.chord):
            self.spanners.append(NoteSpanner(kind, opened[0], on))
        if sign.text[-1] == "(":
            self._note_lines[kind] = (on, sign.place)
            if kind == "wavy-line":
                _add_mark(on, decorations.ON_NOTES["trill"])
        elif not opened:
            self.report.warn(
                "spanner", "the end of a line that never starts is left out", sign.place
            )

    def finish(self, end: Position) -> None:
        for kind, (type, start, place) in self._lines.items():
            self.report.warn("spanner", "a line that never stops is drawn to the end", place)
            self._stretch(kind, type, start, end)
        for _, place in self._note_lines.values():
            self.report.warn("spanner", "a line that never stops is left out", place)


def _without_offset(text: str) -> str:
    """One program takes "@10,-5 words" to give their place."""
    offset, _, words = text.partition(" ")
    return words if "," in offset and not offset.strip("0123456789,.-") else text


def _add_mark(on: NoteEnd, mark: Mark) -> None:
    for note in on.chord.notes if mark.family == "arpeggiate" else (on.note,):
        if mark.family == "fingering" or mark not in note.marks:
            note.marks += (mark,)


def _change_look(on: NoteEnd, name: str) -> None:
    note = on.note
    if name == "invisible":
        note.format = HIDDEN
    elif name == "stemless":
        on.chord.stem = "none"
    elif note.pitch:
        format = Format(parentheses=name == "courtesy", bracket=name == "editorial")
        note.accidental = accidental_for(note.pitch.alter)._replace(format=format)
