"""Puts the notes of a chord on their lines, and gives them heads, a stem and a flag."""

from __future__ import annotations

from operator import attrgetter
from typing import Final

from engrave.display.sheet import Source
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Stencil
from engrave.layout.geometry.chord import ChordShape, Column, Head
from engrave.layout.geometry.state import StaffState
from engrave.layout.measuring.chords.ledgers import ledger_lines
from engrave.layout.symbols.heads import flag_glyph, head_glyph, lettered_head, rest_glyph
from engrave.score.formatting import PLAIN
from engrave.score.notes import Chord, Note, Notehead

_HEIGHT: Final = attrgetter("y")

STEM_LENGTH: Final = 35.0
PER_EXTRA_FLAG: Final = 7.5  # from the third flag on
SHORTEST_STEM: Final = 25.0
BEAM_REACH: Final = 60.0  # a beam may yet lengthen a stem by this much
LEDGER_OVERLAP: Final = 1.0  # ledger lines may come a little nearer to other ink than heads may

Look = tuple[float, ...]


def place_notes(
    chord: Chord,
    notes: list[Note],
    staff: int,
    state: StaffState,
    octaves: int,
    column: Column,
    source: Source,
    kit: Kit,
) -> ChordShape:
    """A shape that knows the height of its heads and nothing else yet."""
    top = state.top_degree - 7 * octaves
    step = state.gap / 2.0
    if chord.rest:
        pitch = notes[0].pitch
        stated = pitch is not None and not state.tab
        y = (top - pitch.degree) * step if pitch and stated else rest_line(chord, state)
        heads = [Head(notes[0], y)]
    elif state.tab:
        from engrave.layout.measuring.chords.tablature import fret_heads

        heads = fret_heads(chord, notes, state, source, kit)
    elif len(notes) == 1:
        note = notes[0]
        heads = [Head(note, (top - note.pitch.degree) * step if note.pitch else state.middle)]
    else:
        heads = []
        for note in notes:
            pitch = note.pitch
            heads.append(Head(note, (top - pitch.degree) * step if pitch else state.middle))
    shape = ChordShape(chord, staff, state, column, heads, source)
    shape.visible = heads[0].visible
    if len(heads) > 1:
        heads.sort(key=_HEIGHT)
        top_head, bottom_head = heads[0], heads[-1]
        if not (top_head.visible and bottom_head.visible):
            shown = [head for head in heads if head.visible] or heads
            top_head, bottom_head = shown[0], shown[-1]
        shape.top, shape.bottom, shape.visible = top_head.y, bottom_head.y, top_head.visible
    if chord.shares_head:
        shape.visible = True
    if state.cutaway:
        shape.hide()
    if chord.grace or chord.cue or chord.size:
        shape.size = _size(chord, kit)
    return shape


def rest_line(chord: Chord, state: StaffState) -> float:
    """The middle line, but a whole rest hangs from the one above."""
    line, note_type = state.lines // 2, rest_type(chord, state)
    if note_type == 0 and line:
        return (line - 1) * state.gap
    return line * state.gap if note_type <= 1 else state.middle


def rest_type(chord: Chord, state: StaffState) -> int:
    """A bar rest is a whole rest, or a breve where the metre is that long."""
    if not chord.measure_rest:
        return chord.type
    return -1 if chord.type < 0 and state.time and state.time.duration >= chord.duration else 0


def _size(chord: Chord, kit: Kit) -> float:
    style = kit.style
    if chord.size == "large":
        return style.large_size
    if chord.size == "full":
        return 1.0
    if chord.grace:
        small = chord.cue or chord.size == "grace-cue"
        return style.grace_cue_size if small else style.grace_size
    return style.grace_cue_size if chord.size == "grace-cue" else style.cue_size


def shape_chords(shapes: list[ChordShape], kit: Kit) -> None:
    """Needs the stems' directions. Most chords look like one that has been shaped before."""
    models: dict[Look, ChordShape] = kit.cache.setdefault(("chords",), {})
    for shape in shapes:
        look = _look(shape)
        if look and (model := models.get(look)):
            shape.look_like(model)
            continue
        if shape.chord.rest:
            _shape_rest(shape, kit)
        elif shape.state.tab:
            from engrave.layout.measuring.chords.tablature import shape_frets

            shape_frets(shape)
            if shape.stemmed:
                _add_flag(shape, kit)
        else:
            _shape_heads(shape, kit)
            _shape_stem(shape, kit)
        _claim_room(shape, kit)
        if look:
            models[look] = shape
            shape.look = len(models)


