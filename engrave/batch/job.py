"""One score to its files. All of this pickles, to run in another process or on another machine."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import IO, Final, NamedTuple

from engrave.api import document, thumbnail_and_warnings
from engrave.batch.plan import Task
from engrave.diagnostics import EngraveError, OptionError, ScoreWarning, WriteError
from engrave.formats import FORMATS, Output, format_of, output_for
from engrave.options import Choices
from engrave.read.source import read_at_most
from engrave.write import files

_MIDI_XML: Final = re.compile(rb"<(?:!DOCTYPE\s+)?MIDIFile\b")
_SNIFFED: Final = 4096  # bytes: past a declaration and the comments before a root


class Result(NamedTuple):
    """How one score of a batch went."""

    source: Path
    outputs: tuple[Path, ...] = ()
    warnings: tuple[ScoreWarning, ...] = ()
    error: str | None = None  # one line that names the file
    skipped: bool = False  # it was up to date


class Recipe(NamedTuple):
    choices: Choices
    output: Output
    thumbnail: bool


def recipe_for(
    choices: Choices,
    format: str | None,
    path: Path | None,
    thumbnail: int | None,
    png_width: int | None,
    dpi: float | None,
    delta: bool,
) -> Recipe:
    """With neither a format nor a path, it is SVG, or PNG where pixels were asked for."""
    if format is None and path is None:
        format = "svg" if (thumbnail, png_width, dpi) == (None, None, None) else "png"
    if thumbnail is None:
        return Recipe(choices, output_for(format, path, png_width, dpi, delta), False)
    if png_width is not None or dpi is not None:
        raise OptionError("a thumbnail has its own width: leave out png_width and dpi")
    if (format or (path and format_of(path)) or "png") != "png":
        raise OptionError("a thumbnail is a PNG: give no other format or suffix")
    return Recipe(choices, output_for(format, path, thumbnail, None, delta), True)


def make(
    source: Path | IO[bytes], recipe: Recipe
) -> tuple[dict[int, bytes], tuple[ScoreWarning, ...]]:
    """The bytes of each file by page number, and the warnings of just the work that they took."""
    choices, output, thumbnail = recipe
    if thumbnail and output.png_width:
        picture, warnings = thumbnail_and_warnings(source, output.png_width, choices)
        return {1: picture}, warnings
    if output.format in ("midi", "midixml") and (midi := _as_midi(source, choices)):
        from engrave.playback.midixml import midi_to_xml

        return {
            1: midi if output.format == "midi" else midi_to_xml(midi, output.delta).encode()
        }, ()
    doc = document(source, choices)
    return doc.encoded(output, keep_pages=False), doc.warnings_so_far


def attempt(task: Task, recipe: Recipe) -> Result:
    try:
        pages, warnings = make(task.source, recipe)
        try:
            task.target.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise WriteError(f"cannot make {task.target.parent}: {error.strerror}") from None
        return Result(task.source, tuple(save(task, pages)), warnings)
    except EngraveError as error:
        return Result(task.source, error=naming(task.source, error))


def save(task: Task, pages: dict[int, bytes]) -> list[Path]:
    named = files.named(task.target, pages)
    if any(os.path.realpath(path) == os.path.realpath(task.source) for path, _ in named):
        raise WriteError("the output would overwrite its own input: give it another name")
    return files.save(named)


def naming(source: object, error: EngraveError) -> str:
    """The reader's messages start with the file's name already."""
    message = str(error).removeprefix(f"{source}: ").removeprefix("<bytes>: ")
    return f"{source}: {message}"


def is_up_to_date(task: Task, recipe: Recipe) -> bool:
    """By the time of the first page's file, which is saved last."""
    first = min(page or 1 for page, _ in recipe.choices.pages or [(1, None)])
    targets = [task.target]
    if FORMATS[recipe.output.format].paged and not recipe.thumbnail:
        targets.append(files.page_path(task.target, first))
    try:
        changed = task.source.stat().st_mtime_ns
        return any(path.is_file() and path.stat().st_mtime_ns >= changed for path in targets)
    except OSError:
        return False


def _as_midi(source: Path | IO[bytes], choices: Choices) -> bytes | None:
    """A MIDI file, where the source is one or is MIDI XML; None for anything else."""
    from engrave.playback.midixml import xml_to_midi

    if isinstance(source, Path):
        if not os.path.isfile(source) or not os.access(source, os.R_OK):
            return None  # the reader says why
        with source.open("rb") as file:
            return _as_midi(file, choices)
    head = source.read(_SNIFFED)
    source.seek(0)
    binary = head.startswith(b"MThd")
    if not binary and not _MIDI_XML.search(head.replace(b"\0", b"")):
        return None
    if choices.parts or choices.measures or choices.pages:
        raise OptionError("a MIDI file is converted whole: leave out parts, measures and pages")
    data = bounded(source, choices)
    return data if binary else xml_to_midi(data)


def bounded(file: IO[bytes], choices: Choices) -> bytes:
    """All of a file, within the limit on a score's size."""
    data = read_at_most(file, choices.limits.file_bytes)
    choices.limits.check("file_bytes", len(data), "bytes in the file")
    return data
