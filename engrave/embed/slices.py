"""A tall picture cut between its systems, so that a book can break it over pages."""

from __future__ import annotations

from bisect import bisect_left
from typing import Final

from engrave.display.bounds import placed_items
from engrave.display.sheet import Group, Item, Sheet
from engrave.records import replace

_PADDING: Final = 8.0  # tenths: twice this, and a paragraph's gap, parts two systems


def slices(sheet: Sheet) -> list[Sheet]:
    """All are as wide as the sheet. A title stays with the system under it."""
    systems = [group for group in sheet.content.groups if _extent(sheet, [], [group])]
    if len(systems) < 2:
        return [sheet]
    bottoms = [_extent(sheet, [], [system])[1] for system in systems]
    texts: list[list[Item]] = [[] for _ in systems]
    for item in sheet.content.items:
        if extent := _extent(sheet, [item], []):
            texts[min(bisect_left(bottoms, extent[0]), len(systems) - 1)].append(item)
    cut = []
    for items, system in zip(texts, systems, strict=True):
        top, bottom = _extent(sheet, items, [system])
        y = sheet.content.y - top + _PADDING
        content = replace(sheet.content, y=y, items=items, groups=[system])
        cut.append(replace(sheet, height=bottom - top + 2 * _PADDING, content=content))
    return cut


def _extent(sheet: Sheet, items: list[Item], groups: list[Group]) -> tuple[float, ...]:
    """The top and bottom of their ink; empty where they have none."""
    alone = replace(sheet, content=replace(sheet.content, items=items, groups=groups))
    boxes = [bounds for _, bounds in placed_items(alone)]
    return (min(box[1] for box in boxes), max(box[3] for box in boxes)) if boxes else ()
