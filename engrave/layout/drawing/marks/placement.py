"""The placement core: content, an anchor and formatting become coordinates, for every mark."""

from __future__ import annotations

from collections.abc import Callable, Container
from dataclasses import dataclass
from typing import Final

from engrave.display.sheet import Item, Source
from engrave.layout.core.boxes import shifted
from engrave.layout.core.ink_map import around, ink_boxes
from engrave.layout.core.stencil import Stencil, overlay
from engrave.layout.drawing.marks import arbiter
from engrave.layout.drawing.marks.making_way import make_way
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.score.formatting import PLAIN, Format

SIDE_PADDING: Final = 1.0
STRAY: Final = 60.0
HEAD_WIDTH: Final = 13.0  # a head that is off by no more may only stand beside its neighbour
HEAD_HEIGHT: Final = 10.0
LINE_GAP: Final = 4.0  # between a line's end and the ink that it stops for
SHORTEST_LINE: Final = 18.0
MOST_TRIMMED: Final = 0.25  # of a stated line, which else moves up or down

# For each kind, how far the arbiter may move it along the staff without its meaning another
# note, and how far outside all other ink it can stand and still be read with its staff.
LATITUDE: Final = {
    "dynamics": (15.0, 130.0),
    "words": (12.0, 300.0),
    "metronome": (12.0, 300.0),
    "rehearsal": (15.0, 300.0),
    "image": (0.0, 1000.0),
    "footnote": (0.0, 1000.0),
    "harmony": (6.0, 200.0),
    "measure-number": (9.0, 200.0),
    "fingering": (9.0, 100.0),
    "articulation": (0.0, 100.0),
    "wedge": (0.0, 130.0),
    "pedal": (0.0, 130.0),
}
HARD_PRESSED: Final = 3  # times as far along the staff, where there is no other place
USUAL_LATITUDE: Final = (0.0, arbiter.ADRIFT)


@dataclass(slots=True, eq=False)
class Piece:
    """A mark whose x is settled. Pieces that are placed together share an axis."""

    kind: str
    stencil: Stencil
    x: float
    source: Source | None
    format: Format = PLAIN
    drop: float = 0.0  # of its origin, below the axis
    redrawn: Callable[[float], Stencil] | None = None  # at another length, if it may be shortened

    @property
    def left(self) -> float:
        return self.x + self.stencil.left

    @property
    def right(self) -> float:
        return self.x + self.stencil.right

    def forget_height(self) -> None:
        self.format = self.format._replace(default_y=None, relative_y=0.0)


def is_above(format: Format, placement: str | None, usual: bool) -> bool:
    """The side that the file states or implies, else the usual one."""
    placement = format.placement or placement
    if placement:
        return placement == "above"
    if format.default_y is not None:
        return format.default_y + format.relative_y > -20
    return usual


def note_x(staff: Staff, format: Format, note: float, usual: float) -> float:
    """For a mark on a note, whose default-x counts from the note's left edge."""
    if format is PLAIN or not staff.obeys:
        return usual
    x = usual if format.default_x is None else note + format.default_x / staff.scale
    return x + format.relative_x / staff.scale


def note_point(
    staff: Staff, format: Format, note: float, x: float, y: float
) -> tuple[float, float]:
    """The same in both directions, for a mark whose usual place is by its note and not stacked."""
    if format is PLAIN or not staff.obeys:
        return x, y
    stated = stated_y(staff, format)
    y = y - format.relative_y / staff.scale if stated is None else stated
    return note_x(staff, format, note, x), y


def stated_x(
    strip: Strip, staff: Staff, format: Format, measure: int, onset: int, stray: float = STRAY
) -> float | None:
    """Where default-x puts a mark that belongs to a moment, unless that is `stray` off its bar."""
    if format.default_x is None or not staff.obeys:
        return None
    span = strip.span
    bar = span.bar_of(measure)
    x = format.default_x + (span.x_at(measure, onset) if format.from_note else bar.x)
    if not (format.from_note or span.authored or span.strict):
        x += _respaced(strip, measure, format.default_x)
    plausible = arbiter.near_enough(strip, x + format.relative_x, bar.x - stray, bar.end + stray)
    return x / staff.scale if plausible else None


