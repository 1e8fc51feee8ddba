"""Reads a time signature from its glyphs."""

from __future__ import annotations

from typing import Final

from benchmarks.proofread.page.ink import Mark

SYMBOLS: Final = {"timeSigCommon": "common", "timeSigCutCommon": "cut"}


def read_time(mark: Mark) -> str:
    """As "3/4", "3" or "cut". The figures of a row are run together, without what joins them."""
    rows: dict[int, str] = {}  # by baseline
    for piece in sorted(mark.pieces, key=lambda piece: piece.box[0]):
        if piece.glyph in SYMBOLS:
            return SYMBOLS[piece.glyph]
        if (figure := piece.glyph.removeprefix("timeSig")).isdecimal():
            baseline = round(piece.origin[1])
            rows[baseline] = rows.get(baseline, "") + figure
    return "/".join(rows[baseline] for baseline in sorted(rows))
