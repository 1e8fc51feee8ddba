"""The `musicxml` directive: `extensions = ["engrave.embed.sphinx"]`."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path
from typing import ClassVar, Final

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective
from sphinx.util.typing import OptionSpec

from engrave import __version__
from engrave.diagnostics import EngraveError, ReadError
from engrave.embed.request import FLAGS, Pictures, Request, request, unique
from engrave.options import OPTIONS
from engrave.write import files
from engrave.write.svg import UNTITLED

_logger: Final = logging.getLogger(__name__)
_NAMES: Final = (*OPTIONS, *(f"no_{name}" for name in FLAGS))
_WORDS: Final = {*_NAMES, *(name.replace("_", "-") for name in _NAMES)}
_SUFFIXES: Final = {"application/pdf": ".pdf", "image/png": ".png"}  # the better first


class score(nodes.General, nodes.Element):
    """Stands for a score until the builder is known: all builders share one doctree."""


def _text(argument: str | None) -> str:
    return (argument or "").strip()


class MusicXML(SphinxDirective):
    optional_arguments = 1
    final_argument_whitespace = True
    has_content = True
    option_spec: ClassVar[OptionSpec] = {
        **dict.fromkeys([*_WORDS, "caption", "alt", "name"], _text),
        "class": directives.class_option,
        "align": lambda argument: directives.choice(argument, ("left", "center", "right")),
    }

    def run(self) -> Sequence[nodes.Node]:
        try:
            wanted = self._request()
            for path in wanted.files():
                self.env.note_dependency(str(path))
            pictures = _pictures(self.env, wanted)
        except EngraveError as error:
            self._warn("error", str(error))
            return []
        for code, message in pictures.warnings:
            self._warn(code, message)
        alt = wanted.alt or pictures.title or UNTITLED
        node = score(request=wanted, svgs=pictures.svgs, alt=alt)
        self.set_source_info(node)
        return [self._wrapped(node)]

    def _request(self) -> Request:
        argument, text = "".join(self.arguments), "\n".join(self.content)
        source: Path | str
        if argument.startswith("<"):  # XML with no blank line before it
            source = f"{argument}\n{text}"
        elif bool(argument) == bool(text.strip()):
            raise ReadError("give either a score's file or its XML")
        else:
            source = Path(self.env.relfn2path(argument)[1]) if argument else text
        stated = {word: value for word, value in self.options.items() if word in _WORDS}
        folder = Path(self.env.doc2path(self.env.docname)).parent
        site = dict(self.config.engrave_options)
        return request(source, stated, site, self.options.get("alt"), folder)

    def _wrapped(self, node: score) -> nodes.Element:
        classes = ["engrave-score", *self.options.get("class", ())]
        caption, align = self.options.get("caption"), self.options.get("align")
        wrapper = (nodes.figure if caption or align else nodes.container)("", node, classes=classes)
        self.set_source_info(wrapper)
        if caption:  # as plain text, not parsed for markup
            wrapper.append(nodes.caption(caption, caption, support_smartquotes=False))
            self.set_source_info(wrapper[-1])
        if align:
            wrapper["align"] = align
        self.add_name(wrapper)
        return wrapper

    def _warn(self, code: str, message: str) -> None:
        where = self.get_location()
        _logger.warning("musicxml: %s", message, location=where, type="engrave", subtype=code)


def _resolve(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Inline SVG for the web; an image for builders that take one; else the `alt` text."""
    builder = app.builder
    media_type = next((kind for kind in _SUFFIXES if kind in builder.supported_image_types), None)
    for number, node in enumerate(list(doctree.findall(score)), 1):
        shown: list[nodes.Element] = []
        if builder.format == "html" and builder.name != "epub":
            markup = "".join(unique(svg, f"s{number}-") for svg in node["svgs"])
            shown = [nodes.raw("", markup, format="html")]
        elif media_type:
            shown = _images(app.env, docname, node, media_type)
        node.replace_self(shown or [nodes.paragraph(text=f"[{node['alt']}]")])


def _images(
    env: BuildEnvironment, docname: str, node: score, media_type: str
) -> list[nodes.Element]:
    wanted: Request = node["request"]
    stem = _cached(env, wanted, _SUFFIXES[media_type])
    paths = [files.page_path(stem, page) for page in range(1, len(node["svgs"]) + 1)]
    try:
        if not all(path.is_file() for path in paths):
            for page, path in zip(wanted.document().pages, paths, strict=False):
                page.save(path)
    except EngraveError as error:
        _logger.warning("musicxml: %s", error, location=node, type="engrave", subtype="error")
        return []
    for path in paths:
        env.images.add_file(docname, str(path))
    return [
        nodes.image(uri=str(path), candidates={media_type: str(path)}, alt=node["alt"])
        for path in paths
    ]


def _pictures(env: BuildEnvironment, wanted: Request) -> Pictures:
    """Cached in a file, which parallel readers can share because it is saved atomically."""
    path = _cached(env, wanted, ".json")
    if path.is_file():
        return Pictures(*json.loads(path.read_bytes()))
    pictures = wanted.pictures()
    files.save([(path, json.dumps(pictures).encode())])
    return pictures


def _cached(env: BuildEnvironment, wanted: Request, suffix: str) -> Path:
    folder = Path(env.doctreedir, "engrave")
    folder.mkdir(parents=True, exist_ok=True)
    return folder / f"score-{wanted.key()}{suffix}"


def setup(app: Sphinx) -> dict[str, object]:
    app.add_config_value("engrave_options", {}, "env", types=[dict])
    app.add_node(score)
    app.add_directive("musicxml", MusicXML)
    app.connect("doctree-resolved", _resolve)
    return {
        "version": __version__,
        "env_version": int.from_bytes(__version__.encode()),  # a new release draws anew
        "parallel_read_safe": True,
        "parallel_write_safe": True,
    }
