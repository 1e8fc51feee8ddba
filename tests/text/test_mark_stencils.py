import pytest
from pytest import approx
from stencil_probe import flatten, glyphs, letter, letters, make_kit, mark, of_type, rects

from engrave.display.ink import Glyph, Path, Picture
from engrave.layout.symbols import content, dynamics, metronome, note_marks, pictograms, technical
from engrave.layout.symbols.content import content_stencil
from engrave.layout.symbols.note_marks import join_substitutions, note_mark
from engrave.layout.symbols.ornaments import ORNAMENTS
from engrave.score.formatting import Font, Format, Image, Run
from engrave.score.marks import Words


def direction(xml, halign="left", **format):
    return content_stencil(mark(xml, **format), make_kit(), halign=halign)


def on_note(xml, above=True, **format):
    return note_mark(mark(xml, **format), make_kit(), above)


def every_direction():
    yield from (f"<dynamics><{name}/></dynamics>" for name in dynamics.DYNAMICS)
    yield from (f"<metronome><beat-unit>{t}</beat-unit></metronome>" for t in metronome.NOTES)
    for name, types in content.SIGNS.items():
        yield from (f'<{name} type="{type}"/>' for type in types)
    for name, values in pictograms.PICTOGRAMS.items():
        yield from (f"<percussion><{name}>{value}</{name}></percussion>" for value in values)
    for type, materials in pictograms.STICKS.items():
        for material in materials:
            parts = f"<stick-type>{type}</stick-type><stick-material>{material}</stick-material>"
            yield f"<percussion><stick>{parts}</stick></percussion>"


def every_note_mark():
    yield from (
        f"<{name}/>" for name in (*note_marks.GLYPHS, *ORNAMENTS, "harmonic", "tap", "hole")
    )
    for name, values in note_marks.BY_VALUE.items():
        yield from (f"<{name}>{value}</{name}>" for value in values)
    for style in technical.ARROW_STYLES:
        for way in technical.ARROW_DIRECTIONS:
            parts = f"<arrow-direction>{way}</arrow-direction><arrow-style>{style}</arrow-style>"
            yield f"<arrow>{parts}</arrow>"
    for side in ("above", "below"):
        yield f'<mordent long="yes" approach="{side}" departure="{side}"/>'


@pytest.mark.parametrize("music", ["bravura", "leland"])
def test_every_row_of_every_table_draws_without_a_warning(music):
    kit = make_kit(music)
    for xml in every_direction():
        assert content_stencil(mark(xml), kit).width > 0, xml
    for xml in every_note_mark():
        for above in (True, False):
            stencil = note_mark(mark(xml), kit, above)
            assert stencil.width > 0 and stencil.center == approx(0), xml
    assert not kit.log.warnings


def test_what_is_unknown_warns_and_draws_nothing():
    kit = make_kit()
    assert not content_stencil(mark("<kazoo/>"), kit).ink
    assert not content_stencil(mark("<percussion><wood>spoons</wood></percussion>"), kit).ink
    assert not note_mark(mark("<fermata>round</fermata>"), kit, True).ink
    assert [warning.code for warning in kit.log.warnings] == ["unsupported"] * 3


def test_what_is_not_printed_draws_nothing():
    assert not direction("<segno/>", visible=False).ink
    assert not on_note("<accent/>", visible=False).ink


def test_words_take_the_role_of_their_family():
    kit = make_kit()
    words, rehearsal, footnote = (
        content_stencil(Words(family, (Run("A"),)), kit)
        for family in ("words", "rehearsal", "footnote")
    )
    assert [letters(each)[0].size for each in (words, rehearsal, footnote)] == [20, 26, 16]
    assert of_type(rehearsal, Path) and not of_type(words, Path)


def test_a_centred_dynamic_has_its_optical_centre_on_the_origin():
    (forte,) = of_type(direction("<dynamics><f/></dynamics>", "center"), Glyph)
    assert (forte.x, forte.y) == approx((5.64 - 12.56, 0))
    with_words = "<dynamics><other-dynamics>più </other-dynamics><f/></dynamics>"
    assert of_type(direction(with_words, "center"), Glyph)[0].x == approx(forte.x)
    assert of_type(direction("<dynamics><f/></dynamics>"), Glyph)[0].x == 0


