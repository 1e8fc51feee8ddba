"""A score's PNG and JPEG pictures, for the writers that have to decode them."""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Final

from engrave.diagnostics import LimitError, WriteError

if TYPE_CHECKING:
    from PIL.Image import Image

PICTURE_PIXELS: Final = 100_000_000  # A4 at 1,000 dpi, where the caller sets no limit


@contextmanager
def opened(data: bytes, max_pixels: int) -> Iterator[Image]:
    """Only the header has been read. Damage found later in the block is reported too."""
    # Pillow is slow to import, and few scores have a picture. Calling these two plug-ins
    # directly keeps its other decoders away from a stranger's file.
    from PIL.JpegImagePlugin import JpegImageFile
    from PIL.PngImagePlugin import PngImageFile

    try:
        picture = (PngImageFile if data.startswith(b"\x89PNG") else JpegImageFile)(io.BytesIO(data))
        if picture.width * picture.height > max_pixels:
            raise LimitError(
                f"a picture of {picture.width} × {picture.height} pixels is over the limit"
                f" of {max_pixels:,} (image_pixels)"
            )
        yield picture
    except (OSError, SyntaxError, ValueError, EOFError) as error:
        raise WriteError(f"a picture in the score is damaged: {error}") from None
