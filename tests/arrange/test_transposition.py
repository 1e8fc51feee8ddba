"""Music in another key, at concert pitch and as its players read it."""

import pytest
from arranging import (
    arranged,
    chords,
    drawn,
    instrument,
    key,
    keys,
    notes,
    pitches,
    signs,
    stated,
    struck,
    texts,
)  # fmt: skip
from composing import compose
from reading import attributes, backup, dump, ensemble, grace, notations, note, sign, solo

import engrave
from engrave.score.attributes import Clef, Key

TUNE = note("C4") + note("F#4") + note("F4") + note("Bb4")
CLARINET = instrument(-1, -2)


def in_key(fifths, *bars, mode="", more=""):
    return solo(*bars or [TUNE], start=attributes(key(fifths, mode) + more))


@pytest.mark.parametrize(
    ("wanted", "fifths", "moved"),
    [
        ("M2", 2, "D4 G#4 G4 C5"),
        ("-m3", 3, "A3 D#4 D4 G4"),
        ("+P8", 0, "C5 F#5 F5 Bb5"),
        ("A1", 7, "C#4 F##4 F#4 B4"),
        ("m2", -5, "Db4 G4 Gb4 Cb5"),
        ("d5", -6, "Gb4 C5 Cb5 Fb5"),
        ("-M9", -2, "Bb2 E3 Eb3 Ab3"),
        ("1", -5, "Db4 G4 Gb4 Cb5"),
        ("-2", -2, "Bb3 E4 Eb4 Ab4"),
        ("to:Eb", -3, "Eb4 A4 Ab4 Db5"),
        ("to:A", 3, "A3 D#4 D4 G4"),
        ("to:F#m", 3, "A3 D#4 D4 G4"),
        ("to:G#", -4, "Ab3 D4 Db4 Gb4"),
    ],
)
def test_notes_and_key_move_together(wanted, fifths, moved):
    score = arranged(in_key(0), transpose=wanted)
    assert (keys(score), pitches(score)) == ([fifths], moved)


def test_a_tonic_alone_keeps_the_mode():
    assert keys(arranged(in_key(0, mode="minor"), transpose="to:C")) == [-3]


def test_semitones_reach_the_simpler_key_but_octaves_keep_theirs():
    assert keys(arranged(in_key(-5), transpose="1")) == [2]
    assert keys(arranged(in_key(7), transpose="12")) == [7]


def test_accidentals_follow():
    score = arranged(in_key(0), transpose="m3")
    assert signs(score) == [None, "natural", "flat", "flat"]


def test_each_key_is_respelt_where_it_would_pass_seven_signs():
    tied = note("F#4", 48, notations(sign("tied", "start")))
    held = note("F#4", 24, notations(sign("tied", "stop"))) + note("A#4", 24)
    source = in_key(2, tied, f"<attributes>{key(6)}</attributes>{held}")
    score = arranged(source, transpose="M2")
    assert (keys(score), pitches(score)) == ([4, -4], "G#4 G#4 C5")


def test_a_score_without_a_key_gains_one_unless_it_is_atonal():
    assert keys(arranged(solo(TUNE), transpose="M2")) == [2]
    atonal = arranged(in_key(0, mode="none"), transpose="M2")
    assert (keys(atonal), signs(atonal)) == ([0], [None, "sharp", "natural", None])


def test_a_horn_without_a_signature_stays_so():
    horn = attributes(key(0) + instrument(-4, -7)) + note("Bb4", 48)
    source = ensemble([attributes(key(-3)) + note("Eb4", 48)], [horn])
    up = arranged(source, transpose="A1")
    assert (keys(up, 0), keys(up, 1), pitches(up, 1), signs(up, 1)) == ([4], [0], "B4", [None])
    concert = arranged(source, concert_pitch=True)
    assert (keys(concert, 1), pitches(concert, 1), signs(concert, 1)) == ([0], "Eb4", ["flat"])


def test_an_unusual_signature_moves_as_a_scale():
    steps = "<key-step>B</key-step><key-alter>-1</key-alter>"
    steps += "<key-step>F</key-step><key-alter>1</key-alter>"
    source = solo(TUNE, start=attributes(f"<key>{steps}</key>"))
    (moved,) = stated(arranged(source, transpose="P4"), Key)
    assert [("CDEFGAB"[step.step], step.alter) for step in moved.steps] == [("E", -1)]


