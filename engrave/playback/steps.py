"""Values that hold from one tick until the next change."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from typing import Generic, TypeVar

T = TypeVar("T")


class Steps(Generic[T]):
    """The changes come in order of time. Of several at one tick the last counts."""

    def __init__(self, initial: T, changes: Iterable[tuple[int, T]] = ()) -> None:
        self.initial = initial
        self.changes: list[tuple[int, T]] = []
        for tick, value in dict(changes).items():
            if value != (self.changes[-1][1] if self.changes else initial):
                self.changes.append((tick, value))
        self._ticks = [tick for tick, _ in self.changes]

    def at(self, tick: int) -> T:
        index = bisect_right(self._ticks, tick)
        return self.changes[index - 1][1] if index else self.initial

    def from_start(self) -> list[tuple[int, T]]:
        """The value at tick 0, and every later change."""
        return [(0, self.at(0)), *(change for change in self.changes if change[0] > 0)]
