"""Whatever a direction or a barline shows: words, images and symbols."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from engrave.display.ink import Picture
from engrave.layout.core.formatting import formatted
from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import FOOTNOTE, REHEARSAL, WORDS, Role
from engrave.layout.core.stencil import EMPTY, Stencil
from engrave.layout.core.text import text_block
from engrave.layout.symbols.dynamics import dynamics_stencil
from engrave.layout.symbols.note_marks import note_mark
from engrave.layout.symbols.parts import glyph, mark_key, unsupported, words
from engrave.score.formatting import Image
from engrave.score.marks import Content, Mark, Words

ROLES: Final = {"rehearsal": REHEARSAL, "footnote": FOOTNOTE, "level": FOOTNOTE}

# An element, and its glyph for each `type`. The first is the default.
SIGNS: Final = {
    "segno": {"": "segno"},
    "coda": {"": "coda"},
    "damp": {"": "pluckedDamp"},
    "damp-all": {"": "pluckedDampAll"},
    "eyeglasses": {"": "miscEyeglasses"},
    "string-mute": {"on": "stringsMuteOn", "off": "stringsMuteOff"},
    "staff-divide": {
        "down": "staffDivideArrowDown",
        "up": "staffDivideArrowUp",
        "up-down": "staffDivideArrowUpDown",
    },
}
# SMuFL draws these to go on a note; as directions they must be seen from further off.
SIZES: Final = {"damp": 1.4, "damp-all": 1.4, "string-mute": 1.25}
# Bravura's coda is as tall as a staff, far larger than editions print it.
TALLEST_JUMP_SIGN: Final = 32.0
POINTS_PER_PIXEL: Final = 0.75  # an image that states no size is taken at 96 pixels to the inch


def content_stencil(
    content: Content, kit: Kit, role: Role = WORDS, halign: str = "left"
) -> Stencil:
    """Its origin is its alignment point: on the baseline, unless its format says otherwise."""
    if isinstance(content, Words):
        return text_block(content.runs, ROLES.get(content.family, role), kit, halign)
    if not content.format.visible:
        return EMPTY
    if isinstance(content, Image):
        return formatted(_picture(content, kit), content.format, kit, halign)
    key = ("content", role, halign, mark_key(content))
    stencil: Stencil | None = kit.cache.get(key)
    if stencil is None:
        stencil = kit.cache[key] = _mark(content, kit, role, halign)
    return stencil


def _mark(mark: Mark, kit: Kit, role: Role, halign: str) -> Stencil:
    format = mark.format
    if mark.name == "dynamics":
        return dynamics_stencil(mark, kit, halign)
    if mark.name == "fermata":
        fermata = note_mark(mark, kit, above=mark.get("type") != "inverted")
        return fermata if halign == "center" else fermata.moved(-getattr(fermata, halign))
    if mark.name == "metronome":
        from engrave.layout.symbols.metronome import metronome_stencil

        stencil, format = metronome_stencil(mark, kit, role), format._replace(parentheses=False)
    elif mark.name in SIGNS:
        stencil = _sign(mark, kit)
    elif diagram := _diagrams().get(mark.name):
        stencil = diagram(mark, kit)
    elif mark.name != "other-direction":
        return unsupported(f"<{mark.name}>", kit)
    elif format.smufl:
        stencil = glyph(format.smufl, mark, kit)
    else:
        stencil = words(mark.text.strip(), role, kit, format)
    return formatted(stencil, format, kit, halign)


def _diagrams() -> dict[str, Callable[[Mark, Kit], Stencil]]:
    from engrave.layout.symbols import diagrams, pictograms

    return {
        "harp-pedals": diagrams.harp_pedals,
        "accordion-registration": diagrams.accordion_registration,
        "scordatura": diagrams.scordatura,
        "percussion": pictograms.percussion_stencil,
    }


def _sign(mark: Mark, kit: Kit) -> Stencil:
    names = SIGNS[mark.name]
    name = names.get(mark.get("type")) or next(iter(names.values()))
    if mark.name not in ("segno", "coda"):
        return glyph(name, mark, kit, SIZES.get(mark.name, 1.0))
    height = kit.glyph(mark.format.smufl or name).height
    return glyph(name, mark, kit, TALLEST_JUMP_SIGN / max(height, TALLEST_JUMP_SIGN))


def _picture(image: Image, kit: Kit) -> Stencil:
    """It stands on the baseline. One stated side scales the other in proportion."""
    across, down = (max(pixels, 1) for pixels in image.pixels)
    natural = across * POINTS_PER_PIXEL * kit.tenths_per_point
    width = image.width or (image.height * across / down if image.height else natural)
    height = image.height or width * down / across
    picture = Picture(image.data, image.media_type, width, height)
    return Stencil((picture,), 0.0, 0.0, width, height, width).moved(0.0, -height)
