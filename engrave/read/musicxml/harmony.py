"""Chord symbols, fretboard frames and figured bass."""

from __future__ import annotations

from itertools import islice
from typing import Final

from engrave.read.musicxml.directions import system_relation
from engrave.read.musicxml.draft import Bar
from engrave.read.musicxml.formats import Context
from engrave.read.musicxml.texts import EDITORIAL, editorial
from engrave.read.musicxml.values import STEPS
from engrave.read.tree import Element
from engrave.score.formatting import PLAIN
from engrave.score.harmony import (
    Degree,
    Figure,
    FiguredBass,
    Frame,
    FrameNote,
    Harmony,
    HarmonyChord,
    Step,
)

KINDS: Final = frozenset((
    "major", "minor", "augmented", "diminished", "dominant", "major-seventh", "minor-seventh",
    "diminished-seventh", "augmented-seventh", "half-diminished", "major-minor", "major-sixth",
    "minor-sixth", "dominant-ninth", "major-ninth", "minor-ninth", "dominant-11th", "major-11th",
    "minor-11th", "dominant-13th", "major-13th", "minor-13th", "suspended-second",
    "suspended-fourth", "Neapolitan", "Italian", "French", "German", "pedal", "power", "Tristan",
    "other", "none",
))  # fmt: skip
ROOTS: Final = ("root", "numeral", "function")
CHORD: Final = (*ROOTS, "kind", "inversion", "bass", "degree")
ARRANGEMENTS: Final = ("vertical", "horizontal", "diagonal")
DEGREE_SYMBOLS: Final = ("major", "minor", "augmented", "diminished", "half-diminished")
SIDES: Final = ("left", "right")
HIGHEST_FRET: Final = 99
MOST_BETWEEN: Final = 16  # elements between a chord symbol and its note


def read_harmony(bar: Bar, element: Element) -> None:
    cx = bar.cx
    found = cx.children(element, (*CHORD, "frame", "offset", "staff", *EDITORIAL))
    staff, stated = bar.staff(found.get("staff", _next_staff(element))), cx.format(element)
    groups: list[list[Element]] = []
    for child in element.iterchildren(*CHORD):
        if not groups or (child.tag in ROOTS and any(e.tag in ROOTS for e in groups[-1])):
            groups.append([])
        groups[-1].append(child)
    cx.check("marks", len(groups), "chords in one symbol", element)
    chords = [chord for group in groups if stated.visible and (chord := _chord(cx, group))]
    print_frame = cx.flag(element, "print-frame")
    shown = "frame" in found and (stated.visible if print_frame is None else print_frame)
    frame = _frame(cx, found["frame"]) if shown else None
    if chords or frame:
        harmony = Harmony(
            bar.clock.now + (bar.ticks(found.get("offset")) or 0),
            staff,
            tuple(chords),
            frame,
            cx.choice(element, ARRANGEMENTS, "arrangement"),
            cx.choice(element, ("explicit", "implied", "alternate"), "type"),
            stated if stated.visible else stated._replace(visible=True),
            system_relation(cx, element),
        )
        bar.measure.harmonies.append(harmony)
        bar.show(editorial(cx, element), staff)


def _chord(cx: Context, elements: list[Element]) -> HarmonyChord | None:
    found = {element.tag: element for element in elements}
    notation = next((tag for tag in ROOTS if tag in found), "root")
    kind, inversion, bass = found.get("kind"), found.get("inversion"), found.get("bass")
    name = (cx.choice(kind, KINDS) or "other") if cx.text(kind) else "major"
    root = _step(cx, found[notation]) if notation in found else None
    if root is None and name != "none":
        cx.invalid(elements[0])
        return None
    kind_text = cx.optional(kind, "text")
    if name == "other" and kind_text is None and cx.text(kind) != "other":
        kind_text = cx.text(kind)  # an unknown kind at least says what it is
    degrees = (_degree(cx, element) for element in elements if element.tag == "degree")
    cx.check("marks", len(elements), "degrees in a chord symbol", elements[0])
    return HarmonyChord(
        notation,
        root or Step("C", text=""),
        name,
        kind_text,
        use_symbols=bool(cx.flag(kind, "use-symbols")),
        stack_degrees=bool(cx.flag(kind, "stack-degrees")),
        parentheses_degrees=bool(cx.flag(kind, "parentheses-degrees")),
        bracket_degrees=bool(cx.flag(kind, "bracket-degrees")),
        inversion=cx.integer(inversion, 0, 12),
        inversion_text=cx.optional(inversion, "text"),
        bass=None if bass is None else _step(cx, bass),
        bass_separator=None if bass is None else cx.text(bass.find("bass-separator")) or None,
        bass_arrangement=cx.choice(bass, ARRANGEMENTS, "arrangement"),
        degrees=tuple(filter(None, degrees)),
        numeral_key=_numeral_key(cx, found[notation]) if notation == "numeral" else None,
        kind_format=cx.format(kind),
    )


