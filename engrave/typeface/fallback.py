"""Which face draws each character of a text."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from typing import TYPE_CHECKING

from engrave.typeface.face import Face
from engrave.typeface.families import EDWIN, SANS, SCRIPT, SERIF
from engrave.typeface.music import music_font

if TYPE_CHECKING:
    from engrave.typeface.installed import Library


def by_face(
    text: str, face: Face, bold: bool, italic: bool, lang: str | None, library: Library | None
) -> list[tuple[str, Face]]:
    """Stretches of the text, in order. What no font has stays with `face`."""
    if not lacking(face, text):
        return [(text, face)]
    choices = (
        choice
        for word in re.findall(r"\s+|\S+", text)
        for choice in _choose(word, face, bold, italic, lang, library)
    )
    groups = groupby(choices, itemgetter(1))
    return [("".join(part for part, _ in group), chosen) for chosen, group in groups]


def lacking(face: Face, text: str) -> str:
    """The characters that need a glyph and have none. The shaper makes up spaces and joiners."""
    has = face.font.get_nominal_glyph
    if all(map(has, map(ord, text))):
        return ""
    return "".join(char for char in text if not has(ord(char)) and not _invisible(char))


def _invisible(char: str) -> bool:
    category = unicodedata.category(char)
    return category in ("Zs", "Cf") or "VARIATION SELECTOR" in unicodedata.name(char, "")


def _choose(
    word: str, face: Face, bold: bool, italic: bool, lang: str | None, library: Library | None
) -> Iterator[tuple[str, Face]]:
    def bundled(text: str) -> Face | None:
        if not lacking(face, text):
            return face
        penned = face.path == SCRIPT.cuts[0].path  # a pen leaves no serifs
        families = (SANS, SERIF, EDWIN) if penned else (SERIF, SANS, EDWIN)
        others = (family.face(bold, italic) for family in families)
        return next((other for other in others if not lacking(other, text)), None)

    # A change of face inside a word shows, so a word with a missing letter moves as a whole.
    if any(map(str.isalpha, lacking(face, word))) and (whole := bundled(word)):
        yield word, whole
        return
    for cluster in _clusters(word):
        chosen = bundled(cluster) or _musical(cluster)
        # What an installed font keeps in the private use area could be anything.
        if chosen is None and unicodedata.category(cluster[0]) != "Co":
            visible = "".join(char for char in cluster if not _invisible(char))
            chosen = installed_face(visible, bold, italic, lang, library)
        yield cluster, chosen or bundled(cluster[0]) or face


def installed_face(
    characters: str, bold: bool, italic: bool, lang: str | None, library: Library | None
) -> Face | None:
    """Loads fontTools, which few scores need."""
    from engrave.typeface import installed

    return installed.installed_face(characters, bold, italic, lang, library)


def _musical(cluster: str) -> Face | None:
    """Bravura has all of Unicode's musical symbols, and more than SMuFL has names for."""
    face = music_font().face
    return None if lacking(face, cluster) else face


def _clusters(word: str) -> list[str]:
    """Each character with the marks and joiners that follow it."""
    clusters: list[str] = []
    for char in word:
        if clusters and unicodedata.category(char) in ("Mn", "Mc", "Me", "Cf"):
            clusters[-1] += char
        else:
            clusters.append(char)
    return clusters
