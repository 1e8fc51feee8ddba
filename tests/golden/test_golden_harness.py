"""The comparison forgives a rasteriser's habits, and nothing that a musician would see."""

import io
import re

import pytest
from approved import DPI, GOLDEN, approve, check, difference, draw, matches
from PIL import Image

import engrave

# One note whose place is stated, so that changing it moves nothing else.
NOTE = """<score-partwise><part-list><score-part id="P"><part-name/></score-part></part-list>
<part id="P"><measure number="1" width="200"><attributes><divisions>2</divisions></attributes>
<note default-x="90"{attributes}><pitch><step>A</step><octave>4</octave></pitch>
<duration>3</duration><type{size}>quarter</type><dot/><stem>{stem}</stem></note>
</measure></part></score-partwise>"""


def note(attributes="", stem="up", size=""):
    return draw(NOTE.format(attributes=attributes, stem=stem, size=size), crop=True).image


@pytest.mark.parametrize("size", ["", ' size="cue"'])
def test_one_missing_dot_is_caught(size, tmp_path):
    approve(note(size=size), tmp_path / "note.png")
    before, after = Image.open(tmp_path / "note.png"), note(' print-dot="no"', size=size)
    assert before.size == after.size
    assert not matches(before, after)
    left, top, right, bottom = difference(before, after).getbbox()
    assert max(right - left, bottom - top) <= 6  # the dot, and nothing else


@pytest.mark.parametrize("change", [{"stem": "none"}, {"attributes": ' color="#800000"'}])
def test_a_missing_stem_or_another_colour_is_caught(change):
    assert note().size == note(**change).size
    assert not matches(note(), note(**change))


@pytest.mark.parametrize("gamma", [0.8, 1.0, 1.25])
def test_other_anti_aliasing_is_forgiven(gamma):
    """Drawn four times as large and averaged down, nearly every edge has other greys."""
    score = GOLDEN / "lyrics.musicxml"
    image = draw(score, crop=True).image
    page = engrave.render(score, crop=True).pages[0]
    large = Image.open(io.BytesIO(page.png(dpi=4 * DPI))).convert("RGB")
    other = large.resize(image.size, Image.Resampling.BOX)
    other = other.point(lambda level: round(255 * (level / 255) ** gamma))
    assert other != image
    assert matches(image, other)


def test_a_failure_leaves_a_report_and_the_approved_image_alone(tmp_path):
    path, reports = tmp_path / "note.png", tmp_path / "reports"
    assert "does not exist" in check(note(), path, reports)
    assert not path.exists()
    approve(note(), path)
    approved = path.read_bytes()
    assert re.search("differs.*reports", check(note(' print-dot="no"'), path, reports))
    assert path.read_bytes() == approved
    sheet = Image.open(reports / "note.png")
    assert sheet.height > 3 * note().height
    assert any(red > 200 and green < 50 for _, (red, green, _) in sheet.getcolors(2**24))


def test_an_update_rewrites_only_what_differs(tmp_path):
    path, reports = tmp_path / "note.png", tmp_path / "reports"
    note().save(path, compress_level=0)
    untouched = path.read_bytes()
    assert check(note(), path, reports, update=True) is None
    assert path.read_bytes() == untouched
    assert check(note(stem="down"), path, reports, update=True) is None
    assert matches(Image.open(path), note(stem="down"))


def test_a_character_that_only_an_installed_font_has_is_a_warning():
    words = "<direction><direction-type><words>歌ب</words></direction-type></direction><note"
    score = NOTE.format(attributes="", stem="up", size="").replace("<note", words)
    assert [warning.code for warning in draw(score).warnings] == ["missing-character"] * 2
