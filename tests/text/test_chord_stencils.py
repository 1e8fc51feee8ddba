import pytest
from pytest import approx
from stencil_probe import glyphs, letter, letters, make_kit, of_type, rects

from engrave.display.ink import Path
from engrave.layout.symbols.chord_names import KINDS
from engrave.layout.symbols.figured_bass import SIGNS, STRUCK, figure_stencils
from engrave.layout.symbols.frames import frame_stencil
from engrave.layout.symbols.harmony import harmony_stencil
from engrave.score.formatting import Font, Format
from engrave.score.harmony import (
    Degree,
    Figure,
    FiguredBass,
    Frame,
    FrameNote,
    Harmony,
    HarmonyChord,
    Step,
)

ALTERED = (Degree(5, -1, "alter"), Degree(9, 1, "add"))


def chord(name, kind="major", alter=None, notation="root", **more):
    return HarmonyChord(notation, Step(name, alter), kind, **more)


def added(*values):
    return tuple(Degree(value, 0, "add") for value in values)


def numeral(name, kind="major", alter=None, **more):
    return chord(name, kind, alter, "numeral", **more)


def symbol(*chords, **more):
    return harmony_stencil(Harmony(0, 0, chords, **more), make_kit())


@pytest.mark.parametrize(
    ("given", "label"),
    [
        (chord("B", "minor-seventh", -1, bass=Step("F")), "B♭m7/F"),
        (numeral("6", alter=0), "♮VI"),
        (chord("F", "half-diminished", 1), "F♯m7♭5"),
        (chord("F", "half-diminished", use_symbols=True), "Fø7"),
        (chord("C", "major-seventh", use_symbols=True, kind_text="9"), "C△9"),
        (chord("C", "minor", kind_text=""), "C"),
        (chord("C", "other", kind_text="7b9#11"), "C7♭9♯11"),
        (chord("C", "none"), "N.C."),
        (chord("C", "none", kind_text="tacet"), "tacet"),
        (chord("C", degrees=(Degree(9, 0, "add"),)), "Cadd9"),
        (chord("C", "major-sixth", degrees=(Degree(9, 0, "add", ""),)), "C6/9"),
        (chord("C", "minor-sixth", degrees=added(9)), "Cm6/9"),
        (chord("C", "suspended-fourth", degrees=added(7)), "C7sus4"),
        (chord("C", "suspended-second", degrees=added(7, 9, 13)), "C9sus2add13"),
        (chord("C", "suspended-fourth", kind_text="7sus", degrees=added(7)), "C7sus"),
        (chord("C", "dominant", degrees=(*added(4), Degree(3, 0, "subtract"))), "C7sus4"),
        (chord("C", degrees=added(9, 11)), "Cadd9,add11"),
        (chord("C", degrees=(Degree(3, 0, "subtract", "omit"),)), "Comit3"),
        (chord("C", degrees=(Degree(3, 0, "subtract", visible=False),)), "C"),
        (chord("C", "dominant", degrees=(Degree(5, 1, "alter", plus_minus=True),)), "C7+5"),
        (chord("C", "dominant", degrees=ALTERED, parentheses_degrees=True), "C7(♭5♯9)"),
        (chord("C", "dominant", degrees=ALTERED, bracket_degrees=True), "C7[♭5♯9]"),
        (chord("G", bass=Step("B"), bass_separator="on"), "G on B"),
        (chord("C", "minor", inversion=1), "Cm/E♭"),
        (chord("B", "dominant", inversion=2), "B7/F♯"),
        (HarmonyChord("root", Step("B", text="H"), "minor"), "Hm"),
        (HarmonyChord("root", Step("B", -1, alter_location="left"), "major"), "♭B"),
        (numeral("3", alter=-1), "♭III"),
        (numeral("7", "diminished-seventh"), "vii°7"),
        (numeral("5", "dominant", inversion=2), "V43"),
        (numeral("4", inversion=1, numeral_key=(1, "major")), "G: IV6"),
        (numeral("1", "minor", numeral_key=(3, "harmonic minor")), "f♯: i"),
        (HarmonyChord("numeral", Step("2", text="2"), "minor-seventh"), "2m7"),
        (chord("V7", "none", notation="function"), "V7"),
        (chord("bVI", notation="function"), "♭VI"),
    ],
)
def test_spelling(given, label):
    assert symbol(given).label == label


def test_each_kind_has_its_own_spelling():
    labels = {symbol(chord("C", kind)).label for kind in KINDS if kind != "other"}
    assert len(labels) == len(KINDS) - 1 == 32


def test_the_root_and_quality_are_on_the_line_and_figures_are_raised():
    stencil = symbol(chord("B", "minor-seventh", -1))
    root, flat, minor, seven = letters(stencil)
    assert (root.x, root.y, minor.y, root.size) == (0, 0, 0, 23)
    assert flat.font == "bravura" and seven.y < -5 and seven.size < minor.size
    assert glyphs(symbol(chord("C", "major-seventh", use_symbols=True))) == ["csymMajorSeventh"]
    assert not symbol().ink


def test_stacked_degrees_rise_in_one_column():
    stencil = symbol(chord("C", "dominant", degrees=ALTERED, stack_degrees=True))
    five, nine = letter(stencil, "5"), letter(stencil, "9")
    assert five.x == approx(nine.x) and (five.y, nine.y) == approx((0, -11.5))