def _look(shape: ChordShape) -> Look | None:
    """All that decides the shape of an ordinary chord; None for any other."""
    chord, state = shape.chord, shape.state
    if chord.rest or chord.tremolo or state.tab or not (shape.visible and state.details.lines):
        return None
    look: Look = (
        chord.type, chord.stem == "none", not chord.beam, not chord.grace,
        shape.follows, shape.up, shape.size, state.height,
    )  # fmt: skip
    for head in shape.heads:
        note = head.note
        if (
            note.head
            or note.format is not PLAIN
            or note.value
            or note.small
            or not note.print_leger
        ):
            return None
        look += (head.y,)
    return look


def _claim_room(shape: ChordShape, kit: Kit) -> None:
    claim = list(shape.boxes)
    if shape.top < -5 or shape.bottom > shape.state.height + 5:
        shape.ledgers = tuple(ledger_lines(shape, kit))
        for left, top, right, bottom in shape.ledgers:
            claim.append((left + LEDGER_OVERLAP, top, right - LEDGER_OVERLAP, bottom))
    if shape.stemmed and shape.chord.beam:
        half, tip = kit.style.stem / 2, shape.natural_tip
        top, bottom = (tip - BEAM_REACH, tip) if shape.up else (tip, tip + BEAM_REACH)
        claim.append((shape.stem_x - half, top, shape.stem_x + half, bottom))
    shape.claim = tuple(claim)


def _shape_rest(shape: ChordShape, kit: Kit) -> None:
    chord, head = shape.chord, shape.heads[0]
    head.stencil = stencil = kit.glyph(rest_glyph(rest_type(chord, shape.state), kit), shape.size)
    shape.width = stencil.right
    shape.natural_tip = head.y
    if shape.visible and not chord.measure_rest:
        # Among other voices its height is settled later, so it claims all of it.
        reach = 60.0 if shape.side else 0.0
        top, bottom = head.y + stencil.top - reach, head.y + stencil.bottom + reach
        shape.boxes += ((stencil.left, top, stencil.right, bottom),)


def _head(
    head: Notehead | None, note_type: int, up: bool, size: float, kit: Kit
) -> tuple[Stencil, float]:
    """Its stencil, starting at x=0, and where the stem meets it."""
    key = ("head", head, note_type if note_type < 2 else 2, up, size)
    found: tuple[Stencil, float] | None = kit.cache.get(key)
    if found is None:
        if head and head.text:
            found = lettered_head(head, note_type, kit, size), 0.0
        else:
            name = head_glyph(head, note_type, up)
            stencil = kit.glyph(name, size)
            anchor = kit.anchor(name, "stemUpSE" if up else "stemDownNW") or (0.0, 0.0)
            found = _between_stems(name, stencil, size, kit), anchor[1] * size
        kit.cache[key] = found
    return found


def _between_stems(name: str, stencil: Stencil, size: float, kit: Kit) -> Stencil:
    """A slash through a head reaches past where its stems stand."""
    left, right = kit.anchor(name, "stemDownNW"), kit.anchor(name, "stemUpSE")
    if not (left and right and 2 < stencil.width - (right[0] - left[0]) * size < stencil.width / 2):
        return stencil.moved(-stencil.left)
    moved, width = stencil.moved(-left[0] * size), (right[0] - left[0]) * size
    return Stencil(moved.ink, 0.0, moved.top, width, moved.bottom, width)


def note_size(note: Note, size: float, kit: Kit) -> float:
    """Of its head, accidental and dots, in a chord of that size."""
    return size * kit.style.cue_size if note.small else size


def _head_size(note: Note, size: float, kit: Kit) -> float:
    """A note's or head's font size counts against the music font's, which is four spaces."""
    points = (note.head.format.font.size if note.head else None) or note.format.font.size
    if not points:
        return note_size(note, size, kit)
    return points / (kit.defaults.music_font.size or 40 / kit.tenths_per_point)


