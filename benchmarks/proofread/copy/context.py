"""What a note of the copy owes to its neighbours: ties, shared heads and unreadable signs."""

from __future__ import annotations

from collections import Counter
from typing import Final

from benchmarks.proofread.copy.records import Note, Part, When
from benchmarks.proofread.terms import QUARTER_TONE, semitones

SIGNS: Final = {
    "natural": 0, "sharp": 1, "flat": -1, "double-sharp": 2, "sharp-sharp": 2, "flat-flat": -2,
    "natural-sharp": 1, "natural-flat": -1, "triple-sharp": 3, "triple-flat": -3,
    "quarter-sharp": 0.5, "quarter-flat": -0.5, "three-quarters-sharp": 1.5,
    "three-quarters-flat": -1.5,
}  # fmt: skip


def settle(part: Part, lengths: dict[int, float]) -> None:
    """`lengths` are those of the part's bars."""
    part.notes.sort(key=lambda note: (note.when, not note.grace))
    _find_bar_rests(part)
    _pair_ties(part, lengths)
    _spread_doubt(part)
    if any(note.hidden and note.beam for note in part.notes):
        _find_lent_stems(part)


def _find_bar_rests(part: Part) -> None:
    voices = Counter((n.when[0], n.staff, n.voice) for n in part.notes if not n.grace)
    for note in part.notes:
        if note.rest and not note.when[1]:
            alone = voices[note.when[0], note.staff, note.voice] == 1
            note.fills_bar = alone or not note.voice


def _pair_ties(part: Part, lengths: dict[int, float]) -> None:
    """A tie is certain where a start and a stop meet. A lone end may or may not make one."""
    starts: dict[tuple[When, float], list[Note]] = {}
    cuts = {when for when, way in part.repeats if way == "backward"}
    for note in part.notes:
        if note.degree is None:
            continue
        bar, onset = note.when
        keys = (semitones(note.degree, note.alter), note.degree + 1000.0)
        here = (bar, round(onset, 1))
        before = [n for key in keys for n in starts.get((here, key), ()) if n.order != note.order]
        origin = min(before, key=lambda n: n.voice != note.voice, default=None)
        stops = bool({"stop", "continue", "hidden"} & set(note.ties))
        if origin or stops:
            plain = origin and stops and not (origin.hidden or origin.optional or here in cuts)
            shown = origin and "hidden" not in (*origin.ties, *note.ties)
            note.tied_in = True if plain and shown else None
            note.tied_from = origin
        single = note.ties == ["start", "stop"] and not origin
        if {"start", "continue", "hidden"} & set(note.ties) and not single:
            end = onset + note.duration
            there = (bar + 1, 0.0) if end > lengths[bar] - 0.01 else (bar, round(end, 1))
            for key in keys:
                starts.setdefault((there, key), []).append(note)


def _spread_doubt(part: Part) -> None:
    """Where a note's sign is not its pitch, the notes that go by that sign cannot be read."""
    doubts: dict[tuple[int, int, int | None], str] = {}
    for note in part.notes:
        line, origin = (note.when[0], note.staff, note.degree), note.tied_from
        if note.sign:
            if note.sign not in SIGNS:
                note.unsigned = "the file's accidental has no fixed size"
            elif abs(SIGNS[note.sign] - note.alter) > QUARTER_TONE:
                note.unsigned = "the file's accidental contradicts its pitch"
            doubts[line] = note.unsigned
        elif note.unsigned.endswith(("accidental", "over the note")):
            doubts[line] = note.unsigned
        elif origin and origin.degree == note.degree and origin.alter != note.alter:
            note.unsigned = "the file ties two different pitches"
        else:
            note.unsigned = note.unsigned or (origin and origin.unsigned) or doubts.get(line, "")


def _find_lent_stems(part: Part) -> None:
    heads = {(n.when, n.staff, n.degree, n.grace) for n in part.notes if not n.hidden}
    beams: dict[tuple[str, bool], list[Note]] = {}
    for note in part.notes:
        if not note.beam or note.rest:
            continue
        beam = beams.setdefault((note.voice, note.grace), [])
        beam.append(note)
        if note.beam == "end":
            shown = {each.order for each in beam if not each.hidden}
            for each in beam if shown else ():
                shared = (each.when, each.staff, each.degree, each.grace) in heads
                each.lends_stem = shared and each.order not in shown and each.stem != "none"
            beam.clear()
