"""Directions that last: wedges, dashes, brackets, pedals and octave shifts."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import Final

from engrave.read.musicxml.draft import Draft, LineSign
from engrave.read.musicxml.formats import Context
from engrave.read.musicxml.pairing import End, Pairs, pair
from engrave.score.score import Measure
from engrave.score.spanners import Line, Moment

NEARBY: Final = 2  # bars

When = tuple[int, int]
Doubled = dict[tuple[object, int, int], Moment]  # by name, staff and bar


def pair_lines(cx: Context, draft: Draft) -> None:
    measures = draft.part.measures
    stated = [_inside(sign, measures) for sign in draft.line_signs]
    signs, changes, doubled = _sort_out(stated)
    pairs = pair([_end(sign, order) for order, sign in enumerate(signs)])
    _adopt_strays(pairs, signs)
    starts: dict[object, list[When]] = {}
    for sign in sorted(signs, key=lambda sign: sign.when):
        if sign.starts:
            starts.setdefault((sign.name, _lane(sign)), []).append(sign.when)
    drawn = set()
    for order in sorted([*pairs.stops, *pairs.unclosed]):
        sign = signs[order]
        stop = _stop(sign, signs[pairs.stops[order]]) if order in pairs.stops else None
        others = starts[sign.name, _lane(sign)]
        later = bisect_right(others, sign.when)
        restart = others[later] if later < len(others) else None
        if restart and sign.kind == "pedal" and (stop is None or restart < _when(stop)):
            stop = Moment(*restart, "none")
        stop = stop or _shared_stop(sign, doubled) or _cut_short(cx, draft, sign, restart)
        key = (sign.kind, sign.staff, sign.placement, sign.moment, _when(stop))
        if sign.moment.format.visible and key not in drawn:
            drawn.add(key)
            line = Line(sign.kind, sign.staff, sign.moment, stop, sign.placement, text=sign.text)
            if sign.kind == "pedal" and sign.moment.type != "sostenuto":
                line.changes = _between(changes.get(sign.number, []), sign.moment, stop)
            measures[sign.moment.measure].spanners.append(line)
    for sign in (signs[order] for order in pairs.unopened):
        message = f"the end of a <{sign.kind}> that never starts is left out"
        draft.warn(cx, "spanner", message, sign.moment.measure, sign.line)


def _adopt_strays(pairs: Pairs, signs: list[LineSign]) -> None:
    """A start that never stops takes a stop close by that never starts, whatever their numbers."""
    waiting: dict[tuple[str, int], int] = {}
    strays = (*pairs.unclosed, *pairs.unopened)
    for order in sorted(strays, key=lambda order: (signs[order].when, signs[order].starts)):
        sign = signs[order]
        if sign.starts:
            waiting[sign.kind, sign.staff] = order
            continue
        start = waiting.pop((sign.kind, sign.staff), None)
        if start is not None and sign.moment.measure - signs[start].moment.measure <= NEARBY:
            pairs.stops[start] = order
    taken = set(pairs.stops.values())
    pairs.unclosed[:] = [order for order in pairs.unclosed if order not in pairs.stops]
    pairs.unopened[:] = [order for order in pairs.unopened if order not in taken]


def _stop(start: LineSign, stop: LineSign) -> Moment:
    """A height that counts from another staff is left to follow that of the start."""
    if stop.staff == start.staff:
        return stop.moment
    level = stop.moment.format._replace(default_y=None, relative_y=0.0)
    return stop.moment._replace(format=level)


def _end(sign: LineSign, order: int) -> End:
    return End(
        (*sign.when, sign.moment.after_graces),
        sign.starts,
        order,
        sign.name,
        _lane(sign),
        sign.staff,
    )


def _when(moment: Moment) -> When:
    return moment.measure, moment.onset + moment.offset


def _lane(sign: LineSign) -> tuple[int, bool]:
    return sign.staff, sign.moment.type == "sostenuto"


def _inside(sign: LineSign, measures: list[Measure]) -> LineSign:
    moment = sign.moment
    duration = measures[moment.measure].duration
    if moment.onset <= duration and 0 <= moment.onset + moment.offset <= duration:
        return sign
    onset = min(moment.onset, duration)
    offset = min(max(moment.offset, -onset), duration - onset)
    return sign._replace(moment=moment._replace(onset=onset, offset=offset))


def _sort_out(signs: list[LineSign]) -> tuple[list[LineSign], dict[str, list[Moment]], Doubled]:
    """The ends without duplicates; the changes of each pedal; and the stops that came twice."""
    unique: dict[object, LineSign] = {}
    doubled: Doubled = {}
    for sign in signs:
        side = sign.placement if sign.kind != "pedal" else None
        key = (sign.name, sign.staff, side, sign.when, sign.moment.type)
        if unique.setdefault(key, sign) is not sign and not sign.starts:
            doubled[sign.name, sign.staff, sign.moment.measure] = sign.moment
    ends = list(unique.values())
    changes: dict[str, list[Moment]] = {}
    down: set[str] = set()
    pedals = [index for index, sign in enumerate(ends) if sign.kind == "pedal"]
    for index in sorted(pedals, key=lambda i: (ends[i].when, ends[i].moment.type != "stop")):
        sign = ends[index]
        if not sign.starts:
            down.discard(sign.number)
        elif sign.moment.type == "change" and sign.number in down:
            changes.setdefault(sign.number, []).append(sign.moment)
        else:
            down.add(sign.number)
            if sign.moment.type == "change":  # with the pedal up, it can only go down
                ends[index] = sign._replace(moment=sign.moment._replace(type="start"))
    return [sign for sign in ends if sign.moment.type != "change"], changes, doubled


def _shared_stop(sign: LineSign, doubled: Doubled) -> Moment | None:
    """Two lines with one number may end together."""
    bar = sign.moment.measure
    stops = (doubled.get((sign.name, sign.staff, index)) for index in (bar, bar + 1))
    return next((stop for stop in stops if stop and _when(stop) > sign.when), None)


def _between(changes: list[Moment], start: Moment, stop: Moment) -> tuple[Moment, ...]:
    first = bisect_right(changes, _when(start), key=_when)
    return tuple(changes[first : bisect_left(changes, _when(stop), key=_when)])


def _cut_short(cx: Context, draft: Draft, sign: LineSign, restart: When | None) -> Moment:
    """The stop of a line that has none: the end of its bar, or where the next one starts."""
    measures = draft.part.measures
    if draft.skipped_bars and restart is None:
        return Moment(len(measures) - 1, measures[-1].duration, "none")
    index, onset = sign.when
    draft.warn(cx, "spanner", f"a <{sign.kind}> that never stops is cut short", index, sign.line)
    if onset == measures[index].duration and index + 1 < len(measures):
        index += 1
    end = (index, measures[index].duration)
    return Moment(*min(end, restart or end), "none")
