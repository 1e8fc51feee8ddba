"""Text families: the bundled ones, which of them stands in for a name, and the user's own."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import Final, NamedTuple

from engrave.diagnostics import FontError
from engrave.typeface.face import BUNDLED, Face, open_face
from engrave.typeface.installed import SUFFIXES, Installed, describe, installed_fonts

_STYLES: Final = ((False, False), (False, True), (True, False), (True, True))


class Family(NamedTuple):
    files: tuple[tuple[Path, int], ...]  # regular, italic, bold and bold italic

    def face(self, bold: bool = False, italic: bool = False) -> Face:
        return open_face(*self.files[2 * bold + italic])


def _bundled(pattern: str, styles: str = "Regular Italic Bold BoldItalic") -> Family:
    return Family(tuple((BUNDLED / pattern.format(style), 0) for style in styles.split()))


EDWIN: Final = _bundled("edwin/edwin-{}.otf", "roman italic bold bold-italic")
SERIF: Final = _bundled("liberation/LiberationSerif-{}.ttf")
SANS: Final = _bundled("liberation/LiberationSans-{}.ttf")
MONO: Final = _bundled("liberation/LiberationMono-{}.ttf")

BUNDLED_FAMILIES: Final = {
    "edwin": EDWIN,
    "liberation serif": SERIF,
    "liberation sans": SANS,
    "liberation mono": MONO,
}

# What a name contains, and the bundled family that is closest in look and width. The first
# match wins, so that "Century Gothic" is a sans and "DejaVu Sans Mono" a typewriter face.
STAND_INS: Final = (
    (r"mono(?!type)|courier|consolas|menlo|monaco|typewriter|cousine", MONO),
    (
        r"sans|gothic|grotes|helvetica|arial|arimo|verdana|tahoma|calibri|segoe|geneva|futura"
        r"|univers|frutiger|myriad|trebuchet|avenir|optima|roboto|lato\b|lucida grande|meiryo"
        r"|ゴシック|黑体|simhei|yahei|jazz|inkpen|reprise|petaluma|broadway|handwritten|cursive",
        SANS,
    ),
    (
        r"edwin|century|schoolbook|schola|c059|academico|nepomuk|bookman|georgia|palatino"
        r"|antiqua|palladio|pagella|dejavu serif|^text$",
        EDWIN,
    ),
    (
        r"serif|times|tinos|termes|roman|garamond|plantin|minion|baskerville|caslon|cambria|bodoni"
        r"|bembo|goudy|sabon|libertin|mincho|明朝|宋体|simsun|batang|finale lyrics",
        SERIF,
    ),
)

# Fonts whose size is the height of a staff. Their "Text" companions are sized like words.
_SCORE_FONT: Final = (
    r"(finale )?(maestro|engraver|petrucci|sonata|opus|helsinki|bravura|leland|emmentaler|mscore"
    r"|gonville|petaluma|november|jazz|broadway|inkpen|reprise|music|engraved|handwritten)"
)


class Named(NamedTuple):
    """What a `font-family` list asks for. A name such as "Palatino Bold" states a style too."""

    family: Family | None
    bold: bool | None
    italic: bool | None


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).lower().strip("'\" ").split())


@lru_cache(maxsize=512)
def stand_in(names: tuple[str, ...]) -> Named:
    """The bundled family for the first name in the list that is known."""
    folded = [_folded(name) for name in names]
    found = (family for name in folded for words, family in STAND_INS if re.search(words, name))
    first = folded[0] if folded else ""
    bold = re.search(r"bold|\b(black|heavy|demi)\b", first)
    italic = re.search(r"italic|oblique|kursiv", first)
    return Named(next(found, None), True if bold else None, True if italic else None)


def is_score_font(names: tuple[str, ...]) -> bool:
    first = _folded(names[0]) if names else ""
    return bool(re.match(_SCORE_FONT, first)) and not re.search("text|times", first)


@cache
def user_family(name: str) -> Family:
    """A font file with the styles that lie beside it, or a bundled, installed or known family."""
    key = _folded(name)
    if key in BUNDLED_FAMILIES:
        return BUNDLED_FAMILIES[key]
    if key.endswith(SUFFIXES):
        return _family_at(Path(name))
    if fonts := [font for font in installed_fonts() if font.family == key]:
        return _closest_styles(fonts)
    if family := stand_in((name,)).family:
        return family
    raise FontError(
        f"no text font {name!r}: give Edwin, Liberation Serif, Liberation Sans, Liberation Mono, "
        "an installed family or a font's path"
    )


def _family_at(path: Path) -> Family:
    open_face(path)  # says what is wrong with a file that cannot be used
    given = next(describe([path]), None)
    if given is None:
        raise FontError(f"{path}: the font has no outlines")
    beside = sorted(file for file in path.parent.iterdir() if file.suffix.lower() in SUFFIXES)
    family = _closest_styles([given, *(f for f in describe(beside) if f.family == given.family)])
    return Family(((path, 0), *family.files[1:]))


def _closest_styles(fonts: list[Installed]) -> Family:
    def closest(bold: bool, italic: bool) -> tuple[Path, int]:
        font = min(fonts, key=lambda font: font.distance(bold, italic))
        return font.path, font.number

    return Family(tuple(closest(*style) for style in _STYLES))
