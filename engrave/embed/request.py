"""A score that a page asks for: what all the plug-ins share."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Final

from engrave.api import document
from engrave.diagnostics import OptionError
from engrave.document import Document
from engrave.options import OPTIONS, Choices, check
from engrave.options.values import NARROWEST
from engrave.records import NamedTuple
from engrave.web.layouts import COLUMN

FLAGS: Final = tuple(name for name, option in OPTIONS.items() if option.metavar is None)
_PATHS: Final = ("music_font", "text_font", "style", "fonts")
_PAGED: Final = ("pages", "page_size", "fit_pages")


class Request(NamedTuple):
    source: Path | str  # a file, or what is typed in the page
    choices: Choices
    files: tuple[Path, ...] = ()  # and folders, that the options name
    size: str | None = None  # a width in CSS, to which the picture is scaled
    height: str | None = None  # the same, for a height
    alt: str | None = None
    abc: bool = False  # what is typed is ABC, whatever it looks like

    def document(self) -> Document:
        if isinstance(self.source, Path):
            return document(self.source, self.choices)
        if self.abc:
            from engrave.read.abc.book import read_abc

            score = read_abc(self.source, self.choices.limits, tune=self.choices.tune)
            return document(score, self.choices._replace(tune=None))
        if not self.source.lstrip().startswith("<"):
            return document(self.source.encode(), self.choices)  # never to be taken for a path
        return document(self.source, self.choices)


def request(
    source: Path | str,
    stated: Mapping[str, object],
    site: Mapping[str, object],
    folders: Sequence[Path],
) -> Request:
    """One cropped, continuous picture unless pages are asked for. `stated` wins over `site`.

    The page's paths start at the first of `folders`; the site's, at whichever has the file.
    """
    stated, site = _anchored(_spelt(stated), folders[:1]), _anchored(_spelt(site), folders[::-1])
    if _asks_for_pages(stated):
        site.pop("width", None)
    if "width" in stated and not _is_share(stated["width"]):
        site = {name: value for name, value in site.items() if name not in _PAGED}
    options, size = site | stated, None
    if _is_share(options.get("width")):
        share = _share(str(options.pop("width")))
        size = f"{share:g}%"
        if not _asks_for_pages(options):
            options["width"] = max(COLUMN * share / 100, NARROWEST)
    if "width" in options or not _asks_for_pages(options):
        options = {"width": COLUMN, "margins": 0, "crop": True} | options
    named = (value for name in _PATHS for value in _several(options.get(name)))
    files = tuple(path for path in named if isinstance(path, Path))
    return Request(source, check(options), files, size)


def _asks_for_pages(options: Mapping[str, object]) -> bool:
    return any(name in options for name in _PAGED) or options.get("layout") == "encoded"


def _is_share(width: object) -> bool:
    return isinstance(width, str) and width.strip().endswith("%")


def _share(width: str) -> float:
    number = re.fullmatch(r"\s*([0-9]+\.?[0-9]*) *%\s*", width)
    if number is None or not 0 < float(number[1]) <= 100:
        raise OptionError(f"width: {width!r} is not valid: give a length, or a share up to 100%")
    return float(number[1])


def _spelt(options: Mapping[str, object]) -> dict[str, object]:
    """The command line's spellings work too: `page-size`, a bare `crop`, `no-title`."""
    spelt: dict[str, object] = {}
    for word, value in options.items():
        name = word.replace("-", "_")
        if name.removeprefix("no_") in FLAGS and value == "":
            spelt[name.removeprefix("no_")] = not name.startswith("no_")
        elif value is not None:
            spelt[name] = value
    return spelt


def _anchored(options: dict[str, object], folders: Sequence[Path]) -> dict[str, object]:
    """What names a file or folder becomes its absolute path. Others, such as Leland, stay."""

    def found(value: object) -> object:
        if not isinstance(value, str | os.PathLike) or value in ("", "system"):
            return value
        paths = (folder.absolute() / os.fspath(value) for folder in folders)
        return next((path for path in paths if os.path.exists(path)), value)

    for name in _PATHS:
        if name == "fonts" and name in options:
            options[name] = [found(folder) for folder in _several(options[name])]
        elif name in options:
            options[name] = found(options[name])
    return options


def _several(value: object) -> list[object]:
    if isinstance(value, str):
        return [name.strip() for name in value.split(",")]
    return list(value) if isinstance(value, Iterable) else [value]
