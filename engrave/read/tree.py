"""lxml, set up to fetch nothing and to hold one bar at a time."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Final, TypeAlias

from lxml import etree

from engrave.read.limits import Limits

Element: TypeAlias = etree._Element

CHUNK: Final = 2**15  # small enough for the tree to stay in the processor's cache
PARSER_DEPTH: Final = 256  # where libxml2 stops by itself
LAST_LINE: Final = 2**16 - 1
OPTIONS: Final[dict[str, Any]] = {
    "encoding": "utf-8",
    "resolve_entities": False,
    "load_dtd": False,
    "no_network": True,
    "collect_ids": False,
    "remove_comments": True,
    "remove_pis": True,
    "remove_blank_text": True,
}


def elements(data: bytes, tags: tuple[str, ...], limits: Limits) -> Iterator[Element]:
    """Each element with one of `tags`, as it ends. The caller clears those it is done with."""
    parser = etree.XMLPullParser(events=("end",), tag=tags, **OPTIONS)
    too_deep = _depth_test(limits)
    held = 0
    for start in range(0, len(data) + 1, CHUNK):
        parser.feed(data[start : start + CHUNK])
        if start + CHUNK > len(data):
            parser.close()
        held += min(CHUNK, len(data) - start)
        events: Iterator[tuple[str, Any]] = parser.read_events()
        for count, (_, element) in enumerate(events):
            if count == 0 and too_deep(element):
                limits.check("depth", limits.depth + 1, "levels of nested elements")
            held = 0
            yield element
        limits.check("bar_bytes", held, "bytes in one bar or in the header")


def line_of(element: Element) -> int | None:
    """None where libxml2 could only guess it."""
    line: Any = element.sourceline
    return line if line and line < LAST_LINE else None


def whole(data: bytes, limits: Limits) -> Element:
    """The root of a document that has to be held at once."""
    limits.check("notes", data.count(b"<") // 2, "elements")
    root = etree.fromstring(data, etree.XMLParser(**OPTIONS))
    if _depth_test(limits)(root):
        limits.check("depth", limits.depth + 1, "levels of nested elements")
    return root


def _depth_test(limits: Limits) -> etree.XPath:
    """Tells whether what is held of an element's document is nested too deeply."""
    return etree.XPath(f"boolean({'/*' * (min(limits.depth, PARSER_DEPTH) + 1)})")
