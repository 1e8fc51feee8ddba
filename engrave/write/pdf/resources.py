"""What the pages of one PDF share: outlines, fonts, pictures and opacities."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Final

import pydyf

from engrave.display.ink import Picture
from engrave.typeface.face import Face
from engrave.write.pdf.fonts import Font, can_embed
from engrave.write.pdf.objects import add, stream
from engrave.write.pdf.pictures import image
from engrave.write.values import factor, number

EM: Final = 40.0  # outlines are defined at the size of most glyphs, which then need no scale
_PATH: Final = str.maketrans({"M": "{} {} m ", "L": "{} {} l ", "C": "{} " * 6 + "c ", "Z": "h "})


def path_operators(commands: str, points: Iterable[str]) -> str:
    return commands.translate(_PATH).format(*points)


def unsnapped(x: str, y: str) -> str:
    """A curve of no length, at the pen, so that PDFium does not know a rectangle for one.

    It would widen it to whole pixels, which makes staff lines uneven and small pages black.
    """
    return f"{x} {y} {x} {y} v "


class Resources:
    """Each method gives the name by which a page's content calls the resource."""

    def __init__(self, document: pydyf.PDF, max_pixels: int, raster: bool = False) -> None:
        self.document = document
        self.raster = raster
        self._max_pixels = max_pixels
        self._dictionary = pydyf.Dictionary()
        self.reference = add(document, self._dictionary)
        self._objects: dict[str, str] = {}
        self._states: dict[str, str] = {}
        self._outlines: dict[tuple[Face, int], str] = {}
        self._pictures: dict[bytes, str] = {}
        self._fonts: dict[Face, Font | None] = {}

    def outline(self, face: Face, gid: int) -> str:
        """Empty for a blank glyph."""
        name = self._outlines.get((face, gid))
        if name is None:
            drawing, box = _outline(face, gid)
            form = stream(drawing, compress=not self.raster, Subtype="/Form", BBox=box)
            name = self._outlines[face, gid] = self._object(form) if drawing else ""
        return name

    def picture(self, picture: Picture) -> str:
        if picture.data not in self._pictures:
            pixels = image(self.document, picture.data, self._max_pixels)
            self._pictures[picture.data] = self._object(pixels)
        return self._pictures[picture.data]

    def opacity(self, opacity: float) -> str:
        name = f"A{round(opacity * 255)}"
        self._states[name] = f"<</ca {number(opacity, 3)}/CA {number(opacity, 3)}>>"
        return name

    def font(self, face: Face) -> Font | None:
        """None where the face's letters have to be drawn as outlines."""
        if face not in self._fonts:
            embed = not self.raster and can_embed(face)
            self._fonts[face] = Font(face, f"F{len(self._fonts)}") if embed else None
        return self._fonts[face]

    def finish(self) -> None:
        fonts = {f.name: f.embed(self.document) for f in self._fonts.values() if f and f.texts}
        kinds = {"XObject": self._objects, "ExtGState": self._states, "Font": fonts}
        self._dictionary.update({kind: pydyf.Dictionary(names) for kind, names in kinds.items()})

    def _object(self, value: pydyf.Stream) -> str:
        name = f"X{len(self._objects)}"
        value.extra["Type"] = "/XObject"
        self._objects[name] = add(self.document, value)
        return name


@lru_cache(maxsize=4096)
def _outline(face: Face, gid: int) -> tuple[bytes, str]:
    """A form's content, in whole font units, and its box."""
    commands, points = face.outline(gid)
    if not commands:
        return b"", ""
    units = [str(round(value * face.units)) for value in points]
    path = path_operators(commands.rstrip("Z"), units) + unsnapped(*units[-2:])
    scale = factor(EM / face.units)
    xs, ys = points[::2], points[1::2]
    # Viewers clip to the box, on whole pixels, so it stands well clear of the ink.
    box = " ".join(number(v * EM) for v in (min(xs) - 1, min(ys) - 1, max(xs) + 1, max(ys) + 1))
    return f"{scale} 0 0 {scale} 0 0 cm {path}f".encode("ascii"), f"[{box}]"
