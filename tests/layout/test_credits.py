"""Titles, names, footers and verses: where the file puts them, and where we do."""

from itertools import combinations

import pytest
from authored import NEW_PAGE, NEW_SYSTEM, beats, element, header, score
from engraved import near, sheet, sheets

from engrave.diagnostics import Log
from engrave.layout.core.kit import Kit
from engrave.layout.job import job_for
from engrave.layout.pages.credits import closing_blocks, page_text, title_block
from engrave.layout.pages.paper import paper_for, tenths_per_point
from engrave.layout.settings import Settings
from engrave.read import read
from engrave.typeface.music import music_font

STANZA = "One line of a verse\nand a second,\na third\nand the last"


def credit(text, on="", type=None, page=1):
    kind = element("credit-type", type) if type else ""
    return element("credit", kind + element("credit-words", text, on), f'page="{page}"')


def at(x, y, size=12, justify="center", valign="top"):
    return (
        f'default-x="{x}" default-y="{y}" font-size="{size}" justify="{justify}" valign="{valign}"'
    )


def credited(*credits, before="", bars=()):
    return score(beats(), beats(), *bars, head=before + header() + "".join(credits))


def apart(items):
    return not any(a.overlaps(b) for a, b in combinations(items, 2))


def prepared(text, layout="reflow", runs_on=False, **options):
    music, settings = read(text), Settings(layout=layout, **options)
    music.runs_on = runs_on
    kit = Kit(music_font("bravura"), music.defaults, tenths_per_point(music, settings), Log(), None)
    return job_for(music, settings, kit, layout != "reflow"), paper_for(music, settings)[0]


@pytest.mark.parametrize("layout", ["auto", "reflow"])
def test_a_subtitle_goes_under_its_title(layout):
    credits = (credit("Op. 118", at(600, 1500.2, 14)), credit("Intermezzo", at(600, 1500, 24)))
    page = sheet(credited(*credits), layout=layout)
    title, subtitle = page.one("credit", "Intermezzo"), page.one("credit", "Op. 118")
    assert title.bottom < subtitle.top < subtitle.bottom < page.top
    alone = sheet(credited(credits[1]), layout=layout)
    assert title.origin == near(alone.one("credit").origin)


def test_encoded_leaves_credits_on_each_other():
    credits = (credit("Op. 118", at(600, 1500, 14)), credit("Intermezzo", at(600, 1500, 24)))
    assert not apart(sheet(credited(*credits), layout="encoded").all("credit"))


def test_one_that_gives_way_clears_the_others_too():
    texts = [credit(f"Line {size}", at(600, 1500, size)) for size in (24, 14, 12)]
    feet = [credit(text, at(600, 20, 9, valign="bottom")) for text in ("Free", "Plate A")]
    page = sheet(credited(*texts, *feet, texts[0]))
    assert len(page.all("credit")) == 5
    assert apart(page.all("credit"))


@pytest.mark.parametrize("layout", ["auto", "encoded", "reflow"])
@pytest.mark.parametrize(
    ("text", "on"),
    [
        ("A long name at the edge", at(1190, 1450)),
        ("Over the top", at(600, 1610, valign="bottom")),
        ("word " * 90, at(100, 60, justify="left")),
        ("Far away", at(5000, -900)),
    ],
)
def test_no_credit_leaves_the_paper(text, on, layout):
    drawn = sheet(credited(credit(text, on)), layout=layout).one("credit")
    assert min(drawn.left, drawn.top, 1200 - drawn.right, 1600 - drawn.bottom) > -0.1


def test_the_footers_extent_is_known():
    text = credited(credit("Two\nlines", at(600, 120)))
    top = sheet(text).one("credit").top
    job, paper = prepared(text, "auto")
    first, second = page_text(1, "1", paper, job), page_text(2, "2", paper, job)
    assert top - 15 < first.bottom < first.footer < top
    assert (second.bottom, second.footer) == (1500, 1600)


def test_a_note_on_the_source_goes_to_the_foot():
    source = "Copied from the first edition, at https://example.org/1"
    names = {"composer": "Composer", "lyricist": "Poet", "arranger": source}
    creators = "".join(element("creator", name, f'type="{kind}"') for kind, name in names.items())
    page = sheet(credited().replace("<encoding>", creators + "<encoding>"), layout="reflow")
    composer, poet = page.one("credit", "Composer"), page.one("credit", "Poet")
    assert (poet.left, composer.right, poet.baseline) == near((100, 1100, composer.baseline))
    assert page.one("credit", source).top > 1400


