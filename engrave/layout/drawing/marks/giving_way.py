"""How each kind of mark gives way: by how much it may move, shorten or leave gaps."""

from __future__ import annotations

import math
from collections.abc import Container
from typing import Final

from engrave.display.sheet import Item
from engrave.layout.core.boxes import shifted
from engrave.layout.core.ink_map import around, ink_boxes
from engrave.layout.core.stencil import Stencil, overlay
from engrave.layout.drawing.marks import arbiter
from engrave.layout.drawing.marks.making_way import make_way
from engrave.layout.drawing.marks.piece import Piece, draw
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip

HEAD_HEIGHT: Final = 10.0
LONGEST_TERM: Final = 50.0  # such as "arco"
LINE_GAP: Final = 4.0  # between a line's end and the ink that it stops for
SHORTEST_LINE: Final = 18.0
MOST_TRIMMED: Final = 0.25  # of a stated line, which else moves up or down
GRAZE: Final = 3.0  # words that reach no deeper into a staff were not meant to stand in it
HALF_LINE: Final = 0.6  # of a staff line's thickness
OFF_LINE: Final = 3.0  # so that white shows between a letter and a staff line
BEFORE_NOTE: Final = 24.0  # enough for a dynamic to stand clear before its note

# For each kind, how far the arbiter may move it along the staff without its meaning another
# note, and how far outside all other ink it can stand and still be read with its staff.
LATITUDE: Final = {
    "dynamics": (15.0, 100.0),
    "words": (12.0, 300.0),
    "metronome": (12.0, 300.0),
    "rehearsal": (15.0, 300.0),
    "image": (0.0, 1000.0),
    "footnote": (0.0, 1000.0),
    "harmony": (6.0, 200.0),
    "measure-number": (9.0, 200.0),
    "fingering": (9.0, 100.0),
    "articulation": (0.0, 100.0),
    "wedge": (0.0, 100.0),
    "pedal": (0.0, 130.0),
}
MAY_STAND_IN_STAFF: Final = ("words", "fingering", "articulation", "technical")
HARD_PRESSED: Final = 3  # times as far along the staff, where there is no other place
USUAL_LATITUDE: Final = (0.0, arbiter.ADRIFT)


def draw_proposed(
    strip: Strip,
    staff: Staff,
    pieces: list[Piece],
    heights: list[float],
    above: bool,
    reach: float = arbiter.REACH,
) -> list[Item]:
    """At these heights, or as near as the arbiter allows. Draws nothing where it refuses."""
    if staff.neighbours and (home := _home(strip, staff, heights[0])) is not staff:
        offset = strip.offset(staff, home.index)
        staff, heights = home, [y - offset for y in heights]
        above = heights[0] < home.height / 2
    if pieces[0].kind == "words" and not strip.span.strict:
        off = _off_outer_line(staff, pieces[0], heights[0])
        heights = [y + off for y in heights]
    marks = [(piece.stencil, piece.x, y) for piece, y in zip(pieces, heights, strict=True)]
    sideways, adrift = _latitude(pieces)
    move = arbiter.settle(strip, staff, marks, sideways, reach, adrift)
    if move == arbiter.STAY:
        return draw(staff, pieces, heights, arbiter.STAY)
    far = move is None or math.hypot(*move) > arbiter.NUDGE
    if far and _is_astray(staff, marks[0], above, pieces[0].kind):
        return []
    if len(pieces) == 1 and (move is None or abs(move[1]) > HEAD_HEIGHT):
        move = _before_note(strip, staff, pieces[0], heights[0]) or move
    if staff.neighbours and (move is None or HEAD_HEIGHT < abs(move[0]) <= sideways):
        # The next resort would be to move a staff.
        make_way(strip, staff, [box for s, x, y in marks for box in ink_boxes(s.ink, x, y)])
        move = arbiter.settle(strip, staff, marks, sideways, reach, adrift)
        move = move or arbiter.settle(strip, staff, marks, sideways * HARD_PRESSED, reach, adrift)
    if move and len(pieces) == 1 and pieces[0].kind == "dynamics" and abs(move[1]) > arbiter.NUDGE:
        move = _out_of_crevice(strip, staff, pieces[0], heights[0], move) or move
    if len(pieces) == 1 and (shorter := _shorter(staff, pieces[0], heights[0], move)):
        return draw(staff, [shorter], heights, arbiter.STAY)
    if move is None and len(pieces) > 1 and pieces[-1].kind == "dashes":
        *words, dashes = pieces
        if items := draw_proposed(strip, staff, words, heights[:-1], above, reach):
            y = heights[-1] + items[0].y - heights[0]
            return items + draw(staff, [interrupted(staff, dashes, y)], [y], arbiter.STAY)
    return draw(staff, pieces, heights, move) if move else []


