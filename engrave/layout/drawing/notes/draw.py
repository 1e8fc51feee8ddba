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
from engrave.score.formatting import PLAIN
from engrave.score.notes import Pitch

_X: Final = attrgetter("x")
# Makes a named tuple in half the time, which counts once for each note.
_make: Final = tuple.__new__

# How far from its usual x a stated one is believed. Further off, it seems another note's.
BY_ITS_HEAD: Final = {"dot": (-6.0, 25.0), "accidental": (-35.0, 6.0)}
FRET_MARGIN: Final = 1.5
# A grace note's slash, from its stem's tip: across, and towards the head. It outlasts a beam.
SLASH: Final = (-6.0, 22.0, 12.0, 7.0)
SLASH_ON_BEAM: Final = (-7.0, 17.0, 12.0, -6.0)
SLASH_PER_BEAM: Final = 5.0


def reset_chords(strip: Strip) -> None:
    """Hands each staff its chords, with their stems as they would be without beams."""
    strict = strip.span.strict
    for index, staff in strip.staves.items():
        staff.strict = strict
        shapes: list[ChordShape] = []
        for _, part in strip.bars:
            shapes += part.shapes[index]
        for shape in shapes:
            shape.ink = ()
            shape.tip = shape.natural_tip
            if shape.side:
                staff.polyphonic = True
            if staff.obeys and (shape.chord.stem_format is not PLAIN or shape.chord.rest):
                take_stated_length(shape, staff, strict)
            if shape.chord.rest and not strict:
                recall_rest(shape)
        if staff.obeys and staff.polyphonic:
            fit_stated_voices(shapes, strip)
        shapes.sort(key=_X)
        staff.shapes, staff.xs = shapes, [shape.x for shape in shapes]
        staff.marked = [shape for shape in shapes if shape.marked]
        staff.rests = [shape for shape in shapes if shape.chord.rest]


class _Pen:
    """Ink that many items share. Pages then hold far fewer objects for the cycle collector."""

    __slots__ = ("ledgers", "names", "stem_width", "stems")

    def __init__(self, kit: Kit) -> None:
        self.names: dict[Pitch | None, str | None] = {None: None}
        self.ledgers: dict[Box, tuple[Ink, ...]] = {}  # with x from the chord
        self.stems: dict[tuple[float, float], tuple[Ink, ...]] = {}  # by width and length
        self.stem_width = kit.style.stem


def draw_chords(strip: Strip) -> None:
    kit = strip.kit
    pen: _Pen = kit.cache.get(("pen",)) or kit.cache.setdefault(("pen",), _Pen(kit))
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
                _draw_heads(shape, staff, pen)
                if shape.stemmed and not shape.follows:  # a chord's first shape draws all of it
                    _draw_stem(shape, staff, strip, pen)
            ink += shape.ink
        staff.cover_boxes(ink)


def _draw_heads(shape: ChordShape, staff: Staff, pen: _Pen) -> None:
    items, x, names = staff.items, shape.x, pen.names
    part, bar = shape.source.part, shape.source.bar
    for box in shape.ledgers:
        line = pen.ledgers.get(box)
        if line is None:
            line = pen.ledgers[box] = (Rect(box[0], box[1], box[2] - box[0], box[3] - box[1]),)
        items.append(Item("ledger-line", line, x, 0.0, shape.source))
    for head in shape.heads:
        if not head.visible:
            _draw_signs(shape, head, head.y, staff, shape.source)
            continue
        note, stencil, left, y = head.note, head.stencil, x + head.x, head.y
        try:
            name = names[note.pitch]
        except KeyError:
            name = names[note.pitch] = str(note.pitch)
        source = _make(Source, (part, bar, name, note.serial if note.serial >= 0 else None))
        right = left + stencil.right
        shape.ink += ((left, y + stencil.top, right, y + stencil.bottom),)
        if shape.look:
            items.append(Item("notehead", stencil.ink, left, y, source, None, stencil.label))
        elif not note.head or note.head.shape != "none":
            color = (note.head and note.head.format.color) or note.format.color
            items.append(
                Item("notehead", stencil.ink, left, y, source, color, stencil.label, note.format.id)
            )
            if shape.state.tab:
                staff.line_gaps.append((left - FRET_MARGIN, y, right + FRET_MARGIN, y))
        if shape.signs:
            _draw_signs(shape, head, y, staff, source)


