"""Text that belongs to a page: credits where the file puts them, or else a title block of ours."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Final, NamedTuple

from engrave.display.sheet import Item
from engrave.layout.core import roles
from engrave.layout.core.stencil import Box, Stencil
from engrave.layout.core.text import plain_text, text_block
from engrave.layout.core.wrapping import wrapped
from engrave.layout.job import Job
from engrave.layout.pages.paper import Paper
from engrave.layout.symbols.content import content_stencil
from engrave.score.formatting import PLAIN, Align, Format, Image, Run, Text
from engrave.score.page import Credit

LINE_GAP: Final = 9.0
FROM_MUSIC: Final = 22.0
SMALLEST_UNBROKEN: Final = 0.8  # a line that must shrink more than this is broken instead
FOOT_DROP: Final = 30.0
UNPRINTABLE: Final = 7.0  # millimetres at the edge of the paper
NUMBER_LIFT: Final = 12.0  # a page number stands in the top margin, if there is room


class Slot(NamedTuple):
    role: roles.Role
    align: Align
    foot: bool = False


SLOTS: Final = {
    "title": Slot(roles.TITLE, "center"),
    "subtitle": Slot(roles.SUBTITLE, "center"),
    "collection": Slot(roles.COMPOSER, "center"),
    "composer": Slot(roles.COMPOSER, "right"),
    "arranger": Slot(roles.RIGHTS, "right"),
    "lyricist": Slot(roles.COMPOSER, "left"),
    "poet": Slot(roles.COMPOSER, "left"),
    "translator": Slot(roles.RIGHTS, "left"),
    "part name": Slot(roles.COMPOSER, "left"),
    "rights": Slot(roles.RIGHTS, "center", foot=True),
}
OTHER_CREATOR: Final = Slot(roles.RIGHTS, "right")


@dataclass(slots=True)
class PageText:
    """The music goes between `top` and `bottom`."""

    top: float
    bottom: float
    items: list[Item] = field(default_factory=list)
    stated: list[Box] = field(default_factory=list)  # of the credits that the file places
    titled: bool = False  # with a block of ours, which the file's distances do not allow for


def page_text(number: int, label: str, paper: Paper, job: Job) -> PageText:
    margins = paper.margins(number)
    text = PageText(margins.top, paper.height - margins.bottom)
    if not job.settings.title or job.settings.incipit:
        return text
    credits = [
        credit
        for credit in job.score.credits
        if credit.page == number and (job.obeys or number == 1)
    ]
    flowing: list[tuple[Text | Image, Slot]] = []
    for credit in sorted(credits, key=lambda credit: -(_format(credit.content).default_y or 0.0)):
        if not (job.obeys and _place_stated(credit, text, paper, job)) and (
            job.obeys or not _is_number(credit)
        ):
            flowing.append((credit.content, _slot(credit, paper, job)))
    if number == 1:
        flowing += _from_metadata(credits, job)
    _flow([entry for entry in flowing if not entry[1].foot], text, number, paper, job)
    _foot([entry for entry in flowing if entry[1].foot], text, number, paper, job)
    if number > 1 and not any(_is_number(credit) for credit in credits):
        _add_number(number, label, text, paper, job)
    return text


def warn_of_lost_credits(pages: int, job: Job) -> None:
    """Credits are tied to the author's pages, which reflowing does away with."""
    if not job.settings.title or job.settings.incipit or job.score.excerpt:
        return
    last = pages if job.obeys else 1
    shown = {_words(credit.content) for credit in job.score.credits if credit.page <= last}
    for credit in job.score.credits:
        if credit.page > last and not _is_number(credit) and _words(credit.content) not in shown:
            message = "credits of the author's later pages are left out, since the pages differ"
            job.kit.log.warn("credit-left-out", message)


def _format(content: Text | Image) -> Format:
    return content.format if isinstance(content, Image) else content[0].format if content else PLAIN


def _words(content: Text | Image) -> str:
    return "image" if isinstance(content, Image) else "".join(run.text for run in content).strip()


def _is_number(credit: Credit) -> bool:
    return "page number" in credit.types or _words(credit.content).strip("-– ").isdecimal()


def _stencil(content: Text | Image, role: roles.Role, align: Align, job: Job) -> Stencil:
    if isinstance(content, Image):
        return content_stencil(content, job.kit, role, align)
    return text_block(content, role, job.kit, align)


def _item(stencil: Stencil, x: float, y: float, format: Format) -> Item:
    return Item("credit", stencil.ink, x, y, None, format.color, stencil.label, format.id)


def _place_stated(credit: Credit, text: PageText, paper: Paper, job: Job) -> bool:
    format = _format(credit.content)
    if format.default_x is None or format.default_y is None:
        return False
    x, y = format.default_x + format.relative_x, paper.height - format.default_y - format.relative_y
    if not (-20 <= x <= paper.width + 20 and -20 <= y <= paper.height + 20):
        return False
    stencil = _stencil(credit.content, roles.CREDIT, "left", job)
    if stencil.ink:
        stencil = stencil.scaled(
            min(1.0, paper.width / (stencil.width or 1), paper.height / (stencil.height or 1))
        )
        x, y = _on_page(stencil.box(x, y), x, y, paper)
        text.items.append(_item(stencil, x, y, format))
        text.stated.append(stencil.box(x, y))
        _, top, _, bottom = text.stated[-1]
        if bottom < paper.height * 0.4:
            text.top = max(text.top, bottom + FROM_MUSIC / 2)
        elif top > paper.height * 0.75:
            text.bottom = min(text.bottom, top - FROM_MUSIC / 2)
    return True


