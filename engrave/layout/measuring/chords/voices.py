"""Which voice is the upper one, which way stems point, and how voices make room for each other."""

from __future__ import annotations

from itertools import permutations
from typing import Final

from engrave.layout.core.boxes import shifted, touches
from engrave.layout.core.stencil import Box
from engrave.layout.geometry.chord import ChordShape, Head
from engrave.score.notes import Beam

KNEE_GAP: Final = 45.0  # the least room between heads for a beam to run between them
HEAD_GAP: Final = 1.5
CROSSED_SHIFT: Final = 4.2


def assign_sides(shapes: list[ChordShape]) -> None:
    """For one staff of one bar: a chord takes a side while another voice sounds with it."""
    voices: dict[str, list[ChordShape]] = {}
    for shape in shapes:
        if shape.visible:
            voices.setdefault(shape.chord.voice, []).append(shape)
    if len(voices) < 2:
        return
    sides = _voice_sides(voices)
    spans = {voice: _spans(own) for voice, own in voices.items()}
    for voice, own in voices.items():
        others = [span for other, found in spans.items() if other != voice for span in found]
        for shape in own:
            chord = shape.chord
            start, stop = chord.onset, chord.onset + (chord.duration or 1)
            if any(begin < stop and end > start for begin, end in others):
                stated = chord.stem in ("up", "down") and not chord.grace and not chord.rest
                shape.side = (-1 if chord.stem == "up" else 1) if stated else sides[voice]


def _spans(shapes: list[ChordShape]) -> list[tuple[int, int]]:
    spans: list[tuple[int, int]] = []
    for shape in shapes:
        start, stop = shape.chord.onset, shape.chord.onset + shape.chord.duration
        if spans and spans[-1][1] >= start:
            spans[-1] = (spans[-1][0], max(stop, spans[-1][1]))
        else:
            spans.append((start, stop))
    return spans


def _voice_sides(voices: dict[str, list[ChordShape]]) -> dict[str, int]:
    """By the stems that the file states, else by pitch, else by the order of the voices."""
    names = sorted(voices, key=lambda name: (len(name), name))
    notes = {name: [s for s in voices[name] if not s.chord.rest] for name in names}
    sounding = [name for name in names if notes[name]]
    votes = {
        name: sum((s.chord.stem == "down") - (s.chord.stem == "up") for s in notes[name])
        for name in sounding
    }
    sides = {name: 1 if vote > 0 else -1 for name, vote in votes.items() if vote}
    if len(sounding) > 1:
        if len(sides) == len(sounding) and len(set(sides.values())) == 1:
            sides = {}  # stems that all agree tell nothing
        heights = {n: sum(s.top + s.bottom for s in notes[n]) / len(notes[n]) for n in sounding}
        for rank, name in enumerate(sorted(sounding, key=heights.__getitem__)):
            alternating = -1 if rank % 2 == 0 else 1
            sides.setdefault(name, 1 if rank == len(sounding) - 1 else alternating)
    for rank, name in enumerate(names):
        if name not in sides:
            lone = set(sides.values())
            sides[name] = -lone.pop() if len(lone) == 1 else (-1 if rank % 2 == 0 else 1)
    return sides


def point_stems(shapes: list[ChordShape], earlier: dict[Beam, bool]) -> dict[Beam, bool]:
    """For one part in one bar. `earlier` and the result tell a beam's way across a barline."""
    beams: dict[Beam, list[ChordShape]] = {}
    for shape in shapes:
        chord = shape.chord
        if chord.rest:
            shape.up = shape.side <= 0
            continue
        shape.up = chord.stem == "up" or (chord.stem != "down" and _prefers_up([shape]))
        if chord.beam:
            beams.setdefault(chord.beam, []).append(shape)
    for beam, group in beams.items():
        _point_beamed(group, earlier.get(beam))
    waiting: dict[str, ChordShape] = {}
    for shape in shapes:
        tremolo = shape.chord.tremolo
        if tremolo and tremolo.type == "start":
            waiting[shape.chord.voice] = shape
        elif tremolo and tremolo.type == "stop" and shape.chord.voice in waiting:
            _point_beamed([waiting.pop(shape.chord.voice), shape], None)
        for other in shape.others:
            other.up = shape.up
    return {beam: group[-1].up for beam, group in beams.items()}


def _prefers_up(group: list[ChordShape]) -> bool:
    for shape in group:
        if shape.side:
            return shape.side < 0
    first = group[0]
    if first.chord.grace or first.state.lines == 1:
        return True
    middle = first.state.middle
    if len(group) == 1:
        return first.top + first.bottom > 2 * middle
    balance = min(s.top for s in group) + max(s.bottom for s in group) - 2 * middle
    return (balance or sum(s.top + s.bottom - 2 * middle for s in group)) > 0


def _point_beamed(group: list[ChordShape], earlier: bool | None) -> None:
    first = group[0]
    stated = [shape for shape in group if shape.chord.stem in ("up", "down")]
    if any(shape.others for shape in group):  # a chord on both staves leaves no room for a knee
        for shape in group:
            shape.up = (stated or group)[0].up
        return
    if any(shape.staff != first.staff for shape in group):
        upper = min(shape.staff for shape in group)
        for shape in group:
            if shape not in stated:
                shape.up = shape.staff != upper
        return
    ups = [shape for shape in stated if shape.up]
    if ups and len(ups) < len(stated) == len(group):
        lowest_down = max(shape.bottom for shape in group if not shape.up)
        if min(shape.top for shape in ups) - lowest_down >= KNEE_GAP:
            return
        up = _prefers_up(group)
    elif stated:
        up = stated[0].up
    else:
        up = _prefers_up(group) if earlier is None else earlier
    for shape in group:
        shape.up = up


def make_room(shapes: list[ChordShape], stem: float) -> None:
    """Shifts the chords that start together on a staff until no heads clash."""
    chords = [shape for shape in shapes if shape.visible and not shape.chord.rest]
    if len(chords) < 2 or chords[0].state.tab:
        return
    chords.sort(key=lambda shape: shape.top)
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
    for head in one.heads:
        boxes = [_core(h) for h in other.heads if h.visible and not _shared(one, head, other, h)]
        if head.visible and touches(_core(head), shifted(boxes, other.shift - one.shift)):
            return True
    return False


def _core(head: Head) -> Box:
    return (head.x + 0.7, head.y - 3.5, head.x + head.stencil.right - 0.7, head.y + 3.5)


def _shared(one: ChordShape, head: Head, other: ChordShape, its: Head) -> bool:
    """Whether two voices can use one head."""
    return (
        head.y == its.y
        and one.shift + head.x == other.shift + its.x
        and head.note.pitch == its.note.pitch
        and head.stencil.ink == its.stencil.ink
        and one.chord.dots == other.chord.dots
        and one.chord.type > 0
    )
