"""Draws chords and rests where their system has put them."""

from __future__ import annotations

from operator import attrgetter
from typing import Final

from engrave.display.ink import Ink, Path, Rect
from engrave.display.sheet import Item, Source
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Box
from engrave.layout.drawing.marks.placement import note_point
from engrave.layout.drawing.notes.stated import fit_stated_voices, recall_rest, take_stated_length
from engrave.layout.geometry.chord import ChordShape, Head
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.layout.measuring.chords.heads import rest_type
from engrave.layout.measuring.chords.tablature import stem_foot
from engrave.score.formatting import PLAIN
from engrave.score.notes import Pitch

_X: Final = attrgetter("x")
_make: Final = (
    tuple.__new__
)  # makes a named tuple in half the time, which counts once for each note

FRET_MARGIN: Final = 1.5
# A grace note's slash, from its stem's tip: across, and towards the head. It outlasts a beam.
SLASH: Final = (-6.0, 22.0, 12.0, 7.0)
SLASH_ON_BEAM: Final = (-7.0, 17.0, 12.0, -6.0)
SLASH_PER_BEAM: Final = 5.0


def reset_chords(strip: Strip) -> None:
    """Hands each staff its chords, with their stems as they would be without beams."""
    for index, staff in strip.staves.items():
        shapes = [shape for _, part in strip.bars for shape in part.shapes[index]]
        for shape in shapes:
            shape.ink = []
            shape.tip = shape.natural_tip
            if shape.side:
                staff.polyphonic = True
            if staff.obeys and (shape.chord.stem_format is not PLAIN or shape.chord.rest):
                take_stated_length(shape, staff, strip.span.strict)
            if shape.chord.rest and not strip.span.strict:
                recall_rest(shape)
        if staff.obeys and staff.polyphonic:
            fit_stated_voices(shapes, strip)
        staff.shapes = sorted(shapes, key=_X)
        staff.xs = list(map(_X, staff.shapes))


def draw_chords(strip: Strip) -> None:
    kit = strip.kit
    names: dict[Pitch, str] = kit.cache.setdefault(("pitch names",), {})
    for staff in strip.staves.values():
        ink: list[Box] = []
        for shape in staff.shapes:
            if not shape.visible:
                if not shape.signs or shape.replaced:
                    continue
                for head in shape.heads:  # a hidden note may still ask for its dot
                    _draw_signs(shape, head, head.y, staff, shape.source)
            elif shape.chord.rest:
                _draw_rest(shape, staff, kit)
            else:
                _draw_heads(shape, staff, names)
                if shape.stemmed:
                    _draw_stem(shape, staff, strip)
            ink += shape.ink
        staff.cover_boxes(ink)


def _draw_heads(shape: ChordShape, staff: Staff, names: dict[Pitch, str]) -> None:
    items, x = staff.items, shape.x
    part, bar, _, _ = shape.source
    for left, top, right, bottom in shape.ledgers:
        line = (_make(Rect, (x + left, top, right - left, bottom - top)),)
        items.append(Item("ledger-line", line, 0.0, 0.0, shape.source))
    for head in shape.heads:
        if not head.visible:
            _draw_signs(shape, head, head.y, staff, shape.source)
            continue
        note, stencil, left, y = head.note, head.stencil, x + head.x, head.y
        name = None
        if note.pitch:
            name = names.get(note.pitch) or names.setdefault(note.pitch, str(note.pitch))
        source = _make(Source, (part, bar, name, note.serial if note.serial >= 0 else None))
        color = note.format.color
        box = (left, y + stencil.top, left + stencil.right, y + stencil.bottom)
        shape.ink.append(box)
        if note.head:
            color = note.head.format.color or color
        if not note.head or note.head.shape != "none":
            items.append(
                Item("notehead", stencil.ink, left, y, source, color, stencil.label, note.format.id)
            )
            if shape.state.tab:
                staff.line_gaps.append((left - FRET_MARGIN, y, box[2] + FRET_MARGIN, y))
        if shape.signs:
            _draw_signs(shape, head, y, staff, source)


