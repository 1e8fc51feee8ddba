"""The `note` element."""

from __future__ import annotations

from typing import Final

from engrave.read.infer.values import note_value
from engrave.read.musicxml.draft import Bar, NoteSign
from engrave.read.musicxml.formats import SIZES, Context, attributes_of
from engrave.read.musicxml.lyrics import read_lyric
from engrave.read.musicxml.notations import read_notations
from engrave.read.musicxml.texts import accidental_value, display_text, editorial
from engrave.read.tree import Element
from engrave.score.formatting import PLAIN
from engrave.score.notes import Accidental, Beam, Chord, Grace, Note, Notehead, NoteSound, Pitch
from engrave.score.rhythm import NOTE_TYPES, QUARTER, written_duration
from engrave.score.spanners import NoteEnd

Children = dict[str, Element]

SINGLE: Final = frozenset((
    "pitch", "unpitched", "rest", "duration", "voice", "type", "stem", "staff", "chord", "grace",
    "cue", "time-modification", "accidental",
))  # fmt: skip
STEMS: Final = ("up", "down", "double", "none")
BEAMS: Final = ("begin", "continue", "end", "forward hook", "backward hook")
BEAM_LEVELS: Final = {str(level + 1): level for level in range(8)}
NOTEHEADS: Final = (
    "normal", "slash", "triangle", "diamond", "square", "cross", "x", "circle-x",
    "inverted triangle", "arrow down", "arrow up", "circled", "slashed", "back slashed", "cluster",
    "circle dot", "left triangle", "rectangle", "none", "do", "re", "mi", "fa", "fa up", "so",
    "la", "ti", "other",
)  # fmt: skip
SOUND_ATTRIBUTES: Final = frozenset(
    ("dynamics", "end-dynamics", "attack", "release", "time-only", "pizzicato")
)
MOST_IN_RATIO: Final = 9999
HIDDEN: Final = PLAIN._replace(visible=False)


def read_note(bar: Bar, element: Element) -> None:
    found: Children = {}
    others = []
    dots = 0
    for child in element:
        tag = child.tag
        if tag in SINGLE:
            found[tag] = child
        else:
            others.append((tag, child))
            dots += tag == "dot"
    note = Note(None, bar.staff(found.get("staff")), 0)
    _attributes(bar, element, note)
    rest = _place(bar, element, found, note)
    chord = bar.chord
    if "chord" in found and chord and ("grace" in found) == (chord.grace is not None):
        if rest:
            return
        _join(bar, chord, note, found)
    else:
        chord = _start(bar, element, found, note, dots)
        chord.rest = rest
    if (stem := found.get("stem")) is not None and chord.stem is None:
        chord.stem, chord.stem_format = bar.cx.choice(stem, STEMS), bar.cx.format(stem)
    if "accidental" in found and not rest:
        _accidental(bar, found["accidental"], note)
    for tag, child in others:
        if read := DETAILS.get(tag):
            read(bar, child, chord, note)
        else:
            bar.cx.unsupported(child)


def _attributes(bar: Bar, element: Element, note: Note) -> None:
    cx = bar.cx
    others = []
    for attribute in attributes_of(element):
        if attribute[0] == "default-x":
            note.default_x = cx.tenths(element, "default-x")
        elif attribute[0] != "default-y":
            others.append(attribute)
    if not others:
        return
    note.format, unheld = cx.split(element, tuple(others))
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


def _place(bar: Bar, element: Element, found: Children, note: Note) -> bool:
    """Set the pitch, and tell whether this is a rest. A bad pitch leaves a gap of its length."""
    if "pitch" in found:
        note.pitch = _pitch(bar, found["pitch"])
        if note.pitch:
            return False
    elif (displayed := found.get("rest", found.get("unpitched"))) is not None:
        note.pitch = _pitch(bar, displayed) if len(displayed) else None
        note.unpitched = "rest" not in found
        return not note.unpitched
    bar.cx.warn("note", "a note without a usable pitch is left out", element)
    note.format, note.print_dot = HIDDEN, False
    return True


