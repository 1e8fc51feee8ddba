"""What one reading has warned of, and how much of its limits it has used."""

from __future__ import annotations

from collections import Counter
from typing import Final, TypeVar

from engrave.diagnostics import LimitError, ReadError, ScoreWarning
from engrave.read.limits import Limits

Place = tuple[int, int]  # line and column, from 1
Error = TypeVar("Error", bound=ReadError)

MOST_OF_A_KIND: Final = 20  # places named for one fault; more would bury the other faults
MOST_WARNINGS: Final = 2_000
LONGEST_QUOTE: Final = 30


class BookLimitError(LimitError):
    """A limit on the whole file, which leaving out one tune does not lift."""


def located(kind: type[Error], message: str, place: Place) -> Error:
    error = kind(f"{message} (line {place[0]}, column {place[1]})")
    error.line, error.column = place
    return error


def quote(text: str) -> str:
    text = text.strip()
    return repr(text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + "…")


class Report:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.serials = 0
        self._used: Counter[str] = Counter()
        self._kinds: Counter[str] = Counter()
        self._warnings: dict[tuple[Place, str], ScoreWarning] = {}
        self._unlisted = 0

    def warn(self, code: str, message: str, place: Place) -> None:
        if (place, message) in self._warnings:
            return
        self._kinds[message] += 1
        crowded = self._kinds[message] > MOST_OF_A_KIND or len(self._warnings) >= MOST_WARNINGS
        if crowded and code != "tune-left-out":
            self._unlisted += 1
        else:
            warning = ScoreWarning(code, message, line=place[0])
            self._warnings[place, message] = warning.at_column(place[1])

    @property
    def warnings(self) -> tuple[ScoreWarning, ...]:
        found = [self._warnings[key] for key in sorted(self._warnings)]
        if self._unlisted:
            found.append(ScoreWarning("abc", f"{self._unlisted:,} more warnings are not listed"))
        return tuple(found)

    def check(self, limit: str, amount: int, what: str, place: Place) -> None:
        """A limit on one thing in a tune."""
        self._check(LimitError, limit, amount, what, place)

    def spend(self, limit: str, amount: int, what: str, place: Place) -> None:
        """A limit on the sum over all tunes."""
        self._used[limit] += amount
        self._check(BookLimitError, limit, self._used[limit], what, place)

    def _check(
        self, kind: type[LimitError], limit: str, amount: int, what: str, place: Place
    ) -> None:
        try:
            self.limits.check(limit, amount, what)
        except LimitError as error:
            raise located(kind, str(error), place) from None
