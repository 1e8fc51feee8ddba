"""What each kind of text looks like where the file does not say, and the font that results."""

from __future__ import annotations

from typing import Final, Literal

from engrave.layout.core.enclosure import BOX
from engrave.layout.core.kit import Kit
from engrave.records import NamedTuple
from engrave.score.formatting import Font
from engrave.typeface.face import Face
from engrave.typeface.families import EDWIN, SCRIPT, Family, named_family, stand_in, user_family

BODY: Final = 20.0  # 10 points on a 7 mm staff


class Role(NamedTuple):
    size: float  # of the em, in tenths
    bold: bool = False
    italic: bool = False
    enclosure: str | None = None
    # What it takes from the file's defaults: the family of `word-font`; all of `word-font`,
    # keeping its own size in proportion to that of words; or all of `lyric-font`.
    follows: Literal["family", "word-font", "lyric-font"] = "family"
    least_points: float = 0.0  # however small the staff


WORDS: Final = Role(BODY, follows="word-font")
EXPRESSION: Final = Role(BODY, italic=True, follows="word-font")
TEMPO: Final = Role(23.0, bold=True, follows="word-font")
REHEARSAL: Final = Role(26.0, bold=True, enclosure=BOX)
LYRIC: Final = Role(BODY, follows="lyric-font")
HARMONY: Final = Role(23.0)
FINGERING: Final = Role(14.0, bold=True)
TECHNICAL: Final = Role(16.0)
PART_NAME: Final = Role(BODY)
MEASURE_NUMBER: Final = Role(16.0, italic=True, least_points=7.0)
ENDING: Final = Role(19.0, bold=True)
FOOTNOTE: Final = Role(16.0)
LINE_TEXT: Final = Role(15.0, italic=True)
CREDIT: Final = Role(BODY, follows="word-font")
TITLE: Final = Role(44.0)
SUBTITLE: Final = Role(28.0)
COMPOSER: Final = Role(21.0)
RIGHTS: Final = Role(16.0)
PAGE_NUMBER: Final = Role(BODY, least_points=9.5)


class Type(NamedTuple):
    """A font with nothing left to decide."""

    face: Face
    size: float  # of the em, in tenths
    bold: bool
    italic: bool


def type_for(font: Font, role: Role, kit: Kit) -> Type:
    """What `font` leaves open comes from the file's default fonts, and then from the role."""
    key = ("type", font, role)
    found: Type | None = kit.cache.get(key)
    if found is None:
        default = _default_font(role, kit)
        named = stand_in(font.family or default.family)
        bold = bool(named.bold or _first(font.bold, default.bold or role.bold))
        italic = bool(named.italic or _first(font.italic, default.italic or role.italic))
        points = font.size or (default.size and default.size * role.size / BODY)
        usual = max(role.size, role.least_points * kit.tenths_per_point)
        size = points * kit.tenths_per_point if points else usual
        face = _family(font, default, kit).face(bold, italic)
        found = kit.cache[key] = Type(face, size, bold, italic)
    return found


def inherit(font: Font, outer: Font) -> Font:
    """`font`, with what it leaves open taken from the element around it."""
    return Font(
        font.family or outer.family,
        font.size or outer.size,
        _first(font.bold, outer.bold),
        _first(font.italic, outer.italic),
    )


def _first(stated: bool | None, otherwise: bool | None) -> bool | None:
    return otherwise if stated is None else stated


def _default_font(role: Role, kit: Kit) -> Font:
    words = kit.defaults.word_font
    if role.follows == "word-font":
        return words
    family = Font(words.family)
    if role.follows == "lyric-font":
        general = (each.font for each in kit.defaults.lyric_fonts if not (each.number or each.name))
        return inherit(next(general, family), family)
    return family


def _family(font: Font, default: Font, kit: Kit) -> Family:
    stated = named_family(font.family, kit.library)
    if not kit.text_font:
        usual = SCRIPT if kit.music.handwritten else EDWIN
        return stated or named_family(default.family, kit.library) or usual
    # Some exporters repeat their default family on every text; the user's font replaces that too.
    defaults = (kit.defaults.word_font, *(each.font for each in kit.defaults.lyric_fonts))
    if stated and all(font.family[:1] != each.family[:1] for each in defaults):
        return stated
    return user_family(kit.text_font, kit.library)