def test_percussion_stays():
    drum = "<note><unpitched><display-step>C</display-step><display-octave>5</display-octave>"
    drum += "</unpitched><duration>48</duration></note>"
    start = attributes("<clef><sign>percussion</sign></clef>")
    score = arranged(ensemble([attributes() + TUNE], [start + drum]), transpose="M3")
    assert pitches(score, 1) == "C5"
    assert not any(keys(score, 1))


def harmony(root, alter=0, more="", kind="major"):
    inner = f"<root-step>{root}</root-step><root-alter>{alter}</root-alter>"
    return f"<harmony><root>{inner}</root><kind>{kind}</kind>{more}</harmony>"


def frame(*frets):
    stops = "".join(
        f"<frame-note><string>{string}</string><fret>{fret}</fret></frame-note>"
        for string, fret in enumerate(frets, 1)
    )
    return f"<frame><frame-strings>4</frame-strings><frame-frets>4</frame-frets>{stops}</frame>"


def test_chord_symbols_never_take_a_double_accidental():
    over_e = "<bass><bass-step>E</bass-step></bass>"
    bar = harmony("C", more=over_e) + note() + harmony("D", 1) + note("C4", 36, type="half")
    assert texts(in_key(0, bar), "harmony", transpose="M3") == ["E/G♯", "G"]


def test_a_frame_slides_or_is_left_out():
    bar = harmony("C", more=frame(3, 0, 0, 0)) + note("C4", 24)
    bar += harmony("B", -1, frame(1, 1, 2, 3)) + note("C4", 24)
    score = arranged(in_key(0, bar), ["frame-left-out"], transpose="P4")
    open_shape, closed = (each.frame for each in score.parts[0].measures[0].harmonies)
    assert open_shape is None
    assert (closed.first_fret, [stop.fret for stop in closed.notes]) == (6, [6, 6, 7, 8])
    octave = arranged(in_key(0, bar), transpose="-P8")
    assert all(each.frame for each in octave.parts[0].measures[0].harmonies)


def test_an_ornament_s_accidentals_name_its_neighbours():
    marks = "<accidental-mark>flat</accidental-mark>"
    marks += '<accidental-mark placement="below">sharp</accidental-mark>'
    source = in_key(0, note("G4", 48, notations(f"<ornaments><turn/>{marks}</ornaments>")))
    (turn,) = notes(arranged(source, transpose="m3"))[0].marks
    assert [child.text for child in turn.children] == ["flat", "natural"]  # C flat and A
    assert struck(source, transpose="m3") == [(t, c, n + 3) for t, c, n in struck(source)]


def test_figures_name_the_notes_above_the_bass():
    figures = "<figure><prefix>flat</prefix><figure-number>7</figure-number></figure>"
    figures += "<figure><figure-number>6</figure-number><suffix>slash</suffix></figure>"
    figures += "<figure><prefix>sharp</prefix></figure>"
    source = in_key(0, f"<figured-bass>{figures}</figured-bass>" + note("D3", 48))
    (moved,) = arranged(source, transpose="-M2").parts[0].measures[0].figured_bass
    assert [(f.prefix, f.suffix) for f in moved.figures] == [
        ("flat-flat", ""), ("", "slash"), ("natural", ""),
    ]  # fmt: skip


@pytest.mark.parametrize(("wanted", "frets"), [("M2", ["2", "7"]), ("-M2", ["3", "3"])])
def test_tablature_is_fretted_again(wanted, frets):
    source = in_key(0, fretted("E4", 1, 0) + fretted("C4", 3, 5), more=TAB)
    assert texts(source, "notehead", transpose=wanted) == frets


def test_stems_and_slurs_are_decided_afresh_but_voices_keep_theirs():
    slur = sign("slur", "start", on='placement="below"')
    low = note("E4", 24, "<stem>up</stem>" + notations(slur))
    low += note("F4", 24, "<stem>up</stem>" + notations(sign("slur", "stop")))
    two = note("E4", 48, "<stem>up</stem>") + backup(48)
    two += note("C4", 48, "<stem>down</stem>", voice=2)
    source = in_key(0, low, two)
    assert [c.stem for c in chords(arranged(source, transpose="P8"))] == [None, None, "up", "down"]
    head, *_ = drawn(source, "notehead", transpose="P8")
    assert drawn(source, "slur", transpose="P8")[0].y < head.y
    assert drawn(source, "stem", transpose="P8")[0].center[1] > head.center[1]


