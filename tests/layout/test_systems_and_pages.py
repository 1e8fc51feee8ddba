"""Our own spacing, breaks and page furniture. The usual page is A4, with margins of 12 mm."""

from itertools import pairwise

import pytest
from authored import NEW_SYSTEM, element, lengths
from engraved import near, sheet, sheets
from notating import GRAND_STAFF, TREBLE, change, clef, hands, key, staff, sung, tune
from reading import attributes, ensemble, note, ratio, sign, solo
from soundness import off_the_page

BAR = tune("C5 D5 E5 D5")
REST = tune("r", 48)
THREE_FOUR = element("time", lengths(beats=3, beat_type=4))


def gaps(heads):
    return [b.left - a.left for a, b in pairwise(heads)]


def bars_by_system(page):
    found = [set() for _ in page.staves]
    middles = [lines.top + 20 for lines in page.staves]
    for head in page.heads:
        found[min(range(len(middles)), key=lambda n: abs(middles[n] - head.y))].add(int(head.bar))
    return [sorted(bars) for bars in found]


def band(*parts, names="", group="", **options):
    listing = "".join(
        element("score-part", lengths(part_name=name, part_abbreviation=name[:2]), f'id="P{n}"')
        for n, name in enumerate(names.split() or [""] * len(parts), 1)
    )
    if group:
        listing = (
            element("part-group", group, 'type="start"') + listing + '<part-group type="stop"/>'
        )
    music = ([TREBLE + bars[0], *bars[1:]] for bars in parts)
    return sheets(ensemble(*music, listing=listing), **options)


def test_twice_the_duration_takes_one_and_a_half_times_the_space():
    page = staff(tune("F4", 24) + tune("F4") + tune("F4 F4", 6), tune("F4", 48))
    half, quarter, eighth, _ = gaps(page.heads)
    assert (half / quarter, quarter / eighth) == near((1.5, 1.5), 0.01)
    assert 30 < quarter < 50


def test_equal_notes_are_equally_spaced_across_a_system():
    page = staff(*[tune("F4 G4 F4 E4")] * 16)
    heads = [head for head in page.heads if int(head.bar) in bars_by_system(page)[0]]
    inner = [gap for n, gap in enumerate(gaps(heads)) if n % 4 != 3]
    assert len(inner) >= 9
    assert inner == near([inner[0]] * len(inner))


def test_notes_that_sound_together_line_up_and_three_against_two_is_even():
    three = tune("F4 F4 F4", 8, ratio(), type="quarter") * 2
    (page,) = band([three], [tune("F4 F4 F4 F4")])
    upper, lower = page.heads[:6], page.heads[6:]
    assert (upper[0].left, upper[3].left) == near((lower[0].left, lower[2].left))
    assert gaps(upper) == near([gaps(upper)[0]] * 5)
    assert lower[1].left == near((upper[1].left + upper[2].left) / 2)


def test_stems_that_face_each_other_get_more_room():
    plain, facing, parting = gaps(staff(tune("G4 G4 D5 G4")).heads)
    assert parting < plain < facing <= plain + 7


def test_an_accidental_tucks_in_where_there_is_room():
    assert gaps(staff(tune("F4 F4 G#4 F4")).heads) == near(gaps(staff(tune("F4 F4 G4 F4")).heads))


def test_close_notes_leave_room_for_accidentals():
    page = staff(tune("C#5 Db5 D#5 Eb5 E5 F#5 Gb5 G#5", 3) * 2, width=100)
    for drawn in page.all("accidental"):
        assert not any(drawn.overlaps(other) for other in page.heads + page.all("stem"))


@pytest.mark.parametrize("count", range(7, 23))
def test_lines_are_full_and_even_and_no_bar_is_stranded(count):
    page = staff(*[BAR] * count)
    lines = bars_by_system(page)
    assert [bar for line in lines for bar in line] == list(range(1, count + 1))
    counts = [len(line) for line in lines]
    assert max(counts) - min(counts) <= 1 < min(counts)
    assert [each.right for each in page.staves] == near([page.size[0] * 198 / 210] * len(lines))


def test_a_score_of_one_short_line_is_not_stretched():
    page = staff(BAR, BAR)
    assert page.staves[0].right < page.size[0] / 2
    assert page.all("barline")[-1].right == near(page.staves[0].right)


def test_only_the_first_system_is_indented():
    first, second, *_ = staff(*[BAR] * 20).staves
    assert second.left == near(12 / 0.17)
    assert 30 <= first.left - second.left <= 50


