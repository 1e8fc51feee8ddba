"""A whole document as a web page, and as a notebook's output."""

from __future__ import annotations

from typing import Final

from engrave.web.assets import assets
from engrave.web.layouts import Engraving
from engrave.web.music import music
from engrave.write.html import for_a_notebook, html

_NOTEBOOK_PAGES: Final = 10  # an opera would make a notebook too large to open


def web_page(engraving: Engraving) -> str:
    body = music(engraving).html
    return html(engraving.pages[0].sheet, assets(body), body)


def notebook_output(engraving: Engraving) -> str:
    """Each output brings its own style and script, since any other may be cleared."""
    engraving, more = trimmed(engraving), ""
    if engraving.pages[_NOTEBOOK_PAGES : _NOTEBOOK_PAGES + 1]:
        first = engraving.choices._replace(pages=((1, _NOTEBOOK_PAGES),))
        engraving = engraving._replace(pages=engraving.pages[:_NOTEBOOK_PAGES], choices=first)
        more = f"<p>The first {_NOTEBOOK_PAGES} pages. The rest are in <code>.pages</code>.</p>"
    body = music(engraving).html
    withheld = engraving.choices.play or engraving.pages[1:2]
    remark = "<p>Trust this notebook to see all of this output.</p>" if withheld else ""
    return assets(body) + for_a_notebook(body, engraving.pages[0].sheet, remark) + more


def trimmed(engraving: Engraving) -> Engraving:
    """Music that fits one page shows without the blank paper, unless a page was asked for."""
    choices = engraving.choices
    asked = choices.pages or choices.page_size or choices.margins or choices.layout == "encoded"
    if asked or choices.crop or engraving.pages[1:2]:
        return engraving
    cropped = choices._replace(crop=True)
    return engraving._replace(pages=engraving.again(cropped), choices=cropped)
