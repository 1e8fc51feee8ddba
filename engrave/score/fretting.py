"""Which string and fret play each note of a tablature."""

from __future__ import annotations

from collections.abc import Container, Mapping
from functools import partial
from typing import Final

from engrave.score.attributes import StaffDetails
from engrave.score.notes import Note

Stop = tuple[int, int]  # string, from 1 at the top line, and fret, from the capo

# MIDI numbers from the top line: a bass guitar for four or five lines, otherwise a guitar.
GUITAR: Final = (64, 59, 55, 50, 45, 40, 35, 30)
BASS: Final = (43, 38, 33, 28, 23)

ON_ONE_STRING: Final = ("hammer-on", "pull-off", "slide", "tie")
LAST_FRET: Final = 24
HAND_SPAN: Final = 3  # frets from the first finger to the fourth, with no stretch
SHAPES_KEPT: Final = 64  # the search follows only the best partial shapes


def stops(
    notes: list[Note],
    details: StaffDetails,
    held: Container[int] = (),
    kept: Mapping[Note, Stop] | None = None,
) -> list[Stop | None]:
    """The string and fret of notes that are struck together; None where no free string can play.

    The strings that are `held` still sound, and are taken only where no other will do. Some notes
    may have stops already, which are `kept`.
    """
    strings = open_strings(details)
    choices = [
        [kept[note]] if kept and note in kept else _choices(note, strings, details.lines)
        for note in notes
    ]
    shapes: list[dict[int, Stop]] = [{}]
    # Notes whose string the file gives come first, then those with the fewest strings to try.
    given = [stated(note, "string") in range(1, details.lines + 1) for note in notes]
    for index in sorted(range(len(notes)), key=lambda i: (not given[i], len(choices[i]))):
        grown = [
            shape | {index: stop}
            for shape in shapes
            for stop in choices[index]
            if all(stop[0] != other[0] or stop == other for other in shape.values())
        ]
        shapes = sorted(grown, key=partial(_effort, held))[:SHAPES_KEPT] or shapes
    return [shapes[0].get(index) for index in range(len(notes))]


def open_strings(details: StaffDetails) -> dict[int, int]:
    """The pitch of each string with the capo on."""
    if details.tuning:
        tuning = enumerate(details.tuning[: details.lines])
        pitches = {details.lines - line: round(pitch.semitones) for line, pitch in tuning}
    else:
        pitches = dict(enumerate((BASS if details.lines in (4, 5) else GUITAR)[: details.lines], 1))
    return {string: pitch + details.capo for string, pitch in sorted(pitches.items())}


def stated(note: Note, name: str) -> int | None:
    text = next((mark.text.strip() for mark in note.marks if mark.name == name), "")
    return int(text) if text.isdecimal() and len(text) < 4 else None


def _choices(note: Note, strings: dict[int, int], lines: int) -> list[Stop]:
    string, fret = stated(note, "string"), stated(note, "fret")
    if string is not None and fret is not None and 1 <= string <= lines:
        return [(string, fret)]
    if note.pitch is None:
        return []
    pitch = round(note.pitch.semitones)
    reached = [(number, pitch - low) for number, low in strings.items() if low <= pitch]
    asked = [stop for stop in reached if stop[0] == string or stop[1] == fret]
    return asked or [stop for stop in reached if stop[1] <= LAST_FRET]


def stretch(frets: list[int]) -> int:
    """By how many frets the hand must open."""
    stopped = [fret for fret in frets if fret] or [0]
    return max(max(stopped) - min(stopped) - HAND_SPAN, 0)


def _effort(held: Container[int], shape: dict[int, Stop]) -> tuple[int, int, int]:
    """The notes that it cuts short, the hand's stretch, and then how far up the neck it plays."""
    frets = [fret for _, fret in shape.values()]
    return sum(string in held for string, _ in shape.values()), stretch(frets), sum(frets)
