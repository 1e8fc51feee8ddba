"""A SMuFL font's metadata: its engraving defaults, anchors and optional glyphs."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any, Final

from engrave.diagnostics import FontError

DEFAULTS, ANCHORS, OPTIONAL = "engravingDefaults", "glyphsWithAnchors", "optionalGlyphs"
LONGEST: Final = 1000  # staff spaces; nothing in a font measures more

# Gives a table by its key: an empty one where the font has none.
Metadata = Callable[[str], dict[str, Any]]


def no_metadata(key: str) -> dict[str, Any]:
    return {}


def bundled_metadata(path: Path) -> Metadata:
    """Decodes a table only when it is used: the others are most of a large file."""
    text = path.read_bytes().decode()

    @cache
    def table(key: str) -> dict[str, Any]:
        at = text.find(f'"{key}"')
        return json.JSONDecoder().raw_decode(text, text.index("{", at))[0] if at >= 0 else {}

    return table


def metadata_for(font: Path, family: str, folders: Iterable[Path]) -> Metadata:
    """From beside the font, or from under one of the folders in which SMuFL installs it."""
    stems = (font.stem, family, family.replace(" ", ""), family.replace(" ", "_"))
    names = [name for stem in stems for name in (f"{stem.lower()}_metadata", f"{stem}_metadata")]
    paths = [font.parent / f"{name}.json" for name in (*names, *stems, "metadata")]
    paths += (folder / family / f"{family}.json" for folder in folders)
    path = next((path for path in paths if path.is_file()), None)
    if path is None:
        return no_metadata
    try:
        return _checked(json.loads(path.read_bytes())).__getitem__
    except (OSError, ValueError, RecursionError) as error:
        raise FontError(f"{path}: cannot read the SMuFL metadata: {error}") from None


def _checked(whole: object) -> dict[str, dict[str, Any]]:
    stated = _mapping(whole, "the file")
    tables = {key: _mapping(stated.get(key, {}), key) for key in (DEFAULTS, ANCHORS, OPTIONAL)}
    for name, value in tables[DEFAULTS].items():
        if name.endswith(("Thickness", "Spacing", "Separation", "Extension")) and not (
            _is_length(value) and value >= 0
        ):
            raise ValueError(f"{name} is not a length")
    for name, anchors in tables[ANCHORS].items():
        for anchor, point in _mapping(anchors, name).items():
            if not (isinstance(point, list) and len(point) == 2 and all(map(_is_length, point))):
                raise ValueError(f"{anchor} of {name} is not a pair of numbers")
    for name, glyph in tables[OPTIONAL].items():
        if "codepoint" in _mapping(glyph, name) and not _is_code_point(glyph["codepoint"]):
            raise ValueError(f"the codepoint of {name} is not like U+F400")
    return tables


def _mapping(value: object, name: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise ValueError(f"{name} is not a JSON object")
    return value


def _is_length(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= LONGEST


def _is_code_point(value: object) -> bool:
    if not isinstance(value, str) or not value.startswith("U+"):
        return False
    return 0 < len(value[2:]) <= 6 and not value[2:].strip("0123456789abcdefABCDEF")
