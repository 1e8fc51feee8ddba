"""SVG that looks the same in every viewer: outlines defined once, no text and no styles."""

from __future__ import annotations

import binascii
import re
from functools import lru_cache
from typing import Final

from engrave.diagnostics import OptionError, WriteError
from engrave.display.ink import Glyph, Ink, Nested, Path, Picture, Rect, TextRun
from engrave.display.sheet import Group, Item, Sheet, Source
from engrave.records import NamedTuple, dataclass
from engrave.typeface.face import Face
from engrave.write.markup import data_uri, escape
from engrave.write.outlines import UNITS, path_data
from engrave.write.values import (
    BLACK,
    NUMBER,
    Numbers,
    factor,
    is_default_ink,
    number,
    numbers,
    split_color,
)

UNTITLED: Final = "Sheet music"
_EM: Final = 40.0  # outlines are defined at the size of most glyphs, which then need no scale
_POINT: Final = f"{NUMBER} {NUMBER}"
_PATH: Final = str.maketrans(
    {"M": f"M{_POINT}", "L": f"L{_POINT}", "C": f"C{_POINT} {_POINT} {_POINT}"}
)
_LETTERS: Final = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
_DIGITS: Final = f"0123456789{_LETTERS}"
_ID_PREFIX: Final = r"[A-Za-z_][A-Za-z0-9_-]*"
_MEDIA_TYPES: Final = ("image/png", "image/jpeg")

# These stand for what is known last, and cannot come from a score: `escape` removes them.
_KEY: Final = "\0"  # the start of every id, made from the finished picture
_INK: Final = "\1"  # the default colour


class Drawn(NamedTuple):
    """A sheet's elements, before their ids and default colour are filled in."""

    markup: str
    key: str
    notes: dict[int, Source]  # by serial

    def note_id(self, serial: int) -> str:
        return f"{self.key}{serial}"


def svg(sheet: Sheet, *, inline: bool = False, id_prefix: str = "", alt: str | None = None) -> str:
    """`inline` is for HTML: default ink takes the text's colour. `alt` replaces the title."""
    if id_prefix and not re.fullmatch(_ID_PREFIX, id_prefix):
        raise OptionError(
            f"id_prefix: {id_prefix!r} is not valid: give a letter, then letters, digits, - or _"
        )
    drawn = draw(sheet)
    markup = _with_note_data(drawn) if inline else drawn.markup
    ink = split_color(sheet.ink)[0] if sheet.ink else "currentColor" if inline else BLACK
    width, height = number(sheet.width), number(sheet.height)
    scale = sheet.millimetres_per_tenth
    paper = ""
    if sheet.background:
        fill = _paint("fill", *split_color(sheet.background))
        paper = f'<rect class="background" width="{width}" height="{height}"{fill}/>'
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
        f' class="engrave" role="img" width="{number(sheet.width * scale)}mm"'
        f' height="{number(sheet.height * scale)}mm" viewBox="0 0 {width} {height}" fill="{ink}">'
        f"<title>{escape(alt or sheet.title or UNTITLED)}</title>{paper}"
        f"{markup.replace(_KEY, id_prefix + drawn.key).replace(_INK, ink)}</svg>"
    )


def draw(sheet: Sheet) -> Drawn:
    canvas = _Canvas()
    canvas.group(sheet.content)
    markup = f"<defs>{''.join(canvas.definitions)}</defs>{''.join(canvas.elements)}"
    picture = f"{sheet.ink}{sheet.background}{markup}".encode()
    return Drawn(markup, _name(binascii.crc32(picture)).ljust(6, "0"), canvas.notes)


def _with_note_data(drawn: Drawn) -> str:
    """For the page's styles and scripts. It comes after the ids, which it must not change."""

    def described(id: re.Match[str]) -> str:
        source = drawn.notes[int(id[1])]
        data = (("pitch", source.pitch), ("bar", source.bar), ("part", source.part))
        return id[0] + "".join(f' data-{name}="{escape(text)}"' for name, text in data if text)

    return re.sub(f' id="{_KEY}([0-9]+)"', described, drawn.markup)


@dataclass(slots=True, eq=False)
class _Shape:
    """An element that lacks only its own attributes and its place."""

    tag: str
    rest: str  # further attributes, and all that follows them
    scale: str = ""
    x: float = 0.0
    y: float = 0.0

    def placed(self, attributes: str, x: str, y: str) -> str:
        tag, rest, scale = self.tag, self.rest, self.scale
        if tag == "use":
            return f'<use{attributes} x="{x}" y="{y}"{rest}'
        if x == y == "0" and not scale:
            return f"<{tag}{attributes}{rest}"
        return f'<{tag}{attributes} transform="translate({x} {y}){scale}"{rest}'


