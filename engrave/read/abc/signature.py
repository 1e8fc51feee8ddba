"""Telling ABC from other text, and its music from the prose around it."""

from __future__ import annotations

import codecs
import re
from collections.abc import Container
from typing import Final

OPENING: Final = 2**18  # bytes in which a first tune is looked for
STRAY_NULS: Final = 2  # a file with more is not text
LONGEST_SAMPLE: Final = 2_000  # characters by which a line is judged
# Letters that are no note or rest may be decorations, but music has far fewer than words do.
MOST_FOREIGN: Final = 0.12
MOST_FOREIGN_IN_BARS: Final = 0.35

# "A:|" is a note and a repeat sign.
FIELD: Final = re.compile(r"\s*(?![A-Ga-gxyzZ]:[|:\]])([A-Za-z+]):(?!//)")
QUOTED: Final = re.compile(r'"[^"]*"|![^!\s|]*!|\+[^+\s|]*\+|\[[A-Za-z]:[^\[\]]*\]|%.*')
FOREIGN: Final = re.compile(r"[^\W\dA-Ga-gxyzXZHLMOPSTuv_]|[;?@#]")
BARE_NOTES: Final = re.compile(r"[A-Ga-gz\s,'^_=/0-9()\[\]{}<>~.-]+")
RULE: Final = re.compile(r"[-=_*#]{2,}\s*")  # as over a signature
NOTE: Final = re.compile(r"[A-Ga-gxyzXZ]")


def is_abc(data: bytes) -> bool:
    """Whether there is a tune anywhere near the start, or the text opens with a fragment."""
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data[:OPENING].decode("utf-16" if wide else "utf-8", "replace")
    text = text.lstrip("\ufeff").lstrip()
    if text.startswith("%abc"):
        return True
    if text.count("\0") > STRAY_NULS or text.startswith(("%PDF", "%!", "{\\rtf", "<?xml")):
        return False
    lines = [line for line in text.splitlines() if line.strip()[:1] not in ("", "%")]
    fields = {match[1] for line in lines if (match := FIELD.match(line))}
    if "K" in fields and (fields & {"X", "T", "M", "L"} or FIELD.match(lines[0])):
        return True
    if lines and lines[0].startswith("X:"):
        return True
    code = [line for line in lines if not FIELD.match(line)]
    if not code or code[0].lstrip().startswith(("<", '{"', '["')):
        return False
    marked = bool(fields) or "[K:" in code[0] or any("|" in line for line in code)
    if not marked:  # only bare notes can show it
        return all(map(BARE_NOTES.fullmatch, code)) and bool(re.search(r"[A-G].*[A-G]", code[0]))
    return is_music(code[0]) and any(map(has_notes, code))


def is_music(line: str, symbols: Container[str] = ()) -> bool:
    """Whether a line that is no field reads as music code, and not as words."""
    code = QUOTED.sub("", line[:LONGEST_SAMPLE])
    if RULE.fullmatch(code):
        return False
    foreign = sum(letter not in symbols for letter in FOREIGN.findall(code))
    if not foreign or (foreign == 1 and not re.fullmatch(r"[\w\s.,'-]*", code)):
        return True
    most = MOST_FOREIGN_IN_BARS if "|" in code else MOST_FOREIGN
    return foreign <= most * (foreign + len(NOTE.findall(code)) + code.count("|"))


def has_notes(line: str) -> bool:
    return bool(NOTE.search(QUOTED.sub("", line[:LONGEST_SAMPLE])))
