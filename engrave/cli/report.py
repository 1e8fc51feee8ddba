"""What the command line says, all on standard error, and its exit status."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Final

from engrave.batch.job import Result

DONE: Final = 0
FAILED: Final = 1
WRONG_USAGE: Final = 2


class Report:
    def __init__(self, quiet: bool, strict: bool) -> None:
        self.quiet = quiet
        self.write: Callable[[str], object] = lambda line: print(line, file=sys.stderr)
        self.status = DONE
        self._strict = strict
        self._failures: list[str] = []
        self._engraved = self._skipped = 0

    def error(self, message: str) -> None:
        self._say(f"engrave: {message}")

    def add(self, result: Result) -> None:
        if self._strict or not self.quiet:  # in strict mode a warning is an error
            for warning in result.warnings:
                self._say(f"engrave: {result.source}: warning: {warning}")
        if result.error:
            self.error(result.error)
            self._failures.append(str(result.source))
        elif result.skipped:
            self._skipped += 1
        else:
            self._engraved += 1
        if result.error or (result.warnings and self._strict):
            self.status = FAILED

    def summarise(self) -> None:
        if self.quiet:
            return
        counts = {"up to date": self._skipped, "failed:": len(self._failures)}
        others = [f"{count} {what}" for what, count in counts.items() if count]
        self._say(f"engrave: {', '.join([f'{self._engraved} done', *others])}")
        for source in sorted(self._failures):
            self._say(f"  {source}")

    def _say(self, line: str) -> None:
        """One line, whatever a score or its name holds: nothing that a terminal would obey."""
        self.write("".join(c if c.isprintable() else " " if c.isspace() else "?" for c in line))
