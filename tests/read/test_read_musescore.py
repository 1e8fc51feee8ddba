"""What MuseScore leaves out of its files, or states in its own way."""

import pytest
from reading import (
    attributes,
    bar,
    bars,
    changes,
    direction,
    encoding,
    ensemble,
    note,
    quarters,
    sign,
    solo,
)  # fmt: skip

from engrave.read import read
from engrave.score.attributes import Clef

MUSESCORE = encoding("<software>MuseScore 3.6.2</software>")
SIDES = ("left", "right", "top", "bottom")
MARGINS = "".join(f"<{side}-margin>80</{side}-margin>" for side in SIDES)
PAGE = (
    "<defaults><scaling><millimeters>3.528</millimeters><tenths>40</tenths></scaling><page-layout>"
    f"<page-width>1160</page-width><page-margins>{MARGINS}</page-margins></page-layout></defaults>"
)
BASS = "<clef><sign>F</sign><line>4</line></clef>"
# Middle C, in tenths above the top line.
HEIGHTS = {"bass": 10, "tenor": -10, "alto": -20, "treble": -50, "8va": -25, "none": -5}


def system(distance):
    layout = f"<staff-layout><staff-distance>{distance}</staff-distance></staff-layout>"
    return f'<print new-system="yes">{layout if distance else ""}</print>'


def middle_c(*clefs, distance=65.5):
    return "".join(note(on=f'default-y="{HEIGHTS[clef] - 40 - distance}"') for clef in clefs)


def restored(*music, header=MUSESCORE):
    """The bar and kind of each restored clef of a bass part that stands under a silent one."""
    lower = [system(65.5) + attributes(BASS) + music[0], *music[1:]]
    score = read(ensemble([""] * len(music), lower, header=header))
    found = [
        (index, change.value.sign, change.value.line)
        for index, measure in enumerate(score.parts[1].measures)
        for change in changes(measure, Clef)
        if change.value.after_barline
    ]
    assert [warning.code for warning in score.warnings] == ["clef"] * bool(found)
    return found


def test_lost_clefs_are_restored_once_each():
    music = map(middle_c, ("bass", "tenor", "tenor", "treble", "bass"))
    assert restored(*music) == [(1, "C", 4), (3, "G", 2), (4, "F", 4)]


def test_a_clef_lost_at_a_new_system_or_before_a_stated_one():
    assert restored(middle_c("bass"), system(80) + middle_c("alto", distance=80)) == [(1, "C", 3)]
    back = middle_c("tenor") + f"<attributes>{BASS}</attributes>" + middle_c("bass")
    assert restored(middle_c("bass"), back, middle_c("bass")) == [(1, "C", 4)]


@pytest.mark.parametrize(
    "music",
    [
        (middle_c("tenor"), middle_c("tenor")),
        (middle_c("bass"), middle_c("tenor", "alto")),
        (middle_c("bass"), middle_c("bass", "tenor")),
        (middle_c("bass"), middle_c("none")),
        (middle_c("bass"), middle_c("8va")),
        (middle_c("bass"), f"<attributes>{BASS}</attributes>" + middle_c("tenor")),
        (middle_c("bass"), system(85.5) + middle_c("bass", distance=85.5)),
        (middle_c("bass"), system(None) + middle_c("tenor")),
    ],
    ids=["never agreed", "mixed", "mid-bar", "no clef", "8va", "stated", "moved", "no distance"],
)
def test_no_clef_is_made_up(music):
    assert restored(*music) == []


def test_other_exporters_lose_no_clefs():
    assert restored(middle_c("bass"), middle_c("tenor"), header="") == []


def test_a_height_on_a_hairpins_stop_is_no_slope():
    start, stop = sign("wedge", "crescendo", on='default-y="-75"'), 'relative-y="-9"'
    music = direction(start) + note() + direction(sign("wedge", "stop", on=stop))
    (wedge,) = bar(music, header=MUSESCORE).spanners
    assert (wedge.stop.format.default_y, wedge.stop.format.relative_y) == (None, 0)


@pytest.mark.parametrize(("offset", "aligned"), [("", True), ('relative-y="10"', False)])
def test_large_words_with_no_offset_are_in_a_titles_style(offset, aligned):
    words = direction(f'<words default-y="45" {offset} font-size="16">Trio</words>')
    stated = bar(words, header=MUSESCORE + PAGE).directions[0].content[0].format
    expected = ("center", "top", 16) if aligned else (None, None, pytest.approx(8))
    assert (stated.halign, stated.valign, stated.font.size) == expected


