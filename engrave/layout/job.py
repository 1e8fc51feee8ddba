"""What one rendering of one score is to show, and with what."""

from __future__ import annotations

from typing import Any, Final

from engrave.diagnostics import Log
from engrave.layout.core.kit import Kit, kit_for
from engrave.layout.core.style import DISTANCES, with_house_style
from engrave.layout.pages.paper import casts_anew, keeps_layout, tenths_per_point
from engrave.layout.settings import Settings
from engrave.records import dataclass, field
from engrave.score.score import Part, PartGroup, Score
from engrave.score.spanners import NoteSpanner

INCIPIT_SPACING: Final = 0.72  # its one line should show as much as can be read


@dataclass(slots=True, eq=False, repr=False)
class Job:
    score: Score
    settings: Settings
    kit: Kit
    parts: list[Part]  # those that are shown
    groups: list[PartGroup]  # by positions in `parts`
    measures: range
    obeys: bool  # the file's layout is used where it has one
    keeps_breaks: bool = False  # its line breaks are, which a tune makes for no page in particular
    keeps_distances: bool = False  # and its page breaks and distances down the page
    tune: bool = False  # of a tune book
    final: bool = True  # no score follows it
    spacing: float = 1.0
    pieces: set[int] = field(default_factory=set)  # the measures that long bars were cut into
    slur_sides: dict[NoteSpanner, bool] = field(default_factory=dict)
    cache: dict[tuple[Any, ...], Any] = field(default_factory=dict)  # as the kit's

    @property
    def strict(self) -> bool:
        """The file's numbers win even where they collide."""
        return self.obeys and self.settings.layout == "encoded"


def job_for(score: Score, settings: Settings, log: Log, tune: bool) -> Job:
    kit = kit_for(score.defaults, settings, tenths_per_point(score, settings), log)
    if settings.style:
        kit.style = with_house_style(kit.style, settings.style)
    measures = score.excerpt or range(len(score.parts[0].measures))
    obeys = keeps_layout(score, settings)
    job = Job(score, settings, kit, score.parts, score.groups, measures, obeys, tune=tune)
    whole = len(measures) == len(score.parts[0].measures) and not settings.incipit
    job.keeps_breaks = obeys or (tune and whole and not casts_anew(settings))
    job.keeps_distances = obeys and not any(name in DISTANCES for name, _ in settings.style)
    job.spacing = (settings.spacing or 1.0) * (INCIPIT_SPACING if settings.incipit else 1.0)
    return job
