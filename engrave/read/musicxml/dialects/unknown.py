"""An exporter that we do not know: only its numbers can tell what they count from."""

from __future__ import annotations

from collections.abc import Container
from typing import Final

from engrave.read.musicxml.dialects.dialect import Dialect
from engrave.read.musicxml.draft import Draft
from engrave.read.musicxml.formats import Context
from engrave.score.formatting import Format
from engrave.score.marks import reformatted
from engrave.score.score import Measure, Score

NEAR_A_NOTE: Final = 45.0  # tenths: a tempo mark over a time signature is about this far


class Unknown(Dialect):
    def mend_part(self, cx: Context, draft: Draft) -> None:
        judge_origins(draft)
        if any(isinstance(c.value, dict) and "visible" in c.value for c in draft.changes):
            from engrave.read.musicxml.dialects.hidden_staves import recall_staves

            recall_staves(cx, draft)

    def mend_score(self, score: Score) -> None:
        openings = [measure.print for part in score.parts for measure in part.measures[:1]]
        if any(opening and opening.new_page for opening in openings):
            from engrave.read.musicxml.dialects.sibelius import mend_unsigned

            mend_unsigned(score)


def from_note(tag: str, stated: Format) -> Format:
    """Those who count from the note give the middle of a dynamic."""
    halign = stated.halign or ("center" if tag == "dynamics" else None)
    return stated._replace(from_note=True, halign=halign)


def judge_origins(draft: Draft, known: Container[str] = ()) -> None:
    """Take a small default-x as counted from its note, where that note is far into the bar."""
    measures = draft.part.measures
    lined = {sign.moment.measure for sign in draft.line_signs}
    places = {
        index: _note_places(measure)
        for index, measure in enumerate(measures)
        if measure.directions or measure.harmonies or index in lined
    }

    def judged(tag: str, stated: Format, note_x: float | None) -> Format:
        x = stated.default_x
        if x is None or note_x is None or stated.from_note or tag in known:
            return stated
        return from_note(tag, stated) if abs(x) <= NEAR_A_NOTE < note_x - x else stated

    for index, xs in places.items():
        for direction in measures[index].directions if xs else ():
            x = None if direction.offset else xs.get(direction.onset)
            direction.content = tuple(
                reformatted(item, judged(getattr(item, "name", "words"), item.format, x))
                for item in direction.content
            )
        for harmony in measures[index].harmonies:
            harmony.format = judged("harmony", harmony.format, xs.get(harmony.onset))
    for index, sign in enumerate(draft.line_signs):
        moment = sign.moment
        stated = judged(sign.kind, moment.format, places[moment.measure].get(moment.onset))
        if stated is not moment.format:
            draft.line_signs[index] = sign._replace(moment=moment._replace(format=stated))


def _note_places(measure: Measure) -> dict[int, float]:
    """At a bar's start, a small number is plausible either way, and the specification decides."""
    return {c.onset: x for c in measure.chords if c.onset and (x := c.notes[0].default_x)}
