"""Draws slurs and tuplets from the shortest to the longest, so that each encloses the last."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from engrave.layout.geometry.system import Strip
from engrave.layout.spanners.ends import note_spanners
from engrave.layout.spanners.slurs import draw_slur
from engrave.layout.spanners.tuplets import draw_tuplet
from engrave.score.spanners import Tuplet


def draw_slurs_and_tuplets(strip: Strip) -> None:
    jobs: list[tuple[float, int, Callable[[], None]]] = []
    for slur, start, stop in note_spanners(strip, "slur", "hammer-on", "pull-off"):
        length = (stop[0].x if stop else strip.span.width) - (start[0].x if start else 0.0)
        jobs.append((length, 0, partial(draw_slur, strip, slur, start, stop)))
    for tuplet in strip.spanners:
        if isinstance(tuplet, Tuplet):
            found = (strip.shapes.get(chord) for chord in tuplet.chords)
            shapes = [shape for shape in found if shape and not shape.replaced]
            if any(shape.visible for shape in shapes):
                length = shapes[-1].x - shapes[0].x
                jobs.append((length, len(shapes), partial(draw_tuplet, strip, tuplet, shapes)))
    for _, _, draw in sorted(jobs, key=lambda job: job[:2]):
        draw()
