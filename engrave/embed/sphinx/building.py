"""What each builder gets: inline SVG for the web, images for books, and else the `alt` text."""

from __future__ import annotations

from itertools import count, takewhile
from pathlib import Path
from typing import Any, Final

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.writers.latex import LaTeXTranslator

from engrave.diagnostics import EngraveError
from engrave.embed.request import Request
from engrave.embed.shown import Problem, key, wrapper_style
from engrave.embed.slices import slices
from engrave.embed.sphinx.reading import Place, Score, cache_folder
from engrave.formats import output_for
from engrave.page import Page
from engrave.web.assets import assets
from engrave.write import files
from engrave.write.markup import escape

_FORMATS: Final = {"application/pdf": "pdf", "image/png": "png"}  # the better first
_KEPT_WHOLE: Final = 90.0  # millimetres: a taller picture leaves too large a gap at a page's foot
_FLOATING: Final = ("left", "right")


class breakable(nodes.General, nodes.Element):
    """Holds a figure that LaTeX sets in the text, since a float cannot break over pages."""


def allow_breaks(writer: LaTeXTranslator, node: breakable) -> None:
    node["in_minipage"], writer.in_minipage = writer.in_minipage, 1  # where floats are not allowed


def float_again(writer: LaTeXTranslator, node: breakable) -> None:
    writer.in_minipage = node["in_minipage"]


def resolve(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    builder = app.builder
    media_type = next((kind for kind in _FORMATS if kind in builder.supported_image_types), None)
    scores = [node for node in doctree.findall(nodes.inline) if "engrave" in node]
    for number, node in enumerate(scores, 1):
        if builder.format == "html" and builder.name != "epub":
            _as_html(node, f"s{number}-")
        elif media_type and (images := _images(app.env, docname, node, media_type)):
            _as_images(node, images, builder.format == "latex")
        elif isinstance(node.parent, nodes.TextElement):
            del node["engrave"]
        else:
            node.replace_self(nodes.paragraph(text=node.astext()))


def add_assets(app: Sphinx, page: str, template: str, context: dict[str, Any], *_: object) -> None:
    if needed := assets(context.get("body", "")):
        context["body"] = needed + context["body"]


def _as_html(node: nodes.inline, prefix: str) -> None:
    score: Score = node["engrave"]
    html, width, holder = score.shown.unique(prefix), score.shown.width, node.parent
    if width and _floats_unsized(holder):
        holder["width"], width = width, None
    framed = isinstance(holder, nodes.figure)  # which has its own margins and alignment
    if width or score.align or node["classes"] or node["ids"] or not framed:
        block = not (score.inline or framed)
        tag = "span" if isinstance(holder, nodes.TextElement) or not block else "div"
        style = wrapper_style(width, score.align, block)
        anchors = "".join(f'<span id="{escape(name)}"></span>' for name in node["ids"])
        classes = f' class="{escape(" ".join(node["classes"]))}"' if node["classes"] else ""
        html = f'<{tag}{classes} style="{style}">{anchors}{html}</{tag}>'
    holder[holder.index(node)] = nodes.raw("", html, format="html")


def _floats_unsized(holder: nodes.Element) -> bool:
    """A float is only as wide as it is told to be, so a share of the column must be its own."""
    return holder.get("align") in _FLOATING and "width" not in holder


def _as_images(node: nodes.Element, images: list[nodes.image], latex: bool) -> None:
    if latex and len(images) > 1:
        if _within(node, nodes.entry):
            message = "a table cell cannot break over pages, so this score may run off the paper"
            Place("score", node.source, node.line).warn(Problem("too-tall", message))
        if isinstance(node.parent, nodes.reference) and len(node.parent) == 1:
            node = node.parent  # a link would hold the systems in one line of text
    for image in images if latex and _within(node, nodes.caption, nodes.title) else ():
        image.attributes.pop("align", None)  # its \raisebox breaks where LaTeX copies the text
    if len(images) > 1 and isinstance(node.parent, nodes.paragraph) and len(node.parent) == 1:
        node = node.parent
    figure = node.parent
    if len(images) == 1 and "width" in images[0] and _floats_unsized(figure):
        figure["width"], images[0]["width"] = images[0]["width"], "100%"
    if len(images) == 1 or not latex or isinstance(figure, nodes.TextElement):
        spaced = [part for image in images for part in (nodes.Text(" "), image)]
        node.replace_self(spaced[1:] if isinstance(figure, nodes.TextElement) else images)
        return
    # Each is a paragraph, so that a page can end after it; but the last keeps its caption.
    ends = [nodes.raw("", r"\par", format="latex") for _ in images]
    if isinstance(figure, nodes.figure):
        ends[-1] = nodes.raw("", r"\par\nopagebreak" if figure[1:] else "", format="latex")
        figure.attributes.pop("align", None)
        figure.parent.replace(figure, wrapper := breakable())
        wrapper.append(figure)
    node.replace_self([part for pair in zip(images, ends, strict=True) for part in pair])


def _within(node: nodes.Element, *kinds: type[nodes.Element]) -> bool:
    parent = node.parent
    return parent is not None and (isinstance(parent, kinds) or _within(parent, *kinds))


def _images(
    env: BuildEnvironment, docname: str, node: nodes.inline, media_type: str
) -> list[nodes.image]:
    score: Score = node["engrave"]
    wanted, format = score.request, _FORMATS[media_type]
    stem = cache_folder(env) / f"score-{key(wanted, score.shown.stamp)}.{format}"
    paths = list(takewhile(Path.is_file, (files.page_path(stem, page) for page in count(1))))
    try:
        if not paths:
            stem.parent.mkdir(parents=True, exist_ok=True)
            pictures = enumerate((page.encoded(output_for(format)) for page in _pages(wanted)), 1)
            paths = files.save([(files.page_path(stem, at), data) for at, data in pictures])
    except EngraveError as error:
        Place("score", node.source, node.line).warn(Problem("error", str(error)))
        return []
    stated = {"width": wanted.size, "height": wanted.height, "align": score.align}
    attributes = {name: value for name, value in stated.items() if value}
    for path in paths:
        env.images.add_file(docname, str(path))
    return [
        nodes.image(uri=str(path), candidates={media_type: str(path)}, alt=score.alt, **attributes)
        for path in paths
    ]


def _pages(wanted: Request) -> list[Page]:
    pages = list(wanted.document().pages)
    if not wanted.choices.width or wanted.height or pages[0].size[1] <= _KEPT_WHOLE:
        return pages
    return [Page(sheet, 1, wanted.choices.limits.image_pixels) for sheet in slices(pages[0].sheet)]
