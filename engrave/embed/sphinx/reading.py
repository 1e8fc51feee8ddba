"""Engraves a score while its page is read, and leaves a node that any builder can resolve."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Final

from docutils import nodes
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

from engrave.diagnostics import EngraveError
from engrave.embed.request import Request, request
from engrave.embed.shown import Cache, Problem, Shown, dependencies, problem
from engrave.records import NamedTuple
from engrave.write.svg import UNTITLED

_logger: Final = logging.getLogger(__name__)


class Place(NamedTuple):
    """Where a score is asked for, and by which directive or role."""

    name: str
    source: str | None
    line: int | None

    def warn(self, fault: Problem, typed: str = "") -> None:
        line, message = self.line, fault.message
        if fault.line and (found := self._find(typed, fault.line)):
            line = found[0]
            message += f" (column {found[1] + fault.column})" if fault.column else ""
        elif fault.line:
            message += f" (line {fault.line} of the music)"
        where = f"{self.source}:{line or ''}"
        _logger.warning(
            "%s: %s", self.name, message, location=where, type="engrave", subtype=fault.code
        )

    def _find(self, typed: str, number: int) -> tuple[int, int] | None:
        """The page's line for a line of the music, and its indent. Parsers differ in what they
        tell of a body's place, and tell nothing of a role's, so the page itself is searched.
        """
        try:
            page = Path(self.source or "").read_text("utf-8", "replace").splitlines()
        except OSError:  # a docstring
            return None
        wanted, at = typed.splitlines()[:number], (self.line or 1) - 1
        last = None
        for text in filter(None, map(str.strip, wanted)):
            ahead = (row for row in range(at, len(page)) if _holds(page[row], text))
            if (last := next(ahead, None)) is None:
                return None
            at = last + 1
        if last is None or not (text := wanted[-1].strip()):
            return None
        return last + 1, page[last].rfind(text) - wanted[-1].find(text)


def _holds(row: str, text: str) -> bool:
    return row.strip(" \t>") == text or row.rstrip().endswith(f" {text}") or f"`{text}`" in row


class Score(NamedTuple):
    request: Request
    shown: Shown
    alt: str
    inline: bool = False
    align: str | None = None


def score_node(
    env: BuildEnvironment,
    place: Place,
    source: Path | str,
    stated: Mapping[str, object],
    *,
    alt: str | None = None,
    size: str | None = None,
    height: str | None = None,
) -> nodes.inline | None:
    """None for a bad score. Its text is for tables of contents, which copy titles unresolved."""
    folders = [Path(env.doc2path(env.docname)).parent, Path(env.srcdir)]
    typed = source if isinstance(source, str) else ""
    try:
        wanted = request(source, stated, env.config.engrave_options, folders)
        wanted = wanted._replace(
            size=size or wanted.size, height=height, alt=alt or None, abc=place.name == "abc"
        )
        for path in dependencies(wanted):
            env.note_dependency(str(path))
        shown = Cache(cache_folder(env)).shown(wanted)
    except EngraveError as error:
        place.warn(problem(error, source), typed)
        env.note_reread()  # so that it shows as soon as it is mended, in whichever file
        return None
    for name in shown.linked:
        env.note_dependency(name)
    for fault in shown.problems:
        place.warn(fault, typed)
    score = Score(wanted, shown, alt or shown.title or UNTITLED)
    node = nodes.inline("", f"[{score.alt}]", engrave=score, support_smartquotes=False)
    node.source, node.line = place.source, place.line
    return node


def cache_folder(env: BuildEnvironment) -> Path:
    return Path(env.doctreedir, "engrave")