class _Canvas:
    def __init__(self) -> None:
        self.definitions: list[str] = []
        self.elements: list[str] = []
        self.notes: dict[int, Source] = {}
        self._numbers = Numbers()
        self._references: dict[tuple[Face, int, float], str] = {}
        self._shapes: dict[int, _Shape | None] = {}  # by the identity of shared ink
        self._classes: dict[str, str] = {}
        self._heads: set[str] = set()  # those of the classes that stand for a note
        self._letter_links: dict[Face, dict[int, str]] = {}

    def group(self, group: Group) -> None:
        moved = f"translate({number(group.x)} {number(group.y)})" if group.x or group.y else ""
        scaled = f"scale({factor(group.scale)})" if group.scale != 1 else ""
        transform = f' transform="{" ".join(filter(None, (moved, scaled)))}"'
        self.elements.append(f"<g{self._class(group.kind)}{transform if moved or scaled else ''}>")
        self._items(group.items)
        for inner in group.groups:
            self.group(inner)
        self.elements.append("</g>")

    def _items(self, items: list[Item]) -> None:
        """The writer's inner loop, so the commonest cases are spelled out."""
        n, shapes, classes, notes = self._numbers, self._shapes, self._classes, self.notes
        known, elements = n.get, self.elements  # `get` is faster than a subclass's brackets
        for item in items:
            ink = item.ink
            attributes = classes.get(item.kind) or self._class(item.kind)
            source = item.source if attributes in self._heads and ink else None
            if source and (serial := source.note) is not None and serial not in notes:
                notes[serial] = source
                attributes = f'{attributes} id="{_KEY}{serial:d}"'
            if item.label or item.id or item.color:
                attributes += _details(item)
            if len(ink) == 1 and type(rect := ink[0]) is Rect:
                x, y, width, height = rect[:]
                if width < 0.0 or height < 0.0:
                    x, y, width, height = _upright(rect)
                x, y = item.x + x, item.y + y
                elements.append(
                    f'<rect{attributes} x="{known(x) or n[x]}" y="{known(y) or n[y]}"'
                    f' width="{known(width) or n[width]}" height="{known(height) or n[height]}"/>'
                )
                continue
            if item.color:
                shape = self._shape(ink, item.color)
            elif (shape := shapes.get(id(ink))) is None:
                shape = shapes[id(ink)] = self._shape(ink, None)
            if shape is not None:
                x, y = item.x + shape.x, item.y + shape.y
                elements.append(shape.placed(attributes, known(x) or n[x], known(y) or n[y]))

    def _class(self, kind: str) -> str:
        attribute = self._classes[kind] = f' class="{escape(kind)}"' if kind else ""
        if kind.startswith("notehead"):
            self._heads.add(attribute)
        return attribute

    def _shape(self, ink: tuple[Ink, ...], color: str | None) -> _Shape | None:
        """The shortest element for this ink, or None where it shows nothing."""
        only = ink[0] if len(ink) == 1 else None
        if isinstance(only, Nested) and not only.matrix and not only.color:
            shape = self._shape(only.ink, color)
            return shape and _Shape(
                shape.tag, shape.rest, shape.scale, shape.x + only.x, shape.y + only.y
            )
        if isinstance(only, Glyph):
            link = self._link(*only)
            return _Shape("use", f"{link}/>") if link else None
        if isinstance(only, Path) and not (color and only.stroke):  # else it has two fills
            return _Shape("path", f"{self._path(only, color)}/>")
        if isinstance(only, TextRun):
            return _Shape("g", f">{self._letters(only)}</g>", f" scale({factor(only.size / _EM)})")
        return _Shape("g", f">{self._inks(ink, color)}</g>") if ink else None

    def _inks(self, inks: tuple[Ink, ...], color: str | None) -> str:
        return "".join([self._ink(ink, color) for ink in inks])

    def _ink(self, ink: Ink, color: str | None) -> str:
        n = self._numbers
        match ink:
            case Rect():
                x, y, width, height = _upright(ink)
                return f'<rect x="{n[x]}" y="{n[y]}" width="{n[width]}" height="{n[height]}"/>'
            case Path():
                return f"<path{self._path(ink, color)}/>"
            case Nested():
                return self._nested(ink, color)
            case Glyph():
                link = self._link(*ink)
                return link and f"<use{link}/>"
            case TextRun():
                return f'<g transform="scale({factor(ink.size / _EM)})">{self._letters(ink)}</g>'
            case Picture():
                return _image(ink)

    def _nested(self, nested: Nested, color: str | None) -> str:
        n, fill = self._numbers, ""
        if nested.color:
            fill = _paint("fill", *_resolve(nested.color))
            if color and "opacity" not in fill:
                fill += ' fill-opacity="1"'
            color = nested.color
        if nested.matrix:
            matrix = f"{' '.join(map(factor, nested.matrix))} {n[nested.x]} {n[nested.y]}"
            return f'<g{fill} transform="matrix({matrix})">{self._inks(nested.ink, color)}</g>'
        shape = self._shape(nested.ink, color)
        return shape.placed(fill, n[nested.x + shape.x], n[nested.y + shape.y]) if shape else ""

    def _path(self, path: Path, color: str | None) -> str:
        n = self._numbers
        data = f' d="{numbers(_template(path.commands), path.points)}"'
        if not path.stroke:
            return data
        stroke = _paint("stroke", *_resolve(color))
        data += f' fill="none"{stroke} stroke-width="{n[path.stroke]}"'
        if path.dash:
            data += f' stroke-dasharray="{" ".join(n[abs(length)] for length in path.dash)}"'
        return data + (' stroke-linecap="round" stroke-linejoin="round"' if path.rounded else "")

    def _letters(self, run: TextRun) -> str:
        scale, uses = _EM / (run.size or _EM), []
        links = self._letter_links.setdefault(run.face, {})
        for letter in run.letters:
            gid, x, y, _ = letter[:]
            if (link := links.get(gid)) is None:
                link = links[gid] = self._link(run.face, gid, _EM)
            if link:
                down = f' y="{self._numbers[y * scale]}"' if y else ""
                uses.append(f"<use{link}{_across(x * scale) if x else ''}{down}/>")
        return "".join(uses)

    def _link(self, face: Face, gid: int, size: float) -> str:
        """The attribute that refers to a glyph; empty for a blank one."""
        link = self._references.get((face, gid, size))
        if link is None:
            link = self._references[face, gid, size] = self._define(face, gid, size)
        return link

    def _define(self, face: Face, gid: int, size: float) -> str:
        if size == _EM:
            data = path_data(face, gid)
            tag, shape, scale = "path", data and f' d="{data}"', _EM / UNITS
        else:
            tag, shape, scale = "use", self._link(face, gid, _EM), size / _EM
        if not shape:
            return ""
        name = f"{_KEY}{_name(len(self.definitions))}"  # a note's goes on with a digit
        self.definitions.append(f'<{tag} id="{name}" transform="scale({factor(scale)})"{shape}/>')
        return f' xlink:href="#{name}"'


