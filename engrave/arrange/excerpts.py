"""Some bars of a score. The others stay in it, since they tell what is in force."""

from __future__ import annotations

from dataclasses import replace

from engrave.arrange.copies import with_own_notes
from engrave.arrange.naming import bar_positions
from engrave.diagnostics import OptionError
from engrave.score.accidentals import add_accidentals
from engrave.score.score import Part, Score


def excerpt(scores: list[Score], wanted: str) -> Score:
    """From the first score of a collection that has those bars."""
    refusals = []
    for score in scores:
        bars = score.parts[0].measures
        try:
            shown = bar_positions(bars, wanted)
        except OptionError as error:
            refusals.append(error)
        else:
            cut = len(shown) < len(bars)
            parts = [_opening_at(part, shown.start) for part in score.parts]
            return replace(score, parts=parts, excerpt=shown, rearranged=score.rearranged or cut)
    raise refusals[0]


def _opening_at(part: Part, first: int) -> Part:
    """A note that is tied into an excerpt shows its accidental again."""
    notes = (note for chord in part.measures[first].chords for note in chord.notes)
    if not first or not any(note.tied_to_previous for note in notes):
        return part
    own = with_own_notes(part)
    add_accidentals(own, courtesy=False, opening=first)
    return own
