"""One score to its files. All of this pickles, to run in another process or on another machine."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Final, NamedTuple

from engrave.api import document, documents_of_parts, load, thumbnail_and_warnings, thumbnail_output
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
    split_parts: bool = False


# The bytes of each file by page number, under its part's name; under "" for a whole score.
Made = dict[str, dict[int, bytes]]
Maker = Callable[[Path | IO[bytes], Recipe], tuple[Made, tuple[ScoreWarning, ...]]]


def recipe_for(
    choices: Choices,
    format: str | None,
    path: Path | None,
    thumbnail: int | str | tuple[int, int] | None,
    png_width: int | None,
    dpi: float | None,
    delta: bool,
    split_parts: bool = False,
) -> Recipe:
    """With neither a format nor a path, it is SVG, or PNG where pixels were asked for."""
    if thumbnail is None:
        if format is None and path is None:
            format = "svg" if (png_width, dpi) == (None, None) else "png"
        return Recipe(choices, output_for(format, path, png_width, dpi, delta), False, split_parts)
    if png_width is not None or dpi is not None:
        raise OptionError("a thumbnail has its own width: leave out png_width and dpi")
    if split_parts or delta:
        raise OptionError("a thumbnail is one picture of a score: leave out split_parts and delta")
    output = thumbnail_output(format or (path and format_of(path)) or "png", thumbnail)
    return Recipe(choices, output, True)


def check_timeout(timeout: object) -> None:
    if timeout is None or (
        isinstance(timeout, int | float) and timeout is not True and timeout > 0
    ):
        return
    raise OptionError(f"timeout: {timeout!r} is not valid: give seconds, such as 60")


def make(source: Path | IO[bytes], recipe: Recipe) -> tuple[Made, tuple[ScoreWarning, ...]]:
    """And the warnings of just the work that it took."""
    choices, output = recipe.choices, recipe.output
    if recipe.thumbnail:
        picture, warnings = thumbnail_and_warnings(source, output, choices)
        return {"": {1: picture}}, warnings
    if output.format in ("midi", "midixml") and (midi := _as_midi(source, choices)):
        from engrave.playback.midixml import midi_to_xml

        data = midi if output.format == "midi" else midi_to_xml(midi, output.delta).encode()
        return {"": {1: data}}, ()
    docs = documents_of_parts(source, choices) if recipe.split_parts else None
    docs = docs or {"": document(source, choices)}
    made = {name: doc.encoded(output, keep_pages=False) for name, doc in docs.items()}
    return made, tuple(dict.fromkeys(w for doc in docs.values() for w in doc.warnings_so_far))


def attempt(task: Task, recipe: Recipe, maker: Maker = make) -> Result:
    try:
        made, warnings = maker(task.source, recipe)
        try:
            task.target.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise WriteError(f"cannot make {task.target.parent}: {error.strerror}") from None
        return Result(task.source, tuple(save(task, made)), warnings)
    except EngraveError as error:
        return Result(task.source, error=naming(task.source, error))


def save(task: Task, made: Made) -> list[Path]:
    named = [
        file for part, pages in made.items() for file in files.named(_for(task.target, part), pages)
    ]
    if any(_is_input(path, task.source) for path, _ in named):
        raise WriteError("the output would overwrite its own input: give it another name")
    return files.save(named)


def _is_input(path: Path, source: Path) -> bool:
    """The score itself, or a picture that it shows."""
    real = os.path.realpath(path)
    if format_of(path) in ("png", "jpeg") and path.exists() and source.is_file():
        with suppress(OSError, EngraveError):
            # Only a file that names it is worth reading again.
            if os.fsencode(path.name) in source.read_bytes().replace(b"\0", b""):
                return real in map(os.path.realpath, load(source).linked)
    return real == os.path.realpath(source)


def _for(target: Path, part: str) -> Path:
    """score.pdf becomes score-Violin_I.pdf."""
    if not part:
        return target
    suffixes = FORMATS[format_of(target) or "svg"].suffixes
    end = next((each for each in suffixes if target.name.lower().endswith(each)), target.suffix)
    stem = target.name[: len(target.name) - len(end)]
    return target.with_name(f"{stem}-{part}{target.name[len(stem) :]}")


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
    if recipe.split_parts:  # they were all saved together
        start, _, end = _for(task.target, "\0").name.partition("\0")
        pattern = re.compile(f"{re.escape(start)}[\\w.]+(-{first})?{re.escape(end)}")
        targets = [path for path in task.target.parent.glob("*") if pattern.fullmatch(path.name)]
    try:
        made = max((path.stat().st_mtime_ns for path in targets if path.is_file()), default=-1)
        return all(os.stat(path).st_mtime_ns <= made for path in _files(task.source, recipe))
    except (OSError, EngraveError):
        return False


def _files(source: Path, recipe: Recipe) -> Iterator[Path | str]:
    """The score's own, and then those that it lists if it is an opus."""
    from engrave.read.archive import is_opus

    yield source
    if source.is_file():
        with source.open("rb") as file:
            opening = file.read(_SNIFFED)
        if is_opus(opening):
            yield from load(source, limits=recipe.choices.limits).linked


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
    if choices.parts or choices.measures or choices.pages or choices.transpose:
        raise OptionError(
            "a MIDI file is converted whole: leave out parts, measures, pages and transpose"
        )
    data = bounded(source, choices)
    return data if binary else xml_to_midi(data)


def bounded(file: IO[bytes], choices: Choices) -> bytes:
    """All of a file, within the limit on a score's size."""
    data = read_at_most(file, choices.limits.file_bytes)
    choices.limits.check("file_bytes", len(data), "bytes in the file")
    return data
