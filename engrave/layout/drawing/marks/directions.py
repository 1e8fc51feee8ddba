"""Directions as rows of pieces, sorted into the layers in which they are stacked."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Final, Literal

from engrave.layout.core import roles
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Stencil
from engrave.layout.core.wrapping import wrapped
from engrave.layout.drawing.marks.placement import (
    Piece,
    is_above,
    keep_on_page,
    nudge,
    stated_x,
    stated_y,
)
from engrave.layout.geometry.bar import Bar, PartBar
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.layout.symbols.content import content_stencil
from engrave.layout.symbols.note_marks import note_mark
from engrave.score.attributes import StaffDetails
from engrave.score.formatting import Align, Image, Run
from engrave.score.marks import Content, Direction, Words

Layer = Literal["dynamics", "words", "tempo", "rehearsal", "displaced"]

HEAD_MIDDLE: Final = 6.0
LINE_AXIS: Final = -4.6  # of wedges and dashes, from the baseline of the words that they join
WORD_GAP: Final = 5.0
METRONOME_GAP: Final = 8.0
AT_BARLINE: Final = frozenset(("rehearsal", "segno", "coda"))


@dataclass(slots=True, eq=False)
class Row:
    """Marks that read as one line."""

    staff: Staff
    above: bool
    layer: Layer
    pieces: list[Piece]
    moment: tuple[int, int]  # measure and onset
    movable: bool = True  # the file gives it no x

    @property
    def left(self) -> float:
        return min([piece.left for piece in self.pieces])

    @property
    def right(self) -> float:
        return max([piece.right for piece in self.pieces])

    @property
    def fixed(self) -> bool:
        """The file gives it a height."""
        return stated_y(self.staff, self.pieces[0].format) is not None

    def has(self, kind: str) -> bool:
        return any(piece.kind == kind for piece in self.pieces)

    def move(self, x: float) -> None:
        for piece in self.pieces:
            piece.x += x


def family(content: Content) -> str:
    return "image" if isinstance(content, Image) else content.family


def dynamics_side(strip: Strip, staff: Staff, above: bool, fixed: bool) -> tuple[Staff, bool]:
    """What stands between a part's staves hangs from the upper one, so as to share its axis."""
    upper = strip.staves.get(staff.index - 1)
    if above and upper and not fixed and upper.scale == staff.scale:
        return upper, False
    return staff, above


def direction_rows(strip: Strip) -> list[Row]:
    rows: list[Row] = []
    for bar, part in strip.bars:
        for index, measure in enumerate(part.measures, bar.first):
            for direction in measure.directions:
                rows += _rows(strip, bar, index, direction)
            for chord in measure.chords:
                for content in chord.editorial:
                    rows += _rows(
                        strip, bar, index, Direction(chord.onset, chord.staff, (content,))
                    )
            for barline in measure.barlines:
                onset = {"left": 0, "right": measure.duration}.get(barline.location, barline.onset)
                for content in barline.marks:
                    rows.append(_on_barline(strip, bar, index, onset, content))
        for index, direction in _implied(strip, bar, part):
            rows += _rows(strip, bar, index, direction)
    return rows


def _implied(strip: Strip, bar: Bar, part: PartBar) -> list[tuple[int, Direction]]:
    """What a player must be told, though no direction of this part says it."""

    def words(text: str, onset: int, staff: int) -> Direction:
        return Direction(onset, staff, (Words("words", (Run(text),)),), "above")

    found = list(bar.borrowed) if strip.topmost else []
    times = part.right.times or 0
    if strip.topmost and times > 2 and not any(e.last == bar.last for e in strip.span.endings):
        found.append((bar.last, words(f"{times}×", bar.duration, 0)))
    for change in part.measures[0].changes:
        if isinstance(change.value, StaffDetails) and change.value.capo and not _names_capo(part):
            found.append(
                (bar.first, words(f"Capo {change.value.capo}", change.onset, change.staff))
            )
    return found


def _names_capo(part: PartBar) -> bool:
    contents = [content for each in part.measures[0].directions for content in each.content]
    return any(
        "capo" in run.text.lower() for c in contents if isinstance(c, Words) for run in c.runs
    )


def _is_heading(content: Content) -> bool:
    """The title of a movement, which hangs centred from the top of a frame of its own."""
    format = content.format
    return (
        family(content) == "words"
        and format.valign == "top"
        and format.halign == "center"
        and format.from_note
    )


def _layer(strip: Strip, direction: Direction, above: bool) -> Layer:
    families = [family(content) for content in direction.content]
    first = direction.content[0]
    if "dynamics" in families:
        return "dynamics"
    if _is_heading(first):
        return "displaced"
    if "rehearsal" in families:
        return "rehearsal"
    if above and (direction.tempo or direction.directive or families[0] in AT_BARLINE):
        return "tempo"
    if not isinstance(first, Words) or first.family != "words":
        return "words"
    font = first.format.font
    if above and font.bold and direction.staff == 0:
        return "tempo"
    if not above:
        between = direction.staff + 1 < strip.part.staves
        return "dynamics" if between or font.italic or not strip.part.has_lyrics else "words"
    return "dynamics" if font.italic or direction.staff else "words"


