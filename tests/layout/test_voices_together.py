"""Chords, beams and rests where notes share a stem, a head or a staff."""

import itertools

import pytest
from authored import element, lengths, placed, score
from engraved import near, sheet
from notating import (
    GRAND_STAFF,
    beamed,
    clef,
    height,
    heights,
    staff,
    starts,
    stops,
    tune,
    voices,
)
from reading import attributes, backup, notations, note, ratio

HIDDEN = 'print-object="no"'
UP, DOWN = lengths(stem="up"), lengths(stem="down")


def beams(*values):
    return "".join(element("beam", value, f'number="{n}"') for n, value in enumerate(values, 1))


def glyph(item):
    return item.glyphs[0].outline


def apart(items, others=None):
    pairs = itertools.product(items, others) if others else itertools.combinations(items, 2)
    return not any(a.overlaps(b, 1.0) for a, b in pairs)


@pytest.mark.parametrize("time", ["4/2", "3/1"])
def test_a_breve_bar_rest_fills_the_space_above_the_middle_line(time):
    length = {"4/2": 96, "3/1": 144}[time]
    rest = note("r", length, type=None).replace("<rest/>", '<rest measure="yes"/>')
    page = staff(rest, start=attributes(clef(), time))
    assert [height(page, y) for y in (page.one("rest").top, page.one("rest").bottom)] == near(
        [10, 20]
    )


def test_quarters_under_a_half_are_black_on_its_stem():
    page = staff(note("B4", 24, UP) + tune("+D4 +G3", 12, UP) + note("E4", 12) + note("r"))
    half, *quarters = page.heads
    assert len({glyph(head) for head in quarters}) == 1
    assert glyph(half) != glyph(quarters[0])
    assert len(page.all("stem")) == 2


def test_each_note_of_a_chord_has_its_own_dots():
    page = staff(note("C5", 36, "<dot/>", type="half") + note("+F4", 12) + note("r"))
    assert page.one("dot").y == near(page.heads[0].y, 0.5)


@pytest.mark.parametrize(("long", "short", "stems", "flags"), [(12, 6, 2, 1), (48, 12, 1, 0)])
def test_a_value_that_the_chords_stem_cannot_show_gets_its_own(long, short, stems, flags):
    page = staff(note("E5", long) + note("+G4", short))
    assert (len(page.heads), len(page.all("stem")), len(page.all("flag"))) == (2, stems, flags)
    assert any(stem.overlaps(page.heads[1]) for stem in page.all("stem"))


@pytest.mark.parametrize("held", [12, 24, 48])
def test_a_hidden_head_keeps_its_stem_on_the_one_that_it_shares(held):
    run = beamed("E5 F5 G5 A5", 3, "up").replace("<note >", f"<note {HIDDEN}>", 1)
    page = staff(run + backup(12) + note("E5", held, DOWN, voice=2))
    host = page.across("notehead")[0]
    hanging = [stem for stem in page.across("stem") if stem.overlaps(page.one("beam"))]
    assert (len(page.heads), len(hanging)) == (4, 4)
    assert hanging[0].right == near(host.right, 0.3)
    assert host.top < hanging[0].bottom < host.bottom


def test_a_chords_stem_reaches_a_hidden_head_that_another_voice_shows():
    chord = note("E4", 24, UP, on=HIDDEN) + note("+C5", 24, UP)
    page = staff(chord + backup(24) + note("E4", 24, DOWN, voice=2))
    upper = min(page.all("stem"), key=lambda stem: stem.top)
    assert upper.bottom == near(page.top + 40, 2)


@pytest.mark.parametrize("pitch", ["G4", "r"])
@pytest.mark.parametrize(("on", "dots"), [('print-dot="yes"', 1), ("", 0)])
def test_a_hidden_note_shows_its_dot_only_if_asked(pitch, on, dots):
    page = staff(note(pitch, 36, "<dot/>", type="half", on=f"{HIDDEN} {on}") + note("G4"))
    assert (len(page.all("dot")), len(page.heads), page.all("rest")) == (dots, 1, [])