def test_polychords_and_arrangements():
    stacked = symbol(chord("D"), chord("C"))
    ((_, top, _, bottom),) = rects(stacked)
    assert letter(stacked, "D").y < top < bottom < -16 and letter(stacked, "C").y == 0
    secondary = symbol(numeral("5"), numeral("2", "minor"))
    assert secondary.label == "V/ii" and {each.y for each in letters(secondary)} == {0}
    diagonal = symbol(chord("D", bass=Step("C"), bass_arrangement="diagonal"))
    upper, lower = letters(diagonal)
    assert upper.x < lower.x and upper.y < lower.y == 0


def test_font_colour_and_alignment():
    red = Format(color="#ff0000", halign="center")
    stencil = symbol(chord("C", "minor", kind_format=red), format=Format(font=Font(("Arial",), 15)))
    root, minor = letters(stencil)
    assert (root.size, root.font, root.color) == (30, "LiberationSans-Regular", None)
    assert minor.color == "#ff0000" and root.x == approx(-stencil.advance)


C_MAJOR = tuple(FrameNote(*note) for note in ((5, 3), (4, 2), (3, 0), (2, 1), (1, 0)))


def frame(*args, **more):
    return frame_stencil(Frame(*args, **more), make_kit())


def dots(stencil):
    """Their middles, from the middle of the grid's top."""
    top = rects(stencil)[0][1]
    filled = [placed for placed in of_type(stencil, Path) if not placed.ink.stroke]
    return [approx((x + ink.points[6], y + ink.points[1] - top)) for ink, x, y, _ in filled]


def test_a_frame_in_first_position():
    stencil = frame(6, 4, C_MAJOR)
    assert (stencil.label, stencil.bottom) == ("x 3 2 0 1 0", approx(0.4))  # half a line
    assert dots(stencil) == [(-12, 25), (-4, 15), (12, 5)]
    assert len(rects(stencil)) == 6 + 5 + 1  # strings, frets and the nut
    signs = [placed.ink.commands for placed in of_type(stencil, Path) if placed.ink.stroke]
    assert sorted(signs) == ["MCCCCZ", "MCCCCZ", "MLML"]
    assert len(of_type(frame(6, 4, C_MAJOR, unplayed=""), Path)) == 5


def test_a_barre_up_the_neck():
    notes = (FrameNote(5, 5, "1", "start"), FrameNote(3, 7, "3"), FrameNote(1, 5, "1", "stop"))
    stencil = frame(6, 4, notes, first_fret=5)
    assert stencil.label == "x 5 5 7 5 5" and len(rects(stencil)) == 6 + 5
    assert dots(stencil) == [(-12, 5), (4, 25), (20, 5)]
    (barre,) = (p.ink for p in of_type(stencil, Path) if p.ink.commands == "ML")
    assert barre.points == (-12, 5, 20, 5)
    assert letter(stencil, "5").x > 20 and letter(stencil, "3").y > rects(stencil)[0][3]
    left = frame(6, 4, notes, 5, "V", "left")
    assert letter(left, "V").x < -20 and rects(left)[0][0] == rects(stencil)[0][0]


def test_a_frames_size_and_alignment():
    format = Format(halign="left", valign="top")
    stencil = frame(4, 5, (FrameNote(1, 5),), width=30, height=60, format=format)
    assert dots(stencil) == [(30, 54)] and stencil.top == approx(0)


def test_a_frame_moves_or_grows_to_hold_its_notes():
    stencil = frame(6, 3, (FrameNote(6, 8), FrameNote(1, 12)))
    assert dots(stencil) == [(-20, 5), (20, 45)] and letter(stencil, "8")
    kit = make_kit()
    frame_stencil(Frame(4, 3, (FrameNote(6, 1),)), kit)
    assert kit.log.warnings


def figures(*given, **format):
    return figure_stencils(FiguredBass(0, 0, 0, given, Format(**format)), make_kit())


def test_figures_keep_their_numbers_in_one_column():
    plain, flat, sharp, alone, blank = figures(
        Figure(number="6"),
        Figure("flat", "6"),
        Figure("", "6", "sharp"),
        Figure("natural"),
        Figure(extend="stop"),
    )
    assert (plain.center, alone.center) == approx((0, 0)) and not blank.ink
    assert (flat.right, sharp.left) == approx((plain.right, plain.left))
    assert (flat.label, sharp.label) == ("♭6", "6♯")


def test_struck_and_parenthesised_figures():
    six, three = figures(Figure("", "6", "back-slash"), Figure("", "3", "slash"))
    assert glyphs(six) == ["figbass6Raised"]
    assert (glyphs(three), len(of_type(three, Path))) == (["figbass3"], 1)
    (five,) = figures(Figure(number="5"), parentheses=True)
    assert (five.label, five.center) == ("(5)", approx(0))
    music = make_kit().music
    assert all(map(music.find, (*STRUCK.values(), *(name for name, _ in SIGNS.values()))))


def test_grids_are_level_whatever_their_frets_and_fingers():
    plain, fingered = frame(6, 4, (FrameNote(1, 1),)), frame(6, 6, (FrameNote(1, 1, "2"),))
    assert plain.top == approx(fingered.top)
