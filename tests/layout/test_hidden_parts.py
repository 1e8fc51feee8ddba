"""What a hidden part holds for the whole system is shown by the top staff that remains."""

import pytest
from authored import NEW_SYSTEM, element
from engraved import sheet
from notating import change, tune
from reading import START, direction, ensemble

NOTE, REST = tune("C5", 48), tune("r", 48)
HIDE, SHOW = (change(f'<staff-details print-object="{seen}"/>') for seen in ("no", "yes"))


def above(tag, text="", more=""):
    return direction(element(tag, text), more=more, on='placement="above"')


def song(voice, piano=""):
    top = [START + HIDE + voice + REST, NEW_SYSTEM + SHOW + NOTE]
    return ensemble(top, [START + piano + NOTE, NEW_SYSTEM + NOTE])


@pytest.mark.parametrize("layout", ["auto", "encoded"])
def test_its_tempo_signs_and_jumps_are_shown_but_not_its_own_words(layout):
    marks = above("rehearsal", "A") + above("words", "Allegro") + above("segno")
    marks += above("words", "dolce") + above("words", "Ende", '<sound fine="yes"/>')
    page = sheet(song(marks), layout=layout)
    assert len(page.staves) == 3
    assert sorted(page.texts("words")) == ["Allegro", "Ende"]
    assert max(page.one(kind).bottom for kind in ("rehearsal", "segno")) < page.staves[0].top


def test_a_sign_on_its_barline_is_shown():
    assert sheet(song('<barline location="left"><segno/></barline>')).one("segno")


def test_what_another_part_says_too_is_shown_once():
    tempo = above("words", "Allegro")
    assert sheet(song(tempo, tempo)).texts("words") == ["Allegro"]


def test_a_repeat_that_it_alone_states_is_shown():
    repeat = '<barline><repeat direction="backward"/></barline>'
    top = [START + HIDE + REST + repeat, REST]
    page = sheet(ensemble(top, [START + NOTE, NOTE]))
    repeated, plain = page.across("barline")
    assert (len(repeated.glyphs), len(plain.glyphs)) == (2, 0)
