"""The messages that set a channel up: sound, volume, place and pitch bend."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from engrave.playback.events import (
    CONTROL,
    DEVICE_NAME,
    PITCH_BEND,
    PROGRAM,
    PROGRAM_NAME,
    Message,
    text,
)
from engrave.playback.pedals import share
from engrave.score.sound import MidiInstrument

BANK, BANK_FINE, VOLUME, PAN = 0, 32, 7, 10
PARAMETER, PARAMETER_FINE, DATA, DATA_FINE = 101, 100, 6, 38

# Registered parameters.
BEND_RANGE: Final = (0, 0)
ELEVATION: Final = (0x3D, 1)  # of the three-dimensional sound controllers
NO_PARAMETER: Final = (127, 127)

PIZZICATO: Final = 46  # General MIDI's pizzicato strings
USUAL_VOLUME: Final = 100  # of a channel that has been sent none
UNSET: Final = MidiInstrument("")


def setup(channel: int, old: MidiInstrument, new: MidiInstrument) -> Iterator[Message]:
    """What turns one setting into another. A value that is no longer stated is reset."""
    if new.device != old.device and new.device:
        yield text(DEVICE_NAME, new.device)
    if new.name != old.name and new.name:
        yield text(PROGRAM_NAME, new.name)
    if new.bank != old.bank:
        coarse, fine = divmod((new.bank or 1) - 1, 128)
        yield from (control(channel, BANK, coarse), control(channel, BANK_FINE, fine))
    if new.program != old.program or new.bank != old.bank:  # a bank waits for a program change
        yield PROGRAM | channel, bytes([(new.program or 1) - 1])
    if new.volume != old.volume:
        yield control(channel, VOLUME, USUAL_VOLUME if new.volume is None else share(new.volume))
    if new.pan != old.pan:
        yield control(channel, PAN, _pan(new.pan or 0.0))
    if new.elevation != old.elevation:
        angle = min(round(((new.elevation or 0.0) + 180) / 360 * 2**14), 2**14 - 1)
        yield from parameter(channel, ELEVATION, *divmod(angle, 128))


def control(channel: int, number: int, value: int) -> Message:
    return CONTROL | channel, bytes((number, value))


def parameter(channel: int, number: tuple[int, int], coarse: int, fine: int) -> Iterator[Message]:
    controls = (PARAMETER, PARAMETER_FINE, DATA, DATA_FINE, PARAMETER, PARAMETER_FINE)
    for each, value in zip(controls, (*number, coarse, fine, *NO_PARAMETER), strict=True):
        yield control(channel, each, value)


def pitch_bend(channel: int, semitones: float, reach: int) -> Message:
    pitch = round(min(max(semitones / reach * 8192, -8192), 8191))
    return PITCH_BEND | channel, bytes(divmod(pitch + 8192, 128)[::-1])


def _pan(degrees: float) -> int:
    """Stereo has no behind: such a place is mirrored to the front."""
    if abs(degrees) > 90:
        degrees = (180 if degrees > 0 else -180) - degrees
    return min(round(64 + degrees * 64 / 90), 127)
