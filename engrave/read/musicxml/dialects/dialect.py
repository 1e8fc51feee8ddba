"""The moments at which a dialect may mend what has been read."""

from __future__ import annotations

import re

from engrave.read.musicxml.dialects.conventions import Conventions
from engrave.read.musicxml.draft import Draft
from engrave.read.musicxml.formats import Context
from engrave.score.score import Score

Version = tuple[int, ...]  # empty where the file names none


class Dialect(Conventions):
    """An exporter that follows the specification.

    What is made of a bar must not depend on later bars, which may not have been read.
    """

    def __init__(self, version: Version = ()) -> None:
        self.version = version

    def mend_header(self, score: Score) -> None:
        """Before any bar is read."""

    def mend_part(self, cx: Context, draft: Draft) -> None:
        """With its bars in the file's order, and nothing yet paired or carried over."""

    def mend_score(self, score: Score) -> None:
        """Once all is read, paired and worked out."""


def drop_placeholders(score: Score, pattern: str) -> None:
    """What an exporter writes where its user gave no title, name or rights."""

    def real(text: str) -> str:
        return "" if text and re.fullmatch(pattern, text) else text

    score.work_title, score.movement_title = real(score.work_title), real(score.movement_title)
    score.work_number, score.movement_number = real(score.work_number), real(score.movement_number)
    score.creators = tuple(creator for creator in score.creators if real(creator[1]))
    score.rights = tuple(filter(real, score.rights))
