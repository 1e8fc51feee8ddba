"""The player page of the docs can find every note that it is to light."""

import json
import re
import runpy
from pathlib import Path

from lxml import html

ROOT = Path(__file__).parents[2]


def test_each_row_of_the_time_map_names_a_notehead():
    player = runpy.run_path(str(ROOT / "docs/player/make.py"))["player"]
    page = player(str(ROOT / "tests/musixml/duet.musicxml"))
    rows = json.loads(re.search(r"const notes = (.*?);", page, re.DOTALL)[1])
    heads = {head.get("id") for head in html.fromstring(page).find_class("notehead")}
    assert len(heads) == 15
    assert {row["id"] for row in rows} == heads
