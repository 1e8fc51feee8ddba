"""The drawing passes, in order. Each works on one part in one system, from the notes outward."""

from __future__ import annotations

from engrave.layout.drawing import rare_passes as rare
from engrave.layout.drawing.marks.bar_marks import draw_bar_signs
from engrave.layout.drawing.marks.bar_numbers import draw_measure_numbers
from engrave.layout.drawing.marks.directions import direction_rows
from engrave.layout.drawing.marks.lyrics import draw_lyrics
from engrave.layout.drawing.marks.making_way import clear_other_parts
from engrave.layout.drawing.marks.on_notes import (
    Attached,
    attached_marks,
    draw_close_marks,
    draw_outer_marks,
)
from engrave.layout.drawing.marks.runs import claim_elbow_room, draw_dynamics, draw_layer
from engrave.layout.drawing.marks.sidesteps import (
    follow_dynamics,
    keep_off_margin,
    qualify_dynamics,
    step_aside,
)
from engrave.layout.drawing.marks.signs import draw_signs
from engrave.layout.drawing.marks.tempo import follow_rehearsal_marks, join_metronomes
from engrave.layout.drawing.notes.beams import draw_beams
from engrave.layout.drawing.notes.draw import draw_chords, reset_chords
from engrave.layout.drawing.notes.rests import clear_beams, clear_rests
from engrave.layout.drawing.spanners.nesting import draw_slurs_and_tuplets
from engrave.layout.drawing.spanners.ties import draw_ties
from engrave.layout.drawing.spanners.wedges import add_lines
from engrave.layout.geometry.system import Strip


def draw_notes(strip: Strip) -> list[Attached]:
    """With their slurs and what goes inside those. Returns the notes' other marks."""
    reset_chords(strip)
    draw_signs(strip)
    draw_bar_signs(strip)
    clear_rests(strip)
    draw_beams(strip)
    clear_beams(strip)
    draw_chords(strip)
    rare.draw_tremolos(strip)
    rare.draw_arpeggios(strip)
    if "tie" in strip.kinds:
        draw_ties(strip)
    rare.draw_glissandos(strip)

    marks = draw_close_marks(strip, attached_marks(strip))
    draw_slurs_and_tuplets(strip)
    return marks


def draw_note_marks(strip: Strip, marks: list[Attached]) -> None:
    clear_other_parts(strip)
    marks = rare.draw_wavy_lines(strip, marks)
    draw_outer_marks(strip, marks, fermatas=False)
    draw_outer_marks(strip, marks, fermatas=True)


def draw_directions(strip: Strip) -> None:
    rows = direction_rows(strip)
    if rows:
        join_metronomes(strip, rows)
        follow_rehearsal_marks(strip, rows)
        qualify_dynamics(rows)
        step_aside(strip, rows)
        follow_dynamics(strip, rows)
        keep_off_margin(strip, rows)
    add_lines(strip, rows)
    draw_measure_numbers(strip)
    rare.draw_octave_shifts(strip)
    draw_dynamics(strip, rows)
    rare.draw_figured_bass(strip)
    rare.draw_pedals(strip)
    if strip.part.has_lyrics:
        draw_lyrics(strip)
    rare.draw_harmonies(strip)
    draw_layer(strip, rows, "words")
    rare.draw_endings(strip)
    draw_layer(strip, rows, "tempo")
    draw_layer(strip, rows, "rehearsal")
    draw_layer(strip, rows, "outermost")
    claim_elbow_room(strip)
