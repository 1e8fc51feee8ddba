"""Tremolo strokes, on one stem or between two."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.stencil import path
from engrave.layout.drawing.marks.placement import note_point
from engrave.layout.geometry.chord import ChordShape
from engrave.layout.geometry.system import Strip
from engrave.score.notes import Tremolo

STROKE_PITCH: Final = 7.5
STROKE_HALF_WIDTH: Final = 6.0
STEEPEST: Final = 0.3


def draw_tremolos(strip: Strip) -> None:
    waiting: dict[str, ChordShape] = {}
    for chord, shape in strip.shapes.items():
        tremolo = chord.tremolo
        if not tremolo or not shape.visible:
            continue
        if tremolo.type == "start":
            waiting[chord.voice] = shape
        elif tremolo.type != "stop":
            _on_stem(shape, tremolo, strip)
        elif chord.voice in waiting:
            _between(waiting.pop(chord.voice), shape, tremolo, strip)
    for shape in waiting.values():
        if shape.chord.tremolo:
            _on_stem(shape, shape.chord.tremolo, strip)


def _on_stem(shape: ChordShape, tremolo: Tremolo, strip: Strip) -> None:
    size, outward = shape.size, -1 if shape.up else 1
    if tremolo.type == "unmeasured" or tremolo.format.smufl:
        stencil = strip.kit.glyph(tremolo.format.smufl or "buzzRoll", size)
    else:
        points: list[float] = []
        for stroke in range(tremolo.strokes):
            x, y = STROKE_HALF_WIDTH, stroke * STROKE_PITCH
            points += (-x, y, x, y - 4.4, x, y, -x, y + 4.4)
        if not points:
            return
        stencil = path("MLLLZ" * tremolo.strokes, tuple(points)).scaled(size)
    near = (shape.top if shape.up else shape.bottom) + outward * 6 * size
    if shape.stemmed:
        beams = len(shape.chord.beams) if shape.chord.beam else 0
        taken = (
            STROKE_PITCH * beams if beams else (7.0 * shape.chord.type - 3 if shape.flag else 0.0)
        )
        x, y = shape.x + shape.stem_x, (near + shape.tip - outward * taken * size) / 2
    else:
        x, y = shape.center, near + outward * (3 + stencil.height / 2)
    x -= stencil.center
    y -= (stencil.top + stencil.bottom) / 2
    staff = strip.staves[shape.staff]
    # Strokes stay on the stem, wherever the exporter's own stem was.
    x, y = note_point(staff, tremolo.format._replace(default_x=None, default_y=None), x, x, y)
    staff.add("tremolo", stencil, x, y, shape.source, tremolo.format)
    shape.ink += (stencil.box(x, y),)


def _between(first: ChordShape, second: ChordShape, tremolo: Tremolo, strip: Strip) -> None:
    staff = strip.staves[first.staff]
    if second.staff != first.staff:
        strip.crossed = True
        if not strip.settled:
            return
    offset = strip.offset(staff, second.staff)
    half = strip.kit.style.beam * first.size / 2
    pitch = STROKE_PITCH * first.size
    count = max(tremolo.strokes, 1)
    stack = pitch * (count - 1)

    def middle(shape: ChordShape) -> float:
        if not shape.stemmed:
            return (shape.top + shape.bottom) / 2
        beams = len(shape.chord.beams) if shape.chord.beam else 0
        return shape.tip + (1 if shape.up else -1) * (half + pitch * beams + stack / 2)

    if first.stemmed and second.stemmed:
        x0, x1 = first.x + first.stem_x, second.x + second.stem_x
        # Strokes may join the stems of half notes, which cannot be taken for beamed notes.
        joined = first.chord.type == 1 and first.up == second.up and not offset
        inset = 0.0 if joined else min(6.0, (x1 - x0) / 5)
    else:
        x0, x1, joined = first.x + first.width, min([second.x, *[b[0] for b in second.ink]]), False
        inset = min(6.0, (x1 - x0) / 5)
    x0, x1 = x0 + inset, max(x1 - inset, x0 + inset + 4)
    y0, y1 = middle(first), middle(second) + offset
    if not joined:
        rise = max(-STEEPEST * (x1 - x0), min(STEEPEST * (x1 - x0), y1 - y0))
        y0, y1 = (y0 + y1 - rise) / 2, (y0 + y1 + rise) / 2
    points: list[float] = []
    for stroke in range(count):
        a, b = y0 + stroke * pitch - stack / 2, y1 + stroke * pitch - stack / 2
        points += (x0, a - half, x1, b - half, x1, b + half, x0, a + half)
    stencil = path("MLLLZ" * count, tuple(points))
    staff.add("tremolo", stencil, 0.0, 0.0, first.source, tremolo.format)
