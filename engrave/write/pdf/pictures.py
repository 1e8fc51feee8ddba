"""A score's PNG and JPEG pictures as PDF images."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

import pydyf

from engrave.write.pdf.objects import add, stream
from engrave.write.pictures import opened

if TYPE_CHECKING:
    from PIL.Image import Image

_SPACES: Final = {"L": "/DeviceGray", "RGB": "/DeviceRGB"}


def image(document: pydyf.PDF, data: bytes, max_pixels: int) -> pydyf.Stream:
    with opened(data, max_pixels) as picture:
        if picture.format == "JPEG" and picture.mode in _SPACES:
            return stream(data, compress=False, Filter="/DCTDecode", **_entries(picture))
        return _decoded(document, picture)


def _decoded(document: pydyf.PDF, picture: Image) -> pydyf.Stream:
    if picture.mode.startswith("I"):  # 16-bit grey, which `convert` would clip, not scale
        picture = picture.convert("I").point(lambda value: value / 257).convert("L")
    mask = {}
    if picture.has_transparency_data:
        picture = picture.convert("RGBA")
        alpha = picture.getchannel("A")
        mask["SMask"] = add(document, stream(alpha.tobytes(), compress=True, **_entries(alpha)))
    picture = picture.convert("L" if picture.mode in ("1", "L") else "RGB")
    return stream(picture.tobytes(), compress=True, **_entries(picture), **mask)


def _entries(picture: Image) -> dict[str, str]:
    return {
        "Subtype": "/Image",
        "Width": str(picture.width),
        "Height": str(picture.height),
        "ColorSpace": _SPACES[picture.mode],
        "BitsPerComponent": "8",
    }
