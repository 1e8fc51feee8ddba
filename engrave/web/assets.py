"""The style sheet and the script, which a page gets once, and only if its music needs them."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import Final

# Each file, its element, and what shows that it is needed. A page's text cannot match: its
# quotes and brackets are escaped.
_ASSETS: Final = (
    ("music.css", "style", ('<span class="engrave-music', "<engrave-player ")),
    ("player.js", "script", ("<engrave-player ",)),
)


def assets(html: str) -> str:
    """The elements that this HTML needs."""
    needed = (asset for asset in _ASSETS if any(sign in html for sign in asset[2]))
    return "".join(_element(name, tag) for name, tag, _ in needed)


@cache
def _element(name: str, tag: str) -> str:
    lines = Path(__file__).with_name(name).read_text(encoding="utf-8").splitlines()
    code = (line.strip() for line in lines if not line.lstrip().startswith(("//", "/*")))
    text = "\n".join(filter(None, code))
    return f"<{tag}>{text}</{tag}>"