def _step(cx: Context, element: Element) -> Step | None:
    tag = element.tag
    if tag == "function":
        return Step(cx.text(element), format=cx.format(element))
    main = "numeral-root" if tag == "numeral" else f"{tag}-step"
    found = cx.children(element, (main, f"{tag}-alter", "bass-separator", "numeral-key"))
    step, alter = found.get(main), found.get(f"{tag}-alter")
    name = cx.choice(step, tuple("1234567") if tag == "numeral" else STEPS)
    if name is None:
        return None
    amount = cx.alter(alter) if cx.format(alter).visible else None
    # Exporters write a zero for every plain root; only on a numeral does it mean a natural sign.
    if not amount and tag != "numeral" and not cx.flag(alter, "print-object"):
        amount = None
    location = cx.choice(alter, SIDES, "location")
    return Step(name, amount, cx.optional(step, "text"), location, cx.format(step))


def _numeral_key(cx: Context, numeral: Element) -> tuple[int, str] | None:
    key = numeral.find("numeral-key")
    if key is None or not cx.format(key).visible:
        return None
    fifths = cx.integer(key.find("numeral-fifths"), -7, 7)
    return None if fifths is None else (fifths, cx.text(key.find("numeral-mode")) or "major")


def _degree(cx: Context, element: Element) -> Degree | None:
    names = ("degree-value", "degree-alter", "degree-type")
    value, alter, kind = map(cx.children(element, names).get, names)
    number = cx.integer(value, 0, 99)
    if number is None:
        return None
    return Degree(
        number,
        cx.alter(alter) or 0.0,
        cx.choice(kind, ("add", "alter", "subtract")) or "add",
        cx.optional(kind, "text"),
        cx.optional(value, "text"),
        cx.choice(value, DEGREE_SYMBOLS, "symbol"),
        bool(cx.flag(alter, "plus-minus")),
        cx.format(element).visible,
    )


def _frame(cx: Context, element: Element) -> Frame | None:
    found = cx.children(element, ("frame-strings", "frame-frets", "first-fret", "frame-note"))
    strings = cx.count(found.get("frame-strings"), 1, "frame_size")
    frets = cx.count(found.get("frame-frets"), 1, "frame_size")
    if strings is None or frets is None:
        cx.invalid(element)
        return None
    first = found.get("first-fret")
    notes = (_frame_note(cx, note, strings) for note in element.iterchildren("frame-note"))
    return Frame(
        strings,
        frets,
        tuple(filter(None, notes)),
        cx.integer(first, 0, HIGHEST_FRET) or None,
        cx.optional(first, "text"),
        cx.choice(first, SIDES, "location"),
        cx.size(element, "width") or None,
        cx.size(element, "height") or None,
        cx.optional(element, "unplayed"),
        cx.format(element),
    )


def _frame_note(cx: Context, element: Element, strings: int) -> FrameNote | None:
    found = cx.children(element, ("string", "fret", "fingering", "barre"))
    string = cx.integer(found.get("string"), 1, strings)
    fret = cx.integer(found.get("fret"), 0, HIGHEST_FRET)
    if string is None or fret is None:
        return None
    barre = cx.choice(found.get("barre"), ("start", "stop"), "type")
    return FrameNote(string, fret, cx.text(found.get("fingering")), barre)


def _next_staff(element: Element) -> Element | None:
    """A chord symbol that names no staff goes with the note that it precedes."""
    for sibling in islice(element.itersiblings(), MOST_BETWEEN):
        if sibling.tag in ("note", "backup"):
            return sibling.find("staff")
    return None


def read_figured_bass(bar: Bar, element: Element) -> None:
    cx = bar.cx
    found = cx.children(element, ("figure", "duration", *EDITORIAL))
    figures = tuple(_figure(bar, figure) for figure in element.iterchildren("figure"))
    cx.check("marks", len(figures), "figures on one note", element)
    duration = max(bar.ticks(found.get("duration")) or 0, 0)
    bass = FiguredBass(bar.clock.now, duration, 0, figures, cx.format(element))
    bar.figures.append(bass)  # even if it shows nothing, it takes its time under the note
    if figures and bass.format.visible:
        bar.measure.figured_bass.append(bass)
        bar.show(editorial(cx, element))


def _figure(bar: Bar, element: Element) -> Figure:
    cx = bar.cx
    names = ("prefix", "figure-number", "suffix")
    found = cx.children(element, (*names, "extend", *EDITORIAL))
    prefix, number, suffix = (cx.text(found.get(name)) for name in names)
    extend = None
    if "extend" in found:
        implied = "start" if prefix or number or suffix else "continue"
        extend = cx.choice(found["extend"], ("start", "continue", "stop"), "type") or implied
    bar.show(editorial(cx, element))
    formats = (cx.format(found[name]) for name in ("figure-number", *names) if name in found)
    return Figure(prefix, number, suffix, extend, next(formats, PLAIN))
