"""The page that a file asks for: sizes, margins, distances and breaks."""

import pytest
from authored import (
    MONO,
    NEW_PAGE,
    NEW_SYSTEM,
    beats,
    element,
    header,
    lengths,
    margins,
    measures,
    page_layout,
    score,
    staff_layout,
    system_layout,
    with_picture,
    words,
)
from engraved import near, sheet, sheets
from reading import PIANO, backup, direction, ensemble, note, solo

AS_AUTHORED = pytest.mark.parametrize("layout", ["auto", "encoded"])
HANDS = beats(staff=1) + backup(48) + beats(staff=2, voice=2)


def printed(inner="", on='new-system="yes"'):
    return element("print", inner, on)


def details(inner="", on=""):
    return element("attributes", element("staff-details", inner, on))


def tops(page):
    return [staff.top for staff in page.staves]


@pytest.mark.parametrize(("millimetres", "size"), [(7, (210, 280)), (4, (120, 160))])
def test_scaling_turns_tenths_into_millimetres(millimetres, size):
    page = sheet(score(beats(), beats(), head=header(millimetres=millimetres)))
    assert page.size == (1200, 1600)
    assert page.page.size == near(size)


@AS_AUTHORED
def test_margins_distances_widths_and_default_x_fix_every_note(layout):
    page = sheet(score(beats(), beats(), NEW_SYSTEM + beats(), beats()), layout=layout)
    assert page.staves == [near((100, 1100, 250, 290)), near((100, 1100, 410, 450))]
    assert [head.left for head in page.heads] == near([220, 320, 420, 520, 720, 820, 920, 1020] * 2)
    assert [head.y for head in page.heads] == near([280] * 8 + [440] * 8)
    assert [line.right for line in page.all("barline")] == near([600, 1100] * 2)


def test_bars_of_unequal_widths():
    page = sheet(score(beats(), beats(xs=(20, 60, 200, 250)), width=(700, 300)))
    assert [line.right for line in page.all("barline")] == near([800, 1100])
    assert [head.left for head in page.heads[4:]] == near([820, 860, 1000, 1050])


def test_a_short_last_system_stays_short():
    page = sheet(score(beats(), beats(), NEW_SYSTEM + beats()))
    assert page.staves[1][:2] == near((100, 600))


def test_widths_alone_break_the_lines():
    page = sheet(score(*[beats()] * 4))
    assert [head.bar for head in page.heads if head.left == near(220)] == ["1", "3"]


def test_odd_and_even_margins():
    sides = margins(150, 50, 100, type="odd") + margins(50, 150, 60, type="even")
    bars = [beats(), beats(), *[NEW_PAGE + beats(), beats()] * 2]
    pages = sheets(score(*bars, head=header(page=page_layout(sides=sides))))
    odd, even = near((150, 1150, 250, 290)), near((50, 1050, 210, 250))
    assert [page.staves for page in pages] == [[odd], [even], [odd]]


def test_a_page_layout_in_print_holds_for_that_page_only():
    other = printed(page_layout(1400, 900, margins(300, 100, 50)), 'new-page="yes"')
    pages = sheets(score(beats(), beats(), other + beats(), beats(), NEW_PAGE + beats(), beats()))
    assert [page.size for page in pages] == [(1200, 1600), (1400, 900), (1200, 1600)]
    assert pages[1].staves == [near((300, 1300, 200, 240))]
    assert pages[2].staves == [near((100, 1100, 250, 290))]


def test_a_system_layout_in_print_holds_for_that_system_only():
    first = printed(system_layout(top_system_distance=300, system_distance=999), "")
    second = printed(system_layout(200, 300, system_distance=75, top_system_distance=999))
    page = sheet(score(first + beats(), beats(), second + beats(), NEW_SYSTEM + beats(), beats()))
    assert page.staves == [
        near((100, 1100, 400, 440)),
        near((300, 800, 515, 555)),
        near((100, 1100, 675, 715)),
    ]


def test_negative_system_margins_reach_into_the_pages():
    page = sheet(score(printed(system_layout(-30, -20), "") + beats(), beats(), width=(550, 500)))
    assert page.staves[0][:2] == near((70, 1120))


def test_staff_distance_runs_from_bottom_line_to_top_line():
    closer = printed(staff_layout(55, 'number="2"'))
    page = sheet(score(HANDS, HANDS, closer + HANDS, HANDS, NEW_SYSTEM + HANDS, start=PIANO))
    assert tops(page) == near([250, 370, 530, 625, 785, 905])


def test_a_parts_first_staff_takes_its_distance_from_the_part_above():
    lower = measures(printed(staff_layout(133), "") + beats(), beats())
    plain = measures(beats(), beats())
    assert tops(sheet(ensemble(plain, lower, plain, header=header()))) == near([250, 423, 543])


