"""Images whose file is a score: `image`, `figure`, and MyST's `![](song.mxl)`."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any, Final
from urllib.parse import unquote

from docutils import nodes, utils
from sphinx.transforms import SphinxTransform

from engrave.batch.plan import SCORE_SUFFIXES
from engrave.embed.shown import Problem
from engrave.embed.sphinx.reading import Place, score_node
from engrave.layout.pages.paper import STAFF_SIZE
from engrave.options.values import MILLIMETRES, NARROWEST
from engrave.web.layouts import COLUMN

_LENGTH: Final = r"([0-9]+\.?[0-9]*|\.[0-9]+) *([a-z]*|%)"
_UNITS: Final = MILLIMETRES | {"pc": 25.4 / 6, "em": 25.4 / 6, "rem": 25.4 / 6, "ex": 25.4 / 12}


class ScoreImages(SphinxTransform):
    default_priority = 400  # after substitutions are made, and before images are collected

    def apply(self, **_: Any) -> None:
        for image in list(self.document.findall(nodes.image)):
            if not image["uri"].lower().endswith(SCORE_SUFFIXES):
                continue
            if isinstance(image.parent, nodes.substitution_definition):
                image.parent.remove(image)  # each use has its own copy
                continue
            node, link = self._score(image) or nodes.inline(), _with_link(image)
            image.replace_self(node)
            if link is not image and not isinstance(link.parent, nodes.TextElement):
                # Writers let only an image's link stand outside a paragraph.
                link.parent.replace(link, paragraph := nodes.paragraph())
                paragraph.append(link)

    def _score(self, image: nodes.image) -> nodes.inline | None:
        place = Place("image", *utils.get_source_line(image))
        if "://" in image["uri"]:
            place.warn(Problem("error", "a score is read from a file, never from a URL"))
            return None
        paths = [Path(self.env.relfn2path(n)[1]) for n in (image["uri"], unquote(image["uri"]))]
        path = paths[0] if paths[0].exists() else paths[1]
        stated, size, height = _sized(image)
        # Docutils fills in the file's name where no text is given.
        alt = None if image.get("alt") == image["uri"] else image.get("alt")
        node = score_node(self.env, place, path, stated, alt=alt, size=size, height=height)
        if node is not None:
            holder = _with_link(image).parent
            inline = isinstance(holder, nodes.TextElement) and len(holder) > 1
            node["engrave"] = node["engrave"]._replace(inline=inline, align=image.get("align"))
            (holder if isinstance(holder, nodes.figure) else node)["classes"] += ["engrave-score"]
        return node


def _with_link(image: nodes.image) -> nodes.Element:
    return image.parent if isinstance(image.parent, nodes.reference) else image


def _sized(image: nodes.image) -> tuple[dict[str, object], str | None, str | None]:
    """Options, width and height. Lines are broken for the width, so the staff keeps its size."""
    scale = image.get("scale", 100) / 100
    if width := re.fullmatch(_LENGTH, str(image.get("width", ""))):
        length, unit = float(width[1]) * scale, width[2] or "px"
        if unit == "%":
            return {"width": f"{min(length, 100):g}%"}, None, None
        line = max(length * _UNITS[unit], NARROWEST) if unit in _UNITS else COLUMN
        return {"width": line}, f"{length:g}{unit}", None
    if height := re.fullmatch(_LENGTH, str(image.get("height", ""))):
        return {}, None, f"{float(height[1]) * scale:g}{height[2] or 'px'}"
    if scale != 1:
        return {"width": COLUMN * min(scale, 1), "staff_size": STAFF_SIZE * scale}, None, None
    return {}, None, None
