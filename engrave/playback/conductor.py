"""The first track of a MIDI file: title, rights, time and key signatures, and tempo."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from engrave.diagnostics import Log
from engrave.playback import events
from engrave.playback.events import Event, Message, Rank, meta, text
from engrave.playback.performance import Performance
from engrave.playback.player import Player
from engrave.playback.route import Cue, Route
from engrave.playback.tempo import midi_ticks
from engrave.score.attributes import Key, Time
from engrave.score.rhythm import QUARTER
from engrave.score.score import Part

MINOR_MODES: Final = ("minor", "aeolian")
CLOCKS: Final = 96  # MIDI clocks in a whole note
THIRTY_SECONDS: Final = 8  # in a quarter note


def conductor(performance: Performance, first: bool, log: Log) -> Iterator[Event]:
    """The `first` score's title names the file, and a later one's is a marker."""
    score, route, tempo, players, _ = performance
    if score.title:
        yield Event(
            0, Rank.HEADING, text(events.TRACK_NAME if first else events.MARKER, score.title)
        )
    for rights in score.rights:
        yield Event(0, Rank.HEADING, text(events.COPYRIGHT, rights))
    changes = [(tick, meta(events.TEMPO, *value.to_bytes(3))) for tick, value in tempo.from_start()]
    if players:
        changes = [*_times(score.parts[0], route, log), *_keys(players, route, log), *changes]
    for tick, message in changes:
        yield Event(midi_ticks(tick), Rank.CONTROL, message)


def _written(part: Part, kind: type) -> Iterator[Cue[object]]:
    for number, measure in enumerate(part.measures):
        for onset, staff, value, *_ in measure.changes:
            stated = isinstance(value, Key | Time) and not value.format.reference
            if stated and staff == 0 and isinstance(value, kind):
                yield Cue(number, onset, value)


def _times(part: Part, route: Route, log: Log) -> Iterator[tuple[int, Message]]:
    for tick, time in route.as_written(None, _written(part, Time)).changes:
        if not isinstance(time, Time) or not time.duration:
            continue
        # The shortest beat type that is written, or a shorter one that counts the bar exactly.
        written = [int(unit) for _, unit in time.signatures if unit.isdecimal() and len(unit) < 4]
        for unit in (2**power for power in range(8) if 2**power >= max(written, default=4)):
            beats, rest = divmod(time.duration * unit, 4 * QUARTER)
            if not rest and 0 < beats < 256:
                beat = 3 if unit > 4 and beats > 3 and beats % 3 == 0 else 1  # compound time
                click = max(CLOCKS * beat // unit, 1)
                power = unit.bit_length() - 1
                yield tick, meta(events.TIME_SIGNATURE, beats, power, click, THIRTY_SECONDS)
                break
        else:
            log.warn("playback-range", "a time signature that MIDI cannot hold is left out")


def _keys(players: list[Player], route: Route, log: Log) -> Iterator[tuple[int, Message]]:
    """At concert pitch: those of the first pitched part, one that does not transpose if any."""

    def unfit(player: Player) -> tuple[bool, bool]:
        transposes = any(shift.chromatic % 12 for _, shift in player.transpositions[0].changes)
        return all(tone.unpitched for tone in player.tones), transposes

    player, last = min(players, key=unfit), None
    keys, shifts = route.as_written(None, _written(player.part, Key)), player.transpositions[0]
    for tick in sorted({tick for tick, _ in (*keys.changes, *shifts.changes)}):
        key, shift = keys.at(tick), shifts.at(tick)
        if not isinstance(key, Key):
            continue
        if key.steps:
            log.warn("playback-range", "MIDI has no non-traditional keys: C major stands in")
        fifths = 0 if key.steps else key.fifths + round(7 * shift.chromatic) - 12 * shift.diatonic
        if abs(fifths) > 7:
            fifths = (fifths + 6) % 12 - 6
        message = meta(events.KEY_SIGNATURE, fifths % 256, key.mode in MINOR_MODES)
        if message != last:
            yield tick, message
        last = message
