"""A performance as a Standard MIDI File: a conductor's track, and one for each part and port."""

from __future__ import annotations

import io
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Final

from mido import Message, MetaMessage, MidiFile, MidiTrack

from engrave.diagnostics import Log, WriteError
from engrave.playback import controls
from engrave.playback.channels import DRUMS, Channels, Outlet, sounding
from engrave.playback.events import Event, Rank, conductor, in_utf8, lyrics
from engrave.playback.performance import Performance
from engrave.playback.player import Player, Tone
from engrave.playback.route import Route
from engrave.playback.tempo import RESOLUTION, midi_ticks
from engrave.score.sound import MidiInstrument

LONGEST_WAIT: Final = 0x0FFFFFFF  # what a delta time can hold
NOTE_OFF, NOTE_ON = 0x80, 0x90
MOST_TRACKS: Final = 0x7FFF
USUAL_REACH, WIDEST_REACH = 2, 24  # semitones of pitch bend that synthesisers take


def midi_bytes(performance: Performance, log: Log) -> bytes:
    route, channels = performance.route, Channels(performance.players, log)
    tracks = [list(conductor(performance, log))]
    for player in performance.players:
        tracks += _Desk(player, route, channels, log).tracks()
    if len(tracks) > MOST_TRACKS:
        raise WriteError(f"a MIDI file cannot hold {len(tracks)} tracks")
    file = MidiFile(type=1, ticks_per_beat=RESOLUTION)
    file.tracks += (_track(events, midi_ticks(route.end), log) for events in tracks)
    stream = io.BytesIO()
    file.save(file=stream)
    return stream.getvalue()


def _track(events: list[Event], end: int, log: Log) -> MidiTrack:
    events.sort(key=lambda event: event[:2])
    end = max(end, events[-1].tick) if events else end
    track, now = MidiTrack(), 0
    for tick, _, message in (*events, Event(end, Rank.RELEASE, MetaMessage("end_of_track"))):
        if tick - now > LONGEST_WAIT:
            log.warn("playback-range", "a wait that is too long for MIDI is cut short")
        message.time, now = min(tick - now, LONGEST_WAIT), tick
        track.append(message)
    return track


@dataclass(slots=True, eq=False)
class _Lane:
    """A channel in use. A bend moves all its notes, so notes bent differently need another."""

    outlet: Outlet
    setting: MidiInstrument = controls.UNSET
    busy_until: int = 0
    curve: tuple[tuple[int, float], ...] = ()  # of the notes that are sounding
    bend: float = 0.0
    reach_sent: bool = False


class _Desk:
    """Sends the tones of one part to its channels, keeping each channel set up for them."""

    def __init__(self, player: Player, route: Route, channels: Channels, log: Log) -> None:
        self.player, self.route, self.channels, self.log = player, route, channels, log
        self.events: dict[int, list[Event]] = {}  # by port
        self.lanes: dict[Outlet, list[_Lane]] = {}
        self.down: dict[tuple[Outlet, int], tuple[int, int, int]] = {}  # start, end and release
        widest = max((abs(bend) for tone in player.tones for _, bend in tone.bends), default=0)
        if widest > WIDEST_REACH:
            self._warn("a bend or slide is cut to two octaves")
        self.reach = max(math.ceil(min(widest, WIDEST_REACH)), USUAL_REACH)

    def tracks(self) -> list[list[Event]]:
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
        return [self._heading(port) + events for port, events in self.events.items()]

    def _heading(self, port: int) -> list[Event]:
        part = self.player.part
        messages = [MetaMessage("track_name", name=in_utf8(part.name or part.id))]
        if not self.channels.one_port or any(each.port for each in part.instruments):
            messages.append(MetaMessage("midi_port", port=port))
        return [Event(0, Rank.HEADING, message) for message in messages]

    def _change(self, tick: int, id: str) -> None:
        setting = self.player.instruments.settings(id).at(tick)
        outlet = self.channels.outlet(self.player, id, setting)
        # Of the instruments that share a channel, the first sets it up at the start.
        if tick or outlet not in self.lanes:
            self._set(self.lanes.setdefault(outlet, [_Lane(outlet)])[0], tick, setting)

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
            lanes.append(lane := _Lane(spare))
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
        pedals = list(controls.pedals(self.player.part, self.route))
        for lane in (lane for lanes in self.lanes.values() for lane in lanes):
            channel = lane.outlet.channel
            for tick, controller, value in pedals:
                self._send(lane, tick, [controls.control(channel, controller, value)])
            if lane.bend:
                self._send(lane, lane.busy_until, [controls.pitch_bend(channel, 0, self.reach)])
        next(iter(self.events.values())).extend(lyrics(self.player))

    def _send(self, lane: _Lane, tick: int, messages: Iterable[Message]) -> None:
        events = self.events.setdefault(lane.outlet.port, [])
        events += (Event(midi_ticks(tick), Rank.CONTROL, message) for message in messages)

    def _key(self, status: int, key: tuple[Outlet, int], tick: int, velocity: int) -> None:
        (port, channel), note = key
        message = Message.from_bytes((status | channel, note, velocity))  # the quickest way
        rank = Rank.ATTACK if status == NOTE_ON else Rank.RELEASE
        self.events[port].append(Event(tick, rank, message))

    def _warn(self, message: str) -> None:
        self.log.warn("playback-bend", message, self.player.part.id)
