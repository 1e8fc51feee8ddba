"""A web page that needs no other file and no script."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Final

from engrave.display.sheet import Sheet
from engrave.write.markup import escape
from engrave.write.svg import UNTITLED, svg

_PAGE: Final = """<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="{schemes}">
<title>{title}</title>
<style>
body {{ margin: 0; padding: 1px 0; background: color-mix(in srgb, Canvas 88%, gray) }}
svg.engrave {{
  display: block; max-width: 100%; height: auto; margin: min(1.5rem, 2vw) auto;
  color: CanvasText; background: Canvas; box-shadow: 0 1px 6px #0003;
}}
@media print {{
  @page {{ margin: 0 }}
  body {{ padding: 0; background: none }}
  svg.engrave {{ max-height: 100vh; margin: 0 auto; box-shadow: none; break-inside: avoid }}
}}
</style>
</head>
<body>
<main>
{pictures}
</main>
</body>
</html>
"""


def html(sheets: Sequence[Sheet]) -> str:
    """It follows the reader's dark mode, unless colours were chosen that might vanish in it."""
    chosen = sheets[0].ink or sheets[0].background
    return _PAGE.format(
        schemes="light" if chosen else "light dark",
        title=escape(sheets[0].title or UNTITLED),
        pictures="\n".join(svg(sheet, inline=True) for sheet in sheets),
    )


def fitted(picture: str) -> str:
    """Inline SVG that shrinks to its column, on a page whose style sheets are not ours."""
    return picture.replace("<svg ", '<svg style="max-width:100%;height:auto" ', 1)
