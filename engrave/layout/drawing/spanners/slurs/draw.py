"""Slurs: the sides that each may take, and the ink of the cheapest."""

from __future__ import annotations

from functools import partial
from itertools import pairwise
from typing import Final

from engrave.display.sheet import Item
from engrave.layout.core.boxes import FAR
from engrave.layout.core.curves import Curve, bow
from engrave.layout.drawing.spanners.ends import End
from engrave.layout.drawing.spanners.slurs import prices
from engrave.layout.drawing.spanners.slurs.course import survey
from engrave.layout.drawing.spanners.slurs.search import between_ends, cheapest
from engrave.layout.drawing.spanners.slurs.stretch import Drawn, Stretch, Surroundings
from engrave.layout.geometry.chord import ChordShape
from engrave.layout.geometry.system import Strip
from engrave.score.spanners import NoteEnd, NoteSpanner

SMALL: Final = 25.0  # a slur shorter than this is thinner, as a grace note's is
SHORT: Final = 100.0  # four straight pieces follow one that is shorter closely enough
THINNER: Final = 0.8
HALF_THICKNESS: Final = 1.5
SHORTEST_S: Final = 60.0

Way = tuple[float, bool, bool]  # a price; whether it starts above; whether it bends in an S


def draw_slur(
    strip: Strip,
    slur: NoteSpanner,
    start: End | None,
    stop: End | None,
    around: dict[int, Surroundings],
) -> None:
    stated = slur.start or slur.stop
    assert stated
    if start and stop and start[0].state.tab:
        start, stop = _on_outer_strings(slur, start, stop)
    stretch = Stretch(strip, slur, start, stop, around)
    staff, start, stop = stretch.staff, stretch.start, stretch.stop
    if stretch.crossing:
        strip.crossed = True
        if not strip.settled:
            return
    ways = _ways(slur, stretch)
    above = ways[0][1]
    if start and stop and not stretch.own and (inner := _inner_heads(slur, stretch, above)):
        start, stop = stretch.start, stretch.stop = inner
        stretch.inner, ways = True, [ways[0], (prices.MIXED_SIDE, not above, False)]

    least, curve, chosen = FAR, None, None
    trial = strip.crossed and not strip.settled  # it only takes room, and will be drawn again
    for side, starts_above, bends in ways:
        if side + prices.WORTHWHILE < least:
            good_enough = prices.FAIR if trial else prices.CLEAN
            course = survey(stretch, starts_above, bends)
            cost, arch = cheapest(course, least - side, good_enough)
            if arch:
                least, above, chosen = side + cost, starts_above, course
                curve = arch.curve(-1.0 if above else 1.0)
    assert curve and chosen
    if not stop:
        strip.slur_sides[slur] = above
    if staff.obeys:
        from engrave.layout.drawing.spanners.stated_curves import stated_curve

        reshaped = partial(between_ends, chosen, -1.0 if above else 1.0)
        curve = stated_curve(strip, staff, slur, curve, start, stop, reshaped)
    format, style = stated.format, strip.kit.style
    small = curve.x3 - curve.x0 < SMALL or (start and start[0].chord.grace) or stretch.inner
    ink = bow(curve, style.slur_middle * (THINNER if small else 1.0), style.slur_end, format)
    source = strip.source(stated.chord.measure)
    kind = "slur" if slur.kind == "slur" else "technical"
    staff.items.append(Item(kind, ink, 0.0, 0.0, source, format.color, None, format.id))
    _cover(stretch, curve, above, around)


def _on_outer_strings(slur: NoteSpanner, start: End, stop: End) -> tuple[End, End]:
    """In tablature a slur runs along one string, or else from chord to chord."""
    if start[1].y == stop[1].y:
        return start, stop
    index = -1 if _stated_side(slur.start) is False else 0
    return (start[0], start[0].heads[index]), (stop[0], stop[0].heads[index])


def _inner_heads(slur: NoteSpanner, stretch: Stretch, above: bool) -> tuple[End, End] | None:
    """A second slur between two chords, on the side of the first, joins their next heads."""
    assert stretch.start and stretch.stop
    first, last, slurred = stretch.start[0], stretch.stop[0], stretch.staff.slurred
    if len(first.heads) < 2 or len(last.heads) < 2 or slur.kind != "slur" or first.state.tab:
        return None
    depth = slurred[first, last, above] = slurred.get((first, last, above), -1) + 1
    if not 0 < depth < min(len(first.heads), len(last.heads)):
        return None
    index = depth if above else -1 - depth
    return (first, first.heads[index]), (last, last.heads[index])


