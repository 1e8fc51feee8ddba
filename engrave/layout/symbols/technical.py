"""Technical marks that are more than a row in a table."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.enclosure import ellipse
from engrave.layout.core.formatting import symbol_size
from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import FINGERING, TECHNICAL, Role, type_for
from engrave.layout.core.stencil import EMPTY, Stencil, overlay, path
from engrave.layout.symbols.parts import (
    centered,
    child_text,
    glyph,
    line,
    stacked,
    unsupported,
    words,
)
from engrave.score.formatting import PLAIN, Format
from engrave.score.marks import Mark

PLUCK: Final = Role(17.0, italic=True)
STRING: Final = Role(12.5, bold=True)
FINGER_SIZE: Final = 1.05
HOLE_RADIUS: Final = 4.6

# Degrees clockwise from up, and whether it has a head at both ends.
ARROW_DIRECTIONS: Final = {
    "up": (0, False), "northeast": (45, False), "right": (90, False), "southeast": (135, False),
    "down": (180, False), "southwest": (225, False), "left": (270, False),
    "northwest": (315, False), "up down": (0, True), "northeast southwest": (45, True),
    "left right": (90, True), "northwest southeast": (135, True),
}  # fmt: skip
ARROW_STYLES: Final = ("single", "double", "filled", "hollow", "paired", "combined")
ARROW_LENGTH: Final = 21.0
HARMON_MUTES: Final = {
    "yes": ("brassHarmonMuteClosed", 0),
    "no": ("brassHarmonMuteStemOpen", 0),
    "left": ("brassHarmonMuteStemHalfLeft", 0),
    "right": ("brassHarmonMuteStemHalfRight", 0),
    "top": ("brassHarmonMuteStemHalfLeft", 90),
    "bottom": ("brassHarmonMuteStemHalfRight", 90),
}
HALVES: Final = {"right": 0, "bottom": 90, "left": 180, "top": 270}  # degrees from the right half
TAPS: Final = {"left": "guitarLeftHandTapping", "right": "guitarRightHandTapping"}


def fingering(mark: Mark, kit: Kit) -> Stencil:
    """In the music font's own figures, unless the file chooses a font or writes more than those."""
    text, font = mark.text.strip(), mark.format.font
    if len(text) == 1 and text in "012345" and not (font.family or font.italic):
        size = type_for(font, FINGERING, kit).size / FINGERING.size
        size *= symbol_size(Format(size=mark.format.size), kit)
        return kit.glyph(f"fingering{text}", FINGER_SIZE * size).labelled(text)
    return words(text, FINGERING, kit, mark.format)


def pluck(mark: Mark, kit: Kit) -> Stencil:
    return words(mark.text.strip(), PLUCK, kit, mark.format)


def fret(mark: Mark, kit: Kit) -> Stencil:
    return words(mark.text.strip(), TECHNICAL, kit, mark.format)


def string(mark: Mark, kit: Kit) -> Stencil:
    return string_number(mark.text.strip(), kit, mark.format)


def string_number(text: str, kit: Kit, format: Format = PLAIN) -> Stencil:
    """In a circle about the origin, the same for every single figure."""
    if not text:
        return EMPTY
    figure = centered(words(text, STRING, kit, format), 0.0, 0.0)
    em = type_for(format.font, STRING, kit).size
    radius = max(0.6 * em, figure.width / 2 + 0.22 * em)
    return overlay((figure, ellipse(0.0, 0.0, radius, radius, 0.075 * em)))


def harmonic(mark: Mark, kit: Kit) -> Stencil:
    """The notes of an artificial harmonic say it with their heads, and take no circle."""
    if mark.child("artificial") and any(each.name.endswith("-pitch") for each in mark.children):
        return EMPTY
    return glyph("stringsHarmonic", mark, kit)


def tap(mark: Mark, kit: Kit) -> Stencil:
    if text := mark.text.strip():
        return words(text, TECHNICAL, kit, mark.format)
    return glyph(TAPS.get(mark.get("hand"), TAPS["right"]), mark, kit)


def harmon_mute(mark: Mark, kit: Kit) -> Stencil:
    name, degrees = HARMON_MUTES.get(_closure(mark, "harmon-closed"), HARMON_MUTES["yes"])
    return glyph(name, mark, kit).rotated(degrees)


