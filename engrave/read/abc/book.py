"""A file of ABC: one tune, a fragment, or a book of tunes."""

from __future__ import annotations

from typing import Final

from engrave.diagnostics import OptionError, ReadError
from engrave.read.abc.assembly import assemble
from engrave.read.abc.header import Header
from engrave.read.abc.lines import Line, decode, joined, sections
from engrave.read.abc.report import BookLimitError, Report, located, quote
from engrave.read.abc.text import plain
from engrave.read.abc.titles import paragraph_credits
from engrave.read.abc.tune import Tune
from engrave.read.limits import Limits
from engrave.score.formatting import Image
from engrave.score.score import Score

CHARACTERS_PER_SIGN: Final = 100  # each tune pays for the text of the file header again
TUNES_NAMED: Final = 5  # in the error for a tune that is not there


def read_abc(
    source: bytes | str,
    limits: Limits = Limits(),  # noqa: B008 (a tuple cannot change)
    *,
    tune: int | str | None = None,
    measures: int | None = None,
) -> Score:
    """The first tune, with the others in its `following`.

    `tune` picks one by its `X:` number or its title. With `measures`, reading stops after the
    tune in which that many are reached.
    """
    limits.check("file_bytes", len(source), "bytes in the file")
    report = Report(limits)
    text = source if isinstance(source, str) else decode(source, report)
    book = _Book(report, None if tune is None else _choose(text, tune, limits))
    for section in sections(text, report):
        if not section.is_tune:
            book.read_between(section.lines)
        elif measures and book.measures >= measures:
            book.scores[-1].complete = False
            break
        else:
            book.read_tune(section.lines)
    return book.finish()


class _Book:
    def __init__(self, report: Report, chosen: range | None) -> None:
        self.report = report
        self.header = Header(self.report)
        self.chosen = chosen  # the lines of the one tune to read
        self.scores: list[Score] = []
        self.errors: list[ReadError] = []
        self.measures = 0

    def read_between(self, lines: list[Line]) -> None:
        if self.chosen and lines and lines[0].place[0] > self.chosen.start:
            return
        if self.scores or self.errors:  # a later default replaces an earlier one
            for line in lines:
                self.header.strings.pop(line.letter, None)
        for line in joined(lines):
            self.report.check("text_length", len(line.text), "characters in one text", line.place)
            self.report.spend("notes", 1, "notes and signs", line.place)
            self.header.read(line)

    def read_tune(self, lines: list[Line]) -> None:
        if self.chosen and lines[0].place[0] != self.chosen.start:
            return
        texts = (text for own in self.header.strings.values() for text in own)
        handed_on = sum(1 + len(text) // CHARACTERS_PER_SIGN for text in texts)
        self.report.spend("notes", handed_on, "notes and signs", lines[0].place)
        try:
            if not (fields := joined(lines)):  # they only continue a field that is not there
                raise located(ReadError, "there is no music in this ABC", lines[0].place)
            self._add(Tune(self.header, fields))
        except BookLimitError:
            raise
        except ReadError as error:
            self.errors.append(error)
            self.report.warn(
                "tune-left-out", f"{_name(lines)} is left out: {error}", lines[0].place
            )

    def _add(self, tune: Tune) -> None:
        if not tune.has_music:
            if not tune.has_key and not tune.header.time:
                raise located(ReadError, "there is no music in this ABC", tune.place)
            if "X" in tune.header.strings:
                self.report.warn("abc", "the tune has no music", tune.place)
        score = assemble(tune)
        if not self.chosen:
            score.credits[:0] = paragraph_credits("preface", self.header.paragraphs, tune.style)
        for text in (credit.content for credit in score.credits):
            length = 0 if isinstance(text, Image) else sum(len(run.text) for run in text)
            self.report.check("text_length", length, "characters in one text", tune.place)
        apart = self.header.new_page or tune.on_new_page or "oneperpage" in tune.style.switches
        score.runs_on = not (apart and self.scores)
        self.scores.append(score)
        self.measures += len(score.parts[0].measures)
        self.header.paragraphs, self.header.new_page = [], tune.header.new_page

    def finish(self) -> Score:
        if not self.scores:
            empty = located(ReadError, "there is no music in this ABC", (1, 1))
            raise self.errors[0] if self.errors else empty
        first, last = self.scores[0], self.scores[-1]
        if last.complete and not self.chosen:
            last.credits += paragraph_credits(
                "afterword", self.header.paragraphs, self.header.style
            )
        first.following = tuple(self.scores[1:])
        first.warnings = self.report.warnings
        if self.chosen:
            first.warnings = tuple(
                warning
                for warning in first.warnings
                if warning.code in ("unsupported", "encoding")
                or not warning.line
                or warning.line in self.chosen
            )
        return first


def _field(lines: list[Line], letter: str) -> list[str]:
    return [plain(line.text) for line in lines if line.letter == letter]


def _name(lines: list[Line]) -> str:
    return " ".join(["tune", *_field(lines, "X")[:1], *map(quote, _field(lines, "T")[:1])])[:80]


def _folded(title: str) -> str:
    """Books put the article last, so that their titles sort."""
    title = " ".join(title.replace("’", "'").casefold().split()).rstrip(".")
    return title.removeprefix("the ").removesuffix(", the")


def _choose(text: str, wanted: int | str, limits: Limits) -> range:
    """The lines of the first tune with that number, or else of the first with that title."""
    name = _folded(str(wanted))
    titled, names, count = None, [], 0
    for is_tune, lines in sections(text, Report(limits)):
        if not is_tune:
            continue
        own = range(lines[0].place[0], lines[-1].place[0] + 1)
        if any(x.lstrip("0") == name.lstrip("0") for x in _field(lines, "X") if x and name):
            return own
        titles = map(_folded, _field(lines, "T"))
        titled = titled or (own if name in titles else None)
        count += 1
        names += [_name(lines)] if count <= TUNES_NAMED else []
    if titled is None:
        more = f" and {count - TUNES_NAMED:,} more" if count > TUNES_NAMED else ""
        there = f"; the file has {', '.join(names)}{more}" if names else ""
        raise OptionError(f"no tune has the number or title {wanted!r}{there}")
    return titled
