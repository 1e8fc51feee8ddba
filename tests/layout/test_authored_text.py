"""Positions and formatting of words, on the page. The note that they belong to is at x = 820."""

import pytest
from authored import (
    TOP,
    beats,
    directed,
    element,
    header,
    lengths,
    on_beat_two,
    placed,
    score,
    second_bar,
    words,
)
from engraved import near, sheet
from reading import PIANO, direction, forward

import engrave

AT = 'default-x="200" default-y="60"'  # (800, 190) on the page
# Liberation Mono's own measures, at 20 tenths to the em.
ASCENT, DESCENT, CAPITALS = 20 * 1705 / 2048, 20 * 615 / 2048, 20 * 1349 / 2048


def drawn(on="", text="HH", **options):
    return directed(words(text, f"{AT} {on}"), **options).one("words")


def origins(item):
    return [value for glyph in item.glyphs for value in glyph[:2]]


def outline(on, head=None):
    return directed(element("words", "H", on), head=head).one("words").glyphs[0].outline


def test_default_x_counts_from_the_bar_and_default_y_up_from_the_top_line():
    assert origins(drawn()) == near([800, 190, 812, 190])


def test_in_a_systems_first_bar_default_x_counts_from_the_start_of_the_staff():
    page = sheet(score(beats(direction(words(on=AT))), beats()))
    assert page.one("words").origin == near((300, 190))


def test_default_y_counts_from_the_directions_own_staff():
    mark = direction(words(on='default-y="-70"'), more="<staff>2</staff>")
    assert on_beat_two(mark, start=PIANO).one("words").origin == near((820, 370 + 70))


def test_relative_values_add_to_default_ones():
    assert drawn('relative-x="-7" relative-y="9"').origin == near((793, 181))


@pytest.mark.parametrize("side", ["above", "below"])
def test_relative_values_move_a_mark_from_our_own_place(side):
    usual, moved = (
        directed(words(on=on), on=f'placement="{side}"').one("words")
        for on in ("", 'relative-x="13" relative-y="6"')
    )
    assert usual.origin[0] == near(820)
    assert moved.origin == near((833, usual.baseline - 6))


def test_placement_chooses_the_side():
    assert TOP - 30 < directed(words()).one("words").bottom < TOP
    assert TOP + 40 < directed(words(), on='placement="below"').one("words").top < TOP + 70


def test_default_y_wins_over_placement():
    assert directed(words(on=AT), on='placement="below"').one("words").origin == near((800, 190))


@pytest.mark.parametrize(("offset", "x"), [(12, 920), (6, 870), (-12, 720), (-24, 720)])
def test_offset_moves_a_direction_within_its_bar(offset, x):
    assert directed(words(), more=lengths(offset=offset)).one("words").origin[0] == near(x)


def test_default_x_wins_over_offset():
    assert drawn(more=lengths(offset=12)).origin == near((800, 190))


def test_a_directive_starts_at_the_time_signature():
    mark = direction(words(), on='directive="yes" placement="above"')
    page = sheet(score(beats(mark), beats(mark)))
    first, second = page.across("words")
    assert first.origin[0] == near(page.one("time").left, 1)
    assert second.origin[0] == near(720)


def test_default_x_wins_over_directive():
    page = sheet(score(beats(direction(words(on=AT), on='directive="yes"')), beats()))
    assert page.one("words").origin == near((300, 190))


@pytest.mark.parametrize(
    ("on", "x"),
    [
        ('halign="center"', 788),
        ('halign="right"', 776),
        ('justify="center"', 788),
        ('justify="right"', 776),
        ('justify="right" halign="left"', 800),
    ],
)
def test_halign_defaults_to_justify(on, x):
    assert drawn(on).origin == near((x, 190))


def test_lines_are_justified_within_the_aligned_block():
    block = drawn('halign="right" justify="center" line-height="150"', "HHH\nH")
    assert origins(block) == near([764, 190, 776, 190, 788, 190, 776, 220])


