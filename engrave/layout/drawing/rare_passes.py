"""The passes that many scores never need. Each is imported when a strip first has work for it."""

from __future__ import annotations

from itertools import chain
from operator import attrgetter

from engrave.layout.drawing.marks.on_notes import Attached
from engrave.layout.geometry.system import Strip


def draw_tremolos(strip: Strip) -> None:
    if any(map(attrgetter("tremolo"), strip.shapes)):
        from engrave.layout.drawing.notes import tremolos

        tremolos.draw_tremolos(strip)


def draw_arpeggios(strip: Strip) -> None:
    if any(staff.marked for staff in strip.staves.values()):
        from engrave.layout.drawing.notes import arpeggios

        arpeggios.draw_arpeggios(strip)


def draw_glissandos(strip: Strip) -> None:
    if "glissando" in strip.kinds or "slide" in strip.kinds:
        from engrave.layout.drawing.spanners import glissandos

        glissandos.draw_glissandos(strip)


def draw_wavy_lines(strip: Strip, marks: list[Attached]) -> list[Attached]:
    if "wavy-line" in strip.kinds:
        from engrave.layout.drawing.spanners import glissandos

        return glissandos.draw_wavy_lines(strip, marks)
    return marks


def draw_octave_shifts(strip: Strip) -> None:
    if "octave-shift" in strip.kinds:
        from engrave.layout.drawing.spanners import octaves

        octaves.draw_octave_shifts(strip)


def draw_pedals(strip: Strip) -> None:
    if "pedal" in strip.kinds:
        from engrave.layout.drawing.spanners import pedals

        pedals.draw_pedals(strip)


def draw_endings(strip: Strip) -> None:
    if strip.span.endings:
        from engrave.layout.drawing.spanners import endings

        endings.draw_endings(strip)


def draw_figured_bass(strip: Strip) -> None:
    if any(measure.figured_bass for _, part in strip.bars for measure in part.measures):
        from engrave.layout.drawing.marks import harmony

        harmony.draw_figured_bass(strip)


def draw_harmonies(strip: Strip) -> None:
    own = (measure for _, part in strip.bars for measure in part.measures)
    if any(measure.harmonies for measure in chain(own, strip.borrowed.values())):
        from engrave.layout.drawing.marks import harmony

        harmony.draw_harmonies(strip)