@pytest.mark.parametrize("count", range(20, 60, 3))
def test_pages_are_filled_and_no_system_is_stranded(count):
    pages = sheets(solo(*[BAR] * count), page_size="a6", margins=10)
    assert len(pages) == 1 or len(pages[-1].staves) > 1
    for page in pages[:-1]:
        assert 125 / 148 < page.staves[-1].bottom / page.size[1] <= 138 / 148
    for page in pages:
        distances = [b.top - a.bottom for a, b in pairwise(page.staves)]
        assert max(distances) - min(distances) < 1
        assert 55 <= distances[0] <= 320


def test_each_system_restates_clef_and_key_but_not_the_time():
    page = staff(BAR, NEW_SYSTEM + BAR, start=attributes(key(-2)))
    assert [len(page.all(kind)) for kind in ("clef", "key", "time")] == [2, 2, 1]
    order = [page.all(kind)[0] for kind in ("clef", "key", "time", "notehead")]
    assert order[0].left - page.staves[0].left == near(7.5, 1)
    assert [b.left - a.right for a, b in pairwise(order)] == near([7.5, 10, 20], 2)


def test_courtesy_signs_end_the_line_before_a_change():
    page = staff(BAR, NEW_SYSTEM + change(key(3) + THREE_FOUR + clef("F4")) + tune("D3 D3 D3"))
    lines = page.staves[0]
    clef_, key_, time = (
        max((i for i in page.all(kind) if i.y < lines.bottom), key=lambda i: i.left)
        for kind in ("clef", "key", "time")
    )
    order = [page.heads[3], clef_, page.all("barline")[0], key_, time]
    assert all(a.right < b.left for a, b in pairwise(order))
    assert 0 < lines.right - time.right < 10
    assert [glyph.y - lines.top for glyph in key_.glyphs] == near([10, 25, 5])
    assert [len(page.all(kind)) for kind in ("clef", "key", "time")] == [3, 2, 3]


def test_a_change_to_no_key_shows_naturals():
    page = staff(BAR, change(key(0)) + BAR, start=attributes(key(2)))
    sharps, naturals = page.across("key")
    assert [glyph.y for glyph in naturals.glyphs] == near([glyph.y for glyph in sharps.glyphs])
    assert naturals.glyphs[0].outline != sharps.glyphs[0].outline


def test_a_multi_bar_rest_is_one_bar_with_its_count():
    rests = change(element("measure-style", lengths(multiple_rest=5))) + REST
    page = staff(BAR, rests, *[REST] * 4, BAR, NEW_SYSTEM + BAR)
    before, after, *_ = page.all("barline")
    rest, count = page.one("rest"), page.one("measure-count")
    assert len(page.all("barline")) == 4
    assert (rest.x, rest.y) == near(((before.right + after.left) / 2, page.top + 20), 0.5)
    assert (count.text, count.x) == ("5", near(rest.x, 1))
    assert count.bottom < page.top
    assert page.texts("measure-number") == ["8"]


def test_a_pickup_is_short_and_not_counted():
    pickup = element("measure", TREBLE + note("C5"), 'number="0" implicit="yes"')
    bars = [element("measure", NEW_SYSTEM * (n == 3) + BAR, f'number="{n}"') for n in (1, 2, 3)]
    page = sheet(ensemble([pickup, *bars]))
    assert page.all("barline")[0].left - page.heads[0].left <= gaps(page.heads)[1] + 1
    number = page.one("measure-number", "3")
    assert abs(number.x - page.staves[1].left) < 15
    assert page.staves[1].top - 45 < number.top < number.bottom < page.staves[1].top


def test_repeats_have_their_dots_in_the_middle_spaces():
    begin = element("barline", '<repeat direction="forward"/>', 'location="left"')
    end = element("barline", '<repeat direction="backward"/>')
    page = staff(BAR, begin + BAR + end, BAR)
    opening, closing, _ = page.all("barline")
    for line, inward in ((opening, 1), (closing, -1)):
        assert sorted(dot.y - page.top for dot in line.glyphs) == near([15, 25])
        thick, thin = sorted(line.shapes, key=lambda shape: shape.xs[0] - shape.xs[1])
        assert thick.xs[0] * inward < thin.xs[0] * inward < line.glyphs[0].x * inward


def test_endings_span_their_bars_at_one_height():
    def ending(number, stop, bar):
        start = element("barline", sign("ending", "start", number), 'location="left"')
        return start + bar + element("barline", sign("ending", stop, number))

    page = staff(BAR, ending(1, "stop", tune("E6", 48)), ending(2, "discontinue", BAR))
    first, second = page.all("ending")
    edges = [line.x for line in page.all("barline")]
    assert [first.left, first.right, second.left, second.right] == near(
        [edges[n] for n in (0, 1, 1, 2)], 4
    )
    assert first.top == near(second.top)
    assert first.top < page.heads[4].top - 5
    assert [(e.text, len(e.shapes[0].points)) for e in (first, second)] == [("1.", 4), ("2.", 3)]


