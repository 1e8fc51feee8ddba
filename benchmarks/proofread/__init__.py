"""Reads engraved pages as a musician does, and compares them with their file.

It sees only the pages' SVG, and has a MusicXML reader of its own.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import engrave
from benchmarks.proofread.checks.following import Following
from benchmarks.proofread.checks.notes import NoteCheck
from benchmarks.proofread.checks.report import Fault, Report
from benchmarks.proofread.checks.signs import (
    check_barlines,
    check_endings,
    check_jumps,
    check_lyrics,
)
from benchmarks.proofread.checks.times import check_times
from benchmarks.proofread.copy.files import NotMusicXML
from benchmarks.proofread.copy.parts import read_copy
from benchmarks.proofread.copy.records import Part
from benchmarks.proofread.copy.transposing import UNISON, arranged, shift_for
from benchmarks.proofread.page.ink import Page, read_page
from benchmarks.proofread.page.seeing import read_system

__all__ = ["Fault", "NotMusicXML", "Proof", "Report", "compare", "proofs", "read_copy"]


class Proof(NamedTuple):
    """Pages, and the options that they were made with."""

    pages: list[Page]
    options: dict[str, Any]
    warnings: frozenset[str] = frozenset()  # their codes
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
    return Proof(pages, options, frozenset(warning.code for warning in document.warnings))


def compare(copy: list[Part], proof: Proof) -> Report:
    options = proof.options
    parts = [copy[position - 1] for position in options.get("parts") or ()] or copy
    wanted, concert = options.get("transpose"), options.get("concert_pitch")
    shift = UNISON if wanted is None else shift_for(str(wanted), copy)
    if concert is None and (proof.for_player or len(parts) == 1 < len(copy)):
        concert = False
    parts = [arranged(part, shift, concert) for part in parts]
    following = Following(copy, parts, _measures(parts[0], options.get("measures")))
    for number, page in enumerate(proof.pages, 1):
        for system in page.content.groups:
            following.follow(read_system(system, number))
    pairs = NoteCheck(following, proof.warnings).run()
    check_barlines(following)
    check_times(following)
    check_endings(following)
    check_jumps(following)
    check_lyrics(following, pairs)
    for part in parts:
        following.report.explained += part.remarks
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
