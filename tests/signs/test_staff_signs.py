"""The geometry of the signs that layout places on a staff."""

import pytest

from engrave.diagnostics import Log
from engrave.display.ink import Nested, Rect
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import EMPTY
from engrave.layout.symbols import accidentals, barlines, heads, keys, strokes, tablature, times
from engrave.layout.symbols.clefs import clef_stencil, top_degree
from engrave.layout.symbols.groups import group_symbol
from engrave.layout.symbols.rests import multiple_rest
from engrave.layout.symbols.tuplets import tuplet_label
from engrave.score.attributes import Clef, Key, KeyStep, StaffDetails, Time
from engrave.score.formatting import Font, Format, Run
from engrave.score.fretting import stops
from engrave.score.marks import Mark
from engrave.score.notes import Accidental, Note, Notehead, Pitch
from engrave.score.page import Defaults
from engrave.score.spanners import Tuplet, TupletPortion
from engrave.typeface.accidentals import ACCIDENTALS
from engrave.typeface.music import music_font

TREBLE = Clef()


@pytest.fixture(params=["bravura", "leland"])
def kit(request):
    kit = Kit(music_font(request.param), Defaults(), 2.0, Log())
    yield kit
    assert not kit.log.warnings


def glyphs(ink, y=0.0):
    """Each glyph of untransformed ink, with the y of its origin."""
    for each in ink:
        if isinstance(each, Nested):
            yield from glyphs(each.ink, y + each.y)
        else:
            yield each, y


def spelled(stencil, kit, clef=TREBLE):
    """A key signature read back from its ink, such as "F#5 C#5"."""
    signs = {"Sharp": "#", "Flat": "b", "Natural": "n", "DoubleSharp": "x"}
    names = {kit.glyph(f"accidental{name}").ink[0]: sign for name, sign in signs.items()}
    read = ((names[g], Pitch(top_degree(clef, 5) - round(y / 5))) for g, y in glyphs(stencil.ink))
    return " ".join(sign.join(str(pitch)) for sign, pitch in read)


def test_every_table_names_real_glyphs(kit):
    names = [*ACCIDENTALS.values(), *times.FIGURES.values()]
    for value in range(-3, 11):
        names += [heads.rest_glyph(value, kit), heads.flag_glyph(value, value % 2)]
        for shape in heads.SHAPES:
            names += [heads.head_glyph(Notehead(shape, f), value, True) for f in (True, False)]
    assert [name for name in names if not kit.music.find(name)] == []


def test_accidental_boxes_span_the_ink(kit):
    for value in ACCIDENTALS:
        stencil = accidentals.accidental_stencil(Accidental(value), kit, 0.7)
        boxes = accidentals.accidental_boxes(Accidental(value), kit, 0.7)
        assert stencil.left == 0
        assert (boxes[0][1], boxes[-1][3]) == (stencil.top, stencil.bottom)
        assert all(0 <= left < right <= stencil.right + 1e-9 for left, _, right, _ in boxes)


def test_a_flat_leaves_room_beside_its_stem(kit):
    stem, *rest = accidentals.accidental_boxes(Accidental("flat"), kit, 1.0)
    assert stem[2] < max(box[2] for box in rest) / 2


def test_accidental_formats(kit):
    def width(**format):
        return accidentals.accidental_stencil(Accidental("flat", Format(**format)), kit, 1).width

    assert width(size="cue") == pytest.approx(0.7 * width())
    assert width() < width(bracket=True) < width(bracket=True, parentheses=True)
    assert width(smufl="accidentalSori") == kit.glyph("accidentalSori").width


@pytest.mark.parametrize(
    ("alter", "value"), [(0, "natural"), (-2, "flat-flat"), (0.45, "quarter-sharp")]
)
def test_accidental_for(alter, value):
    assert accidentals.accidental_for(alter) == value


@pytest.mark.parametrize(
    ("head", "value", "up", "name"),
    [
        (None, 1, True, "noteheadHalf"),
        (None, -2, True, "mensuralNoteheadLongaWhite"),
        (Notehead("none"), 3, True, "noteheadBlack"),
        (Notehead("diamond", False), 2, True, "noteheadDiamondHalf"),
        (Notehead("normal", True), 0, True, "noteheadWholeFilled"),
        (Notehead("fa"), 2, True, "noteShapeTriangleLeftBlack"),
        (Notehead("fa"), 2, False, "noteShapeTriangleRightBlack"),
        (Notehead("other", format=Format(smufl="noteheadHeavyX")), 2, True, "noteheadHeavyX"),
    ],
)
def test_head_glyph(head, value, up, name):
    assert heads.head_glyph(head, value, up) == name