@pytest.mark.parametrize("marked", [(0, 1, 2), (1,)])
def test_one_line_rolls_a_chord_on_two_staves(marked):
    roll = notations("<arpeggiate/>")
    chord = "".join(
        note(pitch, 48, roll * (n in marked), staff=number)
        for n, (pitch, number) in enumerate((("G3", 2), ("+C4", 1), ("+E4", 1)))
    )
    page = staff(chord, start=GRAND_STAFF)
    line = page.one("arpeggiate")
    assert line.top < min(head.y for head in page.heads)
    assert line.bottom > max(head.y for head in page.heads)


def test_every_beam_extends_over_the_rests_that_it_starts_and_ends_with():
    values = zip(["r", "G4", "A4", "r"], ["begin", "continue", "continue", "end"], strict=True)
    page = staff("".join(note(pitch, 3, beams(value, value)) for pitch, value in values))
    first, last = page.all("rest")
    for level in page.one("beam").shapes:
        assert min(level.xs) <= first.left + 0.2 and max(level.xs) >= last.right - 0.2
    assert len(page.all("stem")) == 2
    assert page.one("beam").top + 12 < first.top


def test_a_beamed_rest_with_a_stem_has_a_stemlet():
    page = staff(note("r", 6, UP + beams("begin")) + note("A4", 6, UP + beams("end")))
    stemlet, rest = page.across("stem")[0], page.one("rest")
    assert stemlet.x == near(rest.x, 0.5)
    assert page.one("beam").bottom < stemlet.bottom < rest.top


def test_a_rest_sinks_with_low_beamed_notes():
    assert heights(staff(beamed("A3 r A3 A3")), "rest")[0] > 20


def test_the_beams_of_two_voices_on_one_side_stay_apart():
    page = staff(
        voices(beamed("A4 A4 A4 A4", 3, "up"), beamed("F4 F4", 6, "up", voice=2), duration=12)
    )
    assert apart(page.all("beam"))
    assert apart(page.all("beam"), page.heads)


def across(pitches, staves, stems=None, **others):
    notes = beamed(pitches, 3, **others).splitlines()
    return "".join(
        each.replace("</type>", f"</type>{stem}<staff>{number}</staff>")
        for each, number, stem in zip(notes, staves, stems or [""] * len(notes), strict=True)
    )


def test_a_knee_runs_clear_of_an_inner_voices_beam():
    inner = beamed("C4 B3", 6, "down", voice=2)
    page = staff(
        voices(inner, across("E3 G3 A3 B3", "2221", voice=5), duration=12), start=GRAND_STAFF
    )
    assert apart(page.all("beam"))
    assert apart(page.all("beam"), page.heads)


def test_stems_that_leave_no_room_for_a_knee_turn_by_their_staves():
    page = staff(across("C3 E5 G4 E4", "2111", [UP, UP, DOWN, DOWN]), start=GRAND_STAFF)
    beam = page.one("beam")
    assert apart([beam], page.heads)
    assert page.staves[0].bottom < beam.top < beam.bottom < page.staves[1].top


def bar_rest(voice=1, more=""):
    return note("r", 48, type=None, voice=voice).replace("<rest/>", f"<rest>{more}</rest>")


@pytest.mark.parametrize(("layout", "rests"), [("auto", 0), ("encoded", 1)])
def test_a_bar_rest_gives_way_where_the_other_hand_fills_its_staff(layout, rests):
    music = voices(bar_rest(), across("C3 G5 A5 C6", "2111", voice=5) * 4)
    assert len(staff(music, start=GRAND_STAFF, layout=layout).all("rest")) == rests


def test_a_bar_rest_stays_over_a_voice_of_its_own_staff():
    page = staff(voices(bar_rest(), tune("G5 G5 G5 G5", 12, DOWN, voice=2)), start=GRAND_STAFF)
    assert page.one("rest").bottom < page.heads[1].top


@pytest.mark.parametrize(("layout", "among"), [("auto", False), ("encoded", True)])
def test_a_rests_stated_height_among_another_voices_notes_is_not_kept(layout, among):
    rest = bar_rest(more=lengths(display_step="G", display_octave=4))
    page = staff(voices(rest, tune("F4 F4 F4 F4", 12, DOWN, voice=2)), layout=layout)
    assert (page.one("rest").bottom > page.heads[0].top) == among


