"""MuseScore, from version 1. Measured against the pages that it prints."""

from __future__ import annotations

from typing import Final

from engrave.read.musicxml.dialects.dialect import Dialect, Version, drop_placeholders
from engrave.read.musicxml.dialects.musescore_words import (
    LARGEST_BYLINE,
    align_with_bar,
    align_with_notes,
    in_title_style,
    join_tempo,
)
from engrave.read.musicxml.dialects.unknown import from_note
from engrave.read.musicxml.draft import Draft, LineSign, StatedChange
from engrave.read.musicxml.formats import Context
from engrave.score.formatting import Font, Format, Image
from engrave.score.score import Measure, Score

SPACE: Final = 1.764  # millimetres: the staff space that its point sizes assume
PAGE_TEXTS: Final = frozenset(("credit-words", "credit-symbol", "credit-image", "music-font"))
# Their default-x counts from their note.
AT_A_MOMENT: Final = frozenset((
    "words", "symbol", "rehearsal", "dynamics", "metronome", "segno", "coda", "wedge", "dashes",
    "bracket", "pedal", "octave-shift", "harp-pedals", "other-direction", "image", "harmony",
    "frame", "figured-bass",
))  # fmt: skip
# Their heights count from their own staff. For anything else it writes a corner of its own
# bounding box, or counts from a note or from the system's top staff.
FROM_THE_STAFF: Final = AT_A_MOMENT | {"lyric", "fermata", "ending", "wavy-line", "stem"}
LEVEL_LINES: Final = ("wedge", "dashes", "bracket")
ROUNDING: Final = 0.01  # it writes a margin with fewer decimals than a credit on it
TEMPO_SIZE: Final = 12.0  # points
KEEPS_WORDS_CLEAR: Final = (3, 1)
HIDES_BY_SYSTEM: Final = (4, 6)
PLACEHOLDERS: Final = r"Untitled [Ss]core|Composer / arranger|\{\{[\w ]+\}\}"  # or a template's
# Version 1's own font. Its accidentals live on in the names of scores that were begun there.
OLD_ACCIDENTALS: Final = {0xE10C: "♯", 0xE10D: "♭", 0xE10E: "♮"}
OLD_SYMBOLS: Final = {
    0xE104: "\ueca3", 0xE105: "\ueca5", 0xE106: "\ueca7", 0xE107: "\ueca9", 0xE108: "\uecab",
    0xE109: "\uecad", 0xE10A: "\uecb7", 0xE10B: "\uecb7\uecb7",
    0xE167: "\ue047", 0xE168: "\ue048", 0xE169: "\ue049",
}  # fmt: skip


class MuseScore(Dialect):
    keeps_spaces = hides_lyrics_apart = heights_tell_clefs = True

    def __init__(self, version: Version) -> None:
        super().__init__(version)
        self.characters = OLD_ACCIDENTALS | OLD_SYMBOLS if version < (2,) else OLD_ACCIDENTALS
        self.text_scale = 1.0
        self.line_width = 0.0  # between the margins of the page

    def scale(self, millimetres_per_tenth: float) -> None:
        self.text_scale = millimetres_per_tenth * 10 / SPACE

    def adapt(self, tag: str, stated: Format) -> Format:
        if tag in PAGE_TEXTS:
            return stated
        if tag == "words" and stated.valign == "top":
            return self._in_frame(stated)
        if tag == "words" and self.version[:1] == (3,) and in_title_style(stated):
            return stated._replace(default_x=0.0, from_note=True, halign="center", valign="top")
        if stated.font.size:
            font = stated.font._replace(size=stated.font.size * self.text_scale)
            stated = stated._replace(font=font)
        if tag not in FROM_THE_STAFF:
            return stated._replace(default_x=None, default_y=None)
        if stated.default_y is None and stated.relative_y:  # it leaves out a zero
            stated = stated._replace(default_y=0.0)
        if tag not in AT_A_MOMENT:
            return stated._replace(default_x=None)
        return stated if stated.default_x is None else from_note(tag, stated)

    def _in_frame(self, stated: Format) -> Format:
        """A text between systems is in true points, and states only its frame's left edge."""
        x, y = stated.default_x, stated.default_y or 0.0
        is_title = y > 0 and (stated.font.size or 0) > LARGEST_BYLINE
        if x is None or x > 0 or not is_title or not self.line_width or stated.justify:
            return stated
        return stated._replace(default_x=x + self.line_width / 2, halign="center")

    def mend_header(self, score: Score) -> None:
        drop_placeholders(score, PLACEHOLDERS)
        page = score.defaults.page
        feet = [margins.bottom for margins in (page.odd, page.even) if margins]
        usual = score.defaults.word_font.size
        size = usual and usual / self.text_scale
        for index, credit in enumerate(score.credits):
            if not isinstance(text := credit.content, Image):
                runs = (run._replace(format=_on_page(run.format, size, feet)) for run in text)
                score.credits[index] = credit._replace(content=tuple(runs))
        if page.width and page.odd:
            self.line_width = page.width - page.odd.left - page.odd.right

    def mend_part(self, cx: Context, draft: Draft) -> None:
        if self.version >= HIDES_BY_SYSTEM:
            _show_staves_again(draft)
        _drop_empty_lines(cx, draft)
        draft.line_signs = list(map(_level, draft.line_signs))
        for measure in draft.part.measures:
            for direction in measure.directions:
                align_with_bar(direction, measure)
                if any(getattr(item, "name", "") == "metronome" for item in direction.content):
                    join_tempo(direction, Font(size=TEMPO_SIZE * self.text_scale, bold=True))

    def mend_score(self, score: Score) -> None:
        if self.version >= KEEPS_WORDS_CLEAR:
            for part in score.parts:
                align_with_notes(part)


