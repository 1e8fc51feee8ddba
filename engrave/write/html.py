"""A web page that needs no other file."""

from __future__ import annotations

from typing import Final

from engrave.display.sheet import Sheet
from engrave.records import replace
from engrave.write.markup import data_uri, escape
from engrave.write.svg import UNTITLED, svg

_PAGE: Final = """<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="{schemes}">
<title>{title}</title>
{head}
<style>
body {{ margin: 0; padding: 1px 0; background: color-mix(in srgb, Canvas 88%, gray) }}
main .engrave-music {{ display: grid; justify-content: center; --engrave-controls: center }}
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
{body}
</main>
</body>
</html>
"""


def html(first: Sheet, head: str, body: str) -> str:
    """It follows the reader's dark mode, unless colours were chosen that might vanish in it."""
    return _PAGE.format(
        schemes="light" if first.ink or first.background else "light dark",
        title=escape(first.title or UNTITLED),
        head=head,
        body=body,
    )


def fitted(picture: str, fills: bool = False) -> str:
    """Inline SVG that shrinks to its column or fills it, whatever the page's style sheets."""
    width = "width" if fills else "max-width"
    return picture.replace("<svg ", f'<svg style="{width}:100%;height:auto" ', 1)


def on_paper(sheet: Sheet) -> str:
    """SVG to show as an image, which cannot follow a dark theme, so it brings its own paper."""
    return svg(replace(sheet, background=sheet.background or "#ffffff"))


def for_a_notebook(body: str, first: Sheet, remark: str = "") -> str:
    """Until a notebook is trusted, Jupyter removes the tags that it does not know.

    An `svg` then leaves only its title, which is made too small to see. A `template`, which
    browsers never show, leaves an image of the first page.
    """
    source = data_uri("image/svg+xml", on_paper(first).encode())
    image = f'<img alt="{escape(first.title or UNTITLED)}" src="{source}">'
    return f'<div style="font-size:0">{body}</div><template>{image}{remark}</template>'
