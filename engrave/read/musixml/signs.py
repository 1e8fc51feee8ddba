"""Clefs, keys, meters and barlines."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from engrave.read.musixml import spelling
from engrave.read.musixml.chords import stated_fraction
from engrave.read.musixml.grid import Grid
from engrave.read.musixml.vocabulary import SIGNS
from engrave.read.musixml.work import When, Work
from engrave.read.tree import Element
from engrave.score.accidentals import SHARP_ORDER
from engrave.score.attributes import Clef, Key, KeyStep, Time
from engrave.score.formatting import PLAIN, Format
from engrave.score.score import Barline

# The sign, its usual line, and the octave of the pitch that it names.
CLEFS: Final = {
    "g": ("G", 2, 4),
    "f": ("F", 4, 3),
    "c": ("C", 3, 4),
    "percussion": ("percussion", 3, 4),
    "tab": ("TAB", 5, 4),
}
BAR_STYLES: Final = {
    "standard": None,
    "invisible": "none",
    "tactus": "tick",
    "double": "light-light",
    "fat": "heavy",
    "fatthin": "light-heavy",
}
HIDDEN: Final = Format(visible=False)


def read_con(work: Work, con: Element) -> Iterator[Clef | Key]:
    """What is not drawn still holds. A key cannot be read without its clef, so "key" draws both."""
    shown = work.choice(con, "vis", ("nothing", "clef", "key", "clef key")) or "key"
    if named := work.parse(con, "cname", lambda name: CLEFS.get(name.lower())):
        sign, line, usual = named
        octave = work.parse(con, "coct", spelling.OCTAVES.get)
        line = work.integer(con, "clefLine", 1, work.limits.staff_lines) or line
        change = 0 if octave is None else octave - usual
        yield Clef(sign, line, change, format=HIDDEN if shown == "nothing" else PLAIN)
    if key := _key(work, con):
        yield key if "key" in shown else key._replace(format=HIDDEN)


def _key(work: Work, con: Element) -> Key | None:
    def name(attribute: str) -> tuple[int, int] | None:
        return work.parse(con, attribute, lambda text: spelling.note_name(text, work.german))

    if steps := tuple(KeyStep(*step) for step in map(name, SIGNS) if step):
        return Key(steps=steps)
    fifths, tonic = work.integer(con, "kacc", -7, 7), name("kname")
    if tonic is None:
        return None if fifths is None else Key(fifths)
    minor = con.get("kname", "").strip()[0].islower()
    if fifths is None:
        fifths = SHARP_ORDER.index(tonic[0]) - 1 + 7 * tonic[1] - 3 * minor
    return Key(fifths, mode="minor" if minor else "major")


def read_meter(work: Work, meter: Element) -> Time | None:
    stated = stated_fraction(work, meter, "/")
    time = spelling.meter(stated)
    if time is None:
        work.warn(f"the meter {stated[:20]!r} is not understood", meter)
    return time


def read_bar(work: Work, bar: Element, when: When, grid: Grid) -> dict[int, list[Barline]]:
    """By measure. The repeats are named for the side of the line that their dots are on."""
    style = BAR_STYLES[work.choice(bar, "type", BAR_STYLES) or "standard"]
    again, opens = (work.integer(bar, f"{side}Repeat", 0) or 0 for side in ("left", "right"))
    work.limits.check("repeats", again + 1, "times through a repeat", f"line {bar.sourceline}")
    (before, end), (after, start) = grid.closing(when), grid.opening(when)
    middle = 0 < end < grid.duration(before)
    lines: dict[int, list[Barline]] = {before: [], after: []}
    if (again and not end) or (opens and start and not middle):
        work.warn("a repeat sign that faces away from the music is left out", bar)
    closer = Barline("middle", end) if middle else Barline("right" if end else "left")
    if again and end:
        times = again + 1 if again > 1 else None
        lines[before].append(closer._replace(style="light-heavy", repeat="backward", times=times))
    elif style and not opens:
        lines[before].append(closer._replace(style=style))
    elif middle and not opens:
        lines[before].append(closer._replace(style="regular"))
    if opens and (middle or not start):
        lines[after].append(
            Barline("middle" if middle else "left", start, "heavy-light", "forward")
        )
    return lines
