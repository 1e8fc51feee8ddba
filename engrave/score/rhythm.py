"""Musical time and written note values."""

from __future__ import annotations

from operator import attrgetter
from typing import Final

ONSET: Final = attrgetter("onset")

# Ticks in a quarter note: a dotted 1024th and every usual tuplet divide it exactly.
QUARTER: Final = 2**9 * 3**3 * 5 * 7 * 11 * 13

# A note type is the number of halvings of a whole note, so an eighth has `type - 2` flags.
NOTE_TYPES: Final = {
    "maxima": -3, "long": -2, "breve": -1, "whole": 0, "half": 1, "quarter": 2, "eighth": 3,
    "16th": 4, "32nd": 5, "64th": 6, "128th": 7, "256th": 8, "512th": 9, "1024th": 10,
}  # fmt: skip


def written_duration(note_type: int, dots: int = 0) -> int:
    """The ticks of a note value outside any tuplet."""
    plain = QUARTER * 32 >> (note_type + 3)
    return 2 * plain - (plain >> dots)
