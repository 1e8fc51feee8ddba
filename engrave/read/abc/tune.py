"""One tune's header and body, line by line, into its voices."""

from __future__ import annotations

from typing import Final

from engrave.read.abc import fields, macros
from engrave.read.abc.elements import BarNumber, Break, Heading, Voice
from engrave.read.abc.header import Header, Paragraph, split_directive
from engrave.read.abc.keys import Setting, properties, read_key, with_middle, with_property
from engrave.read.abc.lines import DIRECTIVE, MUSIC, Line
from engrave.read.abc.midi import Choice, changed, read_midi, read_transposition
from engrave.read.abc.music import MusicLine
from engrave.read.abc.report import Place
from engrave.read.abc.signature import has_notes, is_music
from engrave.read.abc.staves import LONGEST_ID, Plan, read_plan
from engrave.read.abc.titles import bold, part_heading
from engrave.read.abc.words import Underlay
from engrave.records import NamedTuple
from engrave.score.formatting import Text
from engrave.score.marks import Words
from engrave.score.sound import MidiInstrument

NAMES: Final = ("name", "nm")
SUBNAMES: Final = ("subname", "sname", "snm")
HEADER_LINES: Final = 12  # how far ahead the K: that ends a header is looked for
WRAPPED: Final = frozenset("BDHNSZ")  # fields that are often long


class Regrouping(NamedTuple):
    """A `%%score` in the body, and how many elements each voice had by then."""

    plan: Plan
    counts: dict[str, int]


