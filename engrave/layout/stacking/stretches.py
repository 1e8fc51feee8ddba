"""Stretches of a straight line."""

from __future__ import annotations

Stretch = tuple[float, float]


def without(start: float, end: float, cuts: list[Stretch]) -> list[Stretch]:
    """What is left of a stretch; `cuts` are in order."""
    pieces = []
    for low, high in cuts:
        if start < high and low < end:
            if low > start:
                pieces.append((start, low))
            start = high
    return [*pieces, (start, end)] if start < end else pieces
