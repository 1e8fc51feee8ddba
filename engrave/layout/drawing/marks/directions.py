"""Directions as rows of pieces, sorted into the layers in which they are stacked."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from engrave.layout.core import roles
from engrave.layout.core.stencil import Stencil
from engrave.layout.drawing.marks.anchors import AT_BARLINE, anchor
from engrave.layout.drawing.marks.fitting import enclose, fitted, shared_enclosures, unenclosed
from engrave.layout.drawing.marks.placement import (
    Piece,
    is_above,
    keep_on_page,
    nudge,
    stated_y,
)
from engrave.layout.drawing.marks.rows import (
    HEAD_MIDDLE,
    METRONOME_GAP,
    WORD_GAP,
    Layer,
    Row,
    dynamics_side,
)
from engrave.layout.drawing.marks.tempo import lifted
from engrave.layout.geometry.bar import Bar, PartBar
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.layout.symbols.content import content_stencil
from engrave.layout.symbols.note_marks import note_mark
from engrave.records import replace
from engrave.score.attributes import StaffDetails
from engrave.score.formatting import PLAIN, Image, Run
from engrave.score.marks import Content, Direction, Mark, Words, family
from engrave.score.score import Measure

INSIDE_BRACKETS: Final = 2.0


def direction_rows(strip: Strip) -> list[Row]:
    rows: list[Row] = []
    for bar, part in strip.bars:
        rising = lifted(strip, bar)
        leaving = {each for each in rising if each.system != "also-top"} if rising else ()
        for direction in rising if strip.topmost else ():
            rows += _rows(strip, bar, bar.first, replace(direction, staff=0, placement="above"))
        if strip.borrowed:
            rows += _of_hidden_parts(strip, bar)
        for index, measure in enumerate(part.measures, bar.first):
            for direction in measure.directions:
                if direction not in leaving:
                    rows += _rows(strip, bar, index, direction)
            for chord in measure.chords:
                for content in chord.editorial:
                    rows += _rows(
                        strip, bar, index, Direction(chord.onset, chord.staff, (content,))
                    )
            for onset, content in _barline_marks(measure) if measure.barlines else ():
                rows.append(_on_barline(strip, bar, index, onset, content))
        if part.right.times or part.measures[0].changes:
            for index, direction in _implied(strip, bar, part):
                rows += _rows(strip, bar, index, direction)
    return rows


def _of_hidden_parts(strip: Strip, bar: Bar) -> list[Row]:
    rows: list[Row] = []
    for index in range(bar.first, bar.last + 1):
        for direction in strip.borrowed[index].directions:
            rows += _rows(strip, bar, index, direction)
        for onset, sign in _barline_marks(strip.borrowed[index]):
            rows.append(_on_barline(strip, bar, index, onset, sign))
    return rows


def _barline_marks(measure: Measure) -> Iterator[tuple[int, Content]]:
    for barline in measure.barlines:
        onset = {"left": 0, "right": measure.duration}.get(barline.location, barline.onset)
        yield from ((onset, content) for content in barline.marks)


def _implied(strip: Strip, bar: Bar, part: PartBar) -> list[tuple[int, Direction]]:
    """What a player must be told, though no direction of this part says it."""

    def words(text: str, onset: int, staff: int) -> Direction:
        return Direction(onset, staff, (Words("words", (Run(text),)),), "above")

    found: list[tuple[int, Direction]] = []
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


def _layer(strip: Strip, direction: Direction, families: list[str], above: bool) -> Layer:
    first = direction.content[0]
    if "dynamics" in families:
        return "dynamics"
    if direction.heading:
        return "outermost"
    if "rehearsal" in families:
        return "rehearsal"
    if above and (
        direction.tempo or direction.directive or families[0] in (*AT_BARLINE, "metronome")
    ):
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
    families = list(map(family, direction.content))
    usual = strip.part.has_lyrics or "dynamics" not in families
    above = is_above(first.format, direction.placement, usual)
    if direction.tempo and not staff.obeys and strip.topmost and strip.part.has_lyrics:
        # Under the lyrics it is for the accompanist, and stays only beside one for the singer.
        above = above or not (direction.staff or direction.onset in _sung_tempos(strip, measure))
    layer = _layer(strip, direction, families, above)
    if layer == "dynamics":
        fixed = staff.obeys and first.format.default_y is not None
        staff, above = dynamics_side(strip, staff, above, fixed)
    onset = direction.onset + direction.offset
    styled = staff.obeys and (
        strip.span.authored or first.format.font != PLAIN.font or first.format.default_y is not None
    )
    role = roles.TEMPO if direction.tempo and layer == "tempo" and not styled else roles.WORDS
    contents = direction.content
    shapes = shared_enclosures(contents)
    rows: list[Row] = []
    for content, shape in zip(contents, shapes, strict=True):
        content = unenclosed(content) if shape else content
        if not staff.obeys and isinstance(content, Mark) and content.name == "dynamics":
            content = _centred(content)
        kind, format = family(content), content.format
        previous = rows[-1].pieces[-1] if rows else None
        if kind == "footnote" and stated_y(staff, format) is None:
            staff, above, layer = list(strip.staves.values())[-1], False, "outermost"
            previous = None  # it goes under everything else
        if previous and _follows(previous, content, staff):
            stencil = fitted(strip, staff, content, role, "left", None)
            x = _after(previous, kind, stencil)
        else:
            x, halign, stated = anchor(strip, staff, measure, direction, content, layer)
            runs_on = (format.halign or format.justify or halign) == "left" and len(contents) == 1
            free = not (stated or strip.span.authored or strip.span.strict or layer == "outermost")
            stencil = fitted(strip, staff, content, role, halign, bar if runs_on and free else None)
            rows.append(Row(staff, above, layer, [], (measure, onset), not stated))
        rows[-1].pieces.append(Piece(kind, stencil, x, strip.source(measure), format))
    for row in rows:
        own, shapes = shapes[: len(row.pieces)], shapes[len(row.pieces) :]
        if any(own):
            enclose(row, own, strip.kit)
        row.pieces = [piece for piece in row.pieces if piece.stencil.ink]
        if row.pieces:
            if len(row.pieces) > 1:
                column = strip.x_at(direction.staff, measure, onset, direction.after_graces)
                _lead_with_dynamic(row, column / staff.scale)
            format = row.pieces[0].format
            if layer == "rehearsal" and row.movable and not (format.halign or format.justify):
                row.move(max(nudge(staff, format) - row.left, 0.0))  # out of the margin
            keep_on_page(strip, staff, row.pieces)
    return [row for row in rows if row.pieces]


def _sung_tempos(strip: Strip, measure: int) -> set[int]:
    """The onsets of those that the file has above the staff."""
    own = strip.part.measures[measure]
    if (key := ("sung tempos", own)) not in strip.kit.cache:
        strip.kit.cache[key] = {
            d.onset for d in own.directions if d.tempo and d.placement == "above"
        }
    onsets: set[int] = strip.kit.cache[key]
    return onsets


def _after(previous: Piece, kind: str, stencil: Stencil) -> float:
    opened = (previous.stencil.label or "").rstrip().endswith(("(", "["))
    if opened or (stencil.label or "").lstrip().startswith((")", "]")):
        return previous.right + INSIDE_BRACKETS - stencil.left
    end = max(previous.right, previous.x + previous.stencil.advance - WORD_GAP)
    return end + (METRONOME_GAP if kind == "metronome" else WORD_GAP) - stencil.left


def _centred(mark: Mark) -> Mark:
    """A dynamic's alignment only says which side of it the file's x means."""
    return mark._replace(format=mark.format._replace(halign=None)) if mark.format.halign else mark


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
    if row.movable and row.pieces[0].kind == "words":
        dynamic = next((piece for piece in row.pieces if piece.kind == "dynamics"), None)
        if dynamic:
            row.move(max(column + HEAD_MIDDLE - (dynamic.left + dynamic.right) / 2, -15.0))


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
