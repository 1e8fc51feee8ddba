"""The `note` element."""

from __future__ import annotations

from math import nan
from typing import Final

from engrave.read.infer.values import PLAIN_VALUES
from engrave.read.musicxml.draft import Bar
from engrave.read.musicxml.durations import reconcile
from engrave.read.musicxml.formats import SIZES, Context, attributes_of
from engrave.read.musicxml.note_details import DETAILS, read_stem
from engrave.read.tree import Element, listed, spelled
from engrave.score.formatting import PLAIN
from engrave.score.notes import Chord, Grace, Note, NoteSound, Pitch
from engrave.score.rhythm import NOTE_TYPES

Children = dict[str, Element]

# The rarer of the children that say where a note is and how long.
RARE: Final = frozenset(("unpitched", "rest", "grace", "cue", "time-modification"))
POSITION_NAMES: Final = ["default-x", "default-y"]
POSITIONS: Final = frozenset(POSITION_NAMES)
SOUND_ATTRIBUTES: Final = frozenset(
    ("dynamics", "end-dynamics", "attack", "release", "time-only", "pizzicato")
)
USUAL_VOICES: Final = frozenset("123456789")  # spares most a check of their text
MOST_LAYERS: Final = 64  # of one stated voice
MOST_IN_RATIO: Final = 9999
HIDDEN: Final = PLAIN._replace(visible=False)


def read_note(bar: Bar, element: Element) -> None:
    """The reader's inner loop, so the commonest children and cases are spelled out."""
    pitched = duration = stated_voice = written = staff = stem = None
    rare: Children = {}
    details = []
    dots, joins = 0, False
    for child in listed(element):
        match tag := child.tag:
            case "duration":
                duration = child
            case "voice":
                stated_voice = child
            case "type":
                written = child
            case "pitch":
                pitched = child
            case "stem" if stem is None:
                stem = child
            case "staff":
                staff = child
            case "chord":
                joins = True
            case _ if read := DETAILS.get(tag):
                details.append((read, child))
                dots += tag == "dot"
            case _ if tag in RARE:
                rare[tag] = child
            case _:
                bar.cx.unsupported(child)
    pitch = None if pitched is None else _pitch(bar, pitched)
    note = Note(pitch, 0 if staff is None else bar.staff(staff), 0)
    styled = False
    if names := element.keys():
        _position(bar, element, note)
        if styled := names != POSITION_NAMES and not POSITIONS.issuperset(names):
            _attributes(bar, element, note)
    rest = pitch is None and _place_pitchless(bar, element, rare, note, pitched is None)
    chord = bar.chord
    if joins and chord and ("grace" in rare) == (chord.grace is not None):
        if rest:
            return
        _join(bar, element, chord, note, "cue" in rare, written, duration, dots)
    else:
        voice = None if stated_voice is None else bar.voices.get(stated_voice.text)
        voice = voice or _voice(bar, stated_voice, note.staff)
        chord = Chord(bar.index, bar.clock.now, 0, voice, note.staff, 0, dots, [note], rest)
        _start(bar, element, chord, rare, written, duration)
        if styled:
            chord.print_spacing = bar.cx.flag(element, "print-spacing") is not False
    if stem is not None and chord.stem is None:
        read_stem(bar, stem, chord, note)
    for read, child in details:
        read(bar, child, chord, note)


def _position(bar: Bar, element: Element, note: Note) -> None:
    """Keep default-x. A height always comes from the pitch, as exporters disagree on default-y."""
    cx = bar.cx
    try:
        x, y = float(element.get("default-x", nan)), float(element.get("default-y", nan))
    except ValueError:
        x = y = nan
    far = cx.farthest
    note.default_x = x if -far <= x <= far else cx.tenths(element, "default-x")
    if cx.dialect.heights_tell_clefs and note.pitch and -far <= y <= far:
        bar.top_lines[note.staff, note.pitch.degree - y / 5.0] = None


