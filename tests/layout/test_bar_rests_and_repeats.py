"""Multi-bar rests, bar repeats and barlines inside a bar."""

import pytest
from authored import NEW_SYSTEM, element, lengths, words
from engraved import near, sheet
from notating import GRAND_STAFF, TREBLE, change, clef, hands, key, staff, sung, tune
from reading import attributes, direction, ensemble, notations, note, sign

BAR = tune("C5 D5 E5 D5")
REST = tune("r", 48)
LETTER = direction(element("rehearsal", "B"))


def gathered(count):
    return change(element("measure-style", lengths(multiple_rest=count)))


def eight_bars(fifth, **options):
    return staff(BAR, gathered(8) + REST, *[REST] * 3, fifth, *[REST] * 3, BAR, **options)


def counts(page):
    return [int(count) for count in page.texts("measure-count")]


def barline(inner, location="right"):
    return element("barline", inner, f'location="{location}"')


@pytest.mark.parametrize(
    ("fifth", "pieces"),
    [
        (LETTER + REST, [4, 4]),
        (direction(words("Allegro")) + REST, [4, 4]),
        (change(key(2)) + REST, [4, 4]),
        (change(clef("F4")) + REST, [4, 4]),
        (barline('<repeat direction="forward"/>', "left") + REST, [4, 4]),
        (REST + barline(lengths(bar_style="light-light")), [5, 3]),
        (REST + direction(words("D.C.")), [5, 3]),
        (REST + barline("<fermata/>"), [5, 3]),
        (note("r", 48, notations("<fermata/>")), [4, 3]),
        (tune("r", 24) + direction(words("rit.")) + tune("r", 24), [4, 3]),
        (tune("r", 24) + change(clef("F4")) + tune("r", 24), [4, 3]),
        (
            barline(sign("ending", "start", 1), "left") + REST + barline(sign("ending", "stop", 1)),
            [4, 3],
        ),
        (change(key(0) + clef()) + REST, [8]),
    ],
    ids=range(13),
)
def test_a_multi_bar_rest_is_split_at_what_a_player_must_see(fifth, pieces):
    page = eight_bars(fifth)
    assert counts(page) == pieces
    assert len(page.all("barline")) == 2 + len(pieces) + 8 - sum(pieces)


def test_a_rehearsal_mark_stands_at_the_barline_between_two_rests():
    page = eight_bars(LETTER + REST)
    assert page.one("rehearsal").x == near(page.all("barline")[1].x, 12)


def test_one_bar_that_is_left_over_is_a_plain_bar_rest():
    page = staff(gathered(4) + REST, REST, REST, LETTER + REST, BAR)
    assert counts(page) == [3]
    assert page.all("rest")[1].width < 15


def test_an_excerpt_that_starts_inside_a_multi_bar_rest_gathers_the_remainder():
    assert counts(eight_bars(REST, measures="5-10")) == [5]


def test_a_multi_bar_rest_ends_short_of_a_new_clef():
    page = staff(BAR, gathered(3) + REST, REST, REST, change(clef("C4")) + BAR)
    rest = page.one("rest")
    assert rest.width > 60
    assert 5 < page.across("clef")[1].left - rest.right < 20


def repeating(count, kind="start"):
    return change(element("measure-style", element("measure-repeat", count, f'type="{kind}"')))


@pytest.mark.parametrize("width", range(70, 140, 10))
def test_no_line_ends_inside_a_two_bar_repeat(width):
    page = staff(BAR, BAR, repeating(2) + BAR, *[BAR] * 7, repeating("", "stop") + BAR, width=width)
    assert len(page.all("measure-repeat")) == 4
    assert all(int(number) % 2 for number in page.texts("measure-number"))


def test_a_stated_break_inside_a_two_bar_repeat_comes_after_it():
    page = staff(BAR, BAR, repeating(2) + BAR, NEW_SYSTEM + BAR, repeating("", "stop") + BAR, BAR)
    assert page.texts("measure-number") == ["5"]


def test_a_bar_repeat_stands_clear_of_a_new_clef():
    page = staff(BAR, repeating(1) + REST, repeating("", "stop") + change(clef("F4")) + BAR)
    assert page.one("measure-repeat").right + 10 < page.across("clef")[1].left


def test_two_repeats_in_mid_bar_make_one_sign_with_dots_on_both_sides():
    both = "".join(barline(f'<repeat direction="{w}"/>', "middle") for w in ("backward", "forward"))
    page = staff(tune("C5 D5 E5") + both + tune("D5"))
    middle, _ = page.all("barline")
    assert sorted(dot.x < middle.x for dot in middle.glyphs) == [False, False, True, True]
    assert page.heads[2].right < middle.left < middle.right < page.heads[3].left


def test_a_barline_in_mid_bar_runs_only_through_the_parts_that_have_it():
    dashed = barline(lengths(bar_style="light-light"), "middle")
    group = element("part-group", lengths(group_symbol="bracket"), 'type="start"')
    parts = "".join(element("score-part", "<part-name/>", f'id="P{n}"') for n in (1, 2))
    upper, lower = [TREBLE + BAR], [TREBLE + tune("C5 D5") + dashed + tune("E#5 D5")]
    page = sheet(ensemble(upper, lower, listing=group + parts + '<part-group type="stop"/>'))
    _, middle, last = page.across("barline")
    assert (middle.top, middle.bottom) == near(page.staves[1][2:], 1)
    assert middle.right < page.one("accidental").left
    assert last.top == near(page.top, 1)


def test_no_barline_crosses_the_verses_between_two_staves():
    page = staff(*[hands(sung("G4", "Amen", duration=48), tune("C3", 48))] * 2, start=GRAND_STAFF)
    for line in page.across("barline")[1:]:
        reaches = [(min(shape.ys), max(shape.ys)) for shape in line.shapes]
        assert reaches == [near(lines[2:], 1) for lines in page.staves]


