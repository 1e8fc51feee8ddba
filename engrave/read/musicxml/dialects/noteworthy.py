"""Files converted from NoteWorthy Composer."""

from __future__ import annotations

from engrave.read.musicxml.dialects.unknown import Unknown
from engrave.read.musicxml.draft import Draft
from engrave.read.musicxml.formats import Context


class NoteWorthy(Unknown):
    def mend_part(self, cx: Context, draft: Draft) -> None:
        """A beam's `end` and `continue` are swapped, so only the next `begin` tells its end."""
        super().mend_part(cx, draft)
        for measure in draft.part.measures:
            for chord in measure.chords:
                if "end" in chord.beams:
                    chord.beams = tuple("continue" if b == "end" else b for b in chord.beams)
