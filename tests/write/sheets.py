"""Sheets built in code, so that the writers are tested without layout."""

import io

from PIL import Image

from engrave.display.ink import Glyph, Letter, Nested, Path, Picture, Rect, TextRun
from engrave.display.sheet import Group, Item, Sheet, Source
from engrave.typeface.face import BUNDLED, open_face
from engrave.typeface.music import music_font

EDWIN = open_face(BUNDLED / "edwin" / "edwin-roman.otf")  # CFF
LIBERATION = open_face(BUNDLED / "liberation" / "LiberationSerif-Italic.ttf")  # TrueType


def glyph(name="noteheadBlack", size=40.0):
    symbol = music_font().find(name)
    return Glyph(symbol.face, symbol.gid, size)


def words(text, face=EDWIN, size=24.0):
    letters, x = [], 0.0
    for character in text:
        gid = face.gid(ord(character))
        letters.append(Letter(gid, x, 0.0, character))
        x += face.advance(gid) * size
    return TextRun(face, size, tuple(letters))


def picture(mode="RGB", color=(200, 30, 30), kind="PNG", pixels=(64, 64), **options):
    file = io.BytesIO()
    Image.new(mode, pixels, color).save(file, kind, **options)
    return Picture(file.getvalue(), f"image/{kind.lower()}", 40.0, 40.0)


def sheet(*items, width=200.0, height=100.0, **fields):
    return Sheet(width, height, 0.18, Group("page", items=list(items)), **fields)


def staff(x=0.0, y=0.0, width=200.0):
    lines = tuple(Rect(0, 10 * line - 0.65, width, 1.3) for line in range(5))
    return Item("staff-lines", lines, x, y)


def sampler():
    """Every kind of ink, in every kind of wrapper."""
    head, small = (glyph(),), (glyph(size=28.0),)
    slur = Path("MCCZ", (0, 0, 20, -20, 60, -20, 80, 0, 60, -17, 20, -17, 0, 0))
    wedge = Path("MLL", (80, -7, 0, 0, 80, 7), 1.6)
    turned = Nested((words("turned", LIBERATION),), 5, 5, (0.866, -0.5, 0.5, 0.866), "#008000")
    items = [
        staff(width=520),
        Item("clef", (glyph("gClef"),), 8, 30),
        Item("notehead", head, 60, 20, Source("P1", "1", "B4", 0)),
        Item("notehead", head, 140, 25, Source("P1", "1", "A4", 1), "#ff000080"),
        Item("notehead", small, 180, 10, Source("P1", "2", "D5", 2)),
        Item("stem", (Rect(10.6, -2, 1.2, -33),), 60, 20),
        Item("slur", (slur,), 66, -20),
        Item("wedge", (wedge,), 220, 70, color="#0000ff"),
        Item("dashes", (Path("ML", (0, 0, 90, 0), 2.0, (6, 8), True),), 320, 70),
        Item("lyric", (words("Fröhlich sing"),), 50, 80, label="Fröhlich sing"),
        Item("words", (Nested((words("dolce", LIBERATION),), -10, 0),), 230, -14, label="dolce"),
        Item("words", (turned, glyph("segno")), 330, -10, label="turned"),
        Item("image", (picture("RGBA", (200, 30, 30, 128)),), 440, 10),
    ]
    systems = [Group("system", 20, 70, 1.0, items), Group("system", 20, 220, 0.6, items[:2])]
    return Sheet(560, 280, 0.18, Group("page", groups=systems), title="Sampler")
