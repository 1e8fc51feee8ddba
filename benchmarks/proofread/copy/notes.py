"""What one `note` element says of itself."""

from __future__ import annotations

from math import log2
from typing import Final

from benchmarks.proofread.copy.files import Element, is_hidden, number
from benchmarks.proofread.copy.records import Note
from benchmarks.proofread.terms import STEPS

NUDGE: Final = 10.0  # tenths: an accidental that is moved no further is still its note's


def read_pitch(note: Note, found: dict[str, Element]) -> None:
    element = found.get("pitch", found.get("unpitched"))
    if note.rest:
        return
    note.pitched = "pitch" in found
    prefix = "" if note.pitched else "display-"
    step = "" if element is None else (element.findtext(f"{prefix}step") or "").strip()
    octave = -1 if element is None else number(element.findtext(f"{prefix}octave"), -1)
    if element is not None and step in tuple(STEPS) and 0 <= octave <= 9:
        note.degree = 7 * int(octave) + STEPS.index(step)
        note.alter = number(element.findtext("alter"))
    elif "unpitched" in found:
        note.unplaced = "the file gives an unpitched note no line"
    else:
        note.optional = "warned: note"


def read_looks(note: Note, element: Element, found: dict[str, Element]) -> None:
    head, sign = found.get("notehead"), found.get("accidental")
    shape = "" if head is None else (head.text or "").strip()
    if is_hidden(element) or shape == "none":
        note.hidden = "the file hides the note"
    if element.get("print-dot"):
        note.dotted_anyway = element.get("print-dot") == "yes"
        note.dots *= note.dotted_anyway
    note.ledgers = element.get("print-leger") != "no"
    if head is not None and head.get("filled"):
        note.filled = head.get("filled") == "yes"
    if shape == "circle dot":
        note.filled = False  # it has no black form
    if shape == "slash":
        note.slash, note.pitched = True, False
    sized = any(each is not None and each.get("font-size") for each in (element, head))
    size = found["type"].get("size", "") if "type" in found else ""
    if not sized:
        note.small = "cue" in size if size else note.grace or "cue" in found
    if sign is not None and is_hidden(sign):
        note.unsigned = "the file hides the accidental"
    elif sign is not None:
        note.sign = (sign.text or "").strip()
        if abs(number(sign.get("relative-x"))) > NUDGE or number(sign.get("relative-y")):
            note.unsigned = "the file moves the accidental away from its note"


def value_by_duration(note: Note, ratio: Element | None) -> None:
    length = note.duration
    if ratio is not None:
        length *= number(ratio.findtext("actual-notes"), 1) / (
            number(ratio.findtext("normal-notes")) or 1
        )
    for dots in range(4) if length > 0 else ():
        halvings = log2(4 * (2 - 0.5**dots) / length)
        if abs(halvings - round(halvings)) < 1e-6:
            note.value, note.dots = round(halvings), dots
            return
    note.unvalued = "the file gives no type, and no plain note has the duration"


def read_notations(note: Note, element: Element, drawn_ties: bool) -> None:
    """Where a part has no `drawn_ties`, its sounding ones are drawn."""
    for tie in element.iterfind("notations/tied" if drawn_ties else "tie"):
        shown = not is_hidden(tie) and not is_hidden(tie.getparent())
        note.ties.append(tie.get("type", "") if shown else "hidden")
    if element.find("notations/accidental-mark") is not None and not note.sign:
        note.unsigned = "the file puts the accidental over the note"
    string, fret = (element.findtext(f"notations/technical/{t}") for t in ("string", "fret"))
    if string and fret:
        note.fret = int(number(string)), fret.strip()
