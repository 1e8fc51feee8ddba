"""Each exporter's habits. The comment at the top of each score says what is right."""

import re
from itertools import combinations
from pathlib import Path

import pytest
from authored import NEW_PAGE, beats, header, score
from engraved import near, sheet, sheets
from reading import (
    PIANO,
    attributes,
    backup,
    bar,
    direction,
    encoding,
    ensemble,
    note,
    quarters,
    sign,
    solo,
)

import engrave
from engrave.read import read

SCORES = Path(__file__).with_name("scores")
LAYOUTS = ("auto", "encoded", "reflow")


def source(name, software=None, **changes):
    text = (SCORES / f"{name}.musicxml").read_text(encoding="utf-8")
    if software is not None:
        text = re.sub("<software>.*?</software>", "", text)
        text = text.replace("<encoding>", f"<encoding><software>{software}</software>")
    for old, new in changes.values():
        assert old in text
        text = text.replace(old, new)
    return text


def by(software):
    return encoding(f"<software>{software}</software>")


def dynamic(name, on=""):
    return direction(f"<dynamics {on}><{name}/></dynamics>")


def bars_of(page, part):
    return sorted({head.bar for head in page.heads if head.part == part})


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_staff_that_musescore_hid_for_one_system_returns(layout):
    page = sheet(source("musescore4-hidden-staff-returns"), layout=layout)
    assert [head.bar for head in page.heads if head.part == "P2"] == ["3"] * 4
    if layout != "reflow":
        assert (len(page.staves), bars_of(page, "P3")) == (5, [])


@pytest.mark.parametrize("software", ["MuseScore 4.5.2", "Finale v27"])
def test_elsewhere_a_hidden_staff_stays_hidden(software):
    score = read(source("musescore4-hidden-staff-returns", software))
    changes = [change.value for m in score.parts[1].measures for change in m.changes]
    assert [value.visible for value in changes if hasattr(value, "visible")] == [False]


def test_one_staff_of_a_piano_returns():
    hide = '<attributes><staff-details number="2" print-object="no"/></attributes>'
    upper, turn = note(duration=48), '<print new-system="yes"/>'
    both = upper + backup(48) + note("C3", 48, voice=5, staff=2)
    music = (hide + upper, upper, turn + hide + upper, turn + both)
    measures = read(solo(*music, start=PIANO, header=by("MuseScore Studio 4.10"))).parts[0].measures
    shown = [
        (index, change.staff, change.value.visible)
        for index, measure in enumerate(measures)
        for change in measure.changes
        if hasattr(change.value, "visible")
    ]
    assert shown == [(0, 1, False), (3, 1, True)]


@pytest.mark.parametrize(("code", "shown"), [("E10D", "♭"), ("E10C", "♯"), ("E10E", "♮")])
def test_the_first_musescores_accidentals_in_names(code, shown):
    page = sheet(source("musescore1-private-use-flat-in-part-name", sign=("E10D", code)))
    assert {f"B{shown} Clarinet", f"B{shown} Cl."} < set(page.texts("part-name"))


def test_the_first_musescores_notes_in_words():
    words = bar(direction("<words>&#xE105; = 60</words>"), header=by("MuseScore 1.3"))
    assert words.directions[0].content[0].runs[0].text == "metNoteQuarterUp"


@pytest.mark.parametrize("layout", ["auto", "encoded"])
def test_a_pedal_that_stops_on_the_other_staff_is_level(layout):
    page = sheet(source("musescore2-pedal-stop-on-other-staff"), layout=layout)
    heights = [glyph.y for pedal in page.all("pedal") for glyph in pedal.glyphs]
    assert heights == near([page.top + 185] * 4)


@pytest.mark.parametrize("jump", ['fine="yes"', 'dacapo="yes"', 'dalsegno="s"', 'tocoda="c"'])
def test_musescores_jumps_end_with_their_bar(jump):
    words = direction('<words relative-y="20">Fine</words>', more=f"<sound {jump}/>")
    music = f'<measure number="1" width="300">{note(duration=4, type="whole")}{words}</measure>'
    score = read(solo("", music, header=by("MuseScore 3.6.2")))
    stated = score.parts[0].measures[1].directions[0].content[0].format
    assert (stated.default_x, stated.from_note, stated.halign) == (300, False, "right")


