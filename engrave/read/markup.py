"""The XML as bytes: its prologue is taken off, and narrow faults are repaired.

The parser never sees a document type, so it has no DTD to fetch and no entity to expand.
Every edit keeps the line feeds, so that messages name the lines of the original.
"""

from __future__ import annotations

import re
from typing import Final, NamedTuple

from engrave.diagnostics import Log, ReadError
from engrave.read.limits import Limits
from engrave.read.strangers import root_error

ROOTS: Final = ("score-partwise", "score-timewise", "work")
# Nothing gives back what it has matched, so that no input can make these backtrack. Groups are
# atomic, because possessive ones match wrongly before Python 3.11.5.
PROLOGUE: Final = re.compile(
    rb"""(?: [\x00-\x20]++ | \xef\xbb\xbf | <\?.*?\?> | <!--.*?-->
    | <!(?i:DOCTYPE) (?>(?: [^>\["']++ | "[^"]*+" | '[^']*+'
        | \[ (?>(?: <!--.*?(?:-->|\Z) | [^\]"'<]++ | < | "[^"]*+" | '[^']*+' )*) \] )*) > )*""",
    re.DOTALL | re.VERBOSE,
)
ROOT: Final = re.compile(rb"<(?:([A-Za-z_][\w.-]*+):)?([A-Za-z_][\w.-]*+)[^<>]*+(>?)")
DEFAULT_NAMESPACE: Final = re.compile(rb"""\sxmlns\s*+=\s*+(?:"[^"]++"|'[^']++')""")
ENTITY: Final = re.compile(rb"""<!ENTITY\s++([\w.-]++)\s++(?:"([^"<&%]*+)"|'([^'<&%]*+)')?""")
FAULT: Final = re.compile(
    rb"""<!\[CDATA\[.*?(?:\]\]>|\Z) | <!--.*?(?:-->|\Z) | <(?=[\s\d=<])
    | &(?!(?:amp|lt|gt|quot|apos);)(?:\#[0-9]{1,8}; | \#x[0-9a-fA-F]{1,8}; | [\w.-]{1,64};)?""",
    re.DOTALL | re.VERBOSE,
)
CONTROLS: Final = bytes(set(range(32)) - set(b"\t\n"))
PREFIX: Final = re.compile(rb"[\s<]([A-Za-z_][\w.-]{0,30}+):[A-Za-z_][\w.-]*+(?=\s*+=|[\s/>])")
BAR_TAG: Final = re.compile(rb"<(/?measure|/part)(?:\s[^<>]*+|/)?>")
LONGEST_PROLOGUE: Final = 2**20  # a real one is a few lines
MOST_PREFIXES: Final = 100  # a real file forgets one or two
MOST_REPAIRS: Final = 1_000_000  # about a second's work


class Markup(NamedTuple):
    data: bytes
    root: str
    entities: dict[bytes, bytes | None]  # those the file declares; None unless it is plain text


def prepare(data: bytes, log: Log) -> Markup:
    """Find the root element of UTF-8 `data`, and refuse what is not a whole score."""
    prologue = PROLOGUE.match(data, 0, LONGEST_PROLOGUE)
    start = prologue.end() if prologue else 0
    tag = ROOT.match(data, start)
    if not tag or not tag[3]:
        raise _rootless(data, start)
    prefix, root = tag[1], tag[2].decode()
    if root not in ROOTS:
        raise root_error("html" if b"doctype html" in data[:start].lower() else root)
    opening, namespaces = DEFAULT_NAMESPACE.subn(lambda match: _line_feeds(match[0]), tag[0])
    declared = ENTITY.findall(data, 0, start)
    body = b"".join((_line_feeds(data[:start]), opening, memoryview(data)[tag.end() :]))
    if prefix:
        body = body.replace(b"<%b:" % prefix, b"<").replace(b"</%b:" % prefix, b"</")
    if (prefix or namespaces) and root != "work":
        log.warn("xml", "MusicXML has no namespace; the file's is ignored")
    if body.rfind(b"</" + tag[2]) < 0 and not opening.endswith(b"/>"):
        raise _cut_off(body)
    return Markup(body, root, {name: a or b or None for name, a, b in declared})


def _line_feeds(data: bytes) -> bytes:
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
    return ReadError("this is neither XML nor a compressed .mxl; export the score as MusicXML")


