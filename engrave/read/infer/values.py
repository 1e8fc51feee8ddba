"""Note types from durations."""

from __future__ import annotations

from typing import Final

from engrave.records import NamedTuple
from engrave.score.rhythm import NOTE_TYPES, QUARTER, written_duration

# Longest first. With more than three dots, a duration is more likely a rounded tuplet.
PLAIN_VALUES: Final = {
    written_duration(note_type, dots): (note_type, dots)
    for note_type in NOTE_TYPES.values()
    for dots in (3, 2, 1, 0)
    if note_type + dots <= NOTE_TYPES["1024th"]
}
USUAL_RATIOS: Final = ((3, 2), (5, 4), (7, 4), (9, 8), (11, 8), (13, 8))
# Rounding changes a duration by no more than a twentieth of itself, nor than this many ticks.
ROUNDING: Final = 20
WIDEST_ROUNDING: Final = QUARTER // 96


class Value(NamedTuple):
    type: int
    dots: int = 0
    ratio: tuple[int, int] | None = None


def note_value(duration: int, ratio: tuple[int, int] | None = None, slack: int = 0) -> Value:
    """The value that lasts `duration` ticks, give or take `slack`; or else the next shorter.

    Without a `ratio`, the usual tuplets are tried too.
    """
    written = duration * ratio[0] // ratio[1] if ratio else duration
    if written in PLAIN_VALUES:
        return Value(*PLAIN_VALUES[written], ratio)
    slack = min(slack, duration // ROUNDING, WIDEST_ROUNDING) + 1
    for dots in (0, 1):
        for candidate in (ratio,) if ratio else (None, *USUAL_RATIOS):
            actual, normal = candidate or (1, 1)
            for note_type in NOTE_TYPES.values():
                if abs(written_duration(note_type, dots) * normal // actual - duration) < slack:
                    return Value(note_type, dots, candidate)
    shorter = (value for ticks, value in PLAIN_VALUES.items() if ticks <= written)
    return Value(*next(shorter, (NOTE_TYPES["1024th"], 0)), ratio)
