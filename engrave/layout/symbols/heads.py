"""The glyphs of noteheads, rests and flags."""

from __future__ import annotations

from typing import Final

from engrave.display.ink import Glyph, Path
from engrave.layout.core import roles
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Stencil, overlay
from engrave.layout.core.text import text_block
from engrave.score.notes import Notehead

Family = tuple[str, str, str, str]  # breve, whole, half and black


def _by_value(stem: str, suffix: str = "") -> Family:
    name = f"notehead{stem}%s{suffix}"
    return name % "DoubleWhole", name % "Whole", name % "Half", name % "Black"


def _shape_note(shape: str) -> Family:
    name = f"noteShape{shape}"
    return f"{name}DoubleWhole", f"{name}White", f"{name}White", f"{name}Black"


def _two_tone(white: str, black: str) -> Family:
    return white, white, white, black


SHAPES: Final = {
    "normal": _by_value(""),
    "slash": (
        "noteheadSlashWhiteDoubleWhole",
        "noteheadSlashWhiteWhole",
        "noteheadSlashWhiteHalf",
        "noteheadSlashHorizontalEnds",
    ),
    "triangle": _by_value("TriangleUp"),
    "inverted triangle": _by_value("TriangleDown"),
    "left triangle": _two_tone("noteheadTriangleRightWhite", "noteheadTriangleRightBlack"),
    "diamond": _by_value("Diamond"),
    "square": _two_tone("noteheadSquareWhite", "noteheadSquareBlack"),
    "rectangle": _shape_note("Square"),
    "cross": _by_value("Plus"),
    "x": _by_value("X"),
    "circle-x": (*_by_value("CircleX")[:3], "noteheadCircleX"),
    "arrow down": _by_value("LargeArrowDown"),
    "arrow up": _by_value("LargeArrowUp"),
    "circled": _by_value("Circled"),
    "slashed": _by_value("Slashed", "1"),
    "back slashed": _by_value("Slashed", "2"),
    "cluster": (*_by_value("Cluster", "3rd")[:3], "noteheadClusterQuarter3rd"),
    "circle dot": _two_tone("noteheadRoundWhiteWithDot", "noteheadRoundWhiteWithDot"),
    "do": _shape_note("TriangleUp"),
    "re": _shape_note("Moon"),
    "mi": _shape_note("Diamond"),
    "fa": _shape_note("TriangleRight"),
    "fa up": _shape_note("TriangleLeft"),
    "so": _shape_note("Round"),
    "la": _shape_note("Square"),
    "ti": _shape_note("TriangleRound"),
}

# The oval heads that a Family has no room for, by note type and whether they are filled.
OVALS: Final = {
    (-3, False): "mensuralNoteheadMaximaWhite",
    (-3, True): "mensuralNoteheadMaximaBlack",
    (-2, False): "mensuralNoteheadLongaWhite",
    (-2, True): "mensuralNoteheadLongaBlack",
    (0, True): "noteheadWholeFilled",
}

VALUES: Final = {
    -3: "Maxima", -2: "Longa", -1: "DoubleWhole", 0: "Whole", 1: "Half", 2: "Quarter", 3: "8th",
    4: "16th", 5: "32nd", 6: "64th", 7: "128th", 8: "256th", 9: "512th", 10: "1024th",
}  # fmt: skip

RING: Final = 0.09  # the outline of an open lettered head, as a share of its height
LETTER_ROOM: Final = (0.68, 0.66)  # the shares of a head's width and height that text may fill


def head_glyph(head: Notehead | None, note_type: int, stem_up: bool) -> str:
    """The SMuFL name. Shapes "none" and "other" give the usual oval, unless `smufl` names one."""
    if head is None:
        if note_type >= 2:
            return "noteheadBlack"
        head = Notehead()
    if head.format.smufl:
        return head.format.smufl
    filled = _filled(head, note_type)
    shape = head.shape if head.shape in SHAPES else "normal"
    if shape == "fa" and stem_up:
        shape = "fa up"  # its upright side lies along the stem
    if shape == "normal" and (note_type, filled) in OVALS:
        return OVALS[note_type, filled]
    return SHAPES[shape][3 if filled else min(max(note_type + 1, 0), 2)]


def lettered_head(head: Notehead, note_type: int, kit: Kit, size: float) -> Stencil:
    """A head with its text inside: its left edge at x=0, centred on y=0."""
    filled = _filled(head, note_type)
    key = ("lettered head", head.text, filled, note_type < 1, size)
    stencil: Stencil | None = kit.cache.get(key)
    if stencil is None:
        value = "Black" if filled else "Whole" if note_type < 1 else "Half"
        words = "".join(run.text.strip().capitalize() for run in head.text)
        # SMuFL's note names are cut out of the head, so they show on any background.
        named = f"note{words}{value}"
        if words not in ("Empty", "Double", "") and kit.music.find(named):
            stencil = kit.glyph(named, size)
        else:
            stencil = _inscribed(head, kit.glyph(f"noteEmpty{value}", size), filled, kit)
        label = "".join(run.text for run in head.text)
        stencil = kit.cache[key] = stencil.moved(-stencil.left).labelled(label)
    return stencil


def rest_glyph(note_type: int, kit: Kit) -> str:
    name = f"rest{VALUES[min(max(note_type, -3), 10)]}"
    return kit.defaults.glyphs.get("quarter-rest", name) if note_type == 2 else name


def flag_glyph(note_type: int, up: bool) -> str:
    return f"flag{VALUES[min(max(note_type, 3), 10)]}{'Up' if up else 'Down'}"


def _filled(head: Notehead, note_type: int) -> bool:
    return note_type >= 2 if head.filled is None else head.filled


def _inscribed(head: Notehead, oval: Stencil, filled: bool, kit: Kit) -> Stencil:
    text = text_block(head.text, roles.TECHNICAL, kit, "left", "baseline")
    if not text.width or not text.height:
        return oval
    across, down = LETTER_ROOM
    text = text.scaled(min(across * oval.width / text.width, down * oval.height / text.height))
    text = text.moved(oval.center - text.center, -(text.top + text.bottom) / 2)
    if filled:
        return overlay((oval, text.colored("#ffffff")))
    return overlay((_outline(oval), text))


def _outline(oval: Stencil) -> Stencil:
    """SMuFL's blank heads are all solid, so an open one is traced from its edge."""
    glyph = oval.ink[0]
    assert isinstance(glyph, Glyph)
    commands, points = glyph.face.outline(glyph.gid)
    ring = Path(commands, tuple(point * glyph.size for point in points), RING * oval.height)
    return Stencil((ring,), *oval.box(), oval.advance)
