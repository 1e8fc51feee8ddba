"""The pitches that a transposed page has to show, worked out from the copy alone."""

from __future__ import annotations

import re
from copy import copy
from dataclasses import replace
from typing import Final

from benchmarks.proofread.copy.records import Note, Part, Shift
from benchmarks.proofread.terms import SEMITONES, semitones

UNISON: Final = (0, 0.0)
FIFTHS: Final = "FCGDAEB"
# How many fifths each mode's tonic lies above that of the major key with the same signature.
MODES: Final = {
    "minor": 3, "m": 3, "aeolian": 3, "dorian": 2, "phrygian": 4, "lydian": -1, "mixolydian": 1,
    "locrian": 5,
}  # fmt: skip


def arranged(part: Part, shift: Shift, concert: bool | None) -> Part:
    """`concert` asks for the sounding pitch, or if False for the one that the player reads."""
    if shift == UNISON and concert is None:
        return part
    notes = list(map(copy, part.notes))
    for note in notes:
        _move(note, shift)
        if note.tablature:
            continue
        if concert:
            _move(note, note.transpose)
        elif concert is False and note.for_part:
            _move(
                note, (note.transpose[0] - note.for_part[0], note.transpose[1] - note.for_part[1])
            )
    return replace(part, notes=notes)


def _move(note: Note, shift: Shift) -> None:
    if note.degree is None or shift == UNISON:
        return
    if not note.pitched:
        note.unplaced = note.unplaced or "a slash keeps its line when its clef changes" * note.slash
        return
    sound = semitones(note.degree, note.alter) + shift[1]
    note.degree += shift[0]
    note.alter, note.fret, note.moved = sound - semitones(note.degree, 0), None, True


def shift_for(wanted: str, parts: list[Part]) -> Shift:
    """What a value of the option `transpose` means for this score."""
    if interval := re.fullmatch(r"([-+]?)([PMm]|A+|d+)(\d+)", wanted):
        sign, quality, size = interval.groups()
        steps = int(size) - 1
        perfect = steps % 7 in (0, 3, 4)
        lowered = quality.count("d") + (quality[0] in "md" and not perfect)
        half = semitones(steps, quality.count("A") - lowered)
        return (-steps, -half) if sign == "-" else (steps, half)
    if key := re.fullmatch(r"to:([A-G])([#b]*) ?(\w*)", wanted):
        letter, signs, mode = key.groups()
        fifths, own_mode = _first_key(parts)
        tonic = FIFTHS.index(letter) - 1 + 7 * (signs.count("#") - signs.count("b"))
        way = tonic - MODES.get(mode or own_mode, 0) - fifths
        steps, half = 4 * way % 7, 7 * way % 12
        # Of the two ways to a tritone, the fourth is the shorter.
        wanted = str(half if half < 6 or (half == 6 and steps < 4) else half - 12)
    octaves, half = divmod(int(wanted), 12)
    return 7 * octaves + sum(step <= half for step in SEMITONES) - 1, int(wanted)


def _first_key(parts: list[Part]) -> tuple[int, str]:
    """As it sounds. A part that does not transpose, and has a signature, tells it best."""
    firsts = [
        note for part in parts for note in part.notes[:1] if any(n.pitched for n in part.notes)
    ]
    if not firsts:
        return 0, ""
    note = min(firsts, key=lambda note: (note.transpose[1] % 12 != 0, not note.key[0]))
    steps, half = note.transpose
    return note.key[0] + round(7 * half - 12 * steps), note.key[1]
