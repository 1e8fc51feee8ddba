"""What stands where the author's own PDF has it."""

from __future__ import annotations

from collections import Counter
from typing import Final

from benchmarks.proofread.page.ink import Page, Row

# For each page, by class, the middle of each symbol in tenths from the top left.
Reference = list[dict[str, list[list[float]]]]

# How far the middle of ours may lie from it, across and down. A head must be on the same line.
LEEWAY: Final = {"notehead": (3.0, 2.5), "dynamics": (10.0, 10.0), "words": (10.0, 10.0)}


def placed_as_authored(
    reference: Reference, pages: list[Page]
) -> tuple[Counter[str], Counter[str]]:
    """By class: how many of the author's symbols have one of ours there, and how many there are."""
    placed: Counter[str] = Counter()
    authored = Counter(
        {kind: sum(len(page.get(kind, ())) for page in reference) for kind in LEEWAY}
    )
    for theirs, page in zip(reference, pages, strict=False):
        for kind, (across, down) in LEEWAY.items():
            ours = Row((mark.center for mark in page.content.every(kind)), lambda point: point[0])
            placed[kind] += sum(
                any(abs(height - y) <= down for _, height in ours.between(x - across, x + across))
                for x, y in theirs.get(kind, ())
            )
    return placed, +authored
