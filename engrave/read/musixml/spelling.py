"""How MusiXML's values are spelled. Each reader gives None for what it does not understand."""

from __future__ import annotations

import re
from typing import Final

from engrave.read.infer.values import PLAIN_VALUES
from engrave.score.attributes import Time
from engrave.score.rhythm import QUARTER

FLAGS: Final = {"true": True, "1": True, "false": False, "0": False}
# The German octaves: sub-subcontra, subcontra, contra, great, small, and one- to five-line.
OCTAVES: Final = {name: octave for octave, name in enumerate("SsKgk12345", -1)}
RESTS: Final = ("", "r", "rest", "p", "pause")

_STEPS: Final = "cdefgab"
_ENGLISH_SIGNS: Final = {"": 0, "#": 1, "♯": 1, "##": 2, "x": 2, "b": -1, "♭": -1, "bb": -2}
_GERMAN_SIGNS: Final = {"is": 1, "isis": 2, "es": -1, "eses": -2}
ENGLISH: Final = {
    letter + sign: (step, alter)
    for step, letter in enumerate(_STEPS)
    for sign, alter in _ENGLISH_SIGNS.items()
}
GERMAN: Final = {
    letter + sign: (step, alter)
    for step, letter in enumerate("cdefgah")
    for sign, alter in _GERMAN_SIGNS.items()
} | {"h": (6, 0), "es": (2, -1), "eses": (2, -2), "as": (5, -1), "ases": (5, -2), "asas": (5, -2)}

METER_SYMBOLS: Final = {
    "c": ("4", "4", "common"),
    "common": ("4", "4", "common"),
    "c|": ("2", "2", "cut"),
    "cut": ("2", "2", "cut"),
}


def is_german(name: str) -> bool:
    return name.strip().lower() in GERMAN


def note_name(name: str, german: bool) -> tuple[int, int] | None:
    """Step and alteration. Only B differs between the languages: in German it is flat."""
    name = name.lower()
    return (6, -1) if german and name == "b" else ENGLISH.get(name) or GERMAN.get(name)


def note_value(text: str) -> tuple[int, int] | None:
    """Type and dots, from "4", "1/4", "3/8" or "2/1"."""
    match = re.fullmatch(r"(?:([0-9]{1,4})\s*/\s*)?([1-9][0-9]{0,3})", text)
    return PLAIN_VALUES.get(int(match[1] or 1) * 4 * QUARTER // int(match[2])) if match else None


def meter(text: str) -> Time | None:
    """From "3/4", "3+2/8", "C" or "C|"."""
    packed = "".join(text.lower().split())
    match = re.fullmatch(r"([1-9][0-9]?(?:\+[1-9][0-9]?){0,15})/([1-9][0-9]{0,2})", packed)
    stated = (match[1], match[2], "normal") if match else METER_SYMBOLS.get(packed)
    if stated is None:
        return None
    beats, unit, symbol = stated
    return Time(
        ((beats, unit),), sum(map(int, beats.split("+"))) * 4 * QUARTER // int(unit), symbol
    )


def ratio(text: str) -> tuple[int, int] | None:
    """Actual and normal notes, from "3:2", or from "3" with the usual normal notes."""
    match = re.fullmatch(r"([1-9][0-9]{0,2})(?:\s*[:/]\s*([1-9][0-9]{0,2}))?", text)
    if match is None:
        return None
    actual = int(match[1])
    usual = {2: 3, 4: 3, 8: 6}.get(actual, 1 << actual.bit_length() - 1)
    return actual, int(match[2] or usual)
