"""A sheet as PDF's drawing operators."""

from __future__ import annotations

from itertools import groupby
from typing import Final

from engrave.display.ink import Glyph, Ink, Letter, Nested, Path, Picture, Rect, TextRun
from engrave.display.sheet import Group, Item, Sheet
from engrave.write.pdf.resources import EM, Resources, path_operators, unsnapped
from engrave.write.pdf.words import SAID, with_whole_words
from engrave.write.values import BLACK, Numbers, factor, is_default_ink, number, split_color

_PRIVATE_USE: Final = ("\ue000", "\uf8ff")  # where SMuFL keeps its symbols
_HAIR: Final = 0.01  # tenths: a stroke of no width would be drawn a pixel wide
_LINE: Final = 4.0  # tenths: staff lines, stems, ledger lines and thin barlines are thinner


def content(sheet: Sheet, scale: float, size: tuple[float, float], resources: Resources) -> str:
    painter = _Painter(resources, sheet.ink or BLACK)
    width, height = (number(side, 3) for side in size)
    paper = ""
    if sheet.background:
        paper = f"q {painter.paint(sheet.background)}0 0 {width} {height} re f Q\n"
    painter.group(sheet.content, scale)
    # Tenths, y down; and SVG's mitre limit, so that sharp corners look alike in both.
    frame = f"{factor(scale)} 0 0 {factor(-scale)} 0 {height} cm 4 M "
    return f"{paper}{frame}{painter.color(BLACK)}\n" + "\n".join(painter.lines)


