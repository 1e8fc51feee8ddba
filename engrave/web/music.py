"""A score as HTML, all of it elements that may stand in a paragraph."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Final

from engrave.display.sheet import Sheet
from engrave.records import NamedTuple
from engrave.web.layouts import LEGIBLE, Engraving, layouts, width_of
from engrave.write.html import fitted
from engrave.write.svg import draw, svg

_CONTROLS: Final = 70.0  # millimetres: the player's, under a score that is narrower


class Music(NamedTuple):
    html: str
    least: float  # millimetres: in less room even its narrowest layout is hard to read


def music(
    engraving: Engraving, alt: str | None = None, *, fills: bool = False, reflows: bool = True
) -> Music:
    """It shrinks to its column, or with `fills` always takes the column's width."""
    choices = engraving.choices
    found = layouts(engraving) if reflows else [[page.sheet for page in engraving.pages]]
    widths = [width_of(sheets) for sheets in found]
    pictures = [[fitted(svg(s, inline=True, alt=alt), fills) for s in sheets] for sheets in found]
    playing = _playing(engraving, found, pictures) if choices.play else ""
    html = "".join(pictures[-1])
    for wider, width in zip(pictures[-2::-1], widths[-2::-1], strict=True):
        html = _choice("".join(wider), width * LEGIBLE, html)
    if playing or fills or len(found) > 1:
        tag = "engrave-player" if playing else "span"
        classes = "engrave-music engrave-fills" if fills else "engrave-music"
        width = max(widths[0], _CONTROLS if playing else 0.0)
        if len(found) == 1:
            html = f'<span class="engrave-layout">{html}</span>'
        style = f"--engrave-width:{width:.2f}mm"
        html = f'<{tag} class="{classes}" style="{style}"{playing}>{html}</{tag}>'
    return Music(html, widths[-1] * LEGIBLE)


def _choice(wide: str, least: float, narrow: str) -> str:
    """Where the style sheet is lost, as in a feed, the wide layout shows alone."""
    return (
        f'<span class="engrave-choice" style="display:block;font-size:{least:.2f}mm">'
        f'<span class="engrave-layout" style="display:block;font-size:0">{wide}</span>'
        f'<span class="engrave-layout" style="display:none">{narrow}</span></span>'
    )


def _playing(
    engraving: Engraving, found: Sequence[Sequence[Sheet]], pictures: list[list[str]]
) -> str:
    """Numbers the heads in the pictures, and gives the player's attributes."""
    from engrave.web.player import attributes, numbered

    shown: set[int] = set()
    for sheets, layout in zip(found, pictures, strict=True):
        for at, drawn in enumerate(map(draw, sheets)):
            layout[at] = numbered(layout[at], drawn.key)
            shown.update(drawn.notes)
    in_part = engraving.choices.pages or engraving.choices.incipit
    return attributes(engraving.heard(), shown if in_part else None)
