"""Time signatures that stand across all the staves of a group."""

from __future__ import annotations

from typing import Final

from engrave.display.sheet import Item
from engrave.layout.geometry.system import System
from engrave.layout.job import Job

WIDER: Final = 1.4  # as far as the room after a time signature allows
TALLEST: Final = 4.0


def draw_group_times(system: System, job: Job) -> list[Item]:
    """Each is that of the group's first staff."""
    span, items = system.span, []
    for group in (group for group in job.groups if group.group_time):
        strips = [strip for strip in system.strips if group.first <= strip.position <= group.last]
        staves = [staff for strip in strips for staff in strip.staves.values()]
        blocks = [(bar.header if bar is span.bars[0] else bar.changes, bar.x) for bar in span.bars]
        blocks += [(span.bars[-1].courtesy, span.bars[-1].end)] * span.courtesy
        for block, x in blocks if staves else ():
            top, bottom = staves[0].reach()[0], staves[-1].reach()[1]
            for position, index, sign in block.signs:
                if sign.kind == "time" and (position, index) == (group.first, 0):
                    stencil = sign.stencil
                    tall = stencil.scaled(WIDER, min((bottom - top) / stencil.height, TALLEST))
                    left = x + sign.x + stencil.center - tall.center
                    y = (top + bottom - tall.top - tall.bottom) / 2
                    items.append(
                        Item("time", tall.ink, left, y, None, sign.format.color, tall.label)
                    )
    return items
