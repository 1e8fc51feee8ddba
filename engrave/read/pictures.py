"""The pictures of a score, as PNG or JPEG whose size is known and within limits."""

from __future__ import annotations

import io
import struct
import zlib
from typing import TYPE_CHECKING, Final

from engrave.read.limits import Limits
from engrave.read.source import Fetch
from engrave.score.formatting import Image

if TYPE_CHECKING:
    from PIL.Image import Image as Stored

PNG_START: Final = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"
JPEG_FRAMES: Final = frozenset(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}
# Named, because Pillow would hand some other formats, such as EPS, to an outside program.
CONVERTIBLE: Final = ("GIF", "TIFF", "BMP", "WEBP")
EXIF_MARKS: Final = (b"Exif\0\0", b"eXIf")  # in a JPEG and in a PNG
ORIENTATION: Final = 0x0112  # EXIF's tag; 2 to 8 mirror or turn the picture
JPEG_QUALITY: Final = 95  # a second compression must not show


class NoPicture(Exception):
    """Says why a picture is left out."""


class Pictures:
    def __init__(self, fetch: Fetch | None, limits: Limits) -> None:
        self._fetch, self._limits = fetch, limits
        self._loaded: dict[str, Image | str] = {}
        self._bytes = 0

    def load(self, name: str) -> Image:
        if name not in self._loaded:
            try:
                self._loaded[name] = self._load(name.replace("\\", "/"))
            except NoPicture as reason:
                self._loaded[name] = str(reason)
        picture = self._loaded[name]
        if isinstance(picture, str):
            raise NoPicture(picture)
        return picture

    def _load(self, name: str) -> Image:
        room = self._limits.image_bytes - self._bytes
        data = self._fetch(name, room) if self._fetch and ":" not in name else None
        if data is None:
            raise NoPicture("it is not inside the .mxl or under the score's folder")
        self._bytes += len(data)
        self._limits.check("image_bytes", self._bytes, "bytes of pictures")
        try:
            if data.startswith(PNG_START):
                picture = Image(data, "image/png", _png_size(data))
            elif data.startswith(b"\xff\xd8"):
                picture = Image(data, "image/jpeg", _jpeg_size(data))
            else:
                picture = self._convert(data)
        except struct.error:
            raise NoPicture("it is damaged") from None
        if not all(picture.pixels):
            raise NoPicture("it is damaged")
        self._check_size(*picture.pixels)
        return _upright(picture) if any(mark in picture.data for mark in EXIF_MARKS) else picture

    def _check_size(self, width: int, height: int) -> None:
        self._limits.check("image_pixels", width * height, "pixels in a picture")

    def _convert(self, data: bytes) -> Image:
        try:
            from PIL import Image as Pillow
            from PIL.ImageOps import exif_transpose
        except ImportError:
            raise NoPicture("only PNG and JPEG are read without Pillow") from None
        png = io.BytesIO()
        try:
            with Pillow.open(io.BytesIO(data), formats=CONVERTIBLE) as picture:
                self._check_size(*picture.size)
                upright = (exif_transpose(picture) or picture).convert("RGBA")
                upright.save(png, "PNG")
                return Image(png.getvalue(), "image/png", upright.size)
        except (OSError, ValueError, SyntaxError, EOFError, Pillow.DecompressionBombError):
            raise NoPicture("it is damaged, or not PNG, JPEG, GIF, TIFF, BMP or WebP") from None


def _upright(picture: Image) -> Image:
    """Browsers turn a picture as its EXIF data says, and PDF viewers do not: so it is done here."""
    from PIL.ImageOps import exif_transpose
    from PIL.JpegImagePlugin import JpegImageFile
    from PIL.PngImagePlugin import PngImageFile

    file, jpeg = io.BytesIO(), picture.media_type == "image/jpeg"
    try:
        with (JpegImageFile if jpeg else PngImageFile)(io.BytesIO(picture.data)) as stored:
            if _orientation(stored) not in range(2, 9):
                return picture
            turned = exif_transpose(stored) or stored
            profile = stored.info.get("icc_profile")
            options = {"quality": JPEG_QUALITY, "subsampling": 0} if jpeg else {}
            turned.save(file, stored.format, icc_profile=profile, **options)
    except (OSError, ValueError, SyntaxError, EOFError, TypeError, struct.error):
        raise NoPicture("it is damaged") from None
    return Image(file.getvalue(), picture.media_type, turned.size)


def _orientation(picture: Stored) -> object:
    """EXIF data that cannot be read turns nothing, in a browser either."""
    try:
        return picture.getexif().get(ORIENTATION)
    except (SyntaxError, ValueError, struct.error):
        return None


def _png_size(data: bytes) -> tuple[int, int]:
    """Also checks every chunk, so that a picture that is cut off never reaches a writer."""
    position, kind = 8, b""
    while kind != b"IEND":
        length, kind = struct.unpack_from(">I4s", data, position)
        end = position + 8 + length
        if struct.unpack_from(">I", data, end)[0] != zlib.crc32(data[position + 4 : end]):
            raise NoPicture("it is damaged")
        position = end + 4
    width, height = struct.unpack_from(">II", data, len(PNG_START))
    return width, height


def _jpeg_size(data: bytes) -> tuple[int, int]:
    position = 2
    while True:
        mark, kind, length = struct.unpack_from(">BBH", data, position)
        if mark != 0xFF:
            raise NoPicture("it is damaged")
        if kind in JPEG_FRAMES:
            height, width = struct.unpack_from(">HH", data, position + 5)
            return width, height
        position += 1 if kind == 0xFF else 2 + length  # 0xFF is padding
