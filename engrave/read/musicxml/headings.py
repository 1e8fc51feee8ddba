"""Words that are a movement's number or title, for which MusicXML has no element of its own."""

from __future__ import annotations

import re
from typing import Final

from engrave.score.marks import Direction, Words
from engrave.score.score import Measure

NUMBERED: Final = r"(N[or°º]\.? ?\d{1,3}[a-z]?\b|[IVX]{1,6}(\.|$)|\d{1,3}\.)"
LARGEST_REMARK: Final = 12.0  # points: smaller numerals name a string, a manual or a chord


def find_headings(measure: Measure, previous: Measure | None) -> None:
    """Over a part's top staff, at the start or after a final barline or a break."""
    if _may_open(measure, previous):
        for direction in measure.directions:
            direction.heading = direction.onset == direction.staff == 0 and _is_numbered(direction)


def _may_open(measure: Measure, previous: Measure | None) -> bool:
    if previous is None or any(barline.style == "light-heavy" for barline in previous.barlines):
        return True
    return measure.starts_system


def _is_numbered(direction: Direction) -> bool:
    words, *others = direction.content
    if others or not isinstance(words, Words) or words.family != "words":
        return False
    stated = words.format
    if direction.tempo or direction.placement == "below" or (stated.default_y or 0) < 0:
        return False
    text = "".join(run.text for run in words.runs).strip()
    prominent = (stated.font.size or 0) > LARGEST_REMARK or stated.justify == "center"
    return (prominent or text.startswith("N")) and bool(re.match(NUMBERED, text))
