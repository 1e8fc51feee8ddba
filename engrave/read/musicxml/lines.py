"""Directions that last: wedges, dashes, brackets, pedals and octave shifts."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import Final

from engrave.read.musicxml.draft import Draft, LineSign
from engrave.read.musicxml.formats import Context
from engrave.read.musicxml.pairing import End, pair
from engrave.score.score import Measure
from engrave.score.spanners import Line, Moment

STOPS: Final = ("stop", "discontinue")

When = tuple[int, int]
Doubled = dict[tuple[object, int, int], Moment]  # by name, staff and bar


def pair_lines(cx: Context, draft: Draft) -> None:
    measures = draft.part.measures
    stated = [_inside(sign, measures) for sign in draft.line_signs]
    signs, changes, doubled = _sort_out(
        _real(cx, draft, stated) if cx.dialect.musescore else stated
    )
    pairs = pair([_end(sign, order) for order, sign in enumerate(signs)])
    starts: dict[object, list[When]] = {}
    for sign in sorted(signs, key=lambda sign: _when(sign.moment)):
        if _is_start(sign):
            starts.setdefault((_name(sign), _lane(sign)), []).append(_when(sign.moment))
    drawn = set()
    for order in sorted([*pairs.stops, *pairs.unclosed]):
        sign = signs[order]
        stop = signs[pairs.stops[order]].moment if order in pairs.stops else None
        others = starts[_name(sign), _lane(sign)]
        later = bisect_right(others, _when(sign.moment))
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


def _end(sign: LineSign, order: int) -> End:
    return End(_when(sign.moment), _is_start(sign), order, _name(sign), _lane(sign), sign.staff)


def _is_start(sign: LineSign) -> bool:
    return sign.moment.type not in STOPS


def _when(moment: Moment) -> When:
    return moment.measure, moment.onset + moment.offset


def _name(sign: LineSign) -> tuple[str, str]:
    return sign.kind, sign.number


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


def _real(cx: Context, draft: Draft, signs: list[LineSign]) -> list[LineSign]:
    """MuseScore does not draw a line of no length, yet exports it without a placement.

    On a downbeat, its stop ends the bar before, where both ends would catch those of others.
    """
    measures = draft.part.measures
    unplaced = [sign for sign in signs if sign.placement is None]
    starts = {(_name(s), s.staff, _when(s.moment)): s for s in unplaced if _is_start(s)}
    before: dict[object, LineSign] = {}
    unreal = set()
    for sign in sorted(signs, key=lambda s: (_when(s.moment), _is_start(s))) if starts else ():
        lane, (index, onset) = (_name(sign), sign.staff), _when(sign.moment)
        previous, before[lane] = before.get(lane), sign
        closes = previous and _is_start(previous) and id(previous) not in unreal
        if sign.placement or _is_start(sign) or closes or onset < measures[index].duration:
            continue
        if start := starts.get((*lane, (index + 1, 0))):
            unreal |= {id(sign), id(start)}
            message = f"a <{sign.kind}> of no length is left out"
            draft.warn(cx, "spanner", message, index + 1, start.line)
    return [sign for sign in signs if id(sign) not in unreal]


def _sort_out(signs: list[LineSign]) -> tuple[list[LineSign], dict[str, list[Moment]], Doubled]:
    """The ends without duplicates; the changes of each pedal; and the stops that came twice."""
    unique: dict[object, LineSign] = {}
    doubled: Doubled = {}
    for sign in signs:
        side = sign.placement if sign.kind != "pedal" else None
        key = (_name(sign), sign.staff, side, _when(sign.moment), sign.moment.type)
        if unique.setdefault(key, sign) is not sign and not _is_start(sign):
            doubled[_name(sign), sign.staff, sign.moment.measure] = sign.moment
    ends = list(unique.values())
    changes: dict[str, list[Moment]] = {}
    down: set[str] = set()
    pedals = [index for index, sign in enumerate(ends) if sign.kind == "pedal"]
    for index in sorted(
        pedals, key=lambda i: (_when(ends[i].moment), ends[i].moment.type != "stop")
    ):
        sign = ends[index]
        if sign.moment.type in STOPS:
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
    stops = (doubled.get((_name(sign), sign.staff, index)) for index in (bar, bar + 1))
    return next((stop for stop in stops if stop and _when(stop) > _when(sign.moment)), None)


def _between(changes: list[Moment], start: Moment, stop: Moment) -> tuple[Moment, ...]:
    first = bisect_right(changes, _when(start), key=_when)
    return tuple(changes[first : bisect_left(changes, _when(stop), key=_when)])


def _cut_short(cx: Context, draft: Draft, sign: LineSign, restart: When | None) -> Moment:
    """The stop of a line that has none: the end of its bar, or where the next one starts."""
    measures = draft.part.measures
    if draft.skipped_bars and restart is None:
        return Moment(len(measures) - 1, measures[-1].duration, "none")
    index, onset = _when(sign.moment)
    draft.warn(cx, "spanner", f"a <{sign.kind}> that never stops is cut short", index, sign.line)
    if onset == measures[index].duration and index + 1 < len(measures):
        index += 1
    end = (index, measures[index].duration)
    return Moment(*min(end, restart or end), "none")
