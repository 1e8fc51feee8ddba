"""Bytes to Score: containers, encodings, limits, formats and exporters' dialects."""

from __future__ import annotations

from typing import TYPE_CHECKING

from engrave.diagnostics import OptionError, ReadError
from engrave.read.limits import Limits
from engrave.read.source import Source, name_of, open_source

if TYPE_CHECKING:
    from engrave.score.score import Score

__all__ = ["Limits", "Source", "read"]


def read(
    source: Source,
    *,
    limits: Limits = Limits(),  # noqa: B008 (a tuple cannot change)
    measures: int | None = None,
    extract: str | None = None,
    lang: str | None = None,
) -> Score:
    """Read a path, bytes, XML text or binary file.

    `measures` reads only that many opening bars of MusicXML. `extract` and `lang` choose a view
    and a language of MusiXML.
    """
    # Late, so that `Limits` can be imported without lxml.
    from engrave.read.document import read_document

    if measures is not None and measures < 1:
        raise OptionError(f"measures must be 1 or more, not {measures}")
    try:
        return read_document(open_source(source, limits), limits, measures, extract, lang)
    except ReadError as error:
        message = f"{name_of(source)}: {error}"
        line = "".join(char if char.isprintable() else " " for char in message)
        raise type(error)(line) from None
