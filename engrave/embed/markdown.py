"""The Python-Markdown extension `engrave`: `![alt](song.mxl)`, and `musicxml` and `abc` fences.

Each becomes an `img` element first, so that Markdown reads its caption like any other text.
"""

from __future__ import annotations

import html
import logging
import os
import re
import zlib
from pathlib import Path
from typing import Any, Final
from xml.etree.ElementTree import Element, SubElement

from markdown import Extension, Markdown
from markdown.inlinepatterns import IMAGE_LINK_RE, ImageInlineProcessor, InlineProcessor
from markdown.preprocessors import Preprocessor
from markdown.treeprocessors import Treeprocessor, UnescapeTreeprocessor
from markdown.util import ETX, HTML_PLACEHOLDER_RE, STX

from engrave.batch.plan import SCORE_SUFFIXES
from engrave.diagnostics import EngraveError, OptionError
from engrave.embed.fences import Fence, attributes, score_fences
from engrave.embed.request import request
from engrave.embed.shown import (
    ALIGNMENTS,
    Cache,
    Problem,
    Shown,
    dependencies,
    problem,
    show,
    wrapper_style,
)
from engrave.embed.sites import Site, site_around
from engrave.web.assets import assets
from engrave.write.markup import escape

# Python-Markdown runs the highest first.
_BEFORE_OTHER_FENCES: Final = 27.5
_BEFORE_ALL_MARKUP: Final = 200
_BEFORE_OTHER_IMAGES: Final = 151
_AFTER_ATTR_LIST_BEFORE_SMARTY: Final = 7.5
_BRACES: Final = r"\{[^{}\n]*\}"
# One above the other where there is no room for both.
_TWO_COLUMNS: Final = (
    '<div class="engrave-example" style="display:grid;align-items:center;column-gap:1.5em;'
    'grid-template-columns:repeat(auto-fit,minmax(min(100%,22em),1fr))">'
)
_FENCE: Final = f"{STX}engrave:{{}}{ETX}"  # stands for a fence, by its number


class EngraveExtension(Extension):
    """Paths start at `base_path`, the page's folder, and must stay under `root`.

    The other arguments are options for every score.
    """

    brings_assets = True

    def __init__(
        self,
        base_path: str | os.PathLike[str] | None = None,
        root: str | os.PathLike[str] | None = None,
        **options: object,
    ) -> None:
        folder = Path(base_path or ".")
        self.site = Site(folder, (Path(root or folder),))
        request("", {}, options, [folder, *self.site.roots])  # a bad option is refused at once
        self.options = options
        self.cache: Cache | None = None
        self.read: set[Path] = set()  # every file that a picture depends on
        self.fences: list[Fence] = []
        self.lines: list[str] = []
        self._finds_site = base_path is None and root is None
        self._count = 0

    def extendMarkdown(self, md: Markdown) -> None:
        md.registerExtension(self)
        md.preprocessors.register(_Fences(md, self), "engrave", _BEFORE_OTHER_FENCES)
        md.inlinePatterns.register(_Fenced(md, self), "engrave-fence", _BEFORE_ALL_MARKUP)
        md.inlinePatterns.register(_Linked(IMAGE_LINK_RE, md), "engrave", _BEFORE_OTHER_IMAGES)
        md.treeprocessors.register(_Scores(md, self), "engrave", _AFTER_ATTR_LIST_BEFORE_SMARTY)

    def reset(self) -> None:
        self._count = 0

    def begin(self, md: Markdown, lines: list[str]) -> None:
        self.lines = lines
        if self._finds_site:
            self.site = site_around(md) or self.site

    def report(self, message: str, failed: bool) -> None:
        logging.getLogger("engrave").warning("%s", message)

    def shown(self, origin: Fence | str, stated: dict[str, str], alt: str | None) -> Shown | None:
        """The score of a fence or a link, with ids of its own; None for a bad one."""
        source: Path | str = origin.text if isinstance(origin, Fence) else Path(origin)
        try:
            if isinstance(origin, str):
                self.read.add(source := self.site.file(origin))
            if (align := stated.pop("align", None)) and align not in ALIGNMENTS:
                valid = ", ".join(ALIGNMENTS)
                raise OptionError(f"align: {align!r} is not valid: give one of {valid}")
            wanted = request(source, stated, self.options, [self.site.folder, *self.site.roots])
            abc = isinstance(origin, Fence) and origin.language == "abc"
            wanted = wanted._replace(alt=alt or None, abc=abc)
            shown = self.cache.shown(wanted) if self.cache else show(wanted)
        except EngraveError as error:
            self.report(self._told(origin, problem(error, source)), failed=True)
            return None
        self.read.update(dependencies(wanted), map(Path, shown.linked))
        for fault in shown.problems:
            self.report(self._told(origin, fault), failed=False)
        self._count += 1
        # Some themes join pages, as in a blog's index.
        page = f"p{zlib.crc32(self.site.page.encode()):x}-" if self.site.page else "s"
        return shown._replace(html=shown.unique(f"{page}{self._count}-"))

    def _told(self, origin: Fence | str, fault: Problem) -> str:
        page = self.site.page
        if isinstance(origin, str):
            return ": ".join(filter(None, (page, origin, fault.message)))
        line = self.site.lines_before(self.lines) + origin.start + 1 + (fault.line or 0)
        place = f"{page}:{line}" if page else f"line {line}"
        column = f" (column {len(origin.indent) + fault.column})" if fault.column else ""
        return f"{place}: {origin.language} block: {fault.message}{column}"