def _pitch(bar: Bar, element: Element) -> Pitch | None:
    key = tuple([child.text for child in element])
    pitch = bar.draft.pitches.get(key)
    if pitch is None:
        prefix = "" if element.tag == "pitch" else "display-"
        names = (prefix + "step", "alter", prefix + "octave")
        pitch = pitch_of(bar.cx, element, names)
        # Only in the usual order do the texts alone tell the pitch.
        if pitch and tuple(child.tag for child in element) in (names, names[::2]):
            bar.draft.pitches[key] = pitch
    return pitch


def pitch_of(cx: Context, element: Element, names: tuple[str, str, str]) -> Pitch | None:
    """From the children that give step, alter and octave."""
    step, alter, octave = map(cx.children(element, names).get, names)
    degree, height = cx.step(step), cx.integer(octave, 0, 9)
    if degree is None or height is None:
        return None
    return Pitch(7 * height + degree, cx.alter(alter) or 0.0)


def _join(bar: Bar, chord: Chord, note: Note, found: Children) -> None:
    if chord.rest:
        chord.rest = chord.measure_rest = False
        chord.notes.clear()
        chord.staff = note.staff
    chord.notes.append(note)
    duration = bar.ticks(found.get("duration"))
    if duration and duration > 0 and duration != bar.stated_duration and not chord.grace:
        note.sound = (note.sound or NoteSound())._replace(duration=duration)


def _start(bar: Bar, element: Element, found: Children, note: Note, dots: int) -> Chord:
    cx = bar.cx
    if dots:
        cx.check("dots", dots, "dots on a note", element)
    written = found.get("type")
    note_type = NOTE_TYPES.get(cx.choice(written, NOTE_TYPES) or "")
    voice = _voice(bar, found.get("voice"), note.staff)
    chord = Chord(bar.index, bar.clock.now, 0, voice, note.staff, note_type or 0, dots, [note])
    if written is not None and written.get("size"):
        chord.size = cx.choice(written, SIZES, "size")
    if "time-modification" in found:
        chord.ratio = _ratio(cx, found["time-modification"])
    if "rest" in found:
        chord.measure_rest = bool(cx.flag(found["rest"], "measure"))
    chord.cue = "cue" in found
    chord.print_spacing = cx.flag(element, "print-spacing") is not False
    if "grace" in found:
        chord.grace, chord.measure_rest = _grace(bar, found["grace"]), False
        chord.type = NOTE_TYPES["eighth"] if note_type is None else note_type
        bar.graces.append(chord)
    else:
        _advance(bar, element, chord, bar.ticks(found.get("duration")), note_type is not None)
    bar.measure.chords.append(chord)
    bar.chord = chord
    return chord


def _voice(bar: Bar, element: Element | None, staff: int) -> str:
    """The stated voice; but another where that one is still sounding, or none is stated."""
    label = (element is not None and element.text) or str(4 * staff + 1)
    voice = bar.voices.get(label)
    if voice is None:
        voice = stated = bar.cx.text(element) or str(4 * staff + 1)
        number = int(stated) if stated.isdecimal() and len(stated) < 9 else 0
        for layer in range(1, len(bar.voice_ends) + 1)[:64]:
            if bar.voice_ends.get(voice, 0) <= bar.clock.now:
                break
            # Far from the numbers that the file itself uses, if it uses any.
            voice = str(number + layer * (1 if element is None else 100))
        bar.voices[label] = voice
    return voice


def _ratio(cx: Context, element: Element) -> tuple[int, int] | None:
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


