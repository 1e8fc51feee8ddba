"""A whole score played, and its time map."""

from __future__ import annotations

from typing import NamedTuple

from engrave.diagnostics import Log
from engrave.playback.player import Allowance, Player
from engrave.playback.route import Route
from engrave.playback.steps import Steps
from engrave.playback.tempo import Clock, tempos
from engrave.score.score import Score


class Performance(NamedTuple):
    score: Score
    route: Route
    tempo: Steps[int]
    players: list[Player]


class TimedNote(NamedTuple):
    """One notehead, one time through. Tied heads all have the span of the whole note."""

    serial: int  # of its Note
    start: float  # seconds
    end: float
    part: str  # its id
    bar: str  # as numbered in the file
    key: int  # the MIDI note number that sounds


def perform(score: Score, log: Log) -> Performance:
    route, allowance = Route(score, log), Allowance(log)
    players = [Player(part, route, allowance, log) for part in score.parts]
    return Performance(score, route, tempos(route, log), players)


def time_map(performance: Performance) -> list[TimedNote]:
    clock = Clock(performance.tempo)
    notes = []
    for player in performance.players:
        part = player.part
        for held in player.held:
            start, end = clock.seconds(held.start), clock.seconds(held.end)
            for serial, measure in held.heads:
                bar = part.measures[measure].number
                notes.append(TimedNote(serial, start, end, part.id, bar, held.key))
    # Instruments that share a note in unison light it once.
    return sorted(dict.fromkeys(notes), key=lambda note: note.start)
