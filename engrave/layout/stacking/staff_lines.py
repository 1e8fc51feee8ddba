"""Staff lines and barlines, drawn last, when the staves have their final places."""

from __future__ import annotations

from itertools import pairwise
from typing import Final

from engrave.display.ink import Ink, Nested, Rect
from engrave.display.sheet import Group, Item
from engrave.layout.core.kit import Kit
from engrave.layout.drawing.marks.between_staves import center_between_staves
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.state import StaffState
from engrave.layout.geometry.system import Strip, System
from engrave.layout.job import Job
from engrave.layout.measuring.barlines import (
    BEFORE_REPEAT,
    Strokes,
    joined,
    opening_strokes,
    strokes_of,
)
from engrave.layout.stacking.group_times import draw_group_times
from engrave.layout.stacking.highlights import draw_highlights
from engrave.layout.stacking.margin import draw_margin
from engrave.layout.symbols.barlines import barline_stencil, repeat_dots, repeat_wings
from engrave.layout.symbols.strokes import stroke

TEXT_MARGIN: Final = 2.0  # round words that a barline gives way to


def assemble(system: System, gaps: list[float], page_margin: float, job: Job) -> Group:
    """The system about the left end of its first staff's top line."""
    system.staves[0].y = 0.0
    for (upper, lower), gap in zip(pairwise(system.staves), gaps, strict=True):
        lower.y = upper.y + upper.height * upper.scale + gap
    group = Group("system", scale=system.span.scale)
    for strip in system.strips:
        center_between_staves(strip)
        for staff in strip.staves.values():
            items = _staff_lines(strip, staff) + staff.items
            group.groups.append(Group("staff", 0.0, staff.y, staff.scale, items))
    group.items = draw_highlights(system, job) if job.score.highlights else []
    group.items += draw_margin(system, page_margin, job) + draw_group_times(system, job)
    if len(system.staves) > 1:
        top, bottom = system.staves[0].reach()[0], system.staves[-1].reach()[1]
        line = barline_stencil("regular", False, False, top, bottom, job.kit)
        starts = [0.0, *[bar.x for bar in system.span.bars[1:] if bar.gap]]
        group.items += [Item("barline", line.ink, x, 0.0) for x in starts]
    for run, through_staves in _joined_runs(system, job):
        group.items += _barlines(run, through_staves, job.kit)
    return group


def _staff_lines(strip: Strip, staff: Staff) -> list[Item]:
    """One item for each stretch over which the staff's details stay the same."""
    stretches = [(0.0, staff.state)]
    for bar, part in strip.bars:
        inside = [(column.x - 8, state) for n, column, state in part.details if n == staff.index]
        for x, state in [(bar.x, part.states[staff.index]), *inside]:
            if state.details is not stretches[-1][1].details:
                stretches.append((x / staff.scale, state))
    items = []
    later = strip.span.bars[1:]
    gaps = [((bar.x - bar.gap) / staff.scale, bar.x / staff.scale) for bar in later if bar.gap]
    ends = [x for x, _ in stretches[1:]] + [staff.width]
    for (start, state), end in zip(stretches, ends, strict=True):
        details = {detail.line: detail for detail in state.details.line_details}
        ink: list[Ink] = []
        for line in range(0 if state.cutaway else state.details.lines):
            y, detail = line * state.gap, details.get(state.lines - line)
            width = (detail and detail.width) or strip.kit.style.staff_line
            cuts = sorted(gaps + [(box[0], box[2]) for box in staff.line_gaps if box[1] == y])
            pieces = _without(start, end, cuts)
            if detail is None:
                ink += [Rect(left, y - width / 2, right - left, width) for left, right in pieces]
            elif detail.format.visible:
                for left, right in pieces:
                    drawn = stroke((left, y, right, y), width, detail.format, strip.kit)
                    ink += drawn.colored(detail.format.color).ink
        if ink:
            items.append(Item("staff-lines", tuple(ink), 0.0, 0.0, strip.source(0)))
    return items


