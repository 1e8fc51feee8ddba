"""Each kind of direction, chord symbols and frames, where a file puts them."""

import pytest
from authored import (
    MONO,
    TOP,
    beats,
    directed,
    element,
    frame,
    harmony,
    lengths,
    on_beat_two,
    score,
    second_bar,
    with_picture,
    words,
)
from engraved import near, sheet
from reading import direction, sign

AT = 'default-x="200" default-y="60"'  # (800, 190) on the page
SIGNS = {
    "rehearsal": "A",
    "segno": "",
    "coda": "",
    "dynamics": "<sf/><other-dynamics>p</other-dynamics>",
    "metronome": lengths(beat_unit="quarter", per_minute=60),
    "harp-pedals": element("pedal-tuning", lengths(pedal_step="D", pedal_alter=0)),
    "damp": "",
    "damp-all": "",
    "eyeglasses": "",
    "string-mute": "",
    "scordatura": element("accord", lengths(tuning_step="C", tuning_octave=3), 'string="6"'),
    "accordion-registration": "<accordion-high/>",
    "percussion": "<timpani/>",
    "staff-divide": "",
    "other-direction": "text",
}
TYPES = {"string-mute": 'type="on"', "staff-divide": 'type="down"'}
LINES = {
    "wedge": "crescendo",
    "dashes": "start",
    "bracket": "start",
    "pedal": "start",
    "octave-shift": "down",
    "principal-voice": "start",
}


def signed(tag, on):
    return directed(element(tag, SIGNS[tag], f"{TYPES.get(tag, '')} {on}")).one(tag)


def spanning(tag, start="", stop="", type=None, middle="", **options):
    """From the note at x = 720 to the one at 1020."""
    ends = direction(sign(tag, type or LINES[tag], on=start)), direction(sign(tag, "stop", on=stop))
    return second_bar(beats(ends[0], middle, "", ends[1]), **options)


@pytest.mark.parametrize("tag", SIGNS)
def test_a_sign_stands_at_its_point(tag):
    """Each symbol has its own side bearings, and its own idea of a baseline."""
    drawn = signed(tag, f'{AT} halign="left"')
    assert drawn.left == near(800, 6)
    assert drawn.top < 190 < drawn.bottom + 3
    moved = signed(tag, f'{AT} halign="left" relative-x="-20" relative-y="10" color="#FF0000"')
    assert (moved.x, moved.y) == near((drawn.x - 20, drawn.y - 10))
    assert moved.colors == {"#ff0000"}


@pytest.mark.parametrize("tag", SIGNS)
def test_a_sign_is_aligned_on_its_point(tag):
    corner = signed(tag, f'{AT} halign="right" valign="top"')
    assert (corner.right, corner.top) == near((800, 190), 6)
    middle = signed(tag, f'{AT} halign="center" valign="middle"')
    assert (middle.x, middle.y) == near((800, 190), 4)


def test_a_symbol_follows_its_words_after_a_space():
    mark = directed(words(on=AT) + element("symbol", "segno")).one("words")
    assert [glyph.x for glyph in mark.glyphs] == near([800, 812, 836], 2)


def test_words_and_a_dynamic_read_as_one_line():
    page = directed(words("più", 'default-y="-80"'), element("dynamics", "<f/>"), on="")
    text, dynamic = page.one("words"), page.one("dynamics")
    assert (text.baseline, dynamic.baseline) == near((330, 330))
    assert 0 < dynamic.left - text.right < 12


def test_an_image_has_its_size_and_place():
    on = f'source="a.png" type="image/png" width="50" height="20" {AT} valign="bottom"'
    text = score(beats(), beats("", direction(element("image", on=on))))
    image = sheet(with_picture(text)).one("image")
    assert (image.left, image.right, image.top, image.bottom) == near((800, 850, 170, 190))


def test_a_footnote_and_a_level():
    notes = element("footnote", "HH", f"{AT} {MONO}") + element("level", "ed.", 'bracket="yes"')
    page = directed(lengths(segno=""), more=notes)
    assert page.one("footnote").origin == near((800, 190))
    assert len(page.one("level").glyphs) + len(page.one("level").shapes) == len("[ed.]")


@pytest.mark.parametrize("tag", ["fermata", "segno", "coda"])
def test_a_mark_on_a_barline_is_centred_over_it(tag):
    mark = sheet(score(beats() + element("barline", element(tag)), beats())).one(tag)
    assert mark.x == near(600, 2)
    assert mark.bottom < TOP


