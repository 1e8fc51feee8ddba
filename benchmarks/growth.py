"""Scores of any size, made of the example."""

from __future__ import annotations

from copy import deepcopy
from pathlib import Path
from typing import Final
from xml.etree import ElementTree

EXAMPLE: Final = Path(__file__).parents[1] / "golden" / "example.musicxml"


def multiplied(folder: Path, bars: int, parts: int) -> Path:
    """The example with that many times its bars and its parts."""
    tree = ElementTree.parse(EXAMPLE)
    root = tree.getroot()
    listing = root.findall("part-list")[0]
    for part in root.findall("part"):
        part.extend([deepcopy(bar) for bar in list(part) * (bars - 1)])
        for number, bar in enumerate(part, 1):
            bar.set("number", str(number))
    for parent, tag in ((listing, "score-part"), (root, "part")):
        originals = parent.findall(tag)
        for copy in range(1, parts):
            for element in map(deepcopy, originals):
                element.set("id", f"{element.get('id')}-{copy}")
                parent.append(element)
    path = folder / f"{bars}-{parts}.musicxml"
    tree.write(path, encoding="utf-8")
    return path
