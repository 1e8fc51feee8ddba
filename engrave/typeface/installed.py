"""The fonts in the user's folders and on this machine: finding a family, or a character."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Final

import uharfbuzz as hb

from engrave.diagnostics import FontError
from engrave.typeface.face import SUFFIXES, Cut, Face, open_face
from engrave.typeface.families import folded, is_score_font
from engrave.typeface.font_files import BOLD, REGULAR, Described, NeedsBrotli, described

WEB_SUFFIXES: Final = (".woff", ".woff2")
LOOKS_BOLD: Final = 600  # semibold
NOTEHEAD: Final = 0xE0A4  # every SMuFL font has it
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
_STYLE_WORDS: Final = "(regular|bold|italic|oblique)+$"


class Library:
    """Where two fonts suit equally, the earlier wins."""

    def __init__(self, fonts: Iterable[Described]) -> None:
        self.fonts = list(fonts)
        self._families: dict[str, list[Described]] = {}
        self._styles: dict[str, Described] = {}
        for font in self.fonts:
            for name in set(map(_key, font.families)):
                self._families.setdefault(name, []).append(font)
            for name in font.names:
                self._styles.setdefault(_key(name), font)

    def find(self, name: str) -> Described | None:
        """The regular of a family, or the one style that a name such as "Gill Sans Light" means."""
        key = _key(name)
        if key in self._styles and key not in self._families:
            return self._styles[key]
        fonts = self._families.get(key) or self._families.get(re.sub(_STYLE_WORDS, "", key), [])
        return min(fonts, key=lambda font: _distance(font, REGULAR, False), default=None)

    def text_styles(self, name: str) -> list[Cut]:
        """A family's four styles. None for a music font, whose signs are drawn by their names."""
        font = self.find(name)
        if (
            not font
            or is_score_font((name,))
            or (_has(font, NOTEHEAD) and not _has(font, ord("a")))
        ):
            return []
        return self.styles_around(font)

    def music_cut(self, name: str) -> Cut | None:
        """Older music fonts keep their signs under letters, each in its own way: SMuFL only."""
        font = self.find(name)
        return font.cut if font and open_face(font.cut).gid(NOTEHEAD) else None

    def styles_around(self, regular: Described) -> list[Cut]:
        """Regular, italic, bold and bold italic."""
        fonts = [regular, *self._families.get(_key(regular.family), ())]

        def cut(bold: bool, italic: bool) -> Cut:
            weight = max(regular.weight, BOLD) if bold else regular.weight
            style = weight, italic or regular.italic, regular.width
            return _in_style(min(fonts, key=lambda font: _distance(font, *style)), bold, italic)

        return [cut(bold, italic) for bold in (False, True) for italic in (False, True)]


def _key(name: str) -> str:
    """Programs differ in the spaces and hyphens that they keep in a name."""
    return "".join(filter(str.isalnum, folded(name)))


def _distance(
    font: Described, weight: float, italic: bool, width: float = 100.0
) -> tuple[float, ...]:
    """Slant and weight can be added to a font, but not taken from it."""
    return (
        font.italic and not italic,
        font.weight >= LOOKS_BOLD > weight,
        abs(font.width - width),
        font.italic != italic,
        abs(font.weight - weight),
    )


def _in_style(font: Described, bold: bool, italic: bool) -> Cut:
    light = font.weight < LOOKS_BOLD
    return font.cut._replace(emboldened=bold and light, slanted=italic and not font.italic)


def _has(font: Described, code_point: int) -> bool:
    return bool(_character_map(font.cut.path, font.cut.number).get_nominal_glyph(code_point))


@cache
def _character_map(path: Path, number: int) -> Any:
    """On the mapped file, so that a search through all fonts reads one table of each."""
    try:
        if path.suffix.lower() in WEB_SUFFIXES:
            return open_face(path).font
        return hb.Font(hb.Face(hb.Blob.from_file_path(path), number))
    except (FontError, hb.HarfBuzzError):
        return hb.Font(hb.Face(b""))


def data_folders() -> list[str]:
    """Where Linux keeps shared files."""
    shared = os.environ.get("XDG_DATA_DIRS") or "/usr/local/share:/usr/share"
    return [*shared.split(":"), os.environ.get("XDG_DATA_HOME") or "~/.local/share"]


