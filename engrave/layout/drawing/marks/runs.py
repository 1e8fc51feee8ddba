"""Stacks rows of directions. Dynamics, wedges and expression words that adjoin share an axis."""

from __future__ import annotations

from itertools import pairwise
from typing import Final

from engrave.layout.drawing.marks.between_staves import lower_staff, set_afloat, squeeze, thread
from engrave.layout.drawing.marks.placement import (
    Piece,
    outside_axis,
    place,
    place_as_stated,
)
from engrave.layout.drawing.marks.rows import Layer, Row, dynamics_side
from engrave.layout.drawing.marks.tempo import interleaved
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip

JOIN: Final = 36.0  # rows nearer than this are read as one run
DRIFT: Final = 22.0  # unless that takes one so much farther from its notes
IN_SIGHT: Final = 100.0  # rows up to here apart are levelled too, but with less drift
TOUCH: Final = 12.0  # rows as near as this read as one mark
JOINED_DRIFT: Final = 50.0  # which is parted only for more than this
TEXT_PADDING: Final = 7.0  # words need more air than signs
ELBOW: Final = 16.0
HEADING_GAP: Final = 10.0
# From the staff to the baseline, above and below, so that marks with nothing in their way align.
DISTANCES: Final[dict[Layer, tuple[float, float]]] = {
    "dynamics": (15.0, 24.0),
    "words": (13.0, 24.0),
    "tempo": (20.0, 26.0),
    "rehearsal": (22.0, 28.0),
    "outermost": (13.0, 24.0),
}
MOST_LINES: Final = 8  # side by side: no legible page has more, and a search of all is quadratic

Run = list[Row]


def draw_layer(strip: Strip, rows: list[Row], layer: Layer) -> None:
    if not rows:
        return
    padding = TEXT_PADDING if layer == "tempo" else None
    own = sorted([row for row in rows if row.layer == layer], key=_stacking)
    for row in interleaved(own, TEXT_PADDING) if layer == "tempo" and len(own) > 2 else own:
        distance = _distance(row)
        if len(row.pieces) == 1 and row.pieces[0].kind in ("fermata", "image"):
            distance = 0.0
        elif layer == "outermost" and row.above:  # a heading is above the tempo, even beside it
            distance = row.staff.above.height(0.0, row.right) + row.pieces[0].stencil.bottom
            distance += HEADING_GAP
        place(strip, row.staff, row.pieces, row.above, distance, padding)


def _stacking(row: Row) -> tuple[bool, float]:
    """Stated places first; then what the file has nearer to the staff goes nearer."""
    format = row.pieces[0].format
    height = (format.default_y or 0.0) + format.relative_y
    return not row.fixed, height if row.above else -height


def _distance(row: Row) -> float:
    return DISTANCES[row.layer][0 if row.above else 1]


def draw_dynamics(strip: Strip, rows: list[Row]) -> None:
    own = [row for row in rows if row.layer == "dynamics"]
    if not own:
        return
    free = [row for row in own if not row.fixed]
    for run in _swells([row for row in own if row.fixed]):
        if place_as_stated(strip, run[0].staff, _pieces(run), run[0].above):
            continue
        for row in run:
            if len(run) == 1 or not place_as_stated(strip, row.staff, row.pieces, row.above):
                row.staff, row.above = dynamics_side(strip, row.staff, row.above, False)
                for piece in row.pieces:
                    piece.forget_height()
                free.append(row)
    sides: dict[tuple[Staff, bool], list[Row]] = {}
    for row in free:
        if row.barred and lower_staff(strip, row):
            row.above = True
        sides.setdefault((row.staff, row.above), []).append(row)
    for side in sides.values():
        for run in _runs(strip, side):
            _place_run(strip, run)


def _place_run(strip: Strip, run: Run) -> None:
    staff, above, pieces = run[0].staff, run[0].above, _pieces(run)
    lower = lower_staff(strip, run[0])
    if place_as_stated(strip, staff, pieces, above, _distance(run[0])):
        return
    for piece in pieces if staff.obeys else ():
        piece.forget_height()
    if lower and _is_among_crossings(strip, run[0]):
        _place_among_crossings(strip, run, lower)
        return
    padding = TEXT_PADDING if any(row.has("words") for row in run) else None
    items = place(strip, staff, pieces, above, _distance(run[0]), padding)
    if lower:
        pairs = zip(pieces, items, strict=True)
        set_afloat(staff, items, [piece.stencil.box(i.x, i.y) for piece, i in pairs])


