import dataclasses
import math

import pytest
from fontTools.pens.areaPen import AreaPen
from fontTools.pens.boundsPen import BoundsPen
from fontTools.pens.recordingPen import RecordingPen
from fontTools.pens.transformPen import TransformPen
from fontTools.svgLib.path import parse_path
from lxml import etree
from sheets import EDWIN, LIBERATION, glyph, picture, sampler, sheet, words

from engrave.diagnostics import OptionError, WriteError
from engrave.display.ink import Nested, Path, Rect
from engrave.display.sheet import Item, Source
from engrave.write.drawing import drawing
from engrave.write.html import html
from engrave.write.outlines import UNITS, path_data
from engrave.write.svg import draw, svg

HREF = "{http://www.w3.org/1999/xlink}href"
ALLOWED = {"g", "defs", "use", "path", "rect", "image", "title"}
HOSTILE = "\"'><script>alert(1)</script>&amp;]]>{0}\n\t"
LINE = Path("ML", (0, 0, 10, 0), 1.0)


def tag(element):
    return etree.QName(element).localname


def of_class(markup, name):
    return etree.fromstring(markup).xpath("//*[@class=$name]", name=name)


def test_root_follows_the_contract():
    root = etree.fromstring(svg(sampler()))
    assert (root.get("class"), root.get("role")) == ("engrave", "img")
    assert (root.get("width"), root.get("height")) == ("100.8mm", "50.4mm")
    assert root.get("viewBox") == "0 0 560 280"
    assert (tag(root[0]), root[0].text) == ("title", "Sampler")
    assert {tag(element) for element in root.iterdescendants()} == ALLOWED
    assert not root.xpath("//@style")


def test_every_link_stays_inside_the_file():
    root = etree.fromstring(svg(sampler()))
    ids = root.xpath("//@id")
    links = {element.get(HREF) for element in root.iter() if element.get(HREF)}
    assert len(ids) == len(set(ids))
    assert all(link[1:] in ids or link.startswith("data:image/png;base64,") for link in links)


def test_an_outline_is_defined_once_whatever_its_sizes():
    heads = [Item("notehead", (glyph(size=size),), 0, 0) for size in (40, 30, 40, 20)]
    texts = [Item("words", (words("a a", size=size),), 0, 0) for size in (20, 24)]
    root = etree.fromstring(svg(sheet(*heads, *texts)))
    assert [tag(element) for element in root[1]].count("path") == 2


@pytest.mark.parametrize("face", [EDWIN, LIBERATION, glyph().face])
def test_shortened_outlines_keep_their_shape(face):
    for gid in range(1, 200):
        ours, theirs = RecordingPen(), RecordingPen()
        parse_path(path_data(face, gid), ours)
        scale = UNITS / face.units
        face.font.draw_glyph_with_pen(gid, TransformPen(theirs, (scale, 0, 0, -scale, 0, 0)))
        for pen in (ours, theirs):
            pen.area, pen.box = AreaPen(), BoundsPen(None)
            pen.replay(pen.area)
            pen.replay(pen.box)
        assert ours.area.value == pytest.approx(theirs.area.value, rel=0.03)
        assert ours.box.bounds == pytest.approx(theirs.box.bounds, abs=0.51)


def test_a_glyph_and_a_rectangle_are_one_element_each():
    head = Item("notehead", (Nested((glyph(),), 1, 2),), 10.004, 20)
    stem = Item("stem", (Rect(1, 0, 1.2, -35),), 10, 50)
    markup = svg(sheet(head, stem))
    (use,), (rect,) = of_class(markup, "notehead"), of_class(markup, "stem")
    assert (tag(use), use.get("x"), use.get("y")) == ("use", "11", "22")
    assert [rect.get(name) for name in ("x", "y", "width", "height")] == ["11", "15", "1.2", "35"]


def test_ids_come_from_the_picture():
    def ids(x, **options):
        head = Item("notehead", (glyph(),), x, 0, Source(note=7))
        return set(etree.fromstring(svg(sheet(head), **options)).xpath("//@id"))

    assert ids(1) == ids(1) == ids(1, inline=True)
    assert ids(1).isdisjoint(ids(2))
    assert ids(1, id_prefix="a-") == {f"a-{name}" for name in ids(1)}
    with pytest.raises(OptionError, match="id_prefix"):
        ids(1, id_prefix='"><b')


