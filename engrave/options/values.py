"""Options' values, from Python or as the text of a command line or a document.

Each parser raises a ValueError that says what it would take.
"""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from numbers import Integral
from typing import Final

MILLIMETRES: Final = {"mm": 1.0, "cm": 10.0, "in": 25.4, "pt": 25.4 / 72, "px": 25.4 / 96}
PAPERS: Final = {
    "a3": (297.0, 420.0),
    "a4": (210.0, 297.0),
    "a5": (148.0, 210.0),
    "a6": (105.0, 148.0),
    "b4": (250.0, 353.0),
    "b5": (176.0, 250.0),
    "letter": (215.9, 279.4),
    "legal": (215.9, 355.6),
    "tabloid": (279.4, 431.8),
    "concert": (228.6, 304.8),
    "octavo": (171.45, 266.7),
}
NARROWEST: Final = 20.0  # millimetres: a clef and a note
WIDEST: Final = 5000.0  # millimetres: about the largest page that PDF viewers open
_YES: Final = ("true", "yes", "on", "1")
_NO: Final = ("false", "no", "off", "0")

PageRange = tuple[int | None, int | None]  # None is an open end


def one_of(*names: str) -> Callable[[object], str]:
    def parse(value: object) -> str:
        if not isinstance(value, str) or value.strip().lower() not in names:
            raise ValueError(f"one of {', '.join(names)}")
        return value.strip().lower()

    return parse


def flag(value: object) -> bool:
    word = str(value).strip().lower()
    if word not in _YES + _NO:
        raise ValueError("true or false")
    return word in _YES


def text(value: object) -> str:
    name = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not isinstance(name, str) or not name.strip() or "\0" in name:
        raise ValueError("some text")
    return name.strip()


def pixels(value: object) -> int:
    if not re.fullmatch(r"0*[1-9][0-9]{0,8}", str(value).strip()):
        raise ValueError("a whole number of pixels, from 1")
    return int(str(value))


def box(value: object) -> tuple[int, int | None]:
    """A width in pixels, and perhaps a height."""
    sides = re.split("[x×]", value.lower()) if isinstance(value, str) else several(value)
    try:
        width, *height = map(pixels, sides)
    except ValueError:
        height = [0, 0]
    if len(height) > 1:
        raise ValueError("a whole number of pixels, from 1, or a box such as 256x256")
    return width, height[0] if height else None


def count(value: object) -> int:
    if not re.fullmatch(r"0*[1-9][0-9]{0,3}", str(value).strip()):
        raise ValueError("a whole number from 1 to 9999")
    return int(str(value))


def number(least: float, most: float) -> Callable[[object], float]:
    def parse(value: object) -> float:
        with suppress(ValueError):
            if least <= float(str(value)) <= most:
                return float(str(value))
        raise ValueError(f"a number from {least:g} to {most:g}")

    return parse


def label(value: object) -> str:
    if not _is_label(value):
        raise ValueError("a number or some text")
    return str(value).strip()


def resolution(value: object) -> float:
    if not re.fullmatch(r"[0-9]{1,6}(\.[0-9]+)?", str(value).strip()) or not float(str(value)):
        raise ValueError("a number of dots per inch, above 0")
    return float(str(value))


def length(least: float, most: float) -> Callable[[object], float]:
    def parse(value: object) -> float:
        millimetres = _millimetres(value)
        if millimetres is None or not least <= millimetres <= most:
            units = ", ".join(MILLIMETRES)
            raise ValueError(f"{least:g} to {most:g} millimetres, or a length in one of {units}")
        return millimetres

    return parse


def _millimetres(value: object) -> float | None:
    if isinstance(value, float):
        return value
    match = re.fullmatch(r"([0-9]+\.?[0-9]*|\.[0-9]+) *([a-z]*)", str(value).strip().lower())
    if match is None or (match[2] or "mm") not in MILLIMETRES:
        return None
    return float(match[1]) * MILLIMETRES[match[2] or "mm"]


