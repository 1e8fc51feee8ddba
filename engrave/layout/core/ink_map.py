"""Where ink really lies, hollows and all, as small rectangles that can be looked up by place."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from functools import cache, lru_cache
from itertools import pairwise
from math import floor, trunc
from typing import Final

from engrave.display.ink import Glyph, Ink, Nested, Path, Rect, TextRun
from engrave.display.sheet import Item
from engrave.layout.core.stencil import Box
from engrave.typeface.face import Face

BUCKET: Final = 64.0  # a few notes wide
STAIR: Final = 1.5  # a slanting line becomes steps no higher than this
MOST_STAIRS: Final = 48
CURVE_STEPS: Final = 12
SMALL_GLYPH: Final = 26.0  # in width and height together: a notehead is as good as its box
SLICES: Final = 6


class InkMap:
    """It follows a growing list of items, and does no work until it is asked."""

    __slots__ = ("_boxes", "_buckets", "_items", "_known")

    def __init__(self, items: list[Item]) -> None:
        self._items = items
        self._known = 0
        self._buckets: dict[int, list[tuple[Box, Item]]] = defaultdict(list)
        self._boxes: dict[Item, list[Box]] = {}

    def within(self, window: Box, ignoring: Container[Item] = ()) -> list[Box]:
        """The ink that reaches into the window."""
        if self._known != len(self._items):
            self._catch_up()
        left, top, right, bottom = window
        near = {
            item: box
            for index in range(floor(left / BUCKET), floor(right / BUCKET) + 1)
            for box, item in self._buckets.get(index, ())
            if box[1] < bottom and box[3] > top and box[0] < right and box[2] > left
        }
        return [
            box
            for item, whole in near.items()
            if item not in ignoring
            for box in self._detail(item, whole)
            if box[0] < right and box[2] > left and box[1] < bottom and box[3] > top
        ]

    def forget(self) -> None:
        """For when items have been moved or taken away."""
        self._known = 0
        self._buckets.clear()
        self._boxes.clear()

    def _detail(self, item: Item, whole: Box) -> list[Box]:
        if len(item.ink) == 1 and isinstance(item.ink[0], Rect):
            return [whole]
        if item not in self._boxes:
            self._boxes[item] = ink_boxes(item.ink, item.x, item.y)
        return self._boxes[item]

    def _catch_up(self) -> None:
        buckets = self._buckets
        for item in self._items[self._known :]:
            if boxes := ink_boxes(item.ink, item.x, item.y, True):
                box = boxes[0] if len(boxes) == 1 else around(boxes)
                for index in range(floor(box[0] / BUCKET), floor(box[2] / BUCKET) + 1):
                    buckets[index].append((box, item))
        self._known = len(self._items)


def around(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def ink_boxes(inks: Iterable[Ink], x: float, y: float, rough: bool = False) -> list[Box]:
    """Many for a large glyph, a text or a path, unless a `rough` one will do."""
    boxes: list[Box] = []
    for ink in inks:
        if isinstance(ink, Glyph):
            em, whole = ink.size, ink.face.box(ink.gid)
            small = rough or (whole[2] - whole[0] + whole[3] - whole[1]) * em < SMALL_GLYPH
            for left, top, right, bottom in (whole,) if small else _slices(ink.face, ink.gid):
                boxes.append((x + left * em, y + top * em, x + right * em, y + bottom * em))
        elif isinstance(ink, Rect):
            boxes.append((x + ink.x, y + ink.y, x + ink.x + ink.width, y + ink.y + ink.height))
        elif isinstance(ink, Path):
            boxes += _round_path(ink, x, y) if rough else _along_path(ink, x, y)
        elif isinstance(ink, TextRun):
            boxes += _round_letters(ink, x, y, rough)
        elif not isinstance(ink, Nested):
            boxes.append((x, y, x + ink.width, y + ink.height))
        elif ink.matrix is None:
            boxes += ink_boxes(ink.ink, x + ink.x, y + ink.y, rough)
        else:
            boxes += _mapped(ink, ink.matrix, x + ink.x, y + ink.y, rough)
    return boxes


@lru_cache(maxsize=512)
def _slices(face: Face, gid: int) -> tuple[Box, ...]:
    """A glyph's convex hull in upright slices: an "f" leaves two corners of its box free."""
    left, top, right, bottom = face.box(gid)
    outline = Path(*face.outline(gid))
    cuts = [left + (right - left) * n / SLICES for n in range(SLICES + 1)]
    points = [point for contour in _contours(outline, 3) for point in contour]
    # The cuts join in as points that hold nothing up, to learn the hull's height there.
    order = sorted([*[(x, y, y) for x, y in points], *[(x, bottom, top) for x in cuts[1:-1]]])
    if not points:
        return ()
    xs = [x for x, _, _ in order]
    ups, downs = _hull(xs, [-y for _, y, _ in order]), _hull(xs, [y for _, _, y in order])
    spans = [(a, b, slice(bisect_left(xs, a), bisect_right(xs, b))) for a, b in pairwise(cuts)]
    return tuple((a, -max(ups[own]), b, max(downs[own])) for a, b, own in spans if ups[own])


