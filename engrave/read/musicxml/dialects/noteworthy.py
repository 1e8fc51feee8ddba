"""Files converted from NoteWorthy Composer."""

from __future__ import annotations

from engrave.read.musicxml.dialects.unknown import Unknown
from engrave.read.musicxml.draft import Draft
from engrave.read.musicxml.formats import Context
from engrave.score.attributes import Time
from engrave.score.score import Measure, Score


class NoteWorthy(Unknown):
    def mend_header(self, score: Score) -> None:
        """Its one field for an author is exported as a transcriber."""
        if [kind for kind, _ in score.creators] == ["transcriber"]:
            score.creators = (("composer", score.creators[0][1]),)

    def mend_part(self, cx: Context, draft: Draft) -> None:
        super().mend_part(cx, draft)
        times = {c.measure: c.value.duration for c in draft.changes if isinstance(c.value, Time)}
        full = 0
        for index, measure in enumerate(draft.part.measures):
            _mend_beams(measure)
            full = times.get(measure, full)
            if 0 < full < measure.duration and _bring_back(measure, full):
                message = "notes of a second voice that lie past the barline are put in their bar"
                draft.warn(cx, "backup", message, index, None)


def _mend_beams(measure: Measure) -> None:
    """`end` and `continue` are swapped, so only the next `begin` tells where a beam ends."""
    for chord in measure.chords:
        if "end" in chord.beams:
            chord.beams = tuple("continue" if state == "end" else state for state in chord.beams)


def _bring_back(measure: Measure, full: int) -> bool:
    """A `backup` is missing where a second voice starts, or where the first takes over again."""
    late = [chord for chord in measure.chords if chord.onset >= full]
    if not late or late[0].onset != full or len({chord.voice for chord in late}) > 1:
        return False
    length, voice = measure.duration - full, late[0].voice
    timely = [chord for chord in measure.chords if chord.onset < full]
    ends = {chord.voice: chord.onset + chord.duration for chord in timely}
    if set(ends) <= {voice} or max(ends.values()) > full:
        return False
    entry = min((chord.onset for chord in timely if chord.voice == voice), default=full)
    waiting = next((name for name, end in ends.items() if end + length == full), None)
    if waiting is None and length > entry:
        return False
    for chord in late:
        chord.onset -= full if waiting is None else length
        chord.voice = waiting or voice
    measure.duration = full
    return True