@pytest.mark.parametrize(
    ("software", "text", "on", "heading"),
    [
        ("MuseScore 3.6.2", "Overtura", 'default-y="100" valign="top" font-size="16"', True),
        ("MuseScore 3.6.2", "To a friend", 'default-y="100" valign="top" font-size="10"', False),
        ("Finale v26", "No. 1", 'default-y="60"', True),
        ("Finale v26", "III", 'font-size="15"', True),
        ("Dorico 5", "19. Der Müller", 'justify="center"', True),
        ("Finale v26", "III", 'font-size="10"', False),
        ("Finale v26", "Vivace", 'font-size="15"', False),
        ("Finale v26", "Non troppo", 'font-size="15"', False),
    ],
)
def test_headings(software, text, on, heading):
    words = direction(f"<words {on}>{text}</words>")
    assert bar(words + note(), header=by(software)).directions[0].heading is heading


def test_sibelius_starts_on_page_one():
    first, second = sheets(source("sibelius-new-page-on-first-bar"))
    assert (bars_of(first, "P1"), bars_of(second, "P1")) == (["1", "2"], ["3", "4"])
    assert second.texts("credit") == ["2"]


@pytest.mark.parametrize("software", ["Sibelius 18.5.0", "Sibelius 2024.6", "Sibelius 8.1"])
def test_sibelius_counts_titles_from_the_first_staff(software):
    page = sheet(source("sibelius-credits-above-first-staff", software))
    assert {credit.text: 1697 - credit.baseline for credit in page.all("credit")} == near(
        {
            "Small Morning Tune": 1562,
            "for one voice": 1525,
            "Traditional": 1491,
            "Full Score": 1585,
            "Free to copy": 85,
        }
    )


def test_a_sibelius_footer_need_not_repeat_the_rights():
    page = sheet(source("sibelius-credits-above-first-staff", rights=("<rights>Free", "<rights>")))
    assert page.one("credit", "Free to copy").baseline == near(1697 - 85)


def test_sibelius_titles_head_a_reflowed_page():
    page = sheet(source("sibelius-credits-above-first-staff"), layout="reflow")
    above = {credit.text for credit in page.all("credit") if credit.bottom < page.top}
    assert above == {"Small Morning Tune", "for one voice", "Traditional", "Full Score"}


def test_sibelius_hairpins_end_by_their_offsets():
    wedges = sheet(source("sibelius-hairpin-end-offset")).across("wedge")
    ends = [x - 142 for wedge in wedges for x in (wedge.left, wedge.right)]
    assert ends == near([91, 222, 241, 372, 566, 708, 867, 978], 2)


def test_sibelius_hairpins_count_from_their_note_and_dynamics_from_the_bar():
    page = sheet(source("sibelius-hairpin-start-from-note"))
    assert [w.left - 142 for w in page.across("wedge")] == near([372, 602, 778], 1)
    assert [d.origin[0] - 142 for d in page.across("dynamics")] == near([335, 575], 4)


def test_sibelius_tuplets_stand_clear_of_their_beams():
    page = sheet(source("sibelius-tuplet-default-y"))
    pairs = zip(page.across("tuplet"), page.across("beam"), strict=True)
    assert [(t.y < b.top, t.y > b.bottom) for t, b in pairs] == [
        *[(True, False)] * 2,
        *[(False, True)] * 2,
    ]


def test_sibeliuss_words_stand_on_their_height():
    words = direction('<words relative-y="26" valign="middle">Presto</words>')
    page = sheet(solo(words + note(), header=by("Sibelius 7.1")))
    assert page.top - page.one("words").baseline == near(26)


@pytest.mark.parametrize(("time", "duration", "type"), [("4/2", 96, -1), ("4/4", 48, 0)])
def test_sibeliuss_bar_rests(time, duration, type):
    rest = note("r", duration, type="whole")
    assert bar(rest, header=by("Sibelius 18.5"), start=attributes(time=time)).chords[0].type == type


def test_sibelius_states_every_brace():
    score = read(source("sibelius-brace-on-bracket"))
    assert [part.symbol.symbol for part in score.parts[1:]] == ["none", "brace"]
    assert [group.symbol for group in score.groups] == ["bracket", "square", "brace"]
    assert len(sheet(source("sibelius-brace-on-bracket")).all("group-symbol")) == 3


def test_the_dolet_plug_in_has_none_of_sibeliuss_habits():
    score = read(source("sibelius-brace-on-bracket", "Sibelius 2024.6, Dolet 8.3 for Sibelius"))
    assert score.parts[1].symbol.symbol == "brace"


