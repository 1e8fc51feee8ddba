"""Places where two things want the same room."""

import pytest
from authored import element, lengths
from engraved import along, near, sheet, sheets
from notating import GRAND_STAFF, beamed, hands, staff, starts, stops, sung, tune
from reading import attributes, direction, grace, notations, note, solo

METRONOME = element("metronome", lengths(beat_unit="quarter", per_minute=60))


def test_a_metronome_mark_follows_its_tempo_on_one_line():
    tempo = direction('<words font-weight="bold">Adagio</words>', on='placement="above"')
    page = staff(tempo + direction(METRONOME, on='placement="above"') + tune("G4 G4 G4 G4"))
    words, metronome = page.one("words"), page.one("metronome")
    assert 0 < metronome.left - words.right < 15
    assert metronome.glyphs[-1].y == near(words.baseline)


def test_a_dynamic_keeps_clear_of_an_arpeggio_between_staves():
    rolled = notations('<arpeggiate number="1"/>')
    loud = direction("<dynamics><fff/></dynamics>", on='placement="below"')
    bar = hands(loud + tune("E4 +G4", 48, rolled), tune("C3 +G3", 48, rolled))
    page = staff(bar, start=GRAND_STAFF)
    assert page.one("dynamics").left > page.one("arpeggiate").right


def test_a_grace_slur_keeps_off_the_accidental_of_its_note():
    bar = grace("E5", starts("slur")) + note("D#5", 12, stops("slur")) + tune("r r r")
    page = staff(bar)
    sharp = page.one("accidental")
    for x, y in along(page.one("slur")):
        assert not (sharp.left + 1 < x < sharp.right - 1 and sharp.top + 1 < y < sharp.bottom - 1)


def test_the_numbers_of_verses_stand_in_one_column():
    second = element("lyric", lengths(text="2. Through"), 'number="2"')
    first = sung("G4", "1. A").replace("</note>", second + "</note>")
    one, two = staff(first + tune("G4 G4 G4")).all("lyric")
    assert one.origin[0] == near(two.origin[0], 1)


@pytest.mark.parametrize("count", range(24, 44))
def test_a_last_page_never_holds_a_single_bar(count):
    pages = sheets(solo(*[beamed("C5 D5 E5 F5") * 2] * count), page_size="a5")
    assert len({head.bar for head in pages[-1].heads}) > 1


@pytest.mark.parametrize(("signs", "systems"), [(attributes(time="2/2"), 2), ("", 1)])
def test_a_movement_after_a_closing_repeat_starts_a_system(signs, systems):
    repeat = element("barline", lengths(bar_style="light-heavy") + '<repeat direction="backward"/>')
    renumbered = element("measure", signs + note("G4", 48), 'number="1"')
    assert len(staff(note("G4", 48), note("G4", 48) + repeat, renumbered).staves) == systems


def test_a_chain_of_metronome_marks_climbs_no_staircase():
    mark = direction(METRONOME, on='placement="above"')
    marks = staff((mark + note("G4", 6)) * 8).all("metronome")
    assert len(marks) == 8
    assert len({round(each.bottom) for each in marks}) <= 3


def below(inner):
    return direction(inner, on='placement="below"')


SOFT = below("<dynamics><p/></dynamics>")


def test_a_word_of_degree_stays_before_its_dynamic():
    page = staff(tune("G4") + below("<words>più</words>") + SOFT + tune("G4 G4 G4"))
    assert 0 < page.one("dynamics").left - page.one("words").right < 8


def test_a_dynamic_and_its_word_keep_one_line_at_the_end_of_a_system():
    last = tune("C5 C5 C5") + SOFT + below("<words>dolce</words>") + tune("C5")
    bars = [hands(upper, tune("C3", 48)) for upper in (*[tune("C5 C5 C5 C5")] * 5, last)]
    page = staff(*bars, *bars[:5], start=GRAND_STAFF, bars_per_system=6)
    word, dynamic = page.one("words"), page.one("dynamics")
    assert dynamic.right < word.left < word.right < page.across("barline")[-1].left
    assert word.baseline == near(dynamic.baseline, 1)


def test_a_tie_breaks_for_a_time_signature():
    page = sheet("M:4/4\nL:1/4\nK:C\nA4-|[M:3/4]A3|")
    first, second = page.one("tie").shapes
    time = page.across("time")[1]
    assert max(first.xs) < time.left < time.right < min(second.xs)


def test_a_clef_that_comes_with_other_lines_is_drawn_once():
    def lined(name, count):
        return f"<clef>{name}</clef>" + element("staff-details", lengths(staff_lines=count))

    drum = attributes(lined("<sign>percussion</sign>", 1))
    treble = element("attributes", lined("<sign>G</sign><line>2</line>", 5))
    assert len(staff(tune("E4", 48), treble + tune("C5", 48), start=drum).all("clef")) == 2
