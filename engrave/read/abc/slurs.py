"""Slurs at repeats and endings, once the form of a tune is known."""

from __future__ import annotations

from engrave.read.abc.report import Place, Report
from engrave.read.infer.broken_slurs import SlurBreaks
from engrave.read.infer.turns import Turns
from engrave.score.score import Part
from engrave.score.spanners import NoteSpanner


def break_slurs(
    part: Part, turns: Turns, lone: list[tuple[NoteSpanner, Place]], report: Report
) -> None:
    """One with a single end is kept where the music turns: `(A |1 B) :|2 c)`."""
    if not (lone or turns.cuts):
        return
    breaks = SlurBreaks(part.measures, turns)
    slurs: list[NoteSpanner] = []
    for measure in part.measures:
        whole = {
            s: None for s in measure.spanners if isinstance(s, NoteSpanner) and s.kind == "slur"
        }
        measure.spanners = [each for each in measure.spanners if each not in whole]
        slurs += (piece for slur in whole for piece in breaks.pieces(slur))
    for slur, place in lone:
        if slur.start:
            slur.stop = breaks.leaving(slur.start)
        elif slur.stop:
            slur.start = breaks.arriving(slur.stop)
        if slur.start and slur.stop:
            slurs.append(slur)
        else:
            fault = "never stops" if slur.start else "never starts"
            report.warn("spanner", f"a slur that {fault} is left out", place)
    for slur in slurs:
        assert slur.start
        part.measures[slur.start.chord.measure].spanners.append(slur)