def _shape_heads(shape: ChordShape, kit: Kit) -> None:
    up, size, note_type = shape.up, shape.size, shape.chord.type
    usual = _head(None, note_type, up, size, kit)
    heads = shape.heads
    width = 0.0
    for head in heads:
        note = head.note
        if note.head is None and note.format is PLAIN and not (note.value or note.small):
            head.stencil, head.stem_y = usual
        else:
            own_type = note.value[0] if note.value else note_type
            own_size = _head_size(note, size, kit)
            head.stencil, head.stem_y = _head(note.head, own_type, up, own_size, kit)
        if head.stencil.right > width:
            width = head.stencil.right
    shape.width = width

    # From the stem's foot, the second of two neighbours crosses to the stem's other side.
    overlap = kit.style.stem if note_type > 0 else 1.5
    last_y, crossed = 1e9, True
    for head in reversed(heads) if up else heads:
        stencil = head.stencil
        if head.visible:
            crossed = not crossed and -7 < head.y - last_y < 7
            last_y = head.y
        if crossed and head.visible:
            head.x = width - overlap if up else overlap - stencil.right
        elif up and stencil.right != width:
            head.x = width - stencil.right
        if head.visible:
            x, y = head.x, head.y
            shape.boxes += ((x, y + stencil.top, x + stencil.right, y + stencil.bottom),)


def _shape_stem(shape: ChordShape, kit: Kit) -> None:
    chord, size = shape.chord, shape.size
    half = kit.style.stem / 2
    shape.stem_x = shape.width - half if shape.up else half
    outward = -1.0 if shape.up else 1.0
    near = shape.top if shape.up else shape.bottom
    length = STEM_LENGTH
    flags = chord.type - 2
    if flags > 2:
        length += PER_EXTRA_FLAG * (flags - 2)
    # A stem that points away from the staff is shortened, less so where it carries a flag.
    beyond = (near - shape.state.middle) * outward
    if beyond >= 0 and not chord.grace:
        length -= min(2.5 + beyond / 4, 2.5 if flags > 0 else STEM_LENGTH - SHORTEST_STEM - 2.5)
    if chord.tremolo and chord.tremolo.type != "stop":
        strokes = chord.tremolo.strokes or 2
        length = max(length, 20 + 7.5 * strokes + (13 + 6 * flags if flags > 0 else 0))
    tip = near + outward * length * size
    if not chord.grace and (tip - shape.state.middle) * outward < 0:
        tip = shape.state.middle
    shape.natural_tip = tip
    if chord.type in (0, -1) or chord.stem == "none" or not shape.visible:
        return
    if chord.type < 0:  # the tail of a long or a maxima is on its right, whichever way it points
        shape.stem_x = shape.width - half
    shape.stemmed = True
    top, bottom = (tip, shape.bottom) if shape.up else (shape.top, tip)
    shape.boxes += ((shape.stem_x - half, top, shape.stem_x + half, bottom),)
    if flags > 0:
        _add_flag(shape, kit)


def _add_flag(shape: ChordShape, kit: Kit) -> None:
    chord = shape.chord
    if chord.beam or chord.type < 3 or shape.follows:
        return
    if chord.tremolo and chord.tremolo.type in ("start", "stop"):
        return
    flag = kit.glyph(
        flag_glyph(chord.type, shape.up), shape.size * (0.72 if shape.state.tab else 1)
    )
    # The glyph's outermost flag, not its origin, belongs at the stem's end.
    flag = shape.flag = _at_tip(flag, shape.up, kit)
    if not shape.up:  # a down-stem's flag rises towards the head, and must stop short of it
        shape.natural_tip = max(shape.natural_tip, shape.bottom + 3 * shape.size - flag.top)
    shape.boxes += (flag.box(shape.stem_x, shape.natural_tip),)


def _at_tip(flag: Stencil, up: bool, kit: Kit) -> Stencil:
    key = ("flag", flag)
    moved: Stencil | None = kit.cache.get(key)
    if moved is None:
        moved = kit.cache[key] = flag.moved(-kit.style.stem / 2, -(flag.top if up else flag.bottom))
    return moved
