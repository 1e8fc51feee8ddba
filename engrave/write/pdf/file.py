"""The pages and the catalogue of a PDF file."""

from __future__ import annotations

import io
import math
from collections.abc import Iterable
from typing import Final

import pydyf

from engrave.display.sheet import Sheet
from engrave.write.pdf.content import content
from engrave.write.pdf.objects import add, stream, text_string
from engrave.write.pdf.resources import Resources
from engrave.write.pictures import PICTURE_PIXELS
from engrave.write.values import MILLIMETRES_PER_INCH, number

_POINTS_PER_MILLIMETRE: Final = 72 / MILLIMETRES_PER_INCH
_LONGEST_SIDE: Final = 14400  # in units: viewers refuse more, so a longer page takes a larger unit


def pdf(sheets: Iterable[Sheet], *, author: str = "", max_pixels: int = PICTURE_PIXELS) -> bytes:
    """The title is the first sheet's. No date is written, so the bytes never change."""
    document = pydyf.PDF()
    resources = Resources(document, max_pixels)
    title = ""
    for sheet in sheets:
        title = title or sheet.title
        scale = sheet.millimetres_per_tenth * _POINTS_PER_MILLIMETRE
        unit = math.ceil(max(sheet.width, sheet.height, 1) * scale / _LONGEST_SIDE)
        size = (sheet.width * scale / unit, sheet.height * scale / unit)
        _add_page(resources, sheet, scale / unit, size, unit)
    document.info["Producer"] = "(engrave)"
    if title:
        document.info["Title"] = text_string(title)
        document.catalog["ViewerPreferences"] = "<</DisplayDocTitle true>>"
    if author:
        document.info["Author"] = text_string(author)
    return _finish(resources)


def raster_pdf(sheet: Sheet, scale: float, size: tuple[int, int], max_pixels: int) -> bytes:
    """One page whose unit is a pixel, drawn so that a rasteriser snaps nothing to its grid."""
    resources = Resources(pydyf.PDF(), max_pixels, raster=True)
    _add_page(resources, sheet, scale, size)
    return _finish(resources)


def _add_page(
    resources: Resources, sheet: Sheet, scale: float, size: tuple[float, float], unit: int = 1
) -> None:
    document = resources.document
    drawing = content(sheet, scale, size, resources).encode("ascii")
    page = {
        "Type": "/Page",
        "Parent": document.pages.reference,
        "MediaBox": f"[0 0 {number(size[0], 3)} {number(size[1], 3)}]",
        "Contents": add(document, stream(drawing, compress=not resources.raster)),
        "Resources": resources.reference,
    }
    document.add_page(pydyf.Dictionary(page | ({"UserUnit": unit} if unit > 1 else {})))


def _finish(resources: Resources) -> bytes:
    resources.finish()
    output = io.BytesIO()
    resources.document.write(output, version=b"1.7")
    return output.getvalue()
