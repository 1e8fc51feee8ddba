"""The formats that a document is saved in."""

from __future__ import annotations

from pathlib import Path
from typing import Final, NamedTuple

from engrave.diagnostics import OptionError
from engrave.options import checked_value, values


class Format(NamedTuple):
    suffixes: tuple[str, ...]  # the first is the one that a batch writes
    paged: bool = False  # a file for each page


FORMATS: Final = {
    "svg": Format((".svg",), paged=True),
    "pdf": Format((".pdf",)),
    "png": Format((".png",), paged=True),
    "eps": Format((".eps",), paged=True),
    "ps": Format((".ps",)),
    "html": Format((".html", ".htm")),
    "midi": Format((".mid", ".midi")),
    "midixml": Format((".midi.xml", ".midixml")),  # a bare .xml would overwrite scores
    "timemap": Format((".json",)),
}


class Output(NamedTuple):
    """A format with its own settings."""

    format: str
    png_width: int | None = None
    dpi: float | None = None
    delta: bool = False


def format_of(path: Path) -> str | None:
    name = path.name.lower()
    return next((key for key, kind in FORMATS.items() if name.endswith(kind.suffixes)), None)


def output_for(
    format: str | None,
    path: Path | None = None,
    png_width: int | None = None,
    dpi: float | None = None,
    delta: bool = False,
) -> Output:
    """Checks the settings. Without a format, the path's suffix picks one."""
    if format is None and path is not None and (format := format_of(path)) is None:
        suffixes = ", ".join(kind.suffixes[0] for kind in FORMATS.values())
        raise OptionError(f"cannot tell the format of {path}: give a format, or one of {suffixes}")
    name = checked_value("format", "midi" if format == "mid" else format, values.one_of(*FORMATS))
    if name != "png" and (png_width, dpi) != (None, None):
        raise OptionError(f"a width in pixels or a dpi is for png, not {name}")
    if name != "midixml" and delta:
        raise OptionError(f"delta times are for midixml, not {name}")
    if png_width is not None and dpi is not None:
        raise OptionError("give a PNG's width or its dpi, not both")
    return Output(
        name,
        None if png_width is None else checked_value("width", png_width, values.pixels),
        None if dpi is None else checked_value("dpi", dpi, values.resolution),
        delta,
    )
