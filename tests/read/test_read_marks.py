"""Text, symbols, formatting, sound and exporters' dialects."""

import pytest
from reading import (
    attributes,
    bar,
    bars,
    changes,
    direction,
    encoding,
    ensemble,
    notations,
    note,
    quarters,
    solo,
)  # fmt: skip

from engrave.read import read
from engrave.score.attributes import Key, MeasureStyle, Time, Transpose
from engrave.score.formatting import PLAIN, Font
from engrave.score.harmony import FrameNote
from engrave.score.page import Margins
from engrave.score.rhythm import QUARTER

SCALING = "<scaling><millimeters>3.528</millimeters><tenths>40</tenths></scaling>"
MUSESCORE = encoding("<software>music21 v9</software><software>MuseScore 3.6.2</software>")
FINALE = encoding("<software>Finale v25</software>")


def content(*items, **options):
    return bar(direction(*items) + note(), **options).directions[0].content


def runs(*items):
    return [(run.text, run.symbol) for run in content(*items)[0].runs]


def lyric(text, on="", more=""):
    return f"<lyric {on}><text>{text}</text>{more}</lyric>"


def test_formats_are_shared_and_plain_where_nothing_is_stated():
    red = note(on='color="#FF0000"')
    first, second, third = (
        c.notes[0] for c in bar(note(on='default-x="9" default-y="5"') + red * 2).chords
    )
    assert first.format is PLAIN
    assert first.default_x == 9
    assert second.format is third.format


@pytest.mark.parametrize(
    ("stated", "color"),
    [
        ("#AB12CD", "#ab12cd"),
        ("#80AB12CD", "#ab12cd80"),
        ("#FFAB12CD", "#ab12cd"),
        ("url(#a)", None),
    ],
)
def test_colours(stated, color):
    (words,) = content(f'<words color="{stated}">a</words>', codes=[] if color else ["value"])
    assert words.format.color == color


def test_formatting_carries_on_from_run_to_run():
    first = '<words font-family="Palatino Bold, serif" font-size="large" default-y="20">a </words>'
    (words,) = content(
        first, '<words font-style="italic" default-y="20">b</words><symbol>coda</symbol>'
    )
    font = Font(("Palatino Bold", "serif"), 13.5, True)
    assert [(r.text, r.format.font, r.format.default_y) for r in words.runs] == [
        ("a ", font, 20),
        ("b", font._replace(italic=True), None),
        ("coda", font._replace(italic=True), None),
    ]


def test_a_run_with_its_own_position_is_another_text():
    both = content('<words default-y="20">a</words><words default-y="40">b</words>')
    assert [words.format.default_y for words in both] == [20, 40]


def test_white_space():
    assert runs("<words> a  b\nc </words>") == [("a  b\nc", None)]
    assert runs('<words xml:space="preserve"> a </words>') == [(" a ", None)]
    assert runs("<words>a</words><words> </words><words>b</words>")[1] == (" ", None)


@pytest.mark.parametrize(
    ("family", "text", "expected"),
    [
        (
            "Opus Text",
            "Allegro q. = 120",
            ["Allegro ", "metNoteQuarterUp", "metAugmentationDot", " = 120"],
        ),
        ("Maestro", "F", ["dynamicMF"]),
        ("EngraverTextT", "sempre pp", ["sempre ", "dynamicPiano", "dynamicPiano"]),
        ("Maestro", "where", ["where"]),
        ("Times", "q = F", ["q = F"]),
        ("Leland Text", "\ueca5 = 60", ["metNoteQuarterUp", " = 60"]),
        ("FreeSerif", "\U0001d160=9", ["metNote8thUp", "=9"]),
    ],
)
def test_symbols_in_text(family, text, expected):
    found = runs(f'<words font-family="{family}">{text}</words>')
    assert [text for text, _ in found] == expected
    assert all((symbol == "glyph") == text.startswith(("met", "dyn")) for text, symbol in found)


