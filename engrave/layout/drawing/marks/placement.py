"""The placement core: content, an anchor and formatting become coordinates, for every mark."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Final

from engrave.display.sheet import Item, Source
from engrave.layout.core.stencil import Stencil
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.score.formatting import PLAIN, Format

SIDE_PADDING: Final = 1.0
GIVE: Final = 8.0
CHANNEL_PADDING: Final = 2.5  # to ink that comes from the other staff


@dataclass(slots=True, eq=False)
class Piece:
    """A mark whose x is settled. Pieces that are placed together share an axis."""

    kind: str
    stencil: Stencil
    x: float
    source: Source | None
    format: Format = PLAIN
    drop: float = 0.0  # of its origin, below the axis

    @property
    def left(self) -> float:
        return self.x + self.stencil.left

    @property
    def right(self) -> float:
        return self.x + self.stencil.right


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


def stated_x(strip: Strip, staff: Staff, format: Format, measure: int, onset: int) -> float | None:
    """Where default-x puts a mark that belongs to a moment, if it can be used."""
    if format.default_x is None or not staff.obeys:
        return None
    if format.from_note:
        return (strip.span.x_at(measure, onset) + format.default_x) / staff.scale
    return (strip.span.bar_of(measure).x + format.default_x) / staff.scale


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


def place(
    strip: Strip,
    staff: Staff,
    pieces: list[Piece],
    above: bool,
    distance: float = 0.0,
    padding: float | None = None,
    may_flip: bool = False,
) -> list[Item]:
    """Draws the pieces outside all that is there, their axis at least `distance` from the staff.

    A piece with a default-y goes where that says, and the others of its group follow it.
    """
    if padding is None:
        padding = strip.kit.style.mark_padding
    stated = [stated_y(staff, piece.format) for piece in pieces] if staff.obeys else []
    axis = clear_axis(staff, pieces, above, padding)
    axis = min(axis, -distance) if above else max(axis, staff.height + distance)
    if any(y is not None for y in stated):
        followers = [piece for piece, y in zip(pieces, stated, strict=True) if y is None]
        lead, y = next((p, y) for p, y in zip(pieces, stated, strict=True) if y is not None)
        axis = y - lead.drop
        if followers:
            clear = clear_axis(staff, followers, above, 0.0)
            axis = min(axis, clear) if above else max(axis, clear)
    elif may_flip and strip.settled and not _fits_between(strip, staff, pieces, axis, above):
        return place(strip, staff, pieces, not above, distance, padding)
    items = []
    for index, piece in enumerate(pieces):
        fixed = stated[index] if stated else None
        y = axis + piece.drop if fixed is None else _given_way(strip, staff, piece, fixed, above)
        if stated and fixed is None:
            y -= piece.format.relative_y / staff.scale
        items.append(staff.add(piece.kind, piece.stencil, piece.x, y, piece.source, piece.format))
        if piece.stencil.label:
            staff.barline_gaps.append(piece.stencil.box(piece.x, y))
    return items


def _given_way(strip: Strip, staff: Staff, piece: Piece, y: float, above: bool) -> float:
    """Our slurs and stems are not quite the exporter's; a mark that was clear of them stays so."""
    if strip.span.strict or not strip.kit.defaults.keeps_clear or piece.kind == "lyric":
        return y
    clear = clear_axis(staff, [piece], above, 0.5) + piece.drop
    return clear if 0 < (y - clear if above else clear - y) <= GIVE else y


def _fits_between(
    strip: Strip, staff: Staff, pieces: list[Piece], axis: float, above: bool
) -> bool:
    """Whether the pieces stay clear of the ink of the part's next staff on that side."""
    other = strip.staves.get(staff.index + (-1 if above else 1))
    if other is None or other.scale != staff.scale:
        return True
    facing = clear_axis(other, pieces, not above, CHANNEL_PADDING) + strip.offset(
        staff, other.index
    )
    return axis >= facing if above else axis <= facing
