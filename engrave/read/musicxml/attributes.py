"""The `attributes` element: clefs, keys, times and what else holds on a staff."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Final

from engrave.read.musicxml.draft import LONGEST, MOST_DIVISIONS, Bar, Draft, Setting, StatedChange
from engrave.read.musicxml.formats import Context
from engrave.read.musicxml.notes import pitch_of
from engrave.read.musicxml.sound import is_reference
from engrave.read.musicxml.texts import EDITORIAL, accidental_value, editorial, texts
from engrave.read.musicxml.values import parse_number
from engrave.read.tree import Element
from engrave.score.attributes import (
    Change,
    Clef,
    ForPart,
    Key,
    KeyStep,
    LineDetail,
    MeasureStyle,
    StaffDetails,
    Time,
    Transpose,
)
from engrave.score.marks import Direction, Words
from engrave.score.notes import Accidental, Pitch
from engrave.score.rhythm import NOTE_TYPES, QUARTER, written_duration
from engrave.score.score import PartSymbol

CLEF_LINES: Final = {"G": 2, "F": 4, "C": 3, "percussion": 3, "TAB": 5, "jianpu": 3, "none": 2}
GROUP_SYMBOLS: Final = ("none", "brace", "line", "bracket", "square")
TIME_SYMBOLS: Final = ("common", "cut", "single-number", "note", "dotted-note", "normal")
SEPARATORS: Final = ("none", "horizontal", "diagonal", "vertical", "adjacent")
RELATIONS: Final = ("parentheses", "bracket", "equals", "slash", "space", "hyphen")
STAFF_TYPES: Final = ("ossia", "editorial", "cue", "alternate", "regular")
STYLES: Final = ("multiple-rest", "measure-repeat", "beat-repeat", "slash")
MOST_FIFTHS: Final = 14  # every step doubly sharp or flat
MOST_BEATS: Final = 1024


def read_attributes(bar: Bar, element: Element) -> None:
    cx, draft = bar.cx, bar.draft
    reference = is_reference(cx, element)
    for child in element:
        tag = child.tag
        if tag in SETTINGS:
            staff = cx.integer(child, 1, cx.limits.staves, "number")
            if tag in ("clef", "staff-details"):
                staff = staff or 1
            value = SETTINGS[tag](cx, child)
            if reference:
                value = _for_display(value)
            if value is not None:
                place = (bar.measure, bar.clock.now, staff and staff - 1)
                draft.changes.append(StatedChange(*place, value, len(bar.graces)))
        elif tag == "divisions":
            if divisions := cx.number(child, 1e-3, MOST_DIVISIONS):
                draft.set_divisions(divisions)
        elif tag == "staves":
            declare_staves(cx, draft, child)
        elif tag == "part-symbol":
            draft.part.symbol = _part_symbol(cx, child)
        elif tag == "directive":
            for text in texts(cx, [child]):
                words = (Words("words", text),)
                bar.measure.directions.append(Direction(bar.clock.now, 0, words, directive=True))
        elif tag in EDITORIAL:
            bar.show(editorial(cx, [child]))
        else:
            cx.unsupported(child)


def _for_display(value: Setting | None) -> Setting | None:
    """What is left of a setting that must not change the sound."""
    if isinstance(value, Key | Time):
        return value._replace(format=value.format._replace(reference=True))
    return None if isinstance(value, Transpose) else value


def declare_staves(cx: Context, draft: Draft, element: Element) -> None:
    if staves := cx.count(element, 1, "staves"):
        draft.part.staves = max(draft.part.staves, staves)
        draft.staves_declared = True


def _part_symbol(cx: Context, element: Element) -> PartSymbol:
    top = cx.integer(element, 1, cx.limits.staves, "top-staff") or 1
    bottom = cx.integer(element, top, cx.limits.staves, "bottom-staff")
    symbol = cx.choice(element, GROUP_SYMBOLS) or "brace"
    return PartSymbol(symbol, top - 1, bottom and bottom - 1, cx.format(element))


def _clef(cx: Context, element: Element) -> Clef | None:
    found = cx.children(element, ("sign", "line", "clef-octave-change"))
    sign = cx.choice(found.get("sign"), CLEF_LINES)
    if sign is None:
        cx.invalid(element)
        return None
    # Only these name a pitch; the others are centred, whatever line they state.
    line = cx.integer(found.get("line"), -2, cx.limits.staff_lines) if sign in "GFC" else None
    return Clef(
        sign,
        CLEF_LINES[sign] if line is None else line,
        cx.integer(found.get("clef-octave-change"), -3, 3) or 0,
        bool(cx.flag(element, "additional")),
        bool(cx.flag(element, "after-barline")),
        cx.format(element),
    )


def _key(cx: Context, element: Element) -> Key | None:
    known = ("cancel", "fifths", "mode", "key-step", "key-alter", "key-accidental", "key-octave")
    found = cx.children(element, known)
    cx.check("marks", len(element) / 4, "signs in a key", element)
    fifths = cx.integer(found.get("fifths"), -MOST_FIFTHS, MOST_FIFTHS)
    if fifths is None and "fifths" in found:
        return None
    octaves = []
    for child in element.iterchildren("key-octave"):
        sign, octave = cx.integer(child, 1, 99, "number"), cx.integer(child, 0, 9)
        if sign and octave is not None:
            octaves.append((sign, octave, bool(cx.flag(child, "cancel"))))
    cancel = found.get("cancel")
    return Key(
        fifths or 0,
        _key_steps(cx, element),
        cx.text(found.get("mode")) or None,
        cx.integer(cancel, -MOST_FIFTHS, MOST_FIFTHS),
        cx.choice(cancel, ("left", "right", "before-barline"), "location") or "left",
        tuple(octaves),
        cx.format(element),
    )


def _key_steps(cx: Context, element: Element) -> tuple[KeyStep, ...]:
    steps: list[KeyStep] = []
    step = None
    for child in element.iterchildren("key-step", "key-alter", "key-accidental"):
        if child.tag == "key-step":
            if (step := cx.step(child)) is not None:
                steps.append(KeyStep(step, 0.0))
        elif step is None:
            continue
        elif child.tag == "key-alter":
            steps[-1] = steps[-1]._replace(alter=cx.alter(child) or 0.0)
        elif value := accidental_value(cx, child):
            steps[-1] = steps[-1]._replace(accidental=Accidental(value, cx.format(child)))
    return tuple(steps)


def _time(cx: Context, element: Element) -> Time | None:
    known = ("beats", "beat-type", "interchangeable", "senza-misura", "time-relation")
    found = cx.children(element, known)
    if "senza-misura" in found:
        return Time((), 0, senza_misura=cx.text(found["senza-misura"]), format=cx.format(element))
    cx.check("marks", len(element) / 2, "parts of a time signature", element)
    beats, types = ([cx.text(e) for e in element.iterchildren(tag)] for tag in known[:2])
    signatures = tuple(
        ("".join(count.split()), unit) for count, unit in zip(beats, types, strict=False)
    )
    duration = sum(_signature_ticks(*signature) for signature in signatures)
    if not 1 <= duration <= LONGEST:
        cx.invalid(element)
        return None
    other = found.get("interchangeable") if element.tag == "time" else None
    return Time(
        signatures,
        round(duration),
        cx.choice(element, TIME_SYMBOLS, "symbol") or "normal",
        cx.choice(element, SEPARATORS, "separator") or "none",
        interchangeable=None if other is None else _time(cx, other),
        relation=None if other is None else cx.choice(other.find("time-relation"), RELATIONS),
        format=cx.format(element),
    )


def _signature_ticks(beats: str, beat_type: str) -> float:
    """NaN for a signature that makes no sense."""
    counts, units = ([parse_number(n) for n in text.split("+")] for text in (beats, beat_type))
    sensible = len(beats + beat_type) < 100 and all(0 < n <= MOST_BEATS for n in counts + units)
    return sum(counts) * sum(4 * QUARTER / unit for unit in units) if sensible else float("nan")


def _staff_details(cx: Context, element: Element) -> dict[str, Any]:
    known = ("staff-type", "staff-lines", "line-detail", "staff-tuning", "capo", "staff-size")
    found = cx.children(element, known)
    size = cx.number(found.get("staff-size"), 10, 1000)
    scaling = cx.number(found.get("staff-size"), 10, 1000, "scaling")
    frets = cx.choice(element, ("numbers", "letters"), "show-frets")
    details = []
    tuning: dict[int, Pitch] = {}
    for child in element.iterchildren("line-detail", "staff-tuning"):
        line = cx.integer(child, 1, cx.limits.staff_lines, "line")
        if child.tag == "staff-tuning":
            if pitch := pitch_of(cx, child, ("tuning-step", "tuning-alter", "tuning-octave")):
                tuning[line or len(tuning) + 1] = pitch
        elif line:
            details.append(LineDetail(line, cx.number(child, 0, 100, "width"), cx.format(child)))
    cx.check("staff_lines", len(tuning), "strings", element)
    fields = {
        "lines": cx.count(found.get("staff-lines"), 0, "staff_lines"),
        "size": size and size / 100,
        "scaling": scaling and scaling / 100,
        "type": cx.choice(found.get("staff-type"), STAFF_TYPES),
        "line_details": tuple(details) or None,
        "tuning": tuple(tuning[line] for line in sorted(tuning)) or None,
        "capo": cx.integer(found.get("capo"), 0, 99),
        "fret_letters": frets and frets == "letters",
        "visible": cx.flag(element, "print-object"),
        "print_spacing": cx.flag(element, "print-spacing"),
    }
    return {name: value for name, value in fields.items() if value is not None}


def _transpose(cx: Context, element: Element) -> Transpose:
    found = cx.children(element, ("diatonic", "chromatic", "octave-change", "double"))
    double = found.get("double")
    return Transpose(
        cx.integer(found.get("diatonic"), -70, 70) or 0,
        cx.number(found.get("chromatic"), -120, 120) or 0.0,
        cx.integer(found.get("octave-change"), -10, 10) or 0,
        0 if double is None else 1 if cx.flag(double, "above") else -1,
    )


def _for_part(cx: Context, element: Element) -> ForPart:
    found = cx.children(element, ("part-clef", "part-transpose"))
    return ForPart(
        _transpose(cx, found["part-transpose"]) if "part-transpose" in found else Transpose(),
        _clef(cx, found["part-clef"]) if "part-clef" in found else None,
    )


def _measure_style(cx: Context, element: Element) -> MeasureStyle | None:
    style = next(iter(cx.children(element, STYLES).values()), None)
    if style is None:
        return None
    start = cx.choice(style, ("start", "stop"), "type") != "stop"
    measures: int | None = 1
    if style.tag == "multiple-rest" or (start and style.tag == "measure-repeat" and cx.text(style)):
        measures = cx.count(style, 1, "bars")
    if measures is None:
        return None
    found = cx.children(style, ("slash-type", "slash-dot", "except-voice"))
    beat, dots = cx.choice(found.get("slash-type"), NOTE_TYPES), len(style.findall("slash-dot"))
    cx.check("dots", dots, "dots on a note", style)
    return MeasureStyle(
        style.tag,
        start,
        measures,
        cx.integer(style, 1, 8, "slashes") or 1,
        bool(cx.flag(style, "use-symbols")),
        bool(cx.flag(style, "use-dots")),
        bool(cx.flag(style, "use-stems")),
        written_duration(NOTE_TYPES[beat], dots) if beat else None,
        tuple(map(cx.text, style.iterchildren("except-voice"))),
        cx.format(element),
    )


SETTINGS: Final[dict[str, Callable[[Context, Element], Setting | None]]] = {
    "clef": _clef,
    "key": _key,
    "time": _time,
    "staff-details": _staff_details,
    "transpose": _transpose,
    "for-part": _for_part,
    "measure-style": _measure_style,
}


def settle_changes(draft: Draft) -> None:
    """Give each staff its own changes, now that the number of staves is known."""
    staves = draft.part.staves
    details = [StaffDetails()] * staves
    settled: dict[tuple[Any, ...], Change] = {}
    for measure, onset, stated, setting, after_graces in draft.changes:
        stray = stated is not None and stated >= staves
        for staff in range(staves) if stated is None else (min(stated, staves - 1),):
            value = details[staff]._replace(**setting) if isinstance(setting, dict) else setting
            key = (measure, onset, staff, type(value), *_rivalry(value, after_graces))
            # A sign for a staff that the part lacks is used only where the last staff has none.
            if stray and key in settled:
                continue
            if isinstance(value, StaffDetails):
                details[staff] = value
            settled[key] = Change(onset, staff, value, after_graces)
    for (measure, *_), change in settled.items():
        measure.changes.append(change)


def _rivalry(value: object, after_graces: int) -> tuple[object, ...]:
    """What lets two changes of one kind stand at one moment; otherwise the later wins."""
    if isinstance(value, MeasureStyle):
        return value.kind, value.start
    if isinstance(value, Key | Time):
        return (value.format.reference,)
    return (value.additional, after_graces) if isinstance(value, Clef) else ()
