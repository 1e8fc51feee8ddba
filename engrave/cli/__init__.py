"""The `engrave` command."""

from __future__ import annotations

import io
import os
import re
import sys
from argparse import Namespace
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Final

from engrave.api import check_fonts, load
from engrave.batch import job
from engrave.batch.plan import Task, plan
from engrave.cli.arguments import parser
from engrave.cli.report import DONE, FAILED, WRONG_USAGE, Report
from engrave.diagnostics import EngraveError, FontError, OptionError, WriteError
from engrave.formats import RASTERS, format_of, write_to
from engrave.options import OPTIONS, check, unknown_option
from engrave.read.limits import Limits

_STREAM: Final = "-"
_BINARY: Final = ("pdf", "midi", *RASTERS)
_SIGNED: Final = ("--measures", "--pages", "--transpose", "--highlight")


def main(arguments: Sequence[str] | None = None) -> int:
    """Gives the exit status."""
    args = parser().parse_intermixed_args(_joined(sys.argv[1:] if arguments is None else arguments))
    report = Report(args.quiet, args.strict)
    try:
        if args.output is None and args.inputs == [_STREAM]:
            args.output = _STREAM
        batch = _is_batch(args)
        to_file = not batch and args.output not in (None, _STREAM)
        recipe = _recipe(args, Path(args.output) if to_file else None)
        if args.list_parts:
            return _list_parts(args, recipe, report)
        if not batch:
            return _one(args, recipe, report)
        from engrave.cli.many import many

        return many(args, recipe, report)
    except (OptionError, FontError) as error:
        report.error(str(error))
        return WRONG_USAGE


def _joined(arguments: Sequence[str]) -> list[str]:
    """A range with an open start or a falling interval, such as -12 or -m3, must stay a value."""
    words: list[str] = []
    for word in arguments:
        if words and words[-1] in _SIGNED and re.match("-[dmPMA]?[0-9]", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def _is_batch(args: Namespace) -> bool:
    several = len(args.inputs) > 1 or os.path.isdir(args.inputs[0])
    named = args.output or ""
    folder = named.endswith(("/", os.sep)) or os.path.isdir(named)
    if args.jobs < 0:
        raise OptionError(f"jobs: {args.jobs} is not valid: give 1 or more, or 0 for one per core")
    job.check_timeout(args.timeout)
    if args.output == "" or "" in args.inputs:
        raise OptionError("a file's name is empty")
    if (several or folder) and _STREAM in args.inputs:
        raise OptionError("standard input goes alone, to a file or to standard output")
    if several and not folder and (named == _STREAM or format_of(Path(named))):
        raise OptionError("several scores go into a folder: give one, such as -o out/ --format pdf")
    if args.split_parts and named == _STREAM:
        raise OptionError("parts go into a folder: give one, such as -o parts/ --format pdf")
    suffixless = args.split_parts and named and not format_of(Path(named))
    return several or folder or bool(suffixless and args.inputs != [_STREAM])


def _recipe(args: Namespace, path: Path | None) -> job.Recipe:
    options = {name: getattr(args, name) for name in OPTIONS}
    choices = check(options | {"limits": _limits(args.limit)})
    check_fonts(choices)
    output = (args.format, path, args.thumbnail, args.png_width, args.dpi, args.delta)
    return job.recipe_for(choices, *output, args.split_parts)


def _limits(settings: list[str]) -> Limits:
    limits = {}
    for setting in settings:
        name, _, number = setting.replace("-", "_").partition("=")
        if name not in Limits._fields:
            raise unknown_option(name, Limits._fields)
        if not number.isdecimal():
            raise OptionError(f"limit: give {name} a whole number, as in {name}=1000")
        limits[name] = int(number)
    return Limits(**limits)


def _one(args: Namespace, recipe: job.Recipe, report: Report) -> int:
    piped = args.inputs[0] == _STREAM
    task = Task(Path("<stdin>" if piped else args.inputs[0]), Path(args.output or ""))
    if args.output is None:
        (task,) = plan([task.source], None, recipe.output.format)
    if args.output == _STREAM:
        if recipe.output.format in _BINARY and sys.stdout.isatty():
            raise OptionError(f"{recipe.output.format} is not for a terminal: redirect the output")
    elif args.update and not piped and job.is_up_to_date(task, recipe):
        return DONE
    try:
        source = io.BytesIO(job.bounded(sys.stdin.buffer, recipe.choices)) if piped else task.source
        made, warnings = _maker(args.timeout)(source, recipe)
        if args.output == _STREAM:
            _print(made[""])
        else:
            job.save(task, made)
    except EngraveError as error:
        report.error(job.naming(task.source, error))
        return WRONG_USAGE if isinstance(error, OptionError) else FAILED
    report.add(job.Result(task.source, warnings=warnings))
    return report.status


def _maker(timeout: float | None) -> job.Maker:
    if timeout is None:
        return job.make
    from engrave.batch.pool import make_within

    return partial(make_within, timeout)


def _list_parts(args: Namespace, recipe: job.Recipe, report: Report) -> int:
    from engrave.arrange.naming import listed_parts

    if len(args.inputs) > 1:
        raise OptionError("list-parts takes one score")
    choices, name = recipe.choices, args.inputs[0]
    try:
        source = sys.stdin.buffer if name == _STREAM else Path(name)
        score = load(source, tune=choices.tune, extract=choices.extract, limits=choices.limits)
    except EngraveError as error:
        report.error(job.naming(name, error))
        return WRONG_USAGE if isinstance(error, OptionError) else FAILED
    for position, part in listed_parts([each.parts for each in (score, *score.following)]):
        words = ("".join(filter(str.isprintable, each)) for each in (part.id, part.name))
        write_to(sys.stdout.buffer, "\t".join((str(position), *words)).encode() + b"\n")
    return DONE


def _print(pages: dict[int, bytes]) -> None:
    if len(pages) > 1:
        raise OptionError(
            f"standard output takes one page of this format, and there are {len(pages)}:"
            " choose with --pages, or join them with --width"
        )
    try:
        for data in pages.values():
            write_to(sys.stdout.buffer, data)
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise WriteError(f"cannot write to standard output: {error.strerror}") from None
