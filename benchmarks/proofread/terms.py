"""The terms that page and copy share."""

from __future__ import annotations

from typing import Final

STEPS: Final = "CDEFGAB"
SEMITONES: Final = (0, 2, 4, 5, 7, 9, 11)
QUARTER_TONE: Final = 0.25  # an alteration is written as the nearest quarter tone

# A note value counts halvings of a whole note.
VALUES: Final = {
    "maxima": -3, "long": -2, "breve": -1, "whole": 0, "half": 1, "quarter": 2, "eighth": 3,
    "16th": 4, "32nd": 5, "64th": 6, "128th": 7, "256th": 8, "512th": 9, "1024th": 10,
}  # fmt: skip
BREVE, WHOLE, HALF, QUARTER = -1, 0, 1, 2


def semitones(degree: int, alter: float) -> float:
    """A degree counts lines and spaces from C0."""
    return 12 * (degree // 7) + SEMITONES[degree % 7] + alter
