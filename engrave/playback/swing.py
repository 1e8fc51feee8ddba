"""Swing: off-beats that come late."""

from __future__ import annotations

from collections.abc import Iterator

from engrave.playback.route import Cue, Route
from engrave.playback.steps import Steps
from engrave.score.notes import Chord
from engrave.score.rhythm import written_duration
from engrave.score.score import Measure, Part
from engrave.score.sound import Swing


def swings(parts: list[Part], route: Route) -> list[Steps[Swing]]:
    """For each part. One that states none, not even `straight`, goes with the first that does."""
    stated = [list(_cues(part)) for part in parts]
    general = route.follow(Swing(), next(filter(None, stated), []))
    return [route.follow(Swing(), cues) if cues else general for cues in stated]


def _cues(part: Part) -> Iterator[Cue[Swing]]:
    for number, measure in enumerate(part.measures):
        for sound in measure.sounds:
            if sound.swing:
                yield Cue(number, sound.onset, sound.swing, sound.time_only)


class Lilt:
    """The off-beats of one measure. A beat that its voice divides in any other way stays even."""

    def __init__(self, measure: Measure, lacking: int, note_type: int) -> None:
        """An upbeat is `lacking` so many ticks before its start."""
        self._half = written_duration(note_type)
        self._beat, self._lacking, self._end = 2 * self._half, lacking, measure.duration
        self._even: set[tuple[str, int]] = set()  # voice and beat
        for chord in measure.chords:
            if chord.grace or chord.rest:
                continue
            for edge in (chord.onset, chord.onset + chord.duration):
                beat, within = divmod(edge + lacking, self._beat)
                if within and (within != self._half or not _is_plain(chord)):
                    self._even.add((chord.voice, beat))

    def moved(self, voice: str, onset: int, swing: Swing) -> int:
        beat, within = divmod(onset + self._lacking, self._beat)
        if within != self._half or onset >= self._end or (voice, beat) in self._even:
            return onset
        late = self._beat * swing.first // (swing.first + swing.second)
        return min(onset - within + late, self._end)


def _is_plain(chord: Chord) -> bool:
    """Only a note that lasts as long as its stated type says is swung."""
    return chord.typed and chord.duration == written_duration(chord.type, chord.dots)