def _attributes(bar: Bar, element: Element, note: Note) -> None:
    cx = bar.cx
    stated = tuple(item for item in attributes_of(element) if item[0] not in POSITIONS)
    note.format, unheld = cx.split(element, stated)
    print_dot = cx.flag(element, "print-dot")
    note.print_dot = note.format.visible if print_dot is None else print_dot
    note.print_leger = cx.flag(element, "print-leger") is not False
    if any(name in SOUND_ATTRIBUTES for name, _ in unheld):
        note.sound = NoteSound(
            dynamics=cx.number(element, 0, 1000, "dynamics"),
            end_dynamics=cx.number(element, 0, 1000, "end-dynamics"),
            attack=bar.ticks(element, "attack") or 0,
            release=bar.ticks(element, "release") or 0,
            time_only=cx.times(element, "time-only"),
            pizzicato=bool(cx.flag(element, "pizzicato")),
        )


def _place_pitchless(bar: Bar, element: Element, rare: Children, note: Note, meant: bool) -> bool:
    """Tell whether this is a rest. A bad pitch leaves a gap of its length."""
    displayed = rare["rest"] if "rest" in rare else rare.get("unpitched")
    if displayed is not None and meant:
        note.pitch = _pitch(bar, displayed) if len(displayed) else None
        note.unpitched = "rest" not in rare
        return not note.unpitched
    bar.cx.warn("note", "a note without a usable pitch is left out", element)
    note.format, note.print_dot = HIDDEN, False
    return True


def _pitch(bar: Bar, element: Element) -> Pitch | None:
    children = listed(element)
    key: tuple[str | None, ...] = ()
    if len(children) == 2:
        key = children[0].text, children[1].text
    elif len(children) == 3:
        key = children[0].text, children[1].text, children[2].text
    pitch = bar.cx.pitches.get(key)
    if pitch is None:
        prefix = "" if element.tag == "pitch" else "display-"
        names = (prefix + "step", "alter", prefix + "octave")
        pitch = pitch_of(bar.cx, element, names)
        # Only in the usual order do the texts alone tell the pitch.
        if pitch and tuple(child.tag for child in children) in (names, names[::2]):
            bar.cx.pitches[key] = pitch
    return pitch


def pitch_of(cx: Context, element: Element, names: tuple[str, str, str]) -> Pitch | None:
    """From the children that give step, alter and octave."""
    step, alter, octave = map(cx.children(element, names).get, names)
    degree, height = cx.step(step), cx.integer(octave, 0, 9)
    if degree is None or height is None:
        return None
    return Pitch(7 * height + degree, cx.alter(alter) or 0.0)


def _join(
    bar: Bar,
    element: Element,
    chord: Chord,
    note: Note,
    cue: bool,
    written: Element | None,
    length: Element | None,
    dots: int,
) -> None:
    if chord.rest:
        chord.rest = chord.measure_rest = False
        chord.notes.clear()
        chord.staff = note.staff
    chord.notes.append(note)
    if len(chord.notes) > bar.cx.limits.chord_notes:
        bar.cx.check("chord_notes", len(chord.notes), "notes in one chord", element)
    if chord.cue or chord.size or cue or (written is not None and written.keys()):
        _mix_sizes(bar, chord, note, cue, written)
    duration = None if length is None else bar.draft.durations.get(length.text) or bar.ticks(length)
    own = None if written is None else NOTE_TYPES.get(written.text or "")
    if duration and duration > 0 and duration != bar.stated_duration and not chord.grace:
        note.sound = (note.sound or NoteSound())._replace(duration=duration)
        value = PLAIN_VALUES.get(duration) if own is None else (own, dots)
    else:  # the dots alone tell nothing: some files leave them off all but the first note
        value = None if own is None or own == chord.type else (own, dots)
    if value and value != (chord.type, chord.dots):
        bar.cx.check("dots", dots, "dots on a note", element)
        note.value = value


def _mix_sizes(bar: Bar, chord: Chord, note: Note, cue: bool, written: Element | None) -> None:
    """A chord is a cue, or small, only where all its notes are."""
    size = bar.cx.choice(written, SIZES, "size")
    small, was_small = _is_small(cue, size), _is_small(chord.cue, chord.size)
    earlier = chord.notes[:-1]
    if chord.cue and not cue:
        chord.cue, chord.size = False, chord.size or "cue"
        for each in earlier:
            each.silent = True
    if chord.grace:
        small = was_small
    if was_small and not small:
        chord.size = size
        for each in earlier:
            each.small = True
    note.silent, note.small = cue and not chord.cue, small and not was_small


