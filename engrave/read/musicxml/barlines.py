"""Barlines, repeats and endings."""

from __future__ import annotations

from itertools import pairwise
from typing import Final

from engrave.read.musicxml.directions import system_relation
from engrave.read.musicxml.draft import Bar, Draft
from engrave.read.musicxml.formats import Context
from engrave.read.musicxml.marks import read_mark
from engrave.read.musicxml.sound import is_reference
from engrave.read.musicxml.texts import EDITORIAL, editorial
from engrave.read.tree import Element
from engrave.score.score import Barline, Measure
from engrave.score.sound import Sound
from engrave.score.spanners import Ending

STYLES: Final = (
    "regular", "dotted", "dashed", "heavy", "light-light", "light-heavy", "heavy-light",
    "heavy-heavy", "tick", "short", "none",
)  # fmt: skip
WINGS: Final = ("none", "straight", "curved", "double-straight", "double-curved")
SIGNS: Final = ("segno", "coda", "fermata")
# A wavy line here only says that a trill goes on, which its two ends say too.
CHILDREN: Final = ("bar-style", "ending", "repeat", "wavy-line", *SIGNS, *EDITORIAL)


def read_barline(bar: Bar, element: Element) -> None:
    cx, now = bar.cx, bar.clock.now
    found = cx.children(element, CHILDREN)
    repeat = found.get("repeat")
    direction = cx.choice(repeat, ("forward", "backward"), "direction")
    location = cx.choice(element, ("left", "middle", "right"), "location")
    location = location or _implied_location(element, direction, now)
    signs = (read_mark(cx, child) for child in element.iterchildren(*SIGNS))
    barline = Barline(
        location,
        now if location == "middle" else 0,
        cx.choice(found.get("bar-style"), STYLES),
        direction,
        cx.count(repeat, 0, "repeats", "times"),
        bool(cx.flag(repeat, "after-jump")),
        cx.choice(repeat, WINGS, "winged") or "none",
        (*filter(None, signs), *editorial(cx, element)),
        cx.format(found.get("bar-style")),
    )
    if name := cx.format(element).id:
        barline = barline._replace(format=barline.format._replace(id=name))
    reference = "level" in found and is_reference(cx, element)
    if reference:
        barline = barline._replace(format=barline.format._replace(reference=True))
    if barline.style or barline.repeat or barline.marks:
        _add(bar.measure.barlines, barline)
        if location == "middle":
            _close_graces(bar, now)
    for ending in element.iterchildren("ending"):
        _ending(bar, ending, barline)
    segno, coda = cx.optional(element, "segno"), cx.optional(element, "coda")
    if (segno is not None or coda is not None) and not reference:
        onset = {"left": 0, "middle": now, "right": bar.clock.end}[location]
        bar.measure.sounds.append(Sound(onset, segno=segno, coda=coda))


def _close_graces(bar: Bar, now: int) -> None:
    """Grace notes just before a barline end the note before them, as at the end of a bar."""
    for chord in reversed(bar.measure.chords):
        if not chord.grace or chord.onset != now:
            break
        chord.grace = chord.grace._replace(after=True)


def _implied_location(element: Element, direction: str | None, now: int) -> str:
    """The default is the right, but a barline stands where the file has it."""
    if not now:
        return "left" if direction == "forward" else "right"
    following = element.getnext()
    if following is not None and following.tag == "barline":
        following = following.getnext()
    return "middle" if following is not None and following.tag == "note" else "right"


def _add(barlines: list[Barline], new: Barline) -> None:
    """Elements for one place make one barline; or two, a backward repeat and then a forward."""
    here = []
    while barlines and barlines[-1][:2] == new[:2]:
        here.append(barlines.pop())
    for old in here:
        if old.repeat and new.repeat and old.repeat != new.repeat:
            continue
        here.remove(old)
        marks = tuple(dict.fromkeys(old.marks + new.marks))
        new = (new if new.repeat else old)._replace(style=new.style or old.style, marks=marks)
        break
    barlines += sorted([*here, new], key=lambda barline: barline.repeat == "forward")


def settle_repeats(draft: Draft) -> None:
    """A forward repeat belongs to the bar after it, and a backward one to the bar before."""
    for before, after in pairwise(draft.part.measures):
        if before.barlines:
            _hand_over(before, after, "forward", "right", "left")
        if after.barlines:
            _hand_over(after, before, "backward", "left", "right")


def _hand_over(source: Measure, target: Measure, repeat: str, old: str, new: str) -> None:
    moved = [line for line in source.barlines if (line.repeat, line.location) == (repeat, old)]
    if moved:
        source.barlines = [line for line in source.barlines if line not in moved[:1]]
        target.barlines.sort(key=lambda line: line.location == new)
        _add(target.barlines, moved[0]._replace(location=new))


def _ending(bar: Bar, element: Element, barline: Barline) -> None:
    cx = bar.cx
    if kind := cx.choice(element, ("start", "stop", "discontinue"), "type"):
        ending = Ending(
            bar.index,
            bar.index,
            cx.times(element, "number"),
            cx.text(element),
            kind == "stop",
            cx.tenths(element, "end-length"),
            cx.tenths(element, "text-x"),
            cx.tenths(element, "text-y"),
            cx.format(element),
            system_relation(cx, element),
        )
        if barline.location == "middle":
            ending.start, ending.stop = (
                (barline.onset, None) if kind == "start" else (0, barline.onset)
            )
        if barline.format.reference:
            ending.format = ending.format._replace(reference=True)
        bar.draft.endings.append((kind, ending))


def pair_endings(cx: Context, draft: Draft) -> None:
    measures = draft.part.measures
    started: Ending | None = None
    for kind, sign in draft.endings:
        if kind == "start":
            if started and (started.first, started.start) == (sign.first, sign.start):
                continue
            if started:
                _close(cx, draft, started, sign.first)
            measures[sign.first].spanners.append(started := sign)
        elif started:
            started.last, started.stop, started.closed = sign.last, sign.stop, sign.closed
            started.end_length = started.end_length or sign.end_length
            started = None
        else:
            message = "the end of an ending that never starts is left out"
            draft.warn(cx, "spanner", message, sign.first, None)
    if started and draft.skipped_bars:
        started.last = len(measures) - 1
    elif started:
        _close(cx, draft, started, len(measures))


def _close(cx: Context, draft: Draft, ending: Ending, before: int) -> None:
    """An ending that never stops runs to its repeat sign, or else for one bar."""
    for index in range(ending.first, before):
        repeats = {barline.repeat for barline in draft.part.measures[index].barlines}
        if "forward" in repeats and index > ending.first:
            break
        if "backward" in repeats:
            ending.last, ending.closed = index, True
            break
    draft.warn(cx, "spanner", "an ending that never stops is cut short", ending.first, None)
