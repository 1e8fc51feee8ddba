"""A MusiXML document with its references checked, and the reading of its values and texts."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from typing import Final, TypeVar, cast
from unicodedata import normalize

from engrave.diagnostics import Log, ReadError
from engrave.read.limits import Limits
from engrave.read.musixml import spelling
from engrave.read.musixml.vocabulary import ATTRIBUTES, CHILDREN, REFERENCES
from engrave.read.tree import Element
from engrave.score.rhythm import QUARTER

T = TypeVar("T")
When = tuple[int, int]  # the bar as the file counts it, and ticks into it

LANG: Final = "{http://www.w3.org/XML/1998/namespace}lang"
LONGEST_BAR: Final = 1024 * QUARTER


class Work:
    def __init__(self, root: Element, log: Log, limits: Limits, lang: str | None) -> None:
        self.root, self.log, self.limits = root, log, limits
        self.lang = (lang or root.get(LANG) or "").lower()
        self._ids: dict[str, Element] = {}
        self._placed = 0
        self._index(root)
        for element in root.iter(*REFERENCES):
            for attribute in REFERENCES[element.tag]:
                self.target(element, attribute)
        names = (note.get("name", "") for note in root.iter("note"))
        self.german = _primary(root.get(LANG, "")) == "de" or any(map(spelling.is_german, names))
        spoken = {_primary(_language(text)) for text in root.iter("localText")}
        if lang and spoken and _primary(lang) not in spoken:
            log.warn("lang", f"the work has no text in the language {lang!r}")

    def target(self, element: Element, attribute: str) -> Element | None:
        """What an attribute refers to; None where it is absent."""
        name = element.get(attribute)
        if name is None:
            return None
        target, kinds = self._ids.get(name.strip()), REFERENCES[element.tag][attribute]
        if target is None or target.tag not in kinds:
            raise self.error(element, f"refers to {name[:80]!r}, but no <{kinds[0]}> has that id")
        return target

    def required(self, element: Element, attribute: str) -> Element:
        target = self.target(element, attribute)
        if target is None:
            raise self.error(element, f"has no {attribute}")
        return target

    def resolved(self, element: Element) -> Element:
        """A `barRef` or `conRef` as its target, under its own attributes."""
        if element.tag not in ("barRef", "conRef"):
            return element
        target = self.required(element, next(iter(REFERENCES[element.tag])))
        return overlaid(target, element)

    def count(self, placed: int) -> None:
        """A thread can be shown many times over, so what is shown is counted, not what is read."""
        self._placed += placed
        self.limits.check("notes", self._placed, "notes and signs")

    def parse(self, element: Element, attribute: str, read: Callable[[str], T | None]) -> T | None:
        """None where the attribute is absent; or, with a warning, where it cannot be read."""
        text = element.get(attribute)
        value = None if text is None else read(text.strip())
        if text is not None and value is None:
            self.warn(f"{attribute}={text[:20]!r} on <{element.tag}> is not understood", element)
        return value

    def integer(self, element: Element, attribute: str, low: int, high: int = 10**9) -> int | None:
        def read(text: str) -> int | None:
            whole = re.fullmatch(r"[+-]?[0-9]{1,10}", text)
            return int(text) if whole and low <= int(text) <= high else None

        return self.parse(element, attribute, read)

    def choice(self, element: Element, attribute: str, choices: Collection[str]) -> str | None:
        return self.parse(element, attribute, lambda text: text if text in choices else None)

    def flag(self, element: Element, attribute: str) -> bool | None:
        return self.parse(element, attribute, spelling.FLAGS.get)

    def when(self, element: Element, prefix: str = "t") -> When | None:
        """None where the element does not say which bar it is in."""
        bar = self.integer(element, f"{prefix}m", 0)
        if bar is None:
            return None
        numerator = self.integer(element, f"{prefix}n", 0) or 0
        ticks = numerator * 4 * QUARTER // (self.integer(element, f"{prefix}d", 1) or 4)
        if ticks > LONGEST_BAR:
            raise self.error(element, "lies more than 256 whole notes into its bar")
        return bar, ticks

    def texts(self, element: Element | None) -> list[str]:
        """The texts inside an element, each in the chosen language.

        A run of `localText` elements is one text, until a language comes again.
        """
        if element is None:
            return []
        versions: list[dict[str, str]] = [{"": self.checked(element.text)}] * bool(
            (element.text or "").strip()
        )
        follows = False
        for child in element.iterchildren("localText", "text"):
            if child.tag == "text":
                versions.append({"": " ".join(self.texts(child))})
            elif follows and _language(child) not in versions[-1]:
                versions[-1][_language(child)] = self.checked(child.text)
            else:
                versions.append({_language(child): self.checked(child.text)})
            follows = child.tag == "localText"
        return [self._translated(each) for each in versions]

    def checked(self, text: str | None) -> str:
        self.limits.check("text_length", len(text or ""), "characters in a text")
        return normalize("NFC", " ".join((text or "").split()))

    def warn(self, message: str, element: Element, code: str = "value") -> None:
        self.log.warn(code, message, bar=element.get("tm"), line=line_of(element))

    def error(self, element: Element, what: str) -> ReadError:
        return ReadError(f"the <{element.tag}> at line {element.sourceline} {what}")

    def _translated(self, versions: dict[str, str]) -> str:
        related = (text for tag, text in versions.items() if _primary(tag) == _primary(self.lang))
        return versions.get(self.lang) or next(related, None) or next(iter(versions.values()))

    def _index(self, element: Element) -> None:
        name = element.get("id", "").strip()
        if name and self._ids.setdefault(name, element) is not element:
            raise self.error(element, f"has the id {name[:80]!r}, which is already in use")
        known = ATTRIBUTES.get(element.tag, ())
        for attribute in map(str, element.keys()):
            if attribute not in known and attribute != "id" and not attribute.startswith("{"):
                message = f"the attribute {attribute[:40]} of <{element.tag}> is ignored"
                self.warn(message, element, "unsupported")
        for child in list(element.iterchildren("*")):
            if child.tag in CHILDREN.get(element.tag, ()):
                self._index(child)
            else:
                self.warn(f"<{child.tag[:40]}> in <{element.tag}> is ignored", child, "unsupported")
                element.remove(child)


def line_of(element: Element) -> int | None:
    return cast("int | None", element.sourceline)


def overlaid(under: Element, over: Element) -> Element:
    """An element like `under`, with the attributes of both; those of `over` win."""
    attributes = {str(name): str(value) for name, value in (*under.items(), *over.items())}
    merged = under.makeelement(under.tag, attributes)
    merged.sourceline = over.sourceline
    return merged


def _language(element: Element) -> str:
    stated = (each.get(LANG) for each in (element, *element.iterancestors()))
    return next(filter(None, stated), "").lower()


def _primary(language: str) -> str:
    return language.lower().partition("-")[0]
