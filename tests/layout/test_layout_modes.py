"""Which of the file's numbers each layout uses, and whose origins it reads them by."""

from itertools import pairwise

import pytest
from authored import (
    MONO,
    NEW_PAGE,
    NEW_SYSTEM,
    TOP,
    beats,
    directed,
    element,
    header,
    lyric,
    on_beat_two,
    on_note,
    placed,
    score,
    system_layout,
    words,
)
from engraved import near, sheet, sheets
from reading import direction, note, solo

MUSESCORE = header(software="MuseScore 3.6.2")
STATED = [220, 320, 420, 520, 720, 820, 920, 1020]


def lefts(heads):
    return [head.left for head in heads]


def assert_evenly_spaced(heads):
    gaps = [b - a for a, b in pairwise(lefts(heads))]
    assert gaps == near([gaps[0]] * len(gaps))
    assert gaps[0] > 20


def two_systems(second, width=500, **options):
    bars = (beats(), beats(), NEW_SYSTEM + second, beats(), NEW_SYSTEM + beats(), beats())
    page = sheet(score(*bars, width=(500, 500, width, 500, 500, 500)), **options)
    assert lefts(page.heads[:8]) == lefts(page.heads[-8:]) == near(STATED)
    assert page.staves[1][:2] == near((100, 1100)) or options
    return page.heads[8:12]


@pytest.mark.parametrize(
    "xs",
    [(420, 320, 220, 120), (120, 121, 122, 420), (120, 220, 320, 900), (0, 0, 0, 0)],
    ids=["out of order", "too tight", "beyond the bar", "all zero"],
)
def test_auto_respaces_only_the_system_whose_numbers_are_stale(xs):
    assert_evenly_spaced(two_systems(beats(xs=xs)))


def test_auto_respaces_a_system_that_is_wider_than_the_page():
    assert_evenly_spaced(two_systems(beats(xs=(120, 500, 600, 700)), width=800))


def test_encoded_keeps_numbers_that_collide():
    heads = two_systems(beats(xs=(120, 121, 122, 420)), layout="encoded")
    assert lefts(heads) == near([220, 221, 222, 520])


def test_a_note_without_default_x_is_spaced_between_its_neighbours():
    bar = placed(120) + note("G4") + placed(320) + placed(420)
    assert lefts(two_systems(bar)) == near([220, 320, 420, 520])


def test_a_bar_with_only_a_width_is_spaced_within_it():
    page = sheet(score(beats(), note("G4") * 4, width=(700, 300)))
    assert [line.right for line in page.all("barline")] == near([800, 1100])
    assert_evenly_spaced(page.heads[4:])


def test_a_bar_without_a_width_takes_what_is_left_of_its_system():
    assert_evenly_spaced(two_systems(note("G4") * 4, width=None))


def test_systems_that_a_stale_page_cannot_hold_go_on_to_the_next():
    pages = sheets(score(beats(), beats(), *[NEW_SYSTEM + beats(), beats()] * 11))
    # The eighth system ends at y = 250 + 7 * 160 + 40 = 1410, and a ninth would pass 1500.
    assert [len(page.staves) for page in pages] == [8, 4]
    assert pages[1].top == near(TOP)


@pytest.mark.parametrize(
    "options",
    [{"layout": "reflow"}, {"page_size": "a4"}, {"staff_size": 6}, {"width": 200}, {"measures": 2}],
    ids=str,
)
def test_reflow_or_another_page_uses_none_of_the_positions(options):
    def svg(x, y, break_):
        mark = direction(words(on=f'default-x="{x}" default-y="{y}" relative-x="{x}"'))
        bars = beats(), break_ + beats("", mark, xs=(50, x, 320, 420))
        return sheet(score(*bars, width=(600 - x, 400 + x)), **options).page.svg()

    assert svg(100, 30, "") == svg(200, 90, NEW_PAGE)


def test_reflow_keeps_the_files_paper():
    page = sheet(score(*[beats()] * 12), layout="reflow")
    assert page.size == near((1200, 1600))
    assert page.staves[1][:2] == near((100, 1100))


def test_reflow_keeps_side_and_stacking_order():
    heights = {"a": 60, "b": -120, "c": 20, "d": -70}
    marks = "".join(direction(words(text, f'default-y="{y}"')) for text, y in heights.items())
    page = on_beat_two(marks, layout="reflow")
    a, b, c, d = (page.one("words", text).baseline for text in heights)
    assert a < c < page.top < page.top + 40 < d < b


def test_reflow_keeps_fonts_colours_enclosures_and_rotation():
    mark = words(on='default-x="9" default-y="99" color="#008000" enclosure="oval" rotation="90"')
    drawn = directed(mark, layout="reflow").one("words")
    first, second = drawn.glyphs
    assert (second.x - first.x, second.y - first.y) == near((0, 12))
    assert drawn.colors == {"#008000"}
    assert len(drawn.shapes) == 1


@pytest.mark.parametrize(("layout", "apart"), [("auto", True), ("encoded", False)])
def test_only_encoded_prints_one_text_over_another(layout, apart):
    marks = "".join(direction(words(t, 'default-x="220" default-y="30"')) for t in ("HH", "EE"))
    first, second = on_beat_two(marks, layout=layout).all("words")
    assert first.origin == near((820, 220))
    assert first.overlaps(second) != apart