def test_glyphs_keep_their_music_font_and_words_do_not():
    (words,) = content('<words font-family="Maestro">sempre F</words>')
    assert [run.format.font.family for run in words.runs] == [(), ("Maestro",)]


def test_display_names_win():
    listing = (
        '<score-part id="P1"><part-name>Horn in Eb</part-name><part-name-display><display-text>'
        "Horn in E</display-text><accidental-text>flat</accidental-text></part-name-display>"
        '<part-abbreviation print-object="no">Hn.</part-abbreviation></score-part>'
    )
    (part,) = read(ensemble([""], listing=listing)).parts
    assert (part.name, part.display_abbreviation) == ("Horn in Eb", ())
    assert [(r.text, r.symbol) for r in part.display_name] == [
        ("Horn in E", None),
        ("flat", "accidental"),
    ]


def test_verse_numbers_are_labels():
    late = note(more=lyric("c", 'number="part1verse10"'))
    both = note(more=lyric("b", 'number="part1verse2"') + lyric("a", 'number="part1verse1"'))
    chords = bar(late + both).chords
    assert [[(v.verse, v.syllables[0][0].text) for v in c.lyrics] for c in chords] == [
        [(2, "c")], [(0, "a"), (1, "b")],
    ]  # fmt: skip


def test_elisions_and_extenders():
    elided = lyric("gio", more="<elision/><syllabic>begin</syllabic><text>a</text><extend/>")
    first, second = bar(
        note(more=elided) + note(more='<lyric><extend type="stop"/></lyric>')
    ).chords
    (sung,) = first.lyrics
    assert (len(sung.syllables), len(sung.elisions), sung.syllabic, sung.extend) == (
        2,
        1,
        "begin",
        "start",
    )
    assert (second.lyrics[0].syllables, second.lyrics[0].extend) == ((), "stop")


def test_a_hidden_note_hides_its_dot_and_lyric_unless_it_says_otherwise():
    hidden = 'print-object="no"'
    music = note(more=lyric("a"), on=hidden) + note(
        more=lyric("a"), on=hidden + ' print-lyric="yes"'
    )
    assert [(len(c.lyrics), c.notes[0].print_dot) for c in bar(music).chords] == [
        (0, False),
        (1, False),
    ]


def test_marks_on_a_note():
    marks = notations(
        "<articulations><staccato/><staccato/></articulations>",
        "<ornaments><turn/><accidental-mark>flat</accidental-mark></ornaments>",
        "<technical><fingering>3</fingering><fret>x</fret><string> 2 </string></technical>",
        '<fermata type="inverted">square</fermata><non-arpeggiate type="top"/>',
    )
    found = bar(note(more=marks), codes=["value"]).chords[0].notes[0].marks
    assert [mark[:3] for mark in found] == [
        ("articulation", "staccato", ""),
        ("ornament", "turn", ""),
        ("fingering", "fingering", "3"),
        ("technical", "string", "2"),
        ("fermata", "fermata", "square"),
        ("arpeggiate", "non-arpeggiate", ""),
    ]
    assert (found[1].child("accidental-mark").text, found[4].get("type")) == ("flat", "inverted")


def test_dynamics_on_a_note_are_a_direction_and_drawn_once():
    dynamics = '<dynamics default-x="3"><sf/></dynamics>'
    (shown,) = bar(
        note() + note(more=notations(dynamics)) + note("+E4", more=notations(dynamics))
    ).directions
    assert (shown.onset, shown.content[0].format.from_note) == (QUARTER, True)
    assert shown.content[0].children[0].name == "sf"


