"""Tablature: which string and fret play each note, and the figures that say so."""

from __future__ import annotations

from typing import Final

from engrave.layout.core import roles
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Stencil
from engrave.layout.core.text import plain_text
from engrave.score.attributes import StaffDetails
from engrave.score.formatting import Font, Format
from engrave.score.notes import Note

Stop = tuple[int, int]  # string, from 1 at the top line, and fret, from the capo

# MIDI numbers from the top line: a bass guitar for four or five lines, otherwise a guitar.
GUITAR: Final = (64, 59, 55, 50, 45, 40, 35, 30)
BASS: Final = (43, 38, 33, 28, 23)

LETTERS: Final = "abcdefghiklmnopqrstuwxyz"  # lute tablature has no j or v
HIGHEST_FRET: Final = 24
HAND_SPAN: Final = 3  # frets from the first finger to the fourth, with no stretch
SHAPES_KEPT: Final = 64  # the search follows only the best partial shapes

FIGURE_HEIGHT: Final = 11.0  # the frets of a chord stay apart on lines 15 apart
FRET_FORMAT: Final = Format(font=Font(("sans-serif",), bold=False, italic=False))


def fret_text(fret: int, details: StaffDetails) -> str:
    return LETTERS[fret] if details.fret_letters and 0 <= fret < len(LETTERS) else str(fret)


def fret_stencil(text: str, kit: Kit, size: float) -> Stencil:
    """Centred on the origin. Every fret has the baseline that centres a figure."""
    key = ("fret", text, size)
    stencil: Stencil | None = kit.cache.get(key)
    if stencil is None:
        figure = plain_text("0", roles.TECHNICAL, kit, FRET_FORMAT)
        fret = plain_text(text, roles.TECHNICAL, kit, FRET_FORMAT)
        fret = fret.moved(-fret.center, -(figure.top + figure.bottom) / 2)
        stencil = kit.cache[key] = fret.scaled(size * FIGURE_HEIGHT / figure.height).labelled(text)
    return stencil


def stops(notes: list[Note], details: StaffDetails) -> list[Stop | None]:
    """The string and fret of each note of a chord; None where no free string can play it."""
    strings = _open_strings(details)
    choices = [_choices(note, strings, details.lines) for note in notes]
    shapes: list[dict[int, Stop]] = [{}]
    # Notes whose string the file gives come first, then those with the fewest strings to try.
    given = [_stated(note, "string") in range(1, details.lines + 1) for note in notes]
    for index in sorted(range(len(notes)), key=lambda i: (not given[i], len(choices[i]))):
        grown = [
            shape | {index: stop}
            for shape in shapes
            for stop in choices[index]
            if all(stop[0] != other[0] or stop == other for other in shape.values())
        ]
        shapes = sorted(grown, key=_effort)[:SHAPES_KEPT] or shapes
    return [shapes[0].get(index) for index in range(len(notes))]


def _open_strings(details: StaffDetails) -> dict[int, int]:
    """The pitch of each string with the capo on."""
    if details.tuning:
        tuning = enumerate(details.tuning[: details.lines])
        pitches = {details.lines - line: round(pitch.semitones) for line, pitch in tuning}
    else:
        pitches = dict(enumerate((BASS if details.lines in (4, 5) else GUITAR)[: details.lines], 1))
    return {string: pitch + details.capo for string, pitch in sorted(pitches.items())}


def _stated(note: Note, name: str) -> int | None:
    text = next((mark.text.strip() for mark in note.marks if mark.name == name), "")
    return int(text) if text.isdecimal() and len(text) < 4 else None


def _choices(note: Note, strings: dict[int, int], lines: int) -> list[Stop]:
    string, fret = _stated(note, "string"), _stated(note, "fret")
    if string is not None and fret is not None and 1 <= string <= lines:
        return [(string, fret)]
    if note.pitch is None:
        return []
    pitch = round(note.pitch.semitones)
    reached = [(number, pitch - low) for number, low in strings.items() if low <= pitch]
    asked = [stop for stop in reached if stop[0] == string or stop[1] == fret]
    return asked or [stop for stop in reached if stop[1] <= HIGHEST_FRET]


def _effort(shape: dict[int, Stop]) -> tuple[int, int]:
    """How far the hand must stretch, and then how far up the neck it plays."""
    frets = [fret for _, fret in shape.values() if fret] or [0]
    return max(max(frets) - min(frets) - HAND_SPAN, 0), sum(frets)
