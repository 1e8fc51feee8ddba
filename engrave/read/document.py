"""From the bytes of a file to a Score, whatever its container and its format."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from engrave.diagnostics import Log, OptionError
from engrave.read.limits import Limits
from engrave.read.source import Package, Request
from engrave.score.notes import Chord
from engrave.score.score import Part, Score
from engrave.score.spanners import Line, Moment, NoteSpanner, Tuplet

if TYPE_CHECKING:
    from engrave.read.tree import Element

XML_OPENINGS: Final = (b"<?xml", b"<score-", b"<!DOCTYPE score", b"<work", b"<opus")
BEFORE_XML: Final = b"\xef\xbb\xbf\xff\xfe \t\r\n"  # byte-order marks and space


def read_document(package: Package, request: Request) -> Score:
    log = Log()
    package = _unpacked(package, request.limits, log)
    found = _read(package, request, log)
    if isinstance(found, Score):
        return found
    from engrave.read.opus import Gathering

    return Gathering(request, _unpacked, _read, log).read(found, package.fetch)


def _unpacked(package: Package, limits: Limits, log: Log) -> Package:
    if not package.data.startswith(b"PK"):
        return package
    from engrave.read.archive import unpack

    unpacked = unpack(package.data, limits, log)
    package.data = b""
    return unpacked


def _read(package: Package, request: Request, log: Log) -> Score | Element:
    """A score, or the root of an opus. Each reader is imported only for its own files."""
    opening = package.data[:256].replace(b"\0", b"").lstrip(BEFORE_XML)
    found = None if opening.startswith(XML_OPENINGS) else _read_other(package, request)
    if found is None:
        from engrave.read.parse import read_xml

        if request.tune is not None:
            raise OptionError("tune: only an ABC file has tunes to choose from")
        found = read_xml(package, request, log)
    if isinstance(found, Score):
        for part in (part for score in (found, *found.following) for part in score.parts):
            _check_voices(part, request.limits)
            _check_spanners(part, request.limits)
    return found


def _read_other(package: Package, request: Request) -> Score | Element | None:
    """None for what may yet be XML."""
    from engrave.read.abc.signature import is_abc
    from engrave.read.strangers import check_signature

    if not is_abc(package.data):
        check_signature(package.data)
        return None
    from engrave.read.abc.book import read_abc

    text = package.data.decode() if package.decoded else package.data
    return read_abc(text, request.limits, tune=request.tune, measures=request.measures)


def _check_voices(part: Part, limits: Limits) -> None:
    for measure in part.measures:
        if len(measure.chords) > limits.voices:
            voices = len({chord.voice for chord in measure.chords})
            limits.check(
                "voices", voices, "voices in one bar", f"part {part.id}, bar {measure.number}"
            )


def _check_spanners(part: Part, limits: Limits) -> None:
    """Each is drawn clear of the others over it, which takes the square of their number."""
    if sum(len(measure.spanners) for measure in part.measures) <= limits.open_spanners:
        return
    starts, stops = [], []
    for spanner in (spanner for measure in part.measures for spanner in measure.spanners):
        first: Chord | Moment
        last: Chord | Moment
        if isinstance(spanner, Line):
            first, last = spanner.start, spanner.stop
        elif isinstance(spanner, Tuplet):
            first, last = spanner.chords[0], spanner.chords[-1]
        elif (
            isinstance(spanner, NoteSpanner)
            and spanner.kind != "tie"
            and spanner.start
            and spanner.stop
        ):
            first, last = spanner.start.chord, spanner.stop.chord
        else:
            continue
        starts.append((first.measure, first.onset))
        stops.append((last.measure, last.onset))
    most = limits.open_spanners
    for start, stop in zip(sorted(starts)[most:], sorted(stops), strict=False):
        if start <= stop:
            place = f"part {part.id}, bar {part.measures[start[0]].number}"
            limits.check("open_spanners", most + 1, "slurs and lines at one moment", place)
