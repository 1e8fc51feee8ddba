"""Markdown's fenced blocks, and the options written after a fence or an image."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Final

from engrave.records import NamedTuple

_OPENING: Final = re.compile(r"([ >]*)(`{3,}(?!.*`)|~{3,})(.*)")
_LANGUAGE: Final = re.compile(r"\s*\{?\s*\.?(musicxml|abc)(?![\w-])(.*)", re.IGNORECASE)
# What an indented block can belong to: a list item, an admonition, a tab or a definition.
_CONTAINER: Final = re.compile(r" *([-*+:]|\d+[.)]|!!!|\?\?\?\+?|===)\s")
_ATTRIBUTE: Final = re.compile(r"""([^\s=]+)(?:=(?:"([^"]*)"|'([^']*)'|(\S*)))?""")
_CODE_INDENT: Final = 4


class Fence(NamedTuple):
    start: int  # lines, the last exclusive
    end: int
    indent: str  # with the marks of a quotation
    language: str
    attributes: dict[str, str]
    text: str


def score_fences(lines: list[str]) -> Iterator[Fence]:
    """The `musicxml` and `abc` blocks, but not those shown as examples inside other code."""
    at = 0
    while at < len(lines):
        opening = _OPENING.fullmatch(lines[at])
        start, at = at, at + 1
        if opening is None or _is_code(lines, start, len(opening[1].partition(">")[0])):
            continue
        indent, fence, info = opening.groups()
        quoted = indent[: indent.rfind(">") + 1]
        spaces = len(indent) - len(quoted) + _CODE_INDENT - 1
        closing = re.compile(rf"{quoted} {{0,{spaces}}}{fence}{fence[0]}* *")
        last = next((i for i in range(at, len(lines)) if closing.fullmatch(lines[i])), None)
        if last is None:
            continue
        if language := _LANGUAGE.fullmatch(info):
            text = "\n".join(
                "" if line == quoted else line.removeprefix(indent) for line in lines[at:last]
            )
            yield Fence(start, last + 1, indent, language[1].lower(), attributes(language[2]), text)
        at = last + 1


def attributes(text: str) -> dict[str, str]:
    """As attr_list writes them: `{ measures=5-12 parts="Alto, Bass" crop .class #id }`."""
    text = text.strip().removeprefix("{").removeprefix(":").removesuffix("}")
    found: dict[str, str] = {}
    for name, *value in _ATTRIBUTE.findall(text):
        if name.startswith("."):
            found["class"] = f"{found.get('class', '')} {name[1:]}".strip()
        elif name.startswith("#"):
            found["id"] = name[1:]
        else:
            found[name] = "".join(value)
    return found


def _is_code(lines: list[str], at: int, indent: int) -> bool:
    if indent < _CODE_INDENT:
        return False
    outer = (lines[i] for i in range(at - 1, -1, -1) if lines[i][:indent].strip())
    return not _CONTAINER.match(next(outer, ""))
