"""Tuplet numbers and brackets."""

from __future__ import annotations

from typing import Final

from engrave.display.sheet import Item
from engrave.layout.core.stencil import Stencil, overlay, path
from engrave.layout.drawing.marks.placement import is_above, nudge, stated_y
from engrave.layout.geometry.chord import ChordShape
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.layout.symbols.tuplets import tuplet_label
from engrave.score.spanners import Tuplet

HOOK: Final = 6.0
PADDING: Final = 3.5
LABEL_GAP: Final = 3.0
STEEPEST: Final = 0.2


def draw_tuplet(strip: Strip, tuplet: Tuplet, shapes: list[ChordShape]) -> None:
    label = tuplet_label(tuplet, strip.kit)
    notes = [shape for shape in shapes if not shape.chord.rest] or shapes
    side = next((shape.side for shape in shapes if shape.side), 0)
    ups = sum(1 if shape.up else -1 for shape in notes)
    usual = side < 0 if side else ups >= 0 or bool(notes[0].chord.lyrics)
    above = is_above(tuplet.format, None, usual)
    beam = shapes[0].chord.beam
    beamed = beam is not None and all(shape.chord.beam is beam for shape in (*notes, shapes[-1]))
    bracket = tuplet.bracket
    if bracket is None:
        bracket = bool(label.ink) and len(shapes) > 1 and not (beamed and notes[0].up == above)
    if not label.ink and not bracket:
        return
    staves = [shape.staff for shape in shapes]
    if min(staves) != max(staves):
        strip.crossed = True
        if not tuplet.format.placement and len({shape.up for shape in notes}) == 1:
            above = notes[0].up
    staff = strip.staves[min(staves) if above else max(staves)]
    first, last = shapes[0], shapes[-1]
    label = label.scaled(first.size) if first.size < 1 else label
    if bracket:
        stencil, x, y = _bracketed(strip, staff, tuplet, shapes, label, above)
    else:
        on_stems = beamed and first.up == last.up == above
        x = (first.x + last.x) / 2 + (first.stem_x if on_stems else first.width / 2)
        stencil, y = label, _clear(staff, label, x, above)
    fixed = stated_y(staff, tuplet.format)
    if fixed is not None:
        y = fixed
    elif staff.obeys:
        y -= tuplet.format.relative_y / staff.scale
    x += nudge(staff, tuplet.format)
    format = tuplet.format
    item = Item("tuplet", stencil.ink, x, y, first.source, format.color, label.label, format.id)
    staff.items.append(item)
    box = stencil.box(x, y)
    staff.cover(*box)
    staff.obstacles.append(box)


def _clear(staff: Staff, label: Stencil, x: float, above: bool) -> float:
    left, right = x + label.left - 1, x + label.right + 1
    if above:
        return -staff.above.height(left, right) - PADDING - label.bottom
    return staff.below.height(left, right) + PADDING - label.top


def _bracketed(
    strip: Strip,
    staff: Staff,
    tuplet: Tuplet,
    shapes: list[ChordShape],
    label: Stencil,
    above: bool,
) -> tuple[Stencil, float, float]:
    """The stencil about the middle of the bracket's line, and that point."""
    first, last = shapes[0], shapes[-1]
    left, right = first.x - 1.5, last.x + last.width + 1.5
    if first.stemmed and first.up and above:
        left = first.x + first.stem_x - 4
    if last.stemmed and not last.up and not above:
        right = last.x + last.stem_x + 4
    half = max((right - left) / 2, label.width / 2 + LABEL_GAP + 3)
    x = (left + right) / 2
    outward = -1.0 if above else 1.0
    skyline = staff.above if above else staff.below
    heights = [skyline.height(shape.x, shape.x + shape.width) for shape in shapes]
    rise = 0.0
    if not (first.chord.rest or last.chord.rest) and max(heights) == max(heights[0], heights[-1]):
        rise = max(-STEEPEST * 2 * half, min(STEEPEST * 2 * half, heights[-1] - heights[0]))
    height = skyline.height_under_slope(x - half, x + half, rise) + rise / 2
    height += PADDING + max(HOOK - 1, label.height / 2)
    slope, hook = outward * rise / (2 * half), -outward * HOOK
    gap = label.width / 2 + LABEL_GAP if label.ink else 0.0
    points: list[float] = []
    curved = tuplet.format.line_shape == "curved"
    for way, closed in (
        (-1, first.chord is tuplet.chords[0]),
        (1, last.chord is tuplet.chords[-1]),
    ):
        end, inner = way * half, way * gap
        tip = (end, end * slope + (hook if closed else 0.0))
        corner = (end * 0.75, end * 0.75 * slope) if curved else (end, end * slope)
        middle = ((end + inner) / 2, (end + inner) / 2 * slope) if curved else ()
        points += (*tip, *corner, *middle, inner, inner * slope)
    line = path("MCMC" if curved else "MLLMLL", tuple(points), strip.kit.style.tuplet_bracket)
    return overlay([line, label]), x, height * outward
