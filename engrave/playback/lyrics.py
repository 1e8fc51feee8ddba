"""The words of a part as MIDI events."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from operator import attrgetter

from engrave.playback.events import LYRIC, Event, Rank, text
from engrave.playback.player import Player
from engrave.playback.tempo import midi_ticks
from engrave.score.marks import Lyric
from engrave.score.notes import Chord


def lyrics(player: Player) -> Iterator[Event]:
    """Each time through sings the next verse, in the bars that have one, or as `time-only` says."""
    chords = (chord for measure in player.part.measures for chord in measure.chords)
    words = {chord: found for chord in chords if (found := _all_lyrics(chord))}
    verse_of = _numbering(words)
    verses: dict[int, set[int]] = {}  # by measure
    for chord, found in words.items():
        verses.setdefault(chord.measure, set()).update(
            verse_of(x) for x in found if not x.time_only
        )
    sung = set()
    for strike in player.strikes:
        if not (found := words.get(strike.chord, [])):
            continue
        here, time = verses[strike.chord.measure], strike.visit.time
        verse = time - 1 if time - 1 in here else min(here, default=0)
        due = [lyric for lyric in found if time in lyric.time_only]
        for lyric in due or [x for x in found if not x.time_only and verse_of(x) == verse]:
            syllable = (midi_ticks(strike.start), _syllable(lyric))
            if syllable[1] and syllable not in sung:
                sung.add(syllable)
                yield Event(syllable[0], Rank.CONTROL, text(LYRIC, syllable[1]))


def _all_lyrics(chord: Chord) -> list[Lyric]:
    hidden = [lyric for note in chord.notes if note.sound for lyric in note.sound.lyrics]
    return [lyric for lyric in (*chord.lyrics, *hidden) if not lyric.format.reference]


def _numbering(words: dict[Chord, list[Lyric]]) -> Callable[[Lyric], int]:
    """A verse is known by its line; but a hidden one has none, so then all go by their labels."""
    if not any(note.sound and note.sound.lyrics for chord in words for note in chord.notes):
        return attrgetter("verse")
    labels = {_label(lyric) for found in words.values() for lyric in found}
    ranks = {label: rank for rank, label in enumerate(sorted(labels, key=lambda x: (len(x), x)))}
    return lambda lyric: ranks[_label(lyric)]


def _label(lyric: Lyric) -> str:
    return lyric.number or lyric.name or "1"


def _syllable(lyric: Lyric) -> str:
    """A space marks the end of a word, as karaoke players expect."""
    parts = ("".join(run.text for run in runs if not run.symbol) for runs in lyric.syllables)
    words = " ".join(parts).strip()
    return words + " " if words and lyric.syllabic in ("single", "end") else words
