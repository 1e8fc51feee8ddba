"""The messages that set a channel up: sound, volume, place, pedals and pitch bend."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from mido import Message, MetaMessage, UnknownMetaMessage

from engrave.playback.events import in_utf8
from engrave.playback.route import Cue, Route
from engrave.score.score import Part
from engrave.score.sound import MidiInstrument
from engrave.score.spanners import Line

BANK, BANK_FINE, VOLUME, PAN = 0, 32, 7, 10
PARAMETER, PARAMETER_FINE, DATA, DATA_FINE = 101, 100, 6, 38
DAMPER, SOSTENUTO, SOFT = 64, 66, 67
PEDALS: Final = {DAMPER: "damper_pedal", SOSTENUTO: "sostenuto_pedal", SOFT: "soft_pedal"}

# Registered parameters.
BEND_RANGE: Final = (0, 0)
ELEVATION: Final = (0x3D, 1)  # of the three-dimensional sound controllers
NO_PARAMETER: Final = (127, 127)

PROGRAM_NAME: Final = 0x08  # a meta event that mido has no type for
PIZZICATO: Final = 46  # General MIDI's pizzicato strings
USUAL_VOLUME: Final = 100  # of a channel that has been sent none
UNSET: Final = MidiInstrument("")


def setup(channel: int, old: MidiInstrument, new: MidiInstrument) -> Iterator[Message]:
    """What turns one setting into another. A value that is no longer stated is reset."""
    if new.device != old.device and new.device:
        yield MetaMessage("device_name", name=in_utf8(new.device))
    if new.name != old.name and new.name:
        yield UnknownMetaMessage(PROGRAM_NAME, tuple(new.name.encode(errors="replace")))
    if new.bank != old.bank:
        coarse, fine = divmod((new.bank or 1) - 1, 128)
        yield from (control(channel, BANK, coarse), control(channel, BANK_FINE, fine))
    if new.program != old.program or new.bank != old.bank:  # a bank waits for a program change
        yield Message("program_change", channel=channel, program=(new.program or 1) - 1)
    if new.volume != old.volume:
        yield control(channel, VOLUME, USUAL_VOLUME if new.volume is None else share(new.volume))
    if new.pan != old.pan:
        yield control(channel, PAN, _pan(new.pan or 0.0))
    if new.elevation != old.elevation:
        angle = min(round(((new.elevation or 0.0) + 180) / 360 * 2**14), 2**14 - 1)
        yield from parameter(channel, ELEVATION, *divmod(angle, 128))


def control(channel: int, number: int, value: int) -> Message:
    return Message("control_change", channel=channel, control=number, value=value)


def parameter(channel: int, number: tuple[int, int], coarse: int, fine: int) -> Iterator[Message]:
    controls = (PARAMETER, PARAMETER_FINE, DATA, DATA_FINE, PARAMETER, PARAMETER_FINE)
    for each, value in zip(controls, (*number, coarse, fine, *NO_PARAMETER), strict=True):
        yield control(channel, each, value)


def pitch_bend(channel: int, semitones: float, reach: int) -> Message:
    pitch = round(min(max(semitones / reach * 8192, -8192), 8191))
    return Message("pitchwheel", channel=channel, pitch=pitch)


def share(percent: float) -> int:
    return int(min(max(percent, 0), 100) * 1.27 + 0.5)


def pedals(part: Part, route: Route) -> Iterator[tuple[int, int, int]]:
    """Tick, controller and value. A pedal that has no `sound` in the part follows its marks."""
    for controller, name in PEDALS.items():
        cues = [
            Cue(number, sound.onset, share(depth), sound.time_only)
            for number, measure in enumerate(part.measures)
            for sound in measure.sounds
            if (depth := getattr(sound, name)) is not None
        ] or sorted(_marked(part, controller))
        # Counting the lifts keeps a change of pedal, whose two moves fall on one tick.
        states = route.fold((0, 0), cues, lambda state, value: (value, state[1] + (not value)))
        depth, lifts = states.initial
        for tick, (value, count) in states.changes:
            if depth and (count != lifts or not value):
                yield tick, controller, 0
            if value:
                yield tick, controller, value
            depth, lifts = value, count
        if depth:
            yield route.end, controller, 0


def _marked(part: Part, controller: int) -> Iterator[Cue[int]]:
    for line in (line for measure in part.measures for line in measure.spanners):
        if not isinstance(line, Line) or line.kind != "pedal":
            continue
        if controller == (SOSTENUTO if line.start.type == "sostenuto" else DAMPER):
            changes = [moment for moment in line.changes if moment.type == "change"]
            yield from (Cue(each.measure, each.onset, 127) for each in (line.start, *changes))
            lifts = changes if line.stop.type == "discontinue" else (*changes, line.stop)
            yield from (Cue(each.measure, each.onset, 0) for each in lifts)


def _pan(degrees: float) -> int:
    """Stereo has no behind: such a place is mirrored to the front."""
    if abs(degrees) > 90:
        degrees = (180 if degrees > 0 else -180) - degrees
    return min(round(64 + degrees * 64 / 90), 127)
