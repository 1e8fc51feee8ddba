import io
import re
import shutil
import subprocess
from contextlib import closing

import pypdfium2
import pytest
from PIL import Image, ImageChops
from sheets import EDWIN, LIBERATION, glyph, picture, sampler, sheet, staff, words

from engrave.diagnostics import LimitError, WriteError
from engrave.display.ink import Letter, Rect, TextRun
from engrave.display.sheet import Item
from engrave.typeface.music import music_font
from engrave.write.pdf import pdf
from engrave.write.png import png

HOSTILE = ") Tj ET /JS (x\\) >> endstream Ünï"


def text_of(data, page=0):
    with closing(pypdfium2.PdfDocument(data)) as document:
        return document[page].get_textpage().get_text_bounded()


def pixels_of(data, width):
    with closing(pypdfium2.PdfDocument(data)) as document:
        page = document[0]
        return page.render(scale=width / page.get_width()).to_pil().convert("RGB")


def written(*runs):
    return sheet(*(Item("words", (run,), 10, 30 * n) for n, run in enumerate(runs, 1)), width=600)


def test_pages_have_their_sizes_and_the_file_its_title():
    data = pdf([sheet(title=HOSTILE), sheet(width=400.0)], author="Anon")
    with closing(pypdfium2.PdfDocument(data)) as document:
        assert [round(page.get_width() * 25.4 / 72) for page in document] == [36, 72]
        assert document.get_metadata_value("Title") == HOSTILE
        assert document.get_metadata_value("Author") == "Anon"
    assert b"/JS" not in data


@pytest.mark.parametrize("face", [EDWIN, LIBERATION])
def test_text_is_searchable_in_a_small_subset(face):
    data = pdf([written(words(HOSTILE, face))])
    assert text_of(data) == HOSTILE
    assert re.search(rb"/FontName /[A-Z]{6}\+(Edwin|Liberation)", data)
    assert len(data) < len(face.data) / 8


@pytest.mark.parametrize("face", [EDWIN, LIBERATION])
def test_embedded_letters_lie_on_their_outlines(face):
    run = words("Wavy fjord", face, 40.0)
    kerned = [
        letter._replace(x=letter.x * 1.3, y=n % 2 * 5) for n, letter in enumerate(run.letters)
    ]
    page = written(run._replace(letters=tuple(kerned)))
    outlines = Image.open(io.BytesIO(png(page, 1800))).convert("RGB")
    difference = ImageChops.difference(
        pixels_of(pdf([page]), 1800).crop(outlines.getbbox()), outlines
    )
    assert outlines.getextrema()[0][0] == 0
    assert difference.convert("L").getextrema()[1] < 128


def test_a_viewer_draws_thin_lines_at_their_true_weight():
    stem = Item("stem", (Rect(0, 0, 1.2, 20),), 50.3, 75)
    image = pixels_of(pdf([sheet(staff(y=20.3), stem)]), 200).convert("L")
    down = sum(255 - image.getpixel((100, y)) for y in range(100))
    across = sum(255 - image.getpixel((x, 85)) for x in range(200))
    assert (down / 255, across / 255) == pytest.approx((5 * 1.3, 1.2), rel=0.05)


def test_music_symbols_stay_out_of_the_text():
    face = music_font().face
    forte = TextRun(face, 40.0, (Letter(face.gid(0xE522), 0, 0, "\ue522"),))
    assert text_of(pdf([written(glyph("gClef"), words("dolce"), forte)])) == "dolce"


def test_one_glyph_can_stand_for_several_texts():
    ligature = EDWIN.gid(0xFB01)
    runs = [TextRun(EDWIN, 24.0, (Letter(ligature, 0, 0, text),)) for text in ("fi", "xy")]
    assert "".join(text_of(pdf([written(*runs)])).split()) == "fixy"


@pytest.mark.parametrize(
    ("drawn", "expected"),
    [
        (picture(), (200, 30, 30)),
        (picture(kind="JPEG"), (200, 30, 30)),
        (picture("CMYK", (0, 255, 255, 0), "JPEG"), (255, 0, 0)),
        (picture("RGBA", (0, 0, 0, 128)), (127, 127, 127)),
        (picture("LA", (0, 64)), (191, 191, 191)),
        (picture("P", 0, transparency=0), (255, 255, 255)),
        (picture("1", 0), (0, 0, 0)),
        (picture("I;16", 0x8000), (127, 127, 127)),
    ],
    ids=["rgb", "jpeg", "cmyk", "rgba", "grey-alpha", "palette", "bilevel", "16-bit"],
)
def test_pictures_keep_their_colours(drawn, expected):
    image = pixels_of(pdf([sheet(Item("image", (drawn,), 10, 10))]), 200)
    assert image.getpixel((30, 30)) == pytest.approx(expected, abs=3)
    assert image.getpixel((30, 60)) == (255, 255, 255)


def test_a_huge_or_damaged_picture_is_refused():
    drawn = picture(pixels=(40, 40))
    with pytest.raises(LimitError, match="40 × 40"):
        pdf([sheet(Item("image", (drawn,), 0, 0))], max_pixels=1000)
    for data in (drawn.data[:60], b"<svg/>", b""):
        with pytest.raises(WriteError, match="damaged"):
            pdf([sheet(Item("image", (drawn._replace(data=data),), 0, 0))])


def test_a_very_long_page_takes_a_larger_unit():
    data = pdf([sheet(height=40_000.0)])
    assert b"/UserUnit 2" in data
    assert b"/MediaBox [0 0 51.024 10204.724]" in data


def test_the_bytes_never_change():
    assert pdf([sampler()]) == pdf([sampler()])
    assert b"Date" not in pdf([sampler()])


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        (["qpdf", "--check", "a.pdf"], "No syntax or stream encoding errors"),
        (["pdftotext", "a.pdf", "-"], "Fröhlich sing"),
        (["pdffonts", "a.pdf"], r"Type 0C .* yes yes yes .*\n.*TrueType .* yes yes yes"),
    ],
    ids=["qpdf", "pdftotext", "pdffonts"],
)
def test_other_programs_read_it_without_complaint(tmp_path, command, expected):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    (tmp_path / "a.pdf").write_bytes(pdf([sampler(), sampler()]))
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert (result.returncode, result.stderr) == (0, "")
    assert re.search(expected, result.stdout)