def _round_letters(run: TextRun, x: float, y: float, rough: bool) -> list[Box]:
    """Nothing may come between the letters of a text, so it counts as their convex hull."""
    em, boxes = run.size, []
    for gid, across, down, _ in run.letters:
        left, top, right, bottom = run.face.box(gid)
        if left < right:
            across, down = across + x, down + y
            boxes.append(
                (across + left * em, down + top * em, across + right * em, down + bottom * em)
            )
    if rough or len(boxes) < 2:
        return [around(boxes)] if boxes else []
    boxes.sort()
    xs = [*[box[0] for box in boxes], max([box[2] for box in boxes])]
    # At each joint, the hull reaches as far as the farther of the two letters.
    beside = list(pairwise([boxes[0], *boxes, boxes[-1]]))
    ups = _hull(xs, [-min(a[1], b[1]) for a, b in beside])
    downs = _hull(xs, [max(a[3], b[3]) for a, b in beside])
    return [
        (xs[n], -max(ups[n : n + 2]), xs[n + 1], max(downs[n : n + 2])) for n in range(len(boxes))
    ]


def _hull(xs: list[float], heights: list[float]) -> list[float]:
    """The heights of a string that is stretched over these points."""

    def between(a: int, b: int, n: int) -> float:
        return heights[a] + (heights[b] - heights[a]) * (xs[n] - xs[a]) / (xs[b] - xs[a] or 1.0)

    pegs: list[int] = []
    for n in range(len(xs)):
        while len(pegs) > 1 and heights[pegs[-1]] <= between(pegs[-2], n, pegs[-1]):
            pegs.pop()
        pegs.append(n)
    return [*[between(a, b, n) for a, b in pairwise(pegs) for n in range(a, b)], heights[-1]]


def _round_path(path: Path, x: float, y: float) -> list[Box]:
    xs, ys, half = path.points[::2], path.points[1::2], path.stroke / 2
    if not xs:
        return []
    return [(x + min(xs) - half, y + min(ys) - half, x + max(xs) + half, y + max(ys) + half)]


def _along_path(path: Path, x: float, y: float) -> list[Box]:
    """Its outline stands for a filled shape, but a beam is thick enough to hide a dot."""
    half, boxes = path.stroke / 2, []
    for contour in _contours(path):
        lines = list(pairwise(contour))
        if len(lines) == 4 and not half:
            (ax, ay), (bx, by), (cx, cy), (dx, dy) = contour[:4]
            lines.append((((ax + dx) / 2, (ay + dy) / 2), ((bx + cx) / 2, (by + cy) / 2)))
        for (x0, y0), (x1, y1) in lines:
            across, down, count = x1 - x0, y1 - y0, 1
            if abs(down) >= STAIR <= abs(across):
                count = min(trunc(min(abs(across), abs(down)) / STAIR) + 1, MOST_STAIRS)
                across, down = across / count, down / count
            left = x + x0 + (across if across < 0.0 else 0.0) - half
            top = y + y0 + (down if down < 0.0 else 0.0) - half
            width, height = abs(across) + path.stroke, abs(down) + path.stroke
            for _ in range(count):
                boxes.append((left, top, left + width, top + height))
                left, top = left + across, top + down
    return boxes


@cache
def _weights(steps: int) -> list[tuple[float, float, float, float]]:
    """Of a cubic's four points, at each step along it."""
    shares = [(1 - step / steps, step / steps) for step in range(1, steps + 1)]
    return [(s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t) for s, t in shares]


def _contours(path: Path, steps: int = CURVE_STEPS) -> Iterator[list[tuple[float, float]]]:
    points = zip(path.points[::2], path.points[1::2], strict=True)
    contour: list[tuple[float, float]] = []
    for command in path.commands:
        if command == "M":
            yield contour
            contour = [next(points)]
        elif command == "C":
            (x0, y0), (x1, y1), (x2, y2), (x3, y3) = contour[-1], *[next(points) for _ in range(3)]
            for a, b, c, d in _weights(steps):
                contour.append(
                    (a * x0 + b * x1 + c * x2 + d * x3, a * y0 + b * y1 + c * y2 + d * y3)
                )
        else:
            contour.append(next(points) if command == "L" else contour[0])
    yield contour


def _mapped(
    ink: Nested, matrix: tuple[float, float, float, float], x: float, y: float, rough: bool
) -> list[Box]:
    a, b, c, d = matrix
    boxes = []
    for whole in ink_boxes(ink.ink, 0.0, 0.0, rough):
        left, top, right, bottom = whole
        # A long box that is turned would claim the whole of its corner of the page.
        count = 1 if rough or not b else min(int((right - left) / 10) + 1, MOST_STAIRS)
        width = (right - left) / count
        for n in range(count):
            corners = [(left + m * width, v) for m in (n, n + 1) for v in (top, bottom)]
            xs = [x + a * u + c * v for u, v in corners]
            ys = [y + b * u + d * v for u, v in corners]
            boxes.append((min(xs), min(ys), max(xs), max(ys)))
    return boxes
