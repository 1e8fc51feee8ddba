"""Scores that follow one another: the movements of an opus, and the tunes of a book."""

from dataclasses import replace

import pytest
from authored import NEW_SYSTEM, element, lengths
from engraved import near, sheet, sheets
from notating import TREBLE, tune
from reading import solo

import engrave

BAR = tune("C5 D5 E5 D5")


def piece(title, lines=2, bars=4, runs_on=True):
    music = [NEW_SYSTEM * (n > 0 and n % bars == 0) + BAR for n in range(lines * bars)]
    header = element("work", lengths(work_title=title))
    return replace(engrave.load(solo(*music, start=TREBLE, header=header)), runs_on=runs_on)


def book(first, *others):
    return replace(first, following=others)


def titles(page):
    return [item for item in page.all("credit") if item.text.startswith("Tune")]


def bars_by_line(page):
    lines = [(staff.top - 20, staff.bottom + 20) for staff in page.staves]
    heads = page.heads
    return [len({head.bar for head in heads if a < head.y < b}) for a, b in lines]


def test_each_movement_of_an_opus_starts_a_page_and_the_numbers_run_on():
    pages = sheets(book(*[piece(f"Tune {n}", runs_on=False) for n in (1, 2, 3)]))
    assert [[title.text for title in titles(page)] for page in pages] == [
        ["Tune 1"],
        ["Tune 2"],
        ["Tune 3"],
    ]
    assert [page.texts("page-number") for page in pages] == [[], ["2"], ["3"]]


@pytest.mark.parametrize("options", [{}, {"width": 180}], ids=["pages", "one image"])
def test_tunes_run_on_each_whole_under_its_title(options):
    pages = sheets(book(*[piece(f"Tune {n}", lines=3) for n in range(7)]), **options)
    assert len(pages) == (1 if options else 3)
    assert [t.text for page in pages for t in titles(page)] == [f"Tune {n}" for n in range(7)]
    for page in pages:
        staves = page.staves
        assert len(staves) == 3 * len(titles(page))
        for n, title in enumerate(titles(page)):
            assert title.bottom < staves[3 * n].top
            assert n == 0 or staves[3 * n - 1].bottom + 30 < title.top
        assert staves[-1].bottom < page.size[1]


def test_a_long_tune_starts_on_a_page_that_is_mostly_empty():
    first, second, *_ = sheets(book(piece("Tune 1"), piece("Tune 2", lines=20)))
    assert len(titles(first)) == 2
    assert len(first.staves) > 6
    assert titles(second) == []


def test_page_one_of_a_book_lays_out_no_later_page():
    broken = replace(piece("Tune x"), parts=[])
    tunes = book(*[piece(f"Tune {n}", lines=3) for n in range(5)], broken)
    assert len(engrave.render(tunes, pages="1").pages) == 1


@pytest.mark.parametrize("options", [{}, {"page_size": "a5"}, {"width": 250}], ids=str)
def test_a_tune_keeps_its_line_ends_on_any_page(options):
    page = sheet(piece("Tune", lines=3, bars=3), **options)
    assert bars_by_line(page) == [3, 3, 3]
    assert [staff[:2] for staff in page.staves] == [near(page.staves[0][:2])] * 3


def test_a_line_of_a_tune_that_cannot_fit_is_broken_evenly():
    assert bars_by_line(sheet(piece("Tune", bars=12), width=110)) == [3] * 8


@pytest.mark.parametrize("options", [{"layout": "reflow"}, {"spacing": 0.9}], ids=str)
def test_a_tune_that_is_set_anew_loses_its_line_ends(options):
    assert bars_by_line(sheet(piece("Tune", lines=5, bars=2), **options)) == [5, 5]


def test_a_fragment_stays_short():
    page = sheet(piece("Tune", bars=1))
    assert all(staff.right < page.size[0] / 3 for staff in page.staves)


def test_a_long_tune_of_tight_lines_fills_its_pages_and_keeps_every_line():
    pages = sheets(piece("Tune", lines=28, bars=9))
    assert [count for page in pages for count in bars_by_line(page)] == [9] * 28
    assert all(len(page.staves) >= 11 for page in pages[:-1])
