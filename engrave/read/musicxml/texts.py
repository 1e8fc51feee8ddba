"""Formatted text: words, credits, names and editorial remarks."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Final

from engrave.read.musicxml.formats import (
    FIELDS,
    FONT_FIELDS,
    NAME,
    POSITIONS,
    XML,
    Context,
    attributes_of,
)
from engrave.read.musicxml.music_text import with_symbols
from engrave.read.tree import Element
from engrave.score.formatting import Format, Run, Text
from engrave.score.marks import Words

ACCIDENTALS: Final = frozenset((
    "sharp", "natural", "flat", "double-sharp", "sharp-sharp", "flat-flat", "natural-sharp",
    "natural-flat", "quarter-flat", "quarter-sharp", "three-quarters-flat",
    "three-quarters-sharp", "sharp-down", "sharp-up", "natural-down", "natural-up", "flat-down",
    "flat-up", "double-sharp-down", "double-sharp-up", "flat-flat-down", "flat-flat-up",
    "arrow-down", "arrow-up", "triple-sharp", "triple-flat", "slash-quarter-sharp", "slash-sharp",
    "slash-flat", "double-slash-flat", "sharp-1", "sharp-2", "sharp-3", "sharp-5", "flat-1",
    "flat-2", "flat-3", "flat-4", "sori", "koron", "other",
))  # fmt: skip
EDITORIAL: Final = ("footnote", "level")
CARRIED: Final = frozenset((*FIELDS, *FONT_FIELDS, XML + "space")) - {"id", "smufl", "print-object"}
# The indentation of a pretty-printer, as against the bare line feeds that exporters mean.
INDENTED: Final = r"[ \t]*+\n\s*[ \t]"


def accidental_value(cx: Context, element: Element) -> str | None:
    if element.text == "double-flat":  # a common slip
        return "flat-flat"
    return cx.choice(element, ACCIDENTALS)


def texts(cx: Context, elements: Iterable[Element]) -> list[Text]:
    """Neighbouring elements as runs. One with a position of its own starts another text."""
    blocks: list[list[tuple[Run, bool]]] = []
    carried: dict[str, str] = {}
    position: dict[str, str] = {}
    length, previous = 0, None
    for element in elements:
        stated = dict(attributes_of(element))
        own = {name: stated[name] for name in POSITIONS if name in stated}
        if own and (stated, element.text) == previous and len((element.text or "").strip()) > 1:
            continue  # the same words twice in one place
        previous = (stated, element.text)
        if not blocks or not own.items() <= position.items():
            blocks.append([])
            position = own
        attributes = carried | stated
        carried = {name: value for name, value in attributes.items() if name in CARRIED}
        if blocks[-1]:
            attributes = {k: value for k, value in attributes.items() if k not in POSITIONS}
        else:
            attributes |= position
        run = _run(cx, element, cx.split(element, tuple(attributes.items()))[0])
        length += len(run.text)
        cx.check("text_length", length, "characters in one text", element)
        if run.text and run.format.visible:
            blocks[-1].append((run, attributes.get(XML + "space") == "preserve"))
    return [text for block in blocks if (text := _spaced(block, cx.dialect.keeps_spaces))]


def _run(cx: Context, element: Element, stated: Format) -> Run:
    if element.tag == "accidental-text":
        return Run(accidental_value(cx, element) or "", stated, "accidental")
    if element.tag not in ("symbol", "credit-symbol"):
        return Run(cx.content(element), stated)
    if re.fullmatch(NAME, name := cx.text(element)):
        return Run(name, stated, "glyph")
    cx.invalid(element)
    return Run("")


def _spaced(block: list[tuple[Run, bool]], as_typed: bool) -> Text:
    """Drop the padding around a text, and keep the spaces and line feeds inside it.

    Where the exporter writes texts `as_typed`, the author put leading spaces there to move them.
    """
    runs: list[Run] = []
    for index, (run, preserve) in enumerate(block):
        if run.symbol:
            runs.append(run)
            continue
        text = run.text
        if not preserve:
            last = index == len(block) - 1
            if "\n" in text and text.strip() and re.match(INDENTED, text):
                text = "\n".join(line.strip() for line in text.strip().split("\n"))
                text += "" if last else " "
            text = text.lstrip(" \t") if index == 0 and not as_typed else text
            text = text.rstrip(" \t") if last else text
        if text:
            runs += with_symbols(Run(text.replace("\t", " "), run.format))
    return tuple(runs) if any(run.text.strip() for run in runs) else ()


def text_of(cx: Context, elements: Iterable[Element]) -> Text:
    return tuple(run for text in texts(cx, elements) for run in text)


def display_text(cx: Context, display: Element) -> Text:
    """The runs of a `part-name-display` or its like."""
    known = ("display-text", "accidental-text")
    cx.children(display, known)
    return text_of(cx, display.iterchildren(*known)) if cx.format(display).visible else ()


def editorial(cx: Context, elements: Iterable[Element]) -> tuple[Words, ...]:
    """The footnotes and levels among `elements`, but for levels that are only for reference."""
    shown = (e for e in elements if e.tag in EDITORIAL and not cx.flag(e, "reference"))
    return tuple(Words(e.tag, text) for e in shown for text in texts(cx, [e]))
