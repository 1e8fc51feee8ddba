"""Where a beam runs: over its heads or between them, and past the other voices."""

from __future__ import annotations

from itertools import pairwise
from math import trunc
from typing import Final

from engrave.layout.core.boxes import FAR, shifted
from engrave.layout.core.intervals import Intervals
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Box
from engrave.layout.drawing.notes.slant import best_slant, lowest_start, on_staff_lines
from engrave.layout.drawing.notes.stems import Group, Line, Stem
from engrave.layout.geometry.chord import ChordShape, is_crowd
from engrave.layout.geometry.system import Strip

# From a head to the middle of the innermost beam, for one, two, and more beams.
SHORTEST: Final = (25.0, 22.5, 20.0)
IDEAL: Final = (32.5, 25.0, 25.0)
POINTING_AWAY: Final = 5.0  # stems that point away from the staff are this much shorter
DUCKED_STEM: Final = 17.5
KNEE_STEM: Final = 22.0
SHORTEST_KNEE_STEM: Final = 12.0
CLEARANCE: Final = 3.5
BEAM_AIR: Final = 3.5  # more, between two beams, or they read as one stack
TOUCH: Final = 1.5
OWN_SIDE: Final = 4.0  # so far inside the heads, not even an accidental reaches the beam
ACCIDENTAL_REACH: Final = 25.0  # to the left of a chord

# A beam that meets another voice ducks inside it, passes over it, or stays.
STRUCK: Final = 90.0  # a blot is worse than stems that are this much too long
EACH_STRUCK: Final = 4.0
DUCK: Final = 0.5  # for each tenth; short stems keep the voices apart, and long ones cross them
DETOURS: Final = 4
SHARES: Final = 5040.0  # stems are told apart to this part of a beam's width

# A knee slants by this share of its notes' leap, within these bounds.
KNEE_SLANT: Final = 0.25
KNEE_SLOPE: Final = 0.15
KNEE_RISE: Final = 15.0

Limit = tuple[float, float]  # a share of the way along the beam, and a height that counts outward
Beams = dict[int, Intervals[Box]]  # by staff, those drawn so far, in short pieces


def line_over(group: Group, under: list[Box], others: list[Box], kit: Kit) -> Line:
    """On one side of all its heads. It must pass over `under`, and need only miss `others`."""
    outward = -1.0 if group.up else 1.0
    heights = [stem.near * outward for stem in group.notes]
    slant = best_slant(heights, group.width) if heights else 0.0
    figure = None if under or others else _figure(group, slant)
    if figure is None:
        return _line_among(group, slant, under, others)
    known: tuple[float, float] | None = kit.cache.get(figure)
    if known is None:
        known = kit.cache[figure] = _seat(group, *_stem_limits(group, outward), slant, [])
    return _line_of(group, known)


def _figure(group: Group, slant: float) -> tuple[object, ...] | None:
    """All that decides the ends of a beam with nothing in its way. Music repeats its figures."""
    if group.crossing or not group.notes:
        return None
    state, left, scale = group.staff.state, group.left, SHARES / group.width
    figure = ["beam", group.up, group.size, group.most, slant, state.height, state.gap]
    for stem in group.notes:
        if stem.shape.chord.tremolo:
            return None
        share = trunc((stem.x - left) * scale + 0.5) if slant else 0
        figure += (stem.near, stem.beams, stem.shape.state.middle, share)
    return tuple(figure)


def _line_among(group: Group, slant: float, under: list[Box], others: list[Box]) -> Line:
    outward = -1.0 if group.up else 1.0
    limits, ideal = _stem_limits(group, outward)
    natural = line = _line_of(group, _seat(group, limits, ideal, slant, under))
    if not others:
        return line
    best, least, middle = line, FAR, (group.left + group.right) / 2
    for _ in range(DETOURS):
        struck = strikes(group, line, others)
        cost = abs(line.at(middle) - natural.at(middle))
        cost += STRUCK + EACH_STRUCK * len(struck) if struck else 0.0
        if cost < least:
            best, least = line, cost
        if not struck:
            break
        ducked = _ducked(group, line, struck)
        if ducked and not strikes(group, ducked, under + others):
            cost = DUCK * abs(ducked.at(middle) - natural.at(middle))
            return ducked if cost < least else best
        line = _line_of(group, _seat(group, limits, ideal, slant, struck))
    return best


