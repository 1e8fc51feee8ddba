"""What joins the chords of a part: beams, tuplets, slurs and ties."""

from __future__ import annotations

from engrave.read.infer.beams import EIGHTH, beam_together
from engrave.read.infer.tuplets import portions
from engrave.read.musixml.chords import Sounded
from engrave.read.musixml.work import Work
from engrave.read.tree import Element
from engrave.score.notes import Chord
from engrave.score.score import Part
from engrave.score.spanners import NoteEnd, NoteSpanner, Tuplet


def join_chords(work: Work, part: Part, threads: list[tuple[Element, list[Sounded]]]) -> None:
    """`threads` are those on the part's staves, each with its chords as placed."""
    beams: dict[object, list[Chord]] = {}
    tuplets: dict[object, list[Chord]] = {}
    ends: dict[tuple[Element, int], list[NoteEnd]] = {}
    showings: dict[Element, int] = {}  # a thread may be shown more than once
    slurs = []
    for thread, chords in threads:
        showing = showings[thread] = showings.get(thread, -1) + 1
        slurs += [(slur, showing) for slur in thread.iterchildren("slur")]
        for each in chords:
            if each.beam is not None and each.chord.type >= EIGHTH:
                beams.setdefault((each.beam, showing, each.layer), []).append(each.chord)
            if each.tuplet is not None:
                tuplets.setdefault((each.tuplet, showing, each.layer), []).append(each.chord)
            for element, note in zip(each.notes, each.chord.notes, strict=True):
                ends[element, showing] = [NoteEnd(each.chord, note)]
                ends.setdefault((each.source, showing), []).append(NoteEnd(each.chord, note))
    for group in beams.values():
        beam_together(sorted(group, key=_time))
    for group in tuplets.values():
        group.sort(key=_time)
        part.measures[group[0].measure].spanners.append(Tuplet(group, *portions(group)))
    for slur, showing in slurs:
        left = ends.get((work.required(slur, "left"), showing), [])
        target = work.target(slur, "right")
        right = [] if target is None else ends.get((target, showing), [])
        for spanner in _lines(work, slur, left, right):
            assert spanner.start
            part.measures[spanner.start.chord.measure].spanners.append(spanner)


def _time(chord: Chord) -> tuple[int, int]:
    return chord.measure, chord.onset


def _lines(
    work: Work, slur: Element, left: list[NoteEnd], right: list[NoteEnd]
) -> list[NoteSpanner]:
    tie = work.flag(slur, "tie")
    if left and right and _time(right[0].chord) < _time(left[0].chord):
        left, right = right, left
    if tie and slur.get("right") is None:
        return [NoteSpanner("tie", start, None) for start in left if start.note.pitch]
    if not left or not right:
        if left or right:
            work.warn("a slur or tie with only one end in its part is left out", slur, "spanner")
        return []
    if not tie:
        return [NoteSpanner("slur", left[0], right[0])]
    work.count(len(left) + len(right))
    stops = {stop.note.pitch.semitones: stop for stop in right if stop.note.pitch}
    ties = []
    for start in left:
        if start.note.pitch and (stop := stops.get(start.note.pitch.semitones)):
            start.note.tied_to_next = stop.note.tied_to_previous = True
            ties.append(NoteSpanner("tie", start, stop))
    if not ties:
        work.warn("a tie between different pitches is drawn as a slur", slur, "spanner")
    return ties or [NoteSpanner("slur", left[0], right[0])]
