"""A sequence that is made as it is read."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from typing import TypeVar, overload

_Value = TypeVar("_Value")


class Lazy(Sequence[_Value]):
    """Safe from many threads. `start` must give the same values each time that it is called."""

    def __init__(self, start: Callable[[], Iterator[_Value]]) -> None:
        self._start = start
        self._made: list[_Value] = []
        self._rest: Iterator[_Value] | None = None
        self._lock = threading.Lock()

    def reaches(self, length: float) -> bool:
        """Makes up to that many values, and says whether there are so many."""
        if len(self._made) < length:
            with self._lock:
                # A generator that has raised looks finished. So it is kept only after it has
                # done well; otherwise the next reader starts again, and meets the same error.
                rest, self._rest = self._rest, None
                if rest is None:
                    rest = islice(self._start(), len(self._made), None)
                while len(self._made) < length:
                    value = next(rest, None)
                    if value is None:
                        break
                    self._made.append(value)
                self._rest = rest
        return len(self._made) >= length

    def __len__(self) -> int:
        self.reaches(float("inf"))
        return len(self._made)

    def __bool__(self) -> bool:
        return self.reaches(1)

    def __iter__(self) -> Iterator[_Value]:
        for index in count():
            if not self.reaches(index + 1):
                return
            yield self._made[index]

    @overload
    def __getitem__(self, index: int) -> _Value: ...
    @overload
    def __getitem__(self, index: slice) -> list[_Value]: ...
    def __getitem__(self, index: int | slice) -> _Value | list[_Value]:
        if isinstance(index, slice):
            forwards = min(index.start or 0, index.stop or 0, index.step or 0) >= 0
            self.reaches(index.stop if forwards and index.stop is not None else float("inf"))
            return self._made[index]
        if not self.reaches(index + 1 if index >= 0 else float("inf")) and index >= 0:
            raise IndexError(f"there is no index {index}: the last is {len(self._made) - 1}")
        return self._made[index]

    def __repr__(self) -> str:
        return repr(list(self))
