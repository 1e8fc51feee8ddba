"""A picture's EXIF orientation is obeyed, alike in every format."""

import base64
import io
import re
from contextlib import closing

import pypdfium2
import pytest
from PIL import Image

import engrave
from engrave.display.bounds import placed_items

SCORE = """<score-partwise><part-list><score-part id="P"><part-name/></score-part></part-list>
<part id="P"><measure><direction><direction-type><image source="picture" type="image/jpeg"
width="60"/></direction-type></direction><note><rest/><duration>4</duration></note></measure>
</part></score-partwise>"""
# Where each orientation shows the corner that is stored first: across and down.
CORNERS = {1: (0, 0), 2: (1, 0), 3: (1, 1), 4: (0, 1), 5: (0, 0), 6: (1, 0), 7: (1, 1), 8: (0, 1)}


def rendered(folder, kind, exif):
    """Twice as wide as high, and blue but for its first quarter."""
    stored = Image.new("RGB", (64, 32), "blue")
    stored.paste("red", (0, 0, 32, 16))
    stored.save(folder / "picture", kind, exif=exif)
    (folder / "score.xml").write_text(SCORE)
    return engrave.render(folder / "score.xml", width=60)


def red_corners(image, box):
    left, top, right, bottom = box
    points = {
        (x, y): (left + (right - left) * (x + 0.5) / 2, top + (bottom - top) * (y + 0.5) / 2)
        for x, y in set(CORNERS.values())
    }
    return [corner for corner, at in points.items() if image.convert("RGB").getpixel(at)[0] > 200]


@pytest.mark.parametrize(
    ("kind", "orientation"),
    [*(("JPEG", each) for each in CORNERS), ("PNG", 6), ("WEBP", 8), ("TIFF", 6)],
)
def test_a_picture_stands_upright(tmp_path, kind, orientation):
    exif = Image.Exif()
    exif[0x0112] = orientation
    document = rendered(tmp_path, kind, exif)
    page, expected = document.pages[0], [CORNERS[orientation]]
    box = next(box for item, box in placed_items(page.sheet) if "image" in item.kind)
    assert box[3] - box[1] == pytest.approx(120 if orientation > 4 else 30)

    width = round(page.sheet.width)
    assert red_corners(Image.open(io.BytesIO(page.png(width=width))), box) == expected
    with closing(pypdfium2.PdfDocument(document.pdf())) as pdf:
        shown = pdf[0].render(scale=width / pdf[0].get_width()).to_pil()
    assert red_corners(shown, box) == expected
    linked = Image.open(io.BytesIO(base64.b64decode(re.search('base64,([^"]+)', page.svg())[1])))
    assert linked.getexif().get(0x0112, 1) == 1
    assert red_corners(linked, (0, 0, *linked.size)) == expected


def test_unreadable_exif_data_costs_no_picture(tmp_path):
    document = rendered(tmp_path, "JPEG", b"Exif\0\0nonsense")
    assert base64.b64encode((tmp_path / "picture").read_bytes()).decode() in document.pages[0].svg()
