"""Where a slur may meet a chord. Heights count outward, on the chord's own staff."""

from __future__ import annotations

from typing import Final

from engrave.layout.drawing.spanners.slurs import prices
from engrave.layout.drawing.spanners.slurs.search import Tip
from engrave.layout.geometry.chord import ChordShape, Head

FROM_HEAD: Final = 4.5
FROM_STEM: Final = 3.2  # beside it
FROM_TIP: Final = 4.0
FROM_FRET: Final = 2.5
HALF_HEAD: Final = 5.0
INWARD: Final = 1.5  # from the middle of a head, so that two slurs that meet there stay apart
SIDESTEP: Final = 4.5
ATTACHED: Final = 11.0  # a mark that stands further than this from its note is not part of it
PLUNGE: Final = 14.0  # from so far off, a grace note's slur would have to hook round the head
STEM_STEP: Final = 9.0


def reach(shape: ChordShape, outward: float) -> float:
    """How far out its heads and stem go, with the marks that stand close on them."""
    above = outward < 0.0
    if shape.chord.rest:
        stencil = shape.heads[0].stencil
        return (shape.tip + (stencil.top if above else stencil.bottom)) * outward
    height = (shape.top if above else shape.bottom) * outward + HALF_HEAD * shape.size
    if shape.stemmed and shape.up == above and shape.tip * outward > height:
        height = shape.tip * outward
    left, right = shape.x - 1.0, shape.x + shape.width + 1.0
    for x0, top, x1, bottom in shape.ink:  # marks come last, from the note outward
        inner, outer = (-bottom, -top) if above else (top, bottom)
        if outer > height and inner < height + ATTACHED and x0 < right and x1 > left:
            height = outer
    return height


def is_on_stem(shape: ChordShape, outward: float) -> bool:
    return shape.stemmed and shape.up == (outward < 0.0)


def tips(shape: ChordShape, outward: float, leaving: bool, toward: float | None) -> list[Tip]:
    """The best first. `toward` is the height that a free stem had best be met at."""
    edge = reach(shape, outward)
    if is_on_stem(shape, outward):
        return _tips_on_stem(shape, outward, leaving, toward, edge)
    head = shape.heads[0 if outward < 0.0 else -1]
    x = shape.x + head.x + head.stencil.right / 2.0 + (INWARD if leaving else -INWARD)
    y = edge + FROM_HEAD * shape.size
    return [(0.0, x, y), (prices.OFF_CENTRE, x + SIDESTEP, y), (prices.OFF_CENTRE, x - SIDESTEP, y)]


def _tips_on_stem(
    shape: ChordShape, outward: float, leaving: bool, toward: float | None, edge: float
) -> list[Tip]:
    way = 1.0 if leaving else -1.0
    head = shape.heads[0 if outward < 0.0 else -1]
    x, tip = shape.x + shape.stem_x, shape.tip * outward
    over = (x + way * INWARD / 2.0, edge + FROM_TIP * shape.size)
    beams = shape.chord.beams if shape.chord.beam else ()
    beam_in_the_way = bool(beams) and beams[0] != ("end" if leaving else "begin")
    if beam_in_the_way or (leaving and shape.flag) or edge > tip + 1.0:
        return [(0.0, *over)]
    lowest = head.y * outward + (HALF_HEAD + FROM_HEAD) * shape.size

    def beside(cost: float, height: float) -> Tip:
        if height <= lowest and leaving != shape.up:  # the head lies on the slur's side of the stem
            return cost, shape.center + way * INWARD, lowest
        return cost, x + way * FROM_STEM, max(height, lowest)

    if toward is None or toward - HALF_HEAD > tip:
        return [(0.0, *over), beside(prices.ALONG_STEM + prices.OFF_CENTRE, tip - STEM_STEP)]
    best = max(toward - HALF_HEAD, lowest)
    others = [h for h in (best - STEM_STEP, best + STEM_STEP) if lowest <= h < tip - HALF_HEAD]
    return [
        beside(0.0, best),
        *[beside(prices.ALONG_STEM, height) for height in others],
        (prices.ALONG_STEM * (1 + len(others)), *over),
    ]


def tip_beside(shape: ChordShape, head: Head, outward: float, leaving: bool) -> Tip:
    """Where a tie would end."""
    x = shape.x + head.x + (head.stencil.right + FROM_STEM if leaving else -FROM_STEM)
    return prices.BESIDE_HEAD, x, head.y * outward + HALF_HEAD / 2


def tips_after_grace(shape: ChordShape, outward: float, grace_y: float) -> list[Tip]:
    """It leads to the nearest head of the main chord, and stops short of the stem."""
    outer = shape.heads[0 if outward < 0 else -1]
    nearest = min(shape.heads, key=lambda head: abs(head.y - grace_y))
    cost = prices.WRONG_HEAD * abs(nearest.y - outer.y)
    if not is_on_stem(shape, outward):
        found = [(own + cost, x, y) for own, x, y in tips(shape, outward, False, None)]
    elif shape.up:
        found = [(cost, shape.center - INWARD, outer.y * outward + HALF_HEAD + FROM_HEAD)]
    else:
        found = [(cost, shape.x + min(outer.x, 0.0) - FROM_STEM, outer.y * outward + HALF_HEAD)]
    plunges = (nearest.y - grace_y) * outward > PLUNGE
    if plunges or nearest is not outer:
        left = min([head.x for head in shape.heads if abs(head.y - nearest.y) < 2 * HALF_HEAD])
        beside = (
            shape.x + left - FROM_STEM,
            nearest.y * outward + (0.0 if plunges else HALF_HEAD / 2),
        )
        found = [(own + prices.OFF_CENTRE, x, y) for own, x, y in found]
        found = sorted([*found, (0.0 if nearest is outer else prices.INNER_HEAD, *beside)])
    return found


def tips_on_fret(shape: ChordShape, head: Head, outward: float, leaving: bool) -> list[Tip]:
    """Stems and marks stand outside a tablature staff, and a slur stays with its numbers."""
    way = 1.0 if leaving else -1.0
    middle, half = head.y * outward, head.stencil.height / 2
    beside = shape.center + way * (head.stencil.width / 2 + FROM_STEM)
    return [
        (0.0, shape.center + way * INWARD, middle + half + FROM_FRET),
        (prices.OFF_CENTRE, beside, middle + half / 2),
    ]