def test_a_brace_and_barlines_join_a_pianos_staves():
    page = staff(hands(BAR, tune("C3", 48)), start=GRAND_STAFF)
    upper, lower = page.staves
    brace = page.one("group-symbol")
    for joining in (brace, *page.all("barline")):
        assert (joining.top, joining.bottom) == near((upper.top, lower.bottom), 1)
    assert 0 < upper.left - brace.right < 6
    assert lower.top - upper.bottom == near(65)


@pytest.mark.parametrize(("joined", "count"), [("yes", 1), ("no", 2)])
def test_a_group_has_its_bracket_and_may_join_its_barlines(joined, count):
    (page,) = band([BAR], [BAR], group=lengths(group_symbol="bracket", group_barline=joined))
    upper, lower = page.staves
    bracket = page.one("group-symbol")
    assert bracket.top < upper.top < lower.bottom < bracket.bottom
    assert bracket.y == near((upper.top + lower.bottom) / 2)
    ends = [line for line in page.all("barline") if line.right == near(upper.right)]
    assert [line.height for line in ends] == near(
        [lower.bottom - upper.top if count == 1 else 40] * count, 1.2
    )


def test_names_and_then_abbreviations_stand_inside_the_margin():
    (page,) = band(*[[BAR, NEW_SYSTEM + BAR]] * 2, names="Violoncello Bass")
    names = sorted(page.all("part-name"), key=lambda name: name.y)
    assert [name.text for name in names] == ["Violoncello", "Bass", "Vi", "Ba"]
    for name, lines in zip(names, page.staves, strict=True):
        assert 12 / 0.17 - 1 < name.left < name.right < lines.left
        assert name.y == near(lines.top + 20, 3)


def test_staves_move_apart_only_as_far_as_their_notes_need():
    (page,) = band([tune("C3", 48)], [tune("A6", 48)])
    assert 8 <= page.heads[1].top - page.heads[0].bottom <= 20


def test_title_composer_rights_and_page_numbers():
    about = lengths(work=lengths(work_title="Study"))
    about += element(
        "identification", element("creator", "Anon.", 'type="composer"') + lengths(rights="Free")
    )
    pages = sheets(solo(*[BAR] * 70, header=about), page_size="a6", margins=10)
    first, (width, page_height) = pages[0], pages[0].size
    title, composer, rights = (first.one("credit", text) for text in ("Study", "Anon.", "Free"))
    margin = width * 10 / 105
    assert (title.x, title.top, composer.right) == near((width / 2, margin, width - margin))
    assert rights.x == near(width / 2)
    assert page_height - margin - 1 < rights.bottom < page_height - margin / 2
    assert title.bottom < composer.top < composer.bottom < first.top
    assert first.staves[-1].bottom < rights.top
    assert first.all("page-number") == []
    even, odd = pages[1].one("page-number", "2"), pages[2].one("page-number", "3")
    assert (even.left, odd.right) == near((margin, width - margin), 1)


def test_a_note_that_is_too_wide_is_scaled_with_a_warning():
    page = staff(sung("C5", "Amen" * 40, duration=48), warns=["too-wide"])
    assert off_the_page(page.page) == []


@pytest.mark.parametrize(
    ("parts", "bar"), [(30, BAR), (9, tune("C1 +C8", 48))], ids=["many", "high"]
)
def test_a_system_that_is_too_tall_is_scaled_with_a_warning(parts, bar):
    (page,) = band(*[[bar]] * parts, warns=["too-tall"])
    assert len(page.staves) == parts
    assert off_the_page(page.page) == []
    assert page.staves[-1].bottom > 0.75 * page.size[1]


def test_tall_systems_keep_one_size_and_a_low_one_has_its_full_size_again():
    bars = [tune("C1 +C8", 48), *[NEW_SYSTEM + tune(f"{low} +C8", 48) for low in ("D1", "C1")]]
    pages = band(*[[*bars, NEW_SYSTEM + BAR]] * 9, warns=["too-tall"])
    *tall, low = [page.staves[0].bottom - page.staves[0].top for page in pages]
    assert tall == near([tall[0]] * 3, 0.01)
    assert tall[0] < 39 < low
    assert [off_the_page(page.page) for page in pages] == [[]] * 4


@pytest.mark.parametrize(("hide", "staves"), [(False, 6), (True, 5)])
def test_empty_staves_are_hidden_on_request_after_the_first_system(hide, staves):
    resting = [REST, NEW_SYSTEM + REST, NEW_SYSTEM + BAR]
    (page,) = band([BAR] * 3, resting, hide_empty_staves=hide)
    assert (len(page.staves), len(page.all("rest")), len(page.heads)) == (staves, staves - 4, 16)
