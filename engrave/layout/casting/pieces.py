"""Cuts long bars into pieces, which the rest of layout takes for measures."""

from __future__ import annotations

from bisect import bisect_right
from itertools import pairwise
from math import inf
from typing import Final

from engrave.layout.geometry.bar import Bar
from engrave.records import replace
from engrave.score.accidentals import add_accidentals
from engrave.score.copies import with_own_notes
from engrave.score.notes import Beam, Chord
from engrave.score.score import Barline, Measure, Part, Score
from engrave.score.spanners import Ending, Line, Moment, NoteEnd, NoteSpanner, Spanner, Tuplet

# As shares of a line: pieces are short enough to fill lines evenly, and none is longer than one.
SHORTEST: Final = 0.05
LONGEST: Final = 0.55
RESTATING: Final = 0.15  # longer, where each piece restates its accidentals, as it may open a line
# How bad a place is for a cut. The longer a piece grows, the worse a place it will take.
AT_A_BARLINE, BETWEEN_WORDS, UNDER_A_NOTE, IN_A_WORD, IN_A_GROUP = 0.0, 0.04, 0.15, 0.5, 1.0

Cut = tuple[int, float]  # an onset, and how many of its grace notes come before


def cuts_in(bar: Bar, room: float) -> list[Cut]:
    xs, end = _places(bar)
    places = sorted(xs)
    flaws = _flaws(bar, places)
    cuts, start = [], 0.0
    shortest = RESTATING if any(_carries_signs(p.measures[0]) for p in bar.parts) else SHORTEST
    for index, place in enumerate(places[1:], 1):
        share = (xs[place] - start) / room
        reach = ((xs[places[index + 1]] if index + 1 < len(places) else end) - start) / room
        due = share >= shortest + (LONGEST - shortest) * flaws[index] or not flaws[index]
        if (due and (end - xs[place]) / room > SHORTEST / 2) or reach > LONGEST + SHORTEST:
            cuts.append(place)
            start = xs[place]
    return cuts


def _carries_signs(measure: Measure) -> bool:
    """Whether some note goes by the accidental of an earlier one."""
    signed = set()
    for note in (note for chord in measure.chords for note in chord.notes):
        if note.accidental:
            signed.add((note.staff, note.pitch))
        elif (note.staff, note.pitch) in signed:
            return True
    return False


def _places(bar: Bar) -> tuple[dict[Cut, float], float]:
    """Where each chord's ink starts in the bar at its tightest, and where the bar ends."""
    columns = {bar.columns[0]: bar.inline_lead}
    for before, column, least in zip(bar.columns, bar.columns[1:], bar.least, strict=False):
        columns[column] = columns[before] + least
    xs: dict[Cut, float] = {(0, 0): 0.0}
    for part in bar.parts:
        for shape in part.chords:
            chord, x = shape.chord, columns[shape.column] + min(shape.shift, 0.0)
            # Grace notes stay with their note, unless they are a passage of their own.
            place = chord.onset, chord.grace.place if chord.grace else 0
            if place[1] or (chord.onset < bar.duration and not (chord.grace and chord.grace.after)):
                xs[place] = min(xs.get(place, x), x)
    return xs, columns[bar.columns[-1]]


def _flaws(bar: Bar, places: list[Cut]) -> list[float]:
    barlines = {line.column.onset for part in bar.parts for line in part.barlines}
    flaws = [
        UNDER_A_NOTE if grace else AT_A_BARLINE if onset in barlines else BETWEEN_WORDS
        for onset, grace in places
    ]
    spans: list[tuple[Cut, Cut, float]] = []
    for part in bar.parts:
        beams: dict[Beam, Cut] = {}
        latest: dict[Beam, Cut] = {}
        closing: dict[int, Cut] = {}  # the last of the grace notes that end a note
        for chord in part.measures[0].chords:
            moment = _moment(chord)
            if chord.beam:
                beams.setdefault(chord.beam, moment)
                latest[chord.beam] = moment
            if chord.duration and not chord.rest:
                spans.append((moment, (chord.onset + chord.duration, -1), UNDER_A_NOTE))
            if chord.grace and chord.grace.after:
                closing[chord.onset] = max(moment, closing.get(chord.onset, moment))
        spans += [((onset, -1), last, IN_A_WORD) for onset, last in closing.items()]
        spans += [(first, latest[beam], IN_A_GROUP) for beam, first in beams.items()]
        for spanner in part.measures[0].spanners:
            if isinstance(spanner, Tuplet):
                spans.append((_moment(spanner.chords[0]), _moment(spanner.chords[-1]), IN_A_GROUP))
        for syllable in part.syllables:
            if (syllable.hyphen or syllable.extender) and syllable.last:
                spans.append((_moment(syllable.shape.chord), _moment(syllable.last), IN_A_WORD))
    for first, last, flaw in spans:
        for index in range(bisect_right(places, first), bisect_right(places, last)):
            if flaws[index] or flaw == IN_A_GROUP:
                flaws[index] = max(flaws[index], flaw)
    return flaws


def _moment(chord: Chord) -> Cut:
    return chord.onset, chord.grace.place if chord.grace else inf


