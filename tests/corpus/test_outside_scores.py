"""Every score under the folder that ENGRAVE_CORPUS names is drawn and played.

Only the first pages of a long score are laid out, unless ENGRAVE_CORPUS_PAGES gives another
number, or "all".
"""

import io
import os
from itertools import islice
from pathlib import Path

import mido
import pytest
from soundness import assert_finite, off_the_page

import engrave

FOLDER = os.environ.get("ENGRAVE_CORPUS")
PAGES = os.environ.get("ENGRAVE_CORPUS_PAGES", "3")
SUFFIXES = (".musicxml", ".mxl", ".xml")
FILES = sorted(Path(FOLDER).rglob("*")) if FOLDER else []
SCORES = [path for path in FILES if path.suffix.lower() in SUFFIXES and path.is_file()]

pytestmark = pytest.mark.skipif(not FOLDER, reason="ENGRAVE_CORPUS names no folder of scores")


def test_the_folder_holds_scores():
    assert SCORES


@pytest.mark.parametrize("path", SCORES, ids=lambda path: path.relative_to(FOLDER).as_posix())
def test_a_score_is_drawn_on_its_pages_and_played(path):
    score = engrave.load(path)
    for layout in ("auto", "reflow"):
        document = engrave.render(score, layout=layout)
        pages = list(islice(document.pages, None if PAGES == "all" else int(PAGES)))
        assert any(page.boxes() for page in pages)
        for page in pages:
            assert_finite(page.svg())
            assert off_the_page(page) == [], f"page {page.number} in {layout}"
    assert mido.MidiFile(file=io.BytesIO(document.midi())).tracks