def test_tempo_and_sound():
    metronome = "<metronome><beat-unit>half</beat-unit><per-minute>c. 60</per-minute></metronome>"
    sound = (
        '<offset sound="yes">6</offset><sound tempo="90" dalsegno="a" damper-pedal="yes" '
        'time-only="1, 3"><midi-instrument id="I"><midi-program>5</midi-program></midi-instrument>'
        '<midi-device port="2"/><swing><first>2</first><second>1</second></swing></sound>'
    )
    words = direction("<words>a</words>", more=sound) + direction("<words>b</words>")
    measure = bar(direction(metronome) + words + note())
    assert [shown.tempo for shown in measure.directions] == [True, True, False]
    assert measure.directions[0].content[0].child("per-minute").text == "c. 60"
    (played,) = measure.sounds
    assert (quarters(played.onset), played.tempo, played.dalsegno) == (0.5, 90, "a")
    assert (played.damper_pedal, played.time_only, played.swing) == (100, (1, 3), (2, 1, 3))
    assert (played.instruments[0].program, played.instruments[0].port) == (5, 2)


def test_harmony_with_a_frame():
    (harmony,) = bar(
        "<harmony><root><root-step>B</root-step><root-alter>-1</root-alter></root>"
        '<kind text="7">dominant</kind><bass><bass-step>D</bass-step><bass-alter>0</bass-alter>'
        "</bass><degree><degree-value>9</degree-value><degree-alter>1</degree-alter><degree-type>"
        "add</degree-type></degree><root><root-step>C</root-step></root><kind>minor</kind><frame>"
        "<frame-strings>4</frame-strings><frame-frets>5</frame-frets><frame-note><string>4</string>"
        '<fret>1</fret><barre type="start"/></frame-note></frame><offset>6</offset></harmony>'
        + note()
    ).harmonies
    upper, lower = harmony.chords
    assert (upper.root[:2], upper.kind_text, upper.bass[:2]) == (("B", -1), "7", ("D", None))
    assert (upper.degrees[0][:3], lower.kind) == ((9, 1, "add"), "minor")
    assert (quarters(harmony.onset), harmony.frame.notes) == (0.5, (FrameNote(4, 1, "", "start"),))


def test_a_chord_symbol_without_a_staff_takes_that_of_its_note():
    symbol = "<harmony><root><root-step>C</root-step></root><kind>major</kind></harmony>"
    music = symbol + note(staff=1) + symbol + note(staff=2) + symbol
    measure = bar(music, start=attributes("<staves>2</staves>"))
    assert [harmony.staff for harmony in measure.harmonies] == [0, 1, 0]


@pytest.mark.parametrize(("on", "bracket"), [('bracket="yes"', True), ("", False)])
def test_a_level_brackets_the_marks_beside_it_or_is_printed(on, bracket):
    edited = notations(f"<level {on}>ed.</level><accidental-mark>flat</accidental-mark>")
    (chord,) = bar(note(more=notations("<fermata/>") + edited)).chords
    assert [mark.format.bracket for mark in chord.notes[0].marks] == [False, bracket]
    assert len(chord.editorial) == (not bracket)


def test_an_empty_middle_register_is_one_dot():
    (mark,) = content("<accordion-registration><accordion-middle/></accordion-registration>")
    assert mark.child("accordion-middle").text == "1"


def test_figures_share_their_note():
    figure = "<figured-bass><figure><figure-number>{}</figure-number></figure>{}</figured-bass>"
    music = (
        note() + figure.format(4, "<duration>6</duration>") + figure.format(3, "") + note("C3", 24)
    )
    assert [(quarters(f.onset), quarters(f.duration)) for f in bar(music).figured_bass] == [
        (1, 0.5), (1.5, 1.5),
    ]  # fmt: skip