class _Fences(Preprocessor):
    def __init__(self, md: Markdown, extension: EngraveExtension) -> None:
        super().__init__(md)
        self._extension = extension

    def run(self, lines: list[str]) -> list[str]:
        self._extension.begin(self.md, lines)
        fences, done = self._extension.fences, 0
        result: list[str] = []
        for fence in score_fences(lines):
            blank = fence.indent.rstrip()
            result += [*lines[done : fence.start], blank]
            source = fence.attributes.pop("source", None)
            opening, closing = (_TWO_COLUMNS, "</div>") if source == "beside" else ("", "")
            if source is not None:
                code = "&#10;".join(map(escape, fence.text.splitlines()))
                wrap = ' style="white-space:pre-wrap"' if opening else ""
                listing = f'<pre><code class="language-{fence.language}"{wrap}>{code}</code></pre>'
                result += [fence.indent + self.md.htmlStash.store(opening + listing), blank]
            result += [fence.indent + _FENCE.format(len(fences)), blank]
            if closing:
                result += [fence.indent + self.md.htmlStash.store(closing), blank]
            fences.append(fence)
            done = fence.end
        return result + lines[done:]


class _Fenced(InlineProcessor):
    def __init__(self, md: Markdown, extension: EngraveExtension) -> None:
        super().__init__(_FENCE.format(r"(\d+)"), md)
        self._extension = extension

    def handleMatch(self, m: re.Match[str], data: str) -> Any:  # type: ignore[override]
        stated = self._extension.fences[int(m[1])].attributes
        return _image(stated | {"src": m[0]}), m.start(), m.end()


class _Linked(ImageInlineProcessor):
    """Reads a score's image with its braces, and leaves the markup in its caption alone."""

    def unescape(self, text: str) -> str:
        return text

    def handleMatch(self, m: re.Match[str], data: str) -> Any:  # type: ignore[override]
        image, start, end = super().handleMatch(m, data)
        plain = super().unescape
        if not isinstance(image, Element) or not _is_score(plain(image.attrib["src"])):
            return None, None, None
        stated = dict(image.attrib)
        if "title" in stated:
            stated["caption"] = stated.pop("title")
        if braces := re.match(_BRACES, data[end:]):
            stated |= attributes(braces[0])
            end = (end or 0) + braces.end()
        stated = {name: text if name == "caption" else plain(text) for name, text in stated.items()}
        return _image(stated), start, end


