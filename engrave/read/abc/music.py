"""A line of music code, read into the elements of the current voice."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Final, Protocol

from engrave.read.abc.barlines import BAR, ENDING, bar_sign, ending_sign
from engrave.read.abc.decorations import NOTHING, known_name
from engrave.read.abc.elements import BarRests, BarSign, Break, Overlay, Sign, Voice
from engrave.read.abc.keys import ACCIDENTAL
from engrave.read.abc.report import Place, Report, quote
from engrave.read.abc.signature import FOREIGN
from engrave.read.abc.stems import Stems
from engrave.read.abc.style import Style

LENGTH: Final = r"[0-9/]{0,24}"
# In order of trial: the commonest first, and of two that start alike, the longer.
TOKENS: Final = {
    "note": rf"({ACCIDENTAL})?([A-Ga-g])([,']*)({LENGTH})([,']*)",
    "space": r"\s+",
    "bar": BAR,
    "broken": r">+|<+",
    "tuplet": r"\(([0-9]{1,6})(?::(?!\|)([0-9]{0,6}))?(?::(?!\|)([0-9]{0,6}))?\s*",
    "overlay": r"\(&|&\)?",
    "slur": r"\.?\([,']?",
    "slur_end": r"\.?\)",
    "tie": r"\.?-[,']?",
    "symbol": r"[.~H-Wh-w]",
    "rest": rf"([zx])({LENGTH})",
    "quoted": r'"((?:[^"\\]|\\.?)*+)("?)',
    "grace": r"\{/?",
    "grace_end": r"\}",
    "field": r"\[([A-Za-z]):(?!\|)([^\]]{0,1000})(\]?)",
    "ending": rf'\[(?:{ENDING}|"([^"]*)"(?![^\s|\[]{{0,80}}\]))',
    "chord": r"\[(?=[^\[\]|]*\])",
    "chord_end": rf"\]({LENGTH})",
    "bang": r"!(?:([^!|]{1,40})!)?",
    "plus": rf"\+([^+|]{{1,40}})\+({LENGTH})",
    "bar_rests": r"([ZX])([0-9]{0,9})",
    "spacer": r"y[0-9]*",
    "dollar": r"\$",
    "end": r"\\?\s*(?:%.*)?$",
    "ignored": r"[`*\\]+",
    "accidental": ACCIDENTAL,
    "number": r"[0-9/]{1,24}",
    "stray": r".",
}
TOKEN: Final = re.compile("|".join(f"(?P<{name}>{code})" for name, code in TOKENS.items()), re.S)
FIRST_GROUPS: Final = dict(TOKEN.groupindex)
NOTES: Final = re.compile(rf"(?:\s*(?:{ACCIDENTAL})?[A-Ga-g][,']*{LENGTH}-?){{2,}}\s*")
NOTE: Final = re.compile(f"({TOKENS['note']})")
LATE_ENDING: Final = re.compile(ENDING)

Token = re.Match[str]


class Context(Protocol):
    """The tune that a line belongs to."""

    style: Style
    report: Report

    @property
    def voice(self) -> Voice: ...

    def read_field(self, letter: str, text: str, place: Place, inline: bool) -> None: ...


def _groups(token: Token, count: int) -> list[str]:
    first = FIRST_GROUPS[token.lastgroup or ""] + 1
    return [token[index] or "" for index in range(first, first + count)]


class MusicLine:
    def __init__(self, tune: Context, text: str, place: Place) -> None:
        self.tune, self.report = tune, tune.report
        self.text, self.start = text, place
        self.position = 0
        self.place = place  # of the token in hand
        self.continued = False
        self.stems = Stems(tune.voice, tune.report)

    @property
    def voice(self) -> Voice:
        return self.stems.voice

    def read(self) -> None:
        line, column = self.start
        self._enter()
        tokens, most = 0, self.report.limits.notes
        while self.position < len(self.text) and tokens <= most:
            token = TOKEN.match(self.text, self.position)
            assert token and token.lastgroup
            self.place, self.position = (line, column + self.position), token.end()
            if token.lastgroup == "note":
                self.stems.note(token, self.place)
            elif token.lastgroup == "space":
                self.stems.space()
                continue
            else:
                READERS[token.lastgroup](self, token)
            tokens += 1
        self.report.spend("notes", tokens, "notes and signs", self.place)
        self.stems.close(self.place)
        self.voice.continued = self.continued
        if not self.continued:
            self._break(Break("line end"))

    def _enter(self) -> None:
        voice = self.voice
        if not voice.continued:
            voice.line_start = len(voice.slots)

    def _warn(self, message: str) -> None:
        self.report.warn("abc", message, self.place)

    def _break(self, sign: Break) -> None:
        self.voice.elements.append(sign)
        self.voice.joined = False

    def _end(self, token: Token) -> None:
        self.continued = token[0].startswith("\\")

    def _ignored(self, token: Token) -> None:
        """Back quotes only help the eye, and a star once justified its line."""

    def _stray(self, token: Token) -> None:
        self._warn(f"{quote(token[0])} means nothing here, and is left out")

    def _bar(self, token: Token) -> None:
        voice = self.voice
        text = token[0].rstrip("0123456789,-.")
        if text == ":" and not self._after_barline():
            self._stray(token)
            return
        self.stems.close(self.place)
        voice.elements.append(bar_sign(text, self.stems.take_signs(), self.report, self.place))
        voice.slots.append(None)
        voice.joined = False
        if numbers := token[0][len(text) :]:
            voice.elements.append(ending_sign(numbers, self.report, self.place))

    def _after_barline(self) -> bool:
        recent = (each for each in self.voice.elements[:-4:-1] if not isinstance(each, Break))
        return isinstance(next(recent, None), BarSign)

    def _ending(self, token: Token) -> None:
        self.voice.elements.append(ending_sign(token[0][1:], self.report, self.place))
        self.voice.joined = False

    def _number(self, token: Token) -> None:
        ending = LATE_ENDING.match(self.text, token.start())
        if ending and ending[0][0] in "12" and self._after_barline():
            self._warn(f"{quote(ending[0])} after a barline and a space is read as an ending")
            self.voice.elements.append(ending_sign(ending[0], self.report, self.place))
            self.position = ending.end()
        elif self.text[token.start() - 1 : token.start()] in (")", "-") and self.voice.last:
            self._warn(f"the length {quote(token[0])} is given to the note before it")
            self.stems.lengthen(self.voice.last, token[0], self.place)
        else:
            self._stray(token)

    def _field(self, token: Token) -> None:
        letter, text, closed = _groups(token, 3)
        if not closed:
            self._warn(f"the field [{letter}: is never closed")
            text = re.split(r"[\s|]", text.lstrip(), maxsplit=1)[0]
            self.position = self.text.index(text, token.start() + 3) + len(text)
        self.tune.read_field(letter, text.strip(), self.place, inline=True)
        if self.tune.voice is not self.voice:
            self.stems.close(self.place)
            self.stems = Stems(self.tune.voice, self.report)
            self._enter()

    def _quoted(self, token: Token) -> None:
        text, closed = _groups(token, 2)
        if closed:
            self.stems.sign(Sign(text, self.place, quoted=True))
            return
        self._warn("a quotation is never closed, and is read up to the next space")
        text = re.split(r"[\s|]", text, maxsplit=1)[0]
        self.position = token.start() + 1 + len(text)
        self.text = self.text.replace('"', " ")  # what is left of them are escapes
        self.stems.sign(Sign(text, self.place, quoted=True))

    def _symbol(self, token: Token) -> None:
        if sign := symbol_sign(token[0], self.tune.style, self.report, self.place):
            self.stems.sign(sign)

    def _decoration(self, text: str) -> None:
        if sign := decoration_sign(text, self.report, self.place):
            self.stems.sign(sign)

    def _bang(self, token: Token) -> None:
        """It starts a decoration or breaks the line, and old books use it for both."""
        (name,) = _groups(token, 1)
        breaks = "!" in (self.tune.style.breaks or ())
        if name and (
            known_name(name)
            or len(FOREIGN.findall(name)) > 1
            or not (breaks or re.search(r"[\s\[\]:]", name))
        ):
            self._decoration(name)
            return
        self.position = token.start() + 1
        following = TOKEN.match(self.text, self.position)
        if following and following.lastgroup == "space":
            following = TOKEN.match(self.text, following.end())
        self._break(Break("last !" if not following or following.lastgroup == "end" else "!"))

    def _plus(self, token: Token) -> None:
        """Outdated forms of a decoration and of a chord."""
        name, length = _groups(token, 2)
        if known_name(name) or not NOTES.fullmatch(name):
            self._decoration(name)
            self.position -= len(length)
            return
        self.stems.open_chord(self.place)
        for note in NOTE.finditer(name):
            self.stems.note(note, self.place)
        self.stems.close_chord(length, self.place)

    def _chord(self, token: Token) -> None:
        self.stems.open_chord(self.place)

    def _chord_end(self, token: Token) -> None:
        if self.stems.chord:
            self.stems.close_chord(token[0][1:], self.place)
        elif token[0] == "]" and not self.text[self.position : self.position + 9].strip():
            self._bar(token)
        else:
            self._stray(token)

    def _grace(self, token: Token) -> None:
        self.stems.open_graces(token[0] == "{/", self.place)

    def _grace_end(self, token: Token) -> None:
        if self.stems.graces is None:
            self._stray(token)
        self.stems.close_graces()

    def _rest(self, token: Token) -> None:
        self.stems.rest(token[0][0], token[0][1:], self.place)

    def _spacer(self, token: Token) -> None:
        self.stems.spacer(self.place)

    def _bar_rests(self, token: Token) -> None:
        count = int(token[0][1:] or 1) or 1
        self.report.check("bars", count, "bars in one rest", self.place)
        self.stems.close(self.place)
        signs = self.stems.take_signs()
        self.voice.elements.append(BarRests(count, token[0][0] == "Z", signs, self.place))
        self.voice.has_music, self.voice.last_main = True, None

    def _broken(self, token: Token) -> None:
        self.stems.break_rhythm(token[0], self.place)

    def _tuplet(self, token: Token) -> None:
        actual, normal, count = (int(number or 0) for number in _groups(token, 3))
        self.stems.tuplet(actual, normal, count, self.place)

    def _slur(self, token: Token) -> None:
        self.stems.open_slur(token[0], self.place)

    def _slur_end(self, token: Token) -> None:
        self.stems.close_slur(self.place)

    def _tie(self, token: Token) -> None:
        self.stems.tie(token[0], self.place)

    def _accidental(self, token: Token) -> None:
        if NOTE.match(self.text[self.position : self.position + 9].lstrip("(.~TuvHLMP ^_=")):
            self._warn(f"the accidental {quote(token[0])} is given to the next note")
            self.stems.accidental = token[0]
        else:
            self._stray(token)

    def _overlay(self, token: Token) -> None:
        self.stems.close(self.place)
        self.voice.elements.append(Overlay(token[0], self.place))
        self.voice.joined, self.voice.last_main = False, None

    def _dollar(self, token: Token) -> None:
        self._break(Break("$"))


READERS: Final[dict[str, Callable[[MusicLine, Token], None]]] = {
    name: getattr(MusicLine, f"_{name}") for name in TOKENS if name not in ("note", "space")
}


def symbol_sign(letter: str, style: Style, report: Report, place: Place) -> Sign | None:
    """What a letter such as `T` stands for."""
    meaning = style.symbols.get(letter)
    if meaning is None:
        report.warn("abc", f"the symbol {quote(letter)} is not defined, and is left out", place)
        return None
    if meaning.startswith('"'):
        return Sign(meaning[1:-1], place, quoted=True)
    return decoration_sign(meaning[1:-1], report, place)


def decoration_sign(text: str, report: Report, place: Place) -> Sign | None:
    name = known_name(text)
    if name is None:
        report.warn("unsupported", f"the decoration {quote(text)} is not known", place)
    return Sign(name, place) if name and name not in NOTHING else None
