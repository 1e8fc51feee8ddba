"""Where a spanner starts and stops within one system."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from engrave.layout.drawing.marks.placement import is_above, nudge, stated_x
from engrave.layout.geometry.chord import ChordShape, Head
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.records import replace
from engrave.score.formatting import PLAIN, Format, Placement
from engrave.score.spanners import Line, Moment, NoteEnd, NoteSpanner

AFTER_HEADER: Final = 3.0
BEFORE_BARLINE: Final = 2.0
REPEAT_SIGN: Final = 18.0  # about its width

End = tuple[ChordShape, Head]


def note_spanners(
    strip: Strip, *kinds: str
) -> Iterator[tuple[NoteSpanner, End | None, End | None]]:
    """Each with those of its ends that lie in this system."""
    for spanner in strip.spanners:
        if isinstance(spanner, NoteSpanner) and spanner.kind in kinds:
            start, stop = _end(strip, spanner.start), _end(strip, spanner.stop)
            no_start = _is_hidden(strip, spanner.start, start)
            no_stop = _is_hidden(strip, spanner.stop, stop)
            # A slur or tie still holds where slashes or a repeat sign stand for its other note.
            half = start and stop and no_start != no_stop
            if not (no_start or no_stop) or (half and spanner.kind == "slur"):
                yield spanner, start, stop
            elif half and spanner.kind == "tie" and no_start:
                yield replace(spanner, start=None), None, stop
            elif half and spanner.kind == "tie":
                yield replace(spanner, stop=None), start, None


def _is_hidden(strip: Strip, stated: NoteEnd | None, found: End | None) -> bool:
    return found[0].replaced if found else bool(stated and strip.holds(stated.chord.measure))


def _end(strip: Strip, end: NoteEnd | None) -> End | None:
    shape = strip.shapes.get(end.chord) if end else None
    if shape is None or end is None:
        return None
    if shape.heads[0].note is end.note:
        return shape, shape.heads[0]
    found = shape.head_of(end.note)
    return found if found[0].staff in strip.staves else None


def home_staff(strip: Strip, spanner: NoteSpanner, start: End | None, stop: End | None) -> Staff:
    end = start or stop
    stated = spanner.start or spanner.stop
    return strip.staff(end[0].staff if end else stated.note.staff if stated else 0)


def system_start(strip: Strip, staff: Staff) -> float:
    return strip.span.bars[0].content_x / staff.scale + AFTER_HEADER


def system_end(strip: Strip, staff: Staff) -> float:
    return strip.span.bars[-1].columns[-1].x / staff.scale - BEFORE_BARLINE


def is_hemmed_in(staff: Staff, left: float, right: float, room: float) -> bool:
    """Whether the ink of another staff of its part leaves less than `room` beside its own."""
    for other in staff.neighbours:
        if not other.foreign:
            own = (staff.below if other.y > 0 else staff.above).height(left, right)
            its = other.facing.height(left / other.size, right / other.size) * other.size
            if own + its + room > abs(other.y):
                return True
    return False


def after_barline(strip: Strip, staff: Staff, shape: ChordShape) -> float:
    """Just after the last barline before a chord, which may stand in the middle of its bar."""
    bar = strip.span.bar_of(shape.chord.measure)
    inner = bar.parts[strip.position].barlines
    xs = [c.x / staff.scale + x + REPEAT_SIGN for _, c, x in inner if c.onset <= shape.chord.onset]
    return max([bar.content_x / staff.scale + AFTER_HEADER, *xs])


def before_barline(strip: Strip, staff: Staff, shape: ChordShape) -> float:
    bar = strip.span.bar_of(shape.chord.measure)
    inner = bar.parts[strip.position].barlines
    xs = [c.x / staff.scale + x for _, c, x in inner if c.onset > shape.chord.onset]
    return min([bar.columns[-1].x / staff.scale, *xs]) - BEFORE_BARLINE


def lines(strip: Strip, *kinds: str) -> Iterator[tuple[Line, bool, bool]]:
    """Each with whether it starts, and whether it stops, in this system."""
    first, last = strip.span.bars[0].first, strip.span.bars[-1].last
    for line in strip.spanners:
        if isinstance(line, Line) and line.kind in kinds:
            starts = line.start.measure >= first
            measure, _ = closing(strip, line)
            if measure >= first:
                yield line, starts, measure <= last


def closing(strip: Strip, line: Line) -> tuple[int, int]:
    """A line that stops on a downbeat stops at the barline before it."""
    stop = line.stop
    if stop.onset + stop.offset == stop.after_graces == 0 and stop.measure > line.start.measure:
        return stop.measure - 1, strip.part.measures[stop.measure - 1].duration
    return stop.measure, stop.onset + stop.offset


def moment_x(strip: Strip, staff: Staff, moment: Moment) -> float:
    onset = moment.onset + moment.offset
    return strip.x_at(staff.index, moment.measure, onset, moment.after_graces) / staff.scale


def closing_x(strip: Strip, staff: Staff, line: Line) -> float:
    return strip.x_at(line.staff, *closing(strip, line), line.stop.after_graces) / staff.scale


def moment_or(strip: Strip, staff: Staff, moment: Moment, usual: float) -> float:
    """The x that the file gives one end of a line, else the usual one."""
    stated = stated_x(strip, staff, moment.format, moment.measure, moment.onset)
    return (usual if stated is None else stated) + nudge(staff, moment.format)


def line_format(strip: Strip, line: Line, starts: bool) -> Format:
    """A stated height holds in the system where it is stated; elsewhere the notes differ."""
    format = line.start.format
    if starts or format.default_y is None:
        return format
    stop = line.stop.format if strip.holds(line.stop.measure) else PLAIN
    side: Placement = "above" if is_above(format, line.placement, False) else "below"
    return format._replace(placement=side, default_y=stop.default_y, relative_y=stop.relative_y)