def _draw_signs(shape: ChordShape, head: Head, height: float, staff: Staff, source: Source) -> None:
    for owner, (kind, stencil, x, y, format) in shape.signs:
        if owner is head and (head.visible or kind == "dot"):
            x, y = x + shape.x, y + height
            if format is not PLAIN:
                if kind != "articulation":  # its height is that of its pitch
                    format = format._replace(default_y=None)
                x, y = note_point(staff, format, shape.x - stencil.left, x, y)
            color = format.color or head.note.format.color
            staff.items.append(
                Item(kind, stencil.ink, x, y, source, color, stencil.label, format.id)
            )
            shape.ink.append(stencil.box(x, y))


def _draw_rest(shape: ChordShape, staff: Staff, kit: Kit) -> None:
    head = shape.heads[0]
    stencil, format = head.stencil, head.note.format
    y = shape.tip
    staff.items.append(
        Item("rest", stencil.ink, shape.x, y, shape.source, format.color, None, format.id)
    )
    shape.ink.append(stencil.box(shape.x, y))
    if shape.chord.type <= 1:
        reach, thickness = kit.style.ledger_extension, kit.style.ledger_line
        # A whole rest hangs from a line and a half rest sits on one; longer ones join two.
        for at in (y,) if rest_type(shape.chord, shape.state) >= 0 else (y - 10, y):
            if not 0 <= at <= staff.height and (staff.height or at == y):
                width = stencil.right + 2 * reach
                line = (Rect(shape.x - reach, at - thickness / 2, width, thickness),)
                staff.items.append(Item("ledger-line", line, 0.0, 0.0, shape.source))
    if shape.signs:
        _draw_signs(shape, head, y, staff, shape.source)


def _draw_stem(shape: ChordShape, staff: Staff, strip: Strip) -> None:
    chord = shape.chord
    if shape.follows:
        return  # the chord's first shape draws all of it
    for foot_head in reversed(shape.heads) if shape.up else shape.heads:
        if shape.top <= foot_head.y <= shape.bottom:
            break
    foot = stem_foot(shape) if shape.state.tab else foot_head.y + foot_head.stem_y
    tip = shape.tip
    own_top, own_bottom = top, bottom = (tip, foot) if tip < foot else (foot, tip)
    for other in shape.others:
        strip.crossed = True
        offset = strip.offset(staff, other.staff)
        far = other.bottom if shape.up else other.top
        ends = [far + offset] if chord.beam else [far + offset, other.tip + offset]
        top, bottom = min(top, *ends), max(bottom, *ends)
        if not chord.beam:
            tip = top if shape.up else bottom
        if strip.settled:
            own_top, own_bottom = max(top, min(own_top, -20)), min(bottom, max(own_bottom, 60))
    width = strip.kit.style.stem * (1.0 if shape.size >= 1 else 0.85)
    x = shape.x + shape.stem_x
    color = chord.stem_format.color or foot_head.note.format.color
    ink: tuple[Ink, ...] = (_make(Rect, (x - width / 2, top, width, bottom - top)),)
    if chord.stem == "double":
        length = bottom - top
        left, start = (
            (shape.x, shape.top)
            if shape.up
            else (shape.x + shape.width - width, shape.bottom - length)
        )
        ink += (Rect(left, start, width, length),)
        shape.ink.append((left, start, left + width, start + length))
    staff.items.append(Item("stem", ink, 0.0, 0.0, shape.source, color))
    shape.ink.append((x - width / 2, own_top, x + width / 2, own_bottom))
    if shape.flag:
        staff.items.append(Item("flag", shape.flag.ink, x, tip, shape.source, color))
        shape.ink.append(shape.flag.box(x, tip))
    if chord.grace and chord.grace.slash and (not chord.beams or chord.beams[0] == "begin"):
        inward = shape.size if shape.up else -shape.size
        x0, y0, x1, y1 = SLASH_ON_BEAM if chord.beam else SLASH
        y0 += SLASH_PER_BEAM * max(len(chord.beams) - 1, 0)
        slash = (x + x0 * shape.size, tip + y0 * inward, x + x1 * shape.size, tip + y1 * inward)
        ink = (Path("ML", slash, width),)
        staff.items.append(Item("grace-slash", ink, 0.0, 0.0, shape.source, color))
