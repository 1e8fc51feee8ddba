"""Conversion between Standard MIDI Files and MIDI XML, keeping every event."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from lxml import etree

from engrave.diagnostics import ReadError
from engrave.playback.midixml_events import content, event_markup, fault, integer, messages
from engrave.playback.smf import (
    END_OF_TRACK,
    LARGEST_QUANTITY,
    META,
    RawEvent,
    RawFile,
    read_smf,
    write_smf,
)

PROLOG: Final = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<!DOCTYPE MIDIFile PUBLIC "-//Recordare//DTD MusicXML 4.0 MIDI//EN"'
    ' "http://www.musicxml.org/dtds/midixml.dtd">'
)
HEXADECIMAL_VERSIONS: Final = (" 1.0 MIDI", " 1.1 MIDI")  # whose DTD says so of meta events
TIME_CODE: Final = 0x8000  # the bit of a division that says it is in frames
ENDING: Final = RawEvent(0, META, bytes([END_OF_TRACK]))


def midi_to_xml(data: bytes, delta: bool = False) -> str:
    """With `delta`, each event's time counts from the one before."""
    return "\n".join(_lines(read_smf(data), "Delta" if delta else "Absolute")) + "\n"


def xml_to_midi(text: str | bytes) -> bytes:
    """No DTD or entity is fetched or expanded."""
    root = _parse(text)
    stamp = content(_child(root, "TimestampType")).strip()
    if stamp not in ("Delta", "Absolute"):
        raise fault(_child(root, "TimestampType"), "must be Delta or Absolute")
    declared = getattr(root.getroottree().docinfo, "public_id", None) or ""
    hexadecimal = any(version in declared for version in HEXADECIMAL_VERSIONS)
    tracks = [_events(track, stamp, hexadecimal) for track in root.iterchildren("Track")]
    if integer(_child(root, "TrackCount"), 0, 0xFFFF) != len(tracks):
        raise fault(_child(root, "TrackCount"), f"does not match the {len(tracks)} tracks")
    return write_smf(RawFile(integer(_child(root, "Format"), 0, 2), _division(root), tracks))


def _lines(file: RawFile, stamp: str) -> Iterator[str]:
    header: dict[str, int | str] = {"Format": file.format, "TrackCount": len(file.tracks)}
    if file.division & TIME_CODE:
        header |= {"FrameRate": 256 - (file.division >> 8), "TicksPerFrame": file.division & 0xFF}
    else:
        header["TicksPerBeat"] = file.division
    header["TimestampType"] = stamp
    yield from (PROLOG, "<MIDIFile>")
    yield from (f"  <{tag}>{value}</{tag}>" for tag, value in header.items())
    for number, track in enumerate(file.tracks):
        yield f'  <Track Number="{number}">'
        time = 0
        for wait, status, data in track:
            time = wait if stamp == "Delta" else time + wait
            yield f"    <Event><{stamp}>{time}</{stamp}>{event_markup(status, data)}</Event>"
        yield "  </Track>"
    yield "</MIDIFile>"


def _parse(text: str | bytes) -> etree._Element:
    encoding = "utf-8" if isinstance(text, str) else None  # a str's declaration is out of date
    parser = etree.XMLParser(
        encoding=encoding, resolve_entities=False, load_dtd=False, no_network=True
    )
    try:
        data = text.encode(errors="replace") if isinstance(text, str) else text
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        raise ReadError(f"MIDI XML is not well-formed: {error.msg}") from None
    if root.tag != "MIDIFile":
        raise ReadError(f"not MIDI XML: the root is <{root.tag}>, not <MIDIFile>")
    for entity in root.iter(etree.Entity):
        raise ReadError(f"MIDI XML, line {entity.sourceline}: entities are not expanded")
    return root


def _child(parent: etree._Element, tag: str) -> etree._Element:
    child = parent.find(tag)
    if child is None:
        raise fault(parent, f"has no <{tag}>")
    return child


def _division(root: etree._Element) -> int:
    if root.find("FrameRate") is None:
        return integer(_child(root, "TicksPerBeat"), 0, TIME_CODE - 1)
    rate = integer(_child(root, "FrameRate"), 1, 128)
    return (256 - rate) << 8 | integer(_child(root, "TicksPerFrame"), 0, 255)


def _events(track: etree._Element, stamp: str, hexadecimal: bool) -> list[RawEvent]:
    events, now = [], 0
    for event in track.iterchildren("*"):
        children = list(event.iterchildren("*"))
        if event.tag != "Event" or len(children) != 2 or children[0].tag != stamp:
            raise fault(event, f"is not an <Event> with <{stamp}> and then one MIDI event")
        time = integer(children[0], now, now + LARGEST_QUANTITY)
        for message in messages(children[1], hexadecimal):
            events.append(RawEvent(time - now, *message))
            now = time
        now = time if stamp == "Absolute" else 0
    return events if events and events[-1][1:] == ENDING[1:] else [*events, ENDING]
