"""The chunks and events of a Standard MIDI File, byte for byte.

mido cannot serve a lossless conversion: it reads a continued system exclusive packet as a whole
message, cannot write one, and refuses meta events whose values it finds odd.
"""

from __future__ import annotations

import struct
from collections.abc import Iterator
from typing import Final

from engrave.diagnostics import ReadError
from engrave.records import NamedTuple

META, EXCLUSIVE, ESCAPE = 0xFF, 0xF0, 0xF7
END_OF_TRACK: Final = 0x2F
LARGEST_QUANTITY: Final = 0x0FFFFFFF


class RawEvent(NamedTuple):
    delta: int
    status: int
    data: bytes  # of a meta event: its type, and then its contents


class RawFile(NamedTuple):
    format: int
    division: int  # ticks in a beat; or, with the top bit set, frame rate and ticks in a frame
    tracks: list[list[RawEvent]]


def read_smf(data: bytes) -> RawFile:
    if data[:4] != b"MThd":
        raise ReadError("not a MIDI file: it does not start with MThd")
    source = _Source(data)
    header = source.chunk()[1]
    format, count, division = struct.unpack(">HHH", header.take(6))
    if format > 2:
        raise ReadError(f"MIDI file: there is no format {format}")
    tracks: list[list[RawEvent]] = []
    while len(tracks) < count:
        kind, chunk = source.chunk()
        if kind == b"MTrk":  # the standard says to pass over any other chunk
            tracks.append(list(_events(chunk)))
    return RawFile(format, division, tracks)


def write_smf(file: RawFile) -> bytes:
    chunks = [(b"MThd", struct.pack(">HHH", file.format, len(file.tracks), file.division))]
    chunks += ((b"MTrk", b"".join(_encoded(track))) for track in file.tracks)
    return b"".join(kind + len(body).to_bytes(4) + body for kind, body in chunks)


def data_length(status: int) -> int:
    """Of a channel message."""
    return 1 if status & 0xF0 in (0xC0, 0xD0) else 2


class _Source:
    def __init__(self, data: bytes, start: int = 0, end: int | None = None) -> None:
        self.data, self.at = data, start
        self.end = len(data) if end is None else end

    def take(self, count: int) -> bytes:
        if self.at + count > self.end:
            raise self.fault("it is cut off")
        self.at += count
        return self.data[self.at - count : self.at]

    def chunk(self) -> tuple[bytes, _Source]:
        kind, length = self.take(4), int.from_bytes(self.take(4))
        self.take(length)
        return kind, _Source(self.data, self.at - length, self.at)

    def quantity(self) -> int:
        value = 0
        for _ in range(4):
            byte = self.take(1)[0]
            value = value << 7 | byte & 0x7F
            if byte < 0x80:
                return value
        raise self.fault("a number is longer than four bytes")

    def fault(self, what: str) -> ReadError:
        return ReadError(f"MIDI file, byte {self.at}: {what}")


def _events(source: _Source) -> Iterator[RawEvent]:
    running = 0
    while source.at < source.end:
        delta, status = source.quantity(), source.take(1)[0]
        if status in (META, EXCLUSIVE, ESCAPE):
            kind = source.take(1) if status == META else b""
            yield RawEvent(delta, status, kind + source.take(source.quantity()))
            continue
        if status < 0x80:
            status, source.at = running, source.at - 1
        if not 0x80 <= status < 0xF0:
            raise source.fault("not the start of an event")
        data, running = source.take(data_length(status)), status
        if max(data) > 0x7F:
            raise source.fault("a data byte is over 127")
        yield RawEvent(delta, status, data)


def _encoded(track: list[RawEvent]) -> Iterator[bytes]:
    running = 0
    for delta, status, data in track:
        yield _quantity(delta)
        if status >= EXCLUSIVE:
            kind = int(status == META)
            yield bytes([status]) + data[:kind] + _quantity(len(data) - kind) + data[kind:]
        else:
            yield data if status == running else bytes([status]) + data
        running = status


def _quantity(value: int) -> bytes:
    if value < 0x80:
        return bytes((value,))
    groups = [value & 0x7F]
    while value := value >> 7:
        groups.append(value & 0x7F | 0x80)
    return bytes(reversed(groups))
