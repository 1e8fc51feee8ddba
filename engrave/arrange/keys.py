"""The keys of a score as they sound, and key signatures moved."""

from __future__ import annotations

from bisect import bisect_right
from itertools import chain
from typing import Final

from engrave.arrange.intervals import UNISON, Interval, of_instrument
from engrave.score.accidentals import SHARP_ORDER, key_alters
from engrave.score.attributes import Clef, Key, KeyStep, Transpose
from engrave.score.notes import Pitch
from engrave.score.score import Part, Score

DRUM_CHANNEL: Final = 10

Moment = tuple[int, int]  # measure and onset


class ConcertKeys:
    """The keys of one part's first staff, at concert pitch."""

    def __init__(self, part: Part) -> None:
        self.moments: list[Moment] = [(0, 0)]
        self._keys = [Key()]
        self.signed = self.transposes = False
        self.drums = self.unpitched = _is_drums(part)
        key, interval = Key(), UNISON
        for index, measure in enumerate(part.measures):
            for onset, staff, value, *_ in measure.changes:
                if isinstance(value, Clef) and (index, staff) == (0, 0):
                    self.unpitched |= value.sign == "percussion"
                elif isinstance(value, Key | Transpose) and not staff:
                    if isinstance(value, Key):
                        key = value
                    else:
                        interval = of_instrument(value)
                    self.signed |= bool(key.fifths or key.steps)
                    self.transposes |= bool(interval.fifths)
                    self.moments.append((index, onset))
                    fifths = key.fifths + interval.playable(key.fifths).fifths
                    self._keys.append(Key(fifths, mode=key.mode))

    def at(self, moment: Moment) -> Key:
        return self._keys[max(bisect_right(self.moments, moment) - 1, 0)]

    def is_open(self, reference: ConcertKeys) -> bool:
        """Horns, trumpets and timpani are often written with no signature, whatever the key."""
        return not self.signed and any(
            (self.at(moment).fifths - reference.at(moment).fifths) % 12
            for moment in reference.moments + self.moments
        )


def _is_drums(part: Part) -> bool:
    """Whatever its clef. On the drums' channel, a program may still name a xylophone."""
    if part.instruments and all(
        each.channel == DRUM_CHANNEL and each.program in (None, 1) for each in part.instruments
    ):
        return True
    chords = (chord for measure in part.measures for chord in measure.chords if not chord.rest)
    first = next(chords, None)
    return first is not None and all(c.notes[0].unpitched for c in chain([first], chords))


def reference_keys(score: Score) -> ConcertKeys:
    """Those of the part that tells the music's key best."""
    parts = map(ConcertKeys, score.parts)
    return min(parts, key=lambda keys: (keys.unpitched, not keys.signed, keys.transposes))


def moved_key(key: Key, interval: Interval, previous: Key) -> Key:
    """`previous` is the key before it, already moved."""
    if not interval.fifths:
        return key
    cancel = None if key.cancel is None else previous.fifths
    if not key.steps:
        return key._replace(fifths=key.fifths + interval.fifths, cancel=cancel, octaves=())
    alters = key_alters(key)
    scale = [interval.moved(Pitch(step, alters.get(step, 0))) for step in range(7)]
    steps = [KeyStep(pitch.degree % 7, pitch.alter) for pitch in scale if pitch.alter]
    steps.sort(key=_customary_order)
    return key._replace(steps=tuple(steps), cancel=None, octaves=())


def _customary_order(step: KeyStep) -> tuple[bool, int]:
    place = SHARP_ORDER.index(step.step)
    return step.alter > 0, place if step.alter > 0 else -place
