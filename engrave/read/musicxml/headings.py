"""Words that are a movement's number or title, for which MusicXML has no element of its own."""

from __future__ import annotations

import re
from typing import Final

from engrave.score.marks import Direction, Words
from engrave.score.score import Measure, Part

NUMBERED: Final = r"(N[or°º]\.? ?\d{1,3}[a-z]?\b|[IVX]{1,6}(\.|$)|\d{1,3}\.)"
LARGEST_REMARK: Final = 12.0  # points: smaller numerals name a string, a manual or a chord


def find_headings(part: Part) -> None:
    """Over the top staff, at the start or after a final barline or a break."""
    previous = None
    for measure in part.measures:
        for direction in measure.directions:
            if direction.onset == direction.staff == 0 and _may_open(measure, previous):
                direction.heading = direction.heading or _is_numbered(direction)
        previous = measure


def _may_open(measure: Measure, previous: Measure | None) -> bool:
    if previous is None or any(barline.style == "light-heavy" for barline in previous.barlines):
        return True
    return bool(measure.print and (measure.print.new_system or measure.print.new_page))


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
