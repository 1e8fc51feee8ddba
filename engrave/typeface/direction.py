"""The order in which a line of mixed left-to-right and right-to-left text is drawn."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from itertools import groupby
from typing import Final

from engrave.diagnostics import WriteError
from engrave.records import NamedTuple

# The Unicode controls that MusicXML's `dir` values stand for, and the one that ends them.
_CONTROLS: Final = {"ltr": "\u202a", "rtl": "\u202b", "lro": "\u202d", "rlo": "\u202e"}
_POP: Final = "\u202c"
_RIGHT_TO_LEFT: Final = frozenset(("R", "AL", "AN", "RLE", "RLO", "RLI"))


class Stretch(NamedTuple):
    run: int  # which of the runs it is from
    text: str  # in logical order
    level: int  # odd for right to left


def visual_order(runs: Sequence[tuple[str, str | None]]) -> list[Stretch]:
    """From each run's text and `dir`, stretches of one direction, from left to right.

    The line's own direction is its first run's, or else that of its first letter.
    """
    if not any(direction in ("rtl", "rlo") or _has_rtl(text) for text, direction in runs):
        return [Stretch(index, text, 0) for index, (text, _) in enumerate(runs)]
    line, starts = "", []
    for text, direction in runs:
        control = _CONTROLS.get(direction or "", "")
        starts.append(len(line) + len(control))
        line += control + text + (_POP if control else "")
    levels = _levels(line, runs[0][1])
    stretches = []
    for index, (text, _) in enumerate(runs):
        at = 0
        for level, group in groupby(levels[starts[index] : starts[index] + len(text)]):
            end = at + len(list(group))
            stretches.append(Stretch(index, text[at:end], level))
            at = end
    return _reordered(stretches)


def starts_right_to_left(text: str) -> bool:
    classes = map(unicodedata.bidirectional, text)
    return next((each for each in classes if each in ("L", "R", "AL")), "L") != "L"


def _has_rtl(text: str) -> bool:
    return not (text.isascii() or _RIGHT_TO_LEFT.isdisjoint(map(unicodedata.bidirectional, text)))


def _levels(line: str, direction: str | None) -> list[int]:
    try:
        from bidi import get_display
    except ImportError:
        raise WriteError(
            "right-to-left text needs python-bidi, which is not installed:"
            " pip install python-bidi, or hide that text"
        ) from None

    base = direction[0].upper() if direction in _CONTROLS else None
    # The library gives its levels only as a report, which has one for each UTF-8 byte.
    report = str(get_display(line, base_dir=base, debug=True))
    by_byte = re.findall(r"Level\(\s*(\d+)", report[report.rindex("levels:") :])
    levels, at = [], 0
    for char in line:
        levels.append(int(by_byte[at]))
        at += len(char.encode())
    return levels


def _reordered(stretches: list[Stretch]) -> list[Stretch]:
    """Rule L2 of the Unicode algorithm: from the deepest level up, reverse what is that deep."""
    for level in range(max((stretch.level for stretch in stretches), default=0), 0, -1):
        stretches = _reversed_from(level, stretches)
    return stretches


def _reversed_from(level: int, stretches: list[Stretch]) -> list[Stretch]:
    groups = groupby(stretches, lambda stretch: stretch.level >= level)
    return [stretch for deep, group in groups for stretch in list(group)[:: -1 if deep else 1]]