def _off_outer_line(staff: Staff, words: Piece, y: float) -> float:
    """How far words move that were meant to stand outside the staff, but graze it.

    Their author's font is seldom just as tall as ours.
    """
    _, top, _, bottom = frame = words.stencil.box(words.x, y)
    if -HALF_LINE < staff.height - top < GRAZE:
        off = staff.height + OFF_LINE - top
    elif -HALF_LINE < bottom < GRAZE:
        off = -OFF_LINE - bottom
    else:
        return 0.0
    return off if arbiter.is_clear(staff, shifted([frame], 0.0, off)) else 0.0


def _out_of_crevice(
    strip: Strip, staff: Staff, dynamic: Piece, y: float, move: arbiter.Move
) -> arbiter.Move | None:
    """Having lost its height anyway, it stands before its note sooner than be wedged in."""
    frame = [dynamic.stencil.box(dynamic.x, y)]
    if arbiter.is_clear(staff, shifted(frame, *move), 2 * arbiter.LEAST_AIR):
        return None
    aside = arbiter.nearest_clear(strip, staff, frame, BEFORE_NOTE, HEAD_HEIGHT, arbiter.AIR)
    starts = [bar.x / staff.scale for bar in strip.span.bars]
    barline = max([x for x in starts if x < dynamic.right], default=0.0)
    return aside if aside and barline - dynamic.left < aside[0] < 0 else None


def _shorter(staff: Staff, line: Piece, y: float, move: arbiter.Move | None) -> Piece | None:
    """A line keeps its height and loses an end, where that changes less than the move would."""
    shorter = trimmed(staff, line, y, MOST_TRIMMED * (1 if move else 2))
    lost = line.stencil.width - shorter.stencil.width if shorter else 0.0
    return shorter if lost > 0 and (move is None or lost < 2 * abs(move[1])) else None


def off_other_staves(
    strip: Strip, staff: Staff, pieces: list[Piece], heights: list[float], above: bool
) -> arbiter.Move:
    """How marks must move whose automatic place was found by their own staff's skyline alone."""
    marks = [(piece.stencil, piece.x, y) for piece, y in zip(pieces, heights, strict=True)]
    whole = around([stencil.box(x, y) for stencil, x, y in marks])
    between = staff.index + (-1 if above else 1) in strip.staves
    joined = strip.crossed and between
    if strip.span.strict or not (joined or arbiter.meets_neighbour(strip, staff, whole)):
        return arbiter.STAY
    move = _beside_notes(strip, staff, marks, above, _latitude(pieces)[0])
    if move is None and between:
        strip.staves[staff.index - above].cramped = True
    return move or arbiter.STAY


def trimmed(
    staff: Staff, line: Piece, y: float, most: float, ignoring: Container[Item] = ()
) -> Piece | None:
    """A line at that height without the ends that touch ink, if `most` of it or less must go."""
    if line.redrawn is None:
        return None
    stretches = arbiter.clear_stretches(staff, line.stencil.box(line.x, y), LINE_GAP, ignoring)
    left, right = max(stretches, key=lambda stretch: stretch[1] - stretch[0], default=(0.0, 0.0))
    if right - left < max(line.stencil.width * (1 - most), SHORTEST_LINE):
        return None
    return Piece(line.kind, line.redrawn(right - left), left, line.source, line.format, line.drop)


