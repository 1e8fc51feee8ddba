import os
import re
import time

import pytest
from little_scores import HOSTILE, flawed, put, song
from PIL import Image
from sites import SPHINX_CONF, WIDE, heads, parsed, sphinx

import engrave
from engrave.embed.request import Request

INDEX = f"""\
Songs
=====

.. musicxml:: scores/a.xml
   :measures: 2-3
   :parts: Voice
   :no-title:
   :caption: The *second* phrase of :doc:`guide/page`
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
    put(tmp_path / "conf.py", SPHINX_CONF)
    put(tmp_path / "index.rst", INDEX)
    put(tmp_path / "guide" / "page.md", MYST)
    put(tmp_path / "scores" / "a.xml")
    return tmp_path


def page(site, name="html/index.html"):
    return parsed(site / "_build" / name)


def touch(path):
    later = time.time() + 10
    os.utime(path, (later, later))


def tex(site):
    assert sphinx(site, "latex") == ""
    return (site / "_build" / "latex" / "s.tex").read_text(encoding="utf-8")


@pytest.fixture
def alone(tmp_path):
    """Makes a site of one page."""

    def made(text, name="index.rst", conf=""):
        put(tmp_path / "conf.py", SPHINX_CONF + conf)
        put(tmp_path / "a.xml")
        put(tmp_path / name, ("T\n=\n\n" if name.endswith("rst") else "# T\n\n") + text)
        return tmp_path

    return made


def test_one_site_as_html_latex_and_text(site):
    assert sphinx(site) == ""
    html = page(site)
    assert heads(html) == [8, 20, 20, 5]
    assert heads(page(site, "html/guide/page.html")) == [4]
    assert set(html.xpath("//svg/@fill")) == {"currentColor"}
    assert html.xpath(f"{WIDE}/title/text()") == ["Two bars", "Little Song", "Little Song", HOSTILE]
    (caption,) = html.xpath("//figure[@id='bars']//*[@class='caption-text']")
    assert (caption.findtext("em"), caption.xpath("a/@href")) == ("second", ["guide/page.html"])
    assert not html.xpath("//*[@role='main']//script")
    assert len(html.xpath("//@id")) == len(set(html.xpath("//@id")))

    source = tex(site)
    pictures = re.findall(r"\\sphinxincludegraphics\{\{([\w-]+)\}\.pdf\}", source)
    assert len(pictures) == 5
    for name in pictures:
        assert (site / "_build" / "latex" / f"{name}.pdf").read_bytes().startswith(b"%PDF")

    assert sphinx(site, "text") == ""
    assert "[Two bars]" in (site / "_build" / "text" / "index.txt").read_text(encoding="utf-8")

    assert sphinx(site, "texinfo") == ""
    assert len(list((site / "_build" / "texinfo").rglob("*.png"))) == 4


def test_pages_read_in_parallel_and_joined_keep_their_ids_apart(site):
    for number in range(6):
        put(site / "guide" / f"{number}.md", MYST)
    assert sphinx(site, "singlehtml", parallel=2) == ""
    html = page(site, "singlehtml/index.html")
    assert heads(html) == [8, 20, 20, 5] + [4] * 7
    assert len(html.xpath("//svg//@id")) == len(set(html.xpath("//svg//@id")))


def test_only_a_changed_score_is_engraved_again(site, monkeypatch):
    sphinx(site)
    engraved, document = [], Request.document
    monkeypatch.setattr(Request, "document", lambda it: engraved.append(it.source) or document(it))
    touch(put(site / "scores" / "a.xml", song(5)))
    sphinx(site)
    assert heads(page(site)) == [8, 25, 25, 5]
    assert engraved == [site / "scores" / "a.xml"] * 3


def test_a_bad_score_is_a_warning_at_its_line(site):
    put(site / "scores" / "flawed.xml", flawed())
    blocks = ["missing.xml", "../scores/a.xml\n   :measures: 9", "../scores/flawed.xml", ""]
    put(site / "guide" / "bad.rst", "Bad\n===" + "".join(f"\n\n.. musicxml:: {b}" for b in blocks))
    warnings = sphinx(site)
    assert re.findall(r"bad\.rst:(\d+): WARNING: musicxml", warnings) == ["4", "6", "9", "11"]
    assert "bars are 1-4" in warnings
    assert heads(page(site, "html/guide/bad.html")) == [20]


def test_the_player_comes_once_and_only_where_it_is_asked_for(site):
    put(site / "guide" / "heard.rst", "H\n=" + "\n\n.. musicxml:: /scores/a.xml\n   :play:" * 2)
    assert sphinx(site) == ""
    scripts = "//script[contains(., 'engrave-player')]"
    heard = page(site, "html/guide/heard.html")
    assert (len(heard.xpath(scripts)), len(heard.xpath("//engrave-player"))) == (1, 2)
    assert not page(site).xpath(scripts)
    assert "customel" not in (site / "_build" / "html" / "searchindex.js").read_text().lower()


IMAGES = """\
.. figure:: a.xml
   :name: whole
   :width: 100%

   A *caption*

