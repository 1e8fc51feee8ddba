"""A Score as sound: MIDI, MIDI XML and a time map. Drawing never imports this package."""

from __future__ import annotations

from engrave.diagnostics import Log
from engrave.playback.performance import TimedNote, TimedTone, perform, time_map, tone_map
from engrave.score.score import Score

__all__ = ["TimedNote", "TimedTone", "heard", "midi_file", "midi_xml", "timed_notes"]


def midi_file(score: Score, log: Log) -> bytes:
    """A Standard MIDI File of format 1."""
    from engrave.playback.tracks import midi_bytes

    return midi_bytes(perform(score, log), log)


def midi_xml(score: Score, log: Log, delta: bool = False) -> str:
    """The events of `midi_file`, with absolute or delta times."""
    from engrave.playback.midixml import midi_to_xml

    return midi_to_xml(midi_file(score, log), delta)


def timed_notes(score: Score, log: Log) -> list[TimedNote]:
    """Each head, each time that it sounds, in order of time."""
    return time_map(perform(score, log))


def heard(score: Score, log: Log) -> tuple[list[TimedNote], list[TimedTone]]:
    """The heads of `timed_notes`, and the sounds of `midi_file` in seconds, for a synthesiser."""
    performances = perform(score, log)
    return time_map(performances), tone_map(performances)
