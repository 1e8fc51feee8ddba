"""The children of a `note` that add to it once its pitch and time are known."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, Final

from engrave.read.musicxml.draft import Bar, NoteSign
from engrave.read.musicxml.lyrics import read_lyric
from engrave.read.musicxml.notations import add_editorial, read_notations
from engrave.read.musicxml.sound import read_note_level
from engrave.read.musicxml.texts import accidental_value, display_text
from engrave.read.tree import Element, line_of
from engrave.score.formatting import PLAIN
from engrave.score.notes import Accidental, Beam, Chord, Note, Notehead, NoteSound
from engrave.score.spanners import NoteEnd

# Tables, so that all notes share these values.
STEMS: Final[dict[Any, str]] = {name: name for name in ("up", "down", "double", "none")}
PLAIN_ACCIDENTALS: Final[dict[Any, Accidental]] = {
    name: Accidental(name) for name in ("sharp", "natural", "flat")
}
BEAMS: Final[dict[Any, str]] = {
    name: name for name in ("begin", "continue", "end", "forward hook", "backward hook")
}
BEAM_LEVELS: Final = {str(level + 1): level for level in range(8)}
NOTEHEADS: Final = (
    "normal", "slash", "triangle", "diamond", "square", "cross", "x", "circle-x",
    "inverted triangle", "arrow down", "arrow up", "circled", "slashed", "back slashed", "cluster",
    "circle dot", "left triangle", "rectangle", "none", "do", "re", "mi", "fa", "fa up", "so",
    "la", "ti", "other",
)  # fmt: skip


def read_stem(bar: Bar, element: Element, chord: Chord, note: Note) -> None:
    if chord.stem is None:
        chord.stem = STEMS.get(element.text) or bar.cx.choice(element, STEMS)
        if element.keys():
            chord.stem_format = bar.cx.format(element)


def _accidental(bar: Bar, element: Element, chord: Chord, note: Note) -> None:
    cx = bar.cx
    bar.draft.stated.add("accidental")
    if not element.keys() and (plain := PLAIN_ACCIDENTALS.get(element.text)):
        note.accidental = None if chord.rest else plain
        return
    stated, others = cx.split(element)
    alone = others and element.get("bracket") is None and not stated.parentheses
    if alone and cx.flag(element, "editorial"):
        stated = stated._replace(bracket=True)
    if not chord.rest and (value := accidental_value(cx, element)):
        note.accidental = Accidental(value, stated)


def _dot(bar: Bar, element: Element, chord: Chord, note: Note) -> None:
    if element.keys() and note.dot_format is PLAIN:
        note.dot_format = bar.cx.format(element)


def _beam(bar: Bar, element: Element, chord: Chord, note: Note) -> None:
    bar.draft.stated.add("beam")
    cx, beams = bar.cx, chord.beams
    state = BEAMS.get(element.text) or cx.choice(element, BEAMS)
    if state is None:
        return
    number = element.get("number", "")
    level = 0 if number == "1" else BEAM_LEVELS.get(number.strip())
    if level == len(beams) or (level is None and note is chord.notes[0] and len(beams) < 8):
        chord.beams += (state,)
    elif level is not None and note is chord.notes[0]:  # out of order
        chord.beams = (*(*beams, *(state,) * level)[:level], state, *beams[level + 1 :])
    if len(element.keys()) > (level is not None) and chord.beam is None:
        fan = cx.choice(element, ("accel", "rit", "none"), "fan")
        beam = Beam(None if fan == "none" else fan, cx.format(element))
        chord.beam = beam if beam.fan or beam.format is not PLAIN else None


def _tie(bar: Bar, element: Element, chord: Chord, note: Note) -> None:
    kind = bar.cx.choice(element, ("start", "stop", "continue"), "type")
    if kind is None or chord.rest:
        return
    note.tied_to_next |= kind != "stop"
    note.tied_to_previous |= kind != "start"
    bar.draft.sounding_ties.append(
        NoteSign("tie", kind, "", NoteEnd(chord, note), line_of(element))
    )
    if element.get("time-only"):
        times = bar.cx.times(element, "time-only")
        sound = note.sound or NoteSound()
        note.sound = sound._replace(
            tie_start_times=sound.tie_start_times if kind == "stop" else times,
            tie_stop_times=sound.tie_stop_times if kind == "start" else times,
        )


def _notehead(bar: Bar, element: Element, chord: Chord, note: Note) -> None:
    cx = bar.cx
    note.head = (note.head or Notehead())._replace(
        shape=cx.choice(element, NOTEHEADS) or "normal",
        filled=cx.flag(element, "filled"),
        format=cx.format(element),
    )


def _notehead_text(bar: Bar, element: Element, chord: Chord, note: Note) -> None:
    note.head = (note.head or Notehead())._replace(text=display_text(bar.cx, element))


def _instrument(bar: Bar, element: Element, chord: Chord, note: Note) -> None:
    name = bar.cx.text(element, "id")
    if note.sound is None:
        note.sound = _played_by(name)
    else:
        note.sound = note.sound._replace(instruments=(*note.sound.instruments, name))
    bar.cx.check("marks", len(note.sound.instruments), "instruments of one note", element)


@lru_cache(maxsize=64)
def _played_by(instrument: str) -> NoteSound:
    """Sibelius names the instrument on every note."""
    return NoteSound((instrument,))


def _level(bar: Bar, element: Element, chord: Chord, note: Note) -> None:
    add_editorial(bar, element, chord, note)
    read_note_level(bar, element, note)


DETAILS: Final = {
    "stem": read_stem,
    "accidental": _accidental,
    "beam": _beam,
    "notations": read_notations,
    "lyric": read_lyric,
    "dot": _dot,
    "tie": _tie,
    "notehead": _notehead,
    "notehead-text": _notehead_text,
    "instrument": _instrument,
    "footnote": add_editorial,
    "level": _level,
}
