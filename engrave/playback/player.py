"""One part played: its notes as tones, with ties, transposition and ornaments."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise
from operator import itemgetter
from typing import Final

from engrave.playback.dynamics import Dynamics, velocity
from engrave.playback.figures import Figures
from engrave.playback.instruments import Instruments
from engrave.playback.marks import silent_chords
from engrave.playback.ornaments import Figure
from engrave.playback.route import Cue, Route
from engrave.playback.steps import Steps
from engrave.playback.timing import Strike, strikes
from engrave.playback.walk import Allowance
from engrave.records import dataclass, field
from engrave.score.attributes import Transpose
from engrave.score.marks import Mark
from engrave.score.notes import Chord, Note, NoteSound, Pitch
from engrave.score.score import Part
from engrave.score.sound import Swing
from engrave.score.spanners import NoteSpanner

PLAIN_SOUND: Final = NoteSound()
RELEASE: Final = 64  # MIDI's note-off velocity where none is known
SNARE: Final = 38  # General MIDI's key, for an unpitched note with no other
MIDDLE_LINE: Final = Pitch(34)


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
    heads: list[tuple[int, Chord]] = field(default_factory=list)  # each serial, with its chord


class Player:
    def __init__(self, part: Part, route: Route, swing: Steps[Swing], allowance: Allowance) -> None:
        self.part = part
        self.instruments = Instruments(part, route, allowance)
        silent = silent_chords(part)
        self.strikes = [each for each in strikes(part, route, swing) if each.chord not in silent]
        self.tones: list[Tone] = []
        self.held: list[Held] = []
        self._log = allowance.log
        self._allowance = allowance
        self._dynamics = Dynamics(part, route)
        self._figures = Figures(part, allowance)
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
        self._carried = _carried(part)
        self._ties: dict[tuple[str, float], dict[str, Held]] = {}  # by instrument, pitch and voice
        for strike in self.strikes:
            if not strike.chord.rest:
                self._play(strike)
        for tone in self.tones:  # a release may be stated for after the note's end
            if tone.bends:
                tone.bends = sorted((b for b in tone.bends if b[0] <= tone.end), key=itemgetter(0))

    def _play(self, strike: Strike) -> None:
        beat = strike.visit.tick(strike.chord.onset)
        level = self._dynamics.at(strike.chord, beat)
        strokes = self._figures.strokes(strike)
        closes = bool(strike.chord.grace and strike.chord.grace.after)  # it ends the note before
        for note in strike.chord.notes:
            sound = note.sound or PLAIN_SOUND
            force = level if sound.dynamics is None else velocity(sound.dynamics)
            if (
                not force
                or note.silent
                or note.format.reference
                or not _is_due(sound.time_only, strike)
            ):
                continue
            for instrument in self.instruments.playing(note):
                for pitch in self._pitches(note, instrument, beat - closes):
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
        tied = note.tied_to_previous and _is_due(sound.tie_stop_times, strike)
        held = self._tied(strike, (instrument, pitch)) if tied else None
        start = max(strike.start + sound.attack, 0)
        end = strike.end + sound.release
        if sound.duration is not None and not chord.grace:
            end += sound.duration - chord.duration
        end = max(end, start)
        mark, figure, curve = self._figures.of(note, end - start, held.trill if held else None)
        spans = [(*span, 0.0) for span in strokes] if strokes else _spans(figure, start, end)
        release = RELEASE if sound.end_dynamics is None else velocity(sound.end_dynamics)
        plucked = sound.pizzicato or self._pizzicato.at(strike.visit.tick(chord.onset))
        for index, (begin, finish, step) in enumerate(spans):
            key = _key(pitch + step)
            detune = pitch + step - key
            bends = [(start + round(t * (end - start)), detune + s) for t, s in curve if not index]
            if held and not index and held.tone.key == key and not strokes:
                tone = held.tone
                if bends and tone.bends and curve[0][0] > 0:  # it goes on from where it is bent to
                    height = tone.bends[-1][1] - detune
                    bends = [(tick, bend + height) for tick, bend in bends]
                tone.end, tone.release = max(tone.end, finish), release
                tone.bends += bends
            else:
                bends = [(begin, detune), *bends] if detune else bends
                drum = note.unpitched
                tone = Tone(begin, finish, key, force, release, instrument, plucked, drum, bends)
                self.tones.append(tone)
        self._allowance.ornaments -= len(spans) - 1 + len(curve)
        if held is None:
            held = Held(spans[0][0], end, _key(pitch), tone, strike, None)
            self.held.append(held)
        held.end, held.tone, held.strike = max(held.end, tone.end), tone, strike
        held.trill = mark if mark and mark.name == "trill-mark" else None
        held.heads.append((note.serial, chord))
        if note.tied_to_next and _is_due(sound.tie_start_times, strike):
            self._ties.setdefault((instrument, pitch), {})[chord.voice] = held

    def _tied(self, strike: Strike, pitch: tuple[str, float]) -> Held | None:
        """The note that a tie comes from: in this voice if it can, and just played."""
        waiting = self._ties.get(pitch, {})
        held = waiting.pop(strike.chord.voice, None)
        while waiting and not (held and _leads_to(held.strike, strike)):
            held = waiting.pop(next(iter(waiting)))
        return held if held and _leads_to(held.strike, strike) else None

    def _warn(self, code: str, message: str, strike: Strike) -> None:
        measure = self.part.measures[strike.chord.measure]
        self._log.warn(code, message, self.part.id, measure.number, measure.line)


def _carried(part: Part) -> dict[Note, Pitch]:
    """After a barline, some files leave the alteration off a tied note."""
    carried: dict[Note, Pitch] = {}
    for tie in (spanner for measure in part.measures for spanner in measure.spanners):
        if isinstance(tie, NoteSpanner) and tie.kind == "tie" and tie.start and tie.stop:
            first = tie.start.note
            if first.pitch:
                carried[tie.stop.note] = carried.get(first, first.pitch)
    return carried


def _leads_to(first: Strike, second: Strike) -> bool:
    """Over a leap, a tie holds only from the last moment before it to the first after."""
    before, after = first.visit, second.visit
    if before.leg == after.leg:
        return second.chord.measure - first.chord.measure <= 1
    end = before.before(min(first.chord.onset + first.chord.duration, before.reach))
    return end == after.before(second.chord.onset)


def _is_due(times: tuple[int, ...], strike: Strike) -> bool:
    return not times or strike.visit.time in times


def _key(pitch: float) -> int:
    return min(max(math.floor(pitch + 0.5), 0), 127)


def _spans(figure: Figure, start: int, end: int) -> list[tuple[int, int, float]]:
    if not figure:
        return [(start, end, 0.0)]
    edges = pairwise([*(start + round(share * (end - start)) for share, _ in figure), end])
    return [(*edge, step) for edge, (_, step) in zip(edges, figure, strict=True)]
