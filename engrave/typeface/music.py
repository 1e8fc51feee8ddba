"""SMuFL fonts: glyphs by name, with their anchors and the font's engraving defaults."""

from __future__ import annotations

import json
import os
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Final

from engrave.diagnostics import FontError
from engrave.records import NamedTuple
from engrave.typeface.face import BUNDLED, Cut, Face, Point, open_face
from engrave.typeface.families import folded, is_handwritten
from engrave.typeface.metadata import (
    ANCHORS,
    DEFAULTS,
    OPTIONAL,
    Metadata,
    bundled_metadata,
    metadata_for,
    no_metadata,
)

if TYPE_CHECKING:
    from engrave.typeface.installed import Library

EM: Final = 40.0  # SMuFL's em is the height of a five-line staff
BUNDLED_MUSIC_FONTS: Final = {
    "bravura": "bravura/bravura.otf",
    "leland": "leland/leland.otf",
    "petaluma": "petaluma/petaluma.otf",
    "finale maestro": "finale-maestro/finalemaestro.otf",
}
FIGURE: Final = 21.0  # the height of a time signature's figure: two spaces and their lines
OVERSIZED_FIGURE: Final = 24.0
EDGE: Final = 0.3  # tenths: what is this near to a head's side is covered by the stem

Box = tuple[float, float, float, float]


class Symbol(NamedTuple):
    """A glyph at staff size, in tenths, y down."""

    face: Face
    gid: int
    box: Box
    advance: float
    anchors: dict[str, Point]
    em: float  # the size to draw it at


class MusicFont:
    def __init__(self, face: Face, metadata: Metadata, fallback: MusicFont | None) -> None:
        self.face = face
        self.handwritten = is_handwritten(face.path.stem)
        self._metadata = metadata
        self._fallback = fallback
        self._symbols: dict[str, Symbol] = {}
        stated = metadata(DEFAULTS).items()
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
        if code_point is None:
            code_point = int(self._metadata(OPTIONAL).get(name, {}).get("codepoint", "U+0")[2:], 16)
        gid = self.face.gid(code_point) if code_point else 0
        if not gid:
            return None
        face, em = self._time_type(name, gid) if name.startswith("timeSig") else (self.face, EM)
        left, top, right, bottom = face.box(gid)
        if left == right and self._fallback:  # some fonts keep a place for what they do not draw
            return None
        box = (left * em, top * em, right * em, bottom * em)
        return Symbol(face, gid, box, face.advance(gid) * em, self._anchors(name, gid, box), em)

    def _time_type(self, name: str, gid: int) -> tuple[Face, float]:
        """A copyist's figures are so tall that they would overlap: they shrink, at equal weight."""
        two = self.face.gid(code_points()["timeSig2"])
        if _height(self.face, two) * EM <= OVERSIZED_FIGURE:
            return self.face, EM
        face = open_face(self.face.cut._replace(emboldened=True))
        return face, FIGURE / max(_height(face, two), _height(face, gid) * name[7:].isdigit())

    def _anchors(self, name: str, gid: int, box: Box) -> dict[str, Point]:
        if stated := self._metadata(ANCHORS):
            return {key: (x * 10, -y * 10) for key, (x, y) in stated.get(name, {}).items()}
        model = self._fallback.find(name) if self._fallback else None
        if model is None or not model.anchors:
            return {}
        # Without metadata, Bravura says which anchors a glyph has, and roughly where.
        anchors = {key: _refitted(point, model.box, box) for key, point in model.anchors.items()}
        if name.startswith("note"):
            anchors |= {key: at for key, at in _stem_ends(self.face, gid).items() if key in anchors}
        return anchors


def _height(face: Face, gid: int) -> float:
    _, top, _, bottom = face.box(gid)
    return bottom - top


def _refitted(point: Point, old: Box, new: Box) -> Point:
    def along(axis: int) -> float:
        share = (point[axis] - old[axis]) / (old[axis + 2] - old[axis] or 1.0)
        return new[axis] + share * (new[axis + 2] - new[axis])

    return along(0), along(1)


def _stem_ends(face: Face, gid: int) -> dict[str, Point]:
    """Where a head's outline reaches furthest to each side, as far toward the stem as it does."""
    commands, values = face.outline(gid)
    points, at = [], 0
    for command in commands.replace("Z", ""):
        at += 6 if command == "C" else 2
        points.append((values[at - 2] * EM, values[at - 1] * EM))
    if not points:
        return {}
    left, right = min(points)[0], max(points)[0]
    return {
        "stemUpSE": (right, min(y for x, y in points if x > right - EDGE)),
        "stemDownNW": (left, max(y for x, y in points if x < left + EDGE)),
    }


@cache
def code_points() -> dict[str, int]:
    table: dict[str, int] = json.loads(Path(__file__).with_name("glyphnames.json").read_bytes())
    return table


def music_font(name: str = "bravura", library: Library | None = None) -> MusicFont:
    """A bundled font or one of the user's by name, or any SMuFL font by path."""
    key = folded(name)
    if key in BUNDLED_MUSIC_FONTS or key == "maestro":
        return _bundled(_stand_in(key) or key)
    if cut := library and library.music_cut(name):
        return _users(cut)
    if not os.path.isfile(name):
        raise FontError(
            f"no music font {name!r}: give {', '.join(map(str.title, BUNDLED_MUSIC_FONTS))}, "
            "a SMuFL font's path, or the name of one in `fonts`"
        )
    return _users(Cut(Path(name)))


def named_music_font(
    names: tuple[str, ...], word_font: tuple[str, ...], library: Library | None
) -> MusicFont:
    """What draws a score's `music-font`: the font itself where the user has it, or a stand-in."""
    for name in names:
        if folded(name) in BUNDLED_MUSIC_FONTS:
            return _bundled(folded(name))
        if cut := library and library.music_cut(name):
            return _users(cut)
    # Some exporters name only the text font of a handwritten style.
    if not names and any(map(is_handwritten, word_font)):
        return _bundled("petaluma")
    return _bundled(next(filter(None, map(_stand_in, names)), "bravura"))


def _stand_in(name: str) -> str | None:
    if "maestro" in folded(name):
        return "finale maestro"
    return "petaluma" if is_handwritten(name) else None


@cache
def _bundled(key: str) -> MusicFont:
    path = BUNDLED / BUNDLED_MUSIC_FONTS[key]
    beside = path.with_name("metadata.json")
    metadata = bundled_metadata(beside) if beside.is_file() else no_metadata
    return MusicFont(open_face(path), metadata, None if key == "bravura" else _bundled("bravura"))


@lru_cache(maxsize=32)
def _users(cut: Cut) -> MusicFont:
    from engrave.typeface.font_files import described
    from engrave.typeface.installed import smufl_folders

    face = open_face(cut)
    if not face.gid(code_points()["noteheadBlack"]):
        raise FontError(f"{cut.path}: not a SMuFL font: it has no noteheads")
    families = (font.family for font in described(cut.path) if font.cut.number == cut.number)
    metadata = metadata_for(cut.path, next(families, cut.path.stem), smufl_folders())
    return MusicFont(face, metadata, _bundled("bravura"))
