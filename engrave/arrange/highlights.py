"""Passages named by bar, beat and part become stretches of musical time."""

from __future__ import annotations

import re
from typing import Final

from engrave.arrange.naming import bar_positions, positions_in_each
from engrave.diagnostics import Log, OptionError
from engrave.records import replace
from engrave.score.attributes import Time
from engrave.score.rhythm import QUARTER
from engrave.score.score import Highlight, Measure, Score

COLOR: Final = "#ffc40059"  # amber, thin enough to show light ink on a dark page too
DARKEST: Final = 0.25  # of full black: notes on a darker tint are hard to read
BAR_AND_BEAT: Final = r"([^-–.]*)(?:\.([0-9]{1,4}))?"
LUMA: Final = (0.299, 0.587, 0.114)

Stretch = tuple[tuple[int, int], tuple[int, int]]  # from a measure and onset to another


def highlighted(
    scores: list[Score],
    wholes: list[Score],
    passages: tuple[str, ...],
    color: str | None,
    log: Log,
    unshown_parts: Log,
) -> list[Score]:
    """A passage names a part of the whole, and lies in the first score that has it."""
    tint = _tint(color) if color else COLOR
    scores = scores.copy()
    for passage in passages:
        position, named, (start, stop) = _located(wholes, passage)
        score = scores[position]
        parts = tuple(at for at, part in enumerate(score.parts) if part.id in named)
        if named and not parts:
            unshown_parts.warn("highlight-outside", f"the highlight {passage} is in no part shown")
            continue
        if score.excerpt and (stop[0] < score.excerpt.start or start[0] >= score.excerpt.stop):
            log.warn("highlight-outside", f"the highlight {passage} lies outside the bars shown")
        highlights = (*score.highlights, Highlight(parts, start, stop, tint))
        scores[position] = replace(score, highlights=highlights)
    return scores


def _located(scores: list[Score], passage: str) -> tuple[int, set[str], Stretch]:
    """Which score, the ids of the parts that it names, and when."""
    name, _, bars = passage.rpartition(":")
    chosen = positions_in_each([s.parts for s in scores], (name,) if name else (), "highlight")
    refusals = []
    for position, (score, parts) in enumerate(zip(scores, chosen, strict=True)):
        if parts or not name:
            try:
                stretch = _stretch(score.parts[parts[0] if parts else 0].measures, bars.strip())
            except OptionError as error:
                refusals.append(error)
            else:
                return position, {score.parts[at].id for at in parts}, stretch
    raise refusals[0]


def _tint(color: str) -> str:
    """A colour that states no opacity is thinned until black notes stand out on it."""
    channels = bytes.fromhex(color[1:])
    darkness = 1 - sum(share * level for share, level in zip(LUMA, channels, strict=False)) / 255
    if len(channels) > len(LUMA) or darkness <= DARKEST:
        return color
    return f"{color}{round(255 * DARKEST / darkness):02x}"


def _stretch(bars: list[Measure], text: str) -> Stretch:
    beats = re.fullmatch(f"{BAR_AND_BEAT}(?:([-–]){BAR_AND_BEAT})?", text)
    if beats is None or any(text == (bar.text or bar.number) for bar in bars):
        whole = bar_positions(bars, text, "highlight")
        return (whole[0], 0), (whole[-1], bars[whole[-1]].duration)
    first, first_beat, dash, last, last_beat = beats.groups()
    if not dash:
        last, last_beat = first, first_beat
    whole = bar_positions(bars, f"{first}-{last}" if dash else first, "highlight")
    start, stop = (whole[0], 0), (whole[-1], bars[whole[-1]].duration)
    if first_beat:
        start = _beat(bars, whole[0], int(first_beat))[0]
    if last_beat:
        opening = bar_positions(bars[whole[0] :], last, "highlight")[0] + whole[0]
        stop = _beat(bars, opening, int(last_beat))[1]
    if stop <= start:
        raise OptionError(f"highlight: {text!r} ends before it starts")
    return start, stop


def _beat(bars: list[Measure], index: int, beat: int) -> Stretch:
    """Its start and end. Beats are those of the time signature's lower number."""
    changes = (change.value for bar in bars[: index + 1] for change in bar.changes)
    time = next(reversed([value for value in changes if isinstance(value, Time)]), None)
    lower = time.signatures[-1][1] if time and time.signatures else ""
    length = 4 * QUARTER // ((int(lower[:4]) if lower.isdecimal() else 0) or 4)
    # A pickup holds the last beats of a bar, and a bar may be split in two at a repeat sign.
    passed = max(time.duration - bars[0].duration, 0) if time and not index else 0
    lowest = passed // length + 1
    for position in bar_positions(bars[index:], bars[index].text or bars[index].number):
        duration = bars[index + position].duration
        onset = (beat - 1) * length - passed
        if beat >= lowest and onset < duration:
            at = index + position
            return (at, max(onset, 0)), (at, min(onset + length, duration))
        passed += duration
    raise OptionError(
        f"highlight: bar {bars[index].number} has no beat {beat}:"
        f" give {lowest} to {-(-passed // length)}"
    )
