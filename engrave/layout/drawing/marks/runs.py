"""Stacks rows of directions. Dynamics, wedges and expression words that adjoin share an axis."""

from __future__ import annotations

from itertools import pairwise
from typing import Final

from engrave.display.sheet import Item
from engrave.layout.core.stencil import Box
from engrave.layout.drawing.marks.directions import LINE_AXIS, METRONOME_GAP, Layer, Row
from engrave.layout.drawing.marks.placement import Piece, clear_axis, place
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip

LINES: Final = ("wedge", "dashes", "bracket")
JOIN: Final = 30.0  # rows nearer than this are read as one run
DRIFT: Final = 22.0  # unless that takes one so much farther from its notes
TOUCH: Final = 12.0
# From the staff to the baseline, above and below, so that marks with nothing in their way align.
DISTANCES: Final[dict[Layer, tuple[float, float]]] = {
    "dynamics": (15.0, 24.0),
    "words": (13.0, 24.0),
    "tempo": (20.0, 26.0),
    "rehearsal": (22.0, 28.0),
    "displaced": (13.0, 24.0),
}


def draw_layer(strip: Strip, rows: list[Row], layer: Layer) -> None:
    own = [row for row in rows if row.layer == layer]
    if layer == "tempo":
        own = _with_metronomes(strip, own)
    if layer != "dynamics":
        for row in sorted(own, key=_stacking):
            _place(strip, row, row.pieces)
        return
    for staff in strip.staves.values():
        for above in (True, False):
            side = [row for row in own if row.staff is staff and row.above == above]
            for run in _runs(strip, side):
                _place(strip, run[0], [piece for row in run for piece in row.pieces])


def _with_metronomes(strip: Strip, rows: list[Row]) -> list[Row]:
    """A metronome mark goes on the line of the tempo words that it explains."""
    free = [row for row in rows if row.movable and not row.fixed]
    words = {(row.staff, row.moment): row for row in free if row.pieces[-1].kind == "words"}
    for row in free:
        if row.pieces[0].kind == "metronome" and (lead := words.pop((row.staff, row.moment), None)):
            shift = lead.right + METRONOME_GAP - row.left
            if lead is not row and row.right + shift <= strip.span.right_edge / row.staff.scale:
                row.move(shift)
                lead.pieces += row.pieces
                rows.remove(row)
    return rows


def _stacking(row: Row) -> tuple[bool, float]:
    """Stated places first; then what the file has nearer to the staff goes nearer."""
    format = row.pieces[0].format
    height = (format.default_y or 0.0) + format.relative_y
    return not row.fixed, height if row.above else -height


def _place(strip: Strip, row: Row, pieces: list[Piece]) -> None:
    staff, dynamic = row.staff, row.layer == "dynamics"
    distance = DISTANCES[row.layer][0 if row.above else 1]
    if len(pieces) == 1 and pieces[0].kind in ("fermata", "image"):
        distance = 0.0
    items = place(strip, staff, pieces, row.above, distance, may_flip=True)
    nudged = staff.obeys and any(
        p.format.default_y is not None or p.format.relative_y for p in pieces
    )
    if dynamic and not nudged and items[0].y > staff.height and staff.index + 1 in strip.staves:
        boxes = [
            piece.stencil.box(item.x, item.y) for piece, item in zip(pieces, items, strict=True)
        ]
        staff.floating.append((items, boxes))


def _runs(strip: Strip, rows: list[Row]) -> list[list[Row]]:
    runs = [[row] for row in rows if row.fixed]
    fixed = len(runs)
    rows = [row for row in rows if not row.fixed]
    rows.sort(key=lambda row: (row.moment, not row.has("dynamics"), row.left))
    for row in rows:
        for run in reversed(runs[fixed:]):
            last = run[-1]
            if last.right + 1 <= row.left < last.right + JOIN:
                run.append(row)
                break
        else:
            runs.append([row])
    loose = [part for run in runs[fixed:] for part in _split(run)]
    # Words go outside dynamics and wedges.
    return runs[:fixed] + sorted(loose, key=lambda run: all(row.has("words") for row in run))


def _split(run: list[Row]) -> list[list[Row]]:
    parts = [[run[0]]]
    if len(run) > 1:
        axes = [clear_axis(row.staff, row.pieces, row.above, 0.0) for row in run]
        low = high = axes[0]
        for (before, row), axis in zip(pairwise(run), axes[1:], strict=True):
            low, high = min(low, axis), max(high, axis)
            if high - low > (2 * DRIFT if row.left - before.right < TOUCH else DRIFT):
                parts.append([])
                low = high = axis
            parts[-1].append(row)
    return parts


def center_between_staves(strip: Strip) -> None:
    """Once distances are final, lowers the runs in each gap to one axis, as far as each can go."""
    padding = strip.kit.style.mark_padding
    for staff in strip.staves.values():
        lower = strip.staves.get(staff.index + 1)
        if lower is None or lower.scale != staff.scale:
            continue
        offset = strip.offset(staff, lower.index)
        free = []
        for items, boxes in staff.floating:
            bottom = max(box[3] for box in boxes)
            if all(staff.below.height(box[0], box[2]) <= bottom + 0.01 for box in boxes):
                room = min(offset - lower.above.height(b[0] - 2, b[2] + 2) - b[3] for b in boxes)
                axis = items[0].y + (0.0 if items[0].kind in LINES else LINE_AXIS)
                free.append((items, boxes, axis, axis + max(room - padding, 0.0)))
        if not free:
            continue
        middle = (staff.height + offset) / 2
        # Of the heights that suit the most runs, the one nearest to the middle.
        best = min(
            [middle, *[y for _, _, high, low in free for y in (high, low)]],
            key=lambda y: abs(y - middle) + 8 * sum(not a <= y <= b for _, _, a, b in free),
        )
        for items, boxes, axis, lowest in free:
            _lower(staff, items, boxes, min(best, lowest) - axis)


def _lower(staff: Staff, items: list[Item], boxes: list[Box], drop: float) -> None:
    for item, box in zip(items, boxes, strict=True) if drop > 0 else ():
        item.y += drop
        moved = (box[0], box[1] + drop, box[2], box[3] + drop)
        staff.below.cover(box[0], box[2], moved[3])
        if box in staff.barline_gaps:
            staff.barline_gaps[staff.barline_gaps.index(box)] = moved