@pytest.mark.parametrize("text", ["F", "sol"])
@pytest.mark.parametrize("value", [0, 1, 2])
def test_a_lettered_head_is_the_size_of_a_head(kit, text, value):
    head = heads.lettered_head(Notehead(text=(Run(text),)), value, kit, 1.0)
    assert (head.left, head.label) == (0, text)
    assert (head.top, head.bottom) == pytest.approx((-5.7, 5.7), abs=0.3)


def test_a_file_may_choose_glyphs():
    chosen = {"quarter-rest": "restQuarterOld", "c-clef": "cClefFrench"}
    kit = Kit(music_font(), Defaults(glyphs=chosen), 2.0, Log())
    assert heads.rest_glyph(2, kit) == "restQuarterOld"
    clef = clef_stencil(Clef("C", 3), 5, 10, kit, False)
    assert list(glyphs(clef.ink)) == [(kit.glyph("cClefFrench").ink[0], 20)]


@pytest.mark.parametrize(
    ("clef", "lines", "top", "y"),
    [
        (TREBLE, 5, "F5", 30),
        (Clef("G", 2, -1), 5, "F4", 30),
        (Clef("F", 4), 5, "A3", 10),
        (Clef("C", 4), 5, "E4", 10),
        (TREBLE, 6, "A5", 40),
        (Clef("percussion", 2), 5, "F5", 20),
        (Clef("percussion"), 1, "E4", 0),
    ],
)
def test_clefs_fix_the_lines(kit, clef, lines, top, y):
    assert str(Pitch(top_degree(clef, lines))) == top
    assert [at for _, at in glyphs(clef_stencil(clef, lines, 10, kit, False).ink)] == [y]


def test_any_octave_change_is_numbered(kit):
    plain, low = (clef_stencil(Clef("F", 4, n), 5, 10, kit, False) for n in (0, -3))
    assert [g.gid for g, _ in glyphs(low.ink)][1:] == [kit.glyph("tuplet2").ink[0].gid] * 2
    assert low.bottom > plain.bottom
    assert clef_stencil(Clef("none"), 5, 10, kit, False) is EMPTY


@pytest.mark.parametrize(
    ("clef", "key", "signs"),
    [
        (TREBLE, Key(7), "F#5 C#5 G#5 D#5 A#4 E#5 B#4"),
        (TREBLE, Key(-7), "Bb4 Eb5 Ab4 Db5 Gb4 Cb5 Fb4"),
        (Clef("F", 4), Key(7), "F#3 C#3 G#3 D#3 A#2 E#3 B#2"),
        (Clef("F", 4), Key(-7), "Bb2 Eb3 Ab2 Db3 Gb2 Cb3 Fb2"),
        (Clef("C", 3), Key(5), "F#4 C#4 G#4 D#4 A#3"),
        (Clef("C", 4), Key(4), "F#3 C#4 G#3 D#4"),
        (Clef("C", 4), Key(-3), "Bb3 Eb4 Ab3"),
        (TREBLE, Key(8), "C#5 G#5 D#5 A#4 E#5 B#4 Fx5"),
        (TREBLE, Key(2, octaves=((1, 4, False),)), "F#4 C#5"),
        (TREBLE, Key(steps=(KeyStep(3, 1), KeyStep(6, -1))), "F#5 Bb4"),
        (Clef("percussion"), Key(3), ""),
    ],
)
def test_key_patterns(kit, clef, key, signs):
    assert spelled(keys.key_stencil(key, None, clef, 5, kit), kit, clef) == signs


@pytest.mark.parametrize(
    ("key", "previous", "early", "signs"),
    [
        (Key(0), Key(2), "", "Fn5 Cn5"),
        (Key(1), Key(3), "", "F#5"),
        (Key(-1, cancel=-2), Key(-2), "", "En5 Bb4"),
        (Key(-1, cancel=-2), None, "", "Bb4"),
        (Key(1, cancel=-1, cancel_location="right"), Key(-1), "", "F#5 Bn4"),
        (Key(1, cancel=-1, cancel_location="before-barline"), Key(-1), "Bn4", "F#5"),
        (Key(0, cancel=1, octaves=((1, 4, True),)), Key(1), "", "Fn4"),
    ],
)
def test_cancellations(kit, key, previous, early, signs):
    assert spelled(keys.key_stencil(key, previous, TREBLE, 5, kit), kit) == signs
    assert spelled(keys.cancellation_before_barline(key, TREBLE, 5, kit), kit) == early


