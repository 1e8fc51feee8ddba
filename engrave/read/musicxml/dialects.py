"""What exporters mean by their numbers, turned into the one convention that layout sees."""

from __future__ import annotations

from typing import Final, NamedTuple

from engrave.score.formatting import Format, Image, Run
from engrave.score.marks import Content, Words
from engrave.score.score import Score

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
LARGEST_BYLINE: Final = 12.0  # points: titles are larger than the names beside them
NEAR_A_NOTE: Final = 45.0  # tenths: a tempo mark over a time signature is about this far


class Dialect(NamedTuple):
    musescore: bool = False
    unclear: bool = True  # only the numbers can tell where a default-x counts from
    text_scale: float = 1.0
    line_width: float = 0.0  # between the margins of the page

    def adapt(self, tag: str, stated: Format) -> Format:
        if tag == "dot":  # its height follows from its note's, and exporters disagree on it
            stated = stated._replace(default_y=None)
        if not self.musescore or tag in PAGE_TEXTS:
            return stated
        if tag == "words" and stated.valign == "top":
            return self._in_frame(stated)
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

    def _in_frame(self, stated: Format) -> Format:
        """A text between systems is in true points, and states only its frame's left edge."""
        x, y = stated.default_x, stated.default_y or 0.0
        is_title = y > 0 and (stated.font.size or 0) > LARGEST_BYLINE
        if x is None or x > 0 or not is_title or not self.line_width or stated.justify:
            return stated
        return stated._replace(default_x=x + self.line_width / 2, halign="center")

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


def fit_to_page(dialect: Dialect, score: Score) -> Dialect:
    """Apply what depends on the page, once the header is read."""
    score.defaults.keeps_clear = dialect.musescore
    page = score.defaults.page
    if not dialect.musescore:
        return dialect
    feet = [margins.bottom for margins in (page.odd, page.even) if margins]
    usual = score.defaults.word_font.size
    size = usual and usual / dialect.text_scale
    for index, credit in enumerate(score.credits):
        if not isinstance(credit.content, Image):
            runs = (run._replace(format=_on_page(run.format, size, feet)) for run in credit.content)
            score.credits[index] = credit._replace(content=tuple(runs))
    width = page.width - page.odd.left - page.odd.right if page.width and page.odd else 0.0
    return dialect._replace(line_width=width)


def _on_page(stated: Format, size: float | None, feet: list[float]) -> Format:
    """A credit that states no size has that of words, but in true points."""
    # A footer hangs under the bottom margin, though MuseScore says that it stands on it.
    hangs = stated.valign == "bottom" and stated.default_y in feet
    font = stated.font._replace(size=stated.font.size or size)
    return stated._replace(font=font, valign="top" if hangs else stated.valign)


def dialect_of(software: list[str], millimetres_per_tenth: float | None) -> Dialect:
    """A script that edits a file adds its name to the engraver's, and leaves the numbers."""
    names = " ".join(software).lower()
    others = [name for name in OTHER_ENGRAVERS if name in names]
    if "musescore" in names and not others:
        scale = millimetres_per_tenth * 10 / MUSESCORE_SPACE if millimetres_per_tenth else 1.0
        return Dialect(musescore=True, unclear=False, text_scale=scale)
    # Sibelius counts some directions from the bar and some from their note.
    return Dialect(unclear="musescore" in names or others in ([], ["sibelius"]))
