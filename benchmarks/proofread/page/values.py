"""Note values, from heads, stems, flags, beams and dots."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from math import inf
from typing import Final

from benchmarks.proofread.page.ink import Mark, Row
from benchmarks.proofread.page.outlines import Point
from benchmarks.proofread.page.printed import Head, Staff, System
from benchmarks.proofread.terms import BREVE, HALF, QUARTER, WHOLE

# The words in a glyph's name that tell its value, in the order in which they are tried.
WORDS: Final = {
    "Maxima": -3, "Longa": -2, "DoubleWhole": BREVE, "WholeFilled": QUARTER, "Whole": WHOLE,
    "Half": HALF, "Quarter": QUARTER, "1024th": 10, "512th": 9, "256th": 8, "128th": 7, "64th": 6,
    "32nd": 5, "16th": 4, "8th": 3,
}  # fmt: skip
OVALS: Final = ("noteheadBlack", "noteheadHalf")
# In spaces.
TOUCH: Final = 0.17  # from the middle of a stem to the edge of its head
DOT_REACH: Final = 4.5  # a dot stands clear of flags and of the other voices' heads
DOT_PITCH: Final = 0.9  # the dots of one note are nearer to each other than this
COLUMN: Final = 3.2  # the heads of one moment are no further apart


@dataclass(eq=False, slots=True)
class _Stem:
    x: float
    top: float
    bottom: float
    flags: int = 0  # or beams
    miss: float = inf  # from its end to the middle of its beam


def read_values(system: System) -> None:
    space = 10 * system.ink.scale
    boxes = (piece.box for mark in system.ink.every("stem") for piece in mark.pieces)
    stems = Row((_Stem((b[0] + b[2]) / 2, b[1], b[3]) for b in boxes), lambda stem: stem.x)
    for flag in system.ink.every("flag"):
        _add_flag(flag, stems, space)
    for beam in system.ink.every("beam"):
        _add_beam(beam, stems, space)
    chords: dict[_Stem, list[Head]] = {}
    for staff in system.staves:
        for head in staff.heads:
            own = [] if head.rest else _stems_of(head, stems)
            head.stems = len(own)
            head.values = _values(head, own)
            for stem in own:
                chords.setdefault(stem, []).append(head)
    for staff in system.staves:
        _read_dots(system, staff)
    for heads in chords.values():
        _share_dots(heads)


@cache
def _value_of(glyph: str) -> int | None:
    return next((value for word, value in WORDS.items() if word in glyph), None)


def _values(head: Head, stems: list[_Stem]) -> set[int]:
    value = _value_of(head.glyph)
    if head.rest:
        return set() if value is None else {value}
    if value is not None and value < HALF:
        return {value}
    if not head.glyph:  # an open head with a letter in it
        return {HALF} if stems else {WHOLE}
    if value == HALF or "White" in head.glyph:
        unstemmed = {HALF} if value else {HALF, WHOLE}
        return {QUARTER + stem.flags if stem.flags else HALF for stem in stems} | unstemmed
    return {QUARTER + stem.flags for stem in stems} or {QUARTER}


def _stems_of(head: Head, stems: Row[_Stem]) -> list[_Stem]:
    """An oval meets its stem at its edge. Other shapes may reach past it."""
    space, oval = head.staff.space, head.glyph in OVALS
    touch, reach = TOUCH * space, (0.4 if oval else 1.6) * space * max(head.size, 1)
    return [
        stem
        for stem in stems.between(head.left - touch, head.right + touch)
        if stem.top - reach < head.y < stem.bottom + reach
        and not (oval and head.left + touch < stem.x < head.right - touch)
    ]


def _add_flag(flag: Mark, stems: Row[_Stem], space: float) -> None:
    left, top, _, bottom = flag.box
    glyph = flag.pieces[0].glyph

    def distance(stem: _Stem) -> float:
        return abs(stem.top - top if glyph.endswith("Up") else stem.bottom - bottom)

    stem = min(
        stems.between(left - TOUCH * space, left + TOUCH * space), key=distance, default=None
    )
    if stem and distance(stem) < space:
        stem.flags = (_value_of(glyph) or QUARTER) - QUARTER


def _add_beam(beam: Mark, stems: Row[_Stem], space: float) -> None:
    """A stem belongs to the beam in which it ends, and counts the strokes that it meets."""
    strokes = [sorted(run) for piece in beam.pieces for run in piece.runs()]
    slack = 0.35 * space
    for stem in stems.between(beam.box[0] - 0.1, beam.box[2] + 0.1):
        over = (s for s in strokes if s[0][0] - 0.1 <= stem.x <= s[-1][0] + 0.1)
        met = [
            y for s in over if stem.top - slack < (y := _middle(s, stem.x)) < stem.bottom + slack
        ]
        entered = (y for y in met if stem.top - slack / 3 < y < stem.bottom + slack / 3)
        miss = min((min(y - stem.top, stem.bottom - y) for y in entered), default=inf)
        if miss < min(slack, stem.miss):
            stem.flags, stem.miss = len(met), miss


def _middle(corners: list[Point], x: float) -> float:
    """The height of a stroke, whose corners are in order from the left."""
    left, right = corners[0][0], corners[-1][0]
    first = [y for at, y in corners if at - left < 0.01]
    last = [y for at, y in corners if right - at < 0.01]
    start, end = (min(first) + max(first)) / 2, (min(last) + max(last)) / 2
    return start + (end - start) * (x - left) / (right - left or 1)


def _read_dots(system: System, staff: Staff) -> None:
    """A row of dots belongs to a head just before it, on its space or on a line beside it."""
    space = staff.space
    rows: list[list[Mark]] = []
    for dot in sorted(staff.ink.marks["dot"], key=lambda dot: dot.box[0]):
        x, y = dot.center
        for row in rows[-12:]:
            if abs(row[-1].center[1] - y) < 0.1 and x - row[-1].center[0] < DOT_PITCH * space:
                row += [dot] * (x - row[-1].center[0] > 1)  # two voices may print one dot twice
                break
        else:
            rows.append([dot])
    heads = Row(staff.heads, lambda head: head.right) if rows else None
    certain: dict[Head, set[int]] = {}
    for row in rows if heads else ():
        x, y = row[0].center
        assert heads
        before = heads.between(x - DOT_REACH * space, x)
        owners = [head for head in before if abs(head.y - y) < _dot_height(head) * space]
        owners = [head for head in owners if owners[-1].right - head.right < COLUMN * space]
        system.dots.append((staff, row[0], owners))
        for head in owners:
            head.dots.add(len(row))
        if len(owners) == 1:
            certain.setdefault(owners[0], set()).add(len(row))
    for head, counts in certain.items():
        head.dots = counts


def _dot_height(head: Head) -> float:
    """How far above or below it a head's dot may stand. Close heads push their dots apart."""
    if head.rest:
        return 0.6 + max(max(head.values, default=0) - 3, 0) // 2
    close = head.staff.space * 1.1
    crowded = any(
        other is not head and abs(other.y - head.y) < close and abs(other.x - head.x) < 2 * close
        for other in head.staff.heads
    )
    return 1.6 if crowded else 0.6


def _share_dots(chord: list[Head]) -> None:
    """A cluster has no room for a dot to each head."""
    if len(chord) > 2 and any(head.dots != {0} for head in chord):
        heights = sorted(head.y for head in chord)
        if any(
            b - a < 1.1 * chord[0].staff.space for a, b in zip(heights, heights[2:], strict=False)
        ):
            counts = set().union(*[head.dots for head in chord]) - {0}
            for head in chord:
                head.dots |= counts
