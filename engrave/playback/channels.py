"""Which MIDI port and channel each instrument plays on."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from engrave.diagnostics import Log
from engrave.playback.player import Player
from engrave.records import NamedTuple
from engrave.score.sound import MidiInstrument

DRUMS: Final = 9  # General MIDI's channel 10
PORTS: Final = 128


class Outlet(NamedTuple):
    """Both count from 0, as in a MIDI file."""

    port: int
    channel: int


_Wish = tuple[Player, int | None, int | str]  # a port, and a channel or else an instrument's id


class Channels:
    """Stated channels are handed out first, and then free ones, port by port."""

    def __init__(self, players: list[Player], log: Log) -> None:
        self._log = log
        self._given: dict[_Wish, Outlet] = {}
        self._owners: dict[Outlet, tuple[Player, tuple[float | None, ...]]] = {}
        wanted = [(player, *each) for player in players for each in _settings(player)]
        for player, id, setting, drums in wanted:
            if setting.channel or drums:
                self._claim(player, id, setting)
        for player, id, setting, _ in wanted:
            if (wish := _wish(player, id, setting)) not in self._given:
                self._given[wish] = self._free(player, (setting.port or 1) - 1)

    @property
    def one_port(self) -> bool:
        return all(outlet.port == 0 for outlet in self._owners)

    def outlet(self, player: Player, id: str, setting: MidiInstrument) -> Outlet:
        return self._given[_wish(player, id, setting)]

    def spare(self, player: Player, port: int) -> Outlet | None:
        """A channel that nobody has on this port, which is then taken."""
        for channel in range(16):
            if channel != DRUMS and (outlet := Outlet(port, channel)) not in self._owners:
                self._owners[outlet] = (player, ())
                return outlet
        return None

    def _claim(self, player: Player, id: str, setting: MidiInstrument) -> None:
        outlet = Outlet((setting.port or 1) - 1, (setting.channel or DRUMS + 1) - 1)
        sound = (setting.bank, setting.program, setting.volume, setting.pan)
        owner, theirs = self._owners.setdefault(outlet, (player, sound))
        if owner is player or theirs == sound or outlet.channel == DRUMS:
            self._given[_wish(player, id, setting)] = outlet
        else:
            message = "parts with different sounds share a MIDI channel: the later one is moved"
            self._log.warn("playback-channel", message, player.part.id)

    def _free(self, player: Player, first: int) -> Outlet:
        for port in range(first, PORTS):
            if outlet := self.spare(player, port):
                return outlet
        message = "there are more instruments than MIDI channels: some share one"
        self._log.warn("playback-channel", message, player.part.id)
        return Outlet(PORTS - 1, 15)


def sounding(player: Player) -> list[str]:
    """The instruments that play a note; in a silent part, the first."""
    ids = dict.fromkeys(tone.instrument for tone in player.tones)
    return list(ids) or [player.instruments.default]


def _settings(player: Player) -> Iterator[tuple[str, MidiInstrument, bool]]:
    """Each setting of each instrument, and whether that instrument plays only unpitched notes."""
    pitched = {tone.instrument for tone in player.tones if not tone.unpitched}
    for id in sounding(player):
        for _, setting in player.instruments.settings(id).from_start():
            yield id, setting, bool(player.tones) and id not in pitched


def _wish(player: Player, id: str, setting: MidiInstrument) -> _Wish:
    return player, setting.port, setting.channel or id
