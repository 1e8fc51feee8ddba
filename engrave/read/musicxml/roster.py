"""Matching each `part` element with its entry in the list of parts."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

from engrave.read.musicxml.draft import Draft
from engrave.read.musicxml.formats import Context
from engrave.read.tree import Element
from engrave.score.score import Part, PartGroup, Score


class Roster:
    def __init__(self, cx: Context, score: Score) -> None:
        self.cx, self.score = cx, score
        self.drafts: dict[Part, Draft] = {}
        self._claimed: set[Part] = set()
        self._by_id: dict[str, list[Part]] = {}
        self._staves: dict[Part, int] = {}
        self._all_staves = self._bars = 0
        for part in score.parts:
            self._by_id.setdefault(part.id, []).append(part)

    def release(self) -> None:
        """In a timewise score, each bar names the parts anew."""
        self._claimed.clear()

    def claim(self, element: Element) -> Draft:
        """The first free part with this id. Without an id, that is the first free one of all."""
        cx, parts = self.cx, self.score.parts
        name = cx.text(element, "id")
        candidates = self._by_id.get(name, ()) if name else parts
        part = next((part for part in candidates if part not in self._claimed), None)
        if part is None:
            part = Part(name or f"P{len(parts) + 1}")
            cx.part, cx.bar = part.id, None
            cx.check("parts", len(parts) + 1, "parts", element)
            cx.warn("part", "a part that is not in the part list is added at the bottom", element)
            parts.append(part)
            self._by_id.setdefault(part.id, []).append(part)
        self._claimed.add(part)
        if part not in self.drafts:
            self.drafts[part] = Draft(part)
        return self.drafts[part]

    def count_bars(self, draft: Draft, element: Element) -> None:
        """Every staff will be padded to the longest part, so that product is the work."""
        part = draft.part
        if (known := self._staves.get(part, 0)) == part.staves and len(part.measures) <= self._bars:
            return
        self._all_staves += part.staves - known
        self._staves[part] = part.staves
        self._bars = max(self._bars, len(part.measures))
        self.cx.check("staff_bars", self._all_staves * self._bars, "staves times bars", element)

    def settle(self) -> list[Draft]:
        """Drop the listed parts that have no music, from their groups too."""
        score, log = self.score, self.cx.log
        kept = [place for place, part in enumerate(score.parts) if part in self.drafts]
        for part in score.parts:
            if part not in self.drafts:
                log.warn("part", "a part without any bars is left out", part.id)
            elif len(part.measures) < self._bars:
                log.warn("part", "a part that ends early is padded with empty bars", part.id)
        groups = (
            group._replace(
                first=bisect_left(kept, group.first), last=bisect_right(kept, group.last) - 1
            )
            for group in score.groups
        )
        score.parts = [score.parts[place] for place in kept]
        score.groups = [_sensible(group, score) for group in groups if group.first <= group.last]
        return [self.drafts[part] for part in score.parts]


def _sensible(group: PartGroup, score: Score) -> PartGroup:
    """A brace on a lone staff is left over from a deleted one, unless the file gives it a place."""
    lone = group.first == group.last and score.parts[group.first].staves == 1
    if lone and group.symbol == "brace" and group.format.default_x is None:
        return group._replace(symbol="none")
    return group
