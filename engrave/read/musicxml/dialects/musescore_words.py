"""MuseScore states neither how words are aligned nor the font of a metronome mark."""

from __future__ import annotations

import re
from typing import Final

from engrave.score.attributes import CLEF_DEGREES, Clef
from engrave.score.formatting import Font, Format
from engrave.score.marks import Content, Direction, Mark, Words, reformatted
from engrave.score.notes import Chord
from engrave.score.score import Measure, Part
from engrave.score.spanners import Line

LARGEST_BYLINE: Final = 12.0  # points: titles are larger than the names beside them
LONGEST_TERM: Final = 10  # characters, as in "con sord.": a longer text is not set before its note
STEP: Final = 5.0  # tenths
# The least height, over a note's centre, at which MuseScore leaves a text that stands above it.
OVER_A_HEAD: Final = 8.0
OVER_A_STEM: Final = 30.0
OVER_A_BOW: Final = 18.0  # more, for a bowing sign
BOWS: Final = ("up-bow", "down-bow")


def in_title_style(stated: Format) -> bool:
    """Every style of text on a staff has an offset, which `relative-y` gives. A title's has none.

    Such words are centred on their note, hang by their top, and are in true points.
    """
    font = stated.font
    unmoved = stated.default_x is None and not (stated.relative_x or stated.relative_y)
    large = (font.size or 0) > LARGEST_BYLINE and not (font.bold or font.italic)
    return unmoved and large and (stated.default_y or 0) > 0 and not stated.justify


def align_with_bar(direction: Direction, measure: Measure) -> None:
    """A frame's title is a heading, and a jump ends with its bar."""
    first = direction.content[0]
    if not isinstance(first, Words) or first.family != "words":
        return
    stated = first.format
    if not direction.onset and stated.valign == "top":
        above = stated.default_y is None or stated.default_y > 0
        direction.heading |= above and (stated.font.size or 0) > LARGEST_BYLINE
    at_the_end = direction.onset == measure.duration
    if at_the_end and _is_unaligned(direction) and any(sound.leaves for sound in measure.sounds):
        ending = stated._replace(default_x=measure.width, halign="right")
        direction.content = (reformatted(first, ending),)


def _is_unaligned(direction: Direction) -> bool:
    first, *others = direction.content
    stated = first.format
    placed = stated.default_x is not None or stated.halign or stated.justify
    return isinstance(first, Words) and first.family == "words" and not (others or placed)


def join_tempo(direction: Direction, usual: Font) -> None:
    """A metronome mark is cut out of one tempo text, and the decimals of its figure left behind."""
    words = [item for item in direction.content if isinstance(item, Words)]
    decimals = next((w for w in words if re.fullmatch(r"\.\d+", w.runs[0].text.strip())), None)
    lettered = (run.format.font for item in words for run in item.runs if not run.symbol)
    font = next(lettered, usual)
    content: list[Content] = []
    for item in direction.content:
        if isinstance(item, Mark) and item.name == "metronome":
            item = _with_decimals(item, decimals) if decimals else item
            if item.format.font == Font():
                item = item._replace(format=item.format._replace(font=font))
        if item is not decimals:
            content.append(item)
    direction.content = tuple(content)


def _with_decimals(metronome: Mark, decimals: Words) -> Mark:
    rest = "".join(run.text for run in decimals.runs).strip()
    children = (
        child._replace(text=child.text + rest) if child.name == "per-minute" else child
        for child in metronome.children
    )
    return metronome._replace(children=tuple(children))


def align_with_notes(part: Part) -> None:
    """It lifts words off the notes. So a term that is lower than its own note ends before it."""
    clefs: dict[int, Clef] = {}
    shifted: dict[int, int] = {}  # the last bar of each staff's octave line
    for index, measure in enumerate(part.measures):
        for spanner in measure.spanners:
            if isinstance(spanner, Line) and spanner.kind == "octave-shift":
                shifted[spanner.staff] = max(spanner.stop.measure, shifted.get(spanner.staff, 0))
        if not (measure.changes or measure.directions):
            continue
        changes = [change for change in measure.changes if isinstance(change.value, Clef)][::-1]
        terms = [each for each in measure.directions if _is_term(each)]
        chords: dict[tuple[int, int], list[Chord]] = {}
        for chord in measure.chords if terms else ():
            if not (chord.rest or chord.grace) and chord.notes[0].format.visible:
                chords.setdefault((chord.staff, chord.onset), []).append(chord)
        for direction in [*terms, None]:
            while changes and (direction is None or changes[-1].onset <= direction.onset):
                _, staff, clef, *_ = changes.pop()
                if isinstance(clef, Clef):
                    clefs[staff] = clef
            if direction and shifted.get(direction.staff, -1) < index:
                under = chords.get((direction.staff, direction.onset), [])
                _end_before(direction, under, clefs.get(direction.staff))


def _is_term(direction: Direction) -> bool:
    words = direction.content[0]
    if not isinstance(words, Words) or direction.placement != "above" or direction.offset:
        return False
    text, stated = "".join(run.text for run in words.runs), words.format
    typed = len(text) <= LONGEST_TERM and not text.startswith(" ") and "\n" not in text
    return typed and _is_unaligned(direction) and not (stated.relative_x or direction.tempo)


def _end_before(direction: Direction, chords: list[Chord], clef: Clef | None) -> None:
    words = direction.content[0]
    stated = words.format
    if stated.default_y is None or clef is None or clef.sign not in CLEF_DEGREES:
        return
    top_line = CLEF_DEGREES[clef.sign] + 2 * (5 - clef.line) + 7 * clef.octave_change
    baseline = stated.default_y + stated.relative_y
    if baseline >= 0 and any(_top(chord, top_line) > baseline for chord in chords):
        direction.content = (reformatted(words, stated._replace(halign="right")),)


def _top(chord: Chord, top_line: int) -> float:
    """The least height, above the staff, of a text that clears it."""
    own = (note for note in chord.notes if note.staff == chord.staff)
    head = STEP * (max((n.pitch.degree for n in own if n.pitch), default=0) - top_line)
    bowed = any(mark.name in BOWS for note in chord.notes for mark in note.marks)
    top = head + (OVER_A_STEM if chord.stem == "up" else OVER_A_HEAD)
    return max(top, 0.0) + OVER_A_BOW if bowed else top
