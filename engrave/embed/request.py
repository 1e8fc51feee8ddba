"""A score that a page asks for: what all the plug-ins share."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Final, NamedTuple

from engrave import __version__
from engrave.api import document
from engrave.document import Document
from engrave.options import OPTIONS, Choices, check
from engrave.write.html import fitted

COLUMN: Final = 165.0  # millimetres, or 624 pixels: the text of most themes, and of LaTeX
FLAGS: Final = tuple(name for name, option in OPTIONS.items() if option.metavar is None)
_FONTS: Final = ("music_font", "text_font")


class Pictures(NamedTuple):
    svgs: list[str]  # one for each page
    title: str
    warnings: list[tuple[str, str]]  # code and text


class Request(NamedTuple):
    source: Path | str  # a file, or XML
    choices: Choices
    alt: str | None

    def files(self) -> list[Path]:
        """Those that the picture depends on."""
        fonts = [getattr(self.choices, name) or "" for name in _FONTS]
        score = [self.source] if isinstance(self.source, Path) else []
        return score + [Path(font) for font in fonts if os.path.isabs(font)]

    def key(self) -> str:
        """It changes when the picture may."""
        digest = hashlib.sha256(repr((__version__, self)).encode())
        for path in self.files():
            if os.path.isfile(path) and os.access(path, os.R_OK):
                with path.open("rb") as file:
                    digest.update(hashlib.file_digest(file, "sha256").digest())
        return digest.hexdigest()[:20]

    def document(self) -> Document:
        if isinstance(self.source, str) and not self.source.lstrip().startswith("<"):
            return document(self.source.encode(), self.choices)  # never to be taken for a path
        return document(self.source, self.choices)

    def pictures(self) -> Pictures:
        doc = self.document()
        svgs = [fitted(page.svg(inline=True, alt=self.alt)) for page in doc.pages]
        return Pictures(svgs, doc.title, [(warning.code, str(warning)) for warning in doc.warnings])


def request(
    source: Path | str,
    stated: Mapping[str, object],
    site: Mapping[str, object],
    alt: str | None,
    folder: Path,
) -> Request:
    """One cropped, continuous picture unless pages are asked for. `stated` wins over `site`."""
    stated, site = _spelt(stated), _spelt(site)
    if _asks_for_pages(stated):
        site.pop("width", None)
    if "width" in stated:
        site.pop("page_size", None)
    options = site | stated
    if "width" in options or not _asks_for_pages(options):
        options = {"width": COLUMN, "margins": 0, "crop": True} | options
    if "measures" in options:  # a few bars in running text need no title page
        options.setdefault("title", False)
    for name in _FONTS:
        if name in options and os.path.isfile(font := folder / str(options[name])):
            options[name] = font.absolute()
    return Request(source, check(options), alt or None)


def unique(svg: str, prefix: str) -> str:
    """The same picture with other ids. Quotes in a score's text are escaped, and cannot match."""
    return svg.replace(' id="', f' id="{prefix}').replace('href="#', f'href="#{prefix}')


def _asks_for_pages(options: Mapping[str, object]) -> bool:
    return "pages" in options or "page_size" in options or options.get("layout") == "encoded"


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