def _advance(bar: Bar, element: Element, chord: Chord, stated: int | None, typed: bool) -> None:
    division = bar.draft.division
    if stated is not None and stated <= 0:
        stated = None
    if not typed:
        ratio = (1, 1) if chord.measure_rest else chord.ratio
        chord.type, chord.dots, ratio = note_value(stated or QUARTER, ratio, division)
        chord.ratio = None if chord.measure_rest else ratio
    exact = written_duration(chord.type, chord.dots)
    if chord.ratio:
        exact = max(exact * chord.ratio[1] // chord.ratio[0], 1)
    if stated is None:
        bar.cx.warn("duration", "a note without a duration takes its written value", element)
        stated = exact
    elif stated != exact and not _is_rounded(stated, exact, division, chord.ratio is not None):
        exact = stated
    chord.duration, bar.stated_duration = exact, stated
    bar.clock.advance(stated, exact)
    bar.voice_ends[chord.voice] = bar.clock.now
    if bar.graces:
        bar.graces = []
    if bar.figures:
        _place_figures(bar, chord)


def _is_rounded(stated: int, exact: int, division: int, tuplet: bool) -> bool:
    """Whether a duration differs from its note's value only because divisions are whole."""
    error = abs(stated - exact)
    if error < division and exact % division:
        return True
    # The last note of a tuplet, or the one after it, may make up for all the others.
    return error <= exact // (12 if tuplet else 64) and error <= 8 * division


def _place_figures(bar: Bar, chord: Chord) -> None:
    onset, end = chord.onset, chord.onset + chord.duration
    for index, figures in enumerate(bar.figures):
        share = max(end - onset, 0) // (len(bar.figures) - index)
        figures.onset, figures.staff = onset, chord.staff
        figures.duration = figures.duration or share
        onset += figures.duration
    bar.figures = []


def _accidental(bar: Bar, element: Element, note: Note) -> None:
    cx = bar.cx
    bar.draft.stated.add("accidental")
    stated, others = cx.split(element)
    if others and element.get("bracket") is None and element.get("parentheses") is None:
        if cx.flag(element, "editorial"):
            stated = stated._replace(bracket=True)
        elif cx.flag(element, "cautionary"):
            stated = stated._replace(parentheses=True)
    if value := accidental_value(cx, element):
        note.accidental = Accidental(value, stated)


def _dot(bar: Bar, element: Element, chord: Chord, note: Note) -> None:
    if note.dot_format is PLAIN:
        note.dot_format = bar.cx.format(element)


def _beam(bar: Bar, element: Element, chord: Chord, note: Note) -> None:
    bar.draft.stated.add("beam")
    cx, beams = bar.cx, chord.beams
    level = BEAM_LEVELS.get(element.get("number", "").strip(), len(beams))
    state = cx.choice(element, BEAMS)
    if state is None or (level < len(beams) and note is not chord.notes[0]):
        return
    if level == len(beams):
        chord.beams = (*beams, state)
    else:  # out of order
        chord.beams = (*(*beams, *(state,) * level)[:level], state, *beams[level + 1 :])
    if len(element.keys()) > 1 and chord.beam is None:
        fan = cx.choice(element, ("accel", "rit", "none"), "fan")
        beam = Beam(None if fan == "none" else fan, cx.format(element))
        chord.beam = beam if beam.fan or beam.format is not PLAIN else None


def _tie(bar: Bar, element: Element, chord: Chord, note: Note) -> None:
    kind = bar.cx.choice(element, ("start", "stop", "continue"), "type")
    if kind is None or chord.rest:
        return
    note.tied_to_next |= kind != "stop"
    note.tied_to_previous |= kind != "start"
    bar.draft.sounding_ties.append(
        NoteSign("tie", kind, "", NoteEnd(chord, note), element.sourceline)
    )
    if element.get("time-only"):
        times = bar.cx.times(element, "time-only")
        note.sound = (note.sound or NoteSound())._replace(tie_time_only=times)


def _notehead(bar: Bar, element: Element, chord: Chord, note: Note) -> None:
    cx = bar.cx
    note.head = (note.head or Notehead())._replace(
        shape=cx.choice(element, NOTEHEADS) or "normal",
        filled=cx.flag(element, "filled"),
        format=cx.format(element),
    )


def _notehead_text(bar: Bar, element: Element, chord: Chord, note: Note) -> None:
    note.head = (note.head or Notehead())._replace(text=display_text(bar.cx, element))


def _instrument(bar: Bar, element: Element, chord: Chord, note: Note) -> None:
    sound = note.sound or NoteSound()
    note.sound = sound._replace(instruments=(*sound.instruments, bar.cx.text(element, "id")))


def _editorial(bar: Bar, element: Element, chord: Chord, note: Note) -> None:
    chord.editorial += editorial(bar.cx, [element])


DETAILS: Final = {
    "beam": _beam,
    "notations": read_notations,
    "lyric": read_lyric,
    "dot": _dot,
    "tie": _tie,
    "notehead": _notehead,
    "notehead-text": _notehead_text,
    "instrument": _instrument,
    "footnote": _editorial,
    "level": _editorial,
}
