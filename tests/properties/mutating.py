"""Ways to damage a score: in its bytes, its elements, its values and its attributes."""

from copy import deepcopy

from lxml import etree

SMALL = ("0", "1", "2", "3", "4", "5", "7", "9", "12", "16", "31", "-1", "-3", "0.5", "2.5")
LENGTHS = ("0", "0.001", "1", "-1", "10", "-25", "40", "-80", "150", "499", "-999", "3000")
EXTREMES = ("99999", "-99999", "1e9", "1e308", "1e-320", "-0", "9" * 30, "NaN", "INF", "-INF")
WORDS = (
    "", " ", "\n", "x", "yes", "no", "start", "stop", "continue", "begin", "end", "up", "down",
    "none", "left", "middle", "right", "single", "double", "whole", "maxima", "1024th", "TAB",
    "percussion", "forward hook", "3+2", "1, 2", "٣", "²", "a\nb\n", "שלום", "♭♩𝄞", "\u0301",
    "<&\"'>", "wide " * 80,
)  # fmt: skip
YES_NO = ("yes", "no")
ALIGNS = ("left", "center", "right")
ENCLOSURES = ("rectangle", "square", "oval", "circle", "bracket", "triangle", "decagon", "none")
ATTRIBUTES = {
    **dict.fromkeys(("default-x", "default-y", "relative-x", "relative-y"), LENGTHS),
    **dict.fromkeys(("bezier-x", "bezier-y", "width", "height", "spread", "end-length"), LENGTHS),
    **dict.fromkeys(("font-size", "rotation", "line-height", "dash-length"), LENGTHS),
    **dict.fromkeys(("space-length", "staff-spacing", "text-x", "text-y"), LENGTHS),
    **dict.fromkeys(("underline", "overline", "line-through", "letter-spacing"), SMALL),
    **dict.fromkeys(("number", "blank-page", "page-number", "page", "times", "slashes"), SMALL),
    **dict.fromkeys(("print-object", "print-dot", "print-spacing", "print-lyric"), YES_NO),
    **dict.fromkeys(("parentheses", "bracket", "new-system", "new-page", "directive"), YES_NO),
    **dict.fromkeys(("implicit", "measure", "line", "niente", "after-barline", "slash"), YES_NO),
    "halign": ALIGNS,
    "justify": ALIGNS,
    "valign": ("top", "middle", "bottom", "baseline"),
    "placement": ("above", "below"),
    "orientation": ("over", "under"),
    "location": ("left", "middle", "right"),
    "enclosure": ENCLOSURES,
    "size": ("cue", "large", "grace-cue", "8", "15", "22"),
    "line-type": ("solid", "dashed", "dotted", "wavy"),
    "line-shape": ("straight", "curved"),
    "color": ("#FF0000", "#00000000", "#80123456", "red"),
    "font-family": ("Maestro", "music", "Times New Roman, serif", "monospace", ","),
    "dir": ("rtl", "lro", "rlo"),
    "smufl": ("gClef", "space", "noteheadNull", "noSuchGlyph"),
    "system": ("only-top", "also-top", "also-bottom"),
}
# Elements that send layout down other paths, by the element that they go into.
INSERTS = {
    "note": (
        "<chord/>", "<grace/>", '<grace steal-time-previous="20"/>', "<cue/>", "<dot/>", "<rest/>",
        "<staff>2</staff>", "<voice>3</voice>", "<stem>up</stem>", "<stem>down</stem>",
        "<stem>none</stem>", '<beam number="1">begin</beam>', '<beam number="1">end</beam>',
    ),
    "attributes": (
        "<staves>3</staves>", "<clef><sign>TAB</sign></clef>",
        "<staff-details><staff-lines>1</staff-lines><staff-size>60</staff-size></staff-details>",
        '<staff-details print-object="no"/>',
        "<measure-style><multiple-rest>2</multiple-rest></measure-style>",
        '<measure-style><slash type="start"/></measure-style>',
    ),
    "measure": (
        '<print new-system="yes"/>', '<print new-page="yes"/>',
        "<backup><duration>1</duration></backup>", "<forward><duration>1</duration></forward>",
    ),
}  # fmt: skip


def any_value(rng):
    return rng.choice(rng.choice((SMALL, SMALL, LENGTHS, EXTREMES, WORDS)))


def drop(rng, node, donor):
    node.getparent().remove(node)


def repeat(rng, node, donor):
    for _ in range(rng.choice((1, 1, 2, 12)) if len(list(node.iter())) < 40 else 1):
        node.addnext(deepcopy(node))


def swap(rng, node, donor):
    parent = node.getparent()
    parent.insert(rng.randrange(len(parent)), node)


def graft(rng, node, donor):
    """Takes a child of a like element of the other score, so that it mostly makes sense."""
    parent = node.getparent()
    children = [child for like in donor.iter(parent.tag) for child in like]
    node.addnext(deepcopy(rng.choice(children or list(donor.iterdescendants()))))


def insert(rng, node, donor):
    for parent in node.iterancestors(*INSERTS):
        child = etree.fromstring(rng.choice(INSERTS[parent.tag]))
        parent.insert(rng.randint(0, len(parent)), child)
        return


def change_value(rng, node, donor):
    """To a wrong value, or to that of a like element."""
    leaf = rng.choice([each for each in node.iter() if not len(each)])
    likes = [like.text for like in donor.iter(leaf.tag)]
    leaf.text = rng.choice(likes) if likes and rng.random() < 0.3 else any_value(rng)


def change_attribute(rng, node, donor):
    for each in (node, *node.iterancestors()):
        if each.attrib:
            name = rng.choice(each.keys())
            if rng.random() < 0.2:
                del each.attrib[name]
            else:
                each.set(name, any_value(rng))
            return


def add_attributes(rng, node, donor):
    """To one element, or to all of its kind; positions are the likeliest."""
    names = list(ATTRIBUTES)
    nodes = [node] if rng.random() < 0.6 else list(node.getroottree().iter(node.tag))
    for name in rng.sample(names + names[:4] * 5, rng.choice((1, 2, 5))):
        for each in nodes:
            each.set(name, rng.choice(ATTRIBUTES[name]) if rng.random() < 0.85 else any_value(rng))


CHANGES = (drop, repeat, swap, graft, graft, insert, change_value, change_attribute, add_attributes)


def mutated_tree(rng, root, donor):
    root = deepcopy(root)
    for _ in range(rng.choice((1, 2, 4, 8, 20))):
        kinds = {}
        for node in root.iterdescendants():
            kinds.setdefault(node.tag, []).append(node)
        if kinds:  # the kind is chosen first, or nearly every change would be to a pitch
            rng.choice(CHANGES)(rng, rng.choice(rng.choice(list(kinds.values()))), donor)
    return etree.tostring(root, encoding="utf-8")


def mutated_bytes(rng, data):
    data = bytearray(data)
    for _ in range(rng.choice((1, 1, 3))):
        start = rng.randrange(len(data) + 1)
        stop = start + rng.choice((0, 1, 1, 8, 200))
        data[start:stop] = rng.choice((b"", rng.randbytes(1), data[start:stop] * 2, b"-", b"9"))
    return bytes(data[: rng.randrange(len(data) + 1)] if rng.random() < 0.1 else data)