def _without(
    start: float, end: float, cuts: list[tuple[float, float]]
) -> list[tuple[float, float]]:
    """What is left of a stretch; `cuts` are in order."""
    pieces = []
    for low, high in cuts:
        if start < high and low < end:
            if low > start:
                pieces.append((start, low))
            start = high
    return [*pieces, (start, end)] if start < end else pieces


def _joined_runs(system: System, job: Job) -> list[tuple[list[tuple[Strip, Staff]], bool]]:
    """The staves that one barline runs through; a Mensurstrich runs only between them."""
    runs: list[tuple[list[tuple[Strip, Staff]], bool]] = []
    before: Strip | None = None
    for strip in system.strips:
        own = [(strip, staff) for staff in strip.staves.values()]
        groups = [
            g
            for g in job.groups
            if before and g.first <= before.position and strip.position <= g.last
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


def _barlines(run: list[tuple[Strip, Staff]], through_staves: bool, kit: Kit) -> list[Item]:
    position, bars = run[0][0].position, run[0][0].span.bars
    items = []
    for index, bar in enumerate(bars):
        part = bar.parts[position]
        lines: list[tuple[Strokes, float]] = []
        opening = opening_strokes(part.left)
        block = bar.changes if index else bar.header
        if opening and (block.width or bar.gap or not index):
            lines.append((opening, bar.x + block.width + (BEFORE_REPEAT if block.width else 0.0)))
        lines += [(strokes_of(barline), column.x + x) for barline, column, x in part.barlines]
        following = bars[index + 1] if index + 1 < len(bars) else None
        if following and not (following.changes.width or following.gap):
            strokes = joined(part.right, following.parts[position].left)
        else:
            strokes = strokes_of(part.right)
        lines.append((strokes, max(bar.columns[-1].x, bar.end - strokes.width(kit))))
        states = {
            staff: state
            for strip, staff in run
            if not (state := bar.parts[strip.position].states[staff.index]).cutaway
        }
        for strokes, x in lines if states else ():
            ink = _barline_ink(strokes, x, [*states], [*states.values()], through_staves, kit)
            if ink:
                format = strokes.format
                items.append(
                    Item("barline", ink, x, 0.0, part.source, format.color, None, format.id)
                )
    return items


def _barline_ink(
    strokes: Strokes,
    x: float,
    staves: list[Staff],
    states: list[StaffState],
    through_staves: bool,
    kit: Kit,
) -> tuple[Ink, ...]:
    style, backward, forward, winged, _ = strokes
    reaches = [staff.reach(state.height) for staff, state in zip(staves, states, strict=True)]
    top, bottom = reaches[0][0], reaches[-1][1]
    if style in ("tick", "short"):
        pieces = reaches
    elif len(staves) == 1 or (through_staves and not any(staff.barline_gaps for staff in staves)):
        pieces = [(top, bottom)]
    else:
        cuts = [] if through_staves else list(reaches)
        whole = barline_stencil(style, backward, forward, top, bottom, kit)
        left, right = x + whole.left, x + whole.right
        for staff, (own_top, own_bottom) in zip(staves, reaches, strict=True):
            for box in staff.barline_gaps:
                if box[0] * staff.scale - 1 < right and box[2] * staff.scale + 1 > left:
                    low, high = staff.y + box[1] * staff.scale, staff.y + box[3] * staff.scale
                    if high < own_top or low > own_bottom:
                        cuts.append((low - TEXT_MARGIN, high + TEXT_MARGIN))
        pieces = [piece for piece in _without(top, bottom, sorted(cuts)) if piece[1] - piece[0] > 3]
    ink: tuple[Ink, ...] = ()
    for low, high in pieces:
        ink += barline_stencil(style, backward, forward, low, high, kit).ink
    if backward or forward:
        for staff, state in zip(staves, states, strict=True):
            dots = repeat_dots(style, backward, forward, state.lines, state.gap * staff.scale, kit)
            ink += (Nested(dots.ink, 0.0, staff.y),)
        ink += repeat_wings(winged, style, backward, forward, top, bottom, kit).ink
    return ink
