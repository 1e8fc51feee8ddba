"""Dorico. What it states, it means as the specification does."""

from __future__ import annotations

from engrave.read.musicxml.dialects.dialect import Dialect, drop_placeholders
from engrave.score.score import Score


class Dorico(Dialect):
    def mend_header(self, score: Score) -> None:
        drop_placeholders(score, r"Flow \d+|Untitled Project \d+")
