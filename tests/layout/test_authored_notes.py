"""What a file says of notes and the marks on them. The note is a G4 at (820, 280)."""

import pytest
from authored import (
    BEATS,
    NEW_SYSTEM,
    TOP,
    beats,
    element,
    header,
    lengths,
    lyric,
    notated,
    on_note,
    placed,
    score,
    second_bar,
)
from engraved import curve, near, sheet
from reading import (
    attributes,
    backup,
    direction,
    forward,
    grace,
    notations,
    note,
    ratio,
    sign,
    solo,
)

RED = 'color="#FF0000"'
MARKS = [
    ("articulation", "<articulations><staccato {}/></articulations>"),
    ("articulation", "<articulations><accent {}/></articulations>"),
    ("articulation", "<articulations><breath-mark {}/></articulations>"),
    ("articulation", "<articulations><caesura {}/></articulations>"),
    ("articulation", "<articulations><doit {}/></articulations>"),
    ("ornament", "<ornaments><mordent {}/></ornaments>"),
    ("technical", "<technical><up-bow {}/></technical>"),
    ("technical", "<technical><bend {}><bend-alter>2</bend-alter></bend></technical>"),
    ("fingering", "<technical><fingering {}>3</fingering></technical>"),
    ("fermata", "<fermata {}/>"),
    ("dynamics", "<dynamics {}><p/></dynamics>"),
    ("arpeggiate", "<arpeggiate {}/>"),
    ("tremolo", "<ornaments><tremolo {}>2</tremolo></ornaments>"),
]


def appearance(inner):
    return header(element("appearance", inner))


def pair(first, second, **options):
    """Two half notes, at x = 720 and 920."""
    return second_bar(placed(120, "G4", 24, first) + placed(320, "G4", 24, second), **options)


def joined(tag, start="", stop="", **options):
    ends = (notations(sign(tag, type, on=on)) for type, on in (("start", start), ("stop", stop)))
    return pair(*ends, **options)


def triplet(on):
    ends = (notations(sign("tuplet", "start", on=on)), "", notations(sign("tuplet", "stop")))
    notes = (
        placed(x, "G4", 16, ratio() + end, type="half") for x, end in zip(BEATS, ends, strict=False)
    )
    return second_bar("".join(notes))


def test_relative_x_moves_a_note_with_its_stem():
    page = on_note(on='relative-x="-15"')
    assert page.heads[-1].left == near(805)
    assert page.all("stem")[-1].right == near(page.heads[-1].right)


def test_each_voice_has_its_own_default_x():
    bar = placed(220, "E5", 48) + backup(48) + placed(245, "E4", 48, voice=2)
    assert [head.left for head in second_bar(bar).heads[4:]] == near([820, 845])


def test_grace_notes_and_rests_have_their_default_x():
    little = note("A4", None, type="eighth", first="<grace/>", on='default-x="170"')
    page = second_bar(little + placed(220, "G4", 24) + placed(400, "r", 24))
    assert [head.left for head in page.heads[4:]] == near([770, 820])
    assert page.one("rest").left == near(1000)


def test_a_rest_stands_at_its_display_pitch():
    shown = element("rest", lengths(display_step="F", display_octave=5))
    rest = second_bar(placed(220, "r", 24).replace("<rest/>", shown) + forward(24)).one("rest")
    assert rest.bottom == near(TOP, 0.3)


@pytest.mark.parametrize(
    ("stem", "top", "bottom"),
    [
        ('<stem default-y="20">up</stem>', 230, 280),
        ('<stem default-y="-80">down</stem>', 280, 330),
        ('<stem default-y="20" relative-y="5">up</stem>', 225, 280),
        ('<stem default-y="-80" relative-y="5">down</stem>', 280, 335),
        ('<stem relative-y="-10">up</stem>', 255, 280),
        ('<stem relative-y="-60">up</stem>', 245, 280),
    ],
)
def test_stem_lengths(stem, top, bottom):
    drawn = on_note(stem).all("stem")[-1]
    tip, foot = (drawn.top, drawn.bottom) if top < 280 else (drawn.bottom, drawn.top)
    assert tip == near(top if top < 280 else bottom)
    assert foot == near(280, 2)


