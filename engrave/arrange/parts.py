"""Some of a score's parts, with the marks that the others held for the whole system."""

from __future__ import annotations

from collections.abc import Iterator

from engrave.records import replace
from engrave.score.copies import with_own_measures
from engrave.score.page import Print
from engrave.score.rhythm import ONSET
from engrave.score.score import Measure, Part, PartGroup, Score
from engrave.score.spanners import Ending
from engrave.score.system_marks import borrowed, with_barlines


def only(score: Score, chosen: tuple[int, ...]) -> Score:
    if len(chosen) == len(score.parts):
        return score
    kept = [score.parts[position] for position in chosen]
    others = [part for part in score.parts if part not in kept]
    kept = list(map(with_own_measures, kept))
    for index in range(len(kept[0].measures)):
        shown = [part.measures[index] for part in kept]
        _borrow(shown, [part.measures[index] for part in others])
    _borrow_endings(kept, others)
    return replace(score, parts=kept, groups=_groups(score.groups, chosen), rearranged=True)


def _groups(groups: list[PartGroup], chosen: tuple[int, ...]) -> list[PartGroup]:
    kept = []
    for group in groups:
        inside = [place for place, part in enumerate(chosen) if group.first <= part <= group.last]
        if len(inside) > 1 or (inside and group.first == group.last):
            kept.append(group._replace(first=inside[0], last=inside[-1]))
    return kept


def _borrow(shown: list[Measure], others: list[Measure]) -> None:
    top, loan = shown[0], borrowed(shown, others)
    if loan.directions:
        top.directions = sorted(top.directions + loan.directions, key=ONSET)
        top.spanners = top.spanners + loan.spanners
    if loan.harmonies:
        top.harmonies = sorted(top.harmonies + loan.harmonies, key=ONSET)
    for measure in shown:
        measure.barlines = with_barlines(measure, [top, *others])
    top.barlines = top.barlines + loan.barlines
    for other in others:
        if other.print and other.print.numbering and not any(map(_is_numbered, shown)):
            numbering = other.print.numbering._replace(staff=0)
            top.print = replace(top.print or Print(), numbering=numbering)
        general = filter(None, (sound.for_all_parts() for sound in other.sounds))
        if sounds := [sound for sound in general if sound not in top.sounds]:
            top.sounds = sorted(sounds + top.sounds, key=ONSET)


def _is_numbered(measure: Measure) -> bool:
    return bool(measure.print and measure.print.numbering)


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
