"""Which file each score of a batch becomes. No two share one."""

from __future__ import annotations

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Final

from engrave.formats import FORMATS, format_of
from engrave.records import NamedTuple

SCORE_SUFFIXES: Final = (".mxl", ".musicxml", ".musixml", ".xml", ".abc")
_NOT_SCORES: Final = ("__MACOSX", "META-INF")  # folders that unpacking an archive leaves


class Task(NamedTuple):
    source: Path
    target: Path


def plan(sources: Iterable[Path], folder: Path | None, format: str) -> list[Task]:
    """A source folder's tree is mirrored in `folder`; a source file goes to its top.

    With no folder, each output stands beside its score.
    """
    found: dict[str, tuple[Path, Path]] = {}
    for source in sources:
        for path, name in _scores(source):
            found.setdefault(os.path.abspath(path), (path, name if folder else path))
    kind = FORMATS[format]
    stems = _distinct([name for _, name in found.values()], kind.paged, kind.suffixes[0])
    return [
        Task(path, Path(folder or "", f"{stem}{kind.suffixes[0]}"))
        for (path, _), stem in zip(found.values(), stems, strict=True)
    ]


def _scores(source: Path) -> Iterator[tuple[Path, Path]]:
    """Each with its name under `source`. What cannot be listed is a score that will fail."""
    if not os.path.isdir(source):
        yield source, Path(source.name)
        return
    unreadable: list[OSError] = []
    for parent, folders, names in os.walk(source, onerror=unreadable.append):
        folders[:] = sorted(name for name in folders if name[0] != "." and name not in _NOT_SCORES)
        for name in sorted(names):
            path = Path(parent, name)
            if name[0] != "." and name.lower().endswith(SCORE_SUFFIXES) and not format_of(path):
                yield path, path.relative_to(source)
    for error in unreadable:
        yield Path(error.filename), Path(Path(error.filename).name)


def _distinct(names: list[Path], paged: bool, suffix: str) -> list[str]:
    """Names lose their suffix. Those that would then clash keep it, and if need be are counted."""
    stems = [os.path.splitext(name)[0] for name in names]
    uses = Counter(map(_key, stems))
    clashes = [uses[_key(stem)] > 1 or (paged and _owner(stem) in uses) for stem in stems]
    inputs = {_key(str(name)) for name in names}
    for at, stem in enumerate(stems):  # song.xml must not become song.midi.xml, if that is read too
        target = _key(stem + suffix)
        clashes[at] |= target in inputs and target != _key(str(names[at]))
    taken = {_key(stem) for stem, clash in zip(stems, clashes, strict=True) if not clash}
    owners = {_owner(stem) for stem in taken if paged}
    counts: Counter[str] = Counter()
    for at, name in enumerate(map(str, names)):
        if clashes[at]:
            stem = f"{name}~1" if paged and _owner(name) else name
            while _key(stem) in taken or _key(stem) in owners:
                counts[name] += 1
                stem = f"{name}~{counts[name] + 1}"
            taken.add(_key(stem))
            stems[at] = stem
    return stems


def _key(stem: str) -> str:
    """Many file systems ignore case, and how an accent is spelt."""
    return unicodedata.normalize("NFC", stem).casefold()


def _owner(stem: str) -> str | None:
    """The score whose page this could be: song-2.svg is page 2 of song."""
    match = re.fullmatch(r"(.*)-[1-9][0-9]*", _key(stem), re.DOTALL)
    return match and match[1]
