"""Builds little sites with each generator."""

import io

from lxml import etree
from mkdocs.commands.build import build
from mkdocs.config import load_config
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace, patch_docutils

SPHINX_CONF = """\
project = "S"
extensions = ["engrave.embed.sphinx", "myst_parser"]
numfig = True
"""
# What a wide screen shows: narrower layouts wait out of sight.
WIDE = ".//svg[@class='engrave'][not(ancestor::*[@style='display:none'])]"


def sphinx(site, builder="html", **options):
    """Gives the warnings. All builders share their doctrees, as under `make`."""
    warnings, out = io.StringIO(), site / "_build"
    with patch_docutils(site), docutils_namespace():
        folders = (site, site, out / builder, out / "doctrees")
        Sphinx(*folders, builder, status=None, warning=warnings, **options).build()
    return warnings.getvalue()


def mkdocs(site):
    build(load_config(str(site / "mkdocs.yml"), strict=True))


def parsed(path):
    return etree.HTML(path.read_text(encoding="utf-8"))


def heads(html):
    """How many each score has."""
    return [len(svg.xpath(".//*[contains(@class, 'notehead')]")) for svg in html.xpath(WIDE)]