def test_signs_in_sibeliuss_text_font():
    measures = read(source("sibelius-coda-and-segno-shown-as-letters")).parts[0].measures
    runs = [[r.text for r in d.content[0].runs] for m in measures for d in m.directions]
    assert runs == [["segno"], ["To Coda ", "coda"], ["coda"]]


@pytest.mark.parametrize(
    ("family", "text", "runs"),
    [
        ("Helsinki Text Std", "D.$ al Ø", ["D.", "segno", " al ", "coda"]),
        ("Inkpen2 Text", "CodaØ", ["Coda", "coda"]),
        ("Reprise Text Std", "b", ["accidentalFlat"]),
        ("Opus Text", "ben legato", ["ben legato"]),
        ("EngraverTextT", "% Þ", ["segno", " ", "coda"]),
        ("Opus Chords Std", "B¨‹7", ["B♭m7"]),
        ("Times New Roman", "$5 Øre", ["$5 Øre"]),
    ],
)
def test_signs_in_other_music_text_fonts(family, text, runs):
    (words,) = bar(direction(f'<words font-family="{family}">{text}</words>')).directions[0].content
    assert [run.text for run in words.runs] == runs


@pytest.mark.parametrize(
    "software", ["music21 v.9.1", "music21 v.9.1 after MuseScore 3.6", "Finale v26 and music21"]
)
def test_music21s_dynamics_stand_under_their_notes(software):
    page = sheet(source("music21-dynamics-constant-x", software))
    heads = [page.heads[index].x for index in (0, 6, 8, 14)]
    assert [mark.x for mark in page.across("dynamics")] == near(heads, 5)


def test_music21_keeps_the_numbers_that_it_read():
    header = encoding("<software>music21 v.9</software><software>MuseScore 3.6</software>")
    music = dynamic("p", 'default-x="6" default-y="-70"') + note()
    stated = bar(music, header=header).directions[0].content[0].format
    assert (stated.default_x, stated.default_y, stated.from_note) == (6, -70, True)


@pytest.mark.parametrize(
    ("software", "title", "composer", "kept"),
    [
        ("music21 v.9", "Music21 Fragment", "Music21", False),
        ("music21 v.9", "bwv66.6.mxl", "Music21", False),
        ("MuseScore 4.2", "Untitled score", "Composer / arranger", False),
        ("Dorico 5", "Flow 1", "", False),
        ("Finale v26", "[Title]", "[Composer]", False),
        ("music21 v.9", "Fragment", "Anon.", True),
    ],
)
def test_placeholders_are_no_credits(software, title, composer, kept):
    about = f'<identification><creator type="composer">{composer}</creator>'
    header = f"<movement-title>{title}</movement-title>" + by(software)
    page = sheet(solo(note(), header=header.replace("<identification>", about)))
    assert page.texts("credit") == [title, composer] * kept


def test_music21s_names_end_at_the_margin():
    text = source(
        "sibelius-new-page-on-first-bar", "Music21", side=('justify="right"', 'halign="center"')
    )
    assert read(text).credits[1].format.halign == "right"


def test_a_lone_staff_has_no_brace():
    assert sheet(source("music21-brace-on-single-staff")).all("group-symbol") == []


def test_chord_symbols_stand_under_tempo_words():
    page = sheet(source("music21-chord-symbol-over-tempo-words"))
    assert page.one("words").bottom < min(chord.top for chord in page.all("harmony"))


def test_a_music21_fragment_gets_its_sharps():
    page = sheet(source("music21-fragment-without-key-or-accidentals"))
    assert len(page.all("accidental")) == 4


def test_a_capo_is_named_once():
    assert sheet(source("guitarpro-capo-in-every-bar")).texts("words") == ["Capo 2"]


def test_guitar_pro_prints_only_changes_of_dynamic():
    marks = sheet(source("guitarpro-dynamic-in-every-bar")).all("dynamics")
    assert [(mark.bar, mark.text) for mark in marks] == [("1", "mf"), ("4", "ff")]
    assert len(sheet(source("guitarpro-dynamic-in-every-bar", "Dorico 5")).all("dynamics")) == 4