def test_a_note_drawn_twice_has_its_id_once():
    head = Item("notehead cue", (glyph(),), 0, 0, Source(note=7))
    page = sheet(head, head, Item("stem", (Rect(0, 0, 1, 1),), 0, 0, Source(note=8)))
    assert draw(page).notes.keys() == {7}
    assert svg(page).count(f'id="{draw(page).note_id(7)}"') == 1


def test_default_ink_is_concrete_alone_and_follows_the_text_inline():
    black = Item("wedge", (LINE,), 0, 0, color="#000000")
    inner = Item("words", (Nested((glyph(),), color="#000000FF"),), 0, 0, color="#ff0000")
    page = sheet(black, inner)
    assert "currentColor" not in svg(page)
    assert "#000000" not in svg(page, inline=True)
    assert svg(page, inline=True).count("currentColor") == 3
    chosen = svg(dataclasses.replace(page, ink="#112233"), inline=True)
    assert chosen.count("#112233") == 3


def test_a_colour_reaches_strokes_and_its_alpha_stops_at_an_inner_colour():
    ink = (LINE, Nested((glyph(),), color="#00ff00"))
    (item,) = of_class(svg(sheet(Item("words", ink, 0, 0, color="#FF000080"))), "words")
    assert (item.get("fill"), item.get("fill-opacity")) == ("#ff0000", "0.502")
    assert (item[0].get("stroke"), item[0].get("stroke-opacity")) == ("#ff0000", "0.502")
    assert (item[1].get("fill"), item[1].get("fill-opacity")) == ("#00ff00", "1")


def test_shared_ink_does_not_carry_a_colour_to_the_next_item():
    ink = (LINE,)
    items = [Item("wedge", ink, 0, 0, color=color) for color in (None, "#ff0000", None)]
    strokes = etree.fromstring(svg(sheet(*items))).xpath("//@stroke")
    assert strokes == ["#000000", "#ff0000", "#000000"]


def test_text_stays_text():
    item = Item("lyric", (words("a"),), 0, 0, label=HOSTILE + "\0\1\ud800", id=HOSTILE)
    page = sheet(item, title=HOSTILE)
    (lyric,) = of_class(svg(page), "lyric")
    assert lyric.get("aria-label") == HOSTILE + "\ufffd" * 3
    assert lyric.get("data-id") == HOSTILE
    assert etree.fromstring(svg(page))[0].text == HOSTILE
    web = etree.HTML(html(page, "", svg(page, inline=True)))
    assert web.findtext("head/title") == HOSTILE
    assert not web.xpath("//script")


@pytest.mark.parametrize(
    "item",
    [
        Item("stem", (Rect(0, 0, 1, 1),), 0, 0, color='red" onload="x'),
        Item("stem", (Nested((LINE,), color="url(#a)"),), 0, 0),
        Item("stem", (Rect(0, 0, 1, 1),), math.nan, 0),
        Item("stem", (glyph(),), 0, math.inf),
        Item("image", (picture()._replace(media_type="image/svg+xml"),), 0, 0),
    ],
)
def test_what_is_not_a_colour_a_number_or_a_picture_is_refused(item):
    with pytest.raises(WriteError):
        svg(sheet(item))


def test_blank_glyphs_are_left_out():
    space = glyph()._replace(face=EDWIN, gid=EDWIN.gid(ord(" ")))
    markup = svg(sheet(Item("words", (space,), 0, 0), Item("words", (), 0, 0)))
    assert of_class(markup, "words") == []


def test_a_drawing_holds_the_page_under_what_is_added():
    canvas = drawing(sampler())
    canvas.add(canvas.circle((5, 6), 7))
    root, plain = etree.fromstring(canvas.tostring()), etree.fromstring(svg(sampler()))
    assert root.get("viewBox") == plain.get("viewBox")
    assert [tag(element) for element in root] == ["title", "defs", "g", "defs", "circle"]
    assert [dict(e.attrib) for e in root[2].iter()] == [dict(e.attrib) for e in plain[2].iter()]
