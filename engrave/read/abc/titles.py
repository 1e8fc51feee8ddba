"""The text round a tune: its titles and authors, its verses and its notes."""

from __future__ import annotations

import re
from itertools import groupby
from typing import Final

from engrave.read.abc.elements import Heading
from engrave.read.abc.header import Header, Paragraph
from engrave.read.abc.style import Style
from engrave.read.abc.text import plain
from engrave.score.formatting import Font, Text
from engrave.score.marks import Words
from engrave.score.page import Credit
from engrave.score.score import Score

# Printed after the tune, and only where `%%writefields` asks.
BACKGROUND: Final = {
    "B": "Book", "S": "Source", "D": "Discography", "G": "Group", "F": "File", "N": "Notes",
    "H": "History", "Z": "Transcription",
}  # fmt: skip
COPYRIGHT: Final = "abc-copyright"
LONGEST_LABEL: Final = 2  # characters in the name of a part that is set as a rehearsal mark
NUMBERED: Final = re.compile(r"[0-9]{1,2}[.)]\s")


def paragraph_credits(kind: str, lines: list[Paragraph], style: Style) -> list[Credit]:
    """Lines that follow each other make one block, and an empty line ends it."""
    return [
        Credit(1, (kind,), style.text("\n".join(text for text, _ in block), "text", align))
        for (filled, align), block in groupby(lines, lambda line: (bool(line[0]), line[1]))
        if filled
    ]


def add_texts(score: Score, header: Header, foreword: list[Paragraph]) -> None:
    style = header.style

    def stated(letter: str) -> list[str]:
        return [text for text in header.field(letter) if text]

    def shown(letter: str) -> list[str]:
        return stated(letter) if letter in style.written else []

    def add(kind: str, role: str, texts: list[str]) -> None:
        score.credits += [Credit(1, (kind,), style.text(text, role)) for text in texts]

    titles = shown("T")
    if number := shown("X"):
        titles[:1] = [". ".join((number[0], *titles[:1]))]
    add("title", "title", titles[:1])
    add("subtitle", "subtitle", titles[1:])
    composers, origin = shown("C"), "; ".join(shown("O") + shown("A"))
    if composers and origin:
        composers[-1] += f" ({origin})"
    add("composer", "composer", composers)
    add("origin", "composer", [origin] if origin and not composers else [])
    add("rhythm", "info", shown("R"))
    add("parts", "parts", shown("P"))
    score.credits += paragraph_credits("foreword", foreword, style)
    add("verse", "words", _stanzas(header.field("W")) if "W" in style.written else [])
    score.credits += paragraph_credits("afterword", header.paragraphs, style)
    notes = [f"{name}: {'; '.join(shown(key))}" for key, name in BACKGROUND.items() if shown(key)]
    add("afterword", "info", ["\n".join(notes)] if notes else [])

    # Metadata is printed where there are no credits, so what is not to be printed is left out.
    if score.credits or "T" in style.written:
        score.work_title = "".join(_bare(text, style) for text in stated("T")[:1])
    if score.credits:
        score.creators = tuple(("composer", _bare(name, style)) for name in stated("C"))
        rights = (
            text.removeprefix(COPYRIGHT) for text in stated("Z") if text.startswith(COPYRIGHT)
        )
        score.rights = tuple(plain(text.strip()) for text in rights)


def part_heading(text: str, style: Style) -> Heading:
    runs = style.text(text, "parts")
    words = Words("rehearsal", runs) if len(text) <= LONGEST_LABEL else Words("words", bold(runs))
    letter = re.match(r"[A-Z](?![A-Za-z])", text)
    shown = text and "P" in style.written
    return Heading((words,) if shown else (), part=letter[0] if letter else "")


def bold(text: Text) -> Text:
    """Unless the file chooses a font."""
    heavy = Font(bold=True)
    return tuple(
        run._replace(format=run.format._replace(font=heavy)) if run.format.font == Font() else run
        for run in text
    )


def _bare(text: str, style: Style) -> str:
    return " ".join("".join(run.text for run in style.text(text, "title")).split())


def _stanzas(lines: list[str]) -> list[str]:
    """An empty line or a number starts one."""
    stanzas: list[list[str]] = [[]]
    for line in lines:
        if not line or NUMBERED.match(line):
            stanzas.append([])
        stanzas[-1] += [line] if line else []
    return ["\n".join(stanza) for stanza in stanzas if stanza]
