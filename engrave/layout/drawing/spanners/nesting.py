"""Draws slurs and tuplets from the shortest to the longest, so that each encloses the last."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Final

from engrave.layout.core import roles
from engrave.layout.core.text import plain_text
from engrave.layout.drawing.marks.placement import Piece, is_above, place
from engrave.layout.drawing.spanners.ends import End, note_spanners, system_end
from engrave.layout.drawing.spanners.slurs import draw_slur
from engrave.layout.drawing.spanners.tuplets import draw_tuplet
from engrave.layout.geometry.system import Strip
from engrave.score.formatting import Format
from engrave.score.spanners import NoteSpanner, Tuplet

LETTERS: Final = {"hammer-on": "H", "pull-off": "P"}


def draw_slurs_and_tuplets(strip: Strip) -> None:
    jobs: list[tuple[float, int, Callable[[], None]]] = []
    found = list(note_spanners(strip, "slur", *LETTERS))
    arcs = [slur for slur, _, _ in found if slur.kind == "slur"]
    for slur, start, stop in found:
        if slur.kind == "slur" or not any(_spans(arc, slur) for arc in arcs):
            length = (stop[0].x if stop else strip.span.width) - (start[0].x if start else 0.0)
            jobs.append((length, 0, partial(draw_slur, strip, slur, start, stop)))
    for tuplet in strip.spanners:
        if isinstance(tuplet, Tuplet):
            members = (strip.shapes.get(chord) for chord in tuplet.chords)
            shapes = [shape for shape in members if shape and not shape.replaced]
            if any(shape.visible for shape in shapes):
                length = shapes[-1].x - shapes[0].x
                jobs.append((length, len(shapes), partial(draw_tuplet, strip, tuplet, shapes)))
    for _, _, draw in sorted(jobs, key=lambda job: job[:2]):
        draw()
    for slur, start, stop in found:
        if slur.kind in LETTERS and slur.start and start:
            _draw_letter(strip, slur.text or LETTERS[slur.kind], slur.start.format, start, stop)


def _spans(slur: NoteSpanner, inner: NoteSpanner) -> bool:
    """A hammer-on under a slur needs no arc of its own."""
    chords = [end.chord for end in (slur.start, inner.start, inner.stop, slur.stop) if end]
    moments = [(chord.measure, chord.onset) for chord in chords]
    together = len({(chord.staff, chord.voice) for chord in chords}) == 1
    return len(chords) == 4 and together and moments == sorted(moments)


def _draw_letter(strip: Strip, text: str, format: Format, start: End, stop: End | None) -> None:
    first = start[0]
    staff = strip.staves[first.staff]
    x = (first.center + (stop[0].center if stop else system_end(strip, staff))) / 2
    label = plain_text(text, roles.TECHNICAL, strip.kit, format, "center")
    piece = Piece("technical", label, x, first.source, Format(color=format.color))
    place(strip, staff, [piece], is_above(format, None, True))
