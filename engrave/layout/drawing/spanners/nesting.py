"""Draws slurs and tuplets from the shortest to the longest, so that each encloses the last."""

from __future__ import annotations

from operator import itemgetter
from typing import Final

from engrave.layout.core import roles
from engrave.layout.core.intervals import Intervals
from engrave.layout.core.text import plain_text
from engrave.layout.drawing.marks.placement import Piece, is_above, place
from engrave.layout.drawing.spanners.ends import End, note_spanners, system_end
from engrave.layout.drawing.spanners.slurs.draw import draw_slur
from engrave.layout.drawing.spanners.slurs.stretch import Surroundings
from engrave.layout.geometry.chord import ChordShape
from engrave.layout.geometry.system import Strip
from engrave.score.formatting import Format
from engrave.score.spanners import NoteSpanner, Tuplet

LETTERS: Final = {"hammer-on": "H", "pull-off": "P"}

Slur = tuple[NoteSpanner, End | None, End | None]
Bracketed = tuple[Tuplet, list[ChordShape]]


def draw_slurs_and_tuplets(strip: Strip) -> None:
    found = list(note_spanners(strip, "slur", *LETTERS))
    jobs: list[tuple[float, int, Slur | Bracketed]] = []
    for slur in _with_arcs(strip, found):
        left, right = _extent(strip, slur)
        jobs.append((right - left, 0, slur))
    for tuplet in strip.spanners:
        if isinstance(tuplet, Tuplet):
            members = (strip.shapes.get(chord) for chord in tuplet.chords)
            shapes = [shape for shape in members if shape and not shape.replaced]
            if any(shape.visible for shape in shapes):
                jobs.append((shapes[-1].x - shapes[0].x, len(shapes), (tuplet, shapes)))
    if not jobs:
        return
    around = {index: Surroundings(staff) for index, staff in strip.staves.items()} if found else {}
    jobs.sort(key=itemgetter(0, 1))
    slurs = [job for _, _, job in jobs if len(job) == 3]
    if len(slurs) < len(jobs):
        _draw_with_tuplets(strip, [job for _, _, job in jobs], found, around)
    else:
        for slur in slurs:
            draw_slur(strip, *slur, around)
    for spanner, start, stop in found:
        if spanner.kind in LETTERS and spanner.start and start:
            text = spanner.text or LETTERS[spanner.kind]
            _draw_letter(strip, text, spanner.start.format, start, stop)


def _draw_with_tuplets(
    strip: Strip, jobs: list[Slur | Bracketed], slurs: list[Slur], around: dict[int, Surroundings]
) -> None:
    """A tuplet is only planned at its turn, since a longer slur may yet need its place."""
    from engrave.layout.drawing.spanners.tuplets import Plan, draw_tuplets, plan_tuplet

    slur_ends = {end[0] for slur in slurs for end in slur[1:] if end}
    plans: list[tuple[Plan, bool]] = []
    for job in jobs:
        if len(job) == 3:
            draw_slur(strip, *job, around)
        elif plan := plan_tuplet(strip, *job):
            # A slur that starts or ends under a bracket cannot get outside it.
            outside = len(plan.boxes) > 1 and not slur_ends.isdisjoint(plan.shapes)
            plans.append((plan, outside))
            for box in plan.boxes if around and not outside else ():
                around[plan.staff.index].obstacles.add(box[0], box[2], (box, "tuplet"))
    draw_tuplets(strip, plans, around)


def _extent(strip: Strip, slur: Slur) -> tuple[float, float]:
    _, start, stop = slur
    return start[0].x if start else 0.0, stop[0].x if stop else strip.span.width


def _with_arcs(strip: Strip, found: list[Slur]) -> list[Slur]:
    """A hammer-on under a slur needs no arc of its own."""
    slurs = [each for each in found if each[0].kind == "slur"]
    if len(slurs) == len(found):
        return slurs
    arcs: Intervals[NoteSpanner] = Intervals()
    for each in slurs:
        arcs.add(*_extent(strip, each), each[0])
    return slurs + [
        each
        for each in found
        if each[0].kind != "slur"
        and not any(_spans(arc, each[0]) for arc in arcs.between(*_extent(strip, each)))
    ]


def _spans(slur: NoteSpanner, inner: NoteSpanner) -> bool:
    chords = [end.chord for end in (slur.start, inner.start, inner.stop, slur.stop) if end]
    moments = [(chord.measure, chord.onset) for chord in chords]
    together = len({(chord.staff, chord.voice) for chord in chords}) == 1
    return len(chords) == 4 and together and moments == sorted(moments)


def _draw_letter(strip: Strip, text: str, format: Format, start: End, stop: End | None) -> None:
    first = start[0]
    staff = strip.staves[first.staff]
    x = (first.center + (stop[0].center if stop else system_end(strip, staff))) / 2
    label = plain_text(text, roles.TECHNICAL, strip.kit, format, "center")
    piece = Piece("technical", label, x, first.source, Format(color=format.color))
    place(strip, staff, [piece], is_above(format, None, True))
