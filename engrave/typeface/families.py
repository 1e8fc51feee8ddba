"""Text families: the bundled ones, which of them stands in for a name, and the user's own."""

from __future__ import annotations

import unicodedata
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Final

from engrave.diagnostics import FontError
from engrave.records import NamedTuple
from engrave.typeface.face import BUNDLED, SUFFIXES, Cut, Face, open_face

if TYPE_CHECKING:
    from engrave.typeface.installed import Library


class Family:
    def __init__(self, *cuts: Cut) -> None:
        self.cuts = cuts  # regular, italic, bold and bold italic

    def face(self, bold: bool = False, italic: bool = False) -> Face:
        return open_face(self.cuts[2 * bold + italic])


def _bundled(pattern: str, styles: str = "Regular Italic Bold BoldItalic") -> Family:
    return Family(*(Cut(BUNDLED / pattern.format(style)) for style in styles.split()))


def _synthesised(path: Path) -> Family:
    both = (False, True)
    return Family(*(Cut(path, emboldened=bold, slanted=italic) for bold in both for italic in both))


EDWIN: Final = _bundled("edwin/edwin-{}.otf", "roman italic bold bold-italic")
SERIF: Final = _bundled("liberation/LiberationSerif-{}.ttf")
SANS: Final = _bundled("liberation/LiberationSans-{}.ttf")
MONO: Final = _bundled("liberation/LiberationMono-{}.ttf")
SCRIPT: Final = _synthesised(BUNDLED / "petaluma-script/petalumascript.otf")

BUNDLED_FAMILIES: Final = {
    "edwin": EDWIN,
    "liberation serif": SERIF,
    "liberation sans": SANS,
    "liberation mono": MONO,
    "petaluma script": SCRIPT,
}

# The fonts of notation programs that imitate a copyist's pen, for music and for words.
HANDWRITTEN: Final = (
    "jazz", "inkpen", "reprise", "petaluma", "copyist", "finale broadway", "finale ash",
    "ashmusic", "golden age", "goldenage", "pori ", "realbook", "real book", "handwritten",
)  # fmt: skip

# What a name contains, and the bundled family that is closest in look and width. The first
# match wins, so that "Century Gothic" is a sans and "DejaVu Sans Mono" a typewriter face.
# A name has a space put on either side, so that a space here marks the edge of a word.
STAND_INS: Final = (
    ("|".join((*HANDWRITTEN, "cursive")), SCRIPT),
    ("mono|courier|consolas|menlo|monaco|typewriter|cousine", MONO),
    (
        "sans|gothic|grotes|helvetica|arial|arimo|verdana|tahoma|calibri|segoe|geneva|futura"
        "|univers|frutiger|myriad|trebuchet|avenir|optima|roboto|lato |lato-|lucida grande|meiryo"
        "|ゴシック|黑体|simhei|yahei|broadway",
        SANS,
    ),
    (
        "edwin|century|schoolbook|schola|c059|academico|nepomuk|bookman|georgia|palatino"
        "|antiqua|palladio|pagella|dejavu serif",
        EDWIN,
    ),
    (
        "serif|times|tinos|termes|roman|garamond|plantin|minion|baskerville|caslon|cambria|bodoni"
        "|bembo|goudy|sabon|libertin|mincho|明朝|宋体|simsun|batang|finale lyrics|maestro text",
        SERIF,
    ),
)

# Fonts whose size is the height of a staff. Their companions for words are sized like words.
_SCORE_FONTS: Final = (
    "maestro", "engraver", "petrucci", "sonata", "opus", "helsinki", "bravura", "leland",
    "emmentaler", "mscore", "gonville", "petaluma", "november", "jazz", "broadway", "inkpen",
    "reprise", "music", "engraved", "handwritten",
)  # fmt: skip
_COMPANIONS: Final = ("text", "times", "script", "title", "lyrics")


class Named(NamedTuple):
    """What a `font-family` list asks for. A name such as "Palatino Bold" states a style too."""

    family: Family | None
    bold: bool | None
    italic: bool | None


def folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).lower().strip("'\" ").split())


@lru_cache(maxsize=512)
def stand_in(names: tuple[str, ...]) -> Named:
    """The bundled family for the first name in the list that is known."""
    family = next(filter(None, map(_closest, names)), None)
    first = folded(names[0]) if names else ""
    words = first.replace("-", " ").split()
    bold = "bold" in first or any(word in words for word in ("black", "heavy", "demi"))
    italic = any(word in first for word in ("italic", "oblique", "kursiv"))
    return Named(family, bold or None, italic or None)


def _closest(name: str) -> Family | None:
    padded = f" {folded(name)} ".replace("monotype", "")  # a foundry, not a typewriter
    if padded == " text ":
        return EDWIN
    known = (family for words, family in STAND_INS for word in words.split("|") if word in padded)
    return next(known, None)


def is_handwritten(name: str) -> bool:
    padded = f" {folded(name)} "
    return any(word in padded for word in HANDWRITTEN)


@lru_cache(maxsize=512)
def is_score_font(names: tuple[str, ...]) -> bool:
    first = folded(names[0]).removeprefix("finale ") if names else ""
    return first.startswith(_SCORE_FONTS) and not any(word in first for word in _COMPANIONS)


def user_library(places: tuple[str, ...] | None) -> Library | None:
    """The fonts in the places that the `fonts` option names."""
    if not places:
        return None
    from engrave.typeface.installed import library_in

    return library_in(places)


def named_family(names: tuple[str, ...], library: Library | None) -> Family | None:
    """What draws a score's `font-family`: the font itself where the user has it, or a stand-in."""
    if library:
        for name in names:
            if cuts := library.text_styles(name):
                return Family(*cuts)
            if folded(name) in BUNDLED_FAMILIES:
                return BUNDLED_FAMILIES[folded(name)]
    return stand_in(names).family


@lru_cache(maxsize=64)
def user_family(name: str, library: Library | None = None) -> Family:
    """A font file with the styles that lie beside it, or a bundled, installed or known family."""
    key = folded(name)
    if key in BUNDLED_FAMILIES:
        return BUNDLED_FAMILIES[key]
    from engrave.typeface.installed import installed_fonts, styles_beside

    if key.endswith(SUFFIXES):
        return Family(*styles_beside(Path(name)))
    if cuts := (library and library.text_styles(name)) or installed_fonts().text_styles(name):
        return Family(*cuts)
    if family := stand_in((name,)).family:
        return family
    raise FontError(
        f"no text font {name!r}: give {', '.join(map(str.title, BUNDLED_FAMILIES))}, "
        "an installed family or a font's path"
    )