def _respaced(strip: Strip, measure: int, x: float) -> float:
    """How far we have moved the note that the file has nearest to `x`, in its bar."""
    bar = strip.span.bar_of(measure)
    notes = [
        (abs(stated - x), shape.x * shape.state.scale - bar.x - stated)
        for shape in bar.parts[strip.position].chords
        if (stated := shape.heads[0].note.default_x) is not None and not shape.chord.measure_rest
    ]
    moved = min(notes, default=(0.0, 0.0))[1]
    return moved if abs(moved) > HEAD_WIDTH else 0.0


def nudge(staff: Staff, format: Format) -> float:
    return format.relative_x / staff.scale if staff.obeys else 0.0


def stated_y(staff: Staff, format: Format) -> float | None:
    if format.default_y is None or not staff.obeys:
        return None
    return -(format.default_y + format.relative_y) / staff.scale


def keep_on_page(strip: Strip, staff: Staff, pieces: list[Piece]) -> None:
    span = strip.span
    excess = max([piece.right for piece in pieces]) - span.right_edge / staff.scale
    room = min([piece.left for piece in pieces]) - span.left_edge / staff.scale
    shift = -min(max(excess, 0.0), room)
    if shift:
        for piece in pieces:
            piece.x += shift


def clear_axis(staff: Staff, pieces: list[Piece], above: bool, padding: float) -> float:
    """The axis nearest to the staff at which all the pieces clear its skyline."""
    skyline = staff.above if above else staff.below
    farthest = -1e9
    for piece in pieces:
        stencil = piece.stencil
        left, right = piece.x + stencil.left - SIDE_PADDING, piece.x + stencil.right + SIDE_PADDING
        inner = stencil.bottom + piece.drop if above else -stencil.top - piece.drop
        reach = skyline.height(left, right) + inner
        if reach > farthest:
            farthest = reach
    return -(farthest + padding) if above else farthest + padding


def outside_axis(
    strip: Strip,
    staff: Staff,
    pieces: list[Piece],
    above: bool,
    distance: float,
    padding: float | None = None,
) -> float:
    """The automatic place: outside all that is there, and at least `distance` from the staff."""
    if padding is None:
        padding = strip.kit.style.mark_padding
    axis = clear_axis(staff, pieces, above, padding)
    return min(axis, -distance) if above else max(axis, staff.height + distance)


def place(
    strip: Strip,
    staff: Staff,
    pieces: list[Piece],
    above: bool,
    distance: float = 0.0,
    padding: float | None = None,
    reach: float = arbiter.REACH,
) -> list[Item]:
    """Draws pieces that move as one: as the file proposes, else in the automatic place."""
    stated = place_as_stated(strip, staff, pieces, above, distance, padding, reach)
    return stated or _place_outside(strip, staff, pieces, above, distance, padding)


def place_each(
    strip: Strip, staff: Staff, pieces: list[Piece], above: bool, distance: float
) -> None:
    """The same for marks that only share a line, so that one in trouble moves no other."""
    if heights := _proposals(strip, staff, pieces, above, distance, None):
        pairs = zip(pieces, heights, strict=True)
        pieces = [piece for piece, y in pairs if not _judged(strip, staff, [piece], [y])]
    if pieces:
        _place_outside(strip, staff, pieces, above, distance, None)


def place_as_stated(
    strip: Strip,
    staff: Staff,
    pieces: list[Piece],
    above: bool,
    distance: float = 0.0,
    padding: float | None = None,
    reach: float = arbiter.REACH,
) -> list[Item]:
    """Draws nothing where the file proposes no height, or the arbiter refuses it."""
    heights = _proposals(strip, staff, pieces, above, distance, padding)
    return _judged(strip, staff, pieces, heights, reach) if heights else []


def draw(staff: Staff, pieces: list[Piece], heights: list[float], move: arbiter.Move) -> list[Item]:
    items = []
    for piece, y in zip(pieces, heights, strict=True):
        piece.x, y = piece.x + move[0], y + move[1]
        items.append(staff.add(piece.kind, piece.stencil, piece.x, y, piece.source, piece.format))
        if piece.stencil.label:
            staff.barline_gaps.append(piece.stencil.box(piece.x, y))
    return items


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