@pytest.mark.parametrize(("inner", "top"), [("", 395), (staff_layout(60, 'number="2"'), 350)])
def test_staff_spacing_gives_way_to_staff_layout(inner, top):
    page = sheet(score(printed(inner, 'staff-spacing="105"') + HANDS, HANDS, start=PIANO))
    assert tops(page) == near([250, top])


def test_a_small_staff_is_still_placed_in_the_pages_tenths():
    mark = direction(words(on='default-x="230" default-y="30"'))
    small = measures(details(lengths(staff_size=50)) + beats(), beats("", mark))
    page = sheet(ensemble(small, measures(beats(), beats()), header=header()))
    assert page.staves == [near((100, 1100, 250, 270)), near((100, 1100, 350, 390))]
    little, full = page.heads[5], page.heads[13]
    assert (little.left, little.y, little.width) == near((820, 265, full.width / 2))
    assert page.one("words").origin == near((830, 220))


def test_staff_size_may_spread_the_lines_and_leave_the_notes():
    wide = details(element("staff-size", 150, 'scaling="100"'))
    page = sheet(score(wide + beats(), beats()))
    assert page.staves == [near((100, 1100, 250, 310))]
    assert (page.heads[0].y, page.heads[0].height) == near((295, 10))


def hiding(on):
    rest = note("r", 48)
    hidden = details(on=f'print-object="no" {on}') + rest
    shown = details(on='print-object="yes"') + beats()
    middle = measures(hidden, rest, NEW_SYSTEM + shown, beats())
    outer = measures(beats(), beats(), NEW_SYSTEM + beats(), beats())
    return sheet(ensemble(outer, middle, outer, header=header()))


def test_a_hidden_staff_leaves_no_gap_until_it_is_shown_again():
    page = hiding("")
    assert tops(page) == near([250, 370, 530, 650, 770])
    assert page.all("rest") == []


def test_a_hidden_staff_with_print_spacing_keeps_its_room():
    assert tops(hiding('print-spacing="yes"')) == near([250, 490, 650, 770, 890])


def test_measure_distance_leaves_a_gap_in_the_system():
    gap = printed(element("measure-layout", lengths(measure_distance=50)), "")
    page = sheet(score(beats(), gap + beats(), width=(480, 470)))
    assert [head.left for head in page.heads[4:]] == near([750, 850, 950, 1050])
    lines = [line for item in page.all("staff-lines") for line in item.shapes]
    stretches = {(round(min(line.xs)), round(max(line.xs))) for line in lines}
    assert stretches == {(100, 580), (630, 1100)}


def test_breaks_are_obeyed_without_any_other_number():
    bar = note() * 4
    pages = sheets(solo(bar, NEW_SYSTEM + bar, bar, NEW_PAGE + bar))
    assert [len(page.staves) for page in pages] == [2, 1]
    assert [{head.bar for head in page.heads} for page in pages] == [{"1", "2", "3"}, {"4"}]


def test_new_system_no_keeps_a_bar_on_the_line():
    def first_line(kept):
        bars = [printed(on='new-system="no"') * (n == kept) + note() * 4 for n in range(12)]
        page = sheet(solo(*bars))
        return len({head.bar for head in page.heads if head.y < page.staves[1].top - 20})

    usual = first_line(None)
    assert first_line(usual) != usual


def credit(text, on="", page=1, tag="credit-words"):
    return element("credit", element(tag, text, f"{MONO} {on}"), f'page="{page}"')


def test_blank_pages_hold_their_credits_and_no_music():
    head = header() + credit("Notes", 'default-x="300" default-y="900"', page=3)
    turn = printed(on='new-page="yes" blank-page="2"')
    pages = sheets(score(beats(), beats(), turn + beats(), head=head))
    assert [len(page.staves) for page in pages] == [1, 0, 0, 1]
    assert pages[2].one("credit", "Notes").origin == near((300, 700))


def test_blank_page_and_page_number_need_a_new_page():
    stray = printed(on='new-system="yes" blank-page="2" page-number="9"')
    page = sheet(score(beats(), beats(), stray + beats()))
    assert tops(page) == near([250, 410])


def test_page_number_restarts_the_count():
    turn = printed(on='new-page="yes" page-number="17"')
    pages = sheets(score(beats(), turn + beats(), NEW_PAGE + beats()))
    assert [page.texts("page-number") for page in pages] == [[], ["17"], ["18"]]


def numbered(value, on=""):
    first = printed(element("measure-numbering", value, on), "") + beats()
    return sheet(score(first, beats(), NEW_SYSTEM + beats(), beats()))


@pytest.mark.parametrize(("value", "shown"), [("none", ""), ("system", "3"), ("measure", "1234")])
def test_measure_numbering(value, shown):
    assert numbered(value).texts("measure-number") == list(shown)


def test_a_bar_number_counts_from_the_start_of_its_bar():
    page = numbered("measure", f'default-x="15" default-y="-75" {MONO}')
    origins = [number.origin for number in page.all("measure-number")]
    assert origins == [near((x, y)) for y in (325, 485) for x in (115, 615)]


