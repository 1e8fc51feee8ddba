"""Scores without a layout, written as pitches, and the heights of what they draw."""

from authored import element, lengths
from engraved import sheet
from reading import attributes, backup, notations, note, sign, solo

STEPS = "CDEFGAB"


def clef(name="G2", on="", octaves=0):
    inner = lengths(sign=name[0], line=name[1], clef_octave_change=octaves)
    return element("clef", inner, on)


def key(fifths):
    return element("key", lengths(fifths=fifths))


def change(inner):
    return element("attributes", inner)


TREBLE = attributes(clef())
GRAND_STAFF = attributes(lengths(staves=2) + clef("G2", 'number="1"') + clef("F4", 'number="2"'))


def tune(pitches, duration=12, more="", **others):
    """Such as "C4 +E4 r G4", all of one length."""
    return "".join(note(pitch, duration, more, **others) for pitch in pitches.split())


def beamed(pitches, duration=6, stem=None, **others):
    first, *inner, last = pitches.split()
    more = lengths(stem=stem) if stem else ""
    values = [(first, "begin"), *[(pitch, "continue") for pitch in inner], (last, "end")]
    levels = range(1, 2 if duration == 6 else 3)
    return "".join(
        note(
            pitch,
            duration,
            more + "".join(element("beam", value, f'number="{n}"') for n in levels),
            **others,
        )
        for pitch, value in values
    )


def starts(tag, number=1, on=""):
    return notations(sign(tag, "start", number, on))


def stops(tag, number=1):
    return notations(sign(tag, "stop", number))


def slurred(pitches, duration=12, on="", **others):
    first, *inner, last = pitches.split()
    return (
        note(first, duration, starts("slur", on=on), **others)
        + tune(" ".join(inner), duration, **others)
        + note(last, duration, stops("slur"), **others)
    )


def tied(pitches, duration=24, **others):
    return "".join(tune(pitches, duration, end("tied"), **others) for end in (starts, stops))


def voices(*music, duration=48):
    return backup(duration).join(music)


def hands(upper, lower):
    """A bar of a grand staff."""
    return voices(upper, lower.replace("<voice>1</voice>", "<voice>5</voice><staff>2</staff>"))


def sung(pitch, text, syllabic="single", duration=12, verse=1, more=""):
    inner = lengths(syllabic=syllabic, text=text) + more
    return note(pitch, duration, element("lyric", inner, f'number="{verse}"'))


def staff(*bars, start=TREBLE, **options):
    """The one page of a solo."""
    return sheet(solo(*bars, start=start), **options)


def height(page, y, staff=0):
    """Down from a staff's top line."""
    return y - page.staves[staff].top


def heights(page, kind):
    """Of the origins of these glyphs."""
    return [height(page, item.baseline) for item in page.all(kind)]


def stem_is_up(page, index=0):
    return page.all("stem")[index].y < page.heads[index].y