def _draw_signs(shape: ChordShape, head: Head, height: float, staff: Staff, source: Source) -> None:
    for owner, sign in shape.signs:
        if owner is head and (head.visible or sign.kind == "dot"):
            kind, stencil, x, y, format = sign
            x, y = x + shape.x, y + height
            item = Item(kind, stencil.ink, x, y, source, head.note.format.color, stencil.label)
            if format is not PLAIN:
                if kind != "articulation":  # its height is that of its pitch
                    format = format._replace(default_y=None)
                item.x, item.y = note_point(staff, format, shape.x - stencil.left, x, y)
                if kind in BY_ITS_HEAD and not staff.strict:
                    least, most = BY_ITS_HEAD[kind]
                    item.x = item.x if least <= item.x - x <= most else x
                item.color, item.id = format.color or item.color, format.id
            staff.items.append(item)
            shape.ink += (stencil.box(item.x, item.y),)


def _draw_rest(shape: ChordShape, staff: Staff, kit: Kit) -> None:
    head = shape.heads[0]
    stencil, format = head.stencil, head.note.format
    y = shape.tip
    staff.items.append(
        Item("rest", stencil.ink, shape.x, y, shape.source, format.color, None, format.id)
    )
    shape.ink += (stencil.box(shape.x, y),)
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


def _draw_stem(shape: ChordShape, staff: Staff, strip: Strip, pen: _Pen) -> None:
    chord = shape.chord
    foot_head = shape.heads[-1 if shape.up else 0]
    if not foot_head.visible:
        heads = reversed(shape.heads) if shape.up else shape.heads
        foot_head = next(head for head in heads if shape.top <= head.y <= shape.bottom)
    foot = shape.tab_foot if shape.state.tab else foot_head.y + foot_head.stem_y
    tip = shape.tip
    top, bottom = own_top, own_bottom = (tip, foot) if tip < foot else (foot, tip)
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
    width = pen.stem_width if shape.size >= 1.0 else pen.stem_width * 0.85
    x, length = shape.x + shape.stem_x, bottom - top
    left = x - width / 2.0
    color = None
    if not shape.look or chord.stem_format is not PLAIN:
        color = chord.stem_format.color or foot_head.note.format.color
    ink = pen.stems.get((width, length))
    if ink is None:
        ink = pen.stems[width, length] = (_make(Rect, (0.0, 0.0, width, length)),)
    if chord.stem == "double":
        start = shape.top if shape.up else shape.bottom - length
        edge = shape.x if shape.up else shape.x + shape.width - width
        ink = (Rect(left, top, width, length), Rect(edge, start, width, length))
        staff.items.append(Item("stem", ink, 0.0, 0.0, shape.source, color))
        shape.ink += ((edge, start, edge + width, start + length),)
    else:
        staff.items.append(Item("stem", ink, left, top, shape.source, color))
    shape.ink += ((left, own_top, x + width / 2.0, own_bottom),)
    if shape.flag:
        staff.items.append(Item("flag", shape.flag.ink, x, tip, shape.source, color))
        shape.ink += (shape.flag.box(x, tip),)
    if chord.grace and chord.grace.slash and (not chord.beams or chord.beams[0] == "begin"):
        staff.items.append(
            Item("grace-slash", _slash(shape, x, tip, width), 0.0, 0.0, shape.source, color)
        )


def _slash(shape: ChordShape, x: float, tip: float, width: float) -> tuple[Ink, ...]:
    inward = shape.size if shape.up else -shape.size
    x0, y0, x1, y1 = SLASH_ON_BEAM if shape.chord.beam else SLASH
    y0 += SLASH_PER_BEAM * max(len(shape.chord.beams) - 1, 0)
    points = (x + x0 * shape.size, tip + y0 * inward, x + x1 * shape.size, tip + y1 * inward)
    return (Path("ML", points, width),)
