"""Builds sites of 500 two-bar examples: python -m benchmarks.site"""

from __future__ import annotations

import os
import random
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import indent
from typing import Final

PAGES: Final = 25
EXAMPLES: Final = 20  # on each page


def example(chance: random.Random) -> str:
    """Each is different, so that no cache helps."""
    beats = ("".join(chance.choices("DEFGABcd", k=4)) for _ in range(4))
    return "M:4/4\nK:G\n{} {} | {} {} |]".format(*beats)


def write_pages(folder: Path, suffix: str, block: Callable[[str], str]) -> None:
    chance = random.Random(1)
    folder.mkdir()
    for name in ("index", *map(str, range(1, PAGES))):
        blocks = "".join(f"\n{block(example(chance))}\n" for _ in range(EXAMPLES))
        (folder / f"{name}{suffix}").write_text(f"Lesson\n======\n{blocks}", encoding="utf-8")


def seconds(folder: Path, *command: str) -> float:
    """Of the processor, for the whole command."""
    before = os.times()
    subprocess.run([sys.executable, "-m", *command], cwd=folder, check=True, capture_output=True)
    after = os.times()
    return sum(after[2:4]) - sum(before[2:4])


def sphinx(folder: Path, opening: str) -> float:
    write_pages(folder / "docs", ".rst", lambda abc: f"{opening}\n\n{indent(abc, '   ')}")
    (folder / "docs" / "conf.py").write_text('extensions = ["engrave.embed.sphinx"]')
    return seconds(folder, "sphinx", "docs", "site")


def mkdocs(folder: Path, language: str) -> float:
    write_pages(folder / "docs", ".md", lambda abc: f"```{language}\n{abc}\n```")
    (folder / "mkdocs.yml").write_text("site_name: Lessons\nplugins: [engrave]")
    return seconds(folder, "mkdocs", "build")


def main() -> None:
    for build, music, text in ((sphinx, ".. abc::", ".. code:: text"), (mkdocs, "abc", "text")):
        with TemporaryDirectory() as one, TemporaryDirectory() as other:
            engraved, listed = build(Path(one), music), build(Path(other), text)
        print(f"{build.__name__}: {engraved:.1f} s, or {listed:.1f} s with the examples as text")


if __name__ == "__main__":
    main()
