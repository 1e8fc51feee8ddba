"""Options combined with each other, with collections and with ABC."""

import os

import pytest
from arranging import arranged, drawn, keys, pitches, struck, texts
from reading import START, direction, ensemble, note, sign, solo

import engrave
from engrave.cli import main

BOOK = """X:1
T:First
L:1/1
V:1 name=Flute
V:2 name=Cello
K:C
[V:1] c|
[V:2] C|

X:2
T:Second
L:1/1
V:1 name=Cello
V:2 name=Horn
K:C
[V:1] D|E|F|
[V:2] G|A|B|
"""
WHOLE, REST = note("C4", 48), note("r", 48)


def duet(upper, lower):
    return f"M:4/4\nL:1/1\nV:1 name=Flute\nV:2 name=Oboe\nK:C\n[V:1] {upper}\n[V:2] {lower}\n"


def heads(document):
    return sum(len(page.boxes("notehead")) for page in document.pages)


def test_a_player_has_the_part_of_that_name_in_each_score():
    parts = engrave.split_parts(BOOK)
    assert {name: heads(part) for name, part in parts.items()} == {
        "Flute": 1, "Cello": 4, "Horn": 3,
    }  # fmt: skip
    assert [note.pitch for note in parts["Cello"].time_map()] == [60, 62, 64, 65]
    assert [warning.message for warning in parts["Horn"].warnings] == [
        "First lacks a part for Horn"
    ]
    assert list(engrave.split_parts(BOOK, parts="Horn")) == ["Horn"]


def test_each_score_shows_those_of_the_parts_that_it_has():
    assert [key for *_, key in struck(BOOK, parts="Flute,Horn")] == [72, 67, 69, 71]
    with pytest.raises(engrave.OptionError, match=r"no part 'Tuba'.*Flute.*Cello.*Horn"):
        engrave.render(BOOK, parts="Flute,Tuba")


def test_the_parts_of_later_scores_are_listed(tmp_path, capsys):
    (tmp_path / "book.abc").write_text(BOOK)
    assert main([str(tmp_path / "book.abc"), "--list-parts"]) == 0
    assert capsys.readouterr().out == "1\tP1\tFlute\n2\tP2\tCello\n2\tP2\tHorn\n"


@pytest.mark.parametrize(("passage", "counts"), [("1", [1, 0]), ("3", [0, 1]), ("Horn:1", [0, 1])])
def test_a_highlight_lies_in_the_first_score_that_has_it(passage, counts):
    score = arranged(BOOK, highlight=(passage,))
    assert [len(each.highlights) for each in (score, *score.following)] == counts


def test_a_highlight_names_a_part_of_the_whole_score():
    source = duet("c|d|", "C|D|")
    parts = engrave.split_parts(source, highlight="Oboe:2")
    assert [len(part.pages[0].boxes("highlight")) for part in parts.values()] == [0, 1]
    assert not any(part.warnings for part in parts.values())
    assert arranged(source, parts="Oboe", highlight=("2:1",)).highlights[0].parts == (0,)
    assert not arranged(source, ["highlight-outside"], parts="Oboe", highlight=("1:1",)).highlights


def test_a_shared_staff_answers_to_each_of_its_voices():
    source = (
        "%%score (S A) B\nV:S name=Soprano\nV:A name=Alto\nV:B name=Bass\nK:C\n"
        "[V:S] c8|\n[V:A] E8|\n[V:B] C8|\n"
    )
    for name in ("Soprano", "alto", "Soprano Alto"):
        assert pitches(arranged(source, parts=name)) == "C5 E4"


def test_gathered_rests_break_at_the_fermata_of_a_part_that_is_left_out():
    source = duet("c|c|Hc|c|c|c|]", "z|z|z|z|z|C|]")
    assert len(drawn(source, "fermata", parts="Oboe", multi_rests=True)) == 1
    assert len(drawn(source, "rest", parts="Oboe", multi_rests=True)) == 3


def test_what_is_hidden_does_not_keep_rests_apart():
    source = 'M:4/4\nL:1/1\nK:C\n"C"z|"F"z|"G"z|c|]\n'
    assert len(drawn(source, "rest", multi_rests=True)) == 3
    assert len(drawn(source, "rest", multi_rests=True, hide="harmony")) == 1


