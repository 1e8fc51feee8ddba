"""Saving, so that a failure never leaves half a file or harms an old one."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from engrave.diagnostics import WriteError


def page_path(path: Path, number: int) -> Path:
    return path.with_name(f"{path.stem}-{number}{path.suffix}")


def named(path: Path, pages: Mapping[int, bytes]) -> list[tuple[Path, bytes]]:
    """One page takes the path itself; several are numbered."""
    several = len(pages) > 1
    return [(page_path(path, number) if several else path, data) for number, data in pages.items()]


def save(files: Iterable[tuple[Path, bytes]]) -> list[Path]:
    """All are written under other names before any is renamed, so each may be made in its turn.

    The first is renamed last: where it is up to date, so are the others.
    """
    paths: list[Path] = []
    staged: list[tuple[Path, Path]] = []
    try:
        for path, data in files:
            paths.append(path)
            with _writing(path):
                _stage(path, data, staged)
        for temporary, path in reversed(staged):
            with _writing(path):
                _replace(temporary, path)
    finally:
        for temporary, _ in staged:
            with suppress(OSError):
                temporary.chmod(stat.S_IWRITE)  # Windows removes no read-only file
            with suppress(OSError):
                temporary.unlink()
    return paths


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise WriteError(f"cannot write {path}: {reason}") from None


def _replace(temporary: Path, path: Path) -> None:
    """Windows alone refuses to replace a read-only file. The new one is read-only in its turn."""
    try:
        os.replace(temporary, path)
    except PermissionError:
        if not path.exists() or (mode := stat.S_IMODE(path.stat().st_mode)) & stat.S_IWRITE:
            raise
        path.chmod(mode | stat.S_IWRITE)
        try:
            os.replace(temporary, path)
        finally:
            path.chmod(mode)


def _stage(path: Path, data: bytes, staged: list[tuple[Path, Path]]) -> None:
    try:
        mode = path.stat().st_mode
    except FileNotFoundError:
        mode = None
    if mode is not None and not stat.S_ISREG(mode):  # a pipe or a device must not be replaced
        path.write_bytes(data)
        return
    target = Path(os.path.realpath(path))  # a link is written through
    temporary = target.with_name(f".engrave-{os.urandom(8).hex()}.tmp")
    staged.append((temporary, target))
    with temporary.open("xb") as file:
        file.write(data)
    if mode is not None:
        temporary.chmod(stat.S_IMODE(mode))
