"""The words that a part's syllables make up, for searching and copying."""

from __future__ import annotations

from engrave.layout.core.kit import Kit
from engrave.layout.core.text_line import run_label
from engrave.score.marks import Lyric
from engrave.score.notes import Chord
from engrave.score.score import Part

Sung = tuple[Chord, Lyric]


def reading(chord: Chord, lyric: Lyric, part: Part, kit: Kit) -> str | None:
    """A split word whole at its first syllable, and "" at the others. None for any other."""
    key = ("readings", id(part))
    readings: dict[tuple[Chord, int], str] | None = kit.cache.get(key)
    if readings is None:
        readings = kit.cache[key] = {}
        for word in _split_words(part):
            text = "".join([_text(syllable) for _, syllable in word])
            for note, syllable in word:
                readings[note, syllable.verse], text = text, ""
    return readings.get((chord, lyric.verse))


def _split_words(part: Part) -> list[list[Sung]]:
    """A hyphen leads to the next syllable of its voice, or to a word's middle in another voice."""
    words: list[list[Sung]] = []
    unfinished: dict[int, dict[str, list[Sung]]] = {}  # by verse and voice
    for measure in part.measures:
        for chord in measure.chords:
            for lyric in chord.lyrics:
                if not any(lyric.syllables):
                    continue
                voices = unfinished.setdefault(lyric.verse, {})
                word = voices.pop(chord.voice, None)
                if word is None and voices and lyric.syllabic in ("middle", "end"):
                    word = voices.popitem()[1]
                if word is not None:
                    word.append((chord, lyric))
                if lyric.syllabic in ("begin", "middle"):
                    if word is None:
                        words.append(word := [(chord, lyric)])
                    voices[chord.voice] = word
    return [word for word in words if len(word) > 1]


def _text(lyric: Lyric) -> str:
    """An elision stands between two words."""
    return " ".join(["".join(map(run_label, text)) for text in lyric.syllables])
