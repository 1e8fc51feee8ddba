"""Small fonts built in code, and scores that name them."""

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen

import engrave
from engrave.display.bounds import inks
from engrave.display.ink import TextRun

# Letters of three by five stitches, row by row.
STITCHES = {
    "H": "101 101 111 101 101",
    "E": "111 100 110 100 111",
    "L": "100 100 100 100 111",
    "O": "111 101 101 101 111",
    " ": "",
}
STITCH = 140


def build_font(
    path, family, characters="HELO ", weight=400, features="", *, stitch=110, cff=False, **more
):
    """A character that is not in STITCHES is an O. `more` has `italic`, `names` and `flavor`."""
    cmap = {ord(char): f"u{ord(char):X}" for char in characters}
    shapes = {".notdef": "O"} | {name: chr(code) for code, name in cmap.items()} | {"other": "L"}
    builder = FontBuilder(1000, isTTF=not cff)
    builder.setupGlyphOrder(list(shapes))
    builder.setupCharacterMap(cmap)
    pens = {name: T2CharStringPen(560, None) if cff else TTGlyphPen(None) for name in shapes}
    for name, pen in pens.items():
        _stitch(pen, STITCHES.get(shapes[name], STITCHES["O"]), stitch)
    if cff:
        builder.setupCFF("Made", {}, {name: pen.getCharString() for name, pen in pens.items()}, {})
    else:
        builder.setupGlyf({name: pen.glyph() for name, pen in pens.items()})
    builder.setupHorizontalMetrics(dict.fromkeys(shapes, (560, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": family, "styleName": "Regular", **more.get("names", {})})
    builder.setupOS2(usWeightClass=weight, fsSelection=int(more.get("italic", 0)), fsType=0)
    builder.setupPost()
    builder.addOpenTypeFeatures(features)
    builder.font["head"].macStyle = 2 * more.get("italic", 0)
    builder.font.flavor = more.get("flavor")
    path.parent.mkdir(exist_ok=True)
    builder.save(path)
    return path


def _stitch(pen, rows, side):
    for row, marks in enumerate(reversed(rows.split())):
        for x in (column * STITCH for column, mark in enumerate(marks) if mark == "1"):
            y = row * STITCH
            pen.moveTo((x, y))
            for point in ((x, y + side), (x + side, y + side), (x + side, y)):
                pen.lineTo(point)
            pen.closePath()


def build_variable_font(path, family, cff=False):
    """Its stitches grow from 20 units at weight 100, its default, to 140 at 700."""
    from fontTools import varLib
    from fontTools.designspaceLib import DesignSpaceDocument

    space = DesignSpaceDocument()
    space.addAxisDescriptor(name="Weight", tag="wght", minimum=100, default=100, maximum=700)
    space.addInstanceDescriptor(styleName="Medium", location={"Weight": 500})
    for weight in (100, 700):
        master = path.with_name(f"{weight}.master")
        build_font(master, family, weight=weight, stitch=weight // 5, cff=cff)
        space.addSourceDescriptor(path=str(master), location={"Weight": weight})
    varLib.build(space)[0].save(path)
    return path


def score(*words, defaults=""):
    """A bar for each of `words`, which are attributes and a text."""
    bars = "".join(
        f"<measure number='{number}'><direction placement='above'><direction-type>"
        f"<words {attributes}>{text}</words></direction-type></direction><note><pitch><step>G"
        "</step><octave>4</octave></pitch><duration>4</duration><type>whole</type></note></measure>"
        for number, (attributes, text) in enumerate(words, 1)
    )
    return (
        f"<score-partwise><defaults>{defaults}</defaults><part-list><score-part id='P'><part-name/>"
        f"</score-part></part-list><part id='P'>{bars}</part></score-partwise>"
    ).replace("'1'>", "'1'><attributes><divisions>1</divisions></attributes>", 1)


def in_four_styles(family, size=10):
    styles = (
        f"font-weight='{weight}' font-style='{slope}'"
        for weight in ("normal", "bold")
        for slope in ("normal", "italic")
    )
    return score(*((f"font-family='{family}' font-size='{size}' {s}", "HELLO") for s in styles))


def faces(source, **options):
    """Those of its words, from left to right."""
    content = engrave.render(source, **options).pages[0].sheet.content

    def words(group):
        yield from (item for item in group.items if "words" in item.kind)
        for inner in group.groups:
            yield from words(inner)

    each = (type(content)("", items=[item]) for item in sorted(words(content), key=lambda i: i.x))
    return [next(ink.face for ink in inks(one) if isinstance(ink, TextRun)) for one in each]
