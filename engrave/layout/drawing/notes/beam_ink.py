"""The ink of a beam, and the room that it takes."""

from __future__ import annotations

from typing import Final

from engrave.display.ink import Path, Rect
from engrave.display.sheet import Item
from engrave.layout.core.stencil import Box
from engrave.layout.drawing.notes.stems import Group, Line, Stem, has_stemlet
from engrave.layout.geometry.system import Strip
from engrave.score.notes import Beam

HOOK: Final = 11.0
HOOK_SHARE: Final = 0.6  # of the way to the next stem, at most
STEMLET: Final = 6.0  # beyond the innermost beam
PIECE: Final = 24.0
PIECE_RISE: Final = 1.5
GOES_ON: Final = ("begin", "continue")
COMES_IN: Final = ("continue", "end")


def draw_beam(beam: Beam, group: Group, line: Line, strip: Strip) -> None:
    stems, half, left = group.stems, group.half, group.left
    overlap = strip.kit.style.stem / 2.0
    y, slope = line.y - line.x * line.slope, line.slope
    points: list[float] = []
    for level in range(group.most):
        whole = level == 0 and len(stems) > 1
        for x0, x1 in [(left, group.right)] if whole else _segments(stems, level, group.size):
            x0, x1 = x0 - overlap, x1 + overlap
            drop0 = drop1 = level * group.inward
            if beam.fan:
                share0, share1 = (x0 - left) / group.width, (x1 - left) / group.width
                drop0 *= share0 if beam.fan == "accel" else 1 - share0
                drop1 *= share1 if beam.fan == "accel" else 1 - share1
            y0, y1 = y + x0 * slope + drop0, y + x1 * slope + drop1
            points += (x0, y0 - half, x1, y1 - half, x1, y1 + half, x0, y0 + half)
    items, format, source = group.staff.items, beam.format, stems[0].shape.source
    if points:
        ink = (Path("MLLLZ" * (len(points) // 8), tuple(points)),)
        items.append(Item("beam", ink, 0.0, 0.0, source, format.color, None, format.id))
    for stem in stems if len(group.notes) < len(stems) else ():
        if stem.shape.chord.rest and has_stemlet(stem.shape):
            length = group.pitch * (stem.beams - 1) + half + STEMLET * group.size
            top = line.at(stem.x) - (0.0 if group.up else length)
            stemlet = (Rect(stem.x - overlap, top, 2 * overlap, length),)
            items.append(Item("stem", stemlet, 0.0, 0.0, stem.shape.source, format.color))


def _segments(stems: list[Stem], level: int, size: float) -> list[tuple[float, float]]:
    """The stretches of one level. One that a system's end cuts off keeps a short stub."""
    segments: list[tuple[float, float]] = []
    start: float | None = None
    final = len(stems) - 1
    for index, stem in enumerate(stems):
        beams = stem.shape.chord.beams
        if level >= len(beams):
            continue
        value, last = beams[level], index == final
        onward = () if last else stems[index + 1].shape.chord.beams
        if value in GOES_ON and len(onward) > level and onward[level] in COMES_IN:
            if start is None:
                start = stem.x
        elif start is not None:
            segments.append((start, stem.x + (HOOK if last and value == "continue" else 0.0)))
            start = None
        elif value in ("begin", "forward hook") or (value == "continue" and not index):
            room = HOOK if last else (stems[index + 1].x - stem.x) * HOOK_SHARE
            segments.append((stem.x, stem.x + min(HOOK * size, room)))
        else:
            room = (stem.x - stems[index - 1].x) * HOOK_SHARE if index else HOOK
            segments.append((stem.x - min(HOOK * size, room), stem.x))
    return segments


def pieces(group: Group, line: Line) -> list[tuple[Stem, Box]]:
    """Boxes that follow it closely, each with the stem that is nearest."""
    stems, found = group.stems, []
    reach = group.half + 0.5
    most = min(PIECE, PIECE_RISE / abs(line.slope)) if line.slope else PIECE
    x = group.left
    for index, stem in enumerate(stems, 1):
        stop = (stem.x + stems[index].x) / 2.0 if index < len(stems) else group.right
        stack = group.inward * (stem.beams - 1)
        top, bottom = (-reach, stack + reach) if group.up else (stack - reach, reach)
        while x < stop:
            end = x + most if x + 1.5 * most < stop else stop
            y = line.y + ((x + end) / 2.0 - line.x) * line.slope
            found.append((stem, (x, y + top, end, y + bottom)))
            x = end
    return found