def test_a_beams_outer_edge_runs_through_the_stated_stem_ends():
    notes = (
        placed(x, "G4", 6, element("stem", "up", f'default-y="{y}"') + element("beam", end))
        for x, y, end in ((120, 10, "begin"), (220, 25, "end"))
    )
    (beam,) = second_bar("".join(notes) + forward(36)).one("beam").shapes
    assert beam.ys[:2] == near([240, 225], 0.2)


def test_relative_y_lengthens_beamed_stems():
    def top(on):
        stem = element("stem", "up", on)
        notes = placed(120, "G4", 6, stem) + placed(220, "G4", 6, stem)
        return second_bar(notes + forward(36)).one("beam").top

    assert top('relative-y="10"') == near(top("") - 10)


def test_line_widths():
    widths = {"staff": 2, "stem": 3, "beam": 7, "leger": 4, "light barline": 2.5, "wedge": 0.5}
    widths |= {"heavy barline": 9, "enclosure": 3.5}
    head = appearance("".join(element("line-width", w, f'type="{t}"') for t, w in widths.items()))
    wedge, stop = (direction(sign("wedge", type)) for type in ("crescendo", "stop"))
    bar = wedge + direction(lengths(rehearsal="A")) + placed(120, "C4", 6) + placed(220, "C4", 6)
    end = element("barline", lengths(bar_style="heavy"))
    page = second_bar(bar + stop + forward(36) + end, head=head)
    assert page.one("staff-lines").height == near(40 + 2)
    assert page.all("stem")[0].width == near(3)
    assert page.one("beam").height == near(7)
    assert page.all("ledger-line")[0].height == near(4)
    assert [line.width for line in page.all("barline")] == near([2.5, 9])
    assert float(page.one("wedge").shapes[0].paint["stroke-width"]) == 0.5
    assert float(page.one("rehearsal").shapes[0].paint["stroke-width"]) == 3.5


def test_note_sizes():
    sizes = {"grace": 50, "cue": 80, "large": 150}
    head = appearance("".join(element("note-size", s, f'type="{t}"') for t, s in sizes.items()))
    bar = grace() + placed(120, first="<cue/>")
    for x, size in ((220, "large"), (320, "cue"), (420, "full")):
        bar += placed(x).replace("<type>", f'<type size="{size}">')
    heights = [head.height for head in second_bar(bar, head=head).heads[4:]]
    assert heights == near([5, 8, 15, 8, 10])


def test_an_unprinted_note_keeps_its_room_unless_print_spacing_is_no():
    def gap(on):
        unseen = note("C5", 3, voice=2, on=f'print-object="no" {on}') * 16 if on is not None else ""
        first, second = sheet(solo(note("G4", 24) * 2 + backup(48) + unseen)).heads
        return second.left - first.left

    assert gap("") > gap(None) + 40
    assert gap('print-spacing="no"') == near(gap(None), 1)


@pytest.mark.parametrize(
    ("kind", "sign"),
    [
        ("clef", '<clef print-object="no"><sign>G</sign></clef>'),
        ("key", '<key print-object="no"><fifths>2</fifths></key>'),
        ("time", '<time print-object="no"><beats>4</beats><beat-type>4</beat-type></time>'),
    ],
)
def test_signs_that_are_not_printed(kind, sign):
    for shown in ("yes", "no"):
        start = attributes(sign.replace('"no"', f'"{shown}"'), time="")
        assert len(second_bar(beats(), start=start).all(kind)) == (shown == "yes")


def test_notations_and_lyrics_that_are_not_printed():
    page = on_note(
        '<notations print-object="no"><fermata/></notations>' + lyric(on='print-object="no"')
    )
    assert page.all("fermata") == page.all("lyric") == []