def _stem_limits(group: Group, outward: float) -> tuple[list[Limit], list[Limit]]:
    """The least heights that its stems allow, and the best."""
    left, width, size, pitch = group.left, group.width, group.size, group.pitch
    to_middle = size == 1.0 and not group.crossing
    limits, ideal = [], []
    for stem in group.notes or group.stems:
        height, beams, shape = stem.near * outward, stem.beams, stem.shape
        middle = (stem.offset + shape.state.middle) * outward
        kind = 2 if beams > 2 else beams - 1
        least = height + pitch * (beams - 1) + SHORTEST[kind] * size
        best = least + (IDEAL[kind] - SHORTEST[kind]) * size
        if (tremolo := shape.chord.tremolo) and tremolo.type == "single":
            least += pitch * tremolo.strokes - group.half
        if height > middle + 5.0:
            best -= POINTING_AWAY
        elif to_middle:
            middle += (pitch if group.most > 2 else 0.0) - group.half
            if middle > least:
                least = middle
        share = (stem.x - left) / width
        limits.append((share, least))
        ideal.append((share, best if best > least else least))
    return limits, ideal


def _seat(
    group: Group, limits: list[Limit], ideal: list[Limit], slant: float, under: list[Box]
) -> tuple[float, float]:
    """The heights of its ends. Adds the boxes to the limits, for good."""
    staff, outward = group.staff, -1.0 if group.up else 1.0
    for box in under:
        depth = group.pitch * (group.most - 1) + group.half + CLEARANCE
        height = (-box[1] if group.up else box[3]) + depth
        for x in (box[0], box[2]):
            share = (x - group.left) / group.width
            limits.append((0.0 if share < 0 else 1.0 if share > 1 else share, height))
            ideal.append(limits[-1])
    if group.size == 1 and group.pitch == 7.5 and staff.state.gap == 10:
        base = 0.0  # the top line of the staff that the beam lies on
        if group.crossing:
            base = max([offset * outward for offset in group.offsets.values()])
            limits = [(share, height - base) for share, height in limits]
            ideal = [(share, height - base) for share, height in ideal]
        lines = (-staff.height, 0.0) if group.up else (0.0, staff.height)
        start, end = on_staff_lines(limits, ideal, slant, group.most, lines)
        return start + base, end + base
    start = lowest_start(ideal, slant)
    return start, start + slant


def _line_of(group: Group, ends: tuple[float, float]) -> Line:
    (start, end), outward = ends, -1.0 if group.up else 1.0
    return Line(group.left, start * outward, (end - start) * outward / group.width)


def _ducked(group: Group, line: Line, struck: list[Box]) -> Line | None:
    """On shorter stems, inside another voice's notes, where there is room for that."""
    inward = 1.0 if group.up else -1.0
    overlap = max(
        ((box[3] if group.up else box[1]) - line.at(x)) * inward
        for box in struck
        for x in (box[0], box[2])
    )
    ducked = Line(line.x, line.y + inward * (overlap + group.half + TOUCH + 0.5), line.slope)
    return ducked if leaves_stems(group, ducked, DUCKED_STEM) else None


def leaves_stems(group: Group, line: Line, least: float) -> bool:
    """Whether every head is at least that far from its innermost beam."""
    for stem in group.notes:
        length = (stem.near - line.at(stem.x)) * (1 if stem.shape.up else -1)
        beams = stem.beams - 1 if stem.shape.up == group.up else 0
        if length - group.pitch * beams < least * group.size:
            return False
    return True


