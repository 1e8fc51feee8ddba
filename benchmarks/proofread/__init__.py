"""Reads engraved pages as a musician does, and compares them with their file.

It sees only the pages' SVG, and has a MusicXML reader of its own.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import engrave
from benchmarks.proofread import transposing
from benchmarks.proofread.copy import NotMusicXML, Part
from benchmarks.proofread.copying import read_copy
from benchmarks.proofread.following import Following
from benchmarks.proofread.ink import Page, read_page
from benchmarks.proofread.notes import NoteCheck
from benchmarks.proofread.report import Fault, Report
from benchmarks.proofread.seeing import read_system
from benchmarks.proofread.signs import check_barlines, check_endings, check_lyrics

__all__ = ["Fault", "NotMusicXML", "Proof", "Report", "compare", "proofs"]


class Proof(NamedTuple):
    """Pages, and the options that they were made with."""

    pages: list[Page]
    warnings: frozenset[str] = frozenset()  # their codes
    options: dict[str, Any] = {}  # noqa: RUF012 (never changed)
    for_player: bool = False


def proofs(score: bytes, split_parts: bool = False, **options: Any) -> Iterator[Proof]:
    """Engraves a score, or each player's part. The option `parts` takes positions from 1."""
    if split_parts:
        documents = engrave.split_parts(score, **options).values()
        for position, document in enumerate(documents, 1):
            yield _proof(document, options | {"parts": [position]})._replace(for_player=True)
    else:
        yield _proof(engrave.render(score, **options), options)


def _proof(document: engrave.Document, options: dict[str, Any]) -> Proof:
    pages = [read_page(page.svg()) for page in document.pages]
    return Proof(pages, frozenset(warning.code for warning in document.warnings), options)


def compare(score: bytes, proof: Proof) -> Report:
    options = proof.options
    positions = [position - 1 for position in options.get("parts") or ()]
    everyone = read_copy(score)
    parts = [everyone[at] for at in positions] or everyone
    if (interval := options.get("transpose")) is not None:
        transposing.transpose(everyone, interval)
    alone = proof.for_player or len(parts) == 1 < len(everyone)
    written = options.get("concert_pitch") is False or (alone and not options.get("concert_pitch"))
    if options.get("concert_pitch"):
        transposing.to_concert_pitch(parts)
    elif written:
        transposing.to_written_pitch(parts)

    following = Following(everyone, parts, _measures(parts[0], options.get("measures")))
    for number, page in enumerate(proof.pages, 1):
        for system in page.content.groups:
            following.follow(read_system(system, number))
    pairs = NoteCheck(following, proof.warnings).run()
    check_barlines(following)
    check_endings(following)
    check_lyrics(following, pairs)
    return following.report


def _measures(part: Part, wanted: str | None) -> range:
    """The positions of "5-12"."""
    numbers = part.numbers
    first, dash, last = (wanted or "-").partition("-")
    start = numbers.index(first) if first else 0
    end = (numbers.index(last, start) if last else len(numbers) - 1) if dash else start
    # The rest of a bar that a repeat sign splits has no number of its own.
    while end + 1 in part.uncounted and (
        numbers[end + 1] == numbers[end] or not numbers[end + 1].isdecimal()
    ):
        end += 1
    return range(start, end + 1)