def _is_among_crossings(strip: Strip, row: Row) -> bool:
    return strip.crossed and strip.settled and lower_staff(strip, row) is not None


def _place_among_crossings(strip: Strip, run: Run, lower: Staff) -> None:
    """Only what has no way through, as a hairpin along beams that join the staves, goes above."""
    barred = _pass_between(strip, _swells(run), lower)
    for row in barred:
        row.above = True
    for rows in _runs(strip, barred):
        place(strip, rows[0].staff, _pieces(rows), True, _distance(rows[0]))


def _pass_between(strip: Strip, swells: list[Run], lower: Staff) -> Run:
    """Where no one axis is clear, they part at their widest gap. Returns what finds no way."""
    run = [row for swell in swells for row in swell]
    if thread(strip, run, lower):
        return []
    if len(swells) == 1:
        return [] if squeeze(strip, run, lower) else run
    margin = max(len(swells) // 8, 1)  # a very long run parts near its middle, to save time
    cuts = range(margin, len(swells) - margin + 1)
    cut = max(cuts, key=lambda at: swells[at][0].left - swells[at - 1][-1].right)
    return _pass_between(strip, swells[:cut], lower) + _pass_between(strip, swells[cut:], lower)


def claim_elbow_room(strip: Strip) -> None:
    """Keeps the notes of the next part from reaching up beside a text, which would seem theirs."""
    staves = list(strip.staves.values())
    for left, top, right, _ in () if staves[0].neighbours else staves[0].barline_gaps:
        if top < 0:
            staves[0].above.cover(left - ELBOW, right + ELBOW, -top)
    for left, _, right, bottom in () if staves[-1].neighbours else staves[-1].barline_gaps:
        if bottom > staves[-1].height:
            staves[-1].below.cover(left - ELBOW, right + ELBOW, bottom)


def _pieces(run: Run) -> list[Piece]:
    return [piece for row in run for piece in row.pieces]


def _swells(rows: list[Row]) -> list[Run]:
    """Each row by itself, but a hairpin together with the one that answers it."""
    runs: list[Run] = []
    for row in rows:
        if runs and _is_swell(runs[-1][-1], row):
            runs[-1].append(row)
        else:
            runs.append([row])
    return runs


def _is_swell(first: Row, second: Row) -> bool:
    one, other = first.pieces[0], second.pieces[0]
    return (
        one.kind == other.kind == "wedge"
        and (first.staff, first.above) == (second.staff, second.above)
        and 0 <= other.left - one.right < 2 * JOIN
        and first.height == second.height
    )


def _runs(strip: Strip, rows: list[Row]) -> list[Run]:
    if len(rows) <= 1:
        return [rows] if rows else []
    runs: list[Run] = []
    for row in sorted(rows, key=lambda row: (row.moment, not row.has("dynamics"), row.left)):
        left, latest = row.left, runs[-MOST_LINES:]
        # It follows what ends nearest, and not a mark that stands inside that.
        if near := [run for run in latest if _is_in_sight(run[-1].right, left, latest)]:
            max(near, key=lambda run: run[-1].right).append(row)
        else:
            runs.append([row])
    # Ink that joins the staves spoils their skylines, so a run there parts only where it must.
    whole = _is_among_crossings(strip, rows[0]) and not rows[0].staff.obeys
    parts = runs if whole else [part for run in runs for part in _split(strip, run)]
    # Words go outside dynamics and wedges.
    return sorted(parts, key=lambda run: all(row.has("words") for row in run))


def _is_in_sight(end: float, start: float, runs: list[Run]) -> bool:
    """However far apart, marks that stand beside one longer run make a second line."""
    gap = start - end
    return gap >= 1 and (
        gap < IN_SIGHT or any(run[0].left < end and start < run[-1].right for run in runs)
    )


def _split(strip: Strip, run: Run) -> list[Run]:
    parts = [[run[0]]]
    if len(run) > 1:
        axes = [
            outside_axis(strip, row.staff, row.pieces, row.above, _distance(row)) for row in run
        ]
        low = high = axes[0]
        for (before, row), axis in zip(pairwise(run), axes[1:], strict=True):
            low, high = min(low, axis), max(high, axis)
            gap = row.left - before.right
            # A hairpin leads to or from its neighbour, even across a barline.
            joined = gap < (JOIN if before.has("wedge") or row.has("wedge") else TOUCH)
            drift = JOINED_DRIFT if joined else DRIFT * (1.0 if gap < JOIN else 0.7)
            if high - low > drift and not _is_swell(before, row):
                parts.append([])
                low = high = axis
            parts[-1].append(row)
    return parts
