"""What the player's script is told: the tones to sound, and the heads to light."""

from __future__ import annotations

import json
import re
from bisect import bisect_right
from collections.abc import Iterable, Set
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from engrave.playback import TimedNote
    from engrave.web.layouts import Heard

Row = tuple[float, ...]  # its start and end in seconds, then what the script needs


def numbered(picture: str, key: str) -> str:
    """Each layout has its own ids, so a head also gets the number that its note has in all."""
    return re.sub(rf' id="{key}(\d+)"', r'\g<0> data-note="\1"', picture)


def attributes(heard: Heard, shown: Set[int] | None) -> str:
    """Empty where nothing sounds. With `shown`, it plays only the stretches with those notes."""
    notes, tones = heard
    heads: list[Row] = [(note.start, note.end, note.serial) for note in notes]
    sounds: list[Row] = [
        (tone.start, tone.end, round(tone.key, 2), tone.velocity, int(tone.drum)) for tone in tones
    ]
    if shown is not None:
        stretches = _stretches(notes, shown)
        heads, sounds = _spliced(heads, stretches), _spliced(sounds, stretches)
    return f' data-tones="{_listed(sounds)}" data-heads="{_listed(heads)}"' if sounds else ""


def _stretches(notes: Iterable[TimedNote], shown: Set[int]) -> list[tuple[float, float]]:
    """A stretch goes on through rests, and ends where only notes that are not shown sound."""
    stretches: list[tuple[float, float]] = []
    left = True
    for note in sorted(notes, key=lambda note: (note.start, note.serial not in shown)):
        if note.serial not in shown:
            left = left or note.start >= stretches[-1][1]
        elif left:
            stretches.append((note.start, note.end))
            left = False
        else:
            stretches[-1] = (stretches[-1][0], max(stretches[-1][1], note.end))
    return stretches


def _spliced(rows: Iterable[Row], stretches: list[tuple[float, float]]) -> list[Row]:
    """The rows that start in a stretch, with the time between stretches cut out."""
    starts, cuts, length = [start for start, _ in stretches], [], 0.0
    for start, end in stretches:
        cuts.append(start - length)
        length += end - start
    kept: list[Row] = []
    for start, end, *rest in rows:
        at = bisect_right(starts, start) - 1
        if at >= 0 and start < (last := stretches[at][1]):
            kept.append((start - cuts[at], min(end, last) - cuts[at], *rest))
    return kept


def _listed(rows: Iterable[Row]) -> str:
    timed = [[round(start * 1000), round(end * 1000), *rest] for start, end, *rest in rows]
    return json.dumps(timed, separators=(",", ":"))
