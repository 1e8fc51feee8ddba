"""Attributes to Formats. Equal attributes share one record, and none at all give PLAIN."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, Final

from engrave.diagnostics import LimitError, Log
from engrave.read.limits import Limits
from engrave.read.musicxml.dialects.conventions import Conventions
from engrave.read.musicxml.values import FLAGS, Values, parse_number
from engrave.read.numbering import Numbering
from engrave.read.pictures import NoPicture, Pictures
from engrave.read.tree import Element
from engrave.score.formatting import PLAIN, Font, Format, Image, Text
from engrave.score.marks import Mark
from engrave.score.notes import Pitch

Attributes = tuple[tuple[str, str], ...]
Parser = Callable[[str], Any]  # gives None for a bad value

XML: Final = "{http://www.w3.org/XML/1998/namespace}"
CSS_POINTS: Final = {
    "xx-small": 7.0, "x-small": 7.5, "small": 10.0, "medium": 12.0, "large": 13.5,
    "x-large": 18.0, "xx-large": 24.0,
}  # fmt: skip
SIZES: Final = ("full", "cue", "grace-cue", "large")
ENCLOSURES: Final = (
    "rectangle", "square", "oval", "circle", "bracket", "inverted-bracket", "triangle", "diamond",
    "pentagon", "hexagon", "heptagon", "octagon", "nonagon", "decagon", "none",
)  # fmt: skip
ALIGNS: Final = ("left", "center", "right")
COLOR: Final = "#?([0-9a-f]{2})?([0-9a-f]{6})"
NAME: Final = r"[\w.:-]{1,100}"
MOST_ATTRIBUTES: Final = 100  # no element has half as many, and lxml lists them in quadratic time
POSITIONS: Final = {
    "default-x": "default_x", "default-y": "default_y",
    "relative-x": "relative_x", "relative-y": "relative_y",
}  # fmt: skip


def _one_of(*choices: str) -> Parser:
    return _table({choice: choice for choice in choices})


def _table(values: dict[str, Any]) -> Parser:
    return lambda text: values.get(text.lower())


def _between(low: float, high: float, **named: float) -> Parser:
    def parse(text: str) -> float | None:
        number = named[text] if text in named else parse_number(text.removesuffix("pt"))
        return number if low <= number <= high else None

    return parse


def _color(text: str) -> str | None:
    if not (match := re.fullmatch(COLOR, text.lower())):
        return None
    alpha = match[1] or "ff"
    return f"#{match[2]}{'' if alpha == 'ff' else alpha}"


def _name(text: str) -> str | None:
    return text if re.fullmatch(NAME, text) else None


def _families(text: str) -> tuple[str, ...]:
    return tuple(filter(None, (name.strip(" '\"") for name in text.split(","))))


_LINES: Final = _table({"0": 0, "1": 1, "2": 2, "3": 3})
# The field of Font or Format that each attribute fills. Positions depend on the limits.
FONT_FIELDS: Final[dict[str, tuple[str, Parser]]] = {
    "font-family": ("family", _families),
    "font-size": ("size", _between(0.5, 1000, **CSS_POINTS)),
    "font-weight": ("bold", _table({"bold": True, "normal": False})),
    "font-style": ("italic", _table({"italic": True, "oblique": True, "normal": False})),
}
FIELDS: Final[dict[str, tuple[str, Parser]]] = {
    "placement": ("placement", _one_of("above", "below")),
    "orientation": ("placement", _table({"over": "above", "under": "below"})),
    "color": ("color", _color),
    "justify": ("justify", _one_of(*ALIGNS)),
    "halign": ("halign", _one_of(*ALIGNS)),
    "valign": ("valign", _one_of("top", "middle", "bottom", "baseline")),
    "rotation": ("rotation", _between(-360, 360)),
    "enclosure": ("enclosure", _one_of(*ENCLOSURES)),
    "underline": ("underline", _LINES),
    "overline": ("overline", _LINES),
    "line-through": ("line_through", _LINES),
    "letter-spacing": ("letter_spacing", _between(-1, 20, normal=0.0)),
    "line-height": ("line_height", _between(0, 2000)),
    XML + "lang": ("lang", _name),
    "dir": ("dir", _one_of("ltr", "rtl", "lro", "rlo")),
    "parentheses": ("parentheses", _table(FLAGS)),
    "bracket": ("bracket", _table(FLAGS)),
    "size": ("size", _one_of(*SIZES)),
    "line-type": ("line_type", _one_of("solid", "dashed", "dotted", "wavy")),
    "line-shape": ("line_shape", _one_of("straight", "curved")),
    # No shorter than a tenth of a space, or a line would be a host of dashes.
    "dash-length": ("dash_length", _between(1, 1000)),
    "space-length": ("space_length", _between(0, 1000)),
    "smufl": ("smufl", _name),
    "print-object": ("visible", _table(FLAGS)),
    "id": ("id", str),
}
# The numbers among the attributes that Marks and Moments keep as text.
NUMBERS: Final[dict[str, Parser]] = {
    "spread": _between(0, 1000),
    "end-length": _between(-1000, 1000),
    "beats": _between(1, 1000),
    "first-beat": _between(0, 100),
    "second-beat": _between(0, 100),
    "last-beat": _between(0, 100),
    "offset": _between(-1e9, 1e9),
    "string": lambda text: int(text) if re.fullmatch("[1-9][0-9]?", text) else None,
}


class Context(Values):
    """What reading any element needs."""

    def __init__(self, log: Log, limits: Limits, numbering: Numbering, pictures: Pictures) -> None:
        super().__init__(log, limits, numbering)
        self.dialect = Conventions()
        self.lyric_languages: dict[str, str] = {}
        self.pitches: dict[tuple[str | None, ...], Pitch] = {}  # by the texts of their children
        self.ratios: dict[str, tuple[int, int] | None] = {}  # by their XML
        self.farthest = float(limits.position)
        self.marks: dict[tuple[str, str], Mark] = {}  # by their XML and family
        self.words: dict[str, list[Text]] = {}  # of a direction's only text, by its XML
        self._pictures = pictures
        self._formats: dict[tuple[str, Attributes], tuple[Format, Attributes]] = {}
        tenths = _between(-limits.position, limits.position)
        self._fields = FIELDS | {name: (field, tenths) for name, field in POSITIONS.items()}

    def use(self, dialect: Conventions) -> None:
        self.dialect, self.characters = dialect, dialect.characters
        self._formats.clear()
        self.marks.clear()
        self.words.clear()

    def format(self, element: Element | None) -> Format:
        if element is None or not (attributes := attributes_of(element)):
            return PLAIN
        return (self._formats.get((element.tag, attributes)) or self.split(element, attributes))[0]

    def split(
        self, element: Element, attributes: Attributes | None = None
    ) -> tuple[Format, Attributes]:
        """An element's Format, and the attributes that a Format does not hold."""
        if attributes is None:
            attributes = attributes_of(element)
        if not attributes:
            return PLAIN, ()
        key = (element.tag, attributes)
        found = self._formats.get(key)
        if found is None:
            found = self._formats[key] = self._parse(element, attributes)
        return found

    def _parse(self, element: Element, attributes: Attributes) -> tuple[Format, Attributes]:
        fields: dict[str, Any] = {}
        font: dict[str, Any] = {}
        others = []
        for name, raw in attributes:
            if name in POSITIONS and abs(number := parse_number(raw)) <= self.farthest:
                fields[POSITIONS[name]] = number  # most of what differs from element to element
                continue
            text = self.checked(raw, element).strip()
            entry = self._fields.get(name) or FONT_FIELDS.get(name)
            if not text or (name, text) == ("line-height", "normal"):
                continue
            if entry is None or (name, element.tag) == ("size", "octave-shift"):
                if name not in NUMBERS:
                    others.append((name, text))
                elif (value := NUMBERS[name](text)) is None:
                    self.invalid(element, name)
                else:
                    others.append((name, f"{value:g}"))
            elif (value := entry[1](text)) is None:
                self.invalid(element, name.replace(XML, "xml:"))
            else:
                (font if name in FONT_FIELDS else fields)[entry[0]] = value
        if element.tag == "dot":  # its height follows from its note's, and exporters disagree on it
            fields.pop("default_y", None)
        if font:
            fields["font"] = _styled(Font(**font))
        stated = self.dialect.adapt(element.tag, Format(**fields)) if fields else PLAIN
        return PLAIN if stated == PLAIN else stated, tuple(others)

    def image(self, element: Element) -> Image | None:
        try:
            picture = self._pictures.load(self.text(element, "source"))
        except NoPicture as reason:
            self.warn("image", f"a picture is left out: {reason}", element)
            return None
        width, height = self.size(element, "width"), self.size(element, "height")
        return picture._replace(
            width=width or None, height=height or None, format=self.format(element)
        )


def attributes_of(element: Element) -> Attributes:
    names = element.keys()
    if not names:
        return ()
    if len(names) > MOST_ATTRIBUTES:
        raise LimitError(f"a <{element.tag[:40]}> has {len(names):,} attributes")
    return tuple(element.items())  # type: ignore[arg-type]  # the stubs allow for bytes


def _styled(font: Font) -> Font:
    """Finale may state weight or slant in the family's name alone."""
    words = re.split("[ -]", font.family[0].lower()) if font.family else []
    if font.bold is None and {"bold", "bolditalic"}.intersection(words):
        font = font._replace(bold=True)
    if font.italic is None and {"italic", "oblique", "bolditalic"}.intersection(words):
        font = font._replace(italic=True)
    return font
