"""From letters to pitches: by the key, the accidentals earlier in the bar, and ties."""

from __future__ import annotations

from typing import Final

from engrave.read.abc.elements import Head
from engrave.read.abc.keys import Setting
from engrave.score.notes import Pitch

OCTAVES: Final = 10  # from C0


class Pitches:
    def __init__(self, propagation: str) -> None:
        self.propagation = propagation
        self._alters = Setting().alters
        self._shift = 0
        self._in_bar: dict[int, float] = {}

    def change(self, setting: Setting) -> None:
        if setting.alters != self._alters:
            self._in_bar.clear()
        self._alters, self._shift = setting.alters, setting.shift

    def end_bar(self) -> None:
        self._in_bar.clear()

    def pitch(self, head: Head, tied: float | None) -> Pitch:
        """`tied` is the alteration that a tie brings to this note."""
        degree, alter = head.degree, head.accidental
        scope = degree % 7 if self.propagation == "pitch" else degree
        if alter is None:
            alter = self._in_bar.get(scope, self._alters[degree % 7]) if tied is None else tied
        elif self.propagation != "not":
            self._in_bar[scope] = alter
        octave, step = divmod(degree + self._shift, 7)
        return Pitch(7 * min(max(octave, 0), OCTAVES - 1) + step, alter)
