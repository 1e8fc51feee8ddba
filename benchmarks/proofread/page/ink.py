"""A page of SVG as marks of ink. A mark keeps its class and its words; ids are never read."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Final, Generic, NamedTuple, TypeVar

from lxml import etree

from benchmarks.proofread.page.outlines import SQUARE, Box, Outline, Point, recognised, traced

Element = etree._Element
Matrix = tuple[float, float, float, float, float, float]
Thing = TypeVar("Thing")

SVG: Final = "{http://www.w3.org/2000/svg}"
HREF: Final = "{http://www.w3.org/1999/xlink}href"
IDENTITY: Final = (1.0, 0.0, 0.0, 1.0, 0.0, 0.0)
WRAPPERS: Final = ("", "page", "system", "staff")


class Piece(NamedTuple):
    """One outline in its place on the page."""

    outline: Outline
    matrix: Matrix
    box: Box
    stroke: float  # its width; 0 where it is filled

    @property
    def glyph(self) -> str:
        return self.outline.glyph

    @property
    def origin(self) -> Point:
        return self.matrix[4], self.matrix[5]

    def runs(self) -> list[list[Point]]:
        a, b, c, d, e, f = self.matrix
        return [
            [(a * x + c * y + e, b * x + d * y + f) for x, y in run] for run in self.outline.runs
        ]


class Mark:
    """One drawn thing. Its ink is worked out when it is first asked for."""

    def __init__(self, kind: str, element: Element, matrix: Matrix, defs: dict[str, Element]):
        self.kind, self.text = kind, element.get("aria-label", "")
        self._place = (element, matrix, defs)

    @cached_property
    def pieces(self) -> list[Piece]:
        return list(_pieces(*self._place))

    @cached_property
    def box(self) -> Box:
        if len(self.pieces) == 1:
            return self.pieces[0].box
        boxes = [piece.box for piece in self.pieces] or [(0.0, 0.0, 0.0, 0.0)]
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return min(lefts), min(tops), max(rights), max(bottoms)

    @property
    def center(self) -> Point:
        left, top, right, bottom = self.box
        return (left + right) / 2, (top + bottom) / 2


@dataclass(eq=False)
class Group:
    """A page, a system or a staff: its own marks by class, and the groups inside it."""

    scale: float = 1.0
    marks: defaultdict[str, list[Mark]] = field(default_factory=lambda: defaultdict(list))
    groups: list[Group] = field(default_factory=list)

    def every(self, *kinds: str) -> Iterator[Mark]:
        """Those of its groups too; of any class, if none is given."""
        for kind in kinds or list(self.marks):
            yield from self.marks[kind]
        for group in self.groups:
            yield from group.every(*kinds)


class Page(NamedTuple):
    width: float
    height: float
    content: Group  # its groups are its systems


class Row(Generic[Thing]):
    """Things in order from left to right, to find those near a place."""

    def __init__(self, things: Iterable[Thing], x: Callable[[Thing], float]) -> None:
        self.things = sorted(things, key=x)
        self._xs = list(map(x, self.things))

    def between(self, left: float, right: float) -> list[Thing]:
        return self.things[bisect_left(self._xs, left) : bisect_right(self._xs, right)]


def read_page(svg: str) -> Page:
    root = etree.fromstring(svg.encode(), etree.XMLParser(huge_tree=True))
    defs = {f"#{each.get('id')}": each for each in root.iterfind(f"{SVG}defs/*")}
    left, top, width, height = map(float, root.get("viewBox", "").split())
    content = Group()
    _gather(root, (1.0, 0.0, 0.0, 1.0, -left, -top), content, defs)
    return Page(width, height, content)


def _gather(parent: Element, matrix: Matrix, group: Group, defs: dict[str, Element]) -> None:
    for element in parent:
        kind = element.get("class", "").partition(" ")[0]
        if kind not in WRAPPERS:
            group.marks[kind].append(Mark(kind, element, matrix, defs))
        elif element.tag == f"{SVG}g":
            inner, own = _moved(matrix, element), group
            if kind in ("system", "staff"):
                own = Group(inner[0])
                group.groups.append(own)
            _gather(element, inner, own, defs)


def _pieces(
    element: Element, matrix: Matrix, defs: dict[str, Element], defined: bool = False
) -> Iterator[Piece]:
    get, tag = element.get, element.tag[len(SVG) :]
    matrix = _moved(matrix, element)
    if tag == "use":
        place = _times(matrix, (1, 0, 0, 1, float(get("x", "0")), float(get("y", "0"))))
        yield from _pieces(defs[get(HREF) or get("href", "")], place, defs, True)
    elif tag in ("rect", "image"):
        x, y, width, height = (float(get(name, "0")) for name in ("x", "y", "width", "height"))
        yield _piece(SQUARE, _times(matrix, (width, 0, 0, height, x, y)), 0.0)
    elif tag == "path":
        outline = (recognised if defined else traced)(get("d", ""))
        yield _piece(outline, matrix, float(get("stroke-width", "0")) * abs(matrix[0] or matrix[1]))
    else:
        for child in element:
            yield from _pieces(child, matrix, defs, defined)


def _piece(outline: Outline, matrix: Matrix, stroke: float) -> Piece:
    a, b, c, d, e, f = matrix
    left, top, right, bottom = outline.box
    if b or c or a < 0 or d < 0:
        corners = [(x, y) for x in (left, right) for y in (top, bottom)]
        xs, ys = [a * x + c * y + e for x, y in corners], [b * x + d * y + f for x, y in corners]
        return Piece(outline, matrix, (min(xs), min(ys), max(xs), max(ys)), stroke)
    box = (a * left + e, d * top + f, a * right + e, d * bottom + f)
    return Piece(outline, matrix, box, stroke)


def _moved(matrix: Matrix, element: Element) -> Matrix:
    transform = element.get("transform")
    return _times(matrix, _parsed(transform)) if transform else matrix


@lru_cache(maxsize=1024)
def _parsed(transform: str) -> Matrix:
    matrix = IDENTITY
    for name, arguments in re.findall(r"(\w+)\(([^)]*)\)", transform):
        n = [float(number) for number in arguments.replace(",", " ").split()]
        if name == "translate":
            matrix = _times(matrix, (1, 0, 0, 1, n[0], n[1] if n[1:] else 0))
        elif name == "scale":
            matrix = _times(matrix, (n[0], 0, 0, n[-1], 0, 0))
        else:
            a, b, c, d, e, f = n
            matrix = _times(matrix, (a, b, c, d, e, f))
    return matrix


def _times(outer: Matrix, inner: Matrix) -> Matrix:
    a, b, c, d, e, f = outer
    g, h, i, j, k, m = inner
    return (
        a * g + c * h, b * g + d * h, a * i + c * j, b * i + d * j,
        a * k + c * m + e, b * k + d * m + f,
    )  # fmt: skip
