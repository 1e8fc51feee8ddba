"""Surveys what a slur has to reach, to enclose and to keep off, on one side."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from operator import itemgetter
from typing import Final

from engrave.layout.core.boxes import FAR, shifted
from engrave.layout.core.stencil import Box
from engrave.layout.drawing.spanners.ends import End
from engrave.layout.drawing.spanners.slurs import prices
from engrave.layout.drawing.spanners.slurs.arch import Hazard, Peak, summits
from engrave.layout.drawing.spanners.slurs.search import AIR, Course, Reach, Tip
from engrave.layout.drawing.spanners.slurs.stretch import Drawn, Obstacle, Stretch
from engrave.layout.drawing.spanners.slurs.tips import (
    FROM_HEAD,
    is_on_stem,
    reach,
    tip_beside,
    tips,
    tips_after_grace,
    tips_on_fret,
)
from engrave.layout.geometry.chord import ChordShape
from engrave.layout.geometry.system import Strip
from engrave.layout.symbols.accidentals import accidental_boxes

_HEIGHT: Final = itemgetter(2)

CLEARANCE: Final = 4.5  # over its own notes and the slurs inside it
END_CLEARANCE: Final = 2.4  # at an end, from where it grows
CLEARANCE_GAIN: Final = 0.17  # for each tenth from the end
OVER_CURVE: Final = 4.5  # its end, over that of a shorter slur at the same note
OVER_TIE: Final = 2.0  # and over the box of a tie there
OVER_SIGN: Final = 4.5  # the most that it rises for an accidental, unless it must
SAME_END: Final = 8.0  # curves that end this near each other end at one note
FLATTER: Final = 0.8  # of the natural height, over a beam or inside a chord
STEM_WIDTH: Final = 3.0  # ink that is thinner, and longer than this, is a stem
STEM_LENGTH: Final = 14.0
ROUNDED: Final = 0.8  # a box overstates a head or a sign by about this
DETACHED: Final = 22.0  # a mark this far outside its note need not be inside the slur
BEND: Final = 12.0  # this near an end a slur bends too fast to be taken as straight over a box,
FINE: Final = 8.0  # unless the box is no wider than this
RIM: Final = 6.0  # an open end tends to this height outside the staff
RIM_SLOPE: Final = 0.15
OPEN_RISE: Final = 5.0  # which tells half a slur from half a tie
SHORTEST_OPEN: Final = 20.0


def survey(stretch: Stretch, above: bool, bends: bool) -> Course:
    """One that `bends` in an S ends on the other side."""
    outward = -1.0 if above else 1.0
    start, stop = _ends(stretch, outward, bends)
    low, high = start.tips[0][1], stop.tips[0][1]
    # Nothing inside its lowest end can be in the way of an arch.
    lowest = -FAR if bends else min(map(_HEIGHT, start.tips + stop.tips)) - AIR
    ground = _Ground(outward, low, high, lowest)
    roof = _Ground(-outward, low, high, lowest) if bends else ground
    offsets = stretch.offsets
    for shape in stretch.own:
        side = ground if shape.staff == stretch.staff.index else roof
        side.enclose(shape, offsets[shape.staff], ground)
    for shape in stretch.others:
        ground.avoid_chord(shape.ink, offsets[shape.staff], "stem")
    if stretch.start:
        first = stretch.start[0]
        ground.avoid_chord(first.ink, offsets[first.staff], "own stem")
    if stretch.stop:
        last = stretch.stop[0]
        ink = _fine_ink(last, stretch.strip) if last.signs else last.ink
        ground.avoid_chord(ink, offsets[last.staff], "own stem")
    if stretch.obstacles:
        ground.avoid(stretch.obstacles)
    for slur in stretch.slurs:
        ground.pass_slur(slur, stretch.voices)

    beamed = stretch.start and stretch.start[0].chord.beam and is_on_stem(stretch.start[0], outward)
    if not bends:
        fullness = FLATTER if beamed or stretch.inner else 1.0
        return Course(start, stop, summits(ground.peaks), None, ground.hazards, fullness)
    over = [(x, -y, air) for x, y, air in roof.peaks]
    return Course(start, stop, ground.peaks, over, ground.hazards, 1.0)


def _ends(stretch: Stretch, outward: float, bends: bool) -> tuple[Reach, Reach]:
    """Each counts outward on its own side."""
    start, stop, own = stretch.start, stretch.stop, stretch.own
    if not (start and stop):
        return _open_ends(stretch, outward)
    first, last = start[0], stop[0]
    if bends:
        return _tips(stretch, start, outward, None), _tips(stretch, stop, -outward, None)
    onward = back = None
    # Between unlike ends, a stem is met at the height that keeps the melody's slope.
    if first.up != last.up or first.staff != last.staff or first.stemmed != last.stemmed:
        if is_on_stem(first, outward):
            onward = _level(stretch, [last, *own[:1]], outward)
        if is_on_stem(last, outward):
            back = _level(stretch, [first, *own[-1:]], outward)
    return _tips(stretch, start, outward, onward), _tips(stretch, stop, outward, back)


def _level(stretch: Stretch, shapes: list[ChordShape], outward: float) -> float:
    """The height of a slur that passes just over these."""
    offsets = stretch.offsets
    return max([reach(s, outward) + offsets[s.staff] * outward for s in shapes]) + FROM_HEAD


def _open_ends(stretch: Stretch, outward: float) -> tuple[Reach, Reach]:
    start, stop, own = stretch.start, stretch.stop, stretch.own
    opening = start and _tips(stretch, start, outward, None)
    closing = stop and _tips(stretch, stop, outward, None)
    rim = RIM if outward < 0 else stretch.staff.height + RIM
    known = held.tips[0][2] if (held := opening or closing) else rim

    def open_height(near: list[ChordShape]) -> float:
        """Level with the notes next to it, on its way out of the staff, and off its lines."""
        height = max(known, _level(stretch, near, outward)) if near else known
        height = max(height + OPEN_RISE, min(rim, height + (right - left) * RIM_SLOPE))
        gap = stretch.staff.state.gap
        line = round(height / gap) * gap
        return line + gap / 2 if height < rim and abs(height - line) < AIR else height

    left = min(stretch.left, closing.tips[0][1] - SHORTEST_OPEN) if closing else stretch.left
    right = max(stretch.right, opening.tips[0][1] + SHORTEST_OPEN) if opening else stretch.right
    return (
        opening or Reach([(0.0, left, open_height(own[:2]))], prices.OPEN_LIFTS),
        closing or Reach([(0.0, right, open_height(own[-2:]))], prices.OPEN_LIFTS),
    )


def _tips(stretch: Stretch, end: End, outward: float, toward: float | None) -> Reach:
    shape, head = end
    leaving = end is stretch.start
    offset = stretch.offsets[shape.staff]
    if stretch.inner:
        _, x, y = tip_beside(shape, head, outward, leaving)
        return Reach([(0.0, x, y + offset * outward)], prices.LIFTS[:1])
    before = stretch.own[-1] if stretch.own else stretch.start[0] if stretch.start else None
    if shape.state.tab and not shape.chord.rest:
        found = tips_on_fret(shape, head, outward, leaving)
    elif not leaving and before and _is_grace_slur(stretch, outward):
        grace_y = before.top if outward < 0.0 else before.bottom
        grace_y += stretch.offsets[before.staff] - offset
        found = tips_after_grace(shape, outward, grace_y)
    else:
        found = tips(shape, outward, leaving, None if toward is None else toward - offset * outward)

    if (shape.side or stretch.crossing) and not (
        shape.chord.rest or (shape.chord.beam and is_on_stem(shape, outward))
    ):
        found.append(tip_beside(shape, shape.heads[0 if outward < 0.0 else -1], outward, leaving))

    if offset:
        found = [(cost, x, y + offset * outward) for cost, x, y in found]
    _, x, y = found[0]
    least = _over_curves(stretch, x, y, outward, leaving)
    if shape.signs and not (leaving or shape.chord.grace or (before and before.chord.grace)):
        least = max(
            least, min(_accidental_height(shape, outward) + offset * outward, y + OVER_SIGN)
        )
    return Reach(found, prices.LIFTS) if least <= y else _lifted(found, least)


def _lifted(tips: list[Tip], least: float) -> Reach:
    lifted = max(least - max(map(_HEIGHT, tips)), 0.0)
    return Reach([(cost, x, max(y, least)) for cost, x, y in tips], prices.LIFTS, lifted)


def _accidental_height(shape: ChordShape, outward: float) -> float:
    """Of the one on its outer head. The end rises towards it, so that the curve need not."""
    outer = shape.heads[0 if outward < 0 else -1]
    edges = [
        outer.y + (sign.stencil.top if outward < 0 else sign.stencil.bottom)
        for head, sign in shape.signs
        if head is outer and sign.kind == "accidental"
    ]
    return edges[0] * outward if edges else -FAR


def _over_curves(stretch: Stretch, x: float, y: float, outward: float, leaving: bool) -> float:
    """The least height for an end: a tie or a shorter slur at the same note stays inside."""
    least = y
    for box, kind in stretch.obstacles:
        if kind == "tie" and box[0] - AIR < x < box[2] + AIR:
            crown = -box[1] if outward < 0.0 else box[3]
            if abs(crown - y) < SAME_END:
                least = max(least, crown + OVER_TIE)
    for above, voices, points in stretch.slurs:
        inner_x, inner_y = points[0 if leaving else -1]
        if above == (outward < 0.0) and abs(inner_x - x) < SAME_END and voices & stretch.voices:
            least = max(least, inner_y * outward + OVER_CURVE)
    return least


def _is_grace_slur(stretch: Stretch, outward: float) -> bool:
    """From a grace note to the head of its main note. From stem to stem it is like any other."""
    if not (stretch.start and stretch.stop):
        return False
    first, last = stretch.start[0], stretch.stop[0]
    if not first.chord.grace or last.chord.grace or last.chord.rest:
        return False
    stems = is_on_stem(first, outward) and is_on_stem(last, outward)
    return first.column is last.column and not stems


def _fine_ink(shape: ChordShape, strip: Strip) -> Sequence[Box]:
    """With its accidentals' empty corners cut out, since a short slur must use that room."""
    ink: Sequence[Box] = shape.ink
    for head, sign in shape.signs:
        if sign.kind == "accidental" and head.note.accidental:
            x, y = sign.x + shape.x, sign.y + head.y
            if (whole := sign.stencil.box(x, y)) in ink:
                parts = accidental_boxes(head.note.accidental, strip.kit, shape.size)
                ink = [box for box in ink if box != whole] + shifted(parts, x, y)
    return ink


