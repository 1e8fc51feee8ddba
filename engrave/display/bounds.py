"""Where the ink of a sheet lies."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Final

from engrave.display.ink import Glyph, Ink, Nested, Path, Picture, Rect, TextRun
from engrave.display.sheet import Group, Item, Sheet

Bounds = tuple[float, float, float, float]  # left, top, right, bottom

_CURVE_STEPS: Final = 16  # finds a slur's summit to within 0.4% of its height


def placed_items(sheet: Sheet) -> Iterator[tuple[Item, Bounds]]:
    """Each item that has ink, in the order drawn, with its bounds on the sheet."""
    return _placed(sheet.content, 0.0, 0.0, 1.0, {})


def ink_bounds(sheet: Sheet) -> Bounds | None:
    return _union(bounds for _, bounds in placed_items(sheet))


def inks(group: Group) -> Iterator[Ink]:
    """Every primitive in a group, however deep."""
    ahead = [ink for item in group.items for ink in item.ink]
    while ahead:
        ink = ahead.pop()
        if isinstance(ink, Nested):
            ahead += ink.ink
        else:
            yield ink
    for inner in group.groups:
        yield from inks(inner)


def _placed(
    group: Group, x: float, y: float, scale: float, known: dict[int, Bounds | None]
) -> Iterator[tuple[Item, Bounds]]:
    x, y, scale = x + group.x * scale, y + group.y * scale, scale * group.scale
    for item in group.items:
        if id(item.ink) not in known:
            known[id(item.ink)] = _union(map(_bounds, item.ink))
        if bounds := known[id(item.ink)]:
            yield item, _moved(bounds, x + item.x * scale, y + item.y * scale, scale)
    for inner in group.groups:
        yield from _placed(inner, x, y, scale, known)


def _bounds(ink: Ink) -> Bounds | None:
    match ink:
        case Rect(x, y, width, height):
            return _around([x, x + width], [y, y + height])
        case Picture():
            return (0.0, 0.0, ink.width, ink.height)
        case Glyph(face, gid, size):
            box = face.box(gid)
            return _moved(box, 0.0, 0.0, size) if box[0] < box[2] else None
        case TextRun(face, size, letters):
            boxes = ((face.box(gid), x, y) for gid, x, y, _ in letters)
            return _union(_moved(box, x, y, size) for box, x, y in boxes if box[0] < box[2])
        case Path():
            return _path(ink) if ink.points else None
        case Nested():
            return _union(_mapped(bounds, ink) for bounds in map(_bounds, ink.ink) if bounds)


def _path(path: Path) -> Bounds:
    xs, ys = (_along(path.commands, path.points[axis::2]) for axis in (0, 1))
    return _around(xs, ys, path.stroke / 2)


def _along(commands: str, values: tuple[float, ...]) -> list[float]:
    """One coordinate at points on the path itself: control points lie well outside a curve."""
    passed: list[float] = []
    ahead = iter(values)
    for command in commands.replace("Z", ""):
        if command != "C":
            passed.append(next(ahead))
            continue
        a, b, c, d = passed[-1], next(ahead), next(ahead), next(ahead)
        for step in range(1, _CURVE_STEPS + 1):
            t, s = step / _CURVE_STEPS, 1 - step / _CURVE_STEPS
            passed.append(s * s * (s * a + 3 * t * b) + t * t * (3 * s * c + t * d))
    return passed


def _mapped(bounds: Bounds, nested: Nested) -> Bounds:
    a, b, c, d = nested.matrix or (1.0, 0.0, 0.0, 1.0)
    corners = [(x, y) for x in bounds[0::2] for y in bounds[1::2]]
    xs = [a * x + c * y + nested.x for x, y in corners]
    return _around(xs, [b * x + d * y + nested.y for x, y in corners])


def _moved(bounds: Bounds, x: float, y: float, scale: float) -> Bounds:
    left, top, right, bottom = bounds
    return (x + left * scale, y + top * scale, x + right * scale, y + bottom * scale)


def _around(xs: list[float], ys: list[float], margin: float = 0.0) -> Bounds:
    return (min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)


def _union(several: Iterable[Bounds | None]) -> Bounds | None:
    edges = list(zip(*filter(None, several), strict=True))
    return (min(edges[0]), min(edges[1]), max(edges[2]), max(edges[3])) if edges else None