def _rows(strip: Strip, bar: Bar, measure: int, direction: Direction) -> list[Row]:
    """Its contents follow each other on a line, until one has a place of its own."""
    if not direction.content:
        return []
    staff = strip.staff(direction.staff)
    first = direction.content[0]
    usual = strip.part.has_lyrics or not any(family(c) == "dynamics" for c in direction.content)
    above = is_above(first.format, direction.placement, usual)
    layer = _layer(strip, direction, above)
    if layer == "dynamics":
        fixed = staff.obeys and first.format.default_y is not None
        staff, above = dynamics_side(strip, staff, above, fixed)
    onset = direction.onset + direction.offset
    role = roles.TEMPO if direction.tempo and layer == "tempo" and not staff.obeys else roles.WORDS
    rows: list[Row] = []
    for content in direction.content:
        format = content.format
        x = stated_x(strip, staff, format, measure, direction.onset)
        previous = rows[-1].pieces[-1] if rows else None
        if family(content) == "footnote" and stated_y(staff, format) is None:
            staff, above, layer = list(strip.staves.values())[-1], False, "displaced"
            previous = None  # it goes under everything else
        if previous and _follows(previous, content, staff):
            stencil = content_stencil(content, strip.kit, role)
            end = max(previous.right, previous.x + previous.stencil.advance - WORD_GAP)
            x = end + (METRONOME_GAP if family(content) == "metronome" else WORD_GAP) - stencil.left
        else:
            anchor, halign = _anchor(strip, bar, measure, onset, direction, content, layer)
            if x is not None and not (format.from_note and family(content) == "rehearsal"):
                halign = "left" if halign == "center" or not format.from_note else halign
            stencil = content_stencil(content, strip.kit, role, halign)
            rows.append(Row(staff, above, layer, [], (measure, onset), x is None))
            x = (anchor / staff.scale if x is None else x) + nudge(staff, format)
        room = (strip.span.right_edge - max(strip.span.left_edge, -20.0)) / staff.scale
        stencil = _sized(stencil, staff)
        if stencil.width > room:
            stencil = _narrowed(content, stencil, room, role, strip.kit)
        piece = Piece(family(content), stencil, x, strip.source(measure), format)
        rows[-1].pieces.append(piece)
    for row in rows:
        row.pieces = [piece for piece in row.pieces if piece.stencil.ink]
        if row.pieces:
            _lead_with_dynamic(row, strip.span.x_at(measure, onset) / staff.scale)
            format = row.pieces[0].format
            if layer == "rehearsal" and row.movable and not (format.halign or format.justify):
                row.move(max(nudge(staff, format) - row.left, 0.0))  # out of the margin
            keep_on_page(strip, staff, row.pieces)
    return [row for row in rows if row.pieces]


def _sized(stencil: Stencil, staff: Staff) -> Stencil:
    return stencil if staff.scale <= 1 else stencil.scaled(1 / staff.scale)


def _narrowed(
    content: Content, stencil: Stencil, room: float, role: roles.Role, kit: Kit
) -> Stencil:
    """What is wider than the page is broken into lines, or else made smaller."""
    if isinstance(content, Words):
        stencil = content_stencil(
            content._replace(runs=wrapped(content.runs, role, room, kit)), kit, role
        )
    return stencil.scaled(min(1.0, room / (stencil.width or 1.0)))


def _follows(previous: Piece, content: Content, staff: Staff) -> bool:
    own, before = content.format, previous.format
    if not staff.obeys:
        return True
    same_x = own.default_x is None or own.default_x == before.default_x
    return same_x and (
        own.default_y is None or own.default_y == before.default_y or own.default_x is None
    )


def _lead_with_dynamic(row: Row, column: float) -> None:
    """In "più f" it is the f that stands under the note, if the words are short."""
    if row.movable and len(row.pieces) > 1 and row.pieces[0].kind == "words":
        dynamic = next((piece for piece in row.pieces if piece.kind == "dynamics"), None)
        if dynamic:
            row.move(max(column + HEAD_MIDDLE - (dynamic.left + dynamic.right) / 2, -15.0))


def _anchor(
    strip: Strip,
    bar: Bar,
    measure: int,
    onset: int,
    direction: Direction,
    content: Content,
    layer: Layer,
) -> tuple[float, Align]:
    """Where a direction goes across, and by which of its sides, if the file does not say."""
    x = strip.span.x_at(measure, onset)
    kind = family(content)
    at_start = onset == 0 and measure == bar.first
    if kind == "dynamics":
        if content.format.halign in ("left", "right"):
            return x, "left"
        return (x + HEAD_MIDDLE if onset != bar.duration else x - 12), "center"
    if at_start and bar is strip.span.bars[0] and _is_heading(content):
        return (strip.span.width - strip.span.indent) / 2, "center"
    if kind == "staff-divide":
        return bar.end + WORD_GAP, "left"
    if onset == bar.duration and measure == bar.last:
        return bar.end, "center" if kind in AT_BARLINE else "right"
    if at_start and kind in AT_BARLINE:
        return (bar.content_x if bar is strip.span.bars[0] else bar.x), "center"
    aligned = content.format.halign or content.format.justify
    automatic = layer == "tempo" and not strip.span.authored
    if at_start and bar.time_x is not None and (direction.directive or automatic) and not aligned:
        return bar.time_x, "left"
    return x, "left"


def _on_barline(strip: Strip, bar: Bar, measure: int, onset: int, content: Content) -> Row:
    above = isinstance(content, Words | Image) or content.get("type") != "inverted"
    staff = strip.first_staff if above else list(strip.staves.values())[-1]
    if isinstance(content, Words | Image) or content.family != "fermata":
        stencil = content_stencil(content, strip.kit, roles.WORDS, "center")
    else:
        stencil = note_mark(content, strip.kit, above)
    if onset == 0:
        x = bar.content_x if bar is strip.span.bars[0] else bar.x
    else:
        x = bar.x_at(measure, onset) + (bar.barline_width / 2 if onset == bar.duration else -10)
    x = x / staff.scale + nudge(staff, content.format)
    piece = Piece(family(content), stencil, x, strip.source(measure), content.format)
    return Row(staff, above, "words", [piece], (measure, onset))
