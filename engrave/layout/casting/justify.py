"""Stretches the bars of a system to its width, and so gives every column its x."""

from __future__ import annotations

from copy import copy
from typing import Final

from engrave.layout.casting.pins import TOLERANCE, Springs, loosened, natural, pinned
from engrave.layout.core.springs import add_rod, force_for, lengths
from engrave.layout.geometry.bar import Bar
from engrave.layout.geometry.system import Span
from engrave.layout.job import Job
from engrave.layout.measuring.barlines import BEFORE_REPEAT, joined, opening_strokes
from engrave.score.rhythm import NOTE_TYPES

AFTER_COURTESY: Final = 5.0
MARGIN_OVERHANG: Final = 8.0  # counting the gap that a syllable claims after itself
ROUNDING: Final = 3.0  # of the widths that a file states for a line
EVENINGS: Final = (1.3, 1.15)  # how much looser than its line a bar may be, to keep its rhythm
MOST_GIVEN_UP: Final = 0.88  # and the share of their force that the other bars keep
RAGGED_FORCE: Final = 1.25  # a line that is left short is set at least this loosely
# Beyond these forces a line is left short.
LOOSEST_ONLY_LINE: Final = 1.5
LOOSEST_LAST_LINE: Final = 2.6
LOOSER_THAN_BEFORE: Final = 1.6  # a last line is filled if the one before is nearly as loose
LOOSEST_LINE_OF_TUNE: Final = 4.5


def courtesy_width(bar: Bar) -> float:
    return bar.courtesy.width + AFTER_COURTESY if bar.courtesy.width else 0.0


def justify(span: Span, before: Span | None, job: Job) -> None:
    """Sets the span's true width: less than it was given if ragged, more if it cannot fit."""
    bars = span.bars
    rows = [
        pinned(bar, bar is bars[0], courtesy_width(bar) * (bar is bars[-1]), job.strict)
        for bar in (bars if span.obeys else ())
    ]
    if rows and not job.strict and not _usable(span, rows):
        rows, span.obeys = [], False
    if rows and not job.strict and not span.closing and _shortfall(span, rows) > ROUNDING:
        rows = _filled(span, rows)
        span.obeys = bool(rows)
    if not rows:
        rows = [natural(bar, bar is bars[0]) for bar in bars]
    span.authored = span.obeys and all(bar.stated_width for bar in bars)
    span.courtesy = rows[-1].courtesy
    last = rows[-1]
    if last.ideal[-1]:
        for place, reach in bars[-1].overhangs:
            add_rod(last.ideal, last.least, place + 1, len(last.ideal), reach - MARGIN_OVERHANG)

    courtesy = courtesy_width(bars[-1]) * span.courtesy
    rigid = courtesy + sum(bar.barline_width + bar.gap for bar in bars) - bars[0].gap
    force = _force(rows, span.width - rigid)
    short = _ragged(span, force, before, job)
    if not span.authored and any(part.syllables for bar in bars for part in bar.parts):
        rows, force = _evened(bars, rows, span.width - rigid, force, short)
    force = short or force
    span.force = 0.0 if span.authored else force
    x = 0.0
    for index, (bar, row) in enumerate(zip(bars, rows, strict=True)):
        x = bar.x = x + bar.gap if index else x
        for column, length in zip(bar.columns, lengths(row.ideal, row.least, force), strict=True):
            x += length
            column.x = x
        x = bar.end = x + bar.barline_width
        _place_lead(bar, bars[index - 1] if index else None, job)
        _place_shapes(bar, bars[0])
        if span.obeys:
            from engrave.layout.casting.pinned_chords import pin_chords

            pin_chords(bar, row.pinned, job.strict)
    span.width = x + courtesy
    if span.obeys and not job.strict and any(not all(row.ideal[1:]) for row in rows):
        from engrave.layout.casting.easing import ease_apart

        ease_apart(bars)


def _force(rows: list[Springs], width: float) -> float:
    ideal = [length for row in rows for length in row.ideal]
    return force_for(ideal, [length for row in rows for length in row.least], width)


def _evened(
    bars: list[Bar], rows: list[Springs], width: float, force: float, short: float | None
) -> tuple[list[Springs], float]:
    """A long syllable widens its whole bar, rather than bend the rhythm of the other voices."""
    needs, usual = [bar.even_force for bar in bars], short or force
    for most in EVENINGS if max(needs) > usual else ():
        evened = [
            row._replace(least=lengths(row.ideal, row.least, min(need, usual * most)))
            for row, need in zip(rows, needs, strict=True)
        ]
        if (eased := _force(evened, width)) > (short or force * MOST_GIVEN_UP):
            return evened, eased
    return rows, force


