"""Parts on their own: system-wide marks, gathered rests, and a file for each player."""

import pytest
from arranging import drawn, struck, texts
from reading import START, attributes, direction, ensemble, notations, note, solo

import engrave
from engrave.cli import main

WHOLE, REST = note("C4", 48), note("r", 48)


def words(text, more="", on='placement="above"'):
    return direction(f"<words>{text}</words>", more=more, on=on)


def ending(number, music, closing=""):
    start = f'<barline location="left"><ending number="{number}" type="start"/></barline>'
    return f'{start}{music}<barline><ending number="{number}" type="stop"/>{closing}</barline>'


def named(*names):
    return "".join(
        f'<score-part id="P{at}"><part-name>{name}</part-name></score-part>'
        for at, name in enumerate(names, 1)
    )


def duet():
    top = [
        START + words("Allegro", '<sound tempo="100"/>') + words("dolce") + WHOLE,
        direction("<segno/>", more='<sound segno="s"/>') + WHOLE,
        ending(1, words("poco rit.") + WHOLE, '<repeat direction="backward"/>'),
        ending(2, direction("<rehearsal>B</rehearsal>") + WHOLE),
        WHOLE + words("D.S.", '<sound dalsegno="s"/>'),
    ]
    low = [START + note("C3", 48), *(note(f"{step}3", 48) for step in "DEFG")]
    return ensemble(top, low, listing=named("Violin", "Cello"))


def test_a_part_alone_has_all_that_holds_for_the_system():
    assert sorted(texts(duet(), "words", parts="Cello")) == ["Allegro", "D.S.", "poco rit."]
    counts = [len(drawn(duet(), kind, parts="Cello")) for kind in ("ending", "segno", "rehearsal")]
    assert counts == [2, 1, 1]


def test_it_plays_as_it_does_in_the_whole():
    alone = [(tick, key) for tick, _, key in struck(duet(), parts="Cello")]
    assert alone == [(tick, key) for tick, _, key in struck(duet()) if key < 60]


def test_a_mark_that_several_parts_carry_is_shown_once():
    bars = [START + words("Presto") + WHOLE]
    assert texts(ensemble(bars, bars, [START + WHOLE]), "words", parts=3) == ["Presto"]
    assert texts(ensemble(bars, bars), "words", parts=2) == ["Presto"]


def test_words_for_one_player_stay_with_that_player():
    bars = [
        START + words("quickly mute") + words("spirito") + words("ôtez vite la sourdine") + WHOLE
    ]
    assert texts(ensemble(bars, [START + WHOLE]), "words", parts=2) == []


def counts(source, **options):
    return texts(source, "measure-count", multi_rests=True, **options)


def test_rests_are_gathered_where_all_shown_parts_rest():
    source = ensemble([START + WHOLE, *[REST] * 5], [START + WHOLE, REST, REST, WHOLE, REST, REST])
    assert counts(source) == ["2", "2"] * 2
    assert counts(source, parts=1) == ["5"]
    assert counts(source, parts=1, measures="3-5") == ["3"]


@pytest.mark.parametrize(
    "opening",
    [
        direction("<rehearsal>A</rehearsal>"),
        words("Adagio", '<sound tempo="50"/>'),
        "<attributes><key><fifths>2</fifths></key></attributes>",
        attributes(time="2/2"),
        '<barline location="left"><repeat direction="forward"/></barline>',
    ],
)
def test_a_gathered_rest_is_broken_where_the_player_must_see_something(opening):
    assert counts(solo(REST, REST, REST, opening + REST, REST, WHOLE)) == ["3", "2"]


def test_a_fermata_a_pickup_and_a_chord_symbol_keep_their_own_bars():
    held = note("r", 48, notations("<fermata/>"))
    assert counts(solo(REST, REST, held, REST, REST, REST)) == ["2", "3"]
    pickup = f'<measure number="0" implicit="yes">{START}{note("r")}</measure>'
    assert counts(ensemble([pickup, REST, REST, WHOLE])) == ["2"]
    chord = "<harmony><root><root-step>C</root-step></root><kind>major</kind></harmony>"
    assert counts(solo(REST, REST, chord + REST, chord + REST)) == ["2"]


def test_measures_that_a_player_does_not_count_as_bars_are_not_gathered():
    unseen = '<barline location="right"><bar-style>none</bar-style></barline>'
    assert counts(solo(REST, REST, REST + unseen, REST, REST, REST, REST)) == ["2", "3"]
    uncounted = f'<measure number="X1" implicit="yes">{REST}</measure>'
    assert counts(ensemble([START + REST, REST, uncounted, REST, REST, REST])) == ["2", "3"]


