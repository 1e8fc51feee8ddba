"""MuseScore leaves out a clef that stands after a barline. The heights of its notes reveal it.

It counts a note's default-y from the top line of the system. With the staff distances, that
tells which pitch lies on the top line of the note's own staff, and so the clef.
"""

from __future__ import annotations

from math import nan, remainder
from typing import Final

from engrave.read.musicxml.draft import Draft, TopLines
from engrave.read.musicxml.formats import Context
from engrave.score.attributes import CLEF_DEGREES, Change, Clef, StaffDetails
from engrave.score.score import Measure

STEP: Final = 5.0  # tenths
TOLERANCE: Final = 0.05  # steps: MuseScore rounds to hundredths of a tenth
USUAL_CLEFS: Final = (Clef("G", 2), Clef("F", 4), Clef("C", 3), Clef("C", 4))


class _Staff:
    def __init__(self, draft: Draft, index: int) -> None:
        self.draft, self.index = draft, index
        self.clef: Clef | None = None
        self.height = 40.0
        self.distance: float | None = None  # from the staff above, in this system
        self.trusted = False  # its last notes stood where its clef puts them

    def follow(self, measure: Measure) -> list[Clef]:
        """Take in a bar's changes. Gives the clefs that it states for this staff."""
        if stated := measure.print:
            fresh = stated.new_system or stated.new_page
            self.distance = stated.staff_distances.get(self.index, None if fresh else self.distance)
        clefs = []
        for change in measure.changes:
            if change.staff != self.index:
                continue
            if isinstance(change.value, StaffDetails):
                self.height = 10 * max(change.value.lines - 1, 0) * change.value.size
            elif isinstance(change.value, Clef):
                if not change.onset:
                    self.clef = change.value
                clefs.append(change.value)
        return clefs


def restore_clefs(cx: Context, drafts: list[Draft]) -> None:
    if not any(draft.top_lines for draft in drafts):
        return
    staves = [_Staff(draft, index) for draft in drafts for index in range(draft.part.staves)]
    for bar in range(len(drafts[0].part.measures)):
        depth: float | None = 0.0  # of the staff's top line in the system
        for staff in staves:
            clefs = staff.follow(staff.draft.part.measures[bar])
            if depth is not None and staff is not staves[0]:
                depth = None if staff.distance is None else depth + staff.distance
            if tops := staff.draft.top_lines.get((bar, staff.index)):
                _judge(cx, staff, bar, clefs, _lowered(tops, depth))
            staff.clef = clefs[-1] if clefs else staff.clef
            depth = None if depth is None else depth + staff.height


def _lowered(tops: TopLines, depth: float | None) -> TopLines:
    return [] if depth is None else [top - depth / STEP for top in tops]


def _judge(cx: Context, staff: _Staff, bar: int, stated: list[Clef], tops: TopLines) -> None:
    clefs = [staff.clef, *stated] if staff.clef else stated
    strays = [top for top in tops if not any(_explains(clef, top) for clef in clefs)]
    was_trusted, staff.trusted = staff.trusted, bool(tops) and not strays
    opens_with_clef = stated and stated[0] is staff.clef
    if not was_trusted or not strays or strays[0] != tops[0] or opens_with_clef:
        return
    for clef in USUAL_CLEFS:
        if all(abs(top - _top_line(clef)) < TOLERANCE for top in strays):
            staff.clef, staff.trusted = clef._replace(after_barline=True), True
            staff.draft.part.measures[bar].changes.insert(0, Change(0, staff.index, staff.clef))
            message = "a clef that MuseScore left out is restored from the heights of its notes"
            staff.draft.warn(cx, "clef", message, bar, None)


def _explains(clef: Clef, top: float) -> bool:
    """But for octave shifts: no two usual clefs differ by an octave."""
    return abs(remainder(top - _top_line(clef), 7)) < TOLERANCE


def _top_line(clef: Clef) -> float:
    return CLEF_DEGREES.get(clef.sign, nan) + 2 * (5 - clef.line) + 7 * clef.octave_change
