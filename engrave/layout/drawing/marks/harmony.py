"""Chord symbols, frames and figured bass, each on one line through a system."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Final

from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import EMPTY, Stencil, overlay, rectangle
from engrave.layout.drawing.marks.arbiter import near_enough
from engrave.layout.drawing.marks.placement import (
    STRAY,
    Piece,
    is_above,
    keep_on_page,
    nudge,
    place_each,
    stated_x,
)
from engrave.layout.drawing.marks.rows import HEAD_MIDDLE, Row
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.layout.symbols.figured_bass import figure_stencils
from engrave.layout.symbols.frames import frame_stencil
from engrave.layout.symbols.harmony import harmony_stencil
from engrave.score.harmony import FiguredBass, Harmony
from engrave.score.notes import Chord
from engrave.score.rhythm import ONSET, QUARTER

GAP: Final = 16.0  # a symbol has spaces of its own, and two must not read as one
LEAST_GAP: Final = 9.0  # where the author's spacing leaves no more
FROM_STAFF: Final = 22.0
USUAL_HEIGHT: Final = 25.0  # what a symbol that states no height is compared by
ROW_HEIGHT: Final = 12.0  # stated heights that differ by as much are two rows
LONGEST_WITHOUT_CHANGE: Final = QUARTER  # chords seldom change within a beat
FIGURE_PITCH: Final = 17.0
FIGURES_FROM_STAFF: Final = 28.0


def symbol_and_frame(harmony: Harmony, kit: Kit) -> tuple[Stencil, Stencil]:
    """With x from their note. A symbol is centred over its frame."""
    symbol = harmony_stencil(harmony, kit)
    if not harmony.frame:
        return symbol, EMPTY
    frame = frame_stencil(harmony.frame, kit)
    if not (harmony.format.halign or harmony.format.justify):
        symbol = symbol.moved(HEAD_MIDDLE - symbol.center)
    return symbol, frame.moved(HEAD_MIDDLE) if harmony.frame.format.default_x is None else frame


def tiers(harmonies: Sequence[Harmony], chords: list[Chord]) -> list[int]:
    """For each symbol of a bar its row, counted from the staff.

    An alternative, or one with a height of its own, stands over another at the same moment. Other
    such symbols follow each other over a long note: that is how files show changes of chord in it.
    Over a short one they are alternatives too.
    """
    if len({(each.staff, each.onset) for each in harmonies}) == len(harmonies):
        return [0] * len(harmonies)
    long = {each.onset for each in chords if each.duration > LONGEST_WITHOUT_CHANGE}
    short = {each.onset for each in chords if each.duration} - long
    levels: dict[tuple[int, int, bool], set[tuple[int, bool, int]]] = {}
    keys = [(each.staff, each.onset, is_above(each.format, None, True)) for each in harmonies]
    own = []
    for turn, (harmony, key) in enumerate(zip(harmonies, keys, strict=True)):
        placed = harmony.format.default_x is not None or harmony.format.relative_x
        brief = harmony.onset in short and not placed
        own.append((*_level(harmony, key[2]), turn if brief else 0))
        levels.setdefault(key, set()).add(own[-1])
    ranks = {key: {level: n for n, level in enumerate(sorted(levels[key]))} for key in levels}
    return [ranks[key][level] for key, level in zip(keys, own, strict=True)]


def _level(harmony: Harmony, above: bool) -> tuple[int, bool]:
    format = harmony.format
    height = (USUAL_HEIGHT if format.default_y is None else format.default_y) + format.relative_y
    return round(height / ROW_HEIGHT) * (1 if above else -1), harmony.type == "alternate"


def draw_harmonies(strip: Strip) -> None:
    lines: dict[tuple[int, int, bool], list[Row]] = {}  # by tier, staff and side
    for bar, part in strip.bars:
        for index, measure in enumerate(part.measures, bar.first):
            harmonies = measure.harmonies
            if strip.borrowed:
                harmonies = sorted(harmonies + strip.borrowed[index].harmonies, key=ONSET)
            levels = tiers(harmonies, measure.chords) if harmonies else []
            for harmony, tier in zip(harmonies, levels, strict=True):
                staff, format = strip.staff(harmony.staff), harmony.format
                x = stated_x(strip, staff, format, index, harmony.onset)
                if pieces := _pieces(strip, staff, index, harmony, x):
                    key = (tier, staff.index, is_above(format, None, True))
                    row = Row(staff, key[2], "words", pieces, (index, harmony.onset), x is None)
                    lines.setdefault(key, []).append(row)
    for (_, index, above), rows in sorted(lines.items()):
        _part(strip, rows)
        for kind in ("frame", "harmony") if above else ("harmony", "frame"):
            if pieces := [piece for row in rows for piece in row.pieces if piece.kind == kind]:
                distance = 12.0 if kind == "frame" else FROM_STAFF if above else FROM_STAFF + 12
                place_each(strip, strip.staves[index], pieces, above, distance)


def _part(strip: Strip, rows: list[Row]) -> None:
    """Symbols that are too close push each other along, and back from the margin."""
    for before, row in pairwise(rows):
        gap = GAP - 1 if row.moment == before.moment else LEAST_GAP
        if row.movable:
            row.move(max(before.right + gap - row.left, 0.0))
    for row in rows:
        keep_on_page(strip, row.staff, row.pieces)
    for after, row in pairwise(reversed(rows)):
        if row.movable and after.movable:
            room = row.left - strip.span.left_edge / row.staff.scale
            row.move(-max(min(row.right + LEAST_GAP - after.left, room), 0.0))


def _pieces(
    strip: Strip, staff: Staff, measure: int, harmony: Harmony, x: float | None
) -> list[Piece]:
    symbol, frame = symbol_and_frame(harmony, strip.kit)
    format, source = harmony.format, strip.source(measure)
    if x is None:
        x = strip.span.x_at(measure, harmony.onset) / staff.scale
    bar, nudged = strip.span.bar_of(measure), x + nudge(staff, format)
    x = nudged if near_enough(strip, nudged * staff.scale, bar.x - STRAY, bar.end) else x
    pieces = []
    if harmony.frame:
        own = harmony.frame.format
        stated = (own.default_x or 0.0) / staff.scale if staff.obeys else 0.0
        pieces.append(Piece("frame", frame, x + stated + nudge(staff, own), source, own))
        if own.default_y is None:  # the height that the file gives leaves no room for our frame
            format = format._replace(default_y=None, relative_y=0.0)
    pieces.append(Piece("harmony", symbol, x, source, format))
    return [piece for piece in pieces if piece.stencil.ink]


def figure_stack(figured: FiguredBass, kit: Kit) -> Stencil:
    """With x from its note, and the first figure's baseline at y=0."""
    figures = figure_stencils(figured, kit)
    stack = overlay(s.moved(HEAD_MIDDLE, n * FIGURE_PITCH) for n, s in enumerate(figures))
    return stack.labelled(" ".join(s.label for s in figures if s.label) or "_")


