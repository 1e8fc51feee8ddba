"""The golden scores, their pictures, and what counts as a difference between two pictures."""

import io
import json
import re
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from lxml import etree
from PIL import Image, ImageChops, ImageFilter

import engrave

ROOT = Path(__file__).parents[2]
GOLDEN = ROOT / "golden"
SCORES = sorted(GOLDEN.glob("*.musicxml"))
TUNES = sorted(GOLDEN.glob("*.abc"))

DPI = 150  # a staff space is about ten pixels, and a dot four
GUTTER = 8  # between pages
# Of 255, in the mean of any 3 × 3 pixels. An edge that moves by half a pixel makes about 43,
# a missing stem 100, and a missing dot nearly all of it.
TOLERANCE = 64


class Drawing(NamedTuple):
    image: Image.Image
    warnings: list[engrave.ScoreWarning]


def fields(score):
    """Its `description`, and any `options` and expected `warnings`."""
    if score.suffix == ".abc":
        return dict(re.findall(r"^% (description|options|warnings): (.*)", score.read_text(), re.M))
    found = etree.parse(score).iterfind("identification/miscellaneous/miscellaneous-field")
    return {field.get("name"): " ".join(field.text.split()) for field in found}


def draw(source, player=None, **options):
    """All its pages side by side, as on a machine with no fonts of its own."""
    with mock.patch("engrave.typeface.fallback.installed_face", return_value=None):
        if player:
            document = engrave.split_parts(source, **options)[player]
        else:
            document = engrave.render(source, **options)
        pages = [Image.open(io.BytesIO(page.png(dpi=DPI))) for page in document.pages]
    width = sum(page.width + GUTTER for page in pages) - GUTTER
    image, x = Image.new("RGB", (width, max(page.height for page in pages)), "silver"), 0
    for page in pages:
        image.paste(page, (x, 0))
        x += page.width + GUTTER
    return Drawing(image, list(document.warnings))


def options(score):
    return {"crop": True, **json.loads(fields(score).get("options", "{}"))}


def on_one_canvas(*images):
    size = max(image.width for image in images), max(image.height for image in images)
    canvases = [Image.new("RGB", size, "white") for _ in images]
    for canvas, image in zip(canvases, images, strict=True):
        canvas.paste(image.convert("RGB"))
    return canvases


def difference(before, after):
    """A mask of where they differ by more than anti-aliasing explains."""
    blurred = (image.filter(ImageFilter.BoxBlur(1)) for image in on_one_canvas(before, after))
    red, green, blue = ImageChops.difference(*blurred).split()
    most = ImageChops.lighter(ImageChops.lighter(red, green), blue)
    return most.point(lambda level: 255 * (level > TOLERANCE))


def matches(before, after):
    return before.size == after.size and difference(before, after).getbbox() is None


def approve(image, path):
    """Sixteen greys, or a palette where there is colour, keep the repository small."""
    red, green, blue = image.split()
    if red == green == blue:
        small = red.point(lambda level: round(level / 17))
        small.putpalette([17 * level for level in range(16) for _ in "rgb"])
    else:
        small = image.quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    small.save(path, optimize=True)


def report(before, after, path):
    """Before, after and their difference, from the top. Lost ink is red and new ink is blue."""
    before, after = on_one_canvas(before, after)
    old, new = before.convert("L"), after.convert("L")
    both = Image.merge("RGB", (new, ImageChops.darker(old, new), old))
    # A halo makes a change of a few pixels easy to find.
    halo = difference(before, after).filter(ImageFilter.MaxFilter(11))
    both.paste(ImageChops.multiply(both, Image.new("RGB", both.size, "khaki")), mask=halo)
    step = before.height + GUTTER
    sheet = Image.new("RGB", (before.width, 3 * step - GUTTER), "silver")
    for row, image in enumerate((before, after, both)):
        sheet.paste(image, (0, row * step))
    path.parent.mkdir(parents=True, exist_ok=True)
    sheet.save(path)


def check(image, approved, reports, update=False):
    """What is wrong, if anything. An update leaves alone an image that still matches."""
    before = Image.open(io.BytesIO(approved.read_bytes())) if approved.exists() else None
    path = reports / approved.name
    if before and matches(before, image):
        path.unlink(missing_ok=True)
        return None
    report(before or Image.new("RGB", image.size, "white"), image, path)
    if update:
        approve(image, approved)
        return None
    fault = "differs from what is drawn now" if before else "does not exist"
    return f"{approved.name} {fault}: look at {path}; `pytest --update-golden` approves it"