def test_a_half_tie_has_room_between_the_barline_and_its_accidental():
    def ending(number, closing=""):
        music = note("F#5", 48, notations(sign("tied", "stop")))
        opening = barline(sign("ending", "start", number), "left")
        return opening + music + barline(sign("ending", "stop", number) + closing)

    held = note("F#5", 48, notations(sign("tied", "start")))
    page = staff(held, ending(1, '<repeat direction="backward"/>'), ending(2))
    tie, sharp = page.across("tie")[-1], page.across("accidental")[-1]
    assert page.across("barline")[-2].right < tie.left < sharp.left


def test_a_slur_from_under_a_bar_repeat_is_drawn():
    def style(type):
        return change(element("measure-style", element("measure-repeat", "1", f'type="{type}"')))

    slur = [note("C5", 48, notations(sign("slur", type))) for type in ("start", "stop")]
    page = staff(tune("C5", 48), style("start") + slur[0], style("stop") + slur[1])
    assert page.across("barline")[0].x < page.one("slur").left < page.across("barline")[1].x


def test_a_fine_inside_a_bar_ends_with_its_barline():
    fine = direction(words("Fine"), more='<sound fine="yes"/>', on='placement="above"')
    middle = barline(lengths(bar_style="light-heavy"), "middle")
    page = staff(tune("C5", 24) + fine + middle + tune("C5", 24))
    assert page.heads[0].left < page.one("words").right < page.heads[1].left


def test_a_part_s_own_multi_bar_rest_breaks_at_another_s_fermata():
    held = note("C5", 48, notations("<fermata/>"))
    parts = [TREBLE + BAR, BAR, held, BAR, BAR], [TREBLE + gathered(5) + REST, *[REST] * 4]
    assert counts(sheet(ensemble(*parts), parts=2)) == [2, 2]


def test_a_bar_rest_stands_clear_of_a_repeat_inside_its_bar():
    repeat = barline('<repeat direction="backward"/>', "middle")
    parts = [TREBLE + tune("C5", 24) + repeat + tune("C5", 24)], [TREBLE + REST]
    page = sheet(ensemble(*parts), parts=2)
    assert page.one("rest").right < page.across("barline")[0].left


@pytest.mark.parametrize(("offset", "head"), [(60, 9), (-24, 2)])
def test_an_offset_that_sounds_in_another_bar_is_shown_there(offset, head):
    slow = direction(words("Lento"), more=f'<offset sound="yes">{offset}</offset>')
    page = staff(BAR, slow + BAR, BAR)
    assert page.one("words").left == near(page.heads[head].left, 4)


FERMATA = notations("<fermata/>")
ACCENT, BREATH = (notations(element("articulations", f"<{n}/>")) for n in ("accent", "breath-mark"))


def styled(kind, on=""):
    count = "1" * (kind == "measure-repeat")
    return change(element("measure-style", element(kind, count, f'type="start" {on}')))


@pytest.mark.parametrize("pitch", ["C5", "r"])
def test_a_fermata_on_a_repeated_bar_stands_over_the_sign(pitch):
    page = staff(tune(pitch, 48), repeating(1) + note(pitch, 48, FERMATA))
    assert page.one("fermata").x == near(page.one("measure-repeat").x, 1)
    assert page.one("fermata").bottom < page.top


def test_a_fermata_under_a_two_bar_repeat_stands_in_the_middle_of_its_bar():
    page = staff(BAR, BAR, repeating(2) + BAR, note("C5", 48, FERMATA))
    *_, start, end = page.all("barline")
    assert page.one("fermata").x == near((start.x + end.x) / 2, 8)


@pytest.mark.parametrize("kind", ["measure-repeat", "beat-repeat", "slash"])
def test_pauses_and_breaths_keep_their_beats_without_their_notes(kind):
    bar = note("C5") + note("D5", 12, BREATH) + note("E5") + note("D5", 12, FERMATA)
    page = sheet(ensemble([TREBLE + BAR, styled(kind) + bar], [TREBLE + BAR, BAR]))
    second, third, fourth = page.heads[-3:]
    assert second.x < page.one("articulation").x < third.x
    assert page.one("fermata").x == near(fourth.x, 3)


@pytest.mark.parametrize("kind", ["measure-repeat", "beat-repeat"])
def test_a_mark_that_the_repeated_music_lacks_is_warned_of(kind):
    accented = tune("C5 C5 C5 C5", 12, ACCENT)
    assert len(staff(accented, styled(kind) + accented).all("articulation")) == 4
    assert not staff(BAR, styled(kind) + accented, warns=["marks-left-out"]).all("articulation")


def test_a_rhythmic_slash_has_the_marks_of_all_its_notes():
    chord = note("C5", 48) + note("+E5", 48, FERMATA)
    assert staff(styled("slash", 'use-stems="yes"') + chord).one("fermata")


@pytest.mark.parametrize(
    "repeated",
    [
        (repeating(2) + BAR, change(key(3)) + BAR),
        (repeating(2) + BAR, change(clef("F4")) + BAR),
        (repeating(2) + BAR, attributes(time="2/2") + BAR),
        (repeating(1) + tune("C5 D5") + change(clef("F4")) + tune("E5 D5"),),
    ],
    ids=["key", "clef", "time", "clef in mid-bar"],
)
def test_a_repeat_sign_stands_clear_of_a_change_inside_its_bars(repeated):
    page = staff(BAR, BAR, *repeated)
    repeat, signs = (
        page.one("measure-repeat"),
        page.all("clef") + page.all("key") + page.all("time"),
    )
    assert len(signs) == 3
    assert not any(repeat.overlaps(each, -3) for each in signs)
