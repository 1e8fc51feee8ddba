"""Draws the parts of a system: first all their notes, so that directions can avoid them."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise, permutations
from typing import Final

from engrave.layout.drawing.passes import draw_directions, draw_note_marks, draw_notes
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
    _introduce(strips, kept)
    marks = [draw_notes(strip) for strip in strips]
    for strip, own in zip(strips, marks, strict=True):
        draw_note_marks(strip, own)
    for strip in strips:
        draw_directions(strip)
        # Once ink joins its staves, their skylines say nothing of their distance.
        if not (strip.crossed and strip.settled):
            _space(strip, [gap(strip, *pair) for pair in pairwise(strip.staves.values())])
            if strip.crossed:
                _redraw(strip, strips, kept)
        if strip.crossed and any(staff.cramped for staff in strip.staves.values()):
            _open(strip)
            _redraw(strip, strips, kept)
    _part(strips)


def _space(strip: Strip, gaps: list[float]) -> None:
    for (upper, lower), gap in zip(pairwise(strip.staves.values()), gaps, strict=True):
        lower.y = upper.y + upper.height * upper.scale + gap


def _open(strip: Strip) -> None:
    drop = 0.0
    for staff in strip.staves.values():
        staff.y += drop
        drop += OPENING * staff.cramped


def _redraw(strip: Strip, strips: list[Strip], kept: Kept) -> None:
    """With what joins the staves, now that their distances are known."""
    _part(strips)
    for number, drawn in strip.staves.items():
        strip.staves[number] = Staff(number, drawn.state, strip.span.width, drawn.obeys)
        strip.staves[number].y = drawn.y
    strip.settled = True
    _introduce(strips, kept)
    draw_note_marks(strip, draw_notes(strip))
    draw_directions(strip)


def _introduce(strips: list[Strip], kept: Kept) -> None:
    """Lets staves see each other's ink, wherever their distance will stay as it is."""
    for strip in strips:
        for staff, other in permutations(strip.staves.values(), 2) if strip.settled else ():
            staff.sees(other, other.y - staff.y)
    for before, strip in pairwise(strips):
        upper, lower = list(before.staves.values())[-1], strip.first_staff
        if (gap := kept(strip, lower)) is not None:
            offset = upper.height * upper.scale + gap
            upper.sees(lower, offset, foreign=True)
            lower.sees(upper, -offset, foreign=True)


def _part(strips: list[Strip]) -> None:
    """Staves that refer to each other would wait for the cycle collector."""
    for strip in strips:
        for staff in strip.staves.values():
            staff.neighbours.clear()