def test_runs_are_aligned_as_one_text():
    larger = element("words", "H", 'font-family="monospace" font-size="20"')
    block = directed(words(on=f'{AT} halign="right"') + larger).one("words")
    assert origins(block) == near([752, 190, 764, 190, 776, 190])


@pytest.mark.parametrize(
    ("on", "first_baseline"),
    [
        ("", 190),
        ('valign="baseline"', 190 - 30),
        ('valign="top"', 190 + ASCENT),
        ('valign="bottom"', 190 - DESCENT - 30),
        ('valign="middle"', 190 + ASCENT - (ASCENT + 30 + DESCENT) / 2),
    ],
)
def test_valign_over_two_lines(on, first_baseline):
    assert drawn(f'{on} line-height="150"', "H\nH").baseline == near(first_baseline)


@pytest.mark.parametrize(
    ("on", "expected"),
    [
        ('rotation="90"', [800, 190, 800, 202]),
        ('rotation="-90"', [800, 190, 800, 178]),
        ('rotation="180" halign="center"', [812, 190, 800, 190]),
        ('rotation="30" halign="right"', [800 - 20.78, 178, 800 - 10.39, 184]),
    ],
)
def test_rotation_is_clockwise_about_the_alignment_point(on, expected):
    assert origins(drawn(on)) == near(expected)


@pytest.mark.parametrize(
    ("shape", "corners"),
    [
        *[("rectangle", 4), ("square", 4), ("triangle", 3), ("diamond", 4), ("pentagon", 5)],
        *[("hexagon", 6), ("heptagon", 7), ("octagon", 8), ("nonagon", 9), ("decagon", 10)],
        *[("oval", None), ("circle", None), ("bracket", 4), ("inverted-bracket", 4)],
    ],
)
def test_an_enclosure_surrounds_its_text_and_turns_with_it(shape, corners):
    plain, enclosed = drawn(), drawn(f'enclosure="{shape}"')
    assert enclosed.origin == near((800, 190))
    assert enclosed.left < plain.left < plain.right < enclosed.right
    assert enclosed.top < plain.top < plain.bottom < enclosed.bottom
    (line,) = enclosed.shapes
    assert corners in (None, len(line.points))
    if shape in ("square", "circle"):
        assert enclosed.width == near(enclosed.height)
    (turned,) = drawn(f'enclosure="{shape}" rotation="90"').shapes
    assert turned.points == [near((800 - (y - 190), 190 + (x - 800))) for x, y in line.points]


def test_runs_share_one_enclosure():
    boxed = 'enclosure="rectangle"'
    (box,) = directed(words(on=f"{AT} {boxed}") + words(on=boxed)).one("words").shapes
    assert min(box.xs) < 800 < 848 < max(box.xs)


@pytest.mark.parametrize(("on", "boxes"), [("", 1), ('enclosure="none"', 0)])
def test_a_rehearsal_mark_is_boxed_unless_it_says_not(on, boxes):
    assert len(directed(element("rehearsal", "A", on)).one("rehearsal").shapes) == boxes


@pytest.mark.parametrize("count", [0, 1, 2, 3])
@pytest.mark.parametrize(
    ("name", "highest", "lowest"),
    [("underline", 190, 202), ("overline", 160, 190 - CAPITALS), ("line-through", 177, 190)],
)
def test_decorations(name, highest, lowest, count):
    lines = drawn(f'{name}="{count}"').shapes
    assert len({min(line.ys) for line in lines}) == count
    for line in lines:
        assert (min(line.xs), max(line.xs)) == near((800, 824))
        assert highest < min(line.ys) < max(line.ys) < lowest


@pytest.mark.parametrize(("spacing", "step"), [("normal", 12), ("0.5", 22), ("-0.1", 10)])
def test_letter_spacing_is_in_ems(spacing, step):
    assert origins(drawn(f'letter-spacing="{spacing}"')) == near([800, 190, 800 + step, 190])


