"""music21, which adds constants of its own to the numbers of whatever file it read."""

from __future__ import annotations

from typing import Final

from engrave.read.musicxml.dialects.dialect import Dialect, drop_placeholders
from engrave.read.musicxml.draft import Draft
from engrave.read.musicxml.formats import Context
from engrave.score.formatting import Align, Format, Image
from engrave.score.page import Credit, PageLayout
from engrave.score.score import Score

DYNAMIC_X: Final = -36.0
DYNAMIC_Y: Final = -80.0
WORDS_Y: Final = (20.0, 45.0, 100.0)  # of expressions, tempo words, and a lead sheet's "N.C."
# For want of a title, it also takes the name of the file that it read.
PLACEHOLDERS: Final = r"Music21( Fragment)?|[^\n]+\.(mxl|xml|musicxml|krn|abc|midi?|mei|nwc|capx)"
AT_A_MARGIN: Final = 2.0  # tenths


class Music21(Dialect):
    def __init__(self, source: Dialect) -> None:
        """`source` is the exporter whose `software` it kept."""
        super().__init__()
        self.source = source
        self.keeps_spaces, self.characters = source.keeps_spaces, source.characters
        self.hides_lyrics_apart = source.hides_lyrics_apart

    def scale(self, millimetres_per_tenth: float) -> None:
        self.source.scale(millimetres_per_tenth)

    def adapt(self, tag: str, stated: Format) -> Format:
        if tag == "dynamics":
            if stated.default_x == DYNAMIC_X:
                stated = stated._replace(default_x=None, halign=None, valign=None)
            if stated.default_y == DYNAMIC_Y:
                stated = stated._replace(default_y=None)
        elif tag == "words" and stated.default_x is None and stated.default_y in WORDS_Y:
            stated = stated._replace(default_y=None, placement=stated.placement or "above")
        return self.source.adapt(tag, stated)

    def mend_header(self, score: Score) -> None:
        self.source.mend_header(score)
        drop_placeholders(score, PLACEHOLDERS)
        score.credits = [_aligned(credit, score.defaults.page) for credit in score.credits]

    def mend_part(self, cx: Context, draft: Draft) -> None:
        self.source.mend_part(cx, draft)

    def mend_score(self, score: Score) -> None:
        self.source.mend_score(score)


def _aligned(credit: Credit, page: PageLayout) -> Credit:
    """It calls every credit centred, even one that starts or ends at a margin."""
    if isinstance(credit.content, Image) or not (page.width and page.odd):
        return credit
    first, *others = credit.content
    x = first.format.default_x
    edges: dict[Align, float] = {"left": page.odd.left, "right": page.width - page.odd.right}
    for side, edge in edges.items():
        if x is not None and abs(x - edge) < AT_A_MARGIN and first.format.halign == "center":
            first = first._replace(format=first.format._replace(halign=side))
    return credit._replace(content=(first, *others))
