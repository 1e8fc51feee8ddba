"""Lines that stand in a row with words and dynamics: wedges, dashes and brackets."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Final

from engrave.layout.core import roles
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Stencil, overlay, path
from engrave.layout.core.text import plain_text
from engrave.layout.drawing.marks.placement import Piece, is_above, stated_y
from engrave.layout.drawing.marks.rows import LINE_AXIS, Layer, Row, dynamics_side
from engrave.layout.drawing.spanners.ends import (
    closing_x,
    line_format,
    lines,
    moment_or,
    moment_x,
    system_end,
    system_start,
)
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.layout.symbols.strokes import arrowhead, stroke
from engrave.score.formatting import Format
from engrave.score.spanners import Line, Moment

OPENING: Final = 11.5
GAP: Final = 5.0
AFTER_WORDS: Final = 10.0  # or the point of a hairpin reads as part of the word
FEW_DASHES: Final = 30.0  # words alone say as much as they would with a line so short
SHORTEST: Final = 24.0  # a shorter hairpin looks like an accent
CRAMPED: Final = 15.0  # one that marks leave no more than this passes outside them
BEFORE_NOTE: Final = 5.0
NIENTE_RADIUS: Final = 2.6
STEEPEST: Final = 5.0
HOOK: Final = 10.0
VOICE_SIGNS: Final = {"Hauptstimme": "analyticsHauptstimme", "Nebenstimme": "analyticsNebenstimme"}


def add_lines(strip: Strip, rows: list[Row]) -> None:
    """Each becomes a row, or joins the row of the words that it continues."""
    texts = list(rows)
    for line, starts, stops in lines(strip, "wedge", "dashes", "bracket", "principal-voice"):
        format, wedge = line_format(strip, line, starts), line.kind == "wedge"
        staff = strip.staff(line.staff)
        above = is_above(format, line.placement, strip.part.has_lyrics or not wedge)
        moment = (line.start.measure, line.start.onset + line.start.offset)
        words = None if wedge or not starts else _words_before(texts, line, moment, above, strip)
        height = stated_y(staff, format)
        if words:
            staff, above = words.staff, words.above
        elif line.kind in ("wedge", "dashes"):
            staff, above = dynamics_side(strip, staff, above, height is not None)
        near = [row for row in texts if row is words or _is_in_line(row, staff, above, height)]
        left, right = _extent(strip, staff, line, starts, stops, near)
        needless = words and stops and not strip.span.strict
        if line.kind == "dashes" and right - left < (FEW_DASHES if needless else 4):
            continue
        redrawn: Callable[[float], Stencil] | None = None
        if wedge:
            redrawn = partial(_wedge, line, starts, stops, strip.kit, staff)
        elif line.kind == "dashes":
            redrawn = partial(_dashes, format, strip.kit)
        if redrawn:
            stencil = redrawn(right - left)
        else:
            stencil = _bracket(line, max(right - left, 8.0), starts, stops, strip.kit)
        level = None
        if (
            starts
            and strip.holds(line.stop.measure)
            and (slope := _slope(staff, line, right - left))
        ):
            level, stencil, redrawn = stencil, stencil.sheared(slope), None
        source = strip.source(line.start.measure)
        piece = Piece(line.kind, stencil, left, source, format, LINE_AXIS, redrawn, level)
        if words:
            words.pieces.append(piece)
        else:
            layer: Layer = "dynamics" if line.kind in ("wedge", "dashes") else "words"
            rows.append(Row(staff, above, layer, [piece], moment, movable=False))
            rows[-1].barred = wedge and not (starts and stops) and _meets_crossing(strip, line)


def _is_in_line(row: Row, staff: Staff, above: bool, height: float | None) -> bool:
    if row.staff is not staff or row.above != above or row.layer != "dynamics":
        return False
    own = row.height
    return height is None or own is None or abs(own + LINE_AXIS - height) < OPENING


def _meets_crossing(strip: Strip, line: Line) -> bool:
    """Whether stems join the staves anywhere along it. All its systems must agree on its side."""
    if strip.part.staves == 1:
        return False
    staves: dict[object, int] = {}
    return any(
        staves.setdefault(chord.beam or chord, note.staff) != note.staff
        for measure in strip.part.measures[line.start.measure : line.stop.measure + 1]
        for chord in measure.chords
        if not chord.grace and not chord.rest and line.covers(chord)
        for note in chord.notes
    )


def _slope(staff: Staff, line: Line, length: float) -> float:
    """Where the file gives each end a height of its own."""
    first, last = stated_y(staff, line.start.format), stated_y(staff, line.stop.format)
    if first is None or last is None:
        return 0.0
    return (last - first) / length if abs(last - first) < STEEPEST * length else 0.0


def _words_before(
    rows: list[Row], line: Line, moment: tuple[int, int], above: bool, strip: Strip
) -> Row | None:
    staff, side = dynamics_side(strip, strip.staff(line.staff), above, False)
    for row in reversed(rows):
        here = (row.staff.index == line.staff and row.above == above) or (
            row.staff is staff and row.above == side
        )
        if here and row.moment == moment and row.pieces[-1].kind == "words":
            return row
    return None


def _extent(
    strip: Strip, staff: Staff, line: Line, starts: bool, stops: bool, near: list[Row]
) -> tuple[float, float]:
    """From its first note to just before the next, unless the file says otherwise."""
    left = moment_x(strip, staff, line.start) if starts else system_start(strip, staff)
    right = system_end(strip, staff)
    if stops:
        right = closing_x(strip, staff, line) - BEFORE_NOTE
    left, right = _between_marks(line, left, right, near, system_end(strip, staff))
    start = moment_or(strip, staff, line.start, left) if starts else left
    here = stops and strip.holds(line.stop.measure)
    stop = moment_or(strip, staff, line.stop, right) if here else right
    if not strip.span.strict:
        stop = min(stop, staff.width)
        if stop - start < min(CRAMPED, right - left):  # the file's ends leave nothing to read
            start, stop = left, right
    return start, max(stop, start + (6.0 if line.kind == "wedge" else 0.0))


def _between_marks(
    line: Line, start: float, stop: float, near: list[Row], edge: float
) -> tuple[float, float]:
    """Short of the marks at either end."""
    left, right = start, stop
    begun = (line.start.measure, line.start.onset + line.start.offset)
    among_graces = line.start[:2] == line.stop[:2] and line.stop.after_graces > 0
    after_words, limit = False, edge
    for row in sorted(near, key=lambda row: row.left):
        at_start = (row.moment <= begun and not among_graces) or row.left < start + 4
        if at_start and left < row.right + GAP and row.right < stop + 40:
            after_words = row.pieces[-1].kind == "words"
            left = row.right + (AFTER_WORDS if after_words and line.kind == "wedge" else GAP)
        elif start < row.left < right + GAP and (row.right > stop - 14 or line.kind == "dashes"):
            right = limit = row.left - GAP
        elif row.left >= right:
            limit = min(limit, row.left - GAP)
    if line.kind != "wedge" or right - left >= SHORTEST:
        return left, right
    if after_words or min(left + SHORTEST, limit) - left < CRAMPED:
        # There is no room on their line, so it passes them by.
        left, limit = start, limit if after_words and limit - start >= SHORTEST else edge
        right = max(min(stop, limit), min(left + SHORTEST, limit))
        return min(left, right - SHORTEST), right
    return left, min(left + SHORTEST, limit)


def number(moment: Moment, attribute: str, default: float) -> float:
    try:
        value = float(moment.get(attribute))
    except ValueError:
        return default
    return value if math.isfinite(value) and 0 <= value < 500 else default


def _wedge(line: Line, starts: bool, stops: bool, kit: Kit, staff: Staff, length: float) -> Stencil:
    growing = line.start.type == "crescendo"
    spread = number(line.stop if growing else line.start, "spread", 0.0) / staff.scale
    full = spread if spread and staff.obeys else min(OPENING, 4 + length * 0.3)
    at_point, at_mouth = (starts, stops) if growing else (stops, starts)
    narrow, wide = (0.0 if at_point else full * 0.35) / 2, full * (1.0 if at_mouth else 0.7) / 2
    niente = at_point and "yes" in (line.start.get("niente"), line.stop.get("niente"))
    point, mouth = (0.0, length) if growing else (length, 0.0)
    parts = []
    width, format = kit.style.wedge, line.start.format
    if niente:
        way = 1 if growing else -1
        parts.append(_circle(NIENTE_RADIUS, width).moved(point + way * NIENTE_RADIUS))
        point += 2 * way * NIENTE_RADIUS
    if narrow or format.line_type in ("dashed", "dotted"):
        for side in (-1, 1):
            parts.append(stroke((point, side * narrow, mouth, side * wide), width, format, kit))
    else:
        parts.append(path("MLL", (mouth, -wide, point, 0.0, mouth, wide), width, rounded=True))
    return overlay(parts)


def _dashes(format: Format, kit: Kit, length: float) -> Stencil:
    return stroke((0.0, 0.0, length, 0.0), kit.style.dashes, format, kit, "dashed")


def _circle(r: float, width: float) -> Stencil:
    k = r * 0.5523  # four cubics make a circle with their controls this far out
    half = (r, k, k, r, 0, r, -k, r, -r, k, -r, 0)
    return path("MCCCCZ", (r, 0, *half, *(-value for value in half)), width)


def _bracket(line: Line, length: float, starts: bool, stops: bool, kit: Kit) -> Stencil:
    width, left = kit.style.bracket_line, 0.0
    parts = []
    ends = [(line.start, starts), (line.stop, stops)]
    jogs = [moment.get("line-end", "none") if here else "none" for moment, here in ends]
    if line.kind == "principal-voice":
        symbol = line.start.get("symbol")
        jogs = ["down" if starts and symbol == "plain" else "none", "down" if stops else "none"]
        if starts and (symbol in VOICE_SIGNS or line.text):
            sign = (
                kit.glyph(VOICE_SIGNS[symbol])
                if symbol in VOICE_SIGNS
                else plain_text(line.text, roles.WORDS, kit)
            )
            parts.append(sign.moved(0.0, -sign.top - width / 2))
            left = min(sign.right, length)
        if symbol == "none":
            return overlay(parts)
    parts.append(stroke((left, 0.0, length, 0.0), width, line.start.format, kit))
    for (moment, _), jog, x in zip(ends, jogs, (0.0, length), strict=True):
        reach = number(moment, "end-length", HOOK)
        if jog == "arrow":
            parts.append(arrowhead(kit).scaled(1 if x else -1, 1).moved(x))
        elif jog != "none":
            top = {"up": -reach, "down": -width / 2}.get(jog, -reach / 2)
            bottom = {"up": width / 2, "down": reach}.get(jog, reach / 2)
            parts.append(path("ML", (x, top, x, bottom), width))
    return overlay(parts)
