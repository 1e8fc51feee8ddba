"""A score's PNG and JPEG pictures as PDF images."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING, Final

import pydyf

from engrave.diagnostics import LimitError, WriteError
from engrave.write.pdf.objects import add, stream

if TYPE_CHECKING:
    from PIL.Image import Image

PICTURE_PIXELS: Final = 100_000_000  # A4 at 1,000 dpi, where the caller sets no limit
_SPACES: Final = {"L": "/DeviceGray", "RGB": "/DeviceRGB"}


def image(document: pydyf.PDF, data: bytes, max_pixels: int) -> pydyf.Stream:
    # Pillow is slow to import, and few scores have a picture. Its plug-ins, called directly,
    # read just the header, and leave the limit to us.
    from PIL.JpegImagePlugin import JpegImageFile
    from PIL.PngImagePlugin import PngImageFile

    try:
        picture = (PngImageFile if data.startswith(b"\x89PNG") else JpegImageFile)(io.BytesIO(data))
        if picture.width * picture.height > max_pixels:
            raise LimitError(
                f"a picture of {picture.width} × {picture.height} pixels is over the limit"
                f" of {max_pixels:,} (image_pixels)"
            )
        if picture.format == "JPEG" and picture.mode in _SPACES:
            return stream(data, compress=False, Filter="/DCTDecode", **_entries(picture))
        return _decoded(document, picture)
    except (OSError, SyntaxError, ValueError, EOFError) as error:
        raise WriteError(f"a picture in the score is damaged: {error}") from None


def _decoded(document: pydyf.PDF, picture: Image) -> pydyf.Stream:
    if picture.mode.startswith("I"):  # 16-bit grey, which `convert` would clip, not scale
        picture = picture.convert("I").point(lambda value: value / 257).convert("L")
    mask = {}
    if picture.has_transparency_data:
        picture = picture.convert("RGBA")
        alpha = picture.getchannel("A")
        mask["SMask"] = add(document, stream(alpha.tobytes(), **_entries(alpha)))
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
