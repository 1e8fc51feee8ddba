"""Barlines inside a bar: a repeat in mid-bar, or those of a part with a metre of its own."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.boxes import FAR
from engrave.layout.core.kit import Kit
from engrave.layout.geometry.bar import MiddleBarline, PartBar
from engrave.layout.geometry.chord import ChordShape, Column
from engrave.layout.measuring.barlines import joined, strokes_of
from engrave.layout.measuring.cells import Cell, Cells, Grid
from engrave.score.score import Barline

BEFORE: Final = 6.0
AFTER: Final = 10.0
FLAG_ROOM: Final = 5.0  # after the head of a grace note


def add_middle_barlines(parts: list[PartBar], cells: list[Cells], grid: Grid, kit: Kit) -> None:
    """Those of one moment stand in line, clear of the ink of all their parts."""
    found: dict[Column, dict[int, list[Barline]]] = {}
    for position, part in enumerate(parts):
        for barline in part.measures[0].barlines:
            if barline.location == "middle":
                own = found.setdefault(grid.at(barline.onset), {})
                own.setdefault(position, []).append(barline)
    for column, barlines in found.items():
        strokes = {
            position: strokes_of(own[0]) if len(own) == 1 else joined(*_in_order(own))
            for position, own in barlines.items()
        }
        # The other parts show a repeat wherever its own part is hidden.
        for_all = any(each.backward or each.forward for each in strokes.values())
        staves = [
            (staff.setdefault(column, Cell()), state.scale)
            for position in (range(len(parts)) if for_all else barlines)
            for staff, state in zip(cells[position], parts[position].states, strict=True)
        ]
        edge = min(_edge(cell) * size for cell, size in staves)
        x = edge - AFTER - max(each.width(kit) for each in strokes.values())
        for position, each in strokes.items():
            parts[position].barlines.append(MiddleBarline(each, column, x))
        for cell, size in staves:
            left = (x - BEFORE) / size
            if closing := _closing_graces(cell):
                shift = left - FLAG_ROOM - _right(closing)
                left = min(box[0] for box in cell.boxes) + shift
                for shape in closing:
                    shape.shift += shift
            cell.boxes.append((left, -FAR, edge / size, FAR))


def _closing_graces(cell: Cell) -> list[ChordShape]:
    """Those that end the note before, and so stand before the barline; but never before a clef."""
    closing = [shape for shape in cell.graces if shape.chord.grace and shape.chord.grace.after]
    return closing if all(passed >= len(closing) for _, passed in cell.signs) else []


def _right(graces: list[ChordShape]) -> float:
    return max(shape.shift + shape.width for shape in graces)


def _edge(cell: Cell) -> float:
    """Where the ink that follows the barline begins."""
    closing = _closing_graces(cell)
    before = _right(closing) if closing else -FAR
    return min([box[0] for box in cell.boxes if box[2] > before], default=0.0)


def _in_order(barlines: list[Barline]) -> tuple[Barline, Barline]:
    """The one that closes a section, and the one that opens the next."""
    ordered = sorted(barlines, key=lambda b: (b.repeat == "forward") - (b.repeat == "backward"))
    return ordered[0], ordered[-1]
