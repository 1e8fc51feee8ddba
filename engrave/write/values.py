"""Numbers and colours as files spell them. Nothing else of a score is written unescaped."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Final

from engrave.diagnostics import WriteError

BLACK: Final = "#000000"
MILLIMETRES_PER_INCH: Final = 25.4
NUMBER: Final = "%.2f;"
_COLOR: Final = r"#([0-9a-fA-F]{6})([0-9a-fA-F]{2})?"


def number(value: float, places: int = 2) -> str:
    """Without exponent or trailing zeros. A hundredth of a tenth is two micrometres."""
    return _trimmed(f"{value:.{places}f}")


def _trimmed(text: str) -> str:
    if text[-1] > "9":  # nan or inf
        raise WriteError(f"cannot draw at the coordinate {text}")
    text = text.rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


@lru_cache(maxsize=256)
def factor(value: float) -> str:
    """A scale, whose error grows with all that it multiplies."""
    return number(value, 6)


class Numbers(dict[float, str]):
    """Spells each number once: a page repeats its heights, widths and columns."""

    def __missing__(self, value: float) -> str:
        text = f"{value:.2f}"
        if text[-1] not in "123456789":
            text = _trimmed(text)
        self[value] = text
        return text


def numbers(template: str, values: tuple[float, ...]) -> str:
    """Many at once, as `number` spells them. Each place in the template is a NUMBER."""
    text = template % values
    if "n" in text:
        raise WriteError(f"cannot draw at the coordinate {'nan' if 'nan' in text else 'inf'}")
    return text.replace("0;", ";").replace(".0;", ";").replace("-0;", "0").replace(";", "")


def split_color(color: str) -> tuple[str, float]:
    """A colour as "#rrggbb" and its opacity."""
    match = re.fullmatch(_COLOR, color)
    if match is None:
        raise WriteError(f"cannot draw in the colour {color!r}")
    return f"#{match[1].lower()}", int(match[2] or "ff", 16) / 255


def is_default_ink(color: str) -> bool:
    """Exporters mark everything black, which must still follow a dark page or a chosen ink."""
    return split_color(color) == (BLACK, 1.0)