@pytest.mark.parametrize(("layout", "moved"), [("auto", True), ("encoded", False)])
def test_a_verse_leaves_a_height_that_a_stem_runs_through(layout, moved):
    page = on_note("<stem>down</stem>" + lyric(on='default-y="-70"'), pitch="C4", layout=layout)
    syllable = page.one("lyric")
    assert (syllable.top > page.all("stem")[-1].bottom) == moved
    assert (syllable.baseline == near(TOP + 70)) != moved


@pytest.mark.parametrize(("second", "baseline"), [(-100, 100), (-85, 80 + 1.15 * 20)])
def test_a_verse_leaves_a_height_that_the_verse_before_covers(second, baseline):
    verses = lyric(on='number="1" default-y="-80"') + lyric(on=f'number="2" default-y="{second}"')
    baselines = [syllable.baseline - TOP for syllable in on_note(verses).all("lyric")]
    assert baselines == near([80, baseline])


@pytest.mark.parametrize(
    ("layout", "y", "moved"),
    [("auto", 1320, True), ("encoded", 1320, False), ("auto", 1355, False)],
)
def test_the_first_system_moves_down_from_under_a_credit(layout, y, moved):
    title = element("credit-words", "HH", f'{MONO} default-x="600" default-y="{y}"')
    page = sheet(score(beats(), beats(), head=header() + element("credit", title)), layout=layout)
    assert page.top > 1600 - y if moved else page.top == near(TOP)


@pytest.mark.parametrize("footer", [False, True])
def test_the_first_system_clears_a_title_that_we_add(footer):
    rights = element("credit-words", "HH", 'default-x="600" default-y="60"')
    credit = element("credit", element("credit-type", "rights") + rights) * footer
    head = element("movement-title", "Air") + header(system=system_layout(top_system_distance=70))
    tempo = direction(words(on='default-y="40"'))
    page = sheet(score(beats(), beats(tempo), head=head + credit))
    assert page.one("words").top > page.one("credit", "Air").bottom


@pytest.mark.parametrize(("layout", "closed"), [("auto", True), ("encoded", False)])
def test_systems_close_up_where_the_last_would_stand_in_the_margin(layout, closed):
    far = element("print", system_layout(system_distance=1260), 'new-system="yes"')
    page = sheet(score(beats(), beats(), far + beats(), beats()), layout=layout)
    bottom = page.staves[1].bottom
    assert 1470 < bottom <= 1500 if closed else bottom == near(1590)


def test_auto_obeys_a_lone_number_in_a_file_without_a_layout():
    def origin(on):
        page = sheet(solo(note() + direction(words(on=on), on='placement="above"') + note() * 3))
        x, y = page.one("words").origin
        return x - page.heads[1].left, page.top - y

    assert origin('relative-x="17" default-y="45"') == near((17, 45))


@pytest.mark.parametrize(
    ("software", "x"), [("Finale v26", 615), ("Dorico 5", 615), ("MuseScore 3.6.2", 835)]
)
def test_the_exporter_decides_where_default_x_counts_from(software, x):
    page = directed(words(on='default-x="15" default-y="30"'), head=header(software=software))
    assert page.one("words").origin == near((x, 220))


@pytest.mark.parametrize(("default_x", "x"), [(5, 825), (230, 830)])
def test_the_numbers_decide_for_an_unknown_exporter(default_x, x):
    mark = words(on=f'default-x="{default_x}" default-y="30"')
    assert directed(mark, head=header(software="")).one("words").origin == near((x, 220))


def test_musescore_gives_the_middle_of_a_dynamic_and_finale_its_left():
    def dynamic(x, head):
        mark = element("dynamics", "<mf/>", f'default-x="{x}" default-y="-80"')
        return directed(mark, on='placement="below"', head=head).one("dynamics")

    assert dynamic(6, MUSESCORE).x == near(826, 3)
    assert dynamic(226, header()).origin == near((826, 330), 1)


@pytest.mark.parametrize("on", ['default-y="10" relative-y="25"', 'relative-y="35"'])
def test_musescore_splits_a_height_and_leaves_out_a_zero(on):
    assert directed(words(on=on), head=MUSESCORE).one("words").origin == near((820, 215))


def test_a_notes_height_comes_from_its_pitch():
    assert on_note(on='default-y="-170"', head=MUSESCORE).heads[-1].y == near(280)


@pytest.mark.parametrize(("software", "advance"), [("MuseScore 3.6.2", 12), ("Finale v26", 24)])
def test_musescores_points_scale_with_the_staff_except_in_credits(software, advance):
    """At half the usual staff size, a true point is four tenths."""
    credit = element("credit-words", "HH", f'default-x="300" default-y="1500" {MONO}')
    head = header(software=software, millimetres=3.528) + element("credit", credit)
    page = directed(words(), head=head)
    for kind, expected in (("words", advance), ("credit", 24)):
        first, second = page.one(kind).glyphs
        assert second.x - first.x == near(expected)
