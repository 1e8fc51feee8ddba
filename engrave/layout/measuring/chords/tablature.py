"""Fret numbers in place of noteheads, with their rhythm outside the staff."""

from __future__ import annotations

from itertools import groupby
from typing import Final

from engrave.display.sheet import Source
from engrave.layout.core.kit import Kit
from engrave.layout.geometry.chord import CHORD_ONSET, ChordShape, Head
from engrave.layout.geometry.state import StaffState
from engrave.layout.symbols.tablature import fret_stencil, fret_text
from engrave.score.fretting import ON_ONE_STRING, Stop, stated, stops
from engrave.score.notes import Chord, Note
from engrave.score.spanners import NoteSpanner, Spanner

HEAD_WIDTH: Final = 11.8  # numbers are centred where a notehead would be
STEM_LENGTH: Final = 25.0


def fret_heads(
    chord: Chord, notes: list[Note], state: StaffState, source: Source, kit: Kit
) -> list[Head]:
    return _heads(chord, notes, stops(notes, state.details), state, source, kit)


def share_strings(shapes: list[ChordShape], spanners: list[Spanner], kit: Kit) -> None:
    """The voices of one staff are fretted together, since a string sounds one note at a time."""
    fretted = (shape for shape in shapes if shape.visible and shape.state.tab)
    sounding = [shape for shape in fretted if not (shape.chord.rest or shape.chord.grace)]
    lines = (s for s in spanners if isinstance(s, NoteSpanner) and s.kind in ON_ONE_STRING)
    joined = {end.note for line in lines for end in (line.start, line.stop) if end}
    ends: dict[int, int] = {}  # by string, of its last note
    for onset, group in groupby(sorted(sounding, key=CHORD_ONSET), CHORD_ONSET):
        struck = list(group)
        notes = [head.note for shape in struck for head in shape.heads]
        held = {string for string, end in ends.items() if end > onset}
        details, kept = struck[0].state.details, _kept(struck, joined)
        found = dict(zip(notes, stops(notes, details, held, kept), strict=True))
        for shape in struck:
            chord, own = shape.chord, [head.note for head in shape.heads]
            ends |= {stop[0]: onset + chord.duration for note in own if (stop := found[note])}
            if any(stated(note, "string") is None or stated(note, "fret") is None for note in own):
                heads = _heads(chord, own, [found[n] for n in own], shape.state, shape.source, kit)
                shape.heads = sorted(heads, key=lambda head: head.y)
                shape.top, shape.bottom = shape.heads[0].y, shape.heads[-1].y


def _kept(struck: list[ChordShape], joined: set[Note]) -> dict[Note, Stop]:
    """A note that is tied or slides is stopped as if its voice were alone, so both ends agree."""
    strings: dict[int, tuple[Note, Stop]] = {}
    for shape in struck:
        notes = [head.note for head in shape.heads]
        if joined.isdisjoint(notes):
            continue
        for note, stop in zip(notes, stops(notes, shape.state.details), strict=True):
            if stop and note in joined:
                strings.setdefault(stop[0], (note, stop))
    return dict(strings.values())


def _heads(
    chord: Chord,
    notes: list[Note],
    found: list[Stop | None],
    state: StaffState,
    source: Source,
    kit: Kit,
) -> list[Head]:
    size = (kit.style.grace_size if chord.grace else 1.0) * min(state.gap / 13, 1.0)
    heads = []
    for note, stop in zip(notes, found, strict=True):
        if stop is None:
            message = "a note that no string can play is shown as a question mark"
            kit.log.warn("unplayable", message, source.part, source.bar)
        string, text = (
            (stop[0], fret_text(stop[1], state.details)) if stop else (state.lines + 1, "?")
        )
        if note.head and note.head.shape in ("x", "cross"):
            text = "x"
        elif note.head and note.head.shape == "diamond":
            text = f"<{text}>"
        elif note.tied_to_previous or (note.head and note.head.format.parentheses):
            text = f"({text})"
        head = Head(note, (string - 1) * state.gap)
        stencil = fret_stencil(text, kit, size)
        head.stencil = stencil.moved(-stencil.left)
        head.x = (HEAD_WIDTH - stencil.width) / 2
        heads.append(head)
    return heads


def shape_frets(shape: ChordShape) -> None:
    """Rhythm is shown where the file gives stems."""
    chord = shape.chord
    shape.width = HEAD_WIDTH
    shape.stem_x = HEAD_WIDTH / 2
    shape.boxes += tuple(head.stencil.box(head.x, head.y) for head in shape.heads if head.visible)
    shape.stemmed = shape.visible and chord.stem in ("up", "down") and chord.type > 0
    length = STEM_LENGTH * shape.size * (0.5 if chord.type == 1 else 1.0)
    shape.natural_tip = shape.tab_foot + (-length if shape.up else length)