def _ways(slur: NoteSpanner, stretch: Stretch) -> list[Way]:
    """From the cheapest."""
    strip, start, stop = stretch.strip, stretch.start, stretch.stop
    if not start and slur in strip.slur_sides and _began_earlier(slur, strip):
        return [(0.0, strip.slur_sides[slur], False)]
    opening, closing = _stated_side(slur.start), _stated_side(slur.stop)
    stated = closing if opening is None else opening
    if stated is None:
        above, change = _usual_side(slur, stretch)
    elif strip.span.strict:
        return [(0.0, stated, False)]
    else:
        binding = stretch.staff.obeys and not stretch.crossing
        above, change = stated, prices.STATED_SIDE if binding else prices.SUGGESTED_SIDE
    ways = [(0.0, above, False), (change + (0.0 if stop else prices.BROKEN_SIDE), not above, False)]
    if start and stop and start[0].staff != stop[0].staff:
        first, last = start[0], stop[0]
        rises = first.staff > last.staff
        if (opening, closing) == (rises, not rises):
            ways.insert(0, (-prices.S_SHAPE, rises, True))
        elif last.x - first.x >= SHORTEST_S:
            stems = (first.stemmed and first.up == rises) + (last.stemmed and last.up != rises)
            cost = prices.S_SHAPE + prices.S_ON_STEM * stems
            ways.append(
                (cost + (0.0 if stated in (None, rises) else prices.MIXED_SIDE), rises, True)
            )
            ways.sort()
    return ways


def _began_earlier(slur: NoteSpanner, strip: Strip) -> bool:
    return slur.start is not None and not strip.holds(slur.start.chord.measure)


def _stated_side(end: NoteEnd | None) -> bool | None:
    """Whether it is above."""
    if end and end.format.placement:
        return end.format.placement == "above"
    return end.bezier[1] > 0 if end and end.bezier and end.bezier[1] else None


def _usual_side(slur: NoteSpanner, stretch: Stretch) -> tuple[bool, float]:
    """Whether that is above, and the price of the other."""
    start, stop = stretch.start, stretch.stop
    members: list[ChordShape | None] = [start and start[0], *stretch.own, stop and stop[0]]
    notes = [shape for shape in members if shape and not shape.chord.rest]
    if not notes or notes[0].state.tab:
        return True, prices.STEM_SIDE
    if stretch.crossing:
        return True, prices.MIXED_SIDE
    mains = [shape for shape in notes if not shape.chord.grace]
    if notes[0].chord.grace and len(mains) <= 1:
        return not notes[0].up, prices.GRACE_SIDE
    for shape in notes:
        if shape.side:
            return shape.side < 0, prices.VOICE_SIDE
    ups = {shape.up for shape in mains or notes}
    if not stop and slur.stop and slur.stop.chord.stem == "down":
        ups.add(False)
    return False in ups, prices.MIXED_SIDE if len(ups) > 1 else prices.STEM_SIDE


def _cover(stretch: Stretch, curve: Curve, above: bool, around: dict[int, Surroundings]) -> None:
    points, staff = curve.points(), stretch.staff
    if stretch.crossing:
        _cover_between(stretch, points, above)
    else:
        skyline, outward = (staff.above, -1.0) if above else (staff.below, 1.0)
        few = curve.x3 - curve.x0 < SHORT
        skyline.cover_path(points[::2] if few else points, outward, HALF_THICKNESS)
    for index in range(stretch.staves[0], stretch.staves[1] + 1):
        if (offset := stretch.offsets.get(index)) is not None:
            seen = [(x, y - offset) for x, y in points] if offset else points
            around[index].slurs.add(curve.x0, curve.x3, Drawn(above, stretch.voices, seen))


def _cover_between(stretch: Stretch, points: list[tuple[float, float]], above: bool) -> None:
    """Between staves, a slur lies on the staff that it arches away from."""
    first, last = stretch.staves
    upper, lower = stretch.strip.staves[first], stretch.strip.staves[last]
    top, bottom = stretch.offsets[first], stretch.offsets[last]
    for (ax, ay), (bx, by) in pairwise(points):
        left, right = min(ax, bx), max(ax, bx)
        high, low = min(ay, by) - HALF_THICKNESS, max(ay, by) + HALF_THICKNESS
        upper.above.cover(left, right, top - high)
        lower.below.cover(left, right, low - bottom)
        if above:
            lower.above.cover(left, right, bottom - high)
        else:
            upper.below.cover(left, right, low - top)
