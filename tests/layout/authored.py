"""Scores that carry a layout, in round numbers.

The page is 1200 by 1600 tenths with margins of 100, and a point is two tenths. The first top line
lies at y = 100 + 150. Two bars of 500 fill a system, so the second starts at x = 600, and a bar's
four beats stand 120, 220, 320 and 420 into it.
"""

from engraved import sheet
from reading import START, container, direction, encoding, ensemble, notations, note, png, zipped

TOP = 250
BEATS = (120, 220, 320, 420)
# Every letter of this face advances by 0.6 em: 12 tenths at this size.
MONO = 'font-family="monospace" font-size="10"'
NEW_SYSTEM, NEW_PAGE = '<print new-system="yes"/>', '<print new-page="yes"/>'


def element(tag, inner="", on=""):
    return f"<{tag} {on}>{inner}</{tag}>"


def lengths(**values):
    return "".join(element(name.replace("_", "-"), value) for name, value in values.items())


def margins(left=100, right=100, top=100, bottom=100, type="both"):
    inner = lengths(left_margin=left, right_margin=right, top_margin=top, bottom_margin=bottom)
    return element("page-margins", inner, f'type="{type}"')


def page_layout(width=1200, height=1600, sides=None):
    size = lengths(page_height=height, page_width=width)
    return element("page-layout", size + (sides or margins()))


def system_layout(left=0, right=0, more="", **distances):
    sides = element("system-margins", lengths(left_margin=left, right_margin=right))
    return element("system-layout", sides + lengths(**distances) + more)


def staff_layout(distance, on=""):
    return element("staff-layout", lengths(staff_distance=distance), on)


def header(more="", *, page=None, system=None, software="Finale v26", millimetres=7.05556):
    scaling = element("scaling", lengths(millimeters=millimetres, tenths=40))
    system = system or system_layout(system_distance=120, top_system_distance=150)
    layout = scaling + (page or page_layout()) + system + staff_layout(80)
    return encoding(element("software", software)) + element("defaults", layout + more)


def placed(x, pitch="G4", duration=12, more="", on="", **others):
    return note(pitch, duration, more, on=f'default-x="{x}" {on}', **others)


def beats(*before, pitch="G4", xs=BEATS, **others):
    """Four quarter notes, with what comes before each and after the last."""
    notes = [*(placed(x, pitch, **others) for x in xs), ""]
    return "".join(a + b for a, b in zip((*before, *[""] * 5), notes, strict=False))


def measures(*bars, start=START, width=500):
    """A width may be given for each bar; None leaves it out."""
    widths = width if isinstance(width, tuple) else [width] * len(bars)
    return [
        element("measure", start * (n == 1) + bar, f'number="{n}"' + f' width="{w}"' * bool(w))
        for n, (bar, w) in enumerate(zip(bars, widths, strict=True), 1)
    ]


def score(*bars, head=None, listing=None, **others):
    return ensemble(measures(*bars, **others), header=head or header(), listing=listing)


def with_picture(text):
    """An archive that also holds a.png, of two pixels by three."""
    return zipped(container("score.xml") | {"score.xml": text, "a.png": png(2, 3)})


def second_bar(content, head=None, start=START, **options):
    """The page of one system, whose second bar holds this."""
    return sheet(score(beats(), content, head=head, start=start), **options)


def on_beat_two(content, **options):
    """Just before the note at x = 820."""
    return second_bar(beats("", content), **options)


def directed(*items, on='placement="above"', more="", **options):
    return on_beat_two(direction(*items, on=on, more=more), **options)


def on_note(more="", on="", pitch="G4", **options):
    """The second bar holds one note, at x = 820, with this in it."""
    return second_bar(placed(220, pitch, 24, more, on) + placed(420, "r", 24), **options)


def notated(inner, **options):
    return on_note(notations(inner), **options)


def words(text="HH", on=""):
    return element("words", text, f"{MONO} {on}")


def lyric(text="HH", on="", syllabic="single", more=""):
    return element("lyric", lengths(syllabic=syllabic) + element("text", text, MONO) + more, on)


def harmony(root="C", kind="major", on="", more=""):
    return element(
        "harmony", element("root", lengths(root_step=root)) + lengths(kind=kind) + more, on
    )


def frame(on=""):
    stop = element("frame-note", lengths(string=2, fret=1))
    return element("frame", lengths(frame_strings=6, frame_frets=4) + stop, on)
