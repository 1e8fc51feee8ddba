"""The lines that the file, or the caller, has settled."""

from __future__ import annotations

from collections.abc import Callable

from engrave.layout.casting.gauges import Gauge
from engrave.layout.casting.justify import courtesy_width
from engrave.layout.casting.pins import TOLERANCE, leaves_room_for_header
from engrave.layout.geometry.bar import Bar
from engrave.layout.job import Job


def must_break(bar: Bar, following: Bar) -> bool:
    return following.new_system or following.resized or bar.ends_movement


def stated_lines(
    bars: list[Bar],
    gauges: list[Gauge],
    upcoming: Bar | None,
    room: Callable[[int], float],
    job: Job,
) -> dict[int, int]:
    """By its first bar, where each stops. `upcoming` is the bar after them all."""
    lines: dict[int, int] = {}
    start = 0
    for stop, following in enumerate([*bars[1:], upcoming], 1):
        closed = following is None or must_break(bars[stop - 1], following)
        if not closed and stop < len(bars):
            continue
        asked = closed and (bars[start].new_system or (following and following.new_system))
        forced = closed and job.strict and following
        if forced or (asked and _is_line(bars[start:stop], gauges[start:stop], room(start), job)):
            lines[start] = stop
        elif job.obeys:
            while count := start < stop and _by_widths(bars[start:stop], room(start), closed, job):
                lines[start] = start + count
                start += count
        start = stop
    return lines


def _is_line(bars: list[Bar], gauges: list[Gauge], room: float, job: Job) -> bool:
    """Whether the bars between two breaks make one line, where no widths say otherwise."""
    if all(bar.stated_width for bar in bars):
        return job.strict
    signs = bars[0].header_lead - bars[0].inline_lead + courtesy_width(bars[-1])
    fits = signs + sum(each.tightest for each in gauges) <= room
    if (count := job.settings.bars_per_system) and not fits and len(bars) > 1:
        message = f"{count} bars do not fit on every line, so some lines have fewer"
        job.kit.log.warn("bars-per-system", message, bar=bars[0].measure.number)
    return fits


def _by_widths(bars: list[Bar], room: float, closed: bool, job: Job) -> int:
    """How many bars the file's widths put on the next line; 0 where they do not tell."""
    widths = [bar.stated_width or 0.0 for bar in bars]
    if not all(widths):
        return 0
    widths[1:] = [width + bar.gap for width, bar in zip(widths[1:], bars[1:], strict=True)]
    if closed and sum(widths) <= room * (1 + 2 * TOLERANCE):
        return len(bars)
    total = 0.0
    for count, width in enumerate(widths, 1):
        total += width
        if abs(total - room) <= room * TOLERANCE:
            meant = job.strict or count == len(bars) or leaves_room_for_header(bars[count])
            return count if meant else 0
        if total > room:
            return max(count - 1, 1) if job.strict else 0
    return 0