def test_system_dividers_stand_halfway_between_systems_at_their_margins():
    both = element("system-dividers", '<left-divider/><right-divider print-object="yes"/>')
    head = header(system=system_layout(system_distance=120, top_system_distance=150, more=both))
    page = sheet(score(beats(), beats(), NEW_SYSTEM + beats(), beats(), head=head))
    left, right = page.across("system-divider")
    assert (left.left, right.right, left.y, right.y) == near((100, 1100, 350, 350), 0.5)


def test_a_divider_is_switched_off_for_one_system():
    def left(on):
        return element("system-dividers", element("left-divider", on=on))

    head = header(system=system_layout(system_distance=120, top_system_distance=150, more=left("")))
    off = printed(system_layout(more=left('print-object="no"')))
    page = sheet(score(beats(), off + beats(), NEW_SYSTEM + beats(), head=head))
    assert page.one("system-divider").y == near(510)


def test_a_credit_counts_from_the_bottom_left_corner_of_its_page():
    head = header() + credit("One", 'default-x="300" default-y="1500"')
    head += credit("Two", 'default-x="50" default-y="40" relative-x="5" relative-y="10"', page=2)
    first, second = sheets(score(beats(), NEW_PAGE + beats(), head=head))
    assert first.one("credit").origin == near((300, 100))
    assert second.one("credit", "Two").origin == near((55, 1550))


@pytest.mark.parametrize(
    ("on", "x"), [('justify="center"', 576), ('justify="right"', 552), ('halign="right"', 552)]
)
def test_a_credit_is_aligned_on_its_point(on, x):
    head = header() + credit("HHHH", f'default-x="600" default-y="1500" {on}')
    assert sheet(score(beats(), head=head)).one("credit").origin == near((x, 100))


def test_a_credit_runs_on_through_fonts_and_symbols():
    inner = element("credit-words", "HH", f'default-x="300" default-y="1500" {MONO}')
    inner += element("credit-words", "HH", 'font-size="20" color="#FF0000"')
    inner += element("credit-symbol", "segno")
    drawn = sheet(score(beats(), head=header() + element("credit", inner))).one("credit")
    assert [glyph.x for glyph in drawn.glyphs[:4]] == near([300, 312, 324, 348])
    assert 372 <= drawn.glyphs[4].x < 400
    assert [glyph.y for glyph in drawn.glyphs[:4]] == near([100] * 4)
    assert [glyph.paint["fill"] for glyph in drawn.glyphs[1:3]] == ["#000000", "#ff0000"]


@pytest.mark.parametrize(
    ("on", "corner"),
    [
        ('halign="left" valign="top"', (300, 100)),
        ('halign="center" valign="middle"', (280, 70)),
        ('halign="right" valign="bottom"', (260, 40)),
    ],
)
def test_a_credit_image_keeps_its_proportions(on, corner):
    on += ' source="a.png" type="image/png" width="40" default-x="300" default-y="1500"'
    text = score(beats(), head=header() + element("credit", element("credit-image", on=on)))
    image = sheet(with_picture(text)).one("credit")
    assert (image.left, image.top, image.width, image.height) == near((*corner, 40, 60))


def named(inner, group=""):
    listing = group + element("score-part", inner, 'id="P1"')
    listing += '<part-group type="stop"/>' * bool(group)
    indent = printed(system_layout(200), "")
    return sheet(score(indent + beats(), printed(system_layout(100)) + beats(), listing=listing))


def test_a_part_name_counts_from_the_start_of_the_system():
    page = named(element("part-name", "Horn", f'default-x="-150" justify="left" {MONO}'))
    assert page.one("part-name").origin[0] == near(150)


def test_a_part_names_height_counts_from_the_top_line():
    page = named(element("part-name", "Horn", f'default-y="-10" {MONO}'))
    assert page.one("part-name").baseline == near(260)


def test_display_names_win_and_show_real_accidentals():
    shown = element("display-text", "B") + element("accidental-text", "flat")
    names = lengths(part_name="Bb", part_name_display=shown, part_abbreviation="Cl.")
    name, short = named(names).all("part-name")
    assert (name.text, short.text) == ("B♭", "Cl.")
    assert name.right < 300
    assert short.right < 200


def test_a_part_name_may_be_hidden():
    assert named('<part-name print-object="no">Horn</part-name>').all("part-name") == []


def test_a_group_has_its_name_and_its_symbol_where_stated():
    inner = lengths(group_name="x", group_name_display=element("display-text", "Brass"))
    inner += element("group-symbol", "line", 'default-x="-30" color="#0000FF"')
    page = named("<part-name/>", element("part-group", inner, 'type="start"'))
    symbol = page.all("group-symbol")[0]
    assert symbol.x == near(270, 4)
    assert symbol.colors == {"#0000ff"}
    assert page.one("part-name", "Brass").right < symbol.left
