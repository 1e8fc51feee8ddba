"""Chord symbols. What is quoted but names no chord is left to be printed as words."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Final

from engrave.score.harmony import HarmonyChord, Step

ALTERS: Final = {
    "": None, "#": 1.0, "♯": 1.0, "b": -1.0, "♭": -1.0, "=": 0.0, "♮": 0.0, "##": 2.0, "bb": -2.0,
}  # fmt: skip
KINDS: Final = {
    "": "major", "maj": "major", "m": "minor", "aug": "augmented", "dim": "diminished",
    "7": "dominant", "maj7": "major-seventh", "m7": "minor-seventh", "dim7": "diminished-seventh",
    "aug7": "augmented-seventh", "m7b5": "half-diminished", "ø": "half-diminished",
    "ø7": "half-diminished", "mmaj7": "major-minor", "6": "major-sixth", "m6": "minor-sixth",
    "9": "dominant-ninth", "maj9": "major-ninth", "m9": "minor-ninth", "11": "dominant-11th",
    "maj11": "major-11th", "m11": "minor-11th", "13": "dominant-13th", "maj13": "major-13th",
    "m13": "minor-13th", "sus": "suspended-fourth", "sus4": "suspended-fourth",
    "sus2": "suspended-second", "5": "power",
}  # fmt: skip
SPELLINGS: Final = {
    "min": "m", "mi": "m", "-": "m", "M": "maj", "Maj": "maj", "ma": "maj", "Δ": "maj", "△": "maj",
    "+": "aug", "dom": "", "o": "dim", "°": "dim",
}  # fmt: skip
LONGEST: Final = 40

SIGN: Final = r"(##|bb|[#♯b♭=♮]?)"
QUALITY: Final = r"maj|Maj|min|dom|dim|aug|sus|add|alt|omit|no(?=\d)|ma|mi|o(?![a-z])|[mM+°øΔ△-]"
CHORD: Final = re.compile(
    rf"([A-G]){SIGN}((?:{QUALITY}|[#♯b♭]?\d|[(),^*?]|/(?=\d)| (?=\S))*+)(?:/([A-Ga-g]){SIGN})?"
)
BASS: Final = re.compile(rf"/([A-G]){SIGN}")
ALTERNATE: Final = re.compile(r"([^()]*)\(([A-G].*)\)")


@lru_cache(maxsize=256)
def chords_in(text: str) -> tuple[tuple[HarmonyChord, bool], ...]:
    """Each chord, and whether it is an alternate in parentheses. None if any is no chord."""
    if len(text) > LONGEST:
        return ()
    names = []
    for line in re.split(r"[;\n]", text):
        match = ALTERNATE.fullmatch(line.strip())
        names += [(match[1], False), (match[2], True)] if match else [(line, False)]
    names = [each for name, alternate in names for each in _apart(name.strip(), alternate)]
    found = [(_chord(name.strip()), alternate) for name, alternate in names if name.strip()]
    chords = tuple((chord, alternate) for chord, alternate in found if chord)
    return chords if len(chords) == len(found) else ()


def _apart(text: str, alternate: bool) -> list[tuple[str, bool]]:
    """Several chords in a row, as in "G7 C" or "D or G"; and one that opens a parenthesis."""
    if _chord(text) or text == "D C":  # da capo
        return [(text, alternate)]
    first, _, other = text.partition(" or ")
    names = [(name, alternate) for name in first.split()] + [(name, True) for name in other.split()]
    return [(name.lstrip("("), aside or name.startswith("(")) for name, aside in names]


def _chord(name: str) -> HarmonyChord | None:
    if name in ("N.C.", "NC", "N.C"):
        return HarmonyChord("root", Step("C", text=""), "none", name)
    if alone := BASS.fullmatch(name):
        return HarmonyChord(
            "root", Step("C", text=""), "major", "", bass=Step(alone[1], ALTERS[alone[2]])
        )
    match = CHORD.fullmatch(name)
    if not match:
        return None
    root, sign, quality, bass, bass_sign = match.groups()
    usual = re.sub(QUALITY, lambda word: SPELLINGS.get(word[0], word[0]), quality)
    return HarmonyChord(
        "root",
        Step(root, ALTERS[sign]),
        KINDS.get(re.sub(r"[() ]", "", usual).replace("♭", "b"), "other"),
        quality,
        bass=Step(bass.upper(), ALTERS[bass_sign]) if bass else None,
    )
