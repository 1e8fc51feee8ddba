"""How one head differs from one note."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final, NamedTuple

from benchmarks.proofread.copy.records import Note
from benchmarks.proofread.page.printed import Head
from benchmarks.proofread.terms import (
    BREVE,
    HALF,
    QUARTER,
    QUARTER_TONE,
    STEPS,
    VALUES,
    WHOLE,
    semitones,
)

NAMES: Final = {value: name for name, value in VALUES.items()}
SMALL: Final = 0.95  # of the staff's size
FRET_LETTERS: Final = "abcdefghiklmnopqrstuvwyz"


class Difference(NamedTuple):
    kind: str
    reason: str = ""  # why it is no fault, if it is not


def differences(note: Note, head: Head) -> Iterator[Difference]:
    if head.fret:
        if not _is_fret_of(note, head):
            yield Difference("fret", "warned: unplayable" if head.text == "?" else "")
        return
    if not has_value(note, head):
        yield Difference("value", note.unvalued)
    if note.rest:
        return
    if not _has_line(note, head):
        yield Difference("pitch", note.unplaced)
    elif not _has_sign(note, head):
        yield Difference("accidental", note.unsigned)
    if not head.stems and note.stem != "none" and (note.value or WHOLE) >= HALF:
        yield Difference("stem", note.unvalued)
    if head.unledgered and note.ledgers:
        yield Difference("ledger line")
    if note.small is not None and note.small != (head.size < SMALL):
        yield Difference("size")
    if not _has_tie(note, head):
        yield Difference("tie")


def is_in_place(note: Note, head: Head) -> bool:
    """Whether the head is on the note's line, as far as that can be told."""
    if note.rest or note.unplaced:
        return True
    return _is_fret_of(note, head) if head.fret else _has_line(note, head)


def has_value(note: Note, head: Head) -> bool:
    value = note.value
    if head.fret or (note.fills_bar and head.values <= {WHOLE, BREVE} and head.dots == {0}):
        return True
    if note.dots not in head.dots or value is None:
        return False
    if note.filled and value < QUARTER:
        value = QUARTER
    elif note.filled is False and (value == QUARTER or note.stem == "none"):
        value = min(value, HALF)
    return value in head.values or (note.stem == "none" and min(value, QUARTER) in head.values)


def is_plain(note: Note, head: Head) -> bool:
    """A short note may share the head of a half note, but more likely has its own."""
    white = note.filled is False or (note.value or WHOLE) <= HALF
    return white or head.rest or head.fret or HALF not in head.values


def _has_line(note: Note, head: Head) -> bool:
    if head.degree == note.degree:
        return head.degree is not None
    return note.moved and _has_sound(note, head)


def _has_sound(note: Note, head: Head) -> bool:
    if note.degree is None or head.degree is None:
        return False
    meant = semitones(note.degree, note.alter)
    return any(abs(semitones(head.degree, alter) - meant) <= QUARTER_TONE for alter in head.alters)


def _has_sign(note: Note, head: Head) -> bool:
    """An accidental that the file states is drawn even where it is not needed."""
    if note.sign and not note.moved and not head.signed:
        return False
    if note.slash:
        return bool(note.sign) or not head.signed
    return not note.pitched or _has_sound(note, head)


def _has_tie(note: Note, head: Head) -> bool:
    if note.tied_in:
        return any(each.tied_in for each in (head, *head.unison))
    return note.tied_in is None or not head.tied_from or bool(head.unison)


def _is_fret_of(note: Note, head: Head) -> bool:
    """As the file states it, or else any that sounds the note, in whichever octave."""
    lines, text = head.staff.lines, head.text.strip("()<>")
    string = round((head.y - lines[0]) / head.staff.space) + 1 if lines else 0
    fret = int(text) if text.isdecimal() else FRET_LETTERS.find(text)
    if text == "x" or (fret >= 0 and (string, str(fret)) == note.fret):
        return True
    if fret < 0 or note.degree is None or not 0 < string <= len(note.tuning):
        return fret >= 0 and not note.fret and not note.tuning
    return (note.tuning[string - 1] + fret - semitones(note.degree, note.alter)) % 12 == 0


def meant(note: Note) -> str:
    what = "rest" if note.rest else _pitch(note.degree, note.alter)
    kind = "tied " * bool(note.tied_in) + "grace " * note.grace
    return f"{kind}{_value(note.value, note.dots)} {what} on beat {note.when[1] + 1:g}"


def seen(head: Head) -> str:
    what = "rest" if head.rest else _pitch(head.degree, min(head.alters, default=0))
    value = _value(max(head.values, default=None), max(head.dots))
    return f"{'tied ' * head.tied_in}{value} {head.text or what} at {head.x:.0f}, {head.y:.0f}"


def _pitch(degree: int | None, alter: float) -> str:
    if degree is None:
        return "unplaced"
    sign = "#" * int(alter) + "b" * int(-alter) if alter == int(alter) else f"({alter:+g})"
    return f"{STEPS[degree % 7]}{sign}{degree // 7}"


def _value(value: int | None, dots: int) -> str:
    return ("valueless" if value is None else NAMES.get(value, "?")) + "." * dots