@lru_cache(maxsize=4096)
def _across(x: float) -> str:
    """Of a letter in its word."""
    return f' x="{number(x, 1)}"'


@lru_cache(maxsize=256)
def _template(commands: str) -> str:
    return commands.translate(_PATH)


def _name(value: int) -> str:
    """A number in the fewest characters that an id may hold, the first a letter."""
    value, first = divmod(value, len(_LETTERS))
    name = _LETTERS[first]
    while value:
        value, digit = divmod(value, len(_DIGITS))
        name += _DIGITS[digit]
    return name


def _details(item: Item) -> str:
    label = f' aria-label="{escape(item.label)}"' if item.label else ""
    source_id = f' data-id="{escape(item.id)}"' if item.id else ""
    colored = item.color and not is_default_ink(item.color)
    return label + source_id + (_paint("fill", *_resolve(item.color)) if colored else "")


def _resolve(color: str | None) -> tuple[str, float]:
    return (_INK, 1.0) if color is None or is_default_ink(color) else split_color(color)


def _paint(name: str, color: str, opacity: float) -> str:
    return f' {name}="{color}"' + (f' {name}-opacity="{number(opacity, 3)}"' if opacity < 1 else "")


def _upright(rect: Rect) -> tuple[float, float, float, float]:
    """SVG draws nothing for a negative width or height."""
    x, y, width, height = rect
    if width >= 0 <= height:
        return rect
    return min(x, x + width), min(y, y + height), abs(width), abs(height)


def _image(picture: Picture) -> str:
    if picture.media_type not in _MEDIA_TYPES:
        raise WriteError(f"cannot draw a picture of the type {picture.media_type!r}")
    return (
        f'<image width="{number(picture.width)}" height="{number(picture.height)}"'
        f' preserveAspectRatio="none" xlink:href="{data_uri(picture.media_type, picture.data)}"/>'
    )
