"""Credits where the file puts them. In `auto`, one that would overprint another gives way."""

from __future__ import annotations

from typing import Final

from engrave.layout.core import roles
from engrave.layout.core.boxes import touches
from engrave.layout.core.stencil import Box, Stencil
from engrave.layout.core.wrapping import wrapped
from engrave.layout.job import Job
from engrave.layout.pages.credits.lines import SMALLEST_UNBROKEN, credit_stencil
from engrave.layout.pages.paper import Paper
from engrave.records import dataclass
from engrave.score.formatting import Image
from engrave.score.page import Credit

OFF_THE_EDGE: Final = 20.0  # a point further off the paper than this says nothing of the page
GRAZE: Final = 1.0  # boxes may share so much: the ink in their corners does not meet
GAP: Final = 11.0
EDGE: Final = 4.0  # millimetres from the paper's edge, to which a credit is brought back
MOST_UNTANGLED: Final = 100  # on one page, as the work grows with their square


@dataclass(slots=True, eq=False)
class Placed:
    credit: Credit
    stencil: Stencil
    x: float
    y: float

    @property
    def box(self) -> Box:
        return self.stencil.box(self.x, self.y)


def stated_place(credit: Credit, paper: Paper, job: Job) -> Placed | None:
    format, content = credit.format, credit.content
    if format.default_x is None or format.default_y is None:
        return None
    x, y = format.default_x + format.relative_x, paper.height - format.default_y - format.relative_y
    if max(-x, -y, x - paper.width, y - paper.height) > OFF_THE_EDGE:
        return None
    edge = 0.0 if job.strict else min(EDGE / paper.millimetres_per_tenth, paper.width / 20)
    width = paper.width - 2 * edge
    stencil = credit_stencil(content, roles.CREDIT, "left", job.kit)
    if stencil.width * SMALLEST_UNBROKEN > width and not (job.strict or isinstance(content, Image)):
        lines = wrapped(content, roles.CREDIT, paper.line, job.kit)
        stencil = credit_stencil(lines, roles.CREDIT, "left", job.kit)
    if stencil.width > paper.width or stencil.height > paper.height:
        stencil = stencil.scaled(
            min(width / (stencil.width or 1), (paper.height - 2 * edge) / (stencil.height or 1))
        )
    left, top, right, bottom = stencil.box(x, y)
    x += _back(left, right, paper.width, edge)
    return Placed(credit, stencil, x, y + _back(top, bottom, paper.height, edge))


def _back(start: float, end: float, length: float, edge: float) -> float:
    """The shift that brings back on to the paper what crosses its edge."""
    edge = min(edge, (length - (end - start)) / 2)
    return edge - start if start < 0 else length - edge - end if end > length else 0.0


def untangled(credits: list[Placed], paper: Paper) -> list[Placed]:
    """The largest type keeps its place. A picture may be meant to lie behind a text."""
    unique = {(each.credit.words or id(each), each.box): each for each in credits}
    texts = [each for each in unique.values() if not isinstance(each.credit.content, Image)]
    fixed: list[Box] = []
    for each in sorted(texts[:MOST_UNTANGLED], key=_precedence):
        if touches(each.box, fixed, -GRAZE):
            each.y += _way_out(each.box, fixed, paper)
        fixed.append(each.box)
    return list(unique.values())


def _precedence(placed: Placed) -> tuple[float, bool]:
    runs = () if isinstance(placed.credit.content, Image) else placed.credit.content
    size = max((run.format.font.size or 0.0 for run in runs if run.text.strip()), default=0.0)
    return -size, "title" not in placed.credit.types


def _way_out(box: Box, fixed: list[Box], paper: Paper) -> float:
    """Down, as a subtitle goes under its title; up, for what already starts above the other."""
    left, top, right, bottom = box
    column = [other for other in fixed if other[0] < right and other[2] > left]
    rival = next(other for other in column if other[1] < bottom and other[3] > top)
    down = up = 0.0
    for other in sorted(column, key=lambda other: other[1]):
        if other[1] < bottom + down + GRAZE and other[3] > top + down:
            down = other[3] + GAP - top
    for other in sorted(column, key=lambda other: -other[3]):
        if other[1] < bottom + up and other[3] > top + up - GRAZE:
            up = other[1] - GAP - bottom
    ways = (up, down) if (top + bottom) / 2 < rival[1] else (down, up)
    return next((way for way in ways if top + way >= 0 and bottom + way <= paper.height), 0.0)
