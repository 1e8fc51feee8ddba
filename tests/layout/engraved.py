"""What is on a page, read back from its boxes and its SVG. All lengths are the page's tenths."""

import re
from typing import NamedTuple

import pytest
from fontTools.misc.transform import Identity
from lxml import etree

import engrave

HREF = "{http://www.w3.org/1999/xlink}href"
INHERITED = ("fill", "fill-opacity", "stroke", "stroke-opacity", "stroke-width", "stroke-dasharray")


def near(value, tolerance=0.11):
    """The SVG rounds what it writes."""
    return pytest.approx(value, abs=tolerance)


class Glyph(NamedTuple):
    """A letter or a musical symbol, by its origin."""

    x: float
    y: float
    outline: str
    paint: dict


class Shape(NamedTuple):
    """One contour or line, with its control points."""

    points: list
    paint: dict

    @property
    def xs(self):
        return [x for x, _ in self.points]

    @property
    def ys(self):
        return [y for _, y in self.points]


class Item:
    """One drawn thing. `x` and `y` are its middle."""

    def __init__(self, box, element):
        self.kind, self.left, self.top, self.width, self.height = box[:5]
        self.part, self.bar, self.pitch, self.text = box[5:]
        self.right, self.bottom = self.left + self.width, self.top + self.height
        self.x, self.y = box.center
        self.id, self._element = element.get("data-id"), element

    @property
    def glyphs(self):
        return [ink for ink in inks(self._element) if isinstance(ink, Glyph)]

    @property
    def shapes(self):
        return [ink for ink in inks(self._element) if isinstance(ink, Shape)]

    @property
    def origin(self):
        """Of its first glyph: for text, where the baseline starts."""
        return self.glyphs[0][:2]

    @property
    def baseline(self):
        return self.origin[1]

    @property
    def colors(self):
        paints = (ink.paint for ink in inks(self._element))
        return {paint.get("stroke", paint["fill"]) for paint in paints}

    def overlaps(self, other, slack=0.0):
        across = min(self.right, other.right) - max(self.left, other.left)
        return min(across, min(self.bottom, other.bottom) - max(self.top, other.top)) > slack

    def __repr__(self):
        edges = f"x {self.left:.1f}..{self.right:.1f}, y {self.top:.1f}..{self.bottom:.1f}"
        return f"<{self.kind} {self.text or self.pitch or ''}: {edges}>"


class Staff(NamedTuple):
    """Its top and bottom are the middles of its outer lines."""

    left: float
    right: float
    top: float
    bottom: float


class Sheet:
    def __init__(self, page):
        self.page, self._root = page, etree.fromstring(page.svg())
        self.size = tuple(numbers(self._root.get("viewBox"))[2:])

    def all(self, kind):
        """In the order drawn: by system, then by staff, then mostly from the left."""
        found = self._root.xpath(f"//*[contains(concat(' ', @class, ' '), ' {kind} ')]")
        return [Item(*pair) for pair in zip(self.page.boxes(kind), found, strict=True)]

    def one(self, kind, text=None):
        (item,) = [item for item in self.all(kind) if text in (None, item.text)]
        return item

    def texts(self, kind):
        return [item.text for item in self.all(kind)]

    def across(self, kind):
        return sorted(self.all(kind), key=lambda item: item.left)

    @property
    def heads(self):
        return self.all("notehead")

    @property
    def staves(self):
        staves = []
        for item in self.all("staff-lines"):
            lines = [(min(line.ys) + max(line.ys)) / 2 for line in item.shapes]
            staves.append(Staff(item.left, item.right, min(lines), max(lines)))
        return staves

    @property
    def top(self):
        """The first staff's top line."""
        return self.staves[0].top


def sheets(source, warns=(), **options):
    """The pages of a score, which must warn with just these codes."""
    document = engrave.render(source, **options)
    assert {warning.code for warning in document.warnings} == set(warns), document.warnings
    return [Sheet(page) for page in document.pages]


def sheet(source, warns=(), **options):
    (only,) = sheets(source, warns, **options)
    return only


def curve(item):
    """The four points of a slur's or tie's middle line, which lies between its two edges."""
    points = item.shapes[0].points
    if len(points) == 4:
        return points
    return [
        ((a + c) / 2, (b + d) / 2)
        for (a, b), (c, d) in zip(points[:4], points[7::-1], strict=False)
    ]


def along(item, steps=60):
    """Points on that line."""
    xs, ys = zip(*curve(item), strict=True)
    weights = [
        ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3)
        for t in (step / steps for step in range(steps + 1))
    ]
    return [
        tuple(sum(w * v for w, v in zip(row, axis, strict=True)) for axis in (xs, ys))
        for row in weights
    ]


def numbers(text):
    return [float(number) for number in re.findall(r"-?[\d.]+(?:e-?\d+)?", text)]


def inks(element):
    matrix, paint = Identity, {}
    for outer in reversed(list(element.iterancestors())):
        matrix, paint = entered(outer, matrix, paint)
    return list(inks_within(element, matrix, paint))


def entered(element, matrix, paint):
    for name, values in re.findall(r"(\w+)\(([^)]*)\)", element.get("transform", "")):
        values = numbers(values)
        matrix = matrix.transform(values) if name == "matrix" else getattr(matrix, name)(*values)
    return matrix, paint | {name: element.get(name) for name in INHERITED if element.get(name)}


def inks_within(element, matrix, paint):
    matrix, paint = entered(element, matrix, paint)
    tag = etree.QName(element).localname
    x, y, width, height = (float(element.get(name, 0)) for name in ("x", "y", "width", "height"))
    if tag == "use":
        defined = element
        while defined.get(HREF):
            (defined,) = element.xpath("/*/*/*[@id=$id]", id=defined.get(HREF)[1:])
        yield Glyph(*matrix.transformPoint((x, y)), defined.get("d"), paint)
    elif tag in ("rect", "image"):
        corners = [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]
        yield Shape(matrix.transformPoints(corners), paint)
    elif tag == "path":
        for contour in element.get("d").split("M")[1:]:
            values = numbers(contour)
            points = zip(values[::2], values[1::2], strict=True)
            yield Shape(matrix.transformPoints(points), paint)
    for child in element:
        yield from inks_within(child, matrix, paint)