@pytest.mark.parametrize("seed", range(6))
def test_up_and_back_is_the_same_and_the_score_is_untouched(seed):
    score = engrave.load(compose(seed))
    before = dump(score)
    back = arranged(arranged(score, transpose="M6"), transpose="-M6")
    for part in range(len(score.parts)):
        heard = [[n.pitch.semitones for n in notes(each, part)] for each in (score, back)]
        assert heard[0] == heard[1]
    assert struck(score, transpose=-5) == [(t, c, n - 5) for t, c, n in struck(score)]
    engrave.render(score, concert_pitch=True, multi_rests=True, hide="lyric,slur,key").pdf()
    engrave.split_parts(score)
    assert dump(score) == before


def test_concert_pitch_changes_the_page_and_not_the_sound():
    source = in_key(2, note("F#4", 24) + note("C5", 24), more=CLARINET)
    score = arranged(source, concert_pitch=True)
    assert (keys(score), pitches(score), signs(score)) == ([0], "E4 Bb4", [None, "flat"])
    assert engrave.render(source, concert_pitch=True).midi() == engrave.render(source).midi()


def test_concert_pitch_spells_a_key_as_the_other_parts_do():
    clarinet = attributes(key(-5) + CLARINET) + note("Db5", 48)
    score = arranged(ensemble([clarinet], [attributes(key(5)) + TUNE]), concert_pitch=True)
    assert (keys(score), pitches(score)) == ([5], "B4")


def test_whole_octaves_go_into_the_clef():
    change = f"<attributes>{instrument(0, 0, 1)}</attributes>"
    score = arranged(in_key(0, note("C5", 48), change + note("C5", 48)), concert_pitch=True)
    assert pitches(score) == "C5 C6"
    assert stated(score, Clef)[-1].octave_change == 1


def test_a_concert_score_gives_its_players_written_parts():
    written = "<part-clef><sign>G</sign><line>2</line></part-clef>"
    written = f"<for-part>{written}{instrument(-1, -2, -1, 'part-transpose')}</for-part>"
    low = attributes(key(-1) + "<clef><sign>F</sign><line>4</line></clef>" + written)
    source = ensemble(
        [attributes(key(-1)) + note("F4", 48)],
        [low + note("F3", 48)],
        header="<defaults><concert-score/></defaults>",
    )
    assert pitches(arranged(source, transpose="P1"), 1) == "F3"
    for score in (arranged(source, parts=(2,)), arranged(source, concert_pitch=False, parts=(2,))):
        assert (keys(score), pitches(score), stated(score, Clef)[-1].sign) == ([1], "G4", "G")
    assert pitches(arranged(source, concert_pitch=True, parts=(2,))) == "F3"
    assert [note for *_, note in struck(source, parts=2)] == [53]


@pytest.mark.parametrize("wanted", ["P2", "M5", "m0", "to:H", "to:C lyre", "99", "up", 1.5, True])
def test_a_wrong_interval_is_answered_with_the_right_ones(wanted):
    with pytest.raises(engrave.OptionError, match=r"M2, -m3.*semitones.*to:Eb"):
        engrave.render(solo(TUNE), transpose=wanted)


def test_a_slash_keeps_its_line_but_a_stem_without_a_head_moves():
    bar = "".join(note("B4", 24, f"<notehead>{shape}</notehead>") for shape in ("slash", "none"))
    slash, headless = notes(arranged(solo(bar), transpose="m3"))
    assert (slash.pitch.degree, slash.pitch.semitones, str(headless.pitch)) == (34, 74, "D5")


TAB = "<clef><sign>TAB</sign></clef><staff-details><staff-lines>6</staff-lines></staff-details>"


def fretted(pitch, string, fret, more=""):
    stop = f"<technical><string>{string}</string><fret>{fret}</fret>{more}</technical>"
    return note(pitch, 24, notations(stop))


