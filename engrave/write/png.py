"""PNG, rasterised by PDFium."""

from __future__ import annotations

import os
import struct
import threading
import zlib
from typing import Final

from engrave.diagnostics import LimitError, WriteError
from engrave.display.sheet import Sheet
from engrave.write.pdf.file import raster_pdf
from engrave.write.pictures import PICTURE_PIXELS
from engrave.write.values import MILLIMETRES_PER_INCH, split_color

DPI: Final = 150.0  # where neither a width nor a resolution is asked for
_LEVEL: Final = 3  # of compression: higher takes longer than all the drawing
_COLOR_TYPES: Final = {1: 0, 3: 2, 4: 6}  # PNG's, by the number of channels

# PDFium must never be in use by two threads, even for different documents; nor be copied
# into a new process in the middle of a call.
_PDFIUM: Final = threading.Lock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_PDFIUM.acquire, after_in_parent=_PDFIUM.release, after_in_child=_PDFIUM.release
    )


def png(
    sheet: Sheet,
    width: int | None = None,
    dpi: float | None = None,
    *,
    max_pixels: int = PICTURE_PIXELS,
) -> bytes:
    """`width` is in pixels and wins over `dpi`. The paper is white unless the sheet says."""
    inches = sheet.millimetres_per_tenth / MILLIMETRES_PER_INCH
    scale = width / sheet.width if width else (dpi or DPI) * inches
    across, down = max(sheet.width * scale, 1.0), max(sheet.height * scale, 1.0)
    if not across * down <= max_pixels:
        raise LimitError(
            f"a PNG of {across:.0f} × {down:.0f} pixels is over the limit of {max_pixels:,}"
            " (image_pixels): ask for a smaller width or dpi"
        )
    size = round(across), round(down)
    clear = sheet.background is not None and split_color(sheet.background)[1] < 1
    pixels = _rasterise(raster_pdf(sheet, scale, size, max_pixels), *size, clear)
    return _encode(_fewest_channels(pixels, clear), *size, scale / inches)


def _rasterise(pdf: bytes, width: int, height: int, clear: bool) -> bytearray:
    """Red, green, blue and alpha. Everything is closed under the lock, not by a later collector."""
    try:
        import ctypes

        from pypdfium2 import raw
    except (ImportError, OSError):
        raise WriteError(
            "PNG, JPEG and WebP need pypdfium2, which is not installed: pip install pypdfium2,"
            " or write SVG or PDF instead"
        ) from None
    pixels = bytearray(b"\0" if clear else b"\xff") * (width * height * 4)
    buffer = (ctypes.c_ubyte * len(pixels)).from_buffer(pixels)
    kind = raw.FPDFBitmap_BGRA if clear else raw.FPDFBitmap_BGRx
    with _PDFIUM:
        document = raw.FPDF_LoadMemDocument64(pdf, len(pdf), None)
        page = raw.FPDF_LoadPage(document, 0)
        bitmap = raw.FPDFBitmap_CreateEx(width, height, kind, buffer, width * 4)
        try:
            if not page or not bitmap:
                raise WriteError(f"PDFium cannot draw a page of {width} × {height} pixels")
            flags = raw.FPDF_REVERSE_BYTE_ORDER
            raw.FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, 0, flags)
        finally:
            raw.FPDFBitmap_Destroy(bitmap)
            raw.FPDF_ClosePage(page)
            raw.FPDF_CloseDocument(document)
    return pixels


def _fewest_channels(rgba: bytearray, clear: bool) -> bytearray:
    if clear:
        return rgba
    red, green, blue = rgba[0::4], rgba[1::4], rgba[2::4]
    if red == green == blue:
        return red
    rgb = bytearray(len(red) * 3)
    rgb[0::3], rgb[1::3], rgb[2::3] = red, green, blue
    return rgb


def _encode(pixels: bytearray, width: int, height: int, dpi: float) -> bytes:
    """Rows are not filtered: line art compresses as well without."""
    stride, view = len(pixels) // height, memoryview(pixels)
    rows = b"\0" + b"\0".join(view[at : at + stride] for at in range(0, len(pixels), stride))
    per_metre = min(round(dpi * 1000 / MILLIMETRES_PER_INCH), 2**31 - 1)
    chunks = (
        b"IHDR" + struct.pack(">2I5B", width, height, 8, _COLOR_TYPES[stride // width], 0, 0, 0),
        b"pHYs" + struct.pack(">2IB", per_metre, per_metre, 1),
        b"IDAT" + zlib.compress(rows, _LEVEL),
        b"IEND",
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        (len(chunk) - 4).to_bytes(4) + chunk + zlib.crc32(chunk).to_bytes(4) for chunk in chunks
    )
