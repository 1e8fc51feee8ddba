"""An opus: a list of links to scores, which are read in turn."""

from __future__ import annotations

import posixpath
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Final
from unicodedata import normalize
from urllib.parse import unquote

from engrave.diagnostics import LimitError, Log, ReadError, ScoreWarning
from engrave.read.limits import Limits
from engrave.read.source import Fetch, Package, Request
from engrave.read.tree import Element, line_of
from engrave.score.notes import Note
from engrave.score.score import Score

LINKS: Final = ("score", "opus-link")
DEEPEST: Final = 32  # opus within opus; a composer's collected works need three or four


def joined(scores: Sequence[Score]) -> Score:
    """The first of some newly read scores, with the rest in its `following` and all warnings."""
    first, *rest = flat = [each for score in scores for each in (score, *score.following)]
    warnings = dict.fromkeys(warning for score in flat for warning in score.warnings)
    offset = 0
    for score in flat:
        notes = list(_notes(score))
        shift = offset - min((note.serial for note in notes), default=0)
        for note in notes:
            note.serial += shift
            offset = max(offset, note.serial + 1)
        score.following, score.warnings = (), ()
    first.following, first.warnings = tuple(rest), tuple(warnings)
    return first


def _notes(score: Score) -> Iterator[Note]:
    measures = (measure for part in score.parts for measure in part.measures)
    return (note for measure in measures for chord in measure.chords for note in chord.notes)


class Gathering:
    """Follows the links. All the files together are held to the limits of one."""

    def __init__(
        self,
        request: Request,
        unpack: Callable[[Package, Limits, Log], Package],
        read: Callable[[Package, Request, Log], Score | Element],
        log: Log,
    ) -> None:
        self._request, self._limits = request, request.limits
        self._unpack, self._read, self._log = unpack, read, log
        self._scores: list[Score] = []
        self._open: list[tuple[str, ...]] = []  # the links of each opus that is being read
        self._title = ""
        self._enough = False
        self._depth = self._links = self._bytes = self._notes = self._staff_bars = 0

    def read(self, root: Element, fetch: Fetch | None) -> Score:
        if fetch is None:
            raise ReadError("an opus only lists scores: give its path, so that they can be found")
        self._gather(root, partial(self._counted, fetch))
        if not self._scores:
            causes = [warning for warning in self._log.warnings if warning.code == "opus"]
            raise ReadError(f"the opus has no score to read{f': {causes[0]}' if causes else ''}")
        score = joined(self._scores)
        score.warnings = self._log.warnings + score.warnings
        return score

    def _counted(self, fetch: Fetch, name: str, size: int) -> bytes | None:
        data = fetch(name, size)
        self._count(len(data or b""))
        return data

    def _count(self, size: int) -> None:
        self._bytes += size
        self._limits.check("file_bytes", self._bytes, "bytes in all the files of the opus")

    def _gather(self, opus: Element, fetch: Fetch) -> None:
        links = tuple(_href(link) for link in opus.iter(*LINKS))
        if links in self._open:
            raise ReadError("it leads back to an opus that lists it")
        self._open.append(links)
        self._gather_within(opus, fetch)
        self._open.pop()

    def _gather_within(self, opus: Element, fetch: Fetch) -> None:
        self._title = normalize("NFC", " ".join(opus.findtext("title", "").split())) or self._title
        self._limits.check("text_length", len(self._title), "characters in a title")
        self._depth += 1
        if self._depth > DEEPEST:
            raise LimitError(f"an opus within an opus, more than {DEEPEST} deep")
        for child in opus:
            if child.tag == "opus":
                self._gather_within(child, fetch)
            elif child.tag in LINKS and not self._has_enough(child):
                self._links += 1
                self._limits.check("scores", self._links, "scores in the opus")
                self._follow(child, fetch)
            elif child.tag not in (*LINKS, "title"):
                message = f"<{str(child.tag)[:40]}> in an opus is left out"
                self._log.warn("opus", message, line=line_of(child))
        self._depth -= 1

    def _has_enough(self, link: Element) -> bool:
        """The opening bars are those of the first page."""
        if not (self._request.measures and self._scores):
            return False
        if not self._scores[-1].complete or link.get("new-page") != "no":
            self._enough = True
        return self._enough

    def _follow(self, link: Element, fetch: Fetch) -> None:
        href, log = _href(link), Log()
        name = href[:200]
        try:
            package = self._fetched(href, fetch, log)
            found = self._read(package, self._request, log)
            if isinstance(found, Score):
                self._add(found, link.get("new-page") == "no")
            else:
                self._gather(found, package.fetch or fetch)
        except LimitError:
            raise
        except ReadError as error:
            self._log.warn("opus", f"the score {name!r} is left out: {error}", line=line_of(link))
            return
        if isinstance(found, Score):
            found.warnings = tuple(_from(name, warning) for warning in found.warnings)
        else:
            for warning in log.warnings:
                self._log.warn(*_from(name, warning))

    def _fetched(self, href: str, fetch: Fetch, log: Log) -> Package:
        """A link is a URI, but many are written as plain paths."""
        for path in dict.fromkeys((unquote(href.partition("#")[0]), href)):
            if path and ":" not in path and not path.startswith("/"):
                data = fetch(path, self._limits.file_bytes)
                if data is not None:
                    break
        else:
            raise ReadError("it is not inside the .mxl or under the opus's folder")
        plain = Package(data, partial(_beside, fetch, posixpath.dirname(path)))
        package = self._unpack(plain, self._limits, log)
        if package is not plain and package.fetch:
            self._count(len(package.data))
            package.fetch = partial(self._counted, package.fetch)
        return package

    def _add(self, score: Score, runs_on: bool) -> None:
        for each in (score, *score.following):
            self._notes += sum(1 for _ in _notes(each))
            self._staff_bars += sum(part.staves * len(part.measures) for part in each.parts)
        self._limits.check("notes", self._notes, "notes in the opus")
        self._limits.check("staff_bars", self._staff_bars, "staves times bars in the opus")
        # The title of an opus heads its first score, unless that names a work of its own.
        score.work_title, self._title = score.work_title or self._title, ""
        score.runs_on = runs_on and bool(self._scores)
        self._scores.append(score)


def _href(link: Element) -> str:
    """In whatever namespace: files often leave `xlink` for the DTD to declare."""
    values = (value for name, value in link.items() if str(name).rpartition("}")[2] == "href")
    return str(next(values, "")).strip().replace("\\", "/")


def _beside(fetch: Fetch, folder: str, name: str, size: int) -> bytes | None:
    return fetch(posixpath.join(folder, name), size)


def _from(name: str, warning: ScoreWarning) -> ScoreWarning:
    return warning._replace(message=f"{name}: {warning.message}").at_column(warning.column)
