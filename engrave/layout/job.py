"""What one rendering is to show, and with what."""

from __future__ import annotations

from dataclasses import dataclass, field

from engrave.layout.core.kit import Kit
from engrave.layout.settings import Settings
from engrave.score.score import Part, PartGroup, Score
from engrave.score.spanners import NoteSpanner


@dataclass(slots=True, eq=False)
class Job:
    score: Score
    settings: Settings
    kit: Kit
    parts: list[Part]  # those that are shown
    groups: list[PartGroup]  # by positions in `parts`
    measures: range
    obeys: bool  # the file's layout is used where it has one
    slur_sides: dict[NoteSpanner, bool] = field(default_factory=dict)

    @property
    def strict(self) -> bool:
        """The file's numbers win even where they collide."""
        return self.obeys and self.settings.layout == "encoded"


def job_for(score: Score, settings: Settings, kit: Kit, obeys: bool) -> Job:
    measures = score.excerpt or range(len(score.parts[0].measures))
    return Job(score, settings, kit, score.parts, score.groups, measures, obeys)
