"""Narrow faults in XML are repaired, and a file's own entities are replaced by their text.

Every edit keeps the line feeds, so that messages name the lines of the original.
"""

from __future__ import annotations

import re
from typing import Final

from engrave.diagnostics import Log, ReadError
from engrave.read.limits import Limits
from engrave.read.markup import ROOT, Markup, line_feeds

ENTITY: Final = re.compile(
    rb"""<!--.*?(?:-->|\Z) | <!ENTITY\s++([\w.\x80-\xff-]++)\s++("[^"]*+"|'[^']*+')?""",
    re.DOTALL | re.VERBOSE,
)
NUMBERED: Final = re.compile(rb"&#(?:([0-9]{1,12})|x([0-9a-fA-F]{1,12}));")
SPECIAL: Final = re.compile(rb"<|&(#?[\w.\x80-\xff-]++;)?")
FAULT: Final = re.compile(
    rb"""<!\[CDATA\[.*?(?:\]\]>|\Z) | <!--.*?(?:-->|\Z) | <(?=[\s\d=<])
    | &(?!(?:amp|lt|gt|quot|apos);)
      (?:\#[0-9]{1,8}; | \#x[0-9a-fA-F]{1,8}; | [\w.\x80-\xff-]{1,64};)?""",
    re.DOTALL | re.VERBOSE,
)
PREDEFINED: Final = (b"amp", b"lt", b"gt", b"quot", b"apos")
CONTROLS: Final = bytes(set(range(32)) - set(b"\t\n"))
PREFIX: Final = re.compile(rb"[\s<]([A-Za-z_][\w.-]{0,30}+):[A-Za-z_][\w.-]*+(?=\s*+=|[\s/>])")
BAR_TAG: Final = re.compile(rb"<(/?measure|/part)(?:\s[^<>]*+|/)?>")
MOST_PREFIXES: Final = 100  # a real file forgets one or two
MOST_REPAIRS: Final = 1_000_000  # about a second's work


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
    mended = FAULT.sub(_Mender(_entities(markup.prologue), log, limits), clean)
    if markup.root == "score-partwise":
        mended = _close_bars(mended, log)
    return markup._replace(data=_declare_prefixes(mended, log))


def _entities(prologue: bytes) -> dict[bytes, bytes | None]:
    """What each stands for; None for one that is outside the file. The first declaration binds."""
    entities: dict[bytes, bytes | None] = {}
    for name, quoted in ENTITY.findall(prologue):
        if not name or name in PREDEFINED:  # the first is a comment
            continue
        # Numbered characters are replaced on declaring, and the result is read again on use.
        entities.setdefault(name, NUMBERED.sub(_numbered, quoted[1:-1]) if quoted else None)
    return entities


def _numbered(reference: re.Match[bytes]) -> bytes:
    code = int(reference[1]) if reference[1] else int(reference[2], 16)
    return chr(code).encode() if _is_character(code) else b""


def _is_character(code: int) -> bool:
    forbidden = code > 0x10FFFF or 0xD800 <= code < 0xE000 or code in (0xFFFE, 0xFFFF)
    return not forbidden and (code >= 32 or code in b"\t\n\r")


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
        return self._mended(fault)

    def _mended(self, fault: bytes) -> bytes:
        if fault.startswith(b"<!"):
            return line_feeds(fault) if fault.startswith(b"<!--") else fault
        if fault.startswith(b"&#"):
            return self._character(fault)
        if fault[1:-1] in self.entities:
            return self._declared(fault[1:-1])
        return self._named(fault)

    def _character(self, reference: bytes) -> bytes:
        digits = reference[2:-1]
        code = int(digits[1:], 16) if digits.startswith(b"x") else int(digits)
        if not _is_character(code):
            self.log.warn("xml", "control characters are removed", line=self.line)
            return b""
        return reference

    def _declared(self, name: bytes) -> bytes:
        text = self.entities[name]
        inner = [] if text is None else [match[0] for match in SPECIAL.finditer(text)]
        if text is None or any(each == b"<" or each[1:-1] in self.entities for each in inner):
            raise ReadError(
                f"the entity &{name.decode()}; (line {self.line}) is not plain text, and no other"
                " kind is expanded; write its text in its place"
            )
        self.expanded += len(text)
        self.limits.check("bar_bytes", self.expanded, "bytes from entities", f"line {self.line}")
        self.repairs += len(inner)
        text = FAULT.sub(lambda match: self._mended(match[0]), text) if inner else text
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