def font_folders() -> list[Path]:
    """Those of Linux, macOS and Windows."""
    folders = [f"{folder}/fonts" for folder in data_folders()]
    folders += ["~/.fonts", "/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts"]
    for variable, folder in (("WINDIR", "Fonts"), ("LOCALAPPDATA", "Microsoft/Windows/Fonts")):
        if root := os.environ.get(variable):
            folders.append(f"{root}/{folder}")
    return [Path(os.path.expanduser(folder)) for folder in folders]


def smufl_folders() -> list[Path]:
    """Where SMuFL says that an installed font's metadata goes, in a folder of the font's name."""
    roots = [*data_folders(), "~/Library/Application Support", "/Library/Application Support"]
    roots += filter(None, map(os.environ.get, ("LOCALAPPDATA", "COMMONPROGRAMFILES")))
    return [Path(os.path.expanduser(root), "SMuFL", "Fonts") for root in roots]


def _font_files(root: Path) -> list[Path]:
    """In an order that does not depend on the file system's."""
    paths = (Path(folder, name) for folder, _, names in os.walk(root) for name in names)
    return sorted(path for path in paths if _is_font_file(path))


def _is_font_file(path: Path) -> bool:
    name = path.name.lower()
    return name.endswith(SUFFIXES) and "lastresort" not in name and os.path.isfile(path)


def _fonts_in(paths: Iterable[Path]) -> Iterator[Described]:
    """A damaged file is passed over: it cannot say that it is the one that is wanted."""
    for path in paths:
        try:
            yield from described(path)
        except NeedsBrotli:
            raise
        except FontError:
            continue


@cache
def installed_fonts() -> Library:
    """Web fonts are left out: they are slow to open, and copies of the others."""
    paths = sorted({path for root in font_folders() for path in _font_files(root)})
    return Library(_fonts_in(path for path in paths if path.suffix.lower() not in WEB_SUFFIXES))


def library_in(places: Sequence[str]) -> Library:
    """The fonts in these folders, in order; "system" stands for the installed ones."""
    libraries = (installed_fonts() if place == "system" else _folder(place) for place in places)
    return _joined(*libraries)


def _folder(folder: str) -> Library:
    """Listed afresh each time, so that a running program notices a font that is added."""
    return _library_of(*_font_files(Path(folder)))


@lru_cache(maxsize=32)
def _library_of(*paths: Path) -> Library:
    return Library(_fonts_in(paths))


@lru_cache(maxsize=32)
def _joined(*libraries: Library) -> Library:
    return Library(font for library in libraries for font in library.fonts)


def styles_beside(path: Path) -> list[Cut]:
    """A font file as the regular, with the other styles of its family from the same folder."""
    open_face(path)  # says what is wrong with a file that cannot be used
    own = [font for font in described(path) if font.cut.number == 0]
    if not own:
        raise FontError(f"{path}: the font has no outlines")
    regular = min(own, key=lambda font: _distance(font, REGULAR, False))
    web = path.suffix.lower() in WEB_SUFFIXES
    beside = sorted(filter(_is_font_file, path.parent.iterdir()))
    alike = (file for file in beside if (file.suffix.lower() in WEB_SUFFIXES) == web)
    return Library((*own, *_fonts_in(alike))).styles_around(regular)


@lru_cache(maxsize=8192)
def installed_face(
    characters: str, bold: bool, italic: bool, lang: str | None, library: Library | None = None
) -> Face | None:
    """The most suitable face that has all these characters: the user's, or else the machine's."""
    fonts = (library or installed_fonts()).fonts
    for character in characters:
        fonts = [font for font in fonts if _has(font, ord(character))]
    tag = (lang or "").lower()
    region = next((suffix for start, suffix in REGIONS.items() if tag.startswith(start)), "")

    def rank(font: Described) -> tuple[object, ...]:
        family = font.family.lower()
        others = [not family.startswith(start) for start in PREFERRED]
        return not family.endswith(region), others, _distance(font, (REGULAR, BOLD)[bold], italic)

    for font in sorted(fonts, key=rank):
        with suppress(FontError):  # nobody asked for this font, so the next will do
            return open_face(_in_style(font, bold, italic))
    return installed_face(characters, bold, italic, lang) if library else None