def repair(markup: Markup, log: Log, limits: Limits) -> Markup:
    """Mend the faults that leave no doubt about what was meant."""
    data = markup.data
    end = data.find(b">", data.rfind(b"</" + markup.root.encode())) + 1
    if end and data[end:].strip():
        log.warn("xml", "what follows the end of the score is ignored")
        data = data[:end]
    clean = data.translate(None, CONTROLS).replace(b"\xef\xbf\xbe", b"")
    clean = clean.replace(b"\xef\xbf\xbf", b"")
    if len(clean) < len(data):
        log.warn("xml", "control characters are removed")
    mended = FAULT.sub(_Mender(markup.entities, log, limits), clean)
    if markup.root == "score-partwise":
        mended = _close_bars(mended, log)
    return markup._replace(data=_declare_prefixes(mended, log))


def _close_bars(data: bytes, log: Log) -> bytes:
    """A bar that lacks its end tag ends where the next starts, or with its part."""
    is_open = False

    def close(tag: re.Match[bytes]) -> bytes:
        nonlocal is_open
        unclosed = is_open and tag[1] != b"/measure"
        is_open = tag[1] == b"measure" and not tag[0].endswith(b"/>")
        if unclosed:
            ends.append(tag.start())
        return b"</measure>" + tag[0] if unclosed else tag[0]

    ends: list[int] = []
    closed = BAR_TAG.sub(close, data)
    if ends:
        log.warn("xml", "a missing </measure> is added", line=data.count(b"\n", 0, ends[0]) + 1)
    return closed


class _Mender:
    """Gives the replacement for each match of FAULT."""

    def __init__(self, entities: dict[bytes, bytes | None], log: Log, limits: Limits) -> None:
        self.entities, self.log, self.limits = entities, log, limits
        self.repairs = self.expanded = self.position = 0
        self.line = 1

    def __call__(self, match: re.Match[bytes]) -> bytes:
        fault = match[0]
        self.line += match.string.count(b"\n", self.position, match.start())
        self.position = match.start()
        self.repairs += 1
        if self.repairs > MOST_REPAIRS:
            raise ReadError(f"the XML has too many faults to repair (line {self.line})")
        if fault.startswith(b"<!"):
            return _line_feeds(fault) if fault.startswith(b"<!--") else fault
        if fault.startswith(b"&#"):
            return self._character(fault)
        if fault[1:-1] in self.entities:
            return self._declared(fault[1:-1])
        return self._named(fault)

    def _character(self, reference: bytes) -> bytes:
        digits = reference[2:-1]
        code = int(digits[1:], 16) if digits.startswith(b"x") else int(digits)
        forbidden = code > 0x10FFFF or 0xD800 <= code < 0xE000 or code in (0xFFFE, 0xFFFF)
        if forbidden or (code < 32 and code not in b"\t\n\r"):
            self.log.warn("xml", "control characters are removed", line=self.line)
            return b""
        return reference

    def _declared(self, name: bytes) -> bytes:
        text = self.entities[name]
        if text is None:
            raise ReadError(
                f"the entity &{name.decode()}; (line {self.line}) is not plain text, and no other"
                " kind is expanded; write its text in its place"
            )
        self.expanded += len(text)
        self.limits.check("bar_bytes", self.expanded, "bytes from entities", f"line {self.line}")
        return text.replace(b'"', b"&quot;").replace(b"'", b"&apos;").replace(b"\n", b"&#10;")

    def _named(self, fault: bytes) -> bytes:
        from html.entities import html5  # holds ISO Latin 1 and 2, which the DTD defines

        if characters := html5.get(fault[1:].decode()):
            return b"".join(b"&#%d;" % ord(character) for character in characters)
        self.log.warn("xml", f"a bare {chr(fault[0])} is read as text", line=self.line)
        return (b"&lt;" if fault == b"<" else b"&amp;") + fault[1:]


def _declare_prefixes(data: bytes, log: Log) -> bytes:
    tag = ROOT.search(data)
    if not tag:
        return data
    missing: dict[bytes, None] = {}
    for match in PREFIX.finditer(data):
        prefix = match[1]
        if prefix not in (b"xml", b"xmlns") and b"xmlns:" + prefix not in tag[0]:
            missing[prefix] = None
        if len(missing) == MOST_PREFIXES:
            break
    if not missing:
        return data
    # The DTD declares xlink, so a file that uses it is not at fault.
    if any(prefix != b"xlink" and b"xmlns:" + prefix not in data for prefix in missing):
        log.warn("xml", "a namespace prefix is not declared; what has it is ignored")
    declarations = b"".join(b' xmlns:%b="urn:%b"' % (prefix, prefix) for prefix in missing)
    return data[: tag.end(2)] + declarations + data[tag.end(2) :]