def _place_outside(
    strip: Strip,
    staff: Staff,
    pieces: list[Piece],
    above: bool,
    distance: float,
    padding: float | None,
) -> list[Item]:
    axis = outside_axis(strip, staff, pieces, above, distance, padding)
    heights = [axis + piece.drop for piece in pieces]
    move: arbiter.Move | None = arbiter.STAY
    if staff.neighbours:
        marks = [(piece.stencil, piece.x, y) for piece, y in zip(pieces, heights, strict=True)]
        whole = around([stencil.box(x, y) for stencil, x, y in marks])
        joined = strip.crossed and staff.index + (-1 if above else 1) in strip.staves
        if not strip.span.strict and (joined or arbiter.meets_neighbour(strip, staff, whole)):
            move = _by_real_ink(strip, staff, marks, above, _latitude(pieces)[0])
            if move is None and joined:
                strip.staves[staff.index - above].cramped = True
            staff.outgrown |= move is None
    return draw(staff, pieces, heights, move or arbiter.STAY)


def _by_real_ink(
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
    lifted = strip.crossed and abs(back) > arbiter.REACH
    if not lifted and not arbiter.trespasses(staff, whole) and arbiter.is_clear(staff, boxes):
        return arbiter.STAY
    close = shifted(boxes, 0.0, back)
    for air in (arbiter.AIR, arbiter.LEAST_AIR):
        if move := arbiter.nearest_clear(strip, staff, close, sideways, arbiter.ADRIFT, air):
            return move[0], move[1] + back
    return None


def _proposals(
    strip: Strip,
    staff: Staff,
    pieces: list[Piece],
    above: bool,
    distance: float,
    padding: float | None,
) -> list[float]:
    """A piece with a default-y goes where that says, and the others of its group follow it."""
    if not staff.obeys:
        return []
    stated = [stated_y(staff, piece.format) for piece in pieces]
    pairs = list(zip(pieces, stated, strict=True))
    followers = [piece for piece, y in pairs if y is None]
    if len(followers) < len(pieces):
        axis = next(y - piece.drop for piece, y in pairs if y is not None)
        if followers and strip.span.strict:  # no arbiter will keep them off the notes
            clear = clear_axis(staff, followers, above, 0.0)
            axis = min(axis, clear) if above else max(axis, clear)
    elif any(piece.format.relative_y for piece in pieces):
        axis = outside_axis(strip, staff, pieces, above, distance, padding)
    else:
        return []
    return [
        axis + piece.drop - piece.format.relative_y / staff.scale if y is None else y
        for piece, y in pairs
    ]


def _judged(
    strip: Strip,
    staff: Staff,
    pieces: list[Piece],
    heights: list[float],
    reach: float = arbiter.REACH,
) -> list[Item]:
    if staff.neighbours and (home := _home(strip, staff, heights[0])) is not staff:
        offset = strip.offset(staff, home.index)
        staff, heights = home, [y - offset for y in heights]
    marks = [(piece.stencil, piece.x, y) for piece, y in zip(pieces, heights, strict=True)]
    sideways, adrift = _latitude(pieces)
    move = arbiter.settle(strip, staff, marks, sideways, reach, adrift)
    if move is None and staff.neighbours:
        boxes = [box for stencil, x, y in marks for box in ink_boxes(stencil.ink, x, y)]
        if boxes and make_way(strip, staff, boxes):
            move = arbiter.settle(strip, staff, marks, sideways, reach, adrift)
        if move is None and sideways:  # rather than move a staff
            move = arbiter.settle(strip, staff, marks, sideways * HARD_PRESSED, reach, adrift)
    if move != arbiter.STAY and len(pieces) == 1:
        shorter = trimmed(staff, pieces[0], heights[0], MOST_TRIMMED * (1 if move else 2))
        lost = pieces[0].stencil.width - shorter.stencil.width if shorter else 0.0
        if shorter and lost > 0 and (move is None or lost < 2 * abs(move[1])):
            pieces, move = [shorter], arbiter.STAY
    if move is None and len(pieces) > 1 and pieces[-1].kind == "dashes":
        *words, dashes = pieces
        if items := _judged(strip, staff, words, heights[:-1], reach):
            y = heights[-1] + items[0].y - heights[0]
            return items + draw(staff, [_interrupted(staff, dashes, y)], [y], arbiter.STAY)
    return draw(staff, pieces, heights, move) if move else []


def _interrupted(staff: Staff, dashes: Piece, y: float) -> Piece:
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
