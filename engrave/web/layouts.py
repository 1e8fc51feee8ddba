"""The same music with shorter lines, for columns in which it would shrink too far."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Final

from engrave.display.sheet import Sheet
from engrave.options import Choices
from engrave.page import Page
from engrave.records import NamedTuple

if TYPE_CHECKING:
    from engrave.playback import TimedNote, TimedTone

    Heard = tuple[list[TimedNote], list[TimedTone]]

# Lengths are millimetres, of which a browser has 25.4 to 96 pixels.
COLUMN: Final = 165.0  # 624 pixels: the text of most themes, and of LaTeX
LEGIBLE: Final = 0.8  # of its size: below that a staff's lyrics are hard to read
# The room that a screen has, and the line that suits it: a tablet's, and a small phone's.
_SCREENS: Final = ((185.0, COLUMN), (76.0, 90.0))
_STAFF: Final = 40  # tenths


class Engraving(NamedTuple):
    """What a document gives for showing it on the web."""

    pages: Sequence[Page]
    choices: Choices
    again: Callable[[Choices], Sequence[Page]]  # the same score, with other options
    heard: Callable[[], Heard]


def layouts(engraving: Engraving) -> list[list[Sheet]]:
    """The document's own sheets, then ever narrower ones. Chosen pages stay as they are."""
    choices = engraving.choices
    found = [[page.sheet for page in engraving.pages]]
    if choices.pages or choices.layout == "encoded":
        return found
    for room, line in _SCREENS:
        if width_of(found[-1]) * LEGIBLE > room:
            pages = engraving.again(_narrowed(choices, line, found[0][0]))
            sheets = [page.sheet for page in pages]
            if width_of(sheets) < width_of(found[-1]):
                found.append(sheets)
    return found


def width_of(sheets: Sequence[Sheet]) -> float:
    return max(sheet.width * sheet.millimetres_per_tenth for sheet in sheets)


def _narrowed(choices: Choices, line: float, wide: Sheet) -> Choices:
    return choices._replace(
        layout="reflow",
        width=line,
        page_size=None,
        margins=(0.0, 0.0, 0.0, 0.0),
        staff_size=wide.millimetres_per_tenth * _STAFF,
        crop=True,
        padding=min(choices.padding, Choices().padding),
        bars_per_system=None,
        fit_pages=None,
    )