def test_long_names_share_the_line():
    names = [credit("Name and title " * 5, type=kind) for kind in ("composer", "lyricist")]
    assert apart(sheet(credited(*names), layout="reflow").all("credit"))


def test_a_file_with_only_a_footer_gets_its_title():
    page = sheet(credited(credit("Plate A", at(600, 80)), before=element("movement-title", "Air")))
    assert sorted(page.texts("credit")) == ["Air", "Plate A"]


def test_many_titles_leave_room_for_the_music():
    first, *_ = sheets(credited(*[credit("Title", type="title")] * 60), layout="reflow")
    assert max(title.bottom for title in first.all("credit")) < first.top < 1400


@pytest.mark.parametrize(("title", "beside"), [("Air", True), ("A very long title " * 3, False)])
def test_a_part_is_named_on_every_page(title, beside):
    name = credit("Violin I", type="part name")
    text = credited(name, before=element("movement-title", title), bars=[NEW_PAGE + beats()])
    first, second = sheets(text)
    corner, heading = first.one("credit", "Violin I"), first.one("credit", title.strip())
    assert (corner.left, corner.top) == near((100, 100), 1)
    assert (heading.top < corner.bottom) is beside
    running, number = second.one("credit", "Violin I"), second.one("page-number")
    assert (running.x, running.baseline) == near((600, number.baseline))


def test_a_later_score_has_its_titles_and_the_documents_page_number():
    job, paper = prepared(credited(credit("Second", type="title")))
    labels = [
        [item.label for item in page_text(5, "5", paper, job, opening).items] for opening in (1, 2)
    ]
    assert labels == [["5", "Second"], ["5"]]


def test_a_tune_in_mid_page_has_a_smaller_title_and_its_rights_after_it():
    text = credited(
        *(credit(kind, type=kind) for kind in ("title", "rhythm", "composer", "rights"))
    )
    alone, in_book = (title_block(*prepared(text, runs_on=on), 1) for on in (False, True))
    assert [item.label for item in in_book.items] == ["title", "rhythm", "composer"]
    assert in_book.items[-1].y < in_book.height < alone.height
    (after,) = closing_blocks(*prepared(text, runs_on=True), 1)
    assert [item.label for item in after.items] == ["rights"]


@pytest.mark.parametrize("title", [True, False])
def test_short_verses_stand_in_two_columns(title):
    text = credited(*[credit(STANZA, type="verse")] * 3)
    first, second = closing_blocks(*prepared(text, title=title), 1)
    (left, right), (third,) = first.items, second.items
    assert (left.y, left.x) == (right.y, third.x)
    assert left.x < 600 < right.x


def test_a_long_afterword_can_break_between_pages():
    blocks = closing_blocks(*prepared(credited(credit("word " * 1900, type="afterword"))), 1)
    assert sum(item.label.count("word") for block in blocks for item in block.items) == 1900
    assert max(block.height for block in blocks) < 500


def test_an_authors_verses_follow_the_music_only_when_it_is_reflowed():
    text = credited(credit(STANZA, at(300, 700, justify="left"), page=2))
    assert closing_blocks(*prepared(text, "auto"), 1) == []
    (block,) = closing_blocks(*prepared(text), 1)
    assert block.items[0].label == STANZA


@pytest.mark.parametrize("systems", [8, 9])
def test_the_last_page_closes_up_to_hold_the_verses(systems):
    text = credited(credit(STANZA, type="verse"), bars=[beats()] * (4 * systems - 2))
    (page,) = sheets(text, layout="reflow", bars_per_system=4)
    assert page.one("credit").top > page.staves[-1].bottom


def test_an_opus_number_is_said_once():
    work = element("work", element("work-number", "Op. 4") + element("work-title", "Songs, op.4"))
    assert sheet(credited(before=work)).texts("credit") == ["Songs, op.4"]


@pytest.mark.parametrize(("text", "type"), [("1812", None), ("45", "title")])
def test_a_title_of_digits_is_no_page_number(text, type):
    music = credited(credit(text, at(600, 1500), type), before=element("movement-title", text))
    assert sheet(music, layout="reflow").texts("credit") == [text]


@pytest.mark.parametrize(("layout", "covered"), [("auto", False), ("encoded", True)])
def test_a_credit_that_a_later_system_covers_moves_between_the_systems(layout, covered):
    text = credited(credit("II. Second", at(600, 1185)), bars=[NEW_SYSTEM + beats(), beats()] * 2)
    page = sheet(text, layout=layout)
    assert any(page.one("credit").overlaps(lines) for lines in page.all("staff-lines")) == covered