def test_an_accidentals_parentheses_brackets_and_size():
    plain, round, square, small = (
        on_note(element("accidental", "sharp", on)).one("accidental")
        for on in ("", 'parentheses="yes"', 'bracket="yes"', 'size="cue"')
    )
    assert [len(each.glyphs) for each in (plain, round, square)] == [1, 3, 3]
    assert round.glyphs[0].outline != square.glyphs[0].outline
    assert max(round.right, square.right) < 820
    assert (small.y, small.height) == near((280, 0.7 * plain.height))


def test_a_head_in_parentheses():
    page = on_note(element("notehead", "normal", 'parentheses="yes"'))
    before, after = page.across("parenthesis")
    assert before.right <= 820 < page.heads[-1].right <= after.left
    assert (before.y, after.y) == near((280, 280), 0.5)


def test_an_accidentals_default_x_counts_from_its_note():
    assert on_note(element("accidental", "sharp", 'default-x="-30"')).one(
        "accidental"
    ).left == near(790)


@pytest.mark.parametrize("inner", ["<accidental {}>flat</accidental>", "<dot {}/>"])
def test_relative_values_move_accidentals_and_dots(inner):
    kind = inner[1:].split()[0]
    usual, moved = (
        second_bar(placed(220, "G4", 36, inner.format(on), type="half") + forward(12)).one(kind)
        for on in ("", 'relative-x="-4" relative-y="3"')
    )
    assert (moved.x, moved.y) == near((usual.x - 4, usual.y - 3))


def test_each_part_of_a_note_has_its_own_colour():
    colors = {"notehead": "#110000", "stem": "#220000", "accidental": "#330000", "dot": "#440000"}
    values = {"notehead": "normal", "stem": "up", "accidental": "flat", "dot": ""}
    more = "".join(element(tag, values[tag], f'color="{colors[tag]}"') for tag in colors)
    page = second_bar(placed(220, "Gb4", 36, more, type="half") + forward(12))
    assert {kind: page.all(kind)[-1].colors.pop() for kind in colors} == colors


@pytest.mark.parametrize(("kind", "mark"), MARKS)
def test_a_mark_takes_its_colour_and_relative_values(kind, mark):
    usual = notated(mark.format("")).one(kind)
    moved = notated(mark.format(f'relative-x="7" relative-y="4" {RED}')).one(kind)
    assert (moved.x, moved.y) == near((usual.x + 7, usual.y - 4))
    assert moved.colors == {"#ff0000"}


@pytest.mark.parametrize(("kind", "mark"), MARKS[:-2])
def test_a_marks_default_values_count_from_its_note_and_the_top_line(kind, mark):
    """Its left edge goes by default-x; default-y meets it somewhere between top and bottom."""
    drawn = notated(mark.format('default-x="25" default-y="40"')).one(kind)
    assert drawn.left == near(845, 4)
    assert drawn.top - 1 < 210 < drawn.bottom + 1


def test_an_arpeggios_default_x_counts_from_its_note():
    assert notated('<arpeggiate default-x="-40"/>').one("arpeggiate").x == near(780, 5)


@pytest.mark.parametrize(("kind", "mark"), [MARKS[n] for n in (0, 1, 5, 6, 8, 10)])
def test_placement_chooses_a_marks_side(kind, mark):
    assert notated(mark.format('placement="above"')).one(kind).bottom < TOP
    assert notated(mark.format('placement="below"')).one(kind).top > 285


@pytest.mark.parametrize(("on", "x"), [("", None), ('justify="left"', 820), ('justify="right"', 0)])
def test_a_syllable_is_justified_on_its_head(on, x):
    page = on_note(lyric("HHHH", f'default-y="-90" {on}'))
    head = page.heads[-1]
    expected = {None: head.x - 24, 820: 820, 0: head.right - 48}[x]
    assert page.one("lyric").origin == near((expected, 340), 1.6)


