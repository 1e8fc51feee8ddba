"""Multi-bar rests. Layout breaks them wherever a player must see a mark or a change."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby, product

from engrave.records import replace
from engrave.score.attributes import Change, MeasureStyle, Time
from engrave.score.copies import with_own_measures, with_own_notes
from engrave.score.marks import Mark
from engrave.score.score import Measure, Part, Score


def gathered(score: Score) -> Score:
    """Each run of bars in which all the parts rest becomes a multi-bar rest."""
    parts = [_without_multiple_rests(part) for part in score.parts]
    silent = [all(bar) for bar in zip(*map(_resting, parts), strict=True)]
    shown = score.excerpt or range(len(silent))
    changed = False
    for rests, bars in groupby(shown, silent.__getitem__):
        first, *others = bars
        if rests and others:
            changed = True
            style = MeasureStyle("multiple-rest", measures=1 + len(others))
            for part in parts:
                measure = part.measures[first]
                measure.changes = [Change(0, 0, style), *measure.changes]
    return replace(score, parts=parts, rearranged=True) if changed else score


def spelt_out(score: Score) -> Score:
    """Each bar of the file's own multi-bar rests is shown."""
    if not has_multiple_rests(score):
        return score
    return replace(score, parts=list(map(_without_multiple_rests, score.parts)), rearranged=True)


def has_multiple_rests(score: Score) -> bool:
    bars = (measure for part in score.parts for measure in part.measures)
    return any(_is_multiple_rest(change) for measure in bars for change in measure.changes)


def with_pauses(chosen: Score, whole: Score) -> Score:
    """Who counts rests must know where one is held, though the fermata is in another's part."""
    bars = enumerate(zip(*(part.measures for part in whole.parts), strict=True))
    held = {
        index: onsets for index, bar in bars if (onsets := [at for m in bar for at in _held(m)])
    }
    parts = list(map(with_own_notes, chosen.parts)) if held else chosen.parts
    for part, (index, onsets) in product(parts, held.items()):
        # Another part's bar rest lasts beyond the note that is held.
        measure, onset = part.measures[index], min(onsets)
        here = [c for c in measure.chords if c.onset <= onset < c.onset + c.duration]
        if here and all(chord.rest for chord in here) and not _held(measure):
            min(here, key=lambda chord: chord.staff).notes[0].marks += (Mark("fermata", "fermata"),)
    return replace(chosen, parts=parts)


def _held(measure: Measure) -> list[int]:
    """The last tick of each chord that has a fermata."""
    return [
        chord.onset + max(chord.duration - 1, 0)
        for chord in measure.chords
        for note in chord.notes
        if any(mark.family == "fermata" and mark.format.visible for mark in note.marks)
    ]


def _without_multiple_rests(part: Part) -> Part:
    part = with_own_measures(part)
    for measure in part.measures:
        measure.changes = [change for change in measure.changes if not _is_multiple_rest(change)]
    return part


def _is_multiple_rest(change: Change) -> bool:
    return isinstance(change.value, MeasureStyle) and change.value.kind == "multiple-rest"


def _resting(part: Part) -> Iterator[bool]:
    """Only whole bars that are counted, and whose rests do not stand under slashes."""
    full, styles, unbarred = 0, set[tuple[int, str]](), _unbarred(part)
    for index, measure in enumerate(part.measures):
        styled = False
        for change in measure.changes:
            if isinstance(value := change.value, Time):
                full = value.duration
            elif isinstance(value, MeasureStyle):
                (styles.add if value.start else styles.discard)((change.staff, value.kind))
                styled |= value.start or change.onset > 0
        yield (
            full in (0, measure.duration)
            and not (measure.implicit or index in unbarred)
            and not (styled or styles or measure.harmonies or measure.figured_bass)
            and all(chord.rest and not chord.lyrics for chord in measure.chords)
        )


def _unbarred(part: Part) -> set[int]:
    """The measures on both sides of an unseen barline, which a player takes for one bar."""
    return {
        index + side - (barline.location == "left")
        for index, measure in enumerate(part.measures)
        for barline in measure.barlines
        if barline.style == "none" and barline.location != "middle"
        for side in (0, 1)
    }
