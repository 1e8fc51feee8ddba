"""Compressed MusicXML: a zip archive that holds a score and its pictures."""

from __future__ import annotations

import io
import posixpath
import re
import struct
import zlib
from functools import partial
from typing import Final
from unicodedata import normalize
from urllib.parse import unquote
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from engrave.diagnostics import Log, ReadError
from engrave.read.encoding import to_utf8
from engrave.read.limits import Limits
from engrave.read.source import Package

# zipfile documents only BadZipFile, but lets the others through from damaged headers and streams.
DAMAGE: Final = (
    BadZipFile, zlib.error, struct.error, EOFError, NotImplementedError, OverflowError, ValueError,
)  # fmt: skip
CONTAINER: Final = "META-INF/container.xml"
ROOT_FILE: Final = re.compile(
    r"""<!--.*?(?:-->|\Z) | <!\[CDATA\[.*?(?:\]\]>|\Z) | <\?.*?(?:\?>|\Z)
    | \sfull-path\s*+=\s*+ (?:"([^"<]*+)"|'([^'<]*+)')""",
    re.DOTALL | re.VERBOSE,
)
ROOT: Final = re.compile(rb"<(?:\w{1,20}:)?(score-partwise|score-timewise|work|opus)[\s>]")
OPENING: Final = 2**14  # bytes of an entry that are searched for its root element
LONGEST_CONTAINER: Final = 2**20
ENCRYPTED, UTF_8_NAME = 0x1, 0x800
# What a name that is not flagged as UTF-8 may be in besides: the code pages of Windows.
NAME_CODECS: Final = (
    "cp850", "cp1252", "cp932", "gbk", "cp949", "cp950", "cp866", "cp852", "cp874",
)  # fmt: skip


def unpack(data: bytes, limits: Limits, log: Log) -> Package:
    # Counted by signature, because ZipFile builds a record for every entry as it opens.
    limits.check("archive_entries", data.count(b"PK\x01\x02"), "entries in the archive")
    try:
        archive = ZipFile(io.BytesIO(data))
        entries = {
            _normal(_name(entry)): entry
            for entry in archive.infolist()
            if entry.file_size and not _is_litter(entry.filename)
        }
        name, entry = _find_score(archive, entries, log)
        limits.check("file_bytes", entry.file_size, "bytes in the unpacked score")
        xml = _extract(archive, entry, limits.file_bytes)
    except DAMAGE:
        raise ReadError("a zip archive that is damaged or cut off; copy it again") from None
    return Package(xml, partial(_fetch, archive, entries, posixpath.dirname(name)))


def is_opus(opening: bytes) -> bool:
    """By the first bytes of a document."""
    root = ROOT.search(opening.replace(b"\0", b""))
    return root is not None and root[1] == b"opus"


def _name(entry: ZipInfo) -> str:
    """Without the flag, zipfile reads a name as CP437. Most such names are UTF-8 all the same."""
    if entry.flag_bits & UTF_8_NAME or entry.filename.isascii():
        return entry.filename
    try:
        return entry.filename.encode("cp437").decode()
    except UnicodeError:
        return entry.filename


def _normal(name: str) -> str:
    name = name if name.isascii() else normalize("NFC", name)  # macOS decomposes accents
    return posixpath.normpath(name.replace("\\", "/")).lstrip("/")


def _entry(entries: dict[str, ZipInfo], path: str) -> ZipInfo | None:
    for name in (_normal(path), _normal(unquote(path))):
        if name in entries:
            return entries[name]
        for codec in () if name.isascii() else NAME_CODECS:
            if entry := entries.get(_normal(name.encode(codec, "replace").decode("cp437"))):
                return entry
    return None


def _is_litter(name: str) -> bool:
    return "__MACOSX" in name or posixpath.basename(name).startswith("._")


def _find_score(archive: ZipFile, entries: dict[str, ZipInfo], log: Log) -> tuple[str, ZipInfo]:
    """The first root file is the score. Later ones are the same music in other formats."""
    stated = _root_files(archive, entries)
    named = {name: entry for name in stated if (entry := _entry(entries, name))}
    for name, entry in named.items():
        if ROOT.search(_opening(archive, entry)):
            if stated[0] not in named:
                log.warn("archive", "the archive lacks its first root file, so a later one is read")
            return name, entry
    roots = ((name, ROOT.search(_opening(archive, entry))) for name, entry in entries.items())
    if found := [(root[1] != b"opus", name) for name, root in roots if root]:
        log.warn("archive", "the archive does not name its score, so the first score in it is read")
        name = min(found, key=lambda each: each[0])[1]  # an opus lists the others
        return name, entries[name]
    for name, entry in named.items():
        if not name.endswith(".mscx"):
            return name, entry  # reading it will tell what it is
    from engrave.read.strangers import archive_error

    raise archive_error(list(entries))


def _root_files(archive: ZipFile, entries: dict[str, ZipInfo]) -> list[str]:
    if CONTAINER not in entries:
        return []
    try:
        container = to_utf8(
            _extract(archive, entries[CONTAINER], LONGEST_CONTAINER), Log()
        ).decode()
    except (*DAMAGE, ReadError):
        return []
    names = [
        double or single for double, single in ROOT_FILE.findall(container) if double or single
    ]
    if "&" in container:
        from html import unescape  # its table of names is slow to load

        names = [unescape(name) for name in names]
    return [_normal(name) for name in names[: len(entries) + 1]]


def _opening(archive: ZipFile, entry: ZipInfo) -> bytes:
    """The start of an entry, with ASCII legible in UTF-16 too."""
    return _extract(archive, entry, OPENING).replace(b"\0", b"")


def _extract(archive: ZipFile, entry: ZipInfo, size: int) -> bytes:
    if entry.flag_bits & ENCRYPTED:
        raise ReadError("a zip archive with a password; unpack it first")
    # MusicXML allows only these, and zipfile bounds the output of no other decompressor.
    if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise ReadError("a zip archive that is not compressed with deflate; unpack it first")
    with archive.open(entry) as file:
        return file.read(size + 1)  # it reserves no more than it has unpacked


def _fetch(
    archive: ZipFile, entries: dict[str, ZipInfo], folder: str, name: str, size: int
) -> bytes | None:
    for path in (posixpath.join(folder, name), name):
        if entry := _entry(entries, path):
            try:
                return _extract(archive, entry, size)
            except (*DAMAGE, ReadError):
                return None
    return None
