"""Articulations, fingerings, ornaments and fermatas."""

from __future__ import annotations

import math
from typing import Final

from engrave.layout.core.boxes import touches
from engrave.layout.core.stencil import Stencil
from engrave.layout.drawing.marks.arbiter import NUDGE, near_enough, settle
from engrave.layout.drawing.marks.bar_marks import outlives
from engrave.layout.drawing.marks.placement import (
    STRAY,
    Piece,
    is_above,
    keep_on_page,
    note_point,
    note_x,
    place,
    stated_y,
)
from engrave.layout.geometry.chord import ChordShape, Head
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.layout.measuring.chords.beside import AFTER, BEFORE, BETWEEN
from engrave.layout.symbols.note_marks import PHRASE_ENDS, join_substitutions, note_mark
from engrave.score.formatting import Format
from engrave.score.marks import Mark
from engrave.score.spanners import NoteSpanner

# These stay by the head, inside the staff if need be, and inside a slur.
CLOSE: Final = frozenset(("staccato", "tenuto", "detached-legato", "staccatissimo", "spiccato"))
# Outward from the note. The first three go under a slur that passes over them.
ORDER: Final = ("articulation", "fingering", "technical", "accidental-mark", "ornament")
UNDER_SLURS: Final = 3
BEND_OVER_STAFF: Final = 14.0
HEAD_GAP: Final = 3.0
PADDING: Final = 3.5

Attached = tuple[ChordShape, Head, Mark, bool]  # and whether it is above


def attached_marks(strip: Strip) -> list[Attached]:
    found: list[Attached] = []
    for staff in strip.staves.values():
        columns: dict[object, list[Attached]] = {}
        for shape in staff.marked:
            for head in shape.heads:
                for mark in join_substitutions(head.note.marks) if head.note.marks else ():
                    beside = (
                        mark.family == "arpeggiate" or mark.name in BEFORE or mark.name in AFTER
                    )
                    if (not shape.replaced or outlives(strip, shape, mark)) and not beside:
                        entry = (shape, head, mark, _above(shape, mark, strip))
                        moment = shape if shape.chord.grace else shape.column
                        columns.setdefault(moment, []).append(entry)
        for marks in columns.values():
            found += _in_order(_shown(marks)) if len(marks) > 1 else marks
    return found


def _above(shape: ChordShape, mark: Mark, strip: Strip) -> bool:
    if mark.family == "fermata" and mark.get("type"):
        return mark.get("type") != "inverted"
    if mark.name == "strong-accent" and mark.get("type"):
        usual = mark.get("type") == "up"
    elif mark.name in BETWEEN or mark.name == "bend":
        usual = True
    elif shape.side:
        usual = shape.side < 0
    elif mark.family == "articulation" and mark.name != "strong-accent":
        sung = shape.chord.lyrics and mark.name not in CLOSE
        usual = not shape.up or bool(sung)
    else:
        usual = not (
            mark.family == "fingering" and shape.staff and shape.staff + 1 == strip.part.staves
        )
    return is_above(mark.format, None, usual)


def _shown(marks: list[Attached]) -> list[Attached]:
    """Of all at one moment. A chord shows a sign once, but a number for each note.

    Where two voices have the same sign, each takes its own side.
    """
    shown: list[Attached] = []
    own: set[tuple[object, ...]] = set()
    taken: set[tuple[object, ...]] = set()
    for shape, head, mark, above in sorted(marks, key=_is_inner):
        fermata = mark.family == "fermata"
        if not (mark.text and mark.family in ("fingering", "technical", "accidental-mark")):
            sign = (mark.name,) if fermata else (mark.name, mark.text, mark.children)
            if (shape, sign, above) in own:
                continue
            own.add((shape, sign, above))
            if (sign, above) in taken and (shape.side or fermata):
                # One fermata holds all the voices; a second is shown only by a voice of its own.
                above = not above
                if fermata and ((sign, above) in taken or shape.side != (-1 if above else 1)):
                    continue
            taken.add((sign, above))
        shown.append((shape, head, mark, above))
    return shown


def _is_inner(entry: Attached) -> bool:
    shape, _, _, above = entry
    return not shape.visible or shape.side == (1 if above else -1)


def _in_order(marks: list[Attached]) -> list[Attached]:
    """Outward from the notes. Numbers stack as their heads do, whatever their voices."""

    def outward(entry: Attached) -> tuple[bool, int, bool, bool, float]:
        _, head, mark, above = entry
        return (
            mark.name != "bend",
            _rank(mark),
            mark.name not in CLOSE,
            mark.name != "staccato",
            -head.y if above else head.y,
        )

    return sorted(marks, key=outward)


def _rank(mark: Mark) -> int:
    return ORDER.index(mark.family) if mark.family in ORDER else len(ORDER)


def draw_close_marks(strip: Strip, marks: list[Attached]) -> list[Attached]:
    """Draws what goes inside slurs, and returns the rest."""
    slur_ends = (
        {
            end.chord
            for spanner in strip.spanners
            if isinstance(spanner, NoteSpanner) and spanner.kind == "slur"
            for end in (spanner.start, spanner.stop)
            if end
        }
        if marks
        else set()
    )
    later = []
    # What stacks on a mark that waits for a slur must wait too.
    waiting = {(shape.column, shape.staff) for shape, *_ in marks if shape.chord in slur_ends}
    for entry in marks:
        shape, _, mark, above = entry
        stacked = mark.family == "fingering" and (shape.column, shape.staff) in waiting
        if mark.name in CLOSE and _draw_close(strip, shape, mark, above):
            continue
        if mark.name not in CLOSE and (
            _rank(mark) >= UNDER_SLURS
            or shape.chord in slur_ends
            or stacked
            or mark.name in BETWEEN
        ):
            later.append(entry)
        else:
            _draw_outside(strip, entry)
    return later


