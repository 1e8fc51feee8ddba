"""Dynamics, chord symbols, registers and repeat signs."""

from __future__ import annotations

import re
from typing import Final

from engrave.read.musixml.grid import Grid
from engrave.read.musixml.work import When, Work
from engrave.read.tree import Element
from engrave.score.formatting import PLAIN, Font, Format, Run
from engrave.score.harmony import Harmony, HarmonyChord, Step
from engrave.score.marks import Content, Direction, Mark, Words
from engrave.score.score import Measure
from engrave.score.sound import Sound
from engrave.score.spanners import Ending

DYNAMICS: Final = (*(letter * n for letter in "pf" for n in range(1, 6)), "mp", "mf", "sfz")
ITALIC: Final = Format(font=Font(italic=True))
AT_BARLINE: Final = Format(justify="right")  # words that end where their bar does

# By sign: its symbol, its usual words, and what it does in playback.
REPEATS: Final = {
    "empty": ("", "", None),
    "segno": ("segno", "", Sound(0, segno="segno")),
    "coda": ("coda", "", Sound(0, coda="coda")),
    "de": ("coda", "-de", None),
    "vi": ("coda", "Vi-", None),  # a cut is the player's choice
    "dalsegno": ("", "D.S.", Sound(0, dalsegno="segno")),
    "tocoda": ("", "To Coda", Sound(0, tocoda="coda")),
    "fine": ("", "Fine", Sound(0, fine=True)),
    "dacapo": ("", "D.C.", Sound(0, dacapo=True)),
    "dcsenzarep": ("", "D.C. senza rep.", Sound(0, dacapo=True)),
    "dcalfine": ("", "D.C. al Fine", Sound(0, dacapo=True)),
    "dcalfinesenzarep": ("", "D.C. al Fine senza rep.", Sound(0, dacapo=True)),
}
KLAMMERN: Final = ("start_klammer", "end_klammer")
OPENING_SIGNS: Final = ("empty", "segno", "coda", "de", "start_klammer")

CHORD_KINDS: Final = {
    "": "major", "m": "minor", "7": "dominant", "m7": "minor-seventh", "maj7": "major-seventh",
    "6": "major-sixth", "m6": "minor-sixth", "9": "dominant-ninth", "dim": "diminished",
    "aug": "augmented", "+": "augmented", "sus4": "suspended-fourth",
}  # fmt: skip
CHORD_NAME: Final = re.compile(r"([A-H][#♯b♭]?)(.*?)(?:/([A-H][#♯b♭]?))?")
ALTERS: Final = {"#": 1.0, "♯": 1.0, "b": -1.0, "♭": -1.0}


def words(text: str, format: Format = PLAIN) -> tuple[Content, ...]:
    return (Words("words", (Run(text, format),)),) if text else ()


def read_dynamics(work: Work, element: Element, onset: int, staff: int) -> list[Direction]:
    before, after, *_ = (*work.texts(element), "", "")
    name = work.checked(element.get("name"))
    sign = Mark(name, name) if name in DYNAMICS else Mark("other-dynamics", "other-dynamics", name)
    mark = (Mark("dynamics", "dynamics", children=(sign,)),) if name else ()
    content = (*words(before, ITALIC), *mark, *words(after, ITALIC))
    return [Direction(onset, staff, content)] if content else []


def read_register(work: Work, element: Element, onset: int, staff: int) -> list[Direction]:
    """From the staff outwards: the descriptions below the sign, the sign, and those above."""
    described: dict[str, tuple[Content, ...]] = dict.fromkeys(
        ("bottom", "left", "right", "top"), ()
    )
    for description in element.iterchildren("description"):
        side = work.choice(description, "align", described) or "right"
        described[side] += words(" ".join(work.texts(description)))
    line = (*described["left"], *_stops(work, element), *described["right"])
    rows = (described["bottom"], line, described["top"])
    return [Direction(onset, staff, content, "above") for content in rows if content]