def _is_small(cue: bool, size: str | None) -> bool:
    return "cue" in size if size else cue


def _start(
    bar: Bar,
    element: Element,
    chord: Chord,
    rare: Children,
    written: Element | None,
    length: Element | None,
) -> None:
    cx = bar.cx
    if chord.dots > cx.limits.dots:
        cx.check("dots", chord.dots, "dots on a note", element)
    note_type = None
    if written is not None:
        note_type = NOTE_TYPES.get(written.text or "")
        if note_type is None:
            note_type = NOTE_TYPES.get(cx.choice(written, NOTE_TYPES) or "")
        chord.type = note_type or 0
        if written.keys():
            chord.size = cx.choice(written, SIZES, "size")
    else:
        chord.typed = False
    bar.measure.chords.append(chord)
    bar.chord = chord
    if rare:
        if "time-modification" in rare:
            chord.ratio = _ratio(cx, rare["time-modification"])
        if chord.rest:
            chord.measure_rest = bool(cx.flag(rare.get("rest"), "measure"))
        chord.cue = "cue" in rare
        if "grace" in rare:
            chord.grace, chord.measure_rest = _grace(bar, rare["grace"]), False
            chord.type = NOTE_TYPES["eighth"] if note_type is None else note_type
            bar.graces.append(chord)
            return
    stated = None if length is None else bar.draft.durations.get(length.text) or bar.ticks(length)
    if stated and not chord.ratio and PLAIN_VALUES.get(stated) == (note_type, chord.dots):
        exact = stated
    else:
        stated, exact = reconcile(bar, element, chord, stated, note_type is not None)
    chord.duration, bar.stated_duration = exact, stated
    bar.voice_ends[chord.voice] = bar.clock.advance(stated, exact)
    if bar.graces:
        bar.graces = []
    if bar.figures:
        _place_figures(bar, chord)


def _voice(bar: Bar, element: Element | None, staff: int) -> str:
    """The stated voice; but another where that one is still sounding, or none is stated."""
    text = None if element is None else element.text
    label = text or str(4 * staff + 1)
    voice = bar.voices.get(label)
    if voice is None:
        voice = stated = (
            text if text in USUAL_VOICES else bar.cx.text(element) or str(4 * staff + 1)
        )
        layer = 0
        while bar.voice_ends.get(voice, 0) > bar.clock.now and layer < MOST_LAYERS:
            layer += 1
            number = int(stated) if stated.isdecimal() and len(stated) < 9 else 0
            # Far from the numbers that the file itself uses, if it uses any.
            voice = str(number + layer * (1 if element is None else 100))
        bar.voices[label] = voice
    return voice


def _ratio(cx: Context, element: Element) -> tuple[int, int] | None:
    key = spelled(element)
    if key not in cx.ratios:
        cx.ratios[key] = _read_ratio(cx, element)
    return cx.ratios[key]


def _read_ratio(cx: Context, element: Element) -> tuple[int, int] | None:
    found = cx.children(element, ("actual-notes", "normal-notes", "normal-type", "normal-dot"))
    actual = cx.integer(found.get("actual-notes"), 1, MOST_IN_RATIO)
    normal = cx.integer(found.get("normal-notes"), 1, MOST_IN_RATIO)
    return (actual, normal) if actual and normal else None


def _grace(bar: Bar, element: Element) -> Grace:
    cx = bar.cx
    return Grace(
        slash=bool(cx.flag(element, "slash")),
        steal_previous=cx.number(element, 0, 100, "steal-time-previous"),
        steal_following=cx.number(element, 0, 100, "steal-time-following"),
        make_time=max(bar.ticks(element, "make-time") or 0, 0) or None,
    )


def _place_figures(bar: Bar, chord: Chord) -> None:
    onset, end = chord.onset, chord.onset + chord.duration
    for index, figures in enumerate(bar.figures):
        share = max(end - onset, 0) // (len(bar.figures) - index)
        figures.onset, figures.staff = onset, chord.staff
        figures.duration = figures.duration or share
        onset += figures.duration
    bar.figures = []
