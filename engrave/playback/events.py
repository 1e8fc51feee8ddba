"""MIDI events, before they are put in order."""

from __future__ import annotations

from enum import IntEnum

from engrave.playback.smf import META
from engrave.records import NamedTuple

NOTE_OFF, NOTE_ON, CONTROL, PROGRAM, PITCH_BEND = 0x80, 0x90, 0xB0, 0xC0, 0xE0
# The types of meta events.
COPYRIGHT, TRACK_NAME, LYRIC, MARKER, PROGRAM_NAME, DEVICE_NAME = 2, 3, 5, 6, 8, 9
PORT, TEMPO, TIME_SIGNATURE, KEY_SIGNATURE = 0x21, 0x51, 0x58, 0x59

Message = tuple[int, bytes]  # status and data, as in a RawEvent


class Rank(IntEnum):
    """The order of events at one tick."""

    HEADING = 0
    RELEASE = 1
    CONTROL = 2
    ATTACK = 3


class Event(NamedTuple):
    tick: int  # in MIDI ticks
    rank: Rank
    message: Message


def meta(kind: int, *values: int) -> Message:
    return META, bytes((kind, *values))


def text(kind: int, words: str) -> Message:
    return meta(kind, *words.encode(errors="replace"))
