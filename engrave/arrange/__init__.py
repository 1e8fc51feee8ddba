"""Score to Score: what is to be shown and played."""

from __future__ import annotations

from dataclasses import replace

from engrave.arrange.naming import bar_positions, part_positions
from engrave.score.score import Score


def arrange(score: Score, parts: str | tuple[str | int, ...] | None, measures: str | None) -> Score:
    if parts is not None and len(chosen := part_positions(score.parts, parts)) < len(score.parts):
        groups = []
        for group in score.groups:
            inside = [at for at, part in enumerate(chosen) if group.first <= part <= group.last]
            if len(inside) > 1 or (inside and group.first == group.last):
                groups.append(group._replace(first=inside[0], last=inside[-1]))
        kept = [score.parts[part] for part in chosen]
        score = replace(score, parts=kept, groups=groups, rearranged=True)
    if measures is not None:
        bars = bar_positions(score.parts[0].measures, measures)
        whole = len(bars) == len(score.parts[0].measures)
        score = replace(score, excerpt=bars, rearranged=score.rearranged or not whole)
    return score
