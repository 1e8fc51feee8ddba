"""The lines of a long file: libxml2 keeps only 16 bits of an element's line."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Final

from engrave.read.tree import Element, line_of

_NOT_TAGS: Final = rb"!--.*?-->|!\[CDATA\[.*?\]\]>|\?.*?\?>"
BAR_START: Final = rb"<(?:(measure)[\s/>]|%b)" % _NOT_TAGS
TAG_START: Final = rb"<(?:([^!?/])|%b)" % _NOT_TAGS


def _starts(pattern: bytes, data: bytes, position: int) -> Iterator[int]:
    """Being a generator, it compiles nothing for a short file."""
    for match in re.compile(pattern, re.DOTALL).finditer(data, position):
        if match[1]:
            yield match.start()


def _bar_starts(data: bytes) -> Iterator[int]:
    """`find` is much faster than the pattern, and right where no comment or its like is near."""
    position = 0
    while (start := data.find(b"<measure", position)) >= 0:
        doubtful = data.find(b"!", position, start) >= 0 or data.find(b"?", position, start) >= 0
        if doubtful or not data.startswith(b"<measure ", start):
            start = next(_starts(BAR_START, data, position), -1)
        if start < 0:
            return
        yield start
        position = start + 1


class Numbering:
    """Follows the parser from bar to bar, and counts lines in the bytes where it has to."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._starts = _bar_starts(data)
        self._behind = 0  # bars that the parser has passed and the count has not
        self._position, self._line = 0, 1
        self._bar: Element | None = None
        self._inside: dict[Element, int] = {}

    def enter(self, bar: Element) -> None:
        self._bar, self._inside = bar, {}
        self._behind += 1

    def line(self, element: Element) -> int | None:
        if (line := line_of(element)) or self._bar is None:
            return line
        for _ in range(self._behind):
            position = next(self._starts, self._position)
            self._line += self._data.count(b"\n", self._position, position)
            self._position = position
        self._behind = 0
        if element is self._bar:
            return self._line
        self._inside = self._inside or self._count_inside(self._bar)
        return self._inside.get(element)

    def _count_inside(self, bar: Element) -> dict[Element, int]:
        lines = {}
        position, line = self._position, self._line
        starts = _starts(TAG_START, self._data, position)
        for element, start in zip(bar.iter(), starts, strict=False):
            line += self._data.count(b"\n", position, start)
            lines[element], position = line, start
        return lines