@pytest.mark.parametrize(
    ("text", "signs", "words"),
    [
        ("sfffz", ["dynamicSforzando1", "dynamicFF", "dynamicZ"], ""),
        ("più f", ["dynamicForte"], "più"),
        ("sempre pp", ["dynamicPP"], "sempre"),
        ("feurig", [], "feurig"),
        ("\ue520", ["dynamicPiano"], ""),
    ],
)
def test_other_dynamics_tell_dynamic_letters_from_words(text, signs, words):
    stencil = direction(f"<dynamics><other-dynamics>{text}</other-dynamics></dynamics>")
    assert glyphs(stencil) == signs
    assert "".join(each.text for each in letters(stencil)) == words
    assert all(each.font == "edwin-italic" for each in letters(stencil))


def test_combined_dynamics_are_one_sign():
    stencil = direction("<dynamics><sf/><p/><other-dynamics> sub.</other-dynamics></dynamics>")
    assert (glyphs(stencil), stencil.label) == (["dynamicSforzandoPiano"], "sfp sub.")


def test_letters_are_kerned_as_in_the_fonts_own_signs():
    def right(text):
        return direction(f"<dynamics><other-dynamics>{text}</other-dynamics></dynamics>").right

    assert right("ffz") - right("ff") == approx(right("fz") - right("f"))


def test_a_remark_in_parentheses_stands_apart_but_a_closing_one_does_not():
    def start(text):
        stencil = direction(f"<dynamics><p/><other-dynamics>{text}</other-dynamics></dynamics>")
        return letters(stencil)[0].x

    assert start("(dolce)") == approx(start(" (dolce)")) and start("(dolce)") > start(")") + 2


def test_font_size_smufl_and_enclosure_apply_to_symbols():
    damp = direction("<damp/>")
    assert direction("<damp/>", font=Font(size=10)).height == approx(damp.height / 2)
    assert direction("<damp/>", font=Font(("Opus Text",), 10)).height == approx(damp.height)
    assert glyphs(direction('<coda smufl="codaSquare"/>')) == ["codaSquare"]
    assert direction("<damp/>", enclosure="rectangle").width == approx(damp.width + 2 * 5.1)
    assert direction("<damp/>", valign="top").top == approx(0)
    assert direction("<damp/>", "right").right == approx(0)


QUARTER, EIGHTH = "<beat-unit>quarter</beat-unit>", "<beat-unit>eighth</beat-unit>"


def test_metronome_marks():
    dotted = f"<metronome>{QUARTER}<beat-unit-dot/><per-minute>c. 60</per-minute></metronome>"
    assert direction(dotted, parentheses=True).label == "(♩. = c. 60)"
    assert glyphs(direction(dotted)) == ["metNoteQuarterUp", "metAugmentationDot"]
    tied = direction(
        f"<metronome>{QUARTER}<beat-unit-tied>{EIGHTH}</beat-unit-tied>{EIGHTH}</metronome>"
    )
    assert (tied.label, len(of_type(tied, Path))) == ("♩‿♪ = ♪", 1)


def test_a_swing_mark_has_its_beam_and_its_triplet():
    def note(type, more):
        return f"<metronome-note><metronome-type>{type}</metronome-type>{more}</metronome-note>"

    stencil = direction(
        "<metronome><metronome-arrows/>"
        + note("eighth", "<metronome-beam>begin</metronome-beam>")
        + note("eighth", "<metronome-beam>end</metronome-beam>")
        + "<metronome-relation>equals</metronome-relation>"
        + note("quarter", '<metronome-tuplet type="start"/>')
        + note("eighth", '<metronome-tuplet type="stop"/>')
        + "</metronome>"
    )
    assert stencil.label == "← ♪♪ = ♩♪ →"
    assert glyphs(stencil)[1:-1] == ["metNoteQuarterUp"] * 3 + ["metNote8thUp"]
    _, first, second, third, fourth, _ = (placed.x for placed in of_type(stencil, Glyph))
    ((left, _, right, _),) = rects(stencil)
    assert right - left == approx(second - first, abs=0.5)
    assert third < letter(stencil, "3").x < fourth and len(of_type(stencil, Path)) == 2


