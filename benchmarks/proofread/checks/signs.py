"""Accounts for barlines, repeat signs, endings, jumps and lyrics."""

from __future__ import annotations

import unicodedata
from collections import Counter
from typing import Final

from benchmarks.proofread.checks.following import Following, Owner
from benchmarks.proofread.checks.report import Fault
from benchmarks.proofread.copy.records import Ending, Note, Part
from benchmarks.proofread.page.ink import Mark
from benchmarks.proofread.page.printed import Head, Staff
from benchmarks.proofread.page.seeing import bar_at

LYRIC_REACH: Final = 3.0  # spaces, from a head to the nearest part of its syllable
INSIDE: Final = 8.0  # tenths: this far in from its ends, an ending is over its own bars


def check_barlines(following: Following) -> None:
    """Each staff that is shown has its part's barlines and repeat dots, and no others."""
    report, starts = following.report, following.starts
    if following.reached != len(starts) - 1:
        detail = f"the pages have {following.reached} bars, and the file {len(starts) - 1}"
        report.faults.append(Fault("bar", detail))
    for bar, when in enumerate(starts):
        barlines = following.barlines.get(bar, [])
        for owner in following.owners:
            part, number = owner[0], following.number_of(owner[0], bar)
            before, after = (_shown(following, owner, at) for at in (bar - 1, bar))
            drawn = any(staff in line.staves for line in barlines for staff in (*before, *after))
            inside = bar in following.gathered and bar not in following.barlines
            if before and when in part.barlines and not drawn and not inside:
                report.faults.append(Fault("barline", "it is missing", part.id, number))
            for way, staves in (("backward", before), ("forward", after)):
                dotted = any(staff in getattr(line, way) for line in barlines for staff in staves)
                own = (when, way) in part.repeats
                if own and dotted:
                    report.read["repeat signs"] += 1
                elif own and staves:
                    report.faults.append(Fault("repeat", f"{way}: missing", part.id, number))
                elif dotted and not any(
                    (when, way) in other.repeats for other in following.everyone
                ):
                    report.faults.append(
                        Fault("repeat", f"{way}: not in the file", part.id, number)
                    )


def _shown(following: Following, owner: Owner, bar: int) -> list[Staff]:
    if (
        not 0 <= bar < len(following.starts)
        or (owner[1], following.starts[bar][0]) in owner[0].blank
    ):
        return []
    return following.staves.get((owner, bar), [])


def check_endings(following: Following) -> None:
    """They hold for the whole system, whichever part states them."""
    report = following.report
    labels: dict[int, set[str]] = {}
    covered: set[int] = set()
    for system, bars in following.bars.items():
        for mark in system.ink.every("ending"):
            first, last = (bar_at(system, x) for x in (mark.box[0] + INSIDE, mark.box[2] - INSIDE))
            covered.update(
                range(bars[first], max(bars[min(last + 1, len(bars) - 1)], bars[last] + 1))
            )
            labels.setdefault(bars[first], set()).add(letters(mark.text))
    endings: dict[int, list[tuple[Part, Ending]]] = {}
    for part in following.everyone:
        for ending in part.endings:
            if ending.start[0] in following.measures:
                endings.setdefault(following.bar_of(ending.start), []).append((part, ending))
    for bar, stated in endings.items():
        part, ending = stated[0]
        last = min(ending.last or ending.start[0], following.measures.stop - 1)
        if not labels.get(bar, set()) & {letters(each.text) for _, each in stated}:
            report.faults.append(
                Fault(
                    "ending", f"{ending.text!r} is missing", part.id, part.numbers[ending.start[0]]
                )
            )
        elif not covered.issuperset(range(bar, following.bar_of((last, 0.0)) + 1)):
            report.faults.append(
                Fault("ending", f"{ending.text!r} is too short", part.id, part.numbers[last])
            )
        else:
            report.read["endings"] += 1
    for bar in labels.keys() - endings.keys():
        if any(labels[bar]) and bar:
            number = following.number_of(following.parts[0], bar)
            report.faults.append(Fault("ending", "it is not in the file", "", number))


def check_jumps(following: Following) -> None:
    """Whichever part states one, it stands in the system that has its bar, or at its edge."""
    stated = {jump: part for part in following.everyone for jump in part.jumps}
    for jump, part in stated.items():
        if jump.bar not in following.measures or (jump.kind == "words" and not letters(jump.text)):
            continue
        bar = following.bar_of((jump.bar, 0.0))
        systems = (s for s, bars in following.bars.items() if bars[0] - 1 <= bar <= bars[-1])
        marks = (mark for system in systems for mark in system.ink.every(jump.kind))
        if any(letters(jump.text) in letters(mark.text) for mark in marks):
            following.report.read["jumps"] += 1
        else:
            detail = f"{jump.text or jump.kind!r} is missing"
            following.report.faults.append(Fault("jump", detail, part.id, part.numbers[jump.bar]))


def check_lyrics(following: Following, pairs: dict[Note, Head]) -> None:
    report = following.report
    free = {
        staff: [(letters(mark.text), mark) for mark in staff.ink.marks["lyric"] if mark.pieces]
        for staff in following.systems
    }
    sung = [(place, n) for place, notes in following.notes.items() for n in notes if n.lyrics]
    taken: Counter[tuple[Owner, object, str]] = Counter()
    for (owner, bar), note in sorted(sung, key=lambda entry: entry[1] not in pairs):
        head = pairs.get(note)
        staves = [head.staff] if head else following.staves.get((owner, bar), [])
        for words in note.lyrics:
            key = letters(words)
            if any(_take(free[staff], key, head) for staff in staves):
                report.read["lyrics"] += 1
                taken[owner, note.when, key] += 1
            elif note.optional and not head:
                report.explained[note.optional] += 1
            elif taken[owner, note.when, key]:
                report.explained["the file has one syllable twice in one place"] += 1
            else:
                number = note.part.numbers[note.when[0]]
                report.faults.append(Fault("lost lyric", repr(words), note.part.id, number))
    for staff, left in free.items():
        for key, mark in left:
            if key:
                page = following.systems[staff].page
                report.faults.append(Fault("extra lyric", repr(mark.text), page=page))


def _take(free: list[tuple[str, Mark]], key: str, head: Head | None) -> bool:
    def distance(entry: tuple[str, Mark]) -> float:
        left, _, right, _ = entry[1].box
        return max(left - head.x, head.x - right, 0) / head.staff.space if head else 0.0

    nearest = min((entry for entry in free if entry[0] == key), key=distance, default=None)
    if nearest is None or distance(nearest) > LYRIC_REACH:
        return False
    free.remove(nearest)
    return True


def letters(text: str) -> str:
    """Spaces, stops and elisions are the engraver's."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text)))
