"""Shapes one part's chords in one bar, and gathers each staff's ink by column."""

from __future__ import annotations

from bisect import bisect_right
from operator import attrgetter
from typing import Final

from engrave.layout.core.boxes import FAR
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Box, row
from engrave.layout.geometry.bar import PartBar
from engrave.layout.geometry.chord import ChordShape, Column, Sign
from engrave.layout.geometry.state import StaffState
from engrave.layout.measuring.chords.cell import add_signs, fit_chords
from engrave.layout.measuring.chords.heads import place_notes, shape_chords
from engrave.layout.measuring.chords.lines import claim_room, room_for_lines
from engrave.layout.measuring.chords.prefixes import Prefix, set_prefixes
from engrave.layout.measuring.chords.room import make_room
from engrave.layout.measuring.chords.values import part_by_value, reach_shared_heads
from engrave.layout.measuring.chords.voices import assign_sides, part_unisons, point_stems
from engrave.layout.measuring.signs import clef_sign, is_new_key, key_sign, time_sign
from engrave.layout.measuring.walk import Walk, is_closing, is_new_clef, is_opening
from engrave.layout.symbols.keys import cancellation_before_barline
from engrave.score.attributes import CLEF_DEGREES, Change, Clef, Key, StaffDetails, Time
from engrave.score.notes import Beam, Chord, Note

_STYLE: Final = attrgetter("style")

STEM_ROOM: Final = 6.0  # more than the padding, so that two stems do not read as a pair


class Cell:
    """One staff at one column. From the left: grace notes and signs, then the chords."""

    __slots__ = ("boxes", "chords", "graces", "signs")

    def __init__(self) -> None:
        self.chords: list[ChordShape] = []
        self.graces: list[ChordShape] = []
        self.signs: list[tuple[Sign, float]] = []  # with the graces before each
        self.boxes: list[Box] = []


class Grid:
    """The columns of one bar, made as they are asked for."""

    def __init__(self, duration: int) -> None:
        self.duration = duration
        self.columns = {0: Column(0), duration: Column(duration)}

    def at(self, onset: int) -> Column:
        column = self.columns.get(onset)
        if column is None:
            if not 0 < onset < self.duration:
                return self.columns[0 if onset < 0 else self.duration]
            column = self.columns[onset] = Column(onset)
        return column


Cells = list[dict[Column, Cell]]  # by staff
Moment = tuple[int, float]  # an onset, and how many of its grace notes have passed
Timeline = dict[int, tuple[list[Moment], list[StaffState]]]  # by staff: changes inside the bar


def fill_cells(walk: Walk, bar: PartBar, first: int, grid: Grid, kit: Kit) -> Cells:
    measure = bar.measures[0]
    cells: Cells = [{} for _ in bar.states]
    changes = [c for c in measure.changes if not (is_opening(c) or is_closing(c, measure))]
    timeline = _add_changes(bar, changes, cells, grid, kit) if changes else {}
    shapes = everything = bar.chords
    divided = False
    for chord in measure.chords:
        for note in chord.notes:
            if note.value or note.staff != chord.staff:
                shapes.append(_place(walk, bar, chord, timeline, grid, kit))
                divided = True
                break
        else:
            shapes.append(
                _place_on(chord.staff, chord.notes, walk, bar, chord, timeline, grid, kit)
            )
    if divided:
        shapes = shapes + [other for shape in shapes for other in shape.parted]
        everything = shapes + [other for shape in shapes for other in shape.others]
    if _has_style(bar, timeline):
        everything = everything + _restyle(bar, everything, timeline, first, cells, grid, kit)

    by_staff = bar.shapes = [[] for _ in bar.states]
    for shape in everything:
        by_staff[shape.staff].append(shape)
    polyphonic = list(filter(assign_sides, by_staff))
    walk.beam_ways = point_stems(shapes, walk.beam_ways)
    for own in polyphonic:
        if own[0].state.tab:
            from engrave.layout.measuring.chords.tablature import share_strings

            share_strings(own, walk.spanners, kit)
        reach_shared_heads(own)
        part_unisons(own)
    shape_chords(everything, kit)
    for shape in everything:
        staff = cells[shape.staff]
        cell = staff.get(shape.column)
        if cell is None:
            cell = staff[shape.column] = Cell()
        (cell.graces if shape.chord.grace else cell.chords).append(shape)
    if walk.part.has_lyrics:
        walk.verses.set_bar(bar, bar.chords, kit)
    return cells


