"""Kits, marks and flattened ink for the tests of text and symbols."""

from typing import NamedTuple
from xml.etree import ElementTree

from engrave.diagnostics import Log
from engrave.display.ink import Glyph, Nested, Rect, TextRun
from engrave.layout.core.kit import Kit
from engrave.score.formatting import Format
from engrave.score.marks import Mark
from engrave.score.page import Defaults
from engrave.typeface.music import code_points, music_font

# Edwin's own measures at 20 tenths to the em: an H, and the font's ascent and descent.
H_ADVANCE, H_LEFT, H_RIGHT, H_TOP = 16.66, 0.58, 16.08, -14.44
ASCENT, DESCENT = 14.74, 5.26


def make_kit(music="bravura", text_font=None, **defaults):
    """A point is two tenths."""
    return Kit(music_font(music), Defaults(**defaults), 2.0, Log(), text_font)


def mark(xml, **format):
    def convert(element, format):
        attributes = dict(element.attrib)
        own = {name: attributes.pop(name) for name in ("smufl", "placement") if name in attributes}
        children = tuple(convert(child, {}) for child in element)
        text, pairs = element.text or "", tuple(attributes.items())
        return Mark(element.tag, element.tag, text, Format(**own, **format), pairs, children)

    return convert(ElementTree.fromstring(xml), format)


class Placed(NamedTuple):
    ink: object
    x: float
    y: float
    color: str | None


def flatten(ink, x=0.0, y=0.0, color=None):
    """Each primitive with its origin. Linear maps are not applied."""
    for each in ink:
        if isinstance(each, Nested):
            yield from flatten(each.ink, x + each.x, y + each.y, each.color or color)
        else:
            yield Placed(each, x, y, color)


def of_type(stencil, type):
    return [placed for placed in flatten(stencil.ink) if isinstance(placed.ink, type)]


class Set(NamedTuple):
    text: str
    x: float
    y: float
    size: float
    font: str
    gid: int
    color: str | None


def letters(stencil):
    return [
        Set(each.text, x + each.x, y + each.y, run.size, run.face.path.stem, each.gid, color)
        for run, x, y, color in of_type(stencil, TextRun)
        for each in run.letters
    ]


def letter(stencil, text):
    return next(each for each in letters(stencil) if each.text == text)


def left_to_right(stencil):
    return "".join(each.text.strip() for each in sorted(letters(stencil), key=lambda each: each.x))


_BRAVURA = music_font().face
_NAMES = {_BRAVURA.gid(point): name for name, point in code_points().items()}


def glyphs(stencil):
    """The names of its Bravura glyphs."""
    return [_NAMES[placed.ink.gid] for placed in of_type(stencil, Glyph)]


def rects(stencil):
    return [
        (x + r.x, y + r.y, x + r.x + r.width, y + r.y + r.height)
        for r, x, y, _ in of_type(stencil, Rect)
    ]