.. image:: /a.xml
   :width: 400
   :align: center
   :alt: Four bars
   :class: mine
   :target: https://example.org/

.. image:: a.xml
   :height: 2cm

.. image:: a.xml
   :scale: 50

.. |bars| image:: a.xml

Sing |bars| as in :numref:`whole`.
"""


def test_images_and_figures_take_scores(alone):
    site = alone(IMAGES)
    assert sphinx(site) == ""
    html = page(site)
    assert heads(html) == [20] * 5
    assert not html.xpath("//*[@role='main']//img")
    assert html.xpath("//figure[@id='whole']//em/text()") == ["caption"]
    (linked,) = html.xpath("//a[@href='https://example.org/']/*[@class='engrave-score mine']")
    assert "width:400px" in linked.get("style") and "auto" in linked.get("style")
    assert linked.findtext(".//svg/title") == "Four bars"
    *_, halved, plain = (
        float(svg.get("width")[:-2]) / float(svg.get("viewbox").split()[2])
        for svg in html.xpath(WIDE)
    )
    assert halved == pytest.approx(plain / 2, rel=0.01)
    assert html.xpath("//p[starts-with(., 'Sing')]//svg")
    assert re.findall(r"includegraphics(\[.*?\])?\{", tex(site))[:3] == [
        r"[width=1.000\linewidth]",
        r"[width=400\sphinxpxdimen]",
        "[height=2cm]",
    ]


def test_myst_takes_images_and_abc(alone):
    text = (
        "![Bars](<my song.xml>)\n\n```{figure} a.xml\nA *caption*\n```\n\n"
        "```{abc}\n:caption: A **fifth**\n:source:\n[CG]4 |]\n```\n\nA triad, {abc}`[CEG]`."
        "\n\n```abc\nC\n```"
    )
    site = alone(text, "index.md", "myst_fence_as_directive = ['abc']")
    put(site / "my song.xml", song(1))
    assert sphinx(site) == ""
    html = page(site)
    assert heads(html) == [5, 20, 2, 3, 1]
    assert html.xpath("//figcaption//strong/text()") == ["fifth"]
    assert html.xpath("string(//pre)").strip() == "[CG]4 |]"


ABC = """\
.. abc::

   [FAc]2 [GBd]2 | [CEG]4 |]

.. abc:: CDE

.. abc::
   K:D
   DEFG

.. abc:: book.abc
   :tune: 2

The chord :abc:`[CEGB]`
-----------------------

