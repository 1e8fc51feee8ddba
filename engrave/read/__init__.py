"""Bytes to Score: containers, encodings, limits, formats and exporters' dialects."""

from __future__ import annotations

from typing import TYPE_CHECKING

from engrave.diagnostics import OptionError, ReadError
from engrave.read.limits import Limits
from engrave.read.source import Request, Source, name_of, open_source

if TYPE_CHECKING:
    from engrave.score.score import Score

__all__ = ["Limits", "Source", "read"]


def read(
    source: Source,
    *,
    limits: Limits = Limits(),  # noqa: B008 (a tuple cannot change)
    measures: int | None = None,
    tune: int | str | None = None,
    extract: str | None = None,
    lang: str | None = None,
) -> Score:
    """Read a path, bytes, text or binary file.

    `measures` reads only that many opening bars. `tune` chooses from an ABC book, and `extract`
    and `lang` choose a view and a language of MusiXML.
    """
    # Late, so that `Limits` can be imported without the Score's records.
    from engrave.read.document import read_document

    if measures is not None and measures < 1:
        raise OptionError(f"measures must be 1 or more, not {measures}")
    try:
        package = open_source(source, limits)
        score = read_document(package, Request(limits, measures, tune, extract, lang))
    except ReadError as error:
        error.args = (f"{name_of(source)}: {error}",)
        raise error.with_traceback(None) from None
    score.linked = tuple(package.linked)
    return score