class _Ground:
    """Gathers the ink between a slur's ends, as heights that count outward."""

    __slots__ = ("hazards", "high", "low", "lowest", "outward", "peaks")

    def __init__(self, outward: float, low: float, high: float, lowest: float) -> None:
        self.outward, self.low, self.high, self.lowest = outward, low, high, lowest
        self.peaks: list[Peak] = []
        self.hazards: list[Hazard] = []

    def enclose(self, shape: ChordShape, offset: float, loose: _Ground) -> None:
        if shape.state.tab:
            loose.avoid_chord(shape.ink, offset, "stem")
            return
        outward, low, high = self.outward, self.low + 1.0, self.high - 1.0
        above = outward < 0.0
        if shape.ledgers and (shape.top > 0.0) == above:  # they lie between it and the slur
            lines = shifted(shape.ledgers, shape.x, offset)
            loose.avoid([(line, "ledger line") for line in lines])
        body = shape.top if above else shape.bottom
        if (shape.tip < body) == above:
            body = shape.tip
        for left, top, right, bottom in shape.ink:
            height = -top - offset if above else bottom + offset
            if height + CLEARANCE > self.lowest and right > low and left < high:
                if (body - bottom if above else top - body) > DETACHED:
                    loose.avoid([((left, top + offset, right, bottom + offset), "sign")])
                elif right - left < STEM_WIDTH:
                    self._peak((left + right) / 2.0, height)
                else:
                    # High over an end, the slur may pass it on its way up, and needs air there too.
                    side = AIR / 2.0 if height > self.lowest + DETACHED else -ROUNDED
                    self._peak(left - side if left - side > low else low, height)
                    self._peak(right + side if right + side < high else high, height)

    def avoid_chord(self, ink: Sequence[Box], offset: float, stem: str) -> None:
        outward, low, high = self.outward, self.low - AIR, self.high + AIR
        for left, top, right, bottom in ink:
            middle, half = ((top + bottom) / 2.0 + offset) * outward, (bottom - top) / 2.0
            if middle + half > self.lowest and right > low and left < high:
                x, half_width = (left + right) / 2.0, (right - left) / 2.0
                if right - left < STEM_WIDTH and bottom - top > STEM_LENGTH:
                    self.hazards.append((x, middle, 0.0, half, prices.THROUGH[stem]))
                else:
                    price = prices.THROUGH["note"]
                    self.hazards.append((x, middle, half_width - ROUNDED, half - ROUNDED, price))

    def avoid(self, obstacles: list[Obstacle]) -> None:
        outward, low, high = self.outward, self.low, self.high
        for (left, top, right, bottom), kind in obstacles:
            middle, half = (top + bottom) / 2.0 * outward, (bottom - top) / 2.0
            if middle + half <= self.lowest or right <= low or left >= high:
                continue
            count = 1
            if kind == "tie" and (right < low + AIR or left > high - AIR):
                continue
            if (
                kind == "beam"
                and right - left < STEM_WIDTH
                and bottom - top - DETACHED > STEM_LENGTH
            ):
                kind = "stem"  # from the other staff
            elif kind == "beam":
                half -= ROUNDED
                if left < low + BEND or right > high - BEND:
                    count = int((right - left) / FINE) + 1
            half_width, price = (right - left) / count / 2, prices.THROUGH[kind]
            for step in range(1, 2 * count, 2):
                self.hazards.append((left + step * half_width, middle, half_width, half, price))

    def pass_slur(self, slur: Drawn, voices: set[str]) -> None:
        """It encloses a shorter one of its own voice, and need only not cross any other."""
        low, high, points = self.low, self.high, slur.points
        if points[-1][0] < low + SAME_END or points[0][0] > high - SAME_END:
            return
        inside = low - SAME_END < points[0][0] and points[-1][0] < high + SAME_END
        if inside and slur.above == (self.outward < 0.0) and voices & slur.voices:
            for x, y in points:
                if low + SAME_END < x < high - SAME_END:
                    self._peak(x, y * self.outward + ROUNDED)
        else:
            steps = [(ax, min(ay, by), bx, max(ay, by)) for (ax, ay), (bx, by) in pairwise(points)]
            self.avoid([(step, "slur") for step in steps])

    def _peak(self, x: float, height: float) -> None:
        before, after = x - self.low, self.high - x
        air = END_CLEARANCE + CLEARANCE_GAIN * (before if before < after else after)
        if air > CLEARANCE:
            air = CLEARANCE
        self.peaks.append((x, height + air, air))
