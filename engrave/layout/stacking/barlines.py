"""Barlines, through the staves that they join."""

from __future__ import annotations

from itertools import groupby, pairwise
from typing import Final

from engrave.display.ink import Ink, Nested
from engrave.display.sheet import Item
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Box
from engrave.layout.geometry.bar import Bar
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.state import StaffState
from engrave.layout.geometry.system import Strip, System
from engrave.layout.job import Job
from engrave.layout.measuring.barlines import BEFORE_REPEAT, joined, opening_strokes, strokes_of
from engrave.layout.stacking.stretches import Stretch, without
from engrave.layout.symbols.barlines import Strokes, barline_stencil, repeat_dots, repeat_wings

TEXT_MARGIN: Final = 2.5  # round words that a barline gives way to
SHORTEST_STUB: Final = 4.0

Member = tuple[Strip, Staff]
Standing = tuple[tuple[Staff, StaffState], ...]  # staves, as they are in one bar


def draw_barlines(system: System, job: Job) -> list[Item]:
    items = []
    if len(system.staves) > 1:
        top, bottom = system.staves[0].reach()[0], system.staves[-1].reach()[1]
        line = barline_stencil("regular", False, False, top, bottom, job.kit)
        starts = [0.0, *[bar.x for bar in system.span.bars[1:] if bar.gap]]
        items += [Item("barline", line.ink, x, 0.0) for x in starts]
    for members, through_staves in _joined_runs(system, job):
        items += _Run(members, through_staves, job.kit).items()
    return items


def _joined_runs(system: System, job: Job) -> list[tuple[list[Member], bool]]:
    """The staves that one barline runs through; a Mensurstrich runs only between them."""
    runs: list[tuple[list[Member], bool]] = []
    before: Strip | None = None
    for strip in system.strips:
        own = [(strip, staff) for staff in strip.staves.values()]
        groups = [
            group
            for group in job.groups
            if before and group.first <= before.position and strip.position <= group.last
        ]
        stated = [group.barline for group in groups if group.barline]
        unsung = before is not None and not before.part.has_lyrics
        implied = not stated and unsung and any(g.symbol in ("bracket", "brace") for g in groups)
        if "yes" in stated or "Mensurstrich" in stated or implied:
            runs[-1] = (runs[-1][0] + own, runs[-1][1] and "Mensurstrich" not in stated)
        else:
            runs.append((own, True))
        before = strip
    return runs


