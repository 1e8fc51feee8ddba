"""Follows one part from bar to bar, and knows what is in force."""

from __future__ import annotations

from itertools import takewhile

from engrave.display.sheet import Source
from engrave.layout.geometry.bar import PartBar
from engrave.layout.geometry.state import StaffState, initial_state
from engrave.layout.measuring.syllables import Verses
from engrave.records import NamedTuple
from engrave.score.accidentals import PITCHLESS_CLEFS
from engrave.score.attributes import CLEF_DEGREES, Change, Clef, Key, MeasureStyle, StaffDetails
from engrave.score.notes import Beam
from engrave.score.page import MeasureNumbering
from engrave.score.score import Barline, Measure, Part
from engrave.score.spanners import Ending, Line, NoteSpanner, OctaveLines, Spanner


class Opening(NamedTuple):
    """What changes on one staff as a bar begins."""

    before: StaffState
    after: StaffState
    restated_time: bool
    clef_after_barline: bool


def last_measure(spanner: Spanner) -> int:
    if isinstance(spanner, NoteSpanner):
        end = spanner.stop or spanner.start
        return end.chord.measure if end else 0
    if isinstance(spanner, Line):
        return spanner.stop.measure
    return spanner.last if isinstance(spanner, Ending) else spanner.chords[-1].measure


def is_opening(change: Change) -> bool:
    return change.onset == 0 and not change.after_graces


def is_closing(change: Change, measure: Measure) -> bool:
    """Nothing of the bar follows it, not even a grace note on its staff."""
    if change.onset < measure.duration:
        return False
    ending = takewhile(lambda chord: chord.onset == change.onset, reversed(measure.chords))
    graces = (chord.grace for chord in ending if chord.staff == change.staff)
    return not any(grace and grace.place >= change.after_graces for grace in graces)


class Walk:
    def __init__(self, part: Part, obeys: bool) -> None:
        self.part, self._obeys = part, obeys
        self.states = [initial_state()] * part.staves
        self.spanners: list[Spanner] = []  # open, or starting in the current bar
        self.shifts: OctaveLines | None = None
        self.beam_ways: dict[Beam, bool] = {}
        self.verses = Verses(part)
        self._late: list[Change] = []  # stated at the very end of the last bar
        self._pattern_starts: dict[int, int] = {}
        self._name, self._abbreviation = part.display_name, part.display_abbreviation
        self._numbering: MeasureNumbering | None = None

    def enter(self, first: int, last: int) -> tuple[PartBar, list[Opening]]:
        measures = self.part.measures[first : last + 1]
        measure = measures[0]
        before = self.states
        openings = []
        if changes := [*self._late, *filter(is_opening, measure.changes)]:
            self._apply(changes, first)
            openings = [
                self._opening(first, staff, state, changes) for staff, state in enumerate(before)
            ]
        if measure.print:
            if measure.print.name is not None:
                self._name = measure.print.name
            if measure.print.abbreviation is not None:
                self._abbreviation = measure.print.abbreviation
            self._numbering = measure.print.numbering or self._numbering

        bar = PartBar(measures, Source(self.part.id, measure.number), self.states)
        bar.name, bar.abbreviation, bar.numbering = self._name, self._abbreviation, self._numbering
        if measure.barlines or measures[-1].barlines:
            bar.left = barline_at(measure.barlines, "left")
            bar.right = barline_at(measures[-1].barlines, "right") or bar.right
        for staff, state in enumerate(self.states):
            if state.style and state.style.kind == "measure-repeat":
                start = self._pattern_starts.get(staff, first)
                bar.repeated[staff] = (first - start) % max(state.style.measures, 1)
        self.spanners = [spanner for spanner in self.spanners if last_measure(spanner) >= first]
        bar.open_spanners = tuple(self.spanners)
        for each in measures:
            self.spanners += each.spanners
        lines = [s for s in self.spanners if isinstance(s, Line) and s.kind == "octave-shift"]
        self.shifts = OctaveLines(lines) if lines else None
        return bar, openings

    def leave(self, bar: PartBar, first: int) -> None:
        final = bar.measures[-1]
        if len(bar.measures) == 1 and not final.changes:
            self._late = []
            return
        inner = [
            change
            for measure in bar.measures
            for change in measure.changes
            if measure is not bar.measures[0] or not is_opening(change)
        ]
        self._late = [change for change in inner if is_closing(change, final)]
        self._apply([change for change in inner if not is_closing(change, final)], first)

    def has_changes_after(self, last: int, more: bool) -> bool:
        return bool(self._late or (more and self.part.measures[last + 1].changes))

    def closing_clefs(self, last: int, more: bool) -> dict[int, Clef]:
        """By staff, the clefs that take effect with the next bar, and stand before the barline."""
        changes = self._late
        if more:
            changes = changes + [c for c in self.part.measures[last + 1].changes if is_opening(c)]
        relined = {  # their clefs follow the barline, on the new lines
            c.staff
            for c in changes
            if isinstance(c.value, StaffDetails)
            and c.value.lines != self.states[c.staff].details.lines
        }
        return {
            change.staff: change.value
            for change in changes
            if isinstance(change.value, Clef)
            and change.staff not in relined
            and not change.value.after_barline
            and not (more and self._room_follows_barline(last + 1, change.staff))
            and is_new_clef(change.value, self.states[change.staff].clef)
        }

    def _room_follows_barline(self, index: int, staff: int) -> bool:
        """For a clef that opens that measure."""
        if not (self._obeys and index):
            return False
        from engrave.layout.measuring.late_clefs import has_room_only_after

        return has_room_only_after(self.part.measures[index - 1], self.part.measures[index], staff)

    def _apply(self, changes: list[Change], measure: int) -> None:
        if changes:
            self.states = list(self.states)
        for change in changes:
            self.states[change.staff] = self.states[change.staff].after(change)
            if isinstance(change.value, MeasureStyle) and change.value.start:
                self._pattern_starts[change.staff] = measure

    def _opening(
        self, index: int, staff: int, before: StaffState, changes: list[Change]
    ) -> Opening:
        after = self.states[staff]
        stated = any(change.staff == staff and change.value is after.time for change in changes)
        late_clef = changes_clef(before, after) and (
            after.clef.after_barline or self._room_follows_barline(index, staff)
        )
        appears = before.cutaway and not after.cutaway
        if appears or (before.clef.sign in PITCHLESS_CLEFS and after.clef.sign in CLEF_DEGREES):
            before = before.after(Change(0, staff, Key()))  # no key has been seen so far
        # With more or fewer lines, the clef's line is at another height.
        moved = after.details.lines != before.details.lines and is_new_clef(after.clef, before.clef)
        moved |= after.lines != before.lines and after.clef.sign in CLEF_DEGREES
        return Opening(before, after, stated, late_clef or moved or appears)


def is_new_clef(clef: Clef, previous: Clef) -> bool:
    return clef[:3] != previous[:3] or clef.additional


def changes_clef(before: StaffState, after: StaffState) -> bool:
    return after.clef is not before.clef and is_new_clef(after.clef, before.clef)


def barline_at(barlines: list[Barline], location: str) -> Barline | None:
    """Several barline elements in one place make one barline."""
    found: Barline | None = None
    for barline in barlines:
        if barline.location == location:
            if found is None or (barline.repeat and not found.repeat):
                found = barline._replace(style=barline.style or found.style) if found else barline
            elif barline.style and not found.style:
                found = found._replace(style=barline.style)
    return found
