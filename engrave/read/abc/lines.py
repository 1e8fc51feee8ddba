"""From bytes to lines, and from lines to the tunes and what stands between them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Final

from engrave.read.abc.report import Place, Report
from engrave.read.abc.signature import FIELD, has_notes, is_music
from engrave.records import NamedTuple

MUSIC: Final = ""
BLANK: Final = " "
DIRECTIVE: Final = "%"  # means the same as the field `I:`
WIDE_MARKS: Final = (b"\xff\xfe", b"\xfe\xff")
CHARSET: Final = re.compile(rb"(?:I:|%%) ?abc-charset[ \t]+(iso-8859-(?:10|[2-9]))\b", re.I)
NOT_WESTERN: Final = re.compile(rb"[\x80-\xff]{5}")  # accented letters never run so long
VERSION: Final = re.compile(r"%abc-(\S+)")
UNCOMMENTED: Final = re.compile(r"(?:[^%\\]|\\.?)*+")
MAILED: Final = re.compile(r"=(?:3D[A-Ga-g]|20\n|(?<!==)\n)")
BLOCK: Final = re.compile(r"begin(text|ps|svg|ml|js)\b")
DEFAULTS: Final = frozenset("ABCDFGHILMmNORrSUZ+%")  # the fields that a file header may hold


class Line(NamedTuple):
    """A line of music, a field or a directive."""

    letter: str
    text: str  # of a field: what follows its colon, without a comment
    place: Place


class Section(NamedTuple):
    """A tune, or fields and directives that hold for the tunes after them."""

    is_tune: bool
    lines: list[Line]


def decode(data: bytes, report: Report) -> str:
    """Books are pasted together, so UTF-8 and Latin-1 may meet in one."""
    if data.startswith(WIDE_MARKS):
        return data.decode("utf-16", "replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        stated = CHARSET.search(data)
    if stated:
        return data.decode(stated[1].decode(), "replace")
    if run := NOT_WESTERN.search(data):
        message = (
            "the text is read as Windows-1252, but may be in another encoding; save it as UTF-8"
        )
        start = data.rfind(b"\n", 0, run.start())
        report.warn("encoding", message, (data.count(b"\n", 0, start + 1) + 1, run.start() - start))
    strays = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") for byte in range(128, 256)}
    return data.decode("utf-8", "surrogateescape").translate(strays)


def sections(text: str, report: Report) -> Iterator[Section]:
    """Free text is left out. A text with no `X:` is a fragment, which needs no header."""
    text = text.removeprefix("\ufeff").rstrip("\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    fragment = not re.search(r"^[ \t]*X:", text, re.M)
    bare = fragment and not re.search(r"^[ \t]*T:", text, re.M)
    tune: list[Line] = []
    seen = False
    for block in _blocks(text):
        start = _start(block, fragment and not seen)
        if tune and start is None and _goes_on(tune, block, fragment, report):
            tune += block
            continue
        if tune:
            yield Section(True, tune)
        before, tune = block[:start], [] if start is None else block[start:]
        seen = seen or bool(tune)
        _warn_of_stray_music(before, report, bare)
        # Among prose, a line such as "M: see below" sets nothing.
        prose = any(line.letter == MUSIC for line in before)
        letters = {DIRECTIVE} if prose else DEFAULTS
        yield Section(False, [line for line in before if line.letter in letters])
    if tune:
        yield Section(True, tune)


def _blocks(text: str) -> Iterator[list[Line]]:
    """An empty line ends a block, and `X:` starts one even without it."""
    block: list[Line] = []
    for line in _lines(text):
        if block and line.letter in (BLANK, "X"):
            yield block
            block = []
        if line.letter != BLANK:
            block.append(line)
    if block:
        yield block


def _lines(text: str) -> Iterator[Line]:
    inside = None  # the kind of block that is open
    numbered = enumerate(text.split("\n"), 1)
    for number, line in _unmailed(numbered) if MAILED.search(text) else numbered:
        code = line.lstrip()
        indent = len(line) - len(code)
        if inside and not code.startswith("X:"):
            if code.removeprefix("%%").lstrip().startswith("end" + inside):
                inside = None
            elif inside == "text":
                yield Line(
                    DIRECTIVE, "text " + _value(code.removeprefix("%%")), (number, indent + 1)
                )
            continue
        inside = None
        if not code:
            yield Line(BLANK, "", (number, 1))
        elif code.startswith("%%"):
            if block := BLOCK.match(code, 2):
                inside = block[1]
            if code[2:3].isalpha():
                yield Line(DIRECTIVE, _value(code[2:]), (number, indent + 1))
        elif code[0] == "%":
            if version := VERSION.match(code):
                yield Line(DIRECTIVE, f"abc-version {version[1]}", (number, indent + 1))
        elif code[1:2] == ":" and FIELD.match(code):
            yield Line(code[0], _value(code[2:]), (number, indent + 1))
        else:
            yield Line(MUSIC, code, (number, indent + 1))


def _unmailed(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Undoes quoted-printable, which mail programs have left in the music of some books."""
    pieces: list[str] = []
    for number, line in lines:
        if not pieces and (line.lstrip()[:1] == "%" or FIELD.match(line) or not is_music(line)):
            yield number, line if line.lstrip()[:2] == "Q:" else line.removesuffix("=20")
        elif line.endswith("=") and not line.endswith("=="):
            pieces.append(line[:-1])
        else:
            whole = "".join((*pieces, line)).removesuffix("=20").replace("=3D", "=")
            yield number - len(pieces), whole
            pieces.clear()
    if pieces:
        yield number + 1 - len(pieces), "".join(pieces)


