"""The XML as bytes: its prologue is taken off, and its root is found.

The parser never sees a document type, so it has no DTD to fetch and no entity to expand.
Every edit keeps the line feeds, so that messages name the lines of the original.
"""

from __future__ import annotations

import re
from typing import Final

from engrave.diagnostics import Log, ReadError
from engrave.records import NamedTuple

ROOTS: Final = ("score-partwise", "score-timewise", "work", "opus")
# Nothing gives back what it has matched, so that no input can make these backtrack. Groups are
# atomic, because possessive ones match wrongly before Python 3.11.5.
PROLOGUE: Final = re.compile(
    rb"""(?: [\x00-\x20]++ | \xef\xbb\xbf | <\?.*?\?> | <!--.*?-->
    | <!(?i:DOCTYPE) (?>(?: [^>\["']++ | "[^"]*+" | '[^']*+'
        | \[ (?>(?: <!--.*?(?:-->|\Z) | [^\]"'<]++ | < | "[^"]*+" | '[^']*+' )*) \] )*) > )*""",
    re.DOTALL | re.VERBOSE,
)
ROOT: Final = re.compile(rb"<(?:([A-Za-z_][\w.-]*+):)?([A-Za-z_][\w.-]*+)[^<>]*+(>?)")
DEFAULT_NAMESPACE: Final = rb"""\sxmlns\s*+=\s*+(?:"[^"]++"|'[^']++')"""
LONGEST_PROLOGUE: Final = 2**20  # a real one is a few lines


class Markup(NamedTuple):
    data: bytes
    root: str
    prologue: bytes  # which may declare entities


def prepare(data: bytes, log: Log) -> Markup:
    """Find the root element of UTF-8 `data`, and refuse what is not a whole score."""
    prologue = PROLOGUE.match(data, 0, LONGEST_PROLOGUE)
    start = prologue.end() if prologue else 0
    tag = ROOT.match(data, start)
    if not tag or not tag[3]:
        raise _rootless(data, start)
    prefix, root = tag[1], tag[2].decode()
    if root not in ROOTS:
        from engrave.read.strangers import root_error

        raise root_error("html" if b"doctype html" in data[:start].lower() else root)
    opening, namespaces = tag[0], 0
    if b"xmlns" in opening:
        opening, namespaces = re.subn(DEFAULT_NAMESPACE, lambda own: line_feeds(own[0]), opening)
    body = b"".join((line_feeds(data[:start]), opening, memoryview(data)[tag.end() :]))
    if prefix:
        body = body.replace(b"<%b:" % prefix, b"<").replace(b"</%b:" % prefix, b"</")
    if (prefix or namespaces) and root.startswith("score"):
        log.warn("xml", "MusicXML has no namespace; the file's is ignored")
    if body.rfind(b"</" + tag[2]) < 0 and not opening.endswith(b"/>"):
        raise _cut_off(body)
    return Markup(body, root, data[:start])


def line_feeds(data: bytes) -> bytes:
    return b"\n" * data.count(b"\n")


def _cut_off(data: bytes) -> ReadError:
    line = data.rstrip().count(b"\n") + 1
    return ReadError(f"the file is cut off at line {line}; download or export it again")


def _rootless(data: bytes, start: int) -> ReadError:
    if not data.strip(b"\0 \t\n"):
        return ReadError("the file is empty; download or export it again")
    if start == len(data) or data.startswith(b"<", start):
        return _cut_off(data)
    if b"<score-" in data[start : start + 2**16]:
        line = data.count(b"\n", 0, start) + 1
        return ReadError(f"there is text before the XML at line {line}; remove it")
    return ReadError("this is neither XML, a compressed .mxl nor ABC; export the score as MusicXML")
