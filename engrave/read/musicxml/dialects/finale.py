"""Finale, and its Dolet plug-in. The specification grew up with them, so their numbers hold."""

from __future__ import annotations

from engrave.read.musicxml.dialects.dialect import Dialect, drop_placeholders
from engrave.read.musicxml.draft import Draft
from engrave.read.musicxml.formats import Context
from engrave.score.score import Score


class Finale(Dialect):
    def mend_header(self, score: Score) -> None:
        drop_placeholders(score, r"\[(Title|Composer|Arranger|Lyricist|Copyright)\]|©")

    def mend_part(self, cx: Context, draft: Draft) -> None:
        """It counts a whole rest's place from the middle line, a space below where one hangs."""
        super().mend_part(cx, draft)
        for measure in draft.part.measures:
            for chord in measure.chords:
                if chord.rest and chord.type == 0 and (pitch := chord.notes[0].pitch):
                    chord.notes[0].pitch = pitch._replace(degree=pitch.degree + 2)
