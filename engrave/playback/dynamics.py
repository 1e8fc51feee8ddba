"""How hard the notes of a part are struck."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from engrave.playback.marks import directed
from engrave.playback.route import Cue, Route
from engrave.score.marks import Mark
from engrave.score.notes import Chord
from engrave.score.score import Part

FORTE: Final = 90  # MusicXML's dynamics are percentages of this velocity

LEVELS: Final = {
    "n": 4, "pppppp": 5, "ppppp": 8, "pppp": 13, "ppp": 23, "pp": 36, "p": 50, "mp": 64, "mf": 77,
    "f": FORTE, "ff": 103, "fff": 114, "ffff": 121, "fffff": 125, "ffffff": 127,
}  # fmt: skip

# The level of the note under the mark, and of those after it where the mark changes that.
ACCENTS: Final = {
    "sf": ("ff", ""), "sfz": ("ff", ""), "fz": ("ff", ""), "rf": ("ff", ""), "rfz": ("ff", ""),
    "sffz": ("fff", ""), "fp": ("f", "p"), "sfp": ("ff", "p"), "sfzp": ("ff", "p"),
    "sfpp": ("ff", "pp"), "pf": ("p", "f"),
}  # fmt: skip


def velocity(percent: float) -> int:
    """0 is silence; anything louder is at least 1."""
    return max(round(min(percent * FORTE / 100, 127)), 1) if percent > 0 else 0


class Dynamics:
    """A mark holds for the whole part, unless another staff has its own at that moment."""

    def __init__(self, part: Part, route: Route) -> None:
        self._accents: dict[tuple[int, int], int] = {}
        cues: list[tuple[int | None, Cue[int]]] = []
        for number, measure in enumerate(part.measures):
            stated = set()
            for sound in measure.sounds:
                if sound.dynamics is not None:
                    stated.add(sound.onset)
                    cue = Cue(number, sound.onset, velocity(sound.dynamics), sound.time_only)
                    cues.append((sound.staff, cue))
            for onset, staff, mark in directed(measure, "dynamics", stated):
                place = route.stretches.carried(number, onset)
                cues += ((staff, Cue(*place, level)) for level in self._read(place, mark))
        self._levels = [
            route.follow(FORTE, (cue for _, cue in sorted(cues, key=lambda own: own[0] == staff)))
            for staff in range(part.staves)
        ]

    def at(self, chord: Chord, tick: int) -> int:
        level = self._levels[min(chord.staff, len(self._levels) - 1)].at(tick)
        return self._accents.get((chord.measure, chord.onset), level)

    def _read(self, place: tuple[int, int], mark: Mark) -> Iterator[int]:
        """Note its accents, and give the levels that it sets."""
        for sign in mark.children:
            name = sign.text.strip() if sign.name == "other-dynamics" else sign.name
            accent, level = ACCENTS.get(name, ("", name))
            if accent:
                self._accents[place] = LEVELS[accent]
            if level in LEVELS:
                yield LEVELS[level]