def test_accents_and_a_level_after_a_hairpin_are_no_restatements():
    swell = direction(sign("wedge", "crescendo")) + note() + direction(sign("wedge", "stop"))
    music = (
        dynamic("p") + swell + "".join(dynamic(name) + note() for name in ("p", "sf", "sf", "p"))
    )
    directions = bar(music, header=by("Guitar Pro 8.1")).directions
    assert [d.content[0].children[0].name for d in directions] == ["p", "p", "sf", "sf"]


def test_guitar_pros_chords_stand_once_over_the_top_staff():
    page = sheet(source("guitarpro-frames-doubled"))
    marks = page.all("harmony") + page.all("frame")
    assert [mark.bottom < page.top for mark in marks] == [True] * 4


def test_drum_keys_show_only_in_tablature():
    assert sheet(source("guitarpro-midi-numbers-over-drums")).all("technical") == []
    page = sheet(source("guitarpro-drum-tab-without-strings"))
    assert [head.text for head in page.heads if head.text][:4] == ["35", "42", "38", "42"]


def test_drums_that_sound_together_take_different_lines():
    hit = (
        "<note>{}<unpitched><display-step>G</display-step><display-octave>5</display-octave>"
        "</unpitched><duration>12</duration><notations><technical><fret>{}</fret></technical>"
        "</notations></note>"
    )
    clef = "<attributes><clef><sign>TAB</sign></clef></attributes>"
    music = clef + hit.format("", 42) + hit.format("<chord/>", 49)
    first, second = sheet(solo(music, header=by("Guitar Pro 8"))).heads
    assert {first.text, second.text} == {"42", "49"}
    assert not first.overlaps(second, 1.5)


def test_noteworthys_beams():
    page = sheet(source("noteworthy-beam-end-and-continue-swapped"))
    assert (len(page.all("beam")), page.all("flag")) == (4, [])


@pytest.mark.parametrize("states", ["begin end end continue", "begin continue continue end"])
def test_a_longer_noteworthy_beam(states):
    music = "".join(note("C5", 6, f'<beam number="1">{s}</beam>') for s in states.split() * 2)
    chords = bar(music, header=by("Noteworthy Composer")).chords
    assert [chord.beams[0] for chord in chords] == ["begin", "continue", "continue", "end"] * 2


@pytest.mark.parametrize(
    ("music", "places"),
    [
        (note(duration=48) + note("C3", 24, voice=2) * 2, [("1", 0), ("2", 0), ("2", 2)]),
        (
            note(duration=24) + backup(24) + note("C3", 48, voice=2) + note("D4", 24, voice=2),
            [("1", 0), ("2", 0), ("1", 2)],
        ),
    ],
)
def test_noteworthy_forgets_to_go_back_for_a_voice(music, places):
    measure = bar(music, header=by("Noteworthy Composer"), codes=["backup"])
    assert [(chord.voice, quarters(chord.onset)) for chord in measure.chords] == places
    assert quarters(measure.duration) == 4


def clear_of(marks, others):
    return not any(mark.overlaps(other) for mark in marks for other in others)


def test_top_aligned_words_stand_under_the_beams():
    page = sheet(source("musescore3-top-aligned-words-in-beam"))
    assert page.one("words").top > max(beam.bottom for beam in page.all("beam"))


def test_a_hairpin_keeps_its_side_among_cross_staff_beams():
    page = sheet(source("musescore-hairpin-with-cross-staff-beams"))
    first, second = page.all("wedge")
    assert (first.y > page.staves[0].bottom) == (second.y > page.staves[2].bottom)
    assert clear_of(page.all("wedge"), page.all("beam"))


def test_a_pedal_line_is_placed_afresh_after_a_break():
    page = sheet(source("musescore-pedal-continues-into-next-system"))
    assert 0 < page.all("pedal")[1].bottom - page.staves[3].bottom < 50
    assert clear_of(page.all("pedal"), page.heads + page.all("beam"))


def test_heads_that_share_a_default_x_stand_side_by_side():
    heads = sheet(source("sibelius-voices-share-default-x")).heads
    assert not any(a.overlaps(b, 3) for a, b in combinations(heads, 2))


def test_a_staff_that_changes_size_stays_aligned_when_reflowed():
    heads = sheet(source("finale-staff-size-change-reflow"), layout="reflow").heads
    upper, lower = (
        [min(h.left for h in heads if (h.part, h.bar) == (part, bar)) for bar in "123456"]
        for part in ("P1", "P2")
    )
    assert upper == near(lower, 1)


