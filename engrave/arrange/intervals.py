"""Intervals: how they are named, and what they do to pitches and keys."""

from __future__ import annotations

import re
from typing import Final

from engrave.records import NamedTuple
from engrave.score.attributes import Key, Transpose
from engrave.score.notes import Pitch

MOST_SIGNS: Final = 7  # in a key signature
WIDEST: Final = 48  # semitones: four octaves take any music off its staves
MAJOR_SCALE: Final = (0, 2, 4, 5, 7, 9, 11)
# Semitones from the perfect or the major interval of the same number.
PERFECT: Final = {"d": -1, "P": 0, "A": 1}
IMPERFECT: Final = {"d": -2, "m": -1, "M": 0, "A": 1}
# Fifths from a tonic's major key to its key in each mode.
MODES: Final = {
    "lydian": 1, "major": 0, "ionian": 0, "mixolydian": -1, "dorian": -2, "minor": -3,
    "aeolian": -3, "phrygian": -4, "locrian": -5,
}  # fmt: skip
SIGNS: Final = {"": 0, "#": 1, "♯": 1, "b": -1, "♭": -1}


class Interval(NamedTuple):
    steps: int = 0
    semitones: int = 0

    @property
    def fifths(self) -> int:
        """The sharps that it adds to a key."""
        return 7 * self.semitones - 12 * self.steps

    def plus(self, other: Interval) -> Interval:
        return Interval(self.steps + other.steps, self.semitones + other.semitones)

    def reversed(self) -> Interval:
        return Interval(-self.steps, -self.semitones)

    def moved(self, pitch: Pitch) -> Pitch:
        degree = pitch.degree + self.steps
        natural = _natural(degree) - _natural(pitch.degree)
        return Pitch(degree, pitch.alter + self.semitones - natural)

    def respelt(self, fifths: int) -> Interval:
        """The same distance, spelt so as to add that many sharps, or as near to it as can be."""
        return Interval(self.steps + round((self.fifths - fifths) / 12), self.semitones)

    def playable(self, fifths: int) -> Interval:
        """Spelt so that it takes that key to one that can be written."""
        return self if abs(fifths + self.fifths) <= MOST_SIGNS else self.respelt(-fifths)


class Destination(NamedTuple):
    """A key to reach. Without a mode, the music keeps its own."""

    tonic: int  # fifths above C
    mode: str | None


UNISON: Final = Interval()


def _natural(degree: int) -> int:
    octave, step = divmod(degree, 7)
    return 12 * octave + MAJOR_SCALE[step]


def simplified(pitch: Pitch, most: float) -> Pitch:
    """The same sound with an alteration of at most that many semitones."""
    while abs(pitch.alter) > most:
        pitch = Interval(1 if pitch.alter > 0 else -1, 0).moved(pitch)
    return pitch


def of_semitones(semitones: int) -> Interval:
    """In its usual spelling."""
    return Interval(0, semitones).respelt(0)


def of_instrument(transpose: Transpose) -> Interval:
    """From written to sounding. A `diatonic` that is missing or absurd is worked out."""
    interval = Interval(transpose.diatonic, round(transpose.chromatic))
    if not interval.steps or abs(interval.fifths) > 12:
        interval = of_semitones(interval.semitones)
    return interval.plus(Interval(7 * transpose.octave_change, 12 * transpose.octave_change))


def parse(text: str) -> Interval | Destination | int | None:
    """The value of the option `transpose`; None where it is not one."""
    if re.fullmatch(r"[-+]?[0-9]{1,2}", text):
        return int(text) if abs(int(text)) <= WIDEST else None
    if named := re.fullmatch(r"([-+]?)([dmPMA])([1-9][0-9]?)", text):
        steps = int(named[3]) - 1
        qualities = PERFECT if steps % 7 in (0, 3, 4) else IMPERFECT
        if named[2] not in qualities or _natural(steps) > WIDEST:
            return None
        interval = Interval(steps, _natural(steps) + qualities[named[2]])
        return interval.reversed() if named[1] == "-" else interval
    if key := re.fullmatch(r"(?i:to): *([A-Ga-g])([#♯b♭]?)[- ]*([A-Za-z]*)", text):
        tonic = "FCGDAEB".index(key[1].upper()) - 1 + 7 * SIGNS[key[2]]
        word = {"m": "minor", "M": "major"}.get(key[3], key[3].lower())
        mode = next((name for name in MODES if len(word) > 2 and name.startswith(word)), None)
        return Destination(tonic, mode) if mode or not word else None
    return None


def resolved(wanted: Interval | Destination | int, key: Key) -> Interval:
    """The interval that is meant, for music that opens in that key."""
    if isinstance(wanted, Interval):
        return wanted
    if isinstance(wanted, int):
        usual = of_semitones(wanted)
        fewest = usual.respelt(-key.fifths)
        simpler = abs(key.fifths + fewest.fifths) < abs(key.fifths + usual.fifths)
        return fewest if simpler and wanted % 12 else usual
    fifths = wanted.tonic + MODES.get(wanted.mode or key.mode or "", 0) - key.fifths
    up = Interval(0, 7 * fifths % 12).respelt(fifths)
    down = up.plus(Interval(-7, -12))
    return min(up, down, key=lambda way: (abs(way.semitones), abs(way.steps)))
