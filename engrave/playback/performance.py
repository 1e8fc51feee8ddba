"""Scores played in turn, and their time map."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from operator import attrgetter

from engrave.diagnostics import Log
from engrave.playback.pedals import DAMPER, HALF_PEDAL, pedals
from engrave.playback.player import Player
from engrave.playback.route import Route
from engrave.playback.steps import Steps
from engrave.playback.swing import swings
from engrave.playback.tempo import Clock, tempos
from engrave.playback.walk import Allowance
from engrave.records import NamedTuple
from engrave.score.notes import Chord
from engrave.score.score import Part, Score


class Performance(NamedTuple):
    """Of one score, in ticks from its own start."""

    score: Score
    route: Route
    tempo: Steps[int]
    players: list[Player]
    end: int  # of its last bar, or of a tone that outlasts that


class TimedNote(NamedTuple):
    """One notehead, one time through. Tied heads all have the span of the whole note."""

    serial: int  # of its Note
    start: float  # seconds
    end: float
    part: str  # its id
    bar: str  # as numbered in the file
    key: int  # the MIDI note number that sounds


class TimedTone(NamedTuple):
    """One sound, as the MIDI file has it: a trill is many, and tied notes are one."""

    start: float  # seconds
    end: float  # when the key and the damper pedal are both up
    key: float  # with the bend that it starts with
    velocity: int
    drum: bool


def perform(score: Score, log: Log) -> list[Performance]:
    """The score, and each that follows it."""
    allowance = Allowance(log)
    performances = []
    for each in (score, *score.following):
        route = Route(each, allowance)
        parts = zip(each.parts, swings(each.parts, route), strict=True)
        players = [Player(part, route, swing, allowance) for part, swing in parts]
        end = max([route.end, *(tone.end for player in players for tone in player.tones)])
        performances.append(Performance(each, route, tempos(route, log), players, end))
    return performances


def time_map(performances: list[Performance]) -> list[TimedNote]:
    notes = []
    for _, player, clock in _timed(performances):
        part, bar = player.part, _BarNumbers(player.part)
        for held in player.held:
            start, end = clock.seconds(held.start), clock.seconds(held.end)
            for serial, chord in held.heads:
                notes.append(TimedNote(serial, start, end, part.id, bar.of(chord), held.key))
    # Instruments that share a note in unison light it once.
    return sorted(dict.fromkeys(notes), key=attrgetter("start"))


def tone_map(performances: list[Performance]) -> list[TimedTone]:
    tones = []
    for route, player, clock in _timed(performances):
        moves = list(pedals(player.part, route, DAMPER))
        lifts = [tick for tick, depth in moves if not depth]
        damper = Steps(0, moves)
        for tone in player.tones:
            end = tone.end
            if damper.at(end - 1) >= HALF_PEDAL:
                end = lifts[bisect_left(lifts, end)]
            bend = next((bend for tick, bend in tone.bends if tick <= tone.start), 0.0)
            span = clock.seconds(tone.start), clock.seconds(end)
            tones.append(TimedTone(*span, tone.key + bend, tone.velocity, tone.unpitched))
    return sorted(tones, key=attrgetter("start"))


def _timed(performances: list[Performance]) -> Iterator[tuple[Route, Player, Clock]]:
    start = 0.0
    for performance in performances:
        clock = Clock(performance.tempo, start)
        yield from ((performance.route, player, clock) for player in performance.players)
        start = clock.seconds(performance.end)


class _BarNumbers:
    """A measure of multimetric music holds several of the file's."""

    def __init__(self, part: Part) -> None:
        self._measures = part.measures
        self._joined: dict[int, Steps[str]] = {}
        for index, measure in enumerate(part.measures):
            if inner := [(line.onset, line.opens) for line in measure.barlines if line.opens]:
                self._joined[index] = Steps(measure.number, inner)

    def of(self, chord: Chord) -> str:
        joined = self._joined.get(chord.measure)
        return joined.at(chord.onset) if joined else self._measures[chord.measure].number