def _has_style(bar: PartBar, timeline: Timeline) -> bool:
    later = [state for _, states in timeline.values() for state in states] if timeline else []
    return any(map(_STYLE, bar.states + later))


def _state_at(bar: PartBar, timeline: Timeline, staff: int, moment: Moment) -> StaffState:
    moments, states = timeline.get(staff, ((), ()))
    passed = bisect_right(moments, moment)
    return states[passed - 1] if passed else bar.states[staff]


def _place(
    walk: Walk, bar: PartBar, chord: Chord, timeline: Timeline, grid: Grid, kit: Kit
) -> ChordShape:
    """A chord whose notes may differ in staff or value."""
    notes, parted = part_by_value(chord)
    staves: dict[int, list[Note]] = {}
    for note in notes:
        staves.setdefault(note.staff, []).append(note)
    shown = {staff: own for staff, own in staves.items() if any(n.format.visible for n in own)}
    shape, *others = [
        _place_on(staff, own, walk, bar, chord, timeline, grid, kit)
        for staff, own in (shown or staves).items()
    ]
    shape.others = tuple(others)
    for other in others:
        other.follows = True
    shape.parted = tuple(_place(walk, bar, each, timeline, grid, kit) for each in parted)
    return shape


def _place_on(
    staff: int,
    notes: list[Note],
    walk: Walk,
    bar: PartBar,
    chord: Chord,
    timeline: Timeline,
    grid: Grid,
    kit: Kit,
) -> ChordShape:
    state = bar.states[staff]
    if timeline:
        place = chord.grace.place if chord.grace else FAR
        state = _state_at(bar, timeline, staff, (chord.onset, place))
    octaves = walk.shifts.octaves(chord, staff) if walk.shifts and not chord.rest else 0
    column = grid.columns.get(chord.onset) or grid.at(chord.onset)
    return place_notes(chord, notes, staff, state, octaves, column, bar.source, kit)


def _add_changes(
    bar: PartBar, changes: list[Change], cells: Cells, grid: Grid, kit: Kit
) -> Timeline:
    """Signs inside a bar."""
    states = list(bar.states)
    timeline: Timeline = {}
    # A key or time that comes with a clef is written after it, in that clef.
    for change in sorted(
        changes, key=lambda c: (c.onset, c.after_graces, not isinstance(c.value, Clef))
    ):
        before = states[change.staff]
        state = states[change.staff] = before.after(change)
        moments, later = timeline.setdefault(change.staff, ([], []))
        moments.append((change.onset, change.after_graces))
        later.append(state)
        value, signs = change.value, []
        if isinstance(value, Clef) and is_new_clef(value, before.clef):
            signs = clef_sign(value, state, kit, True)
        elif isinstance(value, Key) and is_new_key(value, before.key):
            naturals = cancellation_before_barline(value, state.clef, state.lines, kit)
            signs = [Sign("key", naturals, 0.0)] * bool(naturals.ink) + key_sign(
                state, before.key, kit
            )
        elif isinstance(value, Time) and value != before.time:
            signs = time_sign(state, kit)
        elif isinstance(value, StaffDetails):
            bar.details.append((change.staff, grid.at(change.onset), state))
            if state.lines != before.lines and state.clef.sign in CLEF_DEGREES:
                signs = clef_sign(state.clef, state, kit, True)  # its line has moved
        for sign in signs:
            _cell(cells, change.staff, grid.at(change.onset)).signs.append(
                (sign, change.after_graces)
            )
    return timeline


def _cell(cells: Cells, staff: int, column: Column) -> Cell:
    return cells[staff].setdefault(column, Cell())


def add_closing_signs(
    walk: Walk, last: int, more: bool, cells: Cells, grid: Grid, kit: Kit
) -> None:
    """What belongs to the next bar but stands before the barline."""
    if not walk.has_changes_after(last, more):
        return
    end = grid.at(grid.duration)
    for staff, clef in walk.closing_clefs(last, more).items():
        for sign in clef_sign(clef, walk.states[staff], kit, True):
            _cell(cells, staff, end).signs.append((sign, FAR))
    for change in walk.part.measures[last + 1].changes if more else ():
        if isinstance(change.value, Key) and change.value.cancel and is_opening(change):
            state = walk.states[change.staff]
            naturals = cancellation_before_barline(change.value, state.clef, state.lines, kit)
            if naturals.ink:
                _cell(cells, change.staff, end).signs.append((Sign("key", naturals, 0.0), FAR))