def _beside_notes(
    strip: Strip,
    staff: Staff,
    marks: list[tuple[Stencil, float, float]],
    above: bool,
    sideways: float,
) -> arbiter.Move | None:
    """Where the place outside the skyline is another staff's, the clear one next to the notes.

    Ink that joins two staves may raise a skyline past the other staff altogether.
    """
    boxes = [box for stencil, x, y in marks for box in ink_boxes(stencil.ink, x, y)]
    if not boxes:
        return arbiter.STAY
    left, top, right, bottom = whole = around(boxes)
    under = [s for s in staff.shapes_between(left, right) if s.x < right and s.x + s.width > left]
    if above:
        back = min([0.0, *[shape.top - HEAD_HEIGHT / 2 for shape in under]]) - bottom
    else:
        back = max([staff.height, *[shape.bottom + HEAD_HEIGHT / 2 for shape in under]]) - top
    between = staff.index + (-1 if above else 1) in strip.staves
    lifted = strip.crossed and between and abs(back) > arbiter.REACH
    if not lifted and not arbiter.trespasses(staff, whole) and arbiter.is_clear(staff, boxes):
        return arbiter.STAY
    texts = [stencil.box(x, y) for stencil, x, y in marks if stencil.label]
    close = shifted(boxes + texts, 0.0, back)  # nothing may pass between the lines of a text
    for air in (arbiter.AIR, arbiter.LEAST_AIR):
        if move := arbiter.nearest_clear(strip, staff, close, sideways, arbiter.ADRIFT, air):
            return move[0], move[1] + back
    return None


def _is_astray(staff: Staff, mark: tuple[Stencil, float, float], above: bool, kind: str) -> bool:
    """On the wrong side or in the staff, a place that is not clear is not worth staying near."""
    stencil, _, y = mark
    middle = y + (stencil.top + stencil.bottom) / 2
    if kind in MAY_STAND_IN_STAFF:
        return middle > staff.height if above else middle < 0
    return middle > 0 if above else middle < staff.height


def _before_note(strip: Strip, staff: Staff, term: Piece, y: float) -> arbiter.Move | None:
    """A short term with a height but no x, where its note leaves it no room, ends at the note."""
    format, width = term.format, term.stencil.advance
    if term.kind != "words" or y > 0 or width > LONGEST_TERM:
        return None
    if format.default_x is not None or format.halign or format.justify:
        return None
    boxes = ink_boxes(term.stencil.ink, term.x, y)
    if arbiter.is_clear(staff, boxes, ignoring={item for item in staff.items if item.label}):
        return None  # it stacks on the other text instead
    move = arbiter.settle(strip, staff, [(term.stencil, term.x - width, y)], reach=arbiter.NUDGE)
    return (move[0] - width, move[1]) if move and term.left > width else None


def interrupted(staff: Staff, dashes: Piece, y: float) -> Piece:
    """Dashes only say that their words still hold, so they may leave gaps for other ink."""
    stretches = arbiter.clear_stretches(staff, dashes.stencil.box(dashes.x, y), LINE_GAP)
    if dashes.redrawn:
        dashes.stencil = overlay(
            dashes.redrawn(right - left).moved(left - dashes.x) for left, right in stretches
        )
    return dashes


def _home(strip: Strip, staff: Staff, y: float) -> Staff:
    """A mark that stands in or beyond another staff of its part goes with that staff."""
    home = staff
    while strip.settled:
        other = strip.staves.get(home.index + (1 if y > 0 else -1))
        if other is None or other.scale != staff.scale:
            break
        top = strip.offset(staff, other.index)
        if y < top + other.height / 2 if y > 0 else y > top + other.height / 2:
            break
        home = other
    return home


def _latitude(pieces: list[Piece]) -> tuple[float, float]:
    sideways, adrift = zip(*[LATITUDE.get(p.kind, USUAL_LATITUDE) for p in pieces], strict=True)
    return min(sideways), max(adrift)
