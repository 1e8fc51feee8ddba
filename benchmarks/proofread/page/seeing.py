"""Finds a system's staves, heads and barlines."""

from __future__ import annotations

from bisect import bisect_left
from itertools import pairwise
from typing import Final

from benchmarks.proofread.page.ink import Group, Mark, Row
from benchmarks.proofread.page.outlines import UNITS
from benchmarks.proofread.page.pitches import read_pitches
from benchmarks.proofread.page.printed import Barline, Head, Staff, System
from benchmarks.proofread.page.ties import read_ties
from benchmarks.proofread.page.values import read_values

SPACE: Final = 10.0
MUSIC: Final = ("notehead", "rest", "measure-repeat", "beat-repeat")
# In spaces. An empty bar is wider than the gap between a sign and the repeat that follows it.
NARROWEST_BAR: Final = 1.8


def read_system(ink: Group, page: int) -> System:
    system = System(page, ink, [_staff(group) for group in ink.groups])
    _find_barlines(system)
    _find_long_rests(system)
    read_values(system)
    for staff in system.staves:
        read_pitches(system, staff)
    read_ties(system)
    return system


def bar_at(system: System, x: float) -> int:
    """Counted from the system's first."""
    return bisect_left(system.barlines, x, key=lambda barline: barline.left)


def _staff(ink: Group) -> Staff:
    pieces = [piece for mark in ink.marks["staff-lines"] for piece in mark.pieces]
    lines = sorted({round((piece.box[1] + piece.box[3]) / 2, 1) for piece in pieces})
    # Some lines may be left out, and a staff of one line has the spaces that suit its symbols.
    gaps = [lower - upper for upper, lower in pairwise(lines)]
    usual = SPACE * ink.scale
    even = gaps and max(gaps) - min(gaps) < 0.3 and gaps[0] < 1.9 * usual
    staff = Staff(ink, lines, (lines[-1] - lines[0]) / len(gaps) if even else usual)
    heads = (_head(staff, mark) for mark in ink.every("notehead", "rest") if mark.pieces)
    staff.heads = sorted(heads, key=lambda head: head.x)
    return staff


def _head(staff: Staff, mark: Mark) -> Head:
    piece = next(
        (p for p in mark.pieces if p.glyph and "Parenthesis" not in p.glyph), mark.pieces[0]
    )
    left, _, right, _ = piece.box if piece.glyph else mark.box
    y = piece.origin[1] if piece.glyph.startswith(("note", "mensural", "rest")) else mark.center[1]
    size = piece.matrix[0] * UNITS / (4 * SPACE * staff.ink.scale)
    return Head(staff, piece.glyph, left, right, y, size, mark.kind == "rest", mark.text)


def _find_barlines(system: System) -> None:
    ink, space = system.ink, SPACE * system.ink.scale
    music = Row(ink.every(*MUSIC), lambda mark: mark.center[0])
    signs = Row(ink.every("clef", "key", "time"), lambda mark: mark.box[2])
    lines = [piece.box for mark in ink.every("staff-lines") for piece in mark.pieces]
    start = min((box[0] for box in lines), default=0.0)
    # A staff starts anew after a gap, as before a coda.
    starts = [box[0] for box in lines if not any(abs(b[2] - box[0]) < 1 for b in lines)]
    last = None
    for mark in sorted(ink.every("barline"), key=lambda mark: mark.box[0]):
        left, _, right, _ = mark.box
        before = last.right if last else start
        if not music.between(before, left):
            if right - left < space / 3 and any(abs(left - x) < 1 for x in starts):
                continue
            edge = max([before, *[sign.box[2] for sign in signs.between(before, left)]])
            if left - edge < NARROWEST_BAR * space:
                last = last or Barline(left, right)
                system.opening = system.opening if system.barlines else last
                _add_strokes(last, mark, system.staves)
                continue
        last = Barline(left, right)
        system.barlines.append(last)
        _add_strokes(last, mark, system.staves)
    system.open_end = not system.barlines or bool(music.between(system.barlines[-1].right, 1e9))


def _add_strokes(barline: Barline, mark: Mark, staves: list[Staff]) -> None:
    barline.right = max(barline.right, mark.box[2])
    dots = [piece.box for piece in mark.pieces if piece.glyph == "repeatDot"]
    strokes = [piece.box for piece in mark.pieces if piece.glyph != "repeatDot"]
    heavy = max(strokes, key=lambda box: box[3] - box[1], default=mark.box)
    for staff in staves:
        heights = staff.lines or [head.y for head in staff.heads]
        top = min(heights, default=0.0) - 0.6 * staff.space
        bottom = max(heights, default=0.0) + 0.6 * staff.space
        if not staff.lines or any(box[1] < bottom and box[3] > top for box in strokes):
            barline.staves.add(staff)
        for box in dots:
            if not staff.lines or (box[1] < bottom and box[3] > top):
                barline.staves.add(staff)
                (barline.backward if box[0] < heavy[0] else barline.forward).add(staff)


def _find_long_rests(system: System) -> None:
    """A number over a bar that holds a rest."""
    repeats = [mark.center[0] for mark in system.ink.every("measure-repeat")]
    for mark in system.ink.every("measure-count"):
        x = mark.center[0]
        digits = "".join(piece.glyph.removeprefix("timeSig") for piece in mark.pieces)
        digits = digits or mark.text  # figures that were made bolder are read as text is
        if digits.isdecimal() and not any(abs(x - repeat) < SPACE for repeat in repeats):
            system.rests[bar_at(system, x)] = int(digits)
    for staff in system.staves if system.rests else ():
        staff.heads = [
            head
            for head in staff.heads
            if not head.rest or bar_at(system, head.x) not in system.rests
        ]