class _Renumbering:
    """From moments of the score to those of its pieces."""

    def __init__(self, cuts: dict[int, list[Cut]], starts: list[int]) -> None:
        self.cuts, self.starts = cuts, starts

    def __call__(self, measure: int, onset: int, graces: float = inf) -> tuple[int, int]:
        start = self.starts[min(measure, len(self.starts) - 1)]
        cuts = self.cuts.get(measure, ())
        piece = bisect_right(cuts, (onset, graces))
        return start + piece, onset - cuts[piece - 1][0] if piece else onset

    def stop(self, measure: int, onset: int, graces: float = 0) -> tuple[int, int]:
        """What stops at a cut stops with the piece before it."""
        return self(measure, onset, graces - 0.5)


def cut_score(score: Score, cuts: dict[int, list[Cut]], starts: list[int]) -> Score:
    """`starts` has the new position of each measure, and of the end."""
    at = _Renumbering(cuts, starts)
    highlights = [
        h._replace(start=at(*h.start, 0), stop=at.stop(*h.stop)) for h in score.highlights
    ]
    excerpt = score.excerpt and range(starts[score.excerpt.start], starts[score.excerpt.stop])
    parts = [_cut_part(part, at) for part in score.parts]
    return replace(score, parts=parts, excerpt=excerpt, highlights=tuple(highlights))


def _cut_part(part: Part, at: _Renumbering) -> Part:
    chords: dict[Chord, Chord] = {}
    measures: list[Measure] = []
    for index, measure in enumerate(part.measures):
        measures += _pieces(measure, index, at)
        for chord in measure.chords:
            piece, onset = at(index, *_moment(chord))
            chords[chord] = replace(chord, measure=piece, onset=onset)
            measures[piece].chords.append(chords[chord])
    for index, measure in enumerate(part.measures):
        for spanner in measure.spanners:
            piece, moved = _moved(spanner, chords, at)
            measures[min(max(piece, at.starts[index]), at.starts[index + 1] - 1)].spanners.append(
                moved
            )
    cut = replace(part, measures=measures)
    if any(_carries_signs(part.measures[index]) for index in at.cuts):
        cut = with_own_notes(cut)
        add_accidentals(cut, courtesy=False)
    return cut


def _pieces(measure: Measure, index: int, at: _Renumbering) -> list[Measure]:
    """With all but its chords and spanners."""
    if index not in at.cuts:
        return [replace(measure, chords=[], spanners=[])]
    onsets = [0, *[onset for onset, _ in at.cuts[index]], measure.duration]
    pieces = [
        Measure(measure.number, max(stop - start, 1), measure.text, True, line=measure.line)
        for start, stop in pairwise(onsets)
    ]
    pieces[0].implicit, pieces[0].print = measure.implicit, measure.print

    def piece_at(onset: int, graces: float = inf) -> tuple[Measure, int]:
        position, own = at(index, onset, graces)
        return pieces[position - at.starts[index]], own

    for change in measure.changes:
        piece, onset = piece_at(change.onset, change.after_graces)
        piece.changes.append(change._replace(onset=onset))
    for direction in measure.directions:
        piece, onset = piece_at(direction.onset + direction.offset, direction.after_graces)
        piece.directions.append(replace(direction, onset=onset, offset=0))
    for harmony in measure.harmonies:
        piece, onset = piece_at(harmony.onset)
        piece.harmonies.append(replace(harmony, onset=onset))
    for figured in measure.figured_bass:
        piece, onset = piece_at(figured.onset)
        piece.figured_bass.append(replace(figured, onset=onset))
    ends = dict(zip(onsets[1:-1][::-1], range(len(pieces) - 1)[::-1], strict=True))
    for barline in measure.barlines:
        if barline.location != "middle":
            pieces[0 if barline.location == "left" else -1].barlines.append(barline)
        elif barline.onset not in ends:
            piece, onset = piece_at(barline.onset, 0)
            piece.barlines.append(barline._replace(onset=onset))
        elif barline.repeat == "forward":
            pieces[ends[barline.onset] + 1].barlines.append(barline._replace(location="left"))
        else:
            pieces[ends[barline.onset]].barlines.append(barline._replace(location="right"))
    for piece in pieces[:-1]:
        if not any(barline.location == "right" for barline in piece.barlines):
            piece.barlines.append(Barline(style="none"))
    return pieces


def _moved(spanner: Spanner, chords: dict[Chord, Chord], at: _Renumbering) -> tuple[int, Spanner]:
    """With the piece in which it starts."""

    def end(old: NoteEnd | None) -> NoteEnd | None:
        return old and old._replace(chord=chords.get(old.chord, old.chord))

    def moment(old: Moment, stops: bool = False) -> Moment:
        measure, onset = (at.stop if stops else at)(old.measure, old.onset, old.after_graces)
        return old._replace(measure=measure, onset=onset)

    if isinstance(spanner, NoteSpanner):
        moved = replace(spanner, start=end(spanner.start), stop=end(spanner.stop))
        first = moved.start or moved.stop
        return first.chord.measure if first else 0, moved
    if isinstance(spanner, Tuplet):
        own = [chords.get(chord, chord) for chord in spanner.chords]
        return own[0].measure, replace(spanner, chords=own)
    if isinstance(spanner, Line):
        start, changes = moment(spanner.start), tuple(map(moment, spanner.changes))
        stop = moment(spanner.stop, spanner.stop[:2] != spanner.start[:2])
        return start.measure, replace(spanner, start=start, stop=stop, changes=changes)
    ending: Ending = replace(spanner, first=at(spanner.first, 0, 0)[0])
    ending.last = at(spanner.last + 1, 0, 0)[0] - 1
    return ending.first, ending