def test_the_file_s_own_multi_bar_rests_can_be_spelt_out():
    style = (
        "<attributes><measure-style><multiple-rest>3</multiple-rest></measure-style></attributes>"
    )
    source = solo(style + REST, REST, REST, WHOLE)
    assert len(drawn(source, "rest")) == 1
    assert len(drawn(source, "rest", multi_rests=False)) == 3


def small_score():
    """A conductor's page, with staves of 4 mm."""
    header = (
        "<movement-title>Suite</movement-title><defaults><scaling><millimeters>4</millimeters>"
        "<tenths>40</tenths></scaling><page-layout><page-height>4200</page-height>"
        "<page-width>2970</page-width></page-layout></defaults>"
    )
    held = note("C4", 48, notations("<fermata/>"))
    tacet = [START + REST, REST, REST, REST, WHOLE]
    first = [START + words("Largo") + WHOLE, WHOLE, WHOLE, held, WHOLE]
    return ensemble(
        first, tacet, tacet, header=header, listing=named("Horn in F", "../Oboe", "oboe")
    )


def test_each_player_gets_a_page_to_play_from():
    parts = engrave.split_parts(small_score())
    assert list(parts) == ["Horn_in_F", "Oboe_1", "oboe_2"]
    (page,) = parts["oboe_2"].pages
    assert page.size == pytest.approx((210, 297))
    assert page.sheet.millimetres_per_tenth * 40 == pytest.approx(7)
    assert {box.text for box in page.boxes("credit")} == {"Suite", "oboe"}
    assert [box.text for box in page.boxes("words") + page.boxes("measure-count")] == ["Largo", "3"]
    assert len(page.boxes("fermata")) == 1
    assert not page.boxes("part-name")


def test_like_names_are_not_counted_beside_a_part_that_has_a_number():
    bars = [START + WHOLE]
    source = ensemble(bars, bars, bars, listing=named("Violin 1", "Violin", "Violin"))
    assert list(engrave.split_parts(source)) == ["Violin_1", "Violin.2", "Violin.3"]


def test_options_apply_to_each_part():
    parts = engrave.split_parts(small_score(), parts=[2], page_size="letter", multi_rests=False)
    ((page,),) = (document.pages for document in parts.values())
    assert page.size == pytest.approx((215.9, 279.4))
    assert not page.boxes("measure-count")


def test_the_command_lists_and_splits_parts(tmp_path, capfd):
    (score := tmp_path / "suite.musicxml").write_text(small_score())
    assert main([str(score), "--list-parts"]) == 0
    assert capfd.readouterr().out.splitlines()[0] == "1\tP1\tHorn in F"
    line = [str(score), "--split-parts", "-o", str(tmp_path / "parts"), "-f", "pdf", "--update"]
    assert main(line) == 0
    written = {path.name: path.stat().st_ino for path in (tmp_path / "parts").iterdir()}
    assert set(written) == {"suite-Horn_in_F.pdf", "suite-Oboe_1.pdf", "suite-oboe_2.pdf"}
    assert main(line) == 0
    assert {path.name: path.stat().st_ino for path in (tmp_path / "parts").iterdir()} == written


@pytest.mark.parametrize(
    "mark",
    [
        *map(words, ("Fine.", "Maestoso", "immer breiter.", "Moderately", "Trio", "Var. II")),
        words("Du début", '<sound dacapo="yes"/>'),
    ],
)
def test_a_part_gets_the_words_for_pace_sections_and_jumps(mark):
    assert len(texts(ensemble([START + mark + WHOLE], [START + WHOLE]), "words", parts=2)) == 1


def test_a_rest_within_a_bar_shows_that_another_part_holds_it():
    held = START + note("C4", 24, notations("<fermata/>")) + note("C4", 24)
    source = ensemble([held], [START + note("r", 24) + note("E4", 24)])
    (fermata,), (rest,) = (drawn(source, k, parts=2, multi_rests=True) for k in ("fermata", "rest"))
    assert abs(fermata.x - rest.x) < 15


def test_a_part_s_rests_break_at_another_s_double_bar():
    double = "<barline><bar-style>light-light</bar-style></barline>"
    source = ensemble([START + WHOLE, WHOLE + double, WHOLE, WHOLE], [START + REST, *[REST] * 3])
    assert counts(source, parts=2) == ["2", "2"]
