"""What can go wrong: errors that stop a score, and warnings that do not."""

from __future__ import annotations

from typing import NamedTuple


class EngraveError(Exception):
    """The base of every error that bad input or a bad option raises."""

    def __str__(self) -> str:
        return _one_line(super().__str__())


class ReadError(EngraveError):
    """The input is not a score that can be read."""

    line: int | None = None  # where in a typed source, from 1
    column: int | None = None


class LimitError(ReadError):
    """The input asks for more work or memory than the limits allow."""


class OptionError(EngraveError, ValueError):
    """An option has a value that is not valid."""


class FontError(EngraveError):
    """A font that was asked for cannot be used."""


class WriteError(EngraveError):
    """The output cannot be made or saved."""


class _Warning(NamedTuple):
    code: str
    message: str
    part: str | None = None
    bar: str | None = None
    line: int | None = None


class ScoreWarning(_Warning):
    """Something that was repaired or left out, and where it first happened."""

    column: int | None = None  # not a field, since callers unpack the five

    def at_column(self, column: int | None) -> ScoreWarning:
        placed = self._replace()
        placed.column = column
        return placed

    def __str__(self) -> str:
        places = [(name, getattr(self, name)) for name in ("part", "bar", "line", "column")]
        place = ", ".join(f"{name} {value}" for name, value in places if value is not None)
        return _one_line(f"{self.message} ({place})" if place else self.message)


def _one_line(text: str) -> str:
    """A message quotes the file, which must not break its line or steer a terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


class Log:
    """Collects warnings, once per kind: a kind is a code with its message."""

    def __init__(self) -> None:
        self._seen: dict[tuple[str, str], ScoreWarning] = {}

    def warn(
        self,
        code: str,
        message: str,
        part: str | None = None,
        bar: str | None = None,
        line: int | None = None,
    ) -> None:
        self._seen.setdefault((code, message), ScoreWarning(code, message, part, bar, line))

    @property
    def warnings(self) -> tuple[ScoreWarning, ...]:
        return tuple(self._seen.values())