def test_unusual_attributes():
    measure = bar(
        note(),
        start=attributes(
            '<key><key-step>B</key-step><key-alter>-0.5</key-alter><key-octave number="1">4'
            "</key-octave></key><time><beats>3</beats><beat-type>4</beat-type><interchangeable>"
            "<time-relation>equals</time-relation><beats>6</beats><beat-type>8</beat-type>"
            "</interchangeable></time><transpose><diatonic>-1</diatonic><chromatic>-2</chromatic>"
            '<double/></transpose><measure-style><slash type="start"><slash-type>quarter'
            "</slash-type><slash-dot/></slash></measure-style><directive>Slow</directive>",
            time=None,
        ),
    )
    key, time, transpose, style = (
        changes(measure, kind)[0].value for kind in (Key, Time, Transpose, MeasureStyle)
    )
    assert (key.steps[0][:2], key.octaves) == ((6, -0.5), ((1, 4, False),))
    assert (time.interchangeable.signatures, time.relation) == ((("6", "8"),), "equals")
    assert (transpose, quarters(style.beat)) == ((-1, -2, 0, -1), 1.5)
    assert measure.directions[0].directive


def test_page_layout_and_credits():
    sides = ("left", "right", "top", "bottom")
    margins = "".join(f"<{side}-margin>{n}</{side}-margin>" for n, side in enumerate(sides))
    header = (
        f"<defaults>{SCALING}<page-layout><page-margins>{margins}</page-margins></page-layout>"
        '</defaults><credit page="2"><credit-type>title</credit-type><credit-words default-y="9">'
        'Air</credit-words><credit-words default-y="5">II</credit-words></credit>'
    )
    first = '<print new-page="yes" staff-spacing="70"/>'
    score = read(solo(note(), start=first + attributes("<staves>2</staves>"), header=header))
    assert score.defaults.page.odd == score.defaults.page.even == Margins(0, 1, 2, 3)
    assert (score.title, [credit.page for credit in score.credits]) == ("Air", [2, 2])
    assert score.parts[0].measures[0].print.staff_distances == {1: 70}


def test_musescore_counts_from_the_note_and_leaves_out_zeros():
    dynamics = '<dynamics default-x="6" relative-y="-25"><p/></dynamics>'
    stated = content(dynamics, header=MUSESCORE)[0].format
    assert (stated.from_note, stated.halign, stated.default_y) == (True, "center", 0)
    stated = content(dynamics, header=FINALE)[0].format
    assert (stated.from_note, stated.halign, stated.default_y) == (False, None, None)


def test_musescore_numbers_with_no_usable_origin_are_dropped():
    place = 'default-x="6" default-y="-48"'
    more = f"<dot {place}/>" + notations(f"<articulations><accent {place}/></articulations>")
    (chord,) = bar(note("C4", 18, more + lyric("a", place)), header=MUSESCORE).chords
    assert chord.notes[0].dot_format is chord.notes[0].marks[0].format is PLAIN
    assert chord.lyrics[0].format[:2] == (None, -48)


def test_musescore_staff_text_scales_with_the_staff_but_credits_do_not():
    fonts = '<word-font font-size="10"/><lyric-font font-size="11"/>'
    credit = '<credit><credit-words font-size="22">A</credit-words></credit>'
    credit += "<credit><credit-words>B</credit-words></credit>"
    words = direction('<words font-size="12">a</words>')
    score = read(solo(words, header=f"{MUSESCORE}<defaults>{SCALING}{fonts}</defaults>{credit}"))
    sizes = [
        score.defaults.word_font.size,
        score.defaults.lyric_fonts[0].font.size,
        score.parts[0].measures[0].directions[0].content[0].format.font.size,
        *(credit.content[0].format.font.size for credit in score.credits),
    ]
    assert sizes == pytest.approx([5, 5.5, 6, 22, 10])
    assert content('<words font-size="12">a</words>', header=MUSESCORE)[0].format.font.size == 12


@pytest.mark.parametrize(
    ("header", "x", "from_note"), [("", 4, True), ("", 195, False), (FINALE, 4, False)]
)
def test_an_unknown_exporter_is_judged_by_its_numbers(header, x, from_note):
    music = note() + direction(f'<words default-x="{x}">a</words>') + note(on='default-x="200"')
    assert bars(music, header=header)[0].directions[0].content[0].format.from_note is from_note