def test_a_lower_part_is_numbered_as_the_score_is():
    source = duet("c|d|e|", "C|D|E|")
    assert not texts(source, "measure-number", parts="Oboe", bars_per_system=1)
    assert texts(f"%%measurenb 1\n{source}", "measure-number", parts="Oboe")[-2:] == ["2", "3"]


def test_a_lower_part_takes_both_endings_of_one_bar():
    def ending(number, music):
        ends = (f'<ending number="{number}" type="{type}"/>' for type in ("start", "stop"))
        return music.join(f'<barline location="middle">{end}</barline>' for end in ends)

    top = START + note() + ending(1, note()) + ending(2, note()) + note()
    source = ensemble([top], [START + 4 * note()])
    assert len(drawn(source, "ending", parts=[2])) == len(drawn(source, "ending")) == 2


def test_a_lower_part_takes_a_fermata_over_a_barline():
    source = ensemble(
        [START + WHOLE + "<barline><fermata/></barline>", WHOLE], [START + REST, REST]
    )
    assert len(drawn(source, "fermata", parts=[2])) == 1


@pytest.mark.parametrize(("words", "lines"), [("rit.", 1), ("cresc.", 0)])
def test_a_lower_part_takes_the_dashes_of_a_tempo_mark(words, lines):
    start = direction(f"<words>{words}</words>", sign("dashes", "start"))
    top = [START + start + WHOLE, WHOLE + direction(sign("dashes", "stop"))]
    assert len(drawn(ensemble(top, [START + WHOLE, WHOLE]), "dashes", parts=[2])) == lines


def test_chord_symbols_move_over_percussion_that_stays():
    score = arranged('K:C clef=perc\n"C"B8|\n', transpose="m3")
    root = score.parts[0].measures[0].harmonies[0].chords[0].root
    assert (root.name, root.alter, pitches(score), keys(score)) == ("E", -1, "B4", [0])


def test_a_tune_with_no_key_is_given_none():
    score = arranged("K:none\nCE|\n", transpose="M2")
    assert (pitches(score), keys(score)) == ("D4 F#4", [0])
    assert keys(arranged("K:C\nCE|\n", transpose="M2")) == [2]


def test_a_tune_cannot_be_chosen_from_what_is_read_already():
    with pytest.raises(engrave.OptionError, match="give tune to load"):
        engrave.render(engrave.load(BOOK), tune=2)


def test_update_notices_a_changed_score_of_an_opus(tmp_path):
    link = '<opus xmlns:xlink="http://www.w3.org/1999/xlink"><{} xlink:href="{}"/></opus>'
    (tmp_path / "all.xml").write_text(link.format("opus-link", "some.xml"))
    (tmp_path / "some.xml").write_text(link.format("score", "song.xml"))
    (song := tmp_path / "song.xml").write_text(solo(WHOLE))

    def update():
        return engrave.convert(tmp_path / "all.xml", tmp_path / "out", "midi", update=True)[0]

    (made,) = update().outputs
    assert update().skipped
    os.utime(song, (made.stat().st_mtime + 5,) * 2)
    assert update().outputs
    song.unlink()
    assert update().error


def repeat(type, bars=""):
    style = f'<measure-repeat type="{type}">{bars}</measure-repeat>'
    return f"<attributes><measure-style>{style}</measure-style></attributes>"


@pytest.mark.parametrize(
    ("measures", "notes", "signs"),
    [("1-6", 2, 2), ("3-6", 2, 1), ("2-6", 3, 1), ("4-6", 3, 0), ("1-3", 3, 0), ("1-5", 3, 1)],
)
def test_an_excerpt_writes_out_a_repeat_that_it_does_not_hold_whole(measures, notes, signs):
    sharp = note("F#4", 48)
    source = solo(sharp, sharp, repeat("start", 2) + sharp, sharp, sharp, sharp)
    assert len(drawn(source, "notehead", measures=measures)) == notes
    assert len(drawn(source, "accidental", measures=measures)) == notes
    assert len(drawn(source, "measure-repeat", measures=measures)) == signs


def test_a_repeat_sign_over_empty_bars_stays():
    source = solo(WHOLE, repeat("start", 1) + REST)
    assert len(drawn(source, "measure-repeat", measures="2")) == 1
