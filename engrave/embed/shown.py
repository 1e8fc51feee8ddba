"""A requested score as HTML, and the cache that spares engraving it again."""

from __future__ import annotations

import hashlib
import json
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Final

import engrave
from engrave.diagnostics import EngraveError, ScoreWarning
from engrave.embed.request import Request
from engrave.records import NamedTuple
from engrave.web.music import music
from engrave.write import files

_ALIGNED: Final = {
    "left": "float:left;clear:left;margin:0 1em .5em 0",
    "right": "float:right;clear:right;margin:0 0 .5em 1em",
    "center": "display:block;margin:1em auto;text-align:center",
    **{side: f"vertical-align:{side}" for side in ("top", "middle", "bottom")},
}
ALIGNMENTS: Final = tuple(_ALIGNED)
_LARGE: Final = 2**20  # bytes: reading more for each score would take longer than engraving it


class Problem(NamedTuple):
    code: str
    message: str
    line: int | None = None  # within what is typed in the page, from 1
    column: int | None = None


class Shown(NamedTuple):
    html: str
    width: str | None  # in CSS, for its wrapper
    title: str
    problems: list[Problem]
    linked: list[str]  # the files that the score refers to
    stamp: str  # of those

    def unique(self, prefix: str) -> str:
        """With other ids. Quotes in a score's text are escaped, and cannot match."""
        return self.html.replace(' id="', f' id="{prefix}').replace('href="#', f'href="#{prefix}')


def show(wanted: Request) -> Shown:
    doc = wanted.document()
    width, height = wanted.size, wanted.height
    fills = bool(width or height)
    html, least = music(doc.for_the_web(), wanted.alt, fills=fills, reflows=not height)
    if height:
        across, down = doc.pages[0].size
        width = f"calc({height}*{across / down:.4f})"
    elif width and width.endswith("%"):  # a share of a phone's column would be too small to read
        width = f"max({width},min(100%,{least:.2f}mm))"
    problems = [problem(warning, wanted.source) for warning in doc.warnings]
    linked = list(doc.score.linked)
    return Shown(html, width, doc.title, problems, linked, _stamp(linked))


def problem(fault: ScoreWarning | EngraveError, source: Path | str) -> Problem:
    """For what is typed in a page, the place is kept apart, to be told as the page's own."""
    code = fault.code if isinstance(fault, ScoreWarning) else "error"
    if isinstance(source, Path):
        return Problem(code, str(fault))
    if isinstance(fault, ScoreWarning):
        return Problem(code, str(fault._replace(line=None)), fault.line, fault.column)
    message = re.sub(r"^<(text|bytes)>: ", "", str(fault))
    place = re.search(r" \(line (\d+)(?:, column (\d+))?\)$| at line (\d+)", message)
    if place is None:
        return Problem(code, message)
    line, column = int(place[1] or place[3]), int(place[2]) if place[2] else None
    return Problem(code, message.replace(place[0], "", 1), line, column)


def wrapper_style(width: str | None, align: str | None, block: bool) -> str:
    """The size and alignment that an image would have."""
    rules = (
        "display:block;margin:1em 0" if block else "display:inline-block",
        "max-width:100%",
        width and f"width:{width}",
        align and _ALIGNED[align],
    )
    return ";".join(filter(None, rules))


class Cache:
    """In memory, or in a folder, which processes can share because files are saved atomically."""

    def __init__(self, folder: Path | None = None) -> None:
        self._folder = folder
        self._kept: dict[str, Shown] = {}

    def shown(self, wanted: Request) -> Shown:
        name = key(wanted)
        kept = self._load(name)
        if kept and kept.stamp == _stamp(kept.linked):
            return kept
        shown = show(wanted)
        if self._folder:
            self._folder.mkdir(parents=True, exist_ok=True)
            files.save([(self._folder / f"{name}.json", json.dumps(shown).encode())])
        else:
            self._kept[name] = shown
        return shown

    def _load(self, name: str) -> Shown | None:
        if self._folder is None:
            return self._kept.get(name)
        try:
            kept = Shown(*json.loads((self._folder / f"{name}.json").read_bytes()))
        except (OSError, ValueError, TypeError):  # missing or damaged: it is made again
            return None
        return kept._replace(problems=[Problem(*fields) for fields in kept.problems])


def key(wanted: Request, *more: str) -> str:
    """It changes when the picture may, but for the files that only the score itself names."""
    stated = (engrave.__version__, wanted, _stamp(dependencies(wanted)), more)
    return hashlib.sha256(repr(stated).encode()).hexdigest()[:20]


def dependencies(wanted: Request) -> list[Path]:
    """The score's file, and those that the options name."""
    found = [wanted.source] if isinstance(wanted.source, Path) else []
    for path in wanted.files:
        found += sorted(filter(Path.is_file, path.rglob("*"))) if path.is_dir() else [path]
    return found


def _stamp(paths: Iterable[str | Path]) -> str:
    return hashlib.sha256(repr([(str(path), _digest(path)) for path in paths]).encode()).hexdigest()


def _digest(path: str | Path) -> object:
    """Of its content, which a fresh checkout keeps; for a large file, its size and time."""
    try:
        status = os.stat(path)
        if status.st_size > _LARGE or not os.path.isfile(path):
            return status.st_size, status.st_mtime_ns
        return hashlib.sha256(Path(path).read_bytes()).digest()
    except (OSError, ValueError):
        return None