@pytest.mark.parametrize(
    ("time", "expected"),
    [
        (Time((("12", "8"),), 1), [("timeSig1", 10), ("timeSig2", 10), ("timeSig8", 30)]),
        (Time((("2", "2"),), 1, "cut"), [("timeSigCutCommon", 20)]),
        (Time((("3", "8"),), 1, "single-number"), [("timeSig3", 20)]),
        (Time((("3", "8"),), 1, separator="adjacent"), [("timeSig3", 20), ("timeSig8", 20)]),
        (
            Time((("6", "8"),), 1, "dotted-note"),
            [("timeSig2", 10), ("metNoteQuarterDown", 30), ("augmentationDot", 30)],
        ),
        (
            Time((("4", "4"),), 1, "common", interchangeable=Time((), 0, senza_misura="X")),
            [(f"timeSig{name}", 20) for name in ("Common", "ParensLeft", "X", "ParensRight")],
        ),
        (Time((), 0), []),
    ],
)
def test_time_signatures(kit, time, expected):
    stencil = times.time_stencil(time, 5, 10, kit)
    assert stencil.left == 0
    drawn = [(glyph.gid, y) for glyph, y in glyphs(stencil.ink)]
    assert drawn == [(kit.glyph(name).ink[0].gid, y) for name, y in expected]


@pytest.mark.parametrize(
    ("style", "backward", "forward", "heavy"),
    [
        ("regular", False, False, [False]),
        ("light-heavy", False, False, [False, True]),
        ("regular", True, False, [False, True]),
        ("regular", False, True, [True, False]),
        ("light-heavy", True, True, [False, True, False]),
        ("heavy-heavy", True, True, [True, True]),
        ("none", True, False, []),
    ],
)
def test_barlines_fill_their_extent(kit, style, backward, forward, heavy):
    kind = (style, backward, forward)
    lines = barlines.barline_stencil(*kind, 0, 140, kit)
    dots = barlines.repeat_dots(*kind, 5, 10, kit)
    assert all(isinstance(ink, Rect) and ink.height == 140 for ink in lines.ink)
    assert [ink.width > 3 for ink in lines.ink] == heavy
    assert [round(y) for _, y in glyphs(dots.ink)] == [15, 25] * (backward + forward)
    inked = [stencil for stencil in (lines, dots) if stencil.ink]
    assert min(stencil.left for stencil in inked) == 0
    extent = barlines.barline_extent(*kind, kit)
    assert extent - barlines.DOT_GAP - 1e-9 <= max(s.right for s in inked) <= extent + 1e-9


@pytest.mark.parametrize(("style", "span"), [("tick", (-5, 5)), ("short", (10, 30))])
def test_partial_barlines(kit, style, span):
    stencil = barlines.barline_stencil(style, False, False, 0, 40, kit)
    assert (stencil.top, stencil.bottom) == span


def test_wings_reach_over_the_repeated_music(kit):
    forward = barlines.repeat_wings("curved", "regular", False, True, 0, 40, kit)
    backward = barlines.repeat_wings("straight", "regular", True, False, 0, 40, kit)
    assert forward.left == pytest.approx(0, abs=0.1)
    assert backward.right == pytest.approx(barlines.barline_extent("regular", True, False, kit))
    assert (backward.top, backward.bottom) == (-10, 50)


@pytest.mark.parametrize("height", [40, 150, 900])
def test_a_brace_spans_its_staves(kit, height):
    brace = group_symbol("brace", height, kit)
    assert (brace.top, brace.right, brace.bottom) == pytest.approx((0, 0, height))
    assert 6 < brace.width < 20


@pytest.mark.parametrize("direction", ["", "up", "down"])
def test_an_arpeggio_spans_its_chord(kit, direction):
    sign = strokes.arpeggio(47, direction, kit)
    assert (sign.top, sign.right, sign.bottom) == pytest.approx((0, 0, 47), abs=1e-6)


