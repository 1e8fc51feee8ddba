"""Ways to damage a score: in its bytes, its elements, values and attributes, or its ABC."""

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


ABC_SIGNS = (
    *"|:[]{}()!+\"&$\\-<>^_=,'./~%*y zxZXHTuv0123579", "\n", "\n\n", "\\\n", "|:", ":|", "::", "[1",
    "|2", "[1-3,5", "[|]", "(3", "(5:4:2", "(3::99", "(&", "&)", "&&", "{/g}", "{}", "[]",
    "[CEG]-", "Z4", "X2", "A0", "A5", "A2/3", "A99999", "A/999",
    "!f!", "^/c", "c''''''", "C,,,,,,", ">>>", '"Am7/G"',
    '"G(Em)"', '"<(" ">)"', '"_a\\nb"', '"\\u0000$1"', "!trill(!", "!trill)!", "!<(!", "!<)!",
    "!8va(!", "!8va)!", "!ped!", "!~(!", "!~)!", "!segno!", "!D.S.!", "!D.C.!", "!fine!", "!coda!",
    "!dacoda!", "!arpeggio!", "!///!", "!invisible!", "!longphrase!", "+CEG+", "=3D", "é", "٣", "²",
)  # fmt: skip
ABC_FIELDS = (
    "X:1", "X:", "T:Ünë $1x", "C:\\'e", "K:", "K:F#lyd", "K:Cb exp _b ^^f", "K:Hp", "K:B#lyd",
    "K:bass middle=d", "K:perc stafflines=1", "K:clef=none stafflines=0", "K:treble-8 octave=4",
    "K:C transpose=-13", "M:none", "M:C|", "M:(2+3)/8", "M:999/1", "M:1/999", "M:0/0", "L:1/512",
    "L:4/1", "L:1/3", "Q:1/4=0", 'Q:"a" 1/4 3/8=50 "b"', "Q:9999", "P:A", "P:B", "P:(AB)3A", "V:1",
    "V:2 bass", 'V:3 name="a\\nb" stem=down merge', "w:a-b_ c|* d~e \\", "w:", "+:la la", "W:la",
    's:!f! * "G" | T', 'U:T="^+"', "m:qn2=n{o}n", "I:score {1 *2|3}", "I:staves [(1 2) 3]",
    "I:score 2", "I:linebreak $", "I:MIDI program 2 40", "I:MIDI voice 2 mute", "I:newpage",
    "I:MIDI channel 10", "I:text words", "I:begintext", "I:scale 4", "I:pagewidth 1cm",
    "I:leftmargin 99in", "I:titlefont a 200", "I:barsperstaff 1", "I:setbarnb 0", "I:measurenb 1",
    "I:writefields NXR", "I:writeout-accidentals all", "I:graceslurs", "I:abc-include /x",
)  # fmt: skip


def mutated_abc(rng, text, donor):
    for _ in range(rng.choice((1, 2, 4, 8, 30))):
        start = rng.randrange(len(text) + 1)
        stop = start + rng.choice((0, 0, 0, 1, 3, 40))
        field, lent = rng.choice(ABC_FIELDS), rng.randrange(len(donor))
        text = text[:start] + rng.choice((
            rng.choice(ABC_SIGNS), rng.choice(ABC_SIGNS), rng.choice(ABC_SIGNS) * 9, "",
            f"\n{field}\n", f"[{field}]", f"\n{field[:2]}{any_value(rng)}\n",
            text[start:stop] * 3, donor[lent : lent + 60],
        )) + text[stop:]  # fmt: skip
    return text.encode(rng.choice(("utf-8", "utf-8", "latin-1", "utf-16")), "replace")


def mutated_bytes(rng, data):
    data = bytearray(data)
    for _ in range(rng.choice((1, 1, 3))):
        start = rng.randrange(len(data) + 1)
        stop = start + rng.choice((0, 1, 1, 8, 200))
        data[start:stop] = rng.choice((b"", rng.randbytes(1), data[start:stop] * 2, b"-", b"9"))
    return bytes(data[: rng.randrange(len(data) + 1)] if rng.random() < 0.1 else data)
