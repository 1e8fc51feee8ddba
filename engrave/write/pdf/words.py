"""Words that are split over notes, as one text each, so that a search finds and marks them."""

from __future__ import annotations

from typing import Final

from engrave.display.ink import Letter, Nested, TextRun
from engrave.display.sheet import Item
from engrave.records import replace

SAID: Final = " "  # the rest of a word that was given whole; PDFium would ignore an empty text


def with_whole_words(items: list[Item]) -> list[Item]:
    """Syllables that follow in one line and font are joined. Others keep their own ink."""
    joined: list[Item] = []
    words: dict[int, list[Item]] = {}  # by the place of the first syllable in `joined`
    for item in items:
        if item.reading != "":
            joined.append(item)
        elif joined and _runs_on(joined[-1], item):
            words.setdefault(len(joined) - 1, [joined[-1]]).append(item)
        else:
            joined.append(replace(item, reading=SAID))
    for place, syllables in words.items():
        joined[place] = _word(syllables)
    return joined


def _runs_on(first: Item, item: Item) -> bool:
    if not first.reading or (first.y, first.color) != (item.y, item.color) or item.x < first.x:
        return False
    before, after = _plain(first), _plain(item)
    return bool(before and after and before[0][:2] == after[0][:2])


def _plain(item: Item) -> tuple[TextRun, float] | None:
    """Its one run of letters and the x of that, unless there is more to it."""
    ink, x = item.ink, item.x
    while len(ink) == 1 and isinstance(inner := ink[0], Nested):
        if inner.y or inner.matrix or inner.color:
            return None
        ink, x = inner.ink, x + inner.x
    return (ink[0], x) if len(ink) == 1 and isinstance(ink[0], TextRun) else None


def _word(syllables: list[Item]) -> Item:
    first, runs = syllables[0], [run for run in map(_plain, syllables) if run]
    letters = (
        Letter(gid, start - first.x + x, y, text)
        for run, start in runs
        for gid, x, y, text in run.letters
    )
    return replace(first, ink=(runs[0][0]._replace(letters=tuple(letters)),))
