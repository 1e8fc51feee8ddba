"""The Python-Markdown extension `engrave`: `![alt](song.mxl)` and fenced `musicxml` blocks."""

from __future__ import annotations

import html
import logging
import os
import re
from pathlib import Path
from typing import Final
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from markdown import Extension, Markdown
from markdown.preprocessors import Preprocessor
from markdown.treeprocessors import Treeprocessor, UnescapeTreeprocessor

from engrave.batch.plan import SCORE_SUFFIXES
from engrave.diagnostics import EngraveError, ReadError
from engrave.embed.fences import attributes, score_fences
from engrave.embed.request import Pictures, request, unique
from engrave.write.markup import escape

# Python-Markdown runs the highest first.
_BEFORE_OTHER_FENCES: Final = 27
_AFTER_ATTR_LIST_BEFORE_SMARTY: Final = 7.5
_URL: Final = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+:|//")
_BRACES: Final = re.compile(r"\{[^{}\n]*\}")


class EngraveExtension(Extension):
    """Paths start at `base_path`, the page's folder, and must stay under `root`.

    The other arguments are options for every score.
    """

    def __init__(
        self,
        base_path: str | os.PathLike[str] = ".",
        root: str | os.PathLike[str] | None = None,
        **options: object,
    ) -> None:
        request("", {}, options, None, Path(base_path))  # a bad option is refused at once
        self.options = options
        self.folder = Path(base_path)
        self.roots = [Path(root or base_path)]  # a path that starts with / starts at the first
        self.id_prefix = "s"
        self.cache: dict[str, Pictures] | None = None
        self._count = 0

    def extendMarkdown(self, md: Markdown) -> None:
        md.registerExtension(self)
        md.preprocessors.register(_Fences(md, self), "engrave", _BEFORE_OTHER_FENCES)
        md.treeprocessors.register(_Images(md, self), "engrave", _AFTER_ATTR_LIST_BEFORE_SMARTY)

    def reset(self) -> None:
        self._count = 0

    def report(self, message: str, failed: bool) -> None:
        logging.getLogger("engrave").warning("%s", message)

    def markup(self, link: str | None, xml: str, stated: dict[str, str], block: bool) -> str:
        """The HTML for one score; for a bad one, the reason."""
        alt, caption = stated.pop("alt", None), stated.pop("caption", None)
        classes = f"engrave-score {stated.pop('class', '')}".strip()
        anchor = f' id="{escape(stated.pop("id"))}"' if "id" in stated else ""
        name = link or "musicxml block"
        try:
            pictures = self._pictures(self.file(link) if link else xml, stated, alt)
        except EngraveError as error:
            self.report(f"{name}: {error}", failed=True)
            # The reason can name folders of the machine, which are not for a public page.
            return f'<span class="engrave-error">[{escape(alt or name)}: cannot be shown]</span>'
        for _, warning in pictures.warnings:
            self.report(f"{name}: {warning}", failed=False)
        self._count += 1
        svgs = "".join(unique(svg, f"{self.id_prefix}{self._count}-") for svg in pictures.svgs)
        opening = f'class="{escape(classes)}"{anchor}'
        if not block:
            tooltip = f' title="{escape(caption)}"' if caption else ""
            return f"<span {opening}{tooltip}>{svgs}</span>"
        if caption:
            return f"<figure {opening}>{svgs}<figcaption>{escape(caption)}</figcaption></figure>"
        return f'<div {opening} style="margin:1em 0">{svgs}</div>'

    def file(self, link: str) -> Path:
        if _URL.match(link) or "\0" in (name := unquote(link)):
            raise ReadError("a score is read from a file, never from a URL")
        start = self.roots[0] if name.startswith("/") else self.folder
        path = Path(os.path.realpath(start / name.lstrip("/")))
        if not any(path.is_relative_to(os.path.realpath(root)) for root in self.roots):
            raise ReadError(f"it is outside {self.roots[-1].absolute()}, where scores must lie")
        return path

    def _pictures(self, source: Path | str, stated: dict[str, str], alt: str | None) -> Pictures:
        wanted = request(source, stated, self.options, alt, self.folder)
        if self.cache is None:
            return wanted.pictures()
        if (key := wanted.key()) not in self.cache:
            self.cache[key] = wanted.pictures()
        return self.cache[key]


class _Fences(Preprocessor):
    def __init__(self, md: Markdown, extension: EngraveExtension) -> None:
        super().__init__(md)
        self._extension = extension

    def run(self, lines: list[str]) -> list[str]:
        result: list[str] = []
        done = 0
        for fence in score_fences(lines):
            markup = self._extension.markup(None, fence.text, fence.attributes, block=True)
            place = fence.indent + self.md.htmlStash.store(markup)
            result += [*lines[done : fence.start], "", place, ""]
            done = fence.end
        return result + lines[done:]


class _Images(Treeprocessor):
    def __init__(self, md: Markdown, extension: EngraveExtension) -> None:
        super().__init__(md)
        self._extension = extension

    def run(self, root: Element) -> None:
        parents = {child: parent for parent in root.iter() for child in parent}
        for image in list(root.iter("img")):
            if image.get("src", "").lower().endswith(SCORE_SUFFIXES):
                self._replace(parents[image], image)

    def _replace(self, parent: Element, image: Element) -> None:
        # attr_list, where it is in use, has taken the braces, and gives a bare word None or itself.
        stated = {name: "" if value in (None, name) else value for name, value in image.items()}
        stated["alt"], tail = image.get("alt", ""), image.tail or ""
        if braces := _BRACES.match(tail):
            stated |= attributes(braces[0])
            tail = tail[braces.end() :]
        stated = {name: self._plain(value) for name, value in stated.items()}
        if "title" in image.attrib and stated["title"].lower() not in ("", "true", "false"):
            stated.setdefault("caption", stated.pop("title"))
        alone = parent.tag == "p" and len(parent) == 1 and not f"{parent.text or ''}{tail}".strip()
        markup = self._extension.markup(stated.pop("src"), "", stated, block=alone)
        place, at = self.md.htmlStash.store(markup), list(parent).index(image)
        parent.remove(image)
        if alone:
            parent.text = place
        elif at:
            parent[at - 1].tail = f"{parent[at - 1].tail or ''}{place}{tail}"
        else:
            parent.text = f"{parent.text or ''}{place}{tail}"

    def _plain(self, value: str) -> str:
        """Without Markdown's backslashes and entities."""
        return html.unescape(UnescapeTreeprocessor(self.md).unescape(value))


makeExtension: Final = EngraveExtension  # for `extensions=["engrave.embed.markdown"]`
