"""The values of the options that change the music or its house style.

Each parser raises a ValueError that says what it would take. What it needs is imported only then.
"""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from typing import Final

from engrave.options import values

_LARGEST_STYLE_FILE: Final = 100_000  # bytes


def transpose(value: object) -> str:
    from engrave.arrange.intervals import parse

    text = str(value).strip().replace("−", "-")
    if parse(text) is None:
        raise ValueError(
            "an interval such as M2, -m3, P5, A4 or d5 (P, A and d for unisons, fourths, fifths"
            " and octaves; M, m, A and d for the rest), semitones from -48 to 48,"
            " or a key such as to:Eb or to:F#m"
        )
    return text


def hide(value: object) -> tuple[str, ...]:
    from engrave.arrange.hiding import CLASSES

    names = [name.lower().replace("_", "-") for name in _words(value, r"[,\s]+")]
    if not set(names) <= set(CLASSES):
        raise ValueError(f"any of {', '.join(CLASSES)}")
    return tuple(sorted(set(names)))


def highlight(value: object) -> tuple[str, ...]:
    """Bar numbers are labels, so the rest can only be checked against the score."""
    passages = _words(values.measures(value) if isinstance(value, range) else value, ",")
    if not all(re.search(r"\w", passage.rpartition(":")[2]) for passage in passages):
        raise ValueError("passages such as 5-6, 5.3-6.1 (bar and beat) or Voice:5-6, with commas")
    return tuple(passages)


def style(value: object) -> tuple[tuple[str, float], ...]:
    from engrave.layout.house_style import HOUSE_STYLE

    stated = {}
    for word, number in _style_values(value).items():
        name = str(word).strip().replace("-", "_")
        if name not in HOUSE_STYLE:
            raise ValueError(f"values for any of {', '.join(HOUSE_STYLE)}; there is no {word!r}")
        least, most, meaning = HOUSE_STYLE[name]
        try:
            stated[name] = values.number(least, most)(number)
        except ValueError as error:
            raise ValueError(f"{name} {error}: the {meaning}") from None
    return tuple(sorted(stated.items()))


def _style_values(value: object) -> Mapping[object, object]:
    if isinstance(value, Mapping):
        return value
    wanted = "a mapping, pairs such as stem_width=0.1,cue_size=0.6, or a TOML file"
    if isinstance(value, str) and "=" in value and not os.path.isfile(value):
        return dict(pair.partition("=")[::2] for pair in _words(value, ","))
    if not isinstance(value, str | os.PathLike) or not os.path.isfile(value):
        raise ValueError(f"{wanted} that exists")
    import tomllib

    try:
        with open(value, "rb") as file:
            data = file.read(_LARGEST_STYLE_FILE + 1)
        if len(data) > _LARGEST_STYLE_FILE:
            raise ValueError("it is too large")
        encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        return dict(tomllib.loads(data.decode(encoding)).items())
    except (OSError, ValueError, RecursionError) as error:
        raise ValueError(f"{wanted} that can be read ({error})") from None


def fonts(value: object) -> tuple[str, ...]:
    if isinstance(value, str) and not os.path.isdir(value):
        value = _words(value, f"[,{os.pathsep}]")
    places = [values.text(place) for place in values.several(value)]
    if not all(place == "system" or os.path.isdir(place) for place in places):
        raise ValueError("folders that exist, or system for the installed fonts")
    # A worker's current folder need not be ours.
    return tuple(place if place == "system" else os.path.abspath(place) for place in places)


def _words(value: object, between: str) -> list[str]:
    words = (word for each in values.several(value) for word in re.split(between, str(each)))
    return [word.strip() for word in words if word.strip()]
