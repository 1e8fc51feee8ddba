"""Accounts for barlines, repeat signs, endings, jumps and lyrics."""

from __future__ import annotations

import unicodedata
from collections import Counter
from math import inf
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
    """Each staff that is shown has its part's barlines and repeat dots."""
    count = len(following.starts) - 1
    if following.reached != count:
        detail = f"the pages have {following.reached} bars, and the file {count}"
        following.report.faults.append(Fault("bar", detail))
    for bar, when in enumerate(following.starts):
        barlines = following.barlines.get(bar, [])
        if bar in following.gathered and not barlines:
            continue
        for owner in following.owners:
            before, after = (following.shown(owner, at) for at in (bar - 1, bar))
            drawn = any(staff in line.staves for line in barlines for staff in (*before, *after))
            ends = any(following.closes(staff, bar - 1) for staff in before)
            if ends and when in owner[0].barlines and not drawn:
                following.fault("barline", "it is missing", owner[0], bar)
            _check_repeat(following, owner[0], bar, "backward", before)
            _check_repeat(following, owner[0], bar, "forward", after)


def _check_repeat(
    following: Following, part: Part, bar: int, way: str, staves: list[Staff]
) -> None:
    barlines, sign = following.barlines.get(bar, []), (following.starts[bar], way)
    dotted = any(staff in getattr(line, way) for line in barlines for staff in staves)
    if sign not in part.repeats:
        if dotted and not any(sign in other.repeats for other in following.everyone):
            following.fault("repeat", f"a {way} one is not in the file", part, bar)
    elif dotted:
        following.report.read["repeat signs"] += 1
    elif staves:
        following.fault("repeat", f"a {way} one is missing", part, bar)


def check_endings(following: Following) -> None:
    """They hold for the whole system, whichever part states them."""
    drawn = _drawn_endings(following)
    stated: dict[int, list[tuple[Part, Ending]]] = {}
    for part in following.everyone:
        for ending in part.endings:
            if ending.start[0] in following.measures:
                stated.setdefault(following.bar_of(ending.start), []).append((part, ending))
    for bar, endings in stated.items():
        (part, ending), (label, last) = endings[0], drawn.pop(bar, (None, bar))
        measure = min(ending.last or ending.start[0], following.measures.stop - 1)
        final = following.bar_of((measure, 0.0)), following.bar_of((measure, inf))
        if label not in {letters(each.text) for _, each in endings}:
            following.fault("ending", f"{ending.text!r} is missing", part, bar)
        elif last < final[0] or (ending.last is not None and last > final[1]):
            following.fault("ending", f"{ending.text!r} ends in the wrong bar", part, bar)
        else:
            following.report.read["endings"] += 1
    for bar in drawn.keys() - {0}:  # an excerpt may start inside one
        following.fault("ending", "it is not in the file", following.parts[0], bar)


def _drawn_endings(following: Following) -> dict[int, tuple[str, int]]:
    """By its first bar, each one's label and last bar. One without a label carries on."""
    drawn: dict[int, tuple[str, int]] = {}
    start = None
    for system, bars in following.bars.items():
        for mark in sorted(system.ink.every("ending"), key=lambda mark: mark.box[0]):
            first = bar_at(system, mark.box[0] + INSIDE)
            last = sum(barline.right < mark.box[2] - INSIDE for barline in system.barlines)
            label = letters(mark.text)
            if start is None or first or label:
                start = bars[first]
            else:
                label = drawn[start][0]
            drawn[start] = label, max(bars[min(last + 1, len(bars) - 1)] - 1, bars[last])
    return drawn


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
            following.fault("jump", f"{jump.text or jump.kind!r} is missing", part, bar)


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
                following.fault("lost lyric", repr(words), note.part, bar)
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
