"""The `%%MIDI` directives that choose an instrument or move its pitch."""

from __future__ import annotations

import re
from typing import Final

from engrave.read.abc.keys import properties
from engrave.records import NamedTuple
from engrave.score.sound import MidiInstrument

PROGRAMS: Final = range(1, 129)
CHANNELS: Final = range(1, 17)
BANKS: Final = range(1, 16385)


class Choice(NamedTuple):
    """What one directive changes, and for whom if not for the current voice."""

    settings: MidiInstrument
    voice: str | None = None
    channel: int | None = None


def read_midi(text: str) -> Choice | None:
    """`program` counts from 0, but `instrument=` and the Score count from 1."""
    words = properties(text.lstrip("= "))
    command = words.pop(0)[1] if words else ""
    numbers = [_number(value) for _, value in words]
    if command == "program" and numbers and numbers[-1] + 1 in PROGRAMS:
        channel = numbers[0] if len(numbers) > 1 else None
        return Choice(MidiInstrument("", program=numbers[-1] + 1), channel=channel)
    if command == "channel" and numbers and numbers[0] in CHANNELS:
        return Choice(MidiInstrument("", channel=numbers[0]))
    if command != "voice":
        return None
    named = {name: _number(value) for name, value in words}
    alone = [value for name, value in words if not name]
    settings = MidiInstrument(
        "",
        program=named["instrument"] if named.get("instrument") in PROGRAMS else None,
        bank=named["bank"] if named.get("bank") in BANKS[1:] else None,
        volume=0.0 if "mute" in alone else None,
    )
    return Choice(settings, next((word for word in alone if word != "mute"), None))


def read_transposition(text: str) -> int | None:
    match = re.fullmatch(r"=?\s*transpose\s+([-+]?[0-4]?[0-9])", text)
    return int(match[1]) if match else None


def _number(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 6 else -2


def changed(instrument: MidiInstrument, settings: MidiInstrument) -> MidiInstrument:
    stated = {name: value for name, value in settings._asdict().items() if value not in (None, "")}
    return instrument._replace(**stated)