def test_a_syllables_default_x_counts_from_its_note():
    on = 'default-x="10" default-y="-80" relative-x="3" relative-y="-5" justify="left"'
    assert on_note(lyric(on=on)).one("lyric").origin == near((833, 335), 1.6)


def test_lyrics_may_stand_above():
    assert on_note(lyric(on='placement="above"')).one("lyric").bottom < 245


@pytest.mark.parametrize(("tag", "kind"), [("slur", "slur"), ("tied", "tie")])
class TestCurves:
    @pytest.mark.parametrize("on", ['orientation="over"', 'placement="above"'])
    def test_over(self, tag, kind, on):
        start, control, _, _ = curve(joined(tag, on).one(kind))
        assert control[1] < start[1] < 280

    def test_under(self, tag, kind):
        ends = (sign(tag, "start", on='orientation="under"'), sign(tag, "stop"))
        page = pair(*(lengths(stem="down") + notations(end) for end in ends))
        start, control, _, _ = curve(page.one(kind))
        assert control[1] > start[1] > 280

    def test_ends_count_from_their_notes_and_bezier_points_from_the_ends(self, tag, kind):
        start = 'default-x="6" default-y="15" bezier-x="40" bezier-y="30"'
        stop = 'default-x="4" default-y="20" relative-y="5" bezier-x="-60" bezier-y="-10"'
        points = [(726, 235), (766, 205), (864, 235), (924, 225)]
        assert curve(joined(tag, start, stop).one(kind)) == [near(point) for point in points]

    def test_dash_lengths(self, tag, kind):
        on = f'line-type="dashed" dash-length="9" space-length="3" {RED}'
        (line,) = joined(tag, on).one(kind).shapes
        assert (line.paint["stroke-dasharray"], line.paint["stroke"]) == ("9 3", "#ff0000")

    def test_dotted(self, tag, kind):
        (line,) = joined(tag, 'line-type="dotted"').one(kind).shapes
        assert float(line.paint["stroke-dasharray"].split()[0]) < 1


def test_each_half_of_a_broken_slur_keeps_its_stated_end():
    start = sign("slur", "start", on='default-x="6" default-y="25" placement="above"')
    stop = sign("slur", "stop", on='default-x="4" default-y="30"')
    bars = [placed(220, "G4", 48, notations(end)) for end in (start, stop)]
    first, second = sheet(score(beats(), bars[0], NEW_SYSTEM + bars[1], beats())).all("slur")
    assert curve(first)[0] == near((826, 225))
    assert curve(second)[3] == near((324, 380))


@pytest.mark.parametrize(("line_type", "waves"), [("solid", False), ("wavy", True)])
@pytest.mark.parametrize("tag", ["glissando", "slide"])
def test_a_glissandos_line_type(tag, line_type, waves):
    line = joined(tag, f'line-type="{line_type}"').one("glissando")
    assert bool(line.glyphs) == waves
    assert 730 < line.left < line.right < 920


def test_a_glissandos_ends_count_from_their_notes():
    ends = ('default-x="30" default-y="-25"', 'default-x="-20" default-y="-5"')
    (line,) = joined("slide", *ends).one("glissando").shapes
    assert line.points == [near((750, 275)), near((900, 255))]


@pytest.mark.parametrize(
    ("on", "lines", "points"),
    [('bracket="no"', 0, 0), ('bracket="yes"', 2, 3), ('bracket="yes" line-shape="curved"', 2, 4)],
)
def test_a_tuplets_bracket_and_line_shape(on, lines, points):
    assert [len(line.points) for line in triplet(on).one("tuplet").shapes] == [points] * lines


def test_a_tuplets_placement_and_height():
    assert triplet('placement="below"').one("tuplet").top > 285
    assert triplet('bracket="yes" default-y="40"').one("tuplet").shapes[0].ys[-1] == near(210)
