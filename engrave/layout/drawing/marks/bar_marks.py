"""What belongs to a whole bar: a multi-bar rest, or a sign that repeats it."""

from __future__ import annotations

from typing import Final

from engrave.layout.drawing.marks.placement import Piece, place
from engrave.layout.geometry.bar import Bar, PartBar
from engrave.layout.geometry.chord import ChordShape
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.layout.measuring.chords.beside import BETWEEN
from engrave.layout.symbols.times import number_stencil
from engrave.score.attributes import MeasureStyle
from engrave.score.formatting import PLAIN
from engrave.score.marks import Mark

REPEAT_SIGNS: Final = {1: "repeat1Bar", 2: "repeat2Bars", 4: "repeat4Bars"}
REST_MARGIN: Final = 12.0
BESIDE_SIGNS: Final = 4.0  # the least gap from a repeat sign to a clef, key or time


def draw_bar_signs(strip: Strip) -> None:
    for bar, part in strip.bars:
        if bar.multiple_rest:
            for staff in strip.staves.values():
                _draw_multiple_rest(strip, staff, bar, part)
        for index, place_in_pattern in part.repeated.items():
            style = part.states[index].style
            if style and index in strip.staves:
                _draw_repeat(strip, strip.staves[index], bar, part, style, place_in_pattern)


def _draw_multiple_rest(strip: Strip, staff: Staff, bar: Bar, part: PartBar) -> None:
    style = part.rest_style
    end = min(
        bar.content_end(position, index)
        for position, each in enumerate(bar.parts)
        for index in (range(len(each.states)) if each.signs else (0,))
    )
    left = bar.content_x / staff.scale + REST_MARGIN
    width = end / staff.scale - REST_MARGIN - left
    count = len(part.measures)
    from engrave.layout.symbols.rests import multiple_rest

    rest = multiple_rest(
        count, max(width, 10.0), count == 1 or bool(style and style.use_symbols), strip.kit
    )
    format = style.format if style else PLAIN
    staff.add("rest", rest, left, staff.state.middle, part.source, format)
    _draw_count(strip, staff, count, left + width / 2, part)


def _draw_count(strip: Strip, staff: Staff, count: int, x: float, part: PartBar) -> None:
    number = number_stencil(count, strip.kit).labelled(str(count))
    place(strip, staff, [Piece("measure-count", number, x, part.source)], True)


def _draw_repeat(
    strip: Strip, staff: Staff, bar: Bar, part: PartBar, style: MeasureStyle, place_in_pattern: int
) -> None:
    """The sign stands in the middle of the bars that it repeats."""
    count = style.measures
    left, right = bar.content_x, bar.content_end(strip.position, staff.index)
    if count > 1:
        _center_pauses(part.shapes[staff.index], bar, (left + right) / 2 / staff.scale)
    if place_in_pattern != (count - 1) // 2:
        return
    sign = strip.kit.glyph(REPEAT_SIGNS.get(count, "repeat2Bars"))
    # An author may break the line between the bars.
    on_barline = not count % 2 and bar is not strip.span.bars[-1]
    x = (bar.columns[-1].x if on_barline else (left + right) / 2) / staff.scale
    reach = sign.width / 2 + BESIDE_SIGNS
    if any(box[0] - reach < x < box[2] + reach for box in staff.obstacles):
        x = _amid_signs(staff, left / staff.scale, right / staff.scale)
    if count == 1:
        _center_pauses(part.shapes[staff.index], bar, x)
    staff.add(
        "measure-repeat", sign, x - sign.center, staff.state.middle, part.source, style.format
    )
    if count > 1:
        _draw_count(strip, staff, count, x, part)


def _center_pauses(shapes: list[ChordShape], bar: Bar, x: float) -> None:
    """A fermata on the whole bar has no note to stand over."""
    for shape in shapes:
        if shape.marked and shape.replaced and shape.chord.duration == bar.duration:
            shape.x = x - shape.width / 2


def _amid_signs(staff: Staff, left: float, right: float) -> float:
    """The middle of the widest stretch of a bar that has no clef, key or time in it."""
    signs = sorted(box for box in staff.obstacles if left < box[2] and box[0] < right)
    starts, stops = [left, *(box[2] for box in signs)], [*(box[0] for box in signs), right]
    start, stop = max(zip(starts, stops, strict=True), key=lambda ends: ends[1] - ends[0])
    return (start + stop) / 2


def outlives(strip: Strip, shape: ChordShape, mark: Mark) -> bool:
    """Whether a mark is drawn though slashes or a repeat sign stand for its note.

    A pause or a breath is read from its place in the bar. Other marks need their note.
    """
    style = shape.state.style
    if style is None or shape.state.cutaway:
        return False
    if mark.family == "fermata" or mark.name in BETWEEN:
        return True
    if mark.format.visible and not _is_repeated(strip, shape, mark, style):
        message = "marks on notes that slashes or a repeat sign stand for are left out"
        strip.kit.log.warn("marks-left-out", message, shape.source.part, shape.source.bar)
    return False


def _is_repeated(strip: Strip, shape: ChordShape, mark: Mark, style: MeasureStyle) -> bool:
    """The music that the sign repeats has that mark too."""
    own, measures = shape.chord, strip.part.measures
    if style.kind == "measure-repeat":
        model = measures[max(own.measure - style.measures, 0)]
        chords = [chord for chord in model.chords if chord.onset == own.onset]
    elif style.kind == "beat-repeat":
        chords = [*measures[own.measure - 1].chords] if own.measure else []
        chords += [chord for chord in measures[own.measure].chords if chord.onset < own.onset]
    else:
        return False
    notes = (note for chord in chords if chord.staff == own.staff for note in chord.notes)
    return any((m.name, m.text) == (mark.name, mark.text) for note in notes for m in note.marks)
