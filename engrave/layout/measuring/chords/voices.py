"""Which voice is the upper one, and which way stems point."""

from __future__ import annotations

from bisect import bisect_left
from typing import Final

from engrave.layout.geometry.chord import ChordShape, Column
from engrave.score.notes import Beam

KNEE_GAP: Final = 45.0  # the least room between heads for a beam to run between them


def assign_sides(shapes: list[ChordShape]) -> bool:
    """For one staff of one bar: a chord takes a side while another voice sounds with it.

    Tells whether there are several voices.
    """
    if len(shapes) < 2 or len({shape.chord.voice for shape in shapes if shape.visible}) < 2:
        return False
    voices: dict[str, list[ChordShape]] = {}
    for shape in shapes:
        if shape.visible:
            voices.setdefault(shape.chord.voice, []).append(shape)
    sides = _voice_sides(voices)
    spans = {
        voice: _merged([(s.chord.onset, s.chord.onset + s.chord.duration) for s in own])
        for voice, own in voices.items()
    }
    for voice, own in voices.items():
        rest = [spans[other] for other in spans if other != voice]
        others = rest[0] if len(rest) == 1 else _merged([span for each in rest for span in each])
        for shape in own:
            chord = shape.chord
            begun = bisect_left(others, (chord.onset + (chord.duration or 1),))
            if begun and others[begun - 1][1] > chord.onset:
                stated = chord.stem in ("up", "down") and not chord.grace and not chord.rest
                shape.side = (-1 if chord.stem == "up" else 1) if stated else sides[voice]
    return True


def _merged(spans: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """The stretches of time that they cover, in order."""
    merged: list[tuple[int, int]] = []
    spans.sort()
    begin, end = spans[0]
    for start, stop in spans:
        if end < start:
            merged.append((begin, end))
            begin = start
        if end < stop:
            end = stop
    return [*merged, (begin, end)]


def _voice_sides(voices: dict[str, list[ChordShape]]) -> dict[str, int]:
    """By the stems that the file states, else by pitch, else by the order of the voices."""
    names = sorted(voices, key=lambda name: (len(name), name))
    notes = {name: [s for s in voices[name] if not s.chord.rest] for name in names}
    sounding = [name for name in names if notes[name]]
    stems = {name: [shape.chord.stem for shape in notes[name]] for name in sounding}
    votes = {name: own.count("down") - own.count("up") for name, own in stems.items()}
    sides = {name: 1 if vote > 0 else -1 for name, vote in votes.items() if vote}
    if len(sides) == len(sounding) > 1 and len(set(sides.values())) == 1:
        sides = {}  # stems that all agree tell nothing
    if len(sounding) > max(len(sides), 1):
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
    joined = []  # to another chord by a tremolo, or to another staff by their stem
    for shape in shapes:
        chord = shape.chord
        if chord.tremolo or shape.others:
            joined.append(shape)
        if chord.rest:
            shape.up = shape.side <= 0
            continue
        shape.up = chord.stem == "up" or (chord.stem != "down" and _prefers_up([shape]))
        if chord.beam in beams:
            beams[chord.beam].append(shape)
        elif chord.beam:
            beams[chord.beam] = [shape]
    for beam, group in beams.items():
        stated = group[0].chord.stem
        for shape in group:
            if shape.chord.stem != stated or stated not in ("up", "down"):
                _point_beamed(group, earlier.get(beam))
                break
    waiting: dict[str, ChordShape] = {}
    for shape in joined:
        tremolo = shape.chord.tremolo
        if tremolo and tremolo.type == "start":
            waiting[shape.chord.voice] = shape
        elif tremolo and tremolo.type == "stop" and shape.chord.voice in waiting:
            _point_beamed([waiting.pop(shape.chord.voice), shape], None)
        for other in shape.others:
            other.up = shape.up
    return {beam: group[-1].up for beam, group in beams.items()}


def part_unisons(shapes: list[ChordShape]) -> None:
    """On one staff: a plain stem turns away from a beamed one on its head, or it would join it."""
    plain_ways = {(s.column, s.up) for s in shapes if s.side and s.chord.type == 2}
    if not any((s.column, s.up) in plain_ways for s in shapes if s.chord.beam):
        return
    moments: dict[Column, list[ChordShape]] = {}
    for shape in shapes:
        if shape.side and not (shape.chord.rest or shape.chord.grace):
            moments.setdefault(shape.column, []).append(shape)
    for together in moments.values():
        if len(together) == 2 and together[0].up == together[1].up:
            plain, beamed = sorted(together, key=lambda shape: shape.chord.beam is not None)
            unison = (plain.top, plain.bottom) == (beamed.top, beamed.bottom)
            if unison and beamed.chord.beam and plain.chord.type == 2 and not plain.others:
                plain.up, plain.side = not plain.up, 1 if plain.up else -1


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


def _has_room_for_knee(group: list[ChordShape]) -> bool:
    """Whether the notes whose stems go down all lie well above those whose stems go up."""
    downs = [(shape.staff, shape.bottom + KNEE_GAP) for shape in group if not shape.up]
    ups = [(shape.staff, shape.top) for shape in group if shape.up]
    return not (downs and ups) or max(downs) <= min(ups)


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
            if shape.chord.stem not in ("up", "down"):
                shape.up = shape.staff != upper
        if not _has_room_for_knee(group):
            for shape in group:
                shape.up = shape.staff != upper
        return
    ups = [shape for shape in stated if shape.up]
    if ups and len(ups) < len(stated) == len(group):
        if _has_room_for_knee(group):
            return
        up = _prefers_up(group)
    elif stated:
        up = stated[0].up
    else:
        up = _prefers_up(group) if earlier is None else earlier
    for shape in group:
        shape.up = up
