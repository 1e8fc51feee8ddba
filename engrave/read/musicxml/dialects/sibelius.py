"""Sibelius's own export, from version 7."""

from __future__ import annotations

from collections import Counter
from typing import Final

from engrave.read.musicxml.dialects.dialect import Dialect, drop_placeholders
from engrave.read.musicxml.dialects.unknown import judge_origins
from engrave.read.musicxml.draft import Draft, LineSign
from engrave.read.musicxml.formats import Context
from engrave.score.formatting import Format, Image, Text
from engrave.score.page import Credit
from engrave.score.rhythm import NOTE_TYPES, QUARTER
from engrave.score.score import Part, PartSymbol, Score

ANY_TUPLET_Y: Final = -20.0  # written whatever the pitches and the side
TITLES_FROM_THE_STAFF: Final = (8, 4)  # at the latest
LARGEST_FOOTER: Final = 10.5  # points: names and dedications are larger
ON_THE_MARGIN: Final = 1.0  # it writes whole tenths
HEADINGS: Final = frozenset(("title", "subtitle", "composer", "arranger", "lyricist"))


class Sibelius(Dialect):
    def adapt(self, tag: str, stated: Format) -> Format:
        if tag == "tuplet" and stated.default_y == ANY_TUPLET_Y:
            return stated._replace(default_y=None)
        if tag == "wedge" and stated.default_x is not None:
            return stated._replace(from_note=True)
        if tag == "words":  # all are said to be aligned by their middle, and a zero is left out
            zero = 0.0 if stated.relative_y else None
            y = zero if stated.default_y is None else stated.default_y
            return stated._replace(default_y=y, valign=None)
        return stated

    def mend_header(self, score: Score) -> None:
        drop_placeholders(score, "Copyright ©")
        # Its `line` is a thin sub-bracket.
        score.groups = [
            group._replace(symbol="square") if group.symbol == "line" else group
            for group in score.groups
        ]

    def mend_part(self, cx: Context, draft: Draft) -> None:
        judge_origins(draft, known=("dynamics", "wedge"))
        measures = draft.part.measures
        shifted = {sign.moment.measure for sign in draft.line_signs if sign.moment.offset}
        moments = {
            index: {measures[index].duration, *(chord.onset for chord in measures[index].chords)}
            for index in shifted
        }
        draft.line_signs = [
            _arrived(sign, moments[sign.moment.measure], draft.division)
            if sign.moment.offset
            else sign
            for sign in draft.line_signs
        ]
        _stay_on_page_one(draft.part)

    def mend_score(self, score: Score) -> None:
        braced = {(group.first, group.last) for group in score.groups if group.symbol == "brace"}
        for place, part in enumerate(score.parts):  # every brace is a group
            if (place, place) not in braced and part.symbol == PartSymbol():
                part.symbol = PartSymbol("none")
            _lengthen_bar_rests(part)
        if self.version >= TITLES_FROM_THE_STAFF or _title_is_at_the_foot(score):
            _raise_titles(score)


def mend_unsigned(score: Score) -> None:
    """A new page on bar 1, with the title at the foot of page 1, is Sibelius's by any name."""
    if _title_is_at_the_foot(score):
        for part in score.parts:
            _stay_on_page_one(part)
        _raise_titles(score)


def _stay_on_page_one(part: Part) -> None:
    """A new page on the first bar only says that page 1 starts there."""
    if part.measures and (opening := part.measures[0].print):
        opening.new_page = None


def _arrived(sign: LineSign, moments: set[int], division: int) -> LineSign:
    """One division short of a note or barline means that note or barline."""
    moment = sign.moment
    when = moment.onset + moment.offset
    if when + division in moments and when not in moments:
        when += division
    if sign.kind == "wedge" and when >= 0:  # its default-x counts from there
        return sign._replace(moment=moment._replace(onset=when, offset=0))
    return sign._replace(moment=moment._replace(offset=when - moment.onset))


def _lengthen_bar_rests(part: Part) -> None:
    """It calls every bar rest a whole, but prints a breve in a bar of that length."""
    for measure in part.measures:
        for chord in measure.chords if measure.duration == 8 * QUARTER else ():
            if chord.measure_rest:
                chord.type = NOTE_TYPES["breve"]


def _title_is_at_the_foot(score: Score) -> bool:
    formats = [credit.format for credit in score.credits if credit.page == 1]
    title = max(formats, key=lambda format: format.font.size or 0, default=None)
    if title is None or title.default_y is None or (title.font.size or 0) <= LARGEST_FOOTER:
        return False
    return title.default_y < (score.defaults.page.height or 0) / 4


def _raise_titles(score: Score) -> None:
    """Every default-y is a first baseline, and that of a title or name counts from the staff."""
    staves = _first_staves(score)
    repeats = Counter(credit.words for credit in score.credits)
    rights = {" ".join(line.split()) for line in score.rights}
    page = score.defaults.page
    height = page.height or 0.0
    for index, credit in enumerate(score.credits):
        y, staff = credit.format.default_y, staves.get(credit.page)
        if isinstance(credit.content, Image) or y is None:
            continue
        margins = (page.odd if credit.page % 2 else page.even) or page.odd
        foot = margins.bottom if margins else 0.0
        running = credit.words in rights or _is_footer(credit, repeats[credit.words] > 1, y - foot)
        if staff is not None and not running and y < height / 2 and staff + y < height:
            y += staff
        score.credits[index] = credit._replace(content=_on_baseline(credit.content, y))


def _is_footer(credit: Credit, repeated: bool, over_margin: float) -> bool:
    """By its type or its words; else a small text by its place, and only then by its looks."""
    if credit.is_page_number or "rights" in credit.types or "©" in credit.words:
        return True
    stated = credit.format
    if HEADINGS.intersection(credit.types) or (stated.font.size or 0) > LARGEST_FOOTER:
        return False
    if repeated or abs(over_margin) <= ON_THE_MARGIN:
        return True
    return stated.justify == "center" and not stated.font.italic


def _on_baseline(text: Text, y: float) -> Text:
    first, *others = (run._replace(format=run.format._replace(valign=None)) for run in text)
    return (first._replace(format=first.format._replace(default_y=y)), *others)


def _first_staves(score: Score) -> dict[int, float]:
    """How high above its foot each page's first staff is."""
    page, staves = score.defaults.page, {}
    number = 0
    for index, measure in enumerate(score.parts[0].measures):
        stated = measure.print
        if index and not (stated and stated.new_page):
            continue
        number += 1
        distance = stated.system.top_distance if stated and stated.system else None
        distance = score.defaults.system.top_distance if distance is None else distance
        margins = (page.odd if number % 2 else page.even) or page.odd
        if page.height and distance is not None:
            staves[number] = page.height - (margins.top if margins else 0.0) - distance
    return staves
