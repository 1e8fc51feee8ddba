"""The lines of a long file: libxml2 keeps only 16 bits of an element's line."""

from __future__ import annotations

import re
from typing import Final

from engrave.read.tree import Element, line_of

_NOT_TAGS: Final = rb"!--.*?-->|!\[CDATA\[.*?\]\]>|\?.*?\?>"
BAR_START: Final = re.compile(rb"<(?:(measure)[\s/>]|%b)" % _NOT_TAGS, re.DOTALL)
TAG_START: Final = re.compile(rb"<(?:([^!?/])|%b)" % _NOT_TAGS, re.DOTALL)


class Numbering:
    """Follows the parser from bar to bar, and counts lines in the bytes where it has to."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._starts = (match.start() for match in BAR_START.finditer(data) if match[1])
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
        starts = (match.start() for match in TAG_START.finditer(self._data, position) if match[1])
        for element, start in zip(bar.iter(), starts, strict=False):
            line += self._data.count(b"\n", position, start)
            lines[element], position = line, start
        return lines
