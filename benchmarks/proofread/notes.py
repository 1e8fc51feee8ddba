"""Sets the heads and rests of each bar beside the notes of the copy."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import groupby, pairwise
from typing import Final

from benchmarks.proofread.context import QUARTER_TONE
from benchmarks.proofread.copy import VALUES, Note
from benchmarks.proofread.following import Following, Owner
from benchmarks.proofread.printed import BREVE, HALF, QUARTER, WHOLE, Head, semitones
from benchmarks.proofread.report import Fault

NAMES: Final = {value: name for name, value in VALUES.items()}
SMALL: Final = 0.95  # of the staff's size
COLUMN: Final = 3.0  # spaces: heads this near may belong to one moment
FRET_LETTERS: Final = "abcdefghiklmnopqrstuvwyz"

Difference = tuple[str, str]  # its kind, and why it is no fault, if it is not


class NoteCheck:
    def __init__(self, following: Following, warnings: frozenset[str]) -> None:
        self.following, self.report = following, following.report
        self.warnings = warnings
        self.pairs: dict[Note, Head] = {}

    def run(self) -> dict[Note, Head]:
        following = self.following
        for place in dict.fromkeys([*following.notes, *following.heads]):
            self._bar(*place, following.notes.get(place, []), following.heads.get(place, []))
        self._stray_dots()
        return self.pairs

    def _bar(self, owner: Owner, bar: int, notes: list[Note], heads: list[Head]) -> None:
        faults = len(self.report.faults)
        free = list(heads)
        waiting = sorted(
            (note for note in notes if not note.hidden), key=lambda n: bool(n.optional)
        )
        rounds: tuple[Callable[[Note, Head], bool], ...] = (
            lambda note, head: self._on_its_line(note, head) and not self._wrong(note, head),
            lambda note, head: not note.optional and self._on_its_line(note, head),
            lambda note, head: not note.optional and (head.fret or _has_value(note, head)),
        )
        for fits in rounds:
            waiting = [note for note in waiting if not self._take(note, free, fits)]
        for note in waiting:
            self._unprinted(owner, bar, note, notes)
        slashes = any((owner[1], note.when[0]) in owner[0].slashed for note in notes) or (
            (owner[1], self.following.starts[min(bar, len(self.following.starts) - 1)][0])
            in owner[0].slashed
        )
        for head in free:
            if slashes and (head.rest or "Slash" in head.glyph):
                continue
            kind = "extra rest" if head.rest else "extra note"
            number = self.following.number_of(owner[0], bar)
            self.report.faults.append(
                Fault(kind, _seen(head), owner[0].id, number, self._page(head))
            )
        for note in notes:
            if note.hidden:
                self.report.explained[note.hidden] += 1
            if note.lends_stem and not note.optional:
                self._lent_stem(note, heads)
        if len(self.report.faults) == faults:
            self._order([note for note in notes if note in self.pairs and not note.fills_bar])

    def _take(self, note: Note, free: list[Head], fits: Callable[[Note, Head], bool]) -> bool:
        """The first head that fits; or a better one beside it, as in a unison."""
        fitting = (head for head in free if head.rest == note.rest and fits(note, head))
        head = next(fitting, None)
        if head is None:
            return False
        differences = list(self._differences(note, head))
        if differences:
            reach = head.x + COLUMN * head.staff.space
            for other in (h for h in fitting if h.staff is head.staff and h.x < reach):
                if len(others := list(self._differences(note, other))) < len(differences):
                    head, differences = other, others
        free.remove(head)
        self.pairs[note] = head
        self.report.read["rests" if note.rest else "notes"] += 1
        for kind, reason in differences:
            self._account(kind, reason, note, f"{_meant(note)} is printed as {_seen(head)}", head)
        return True

    def _on_its_line(self, note: Note, head: Head) -> bool:
        if note.rest or note.unplaced:
            return True
        if head.fret:
            return _is_fret_of(note, head)
        if note.moved and head.degree != note.degree:
            return self._sounds_right(note, head)
        return head.degree == note.degree

    def _sounds_right(self, note: Note, head: Head) -> bool:
        if note.degree is None or head.degree is None:
            return False
        meant = semitones(note.degree, note.alter)
        return any(abs(semitones(head.degree, a) - meant) <= QUARTER_TONE for a in head.alters)

    def _wrong(self, note: Note, head: Head) -> bool:
        return not head.fret and not note.unvalued and not _has_value(note, head)

    def _differences(self, note: Note, head: Head) -> Iterator[Difference]:
        if head.fret:
            if not self._on_its_line(note, head):
                yield "fret", "warned: unplayable" * (head.text == "?")
            return
        if not _has_value(note, head):
            yield "value", note.unvalued
        if note.rest:
            return
        if (
            note.degree is None
            or (head.degree != note.degree and not self._sounds_right(note, head))
            or (head.degree != note.degree and not note.moved)
        ):
            yield "pitch", note.unplaced
        elif (note.pitched and not self._sounds_right(note, head)) or (
            note.sign and not head.signed and not note.moved
        ):
            yield "accidental", note.unsigned
        elif head.signed and note.slash and not note.sign:
            yield "accidental", ""
        if not head.stems and note.stem != "none" and (note.value or 0) >= HALF:
            yield "stem", note.unvalued
        if head.unledgered and note.ledgers:
            yield "ledger line", ""
        if note.small is not None and note.small != (head.size < SMALL):
            yield "size", ""
        tied = head.tied_in or any(other.tied_in for other in head.unison)
        if (note.tied_in and not tied) or (
            note.tied_in is False and head.tied_from and not head.unison
        ):
            yield "tie", ""

    def _unprinted(self, owner: Owner, bar: int, note: Note, notes: list[Note]) -> None:
        reason = note.optional
        if note.rest and not reason:
            shown = (other for other in notes if other in self.pairs and other.rest)
            if bar in self.following.gathered:
                reason = "the rest is part of a multi-bar rest"
            elif (owner, bar) in self.following.left_out:
                reason = "the rest is on a staff that is left out of its system"
            elif any(_same_rest(note, other) for other in shown):
                reason = "two voices share one rest"
            elif note.fills_bar and self._has_guests(owner, bar, notes):
                reason = "a bar rest gives way to notes that cross from another staff"
        self._account("lost rest" if note.rest else "lost note", reason, note, _meant(note), None)

    def _has_guests(self, owner: Owner, bar: int, notes: list[Note]) -> bool:
        voices = {note.voice for note in notes if note in self.pairs and not note.rest}
        others = ((owner[0], staff) for staff in range(owner[0].staves) if staff != owner[1])
        return any(
            n.voice in voices for o in others for n in self.following.notes.get((o, bar), ())
        )

    def _lent_stem(self, note: Note, heads: list[Head]) -> None:
        hosts = (head for head in heads if not head.rest and self._on_its_line(note, head))
        if not any(head.stems and note.value in head.values for head in hosts):
            self._account("stem", "", note, f"{_meant(note)} has no stem in its beam", None)

    def _order(self, notes: list[Note]) -> None:
        """What is played later stands further right."""
        graces = sorted((n for n in notes if n.grace), key=lambda note: (note.voice, note.order))
        mains = [note for note in notes if not note.grace]
        voices = {note.voice for note in graces}
        runs = [[list(moment) for _, moment in groupby(mains, lambda n: round(n.when[1], 1))]]
        for voice in voices:
            own = [note for note in notes if note.voice == voice]
            runs.append([list(chord) for _, chord in groupby(own, lambda note: note.order)])
        for earlier, later in (pair for run in runs for pair in pairwise(run)):
            first = min((self.pairs[note] for note in earlier), key=lambda head: head.x)
            second = max((self.pairs[note] for note in later), key=lambda head: head.x)
            if first.staff is second.staff and second.x <= first.x:
                detail = f"{_meant(later[0])} is not right of {_meant(earlier[0])}"
                self._account("order", "", later[0], detail, second)

    def _stray_dots(self) -> None:
        notes = {head: note for note, head in self.pairs.items()}
        parts = self.following.parts
        unseen = any(
            n.hidden and n.dots and (n.dotted_anyway or n.lends_stem)
            for p in parts
            for n in p.notes
        )
        for system in self.following.bars:
            for staff, dot, heads in system.dots:
                owners = [notes.get(head) for head in heads]
                tablature = any(head.fret for head in staff.heads)
                if not (unseen or tablature) and all(
                    n and not n.dots and not n.unvalued for n in owners
                ):
                    detail = "a dot at {:.0f}, {:.0f} belongs to no dotted note".format(*dot.center)
                    self.report.faults.append(Fault("dot", detail, page=system.page))

    def _account(self, kind: str, reason: str, note: Note, detail: str, head: Head | None) -> None:
        warned = reason.removeprefix("warned: ")
        if reason and (warned == reason or warned in self.warnings):
            self.report.explained[reason] += 1
        else:
            part, page = note.part, self._page(head) if head else None
            self.report.faults.append(
                Fault(kind, detail, part.id, part.numbers[note.when[0]], page)
            )

    def _page(self, head: Head) -> int:
        return self.following.systems[head.staff].page


def _has_value(note: Note, head: Head) -> bool:
    value = note.value
    if note.fills_bar and head.values <= {WHOLE, BREVE} and head.dots == {0}:
        return True
    if note.dots not in head.dots or value is None:
        return False
    if note.filled and value < QUARTER:
        value = QUARTER
    elif note.filled is False and (value == QUARTER or note.stem == "none"):
        value = min(value, HALF)
    return value in head.values or (note.stem == "none" and min(value, QUARTER) in head.values)


def _same_rest(note: Note, other: Note) -> bool:
    same = (note.value, note.dots) == (other.value, other.dots)
    return note.when == other.when and (same or (note.fills_bar and other.fills_bar))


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


def _pitch(degree: int | None, alter: float) -> str:
    if degree is None:
        return "unplaced"
    sign = "#" * int(alter) + "b" * int(-alter) if alter == int(alter) else f"({alter:+g})"
    return f"{'CDEFGAB'[degree % 7]}{sign}{degree // 7}"


def _value(value: int | None, dots: int) -> str:
    return ("valueless" if value is None else NAMES.get(value, "?")) + "." * dots


def _meant(note: Note) -> str:
    what = "rest" if note.rest else _pitch(note.degree, note.alter)
    kind = "tied " * bool(note.tied_in) + "grace " * note.grace
    return f"{kind}{_value(note.value, note.dots)} {what} on beat {note.when[1] + 1:g}"


def _seen(head: Head) -> str:
    what = "rest" if head.rest else _pitch(head.degree, min(head.alters, default=0))
    value = _value(max(head.values, default=None), max(head.dots))
    tied = "tied " * head.tied_in
    return f"{tied}{value} {head.text or what} at {head.x:.0f}, {head.y:.0f}"
