"""The size of the page, its margins, and how large a tenth is on it."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.style import SPACINGS
from engrave.layout.settings import Settings
from engrave.records import NamedTuple
from engrave.score.page import Margins, PageLayout
from engrave.score.score import Score

# In millimetres.
A4: Final = (210.0, 297.0)
STAFF_SIZE: Final = 6.8
MARGINS: Final = (12.0, 12.0, 12.0, 12.0)
IMAGE_MARGIN: Final = 2.0
POINT: Final = 25.4 / 72

ENDLESS: Final = 1e9
NARROWEST: Final = 60.0  # tenths between the margins
STAFF_WITH_GAP: Final = 105.0  # a guess, for choosing a size at which a system can fit


class Paper(NamedTuple):
    """In tenths."""

    width: float
    height: float
    odd: Margins
    even: Margins
    millimetres_per_tenth: float

    def margins(self, number: int) -> Margins:
        return self.odd if number % 2 else self.even

    @property
    def line(self) -> float:
        return self.width - self.odd.left - self.odd.right

    def but(self, stated: PageLayout | None) -> Paper:
        """With what the file states, unless that leaves no room for music."""
        if stated is None:
            return self
        odd = stated.odd or stated.even or self.odd
        even = stated.even or stated.odd or self.even
        paper = Paper(
            stated.width or self.width,
            stated.height or self.height,
            odd,
            even,
            self.millimetres_per_tenth,
        )
        for margins in (odd, even):
            across, down = (
                paper.width - margins.left - margins.right,
                paper.height - margins.top - margins.bottom,
            )
            if min(across, down) < NARROWEST or min(margins) < 0:
                return self
        return paper


def keeps_layout(score: Score, settings: Settings) -> bool:
    """Another page, size, spacing or excerpt makes the file's positions meaningless."""
    resized = settings.page_size or settings.margins or settings.staff_size or settings.width
    respaced = any(name in SPACINGS for name, _ in settings.style)
    return not (casts_anew(settings) or score.rearranged or resized or respaced or settings.incipit)


def casts_anew(settings: Settings) -> bool:
    """Whether even the line breaks of a tune, which are made for no page, must go."""
    respaced = settings.spacing not in (None, 1)
    return settings.layout == "reflow" or respaced or bool(settings.bars_per_system)


def tenths_per_point(score: Score, settings: Settings) -> float:
    """Text keeps the proportion to the staff that the file gives it."""
    return POINT / (score.defaults.millimetres_per_tenth or STAFF_SIZE / 40)


def paper_for(score: Score, settings: Settings) -> tuple[Paper, bool]:
    """And whether the staves had to be made smaller for a system to fit."""
    defaults = score.defaults
    stated_tenth = defaults.millimetres_per_tenth or STAFF_SIZE / 40
    paper = _from_millimetres(A4, MARGINS, stated_tenth).but(defaults.page)
    if keeps_layout(score, settings) and (defaults.millimetres_per_tenth or defaults.page.height):
        return paper, False
    tenth = settings.staff_size / 40 if settings.staff_size else stated_tenth
    size = settings.page_size or (paper.width * stated_tenth, paper.height * stated_tenth)
    left, right, top, bottom = (margin * stated_tenth for margin in paper.odd)
    margins = settings.margins or (MARGINS if settings.page_size else (left, right, top, bottom))
    if settings.width or settings.incipit:
        if settings.width and not settings.staff_size:
            tenth = STAFF_SIZE / 40
        size = (settings.width or size[0], ENDLESS)
        margins = settings.margins or (IMAGE_MARGIN, IMAGE_MARGIN, IMAGE_MARGIN, IMAGE_MARGIN)
    if (
        size[0] - margins[0] - margins[1] < size[0] / 4
        or size[1] - margins[2] - margins[3] < size[1] / 4
    ):
        least = min(size) / 10
        margins = settings.margins or (least, least, least, least)
    staves = sum(part.staves for part in score.parts)
    fitting = (size[1] - margins[2] - margins[3]) / (staves * STAFF_WITH_GAP)
    shrunk = fitting < tenth and not settings.hide_empty_staves
    return _from_millimetres(size, margins, fitting if shrunk else tenth), shrunk


def _from_millimetres(
    size: tuple[float, float], margins: tuple[float, float, float, float], tenth: float
) -> Paper:
    odd = Margins(*(margin / tenth for margin in margins))
    return Paper(size[0] / tenth, size[1] / tenth, odd, odd, tenth)
