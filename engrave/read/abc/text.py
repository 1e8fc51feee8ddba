"""Text strings: accents, entities, escapes and changes of font."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from typing import Final

from engrave.score.formatting import Font, Format, Run, Text

ACCENTS: Final = {
    "`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", "=": "\u0304", "u": "\u0306",
    ".": "\u0307", '"': "\u0308", "o": "\u030a", "H": "\u030b", ":": "\u030b", "v": "\u030c",
    "c": "\u0327", ",": "\u0327", ";": "\u0328",
}  # fmt: skip
LETTERS: Final = {
    "AA": "Å", "aa": "å", "/O": "Ø", "/o": "ø", "/L": "Ł", "/l": "ł", "/D": "Đ", "/d": "đ",
    "ss": "ß", "AE": "Æ", "ae": "æ", "OE": "Œ", "oe": "œ", "DH": "Ð", "dh": "ð", "TH": "Þ",
    "th": "þ",
}  # fmt: skip
SINGLES: Final = {
    "\\": "\\", "%": "%", "&": "&", '"': '"', "-": "-", "n": "\n", "t": " ", " ": " ", "#": "♯",
    "b": "♭", "=": "♮", "o": "ø", "O": "Ø", "_": "_", "*": "*", "|": "|", "~": "~",
}  # fmt: skip
# TeX's braces are met in old books: {\aa} and \"{o}.
ESCAPE: Final = re.compile(
    r"""\\u(?P<code>[0-9a-fA-F]{4}) | \\U(?P<long>[0-9a-fA-F]{8}) | \\(?P<octal>[23][0-7]{2})
    | (?P<entity>&\#?\w{1,32};) | \{\\(?P<braced>[^{}\\]{1,2})\}
    | \\(?P<pair>[^\\]\{[A-Za-z]\} | [^\\][A-Za-z] | .)""",
    re.X,
)
FONT_SWITCH: Final = re.compile(r"\$([0-4$])")
UNPRINTABLE: Final = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def plain(text: str) -> str:
    if "\\" in text or "&" in text:
        text = ESCAPE.sub(_unescaped, text)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text)
    return text if text.isprintable() else UNPRINTABLE.sub(" ", text)


def _unescaped(match: re.Match[str]) -> str:
    if match["entity"]:
        from html import unescape

        return unescape(match["entity"])
    if digits := match["code"] or match["long"] or match["octal"]:
        code = int(digits, 8 if match["octal"] else 16)
        return chr(code) if code <= 0x10FFFF else "\ufffd"
    name = match["braced"] or match["pair"]
    if len(name) > 2:
        name = name[0] + name[2]
    if name in LETTERS:
        return LETTERS[name]
    if len(name) == 2 and name[0] in ACCENTS:
        letter = unicodedata.normalize("NFC", name[1] + ACCENTS[name[0]])
        if len(letter) == 1:
            return letter
    return SINGLES[name[0]] + name[1:] if name[0] in SINGLES else match[0]


def runs(text: str, format: Format, fonts: Mapping[str, Font]) -> Text:
    """`$1` to `$4` change to a font of `%%setfont`. Where there is none, "$2 each" is a price."""
    if "$" not in text:
        return (Run(plain(text), format),)
    pieces = FONT_SWITCH.split(text)
    found = [([pieces[0]], format)]
    for switch, piece in zip(pieces[1::2], pieces[2::2], strict=True):
        if font := fonts.get(f"setfont-{switch}"):
            found.append(([piece], format._replace(font=font)))
        elif (switch == "0" and len(found) > 1) or (switch != "$" and piece[:1].isalpha()):
            found.append(([piece], format))
        else:
            found[-1][0].append(("$" if switch == "$" else f"${switch}") + piece)
    texts = (Run(plain("".join(words)), own) for words, own in found)
    return tuple(run for run in texts if run.text) or (Run("", format),)