def test_line_types(kit):
    dashed = Format(line_type="dashed", dash_length=3, space_length=9)
    assert strokes.stroke((0, 0, 50, 0), 1, dashed, kit).ink[0].dash == (3, 9)
    wavy = strokes.stroke((10, 0, 10, 80), 1, Format(), kit, default="wavy")
    assert (wavy.top, wavy.center, wavy.bottom) == pytest.approx((0, 10, 80), abs=1e-6)
    assert len(strokes.wiggle("wiggleTrill", 1e12, kit).ink) == strokes.MOST_WAVES


def test_multiple_rests(kit):
    church = multiple_rest(7, 100, True, kit)
    names = ("restLonga", "restDoubleWhole", "restWhole")
    assert [glyph for glyph, _ in glyphs(church.ink)] == [kit.glyph(n).ink[0] for n in names]
    assert church.center == pytest.approx(50)
    assert multiple_rest(10**9, 100, True, kit).box() == (0, -10, 100, 10)


@pytest.mark.parametrize(
    ("number", "value", "label", "count"),
    [("actual", "none", "10", 2), ("both", "both", "10:2", 7), ("none", "none", None, 0)],
)
def test_tuplet_labels(kit, number, value, label, count):
    tuplet = Tuplet([], TupletPortion(10, 3), TupletPortion(2, 2, 1), number, value)
    stencil = tuplet_label(tuplet, kit)
    assert (stencil.label, len(list(glyphs(stencil.ink)))) == (label, count)
    assert stencil.center == pytest.approx(0)


def note(name, **stated):
    marks = tuple(Mark("technical", mark, str(text)) for mark, text in stated.items())
    return Note(Pitch("CDEFGAB".index(name[0]) + 7 * int(name[1])), 0, 0, marks=marks)


@pytest.mark.parametrize(
    ("notes", "details", "expected"),
    [
        (
            [note(name) for name in ("C3", "E3", "G3", "C4", "E4")],
            StaffDetails(6),
            [(5, 3), (4, 2), (3, 0), (2, 1), (1, 0)],
        ),
        ([note("E4"), note("G4")], StaffDetails(6), [(2, 5), (1, 3)]),
        ([note("E4", string=3), note("A4", string=1, fret=7)], StaffDetails(6), [(3, 9), (1, 7)]),
        ([note("E4", fret=5)], StaffDetails(6), [(2, 5)]),
        ([note("G2"), note("E2")], StaffDetails(6, capo=2), [(6, 1), None]),
        ([note("E2"), note("F2")], StaffDetails(6), [(6, 0), None]),
        ([note("A1")], StaffDetails(4), [(3, 0)]),
        ([note("D4")], StaffDetails(2, tuning=(Pitch(28), Pitch(32))), [(2, 2)]),
    ],
)
def test_stops(notes, details, expected):
    assert stops(notes, details) == expected


def test_frets(kit):
    assert tablature.fret_text(9, StaffDetails(fret_letters=True)) == "k"
    fret = tablature.fret_stencil("10", kit, 1.0)
    assert fret.label == "10"
    assert (fret.center, fret.top, fret.bottom) == pytest.approx((0, -5.5, 5.5), abs=0.3)


def test_an_accidental_takes_its_font_size_in_place_of_its_notes(kit):
    def width(points, size):
        sharp = Accidental("sharp", Format(font=Font(size=points)))
        return accidentals.accidental_stencil(sharp, kit, size).width

    # Ten points are 20 tenths here: half the em of the music font.
    assert width(10, 0.7) == pytest.approx(width(None, 1.0) / 2)


def test_a_square_brackets_arms_reach_as_far_as_asked(kit):
    square = group_symbol("square", 100.0, kit, reach=17.0)
    assert (square.left, square.right) == (-17.0, 0.0)


def test_clefs_keys_and_times_take_a_font_size_and_keep_their_places(kit):
    def signs(format):
        yield clef_stencil(Clef("C", 3, format=format), 5, 10.0, kit, False)
        yield keys.key_stencil(Key(1, format=format), None, TREBLE, 5, kit)
        yield times.time_stencil(Time((("3", "4"),), 0, format=format), 5, 10.0, kit)

    for full, half in zip(signs(Format()), signs(Format(font=Font(size=10))), strict=True):
        assert half.height == pytest.approx(full.height / 2)
        assert half.top + half.bottom == pytest.approx(full.top + full.bottom, abs=0.5)
