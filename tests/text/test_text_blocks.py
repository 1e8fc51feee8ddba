import math
import random

import pytest
from pytest import approx
from stencil_probe import (
    ASCENT,
    DESCENT,
    H_ADVANCE,
    H_LEFT,
    H_RIGHT,
    H_TOP,
    glyphs,
    left_to_right,
    letter,
    letters,
    make_kit,
    of_type,
    rects,
)

from engrave.display.ink import Path
from engrave.layout.core.enclosure import POLYGONS, SHAPES
from engrave.layout.core.formatting import formatted
from engrave.layout.core.roles import REHEARSAL, WORDS
from engrave.layout.core.stencil import rectangle
from engrave.layout.core.text import plain_text, text_block
from engrave.score.formatting import Font, Format, Run

ALEF, BET, GIMEL = "אבג"


def text(words, role=WORDS, **format):
    return plain_text(words, role, make_kit(), Format(**format))


def block(*runs, **alignment):
    return text_block(runs, WORDS, make_kit(), **alignment)


def test_the_box_is_tight_and_the_advance_is_the_fonts():
    stencil = text("HH")
    assert stencil.box() == approx((H_LEFT, H_TOP, H_ADVANCE + H_RIGHT, 0))
    assert (stencil.advance, stencil.label) == (approx(2 * H_ADVANCE), "HH")


def test_spaces_advance_without_ink():
    assert text(" H ").box() == approx((5.56 + H_LEFT, H_TOP, 5.56 + H_RIGHT, 0))
    assert (text("  ").ink, text("  ").advance) == ((), approx(11.12))
    assert not text("").ink and not block().ink and not text("H", visible=False).ink


@pytest.mark.parametrize("words", ["Allegro ma non troppo", "Übermaß, “öffnet”", "Жук"])
@pytest.mark.parametrize("halign", ["left", "center", "right"])
def test_the_short_way_sets_what_the_long_way_does(words, halign):
    short, long = plain_text(words, WORDS, make_kit(), halign=halign), text(words, halign=halign)
    assert letters(short) == letters(long)
    assert (short.box(), short.advance, short.label) == (long.box(), long.advance, long.label)


@pytest.mark.parametrize(
    ("format", "x"),
    [
        ({"halign": "center"}, -H_ADVANCE),
        ({"halign": "right"}, -2 * H_ADVANCE),
        ({"justify": "right"}, -2 * H_ADVANCE),
        ({"justify": "right", "halign": "left"}, 0),
    ],
)
def test_halign_goes_by_advances_and_defaults_to_justify(format, x):
    assert letters(text("HH", **format))[0].x == approx(x)


def test_the_file_overrides_the_callers_alignment():
    stated = Run("H", Format(halign="left", valign="baseline"))
    assert letters(block(stated, halign="right", valign="top"))[0][1:3] == (0, 0)
    default = letters(block(Run("H"), halign="right", valign="top"))[0]
    assert default[1:3] == approx((-H_ADVANCE, ASCENT))


@pytest.mark.parametrize(
    ("valign", "first"),
    [
        (None, 0),
        ("baseline", -24),
        ("top", ASCENT),
        ("bottom", -24 - DESCENT),
        ("middle", (ASCENT - 24 - DESCENT) / 2),
    ],
)
def test_valign_over_two_lines(valign, first):
    assert [each.y for each in letters(text("H\nH", valign=valign))] == approx([first, first + 24])


def test_lines_are_justified_within_an_aligned_block():
    xs = [each.x for each in letters(text("HHH\nH", justify="center", halign="right"))]
    assert xs == approx([-3 * H_ADVANCE, -2 * H_ADVANCE, -H_ADVANCE, -2 * H_ADVANCE])


def test_line_height_blank_lines_and_mixed_sizes():
    assert letters(text("H\nH", line_height=150))[1].y == approx(30)
    assert letters(text("H\r\n\nH"))[1].y == approx(48)
    large = Run("H", Format(font=Font(size=20)))
    assert letters(block(Run("H\n"), large))[1].y == approx(DESCENT + 8 + 2 * ASCENT)


def test_runs_follow_one_another_in_their_own_fonts_and_colours():
    red, blue = Format(color="#ff0000"), Format(color="#0000ff", font=Font(size=20, bold=True))
    first, second = letters(block(Run("H", red), Run("H", blue)))
    assert first.color is None  # the item's own colour is not repeated
    assert (second.x, second.size) == approx((H_ADVANCE, 40))
    assert (second.font, second.color) == ("edwin-bold", "#0000ff")


