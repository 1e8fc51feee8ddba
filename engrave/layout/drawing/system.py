"""Draws the parts of a system: first all their notes, so that directions can avoid them."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise, permutations
from typing import Final

from engrave.layout.drawing.passes import draw_directions, draw_notes
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip

TRIAL_GAP: Final = 70.0  # between a part's staves, until their ink has been measured
OPENING: Final = 24.0  # about a row of dynamics: what a gap gains where one has found no room

# Both give the distance from the bottom line of the staff above: the one that the file states,
# where that is to be kept, and the one that two drawn staves of a part need.
Kept = Callable[[Strip, Staff], float | None]
Gap = Callable[[Strip, Staff, Staff], float]


def draw_system(strips: list[Strip], kept: Kept, gap: Gap) -> None:
    """Leaves each staff's `y` counting from the first staff of its part."""
    for strip in strips:
        stated = [kept(strip, staff) for staff in list(strip.staves.values())[1:]]
        _space(strip, [TRIAL_GAP if each is None else each for each in stated])
        strip.settled = None not in stated
        _introduce_staves(strip)
        draw_notes(strip)
    for index, strip in enumerate(strips):
        _introduce_parts(strips, index, kept)
        draw_directions(strip)
        # Once ink joins its staves, their skylines say nothing of their distance.
        if not (strip.crossed and strip.settled):
            _space(strip, [gap(strip, *pair) for pair in pairwise(strip.staves.values())])
            if strip.crossed:
                _redraw(strips, index, kept)
        if strip.crossed and any(staff.cramped for staff in strip.staves.values()):
            _open(strip)
            _redraw(strips, index, kept)


def _space(strip: Strip, gaps: list[float]) -> None:
    for (upper, lower), gap in zip(pairwise(strip.staves.values()), gaps, strict=True):
        lower.y = upper.y + upper.height * upper.scale + gap


def _open(strip: Strip) -> None:
    drop = 0.0
    for staff in strip.staves.values():
        staff.y += drop
        drop += OPENING * staff.cramped


def _redraw(strips: list[Strip], index: int, kept: Kept) -> None:
    """With what joins the staves, now that their distances are known."""
    strip = strips[index]
    for number, drawn in strip.staves.items():
        strip.staves[number] = Staff(number, drawn.state, strip.span.width, drawn.obeys)
        strip.staves[number].y = drawn.y
    strip.settled = True
    _introduce_staves(strip)
    draw_notes(strip)
    _introduce_parts(strips, index, kept)
    draw_directions(strip)


def _introduce_staves(strip: Strip) -> None:
    for staff, other in permutations(strip.staves.values(), 2) if strip.settled else ():
        staff.sees(other, other.y - staff.y)


def _introduce_parts(strips: list[Strip], index: int, kept: Kept) -> None:
    """Lets a part see the staves above and below it, where they will stay at a stated distance."""
    for place in (index, index + 1):
        if 0 < place < len(strips):
            upper, lower = list(strips[place - 1].staves.values())[-1], strips[place].first_staff
            if (gap := kept(strips[place], lower)) is not None:
                offset = upper.height * upper.scale + gap
                if place == index:
                    lower.sees(upper, -offset, foreign=True)
                else:
                    upper.sees(lower, offset, foreign=True)
