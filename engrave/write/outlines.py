"""Glyphs' outlines as SVG path data. They are a fifth of a page's bytes, so they are kept short."""

from __future__ import annotations

from functools import lru_cache
from typing import Final

from engrave.typeface.face import Face

UNITS: Final = 1000  # to the em: exact for CFF faces, and within 2 µm for the others
_COUNTS: Final = {"M": 1, "L": 1, "C": 3, "Z": 0}


@lru_cache(maxsize=4096)
def path_data(face: Face, gid: int) -> str:
    """In whole units, each point relative to the last. Empty for a blank glyph."""
    commands, values = face.outline(gid)
    ahead = (complex(x, y) * UNITS for x, y in zip(values[::2], values[1::2], strict=True))
    data, previous = "", ""
    start = here = heading = 0j
    for command in commands:
        points = [next(ahead) for _ in range(_COUNTS[command])] or [start]
        if command == "C" and (control := _quadratic(here, *points)) is not None:
            command, points = "Q", [control, points[-1]]
        steps = [_whole(point) - _whole(here) for point in points]
        smooth = steps[0] == heading and previous in {"C": ("c", "s"), "Q": ("q", "t")}.get(
            command, ()
        )
        letter, numbers = _shortest(command, steps, smooth)
        repeated = letter == previous and letter not in "mz"
        data += (" " if repeated else letter) + " ".join(f"{value:.0f}" for value in numbers)
        previous, here = letter, points[-1]
        heading = steps[-1] - steps[-2] if len(steps) > 1 else 0j
        start = here if command == "M" else start
    return data.replace(" -", "-")


def _shortest(command: str, steps: list[complex], smooth: bool) -> tuple[str, list[float]]:
    numbers = [value for step in steps for value in (step.real, step.imag)]
    if command == "Z":
        return "z", []
    if command == "L" and 0 in numbers:
        return ("v", numbers[1:]) if numbers[0] == 0 else ("h", numbers[:1])
    if smooth:  # the first control point mirrors the last, and goes without saying
        return "s" if command == "C" else "t", numbers[2:]
    return command.lower(), numbers


def _quadratic(start: complex, first: complex, second: complex, end: complex) -> complex | None:
    """The one control point of a TrueType curve, which `Face` gives as a cubic."""
    control = (3 * first - start) / 2
    return control if abs(control - (3 * second - end) / 2) < 1e-6 else None


def _whole(point: complex) -> complex:
    return complex(round(point.real), round(point.imag))
