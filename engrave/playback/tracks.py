"""Performances as a Standard MIDI File: a conductor's track, and one for each part and port."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from operator import itemgetter
from typing import Final

from engrave.diagnostics import Log, WriteError
from engrave.playback.channels import Channels, Outlet
from engrave.playback.conductor import conductor
from engrave.playback.desk import Desk
from engrave.playback.events import PORT, TRACK_NAME, Event, Rank, meta, text
from engrave.playback.performance import Performance
from engrave.playback.smf import END_OF_TRACK, LARGEST_QUANTITY, RawEvent, RawFile, write_smf
from engrave.playback.tempo import RESOLUTION, midi_ticks
from engrave.score.sound import MidiInstrument

MOST_TRACKS: Final = 0x7FFF

# A part's name, how many parts of its score had that name before it, and a port.
_TrackKey = tuple[str, int, int]


def midi_bytes(performances: list[Performance], log: Log) -> bytes:
    """A part of a later score goes on in the track of the same name."""
    first: list[Event] = []
    tracks: dict[_TrackKey, list[Event]] = {}
    settings: dict[Outlet, MidiInstrument] = {}  # as the scores so far have left them
    start, ported = 0, set()
    for performance in performances:
        first += _later(conductor(performance, performance is performances[0], log), start)
        channels, names = Channels(performance.players, log), Counter[str]()
        before = dict(settings)
        for player in performance.players:
            part, desk = player.part, Desk(player, performance.route, channels, before, log)
            name = part.name or part.id
            for port, events in desk.play().items():
                key = (name, names[name], port)
                tracks.setdefault(key, []).extend(_later(events, start))
                if any(each.port for each in part.instruments):
                    ported.add(key)
            names[name] += 1
            settings |= desk.settings()
        start += midi_ticks(performance.end)
    if len(tracks) >= MOST_TRACKS:
        raise WriteError(f"a MIDI file cannot hold {len(tracks) + 1} tracks")
    ported = set(tracks) if any(port for _, _, port in tracks) else ported
    headed = (_heading(key, key in ported) + events for key, events in tracks.items())
    end = start - midi_ticks(performances[-1].end) + midi_ticks(performances[-1].route.end)
    raw = [list(_track(events, end, log)) for events in (first, *headed)]
    return write_smf(RawFile(1, RESOLUTION, raw))


def _later(events: Iterable[Event], ticks: int) -> Iterable[Event]:
    return (event._replace(tick=event.tick + ticks) for event in events) if ticks else events


def _heading(key: _TrackKey, with_port: bool) -> list[Event]:
    name, _, port = key
    messages = [text(TRACK_NAME, name), *[meta(PORT, port)] * with_port]
    return [Event(0, Rank.HEADING, message) for message in messages]


def _track(events: list[Event], end: int, log: Log) -> Iterator[RawEvent]:
    events.sort(key=itemgetter(0, 1))
    end = max(end, events[-1].tick) if events else end
    now = 0
    for tick, _, (status, data) in (*events, Event(end, Rank.RELEASE, meta(END_OF_TRACK))):
        if tick - now > LARGEST_QUANTITY:
            log.warn("playback-range", "a wait that is too long for MIDI is cut short")
        yield RawEvent(min(tick - now, LARGEST_QUANTITY), status, data)
        now = tick
