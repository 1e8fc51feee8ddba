"""Values in the file, checked. A bad one is None and a warning, so it costs only itself."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Container, Mapping
from typing import Final

from engrave.diagnostics import Log
from engrave.read.limits import Limits
from engrave.read.numbering import Numbering
from engrave.read.tree import Element, listed

# With the characters that XML cannot hold, and the byte-order mark.
CONTROLS: Final = "[\x00-\x08\x0b-\x1f\x7f-\x9f\ufeff\ufffe\uffff]"
LINE_BREAKS: Final = "\r\n?|[\u2028\u2029]"
FLAGS: Final = {"yes": True, "no": False, "true": True, "false": False, "1": True, "0": False}
STEPS: Final = {name: step for step, name in enumerate("CDEFGAB")}
# Neither drawn nor played, wherever they stand.
SILENT: Final = frozenset((
    "link", "bookmark", "grouping", "listen", "listening", "instruments",
    "instrument-change", "end-line", "end-paragraph", "laughing", "humming", "swing-style",
    "other-appearance", "opus", "part-link", "player", "group", "play",
))  # fmt: skip


def clean(text: str) -> str:
    """NFC, with no control characters but line feeds and tabs."""
    if not text.replace("\n", "").isprintable():
        text = re.sub(CONTROLS, "", re.sub(LINE_BREAKS, "\n", text))
    return unicodedata.normalize("NFC", text)


def parse_number(text: str) -> float:
    """NaN, which is within no range, for what is not a number."""
    try:
        return float(text)
    except ValueError:
        pass
    try:
        return float(text.replace(",", ".").replace("−", "-"))  # as some locales write it
    except ValueError:
        return float("nan")


class Values:
    """Reads an element's text, or one of its attributes, and knows the place for messages."""

    def __init__(self, log: Log, limits: Limits, numbering: Numbering) -> None:
        self.log, self.limits, self.numbering = log, limits, numbering
        self.part: str | None = None
        self.bar: str | None = None
        self.characters: Mapping[int, str] = {}  # the exporter's private ones

    def warn(self, code: str, message: str, element: Element) -> None:
        self.log.warn(code, message, self.part, self.bar, self.numbering.line(element))

    def unsupported(self, element: Element) -> None:
        if element.tag not in SILENT:
            name = element.tag.rpartition("}")[2][:40]
            self.warn("unsupported", f"<{name}> is not supported here and is left out", element)

    def invalid(self, element: Element, attribute: str | None = None) -> None:
        what = f"{attribute} of <{element.tag}>" if attribute else f"<{element.tag}>"
        self.warn("value", f"a missing or impossible value for {what} is ignored", element)

    def check(self, limit: str, amount: float, what: str, element: Element) -> None:
        if amount > getattr(self.limits, limit):
            line = self.numbering.line(element)
            places = (("part", self.part), ("bar", self.bar), ("line", line))
            place = ", ".join(f"{name} {value}" for name, value in places if value is not None)
            self.limits.check(limit, amount, what, place)

    def children(self, element: Element, known: Container[str]) -> dict[str, Element]:
        """The first child of each known name. Any other name is warned of."""
        found: dict[str, Element] = {}
        for child in listed(element):
            if (tag := child.tag) in known:
                found.setdefault(tag, child)
            else:
                self.unsupported(child)
        return found

    def checked(self, text: str, element: Element) -> str:
        if len(text) > self.limits.text_length:
            self.check("text_length", len(text), f"characters in <{element.tag[:40]}>", element)
        if text.isprintable() and (text.isascii() or unicodedata.is_normalized("NFC", text)):
            return text
        return clean(text).translate(self.characters)

    def content(self, element: Element) -> str:
        """All of an element's text, with its white space."""
        if not len(element):
            return self.checked(element.text or "", element)
        for child in element:
            self.unsupported(child)
        return self.checked("".join(map(str, element.itertext())), element)

    def text(self, element: Element | None, attribute: str | None = None) -> str:
        if element is None or not (text := element.get(attribute) if attribute else element.text):
            return ""
        return self.checked(text, element).strip()

    def optional(self, element: Element | None, attribute: str) -> str | None:
        """An attribute whose being empty differs from its being absent."""
        if element is None or (text := element.get(attribute)) is None:
            return None
        return self.checked(text, element).strip()

    def number(
        self, element: Element | None, low: float, high: float, attribute: str | None = None
    ) -> float | None:
        if element is None or (text := _raw(element, attribute)) is None:
            return None
        if low <= (number := parse_number(text)) <= high:
            return number
        self.invalid(element, attribute)
        return None

    def integer(
        self, element: Element | None, low: int, high: int, attribute: str | None = None
    ) -> int | None:
        number = self.number(element, low, high, attribute)
        if element is None or number is None:
            return None
        if number.is_integer():
            return int(number)
        self.invalid(element, attribute)
        return None

    def count(
        self, element: Element | None, low: int, limit: str, attribute: str | None = None
    ) -> int | None:
        """A number that multiplies work, so that too large a one refuses the score."""
        if element is None or (text := _raw(element, attribute)) is None:
            return None
        what = f"{attribute} of <{element.tag}>" if attribute else f"<{element.tag}>"
        self.check(limit, parse_number(text), what, element)
        return self.integer(element, low, getattr(self.limits, limit), attribute)

    def tenths(self, element: Element | None, attribute: str | None = None) -> float | None:
        return self.number(element, -self.limits.position, self.limits.position, attribute)

    def size(self, element: Element | None, attribute: str | None = None) -> float | None:
        """A length in tenths that cannot be negative."""
        return self.number(element, 0, self.limits.position, attribute)

    def choice(
        self, element: Element | None, choices: Collection[str], attribute: str | None = None
    ) -> str | None:
        if element is None:
            return None
        text = element.get(attribute) if attribute else element.text or ""
        if text is None or text in choices:
            return text
        folded = " ".join(text.lower().split())
        match = next((choice for choice in choices if choice.lower() == folded), None)
        if match is None:
            self.invalid(element, attribute)
        return match

    def flag(self, element: Element | None, attribute: str) -> bool | None:
        if element is None or (text := element.get(attribute)) is None:
            return None
        return FLAGS.get(text if text in FLAGS else self.choice(element, FLAGS, attribute) or "")

    def step(self, element: Element | None) -> int | None:
        return STEPS.get(self.choice(element, STEPS) or "")

    def alter(self, element: Element | None) -> float | None:
        return self.number(element, -12, 12)

    def times(self, element: Element, attribute: str) -> tuple[int, ...]:
        """A list of the times through a repeat, such as "1, 2" or "1.-3."."""
        times: set[int] = set()
        text = self.text(element, attribute)
        for first, last in re.findall(r"(\d{1,9})\.?(?:\s?[-–]\s?(\d{1,9}))?", text):
            self.check("repeats", int(last or first), "times through a repeat", element)
            times.update(range(int(first), int(last or first) + 1))
        return tuple(sorted(times - {0}))


def _raw(element: Element, attribute: str | None) -> str | None:
    return element.get(attribute) if attribute else element.text or ""
