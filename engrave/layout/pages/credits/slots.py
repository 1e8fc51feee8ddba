"""What each credit is, and so where it belongs on a page of ours: by its type, or by its place."""

from __future__ import annotations

from typing import Final, Literal

from engrave.layout.core import roles
from engrave.records import NamedTuple
from engrave.score.formatting import Align, Image, Run, Text
from engrave.score.page import Credit
from engrave.score.score import Score

# From the top of the page down. The music comes between "foreword" and "verse".
Zone = Literal["preface", "corner", "title", "byline", "foreword", "verse", "afterword", "foot"]


class Slot(NamedTuple):
    zone: Zone
    role: roles.Role
    align: Align


class Entry(NamedTuple):
    content: Text | Image
    slot: Slot


# On the small staves of a full score, titles stay as large as a reader expects them.
TITLE: Final = roles.TITLE._replace(least_points=17.0)
SUBTITLE: Final = roles.SUBTITLE._replace(least_points=12.0)
NAME: Final = roles.COMPOSER._replace(least_points=9.5)
SMALL: Final = roles.RIGHTS._replace(least_points=7.0)
REMARK: Final = roles.COMPOSER._replace(size=19.0, italic=True)
PROSE: Final = roles.COMPOSER._replace(size=roles.BODY)
# Several tunes share a page, so their titles are more modest.
IN_A_BOOK: Final = {TITLE: TITLE._replace(size=33.0, least_points=0), SUBTITLE: NAME}

SLOTS: Final = {
    "preface": Slot("preface", PROSE, "left"),
    "part name": Slot("corner", NAME, "left"),
    "title": Slot("title", TITLE, "center"),
    "subtitle": Slot("title", SUBTITLE, "center"),
    "collection": Slot("title", NAME, "center"),
    "composer": Slot("byline", NAME, "right"),
    "arranger": Slot("byline", SMALL, "right"),
    "transcriber": Slot("byline", SMALL, "right"),
    "origin": Slot("byline", REMARK, "right"),
    "lyricist": Slot("byline", NAME, "left"),
    "poet": Slot("byline", NAME, "left"),
    "translator": Slot("byline", SMALL, "left"),
    "rhythm": Slot("byline", REMARK, "left"),
    "parts": Slot("byline", PROSE, "left"),
    "foreword": Slot("foreword", PROSE, "left"),
    "verse": Slot("verse", PROSE, "left"),
    "afterword": Slot("afterword", PROSE, "left"),
    "rights": Slot("foot", SMALL, "center"),
}
OTHER_CREATOR: Final = SLOTS["arranger"]
NOTE: Final = Slot("foot", SMALL, "center")
AFTER_MUSIC: Final = ("verse", "afterword")

FOOT: Final = 0.3  # the share of a page, from its bottom, whose credits are not titles
HEAD: Final = 0.6  # and the share above which they are not verses
LONGEST_BYLINE: Final = 80  # characters in a line: more are a note on the source, not a name
LEAST_VERSE: Final = 4  # lines
USUAL_PAGE: Final = (1235.0, 1747.0)  # tenths, for a file that places credits on no stated page


def entry_of(credit: Credit, score: Score) -> Entry:
    stated, page = credit.format, score.defaults.page
    typed = next((SLOTS[kind] for kind in credit.types if kind in SLOTS), None)
    align = stated.halign or stated.justify
    if stated.default_x is not None and not (align or typed):
        share = stated.default_x / (page.width or USUAL_PAGE[0])
        align = "left" if share < 0.33 else "center" if share < 0.6 else "right"
    slot = typed or Slot("title", roles.CREDIT, "center")
    align, zone = align or slot.align, slot.zone
    if stated.default_y is not None:
        height = stated.default_y / (page.height or USUAL_PAGE[1])
        if height < HEAD and not typed and _is_verse(credit):
            zone = "verse"
        elif height < FOOT:
            zone = "foot"
        elif zone in ("title", "byline", "foot"):
            zone = "title" if align == "center" else "byline"
    return _entry(credit.content, Slot(zone, slot.role, align), score)


def _entry(content: Text | Image, slot: Slot, score: Score) -> Entry:
    if slot.zone == "byline" and not isinstance(content, Image) and _is_note(content):
        slot = NOTE
    if score.runs_on or any(other.runs_on for other in score.following[:1]):
        slot = slot._replace(role=IN_A_BOOK.get(slot.role, slot.role))
    if score.runs_on and slot.zone == "foot":  # the page's foot may be another tune's
        slot = slot._replace(zone="afterword")
    return Entry(content, slot)


def _lines(text: Text) -> list[str]:
    return [line for line in "".join(run.text for run in text).split("\n") if line.strip()]


def _is_note(text: Text) -> bool:
    return any(len(line.strip()) > LONGEST_BYLINE or "://" in line for line in _lines(text))


def _is_verse(credit: Credit) -> bool:
    if isinstance(credit.content, Image) or "©" in credit.words:
        return False
    return len(_lines(credit.content)) >= LEAST_VERSE


def in_reading_order(credits: list[Credit]) -> list[Credit]:
    """From the top down; and of two that hang from one height, the larger first."""

    def place(credit: Credit) -> tuple[float, float]:
        y = credit.format.default_y
        return (0.0, 0.0) if y is None else (-round(y / 5), -(credit.format.font.size or 0.0))

    return sorted(credits, key=place)


def from_metadata(score: Score) -> list[Entry]:
    """A file with a title block of its own says there all that it wants printed."""
    own = [
        (credit, entry_of(credit, score).slot.zone)
        for credit in score.credits
        if not credit.is_page_number
    ]
    found: list[tuple[str, Slot]] = []
    if not any(zone in ("title", "byline") and "rights" not in c.types for c, zone in own):
        found += _titles(score)
        creators = [
            (name, SLOTS.get(kind or "composer", OTHER_CREATOR)) for kind, name in score.creators
        ]
        found += sorted(creators, key=lambda creator: -creator[1].role.size)
        if not any(zone == "foot" or "rights" in c.types for c, zone in own):
            found += [(line, SLOTS["rights"]) for line in score.rights]
    return [_entry((Run(words),), slot, score) for words, slot in found if words.strip()]


def _titles(score: Score) -> list[tuple[str, Slot]]:
    said = _letters(score.work_number) in _letters(score.work_title)
    opus = "" if said else score.work_number
    if not score.movement_title or score.movement_title == score.work_title:
        return [(score.work_title, SLOTS["title"]), (opus, SLOTS["collection"])]
    work = ", ".join(filter(None, (score.work_title, opus)))
    number, title = score.movement_number.rstrip("."), score.movement_title
    if number and number != title.split()[0].rstrip("."):
        title = f"{number}. {title}"
    return [(work, SLOTS["collection"]), (title, SLOTS["title"])]


def _letters(text: str) -> str:
    """So that "Op. 4" is found in "Songs, op.4"."""
    return "".join(filter(str.isalnum, text.casefold()))
