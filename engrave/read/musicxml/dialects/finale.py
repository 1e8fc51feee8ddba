"""Finale, and its Dolet plug-in. The specification grew up with them, so their numbers hold."""

from __future__ import annotations

from engrave.read.musicxml.dialects.dialect import Dialect, drop_placeholders
from engrave.score.score import Score


class Finale(Dialect):
    def mend_header(self, score: Score) -> None:
        drop_placeholders(score, r"\[(Title|Composer|Arranger|Lyricist|Copyright)\]|©")
