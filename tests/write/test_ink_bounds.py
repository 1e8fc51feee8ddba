import io

import pytest
from PIL import Image, ImageChops
from sheets import sampler, sheet, words

from engrave.display.bounds import placed_items
from engrave.display.ink import Nested, Path, Rect
from engrave.display.sheet import Group, Item, Sheet
from engrave.display.trimming import cropped
from engrave.write.png import png


def bounds(*ink):
    ((_, box),) = placed_items(sheet(Item("slur", ink, 0, 0)))
    return box


def test_a_curve_ends_at_its_summit_not_at_its_control_points():
    assert bounds(Path("MC", (0, 0, 0, -40, 80, -40, 80, 0), 2.0)) == (-1, -31, 81, 1)


def test_a_quarter_turn():
    assert bounds(Nested((Rect(0, 0, 30, 10),), 100, 0, (0, 1, -1, 0))) == (90, 0, 100, 30)


def test_groups_scale_and_then_move():
    inner = Group("staff", 10, 10, 0.5, [Item("stem", (Rect(0, 0, 2, -20),), 20, 40)])
    ((_, box),) = placed_items(Sheet(1, 1, 1, Group("page", 100, 0, 2.0, groups=[inner])))
    assert box == (140, 40, 142, 60)


def test_cropping_leaves_exactly_the_padding():
    page = cropped(sampler(), 10)
    image = Image.open(io.BytesIO(png(page, round(page.width * 2)))).convert("L")
    expected = (20, 20, image.width - 20, image.height - 20)
    assert ImageChops.invert(image).getbbox() == pytest.approx(expected, abs=1)


def test_a_blank_sheet_is_not_cropped():
    page = sheet(Item("words", (words("  "),), 5, 5))
    assert cropped(page, 10) is page
