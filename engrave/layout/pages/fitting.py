"""Brings a score to a given number of pages: by its spacing first, and its staff size last."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Final

from engrave.diagnostics import Log
from engrave.display.sheet import Sheet
from engrave.layout.pages.composing import Forme
from engrave.layout.settings import MoreMeasuresNeeded, Settings
from engrave.score.score import Score

SPACINGS: Final = (0.68, 2.0)  # tighter is cramped, and looser falls apart
STAFF_SIZES: Final = (3.0, 9.5)  # millimetres: a pocket score, and a child's primer
TRIALS: Final = 9
CLOSE: Final = 0.06  # areas that differ by less give staves within 3% of each other
LEAST_STEP: Final = 0.04  # of the logarithm of the music's area, from trial to trial

Formes = Callable[[Score, Settings, Log], Iterator[Forme]]


def fitted_pages(formes: Formes, score: Score, settings: Settings, log: Log) -> list[Sheet]:
    if not score.complete:
        raise MoreMeasuresNeeded
    wanted = settings.fit_pages or 1

    def laid_out(settings: Settings) -> tuple[list[Forme], Log]:
        own = Log()
        return list(formes(score, settings, own)), own

    def miss(pages: list[Forme]) -> tuple[bool, int]:
        return len(pages) > wanted, abs(len(pages) - wanted)

    best = usual = pages, _ = laid_out(settings._replace(fit_pages=None))
    size = pages[0].paper.millimetres_per_tenth * 40
    # The music's area is searched for, as the logarithm of its share of the usual one.
    area, too_small, too_large = 0.0, -math.inf, math.inf
    tried: set[Settings] = set()
    for _ in range(TRIALS if len(pages) != wanted else 0):
        fits = len(pages) <= wanted
        too_small, too_large = (area, too_large) if fits else (too_small, area)
        # Staves are made no smaller than they must be.
        shrunk = pages[0].paper.millimetres_per_tenth * 40 < size * 0.999
        if len(best[0]) == wanted and (
            too_large - too_small < CLOSE or (len(pages) == wanted and not shrunk)
        ):
            break
        step = math.log(wanted / _filled(pages))
        area += max(step, LEAST_STEP) if fits else min(step, -LEAST_STEP)
        if len(best[0]) == wanted or not too_small < area < too_large:
            area = (too_small + too_large) / 2
        trial = _resized(settings, math.exp(area), size)
        respaced = trial._replace(staff_size=settings.staff_size)
        if trial.spacing != settings.spacing and respaced not in tried:  # that alone may do
            trial, area = respaced, math.log(trial.spacing or 1.0)
        if trial in tried:
            break
        tried.add(trial)
        pages, _ = result = laid_out(trial)
        # Too many pages are always made fewer; too few are not stretched in vain.
        if len(pages) == wanted or (len(usual[0]) > wanted and miss(pages) < miss(best[0])):
            best = result
    for warning in best[1].warnings:
        log.warn(*warning)
    if len(best[0]) != wanted:
        how = "fill" if len(best[0]) < wanted else "be read on"
        message = f"the music cannot {how} {_count(wanted)}, so it has {_count(len(best[0]))}"
        log.warn("fit-pages", message)
    return [page.sheet() for page in best[0]]


def _filled(pages: list[Forme]) -> float:
    last = pages[-1]
    return len(pages) - 1 + min(max(last.y / last.text.bottom, 0.1), 1.0)


def _resized(settings: Settings, area: float, size: float) -> Settings:
    """What the caller has fixed stays; the area goes with the spacing, and the size squared."""
    fixed = settings.spacing or settings.bars_per_system
    spacing = settings.spacing if fixed else min(max(area, SPACINGS[0]), SPACINGS[1])
    rest = area if fixed else area / (spacing or 1.0)
    resized = size * (rest if settings.bars_per_system else math.sqrt(rest))
    resized = min(max(resized, min(STAFF_SIZES[0], size)), max(STAFF_SIZES[1], size))
    if settings.staff_size or math.isclose(resized, size):
        return settings._replace(spacing=spacing)
    return settings._replace(spacing=spacing, staff_size=resized)


def _count(pages: int) -> str:
    return f"{pages} page{'s' * (pages != 1)}"
