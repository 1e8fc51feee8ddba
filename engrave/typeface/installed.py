"""The fonts installed on this machine, found by looking in the usual folders."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Final, NamedTuple

import uharfbuzz as hb

from engrave.typeface.face import Face, open_face

SUFFIXES: Final = (".ttf", ".otf", ".ttc", ".otc")
# Book faces with a wide range come before whatever else happens to have a character.
PREFERRED: Final = ("noto serif", "noto naskh", "source han", "noto sans", "dejavu serif", "dejavu")
# One Han character has several regional forms, and a family's name says which it draws.
REGIONS: Final = {
    "ja": " jp",
    "ko": " kr",
    "zh-tw": " tc",
    "zh-hant": " tc",
    "zh-hk": " hk",
    "zh": " sc",
}


class Installed(NamedTuple):
    path: Path
    number: int  # in a collection
    family: str  # in lower case
    weight: float
    italic: bool
    width: float  # percent of normal
    font: Any  # on the mapped file, so that only the tables in use are ever read

    def distance(self, bold: bool, italic: bool) -> tuple[bool, float, float]:
        """How far it is from a style."""
        return self.italic != italic, abs(self.width - 100), abs(self.weight - (400, 700)[bold])

    def open(self) -> Face:
        return open_face(self.path, self.number)


def font_folders() -> list[Path]:
    """Those of Linux, macOS and Windows."""
    shared = os.environ.get("XDG_DATA_DIRS") or "/usr/local/share:/usr/share"
    own = os.environ.get("XDG_DATA_HOME") or "~/.local/share"
    folders = [f"{folder}/fonts" for folder in (*shared.split(":"), own)]
    folders += ["~/.fonts", "/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts"]
    for variable, folder in (("WINDIR", "Fonts"), ("LOCALAPPDATA", "Microsoft/Windows/Fonts")):
        if root := os.environ.get(variable):
            folders.append(f"{root}/{folder}")
    return [Path(os.path.expanduser(folder)) for folder in folders]


def describe(paths: Iterable[Path]) -> Iterator[Installed]:
    """Every face with outlines in these files. What is not a font is passed over."""
    for path in paths:
        try:
            blob = hb.Blob.from_file_path(path)
        except hb.HarfBuzzError:
            continue
        for number in range(hb.Face(blob).count):
            face = hb.Face(blob, number)
            if face.has_color_png or {"glyf", "CFF ", "CFF2"}.isdisjoint(face.table_tags):
                continue
            font = hb.Font(face)
            names = (hb.OTNameIdPredefined.TYPOGRAPHIC_FAMILY, hb.OTNameIdPredefined.FONT_FAMILY)
            family = next(filter(None, map(face.get_name, names)), path.stem).lower()
            tags = (hb.StyleTag.WEIGHT, hb.StyleTag.ITALIC, hb.StyleTag.WIDTH)
            weight, italic, width = map(font.get_style_value, tags)
            yield Installed(path, number, family, weight, bool(italic), width, font)


@cache
def installed_fonts() -> tuple[Installed, ...]:
    """In an order that does not depend on the file system's."""
    paths = {
        Path(folder, name)
        for root in font_folders()
        for folder, _, names in os.walk(root)
        for name in names
        if name.lower().endswith(SUFFIXES) and "lastresort" not in name.lower()
    }
    return tuple(describe(sorted(paths)))


@lru_cache(maxsize=8192)
def installed_face(characters: str, bold: bool, italic: bool, lang: str | None) -> Face | None:
    """The most suitable installed face that has all these characters."""
    fonts: Iterable[Installed] = installed_fonts()
    for character in characters:
        fonts = [font for font in fonts if font.font.get_nominal_glyph(ord(character))]
    tag = (lang or "").lower()
    region = next((suffix for start, suffix in REGIONS.items() if tag.startswith(start)), "")

    def rank(font: Installed) -> tuple[object, ...]:
        others = [not font.family.startswith(start) for start in PREFERRED]
        return not font.family.endswith(region), others, font.distance(bold, italic)

    best = min(fonts, key=rank, default=None)
    return best.open() if best else None
