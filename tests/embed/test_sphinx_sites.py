import io
import os
import re
import time

import pytest
from little_scores import HOSTILE, flawed, put, song
from lxml import etree
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace, patch_docutils

from engrave.embed.request import Request

INDEX = f"""\
Songs
=====

.. musicxml:: scores/a.xml
   :measures: 2-3
   :parts: Voice
   :no-title:
   :caption: {HOSTILE}
   :alt: Two bars
   :name: bars

See :numref:`bars`.

.. musicxml:: scores/a.xml

.. musicxml:: /scores/a.xml

.. musicxml::
   :staff-size: 5

   {song(1, HOSTILE, "<b>&")}

.. toctree::
   :glob:

   guide/*
"""
MYST = """\
# Page

```{musicxml} ../scores/a.xml
:parts: Bass
:crop:
```
"""


@pytest.fixture
def site(tmp_path):
    extensions = ["engrave.embed.sphinx", "myst_parser"]
    put(tmp_path / "conf.py", f"project = 'S'\nextensions = {extensions}\nnumfig = True\n")
    put(tmp_path / "index.rst", INDEX)
    put(tmp_path / "guide" / "page.md", MYST)
    put(tmp_path / "scores" / "a.xml")
    return tmp_path


def build(site, builder="html", **options):
    """Gives the warnings. All builders share their doctrees, as under `make`."""
    warnings, out = io.StringIO(), site / "_build"
    with patch_docutils(site), docutils_namespace():
        folders = (site, site, out / builder, out / "doctrees")
        Sphinx(*folders, builder, status=None, warning=warnings, **options).build()
    return warnings.getvalue()


def page(site, name="html/index.html"):
    return etree.HTML((site / "_build" / name).read_bytes())


def heads(html):
    return [len(svg.xpath(".//*[contains(@class, 'notehead')]")) for svg in html.xpath("//svg")]


def test_one_site_as_html_latex_and_text(site):
    assert build(site) == ""
    html = page(site)
    assert heads(html) == [8, 20, 20, 5]
    assert heads(page(site, "html/guide/page.html")) == [4]
    assert set(html.xpath("//svg/@fill")) == {"currentColor"}
    assert html.xpath("//svg/title/text()") == ["Two bars", "Little Song", "Little Song", HOSTILE]
    assert html.xpath("string(//figure[@id='bars']//*[@class='caption-text'])") == HOSTILE
    assert not html.xpath("//*[@role='main']//script")
    assert len(html.xpath("//@id")) == len(set(html.xpath("//@id")))

    assert build(site, "latex") == ""
    source = (site / "_build" / "latex" / "s.tex").read_text(encoding="utf-8")
    pictures = re.findall(r"\\sphinxincludegraphics\{\{([\w-]+)\}\.pdf\}", source)
    assert len(pictures) == 5
    for name in pictures:
        assert (site / "_build" / "latex" / f"{name}.pdf").read_bytes().startswith(b"%PDF")

    assert build(site, "text") == ""
    assert "[Two bars]" in (site / "_build" / "text" / "index.txt").read_text(encoding="utf-8")

    assert build(site, "texinfo") == ""
    assert len(list((site / "_build" / "texinfo").rglob("*.png"))) == 4


def test_pages_read_in_parallel_and_joined_keep_their_ids_apart(site):
    for number in range(6):
        put(site / "guide" / f"{number}.md", MYST)
    assert build(site, "singlehtml", parallel=2) == ""
    html = page(site, "singlehtml/index.html")
    assert heads(html) == [8, 20, 20, 5] + [4] * 7
    assert len(html.xpath("//svg//@id")) == len(set(html.xpath("//svg//@id")))


def test_only_a_changed_score_is_engraved_again(site, monkeypatch):
    build(site)
    engraved, document = [], Request.document
    monkeypatch.setattr(Request, "document", lambda it: engraved.append(it.source) or document(it))
    later = time.time() + 10
    os.utime(put(site / "scores" / "a.xml", song(5)), (later, later))
    build(site)
    assert heads(page(site)) == [8, 25, 25, 5]
    assert engraved == [site / "scores" / "a.xml"] * 3


def test_a_bad_score_is_a_warning_at_its_line(site):
    put(site / "scores" / "flawed.xml", flawed())
    blocks = ["missing.xml", "../scores/a.xml\n   :measures: 9", "../scores/flawed.xml", ""]
    put(site / "guide" / "bad.rst", "Bad\n===" + "".join(f"\n\n.. musicxml:: {b}" for b in blocks))
    warnings = build(site)
    assert re.findall(r"bad\.rst:(\d+): WARNING: musicxml", warnings) == ["4", "6", "9", "11"]
    assert "bars are 1-4" in warnings
    assert heads(page(site, "html/guide/bad.html")) == [20]