# Which notes an octave line spans decides their pitch, so its ends are not as free.
FREE_LINES = [tag for tag in LINES if tag != "octave-shift"]


def test_an_octave_line_runs_between_stated_ends_that_keep_its_notes():
    start, stop = 'default-x="100" default-y="60" color="#FF0000"', 'default-x="390"'
    line = spanning("octave-shift", start, stop).one("octave-shift")
    assert (line.left, line.right) == near((700, 990), 1.5)
    assert line.top - 1 < 190 < line.bottom + 1
    assert line.colors == {"#ff0000"}


@pytest.mark.parametrize("tag", FREE_LINES)
def test_a_line_runs_between_its_stated_ends(tag):
    more = {"pedal": 'line="yes"', "principal-voice": 'symbol="plain"'}.get(tag, "")
    start, stop = f'default-x="100" default-y="60" {more}', f'default-x="450" {more}'
    line = spanning(tag, f'{start} color="#FF0000"', stop).one(tag)
    assert (line.left, line.right) == near((700, 1050), 1.5)
    assert line.top - 1 < 190 < line.bottom + 1
    assert line.colors == {"#ff0000"}


@pytest.mark.parametrize("tag", FREE_LINES)
def test_relative_values_move_each_end_of_a_line(tag):
    more = {"pedal": 'line="yes"', "principal-voice": 'symbol="plain"'}.get(tag, "")
    usual = spanning(tag, more).one(tag)
    moved = spanning(tag, f'relative-x="10" relative-y="5" {more}', 'relative-x="-30"').one(tag)
    assert (moved.left, moved.right, moved.y) == near(
        (usual.left + 10, usual.right - 30, usual.y - 5)
    )


@pytest.mark.parametrize(
    ("type", "start", "stop", "mouth"),
    [("crescendo", 9, 20, 1050), ("diminuendo", 20, 9, 700)],
)
def test_spread_counts_at_a_wedges_open_end(type, start, stop, mouth):
    ends = f'default-x="100" default-y="-80" spread="{start}"', f'default-x="450" spread="{stop}"'
    (line,) = spanning("wedge", *ends, type).one("wedge").shapes
    assert line.points == [near((mouth, 320)), near((1750 - mouth, 330)), near((mouth, 340))]


@pytest.mark.parametrize(
    ("type", "start", "stop", "x"),
    [("crescendo", 'niente="yes"', "", 700), ("diminuendo", "", 'niente="yes"', 1050)],
)
def test_niente_puts_a_circle_at_the_point(type, start, stop, x):
    wedge = spanning("wedge", f'default-x="100" {start}', f'default-x="450" {stop}', type).one(
        "wedge"
    )
    circle = min(wedge.shapes, key=lambda shape: max(shape.xs) - min(shape.xs))
    assert max(circle.xs) - min(circle.xs) == near(max(circle.ys) - min(circle.ys))
    assert (sum(circle.xs) / len(circle.xs), circle.ys[0]) == near((x, wedge.y), 3.5)


@pytest.mark.parametrize("tag", ["wedge", "dashes", "bracket", "octave-shift"])
def test_dash_lengths(tag):
    line_type = 'line-type="dashed"' * (tag in ("wedge", "bracket"))
    line = spanning(tag, f'{line_type} dash-length="11" space-length="4"').one(tag).shapes[0]
    assert line.paint["stroke-dasharray"] == "11 4"


@pytest.mark.parametrize(
    ("end", "top", "bottom"), [("up", 165, 190), ("down", 190, 215), ("none", 190, 190)]
)
def test_a_brackets_line_end_and_end_length(end, top, bottom):
    on = f'line-end="{end}" end-length="25"'
    bracket = spanning("bracket", 'default-y="60" line-end="none"', on).one("bracket")
    assert (bracket.top, bracket.bottom) == near((top, bottom), 1.3)
    assert all(min(jog.xs) == near(bracket.right, 1) for jog in bracket.shapes[1:])


@pytest.mark.parametrize("end", ["both", "arrow"])
def test_line_ends_that_reach_to_both_sides(end):
    bracket = spanning("bracket", f'default-y="60" line-end="{end}"', 'line-end="none"').one(
        "bracket"
    )
    _, jog = bracket.shapes
    assert min(jog.xs) == near(720)
    assert 190 - min(jog.ys) == near(max(jog.ys) - 190)
    assert max(jog.ys) > 193


