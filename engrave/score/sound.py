"""What only playback reads. Numbers are as the file states them, MIDI ones counting from 1."""

from __future__ import annotations

from typing import NamedTuple


class MidiInstrument(NamedTuple):
    id: str
    channel: int | None = None
    name: str | None = None
    bank: int | None = None
    program: int | None = None
    unpitched: int | None = None
    volume: float | None = None
    pan: float | None = None
    elevation: float | None = None
    port: int | None = None  # of its `midi-device`
    device: str | None = None


class Swing(NamedTuple):
    first: int = 1  # equal to `second` for straight time
    second: int = 1
    type: int = 3


class Sound(NamedTuple):
    """A `sound` element, or the jump attributes of a barline."""

    onset: int  # with its offset, where that sounds
    staff: int | None = None
    tempo: float | None = None
    dynamics: float | None = None
    dacapo: bool = False
    segno: str | None = None
    dalsegno: str | None = None
    coda: str | None = None
    tocoda: str | None = None
    fine: bool = False
    fine_duration: int | None = None
    forward_repeat: bool = False
    time_only: tuple[int, ...] = ()
    pizzicato: bool | None = None
    pan: float | None = None
    elevation: float | None = None
    damper_pedal: float | None = None  # percent: "yes" is 100
    soft_pedal: float | None = None
    sostenuto_pedal: float | None = None
    instruments: tuple[MidiInstrument, ...] = ()
    swing: Swing | None = None
