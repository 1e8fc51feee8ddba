"""The tones of one part, sent to MIDI channels that are kept set up for them."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Final

from engrave.diagnostics import Log
from engrave.playback import controls
from engrave.playback.channels import DRUMS, Channels, Outlet, sounding
from engrave.playback.events import NOTE_OFF, NOTE_ON, Event, Message, Rank
from engrave.playback.lyrics import lyrics
from engrave.playback.pedals import PEDALS, pedals
from engrave.playback.player import Player, Tone
from engrave.playback.route import Route
from engrave.playback.tempo import midi_ticks
from engrave.records import dataclass
from engrave.score.sound import MidiInstrument

USUAL_REACH: Final = 2  # semitones of pitch bend that synthesisers take
WIDEST_REACH: Final = 24
MOST_PEDALLED: Final = 16  # channels: a whole port, where a piano needs one


@dataclass(slots=True, eq=False)
class _Lane:
    """A channel in use. A bend moves all its notes, so notes bent differently need another."""

    outlet: Outlet
    setting: MidiInstrument
    busy_until: int = 0
    curve: tuple[tuple[int, float], ...] = ()  # of the notes that are sounding
    bend: float = 0.0
    reach_sent: bool = False


class Desk:
    def __init__(
        self,
        player: Player,
        route: Route,
        channels: Channels,
        before: dict[Outlet, MidiInstrument],
        log: Log,
    ) -> None:
        """`before` is how earlier scores have left the channels."""
        self.player, self.route, self.channels, self.log = player, route, channels, log
        self.before = before
        self.events: dict[int, list[Event]] = {}  # by port
        self.lanes: dict[Outlet, list[_Lane]] = {}
        self.down: dict[tuple[Outlet, int], tuple[int, int, int]] = {}  # start, end and release
        widest = max((abs(bend) for tone in player.tones for _, bend in tone.bends), default=0)
        if widest > WIDEST_REACH:
            self._warn("a bend or slide is cut to two octaves")
        self.reach = max(math.ceil(min(widest, WIDEST_REACH)), USUAL_REACH)

    def play(self) -> dict[int, list[Event]]:
        instruments = self.player.instruments
        ids = sounding(self.player)
        changes = [(tick, id) for id in ids for tick, _ in instruments.settings(id).from_start()]
        agenda: list[tuple[int, str | Tone]] = [*changes]
        agenda += ((tone.start, tone) for tone in self.player.tones)
        for tick, item in sorted(agenda, key=lambda entry: entry[0]):
            if isinstance(item, Tone):
                self._play(item)
            else:
                self._change(tick, item)
        self._finish()
        return self.events

    def settings(self) -> dict[Outlet, MidiInstrument]:
        return {lane.outlet: lane.setting for lanes in self.lanes.values() for lane in lanes}

    def _open(self, outlet: Outlet) -> _Lane:
        return _Lane(outlet, self.before.get(outlet, controls.UNSET))

    def _change(self, tick: int, id: str) -> None:
        setting = self.player.instruments.settings(id).at(tick)
        outlet = self.channels.outlet(self.player, id, setting)
        # Of the instruments that share a channel, the first sets it up at the start.
        if tick or outlet not in self.lanes:
            self._set(self.lanes.setdefault(outlet, [self._open(outlet)])[0], tick, setting)

    def _play(self, tone: Tone) -> None:
        setting = self.player.instruments.settings(tone.instrument).at(tone.start)
        home = self.channels.outlet(self.player, tone.instrument, setting)
        if tone.pizzicato and home.channel != DRUMS:
            setting = setting._replace(bank=None, program=controls.PIZZICATO)
        lane = self._lane(self.lanes[home], tone)
        self._set(lane, tone.start, setting)
        start = midi_ticks(tone.start)
        end = max(midi_ticks(tone.end), start + 1)
        # A key that is still down is struck again, and then held for both notes.
        key = (lane.outlet, tone.key)
        began, held, release = self.down.get(key, (-1, -1, 0))
        self.down[key] = (start, max(end, held), tone.release)
        if began != start:
            if began >= 0:
                self._key(NOTE_OFF, key, min(held, start), release)
            self._key(NOTE_ON, key, start, tone.velocity)

    def _lane(self, lanes: list[_Lane], tone: Tone) -> _Lane:
        """A channel that is bent as the tone needs."""
        curve = tuple((0 if tick <= tone.start else tick, bend) for tick, bend in tone.bends)
        for lane in lanes:
            if lane.busy_until <= tone.start or lane.curve == curve:
                break
        else:
            home = lanes[0].outlet
            spare = home.channel != DRUMS and self.channels.spare(self.player, home.port)
            if not spare:
                self._warn("no MIDI channel is free for a bend or microtone in a chord")
                return next((lane for lane in lanes if not lane.curve), lanes[0])
            lanes.append(lane := self._open(spare))
        if lane.busy_until <= tone.start and (curve or lane.bend):
            self._bend(lane, tone)
        lane.curve, lane.busy_until = curve, max(lane.busy_until, tone.end)
        return lane

    def _bend(self, lane: _Lane, tone: Tone) -> None:
        channel = lane.outlet.channel
        if not lane.reach_sent:
            lane.reach_sent = True
            self._send(lane, 0, controls.parameter(channel, controls.BEND_RANGE, self.reach, 0))
        for tick, bend in dict([(tone.start, 0.0), *tone.bends]).items():
            if bend != lane.bend:
                self._send(lane, tick, [controls.pitch_bend(channel, bend, self.reach)])
                lane.bend = bend

    def _set(self, lane: _Lane, tick: int, setting: MidiInstrument) -> None:
        if setting is not lane.setting:
            self._send(lane, tick, controls.setup(lane.outlet.channel, lane.setting, setting))
            lane.setting = setting

    def _finish(self) -> None:
        for key, (_, end, release) in self.down.items():
            self._key(NOTE_OFF, key, end, release)
        part = self.player.part
        moves = [(each, *move) for each in PEDALS for move in pedals(part, self.route, each)]
        lanes = [lane for lanes in self.lanes.values() for lane in lanes]
        if moves and len(lanes) > MOST_PEDALLED:
            message = f"the pedals of a part work on only {MOST_PEDALLED} of its channels"
            self.log.warn("playback-channel", message, part.id)
        for count, lane in enumerate(lanes):
            channel = lane.outlet.channel
            for controller, tick, value in moves if count < MOST_PEDALLED else ():
                self._send(lane, tick, [controls.control(channel, controller, value)])
            if lane.bend:
                self._send(lane, lane.busy_until, [controls.pitch_bend(channel, 0, self.reach)])
        next(iter(self.events.values())).extend(lyrics(self.player))

    def _send(self, lane: _Lane, tick: int, messages: Iterable[Message]) -> None:
        events = self.events.setdefault(lane.outlet.port, [])
        events += (Event(midi_ticks(tick), Rank.CONTROL, message) for message in messages)

    def _key(self, status: int, key: tuple[Outlet, int], tick: int, velocity: int) -> None:
        (port, channel), note = key
        message = status | channel, bytes((note, velocity))
        rank = Rank.ATTACK if status == NOTE_ON else Rank.RELEASE
        self.events[port].append(Event(tick, rank, message))

    def _warn(self, message: str) -> None:
        self.log.warn("playback-bend", message, self.player.part.id)
