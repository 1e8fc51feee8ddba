"""When each chord of a part sounds: swing, grace notes and the last note before a Fine."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from engrave.playback.route import Cue, Route, Visit
from engrave.playback.steps import Steps
from engrave.playback.swing import Lilt
from engrave.records import dataclass
from engrave.score.notes import Chord, Grace
from engrave.score.rhythm import QUARTER, written_duration
from engrave.score.score import Part
from engrave.score.sound import Swing

QUICK: Final = QUARTER // 8  # a crushed note, or one of a run, lasts a 32nd


@dataclass(slots=True, eq=False)
class Strike:
    """One playing of a chord or rest, in ticks of the performance."""

    chord: Chord
    visit: Visit
    start: int
    end: int
    following: Strike | None = None  # in its voice

    @property
    def length(self) -> int:
        return self.end - self.start


def strikes(part: Part, route: Route, swing: Steps[Swing]) -> list[Strike]:
    """In the order of the route and of the file."""
    played = list(_nominal(part, route, swing))
    voices: dict[str, list[Strike]] = {}
    for strike in played:
        voices.setdefault(strike.chord.voice, []).append(strike)
    for voice in voices.values():
        previous: Strike | None = None
        graces: list[Strike] = []
        for strike in voice:
            if strike.chord.grace:
                graces.append(strike)
                continue
            if graces:
                _place_graces(previous, graces, strike)
            if previous:
                previous.following = strike
            previous, graces = strike, []
        _place_graces(previous, graces, None)
    return played


def _nominal(part: Part, route: Route, swing: Steps[Swing]) -> Iterator[Strike]:
    stretches = route.stretches
    fines = {
        number: sound.fine_duration
        for number in route.measures
        for sound in part.measures[number].sounds
        if sound.fine
    }
    # Grace notes that end a note are played with it, also where a repeat sign follows in mid-bar.
    chords = (
        Cue(number, max(chord.onset - bool(chord.grace and chord.grace.after), 0), chord)
        for number in route.measures
        for chord in part.measures[number].chords
    )
    lilts: dict[tuple[int, int], Lilt] = {}  # by measure and note type
    for visit, cues in route.played(chords):
        number = stretches[visit.stretch].measure
        final = fines.get(number) if visit.leg in route.closing else None
        last = final and route.closing[visit.leg] == number
        for _, _, chord, _ in cues:
            start = chord.onset
            end = min(start + chord.duration, visit.reach)
            ends_all = last and not chord.grace and end == visit.reach
            if swing.changes and (feel := swing.at(visit.tick(start))).first != feel.second:
                if (lilt := lilts.get((number, feel.type))) is None:
                    lilt = Lilt(part.measures[number], stretches.upbeats.get(number, 0), feel.type)
                    lilts[number, feel.type] = lilt
                start, end = (lilt.moved(chord.voice, edge, feel) for edge in (start, end))
            if final and ends_all:
                end = start + final
            tick = visit.tick(start)
            yield Strike(chord, visit, tick, max(visit.before(end), tick))


def _grace(strike: Strike) -> Grace:
    return strike.chord.grace or Grace()


def _place_graces(previous: Strike | None, graces: list[Strike], main: Strike | None) -> None:
    """Those at one moment make time, or take it from the note before or the note after."""
    moments: dict[int, list[Strike]] = {}
    for strike in graces:
        moments.setdefault(strike.start, []).append(strike)
    for tick, group in moments.items():
        before = previous if previous and previous.end >= tick > previous.start else None
        after = main if main and main.start == tick else None
        made, early, late = [], [], []
        for strike in group:
            grace = _grace(strike)
            if grace.make_time and strike.visit.before(strike.chord.onset) < tick:
                made.append(strike)
            elif tick == 0 or (after and _on_the_beat(grace, len(group))):
                late.append(strike)
            else:
                early.append(strike)
        edge = _run(made, [_grace(strike).make_time or 0 for strike in made], tick, back=True)
        if early:
            room = before.length if before else min(edge, QUARTER)
            shares = [_grace(strike).steal_previous for strike in early]
            start = _run(early, _lengths(shares, QUICK, room), edge, back=True)
            if before:
                before.end = max(min(before.end, start), before.start)
        if late:
            leaning = len(late) == 1 and not _grace(late[0]).slash
            usual = written_duration(late[0].chord.type, late[0].chord.dots) if leaning else QUICK
            shares = [_grace(strike).steal_following for strike in late]
            end = _run(late, _lengths(shares, usual, after.length if after else QUARTER), tick)
            if after:
                after.start = end


def _on_the_beat(grace: Grace, count: int) -> bool:
    """Where the file does not say, only an appoggiatura is: one note, with no slash."""
    if grace.steal_following is not None:
        return True
    return count == 1 and not (grace.slash or grace.after) and grace.steal_previous is None


def _lengths(shares: list[float | None], usual: int, room: int) -> list[int]:
    """Unless percentages say otherwise, grace notes leave their main note half of its time."""
    usual = min(usual, room // (2 * len(shares)))
    lengths = [usual if s is None else round(room * min(max(s, 0), 100) / 100) for s in shares]
    total = sum(lengths)
    return [length * room // total for length in lengths] if total > room else lengths


def _run(graces: list[Strike], lengths: list[int], tick: int, back: bool = False) -> int:
    """Play them in turn from `tick`, or `back` so as to end there. Returns their other edge."""
    start = edge = max(tick - sum(lengths), 0) if back else tick
    for strike, length in zip(graces, lengths, strict=True):
        strike.start, strike.end = edge, edge + length
        edge += length
    return start if back else edge
