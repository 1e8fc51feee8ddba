"""Whatever the caller gave, as the bytes of one document and the files beside it."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import IO, Final, TypeAlias

from engrave.diagnostics import OptionError, ReadError
from engrave.read.limits import Limits
from engrave.records import NamedTuple

Source: TypeAlias = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes]

CHUNK: Final = 2**20  # `read(n)` reserves n bytes at once, however short the file
KEY_FIELD: Final = r"(?:^|[\s\[|])K:"
FILE_NAME: Final = r"(?i)^K:[\\/]|\.(?:abc|mxl|[a-z]*xml|txt)$"  # on Windows, K: is also a drive

# Gives the file at a path relative to the score, up to so many bytes and one more.
Fetch = Callable[[str, int], bytes | None]


class Package:
    __slots__ = ("data", "decoded", "fetch", "linked")

    def __init__(self, data: bytes, fetch: Fetch | None = None, decoded: bool = False) -> None:
        self.data, self.fetch = data, fetch
        self.decoded = decoded  # it was text, so it is UTF-8 whatever it declares
        self.linked: dict[str, None] = {}  # the paths on disk that `fetch` was asked for


class Request(NamedTuple):
    """What is to be read of a document."""

    limits: Limits
    measures: int | None
    tune: int | str | None
    extract: str | None
    lang: str | None


def name_of(source: Source) -> str:
    if isinstance(source, str):
        return "<text>" if _is_text(source) else source[:500]
    if isinstance(source, os.PathLike):
        return os.fsdecode(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "<bytes>"


def open_source(source: Source, limits: Limits) -> Package:
    package = _load(source, limits)
    limits.check("file_bytes", len(package.data), "bytes in the file")
    return package


def _is_text(text: str) -> bool:
    """Whether it is a score itself, XML or ABC, and not the path to one."""
    if not text or "\n" in text or "\r" in text or text.lstrip("\ufeff \t").startswith("<"):
        return True
    if ("K:" not in text and "|" not in text) or os.path.lexists(text):
        return False
    from engrave.read.abc.signature import is_abc

    named = re.search(FILE_NAME, text)
    return not named and bool(re.search(KEY_FIELD, text) or is_abc(text.encode(errors="replace")))


def _load(source: Source, limits: Limits) -> Package:
    if isinstance(source, bytes | bytearray | memoryview):
        return Package(bytes(source))
    if isinstance(source, str) and _is_text(source):
        return Package(source.encode(errors="replace"), decoded=True)
    if isinstance(source, str | os.PathLike):
        return _load_path(Path(source), limits)
    if not hasattr(source, "read"):
        kind = type(source).__name__
        raise OptionError(f"a score is a path, bytes, text or a binary file, not {kind}")
    try:
        if isinstance(source.read(0), str):
            raise OptionError("open the score in binary mode ('rb'): it states its own encoding")
        return Package(read_at_most(source, limits.file_bytes))
    except OSError as error:
        raise ReadError(f"cannot read the file: {error.strerror or error}") from None


def _load_path(path: Path, limits: Limits) -> Package:
    try:
        if path.is_dir():
            raise ReadError("this is a folder; name a score in it")
        limits.check("file_bytes", path.stat().st_size, "bytes in the file")
        with path.open("rb") as file:
            package = Package(read_at_most(file, limits.file_bytes))
        package.fetch = partial(_fetch, path.parent, package.linked)
        return package
    except OSError as error:
        raise ReadError(f"cannot read the file: {error.strerror or error}") from None
    except ValueError as error:
        raise ReadError(f"not a valid path: {error}") from None


def read_at_most(file: IO[bytes], size: int) -> bytes:
    """Up to `size` bytes and one more, which shows that there were too many."""
    chunks = []
    left = size + 1
    while left > 0 and (chunk := file.read(min(left, CHUNK))):
        chunks.append(chunk)
        left -= len(chunk)
    return b"".join(chunks)


def _fetch(folder: Path, linked: dict[str, None], name: str, size: int) -> bytes | None:
    try:
        folder = folder.resolve()
        path = Path(os.path.normpath(folder / name))
        if not path.is_relative_to(folder):  # without asking the system, which may be a network's
            return None
        linked[str(path)] = None
        path = path.resolve()  # follows links, so that they cannot lead outside
        if not path.is_relative_to(folder) or not path.is_file():
            return None
        with path.open("rb") as file:
            return read_at_most(file, size)
    except (OSError, ValueError, RuntimeError):  # the last is a loop of links
        return None