def test_positions_do_not_change_the_stencil():
    kit = make_kit()
    moved = Format(default_x=5, default_y=7, relative_x=1, relative_y=2, id="a")
    assert plain_text("H", WORDS, kit, moved) is plain_text("H", WORDS, kit)


def test_letter_spacing_goes_between_letters_and_opens_ligatures():
    spaced = text("HH", letter_spacing=0.5, underline=1)
    assert letters(spaced)[1].x == approx(H_ADVANCE + 10)
    assert spaced.advance == rects(spaced)[0][2] == approx(2 * H_ADVANCE + 10)
    assert [each.text for each in letters(text("fi"))] == ["fi"]
    assert [each.text for each in letters(text("fi", letter_spacing=0.1))] == ["f", "i"]


@pytest.mark.parametrize(
    ("format", "middles"),
    [
        ({"underline": 1}, [2.6]),
        ({"underline": 3}, [2.6, 4.8, 7.0]),
        ({"overline": 2}, [-17, -19.2]),
        ({"line_through": 1}, [-5.2]),
        ({"line_through": 2}, [-6.3, -4.1]),
    ],
)
def test_decorations(format, middles):
    assert rects(text("H", **format)) == [approx((0, y - 0.5, H_ADVANCE, y + 0.5)) for y in middles]


def test_rotation_is_clockwise_about_the_alignment_point():
    assert text("H", rotation=90).box() == approx((0, H_LEFT, -H_TOP, H_RIGHT), abs=1e-9)
    turned = text("H", rotation=-90, halign="right").box()
    assert turned == approx((H_TOP, H_ADVANCE - H_RIGHT, 0, H_ADVANCE - H_LEFT), abs=1e-9)


def test_an_enclosure_leaves_its_text_in_place_and_turns_with_it():
    reach = 3.5 + 1.6  # padding, and Bravura's line
    boxed = text("H", enclosure="rectangle")
    assert letters(boxed)[0][1:3] == (0, 0)
    assert boxed.box() == approx((H_LEFT - reach, H_TOP - reach, H_RIGHT + reach, reach))
    turned = text("H", enclosure="rectangle", rotation=90)
    assert (turned.width, turned.height) == approx((boxed.height, boxed.width))


@pytest.mark.parametrize("shape", POLYGONS)
@pytest.mark.parametrize("width", [10, 80])
def test_a_polygon_has_its_sides_and_holds_every_corner(shape, width):
    stencil = formatted(rectangle(0, -14, width, 0), Format(enclosure=shape), make_kit())
    points = of_type(stencil, Path)[0].ink.points
    corners = list(zip(points[::2], points[1::2], strict=True))
    assert len(corners) == POLYGONS[shape]
    for (ax, ay), (bx, by) in zip(corners, corners[1:] + corners[:1], strict=True):
        for x, y in ((0, 0), (0, -14), (width, 0), (width, -14)):
            assert (bx - ax) * (y - ay) - (by - ay) * (x - ax) > 0


def test_round_and_open_enclosures():
    def around(shape):
        return formatted(rectangle(0, -6, 8, 0), Format(enclosure=shape), make_kit())

    assert around("circle").width == around("circle").height == approx(2 * (5 + 1.4 + 1.6))
    assert around("square").width == approx(around("square").height)
    assert around("oval").width > around("oval").height > 6 * math.sqrt(2)
    for shape, open_at in (("bracket", 4.3), ("inverted-bracket", -10.3)):
        outline = of_type(around(shape), Path)[0].ink
        assert outline.commands == "MLLL"
        assert (outline.points[1], outline.points[-1]) == approx((open_at, open_at))
    assert len(SHAPES) == 14


def test_rehearsal_marks_are_boxed_equally_high_unless_switched_off():
    assert text("I", REHEARSAL).width == approx(text("I", REHEARSAL).height)
    assert text("HHH", REHEARSAL).height == approx(text("I", REHEARSAL).height)
    assert not of_type(text("I", REHEARSAL, enclosure="none"), Path)


