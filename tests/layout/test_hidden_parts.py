"""What a hidden part holds for the whole system is shown by the top staff that remains."""

import pytest
from authored import NEW_SYSTEM, element, harmony
from engraved import near, sheet
from notating import change, tune
from reading import START, direction, ensemble, sign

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


def barline(inner, location="right"):
    return element("barline", inner, f'location="{location}"')


def dashed(text):
    return direction(element("words", text), sign("dashes", "start"), on='placement="above"')


HALF, HALF_REST, STOP = tune("C5", 24), tune("r", 24), direction(sign("dashes", "stop"))
DOUBLE = element("bar-style", "light-light")


@pytest.mark.parametrize(
    ("bar", "kind", "glyphs"),
    [
        (dashed("rit.") + REST + STOP, "dashes", [0]),
        (dashed("cresc.") + REST + STOP, "dashes", []),
        (REST + barline(DOUBLE + "<fermata/>"), "fermata", [1]),
        (harmony(on='system="only-top"') + REST, "harmony", [1]),
        (harmony() + REST, "harmony", []),
        (
            HALF_REST + barline('<repeat direction="backward"/>', "middle") + HALF_REST,
            "barline",
            [2, 0, 0],
        ),
        (REST + barline(element("bar-style", "dashed")), "barline", [0, 0]),
    ],
    ids=["rit", "cresc", "fermata", "system chord", "own chord", "mid-bar repeat", "dashed"],
)
def test_a_hidden_part_leaves_what_a_part_that_is_left_out_leaves(bar, kind, glyphs):
    source = ensemble([START + HIDE + bar, REST], [START + HALF * 2, NOTE])
    hidden, left_out = (sheet(source, parts=parts).across(kind) for parts in (None, 2))
    assert [len(item.glyphs) for item in hidden] == glyphs
    assert [(len(a.glyphs), len(a.shapes)) for a in hidden] == [
        (len(b.glyphs), len(b.shapes)) for b in left_out
    ]


@pytest.mark.parametrize("parts", [None, 2])
def test_a_double_bar_takes_the_place_of_a_plain_one(parts):
    plain = barline(element("bar-style", "regular"))
    source = ensemble([START + HIDE + REST + barline(DOUBLE), REST], [START + NOTE + plain, NOTE])
    assert [len(line.shapes) for line in sheet(source, parts=parts).across("barline")] == [2, 1]


@pytest.mark.parametrize("parts", [None, 2])
@pytest.mark.parametrize(("style", "strokes"), [("heavy-light", 2), ("tick", 1), ("none", 1)])
def test_any_barline_that_divides_the_music_is_taken_over(style, strokes, parts):
    own = barline(element("bar-style", style))
    source = ensemble([START + HIDE + REST + own, REST], [START + NOTE, NOTE])
    line, last = sheet(source, parts=parts).across("barline")
    assert (len(line.shapes), line.bottom - line.top) == (strokes, near(last.bottom - last.top))


def test_an_empty_staff_leaves_its_barline_s_fermata():
    top = [START + NOTE, NEW_SYSTEM + REST + barline("<fermata/>")]
    page = sheet(ensemble(top, [START + NOTE, NEW_SYSTEM + NOTE]), hide_empty_staves=True)
    assert len(page.staves) == 3
    assert page.one("fermata").x == near(page.staves[2].right, 3)


def test_dashes_run_on_into_a_system_that_hides_their_part():
    top = [START + dashed("rit.") + NOTE, NEW_SYSTEM + HIDE + REST + STOP]
    page = sheet(ensemble(top, [START + NOTE, NEW_SYSTEM + NOTE]))
    _, second = page.all("dashes")
    assert page.staves[1].bottom < second.y < page.staves[2].top


def test_the_tempo_of_a_lower_hidden_part_is_shown_once_with_its_dashes():
    rit = dashed("rit.").replace("</direction>", '<sound tempo="60"/></direction>')
    page = sheet(ensemble([START + NOTE, NOTE], [START + HIDE + rit + REST, REST + STOP]))
    assert page.one("words").right < page.one("dashes").left


@pytest.mark.parametrize(
    ("resting", "playing", "staves"),
    [("Allegro", "", 3), ("Allegro", "Allegro", 3), ("Allegro", "con moto", 4), ("in A", "", 4)],
)
def test_an_empty_staff_stays_only_for_words_that_would_go_with_it(resting, playing, staves):
    top = [START + NOTE, NEW_SYSTEM + above("words", resting) + REST]
    low = [START + NOTE, NEW_SYSTEM + (playing and above("words", playing)) + NOTE]
    page = sheet(ensemble(top, low), hide_empty_staves=True)
    assert len(page.staves) == staves
    assert sorted(page.texts("words")) == sorted({resting, playing} - {""})
