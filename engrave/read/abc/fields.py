"""The fields about time: `M:`, `L:`, `Q:` and the order of parts in `P:`."""

from __future__ import annotations

import re
from typing import Final

from engrave.read.abc.elements import Heading
from engrave.read.abc.report import Place, Report, quote
from engrave.read.abc.style import Style
from engrave.read.abc.values import WHOLE, note_values
from engrave.score.attributes import Time
from engrave.score.marks import Content, Mark, Words
from engrave.score.rhythm import NOTE_TYPES, QUARTER

FREE: Final = Time((), 0)
SYMBOLS: Final = {
    "c": Time((("4", "4"),), WHOLE, "common"),
    "c|": Time((("2", "2"),), WHOLE, "cut"),
    "none": FREE,
    "": FREE,
}
TYPE_NAMES: Final = {note_type: name for name, note_type in NOTE_TYPES.items()}
MOST_BEATS: Final = 4  # notes in one metronome mark
TEMPOS: Final = (1.0, 2000.0)  # quarters a minute

SIGNATURE: Final = re.compile(
    r"\(?([0-9]{1,3}(?: ?\+ ?[0-9]{1,3}){0,15})\)? ?/ ?([0-9]{1,3})(?![0-9])"
)
FRACTION: Final = re.compile(r"([0-9]{1,4})(?:\s*/\s*([0-9]{1,4}))?")
TEMPO: Final = re.compile(
    r"(?:(?P<beats>[0-9/ ]{1,60}|[A-GLa-g][0-9/]{0,5} ?)= *)?"
    r"(?P<count>(?:ca?\.? ?)?(?P<rate>[0-9]{1,4}(?:\.[0-9]{1,3})?)(?: ?- ?[0-9]{1,4})?)"
)


def read_metre(text: str, report: Report, place: Place) -> Time | None:
    if text.lower() in SYMBOLS:
        return SYMBOLS[text.lower()]
    signatures = [
        (beats.replace(" ", ""), unit) for beats, unit in SIGNATURE.findall(text[:100]) if int(unit)
    ]
    duration = sum(
        WHOLE * sum(map(int, beats.split("+"))) // int(unit) for beats, unit in signatures
    )
    if not duration:
        report.warn("abc", f"the metre {quote(text)} is not understood", place)
        return None
    if SIGNATURE.sub("", text).strip(" +"):
        shown = " ".join(map("/".join, signatures))
        report.warn("abc", f"the metre {quote(text)} is read as {shown}", place)
    return Time(tuple(signatures), duration)


def usual_unit(time: Time | None) -> int:
    """The length of a plain letter where there is no `L:`."""
    return QUARTER // 4 if time and 0 < time.duration < 3 * QUARTER else QUARTER // 2


def read_unit(text: str, report: Report, place: Place) -> int | None:
    match = FRACTION.match(text)
    unit = _length(match[1], match[2]) if match else 0
    if not WHOLE // 512 <= unit <= 4 * WHOLE:
        report.warn("abc", f"the unit note length {quote(text)} is not understood", place)
        return None
    return unit


def _length(above: str, below: str | None, unit: int = WHOLE) -> int:
    return unit * int(above) // (int(below or 1) or 1)


def read_tempo(text: str, unit: int, style: Style, report: Report, place: Place) -> Heading:
    """Words in quotes may stand on both sides of the metronome mark."""
    content: list[Content] = []
    tempo = None
    for index, piece in enumerate(map(str.strip, text.split('"'))):
        match = None if index % 2 else TEMPO.fullmatch(piece)
        if match and (beats := _beats(match["beats"], unit)):
            content.append(_metronome(beats, match["count"], style))
            tempo = float(match["rate"]) * sum(beats) / QUARTER
        elif piece:
            content.append(Words("words", style.text(piece, "tempo")))
            if not index % 2 and any(map(str.isdigit, piece)):
                report.warn("abc", f"the tempo {quote(piece)} is printed, but not played", place)
    report.check("marks", len(content), "texts in one tempo", place)
    if tempo is not None and not TEMPOS[0] <= tempo <= TEMPOS[1]:
        report.warn("abc", f"the tempo {quote(text)} is printed, but not played", place)
        tempo = None
    return Heading(tuple(content) if "Q" in style.written else (), tempo, is_tempo=True)


def _beats(text: str | None, unit: int) -> list[int]:
    """The outdated `Q:120` and `Q:C3=120` count in unit note lengths."""
    if text is None or text[0].isalpha():
        factor = re.fullmatch(r"([0-9]*)/?([0-9]*)", (text or "C")[1:].strip())
        beats = [_length(factor[1] or "1", factor[2], unit)] if factor else []
    else:
        beats = [_length(*pair) for pair in FRACTION.findall(text)]
    usable = len(beats) <= MOST_BEATS and all(0 < beat <= 4 * WHOLE for beat in beats)
    return beats if usable else []


def _metronome(beats: list[int], count: str, style: Style) -> Mark:
    def element(name: str, text: str = "", children: tuple[Mark, ...] = ()) -> Mark:
        return Mark(name, name, text, children=children)

    first, *tied = (
        (element("beat-unit", TYPE_NAMES[value.type]), *[element("beat-unit-dot")] * value.dots)
        for beat in beats
        for value, _ in note_values(beat)
    )
    ties = (element("beat-unit-tied", children=notes) for notes in tied)
    children = (*first, *ties, element("per-minute", count))
    return element("metronome", children=children)._replace(format=style.format("tempo"))


def read_order(text: str, report: Report, place: Place) -> str:
    """The letters of the parts in the order of playing; none if the field is only words."""
    if not re.fullmatch(r"[A-Z0-9(). \t]+", text):
        return ""
    groups = [[""]]
    for token in re.findall(r"[0-9]{1,9}|[A-Z()]", text):
        if token == "(":
            groups.append([""])
            report.check("depth", len(groups), "brackets round a part", place)
        elif token == ")":
            inner = "".join(groups.pop()) if len(groups) > 1 else ""
            groups[-1].append(inner)
        elif token.isdigit():
            total = sum(len(run) for group in groups for run in group)
            added = len(groups[-1][-1]) * (int(token) - 1)
            report.check("repeats", total + added, "parts to play", place)
            groups[-1][-1] *= int(token)
        else:
            groups[-1].append(token)
        report.check("repeats", len(groups[-1]) - 1, "parts to play", place)
    return "".join(run for group in groups for run in group)
