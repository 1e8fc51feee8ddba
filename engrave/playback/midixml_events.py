"""Each kind of MIDI event, as an element of MIDI XML and back."""

from __future__ import annotations

import re
from typing import Final

from lxml import etree

from engrave.diagnostics import ReadError
from engrave.playback.smf import END_OF_TRACK, ESCAPE, EXCLUSIVE, META
from engrave.records import NamedTuple


class Field(NamedTuple):
    """An attribute, and the bits that hold it."""

    name: str
    bits: int = 8
    low: int = 0  # its least value: channels count from 1, and fifths are signed

    def unpack(self, stored: int) -> int:
        return (stored - self.low) % 2**self.bits + self.low if self.low < 0 else stored + self.low

    def pack(self, value: int) -> int:
        return int(value % 2**self.bits) if self.low < 0 else value - self.low


CHANNEL_EVENTS: Final = {
    0x80: ("NoteOff", ("Note", "Velocity")),
    0x90: ("NoteOn", ("Note", "Velocity")),
    0xA0: ("PolyKeyPressure", ("Note", "Pressure")),
    0xB0: ("ControlChange", ("Control", "Value")),
    0xC0: ("ProgramChange", ("Number",)),
    0xD0: ("ChannelKeyPressure", ("Pressure",)),
    0xE0: ("PitchBendChange", ("Value",)),
}
CONTROL, PITCH_BEND = 0xB0, 0xE0

# These are read as the control changes that they stand for, and written as those.
MODES: Final = {
    "AllSoundOff": 120, "ResetAllControllers": 121, "LocalControl": 122, "AllNotesOff": 123,
    "OmniOff": 124, "OmniOn": 125, "MonoMode": 126, "PolyMode": 127,
}  # fmt: skip
SWITCH: Final = {"off": 0, "on": 127}
PARAMETERS: Final = {"RPNChange": ("RPN", 101, 100), "NRPNChange": ("NRPN", 99, 98)}
DATA_ENTRY: Final = 6
FINE: Final = 32  # from a controller to the one for its low seven bits

TEXT_EVENTS: Final = {
    1: "TextEvent", 2: "CopyrightNotice", 3: "TrackName", 4: "InstrumentName", 5: "Lyric",
    6: "Marker", 7: "CuePoint", 8: "ProgramName", 9: "DeviceName",
}  # fmt: skip

NUMBER_EVENTS: Final = {
    0x00: ("SequenceNumber", (Field("Value", 16),)),
    0x20: ("MIDIChannelPrefix", (Field("Value", low=1),)),
    0x21: ("Port", (Field("Value"),)),
    END_OF_TRACK: ("EndOfTrack", ()),
    0x51: ("SetTempo", (Field("Value", 24),)),
    0x54: (
        "SMPTEOffset",
        (
            Field("TimeCodeType", 3),
            Field("Hour", 5),
            *map(Field, ("Minute", "Second", "Frame", "FractionalFrame")),
        ),
    ),
    0x58: (
        "TimeSignature",
        (
            *map(Field, ("Numerator", "LogDenominator")),
            *map(Field, ("MIDIClocksPerMetronomeClick", "ThirtySecondsPer24Clocks")),
        ),
    ),
    0x59: ("KeySignature", (Field("Fifths", low=-128), Field("Mode"))),
}
# The DTD declares this one but allows it in no Event, so it is read and never written.
PATCH_TYPE: Final = (0x60, (Field("Value"),))

# By status and the bytes before the contents.
HEX_EVENTS: Final = {
    (EXCLUSIVE, b""): "SystemExclusive",
    (ESCAPE, b""): "EndOfExclusive",
    (META, b"\x7f"): "SequencerSpecific",
}

_CHANNEL_TAGS: Final = {tag: (status, names) for status, (tag, names) in CHANNEL_EVENTS.items()}
_TEXT_TAGS: Final = {tag: kind for kind, tag in TEXT_EVENTS.items()}
_NUMBER_TAGS: Final = {tag: (kind, fields) for kind, (tag, fields) in NUMBER_EVENTS.items()} | {
    "XMFPatchTypePrefix": PATCH_TYPE
}
_HEX_TAGS: Final = {tag: start for start, tag in HEX_EVENTS.items()}

NOT_IN_XML: Final = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
ESCAPES: Final = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
LATIN_1: Final = "latin-1"  # a processing instruction, for text whose bytes are not UTF-8


def event_markup(status: int, data: bytes) -> str:
    if status < EXCLUSIVE:
        tag, names = CHANNEL_EVENTS[status & 0xF0]
        values = [data[0] | data[1] << 7] if status & 0xF0 == PITCH_BEND else list(data)
        return _empty(tag, [("Channel", (status & 0x0F) + 1), *zip(names, values, strict=True)])
    head, body = (data[:1], data[1:]) if status == META else (b"", data)
    if tag := HEX_EVENTS.get((status, head), ""):
        return f"<{tag}>{body.hex(' ').upper()}</{tag}>"
    # What its own element cannot hold exactly is kept as bytes.
    other = f'<OtherMetaEvent Number="{data[0]}">{body.hex(" ").upper()}</OtherMetaEvent>'
    return _text(data[0], body) or _numbers(data[0], body) or other


