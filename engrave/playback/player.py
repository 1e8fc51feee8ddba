"""One part played: its notes as tones, with ties, transposition and ornaments."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Final

from engrave.diagnostics import Log
from engrave.playback import ornaments
from engrave.playback.dynamics import Dynamics, velocity
from engrave.playback.instruments import Instruments
from engrave.playback.ornaments import Figure
from engrave.playback.route import Cue, Route
from engrave.playback.timing import Strike, strikes
from engrave.score.attributes import Transpose
from engrave.score.marks import Mark
from engrave.score.notes import Note, NoteSound, Pitch
from engrave.score.rhythm import written_duration
from engrave.score.score import Part
from engrave.score.spanners import NoteSpanner

PLAIN_SOUND: Final = NoteSound()
RELEASE: Final = 64  # MIDI's note-off velocity where none is known
SNARE: Final = 38  # General MIDI's key, for an unpitched note with no other
MIDDLE_LINE: Final = Pitch(34)
ROLL: Final = 5  # an unmeasured tremolo is played in 32nds


@dataclass(slots=True, eq=False)
class Tone:
    """One key, pressed and released."""

    start: int
    end: int
    key: int
    velocity: int
    release: int
    instrument: str
    pizzicato: bool
    unpitched: bool
    bends: list[tuple[int, float]]  # from each tick, the semitones above its key


@dataclass(slots=True, eq=False)
class Held:
    """A written note with those tied to it: the heads that sound together, and their span."""

    start: int
    end: int
    key: int
    tone: Tone  # the last that it sounds
    strike: Strike  # likewise
    trill: Mark | None
    heads: list[tuple[int, int]] = field(default_factory=list)  # serial and measure


class Allowance:
    """How many tones and bends the ornaments of a performance may add."""

    def __init__(self, log: Log) -> None:
        self.left = 300_000
        self._log = log

    def grants(self) -> bool:
        if self.left < 0:
            self._log.warn("playback-endless", "too many ornaments: the rest are played plainly")
        return self.left >= 0


class Player:
    def __init__(self, part: Part, route: Route, allowance: Allowance, log: Log) -> None:
        self.part = part
        self.instruments = Instruments(part, route, log)
        self.strikes = [strike for strike in strikes(part, route) if not strike.chord.cue]
        self.tones: list[Tone] = []
        self.held: list[Held] = []
        self._allowance, self._log = allowance, log
        self._dynamics = Dynamics(part, route)
        measures = list(enumerate(part.measures))
        changes = [(number, change) for number, measure in measures for change in measure.changes]
        self.transpositions = [
            route.as_written(
                Transpose(),
                (
                    Cue(number, change.onset, change.value)
                    for number, change in changes
                    if change.staff == staff and isinstance(change.value, Transpose)
                ),
            )
            for staff in range(part.staves)
        ]
        self._pizzicato = route.follow(
            False,
            (
                Cue(number, sound.onset, sound.pizzicato, sound.time_only)
                for number, measure in measures
                for sound in measure.sounds
                if sound.pizzicato is not None
            ),
        )
        self._lines: dict[Note, NoteSpanner] = {}  # by the note that each starts from
        self._carried: dict[Note, Pitch] = {}
        for _, measure in measures:
            for spanner in measure.spanners:
                if isinstance(spanner, NoteSpanner):
                    self._read_spanner(spanner)
        self._ties: dict[tuple[str, float], dict[str, Held]] = {}  # by instrument, pitch and voice
        self._alternating: dict[Strike, list[tuple[int, int]]] = {}
        for strike in self.strikes:
            if not strike.chord.rest:
                self._play(strike)

    def _read_spanner(self, line: NoteSpanner) -> None:
        if line.start is None:
            return
        first = line.start.note
        if line.kind in ("slide", "glissando", "wavy-line"):
            self._lines[first] = line
        elif line.kind == "tie" and line.stop and first.pitch:
            # After a barline, some files leave the alteration off a tied note.
            self._carried[line.stop.note] = self._carried.get(first, first.pitch)

    def _play(self, strike: Strike) -> None:
        beat = strike.visit.tick(strike.chord.onset)
        level = self._dynamics.at(strike.chord, beat)
        strokes = self._strokes(strike) if strike.chord.tremolo else None
        for note in strike.chord.notes:
            sound = note.sound or PLAIN_SOUND
            force = level if sound.dynamics is None else velocity(sound.dynamics)
            if not force or (sound.time_only and strike.visit.time not in sound.time_only):
                continue
            for instrument in self.instruments.playing(note):
                for pitch in self._pitches(note, instrument, beat):
                    if -0.5 <= pitch <= 127.5:
                        self._sound(strike, note, instrument, pitch, force, strokes)
                    else:
                        self._warn(
                            "playback-range", "a note beyond MIDI's keys is left out", strike
                        )

    def _pitches(self, note: Note, instrument: str, tick: int) -> Iterator[float]:
        if note.unpitched or note.pitch is None:
            settings = self.instruments.settings(instrument).at(tick)
            if settings.unpitched:
                yield settings.unpitched - 1
            elif settings.program and settings.channel not in (None, 10):
                yield (note.pitch or MIDDLE_LINE).semitones  # a melodic program, such as a block
            else:
                message = "an unpitched note with no midi-unpitched is played as a snare drum"
                self._log.warn("playback-unpitched", message, self.part.id)
                yield SNARE
            return
        shift = self.transpositions[min(note.staff, len(self.transpositions) - 1)].at(tick)
        pitch = (
            self._carried.get(note, note.pitch).semitones
            + shift.chromatic
            + 12 * shift.octave_change
        )
        yield pitch
        if shift.double:
            yield pitch + 12 * shift.double

    def _sound(
        self,
        strike: Strike,
        note: Note,
        instrument: str,
        pitch: float,
        force: int,
        strokes: list[tuple[int, int]] | None,
    ) -> None:
        sound, chord = note.sound or PLAIN_SOUND, strike.chord
        ties = not sound.tie_time_only or strike.visit.time in sound.tie_time_only
        held = self._tied(strike, (instrument, pitch)) if ties and note.tied_to_previous else None
        start = max(strike.start + sound.attack, 0)
        end = strike.end + sound.release
        if sound.duration is not None and not chord.grace:
            end += sound.duration - chord.duration
        end = max(end, start)
        mark = self._ornament(note) or (held.trill if held else None)
        figure, curve = self._figures(note, mark)
        spans = [(*span, 0.0) for span in strokes] if strokes else _spans(figure, start, end)
        release = RELEASE if sound.end_dynamics is None else velocity(sound.end_dynamics)
        plucked = sound.pizzicato or self._pizzicato.at(strike.visit.tick(chord.onset))
        for index, (begin, finish, step) in enumerate(spans):
            key = _key(pitch + step)
            detune = pitch + step - key
            bends = [(start + round(t * (end - start)), detune + s) for t, s in curve if not index]
            if held and not index and held.tone.key == key and not strokes:
                tone = held.tone
                tone.end, tone.release = max(tone.end, finish), release
                tone.bends += bends
            else:
                bends = [(begin, detune), *bends] if detune else bends
                drum = note.unpitched
                tone = Tone(begin, finish, key, force, release, instrument, plucked, drum, bends)
                self.tones.append(tone)
        self._allowance.left -= len(spans) - 1 + len(curve)
        if held is None:
            held = Held(spans[0][0], end, _key(pitch), tone, strike, None)
            self.held.append(held)
        held.end, held.tone, held.strike = max(held.end, tone.end), tone, strike
        held.trill = mark if mark and mark.name == "trill-mark" else None
        held.heads.append((note.serial, chord.measure))
        if ties and note.tied_to_next:
            self._ties.setdefault((instrument, pitch), {})[chord.voice] = held

    def _tied(self, strike: Strike, pitch: tuple[str, float]) -> Held | None:
        """The note that a tie comes from: in this voice if it can, and just played."""
        waiting = self._ties.get(pitch, {})
        for voice in (strike.chord.voice, *waiting):
            held = waiting.pop(voice, None)
            if held and held.strike.visit.serial >= strike.visit.serial - 1:
                return held
        return None

    def _ornament(self, note: Note) -> Mark | None:
        """A wavy line may be a vibrato, so it is a trill only where it says how to play one."""
        mark = next((mark for mark in note.marks if mark.name in ornaments.PATTERNS), None)
        line = self._lines.get(note)
        if line and line.kind == "wavy-line":
            stated = tuple(each for each in line.attributes if each[0] in ornaments.TRILL_SOUND)
            if stated:
                mark = mark or Mark("ornament", "trill-mark")
                return mark._replace(attributes=mark.attributes + stated)
        return mark

    def _figures(self, note: Note, mark: Mark | None) -> tuple[Figure, Figure]:
        """The keys that a note strikes in turn, and how it is bent."""
        line = self._lines.get(note)
        if not (note.marks or mark or line) or note.pitch is None or note.unpitched:
            return [], []
        bends = [each for each in note.marks if each.name == "bend"]
        if not (mark or bends or line) or not self._allowance.grants():
            return [], []
        if mark:
            return ornaments.ornament(mark, note.pitch), []
        if line and line.kind != "wavy-line" and line.stop and line.stop.note.pitch and not bends:
            interval = line.stop.note.pitch.semitones - note.pitch.semitones
            if line.kind == "glissando":
                return ornaments.glissando(interval), []
            return [], ornaments.slide(Mark("", line.kind, attributes=line.attributes), interval)
        return [], ornaments.bend(bends)

    def _strokes(self, strike: Strike) -> list[tuple[int, int]] | None:
        """When a chord with a tremolo is struck. Two chords take turns over their joint time."""
        chord, partner = strike.chord, strike.following
        tremolo = chord.tremolo
        if tremolo is None or tremolo.type == "stop" or not self._allowance.grants():
            return self._alternating.pop(strike, None)
        value = max(chord.type, 2) + tremolo.strokes if tremolo.strokes else ROLL
        count = written_duration(chord.type, chord.dots) // written_duration(min(value, 10))
        count = min(max(count, 2), ornaments.MOST_BEATS)
        paired = partner and partner.chord.tremolo and partner.chord.tremolo.type == "stop"
        partner = partner if paired and tremolo.type == "start" else None
        length = (partner or strike).end - strike.start
        spans = list(pairwise(strike.start + length * i // count for i in range(count + 1)))
        if partner is None:
            return spans
        self._alternating[partner] = spans[1::2]
        return spans[::2]

    def _warn(self, code: str, message: str, strike: Strike) -> None:
        measure = self.part.measures[strike.chord.measure]
        self._log.warn(code, message, self.part.id, measure.number, measure.line)


def _key(pitch: float) -> int:
    return min(max(math.floor(pitch + 0.5), 0), 127)


def _spans(figure: Figure, start: int, end: int) -> list[tuple[int, int, float]]:
    if not figure:
        return [(start, end, 0.0)]
    edges = pairwise([*(start + round(share * (end - start)) for share, _ in figure), end])
    return [(*edge, step) for edge, (_, step) in zip(edges, figure, strict=True)]
