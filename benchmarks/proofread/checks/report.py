"""What proofreading finds."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple


class Fault(NamedTuple):
    kind: str  # "pitch", "value", "lost note", ...
    detail: str
    part: str = ""
    bar: str = ""
    page: int | None = None

    def __str__(self) -> str:
        places = (("page", self.page), ("part", self.part), ("bar", self.bar))
        place = ", ".join(f"{name} {value}" for name, value in places if value)
        return f"{place}: {self.kind}: {self.detail}"


@dataclass
class Report:
    read: Counter[str] = field(default_factory=Counter)  # notes, rests, lyrics, repeats, endings
    explained: Counter[str] = field(default_factory=Counter)  # differences, by their reason
    faults: list[Fault] = field(default_factory=list)