def page_size(value: object) -> tuple[float, float]:
    if isinstance(value, str):
        name, _, turn = value.strip().lower().replace(" ", "-").partition("-")
        if name in PAPERS and turn in ("", "portrait", "landscape"):
            short, long = PAPERS[name]
            return (long, short) if turn == "landscape" else (short, long)
        value = re.split(r"(?<!p)[x×,]", value.lower())
        unit = re.sub(r"[^a-z]", "", value[-1])  # 8.5x11in is all in inches
        value = [side if re.search("[a-z]", side) else side + unit for side in value]
    sides = [_millimetres(side) or 0.0 for side in several(value)]
    if len(sides) != 2 or not all(NARROWEST <= side <= WIDEST for side in sides):
        raise ValueError(
            f"one of {', '.join(PAPERS)}, perhaps with -landscape; or a width and height of"
            f" {NARROWEST:g} to {WIDEST:g} mm, such as 210x297 or 8.5x11in"
        )
    return sides[0], sides[1]


def margins(value: object) -> tuple[float, float, float, float]:
    """From the order of CSS to layout's: left, right, top, bottom."""
    if isinstance(value, str):
        value = re.split(r"\s*,\s*|\s+(?![a-z])", value.strip())
    stated = [_millimetres(side) for side in several(value)]
    sides = [side for side in stated if side is not None and 0 <= side <= WIDEST]
    if sides != stated or len(sides) not in (1, 2, 4):
        raise ValueError(
            "one length for all sides, two (top and bottom, left and right)"
            " or four (top, right, bottom, left), such as 15 or 20,15 or 0.5in"
        )
    top, right, bottom, left = (sides * 4)[:4]
    return left, right, top, bottom


def background(value: object) -> str:
    """As "#rrggbb", or "#rrggbbaa" where it lets something through."""
    from PIL.ImageColor import getrgb

    name = str(value).strip().lower()
    try:
        channels = (255, 255, 255, 0) if name in ("none", "transparent") else getrgb(name)
        return "#" + bytes(channels).removesuffix(b"\xff" * (len(channels) - 3)).hex()
    except ValueError:
        raise ValueError("a CSS colour, such as navy, #336699 or rgb(51, 102, 153)") from None


def ink(value: object) -> str:
    color = background(value)
    if len(color) > len("#rrggbb"):
        raise ValueError("an opaque colour, since symbols overlap")
    return color


def measures(value: object) -> str:
    """Bar numbers are labels, so the rest can only be checked against the score."""
    ends = [value[0], value[-1]] if isinstance(value, range) and value else several(value)
    bars = "-".join(str(end).strip() for end in ends)
    if (
        len(ends) not in (1, 2)
        or not all(_is_label(end) for end in ends)
        or (isinstance(value, range) and value.step != 1)
        or not re.fullmatch(r"[^,]*\w[^,]*", bars)
    ):
        raise ValueError("one bar or one range of bars, such as 5, 5-12, 5- or -12")
    return bars


def parts(value: object) -> str | tuple[str | int, ...]:
    """Text stays whole until the score is known: a part's name may hold a comma."""
    names = several(value)
    if not names or not all(_is_label(name) for name in names):
        raise ValueError("parts' names, ids or positions from 1, such as Voice,Piano or 1,3")
    if isinstance(value, str):
        return value
    return tuple(name if isinstance(name, str) else int(str(name)) for name in names)


def pages(value: object) -> tuple[PageRange, ...]:
    stated = value.split(",") if isinstance(value, str) else several(value)
    ranges = tuple(_page_range(str(pages)) for pages in stated)
    if not ranges or None in ranges:
        raise ValueError("page numbers from 1, such as 1, 2-4, 3- or 1,3-5")
    return tuple(pages for pages in ranges if pages)


def _page_range(stated: str) -> PageRange | None:
    match = re.fullmatch(r"([0-9]{0,9})(?:([-–])([0-9]{0,9}))?", "".join(stated.split()))
    if match is None or not (match[1] or match[3]):
        return None
    first = int(match[1]) if match[1] else None
    last = int(match[3]) if match[3] else None if match[2] else first
    if 0 in (first, last) or (first and last and last < first):
        return None
    return first, last


def _is_label(value: object) -> bool:
    if isinstance(value, str):
        return bool(value.strip())
    return isinstance(value, Integral) and not isinstance(value, bool)


def several(value: object) -> list[object]:
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return list(value)
    return [value]