def _image(stated: dict[str, str]) -> Element:
    image = Element("img", stated)
    if caption := image.attrib.pop("caption", None):
        SubElement(image, "figcaption").text = caption
    return image


def _is_score(link: str) -> bool:
    return link.lower().endswith(SCORE_SUFFIXES)


class _Scores(Treeprocessor):
    def __init__(self, md: Markdown, extension: EngraveExtension) -> None:
        super().__init__(md)
        self._extension = extension

    def run(self, root: Element) -> None:
        parents = {child: parent for parent in root.iter() for child in parent}
        markup = []
        for image in list(root.iter("img")):
            link = image.get("src", "")
            if fenced := re.fullmatch(_FENCE.format(r"(\d+)"), link):
                markup.append(self._replace(parents[image], image, int(fenced[1])))
            elif _is_score(link):
                markup.append(self._replace(parents[image], image, None))
        if self._extension.brings_assets and (needed := assets("".join(markup))):
            SubElement(root, "p").text = self.md.htmlStash.store(needed)

    def _replace(self, parent: Element, image: Element, fence: int | None) -> str:
        stated, caption = self._stated(image), image.find("figcaption")
        link, alt, align = stated.pop("src"), stated.pop("alt", None), stated.get("align")
        named = {"class": f"engrave-score {stated.pop('class', '')}".strip()}
        named |= {"id": stated.pop("id")} if "id" in stated else {}
        origin = link if fence is None else self._extension.fences[fence]
        shown = self._extension.shown(origin, stated, alt)
        around = f"{parent.text or ''}{image.tail or ''}".strip()
        alone = parent.tag == "p" and len(parent) == 1 and not around
        block = alone or fence is not None
        wrapper = parent if alone and shown else image
        wrapper[:], wrapper.attrib = [], {}
        if shown is None:
            # The reason can name folders of the machine, which are not for a public page.
            name = alt or (origin if isinstance(origin, str) else f"{origin.language} block")
            wrapper.tag, wrapper.attrib = "span", {"class": "engrave-error"}
            wrapper.text = self.md.htmlStash.store(f"[{escape(name)}: cannot be shown]")
            return ""
        wrapper.tag = "span" if not block else "div" if caption is None else "figure"
        wrapper.attrib, wrapper.text = named, self.md.htmlStash.store(shown.html)
        if shown.width or align or wrapper.tag == "div":
            wrapper.set("style", wrapper_style(shown.width, align, block))
        if caption is not None and block:
            wrapper.append(caption)
        elif caption is not None:
            wrapper.set("title", HTML_PLACEHOLDER_RE.sub("", "".join(caption.itertext())))
        return shown.html

    def _stated(self, image: Element) -> dict[str, str]:
        """Its options. An image by reference comes with its braces and caption still unread."""
        # attr_list, where it is in use, has taken the braces, and gives a bare word None or itself.
        stated = {name: "" if value in (None, name) else value for name, value in image.items()}
        stated["alt"] = image.get("alt", "")
        if braces := re.match(_BRACES, image.tail or ""):
            stated |= attributes(braces[0])
            image.tail = braces.string[braces.end() :]
        if stated.get("title", "").lower() not in ("", "true", "false"):
            stated.setdefault("caption", stated.pop("title"))
        if caption := stated.pop("caption", None):
            SubElement(image, "figcaption").text = caption
            self.md.treeprocessors["inline"].run(image)
        # Without Markdown's backslashes and entities.
        unescape = UnescapeTreeprocessor(self.md).unescape
        return {name: html.unescape(unescape(value)) for name, value in stated.items()}


makeExtension: Final = EngraveExtension  # for `extensions=["engrave.embed.markdown"]`