def test_a_hammer_on_changes_string_as_a_whole():
    start, stop = sign("hammer-on", "start"), sign("hammer-on", "stop")
    source = in_key(0, fretted("G3", 3, 0, start) + fretted("A3", 3, 2, stop), more=TAB)
    first, second = drawn(source, "notehead", transpose="-m2")
    assert (first.text, second.text) == ("4", "6")
    assert abs(first.center[1] - second.center[1]) < 1


def test_a_natural_harmonic_becomes_a_stopped_note():
    source = in_key(0, fretted("E5", 1, 12, "<harmonic><natural/></harmonic>"), more=TAB)
    (moved,) = notes(arranged(source, ["marks-left-out"], transpose="m2"))
    assert {(mark.name, mark.text) for mark in moved.marks} == {("string", "1"), ("fret", "13")}


def test_timpani_without_a_signature_do_not_tell_the_key():
    trumpet, timpani = attributes(key(1) + CLARINET) + note("G4", 48), attributes() + note("F3", 48)
    score = arranged(ensemble([trumpet], [timpani]), transpose="to:G")
    assert (pitches(score, 0), pitches(score, 1), keys(score, 0)) == ("A4", "G3", [3])


def test_drums_stay_whatever_their_clef():
    source = "K:C\n%%MIDI channel 10\nC,, D,,|"
    assert struck(source, transpose=2) == struck(source)
    hit = "<note><unpitched/><duration>48</duration></note>"
    assert drawn(in_key(0, hit, more="<clef><sign>G</sign></clef>"), "key", transpose="M3") == []


def test_chords_in_a_row_and_a_bass_alone_are_transposed():
    source = 'K:C\n"G7 C"G "/B"B "D or G"D "Fdom7"F|'
    assert sorted(texts(source, "harmony", transpose="P4")) == sorted(
        texts('K:F\n"C7 F"G "/E"B "G or C"D "Bbdom7"F|', "harmony")
    )
    assert len(drawn(source, "harmony")) == 6


@pytest.mark.parametrize(
    ("text", "codes"), [("Am7", ["not-transposed"]), ("Amen", []), ("Am Steg", []), ("A", [])]
)
def test_a_chord_that_is_only_words_is_warned_about(text, codes):
    arranged(f'K:C\n"^{text}"A', codes, transpose="M2")


def test_grace_notes_before_a_change_keep_the_old_transposition():
    change = f"<attributes>{CLARINET}</attributes>"
    inside = in_key(0, note("C5", 24) + grace("F5") + change + note("D5", 24))
    assert pitches(arranged(inside, concert_pitch=True)) == "C5 F5 C5"
    closing = in_key(0, note("C5", 48) + grace("F5"), change + note("D5", 48))
    assert [pitch for *_, pitch in struck(closing)] == [72, 77, 72]


def test_a_slur_from_a_rest_that_a_note_joins_is_transposed():
    start, stop = (notations(sign("slur", type)) for type in ("start", "stop"))
    source = in_key(0, note("r", 24, start) + note("+C4", 24) + note("E4", 24, stop))
    assert len(drawn(source, "slur", transpose="M2")) == 1


HAMMER, HAMMERED = sign("hammer-on", "start"), sign("hammer-on", "stop")


def stops_by_pitch(bar, **options):
    """The height and the figure of each note."""
    heads = drawn(in_key(0, bar, more=TAB), "notehead", **options)
    return {head.pitch: (round(head.center[1]), head.text) for head in heads}


def second_voice(music):
    return backup(48) + music.replace("<voice>1</voice>", "<voice>2</voice>")


@pytest.mark.parametrize("delay", ["", note("r", 12)], ids=["struck together", "held"])
def test_two_voices_are_fretted_on_two_strings(delay):
    bar = fretted("E4", 1, 0) + note("r", 24) + second_voice(delay + fretted("D4", 2, 3))
    found = stops_by_pitch(bar, transpose="-m2")
    assert (found["D#4"][1], found["C#4"][1]) == ("4", "6")
    assert found["D#4"][0] < found["C#4"][0]


def test_voices_that_name_no_frets_do_not_share_a_string():
    found = stops_by_pitch(note("G4", 48) + second_voice(note("E4", 48)))
    assert (found["G4"][1], found["E4"][1]) == ("3", "5")


