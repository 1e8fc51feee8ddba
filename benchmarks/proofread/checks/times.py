"""Accounts for time signatures: each change is shown, and each that is shown is in force."""

from __future__ import annotations

from collections import defaultdict
from typing import Final

from benchmarks.proofread.checks.following import Following, Owner
from benchmarks.proofread.copy.records import Metre
from benchmarks.proofread.page.seeing import bar_at
from benchmarks.proofread.page.times import read_time

UNREADABLE: Final = "a time signature is not in a music font's own figures"

Drawn = dict[int, list[tuple[str, bool]]]  # by bar: each reading, and whether it is a courtesy


def check_times(following: Following) -> None:
    drawn = _drawn(following)
    for owner in following.owners:
        part, staff = owner
        stated = [metre for metre in part.metres if metre.staff == staff]
        changes = _changes(following, stated)
        for bar, metre in changes:
            if metre.hidden or not following.shown(owner, bar):
                continue
            if any(_fits(read, metre) and not courtesy for read, courtesy in drawn[owner][bar]):
                following.report.read["time signatures"] += 1
            else:
                following.fault("time", f"{metre.reading or 'it'} is missing", part, bar)
        for bar, readings in drawn[owner].items():
            start = following.starts[min(bar, len(following.starts) - 1)]
            in_force = [metre for metre in stated if metre.when <= start][-1:]
            in_force += [metre for at, metre in changes if at == bar]
            for read, _ in readings:
                if not read:
                    following.report.explained[UNREADABLE] += 1
                if not any(_fits(read, metre) for metre in in_force):
                    following.fault("time", f"{read or 'one'} is not in the file", part, bar)


def _changes(following: Following, stated: list[Metre]) -> list[tuple[int, Metre]]:
    """By bar. The pages open with the one in force; one that is only restated need not be shown."""
    opening = following.starts[0]
    before = [metre for metre in stated if metre.when <= opening][-1:]
    changes = [(0, metre) for metre in before]
    for metre in stated:
        new = not changes or metre.stated != changes[-1][1].stated
        if new and opening < metre.when < (following.measures.stop, 0.0):
            changes.append((following.bar_of(metre.when), metre))
    return changes


def _drawn(following: Following) -> dict[Owner, Drawn]:
    drawn: dict[Owner, Drawn] = defaultdict(lambda: defaultdict(list))
    for staff, owner in following.owner_of.items():
        system = following.systems[staff]
        top, bottom = min(staff.lines, default=0.0), max(staff.lines, default=0.0)
        # A group's one signature stands across its staves.
        shared = [m for m in system.ink.marks["time"] if m.box[1] < bottom and top < m.box[3]]
        for mark in staff.ink.marks["time"] + shared:
            at = bar_at(system, mark.center[0])
            courtesy = at == len(system.barlines) and not system.open_end
            drawn[owner][following.bars[system][at]].append((read_time(mark), courtesy))
    return drawn


def _fits(read: str, metre: Metre) -> bool:
    return not metre.hidden and (not read or metre.reading in (None, read))