def test_one_enclosure_goes_round_the_runs_that_share_it():
    boxed, bare = Format(enclosure="rectangle"), Format(enclosure="none")
    assert len(of_type(block(Run("H", boxed), Run("H\nH", boxed), Run("H")), Path)) == 1
    stencil = block(Run("H"), Run("H", boxed), Run("H", boxed), Run("H", bare))
    ((outline, x, _, _),) = of_type(stencil, Path)
    left, right = x + min(outline.points[::2]), x + max(outline.points[::2])
    assert [left < each.x < right for each in letters(stencil)] == [False, True, True, False]


def test_parentheses_and_brackets_stand_on_both_sides():
    stencil = text("H", parentheses=True, bracket=True)
    assert (stencil.label, len(of_type(stencil, Path))) == ("[(H)]", 4)
    assert letters(stencil)[0].x + H_LEFT - stencil.left == approx(
        stencil.right - letters(stencil)[0].x - H_RIGHT
    )
    assert stencil.left == approx(H_LEFT)


def test_size_scales_text():
    assert letters(text("H", size="cue"))[0].size == approx(14)


@pytest.mark.parametrize(
    ("words", "direction", "seen"),
    [
        (f"ab {ALEF}{BET} 12 cd", None, f"ab 12 {BET}{ALEF} cd"),
        (f"{ALEF}{BET}!", None, f"!{BET}{ALEF}"),
        (f"{ALEF}{BET}!", "ltr", f"{BET}{ALEF}!"),
        ("ab cd!", "rtl", "!ab cd"),
        (f"{ALEF}{BET} ab", "lro", f"{ALEF}{BET} ab"),
        ("ab 12", "rlo", "21 ba"),
    ],
)
def test_direction(words, direction, seen):
    stencil = text(words, dir=direction)
    assert (left_to_right(stencil), stencil.label) == (seen.replace(" ", ""), words)


def test_right_to_left_text_is_ordered_across_runs_and_mirrors_brackets():
    bold = Format(font=Font(bold=True))
    assert left_to_right(block(Run(ALEF + BET), Run(GIMEL, bold))) == GIMEL + BET + ALEF
    assert letter(text("(", dir="rlo"), "(").gid == letter(text(")"), ")").gid


def test_decomposed_accents_are_the_same_letters():
    assert letters(text("e\u0301te\u0301")) == letters(text("été"))


def test_musical_characters_come_from_the_music_font_and_fit_the_line():
    assert [each.font for each in letters(text("B♭"))] == ["edwin-roman", "bravura"]
    assert (text("♭").top, text("♭").bottom) == approx((-15, 0), abs=0.1)
    for music in ("bravura", "leland"):
        for note in ("♩", "\U0001d15f", "\ueca5", "\ue1d5"):
            stencil = plain_text(note, WORDS, make_kit(music))
            assert stencil.height == approx(21.6) and 0 < stencil.bottom < 1


def test_symbol_runs():
    stencil = block(Run("B"), Run("flat", symbol="accidental"))
    assert (stencil.label, letters(stencil)) == ("B♭", letters(text("B♭")))
    staff_size = Format(font=Font(("Bravura",), 20))
    forte = block(Run("dynamicForte", staff_size, "glyph"))
    assert (glyphs(forte), forte.box()) == (
        ["dynamicForte"],
        make_kit().glyph("dynamicForte").box(),
    )


def test_a_dynamic_among_words_keeps_the_size_of_the_staff():
    for points in (10, 20):  # that of the words, or that of a music font
        stencil = block(Run("dynamicMF", Format(font=Font(size=points)), "glyph"))
        assert (stencil.label, stencil.box()) == ("mf", make_kit().glyph("dynamicMF").box())


def test_any_text_gives_finite_geometry():
    chance = random.Random(3)
    alphabet = f"aZé1 .(\n\t{ALEF}{BET}♭♩\u0301\u200d\u202e\u2067\u2069\ufeff\ue520\U0001d165"
    kit = make_kit()
    for _ in range(300):
        runs = tuple(
            Run(
                "".join(chance.choices(alphabet, k=chance.randrange(6))),
                Format(
                    dir=chance.choice([None, "ltr", "rtl", "lro", "rlo"]),
                    enclosure=chance.choice([None, None, "none", *SHAPES]),
                    underline=chance.randrange(2),
                    letter_spacing=chance.choice([0, 0.2]),
                ),
            )
            for _ in range(chance.randint(1, 3))
        )
        stencil = text_block(runs, WORDS, kit, "center", "middle")
        assert all(map(math.isfinite, (*stencil.box(), stencil.advance)))
        assert stencil.width >= 0 and stencil.height >= 0