def draw_outer_marks(strip: Strip, marks: list[Attached], fermatas: bool) -> None:
    for entry in marks:
        if (entry[2].family == "fermata") == fermatas:
            _draw_outside(strip, entry)


def _stencil(strip: Strip, shape: ChordShape, mark: Mark, above: bool) -> Stencil:
    stencil = note_mark(mark, strip.kit, above)
    return stencil.scaled(shape.size) if shape.size < 1 and mark.family != "fermata" else stencil


def _draw_close(strip: Strip, shape: ChordShape, mark: Mark, above: bool) -> bool:
    staff = strip.staves[shape.staff]
    if staff.state.tab:
        return False
    stencil = _stencil(strip, shape, mark, above)
    if (stated := stated_y(staff, mark.format)) is not None:
        x = note_x(staff, mark.format, shape.x - stencil.left, shape.center)
        if settle(strip, staff, [(stencil, x, stated)], reach=NUDGE, adrift=STRAY):
            return False
        mark = mark._replace(format=Format(color=mark.format.color, id=mark.format.id))
    outward = -1 if above else 1
    on_stem = shape.stemmed and shape.up == above
    alone = len({m.name for h in shape.heads for m in h.note.marks if _rank(m) == 0}) == 1
    x = shape.x + shape.stem_x if on_stem and alone and mark.name != "tenuto" else shape.center
    x = note_x(staff, mark.format, shape.x - stencil.left, x)
    half = stencil.height / 2
    middle = shape.edge(above) + outward * (HEAD_GAP * shape.size + half)
    if -half - 2 < middle < staff.height + half + 2:
        if half > 3.5:  # too tall for a space
            return False
        middle = outward * (math.ceil((outward * middle - 5.5) / 10) * 10 + 5)
    y = middle - (stencil.top + stencil.bottom) / 2
    if staff.obeys and (mark.format.relative_y or mark.format.relative_x):
        y -= mark.format.relative_y / staff.scale
        move = settle(strip, staff, [(stencil, x, y)])
        if move is None:
            return False
        y += move[1]
    box = stencil.box(x, y)
    if staff.polyphonic:
        near = [b for other in staff.shapes_between(x, x) if other is not shape for b in other.ink]
        if touches(box, near + staff.beams, 1.0):
            return False
    if touches(box, staff.ties, 1.0):
        clear = [
            tie[1] - half - 2 if above else tie[3] + half + 2
            for tie in staff.ties
            if touches(box, [tie], 1.0)
        ]
        y += (min(clear) if above else max(clear)) - middle
        box = stencil.box(x, y)
    staff.add(mark.family, stencil, x, y, shape.source, mark.format)
    shape.ink += (box,)
    return True


def _draw_outside(strip: Strip, entry: Attached) -> None:
    shape, head, mark, above = entry
    staff = strip.staves[shape.staff]
    if mark.name in ("fret", "string") and any(each.state.tab for each in strip.staves.values()):
        return  # the tablature shows them
    stencil = _stencil(strip, shape, mark, above)
    if not stencil.ink:
        return
    x = shape.center
    if mark.name == "bend":
        _draw_bend(strip, staff, shape, head, mark, stencil)
        return
    if mark.name in BETWEEN:
        x = _before_next(strip, staff, shape) - stencil.right
    elif mark.name.startswith("delayed"):
        x = (shape.center + _before_next(strip, staff, shape) + 10) / 2
    stated = note_x(staff, mark.format, shape.x - stencil.left, x)
    x = stated if near_enough(strip, stated, min(x, shape.x) - STRAY, x + STRAY) else x
    in_staff = mark.name == "caesura" or mark.name in PHRASE_ENDS
    if in_staff and stated_y(staff, mark.format) is None:
        y = 10 - stencil.bottom if mark.name == "caesura" else 0.0
        _, y = note_point(staff, mark.format, x, x, y)
        staff.add(mark.family, stencil, x, y, shape.source, mark.format)
        return
    piece = Piece(mark.family, stencil, x, shape.source, mark.format)
    keep_on_page(strip, staff, [piece])
    padding = PADDING if _rank(mark) < UNDER_SLURS else None
    item = place(strip, staff, [piece], above, padding=padding)[0]
    shape.ink += (stencil.box(item.x, item.y),)


def _before_next(strip: Strip, staff: Staff, shape: ChordShape) -> float:
    """Just short of the voice's next chord, or of the barline."""
    chord = shape.chord
    x = strip.span.x_at(chord.measure, chord.onset + chord.duration) / staff.scale
    starts = [box[0] for near in staff.shapes_between(x, x) if near.x >= x - 1 for box in near.ink]
    return max(min([x, *starts]) - 4, shape.x + shape.width + 8)


def _draw_bend(
    strip: Strip, staff: Staff, shape: ChordShape, head: Head, mark: Mark, stencil: Stencil
) -> None:
    """It rises from beside its head or number, after any earlier bend of that note."""
    if staff.state.tab:  # its arrow clears the staff, from whichever string
        from engrave.layout.symbols.bends import bend

        stencil = bend(mark, strip.kit, head.y + BEND_OVER_STAFF)
    x = max([box[2] for box in shape.ink if box[1] - 3 < head.y < box[3] + 3], default=shape.x) + 1
    x, y = note_point(staff, mark.format, shape.x - stencil.left, x, head.y)
    staff.add(mark.family, stencil, x, y, shape.source, mark.format)
    shape.ink += (stencil.box(x, y),)
