"""Finds the bars that are longer than a line, such as chant or a cadenza, and where to cut them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from typing import Final

from engrave.layout.casting.gauges import gauge
from engrave.layout.casting.systems import line_width
from engrave.layout.job import Job
from engrave.layout.measuring.bars import bars_alone
from engrave.layout.pages.paper import Paper
from engrave.score.rhythm import QUARTER
from engrave.score.score import Measure

# Generous guesses at widths, which spare nearly all bars from being measured twice.
SIGNS: Final = 130.0
COLUMN: Final = 18.0
FREE_COLUMN: Final = 50.0
ACCIDENTAL: Final = 11.0
LETTER: Final = 12.0
MOST_FOR_A_CHORD: Final = 70.0

FREE: Final = 12 * QUARTER  # a longer bar has no beat that a line break could hide
CRAMPED: Final = 1.15  # so it is cut as soon as its comfortable width is this many lines


def cut_long_bars(job: Job, paper: Paper) -> None:
    """The job goes on with a score in which each is several measures, with no barlines between."""
    doubtful = list(_doubtful(job, paper.line))
    if not doubtful:
        return
    cuts = {}
    for bar in bars_alone(job, doubtful):
        own = gauge(bar, None, job)
        room = line_width(job, paper, bar, bar.first == job.measures.start)
        room -= bar.header_lead - bar.inline_lead
        cramped = bar.duration >= FREE and own.comfort > room * CRAMPED
        if own.tightest > room or cramped:
            from engrave.layout.casting.pieces import cuts_in

            if found := cuts_in(bar, room):
                cuts[bar.first] = found
    if cuts:
        from engrave.layout.casting.pieces import cut_score

        counts = [1 + len(cuts.get(index, ())) for index in range(len(job.parts[0].measures))]
        starts = [0, *accumulate(counts)]
        job.score = cut_score(job.score, cuts, starts)
        job.parts = job.score.parts
        job.measures = range(starts[job.measures.start], starts[job.measures.stop])
        job.pieces = {piece for at in cuts for piece in range(starts[at], starts[at + 1])}


def _doubtful(job: Job, line: float) -> Iterator[int]:
    room = line * 0.85 - SIGNS  # names may take the rest
    sung = any(part.has_lyrics for part in job.parts)
    for index in job.measures:
        measures = [part.measures[index] for part in job.parts]
        stated = measures[0].width
        if job.obeys and stated and (job.strict or stated < line * 1.1):
            continue
        few = sum([len(measure.chords) for measure in measures]) * MOST_FOR_A_CHORD < room
        if (sung or not few) and _guess(measures, job.spacing) > room:
            yield index


def _guess(measures: list[Measure], spacing: float) -> float:
    step = FREE_COLUMN * max(spacing, 1.0) if measures[0].duration >= FREE else COLUMN
    widths: dict[int | tuple[int, int], float] = {}
    for measure in measures:
        for chord in measure.chords:
            width = step
            for note in chord.notes:
                if note.accidental:
                    width += ACCIDENTAL
            for lyric in chord.lyrics:
                letters = sum([len(run.text) for text in lyric.syllables for run in text])
                width = max(width, LETTER * (letters + 1))
            key = (chord.onset, chord.grace.place) if chord.grace else chord.onset
            if width > widths.get(key, 0.0):
                widths[key] = width
    return sum(widths.values())
