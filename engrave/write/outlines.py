"""Glyphs' outlines as SVG path data. They are a fifth of a page's bytes, so they are kept short."""

from __future__ import annotations

from functools import lru_cache
from typing import Final

from engrave.typeface.face import Face

UNITS: Final = 1000  # to the em: exact for CFF faces, and within 2 µm for the others


@lru_cache(maxsize=4096)
def path_data(face: Face, gid: int) -> str:
    """In whole units, each point relative to the last. Empty for a blank glyph."""
    commands, exact = face.outline(gid)
    whole = [round(value * UNITS) for value in exact]
    data: list[str] = []
    last = ""
    at = x = y = 0
    start = heading = (0, 0)
    for command in commands:
        if command == "Z":
            letter, numbers = "z", ""
            x, y = start
        elif command == "C":
            x1, y1, x2, y2, x3, y3 = whole[at : at + 6]
            if control := _quadratic(*exact[at - 2 : at + 6]):
                x1, y1 = x2, y2 = control
                letter, smooth, numbers = "q", "t", f"{x3 - x} {y3 - y}"
            else:
                letter, smooth, numbers = "c", "s", f"{x2 - x} {y2 - y} {x3 - x} {y3 - y}"
            if last in (letter, smooth) and (x1 - x, y1 - y) == heading:
                letter = smooth  # the first control point mirrors the last, and goes unsaid
            else:
                numbers = f"{x1 - x} {y1 - y} {numbers}"
            at, x, y, heading = at + 6, x3, y3, (x3 - x2, y3 - y2)
        else:
            letter, numbers = _straight(command, whole[at] - x, whole[at + 1] - y)
            at, x, y = at + 2, whole[at], whole[at + 1]
            start = (x, y) if command == "M" else start
        data += (" " if letter == last and letter not in "mz" else letter, numbers)
        last = letter
    return "".join(data).replace(" -", "-")


def _straight(command: str, x: int, y: int) -> tuple[str, str]:
    if command == "L" and not (x and y):
        return ("h", str(x)) if x else ("v", str(y))
    return command.lower(), f"{x} {y}"


def _quadratic(
    x0: float, y0: float, x1: float, y1: float, x2: float, y2: float, x3: float, y3: float
) -> tuple[int, int] | None:
    """The one control point of a TrueType curve, which `Face` gives as a cubic."""
    x, y = 3 * x1 - x0, 3 * y1 - y0
    if abs(x - 3 * x2 + x3) > 1e-9 or abs(y - 3 * y2 + y3) > 1e-9:
        return None
    return round(x * UNITS / 2), round(y * UNITS / 2)
