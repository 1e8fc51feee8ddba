"""The formats that a document is saved in."""

from __future__ import annotations

import os
from pathlib import Path
from typing import IO, Final

from engrave.diagnostics import OptionError, WriteError
from engrave.options import checked_value, values
from engrave.records import NamedTuple

Target = str | os.PathLike[str] | IO[bytes]


class Format(NamedTuple):
    suffixes: tuple[str, ...]  # the first is the one that a batch writes
    paged: bool = False  # a file for each page


FORMATS: Final = {
    "svg": Format((".svg",), paged=True),
    "pdf": Format((".pdf",)),
    "png": Format((".png",), paged=True),
    "jpeg": Format((".jpg", ".jpeg"), paged=True),
    "webp": Format((".webp",), paged=True),
    "eps": Format((".eps",), paged=True),
    "ps": Format((".ps",)),
    "html": Format((".html", ".htm")),
    "midi": Format((".mid", ".midi")),
    "midixml": Format((".midi.xml", ".midixml")),  # a bare .xml would overwrite scores
    "timemap": Format((".json",)),
}
RASTERS: Final = ("png", "jpeg", "webp")
_ALSO_CALLED: Final[dict[str, str]] = {"mid": "midi", "jpg": "jpeg"}


class Output(NamedTuple):
    """A format with its own settings."""

    format: str
    png_width: int | None = None
    dpi: float | None = None
    delta: bool = False
    png_height: int | None = None  # the most that a thumbnail may have


def format_of(path: Path) -> str | None:
    name = path.name.lower()
    return next((key for key, kind in FORMATS.items() if name.endswith(kind.suffixes)), None)


def write_to(file: IO[bytes], data: bytes) -> None:
    """The caller's own file, which stays open."""
    try:
        rest = memoryview(data)
        while rest:  # an unbuffered file may take only a part
            written = file.write(rest.tobytes() if len(rest) < len(data) else data)
            rest = rest[len(rest) if written is None else written :]
    except TypeError:
        raise WriteError('the file is open for text: open it with "wb"') from None
    except BrokenPipeError:
        raise
    except (OSError, ValueError) as error:
        raise WriteError(f"cannot write: {getattr(error, 'strerror', None) or error}") from None


def path_of(target: Target) -> Path | None:
    """An open file may have a name to tell its format by."""
    name = target if isinstance(target, str | os.PathLike) else getattr(target, "name", None)
    return Path(name) if isinstance(name, str | os.PathLike) else None


def output_for(
    format: str | None,
    path: Path | None = None,
    png_width: int | None = None,
    dpi: float | None = None,
    delta: bool = False,
) -> Output:
    """Checks the settings. Without a format, the path's suffix picks one."""
    if format is None and (path is None or (format := format_of(path)) is None):
        suffixes = ", ".join(kind.suffixes[0] for kind in FORMATS.values())
        raise OptionError(
            f"cannot tell the format of {path or 'this file'}: give a format, or one of {suffixes}"
        )
    name = checked_value("format", _ALSO_CALLED.get(str(format), format), values.one_of(*FORMATS))
    if name not in RASTERS and (png_width, dpi) != (None, None):
        raise OptionError(f"a width in pixels or a dpi is for png, jpeg and webp, not {name}")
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
