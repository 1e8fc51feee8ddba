"""Beams: joined as a file states them, or else by the metre; consistent either way."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, pairwise
from typing import Final

from engrave.read.infer.metre import beat_ends, metres
from engrave.score.attributes import Time
from engrave.score.formatting import PLAIN
from engrave.score.notes import Beam, Chord, Tremolo
from engrave.score.rhythm import QUARTER
from engrave.score.score import Measure, Part

# Its note type, its stated beams, and whether it is the second of a pair.
Stem = tuple[int, tuple[str, ...], bool]

EIGHTH: Final = 3
KNEE_STEPS: Final = 9  # two shortened stems and a beam need four and a half spaces
GOES_ON: Final = ("begin", "continue")
COMES_IN: Final = ("continue", "end")
# How many beats of plain eighths share a beam.
EIGHTH_SPANS: Final[dict[tuple[tuple[str, str], ...], int]] = {(("4", "4"),): 2, (("3", "4"),): 3}
JOINS: Final = {(False, True): "begin", (True, True): "continue", (True, False): "end"}


def join_beams(part: Part) -> None:
    """Make a shared Beam of each run of chords whose `beams` say that they belong together."""
    ended: dict[tuple[str, bool], list[Chord]] = {}
    runs = []
    for run in _stated_runs(part):
        lane = (run[0].voice, run[0].grace is not None)
        if len(run) == 1 and lane in ended and _is_left_over(run[0], ended[lane][-1]):
            ended[lane] += run
            for chord in ended[lane]:  # the inner beams are no more to be trusted
                chord.beams = chord.beams[:1]
        else:
            ended[lane] = run
            runs.append(run)
    for run in runs:
        _join_stated(run)


def _stated_runs(part: Part) -> Iterator[list[Chord]]:
    """Each starts and ends with a chord that states a beam."""
    runs: dict[tuple[str, bool], list[Chord]] = {}
    for measure in part.measures:
        for chord in measure.chords:
            if not chord.beams and not runs:
                continue
            lane = (chord.voice, chord.grace is not None)
            run = runs.get(lane)
            state = chord.beams[0] if chord.beams else None
            joins = state in COMES_IN or (state is None and chord.rest)
            if run and joins and chord.measure <= run[-1].measure + 1:
                run.append(chord)
                if state == "end":
                    yield runs.pop(lane)
                continue
            if run:
                yield _trimmed(runs.pop(lane))
            if state in GOES_ON:
                runs[lane] = [chord]
            elif state is not None:
                yield [chord]
    yield from map(_trimmed, runs.values())


def _trimmed(run: list[Chord]) -> list[Chord]:
    while not run[-1].beams:
        run.pop()
    return run


def _is_left_over(chord: Chord, before: Chord) -> bool:
    """Its beam comes in from the chord before, which said too soon that the beam ends."""
    meets = (before.measure, before.onset + before.duration) == (chord.measure, chord.onset)
    return meets and chord.beams[0] in COMES_IN


def _join_stated(run: list[Chord]) -> None:
    if not [chord for chord in run if chord.type < EIGHTH and chord.beams]:
        beam_together(run)
        return
    if len(run) == 2 and run[0].type == run[1].type:
        _beams_as_strokes(*run)
    for flagged, chords in groupby(run, lambda chord: chord.type >= EIGHTH):
        if flagged:
            beam_together(list(chords))
    for chord in run:
        if chord.type < EIGHTH:
            chord.beam, chord.beams = None, ()


def _beams_as_strokes(first: Chord, second: Chord) -> None:
    """Beams between two long notes are a tremolo, or belong to the one that they state."""
    stated = first.tremolo or Tremolo("start", 0)
    if stated.type == "start":
        first.tremolo = stated._replace(strokes=stated.strokes + len(first.beams))
        second.tremolo = first.tremolo._replace(type="stop")


def beam_together(chords: list[Chord]) -> None:
    """Put flagged chords under one Beam, keeping what their `beams` say where it makes sense."""
    stemmed = [chord for chord in chords if chord.beams or not chord.rest]
    if len(stemmed) < 2:
        for chord in chords:
            chord.beam, chord.beams = None, ()
        return
    stated = [chord.beam for chord in stemmed if chord.beam]
    beam = stated[0] if stated else Beam()
    if len(stemmed) < len(chords):
        chords = chords[chords.index(stemmed[0]) : chords.index(stemmed[-1]) + 1]
    for chord in chords:
        chord.beam = beam
    # A hook points at the note with which it makes up the next longer value.
    shape = tuple([(c.type, c.beams, c.onset % (2 * c.duration or 1) > 0) for c in stemmed])
    for chord, beams in zip(stemmed, _consistent(shape), strict=True):
        chord.beams = beams
    _agree_stems(stemmed)


@lru_cache(maxsize=1024)
def _consistent(shape: tuple[Stem, ...]) -> tuple[tuple[str, ...], ...]:
    """The beams of each stem. A score has few different shapes."""
    states = [["begin"], *(["continue"] for _ in shape[2:]), ["end"]]
    for level in range(1, max(shape)[0] - 2):
        links = [False, *(_linked(a, b, level) for a, b in pairwise(shape)), False]
        for index, stem in enumerate(shape):
            if stem[0] - 2 > level:
                join = JOINS.get((links[index], links[index + 1]))
                states[index].append(join or _hook(stem, level, states[index][-1]))
    return tuple(map(tuple, states))


def _linked(left: Stem, right: Stem, level: int) -> bool:
    """Whether the beam at `level` and all above it run between two neighbours."""
    (left_type, left_beams, _), (right_type, right_beams, _) = left, right
    if min(left_type, right_type) - 2 <= level:
        return False
    stated = slice(1, level + 1)
    goes_on = all(state in GOES_ON for state in left_beams[stated])
    return goes_on and all(state in COMES_IN for state in right_beams[stated])


def _hook(stem: Stem, level: int, above: str) -> str:
    _, beams, second = stem
    if above != "continue":  # a hook stays under the beam above it
        return "forward hook" if above in ("begin", "forward hook") else "backward hook"
    if len(beams) > level and beams[level].endswith("hook"):
        return beams[level]
    return "backward hook" if second else "forward hook"


def _agree_stems(chords: list[Chord]) -> None:
    """Opposite stems on one staff need room for a knee; without it the majority wins."""
    if len({chord.stem for chord in chords}) == 1:
        return
    ups = [chord for chord in chords if chord.stem == "up"]
    downs = [chord for chord in chords if chord.stem == "down"]
    if not ups or not downs or len({note.staff for chord in chords for note in chord.notes}) > 1:
        return
    low = [note.pitch.degree for chord in ups for note in chord.notes if note.pitch]
    high = [note.pitch.degree for chord in downs for note in chord.notes if note.pitch]
    if low and high and min(high) - max(low) >= KNEE_STEPS:
        return
    for chord in ups + downs:
        chord.stem, chord.stem_format = "up" if len(ups) > len(downs) else "down", PLAIN


def infer_beams(part: Part) -> None:
    """Beam by the beat, and plain eighths by the half bar in 4/4 and the bar in 3/4."""
    for measure, times in metres(part):
        voices: dict[str, list[Chord]] = {}
        for chord in measure.chords:
            voices.setdefault(chord.voice, []).append(chord)
        for chords in voices.values():
            for group in _grace_groups(chords):
                beam_together(group)
            notes = [chord for chord in chords if not chord.grace]
            for group in _beat_groups(notes, measure, times.get(chords[0].staff)):
                beam_together(group)


def _is_flagged(chord: Chord) -> bool:
    shown = any(note.format.visible for note in chord.notes) and chord.stem != "none"
    return chord.type >= EIGHTH and not chord.rest and shown and not chord.beam


def _grace_groups(chords: list[Chord]) -> Iterator[list[Chord]]:
    def place(chord: Chord) -> tuple[int, bool] | None:
        return (chord.onset, chord.grace.after) if chord.grace and _is_flagged(chord) else None

    return (list(group) for key, group in groupby(chords, place) if key)


def _beat_groups(chords: list[Chord], measure: Measure, time: Time | None) -> list[list[Chord]]:
    ends = beat_ends(time)
    pickup = bool(chords) and (measure.implicit or chords[0].measure == 0)
    lead = max(time.duration - measure.duration, 0) if time and pickup else 0

    def beat(chord: Chord) -> int:
        bars, onset = divmod(chord.onset + lead, ends[-1])
        return bars * len(ends) + bisect_right(ends, onset)

    groups: list[list[Chord]] = []
    for chord in filter(_is_flagged, chords):
        last = groups[-1][-1] if groups else None
        if last and last.onset + last.duration == chord.onset and beat(last) == beat(chord):
            groups[-1].append(chord)
        else:
            groups.append([chord])
    span = EIGHTH_SPANS.get(time.signatures, 1) if time else 1
    merged: list[list[Chord]] = []
    for _, neighbours in groupby(groups, lambda group: beat(group[0]) // span):
        beats = list(neighbours)
        run = [chord for group in beats for chord in group]
        plain = len(run) == 2 * span and all(chord.duration == QUARTER // 2 for chord in run)
        merged += [run] if plain else beats
    return merged