def strikes(group: Group, line: Line, boxes: list[Box], margin: float = TOUCH) -> list[Box]:
    stack = group.inward * (group.most - 1)
    top, bottom = min(stack, 0.0) - group.half - margin, max(stack, 0.0) + group.half + margin
    return [
        box
        for box in boxes
        if box[1] - bottom < line.y + ((box[0] + box[2]) / 2.0 - line.x) * line.slope < box[3] - top
    ]


def obstacles(group: Group, strip: Strip, beams: Beams) -> tuple[list[Box], list[Box]]:
    """What the beam must pass over, and what it need only not touch."""
    left, right = group.left, group.right
    first = group.stems[0].shape.chord
    under: list[Box] = []
    others: list[Box] = []
    for stem in group.stems[1:]:
        for head, sign in stem.shape.signs:
            if sign.x < 0.0:
                under.append(sign.stencil.box(stem.shape.x + sign.x, head.y + stem.offset))
    if group.alone:
        for box in group.staff.obstacles:
            if box[2] > left and box[0] < right:
                under.append(box)
        return under, others
    nears = [stem.near for stem in group.stems]
    nearest = min(nears) if group.up else max(nears)
    for index, offset in group.offsets.items():
        staff = strip.staves[index]
        own = [box for box in staff.obstacles if box[0] < right and box[2] > left]
        near = staff.shapes_between(left, right)
        if is_crowd(near):
            continue
        foreign = _with_air(beams[index].between(left - 1.0, right + 1.0))
        for shape in near:
            chord = shape.chord
            if (chord.beam is first.beam and not chord.rest) or not shape.visible:
                continue
            if chord.voice != first.voice:
                if chord.rest or (shape.up != group.up and _lies_inside(shape, group, nearest)):
                    continue
                if left - ACCIDENTAL_REACH < shape.x < right + ACCIDENTAL_REACH:
                    foreign += [box for box in _ink(shape) if box[0] < right and box[2] > left]
            elif left + 1.0 - shape.width < shape.x < right:
                if chord.rest:
                    own.append(shape.heads[0].stencil.box(shape.x, shape.tip))
                elif chord.grace:
                    own += shifted(shape.boxes, shape.x)
        # On another staff, the beam may as well stay inside what stands there.
        (others if group.crossing else under).extend(shifted(own, 0.0, offset) if offset else own)
        others += shifted(foreign, 0.0, offset) if offset else foreign
    return under, others


def _lies_inside(shape: ChordShape, group: Group, near: float) -> bool:
    """Whether another voice keeps to its own side of the head that is nearest to the beam."""
    if group.crossing or group.kneed:
        return False
    return shape.top > near + OWN_SIDE if group.up else shape.bottom < near - OWN_SIDE


def _with_air(beams: list[Box]) -> list[Box]:
    return [(left, top - BEAM_AIR, right, bottom + BEAM_AIR) for left, top, right, bottom in beams]


def _ink(shape: ChordShape) -> list[Box]:
    """Less its stem, which a beam may cross; but not its tip, or it would seem beamed."""
    x = shape.x
    boxes = [head.stencil.box(x + head.x, head.y) for head in shape.heads if head.visible]
    if shape.signs:
        boxes += [sign.stencil.box(x + sign.x, head.y + sign.y) for head, sign in shape.signs]
    if shape.flag:
        boxes.append(shape.flag.box(x + shape.stem_x, shape.tip))
    elif shape.stemmed and not shape.chord.beam:
        boxes.append((x + shape.stem_x - 1, shape.tip - 1, x + shape.stem_x + 1, shape.tip + 1))
    return boxes


