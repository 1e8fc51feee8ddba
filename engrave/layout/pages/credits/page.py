"""Text that belongs to a page: credits where the file puts them, or else where we do."""

from __future__ import annotations

from typing import Final

from engrave.display.sheet import Item
from engrave.layout.core import roles
from engrave.layout.core.boxes import touches
from engrave.layout.core.stencil import Box
from engrave.layout.core.text import plain_text
from engrave.layout.job import Job
from engrave.layout.pages.credits.lines import credit_item, fitted
from engrave.layout.pages.credits.slots import (
    Entry,
    Slot,
    entry_of,
    from_metadata,
    in_reading_order,
)
from engrave.layout.pages.credits.stated import MOST_UNTANGLED, Placed, stated_place, untangled
from engrave.layout.pages.credits.titles import LINE_GAP, TALLEST, heading
from engrave.layout.pages.credits.verses import follows_music
from engrave.layout.pages.paper import Paper
from engrave.records import dataclass, field

AIR: Final = 11.0  # between music and a credit above or below it
HEAD: Final = 0.4  # the share of a page, from its top, whose credits stand above the music
FOOT: Final = 0.75  # and that beyond which they stand below it
FOOT_DROP: Final = 55.0
UNPRINTABLE: Final = 7.0  # millimetres at the edge of the paper
NUMBER_LIFT: Final = 12.0  # a page number stands in the top margin, if there is room
RUNNING_HEAD: Final = Slot("corner", roles.RIGHTS._replace(size=18.0, least_points=8.0), "center")


@dataclass(slots=True)
class PageText:
    """The music goes between `top` and `bottom`."""

    top: float
    bottom: float
    footer: float  # which not even an author's system may pass; with none, the paper's edge
    items: list[Item] = field(default_factory=list)
    stated: list[Box] = field(default_factory=list)  # of the credits that the file places
    movable: list[tuple[Item, Box]] = field(default_factory=list)  # the texts among those
    titled: bool = False  # with a block of ours, which the file's distances do not allow for


def page_text(
    number: int, label: str, paper: Paper, job: Job, opening: int | None = None
) -> PageText:
    """`opening` counts the pages of this job's score, where `number` counts the document's."""
    margins, score = paper.margins(number), job.score
    text = PageText(margins.top, paper.height - margins.bottom, paper.height)
    if not job.settings.title or job.settings.incipit:
        return text
    page = number if opening is None else opening
    credits = [c for c in score.credits if c.page == page and (job.obeys or page == 1)]
    if not job.obeys or page != number:
        credits = [credit for credit in credits if not credit.is_page_number]
    placed: list[Placed] = []
    entries: list[Entry] = []
    for credit in in_reading_order(credits):
        if place := job.obeys and stated_place(credit, paper, job):
            placed += [place] if place.stencil.ink else []
        else:
            entries.append(entry_of(credit, score))
    _add_stated(placed if job.strict else untangled(placed, paper), text, number, paper)
    if number > 1:
        if not any(credit.is_page_number for credit in credits):
            _add_number(number, label, text, paper, job)
        if page != 1:
            _add_running_head(number, text, paper, job)
    if page == 1:
        entries += from_metadata(score)
    _add_heading(entries, text, number, paper, job)
    _add_footer([entry for entry in entries if entry.slot.zone == "foot"], text, number, paper, job)
    return text


def warn_of_lost_credits(pages: int, job: Job) -> None:
    """Credits are tied to the author's pages, which reflowing does away with."""
    if not job.settings.title or job.settings.incipit or job.score.excerpt:
        return
    last, credits = pages if job.obeys else 1, job.score.credits
    shown = {credit.words for credit in credits if credit.page <= last}
    for credit in credits:
        lost = credit.page > last and not credit.is_page_number and credit.words not in shown
        if lost and not follows_music(credit, job):
            message = "credits of the author's later pages are left out, since the pages differ"
            job.kit.log.warn("credit-left-out", message)


def _add_stated(credits: list[Placed], text: PageText, number: int, paper: Paper) -> None:
    margins = paper.margins(number)
    for each in credits:
        text.items.append(credit_item(each.stencil, each.x, each.y, each.credit.format))
        left, top, right, bottom = box = each.box
        text.stated.append(box)
        if each.credit.words and len(text.movable) < MOST_UNTANGLED:
            text.movable.append((text.items[-1], box))
        if right < margins.left or left > paper.width - margins.right:
            continue
        if bottom < paper.height * HEAD:
            text.top = max(text.top, bottom + AIR)
        elif top > paper.height * FOOT:
            _end_above(top, text)


def _end_above(y: float, text: PageText) -> None:
    text.bottom, text.footer = min(text.bottom, y - AIR), min(text.footer, y - AIR / 4)


def _add_heading(entries: list[Entry], text: PageText, number: int, paper: Paper, job: Job) -> None:
    block = heading(entries, job, paper, number)
    for item in block.items:
        item.y += text.top
    if block.items:
        text.items += block.items
        text.top, text.titled = text.top + block.height, True


def _add_footer(entries: list[Entry], text: PageText, number: int, paper: Paper, job: Job) -> None:
    """Rights and notes, which stand in the bottom margin as far as a printer can reach."""
    margins = paper.margins(number)
    left, right = margins.left, paper.width - margins.right
    drop = min(max(margins.bottom - UNPRINTABLE / paper.millimetres_per_tenth, 0.0), FOOT_DROP)
    y = min(paper.height - margins.bottom + drop, text.footer - LINE_GAP)
    for entry in reversed(entries):
        lines = fitted(entry, right - left, paper.height * TALLEST / len(entries), job.kit)
        if lines.stencil.ink:
            y -= lines.height
            text.items.append(lines.item(left, right, y))
            _end_above(y, text)
            y -= min(LINE_GAP, lines.height)


def _head_line(number: int, ascent: float, paper: Paper) -> float:
    return max(paper.margins(number).top - NUMBER_LIFT, 8.0 + ascent)


def _add_number(number: int, label: str, text: PageText, paper: Paper, job: Job) -> None:
    margins = paper.margins(number)
    stencil = plain_text(label, roles.PAGE_NUMBER, job.kit)
    x = paper.width - margins.right - stencil.right if number % 2 else margins.left - stencil.left
    y = _head_line(number, -stencil.top, paper)
    if touches(stencil.box(x, y), text.stated):  # the author's own head, which may hold it
        return
    text.items.append(Item("credit page-number", stencil.ink, x, y, None, None, stencil.label))
    text.top = max(text.top, y + NUMBER_LIFT / 2)


def _add_running_head(number: int, text: PageText, paper: Paper, job: Job) -> None:
    """A player's loose pages each say whose they are."""
    margins = paper.margins(number)
    left, right = margins.left, paper.width - margins.right
    for credit in job.score.credits:
        if "part name" in credit.types and credit.format.default_y is None:
            entry = Entry(credit.content, RUNNING_HEAD)
            lines = fitted(entry, (right - left) * 0.7, max(margins.top / 2, 20.0), job.kit)
            y = _head_line(number, -lines.top, paper)
            item = lines.item(left, right, y + lines.top)
            item.id = None  # it is on every page
            text.items.append(item)
            text.top = max(text.top, y + lines.bottom + NUMBER_LIFT / 2)
            return