def test_normal_line_height_is_what_the_specification_recommends():
    first, second = drawn('line-height="normal"', "H\nH").glyphs
    assert 20 <= second.y - first.y <= 24


def test_preserved_spaces_take_room():
    assert origins(drawn('xml:space="preserve"', "  H  H")) == near([824, 190, 860, 190])


@pytest.mark.parametrize(
    ("dir", "text", "seen"),
    [("ltr", "A אב", "A בא"), ("rtl", "A אב", "בא A"), ("lro", "אב", "אב"), ("rlo", "AB", "BA")],
)
def test_dir_orders_the_letters(dir, text, seen):
    letters = sorted(drawn(f'dir="{dir}"', text).glyphs)
    alone = [drawn(text=letter).glyphs[0].outline for letter in seen.replace(" ", "")]
    assert [letter.outline for letter in letters] == alone
    assert letters[0].x == near(800)


def test_the_language_chooses_the_letter_forms():
    italic = 'font-family="Times New Roman" font-style="italic"'
    russian, serbian = (
        directed(element("words", "т", f'{italic} xml:lang="{lang}"')).one("words").glyphs[0]
        for lang in ("ru", "sr")
    )
    assert russian.outline != serbian.outline


def test_a_character_that_no_font_has_is_named():
    document = engrave.render(score(beats(direction(words("H\U0010fffd")))))
    assert ["10FFFD" in warning.message for warning in document.warnings] == [True]


@pytest.mark.parametrize(("size", "advance"), [("5", 6), ("17.5", 21), ("medium", 14.4)])
def test_font_size_is_in_points(size, advance):
    mark = element("words", "HH", f'font-family="monospace" font-size="{size}"')
    first, second = directed(mark).one("words").glyphs
    assert second.x - first.x == near(advance)


def test_css_sizes_grow():
    sizes = ("xx-small", "x-small", "small", "medium", "large", "x-large", "xx-large")
    marks = (element("words", "H", f'font-size="{size}"') for size in sizes)
    heights = [directed(mark).one("words").height for mark in marks]
    assert heights == sorted(set(heights))


@pytest.mark.parametrize(
    ("family", "ems"),
    [
        ("Times New Roman", 0.444),
        ("Arial", 0.556),
        ("sans-serif", 0.556),
        ("Courier", 0.6),
        ("No Such Face, Helvetica, monospace", 0.556),
    ],
)
def test_font_families_have_the_widths_of_the_faces_that_they_name(family, ems):
    mark = element("words", "ee", f'font-family="{family}" font-size="50"')
    first, second = directed(mark).one("words").glyphs
    assert second.x - first.x == near(100 * ems, 0.2)


def test_weight_and_style_choose_four_faces():
    bold, italic = 'font-weight="bold"', 'font-style="italic"'
    assert len({outline(on) for on in ("", bold, italic, f"{bold} {italic}")}) == 4


def test_the_files_default_fonts():
    fonts = '<word-font font-family="monospace" font-size="20"/>'
    fonts += '<lyric-font font-family="monospace" font-size="15"/>'
    bar = direction(lengths(words="HH")) + placed(220, more="<lyric><text>HH</text></lyric>")
    page = second_bar(bar + forward(36), head=header(fonts))
    for kind, advance in (("words", 24), ("lyric", 18)):
        first, second = page.one(kind).glyphs
        assert second.x - first.x == near(advance)


def test_the_files_music_font():
    def clef(family, **options):
        head = header(f'<music-font font-family="{family}"/>')
        return second_bar(beats(), head=head, **options).one("clef").glyphs[0].outline

    assert clef("Leland") == clef("Maestro", music_font="Leland") != clef("Maestro")


def test_colour_has_its_alpha_first():
    mark = drawn('color="#40800080" enclosure="rectangle"')
    letter, box = mark.glyphs[0].paint, mark.shapes[0].paint
    assert mark.colors == {"#800080"}
    assert [float(letter["fill-opacity"]), float(box["stroke-opacity"])] == near([0.25] * 2, 0.01)