def _ragged(span: Span, force: float, before: Span | None, job: Job) -> float | None:
    """The force of a line that is left short."""
    short = RAGGED_FORCE * job.spacing
    if span.opening and span.closing:
        filled = job.settings.bars_per_system and len(span.bars) >= job.settings.bars_per_system
        return short if force > LOOSEST_ONLY_LINE * job.spacing and not filled else None
    usual = before.force if before and not span.opening else 0.0
    loosest = LOOSEST_LAST_LINE if span.closing else LOOSEST_LINE_OF_TUNE
    if (span.closing or (job.tune and job.keeps_breaks)) and force > max(
        loosest * job.spacing, usual * LOOSER_THAN_BEFORE
    ):
        return max(short, usual)
    return None


def _shortfall(span: Span, rows: list[Springs]) -> float:
    """Of a line whose every length is stated."""
    bars = span.bars
    if any(any(row.ideal) for row in rows):
        return 0.0
    between = sum(bar.barline_width + bar.gap for bar in bars) - bars[0].gap
    courtesy = courtesy_width(bars[-1]) * rows[-1].courtesy
    return span.width - sum(sum(row.least) for row in rows) - between - courtesy


def _filled(span: Span, rows: list[Springs]) -> list[Springs]:
    """For widths that fall short of the margin; none where they were made for another line."""
    pairs = list(zip(span.bars, rows, strict=True))
    if not span.broken:
        return rows if _shortfall(span, rows) < span.width * TOLERANCE else []
    # Exporters state for a multi-bar rest the width of a bar that was never shown.
    if any(bar.multiple_rest for bar in span.bars):
        return [loosened(row) if bar.multiple_rest else row for bar, row in pairs]
    right = span.bars[-1].parts[0].right
    if right.style not in (None, "regular") or _shortfall(span, rows) < span.width * TOLERANCE:
        return rows  # a section may end where it will
    return [loosened(row) for row in rows]


def _usable(span: Span, rows: list[Springs]) -> bool:
    """Whether the file's numbers for this system still make sense."""
    width = sum(sum(row.least) for row in rows) + sum(bar.barline_width for bar in span.bars)
    stated = any(not all(row.ideal[1:]) for row in rows)
    mostly_sound = 2 * sum(row.sound for row in rows) > len(rows) and all(r.holds for r in rows)
    return mostly_sound and (not stated or width <= span.right_edge + 10)


def _place_lead(bar: Bar, previous: Bar | None, job: Job) -> None:
    block = bar.changes if previous else bar.header
    bar.time_x = None if block.time_x is None else bar.x + block.time_x
    bar.content_x = bar.x + block.width
    for index, part in enumerate(bar.parts):
        strokes = opening_strokes(part.left)
        if strokes and previous and not (block.width or bar.gap):
            end = previous.columns[-1].x + joined(previous.parts[index].right, part.left).width(
                job.kit
            )
            bar.content_x = max(bar.content_x, end)
        elif strokes:
            bar.content_x = max(
                bar.content_x, bar.x + block.width + BEFORE_REPEAT + strokes.width(job.kit)
            )


def _place_shapes(bar: Bar, first: Bar) -> None:
    """A staff has the size of its system's `first` bar throughout."""
    for position, part in enumerate(bar.parts):
        for staff, shapes in enumerate(part.shapes):
            scale = first.parts[position].states[staff].scale
            for shape in shapes:
                if shape.state.scale != scale:
                    shape.state = copy(shape.state)
                    shape.state.scale = scale
                shape.x = shape.column.x / scale + shape.shift
                if shape.chord.measure_rest:
                    middle = (bar.content_x + bar.content_end(position, staff)) / 2
                    shape.x = middle / scale - shape.width / 2
        if part.barlines:
            _center_rests(bar, position)


def _center_rests(bar: Bar, position: int) -> None:
    """A whole rest that fills one of a part's own bars is that bar's rest."""
    part = bar.parts[position]
    edges = {line.column.onset: line.column.x + line.x for line in part.barlines}
    edges |= {0: bar.content_x, bar.duration: bar.columns[-1].x}
    for shape in part.chords:
        chord = shape.chord
        start, stop = edges.get(chord.onset), edges.get(chord.onset + chord.duration)
        if chord.measure_rest:  # in the middle of the bar it would lie under a barline
            stop = edges[min(onset for onset in edges if onset)]
        if (
            chord.rest
            and chord.type <= NOTE_TYPES["whole"]
            and start is not None
            and stop is not None
        ):
            shape.x = (start + stop) / 2 / shape.state.scale - shape.width / 2