class _Run:
    def __init__(self, members: list[Member], through_staves: bool, kit: Kit) -> None:
        self._members, self._through_staves, self._kit = members, through_staves, kit
        self._texts: list[Box] = []  # between the staves, in the system
        self._verses: list[Stretch] = []  # gaps that no barline crosses
        self._plain: dict[tuple[Strokes, Standing], tuple[Ink, ...]] = {}
        for upper, lower in pairwise(members):
            top, bottom = upper[1].reach()[1], lower[1].reach()[0]
            sung = _has_verses(*upper, False) or _has_verses(*lower, True)
            if sung and through_staves and not upper[0].span.authored:
                self._verses.append((top, bottom))
                continue
            for staff in (upper[1], lower[1]):
                size, y = staff.scale, staff.y
                for box in staff.barline_gaps:
                    high, low = y + box[1] * size, y + box[3] * size
                    if top < high and low < bottom:
                        self._texts.append((box[0] * size, high, box[2] * size, low))

    def items(self) -> list[Item]:
        bars = self._members[0][0].span.bars
        positions = list(dict.fromkeys(strip.position for strip, _ in self._members))
        items: list[Item] = []
        for bar, following in zip(bars, [*bars[1:], None], strict=True):
            # Parts with metres of their own have barlines of their own; others take the first's.
            parts = [bar.parts[position] for position in positions]
            if not [part for part in parts if part.barlines or part.right.style == "none"]:
                for line in _lines_of(bar, following, positions[0], bar is bars[0], self._kit):
                    items += self._line(bar, *line, self._members)
                continue
            lines: dict[tuple[Strokes, float], set[int]] = {}
            for position in positions:
                for line in _lines_of(bar, following, position, bar is bars[0], self._kit):
                    lines.setdefault(line, set()).add(position)
            for line, having in lines.items():
                for members in _neighbours(self._members, having):
                    items += self._line(bar, *line, members)
        return items

    def _line(self, bar: Bar, strokes: Strokes, x: float, members: list[Member]) -> list[Item]:
        standing: Standing = ()
        for strip, staff in members:
            state = bar.parts[strip.position].states[staff.index]
            if not state.cutaway:
                standing += ((staff, state),)
        if not (standing and (ink := self._ink(strokes, x, standing))):
            return []
        source, format = bar.parts[members[0][0].position].source, strokes.format
        return [Item("barline", ink, x, 0.0, source, format.color, None, format.id)]

    def _ink(self, strokes: Strokes, x: float, standing: Standing) -> tuple[Ink, ...]:
        if self._texts:
            bare = barline_stencil(*strokes[:3], 0.0, 1.0, self._kit)  # dots stay in their staves
            left, right = x + bare.left - TEXT_MARGIN, x + bare.right + TEXT_MARGIN
            cuts = [
                (box[1] - TEXT_MARGIN, box[3] + TEXT_MARGIN)
                for box in self._texts
                if box[0] < right and box[2] > left
            ]
            if cuts:
                return self._drawn(strokes, standing, cuts)
        ink = self._plain.get((strokes, standing))
        if ink is None:
            ink = self._plain[strokes, standing] = self._drawn(strokes, standing, [])
        return ink

    def _drawn(self, strokes: Strokes, standing: Standing, cuts: list[Stretch]) -> tuple[Ink, ...]:
        style, backward, forward, winged, _ = strokes
        kit = self._kit
        pieces = reaches = [staff.reach(state.height) for staff, state in standing]
        top, bottom = reaches[0][0], reaches[-1][1]
        if len(standing) > 1 and style not in ("tick", "short"):
            cuts = sorted(cuts + self._verses + ([] if self._through_staves else reaches))
            pieces = [(a, b) for a, b in without(top, bottom, cuts) if b - a > SHORTEST_STUB]
        ink: tuple[Ink, ...] = ()
        for low, high in pieces:
            ink += barline_stencil(style, backward, forward, low, high, kit).ink
        if backward or forward:
            for staff, state in standing:
                gap = state.gap * staff.scale
                dots = repeat_dots(style, backward, forward, state.lines, gap, kit)
                ink += (Nested(dots.ink, 0.0, staff.y),)
            ink += repeat_wings(winged, style, backward, forward, top, bottom, kit).ink
        return ink


def _neighbours(members: list[Member], having: set[int]) -> list[list[Member]]:
    """Each unbroken run of the staves of these parts."""
    runs = groupby(members, lambda member: member[0].position in having)
    return [list(run) for shown, run in runs if shown]


def _has_verses(strip: Strip, staff: Staff, above: bool) -> bool:
    return strip.part.has_lyrics and any(
        syllable.above == above and syllable.shape.staff == staff.index
        for _, part in strip.bars
        for syllable in part.syllables
    )


def _lines_of(
    bar: Bar, following: Bar | None, position: int, first: bool, kit: Kit
) -> list[tuple[Strokes, float]]:
    """One part's barlines in a bar, each with its x."""
    part = bar.parts[position]
    lines: list[tuple[Strokes, float]] = []
    opening = opening_strokes(part.left)
    block = bar.header if first else bar.changes
    if opening and (block.width or bar.gap or first):
        lines.append((opening, bar.x + block.width + (BEFORE_REPEAT if block.width else 0.0)))
    lines += [(strokes, column.x + x) for strokes, column, x in part.barlines]
    if following and not (following.changes.width or following.gap):
        strokes = joined(part.right, following.parts[position].left)
    else:
        strokes = strokes_of(part.right)
    return [*lines, (strokes, max(bar.columns[-1].x, bar.end - strokes.width(kit)))]