def line_between(group: Group, boxes: list[Box]) -> Line:
    """A knee. It lies midway, or in the nearest channel that the other ink leaves."""
    left, stack = group.left, group.pitch * (group.most - 1)
    downs = [stem for stem in group.notes if not stem.shape.up]
    ups = [stem for stem in group.notes if stem.shape.up]
    best, least = (0.0, 0.0), FAR
    for slope in dict.fromkeys((_knee_slope(group, downs, ups), 0.0)):
        ceiling = max(stem.near - slope * (stem.x - left) for stem in downs)
        floor = min(stem.near - slope * (stem.x - left) for stem in ups)
        middle, reach = (ceiling + floor) / 2, stack / 2 + group.half + CLEARANCE
        barred = []
        for box in boxes:
            drop = slope * ((box[0] + box[2]) / 2 - left)
            barred.append((box[1] - drop - reach, box[3] - drop + reach))
        room = (floor - ceiling - stack) / 2 - SHORTEST_KNEE_STEM
        edges = [edge for pair in barred for edge in pair if abs(edge - middle) < room]
        for y in [middle, *sorted(edges, key=lambda edge: abs(edge - middle))[: 4 * DETOURS]]:
            struck = sum(top + TOUCH < y < bottom - TOUCH for top, bottom in barred)
            cost = abs(y - middle) + (STRUCK + EACH_STRUCK * struck if struck else 0.0)
            if cost + (0.0 if slope else KNEE_RISE) < least:
                best, least = (y, slope), cost + (0.0 if slope else KNEE_RISE)
            if not struck:
                break
    return Line(left, best[0] + (-stack if group.up else stack) / 2, best[1])


def _knee_slope(group: Group, downs: list[Stem], ups: list[Stem]) -> float:
    """It slants gently where both sides agree on the way."""
    notes = group.notes
    trends = [side[-1].near - side[0].near for side in (downs, ups) if len(side) > 1]
    trends.append(notes[-1].near - notes[0].near)
    changes = sum(a.shape.up != b.shape.up for a, b in pairwise(notes))
    if changes > 1 or min(trends) <= 0 <= max(trends):
        return 0.0
    rise = min(KNEE_RISE, group.width * KNEE_SLOPE, abs(trends[-1]) * KNEE_SLANT)
    return rise / group.width * (1 if trends[0] > 0 else -1)


def reserve_knee(group: Group, strip: Strip, beams: Beams) -> None:
    """Keeps two staves far enough apart for the beam to run between all that is on them."""
    downs = [stem.shape for stem in group.notes if not stem.shape.up]
    ups = [stem.shape for stem in group.notes if stem.shape.up]
    lower = max(shape.staff for shape in ups)
    upper = max([shape.staff for shape in downs if shape.staff < lower], default=None)
    if upper is None:
        return
    lowest = max(shape.bottom for shape in downs if shape.staff == upper) + KNEE_STEM
    highest = min(shape.top for shape in ups if shape.staff == lower) - KNEE_STEM
    air = CLEARANCE + TOUCH
    lowest = max([lowest, *[box[3] + air for box in _foreign(group, strip, upper, beams)]])
    highest = min([highest, *[box[1] - air for box in _foreign(group, strip, lower, beams)]])
    room = lowest - highest + group.pitch * (group.most - 1) + 2 * group.half
    strip.least_offsets[lower] = max(strip.least_offsets.get(lower, 0.0), room)


def _foreign(group: Group, strip: Strip, index: int, beams: Beams) -> list[Box]:
    """The other voices' ink on one staff, over or under the beam, with their free stems."""
    left, right, beam = group.left, group.right, group.stems[0].shape.chord.beam
    near = strip.staves[index].shapes_between(left, right)
    if is_crowd(near):
        return []
    boxes = _with_air(beams[index].between(left + 1, right - 1))
    for shape in near:
        if shape.visible and shape.chord.beam is not beam and not shape.chord.measure_rest:
            if shape.chord.rest:
                ink = [shape.heads[0].stencil.box(shape.x, shape.tip)]
            else:
                ink = _ink(shape) if shape.chord.beam else shifted(shape.boxes, shape.x)
            boxes += [box for box in ink if box[0] < right - 1 and box[2] > left + 1]
    return boxes
