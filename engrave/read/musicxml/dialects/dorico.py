"""Dorico. What it states, it means as the specification does; it states no page."""

from __future__ import annotations

import re

from engrave.read.musicxml.dialects.dialect import Dialect
from engrave.score.score import Score


class Dorico(Dialect):
    def mend_header(self, score: Score) -> None:
        """A flow that its author never named is exported under its number."""
        if re.fullmatch(r"Flow \d+", score.movement_title) and score.work_title:
            score.movement_title = score.movement_number = ""