def _on_page(box: Box, x: float, y: float, paper: Paper) -> tuple[float, float]:
    x += max(-box[0], 0.0) - max(box[2] - paper.width, 0.0)
    return x, y + max(-box[1], 0.0) - max(box[3] - paper.height, 0.0)


def _slot(credit: Credit, paper: Paper, job: Job) -> Slot:
    """By its type, or else by where it stood on the author's page."""
    format, page = _format(credit.content), job.score.defaults.page
    typed = next((SLOTS[kind] for kind in credit.types if kind in SLOTS), None)
    align = format.halign or format.justify
    if align is None and format.default_x is not None and not typed:
        share = format.default_x / (page.width or paper.width)
        align = "left" if share < 0.33 else "center" if share < 0.6 else "right"
    foot = format.default_y is not None and format.default_y < (page.height or paper.height) * 0.3
    typed = typed or Slot(roles.CREDIT, "center")
    return Slot(typed.role, align or typed.align, foot or (typed.foot and format.default_y is None))


def _from_metadata(credits: list[Credit], job: Job) -> list[tuple[Text | Image, Slot]]:
    """A file with credits says all that it wants printed, unless these are only footnotes."""
    score = job.score
    entries: list[tuple[str, Slot]] = []
    if all("rights" in credit.types or _is_number(credit) for credit in credits) and not any(
        credit.page > 1 and "rights" not in credit.types and not _is_number(credit)
        for credit in score.credits
    ):
        opus = "" if score.work_number in score.work_title else score.work_number
        work = ", ".join(filter(None, (score.work_title, opus)))
        if score.movement_title and score.movement_title != score.work_title:
            number = score.movement_number.rstrip(".")
            title = f"{number}. {score.movement_title}" if number else score.movement_title
            entries += [(work, SLOTS["collection"]), (title, SLOTS["title"])]
        else:
            entries += [
                (score.work_title, SLOTS["title"]),
                (opus, SLOTS["collection"]),
            ]
        creators = [
            (name, SLOTS.get(kind or "composer", OTHER_CREATOR)) for kind, name in score.creators
        ]
        entries += sorted(creators, key=lambda entry: -entry[1].role.size)
    if not credits:
        entries += [(line, SLOTS["rights"]) for line in score.rights]
    return [((Run(words),), slot) for words, slot in entries if words.strip()]


def _fitted(
    content: Text | Image, slot: Slot, number: int, paper: Paper, job: Job, share: float = 1.0
) -> tuple[Stencil, float]:
    """No wider than its share of the line, with the x that aligns it."""
    margins = paper.margins(number)
    left, right = margins.left, paper.width - margins.right
    room = (right - left) * share
    stencil = _stencil(content, slot.role, slot.align, job)
    if stencil.width * SMALLEST_UNBROKEN > room and not isinstance(content, Image):
        stencil = _stencil(wrapped(content, slot.role, room, job.kit), slot.role, slot.align, job)
    stencil = stencil.scaled(
        min(1.0, room / (stencil.width or 1), paper.height / 4 / (stencil.height or 1))
    )
    if slot.align == "center":
        return stencil, (left + right) / 2 - stencil.center
    return stencil, left - stencil.left if slot.align == "left" else right - stencil.right


def _flow(
    entries: list[tuple[Text | Image, Slot]], text: PageText, number: int, paper: Paper, job: Job
) -> None:
    """Titles in the middle, and under them the poet on the left and the composer on the right."""
    shares = {"center": 1.0, "left": 1.0, "right": 1.0}
    for content, slot in entries:
        if slot.align != "center":
            taken = _stencil(content, slot.role, slot.align, job).width / paper.line
            other = "left" if slot.align == "right" else "right"
            shares[other] = min(shares[other], max(0.48, 0.94 - taken))
    start = end = text.top
    for align in ("center", "left", "right"):
        y = start
        for content, slot in entries:
            if slot.align == align:
                stencil, x = _fitted(content, slot, number, paper, job, shares[align])
                if stencil.ink:
                    text.items.append(_item(stencil, x, y - stencil.top, _format(content)))
                    y += stencil.height + (LINE_GAP * 1.5 if align == "center" else LINE_GAP * 0.7)
        start = y if align == "center" else start
        end = max(end, y)
    if end > text.top:
        text.top, text.titled = end + FROM_MUSIC - LINE_GAP, True


def _foot(
    entries: list[tuple[Text | Image, Slot]], text: PageText, number: int, paper: Paper, job: Job
) -> None:
    """Rights and the like, which stand in the bottom margin as far as a printer can reach."""
    y, margin = text.bottom, paper.margins(number).bottom
    if entries and y == paper.height - margin:
        y += min(max(margin - UNPRINTABLE / paper.millimetres_per_tenth, 0.0), FOOT_DROP)
    for content, slot in reversed(entries):
        stencil, x = _fitted(content, slot, number, paper, job)
        text.items.append(_item(stencil, x, y - stencil.bottom, _format(content)))
        y -= stencil.height + LINE_GAP
        text.bottom = min(text.bottom, y - LINE_GAP / 2)


def _add_number(number: int, label: str, text: PageText, paper: Paper, job: Job) -> None:
    margins = paper.margins(number)
    stencil = plain_text(label, roles.PAGE_NUMBER, job.kit)
    x = paper.width - margins.right - stencil.right if number % 2 else margins.left - stencil.left
    y = max(margins.top - NUMBER_LIFT, 8.0 - stencil.top)
    text.items.append(Item("credit page-number", stencil.ink, x, y, None, None, stencil.label))
    text.top = max(text.top, y + NUMBER_LIFT / 2)