def _stops(work: Work, register: Element) -> tuple[Content, ...]:
    stated = work.checked(register.get("pipeLen"))
    pipes = [pipe.strip() for pipe in stated.split(",") if pipe.strip()]
    lengths = [pipe.rstrip("+-") for pipe in pipes]
    style = work.choice(register, "style", ("none", "square", "circle")) or "circle"
    if style == "circle" and pipes and set(lengths) <= {"4", "8", "16"} and lengths.count("8") < 4:
        reeds = (
            ("accordion-high", "", "4" in lengths),
            ("accordion-middle", str(lengths.count("8")), "8" in lengths),
            ("accordion-low", "", "16" in lengths),
        )
        dots = tuple(Mark(name, name, text) for name, text, drawn in reeds if drawn)
        return (Mark("accordion-registration", "accordion-registration", children=dots),)
    enclosure = {"square": "rectangle", "circle": "oval"}.get(style)
    return words(" ".join(pipes), Format(enclosure=enclosure))


def read_chord_symbol(work: Work, element: Element, onset: int, staff: int) -> list[Harmony]:
    """It is shown as written. What has no root to find is all root."""
    name = work.checked(element.get("name"))
    if match := CHORD_NAME.fullmatch(name):
        root, suffix, bass = match.groups()
        chord = HarmonyChord("root", _step(root), CHORD_KINDS.get(suffix, "other"), suffix)
        chord = chord._replace(bass=_step(bass) if bass else None)
    else:
        chord = HarmonyChord("root", Step("C", text=name), "other", "")
    return [Harmony(onset, staff, (chord,))] if name else []


def _step(name: str) -> Step:
    alter = ALTERS.get(name[1:])
    return Step("B", alter, "H") if name[0] == "H" else Step(name[0], alter)


def place_repeats(
    work: Work, signs: list[tuple[When, Element]], grid: Grid, measures: list[Measure], staff: int
) -> None:
    def order(timed: tuple[When, Element]) -> tuple[When, bool]:
        return timed[0], timed[1].get("sign") in OPENING_SIGNS

    klammer: Ending | None = None
    previous: Ending | None = None
    for when, element in sorted(signs, key=order):
        sign = work.choice(element, "sign", (*REPEATS, *KLAMMERN)) or "empty"
        text = " ".join(work.texts(element))
        index, onset = grid.opening(when) if sign in OPENING_SIGNS else grid.closing(when)
        measure = measures[index]
        if sign == "start_klammer":
            if klammer:
                klammer.last = max(index - 1, klammer.first)
            klammer = previous = _ending(index, text, previous)
            measure.spanners.append(klammer)
        elif sign == "end_klammer" and klammer:
            klammer.last, klammer.closed, klammer = max(index, klammer.first), True, None
        elif sign == "end_klammer":
            work.warn("the end of an ending that never starts is left out", element, "spanner")
        else:
            symbol, usual, sound = REPEATS[sign]
            format = AT_BARLINE if onset == measure.duration else PLAIN
            content = (Mark(symbol, symbol),) * bool(symbol) + words(text or usual, format)
            measure.directions += [Direction(onset, staff, content, "above")] * bool(content)
            measure.sounds += [sound._replace(onset=onset)] if sound else []


def _ending(measure: int, text: str, previous: Ending | None) -> Ending:
    """Numbered by its text, or else by its place in a row of endings. It is open until closed."""
    numbers = [
        number
        for low, high in re.findall(r"([0-9]{1,2})(?:\.?\s*[-–]\s*([0-9]{1,2}))?", text)
        for number in range(int(low), int(high or low) + 1)
    ]
    follows = previous is not None and previous.last + 1 == measure
    counted = max(previous.numbers) + 1 if previous and follows else 1
    return Ending(measure, measure, tuple(sorted(set(numbers))) or (counted,), text, closed=False)
