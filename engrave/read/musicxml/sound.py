"""What only playback reads: `sound`, and MIDI instruments."""

from __future__ import annotations

from typing import Final

from engrave.read.musicxml.draft import Bar
from engrave.read.musicxml.formats import Context
from engrave.read.musicxml.values import FLAGS
from engrave.read.tree import Element
from engrave.score.rhythm import NOTE_TYPES
from engrave.score.sound import MidiInstrument, Sound, Swing

CHILDREN: Final = ("midi-device", "midi-instrument", "swing", "offset")
INSTRUMENT: Final = (
    "midi-channel", "midi-name", "midi-bank", "midi-program", "midi-unpitched", "volume", "pan",
    "elevation",
)  # fmt: skip
# Playback checks MIDI's own ranges, so that a drawing is not warned of what it does not use.
WIDE: Final = 10**6


def is_reference(cx: Context, element: Element) -> bool:
    """Whether its `level` says that it is for display only."""
    return any(cx.flag(level, "reference") for level in element.iterchildren("level"))


def read_sound(bar: Bar, element: Element, staff: int | None = None, offset: int = 0) -> None:
    cx = bar.cx
    found = cx.children(element, CHILDREN)
    own_offset = bar.ticks(found.get("offset"))
    fine = cx.text(element, "fine")
    sound = Sound(
        onset=bar.clock.now + (offset if own_offset is None else own_offset),
        staff=staff,
        tempo=cx.number(element, 0, WIDE, "tempo") or None,  # 0 asks the player to choose
        dynamics=cx.number(element, -WIDE, WIDE, "dynamics"),
    )
    if found or set(element.keys()) - {"tempo", "dynamics"}:
        sound = sound._replace(
            dacapo=bool(cx.flag(element, "dacapo")),
            segno=cx.optional(element, "segno"),
            dalsegno=cx.optional(element, "dalsegno"),
            coda=cx.optional(element, "coda"),
            tocoda=cx.optional(element, "tocoda"),
            fine=fine not in ("", "no"),
            fine_duration=None if fine in ("", "yes", "no") else bar.ticks(element, "fine"),
            forward_repeat=bool(cx.flag(element, "forward-repeat")),
            time_only=cx.times(element, "time-only"),
            pizzicato=cx.flag(element, "pizzicato"),
            pan=cx.number(element, -WIDE, WIDE, "pan"),
            elevation=cx.number(element, -WIDE, WIDE, "elevation"),
            damper_pedal=_pedal(cx, element, "damper-pedal"),
            soft_pedal=_pedal(cx, element, "soft-pedal"),
            sostenuto_pedal=_pedal(cx, element, "sostenuto-pedal"),
            instruments=read_instruments(cx, element),
            swing=_swing(cx, found["swing"]) if "swing" in found else None,
        )
    bar.measure.sounds.append(sound)


def _pedal(cx: Context, element: Element, attribute: str) -> float | None:
    text = cx.text(element, attribute)
    return 100.0 * FLAGS[text] if text in ("yes", "no") else cx.number(element, 0, 100, attribute)


def _swing(cx: Context, element: Element) -> Swing:
    found = cx.children(element, ("straight", "first", "second", "swing-type"))
    first, second = (cx.integer(found.get(name), 1, 1000) for name in ("first", "second"))
    note_type = cx.choice(found.get("swing-type"), ("eighth", "16th")) or "eighth"
    return Swing(first, second, NOTE_TYPES[note_type]) if first and second else Swing()


def read_instruments(cx: Context, parent: Element) -> tuple[MidiInstrument, ...]:
    """The instruments of a `score-part` or `sound`, each with its device."""
    instruments: dict[str, MidiInstrument] = {}
    for element in parent.iterchildren("midi-instrument"):
        found = cx.children(element, INSTRUMENT)
        channel, bank, program, unpitched = (
            cx.integer(found.get(f"midi-{name}"), -WIDE, WIDE)
            for name in ("channel", "bank", "program", "unpitched")
        )
        volume, pan, elevation = (cx.number(found.get(tag), -WIDE, WIDE) for tag in INSTRUMENT[-3:])
        key, name = cx.text(element, "id"), cx.text(found.get("midi-name")) or None
        instruments[key] = MidiInstrument(
            key, channel, name, bank, program, unpitched, volume, pan, elevation
        )
    devices = {cx.text(element, "id"): element for element in parent.iterchildren("midi-device")}
    for key in devices:
        if key or not instruments:
            instruments.setdefault(key, MidiInstrument(key))
    for key, instrument in instruments.items():
        if (device := devices.get(key, devices.get(""))) is not None:
            port = cx.integer(device, -WIDE, WIDE, "port")
            instruments[key] = instrument._replace(port=port, device=cx.text(device) or None)
    return tuple(instruments.values())
