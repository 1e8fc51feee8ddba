"""Users' font files, read through fontTools: their names and styles, WOFF, and variable fonts."""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from pathlib import Path
from typing import Any, Final

from fontTools.ttLib import TTCollection, TTFont

from engrave.diagnostics import FontError
from engrave.records import NamedTuple
from engrave.typeface.face import OUTLINE_TABLES, Axes, Cut

REGULAR, BOLD = 400.0, 700.0
# The numbers of the `name` table's entries. A legacy family has four styles at most.
_LEGACY_FAMILY, _FULL_NAME, _POSTSCRIPT_NAME, _FAMILY = 1, 4, 6, 16
_WIDTHS: Final = dict(enumerate((50.0, 62.5, 75.0, 87.5, 100.0, 112.5, 125.0, 150.0, 200.0), 1))
_ITALIC_OR_OBLIQUE: Final = 0x201
_OBLIQUE_ANGLE: Final = -12.0
_BITMAPS: Final = ("CBDT", "sbix")
_HEAD_MAGIC: Final = bytes.fromhex("5f0f3cf5")
_NEEDED: Final = ("cmap", "head", "hhea", "hmtx", "maxp")


class Described(NamedTuple):
    """A font that can be drawn as it is, or one instance of a variable font."""

    cut: Cut
    family: str
    families: tuple[str, ...]  # every name of its family, in every language
    names: tuple[str, ...]  # of this style alone
    weight: float
    italic: bool
    width: float  # percent of normal


class NeedsBrotli(FontError):
    """The file may be sound, so it must not be passed over as damaged."""


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except ImportError:
        raise NeedsBrotli(f"{path}: WOFF2 fonts need Brotli: pip install brotli") from None
    except Exception as error:  # fontTools meets damage with errors of every kind
        raise FontError(f"{path}: the font is damaged: {error or type(error).__name__}") from None


def described(path: Path) -> list[Described]:
    """Every font with outlines in a file."""
    with _reading(path), path.open("rb") as file:
        several = file.read(4) == b"ttcf"
        file.seek(0)
        fonts = TTCollection(file, lazy=True).fonts if several else [TTFont(file, lazy=True)]
        return [
            style
            for number, font in enumerate(fonts)
            if any(tag in font for tag in OUTLINE_TABLES)
            if not any(tag in font for tag in _BITMAPS)
            for style in _styles(font, Cut(path, number))
        ]


def _styles(font: Any, cut: Cut) -> Iterator[Described]:
    family = ("name" in font and font["name"].getBestFamilyName()) or cut.path.stem
    if "OS/2" in font:
        table = font["OS/2"]
        weight, italic = table.usWeightClass or REGULAR, table.fsSelection & _ITALIC_OR_OBLIQUE
        weight *= 100 if weight < 10 else 1  # some old fonts count from 1 to 9
        width = _WIDTHS.get(table.usWidthClass, 100.0)
    else:
        style = font["head"].macStyle
        weight, italic, width = BOLD if style & 1 else REGULAR, style & 2, 100.0
    families = (family, *_names(font, _FAMILY, _LEGACY_FAMILY))
    names = _names(font, _FULL_NAME, _POSTSCRIPT_NAME)
    plain = Described(cut, family, families, names, weight, bool(italic), width)
    yield plain
    if "fvar" in font:
        yield from _instances(font, plain)


def _names(font: Any, *numbers: int) -> tuple[str, ...]:
    records = font["name"].names if "name" in font else ()
    return tuple(each.toUnicode("replace") for each in records if each.nameID in numbers)


def _instances(font: Any, default: Described) -> Iterator[Described]:
    """Regular, bold and their italics as near as the axes reach; then those that have names."""
    axes = {axis.axisTag: axis for axis in font["fvar"].axes}

    def instance(wanted: dict[str, float], names: tuple[str, ...] = ()) -> Described:
        at = {
            tag: min(max(value, axes[tag].minValue), axes[tag].maxValue)
            for tag, value in wanted.items()
            if tag in axes
        }
        return default._replace(
            cut=default.cut._replace(axes=tuple(at.items())),
            names=names,
            weight=at.get("wght", default.weight),
            italic=default.italic or bool(at.get("ital") or at.get("slnt")),
            width=at.get("wdth", default.width),
        )

    leaning = {"ital": 1.0} if "ital" in axes else {"slnt": _OBLIQUE_ANGLE}
    for weight, slope in product((REGULAR, BOLD), ({}, leaning)):
        yield instance({"wght": weight, "wdth": 100.0, **slope})
    for named in font["fvar"].instances:
        styles = _names(font, named.subfamilyNameID)
        yield instance(named.coordinates, tuple(f"{default.family} {style}" for style in styles))


def unpacked(data: bytes, path: Path) -> bytes:
    """The OpenType font inside a WOFF or WOFF2 file."""
    with _reading(path):
        font = _opened(data)
        font.flavor = None
        return _saved(font)


def static_instance(data: bytes, axes: Axes, path: Path) -> bytes:
    """A variable font fixed at one instance, in a form that PDF takes. Glyphs keep their ids."""
    from fontTools.varLib.instancer import instantiateVariableFont

    with _reading(path):
        font = _opened(data)
        at = {axis.axisTag: axis.defaultValue for axis in font["fvar"].axes} | dict(axes)
        return _saved(instantiateVariableFont(font, at, inplace=True, downgradeCFF2="CFF2" in font))


def check_whole(data: bytes, cut: Cut) -> None:
    """Raises FontError for a file that is cut off, or lacks a table that every font has."""
    with _reading(cut.path):
        font = TTFont(io.BytesIO(data), fontNumber=cut.number, lazy=True)
    tables = font.reader.tables
    if any(table.offset + table.length > len(data) for table in tables.values()):
        raise FontError(f"{cut.path}: the font is damaged: the file is cut off")
    if not all(tag.isascii() for tag in tables):
        raise FontError(f"{cut.path}: the font is damaged: its list of tables cannot be read")
    for tag in _NEEDED:
        if tag not in tables:
            raise FontError(f"{cut.path}: the font is damaged: it has no {tag} table")
    if font.reader["head"][12:16] != _HEAD_MAGIC or not font.reader["hhea"].startswith(b"\0\1"):
        raise FontError(f"{cut.path}: the font is damaged: its measures cannot be read")


def _opened(data: bytes) -> Any:
    return TTFont(io.BytesIO(data), recalcBBoxes=False, recalcTimestamp=False)


def _saved(font: Any) -> bytes:
    file = io.BytesIO()
    font.save(file, reorderTables=None)
    return file.getvalue()
