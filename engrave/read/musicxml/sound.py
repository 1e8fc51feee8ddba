"""What only playback reads: `sound`, MIDI instruments, and marks that are not printed."""

from __future__ import annotations

from itertools import islice
from typing import Final

from engrave.read.musicxml.draft import Bar
from engrave.read.musicxml.formats import Context
from engrave.read.musicxml.values import FLAGS
from engrave.read.tree import Element
from engrave.score.marks import Mark
from engrave.score.notes import Note, NoteSound
from engrave.score.rhythm import NOTE_TYPES
from engrave.score.sound import MidiInstrument, Sound, Swing, line_as_mark
from engrave.score.spanners import NoteSpanner

CHILDREN: Final = ("midi-device", "midi-instrument", "swing", "offset")
USUAL: Final = frozenset(("tempo", "dynamics"))
INSTRUMENT: Final = (
    "midi-channel", "midi-name", "midi-bank", "midi-program", "midi-unpitched", "volume", "pan",
    "elevation",
)  # fmt: skip
# Playback checks MIDI's own ranges, so that a drawing is not warned of what it does not use.
WIDE: Final = 10**6
NEIGHBOURS: Final = 16  # elements on either side that are searched for a note: linear work


def is_reference(cx: Context, element: Element) -> bool:
    """Whether its `level` says that it is for display only."""
    return any(cx.flag(level, "reference") for level in element.iterchildren("level"))


def keep_unprinted(bar: Bar, element: Element, note: Note, mark: Mark) -> None:
    """A note's mark that is hidden still plays."""
    bar.cx.check("marks", _keep(note, mark), "marks on one note", element)


def keep_unprinted_line(line: NoteSpanner) -> None:
    if line.kind in ("slide", "glissando", "wavy-line") and line.start:
        _keep(line.start.note, line_as_mark(line))


def _keep(note: Note, mark: Mark) -> int:
    sound = note.sound or NoteSound()
    note.sound = sound._replace(unprinted=(*sound.unprinted, mark))
    return len(note.sound.unprinted)


def read_note_level(bar: Bar, element: Element, note: Note) -> None:
    """A reference level silences its note, or all of that voice from its start to its stop."""
    kind = bar.cx.choice(element, ("start", "stop", "single"), "type")
    reference = bar.cx.flag(element, "reference")
    if reference:
        note.format = note.format._replace(reference=True)
    if kind == "stop" or (kind == "start" and reference):
        keep_unprinted(bar, element, note, Mark("level", "level", kind or ""))


def with_release_in_ticks(bar: Bar, element: Element, bend: Mark) -> Mark:
    """The `offset` of a bend's release is stated in divisions, which the Score does not keep."""
    ticks = bar.ticks(element.find("release"), "offset")
    timed = () if ticks is None else (("offset", str(ticks)),)
    children = (c._replace(attributes=timed) if c.name == "release" else c for c in bend.children)
    return bend._replace(children=tuple(children))


def read_sound(bar: Bar, element: Element, staff: int | None = None, offset: int = 0) -> None:
    cx = bar.cx
    found = cx.children(element, CHILDREN)
    own_offset = bar.ticks(found.get("offset"))
    sound = Sound(
        onset=bar.clock.now + (offset if own_offset is None else own_offset),
        staff=staff,
        tempo=cx.number(element, 0, WIDE, "tempo") or None,  # 0 asks the player to choose
        dynamics=cx.number(element, -WIDE, WIDE, "dynamics"),
    )
    if found or not USUAL.issuperset(element.keys()):
        fine = cx.text(element, "fine")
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
        leaves = sound.fine or sound.dacapo or (sound.dalsegno, sound.tocoda) != (None, None)
        if leaves and sound.onset == bar.clock.now and _follows_all(element):
            sound = sound._replace(onset=bar.clock.end)
    bar.measure.sounds.append(sound)


def _follows_all(sound: Element) -> bool:
    """Whether it comes right after the last note of its bar, whose voice may have ended early."""
    parent = sound.getparent()
    element = parent if parent is not None and parent.tag == "direction" else sound
    after = (sibling.tag for sibling in islice(element.itersiblings(), NEIGHBOURS))
    before = (each.tag for each in islice(element.itersiblings(preceding=True), NEIGHBOURS))
    timed = (tag for tag in before if tag in ("note", "backup", "forward"))
    return "note" not in after and next(timed, None) == "note"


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
