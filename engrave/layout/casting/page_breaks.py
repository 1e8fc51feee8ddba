"""Chooses lines and pages together, for the least price of all."""

from __future__ import annotations

from collections.abc import Callable
from math import inf
from typing import Final

from engrave.layout.casting.line_breaks import Line, LineChoices
from engrave.records import NamedTuple, dataclass

# On the scale of a line's price: one that is a tenth too loose costs about 0.01.
UNEVENNESS: Final = 0.8  # times the square of the change in looseness from line to line
PER_PAGE: Final = 0.08
# Times the square of the share of a page that natural gaps leave empty.
WASTED_PAGE: Final = 2.5  # it has room for another system
EMPTY_PAGE: Final = 0.5
EMPTY_LAST_PAGE: Final = 0.6
EMPTY_ONLY_PAGE: Final = 0.4  # a short piece is not blown up to fill one
SQUEEZE: Final = 0.4  # a page with every gap at its least
LONE_SYSTEM: Final = 0.3  # on a last page that it leaves half empty
WRONG_COUNT: Final = 2.5  # for each page more or fewer than were asked for
# A start that costs this much more than the best is not followed up: in the midst of a score,
# where its end is in sight, and where a page must be won at a high price.
HOPELESS: Final = (0.2, 0.7, 3.0)


class Pages(NamedTuple):
    """The pages that are to be filled."""

    first_room: float
    room: float
    number: int  # of the first
    opening: bool  # the score starts on it
    give: tuple[float, float]  # from least to natural: of a system's gap, and of a staff's
    air: float  # that the first would like at its head and foot
    shared: bool = False  # another score may follow on the last
    wanted: int = 0  # how many there must be, if the score ends within sight
    turns: bool = False


@dataclass(slots=True, eq=False, repr=False)
class Step:
    """The best way found to end a line at some bar, as that page's so-manieth."""

    price: float
    page: int
    count: int
    depth: float  # of the page so far
    give: float
    looseness: float | None
    line: Line | None
    before: Step | None


def best_lines(
    choices: LineChoices,
    pages: Pages | None,
    looseness: float | None,
    judge: Callable[[Line], tuple[float, float]] = lambda line: (line.price, line.depth),
) -> list[list[Line]]:
    """The lines of each page. `judge` gives a line's price and depth, which it may know better."""
    count = len(choices.bars)
    steps: list[dict[tuple[int, int], Step]] = [{} for _ in range(count + 1)]
    steps[0][0, 0] = Step(0.0, 0, 0, 0.0, pages.air if pages else 0.0, looseness, None, None)
    margin = HOPELESS[2 if pages and (pages.wanted or pages.turns) else choices.closed]
    for start in range(count):
        if not steps[start]:
            continue
        most = min([step.price for step in steps[start].values()]) + margin
        starts = [step for step in steps[start].values() if step.price <= most]
        if pages and start:
            starts += _turned(starts, pages, choices.gauges[start - 1].turn_price)
        for line in choices.starting(start):
            _follow(starts, line, *judge(line), pages, steps[line.stop])
    ends = steps[count].values()
    if pages and choices.closed:
        return _traced(min(ends, key=lambda step: step.price + _last_page_price(step, pages)))
    return _traced(min(ends, key=lambda step: step.price))


def _follow(
    starts: list[Step],
    line: Line,
    own_price: float,
    depth: float,
    pages: Pages | None,
    ends: dict[tuple[int, int], Step],
) -> None:
    first_room, room = (pages.first_room, pages.room) if pages else (inf, inf)
    between, within = pages.give if pages else (0.0, 0.0)
    looseness, within = line.looseness, within * (line.staves - 1)
    for step in starts:
        if step.count and step.depth + depth > (room if step.page else first_room):
            continue
        count = step.count + 1 if pages else 0
        price = step.price + own_price
        if step.looseness is not None:
            change = looseness - step.looseness
            price += UNEVENNESS * (change * change)
        rival = ends.get((step.page, count))
        if rival is None or price < rival.price:
            give = step.give + (between if count > 1 else 0.0) + within
            ends[step.page, count] = Step(
                price, step.page, count, step.depth + depth, give, looseness, line, step
            )


def _turned(steps: list[Step], pages: Pages, turn_price: float) -> list[Step]:
    """The best ways to start each page here."""
    best: dict[int, Step] = {}
    for step in steps:
        room = pages.room if step.page else pages.first_room
        wasted = room - step.depth > step.depth / step.count
        price = step.price + PER_PAGE
        price += _fill_price(step, pages, WASTED_PAGE if wasted else EMPTY_PAGE)
        if (pages.number + step.page) % 2:  # only a right-hand page is turned
            price += turn_price
        if step.page not in best or price < best[step.page].price:
            best[step.page] = Step(price, step.page + 1, 0, 0.0, 0.0, step.looseness, None, step)
    return list(best.values())


def _fill_price(step: Step, pages: Pages, empty_price: float) -> float:
    spare = (pages.room if step.page else pages.first_room) - step.depth - step.give
    if spare < 0:
        return SQUEEZE * min(-spare / max(step.give, 1.0), 1.0) ** 2
    return empty_price * (spare / pages.room) ** 2


def _last_page_price(step: Step, pages: Pages) -> float:
    only = pages.opening and not step.page
    empty = 0.0 if pages.shared else EMPTY_ONLY_PAGE if only else EMPTY_LAST_PAGE
    price = _fill_price(step, pages, empty)
    if step.count == 1 and not only and step.depth < pages.room / 2:
        price += LONE_SYSTEM
    return price + WRONG_COUNT * abs(step.page + 1 - pages.wanted) * bool(pages.wanted)


def _traced(last: Step) -> list[list[Line]]:
    pages: list[list[Line]] = [[] for _ in range(last.page + 1)]
    step: Step | None = last
    while step:
        if step.line:
            pages[step.page].append(step.line)
        step = step.before
    return [lines[::-1] for lines in pages]
