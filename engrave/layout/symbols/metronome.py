"""Metronome marks and metric relations, set as a line of text."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import Final

from engrave.layout.core.enclosure import arc
from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import Role, inherit, type_for
from engrave.layout.core.stencil import Stencil, overlay, path, rectangle, row
from engrave.layout.core.text import plain_text
from engrave.layout.core.text_symbols import CHARACTERS, note_size
from engrave.layout.symbols.parts import centered, child_text, space, unsupported
from engrave.records import NamedTuple
from engrave.score.formatting import Font, Format
from engrave.score.marks import Mark
from engrave.score.rhythm import NOTE_TYPES
from engrave.typeface.families import is_score_font

NOTES: Final = {
    "maxima": "mensuralWhiteMaxima", "long": "mensuralWhiteLonga", "breve": "metNoteDoubleWhole",
    "whole": "metNoteWhole", "half": "metNoteHalfUp", "quarter": "metNoteQuarterUp",
    "eighth": "metNote8thUp", "16th": "metNote16thUp", "32nd": "metNote32ndUp",
    "64th": "metNote64thUp", "128th": "metNote128thUp", "256th": "metNote256thUp",
    "512th": "metNote512thUp", "1024th": "metNote1024thUp",
}  # fmt: skip

# In ems of the mark's text.
NOTE_GAP: Final = 0.36
DOT_GAP: Final = 0.11
SPACE: Final = 0.28
BEAM, BEAM_STEP, HOOK = 0.13, 0.2, 0.3
TUPLET_SIZE: Final = 0.6


class _Note(NamedTuple):
    type: str
    dots: int = 0
    tied: bool = False  # to the note before
    beams: tuple[str, ...] = ()
    tuplet: Mark | None = None


def metronome_stencil(mark: Mark, kit: Kit, role: Role) -> Stencil:
    """From x=0 on the baseline, with its parentheses, which are letters of its font."""
    font, per_minute = mark.format.font, mark.child("per-minute")
    if font.size and is_score_font(font.family):  # that is the size of a staff, not of words
        font = font._replace(size=font.size * 0.6)
    text_font = inherit(per_minute.format.font, font) if per_minute else font
    em = type_for(inherit(font, text_font), role, kit).size

    def text(words: str) -> Stencil:
        return plain_text(words, role, kit, Format(font=text_font))

    sides = [_rhythm(notes, em, role, kit) for notes in _sides(mark) if notes]
    if per_minute and per_minute.text.strip():
        sides.append(text(per_minute.text.strip()))
    pieces = sides[:1]
    for side in sides[1:]:
        pieces += (space(SPACE * em), text("=").labelled(" = "), space(SPACE * em), side)
    if mark.child("metronome-arrows"):
        gap = space(SPACE * em)
        pieces = [_arrow("Left", "← ", em, kit), gap, *pieces, gap, _arrow("Right", " →", em, kit)]
    if mark.format.parentheses and pieces:
        pieces = [text("("), space(0.06 * em), *pieces, space(0.03 * em), text(")")]
    return row(pieces)


def _sides(mark: Mark) -> list[list[_Note]]:
    """The notes on each side of the equals sign."""
    sides: list[list[_Note]] = [[]]
    tie_open = False
    for child in mark.children:
        notes = sides[-1]
        if child.name == "beat-unit":
            sides.append([_Note(child.text.strip())])
        elif child.name == "beat-unit-dot" and notes:
            notes[-1] = notes[-1]._replace(dots=notes[-1].dots + 1)
        elif child.name == "beat-unit-tied":
            dots = len(_all(child, "beat-unit-dot"))
            notes.append(_Note(child_text(child, "beat-unit"), dots, tied=True))
        elif child.name == "metronome-relation":
            sides.append([])
        elif child.name == "metronome-note":
            ties = [tie.get("type") for tie in _all(child, "metronome-tied")]
            beams = tuple(beam.text.strip() for beam in _all(child, "metronome-beam"))
            type, dots = child_text(child, "metronome-type"), len(_all(child, "metronome-dot"))
            tuplet = child.child("metronome-tuplet")
            notes.append(_Note(type, dots, tie_open or "stop" in ties, beams, tuplet))
            tie_open = "start" in ties
    return sides


def _all(mark: Mark, name: str) -> list[Mark]:
    return [child for child in mark.children if child.name == name]


def _arrow(side: str, label: str, em: float, kit: Kit) -> Stencil:
    arrow = kit.glyph(f"metricModulationArrow{side}", em / 34)
    return centered(arrow, arrow.center, -0.26 * em).labelled(label)


def _rhythm(notes: list[_Note], em: float, role: Role, kit: Kit) -> Stencil:
    size, y = note_size(em, kit)
    quarter = kit.glyph("metNoteQuarterUp", size)
    placed: list[Stencil] = []
    for note in notes:
        x = placed[-1].right + NOTE_GAP * em if placed else 0.0
        placed.append(_note(note, size, em, kit).moved(x, y))
    stems = [note.left + quarter.right for note in placed]
    low, reach = y + quarter.bottom + 0.05 * em, quarter.width * 0.35
    ties = [
        arc(left - reach, right - quarter.width + reach, low, -0.18 * em, 0.06 * em)
        for (left, right), note in zip(pairwise(stems), notes[1:], strict=True)
        if note.tied
    ]
    beams = _beams(notes, stems, y + quarter.top, em)
    whole = overlay((*placed, *ties, *beams, *_tuplets(notes, placed, em, role, kit)))
    return Stencil(whole.ink, *whole.box(), whole.right, "".join(n.label or "" for n in placed))


def _note(note: _Note, size: float, em: float, kit: Kit) -> Stencil:
    if note.type not in NOTES:
        return unsupported(f"the metronome note {note.type!r}", kit)
    name = NOTES[note.type]
    head = kit.glyph("metNoteQuarterUp" if note.beams else name, size)
    dot = kit.glyph("metAugmentationDot", size)
    # A flag ends above the head, so the dots need not wait for all of it.
    flagged = NOTE_TYPES[note.type] > 2 and not note.beams
    x = head.right - (0.06 * em if flagged else 0.0) + DOT_GAP * em
    dots = [dot.moved(x + n * (dot.width + DOT_GAP * em * 0.7)) for n in range(note.dots)]
    whole = overlay((head, *dots))
    label = "‿" * note.tied + CHARACTERS.get(name, note.type) + "." * note.dots
    return whole.moved(-whole.left).labelled(label)


def _beams(notes: list[_Note], stems: list[float], top: float, em: float) -> Iterator[Stencil]:
    inside = 0.02 * em  # a beam starts within the thickness of its stem
    for index, (note, x) in enumerate(zip(notes, stems, strict=True)):
        for level, value in enumerate(note.beams):
            y = top + level * BEAM_STEP * em
            if value in ("begin", "continue") and index + 1 < len(stems):
                yield rectangle(x - inside, y, stems[index + 1], y + BEAM * em)
            elif value == "forward hook":
                yield rectangle(x - inside, y, x + HOOK * em, y + BEAM * em)
            elif value == "backward hook":
                yield rectangle(x - HOOK * em, y, x, y + BEAM * em)


def _tuplets(
    notes: list[_Note], placed: list[Stencil], em: float, role: Role, kit: Kit
) -> Iterator[Stencil]:
    def tuplet_numbers() -> Iterator[int]:
        count, is_open = 0, False
        for note in notes:
            type = note.tuplet.get("type") if note.tuplet else ""
            count += type == "start"
            is_open = is_open or type == "start"
            yield count if is_open else 0
            is_open = is_open and type != "stop"

    numbered = zip(tuplet_numbers(), notes, placed, strict=True)
    for count, group in groupby(numbered, lambda each: each[0]):
        members = list(group)
        first = members[0][1]
        if count and first.tuplet:
            under = overlay(stencil for _, _, stencil in members)
            yield from _tuplet(first.tuplet, bool(first.beams), under, em, role, kit)


def _tuplet(
    tuplet: Mark, beamed: bool, under: Stencil, em: float, role: Role, kit: Kit
) -> Iterator[Stencil]:
    actual, normal = child_text(tuplet, "actual-notes", "3"), child_text(tuplet, "normal-notes")
    text = {"both": f"{actual}:{normal}", "none": ""}.get(tuplet.get("show-number"), actual)
    font = Font(size=TUPLET_SIZE * em / kit.tenths_per_point, bold=True, italic=True)
    y = under.top - 0.32 * em
    figure = centered(plain_text(text, role, kit, Format(font=font)), under.center, y)
    yield figure
    if tuplet.format.bracket or tuplet.get("bracket", "no" if beamed else "yes") == "yes":
        gap = 0.1 * em if text else 0.0
        for end, near in ((under.left, figure.left - gap), (under.right, figure.right + gap)):
            yield path("MLL", (end, y + 0.2 * em, end, y, near, y), 0.045 * em)