.. contents::
"""


def test_abc_as_a_body_an_argument_a_file_and_a_role(alone):
    site = alone(ABC)
    put(site / "book.abc", "X:1\nK:C\nC\n\nX:2\nK:C\nCD\n")
    assert sphinx(site) == ""
    assert heads(page(site))[:5] == [9, 3, 4, 2, 4]
    assert "includegraphics" in tex(site)
    assert sphinx(site, "text") == ""
    assert "The chord [[CEGB]]" in (site / "_build" / "text" / "index.txt").read_text()


@pytest.mark.parametrize(
    ("name", "text", "place"),
    [
        ("index.rst", ".. abc::\n   :alt: a\n\n   CDEF |\n   GA !nonsense! B", (8, 7)),
        ("index.rst", ".. note::\n\n   .. abc::\n      CD\n      !nonsense! B", (8, 7)),
        ("index.rst", "Some words\nand :abc:`C !nonsense! D`.", (5, 13)),
        ("index.md", "```{abc}\n:alt: a\nCDEF |\nGA !nonsense! B\n```", (6, 4)),
        ("index.md", "Some words\nand {abc}`C !nonsense! D`.", (4, 13)),
    ],
)
def test_a_fault_in_abc_is_told_at_the_authors_own_line(alone, name, text, place):
    told = re.search(rf"{name}:(\d+): WARNING: abc: .*\(column (\d+)\)", sphinx(alone(text, name)))
    assert (int(told[1]), int(told[2])) == place


def test_a_long_score_breaks_over_latex_pages_between_its_systems(alone):
    site = alone(".. musicxml:: long.xml\n   :caption: Long\n\n.. figure:: a.xml\n\n   Short")
    put(site / "long.xml", song(60))
    source = tex(site)
    long, short = source.split(r"\begin{figure}")  # a float cannot break, so only one is
    systems = engrave.render(song(60), width=165, margins=0).pages[0].svg().count('"system"')
    assert len(re.findall(r"\\sphinxincludegraphics.*\s*\\par", long)) == systems > 5
    assert r"\captionof{figure}{Long}" in long
    assert short.count("sphinxincludegraphics") == 1


def test_in_latex_a_linked_score_breaks_too_and_a_caption_holds_notes(alone):
    linked = ".. image:: long.xml\n   :width: 45%\n   :target: a.xml\n\n"
    site = alone(linked + ".. abc::\n   :caption: It ends on :abc:`C4`\n\n   CDEF|")
    put(site / "long.xml", song(60))
    long, captioned = tex(site).split(r"\begin{figure}")
    assert len(re.findall(r"\\sphinxincludegraphics.*\s*\\par", long)) > 5
    assert (captioned.count("sphinxincludegraphics"), "raisebox" in captioned) == (2, False)


def test_every_option_is_taken_and_paths_start_at_the_page(site):
    put(site / "guide" / "thick.toml", "stem_width = 0.3")
    (site / "guide" / "type").mkdir()
    options = ":style: thick.toml\n:fonts: type\n:transpose: M2\n:hide: lyric\n:highlight: 2"
    put(site / "guide" / "page.md", f"# P\n\n```{{musicxml}} /scores/a.xml\n{options}\n```")
    assert sphinx(site) == ""
    svg = page(site, "html/guide/page.html").xpath(WIDE)[0]
    assert svg.xpath(".//@data-pitch")[0] == "D4"
    assert set(svg.xpath(".//*[@class='stem']/@width")) == {"3"}
    assert svg.xpath(".//*[@class='highlight']") and not svg.xpath(".//*[@class='lyric']")


def test_the_cache_notices_a_changed_style_file(alone):
    site = alone(".. musicxml:: a.xml", conf="engrave_options = {'style': 'house.toml'}")
    for width in (2, 3):
        touch(put(site / "house.toml", f"stem_width = 0.{width}"))
        assert sphinx(site) == ""
        assert set(page(site).xpath("//*[@class='stem']/@width")) == {str(width)}


def test_the_cache_notices_a_picture_that_appears_or_changes(alone):
    site = alone(".. musicxml:: a.xml")
    image = '<image source="sign.png" type="image/png"/>'
    put(
        site / "a.xml",
        song(extra=f"<direction><direction-type>{image}</direction-type></direction>"),
    )
    assert "a picture is left out" in sphinx(site)
    web, printed = set(), set()
    for colour in ("red", "blue"):
        Image.new("RGB", (20, 20), colour).save(site / "sign.png")
        touch(site / "sign.png")
        assert sphinx(site) == ""
        web.add(page(site).xpath("//image")[0].get("xlink:href"))
        printed.add(re.search(r"includegraphics.*", tex(site))[0])
    assert len(web) == len(printed) == 2


def test_the_cache_notices_a_changed_member_of_an_opus(alone):
    site = alone(".. musicxml:: opus.xml")
    links = '<score xlink:href="a.xml"/><score xlink:href="b.xml"/>'
    put(site / "opus.xml", f'<opus xmlns:xlink="http://www.w3.org/1999/xlink">{links}</opus>')
    for bars in (1, 2):
        touch(put(site / "b.xml", song(bars)))
        assert sphinx(site) == ""
        assert sum(heads(page(site))) == 20 + 5 * bars


def test_a_new_version_engraves_everything_again(alone, monkeypatch):
    site = alone(".. musicxml:: a.xml")
    sphinx(site)
    engraved, document = [], Request.document
    monkeypatch.setattr(Request, "document", lambda it: engraved.append(it.source) or document(it))
    sphinx(site, freshenv=True)
    assert not engraved
    monkeypatch.setattr(engrave, "__version__", "99.0")
    sphinx(site)
    assert engraved == [site / "a.xml"]
