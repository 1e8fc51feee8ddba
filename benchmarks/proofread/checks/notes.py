"""Sets the heads and rests of each bar beside the notes of the copy."""

from __future__ import annotations

from collections.abc import Callable
from itertools import groupby, pairwise
from typing import Final

from benchmarks.proofread.checks.differences import (
    differences,
    has_value,
    is_in_place,
    is_plain,
    meant,
    seen,
)
from benchmarks.proofread.checks.following import Following, Owner
from benchmarks.proofread.checks.report import Fault
from benchmarks.proofread.copy.records import REPLACED, Note
from benchmarks.proofread.page.printed import Head
from benchmarks.proofread.page.seeing import bar_at
from benchmarks.proofread.page.values import COLUMN

Fit = Callable[[Note, Head], bool]

# Right heads are taken first, so that one wrong head is one fault.
ROUNDS: Final[tuple[Fit, ...]] = (
    lambda note, head: is_in_place(note, head) and has_value(note, head) and is_plain(note, head),
    lambda note, head: is_in_place(note, head) and (has_value(note, head) or bool(note.unvalued)),
    lambda note, head: not note.optional and is_in_place(note, head),
    lambda note, head: not note.optional and has_value(note, head),
)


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
        waiting = sorted((n for n in notes if not n.hidden), key=lambda note: bool(note.optional))
        for fits in ROUNDS:
            waiting = [note for note in waiting if not self._take(note, free, fits)]
        for note in waiting:
            kind = "lost rest" if note.rest else "lost note"
            reason = note.optional or (self._why_no_rest(owner, bar, note) if note.rest else "")
            if reason == REPLACED and not self._has_stand_in(owner, bar):
                reason = ""
            self._account(kind, reason, note, meant(note))
        for head in free:
            self._extra(owner, bar, head)
        for note in notes:
            if note.hidden:
                self.report.explained[note.hidden] += 1
            if note.lends_stem and not note.optional and not _has_stem_among(note, heads):
                self._account("stem", "", note, f"{meant(note)} has no stem in its beam")
        # Where a head is wrong or unreadable, its neighbours may have been paired amiss.
        if len(self.report.faults) == faults and all(head.text != "?" for head in heads):
            self._order([note for note in notes if note in self.pairs and not note.fills_bar])

    def _take(self, note: Note, free: list[Head], fits: Fit) -> bool:
        """The first head that fits; or a better one beside it, as in a unison."""
        fitting = (head for head in free if head.rest == note.rest and fits(note, head))
        head = next(fitting, None)
        if head is None:
            return False
        found = list(differences(note, head))
        if found or (note.moved and head.degree != note.degree):
            staff, reach = head.staff, head.x + COLUMN * head.staff.space
            column = [head, *(each for each in fitting if each.staff is staff and each.x < reach)]
            head = min(
                column, key=lambda h: (len([*differences(note, h)]), h.degree != note.degree)
            )
            found = list(differences(note, head))
        free.remove(head)
        self.pairs[note] = head
        self.report.read["rests" if note.rest else "notes"] += 1
        for kind, reason in found:
            self._account(kind, reason, note, f"{meant(note)} is printed as {seen(head)}", head)
        return True

    def _has_stand_in(self, owner: Owner, bar: int) -> bool:
        """On its staff. The sign for several bars stands in only one of them."""
        return (owner, bar) in self.following.left_out or any(
            any(staff.ink.every("measure-repeat", "beat-repeat"))
            or any("Slash" in head.glyph for head in staff.heads)
            for staff in self.following.staves.get((owner, bar), ())
        )

    def _why_no_rest(self, owner: Owner, bar: int, rest: Note) -> str:
        following = self.following
        if bar in following.gathered:
            return "the rest is part of a multi-bar rest"
        if (owner, bar) in following.left_out:
            return "the rest is on a staff that is left out of its system"
        shown = [note for note in following.notes[owner, bar] if note in self.pairs]
        if any(note.rest and _same_rest(rest, note) for note in shown):
            return "two voices share one rest"
        part, voices = owner[0], {note.voice for note in shown if not note.rest}
        others = ((part, staff) for staff in range(part.staves) if staff != owner[1])
        elsewhere = (note for other in others for note in following.notes.get((other, bar), ()))
        if rest.fills_bar and any(note.voice in voices for note in elsewhere):
            return "a bar rest gives way to notes that cross from another staff"
        return ""

    def _extra(self, owner: Owner, bar: int, head: Head) -> None:
        part, staff = owner
        if "Slash" in head.glyph and (staff, self.following.measure_of(bar)) in part.slashed:
            return
        kind = "extra rest" if head.rest else "extra note"
        self.following.fault(kind, seen(head), part, bar, self._page(head))

    def _order(self, notes: list[Note]) -> None:
        """What is played later stands further right."""
        mains = (note for note in notes if not note.grace)
        runs = [[list(moment) for _, moment in groupby(mains, lambda n: round(n.when[1], 1))]]
        for voice in {note.voice for note in notes if note.grace}:
            own = (note for note in notes if note.voice == voice)
            runs.append([list(chord) for _, chord in groupby(own, lambda note: note.order)])
        for earlier, later in (pair for run in runs for pair in pairwise(run)):
            first = min((self.pairs[note] for note in earlier), key=lambda head: head.x)
            second = max((self.pairs[note] for note in later), key=lambda head: head.x)
            if first.staff is second.staff and second.x <= first.x:
                detail = f"{meant(later[0])} is not right of {meant(earlier[0])}"
                self._account("order", "", later[0], detail, second)

    def _stray_dots(self) -> None:
        following = self.following
        notes = {head: note for note, head in self.pairs.items()}
        for system, bars in following.bars.items():
            for staff, dot, heads in system.dots:
                owners = [notes.get(head) for head in heads]
                if not all(note and not note.dots and not note.unvalued for note in owners):
                    continue
                (x, y), owner = dot.center, following.owner_of.get(staff)
                around = following.notes.get((owner, bars[bar_at(system, x)]), ()) if owner else ()
                if not any(map(_has_headless_dots, around)):
                    detail = f"a dot at {x:.0f}, {y:.0f} belongs to no dotted note"
                    self.report.faults.append(Fault("dot", detail, page=system.page))

    def _account(
        self, kind: str, reason: str, note: Note, detail: str, head: Head | None = None
    ) -> None:
        """A reason that pleads a warning counts only if the engine gave it."""
        code = reason.removeprefix("warned: ")
        if reason and (code == reason or code in self.warnings):
            self.report.explained[reason] += 1
        else:
            part, page = note.part, self._page(head) if head else None
            number = part.numbers[note.when[0]]
            self.report.faults.append(Fault(kind, detail, part.id, number, page))

    def _page(self, head: Head) -> int:
        return self.following.systems[head.staff].page


def _has_stem_among(note: Note, heads: list[Head]) -> bool:
    hosts = (head for head in heads if not head.rest and is_in_place(note, head))
    return any(head.stems and note.value in head.values for head in hosts)


def _has_headless_dots(note: Note) -> bool:
    return bool(note.dots) and (note.tablature or note.dotted_anyway or note.lends_stem)


def _same_rest(note: Note, other: Note) -> bool:
    same = (note.value, note.dots) == (other.value, other.dots)
    return note.when == other.when and (same or (note.fills_bar and other.fills_bar))