def test_finale_hangs_a_whole_rest_a_space_above_its_stated_place():
    place = "<display-step>B</display-step><display-octave>4</display-octave>"
    rest = f"<note><rest>{place}</rest><duration>48</duration><type>whole</type></note>"
    source = solo(rest, header=encoding("<software>Finale 2011 for Windows</software>"))
    placed, usual = (
        engrave.render(text).pages[0].boxes("rest")[0].y
        for text in (source, source.replace(place, ""))
    )
    assert placed == usual


def test_without_a_layout_a_staff_that_musescore_hid_returns_for_its_notes():
    hide = '<attributes><staff-details print-object="no"/></attributes>'
    played = [attributes() + note(duration=48), note(duration=48)]
    resting, unseen = (
        [attributes() + hide + note("r", 48), played[1]],
        [hide + played[0], played[1]],
    )
    page = sheet(ensemble(played, resting, unseen, header=by("MuseScore Studio 4.6.2")))
    assert (bars_of(page, "P2"), bars_of(page, "P3")) == (["2"], [])


def test_guitar_pro_s_dynamic_is_a_change_in_each_ending():
    def ending(number, closing=""):
        start = f'<barline location="left">{sign("ending", "start", number)}</barline>'
        stop = f"<barline>{sign('ending', 'stop', number)}{closing}</barline>"
        return start + dynamic("f") + note(duration=48) + stop

    music = dynamic("p") + note(duration=48), ending(1, '<repeat direction="backward"/>'), ending(2)
    assert sheet(solo(*music, header=by("Guitar Pro 8.1"))).texts("dynamics") == ["p", "f", "f"]


def test_sibelius_s_first_page_is_known_without_its_name():
    def title(y):
        words = f'<credit-words default-x="600" default-y="{y}" font-size="22">Song</credit-words>'
        return "".join(f'<credit page="{page}">{words}</credit>' for page in (1, 2))

    def first_page(y):
        head = header(software="Script") + title(y)
        return sheets(score(NEW_PAGE + beats(), NEW_PAGE + beats(), head=head))[0]

    assert first_page(100).one("credit").bottom < first_page(100).staves[0].top
    assert not first_page(1200).heads  # a real title page


def test_musescore_s_footer_hangs_under_a_margin_that_it_rounded():
    on = 'default-x="600" default-y="100.000008" valign="bottom" font-size="9"'
    footer = f'<credit page="1"><credit-words {on}>Free</credit-words></credit>'
    page = sheet(score(beats(), beats(), head=header(software="MuseScore Studio 4.6.3") + footer))
    assert page.one("credit").top >= 1500


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_unsigned_file_s_hidden_staff_returns_where_its_notes_have_places(layout):
    page = sheet(source("musescore4-hidden-staff-returns", ""), ["staff"], layout=layout)
    assert [head.bar for head in page.heads if head.part == "P2"] == ["3"] * 4
    if layout != "reflow":
        assert (len(page.staves), bars_of(page, "P3")) == (5, [])


def test_notes_without_places_stay_on_their_hidden_staff_with_a_warning():
    hide = attributes('<staff-details print-object="no"/>')
    whole, turn = note(duration=48), '<print new-system="yes"/>'
    text = ensemble([attributes() + whole, turn + whole], [hide + note("r", 48), turn + whole])
    document = engrave.render(text)
    assert [(each.code, each.part, each.bar) for each in document.warnings] == [
        ("staff", "P2", "2")
    ]
    assert {head.part for head in document.pages[0].boxes("notehead")} == {"P1"}


@pytest.mark.parametrize(
    ("type", "place", "at_the_head"),
    [
        ("", 'default-x="72" default-y="72" justify="left"', False),
        ("rights", 'default-x="72" default-y="90" justify="left"', False),
        ("", 'default-x="72" default-y="90" justify="left"', True),
        ("", 'default-x="600" default-y="50" justify="center"', False),
        ("subtitle", 'default-x="600" default-y="90" justify="center"', True),
    ],
)
def test_a_small_sibelius_credit_goes_by_its_type_and_the_margin(type, place, at_the_head):
    types = type and f"<credit-type>{type}</credit-type>"
    small = f'<credit page="1">{types}<credit-words {place} font-size="9">Small</credit-words>'
    added = ("<part-list>", f"{small}</credit><part-list>")
    page = sheet(source("sibelius-credits-above-first-staff", credit=added))
    assert (page.one("credit", "Small").y < page.top) == at_the_head
