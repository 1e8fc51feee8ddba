"""Lines of words (`w:`) and of symbols (`s:`), matched to the notes before them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Final

from engrave.read.abc.elements import Sign, Stem, Voice
from engrave.read.abc.music import decoration_sign, symbol_sign
from engrave.read.abc.report import Place, Report
from engrave.read.abc.style import Style
from engrave.score.marks import Lyric

# A hyphen straight after a syllable is part of it. Any other takes a note of its own.
SYLLABLES: Final = re.compile(r"(?:\\.|&#?\w{1,32};|[^ \t_*|\\-])++-?|[-_*|]")
SYMBOLS: Final = re.compile(r'(?:"[^"]*"|![^!\s]*!|\+[^+\s]*\+|[.~H-Wh-w])++|[*|]')
SYMBOL: Final = re.compile(r'"([^"]*)"|[!+](.+?)[!+]|(.)')
LATE_STOP: Final = re.compile(r"(?<![\\_])(_++)([.,;:!?]++)")  # typed after an extender
STANZA: Final = re.compile(r"[0-9]{1,3}[.)]")
SPARE_SYLLABLES: Final = 2  # a line with no more than these too many is taken as miscounted


class Underlay:
    """The lines of one kind under one voice. Lines that follow each other share their notes."""

    def __init__(self, voice: Voice, style: Style, report: Report) -> None:
        self.voice, self.style, self.report = voice, style, report
        self.start = self.stop = 0  # slots
        self.verse = -1
        self._next = 0  # the slot that the latest line reached
        self._continued = False  # that line ends in a backslash
        self._sung: dict[int, tuple[Stem, Lyric]] = {}  # the latest syllable of each verse

    def _matched(self, tokens: list[str], place: Place) -> Iterator[tuple[Stem, str]]:
        slots = self.voice.slots
        self.report.spend("notes", len(tokens), "notes and signs", place)
        if len(slots) > self.stop:
            self.start, self.stop, self.verse = self._first_slot(tokens), len(slots), 0
        elif not self._continued:
            self.verse += 1
        index = self._next if self._continued and self._next > self.start else self.start
        self.report.check("verses", self.verse + 1, "verses", place)
        for token in tokens:
            at_bar = token == "|"
            while index < len(slots) and (slots[index] is None) != at_bar:
                index += 1
            if index < len(slots):
                if stem := slots[index]:
                    yield stem, token
                index += 1
            elif token not in "|*_-":
                self.report.warn("abc", "this line has more than its notes can carry", place)
                break
        self._next = index

    def _first_slot(self, tokens: list[str]) -> int:
        """Version 2.1 starts at the first free note. Older files mean the line just above."""
        last_line = max(self.voice.line_start, self.stop)
        if self.style.strict:
            return self.stop
        notes = sum(slot is not None for slot in self.voice.slots[last_line:])
        earlier = sum(slot is not None for slot in self.voice.slots[self.stop : last_line])
        spare = len(tokens) - tokens.count("|") - notes
        bars = self.voice.slots[last_line:].count(None)
        fits = spare <= SPARE_SYLLABLES and spare < earlier and tokens.count("|") <= bars + 1
        return last_line if fits else self.stop

    def add_words(self, text: str, place: Place) -> None:
        if " " not in text:  # copied from a web page, which made every space a no-break one
            text = text.replace("\xa0", " ")
        tokens = SYLLABLES.findall(LATE_STOP.sub(r"\2\1", text))
        if len(tokens) > 1 and STANZA.fullmatch(tokens[0]) and tokens[1] not in "|*_-":
            tokens[:2] = [f"{tokens[0]}~{tokens[1]}"]
        for stem, token in self._matched(tokens, place):
            if "w" in self.style.written:
                self._sing(stem, token)
        self._continued = text.endswith("\\")

    def _sing(self, stem: Stem, token: str) -> None:
        verse = self.verse
        holder, before = self._sung.get(verse, (None, None))
        in_word = before is not None and before.syllabic in ("begin", "middle")
        if token == "*":
            if not in_word:
                self._sung.pop(verse, None)
        elif token not in ("-", "_"):
            goes_on = token.endswith("-") and not token.endswith("\\-")
            syllabic = (("single", "begin"), ("end", "middle"))[in_word][goes_on]
            words = re.sub(r"(?<!\\)~", " ", token[:-1] if goes_on else token)
            self._set(stem, self._lyric(words, syllabic))
        elif holder and before and not in_word:
            if token == "-" and before.syllables:
                syllabic = "begin" if before.syllabic == "single" else "middle"
                self._set(holder, before._replace(syllabic=syllabic))
            else:
                self._set(
                    holder, before._replace(extend="start" if before.syllables else "continue")
                )
                self._set(stem, Lyric(verse, (), extend="stop", format=before.format))

    def _lyric(self, words: str, syllabic: str) -> Lyric:
        format = self.style.format("vocal")
        if "vocalabove" in self.style.switches:
            format = format._replace(placement="above")
        text = self.style.text(words, "vocal")
        return Lyric(self.verse, (text,), syllabic, format=format, number=str(self.verse + 1))

    def _set(self, stem: Stem, lyric: Lyric) -> None:
        stem.lyrics = (*(other for other in stem.lyrics if other.verse != lyric.verse), lyric)
        self._sung[lyric.verse] = (stem, lyric)

    def add_symbols(self, text: str, place: Place) -> None:
        for stem, token in self._matched(SYMBOLS.findall(text), place):
            for quoted, name, letter in SYMBOL.findall(token) if token != "*" else ():
                if name:
                    sign = decoration_sign(name, self.report, place)
                elif letter:
                    sign = symbol_sign(letter, self.style, self.report, place)
                else:
                    sign = Sign(quoted, place, quoted=True)
                stem.signs += (sign,) if sign else ()
                self.report.check("marks", len(stem.signs), "marks on one note", place)