def messages(element: etree._Element, hexadecimal: bool) -> list[tuple[int, bytes]]:
    """The status and data of each RawEvent. `hexadecimal` is for the numbers of meta events."""
    if changes := _control_changes(element):
        status = CONTROL | integer(element, 1, 16, "Channel") - 1
        return [(status, bytes(change)) for change in changes]
    if element.tag == "OtherMetaEvent":
        return [(META, bytes([_meta_number(element, hexadecimal)]) + _hex(element))]
    return [_message(element)]


def _control_changes(element: etree._Element) -> list[tuple[int, int]]:
    tag = element.tag
    if tag in MODES:
        value = SWITCH.get(element.get("Value", "").strip().lower())
        if value is None and (tag in ("LocalControl", "MonoMode") or element.get("Value")):
            value = integer(element, 0, 127, "Value")
        return [(MODES[tag], value or 0)]
    if tag == "ControlChange14":
        control = integer(element, 0, FINE - 1, "Control")
        return _in_halves(element, "Value", control, control + FINE)
    if tag in PARAMETERS:
        value_bytes = _in_halves(element, "Value", DATA_ENTRY, DATA_ENTRY + FINE)
        return _in_halves(element, *PARAMETERS[tag]) + value_bytes
    return []


def _in_halves(
    element: etree._Element, attribute: str, coarse: int, fine: int
) -> list[tuple[int, int]]:
    high, low = divmod(integer(element, 0, 16383, attribute), 128)
    return [(coarse, high), (fine, low)]


def _meta_number(element: etree._Element, hexadecimal: bool) -> int:
    """Decimal, as we write it, wherever it can be."""
    text = element.get("Number", "").strip()
    digits = re.fullmatch(r"(?:0[xX])?([0-9a-fA-F]{1,2})", text)
    if digits and (hexadecimal or not text.isdecimal()):
        return int(digits[1], 16)
    return integer(element, 0, 255, "Number")


def _message(element: etree._Element) -> tuple[int, bytes]:
    tag = element.tag
    if tag in _CHANNEL_TAGS:
        status, names = _CHANNEL_TAGS[tag]
        channel = integer(element, 1, 16, "Channel") - 1
        if status == PITCH_BEND:
            return status | channel, bytes(divmod(integer(element, 0, 16383, "Value"), 128)[::-1])
        return status | channel, bytes(integer(element, 0, 127, name) for name in names)
    if tag in _TEXT_TAGS:
        return META, bytes([_TEXT_TAGS[tag]]) + _encoded(element)
    if tag in _NUMBER_TAGS:
        kind, fields = _NUMBER_TAGS[tag]
        packed = 0
        for field in fields:
            value = integer(element, field.low, field.low + 2**field.bits - 1, field.name)
            packed = packed << field.bits | field.pack(value)
        return META, bytes([kind]) + packed.to_bytes(sum(field.bits for field in fields) // 8)
    if tag in _HEX_TAGS:
        status, head = _HEX_TAGS[tag]
        return status, head + _hex(element)
    raise fault(element, "is not a MIDI event")


def integer(element: etree._Element, low: int, high: int, attribute: str = "") -> int:
    """An attribute, or else the element's text."""
    text = (element.get(attribute, "") if attribute else content(element)).strip()
    if re.fullmatch(r"[+-]?[0-9]{1,18}", text) and low <= int(text) <= high:
        return int(text)
    what = f"{attribute} " if attribute else "a number "
    raise fault(element, f"needs {what}from {low} to {high}, not {text[:20]!r}")


def content(element: etree._Element) -> str:
    """Its text, around any comments and processing instructions."""
    if any(True for _ in element.iterchildren("*")):
        raise fault(element, "may hold only text")
    return (element.text or "") + "".join(child.tail or "" for child in element)


def fault(element: etree._Element, what: str) -> ReadError:
    return ReadError(f"MIDI XML, line {element.sourceline}: <{element.tag}> {what}")


def _empty(tag: str, attributes: list[tuple[str, int]]) -> str:
    return "<" + " ".join([tag, *(f'{name}="{value}"' for name, value in attributes)]) + "/>"


def _text(kind: int, body: bytes) -> str | None:
    if kind not in TEXT_EVENTS:
        return None
    try:
        text, note = body.decode(), ""
    except UnicodeDecodeError:
        text, note = body.decode(LATIN_1), f"<?{LATIN_1}?>"
    tag = TEXT_EVENTS[kind]
    return None if NOT_IN_XML.search(text) else f"<{tag}>{note}{text.translate(ESCAPES)}</{tag}>"


def _numbers(kind: int, body: bytes) -> str | None:
    tag, fields = NUMBER_EVENTS.get(kind, ("", ()))
    left = 8 * len(body)
    if not tag or left != sum(field.bits for field in fields):
        return None
    attributes = []
    for field in fields:
        left -= field.bits
        attributes.append(
            (field.name, field.unpack((int.from_bytes(body) >> left) % 2**field.bits))
        )
    return _empty(tag, attributes)


def _encoded(element: etree._Element) -> bytes:
    text = content(element)
    marked = any(getattr(child, "target", "") == LATIN_1 for child in element)
    return text.encode(LATIN_1 if marked and max(text, default="") <= "\xff" else "utf-8")


def _hex(element: etree._Element) -> bytes:
    try:
        return bytes.fromhex(content(element))
    except ValueError:
        raise fault(element, "needs pairs of hexadecimal digits") from None
