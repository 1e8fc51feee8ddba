"""Barlines and the numbers of endings, in any of the shapes that are met."""

from __future__ import annotations

from typing import Final

from engrave.read.abc.elements import BarSign, EndingSign, Sign
from engrave.read.abc.report import Place, Report
from engrave.read.abc.text import plain

ENDING: Final = r"[1-9][0-9]{0,5}(?:[-,][0-9]{1,6})*"
# A bracket belongs to the barline only beside a stroke: "|[CEG]" starts a chord.
BAR: Final = rf"(?:\.(?=\|))?(?:\||:(?: (?=\|))?|\[(?=\|)|(?<=[|:])\])++(?:{ENDING})?"
STYLES: Final = {
    "|": "regular", "": "regular", ".|": "dotted", "[|]": "none", "]": "light-heavy",
}  # fmt: skip


def bar_sign(text: str, signs: tuple[Sign, ...], report: Report, place: Place) -> BarSign:
    if text == "|":
        return BarSign("regular", 0, 0, signs, place)
    text = text.replace(" ", "")
    strokes = text.replace(":", "")
    if strokes:
        backward, forward = len(text) - len(text.lstrip(":")), len(text) - len(text.rstrip(":"))
        if not backward and not forward and ":" in text:  # as in "|:|"
            backward = 1
    else:
        backward, forward = len(text) // 2, (len(text) + 1) // 2
    report.check("repeats", max(backward, forward) + 1, "times through a repeat", place)
    return BarSign(_style(strokes), backward, forward, signs, place)


def _style(strokes: str) -> str:
    if strokes in STYLES:
        return STYLES[strokes]
    if strokes.startswith("["):
        return "heavy-light"
    return "light-heavy" if "]" in strokes or "[" in strokes else "light-light"


def ending_sign(text: str, report: Report, place: Place) -> EndingSign:
    """Numbers and ranges, or words in quotes."""
    report.check("text_length", len(text), "characters in one text", place)
    if text.startswith('"'):
        return EndingSign((), plain(text.strip('"')))
    numbers: set[int] = set()
    for piece in text.split(","):
        ends = [int(number) for number in piece.split("-")]
        report.check("repeats", max(ends), "times through a repeat", place)
        numbers.update(range(max(min(ends), 1), max(ends) + 1))
    shown = text.replace(",", "., ").replace("-", ".–") + "." if "-" in text else ""
    return EndingSign(tuple(sorted(numbers)), shown)
