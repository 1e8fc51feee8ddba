"""JPEG and WebP, for programs that ask for thumbnails in them."""

from __future__ import annotations

import io
from typing import Final

from PIL import Image

from engrave.diagnostics import WriteError

JPEG_QUALITY: Final = 90  # below this, staff lines grow fringes


def converted(png: bytes, format: str) -> bytes:
    """JPEG has no transparency, so its paper is white. WebP loses nothing."""
    file = io.BytesIO()
    try:
        image: Image.Image = Image.open(io.BytesIO(png))
        if format == "webp":
            image.save(file, "WEBP", lossless=True)
            return file.getvalue()
        dpi = image.info["dpi"]
        if image.mode == "RGBA":
            paper = Image.new("RGBA", image.size, "white")
            image = Image.alpha_composite(paper, image).convert("RGB")
        image.save(file, "JPEG", quality=JPEG_QUALITY, subsampling=0, dpi=dpi)
    except (OSError, ValueError, KeyError, Image.DecompressionBombError) as error:
        raise WriteError(f"cannot make this {format} picture ({error}): try png") from None
    return file.getvalue()
