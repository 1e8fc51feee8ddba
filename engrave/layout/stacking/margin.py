"""What stands to the left of a system: braces, brackets and names."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from engrave.display.sheet import Item, Source
from engrave.layout.core import roles
from engrave.layout.core.stencil import EMPTY, Stencil
from engrave.layout.core.text import text_block
from engrave.layout.geometry.bar import Bar
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import System
from engrave.layout.job import Job
from engrave.layout.symbols.groups import SQUARE_WIDTH, group_symbol
from engrave.records import NamedTuple
from engrave.score.formatting import Format, Text

# Nearest to the staves first, with the room that each takes.
SYMBOL_WIDTHS: Final = {"bracket": 9.0, "square": 9.0, "line": 7.0, "brace": 16.0}
SYMBOL_GAP: Final = 3.5
NESTED_SIZE: Final = 0.68  # of a bracket that stands outside another symbol
CLEARANCE: Final = 1.5  # of its tips
LEEWAY: Final = 3.0  # by which a stated place may be nearer to other symbols than ours
NAME_GAP: Final = 9.0
WIDEST_SHARE: Final = 0.35  # of the line, for names

StaffKey = tuple[int, int]  # part and staff


class Symbol(NamedTuple):
    name: str
    first: StaffKey
    last: StaffKey
    format: Format
    x: float = 0.0  # of its right edge
    size: float = 1.0


def _symbols(job: Job) -> list[Symbol]:
    found: list[Symbol] | None = job.cache.get(("group symbols",))
    if found is not None:
        return found
    symbols = [
        Symbol(
            group.symbol,
            (group.first, 0),
            (group.last, job.parts[group.last].staves - 1),
            group.format,
        )
        for group in job.groups
    ]
    for position, part in enumerate(job.parts):
        own = part.symbol
        last = part.staves - 1 if own.bottom_staff is None else own.bottom_staff
        symbol = Symbol(own.symbol, (position, own.top_staff), (position, last), own.format)
        if part.staves > 1 and symbol[:3] not in [other[:3] for other in symbols]:
            symbols.append(symbol)
    order = list(SYMBOL_WIDTHS)
    different = {symbol[:3]: symbol for symbol in reversed(symbols) if symbol.name in order}
    found = []
    for symbol in sorted(
        different.values(), key=lambda s: (order.index(s.name), s.first[0] - s.last[0], s.first)
    ):
        inside = [
            other for other in found if other.first <= symbol.last and other.last >= symbol.first
        ]
        found.append(_placed(symbol, inside, job))
    job.cache["group symbols",] = found
    return found


def _placed(symbol: Symbol, inside: list[Symbol], job: Job) -> Symbol:
    """Outside the symbols that share a staff with it."""
    x, size = min([other.x - SYMBOL_WIDTHS[other.name] for other in inside], default=0.0), 1.0
    if inside and symbol.name == "bracket":
        size = NESTED_SIZE
        tips = (job.kit.glyph("bracketTop").right - job.kit.style.bracket) * size
        x -= tips + CLEARANCE - SYMBOL_GAP
    stated = symbol.format.default_x
    if job.obeys and stated is not None and stated < 0:
        stated += SQUARE_WIDTH if symbol.name == "square" else SYMBOL_GAP
        if job.strict or not inside or stated <= x + LEEWAY * (size == 1):
            x = stated
    return symbol._replace(x=x, size=size)


def _symbols_width(job: Job) -> float:
    return max([SYMBOL_WIDTHS[symbol.name] - symbol.x for symbol in _symbols(job)], default=0.0)


def _name(text: Text, job: Job) -> Stencil:
    if not text or job.settings.incipit:
        return EMPTY
    stated = job.obeys and text[0].format.default_y is not None
    return text_block(text, roles.PART_NAME, job.kit, "right", "baseline" if stated else "middle")


def _names(bar: Bar, opening: bool, job: Job) -> Iterator[tuple[int, int, Text, Stencil, float]]:
    """The first and last part of each name, and how far its right edge stands from the symbols."""
    texts = [
        (n, n, part.name if opening else part.abbreviation) for n, part in enumerate(bar.parts)
    ]
    texts += [(g.first, g.last, g.name if opening else g.abbreviation) for g in job.groups]
    names = [(first, last, text, _name(text, job)) for first, last, text in texts]
    taken = [0.0] * len(bar.parts)
    # Inner names first; of two for one part, the narrower: "Flutes 1 2".
    for first, last, text, stencil in sorted(names, key=lambda n: (n[1] - n[0], n[3].width)):
        if stencil.ink:
            gap = max(taken[first : last + 1]) + NAME_GAP
            if first == last:
                taken[first] = gap + stencil.width
            yield first, last, text, stencil, gap


def needed_indent(bar: Bar, opening: bool, line: float, job: Job) -> float:
    key = (
        "indent",
        opening,
        *[id(part.name if opening else part.abbreviation) for part in bar.parts],
    )
    indent: float | None = job.cache.get(key)
    if indent is None:
        names = max(
            [gap + stencil.width for *_, stencil, gap in _names(bar, opening, job)], default=0.0
        )
        indent = job.cache[key] = _symbols_width(job) + min(names, line * WIDEST_SHARE)
    return indent


def draw_margin(system: System, page_margin: float, job: Job) -> list[Item]:
    span = system.span
    staves = {
        (strip.position, index): staff
        for strip in system.strips
        for index, staff in strip.staves.items()
    }
    items = []

    def reach(first: StaffKey, last: StaffKey) -> tuple[float, float, int]:
        own: list[Staff] = [staff for key, staff in staves.items() if first <= key <= last]
        if not own:
            return 0.0, 0.0, 0
        return own[0].reach()[0], own[-1].reach()[1], len(own)

    for symbol in _symbols(job):
        top, bottom, count = reach(symbol.first, symbol.last)
        if count > (symbol.name == "brace" and symbol.first != symbol.last):
            # A square bracket's arms reach the staves, wherever it stands.
            height, arms = (bottom - top) / symbol.size, SQUARE_WIDTH - symbol.x
            stencil = group_symbol(symbol.name, height, job.kit, arms).scaled(symbol.size)
            x = 0.0 if symbol.name == "square" else symbol.x - SYMBOL_GAP
            items.append(Item("group-symbol", stencil.ink, x, top, None, symbol.format.color))

    symbols = _symbols_width(job)
    for first, last, text, stencil, gap in _names(span.bars[0], span.opening, job):
        top, bottom, count = reach((first, 0), (last, job.parts[last].staves))
        format = text[0].format
        right = -symbols - gap
        room = span.indent + page_margin - 4 + right
        # An author who leaves a solo part no indent has hidden its name.
        listed = text in (job.parts[first].display_name, job.parts[first].display_abbreviation)
        solo = span.authored and len(job.parts) == 1 and listed
        if not count or (solo and span.indent < stencil.width / 2):
            continue
        if stencil.width > room:
            stencil = stencil.scaled(max(room / stencil.width, 0.05))
        x = right - stencil.right
        if span.obeys and format.default_x is not None:
            x = max(format.default_x, right - room - stencil.left)
        y = (top + bottom) / 2 - (stencil.top + stencil.bottom) / 2 * (
            "\n" in (stencil.label or "")
        )
        if span.obeys and format.default_y is not None:
            y = top + 0.5 - format.default_y
        if span.obeys:
            x, y = x + format.relative_x, y - format.relative_y
        source = Source(job.parts[first].id)
        items.append(Item("part-name", stencil.ink, x, y, source, format.color, stencil.label))
    return items
