"""What exporters mean by their numbers, turned into the one convention that layout sees."""

from __future__ import annotations

from typing import Final, NamedTuple

from engrave.score.formatting import Format, Run
from engrave.score.marks import Content, Words

MUSESCORE_SPACE: Final = 1.764  # millimetres: the staff space that its point sizes assume
PAGE_TEXTS: Final = frozenset(("credit-words", "credit-symbol", "credit-image", "music-font"))
# MuseScore counts their default-x from their note.
AT_A_MOMENT: Final = frozenset((
    "words", "symbol", "rehearsal", "dynamics", "metronome", "segno", "coda", "wedge", "dashes",
    "bracket", "pedal", "octave-shift", "harp-pedals", "other-direction", "image", "harmony",
    "frame", "figured-bass",
))  # fmt: skip
# MuseScore's heights for these count from their own staff. For anything else it writes a corner
# of its own bounding box, or counts from a note or from the system's top staff.
FROM_THE_STAFF: Final = AT_A_MOMENT | {"lyric", "fermata", "ending", "wavy-line", "stem"}
OTHER_ENGRAVERS: Final = ("finale", "sibelius", "dorico")
NEAR_A_NOTE: Final = 45.0  # tenths: a tempo mark over a time signature is about this far


class Dialect(NamedTuple):
    musescore: bool = False
    unclear: bool = True  # only the numbers can tell where a default-x counts from
    text_scale: float = 1.0

    def adapt(self, tag: str, stated: Format) -> Format:
        if tag == "dot":  # its height follows from its note's, and exporters disagree on it
            stated = stated._replace(default_y=None)
        if not self.musescore or tag in PAGE_TEXTS:
            return stated
        if stated.font.size:
            font = stated.font._replace(size=stated.font.size * self.text_scale)
            stated = stated._replace(font=font)
        if tag not in FROM_THE_STAFF:
            return stated._replace(default_x=None, default_y=None)
        if stated.default_y is None and stated.relative_y:  # it leaves out a zero
            stated = stated._replace(default_y=0.0)
        if tag not in AT_A_MOMENT:
            return stated._replace(default_x=None)
        return stated if stated.default_x is None else _from_note(tag, stated)

    def judge(self, tag: str, stated: Format, note_x: float | None) -> Format:
        """Take a small default-x as counted from its note, where that note is far into the bar."""
        x = stated.default_x
        if x is None or note_x is None or stated.from_note:
            return stated
        return _from_note(tag, stated) if abs(x) <= NEAR_A_NOTE < note_x - x else stated

    def judge_content(self, content: Content, note_x: float | None) -> Content:
        if isinstance(content, Words):
            first = content.runs[0]
            run = Run(first.text, self.judge("words", first.format, note_x), first.symbol)
            return content._replace(runs=(run, *content.runs[1:]))
        tag = getattr(content, "name", "image")
        return content._replace(format=self.judge(tag, content.format, note_x))


def _from_note(tag: str, stated: Format) -> Format:
    halign = stated.halign or ("center" if tag == "dynamics" else None)
    return stated._replace(from_note=True, halign=halign)


def dialect_of(software: list[str], millimetres_per_tenth: float | None) -> Dialect:
    """A script that edits a file adds its name to the engraver's, and leaves the numbers."""
    names = " ".join(software).lower()
    others = [name for name in OTHER_ENGRAVERS if name in names]
    if "musescore" in names and not others:
        scale = millimetres_per_tenth * 10 / MUSESCORE_SPACE if millimetres_per_tenth else 1.0
        return Dialect(musescore=True, unclear=False, text_scale=scale)
    # Sibelius counts some directions from the bar and some from their note.
    return Dialect(unclear="musescore" in names or others in ([], ["sibelius"]))
