"""Any encoding, rightly declared or not, to UTF-8 with line feeds."""

from __future__ import annotations

import codecs
import re
from typing import Final

from engrave.diagnostics import Log, ReadError

# UTF-32 comes first, because its little-endian mark starts like UTF-16's.
MARKS: Final = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Without a mark, by which of the first four bytes are zero: XML starts with ASCII.
ZEROS: Final[dict[tuple[bool, ...], str]] = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
DECLARED: Final = re.compile(rb"""<\?xml[^>]*?encoding\s*=\s*["']\s*([\w.:-]+)""")
# Python has codecs that are no character sets, and some of them take quadratic time.
NOT_CHARSETS: Final = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined")
WESTERN: Final = ("iso8859-1", "cp1252")
# Registered names that Python lacks; and Thai, to which Windows adds punctuation.
ALIASES: Final = {
    "windows-31j": "cp932", "cswindows31j": "cp932", "iso-8859-8-i": "iso8859-8",
    "tis-620": "cp874", "iso8859-11": "cp874",
}  # fmt: skip
CODE_PAGE: Final = r"(?:windows|ms|cp|ibm|dos)[-_]?0*(\d{1,5})"
# What Windows writes under the name of the smaller set.
SUPERSETS: Final = {
    "shift_jis": "cp932", "gb2312": "gb18030", "gbk": "gb18030", "euc_kr": "cp949", "big5": "cp950",
}  # fmt: skip
CHUNK: Final = 2**16  # small enough for each to take the memory of the last


def to_utf8(data: bytes, log: Log, *, decoded: bool = False) -> bytes:
    if not decoded:
        data = _transcode(data, log)
    data = data.removeprefix(codecs.BOM_UTF8)
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data


def _transcode(data: bytes, log: Log) -> bytes:
    marked = (codec for mark, codec in MARKS if data.startswith(mark))
    if wide := next(marked, ZEROS.get(tuple(byte == 0 for byte in data[:4]))):
        return _decode(data, wide, log)
    declared = _declared(data)
    if data.isascii() and not declared.startswith("iso2022"):
        return data
    if declared == "utf-8" or declared in WESTERN:
        # Western text is next to never valid UTF-8 by chance, so the bytes overrule the label.
        if _is_utf8(data):
            return data
        if declared == "utf-8":
            log.warn("encoding", "the file is not the UTF-8 it claims; it is read as Windows-1252")
        return _western(data, mixed=declared == "utf-8")
    return _decode(data, declared, log)


def _declared(data: bytes) -> str:
    match = DECLARED.search(data[:1024])
    if not match or data.startswith(codecs.BOM_UTF8):
        return "utf-8"
    label = match[1].decode()
    try:
        name = _codec(label)
        if name not in NOT_CHARSETS:
            b"<   ".decode(name, "replace")  # refuses the codecs that do not give text
            # The declaration could be read as ASCII, so the file is not UTF-16 or UTF-32.
            return "utf-8" if name.startswith(("utf", "ascii")) else name
    except LookupError:
        pass
    if _is_utf8(data):
        return "utf-8"
    raise ReadError(f"the encoding {label[:40]!r} is not known; save the file as UTF-8")


def _codec(label: str) -> str:
    try:
        name = codecs.lookup(label).name
    except LookupError:
        name = label.lower().removeprefix("x-")
        name = f"cp{page[1]}" if (page := re.fullmatch(CODE_PAGE, name)) else name
    return codecs.lookup(ALIASES.get(name, name)).name


def _is_utf8(data: bytes) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(data), CHUNK):
            decoder.decode(data[start : start + CHUNK], final=start + CHUNK >= len(data))
    except UnicodeDecodeError:
        return False
    return True


def _western(data: bytes, *, mixed: bool) -> bytes:
    """Windows-1252, which is what Latin-1 means in practice. `mixed` keeps valid UTF-8."""
    if not mixed:
        return data.decode("cp1252", "ignore").encode()
    strays = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") for byte in range(128, 256)}
    return data.decode("utf-8", "surrogateescape").translate(strays).encode()


def _decode(data: bytes, codec: str, log: Log) -> bytes:
    try:
        return data.decode(codec).encode()
    except UnicodeError:
        if codec in SUPERSETS:
            return _decode(data, SUPERSETS[codec], log)
        log.warn("encoding", f"bytes that are not valid {codec} are replaced")
        return data.decode(codec, "replace").encode(errors="replace")
