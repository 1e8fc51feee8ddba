"""The placement core: content, an anchor and formatting become coordinates, for every mark."""

from __future__ import annotations

from typing import Final

from engrave.display.sheet import Item
from engrave.layout.drawing.marks import arbiter
from engrave.layout.drawing.marks.arbiter import STAY
from engrave.layout.drawing.marks.giving_way import draw_proposed, off_other_staves
from engrave.layout.drawing.marks.piece import Piece as Piece
from engrave.layout.drawing.marks.piece import draw
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.score.formatting import PLAIN, Format

SIDE_PADDING: Final = 1.0
MOST_LINES: Final = 4  # are looked through for room
STRAY: Final = 60.0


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
    plausible = arbiter.near_enough(strip, x + format.relative_x, bar.x - stray, bar.end + stray)
    return x / staff.scale if plausible else None


def nudge(staff: Staff, format: Format) -> float:
    return format.relative_x / staff.scale if staff.obeys else 0.0


def stated_y(staff: Staff, format: Format) -> float | None:
    if format.default_y is None or not staff.obeys:
        return None
    return -(format.default_y + format.relative_y) / staff.scale


def keep_on_page(strip: Strip, staff: Staff, pieces: list[Piece]) -> None:
    span = strip.span
    start, end = span.left_edge / staff.scale, span.right_edge / staff.scale
    if len(pieces) == 1 and start <= pieces[0].left and pieces[0].right <= end:
        return
    excess = max([piece.right for piece in pieces]) - end
    room = min([piece.left for piece in pieces]) - start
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
        pieces = [
            piece for piece, y in pairs if not draw_proposed(strip, staff, [piece], [y], above)
        ]
    lines: list[list[Piece]] = []  # several, where stated xs leave them overlapping
    for piece in pieces:
        if line := next(
            (line for line in lines[:MOST_LINES] if line[-1].right <= piece.left + 1), None
        ):
            line.append(piece)
        else:
            lines.append([piece])
    for line in lines:
        _place_outside(strip, staff, line, above, distance, None)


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
    return draw_proposed(strip, staff, pieces, heights, above, reach) if heights else []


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
    move = off_other_staves(strip, staff, pieces, heights, above) if staff.neighbours else STAY
    return draw(staff, pieces, heights, move)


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
