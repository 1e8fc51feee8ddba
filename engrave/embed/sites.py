"""Where a Markdown page lies, and which files it may read."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from markdown import Markdown

from engrave.diagnostics import ReadError
from engrave.records import NamedTuple


class Site(NamedTuple):
    folder: Path  # the page's, where its paths start
    roots: tuple[Path, ...]  # no score outside them is read; a path from / starts at the first
    page: str = ""  # its file, from the first root

    def file(self, link: str) -> Path:
        if re.match(r"[A-Za-z][A-Za-z0-9+.-]+:|//", link) or "\0" in (name := unquote(link)):
            raise ReadError("a score is read from a file, never from a URL")
        start = self.roots[0] if name.startswith("/") else self.folder
        path = Path(os.path.realpath(start / name.lstrip("/")))
        if not any(path.is_relative_to(os.path.realpath(root)) for root in self.roots):
            raise ReadError(f"it is outside {self.roots[-1].absolute()}, where scores must lie")
        return path

    def lines_before(self, lines: list[str]) -> int:
        """How many lines of the page's file, such as front matter, Markdown is not given."""
        try:
            page = (self.roots[0] / self.page).read_text("utf-8-sig", "replace").splitlines()
            first = next(at for at, line in enumerate(lines) if line.strip())
            return [line.split() for line in page].index(lines[first].split()) - first
        except (OSError, ValueError, StopIteration):
            return 0


def site_of(page: str, docs: str, config_file: str | None) -> Site:
    roots = (Path(docs), Path(config_file or docs).parent)
    return Site((roots[0] / page).parent, roots, page)


def site_around(md: Markdown) -> Site | None:
    """Zensical and MkDocs each leave a processor of their own that knows the page."""
    if "rendering_context" in md.preprocessors:
        zensical: Any = md.preprocessors["rendering_context"]
        root = Path(zensical.config["root_dir"])
        docs, page = root / zensical.config["docs_dir"], zensical.page.path
        return Site((docs / page).parent, (docs, root), page)
    if "relpath" in md.treeprocessors:
        mkdocs: Any = md.treeprocessors["relpath"]
        return site_of(mkdocs.file.src_uri, mkdocs.config.docs_dir, mkdocs.config.config_file_path)
    return None
