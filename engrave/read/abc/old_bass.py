"""Early programs put the note `d` on the middle line of a bass staff, as `middle=d` now does."""

from __future__ import annotations

from typing import Final

from engrave.read.abc.elements import Stem, Voice
from engrave.read.abc.keys import Setting
from engrave.read.abc.report import Report

# So many notes, so high on average, are not meant to stand on ledger lines.
FEWEST_NOTES: Final = 16
LOWEST_MEAN: Final = 33  # A4
OCTAVES: Final = 2


def _is_plain_bass(setting: Setting) -> bool:
    return bool(
        setting.clef and setting.clef.sign == "F" and not (setting.middle or setting.octave)
    )


def lower_high_bass(voice: Voice, report: Report) -> None:
    """On the page only: as with `middle=`, the sound stays as it is typed."""
    degrees: list[int] = []
    bass = False
    for element in voice.elements:
        if isinstance(element, Setting):
            bass = _is_plain_bass(element)
        elif bass and isinstance(element, Stem):
            degrees += [head.degree for head in element.heads]
    if len(degrees) < FEWEST_NOTES or sum(degrees) < LOWEST_MEAN * len(degrees):
        return
    message = "notes far above the bass staff are drawn two octaves lower, as with middle=d"
    report.warn("abc", message, voice.place)
    voice.elements = [
        each._replace(middle=OCTAVES)
        if isinstance(each, Setting) and _is_plain_bass(each)
        else each
        for each in voice.elements
    ]
