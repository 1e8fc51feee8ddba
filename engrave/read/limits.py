"""How much one score may ask for. Every default is far above real use."""

from __future__ import annotations

from typing import NamedTuple

from engrave.diagnostics import LimitError


class Limits(NamedTuple):
    file_bytes: int = 256 * 2**20  # of the file, and of the XML once unpacked
    bar_bytes: int = 8 * 2**20  # of one bar or the header: that much is held as a tree at once
    archive_entries: int = 2_000
    depth: int = 64  # of nested elements; the parser itself stops at 256
    parts: int = 500
    staves: int = 32  # in one part
    bars: int = 50_000  # also in one multi-bar rest
    staff_bars: int = 1_000_000  # staves times bars
    notes: int = 1_000_000  # with the directions and all else that stands in the bars
    chord_notes: int = 128
    text_length: int = 20_000  # characters in one text
    verses: int = 200
    marks: int = 64  # on one note
    dots: int = 8
    staff_lines: int = 32
    frame_size: int = 48  # strings or frets of a fretboard frame
    repeats: int = 1_000  # times through one repeat
    pages: int = 2_000  # the page of a credit, and the blank pages of a whole score
    position: int = 100_000  # tenths; a length beyond it is ignored, with a warning
    image_bytes: int = 64 * 2**20  # of all the pictures in a score
    image_pixels: int = 100_000_000  # of one picture in a score, or of one PNG that is written
    voices: int = 128  # of one part in one bar
    open_spanners: int = 128  # slurs, tuplets, hairpins and other lines at one moment of one part
    scores: int = 2_000  # links in an opus and in those within it

    def check(self, limit: str, amount: float, what: str, place: str = "") -> None:
        """Refuse an `amount` of `what` that is beyond the named limit."""
        most = getattr(self, limit)
        if amount > most:
            where = f" ({place})" if place else ""
            raise LimitError(f"{what}: more than {most:,}{where}; Limits.{limit} sets this limit")
