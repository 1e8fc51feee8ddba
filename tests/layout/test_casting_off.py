"""Lines and pages, where the file says nothing of them."""

from itertools import pairwise

import pytest
from authored import element, lengths
from engraved import near, sheet, sheets
from notating import GRAND_STAFF, TREBLE, change, clef, hands, staff, starts, stops, sung, tune
from reading import ensemble, note, solo

import engrave

BAR = tune("C5 D5 E5 D5")


def distances(page):
    return [b.top - a.bottom for a, b in pairwise(page.staves)]


def quartet(bars):
    return ensemble(*[[TREBLE + BAR, *[BAR] * (bars - 1)]] * 4)


@pytest.mark.parametrize("bars", [13, 17, 24])
def test_a_piece_fills_whole_pages_and_its_systems_stand_well_apart(bars):
    pages = sheets(quartet(bars))
    for page in pages:
        assert len(page.staves) >= 8
        gaps = distances(page)
        inner = [gap for n, gap in enumerate(gaps) if n % 4 != 3]
        assert max(inner) - min(inner) < 1
        assert min(gaps[3::4]) > 1.4 * max(inner)
    assert all(page.staves[-1].bottom > 0.9 * page.size[1] for page in pages[:-1])


def test_page_one_alone_is_page_one_of_the_whole():
    text = solo(*[BAR, tune("C6", 48), tune("A3 A3", 6) * 4] * 80)
    whole = engrave.render(text, page_size="a5")
    assert len(whole.pages) > 4
    assert engrave.thumbnail(text, width=200, page_size="a5") == whole.pages[0].png(200)


def test_no_line_ends_inside_a_short_slur_where_another_break_will_do():
    usual = int(staff(*[BAR] * 17).texts("measure-number")[0])
    bars = [BAR] * 17
    bars[usual - 2] = tune("C5 D5 E5") + note("D5", 12, starts("slur"))
    bars[usual - 1] = note("C5", 12, stops("slur")) + tune("D5 E5 D5")
    assert len(staff(*bars).all("slur")) == 1


def test_a_long_syllable_does_not_bend_the_rhythm_of_the_accompaniment():
    voice = "".join(sung("C5", word) for word in ("a", "those", "words", "a"))
    page = sheet(ensemble([TREBLE + voice, BAR], [TREBLE + tune("F4") * 4, BAR]))
    steps = [b.left - a.left for a, b in pairwise(page.heads[8:12])]
    assert max(steps) < 1.12 * min(steps)


def test_the_gap_in_a_brace_grows_with_the_gap_above_it():
    piano = [GRAND_STAFF + hands(BAR, tune("C3", 48)), *[hands(BAR, tune("C3", 48))] * 39]
    above, inside = distances(sheets(ensemble([TREBLE + BAR, *[BAR] * 39], piano))[0])[:2]
    assert inside <= above < 1.25 * inside


def sized(percent):
    return change(element("staff-details", lengths(staff_size=percent)))


def test_a_staff_keeps_one_size_through_a_system():
    upper = [TREBLE + sized(92) + BAR, sized(97) + BAR, sized(92) + BAR]
    page = sheet(ensemble(upper, [TREBLE + BAR, BAR, BAR]))
    assert [head.left for head in page.heads[:12]] == near([head.left for head in page.heads[12:]])


def test_a_staff_of_quite_another_size_starts_a_system():
    page = staff(BAR, sized(60) + BAR)
    assert [lines.bottom - lines.top for lines in page.staves] == near([40, 24])


def test_the_notes_and_key_of_a_hidden_staff_take_no_room():
    hidden = change(element("key", lengths(fifths=7)) + '<staff-details print-object="no"/>')
    both = sheet(ensemble([TREBLE + BAR], [TREBLE + hidden + tune("C#5 Db5", 3) * 8]))
    assert [head.left for head in both.heads] == near([head.left for head in staff(BAR).heads])


def test_a_bracket_inside_a_bracket_stands_clear_of_it():
    def start(number):
        return element(
            "part-group", lengths(group_symbol="bracket"), f'type="start" number="{number}"'
        )

    def part(number):
        return element("score-part", "<part-name/>", f'id="P{number}"')

    listing = start(1) + part(1) + start(2) + part(2) + part(3)
    listing += '<part-group type="stop" number="2"/><part-group type="stop" number="1"/>'
    outer, inner = sheet(ensemble(*[[BAR]] * 3, listing=listing)).across("group-symbol")
    assert outer.height < inner.height
    assert outer.right < inner.left


def test_each_exercise_that_ends_with_a_final_barline_ends_its_line():
    whole, final = tune("C5", 48), element("barline", lengths(bar_style="light-heavy"))
    bars = [bar for count in (11, 7, 12) for bar in [*[whole] * (count - 1), whole + final]]
    assert {"12", "19"} <= set(staff(*bars).texts("measure-number"))


@pytest.mark.parametrize("bars", [1, 4], ids=["in a line", "between lines"])
def test_no_clef_of_the_next_piece_stands_before_a_final_barline(bars):
    final = element("barline", lengths(bar_style="light-heavy"))
    page = staff(*[BAR] * (bars - 1), BAR + final, change(clef("F4")) + BAR, *[BAR] * (bars - 1))
    _, bass = page.all("clef")
    assert bass.top > page.staves[0].bottom or bass.left > page.all("barline")[0].right
