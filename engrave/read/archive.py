"""Compressed MusicXML: a zip archive that holds a score and its pictures."""

from __future__ import annotations

import io
import posixpath
import re
import struct
import zlib
from functools import partial
from typing import Final
from urllib.parse import unquote
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from engrave.diagnostics import ReadError
from engrave.read.limits import Limits
from engrave.read.source import Package
from engrave.read.strangers import archive_error

# zipfile documents only BadZipFile, but lets the others through from damaged headers and streams.
DAMAGE: Final = (
    BadZipFile, zlib.error, struct.error, EOFError, NotImplementedError, OverflowError, ValueError,
)  # fmt: skip
CONTAINER: Final = "META-INF/container.xml"
ROOT_FILE: Final = re.compile(r"""\sfull-path\s*=\s*(?:"([^"<]*)"|'([^'<]*)')""")
SCORE_ROOT: Final = re.compile(rb"<(?:\w{1,20}:)?(?:score-partwise|score-timewise|work)[\s>]")
OPENING: Final = 2**14  # bytes of an entry that are searched for its root element
ENCRYPTED: Final = 0x1


def unpack(data: bytes, limits: Limits) -> Package:
    # Counted by signature, because ZipFile builds a record for every entry as it opens.
    limits.check("archive_entries", data.count(b"PK\x01\x02"), "entries in the archive")
    try:
        archive = ZipFile(io.BytesIO(data))
        entries = {
            _normal(entry.filename): entry
            for entry in archive.infolist()
            if entry.file_size and not _is_litter(entry.filename)
        }
        name, repair = _find_score(archive, entries)
        limits.check("file_bytes", entries[name].file_size, "bytes in the unpacked score")
        xml = _extract(archive, entries[name], limits.file_bytes)
    except DAMAGE:
        raise ReadError("a zip archive that is damaged or cut off; copy it again") from None
    return Package(xml, partial(_fetch, archive, entries, posixpath.dirname(name)), repair=repair)


def _normal(name: str) -> str:
    return posixpath.normpath(name.replace("\\", "/")).lstrip("/")


def _is_litter(name: str) -> bool:
    return "__MACOSX" in name or posixpath.basename(name).startswith("._")


def _find_score(archive: ZipFile, entries: dict[str, ZipInfo]) -> tuple[str, str | None]:
    named = [name for name in _root_files(archive, entries) if name in entries]
    for name in dict.fromkeys([*named, *entries]):
        if SCORE_ROOT.search(_opening(archive, entries[name])):
            repair = "the archive does not name its score, so the first score in it is read"
            return name, None if name in named else repair
    if named and not named[0].endswith(".mscx"):
        return named[0], None  # reading it will tell what it is
    raise archive_error(list(entries))


def _root_files(archive: ZipFile, entries: dict[str, ZipInfo]) -> list[str]:
    if CONTAINER not in entries:
        return []
    try:
        container = _opening(archive, entries[CONTAINER]).decode(errors="replace")
    except DAMAGE:
        return []
    names = [double or single for double, single in ROOT_FILE.findall(container)]
    if "&" in container:
        from html import unescape  # its table of names is slow to load

        names = [unescape(name) for name in names]
    return [_normal(name) for name in names]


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
    for path in (posixpath.join(folder, name), name, unquote(name)):
        if entry := entries.get(_normal(path)):
            try:
                return _extract(archive, entry, size)
            except (*DAMAGE, ReadError):
                return None
    return None