class Tune:
    def __init__(self, book: Header, lines: list[Line]) -> None:
        self.header = Header(book.report, book)
        self.report, self.style = book.report, self.header.style
        self.place = lines[0].place
        self.voices: dict[str, Voice] = {}
        self.regroupings: list[Regrouping] = []
        self.foreword: list[Paragraph] = []
        self.headings: dict[str, Heading] = {}  # the tempo and the part before any music, by letter
        self.order = ""
        self.has_key = self.has_music = self.on_new_page = False
        self._setting = Setting()
        self._voice: Voice | None = None
        self._promised: dict[str, MidiInstrument] = {}  # to later voices, by name
        self._underlays: dict[tuple[str, str], Underlay] = {}
        for line in lines[self._read_header(lines) :]:
            if line.letter != MUSIC:
                self.read_field(*line)
            elif self._is_music(line):
                self._read_music(line)
            else:
                self.report.warn("abc", "words among the music are left out", line.place)

    @property
    def voice(self) -> Voice:
        if self._voice is None:
            self._voice = next(iter(self.voices.values()), None) or self._named("1", self.place)
        return self._voice

    def _read_header(self, lines: list[Line]) -> int:
        """Returns how many lines it has. Some fields must wait for the key and the unit length."""
        waiting: list[Line] = []
        count = len(lines)
        last = ""
        for index, line in enumerate(lines):
            letter, text, place = line
            if letter == MUSIC:
                if self._ends_header(lines, index, last):
                    count = index
                    break
                self._read_stray(line, last)
                continue
            self._check(text, place)
            last = letter if letter != DIRECTIVE else last
            if letter == "K":
                self._setting = read_key(text, self._setting, self.report, place)
                self.has_key, count = True, index + 1
                break
            if letter == "P" and len(text) != 1:  # one letter is a part that is named too early
                self.header.strings["P"] = [text]
                self.order = fields.read_order(text, self.report, place)
            elif letter in "PQV" or _is_midi(line):
                waiting.append(line)
            else:
                self.header.read(line)
        self._open_body(waiting)
        keyed = self.has_key or any(line.letter == "K" or "[K:" in line.text for line in lines)
        if not keyed and count < len(lines) and lines[0].letter == "X":
            self.report.warn("abc", "the tune has no K: field, and so no key", self.place)
        return count

    def _ends_header(self, lines: list[Line], index: int, last: str) -> bool:
        """Music does, but not a field that has lost its colon or run over its line."""
        text = lines[index].text
        keyed = lines[0].letter == "X" and any(
            line.letter == "K" for line in lines[index : index + HEADER_LINES]
        )
        if keyed and (text[1:2] == " " or "|" not in text):
            return False
        return self._is_music(lines[index]) and ("|" in text or (last != "H" and has_notes(text)))

    def _read_stray(self, line: Line, last: str) -> None:
        """A field that a mail program has wrapped, or the outdated form of a long `H:`."""
        if texts := self.header.strings.get(last) if last in WRAPPED else None:
            self._check(texts[-1] + line.text, line.place)
            texts[-1] += f" {line.text}"
        else:
            self.report.warn("abc", "a line of the header that is no field is left out", line.place)

    def _open_body(self, waiting: list[Line]) -> None:
        header = self.header
        header.unit = header.unit or fields.usual_unit(header.time)
        for line in sorted(waiting, key=self._comes_late):
            self.read_field(*line)
        if self.has_key:  # or else the header has run into the body, and its last voice holds
            self._voice = None

    def _comes_late(self, line: Line) -> bool:
        """A program for a channel needs all the voices to be known."""
        choice = read_midi(split_directive(line.text)[1]) if _is_midi(line) else None
        return bool(choice and choice.channel)

    def _check(self, text: str, place: Place) -> None:
        self.report.check("text_length", len(text), "characters in one text", place)
        self.report.spend("notes", 1, "notes and signs", place)

    def _is_music(self, line: Line) -> bool:
        return is_music(line.text, self.style.symbols) or bool(self.style.macros)

    def _read_music(self, line: Line) -> None:
        text, header = line.text, self.header
        self.report.check("bar_bytes", len(text), "characters in one line", line.place)
        if self.style.macros:
            text = macros.expand(text, self.style.macros, self.report, line.place)
        if not self.has_music:
            self.foreword += header.paragraphs
        elif header.paragraphs:
            words = "\n".join(words for words, _ in header.paragraphs)
            self._check(words, line.place)
            self._start_section(self.style.text(words, "text"))
        if header.new_page and self.has_music:
            self.voice.elements.append(Break("page"))
        self.on_new_page = self.on_new_page or (header.new_page and not self.has_music)
        header.paragraphs, header.new_page = [], False
        MusicLine(self, text, line.place).read()
        self.has_music = self.has_music or any(voice.has_music for voice in self.voices.values())

    def _start_section(self, text: Text, new_system: bool = True) -> None:
        self.voice.elements += [Break("system")] if new_system else []
        self.voice.elements.append(Heading((Words("words", text),)))

    def read_field(self, letter: str, text: str, place: Place, inline: bool = False) -> None:
        self._check(text, place)
        # Before the first voice is named, a field is for them all.
        general = not self.has_music and self._voice is None and not inline
        if letter == "V":
            self._read_voice(text, place)
        elif letter in "KML":
            self._change(letter, text, place, general)
        elif letter == "Q":
            unit = self._voice.unit if self._voice else self.header.unit or 0
            self._head(letter, fields.read_tempo(text, unit, self.style, self.report, place))
        elif letter == "P":
            self._head(letter, part_heading(text, self.style))
        elif letter == "T" and (self.has_music or inline):
            if text and "T" in self.style.written:
                self._start_section(bold(self.style.text(text, "subtitle")), not inline)
        elif letter in "ws":
            key = (letter, self.voice.id)
            if key not in self._underlays:
                self._underlays[key] = Underlay(self.voice, self.style, self.report)
            underlay = self._underlays[key]
            (underlay.add_words if letter == "w" else underlay.add_symbols)(text, place)
        elif letter not in (DIRECTIVE, "I") or not self._obey(*split_directive(text), place):
            self.header.read(Line(letter, text, place))

    def _head(self, letter: str, heading: Heading) -> None:
        if self.has_music or (self._voice and self._voice.has_music):
            self.voice.elements.append(heading)
            self.voice.joined = self.voice.joined and not heading.part
        else:
            self.headings[letter] = heading

    def _change(self, letter: str, text: str, place: Place, general: bool) -> None:
        header, report = self.header, self.report
        voices = list(self.voices.values()) if general else [self.voice]
        report.spend("notes", len(voices), "notes and signs", place)
        if letter == "K":
            self.has_key = True
            if general:
                self._setting = read_key(text, self._setting, report, place)
            for voice in voices:
                voice.setting = read_key(text, voice.setting, report, place)
                voice.elements.append(voice.setting)
        elif letter == "L":
            if unit := fields.read_unit(text, report, place):
                header.unit = unit if general else header.unit
                for voice in voices:
                    voice.unit = unit
        elif time := fields.read_metre(text, report, place):
            header.time = time if general else header.time
            for voice in voices:
                voice.time = time
                voice.elements.append(time)

    def _named(self, name: str, place: Place) -> Voice:
        name = name[:LONGEST_ID]
        if name not in self.voices:
            self.report.check("parts", len(self.voices) + 1, "voices", place)
            header = self.header
            instrument = header.instrument
            channel = instrument.channel or len(self.voices) + 1
            taken = any(each.instrument.channel == channel for each in self.voices.values())
            program = None if taken and not instrument.channel else header.programs.get(channel)
            for settings in filter(None, (program, self._promised.get(name))):
                instrument = changed(instrument, settings)
            voice = Voice(name, place, header.unit or 0, header.time, self._setting, instrument)
            voice.elements += [self._setting, header.time] if header.time else [self._setting]
            self.voices[name] = voice
        return self.voices[name]

    def _read_voice(self, text: str, place: Place) -> None:
        name, *rest = text.split(None, 1) or ["1"]
        voice = self._voice = self._named(name, place)
        if not rest:
            return
        setting = voice.setting
        for name, value in properties(rest[0]):
            if name in NAMES:
                voice.name = value
            elif name in SUBNAMES:
                voice.subname = value
            elif not name and value == "merge":
                voice.merged = True
            else:
                setting = with_property(setting, name, value, self.report, place) or setting
        voice.setting = with_middle(setting, rest[0])
        voice.elements.append(voice.setting)

    def _obey(self, name: str, value: str, place: Place) -> bool:
        """The directives that take effect at a point in the music."""
        if name == "midi":
            if choice := read_midi(value):
                self._choose(choice)
            elif (semitones := read_transposition(value)) is not None:
                self._transpose(semitones, place)
            else:
                self.style.obey(name, value, self.report, place)
        elif name == "transpose" and (self.has_music or self._voice):
            message = "the directive 'transpose' is obeyed only before the voices and their music"
            self.report.warn("unsupported", message, place)
        elif name == "setbarnb" and value.isdecimal():
            self.voice.elements.append(BarNumber(int(value[:9])))
        elif name in ("score", "staves") and self.has_music:
            self.report.spend("notes", len(self.voices), "notes and signs", place)
            counts = {voice.id: len(voice.elements) for voice in self.voices.values()}
            self.regroupings.append(Regrouping(read_plan(value, name == "staves"), counts))
        else:
            return False
        return True

    def _transpose(self, semitones: int, place: Place) -> None:
        general = self._voice is None and not self.has_music
        if general:
            self._setting = self._setting._replace(midi_transpose=semitones)
        self.report.spend("notes", len(self.voices), "notes and signs", place)
        for voice in self.voices.values() if general else (self.voice,):
            voice.setting = voice.setting._replace(midi_transpose=semitones)
            voice.elements.append(voice.setting)

    def _choose(self, choice: Choice) -> None:
        header, settings = self.header, choice.settings
        general = self._voice is None and not self.has_music
        if settings.channel in header.programs:  # a program belongs to its channel
            settings = changed(header.programs[settings.channel], settings)
        if choice.voice:
            name = choice.voice[:LONGEST_ID]
            if name not in self.voices:  # naming it now would put it before its turn
                before = self._promised.get(name, MidiInstrument(""))
                self._promised[name] = changed(before, settings)
                return
            voices = [self.voices[name]]
        elif choice.channel:
            header.programs[choice.channel] = settings
            voices = self._on_channel(choice.channel) or ([] if general else [self.voice])
        elif general:
            header.instrument = changed(header.instrument, settings)
            voices = list(self.voices.values())
        else:
            voices = [self.voice]
        for voice in voices:
            if voice.has_music:
                voice.elements.append(settings)
            else:
                voice.instrument = changed(voice.instrument, settings)

    def _on_channel(self, channel: int) -> list[Voice]:
        """Voices take the channels in turn, where they name none."""
        voices = list(self.voices.values())
        named = [voice for voice in voices if voice.instrument.channel == channel]
        in_turn = voices[channel - 1 : channel] if channel > 0 else []
        return named or [voice for voice in in_turn if not voice.instrument.channel]


def _is_midi(line: Line) -> bool:
    return line.letter in (DIRECTIVE, "I") and line.text[:4].lower() == "midi"
