"""MIDI events before they are put in order, and those that say what is on the page."""

from __future__ import annotations

from collections.abc import Iterator
from enum import IntEnum
from typing import Final, NamedTuple

from mido import Message, MetaMessage

from engrave.diagnostics import Log
from engrave.playback.performance import Performance
from engrave.playback.player import Player
from engrave.playback.route import Cue, Route
from engrave.playback.tempo import midi_ticks
from engrave.score.attributes import Key, Time
from engrave.score.marks import Lyric
from engrave.score.rhythm import QUARTER
from engrave.score.score import Part

# From seven flats; a minor key is three fifths further on.
TONICS: Final = "Cb Gb Db Ab Eb Bb F C G D A E B F# C# G# D# A#".split()  # noqa: SIM905
MINOR_MODES: Final = ("minor", "aeolian")
CLOCKS: Final = 96  # MIDI clocks in a whole note


class Rank(IntEnum):
    """The order of events at one tick."""

    HEADING = 0
    RELEASE = 1
    CONTROL = 2
    ATTACK = 3


class Event(NamedTuple):
    tick: int  # in MIDI ticks
    rank: Rank
    message: Message | MetaMessage


def in_utf8(text: str) -> str:
    """mido writes Latin-1, and its other character sets are a global setting: hand it bytes."""
    return text.encode(errors="replace").decode("latin-1")


def conductor(performance: Performance, log: Log) -> Iterator[Event]:
    """The first track: title, rights, time and key signatures, and tempo."""
    score, route, tempo, players = performance
    if score.title:
        yield Event(0, Rank.HEADING, MetaMessage("track_name", name=in_utf8(score.title)))
    for rights in score.rights:
        yield Event(0, Rank.HEADING, MetaMessage("copyright", text=in_utf8(rights)))
    changes = [(tick, MetaMessage("set_tempo", tempo=value)) for tick, value in tempo.from_start()]
    if players:
        changes = [*_times(score.parts[0], route, log), *_keys(players, route, log), *changes]
    for tick, message in changes:
        yield Event(midi_ticks(tick), Rank.CONTROL, message)


def lyrics(player: Player) -> Iterator[Event]:
    """Each time through sings the next verse, in the bars that have one."""
    verses = [
        {lyric.verse for chord in measure.chords for lyric in chord.lyrics}
        for measure in player.part.measures
    ]
    sung = set()
    for strike in player.strikes:
        for lyric in strike.chord.lyrics:
            here, verse = verses[strike.chord.measure], strike.visit.time - 1
            syllable = (midi_ticks(strike.start), _syllable(lyric))
            due = lyric.verse == (verse if verse in here else min(here))
            if lyric.time_only:
                due = strike.visit.time in lyric.time_only
            if due and syllable[1] and syllable not in sung:
                sung.add(syllable)
                yield Event(syllable[0], Rank.CONTROL, MetaMessage("lyrics", text=syllable[1]))


def _syllable(lyric: Lyric) -> str:
    """A space marks the end of a word, as karaoke players expect."""
    parts = ("".join(run.text for run in runs if not run.symbol) for runs in lyric.syllables)
    text = " ".join(parts).strip()
    return in_utf8(text + " " if text and lyric.syllabic in ("single", "end") else text)


def _written(part: Part, kind: type) -> Iterator[Cue[Key | Time | None]]:
    for number, measure in enumerate(part.measures):
        for onset, staff, value, _ in measure.changes:
            if staff == 0 and isinstance(value, Key | Time) and isinstance(value, kind):
                yield Cue(number, onset, value)


def _times(part: Part, route: Route, log: Log) -> Iterator[tuple[int, MetaMessage]]:
    for tick, time in route.as_written(None, _written(part, Time)).changes:
        if not isinstance(time, Time) or not time.duration:
            continue
        # The shortest beat type that is written, or a shorter one that counts the bar exactly.
        written = [int(unit) for _, unit in time.signatures if unit.isdecimal() and len(unit) < 4]
        for unit in (2**power for power in range(8) if 2**power >= max(written, default=4)):
            beats, rest = divmod(time.duration * unit, 4 * QUARTER)
            if not rest and 0 < beats < 256:
                beat = 3 if unit > 4 and beats > 3 and beats % 3 == 0 else 1  # compound time
                fields = {"numerator": beats, "denominator": unit}
                click = max(CLOCKS * beat // unit, 1)
                yield tick, MetaMessage("time_signature", clocks_per_click=click, **fields)
                break
        else:
            log.warn("playback-range", "a time signature that MIDI cannot hold is left out")


def _keys(players: list[Player], route: Route, log: Log) -> Iterator[tuple[int, MetaMessage]]:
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
        name = f"{TONICS[fifths + 10]}m" if key.mode in MINOR_MODES else TONICS[fifths + 7]
        if name != last:
            yield tick, MetaMessage("key_signature", key=name)
        last = name