def together(upper, lower, x=220, layout="auto"):
    bar = (
        placed(220, upper[0], 24, UP + upper[1])
        + backup(24)
        + placed(x, lower[0], 24, DOWN + lower[1], voice=2)
    )
    return sheet(score(bar), layout=layout)


def test_heads_that_a_stated_x_would_merge_move_apart():
    first, second = together(("A4", ""), ("G4", "")).across("notehead")
    assert second.left - first.left == near(first.width, 1.5)
    assert (
        len({head.left for head in together(("A4", ""), ("G4", ""), layout="encoded").heads}) == 1
    )


def test_accidentals_keep_off_heads_that_the_file_has_moved():
    sharp = lengths(accidental="sharp")
    page = together(("A#4", sharp), ("G#4", sharp), 205)
    assert apart(page.all("accidental"), page.heads)


def test_a_stated_beam_through_another_voice_is_not_kept():
    stem = element("stem", "up", 'default-y="0"')
    run = placed(120, "E4", 6, stem + beams("begin")) + placed(220, "E4", 6, stem + beams("end"))
    other = placed(120, "r", 3, voice=2, on=HIDDEN) + placed(170, "F5", 6, UP, voice=2)
    page = sheet(score(run + backup(12) + other))
    assert apart([page.one("beam")], page.heads)


def test_a_plain_stem_turns_away_from_a_beamed_one_on_its_head():
    page = staff(voices(note("G4", 12, UP), beamed("G4 A4", 6, "up", voice=2), duration=12))
    assert sum(stem.bottom > page.top + 45 for stem in page.all("stem")) == 1


def test_a_tuplet_in_a_longer_beam_has_a_bracket():
    ends = ((starts("tuplet"), "continue"), ("", "continue"), (stops("tuplet"), "end"))
    triplet = "".join(
        note("F4", 2, ratio() + beams(value) + end, type="16th") for end, value in ends
    )
    assert len(staff(note("F4", 6, beams("begin")) + triplet).one("tuplet").shapes) == 2


def test_a_tie_with_no_stop_ends_well_before_the_next_note():
    ring = notations('<tied type="let-ring"/>')
    page = staff(note("C5", 3, ring) + tune("C5 C5 C5", 3))
    assert page.one("tie").right + 5 < page.heads[1].left


@pytest.mark.parametrize(("layout", "y"), [("auto", 20), ("encoded", -125)])
def test_a_rest_that_the_file_puts_far_away_stays_in_its_staff(layout, y):
    rest = element("rest", lengths(display_step="C", display_octave=9))
    page = staff(note("r", 24).replace("<rest/>", rest) + note("G4", 24), layout=layout)
    assert heights(page, "rest") == near([y])


def test_a_chord_on_two_staves_moves_aside_as_one():
    chord = note("G4", 24, DOWN, voice=2, staff=1) + note("+C3", 24, DOWN, voice=2, staff=2)
    page = staff(voices(note("A4", 24, UP), chord, duration=24), start=GRAND_STAFF)
    left = {head.pitch: head.left for head in page.heads}
    assert left["A4"] + 5 < left["G4"] == near(left["C3"])


def test_a_chord_whose_first_staff_is_hidden_keeps_its_stem_and_flag():
    chord = note("G4", 6, staff=1, on=HIDDEN) + note("+C3", 6, staff=2)
    page = staff(chord, start=GRAND_STAFF)
    assert page.one("stem").overlaps(page.one("notehead"))
    assert page.one("flag").overlaps(page.one("stem"))


def test_a_tie_between_slashes_runs_over_them():
    slash = lengths(notehead="slash")
    page = staff(note("B4", 6, slash + starts("tied")) + note("B4", 12, slash + stops("tied")))
    first, second = page.heads
    assert page.one("tie").left < first.right < second.left < page.one("tie").right


@pytest.mark.parametrize(("lower", "above"), [("C4", False), ("A4", True)])
def test_a_tie_leaves_a_flag_for_the_other_side_where_that_is_free(lower, above):
    upper = note("r", 6) + note("C5", 6, UP + starts("tied")) + note("C5", 12, UP + stops("tied"))
    page = staff(voices(upper, tune(f"{lower} {lower}", 12, DOWN, voice=2), duration=24))
    tie = page.one("tie")
    assert (tie.y < page.top + 15) == above
    assert tie.width > 9