def _restyle(
    bar: PartBar,
    shapes: list[ChordShape],
    timeline: Timeline,
    measure: int,
    cells: Cells,
    grid: Grid,
    kit: Kit,
) -> list[ChordShape]:
    """Returns the slashes that stand in for chords."""
    from engrave.layout.measuring.chords.styles import (
        MOST_BEATS,
        beat_of,
        beat_repeat_glyph,
        restyle,
        slash,
    )

    for shape in shapes:
        if shape.state.style:
            restyle(shape, shape.state.style)
    slashes = []
    for staff, opening in enumerate(bar.states):
        starts = [onset for onset, _ in timeline[staff][0]] if staff in timeline else []
        onset = 0
        for _ in range(MOST_BEATS):
            state = _state_at(bar, timeline, staff, (onset, FAR))
            style = state.style
            following = min([start for start in starts if start > onset], default=grid.duration)
            beat = beat_of(style, opening) if style else grid.duration
            if style and style.kind == "slash" and not style.use_stems:
                chord = slash(measure, onset, staff, style, beat)
                slashes.append(
                    place_notes(
                        chord, chord.notes, staff, state, 0, grid.at(onset), bar.source, kit
                    )
                )
            elif style and style.kind == "beat-repeat":
                name, count = beat_repeat_glyph(style)
                stencil = row([kit.glyph(name)] * count, -kit.glyph(name).advance / 2)
                sign = Sign("beat-repeat", stencil, 0.0, state.middle, style.format)
                bar.signs.append((staff, grid.at(onset), sign))
                _cell(cells, staff, grid.at(onset)).boxes.append(stencil.box(0.0, state.middle))
            onset = min(onset + beat, following)
            if onset >= grid.duration:
                break
    return slashes


def fit_cells(bar: PartBar, cells: Cells, kit: Kit) -> None:
    """Gives each cell its boxes, and each shape and sign its place by its column."""
    room = room_for_lines(bar, kit)
    shifted = _shift_across(bar, cells, kit) if len(cells) > 1 else ()
    prefixes: dict[Column, list[Prefix]] = {}
    for staff, own in enumerate(cells):
        for column, cell in own.items():
            if column in shifted:
                cell.boxes += add_signs(cell.chords, kit)
            elif cell.chords:
                cell.boxes += fit_chords(cell.chords, kit)
            if room:
                for shape in cell.chords:
                    claim_room(shape, room, cell.boxes)
            if cell.graces or cell.signs:
                prefix = Prefix(staff, cell.graces, cell.signs, cell.boxes)
                prefixes.setdefault(column, []).append(prefix)
    if len(cells) > 1:
        _claim_crossings(bar, cells)
    for column, together in prefixes.items():
        bar.signs += [(staff, column, sign) for staff, sign in set_prefixes(together, kit)]


def _shift_across(bar: PartBar, cells: Cells, kit: Kit) -> set[Column]:
    """A chord on two staves moves aside as one. Returns the columns that have their shifts."""
    spanning = [shape for shape in bar.chords if shape.others and not shape.chord.grace]
    columns = {shape.column for shape in spanning}
    for column in columns:
        for own in cells:
            make_room(own[column].chords if column in own else [], kit.style.stem)
    for shape in spanning:
        parts = (shape, *shape.others)
        shift = max([part.shift for part in parts])
        for part in parts:
            # What stands to its right moves with it.
            for other in cells[part.staff][shape.column].chords:
                if other.shift > part.shift:
                    other.shift += shift - part.shift
            part.shift = shift
    return columns


def _claim_crossings(bar: PartBar, cells: Cells) -> None:
    """The stems of a beam across two staves need room on the other staff too."""
    latest: dict[Beam, ChordShape] = {}
    for shape in bar.chords:
        beam = shape.chord.beam
        if beam and shape.stemmed and not shape.chord.grace:
            before, latest[beam] = latest.get(beam, shape), shape
            if before.staff == shape.staff:
                continue
            x = before.shift + before.stem_x
            if before.staff > shape.staff and before.up:  # it rises to, or through, that staff
                top = -FAR if shape.up else shape.state.height
                _cell(cells, shape.staff, before.column).boxes.append((x, top, x + STEM_ROOM, FAR))
            elif before.staff < shape.staff and not (before.up or shape.up):
                _cell(cells, shape.staff, before.column).boxes.append((x, -FAR, x + 1, FAR))
