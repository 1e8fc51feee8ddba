"""lxml, set up to fetch nothing and to hold a few bars at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from operator import itemgetter
from typing import Any, Final, TypeAlias

from lxml import etree

from engrave.read.limits import Limits

Element: TypeAlias = etree._Element

# An element's children. lxml makes this list much faster than it makes an iterator.
listed: Final[Callable[[Any], list[Element]]] = itemgetter(slice(None))
# An element as XML, by which to know it again.
spelled: Final[Callable[[Element], str]] = partial(etree.tostring, encoding=str, with_tail=False)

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


def pieces(data: bytes, root_tag: str, limits: Limits) -> Iterator[Element]:
    """The root, once its header is whole; then each later child of it and of its parts.

    Each is dropped from the tree when the next is asked for.
    """
    check_depth = _depth_check(limits)
    in_header, taken = True, 0
    for root, parsed in _growing(data, root_tag):
        closed = parsed == len(data)
        if root is not None and in_header:
            music = next(root.iterchildren("part", "measure"), None)
            if music is not None or closed:
                check_depth(root)
                yield root
                for read in listed(root)[: None if music is None else root.index(music)]:
                    root.remove(read)
                in_header, taken = False, parsed
        if root is not None and not in_header and (finished := _finished(root, closed)):
            check_depth(root)
            for parent, element in finished:
                yield element
                element.clear()
                parent.remove(element)
            taken = parsed
        limits.check("bar_bytes", parsed - taken, "bytes in one bar or in the header")


def _growing(data: bytes, root_tag: str) -> Iterator[tuple[Element | None, int]]:
    """The root after each chunk, and how many bytes are parsed.

    Looking at the tree so often is much faster than an event for the end of each bar.
    """
    parser = etree.XMLPullParser(events=("start",), tag=root_tag, **OPTIONS)
    root = None
    for start in range(0, len(data), CHUNK):
        end = min(start + CHUNK, len(data))
        parser.feed(data[start:end])
        if end == len(data):
            parser.close()
        events: Iterator[tuple[str, Any]] = parser.read_events()
        for _, element in events:
            root = element if root is None else root
        yield root, end


def _finished(root: Element, closed: bool) -> list[tuple[Element, Element]]:
    """What the parser is done with, each with its parent. A last child may still be open."""
    finished = []
    children = listed(root)
    for child in children:
        whole = closed or child is not children[-1]
        if child.tag == "part":
            finished += [(child, bar) for bar in listed(child)[: None if whole else -1]]
        if whole:
            finished.append((root, child))
    return finished


def line_of(element: Element) -> int | None:
    """None where libxml2 could only guess it."""
    line: Any = element.sourceline
    return line if line and line < LAST_LINE else None


def whole(data: bytes, limits: Limits) -> Element:
    """The root of a document that has to be held at once."""
    limits.check("notes", data.count(b"<") // 2, "elements")
    root = etree.fromstring(data, etree.XMLParser(**OPTIONS))
    _depth_check(limits)(root)
    return root


def _depth_check(limits: Limits) -> Callable[[Element], None]:
    """Refuses a document if what is held of it is nested too deeply."""
    too_deep = etree.XPath(f"boolean({'/*' * (min(limits.depth, PARSER_DEPTH) + 1)})")

    def check(root: Element) -> None:
        if too_deep(root):
            limits.check("depth", limits.depth + 1, "levels of nested elements")

    return check
