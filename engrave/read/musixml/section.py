"""One section of the view, added to the measures of the parts."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from engrave.read.musixml import directions
from engrave.read.musixml.chords import Sounded, read_chords
from engrave.read.musixml.grid import Grid
from engrave.read.musixml.signs import read_bar, read_con, read_meter
from engrave.read.musixml.spanners import join_chords
from engrave.read.musixml.view import Section, Staff, Strand
from engrave.read.musixml.work import When, Work, line_of
from engrave.read.tree import Element
from engrave.records import NamedTuple
from engrave.score.attributes import Change, Clef, Key, StaffDetails, Time
from engrave.score.formatting import Font, Format
from engrave.score.marks import Direction
from engrave.score.page import Print
from engrave.score.score import Barline, Part

Timed = list[tuple[When, Element]]
Setting = Clef | Key | Time | StaffDetails


class Seat(NamedTuple):
    """Where a staff of the view is in the Score."""

    part: Part
    staff: int
    settings: dict[type, Setting]  # in force, so that a restated one is not a change


def add_section(work: Work, section: Section, seats: list[Seat]) -> None:
    """Its bars and meters come from all threads, so that a part agrees with the score."""
    movement = section.movement
    signs = {thread: list(_timed(work, thread)) for thread in movement.iterchildren("*")}
    master = [each for thread in movement.iterchildren("masterThread") for each in signs[thread]]
    everything = [each for timed in signs.values() for each in timed]
    meters = _meters(work, everything)
    grid = _add_measures(work, section, seats, _only(everything, "bar"), meters)
    if grid is None:
        work.warn("a movement with no chords is left out", movement, "empty")
        return
    # A plain da capo takes the repeats again, since the format has signs for one that does not.
    again = any(sign.get("sign") in ("dacapo", "dcalfine") for _, sign in everything)
    staves = dict(enumerate(section.staves))
    for part, places in groupby(range(len(seats)), lambda place: seats[place].part):
        bars = _only(master, "bar")
        threads: list[tuple[Element, list[Sounded]]] = []
        # What holds for all threads is shown once in each part, or once above the system.
        shared = master if part is seats[0].part else _only(master, "dynamics", "register")
        for place in places:
            seat, staff = seats[place], staves.get(place, Staff([]))
            own = [each for strand in staff.strands for each in signs[strand.thread]]
            work.count(len(master) + len(meters) + len(own))
            _change(seat, (grid.offset, 0), StaffDetails(staff.lines, visible=place in staves))
            _place_settings(work, seat, grid, staff, own, _meters(work, own) or meters)
            threads += _place_threads(work, seat, grid, staff)
            own = [each for each in own if each[0] >= staff.start]
            _place_directions(work, seat, grid, own if seat.staff else shared + own)
            bars += _only(own, "bar")
        _place_bars(work, part, grid, bars, again)
        join_chords(work, part, threads)
    _place_breaks(work, section, seats[0].part, grid)


def _add_measures(
    work: Work, section: Section, seats: list[Seat], bars: Timed, meters: list[tuple[When, Time]]
) -> Grid | None:
    start = min(staff.start for staff in section.staves)
    threads = section.movement.iterchildren("thread")
    chords = [each for thread in threads for each in _from(work, thread, start)]
    if not chords:
        return None
    grid = Grid(work, len(seats[0].part.measures), chords, bars, meters, start)
    count = grid.offset + len(grid.starts)
    work.limits.check("staff_bars", count * len(seats), "bars in all staves")
    for part in dict.fromkeys(seat.part for seat in seats):
        part.measures += grid.measures()
    return grid


def _from(work: Work, thread: Element, start: When) -> list[Sounded]:
    return [each for each in read_chords(work, thread) if each.when >= start]


def _place_threads(
    work: Work, seat: Seat, grid: Grid, staff: Staff
) -> Iterator[tuple[Element, list[Sounded]]]:
    for voice, strand in enumerate(staff.strands, 1):
        chords = _from(work, strand.thread, staff.start)
        _place_chords(seat, grid, chords, voice if strand.voice is None else strand.voice, strand)
        yield strand.thread, chords


def _only(signs: Timed, *tags: str) -> Timed:
    return [each for each in signs if each[1].tag in tags]


def _meters(work: Work, signs: Timed) -> list[tuple[When, Time]]:
    read = ((when, read_meter(work, meter)) for when, meter in _only(signs, "meter"))
    return sorted(((when, time) for when, time in read if time), key=lambda each: each[0])


def _timed(work: Work, thread: Element) -> Iterator[tuple[When, Element]]:
    """Its signs. One with no time goes with the element after it, if it opens something."""
    work.count(len(thread))
    waiting: list[Element] = []
    last = (0, 0)
    for child in thread.iterchildren("*"):
        if child.tag in ("tuplet", "slur", "beam"):
            continue
        element = work.resolved(child)
        when = work.when(element)
        if when is None and element.tag == "chord":
            when = next(filter(None, map(work.when, element)), None)
        if when is not None:
            yield from ((when, each) for each in waiting)
            waiting, last = [], when
        if element.tag == "chord":
            last = (last[0] + 1, 0)  # what closes a passage stands at the barline
        elif when or (
            element.tag == "repeat" and element.get("sign") not in directions.OPENING_SIGNS
        ):
            yield last, element
        else:
            waiting.append(element)
    yield from ((last, each) for each in waiting)


def _change(seat: Seat, place: tuple[int, int], value: Setting) -> None:
    if seat.settings.get(type(value)) != value:
        seat.settings[type(value)] = value
        seat.part.measures[place[0]].changes.append(Change(place[1], seat.staff, value))


def _place_settings(
    work: Work, seat: Seat, grid: Grid, staff: Staff, signs: Timed, meters: list[tuple[When, Time]]
) -> None:
    """At one moment, the staff's own clef or key wins over a thread's."""
    own = [(work.when(con) or (0, 0), con) for con in map(work.resolved, staff.cons)]
    work.count(len(own))
    values: list[tuple[When, Setting]] = [*meters]
    values += [
        (when, each) for when, con in _only(signs, "con") + own for each in read_con(work, con)
    ]
    ordered = sorted(values, key=lambda each: each[0])
    latest = {(grid.opening(when), type(value)): value for when, value in ordered}
    for (place, _), value in latest.items():
        _change(seat, place, value)


def _place_chords(
    seat: Seat, grid: Grid, chords: list[Sounded], voice: int, strand: Strand
) -> None:
    for each in chords:
        chord = each.chord
        chord.measure, chord.onset = grid.place(each.when)
        # Voices are numbered as exporters of MusicXML do: four to a staff.
        chord.voice, chord.staff = str(4 * seat.staff + voice + 100 * each.layer), seat.staff
        chord.stem = None if chord.rest else strand.stem
        measure = seat.part.measures[chord.measure]
        measure.chords.append(chord)
        measure.line = measure.line or line_of(each.source)
        for element, note in zip(each.notes, chord.notes, strict=True):
            note.staff = seat.staff
            if suffix := directions.words(element.get("chord", "").strip()[:20]):
                measure.directions.append(Direction(chord.onset, seat.staff, suffix, "above"))


def _place_directions(work: Work, seat: Seat, grid: Grid, signs: Timed) -> None:
    for when, element in signs:
        index, onset = grid.place(when)
        measure = seat.part.measures[index]
        if element.tag == "dynamics":
            measure.directions += directions.read_dynamics(work, element, onset, seat.staff)
        elif element.tag == "register":
            measure.directions += directions.read_register(work, element, onset, seat.staff)
        elif element.tag == "chordSymbol":
            measure.harmonies += directions.read_chord_symbol(work, element, onset, seat.staff)
    directions.place_repeats(work, _only(signs, "repeat"), grid, seat.part.measures, seat.staff)


def _place_bars(work: Work, part: Part, grid: Grid, bars: Timed, after_jump: bool) -> None:
    """A thread's `barRef` replaces the master thread's `bar` at the same place."""
    placed: dict[tuple[int, int], dict[int, list[Barline]]] = {
        grid.closing(when): read_bar(work, bar, when, grid) for when, bar in bars
    }
    for lines in placed.values():
        for index, barlines in lines.items():
            part.measures[index].barlines += (
                line._replace(after_jump=after_jump and line.repeat == "backward")
                for line in barlines
            )


def _place_breaks(work: Work, section: Section, top: Part, grid: Grid) -> None:
    first = top.measures[grid.offset]
    if grid.offset:
        first.print = Print(new_system=True)
    if heading := directions.words(section.heading, Format(font=Font(bold=True))):
        first.directions.insert(0, Direction(0, 0, heading, "above", directive=True))
    for element in section.breaks:
        index, onset = grid.opening(work.when(element) or (0, 0))
        level = work.choice(element, "breakLevel", ("dontBreak", "lineBreak", "pageBreak"))
        if onset:
            work.warn("a break inside a bar is moved to the next barline", element, "break")
            index += 1
        if index < len(top.measures):
            page = element.get("resetPageNo", "").strip()
            number = "1" if page == "true" else page if page.isdecimal() and page != "0" else None
            breaks = {"pageBreak": (None, True), "dontBreak": (False, None)}
            new_system, new_page = breaks.get(level or "", (True, None))
            top.measures[index].print = Print(new_system, new_page, page_number=number)