def _on_page(stated: Format, size: float | None, feet: list[float]) -> Format:
    """A credit that states no size has that of words, but in true points."""
    # A footer hangs under the bottom margin, though MuseScore says that it stands on it.
    y = stated.default_y
    hangs = (
        stated.valign == "bottom" and y is not None and any(abs(y - at) < ROUNDING for at in feet)
    )
    font = stated.font._replace(size=stated.font.size or size)
    return stated._replace(font=font, valign="top" if hangs else stated.valign)


def _show_staves_again(draft: Draft) -> None:
    """A staff is marked in each system where it is hidden, and never where it comes back."""
    marked: dict[object, set[int | None]] = {}
    for change in draft.changes:
        if isinstance(change.value, dict) and change.value.get("visible") is False:
            marked.setdefault(change.measure, set()).add(change.staff)
    if not marked:
        return
    hidden: set[int | None] = set()
    unseen: set[int | None] = set()  # hidden with their notes, so not for being empty
    returns = []
    # Where the file tells nothing of its systems, a staff's next note shows that one has begun.
    laid_out = any(measure.width or measure.starts_system for measure in draft.part.measures)
    for measure in draft.part.measures:
        now = marked.get(measure, set())
        if measure.starts_system if laid_out else _has_notes(measure, hidden - now - unseen):
            returns += [StatedChange(measure, 0, s, {"visible": True}, 0) for s in hidden - now]
            hidden = set()
        hidden |= now
        unseen |= {staff for staff in now if _has_notes(measure, {staff})}
    places = {measure: index for index, measure in enumerate(draft.part.measures)}
    draft.changes = sorted(returns + draft.changes, key=lambda change: places[change.measure])


def _has_notes(measure: Measure, staves: set[int | None]) -> bool:
    return any(not c.rest and not staves.isdisjoint((c.staff, None)) for c in measure.chords)


def _level(sign: LineSign) -> LineSign:
    """A height on the stop of these is no slope: it is a copy, or an offset of the last piece."""
    stated = sign.moment.format
    if sign.starts or sign.kind not in LEVEL_LINES or stated.default_y is None:
        return sign
    level = stated._replace(default_y=None, relative_y=0.0)
    return sign._replace(moment=sign.moment._replace(format=level))


def _drop_empty_lines(cx: Context, draft: Draft) -> None:
    """It does not draw a line of no length, yet exports it without a placement.

    On a downbeat, its stop ends the bar before, where both ends would catch those of others.
    """
    measures, signs = draft.part.measures, draft.line_signs
    starts = {(s.name, s.staff, s.when): s for s in signs if s.placement is None and s.starts}
    before: dict[object, LineSign] = {}
    unreal: set[int] = set()
    for sign in sorted(signs, key=lambda s: (s.when, s.starts)) if starts else ():
        lane, (index, onset) = (sign.name, sign.staff), sign.when
        previous, before[lane] = before.get(lane), sign
        closes = previous and previous.starts and id(previous) not in unreal
        if sign.placement or sign.starts or closes or onset < measures[index].duration:
            continue
        if start := starts.get((*lane, (index + 1, 0))):
            unreal |= {id(sign), id(start)}
            message = f"a <{sign.kind}> of no length is left out"
            draft.warn(cx, "spanner", message, index + 1, start.line)
    draft.line_signs = [sign for sign in signs if id(sign) not in unreal]