def test_leading_spaces_are_meant():
    (words,) = bar(direction("<words>  mute </words>"), header=MUSESCORE).directions[0].content
    assert words.runs[0].text == "  mute"


@pytest.mark.parametrize(
    ("y", "size", "x", "halign"),
    [(90, 16, 400, "center"), (90, 11, -100, None), (-90, 16, -100, None)],
)
def test_a_title_in_a_frame_is_centred_and_in_true_points(y, size, x, halign):
    words = f'<words default-x="-100" default-y="{y}" valign="top" font-size="{size}">II</words>'
    stated = bar(direction(words), header=MUSESCORE + PAGE).directions[0].content[0].format
    assert (stated.default_x, stated.halign, stated.from_note) == (x, halign, False)
    assert stated.font.size == size


@pytest.mark.parametrize(
    ("software", "y", "valign"),
    [(MUSESCORE, 80, "top"), (MUSESCORE, 900, "bottom"), ("", 80, "bottom")],
)
def test_a_footer_hangs_under_the_margin(software, y, valign):
    credit = f'<credit><credit-words default-y="{y}" valign="bottom">CC0</credit-words></credit>'
    score = read(solo(note(), header=software + PAGE + credit))
    assert score.credits[0].content[0].format.valign == valign


def test_a_line_of_no_length_takes_no_end_of_another():
    start, stop = sign("pedal", "start"), sign("pedal", "stop")
    real = direction(start, on='placement="below"') + note() + direction(stop) + note()
    music = (note() + direction(stop), direction(start) + note() + real)
    first, second = bars(*music, header=MUSESCORE, codes=["spanner"])
    assert first.spanners == []
    assert [(quarters(s.start.onset), quarters(s.stop.onset)) for s in second.spanners] == [(1, 2)]


def test_a_pedal_that_is_renewed_on_the_downbeat_stays():
    pressed = direction(sign("pedal", "start")) + note() + direction(sign("pedal", "stop"))
    assert [len(m.spanners) for m in bars(pressed, pressed, header=MUSESCORE)] == [1, 1]


def test_ways_of_playing_are_not_drawn():
    play = "<play><mute>on</mute></play>"
    assert len(bar(f"<sound>{play}</sound>" + note(more=play)).chords) == 1


@pytest.mark.parametrize(
    ("pitch", "stem", "before", "halign"),
    [
        ("C6", "down", "", "right"),
        ("D5", "down", "", None),
        ("D5", "up", "", "right"),
        ("E4", "up", "", None),
        ("E4", "down", f"<attributes>{BASS}</attributes>", "right"),
        ("C6", "down", direction(sign("octave-shift", "down"), on='placement="above"'), None),
    ],
)
def test_a_term_that_is_lower_than_its_note_ends_before_it(pitch, stem, before, halign):
    term = direction('<words relative-y="10">arco</words>', on='placement="above"')
    after = direction(sign("octave-shift", "stop")) * ("octave" in before)
    music = before + term + note(pitch, more=f"<stem>{stem}</stem>") + after
    assert bar(music, header=MUSESCORE).directions[0].content[0].format.halign == halign


@pytest.mark.parametrize(("text", "figure"), [("Lento", "66"), (".7", "66.7")])
def test_a_metronome_mark_is_part_of_its_tempo_text(text, figure):
    beat = "<metronome><beat-unit>quarter</beat-unit><per-minute>66</per-minute></metronome>"
    music = direction(f'<words font-weight="bold" font-size="14">{text}</words>', beat)
    *words, mark = bar(music, header=MUSESCORE).directions[0].content
    assert (len(words), mark.child("per-minute").text) == (text == "Lento", figure)
    assert (mark.format.font.size, mark.format.font.bold) == (14, True)


def test_a_hairpin_that_stops_under_another_number():
    music = direction(sign("wedge", "crescendo")) + note(), direction(sign("wedge", "stop", 2))
    (wedge,) = bars(music[0], note() + music[1], header=MUSESCORE)[0].spanners
    assert (wedge.stop.measure, quarters(wedge.stop.onset)) == (1, 1)


def test_the_same_words_or_metronome_mark_twice_in_one_place_show_once():
    beat = "<beat-unit>quarter</beat-unit><per-minute>84</per-minute>"
    marks = (direction(f'<metronome default-y="{y}">{beat}</metronome>') for y in (20, 42))
    twice = direction('<words default-y="-73">cresc.</words>' * 2)
    metronome, words = bar("".join(marks) + twice + note()).directions
    assert (metronome.content[0].name, len(words.content[0].runs)) == ("metronome", 1)
