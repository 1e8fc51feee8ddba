"""One page of a document."""

from __future__ import annotations

import os
from pathlib import Path
from typing import IO, Any, NamedTuple, overload

from engrave.diagnostics import OptionError
from engrave.display.sheet import Sheet, Source
from engrave.formats import FORMATS, RASTERS, Output, Target, output_for, path_of, write_to
from engrave.write import files


class Box(NamedTuple):
    """The bounds of one drawn thing, in tenths from the page's top left corner, as in its SVG."""

    kind: str
    x: float
    y: float
    width: float
    height: float
    part: str | None  # its id
    bar: str | None
    pitch: str | None  # as written, such as "F#4"
    text: str | None

    @property
    def center(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.height / 2


class Page:
    """Each writer is imported when it is first used: a command line needs only one."""

    def __init__(self, sheet: Sheet, number: int, max_pixels: int) -> None:
        self.sheet = sheet
        self.number = number  # from 1, among all the pages, whichever were chosen
        self._max_pixels = max_pixels

    @property
    def size(self) -> tuple[float, float]:
        """Width and height in millimetres."""
        scale = self.sheet.millimetres_per_tenth
        return self.sheet.width * scale, self.sheet.height * scale

    def svg(self, *, inline: bool = False, id_prefix: str = "", alt: str | None = None) -> str:
        """`inline` draws in the text colour of a web page; `id_prefix` goes before every id."""
        from engrave.write.svg import svg

        return svg(self.sheet, inline=inline, id_prefix=id_prefix, alt=alt)

    def png(self, width: int | None = None, dpi: float | None = None) -> bytes:
        """At a width in pixels or a resolution (150 dpi by default), on white by default."""
        return self.encoded(output_for("png", png_width=width, dpi=dpi))

    def pdf(self) -> bytes:
        from engrave.write.pdf import pdf

        return pdf([self.sheet], max_pixels=self._max_pixels)

    def eps(self) -> bytes:
        from engrave.write.postscript import postscript

        return postscript([self.sheet], encapsulated=True, max_pixels=self._max_pixels)

    @overload
    def save(
        self,
        path: str | os.PathLike[str],
        format: str | None = None,
        *,
        png_width: int | None = None,
        dpi: float | None = None,
    ) -> Path: ...
    @overload
    def save(
        self,
        path: IO[bytes],
        format: str | None = None,
        *,
        png_width: int | None = None,
        dpi: float | None = None,
    ) -> None: ...
    def save(
        self,
        path: Target,
        format: str | None = None,
        *,
        png_width: int | None = None,
        dpi: float | None = None,
    ) -> Path | None:
        """As a picture or a PDF, to a path or a binary file. The suffix picks the format."""
        data = self.encoded(output_for(format, path_of(path), png_width, dpi))
        if isinstance(path, str | os.PathLike):
            return files.save([(Path(path), data)])[0]
        write_to(path, data)
        return None

    def encoded(self, output: Output) -> bytes:
        if output.format in RASTERS:
            from engrave.write.png import png

            width = output.png_width
            if width and output.png_height:
                width = min(
                    width, int(output.png_height * self.sheet.width / self.sheet.height) or 1
                )
            data = png(self.sheet, width, output.dpi, max_pixels=self._max_pixels)
            if output.format == "png":
                return data
            from engrave.write.photographs import converted

            return converted(data, output.format)
        if output.format == "svg":
            return self.svg().encode()
        if output.format not in ("pdf", "eps"):
            valid = ", ".join(["pdf", *(name for name, kind in FORMATS.items() if kind.paged)])
            raise OptionError(f"one page is saved as {valid}: save the document as {output.format}")
        return self.pdf() if output.format == "pdf" else self.eps()

    def boxes(self, kind: str | None = None) -> list[Box]:
        """The items of an SVG class, such as "notehead", or all of them, in the order drawn."""
        from engrave.display.bounds import placed_items

        boxes = []
        for item, (left, top, right, bottom) in placed_items(self.sheet):
            classes = item.kind.split()
            if kind is None or kind in classes:
                part, bar, pitch, _ = item.source or Source()
                place = (left, top, right - left, bottom - top)
                boxes.append(Box(classes[0], *place, part, bar, pitch, item.label))
        return boxes

    def to_svgwrite(self) -> Any:
        """An `svgwrite.Drawing` that holds the page. What is added to it is drawn on top."""
        from engrave.write.drawing import drawing

        return drawing(self.sheet)

    def _repr_html_(self) -> str:
        from engrave.write.html import fitted, for_a_notebook

        return for_a_notebook(fitted(self.svg(inline=True)), self.sheet)

    def _repr_svg_(self) -> str:
        from engrave.write.html import on_paper

        return on_paper(self.sheet)

    def __repr__(self) -> str:
        width, height = self.size
        return f"<Page {self.number}: {width:.0f} × {height:.0f} mm>"