def test_harp_pedals_are_raised_for_flats_whatever_their_order():
    tunings = "".join(
        f"<pedal-tuning><pedal-step>{step}</pedal-step><pedal-alter>{alter}</pedal-alter>"
        "</pedal-tuning>"
        for step, alter in (("E", 1), ("D", -1), ("B", 0))
    )
    _, divider, *pedals = rects(direction(f"<harp-pedals>{tunings}</harp-pedals>"))
    middles = [((left + right) / 2, (top + bottom) / 2) for left, top, right, bottom in pedals]
    assert middles == [(40.5, -7), (4.5, -21), (22.5, -14)]
    assert 22.5 < divider[0] < 40.5


def test_accordion_dots():
    ranks = "<accordion-high/><accordion-middle>2</accordion-middle>"
    stencil = direction(f"<accordion-registration>{ranks}</accordion-registration>")
    _, high, left, right = of_type(stencil, Glyph)
    assert high.y < left.y == right.y and high.x == approx((left.x + right.x) / 2)


def test_scordatura():
    tuning = "<tuning-step>E</tuning-step><tuning-alter>-1</tuning-alter>"
    accord = f'<accord string="3">{tuning}<tuning-octave>4</tuning-octave></accord>'
    assert direction(f"<scordatura>{accord}</scordatura>").label == "3 = E♭4"


def test_a_beaters_tip_turns_it():
    up, right = (
        direction(f'<percussion><beater tip="{tip}">wire brush</beater></percussion>')
        for tip in ("up", "right")
    )
    assert (right.width, right.height, right.bottom) == approx((up.height, up.width, 0))


@pytest.mark.parametrize(
    ("width", "height", "size"),
    [(None, None, (60, 30)), (80, None, (80, 40)), (None, 10, (20, 10)), (5, 50, (5, 50))],
)
def test_image_sizes(width, height, size):
    image = Image(b"", "image/png", (40, 20), width, height, Format(valign="top", halign="center"))
    ((picture, x, y, _),) = of_type(content_stencil(image, make_kit()), Picture)
    assert (picture.width, picture.height, x, y) == (*size, -size[0] / 2, 0)


@pytest.mark.parametrize(
    ("xml", "above", "name"),
    [
        ("<accent/>", False, "articAccentBelow"),
        ("<fermata>square</fermata>", False, "fermataLongBelow"),
        ('<strong-accent type="down" placement="above"/>', True, "articMarcatoBelow"),
        ('<strong-accent type="up"/>', False, "articMarcatoBelow"),
        ("<mordent/>", True, "ornamentMordent"),
        ("<inverted-mordent/>", True, "ornamentShortTrill"),
        ('<stopped smufl="pluckedLeftHandPizzicato"/>', True, "pluckedLeftHandPizzicato"),
        ('<other-technical smufl="guitarFadeIn">fade</other-technical>', True, "guitarFadeIn"),
        ('<tap hand="left"/>', True, "guitarLeftHandTapping"),
        ("<fingering>3</fingering>", True, "fingering3"),
    ],
)
def test_the_glyph_of_a_note_mark(xml, above, name):
    assert glyphs(on_note(xml, above)) == [name]


def test_an_ornaments_accidentals_go_above_then_below():
    marks = "<accidental-mark>flat</accidental-mark><accidental-mark>sharp</accidental-mark>"
    stencil, turn = on_note(f"<turn>{marks}</turn>"), on_note("<turn/>")
    flat, sharp = (make_kit().glyph(f"accidental{name}", 0.6) for name in ("Flat", "Sharp"))
    assert stencil.top == approx(turn.top - 2.5 - flat.height)
    assert stencil.bottom == approx(turn.bottom + 2.5 + sharp.height)
    below = '<trill-mark><accidental-mark placement="below">flat</accidental-mark></trill-mark>'
    assert on_note(below).top == on_note("<trill-mark/>").top


