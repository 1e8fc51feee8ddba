"""What collides, hangs loose or leaves the page."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import Final

import shapely

from benchmarks.proofread.page.ink import Mark, Page

NOTES: Final = frozenset((
    "notehead", "rest", "accidental", "stem", "beam", "flag", "dot", "clef", "key", "time", "slur",
    "tie",
))  # fmt: skip
SIGNS: Final = frozenset((
    "dynamics", "wedge", "articulation", "ornament", "fermata", "tuplet", "pedal", "octave-shift",
    "segno", "coda", "frame",
))  # fmt: skip
TEXTS: Final = frozenset((
    "words", "rehearsal", "metronome", "harmony", "lyric", "fingering", "figured-bass",
    "measure-number", "part-name", "credit",
))  # fmt: skip
# Signs and texts touch nothing. Much of the notes' own ink is meant to meet, but not these.
APART: Final = {
    "notehead": ("notehead", "accidental", "rest", "clef", "key", "time", "barline", "dot", "beam"),
    "accidental": ("accidental", "stem", "rest", "barline", "clef", "dot", "flag"),
    "rest": ("rest", "stem", "beam", "clef"),
    "slur": ("notehead", "accidental", "beam", "rest"),
    "beam": ("beam", "flag"),
}
HOLDS_A_SLUR: Final = ("notehead", "rest", "stem", "beam", "flag", "articulation")
# In tenths.
LEAST_OVERLAP: Final = 2.0  # square
SLUR_REACH: Final = 15.0
SAME_PLACE: Final = 1.5  # two voices share a head or a rest
SECOND: Final = 0.25  # the share of their ink in which the heads of a second may overlap


class Crowding:
    """Outlines are built only for marks whose boxes meet."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self._shapes: dict[Mark, shapely.Geometry] = {}

    def collisions(self) -> Iterator[tuple[Mark, Mark]]:
        marks = list(self.page.content.every("barline", *sorted(NOTES | SIGNS | TEXTS)))
        if not marks:
            return
        boxes = shapely.box(*zip(*[_bounds(mark) for mark in marks], strict=True))
        for first, second in shapely.STRtree(boxes).query(boxes).T.tolist():
            a, b = marks[first], marks[second]
            if first < second and _stay_apart(a.kind, b.kind) and self._collide(a, b):
                yield a, b

    def _collide(self, a: Mark, b: Mark) -> bool:
        least = LEAST_OVERLAP
        if a.kind == b.kind and a.kind in ("notehead", "rest"):
            if max(abs(p - q) for p, q in zip(a.box, b.box, strict=True)) < SAME_PLACE:
                return False
            left, top, right, bottom = a.box
            across = min(right, b.box[2]) - max(left, b.box[0])
            if across * (min(bottom, b.box[3]) - max(top, b.box[1])) <= least:
                return False
            least = max(least, SECOND * min(self._shape(a).area, self._shape(b).area))
        return bool(self._shape(a).intersection(self._shape(b)).area > least)

    def loose_slurs(self) -> Iterator[Mark]:
        """An end that runs on to another system, before or after all its notes, is not judged."""
        for system in self.page.content.groups:
            slurs = [slur for slur in system.every("slur") if slur.pieces]
            holders = list(system.every(*HOLDS_A_SLUR)) if slurs else []
            if not holders:
                continue
            tree = shapely.STRtree(shapely.box(*zip(*[m.box for m in holders], strict=True)))
            first, last = min(m.box[0] for m in holders), max(m.box[2] for m in holders)
            for slur in slurs:
                points = [point for piece in slur.pieces for run in piece.runs() for point in run]
                ends = [shapely.Point(e) for e in (min(points), max(points)) if first < e[0] < last]
                for end in ends:
                    near = (holders[at] for at in tree.query(end, "dwithin", SLUR_REACH))
                    if not any(self._shape(mark).distance(end) <= SLUR_REACH for mark in near):
                        yield slur
                        break

    def off_page(self) -> Iterator[Mark]:
        for mark in self.page.content.every():
            left, top, right, bottom = mark.box
            if min(left, top, self.page.width - right, self.page.height - bottom) < -1:
                yield mark

    def _shape(self, mark: Mark) -> shapely.Geometry:
        """Nothing belongs inside an open head, or between the letters of a word."""
        if mark not in self._shapes:
            runs = [(run, piece.stroke) for piece in mark.pieces for run in piece.runs()]
            if mark.kind in TEXTS or mark.kind == "dynamics":
                points = [point for run, _ in runs for point in run]
                shape = shapely.convex_hull(shapely.linestrings(points * (1 + (len(points) < 2))))
            else:
                shapes = [
                    shapely.LineString(run).buffer(stroke / 2, cap_style="flat")
                    if stroke
                    else shapely.polygons(run).buffer(0)
                    for run, stroke in runs
                    if len(run) > (1 if stroke else 2)
                ]
                shape = shapes[0] if len(shapes) == 1 else shapely.union_all(shapes)
            self._shapes[mark] = shape
        return self._shapes[mark]


def _bounds(mark: Mark) -> tuple[float, float, float, float]:
    left, top, right, bottom = mark.box
    half = mark.pieces[0].stroke / 2 if mark.pieces else 0.0
    return left - half, top - half, right + half, bottom + half


@cache
def _stay_apart(a: str, b: str) -> bool:
    if {a, b} & (SIGNS | TEXTS):
        return "barline" not in (a, b)
    return b in APART.get(a, ()) or a in APART.get(b, ())