def _closure(mark: Mark, name: str) -> str:
    """Either "yes", "no", or the half that is closed."""
    closed = mark.child(name)
    value = closed.text.strip() if closed else "yes"
    return closed.get("location", "right") if closed and value == "half" else value


def hole(mark: Mark, kit: Kit) -> Stencil:
    """`hole-type` says what the hole is for, and is not printed."""
    closure, shape, r = _closure(mark, "hole-closed"), child_text(mark, "hole-shape"), HOLE_RADIUS
    corners: dict[str, tuple[float, ...]] = {
        "square": (0, -r, r, -r, r, r, 0, r, -r, r, -r, -r),
        "diamond": (0, -r * 1.25, r * 1.25, 0, 0, r * 1.25, -r * 1.25, 0),
    }
    if points := corners.get(shape):
        commands = "M" + "L" * (len(points) // 2 - 1) + "Z"
        rim, whole = path(commands, points, 1.1), path(commands, points)
        right = points[: len(points) // 2 + 2]
        half = path("M" + "L" * (len(right) // 2 - 1) + "Z", right)
    else:
        if shape not in ("", "circle"):
            kit.log.warn("unsupported", f"the hole shape {shape!r} is drawn as a circle")
        rim, whole = ellipse(0.0, 0.0, r, r, 1.1), ellipse(0.0, 0.0, r, r)
        k = 0.5523 * r
        half = path("MCCZ", (0, -r, k, -r, r, -k, r, 0, r, k, k, r, 0, r))
    fill = (
        half.rotated(HALVES[closure]) if closure in HALVES else whole if closure == "yes" else EMPTY
    )
    return overlay((rim, fill)).scaled(symbol_size(mark.format, kit))


def arrow(mark: Mark, kit: Kit) -> Stencil:
    if mark.format.smufl:
        return glyph(mark.format.smufl, mark, kit)
    size = symbol_size(mark.format, kit)
    if circular := child_text(mark, "circular-arrow"):
        return _circular_arrow().scaled(size if circular == "clockwise" else -size, size)
    direction, style = child_text(mark, "arrow-direction"), child_text(mark, "arrow-style")
    if direction not in ARROW_DIRECTIONS:
        return unsupported(f"an arrow in the direction {direction!r}", kit)
    if style and style not in ARROW_STYLES:
        kit.log.warn("unsupported", f"the arrow style {style!r} is drawn as a single arrow")
    degrees, both = ARROW_DIRECTIONS[direction]
    if mark.child("arrowhead"):
        sign = arrowhead(style, 5.0, 10.0)
        sign = stacked(sign, sign.scaled(1, -1), False, 2.0) if both else sign
    elif style in ("paired", "combined"):  # two arrows side by side, or two heads on one shaft
        one = _arrow(style, both and style == "combined")
        other = one.scaled(1, -1) if both else one
        sign = overlay((one.moved(-4.5), other.moved(4.5))) if style == "paired" else one
    else:
        sign = _arrow(style, both)
    return sign.rotated(degrees).scaled(size)


def arrowhead(style: str = "filled", half: float = 3.4, length: float = 7.5) -> Stencil:
    """It points up, with its tip at the origin."""
    points = (-half, length, 0.0, 0.0, half, length)
    if style == "filled":
        return path("MLLZ", points)
    return path("MLLZ" if style == "hollow" else "MLL", points, 1.2, rounded=True)


def _arrow(style: str, both: bool) -> Stencil:
    """It points up, about its middle."""
    end = ARROW_LENGTH / 2
    head = arrowhead(style, 5.0 if style == "double" else 3.4, 7.0).moved(0.0, -end)
    if style == "combined":
        head = overlay((head, head.moved(0.0, 4.0)))
    reach = end - {"filled": 6.0, "hollow": 7.0, "double": 2.6}.get(style, 0.0)
    xs = (-1.7, 1.7) if style == "double" else (0.0,)
    shafts = [line(x, -reach, x, reach if both else end, 1.2) for x in xs]
    return overlay((head, *shafts, head.scaled(1, -1) if both else EMPTY))


def _circular_arrow() -> Stencil:
    """Three quarters of a turn, clockwise from the right to the top."""
    r = 7.5
    k = 0.5523 * r
    turn = (r, 0, r, k, k, r, 0, r, -k, r, -r, k, -r, 0, -r, -k, -k, -r, 0, -r)
    return overlay((path("MCCC", turn, 1.2), arrowhead(length=6.5).rotated(100).moved(6.0, 1 - r)))