def test_a_slashed_turn_and_a_long_mordent():
    ((left, _, right, _),) = rects(on_note('<turn slash="yes"/>'))
    assert left == approx(-right)
    assert on_note('<mordent long="yes"/>').width > on_note("<mordent/>").width * 1.25


def test_a_fingering_takes_its_font_and_its_parentheses():
    assert letters(on_note("<fingering>3</fingering>", font=Font(("Arial",), 9)))[0][3:5] == (
        18,
        "LiberationSans-Bold",
    )
    stencil = on_note("<fingering>3</fingering>", parentheses=True)
    assert (stencil.label, stencil.center) == ("(3)", approx(0))


def test_substitutions_join_the_finger_before():
    marks = [
        mark("<fingering>4</fingering>"),
        mark('<fingering substitution="yes">5</fingering>'),
        mark('<fingering alternate="yes">3</fingering>'),
        mark("<fingering>1</fingering>"),
    ]
    joined, alone = join_substitutions(marks)
    stencil = note_mark(joined, make_kit(), True)
    assert (stencil.label, alone) == ("45(3)", marks[3])
    assert len(of_type(stencil, Path)) == 3  # a slur and two parentheses


def test_string_numbers_share_one_circle():
    assert on_note("<string>1</string>").box() == approx(on_note("<string>4</string>").box())


def test_holes_are_open_half_closed_or_closed():
    def fills(value):
        stencil = on_note(f"<hole><hole-closed>{value}</hole-closed></hole>")
        return [min(p.ink.points[::2]) for p in flatten(stencil.ink) if not p.ink.stroke]

    assert (fills("no"), fills("half"), fills("yes")) == ([], [0], [-4.6])


def test_an_artificial_harmonic_written_as_two_notes_has_no_circle():
    assert not on_note("<harmonic><artificial/><touching-pitch/></harmonic>").ink
    assert glyphs(on_note("<harmonic><natural/><base-pitch/></harmonic>")) == ["stringsHarmonic"]


@pytest.mark.parametrize(
    ("alter", "more", "label", "tip"),
    [
        (2, "", "full", (16, -28)),
        (0.5, "", "¼", (16, -28)),
        (3, "", "1½", (16, -28)),
        (-2, "<pre-bend/>", "full", (0, -28)),
        (-2, "<release/>", None, (16, 0)),
        (-1, "<with-bar>w/bar</with-bar>", "−½ w/bar", (16, 0)),
    ],
)
def test_bends(alter, more, label, tip):
    stencil = on_note(f"<bend><bend-alter>{alter}</bend-alter>{more}</bend>")
    curve, head = of_type(stencil, Path)
    assert (stencil.label, curve.x + curve.ink.points[0], (head.x, head.y)) == (label, 0, tip)


@pytest.mark.parametrize(
    ("name", "hangs"), [("scoop", True), ("plop", False), ("doit", False), ("falloff", True)]
)
def test_a_jazz_gesture_meets_its_note_at_y_zero(name, hangs):
    for format in ({}, {"line_shape": "straight"}, {"line_type": "wavy"}, {"line_type": "dashed"}):
        stencil = on_note(f"<{name}/>", **format)
        assert (stencil.top if hangs else stencil.bottom) == approx(0, abs=1.5)
    assert on_note(f'<{name} line-length="long"/>').width > on_note(f"<{name}/>").width


def test_a_schleifer_rises_to_its_note():
    assert on_note("<schleifer/>").top == approx(0)


def test_a_sign_among_words_is_a_word_of_its_own_but_an_accidental_is_not():
    def width(*runs):
        return content_stencil(Words("words", runs), make_kit()).width

    clef, flat = Run("fClef", symbol="glyph"), Run("accidentalFlat", symbol="glyph")
    assert width(Run("in"), clef, Run("or")) == approx(width(Run("in "), clef, Run(" or")))
    assert width(Run("B"), flat) < width(Run("B "), flat)


def test_one_underline_runs_under_a_dynamic_and_its_words():
    xml = "<dynamics><f/><other-dynamics> subito</other-dynamics></dynamics>"
    ((left, top, right, _),) = rects(direction(xml, underline=1))
    assert (left, right) == approx((0, direction(xml).advance))
    assert top > 0
