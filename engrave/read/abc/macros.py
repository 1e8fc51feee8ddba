"""The fields `U:` and `m:`, which give other meanings to what is typed."""

from __future__ import annotations

import re
from typing import Final

from engrave.read.abc.keys import degree_of
from engrave.read.abc.report import Place, Report, quote
from engrave.read.abc.style import Style

SYMBOL: Final = re.compile(r'([~H-Wh-w.])\s*=\s*(?:[!+]([^!]+)[!+]|("[^"]*")|([^\s"]+))')
# The lengths are the standard's. In "~=c2 = ..." the first sign is a natural.
MACRO: Final = re.compile(r"(\S.{0,30}?)\s*(?<!~)=\s*(.{1,200})")
TEXT: Final = r'"[^"]*"|![^!\s|]*!|\[[A-Za-z]:[^\[\]]*\]'
NOTE: Final = r"([A-Ga-g][,']{0,4})"


def define_symbol(text: str, style: Style, report: Report, place: Place) -> None:
    if match := SYMBOL.fullmatch(text):
        style.symbols[match[1]] = match[3] or f"!{match[2] or match[4]}!"
    else:
        report.warn("abc", f"the symbol definition {quote(text)} is not understood", place)


def define_macro(text: str, style: Style, report: Report, place: Place) -> None:
    """A macro on an ornament only says how to play it: the page keeps the ornament's sign."""
    match = MACRO.fullmatch(text)
    if not match:
        report.warn("abc", f"the macro {quote(text)} is not understood", place)
    elif match[1][0] in style.symbols:
        message = f"{quote(match[1])} is printed as an ornament, and its macro is not played"
        report.warn("unsupported", message, place)
    else:
        style.macros[match[1]] = match[2]
        report.check("marks", len(style.macros), "macros", place)


def expand(line: str, macros: dict[str, str], report: Report, place: Place) -> str:
    """In one pass, so that no macro can call another."""
    targets = sorted(macros, key=len, reverse=True)
    patterns = [re.escape(target).replace("n", NOTE, 1) + r"(?![0-9/,'])" for target in targets]
    choices = "|".join(f"(?P<m{index}>{pattern})" for index, pattern in enumerate(patterns))

    def replaced(match: re.Match[str]) -> str:
        if not match.lastgroup or not match.lastindex:
            return match[0]
        target = targets[int(match.lastgroup[1:])]
        report.spend("notes", len(macros[target]), "notes and signs", place)
        if "n" not in target:
            return macros[target]
        note = match[match.lastindex + 1]
        return _transposed(macros[target], degree_of(note[0], note[1:]))

    return re.sub(f"{choices}|{TEXT}", replaced, line)


def _transposed(replacement: str, degree: int) -> str:
    """The letters `h` to `y` stand for the notes round `n`."""

    def note(match: re.Match[str]) -> str:
        if len(match[0]) > 1:
            return match[0]
        octave, step = divmod(degree + ord(match[0]) - ord("n"), 7)
        return "CDEFGAB"[step] + "'" * (octave - 4) + "," * (4 - octave)

    return re.sub(f"{TEXT}|[h-y]", note, replacement)
