"""A sheet with less on it, or less paper round it."""

from __future__ import annotations

from typing import Final

from engrave.display.bounds import ink_bounds, placed_items
from engrave.display.sheet import Group, Sheet
from engrave.records import replace

FOOTER_GAP: Final = 30.0  # under the music, once the paper between them is cut away


def without(group: Group, classes: frozenset[str]) -> Group:
    items = [item for item in group.items if classes.isdisjoint(item.kind.split())]
    return replace(group, items=items, groups=[without(inner, classes) for inner in group.groups])


def cropped(sheet: Sheet, padding: float) -> Sheet:
    """Cut down to the ink and `padding` tenths around it. A blank sheet stays as it is."""
    sheet = _closed_up(sheet)
    bounds = ink_bounds(sheet)
    if bounds is None:
        return sheet
    left, top, right, bottom = bounds
    x, y = sheet.content.x + padding - left, sheet.content.y + padding - top
    return replace(
        sheet,
        width=right - left + 2 * padding,
        height=bottom - top + 2 * padding,
        content=replace(sheet.content, x=x, y=y),
    )


def _closed_up(sheet: Sheet) -> Sheet:
    """The page's own items that stand under all its groups, as a footer does, follow them."""
    page = sheet.content
    own = list(placed_items(replace(sheet, content=replace(page, groups=[]))))
    last = replace(sheet, content=replace(page, items=[], groups=page.groups[-1:]))
    if not own or not (music := ink_bounds(last)):
        return sheet
    tops = {item: top for item, (_, top, _, _) in own if top > music[3] + FOOTER_GAP}
    if not tops:
        return sheet
    above = max([music[3], *(bounds[3] for item, bounds in own if item not in tops)])
    lift = max(min(tops.values()) - above - FOOTER_GAP, 0.0) / page.scale
    items = [replace(item, y=item.y - lift) if item in tops else item for item in page.items]
    return replace(sheet, content=replace(page, items=items))