def _value(text: str) -> str:
    if "%" in text and (kept := UNCOMMENTED.match(text)):
        text = kept[0]
    return text.strip()


def _start(block: list[Line], first_of_fragment: bool) -> int | None:
    """Where in a block a tune starts. Without its `X:`, a title and a key must show it."""
    if block[0].letter == "X":
        return 0
    letters = {line.letter for line in block}
    headed = {"T", "K"} <= letters and MUSIC in letters
    if headed or first_of_fragment:
        for index, line in enumerate(block):
            if line.letter != MUSIC or (not headed and is_music(line.text)):
                return index
    return None


def _first_music(block: list[Line]) -> Line | None:
    line = next((line for line in block if line.letter == MUSIC), None)
    return line if line and is_music(line.text) and has_notes(line.text) else None


def _goes_on(tune: list[Line], block: list[Line], fragment: bool, report: Report) -> bool:
    """Whether the empty line before a block was not meant to end the tune."""
    letters = {line.letter for line in block}
    if MUSIC not in letters:
        return fragment or bool(letters & {"w", "W", "K", "V"})
    line = _first_music(block)
    if line is None or fragment:
        return line is not None
    if "|" not in line.text and any(each.letter == MUSIC for each in reversed(tune)):
        return False
    message = "an empty line ends a tune, but the music after this one is read as part of it"
    report.warn("abc", message, block[0].place)
    return True


def _warn_of_stray_music(lines: list[Line], report: Report, bare: bool) -> None:
    """A `bare` fragment has no free text, so all of it was meant as music."""
    for line in lines:
        if line.letter == MUSIC and bare:
            report.warn("abc", "words among the music are left out", line.place)
        elif line.letter == MUSIC and line.text.count("|") > 1 and _first_music([line]):
            report.warn("abc", "music that belongs to no tune is left out", line.place)
            return


def joined(lines: list[Line]) -> list[Line]:
    """With each `+:` added to the field that it continues."""
    fields: list[Line] = []
    rests: dict[int, list[str]] = {}
    last = None
    for line in lines:
        if line.letter == "+":
            if last is not None and last < len(fields) - 1 and fields[last].letter == "w":
                # The words go on after the directives, which may have changed their font.
                rests.setdefault(last, []).append("\\")
                last = len(fields)
                fields.append(line._replace(letter="w"))
            elif last is not None:
                rests.setdefault(last, []).append(line.text)
            continue
        if line.letter != DIRECTIVE:  # which may stand between the two
            last = None if line.letter == MUSIC else len(fields)
        fields.append(line)
    for index, rest in rests.items():
        fields[index] = fields[index]._replace(text=" ".join((fields[index].text, *rest)))
    return fields
