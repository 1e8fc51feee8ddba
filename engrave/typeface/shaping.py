"""Characters to positioned glyphs, through HarfBuzz."""

from __future__ import annotations

from itertools import pairwise
from typing import Final

import uharfbuzz as hb

from engrave.typeface.face import Face

_NO_LIGATURES: Final = {"liga": False, "clig": False}  # they would not open up with the rest
_KERNS_STOPS_AWAY: Final = "petalumascript.otf"  # so far under a letter that "c." reads as "ç"

Placed = tuple[int, float, float, str]  # a glyph's id, x, y and the characters that it stands for


def shape(
    text: str,
    face: Face,
    size: float,
    rtl: bool = False,
    lang: str | None = None,
    spacing: float = 0.0,
) -> tuple[list[Placed], tuple[float, float, float, float] | None, float]:
    """The glyphs of a text of one direction, the box of their ink if any, and their advance.

    They are in visual order, y down, from the left end of the baseline. `spacing` is added after
    each letter, in ems.
    """
    buffer = hb.Buffer()
    buffer.add_codepoints(list(map(ord, text)))
    buffer.direction = "rtl" if rtl else "ltr"
    # Left unset, the language would come from the process's locale.
    buffer.language = lang if lang and lang.isascii() else "und"
    buffer.guess_segment_properties()
    features = _NO_LIGATURES if spacing else {}
    if face.path.name == _KERNS_STOPS_AWAY and ("." in text or "," in text):
        features = features | {"kern": False}
    hb.shape(face.font, buffer, features)

    infos = buffer.glyph_infos
    clusters = [info.cluster for info in infos]
    texts = {start: text[start:end] for start, end in pairwise([*sorted(set(clusters)), None])}
    scale = size / face.units
    glyphs, boxes, pen = [], [], 0.0
    for index, position in enumerate(buffer.glyph_positions or ()):
        gid, cluster = infos[index].codepoint, clusters[index]
        x, y = pen + position.x_offset * scale, -position.y_offset * scale
        glyphs.append((gid, x, y, texts.pop(cluster, "")))
        left, top, right, bottom = face.box(gid)
        if left != right:
            boxes.append((x + left * size, y + top * size, x + right * size, y + bottom * size))
        pen += position.x_advance * scale
        if spacing and clusters[index + 1 : index + 2] != [cluster]:
            pen += spacing * size
    if not boxes:
        return glyphs, None, pen
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return glyphs, (min(lefts), min(tops), max(rights), max(bottoms)), pen
