"""How voices that start together on a staff make room for each other."""

from __future__ import annotations

from itertools import permutations
from typing import Final

from engrave.layout.core.boxes import shifted, touches
from engrave.layout.core.stencil import Box
from engrave.layout.geometry.chord import ChordShape, Head

HEAD_GAP: Final = 1.5
CROSSED_SHIFT: Final = 4.2
OVERLAP: Final = 1.4  # the boxes of two heads may share this much, since heads are round
STATED_OVERLAP: Final = 5.0  # and more where an exporter's narrower heads set the distance
MOST_INTERLOCKED: Final = 6  # further chords simply stand in a row, which keeps the work linear


def make_room(shapes: list[ChordShape], stem: float) -> None:
    """Shifts the chords until no heads clash."""
    chords = [shape for shape in shapes if shape.visible and not shape.chord.rest]
    if len(chords) < 2 or chords[0].state.tab:
        return
    if len(chords) == 2:
        one, other = chords
        upper, lower = (one, other) if one.up else (other, one)
        if one.up != other.up and lower.top - upper.bottom > 7:
            return
    headed = sorted(filter(_has_heads, chords), key=lambda shape: shape.top)
    if len(headed) > 1:
        _interlock(headed[:MOST_INTERLOCKED], stem)
        last = max(headed, key=lambda shape: shape.shift)
        for shape in headed[MOST_INTERLOCKED:]:
            _beside(last, shape)
            last = shape
    if len(headed) < len(chords):
        _lend_heads(headed, chords)


def would_merge(shapes: list[ChordShape]) -> bool:
    """Whether, at the x that they were given, heads of these chords lie on each other."""
    pairs = permutations(shapes[:MOST_INTERLOCKED], 2)
    return any(_clash_at(one, other, other.x - one.x, STATED_OVERLAP) for one, other in pairs)


def _is_drawn(head: Head) -> bool:
    return head.visible and not (head.note.head and head.note.head.shape == "none")


def _has_heads(shape: ChordShape) -> bool:
    return any(map(_is_drawn, shape.heads))


def _lend_heads(headed: list[ChordShape], chords: list[ChordShape]) -> None:
    """A stem without a head of its own stands on another voice's."""
    hosts = {head.y: (host, head) for host in headed for head in host.heads if _is_drawn(head)}
    for shape in chords:
        found = hosts.get(shape.bottom if shape.up else shape.top)
        if found and not _has_heads(shape):
            host, head = found
            shape.shift = host.shift + head.x + (head.stencil.right - shape.width) * shape.up


def _interlock(chords: list[ChordShape], stem: float) -> None:
    upper = next((shape for shape in chords if shape.up), None)
    lower = next((shape for shape in reversed(chords) if not shape.up), None)
    if upper and lower:
        _part(upper, lower, stem)
        placed = [upper, lower]
    else:
        placed = [chords[0] if upper else chords[-1]]
    for shape in chords:
        if shape not in placed:
            while any(_clash(shape, other) for other in placed):
                shape.shift += (shape.width + HEAD_GAP) / 3
            placed.append(shape)
    if len(chords) > 2 or not (upper and lower):
        _free_stems(chords)
    for shape in sorted(chords, key=lambda shape: shape.shift):
        for other in chords if shape.flag else ():
            if other is not shape:
                _pass_flag(shape, other)


def _free_stems(chords: list[ChordShape]) -> None:
    """A stem that ran through the head of another value would seem to belong to it."""
    for _ in chords:
        crossing = next((pair for pair in permutations(chords, 2) if _runs_through(*pair)), None)
        if crossing is None:
            return
        stemmed, other = crossing
        moved = stemmed if stemmed.up else other
        step = (moved.width + HEAD_GAP) / 3
        moved.shift += step
        while _runs_through(stemmed, other) or any(
            _clash(moved, chord) for chord in chords if chord is not moved
        ):
            moved.shift += step


def _runs_through(shape: ChordShape, other: ChordShape) -> bool:
    if not shape.stemmed or (other.stemmed and other.up != shape.up):
        return False
    one, two = shape.chord, other.chord
    if (one.type, one.dots) == (two.type, two.dots):  # they may as well be one chord
        return False
    x = shape.shift + shape.stem_x - other.shift
    top, bottom = (shape.natural_tip, shape.top) if shape.up else (shape.bottom, shape.natural_tip)
    stem = (x - 2.5, top, x + 2.5, bottom)
    heads = [_core(h) for h in other.heads if h.visible and h.y not in (shape.top, shape.bottom)]
    return touches(stem, heads)


def _pass_flag(flagged: ChordShape, other: ChordShape) -> None:
    """Parts a flag from the heads of another voice, by moving whichever is further right."""
    assert flagged.flag
    left, top, right, bottom = flagged.flag.box(flagged.shift + flagged.stem_x, flagged.natural_tip)
    heads = shifted([_core(head) for head in other.heads if head.visible], other.shift)
    if touches((left + 1, top + 1, right, bottom - 1), heads):
        if other.shift > flagged.shift:
            other.shift += right + HEAD_GAP - min(box[0] for box in heads)
        else:
            _beside(other, flagged)


def _part(upper: ChordShape, lower: ChordShape, stem: float) -> None:
    distance = lower.top - upper.bottom
    if distance > 7:
        return
    whole = not (upper.stemmed and lower.stemmed)
    if distance > 3:  # a second: the stems line up
        lower.shift = upper.width + (0.0 if whole else -stem)
        lower.shift -= min(head.x for head in lower.heads if head.y < upper.bottom + 12)
    elif not _clash(upper, lower):
        if distance < -3 and not whole:  # crossed: each stem passes the other's heads
            upper.shift = max(CROSSED_SHIFT, lower.width - upper.width + CROSSED_SHIFT)
            if _clash(upper, lower):
                _beside(lower, upper)
    elif distance > -3 and upper.chord.dots <= lower.chord.dots:
        _beside(upper, lower)
    else:
        _beside(lower, upper)


def _beside(left: ChordShape, right: ChordShape) -> None:
    edge = max(head.x + head.stencil.right for head in left.heads)
    right.shift = left.shift + edge + HEAD_GAP - min(head.x for head in right.heads)


def _clash(one: ChordShape, other: ChordShape) -> bool:
    return _clash_at(one, other, other.shift - one.shift, OVERLAP)


def _clash_at(one: ChordShape, other: ChordShape, distance: float, overlap: float) -> bool:
    """With the other chord that far to the right."""
    if one.top - other.bottom >= 7 or other.top - one.bottom >= 7:
        return False
    for head in one.heads:
        for its in other.heads:
            if -7 < head.y - its.y < 7 and _is_drawn(head) and _is_drawn(its):
                x = distance + its.x - head.x
                meet = overlap - its.stencil.right < x < head.stencil.right - overlap
                if meet and not (abs(x) < 0.5 and _shared(one, head, other, its)):
                    return True
    return False


def _core(head: Head) -> Box:
    return (
        head.x + OVERLAP / 2,
        head.y - 3.5,
        head.x + head.stencil.right - OVERLAP / 2,
        head.y + 3.5,
    )


def _shared(one: ChordShape, head: Head, other: ChordShape, its: Head) -> bool:
    """Whether two voices can use one head."""
    return (
        head.y == its.y
        and head.note.pitch == its.note.pitch
        and head.stencil.ink == its.stencil.ink
        and one.dots_of(head) == other.dots_of(its)
        and one.chord.type > 0
        and (one.up != other.up or one.chord.type == other.chord.type)
    )
