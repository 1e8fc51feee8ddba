"""Scores in Sphinx: `extensions = ["engrave.embed.sphinx"]`."""

from __future__ import annotations

from sphinx.application import Sphinx

import engrave
from engrave.embed.sphinx.building import add_assets, allow_breaks, breakable, float_again, resolve
from engrave.embed.sphinx.directives import ABC, MusicXML, abc_role
from engrave.embed.sphinx.images import ScoreImages


def setup(app: Sphinx) -> dict[str, object]:
    app.add_config_value("engrave_options", {}, "env", types=[dict])
    app.add_directive("musicxml", MusicXML)
    app.add_directive("abc", ABC)
    app.add_role("abc", abc_role)
    app.add_transform(ScoreImages)
    app.add_node(breakable, latex=(allow_breaks, float_again))
    app.connect("doctree-resolved", resolve)
    app.connect("html-page-context", add_assets)
    return {
        "version": engrave.__version__,
        "env_version": int.from_bytes(engrave.__version__.encode()),  # a new release draws anew
        "parallel_read_safe": True,
        "parallel_write_safe": True,
    }
