"""Things that lie along a system, looked up by place."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections.abc import Iterable, Sequence
from operator import itemgetter
from typing import Final, Generic, TypeVar

from engrave.layout.core.stencil import Box

T = TypeVar("T")
_LEFT: Final = itemgetter(0)


class Intervals(Generic[T]):
    """A look-up costs only what lies near, so that no pass is quadratic in a system's length."""

    __slots__ = ("_entries", "_widest")

    def __init__(self, entries: Sequence[tuple[float, float, T]] = ()) -> None:
        """Each entry is a left edge, a right edge and a thing."""
        self._entries = sorted(entries, key=_LEFT) if entries else []
        self._widest = max([right - left for left, right, _ in entries]) if entries else 0.0

    def add(self, left: float, right: float, thing: T) -> None:
        insort(self._entries, (left, right, thing), key=_LEFT)
        if right - left > self._widest:
            self._widest = right - left

    def between(self, left: float, right: float) -> list[T]:
        """All that reach into that stretch."""
        entries = self._entries
        if not entries:
            return []
        first = bisect_left(entries, left - self._widest, key=_LEFT)
        near = entries[first : bisect_left(entries, right, first, key=_LEFT)]
        return [thing for _, end, thing in near if end > left] if near else []


def by_place(boxes: Iterable[Box]) -> Intervals[Box]:
    return Intervals([(box[0], box[2], box) for box in boxes])
