"""Some of a score's parts, with the marks that the others held for the whole system."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from engrave.records import replace
from engrave.score.copies import with_own_measures
from engrave.score.marks import Direction, family
from engrave.score.page import Print
from engrave.score.score import Barline, Measure, Part, PartGroup, Score
from engrave.score.spanners import Ending, Line
from engrave.score.system_marks import SIGNS, general_kind, lacking

DOUBLE_BARS: Final = ("light-light", "light-heavy")  # they end a section for everyone


def only(score: Score, chosen: tuple[int, ...]) -> Score:
    if len(chosen) == len(score.parts):
        return score
    kept = [score.parts[position] for position in chosen]
    others = [part for part in score.parts if part not in kept]
    top = kept[0] = with_own_measures(kept[0])
    for index, measure in enumerate(top.measures):
        shown = [part.measures[index] for part in kept]
        for part in others:
            _borrow(measure, shown, part.measures[index])
    _borrow_endings(kept, others)
    for position in range(1, len(kept)):
        kept[position] = _with_repeats_of(kept[position], top)
    return replace(score, parts=kept, groups=_groups(score.groups, chosen), rearranged=True)


def _groups(groups: list[PartGroup], chosen: tuple[int, ...]) -> list[PartGroup]:
    kept = []
    for group in groups:
        inside = [place for place, part in enumerate(chosen) if group.first <= part <= group.last]
        if len(inside) > 1 or (inside and group.first == group.last):
            kept.append(group._replace(first=inside[0], last=inside[-1]))
    return kept


def _borrow(top: Measure, shown: list[Measure], other: Measure) -> None:
    said = [direction for measure in shown for direction in measure.directions]
    if directions := list(lacking(said, other.directions)):
        top.directions = sorted(top.directions + directions, key=lambda each: each.onset)
        top.spanners = [*top.spanners, *_dashes_after(directions, other)]
    if other.print and other.print.numbering and not any(map(_is_numbered, shown)):
        numbering = other.print.numbering._replace(staff=0)
        top.print = replace(top.print or Print(), numbering=numbering)
    for harmony in other.harmonies:
        if harmony.system and not any(h.onset == harmony.onset for h in top.harmonies):
            harmonies = [*top.harmonies, replace(harmony, staff=0)]
            top.harmonies = sorted(harmonies, key=lambda each: each.onset)
    general = filter(None, (sound.for_all_parts() for sound in other.sounds))
    if sounds := [sound for sound in general if sound not in top.sounds]:
        top.sounds = sorted(sounds + top.sounds, key=lambda each: each.onset)
    for barline in other.barlines:
        top.barlines = _with_barline(top.barlines, barline)


def _is_numbered(measure: Measure) -> bool:
    return bool(measure.print and measure.print.numbering)


def _dashes_after(directions: list[Direction], other: Measure) -> Iterator[Line]:
    """They tell how long a ritardando lasts. Beside other words, they may be a crescendo's."""
    onsets = {direction.onset for direction in directions}
    for direction in other.directions:
        words = (each for each in direction.content if family(each) == "words")
        if not all(general_kind(each, direction) for each in words):
            onsets.discard(direction.onset)
    for line in other.spanners:
        if isinstance(line, Line) and line.kind == "dashes" and line.start.onset in onsets:
            yield replace(line, staff=0, placement="above")


def _with_barline(own: list[Barline], other: Barline) -> list[Barline]:
    """With the other part's repeat, double bar and signs, where these are missing."""
    marks = tuple(mark for mark in other.marks if family(mark) in (*SIGNS, "fermata"))
    here = [each for each in own if (each.location, each.onset) == (other.location, other.onset)]
    if any(each.marks for each in here):
        marks = ()
    if other.repeat:
        missing = not any(each.repeat == other.repeat for each in here)
    else:
        missing = other.style in DOUBLE_BARS and other.location != "middle" and not here
    if missing:
        return [*own, other._replace(marks=marks, opens=None)]
    if marks and here:
        return [each._replace(marks=marks) if each is here[0] else each for each in own]
    return [*own, other._replace(marks=marks, opens=None)] if marks else own


def _with_repeats_of(part: Part, top: Part) -> Part:
    part = with_own_measures(part)
    for measure, above in zip(part.measures, top.measures, strict=True):
        for barline in above.barlines:
            measure.barlines = _with_barline(measure.barlines, barline._replace(marks=()))
    return part


def _borrow_endings(kept: list[Part], others: list[Part]) -> None:
    shown = {(e.first, e.start) for part in kept for e in _endings(part) if e.format.visible}
    for ending in (ending for part in others for ending in _endings(part)):
        if (ending.first, ending.start) not in shown:
            measure = kept[0].measures[ending.first]
            rest = [
                each
                for each in measure.spanners
                if not (isinstance(each, Ending) and each.start == ending.start)
            ]
            measure.spanners = [*rest, ending]
            if ending.format.visible:
                shown.add((ending.first, ending.start))


def _endings(part: Part) -> Iterator[Ending]:
    return (e for measure in part.measures for e in measure.spanners if isinstance(e, Ending))
