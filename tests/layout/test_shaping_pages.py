"""The options that shape a page: spacing, bars per system, a count of pages, turns and style."""

from itertools import pairwise

import pytest
from authored import NEW_PAGE, NEW_SYSTEM, beats, element, lengths, score
from engraved import near, sheet, sheets
from notating import GRAND_STAFF, TREBLE, beamed, change, hands, slurred, staff, sung, tune
from reading import ensemble, note, solo

import engrave
from engrave.diagnostics import Log
from engrave.layout.house_style import HOUSE_STYLE
from engrave.layout.pages.paginate import paginate
from engrave.layout.settings import Settings

BAR = tune("C5 D5 E5 D5")
A6 = {"page_size": "a6", "margins": 10}


def line_starts(*pages):
    return [1] + [int(number) for page in pages for number in page.texts("measure-number")]


def distances(page):
    return [b.top - a.bottom for a, b in pairwise(page.staves)]


@pytest.mark.parametrize(("spacing", "bars"), [(0.6, 8), (1, 4), (1.6, 3)])
def test_spacing_sets_how_much_a_line_holds(spacing, bars):
    assert line_starts(staff(*[BAR] * 24, spacing=spacing))[1] == 1 + bars


def test_spacing_widens_a_line_that_stays_short():
    def step(**options):
        first, second, *_ = staff(tune("F4") * 4, **options).heads
        return second.left - first.left

    assert step(spacing=2) == near(2 * step(), 0.3)


def test_bars_per_system_counts_no_pickup_and_overrules_the_file():
    pickup = element("measure", TREBLE + note("C5"), 'number="0" implicit="yes"')
    bars = [element("measure", NEW_SYSTEM * (n == 2) + BAR, f'number="{n}"') for n in range(1, 11)]
    assert line_starts(sheet(ensemble([pickup, *bars]), bars_per_system=3)) == [1, 4, 7, 10]


def test_more_bars_per_system_than_fit_warn_and_keep_their_size():
    page = staff(*[beamed("C5 D5 E5 F5", 3) * 4] * 8, bars_per_system=8, warns=["bars-per-system"])
    assert len(page.staves) > 2
    assert page.staves[0].bottom - page.top == near(40)


@pytest.mark.parametrize(("count", "same_size"), [(1, False), (2, True), (3, True), (4, True)])
def test_fit_pages_changes_the_spacing_first_and_the_size_last(count, same_size):
    pages = sheets(solo(*[BAR] * 36), fit_pages=count, **A6)
    assert len(pages) == count
    assert sum(len(page.heads) for page in pages) == 144
    assert (pages[0].size[0] == near(105 / 0.17)) == same_size


def test_fit_pages_keeps_an_authors_pages_where_they_are_as_many():
    text = score(beats(), beats(), NEW_PAGE + beats(), beats())
    assert sheets(text, fit_pages=2)[1].page.svg() == sheets(text)[1].page.svg()
    assert len(sheets(text, fit_pages=1)) == 1


def test_a_count_of_pages_that_cannot_be_met_warns():
    assert len(sheets(solo(BAR, BAR), fit_pages=3, warns=["fit-pages"])) == 1
    pages = sheets(solo(*[BAR] * 60), fit_pages=1, staff_size=7, warns=["fit-pages"], **A6)
    assert len(pages) > 1


@pytest.mark.parametrize("before", [11, 13, 16])
def test_a_players_page_is_turned_at_a_rest(before):
    rest = change(element("measure-style", lengths(multiple_rest=4))) + tune("r", 48)
    music = engrave.load(solo(*[BAR] * before, rest, *[tune("r", 48)] * 3, *[BAR] * 24))
    settings = Settings(page_size=(105, 148), page_turns=True)
    last = next(paginate(music, settings, Log())).content.groups[-1].groups[0].items
    assert max((i.x, i.kind) for i in last if i.kind in ("notehead", "rest"))[1] == "rest"


def test_stated_distances_of_a_style_are_exact_and_keep_the_authors_lines():
    piano = [hands(BAR, tune("C3", 48))] * 30
    style = {"staff_distance": 9, "system_distance": 12}
    page = sheets(solo(*piano, start=GRAND_STAFF), style=style)[0]
    assert distances(page)[:5] == near([90, 120, 90, 120, 90])
    page = sheet(score(beats(), beats(), NEW_PAGE + beats(), beats()), style=style)
    assert distances(page) == near([120])
    assert [head.left for head in page.heads[:2]] == near([220, 320])


@pytest.mark.parametrize("name", HOUSE_STYLE)
def test_each_house_style_value_changes_the_page(name):
    grace, cue = (note("C5", 12).replace(">", f"><{tag}/>", 1) for tag in ("grace", "cue"))
    words = sung("C5", "through") * 2 + tune("C5", 24)
    bars = [grace + slurred("C5 D5") + beamed("C5 D5") + cue, words, NEW_SYSTEM + BAR]
    text = solo(*[hands(bar, tune("C3", 48)) for bar in bars] * 3, start=GRAND_STAFF)
    pages = [engrave.render(text, style={name: value}).pages[0] for value in HOUSE_STYLE[name][:2]]
    assert pages[0].svg() != pages[1].svg()


def test_with_bars_per_system_the_upbeat_after_a_repeat_opens_the_next_line():
    text = "M:4/4\nL:1/8\nK:G\nAB|cdef gabc|cdef ga:|\n|:Bc|d8|e6|]"
    page = sheet(text, bars_per_system=2)
    second = page.staves[1].top - 30
    assert [head.pitch for head in page.heads if head.y > second] == ["B4", "C5", "D5", "E5"]