def tied(pitch, type, stop=""):
    return note(pitch, 24, notations(sign("tied", type) + stop))


def test_a_tied_note_keeps_its_string_when_another_voice_moves_the_hand():
    bar = note("r", 24) + note("B4", 24) + second_voice(tied("A3", "start") + tied("A3", "stop"))
    heads = drawn(in_key(0, bar, more=TAB), "notehead")
    assert [head.text.strip("()") for head in heads if head.pitch == "A3"] == ["2", "2"]


def test_a_tie_leaves_its_string_as_a_whole():
    stop = "<technical><string>2</string><fret>10</fret></technical>"
    first = note("r", 24) + tied("A4", "start", stop) + second_voice(fretted("A2", 5, 0) * 2)
    source = in_key(0, first, tied("A4", "stop", stop) + note("r", 24), more=TAB)
    heads = drawn(source, "notehead", transpose="-M2")
    assert [head.text.strip("()") for head in heads if head.pitch == "G4"] == ["3", "3"]


def test_a_pull_off_to_an_unplayable_note_keeps_its_start():
    start, stop = (sign("pull-off", type) for type in ("start", "stop"))
    bar = fretted("A3", 6, 17, start) + fretted("E2", 6, 0, stop)
    assert stops_by_pitch(bar, transpose="-M2")["G3"][1] == "15"


def test_two_voices_that_need_one_string_are_warned_of():
    bar = fretted("A2", 5, 0) + note("r", 24) + second_voice(fretted("G2", 6, 3))
    document = engrave.render(in_key(0, bar, more=TAB), transpose="-M2")
    assert [warning.code for warning in document.warnings] == ["unplayable"]


def test_a_hammer_on_in_a_chord_stays_on_one_string():
    bar = fretted("G3", 3, 0, HAMMER) + fretted("+E4", 1, 0)
    bar += fretted("A3", 3, 2, HAMMERED) + fretted("+F4", 1, 1)
    found = stops_by_pitch(bar, transpose="-m2")
    assert (found["F#3"][1], found["G#3"][1]) == ("4", "6")
    assert found["F#3"][0] == found["G#3"][0]


def test_a_hammer_on_keeps_to_one_string_though_both_notes_leave_theirs():
    bar = fretted("B3", 2, 0, HAMMER) + fretted("C#4", 2, 2, HAMMERED)
    found = stops_by_pitch(bar, transpose="-P4")
    assert (found["F#3"][1], found["G#3"][1]) == ("4", "6")


def test_a_hammer_on_that_no_string_can_play_is_warned_of():
    bar = fretted("E4", 1, 0, HAMMER) + fretted("E6", 1, 24, HAMMERED)
    arranged(in_key(0, bar, more=TAB), ["unplayable"], transpose="-m2")


@pytest.mark.parametrize(
    ("abc", "asked", "expected"),
    [
        ("X:1\n%%transpose 2\nK:G\n", {}, "A4 C#5"),
        ("X:1\nK:G\nI:transpose -2b\n", {}, "F4 A4"),
        ("%%transpose 5\n\nX:1\n%%transpose -3\nK:G\n", {}, "A4 C#5"),
        ("X:1\n%%transpose 2\nK:G\n", {"transpose": "m3"}, "C5 E5"),
    ],
)
def test_an_abc_tune_is_moved_as_its_header_asks(abc, asked, expected):
    score = arranged(abc + '"G"G B|', **asked)
    assert (score.warnings, pitches(score)) == ((), expected)
    assert texts(abc + '"G"G B|', "harmony", **asked) == [expected[0]]


def test_each_tune_of_a_book_is_played_in_its_own_transposition():
    book = "X:1\nK:C\nC|\n\nX:2\n%%transpose 3\nK:C\nC|\n\nX:3\nK:C\nC|\n"
    assert [key for *_, key in struck(book)] == [60, 63, 60]


@pytest.mark.parametrize(
    ("abc", "code"), [("K:C\nC|\n%%transpose 2\n", "unsupported"), ("%%transpose 99\nK:C\n", "abc")]
)
def test_an_abc_transposition_that_is_not_obeyed_is_warned_of(abc, code):
    score = arranged(f"X:1\n{abc}C|")
    assert [warning.code for warning in score.warnings] == [code]
    assert set(pitches(score).split()) == {"C4"}
