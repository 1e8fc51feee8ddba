"""Which heads a tie joins, and the accidentals that it carries."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from math import dist
from typing import Final

from benchmarks.proofread.page.ink import Mark, Row
from benchmarks.proofread.page.outlines import Point
from benchmarks.proofread.page.pitches import UNISON
from benchmarks.proofread.page.printed import Head, Staff, System

IN_THE_WAY: Final = (
    "notehead", "stem", "dot", "accidental", "flag", "arpeggiate", "clef", "fingering",
)  # fmt: skip
# In spaces.
REACH: Final = 6.0  # a tie may start after dots and stop before accidentals
HEIGHT: Final = 1.6
HOLE: Final = 1.3  # with this much clear paper beyond it, an end belongs to no note
BESIDE: Final = 1.0  # two heads this near on one line may be a unison
BETWEEN_VOICES: Final = 0.7  # the heads of one moment have no more between them
# What speaks against a reading, beside each end's distance in spaces from its usual place.
LOOSE_END: Final = 2.5
RESPELT: Final = 1.0  # its heads are on neighbouring lines

Reading = tuple[float, Head | None, Head | None]


def read_ties(system: System) -> None:
    """Each end of a tie goes to the nearest head that is free; the plainest ties choose first."""
    heads = Row((h for s in system.staves for h in s.heads if not h.rest), lambda head: head.x)
    ink = Row(system.ink.every(*IN_THE_WAY), lambda mark: mark.box[0])
    choices = [
        (cost, number, start, stop)
        for number, tie in enumerate(system.ink.every("tie"))
        for cost, start, stop in _readings(tie, heads, ink, 10 * system.ink.scale)
    ]
    read = set()
    for _, number, start, stop in sorted(choices, key=lambda choice: choice[:2]):
        if number in read or (start and start.tied_out) or (stop and stop.tied_in):
            continue
        read.add(number)
        if start:
            start.tied_out = True
        if stop:
            stop.tied_in, stop.tied_from = True, start
    for staff in system.staves:
        lines = sorted((h for h in staff.heads if h.degree), key=lambda h: (h.degree, h.x))
        for first, second in pairwise(lines):
            near = second.left - first.right < BESIDE * staff.space
            if first.degree == second.degree and near and second.tied_from is not first:
                first.unison.append(second)
                second.unison.append(first)


def carry_over_ties(staff: Staff, before: Staff | None) -> None:
    """`before` is the same staff in the system above."""
    leaving = {head.degree: head for head in before.heads if head.tied_out} if before else {}
    for head in staff.heads:
        if not head.tied_in:
            continue
        opens = head.x - staff.heads[0].x < 3 * UNISON * staff.space
        origin = head.tied_from or (leaving.get(head.degree) if opens else None)
        if origin is None or origin.degree != head.degree:
            continue
        if head.unison:  # it is unclear which of them the tie or an accidental is for
            for each in (head, *head.unison):
                each.alters |= origin.alters
        elif not head.signed:
            head.alters = origin.alters


def _readings(tie: Mark, heads: Row[Head], ink: Row[Mark], space: float) -> Iterator[Reading]:
    points = [point for piece in tie.pieces for run in piece.runs() for point in run]
    first, last = sorted((points[0], max(points, key=lambda point: dist(point, points[0]))))
    slope = (last[1] - first[1]) / (last[0] - first[0] or 1)
    bulge = sum(y - first[1] - slope * (x - first[0]) for x, y in points)
    way = 1 if bulge > 0 else -1
    starts, stops = (
        _near(end, inward, way, heads.between(*_reach(end, inward, ink, space)), space)
        for end, inward in ((first, 1), (last, -1))
    )
    for cost, start in starts:
        for more, stop in stops:
            if start.x < stop.x and start.degree == stop.degree:
                yield cost + more, start, stop
            elif start.x < stop.x and start.sound == stop.sound:
                yield cost + more + RESPELT, start, stop
        yield cost + LOOSE_END, start, None
    for cost, stop in stops:
        yield cost + LOOSE_END, None, stop


def _reach(end: Point, inward: int, ink: Row[Mark], space: float) -> list[float]:
    """From just inside an end, outward through whatever ink stands in a row there."""
    x, y = end
    spans = sorted(
        (sorted(((x - mark.box[0]) * inward, (x - mark.box[2]) * inward)), mark.kind)
        for mark in ink.between(x - REACH * space, x + REACH * space)
        if mark.box[1] - 2 * HEIGHT * space < y < mark.box[3] + 2 * HEIGHT * space
    )
    out, hole = 0.0, HOLE
    for (near, far), kind in spans:
        ahead = kind == "dot" and inward < 0  # it follows a note that the tie has passed
        if near < out + hole * space and far > out and not ahead:
            out, hole = far, BETWEEN_VOICES if kind == "notehead" else HOLE
    return sorted((x + inward * 0.7 * space, x - inward * min(out, REACH * space)))


def _near(
    end: Point, inward: int, way: int, heads: list[Head], space: float
) -> list[tuple[float, Head]]:
    """What each head costs as this end's. The tie runs `inward` from it, and bulges `way`."""
    x, y = end
    places = [((x - h.x) * inward / space, (y - h.y) * way / space, h) for h in heads]
    return [
        # A tie leaves from over a head, or from beside it, where it may be nearer to its line.
        (0.2 * abs(across) + 2 * max(out - 0.8, (0.6 if across < 0.5 else 0.2) - out, 0), head)
        for across, out, head in places
        if -0.8 < out < HEIGHT
    ]
