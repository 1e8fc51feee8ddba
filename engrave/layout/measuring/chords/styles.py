"""Slash notation and beat repeats, which stand in for the notes that a file holds."""

from __future__ import annotations

from typing import Final

from engrave.layout.geometry.chord import ChordShape, Head
from engrave.layout.geometry.state import StaffState
from engrave.score.attributes import MeasureStyle
from engrave.score.notes import Chord, Note, Notehead
from engrave.score.rhythm import QUARTER

SLASH: Final = Notehead("slash")
MOST_BEATS: Final = 64


def beat_of(style: MeasureStyle, state: StaffState) -> int:
    """The ticks that one slash stands for."""
    if style.beat:
        return style.beat
    if not state.time or not state.time.signatures:
        return QUARTER
    beats, unit = state.time.signatures[0]
    beat = 4 * QUARTER // int(unit) if unit.isdecimal() and 0 < int(unit) <= 1024 else QUARTER
    compound = beats in ("6", "9", "12") and beat < QUARTER
    return 3 * beat if compound or (style.use_dots and beat < QUARTER) else beat


def restyle(shape: ChordShape, style: MeasureStyle) -> None:
    """Rhythmic slashes keep a chord's stem; any other style hides the chord."""
    chord = shape.chord
    if chord.voice in style.except_voices:
        return
    if style.kind != "slash" or not style.use_stems:
        shape.hide()
    elif not chord.rest:
        first = chord.notes[0]
        marks = tuple(mark for each in chord.notes for mark in each.marks)
        note = Note(None, first.staff, first.serial, first.default_x, head=SLASH, marks=marks)
        shape.heads = [Head(note, shape.state.middle)]
        shape.top = shape.bottom = shape.state.middle


def slash(measure: int, onset: int, staff: int, style: MeasureStyle, beat: int) -> Chord:
    """One beat of slash notation without stems."""
    dotted = style.use_dots or (beat % 3 == 0 and (beat // 3 * 2) % (QUARTER // 4) == 0)
    note = Note(None, staff, -1, head=SLASH, format=style.format)
    return Chord(measure, onset, beat, "slashes", staff, 2, int(dotted), [note], stem="none")


def beat_repeat_glyph(style: MeasureStyle) -> tuple[str, int]:
    """The glyph, and how many of it stand side by side."""
    if style.use_dots:
        return ("repeat2Bars" if style.slashes > 1 else "repeat1Bar"), 1
    return "repeatBarSlash", style.slashes
