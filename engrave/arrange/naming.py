"""Printed bar numbers and parts' names become positions in the score."""

from __future__ import annotations

import re
import unicodedata
from itertools import groupby
from typing import Final

from engrave.diagnostics import OptionError
from engrave.score.score import Measure, Part

_MOST_LISTED: Final = 12  # runs of bar numbers in a message


def bar_positions(bars: list[Measure], wanted: str, option: str = "measures") -> range:
    """Where numbers repeat, as in a file of several movements, the first match is taken."""
    dashes = [match.start() for match in re.finditer("[-–]", wanted)]
    for first, last in [(wanted, wanted), *((wanted[:at], wanted[at + 1 :]) for at in dashes)]:
        start = _find(bars, first.strip(), 0) if first.strip() else 0
        if start is None:
            continue
        end = _find(bars, last.strip(), start) if last.strip() else len(bars) - 1
        if end is not None:
            while end + 1 < len(bars) and _continues(bars[end], bars[end + 1]):
                end += 1
            return range(start, end + 1)
    raise OptionError(
        f"{option}: {wanted!r} is not a bar or a rising range of this score,"
        f" whose bars are {_listed([_printed(bar) for bar in bars])}"
    )


def _printed(bar: Measure) -> str:
    return bar.text or bar.number


def _find(bars: list[Measure], number: str, start: int) -> int | None:
    return next((at for at in range(start, len(bars)) if _printed(bars[at]) == number), None)


def _continues(bar: Measure, following: Measure) -> bool:
    """The rest of a bar that a repeat sign or a line break has split: it is not counted."""
    number = _printed(following)
    return following.implicit and (number == _printed(bar) or not number.isdecimal())


def _listed(numbers: list[str]) -> str:
    counted = [int(number) for number in numbers if number.isdecimal() and len(number) < 10]
    steps = groupby(enumerate(counted), lambda pair: pair[1] - pair[0])
    runs = [[number for _, number in run] for _, run in steps]
    names = [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs]
    names = list(dict.fromkeys(names + [number for number in numbers if not number.isdecimal()]))
    return ", ".join(names[:_MOST_LISTED] + ["..."] * (len(names) > _MOST_LISTED)) or "none"


def positions_in_each(
    scores: list[list[Part]], wanted: str | tuple[str | int, ...], option: str = "parts"
) -> list[tuple[int, ...]]:
    """Of the parts of each score of a collection. Every name must be that of a part in some."""
    if isinstance(wanted, str):
        whole = any(_named(parts, wanted) for parts in scores)
        wanted = (wanted,) if whole else tuple(wanted.split(","))
    positions: list[set[int]] = [set() for _ in scores]
    for name in wanted:
        found = [_named(parts, name) for parts in scores]
        if not any(found):
            valid = (f"{at} {part.name!r} ({part.id})" for at, part in listed_parts(scores))
            raise OptionError(
                f"{option}: there is no part {name!r}: give any of {', '.join(valid)}"
            )
        for known, more in zip(positions, found, strict=True):
            known.update(more)
    return [tuple(sorted(each)) for each in positions]


def listed_parts(scores: list[list[Part]]) -> list[tuple[int, Part]]:
    """With their positions, from 1: all of the first score's, and then those with new names."""
    listed: list[tuple[int, Part]] = []
    names: set[str] = set()
    for parts in scores:
        listed += [(at, part) for at, part in enumerate(parts, 1) if part.name not in names]
        names.update(part.name for part in parts)
    return listed


def _named(parts: list[Part], name: str | int) -> list[int]:
    """By name (all that share it), else by id, else by position. An int is always a position.

    Voices that share a staff have a line each of its name, and the part answers to any.
    """
    key = _plain(str(name))
    labels = [[[str(at)] for at in range(1, len(parts) + 1)]]
    if isinstance(name, str):
        lines = ["".join(run.text for run in part.display_name).splitlines() for part in parts]
        labels = [[[part.name] for part in parts], [[part.id] for part in parts], *labels, lines]
    matches = ([at for at, own in enumerate(row) if key in map(_plain, own)] for row in labels)
    return next(filter(None, matches), []) if key else []


def _plain(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())
