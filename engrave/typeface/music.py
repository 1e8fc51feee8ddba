"""SMuFL fonts: glyphs by name, with their anchors and the font's engraving defaults."""

from __future__ import annotations

import json
from functools import cache
from pathlib import Path
from typing import Any, Final, NamedTuple

from engrave.diagnostics import FontError
from engrave.typeface.face import BUNDLED, Face, open_face

EM: Final = 40.0  # SMuFL's em is the height of a five-line staff
BUNDLED_MUSIC_FONTS: Final = ("bravura", "leland")


class Symbol(NamedTuple):
    """A glyph at staff size, in tenths, y down."""

    face: Face
    gid: int
    box: tuple[float, float, float, float]
    advance: float
    anchors: dict[str, tuple[float, float]]


class MusicFont:
    def __init__(self, face: Face, metadata: dict[str, Any], fallback: MusicFont | None) -> None:
        self.face = face
        self._fallback = fallback
        self._anchors: dict[str, dict[str, list[float]]] = metadata.get("glyphsWithAnchors", {})
        self._optional: dict[str, dict[str, str]] = metadata.get("optionalGlyphs", {})
        self._symbols: dict[str, Symbol] = {}
        stated = metadata.get("engravingDefaults", {}).items()
        self.defaults: dict[str, float] = (fallback.defaults if fallback else {}) | {
            name: value * 10 for name, value in stated if isinstance(value, int | float)
        }

    def find(self, name: str) -> Symbol | None:
        """The glyph of that name, from this font or else from Bravura."""
        symbol = self._symbols.get(name) or self._load(name)
        if symbol is None and self._fallback:
            symbol = self._fallback.find(name)
        if symbol is not None:
            self._symbols[name] = symbol
        return symbol

    def _load(self, name: str) -> Symbol | None:
        code_point = code_points().get(name)
        if code_point is None and name in self._optional:
            code_point = int(self._optional[name]["codepoint"][2:], 16)
        gid = self.face.gid(code_point) if code_point else 0
        if not gid:
            return None
        left, top, right, bottom = self.face.box(gid)
        anchors = {key: (x * 10, -y * 10) for key, (x, y) in self._anchors.get(name, {}).items()}
        box = (left * EM, top * EM, right * EM, bottom * EM)
        return Symbol(self.face, gid, box, self.face.advance(gid) * EM, anchors)


@cache
def code_points() -> dict[str, int]:
    table: dict[str, int] = json.loads(Path(__file__).with_name("glyphnames.json").read_bytes())
    return table


@cache
def music_font(name: str = "bravura") -> MusicFont:
    """A bundled font by name, or any SMuFL font by path, with the metadata that lies beside it."""
    key = name.lower()
    path = BUNDLED / key / f"{key}.otf" if key in BUNDLED_MUSIC_FONTS else Path(name)
    if not path.is_file():
        raise FontError(f"no music font {name!r}: give Bravura, Leland or a SMuFL font's path")
    face = open_face(path)
    if not face.gid(code_points()["noteheadBlack"]):
        raise FontError(f"{path}: not a SMuFL font: it has no noteheads")
    if key == "bravura":
        return MusicFont(face, _bravura_metadata(path.with_name("metadata.json")), None)
    return MusicFont(face, _metadata(path), music_font("bravura"))


def _bravura_metadata(path: Path) -> dict[str, Any]:
    """Only the tables that are used: the others are most of a large file."""
    text, decoder = path.read_text(encoding="utf-8"), json.JSONDecoder()
    return {
        key: decoder.raw_decode(text, text.index("{", text.index(f'"{key}"')))[0]
        for key in ("engravingDefaults", "glyphsWithAnchors", "optionalGlyphs")
    }


def _metadata(font: Path) -> dict[str, Any]:
    stem = font.stem
    for name in (f"{stem.lower()}_metadata", f"{stem}_metadata", stem, "metadata"):
        path = font.with_name(f"{name}.json")
        if path.is_file():
            try:
                return dict(json.loads(path.read_bytes()))
            except (OSError, ValueError, TypeError) as error:
                raise FontError(f"{path}: cannot read the SMuFL metadata: {error}") from None
    return {}