def draw_figured_bass(strip: Strip) -> None:
    lines: dict[tuple[Staff, bool], list[Piece]] = {}
    for bar, part in strip.bars:
        for index, measure in enumerate(part.measures, bar.first):
            for figured in measure.figured_bass:
                staff, format = strip.staff(figured.staff), figured.format
                x = stated_x(strip, staff, format, index, figured.onset)
                if x is None:
                    x = strip.span.x_at(index, figured.onset) / staff.scale
                end = strip.span.x_at(index, figured.onset + figured.duration) / staff.scale
                stencil = _extended(figured, end - x, strip.kit)
                if stencil.ink:
                    piece = Piece(
                        "figured-bass", stencil, x + nudge(staff, format), part.source, format
                    )
                    lines.setdefault((staff, is_above(format, None, False)), []).append(piece)
    for (staff, above), pieces in lines.items():
        place_each(strip, staff, pieces, above, FROM_STAFF if above else FIGURES_FROM_STAFF)


def _extended(figured: FiguredBass, length: float, kit: Kit) -> Stencil:
    """Each figure draws its own stretch of an extender, up to the next one."""
    stack = figure_stack(figured, kit)
    parts = [stack]
    stencils = figure_stencils(figured, kit)
    for place_in_stack, (figure, stencil) in enumerate(zip(figured.figures, stencils, strict=True)):
        if figure.extend:
            left = HEAD_MIDDLE + stencil.right + 2 if stencil.ink else -1.0
            right = 2 * HEAD_MIDDLE if figure.extend == "stop" else length - 1
            y = place_in_stack * FIGURE_PITCH - 1
            if right > left:
                parts.append(rectangle(left, y, right, y + kit.style.lyric_line))
    return overlay(parts)
