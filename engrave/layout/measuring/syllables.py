"""Sets each syllable against its note, and follows its hyphen or extender through later bars."""

from __future__ import annotations

import re
from typing import Final

from engrave.layout.core.kit import Kit
from engrave.layout.geometry.bar import PartBar, Syllable
from engrave.layout.geometry.chord import ChordShape
from engrave.layout.symbols.lyrics import syllable as set_syllable
from engrave.score.marks import Lyric
from engrave.score.notes import Chord
from engrave.score.score import Part

NUMBERED: Final = r"\d+\.\s*\w"
LONGEST_SYLLABLE: Final = 110.0  # wider text is recited on one note, and starts at it
LONGEST_MELISMA: Final = 24  # bars; a hyphen that nothing follows ends at last


class Verses:
    def __init__(self, part: Part) -> None:
        self._part = part
        self._open: dict[tuple[int, int, bool], Syllable] = {}  # by staff, verse and side

    def set_bar(self, bar: PartBar, shapes: list[ChordShape], kit: Kit) -> None:
        """`shapes` are in order of time."""
        bar.open_syllables = tuple(self._open.values())
        for shape in shapes:
            chord = shape.chord
            sung = set()
            for lyric in chord.lyrics:
                lane = (shape.staff, lyric.verse, _is_above(lyric))
                if any(run.text for text in lyric.syllables for run in text):
                    syllable = self._syllable(shape, lyric, kit)
                    bar.syllables.append(syllable)
                    earlier = self._open.pop(lane, None)
                    if earlier and earlier.hyphen:
                        earlier.last = chord
                    if syllable.hyphen or syllable.extender:
                        self._open[lane] = syllable
                    sung.add(lane)
                elif lyric.extend == "stop" and lane in self._open:
                    self._open.pop(lane).last = chord
                elif lyric.extend:
                    sung.add(lane)
                    if lane in self._open:
                        self._open[lane].last = chord
            if len(sung) > 1:
                _align_numbers(
                    [each for each in bar.syllables[-len(sung) :] if each.shape is shape]
                )
            if self._open and not chord.grace:
                self._carry(chord, sung)

    def _carry(self, chord: Chord, sung: set[tuple[int, int, bool]]) -> None:
        for lane, syllable in list(self._open.items()):
            start = syllable.shape.chord
            if lane in sung or chord.voice != start.voice:
                continue
            # Where only other verses go on in a later bar, this one has ended.
            ended = (
                bool(sung) and chord.measure > (syllable.last or start).measure + syllable.hyphen
            )
            if ended or chord.measure > start.measure + LONGEST_MELISMA:
                del self._open[lane]
            elif not chord.rest:
                if not sung or chord.measure <= start.measure + 1:
                    syllable.last = chord
            elif not syllable.hyphen:
                del self._open[lane]

    def _syllable(self, shape: ChordShape, lyric: Lyric, kit: Kit) -> Syllable:
        stencil, left, right = set_syllable(lyric, kit)
        hyphen = lyric.syllabic in ("begin", "middle")
        extender = lyric.extend in ("start", "continue") and not hyphen
        justify = lyric.format.justify
        if justify is None:
            melisma = (hyphen or extender) and self._is_melisma(shape.chord, lyric)
            recited = right - left > LONGEST_SYLLABLE
            justify = "left" if recited or (melisma and right - left > shape.width) else "center"
        anchor = {"left": 0.0, "center": shape.width / 2, "right": shape.width}[justify]
        own = {"left": left, "center": (left + right) / 2, "right": right}[justify]
        return Syllable(
            lyric, shape, stencil, anchor - own, anchor, _is_above(lyric), hyphen, extender
        )

    def _is_melisma(self, chord: Chord, lyric: Lyric) -> bool:
        for measure in self._part.measures[chord.measure : chord.measure + 2]:
            for other in measure.chords:
                later = other.measure > chord.measure or other.onset > chord.onset
                if later and other.voice == chord.voice and not other.grace:
                    sung = any(
                        each.verse == lyric.verse and each.syllables for each in other.lyrics
                    )
                    return not other.rest and not sung
        return False


def _align_numbers(syllables: list[Syllable]) -> None:
    """The numbers of the verses stand in one column."""
    if all(re.match(NUMBERED, each.stencil.label or "") for each in syllables):
        x = min((each.x for each in syllables), default=0.0)
        for each in syllables:
            each.x = x


def _is_above(lyric: Lyric) -> bool:
    format = lyric.format
    if format.placement:
        return format.placement == "above"
    return format.default_y is not None and format.default_y + format.relative_y > 0
