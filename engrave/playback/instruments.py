"""The MIDI instruments of a part over the performance, with their values checked."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Final

from engrave.playback.route import Cue, Route
from engrave.playback.steps import Steps
from engrave.playback.walk import Allowance
from engrave.score.notes import Note
from engrave.score.score import Part
from engrave.score.sound import MidiInstrument

RANGES: Final = {
    "channel": (1, 16),
    "bank": (1, 16384),
    "program": (1, 128),
    "unpitched": (1, 128),
    "volume": (0, 100),
    "pan": (-180, 180),
    "elevation": (-180, 180),
    "port": (1, 16),
}


class Instruments:
    def __init__(self, part: Part, route: Route, allowance: Allowance) -> None:
        self._part, self._route, self._allowance, self._log = part, route, allowance, allowance.log
        self._declared = {each.id: self._checked(each) for each in part.instruments}
        self.default = next(iter(self._declared), "")
        notes = (note for bar in part.measures for chord in bar.chords for note in chord.notes)
        # Where no note names an instrument there is one player, who takes up each in turn.
        self._solo = not any(note.sound and note.sound.instruments for note in notes)
        self._cues: dict[str | None, list[tuple[int, Cue[MidiInstrument]]]] = {}
        for order, (id, cue) in enumerate(self._changes()):
            self._cues.setdefault(id, []).append((order, cue))
        self._settings: dict[str, Steps[MidiInstrument]] = {}

    def playing(self, note: Note) -> tuple[str, ...]:
        return (note.sound.instruments if note.sound else ()) or (self.default,)

    def settings(self, id: str) -> Steps[MidiInstrument]:
        if id not in self._settings:
            cues = (
                sorted(self._cues.get(None, []) + self._cues.get(id, [])) if self._grants() else []
            )
            if cues and self._settings:
                self._allowance.changes -= len(cues) + len(self._route.visits)
            initial = self._declared.get(id, MidiInstrument(id))
            self._settings[id] = self._route.fold(initial, (cue for _, cue in cues), self._changed)
        return self._settings[id]

    def _grants(self) -> bool:
        """A change may be for every instrument, so the work could be the product of the two."""
        spent = bool(self._settings and self._cues) and self._allowance.changes < 0
        if spent:
            message = "too many changes of too many instruments: the rest keep their first sound"
            self._log.warn("playback-endless", message, self._part.id)
        return not spent

    def _changes(self) -> Iterator[tuple[str | None, Cue[MidiInstrument]]]:
        """Each with the instrument that it is for; None is all of them."""
        for number, measure in enumerate(self._part.measures):
            for sound in measure.sounds:
                placed = sound.pan is not None or sound.elevation is not None
                general = [MidiInstrument("", pan=sound.pan, elevation=sound.elevation)] * placed
                for change in (*general, *sound.instruments):
                    cue = Cue(number, sound.onset, self._checked(change), sound.time_only)
                    yield None if self._solo else change.id or None, cue

    def _changed(self, current: MidiInstrument, change: MidiInstrument) -> MidiInstrument:
        if change.id and change.id != current.id:
            current = _merged(current, self._declared.get(change.id, change))
        return _merged(current, change)

    def _checked(self, instrument: MidiInstrument) -> MidiInstrument:
        faults: dict[str, Any] = {}
        for name, (low, high) in RANGES.items():
            value = getattr(instrument, name)
            if value is not None and not low <= value <= high:
                message = f"a MIDI {name} outside {low} to {high} is ignored"
                self._log.warn("playback-range", message, self._part.id)
                faults[name] = None
        return instrument._replace(**faults)


def _merged(current: MidiInstrument, change: MidiInstrument) -> MidiInstrument:
    stated = {name: value for name, value in change._asdict().items() if value not in (None, "")}
    return current._replace(**stated)
