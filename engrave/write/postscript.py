"""PostScript and EPS, converted from our SVG by CairoSVG."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence
from typing import Any, Final

from engrave.diagnostics import WriteError
from engrave.display.bounds import inks
from engrave.display.ink import Picture
from engrave.display.sheet import Sheet
from engrave.write.pictures import PICTURE_PIXELS, opened
from engrave.write.svg import svg

_DPI: Final = 96  # of CSS; it only converts millimetres to points


def postscript(
    sheets: Sequence[Sheet], *, encapsulated: bool = False, max_pixels: int = PICTURE_PIXELS
) -> bytes:
    """An encapsulated file has room for one sheet only."""
    try:
        import cairocffi
        from cairosvg.parser import Tree
        from cairosvg.surface import PSSurface
    except (ImportError, OSError):
        raise WriteError(
            "EPS and PostScript need the Cairo library, which is not installed: install libcairo2"
            " (Debian, Ubuntu) or cairo (Fedora, Homebrew, conda), or write PDF instead"
        ) from None

    output = io.BytesIO()
    surface = cairocffi.PSSurface(output, 1, 1)
    surface.set_eps(encapsulated)

    class NextPage(PSSurface):  # type: ignore[misc]
        """CairoSVG would start a new file for each picture."""

        def _create_surface(self, width: float, height: float) -> tuple[Any, float, float]:
            surface.set_size(width, height)
            return surface, width, height

    try:
        for sheet in sheets:
            _check_pictures(sheet, max_pixels)
            NextPage(Tree(bytestring=svg(sheet).encode()), None, _DPI)
            surface.show_page()
        surface.finish()
    except (cairocffi.CairoError, ValueError) as error:  # the second: over 100,000 glyphs
        raise WriteError(f"Cairo cannot draw the page: {error}") from None
    return re.sub(rb"%%CreationDate: .*\n", b"", output.getvalue(), count=1)


def _check_pictures(sheet: Sheet, max_pixels: int) -> None:
    """CairoSVG has no limit of its own, and would take any other data for more SVG."""
    for ink in inks(sheet.content):
        if isinstance(ink, Picture):
            with opened(ink.data, max_pixels) as picture:
                picture.load()
