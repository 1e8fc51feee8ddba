import io
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from PIL import Image, ImageChops
from sheets import glyph, picture, sampler, sheet, staff

from engrave.diagnostics import LimitError, WriteError
from engrave.display.ink import Path, Rect
from engrave.display.sheet import Group, Item
from engrave.write.png import png
from engrave.write.postscript import postscript
from engrave.write.svg import svg


def opened(data):
    return Image.open(io.BytesIO(data))


def needs_cairo():
    try:
        import cairosvg
    except OSError:
        pytest.skip("the Cairo library is not installed")
    return cairosvg


def assert_alike(data, page):
    """Viewers shade edges differently; a thing that is missing or moved differs by far more."""
    theirs = opened(data).convert("RGB")
    ours = opened(png(page, theirs.width)).convert("RGB")
    difference = ImageChops.difference(ours.reduce(4), theirs.resize(ours.size).reduce(4))
    assert max(high for _, high in difference.getextrema()) < 64


def test_size_by_width_or_resolution():
    assert opened(png(sheet(), width=300)).size == (300, 150)
    image = opened(png(sheet(), dpi=254))
    assert image.size == (360, 180)
    assert image.info["dpi"] == pytest.approx((254, 254))
    assert opened(png(sheet(height=0.1), width=1)).size == (1, 1)


@pytest.mark.parametrize(
    ("colors", "mode", "paper", "ink"),
    [
        ({}, "L", 255, 0),
        ({"ink": "#ff0000", "background": "#0000ff"}, "RGB", (0, 0, 255), (255, 0, 0)),
        ({"ink": "#ff0000", "background": "#ffffff00"}, "RGBA", (0, 0, 0, 0), (255, 0, 0, 255)),
    ],
)
def test_paper_and_ink(colors, mode, paper, ink):
    image = opened(png(sheet(Item("stem", (Rect(0, 0, 50, 50),), 0, 0), **colors), 200))
    assert (image.mode, image.getpixel((199, 99)), image.getpixel((9, 9))) == (mode, paper, ink)


@pytest.mark.parametrize("width", [50, 83, 137, 260])
def test_thin_lines_all_carry_their_true_weight(width):
    image, scale = opened(png(sheet(staff(y=20.3)), width)), width / 200
    for line in range(5):
        middle = (20.3 + 10 * line) * scale
        rows = [y for y in range(image.height) if abs(y + 0.5 - middle) < 5 * scale]
        weight = sum(255 - image.getpixel((width // 2, y)) for y in rows) / 255
        assert weight == pytest.approx(1.3 * scale, abs=0.03)


@pytest.mark.parametrize(
    ("ink", "color", "weight"),
    [
        (Path("ML", (0, 0, 400, 0), 2.0), None, 0.25),
        (Path("ML", (0, 0, 400, 0), 2.0), "#00000080", 0.125),
        (Path("MLLLZ", (0, 0, 400, 0, 400, 5, 0, 5)), None, 0.625),
    ],
)
def test_strokes_and_level_beams_carry_their_true_weight(ink, color, weight):
    page = sheet()
    page.content.groups.append(
        Group("system", scale=0.5, items=[Item("a", (ink,), 0, 53, None, color)])
    )
    image = opened(png(page, 50))
    drawn = sum(255 - image.getpixel((25, y)) for y in range(image.height)) / 255
    assert drawn == pytest.approx(weight, abs=0.03)


def test_a_rectangular_glyph_carries_its_true_weight():
    tenuto = glyph("articTenutoAbove")
    left, top, right, bottom = tenuto.face.box(tenuto.gid)
    image = opened(png(sheet(Item("articulation", (tenuto,), 50.5, 50.5)), 50))
    drawn = sum(255 - value for value in image.tobytes()) / 255
    assert drawn == pytest.approx((right - left) * (bottom - top) * 10**2, rel=0.1)


@pytest.mark.parametrize("size", [{"width": 10**8}, {"dpi": 1e300}])
def test_too_many_pixels_are_refused_before_any_are_made(size):
    with pytest.raises(LimitError, match="image_pixels"):
        png(sheet(), **size)


def test_threads_give_the_same_bytes():
    page = sampler()
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(lambda _: png(page, 300), range(32))) == {png(page, 300)}


def test_cairosvg_draws_the_svg_as_we_draw_the_png():
    options = {"output_width": 1120, "background_color": "white"}
    assert_alike(needs_cairo().svg2png(svg(sampler()).encode(), **options), sampler())


def test_librsvg_draws_the_svg_as_we_draw_the_png():
    if not shutil.which("rsvg-convert"):
        pytest.skip("rsvg-convert is not installed")
    command = ["rsvg-convert", "-b", "white", "-w", "1120", "-h", "560"]
    assert_alike(subprocess.check_output(command, input=svg(sampler()).encode()), sampler())


def test_postscript_has_all_pages_and_no_date():
    needs_cairo()
    data = postscript([sheet(staff()), sheet(staff(), width=400.0), sheet()])
    assert data.startswith(b"%!PS-Adobe-3.0\n")
    assert b"%%Pages: 3" in data
    assert b"CreationDate" not in data
    assert postscript([sampler()], encapsulated=True).startswith(b"%!PS-Adobe-3.0 EPSF")


def test_postscript_takes_only_real_pictures():
    needs_cairo()
    disguised = picture()._replace(data=b'<svg xmlns="http://www.w3.org/2000/svg"/>')
    with pytest.raises(WriteError, match="damaged"):
        postscript([sheet(Item("image", (disguised,), 0, 0))])


def test_postscript_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "cairocffi", None)
    with pytest.raises(WriteError, match="libcairo2"):
        postscript([sheet()])