class _Painter:
    def __init__(self, resources: Resources, default_ink: str) -> None:
        self.lines: list[str] = []
        self._resources = resources
        self._default_ink = default_ink
        self._numbers = Numbers()
        self._drawings: dict[int, str] = {}  # by the identity of shared ink
        self._reading: str | None = None  # of the item being drawn
        self._scale = 0.0  # of the items being drawn; in a raster, pixels to a tenth

    def group(self, group: Group, outer_scale: float) -> None:
        if self._scale != (whole_scale := outer_scale * group.scale):
            self._scale, self._drawings = whole_scale, {}
        scale = factor(group.scale)
        self.lines.append(f"q {scale} 0 0 {scale} {number(group.x)} {number(group.y)} cm")
        self._items(group.items)
        for inner in group.groups:
            self.group(inner, whole_scale)
        self.lines.append("Q")

    def color(self, color: str) -> str:
        return self.paint(self._default_ink if is_default_ink(color) else color)

    def paint(self, color: str) -> str:
        rgb, opacity = split_color(color)
        red, green, blue = (number(part / 255, 4) for part in bytes.fromhex(rgb[1:]))
        state = f"/{self._resources.opacity(opacity)} gs "
        if red == green == blue:  # grey is printed with black ink alone
            return f"{red} g {red} G {state}"
        return f"{red} {green} {blue} rg {red} {green} {blue} RG {state}"

    def _items(self, items: list[Item]) -> None:
        n, drawings, add = self._numbers, self._drawings, self.lines.append
        for item in items if self._resources.raster else with_whole_words(items):
            ink = item.ink
            if len(ink) == 1 and type(rect := ink[0]) is Rect and not item.color:
                add(self._rect(item.x + rect[0], item.y + rect[1], rect[2], rect[3]))
                continue
            self._reading = item.reading
            if item.color:
                drawing = self.color(item.color) + self._inks(ink, item.color)
            elif item.reading:
                drawing = self._inks(ink, BLACK)
            elif not (drawing := drawings.get(id(ink), "")):
                drawing = drawings[id(ink)] = self._inks(ink, BLACK)
            add(f"q 1 0 0 1 {n[item.x]} {n[item.y]} cm {drawing}Q")

    def _inks(self, inks: tuple[Ink, ...], color: str) -> str:
        return "".join([self._ink(ink, color) for ink in inks])

    def _ink(self, ink: Ink, color: str) -> str:
        n = self._numbers
        match ink:
            case Rect():
                return self._rect(*ink)
            case Path():
                return self._path(ink, color)
            case Nested():
                matrix = " ".join(map(factor, ink.matrix)) if ink.matrix else "1 0 0 1"
                paint = self.color(ink.color) if ink.color else ""
                inner = self._inks(ink.ink, ink.color or color)
                return f"q {paint}{matrix} {n[ink.x]} {n[ink.y]} cm {inner}Q "
            case Glyph():
                return self._outline(ink, 0.0, 0.0)
            case TextRun():
                return self._text(ink)
            case Picture():
                name, height = self._resources.picture(ink), n[ink.height]
                return f"q {n[ink.width]} 0 0 {n[-ink.height]} 0 {height} cm /{name} Do Q "

    def _rect(self, x: float, y: float, width: float, height: float) -> str:
        n = self._numbers
        if self._resources.raster:
            left, top, right, bottom = n[x], n[y], n[x + width], n[y + height]
            sides = f"{left} {top} m {right} {top} l {right} {bottom} l {left} {bottom} l "
            return f"{sides}{unsnapped(left, bottom)}f "
        # Viewers round a filled rectangle up to whole pixels, but keep a stroke's weight.
        if _HAIR < height < _LINE:
            middle = n[y + height / 2]
            return f"{n[height]} w {n[x]} {middle} m {n[x + width]} {middle} l S "
        if _HAIR < width < _LINE:
            middle = n[x + width / 2]
            return f"{n[width]} w {middle} {n[y]} m {middle} {n[y + height]} l S "
        return f"{n[x]} {n[y]} {n[width]} {n[height]} re f "

    def _path(self, path: Path, color: str) -> str:
        n, raster = self._numbers, self._resources.raster
        points = [n[value] for value in path.points]
        if not path.stroke:
            operators = path_operators(path.commands.rstrip("Z"), points)
            return operators and f"{operators}{unsnapped(*points[-2:]) if raster else ''}f "
        style = f"{n[path.stroke]} w {'1 J 1 j ' if path.rounded else ''}"
        if any(path.dash):
            style += f"[{' '.join(n[abs(length)] for length in path.dash)}] 0 d "
        # PDFium widens a stroke to one pixel, so a thinner one is made that much paler.
        if raster and (pixels := path.stroke * self._scale) < 1:
            style += f"/{self._resources.opacity(pixels * split_color(color)[1])} gs "
        return f"q {style}{path_operators(path.commands, points)}S Q "

    def _outline(self, glyph: Glyph, x: float, y: float) -> str:
        name = self._resources.outline(glyph.face, glyph.gid)
        if not name:
            return ""
        if glyph.size == EM and not x and not y:
            return f"/{name} Do "
        scale, n = factor(glyph.size / EM), self._numbers
        return f"q {scale} 0 0 {scale} {n[x]} {n[y]} cm /{name} Do Q "

    def _text(self, run: TextRun) -> str:
        face, size, letters = run
        font, parts = self._resources.font(face), []
        synthesised = face.cut.emboldened or face.cut.slanted
        for symbols, stretch in groupby(letters, _is_symbol):
            shown = list(stretch)
            if font is None or symbols or synthesised:
                parts += [self._outline(Glyph(face, gid, size), x, y) for gid, x, y, _ in shown]
            if font and size and not symbols:
                text = font.show(size, shown, self._reading)
                self._reading = self._reading and SAID
                # No font file has a synthesised style, so unseen letters lie on its outlines.
                parts.append(f"q 3 Tr {text}Q " if synthesised else text)
        return "".join(parts)


def _is_symbol(letter: Letter) -> bool:
    """Symbols stay out of the text that a viewer searches and copies."""
    return _PRIVATE_USE[0] <= letter.text[:1] <= _PRIVATE_USE[1]