def test_a_bracket_slopes_between_two_stated_heights():
    ends = ('default-x="100" default-y="30" line-end="none"', 'default-x="450" default-y="60"')
    (line,) = spanning("bracket", *ends).one("bracket").shapes
    assert line.points == [near((700, 220)), near((1050, 190))]


def test_pedal_signs_stand_at_their_points():
    ends = ('default-x="100" default-y="-90" line="no"', 'default-x="450" default-y="-95"')
    down, up = spanning("pedal", *ends).across("pedal")
    assert (*down.origin, *up.origin) == near((700, 340, 1050, 345))


def test_a_pedal_change_is_a_notch_in_the_line():
    change = direction(sign("pedal", "change", on='line="yes" default-x="230"'))
    page = spanning("pedal", 'line="yes" default-y="-90"', 'line="yes"', middle=change)
    (line,) = page.one("pedal").shapes
    assert max(line.ys) == near(340)
    assert [x for x, y in line.points if y < 335][1:-1] == near([830])


def test_an_endings_height_hook_and_text():
    on = f'number="1" default-y="50" end-length="30" text-x="8" text-y="-22" {MONO}'
    start = element("barline", element("ending", "I", f'type="start" {on}'), 'location="left"')
    stop = element("barline", '<ending number="1" type="stop"/>')
    ending = second_bar(start + beats() + stop).one("ending")
    (line,) = ending.shapes
    assert line.ys == near([230, 200, 200, 230])
    assert (line.xs[0], line.xs[-1]) == near((600, 1100), 4)
    assert ending.origin == near((line.xs[0] + 8, 222))


def test_a_chord_symbol_counts_from_its_bar():
    symbol = on_beat_two(harmony(on=f'{AT} relative-x="5" {MONO}')).one("harmony")
    assert symbol.origin == near((805, 190))


@pytest.mark.parametrize(("more", "x"), [("", 820), (lengths(offset=6), 870)])
def test_a_chord_symbol_starts_at_its_moment(more, x):
    assert on_beat_two(harmony(more=more)).one("harmony").origin[0] == near(x, 1)


def test_a_chord_symbol_may_stand_below_or_be_hidden():
    assert on_beat_two(harmony(on='placement="below"')).one("harmony").top > TOP + 40
    assert on_beat_two(harmony(on='print-object="no"')).all("harmony") == []


def grid(item):
    """The left, top, right and bottom of a frame's six strings."""
    last, first = item.shapes[0], item.shapes[5]
    return sum(first.xs) / 4, min(first.ys), sum(last.xs) / 4, max(last.ys)


@pytest.mark.parametrize(
    ("on", "x", "edge"),
    [
        ('halign="left" valign="top"', 810, "top"),
        ('halign="center" valign="middle"', 785, "y"),
        ('halign="right" valign="bottom"', 760, "bottom"),
    ],
)
def test_a_frame_counts_from_its_chord_symbol_and_has_its_size(on, x, edge):
    diagram = frame(f'default-x="10" default-y="120" width="50" height="60" {on}')
    page = on_beat_two(harmony(on='default-x="200" default-y="190"', more=diagram))
    left, top, right, bottom = grid(drawn := page.one("frame"))
    assert (left, right - left, bottom - top) == near((x, 50, 60))
    assert getattr(drawn, edge) == near(130, 0.5)


def test_a_chord_symbol_is_centred_over_its_frame_and_both_over_the_note():
    page = on_beat_two(harmony(more=frame()))
    symbol, diagram = page.one("harmony"), page.one("frame")
    left, _, right, _ = grid(diagram)
    assert (symbol.x, (left + right) / 2) == near((826, 826), 1.5)
    assert symbol.bottom < diagram.top < diagram.bottom < 245


@pytest.mark.parametrize(("wanted", "count"), [("yes", 1), ("no", 0)])
def test_print_frame(wanted, count):
    page = on_beat_two(harmony(on=f'print-frame="{wanted}"', more=frame()))
    assert (len(page.all("frame")), len(page.all("harmony"))) == (count, 1)


def test_figured_bass_counts_from_its_bar():
    figure = element("figure", lengths(figure_number=6))
    figures = on_beat_two(element("figured-bass", figure, 'default-x="200" default-y="-90"'))
    assert figures.one("figured-bass").left == near(800, 3)
    assert figures.one("figured-bass").baseline == near(340)
