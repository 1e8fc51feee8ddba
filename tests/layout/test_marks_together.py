"""Marks with no stated place that meet each other, a line's end or the next staff."""

import pytest
from authored import element, harmony, lengths
from engraved import near, sheet
from notating import (
    GRAND_STAFF,
    beamed,
    change,
    hands,
    key,
    staff,
    starts,
    stops,
    sung,
    tune,
    voices,
)
from reading import direction, ensemble, notations, note, sign

BAR = tune("C5 C5 C5 C5")
LOW = tune("C3", 48)
BELOW = 'placement="below"'
METRONOME = element("metronome", lengths(beat_unit="quarter", per_minute=96))
TEMPO = '<sound tempo="96"/>'


def hairpin(type):
    return direction(sign("wedge", type), on=BELOW)


def dynamic(name, on=""):
    return element("dynamics", f"<{name}/>", on)


def crossing():
    """Half a bar of quavers, whose beam lies between the staves."""
    return "".join(
        note(pitch, 6, lengths(stem=stem, staff=number, beam=beam))
        for pitch, stem, number, beam in (
            ("C3", "up", 2, "begin"),
            ("G3", "up", 2, "continue"),
            ("E4", "down", 1, "continue"),
            ("G4", "down", 1, "end"),
        )
    )


def is_between(page, mark):
    return page.staves[0].bottom < mark.top and mark.bottom < page.staves[1].top


def test_a_swell_stays_between_the_staves_beside_a_slur_that_crosses_them():
    slur = note("C3", 24, lengths(staff=2) + starts("slur")) + note("E4", 24, stops("slur"))
    first = hairpin("crescendo") + BAR + hairpin("stop")
    second = hairpin("diminuendo") + slur + hairpin("stop")
    page = staff(hands(first, LOW), second, start=GRAND_STAFF)
    opening, closing = page.all("wedge")
    assert is_between(page, opening)
    assert opening.y == near(closing.y)


def test_a_dynamic_steps_aside_from_a_beam_between_the_staves():
    page = staff(crossing() + direction(dynamic("f"), on=BELOW) + crossing(), start=GRAND_STAFF)
    mark = page.one("dynamics")
    assert is_between(page, mark)
    assert not any(mark.overlaps(stem) for stem in page.all("stem"))
    assert mark.x == near(sorted(head.x for head in page.heads)[4], 25)


def test_words_stay_between_the_staves_and_their_dashes_leave_gaps_for_stems():
    start = direction(element("words", "cresc."), sign("dashes", "start"), on=BELOW)
    bars = (start + hands(BAR, LOW), crossing() * 2 + direction(sign("dashes", "stop")))
    page = staff(*bars, start=GRAND_STAFF)
    assert is_between(page, page.one("words"))
    dashes = page.one("dashes")
    assert dashes.right > page.across("stem")[-4].x
    crossed = [stem.x for stem in page.all("stem") if stem.top < dashes.y < stem.bottom]
    assert crossed
    assert not any(min(s.xs) < x < max(s.xs) for s in dashes.shapes for x in crossed)


def test_a_swell_keeps_its_line_and_the_dynamics_inside_it_share_another():
    def bar(type, name):
        inner = tune("C5 C5") + direction(dynamic(name), on=BELOW) + tune("C5 C5")
        return hands(hairpin(type) + inner + hairpin("stop"), LOW)

    page = staff(bar("crescendo", "mf"), bar("diminuendo", "mp"), start=GRAND_STAFF)
    (opening, closing), (first, second) = page.all("wedge"), page.all("dynamics")
    assert opening.y == near(closing.y)
    assert first.baseline == near(second.baseline)
    assert 0 < first.top - opening.bottom < 8


def test_in_a_system_with_crossing_beams_a_swell_keeps_its_line_past_a_low_note():
    opening = hairpin("crescendo") + tune("C5 C5") + hairpin("stop") + tune("C5 C5")
    closing = hairpin("diminuendo") + tune("C3 C5") + hairpin("stop") + tune("C5 C5")
    bars = (crossing() * 2, hands(opening, LOW), hands(closing, LOW))
    page = staff(*bars, start=GRAND_STAFF, layout="reflow")
    first, second = page.all("wedge")
    assert is_between(page, second)
    assert first.y == near(second.y)


def test_a_hairpin_along_such_beams_keeps_one_side_in_all_its_systems():
    bars = [hairpin("crescendo") + hands(BAR, LOW), '<print new-system="yes"/>' + crossing() * 2]
    page = staff(bars[0], bars[1] + hairpin("stop"), start=GRAND_STAFF)
    for line, upper in zip(page.all("wedge"), page.staves[::2], strict=True):
        assert line.bottom < upper.top


def test_a_fermata_stays_with_its_own_staff_under_a_slur_that_crosses():
    held = notations("<fermata/>")
    upper = note("C3", 24, lengths(staff=2) + starts("slur")) + note("G4", 24, stops("slur"))
    page = staff(hands(upper, note("r", 12) + note("D3", 36, held)), start=GRAND_STAFF)
    assert page.one("fermata").top > page.staves[0].bottom


@pytest.mark.parametrize("shape", ["", "normal"])
@pytest.mark.parametrize("count", [2, 3])
def test_the_voices_of_a_staff_show_one_fermata_on_each_side(shape, count):
    held = notations(element("fermata", shape, 'type="upright"'))
    parts = [note(pitch, 48, held, voice=n) for n, pitch in enumerate(("E5", "F4", "A4"), 1)]
    page = staff(voices(*parts[:count]))
    assert sorted(mark.y < page.top for mark in page.all("fermata")) == [False, True]


@pytest.mark.parametrize("side", ["above", "below"])
def test_the_fingerings_of_two_voices_stack_as_their_notes_do(side):
    def finger(number):
        return notations(element("technical", element("fingering", number, f'placement="{side}"')))

    page = staff(voices(note("E5", 48, finger(5)), note("G4", 48, finger(1), voice=2)))
    assert page.one("fingering", "5").bottom < page.one("fingering", "1").top


def test_a_hairpin_between_two_dynamics_claims_its_length():
    first, second = (direction(dynamic(name), on=BELOW) for name in ("pp", "ff"))
    bar = first + hairpin("crescendo") + note("C5", 3) + hairpin("stop") + second + note("C5", 3)
    page = staff(bar + beamed("C5 C5 C5 C5 C5 C5 C5"))
    (soft, loud), line = page.all("dynamics"), page.one("wedge")
    assert line.width > 22
    assert soft.right < line.left < line.right < loud.left
    assert soft.top < line.y < soft.bottom


def test_a_hairpin_from_the_last_note_of_a_line_is_no_accent_and_keeps_off_the_margin():
    bar = tune("C5 " * 15, 3) + hairpin("diminuendo") + note("C5", 3)
    page = staff(bar, '<print new-system="yes"/>' + BAR + hairpin("stop"))
    line = page.all("wedge")[0]
    assert line.width > 22
    assert line.right < page.staves[0].right


def test_words_and_a_dynamic_share_one_enclosure():
    boxed = 'enclosure="rectangle"'
    page = staff(direction(element("words", "molto ", boxed), dynamic("f", boxed), on=BELOW) + BAR)
    text, mark = page.one("words"), page.one("dynamics")
    assert (len(text.shapes), len(mark.shapes)) == (1, 0)
    assert text.left < mark.left < mark.right < text.right
    assert text.top < mark.top < mark.bottom < text.bottom


@pytest.mark.parametrize("layout", ["auto", "reflow"])
@pytest.mark.parametrize(
    ("upper", "lower"), [('default-y="55"', 'default-y="25"'), ('type="alternate"', "")]
)
def test_chord_symbols_at_one_moment_stand_one_over_the_other(upper, lower, layout):
    page = staff(harmony("G", on=upper) + harmony("A", on=lower) + BAR, layout=layout)
    high, low = page.one("harmony", "G"), page.one("harmony", "A")
    assert high.bottom < low.top
    assert high.origin[0] == near(low.origin[0])


def test_a_recited_text_starts_at_its_note_and_leaves_room_for_the_next_syllable():
    text = "O come, let us sing of the hills and the rivers, and heartily re"
    page = staff(sung("A4", text, "begin", 24) + sung("G4", "joice.", "end", 24))
    recited, last = page.all("lyric")
    assert recited.left == near(page.heads[0].left, 2)
    assert recited.right < last.left


def test_a_directive_starts_at_the_first_sign_where_there_is_no_time():
    mark = direction(element("words", "Allegro"), on='placement="above" directive="yes"')
    page = staff(BAR, change(key(4)) + mark + BAR)
    assert page.one("words").origin[0] == near(min(k.left for k in page.all("key")), 1)


@pytest.mark.parametrize("more", ["", "<offset>12</offset>"])
def test_a_metronome_mark_goes_on_the_line_of_its_tempo(more):
    text = direction(element("words", "Allegro moderato", 'font-weight="bold"'))
    page = staff(direction(METRONOME, more=more) + text + BAR, BAR, BAR)
    tempo, mark = page.one("words"), page.one("metronome")
    assert 0 < mark.left - tempo.right < 12
    assert mark.glyphs[-1].y == near(tempo.baseline)


def test_a_tempo_in_a_lower_part_goes_above_the_system():
    tempo = direction(element("words", "Allegro"), more=TEMPO)
    parts = [
        [element("measure", BAR, 'number="1"')],
        [element("measure", tempo + BAR, 'number="1"')],
    ]
    page = sheet(ensemble(*parts))
    assert page.one("words").bottom < page.top


def test_long_words_near_the_margin_are_wrapped_and_stay_by_their_bar():
    text = direction(element("words", "sempre più tranquillo e poco a poco morendo al fine"))
    bars = [*[BAR] * 4, text + BAR, '<print new-system="yes"/>' + BAR]
    page = staff(*bars)
    mark = page.one("words")
    assert mark.left > page.heads[14].x
    assert len({round(glyph.y) for glyph in mark.glyphs}) > 1


def test_a_bar_number_clears_the_tip_of_a_bracket():
    part = [element("measure", f'<print new-system="yes"/>{BAR}', f'number="{n}"') for n in (1, 28)]
    group = '<part-group type="start"><group-symbol>bracket</group-symbol></part-group>'
    listing = group + '<score-part id="P1"/><score-part id="P2"/><part-group type="stop"/>'
    page = sheet(ensemble(part, part, listing=listing))
    assert page.all("group-symbol")[-1].top - page.one("measure-number").bottom > 3


def test_one_very_low_note_does_not_take_all_the_pedalling_down():
    down, up = (direction(sign("pedal", t), more=lengths(staff=2)) for t in ("start", "stop"))
    bars = [hands(BAR, down + tune(pitch, 24) + up + tune("C3", 24)) for pitch in ("C3", "A0")]
    page = staff(*bars, start=GRAND_STAFF)
    assert page.across("pedal")[0].top - page.staves[1].bottom < 25


def test_a_release_stands_level_with_its_pedal_sign():
    down, up = (direction(sign("pedal", t), more=lengths(staff=2)) for t in ("start", "stop"))
    page = staff(hands(BAR, down + tune("A0 C3 C3") + up + tune("C3")), start=GRAND_STAFF)
    pressed, released = page.across("pedal")
    assert pressed.baseline == near(released.baseline)


def test_tempos_over_short_bars_claim_their_room():
    tempo = direction(element("words", "Più mosso"), more=TEMPO)
    page = staff(*[tempo + note("r", 48)] * 3, BAR)
    first, second, third = page.across("words")
    assert first.right < second.left < second.right < third.left
    assert first.baseline == near(third.baseline)


def test_a_tempo_follows_a_rehearsal_mark_on_its_line():
    marks = direction(element("rehearsal", "12")) + direction(element("words", "Lento"), more=TEMPO)
    page = staff(BAR, marks + BAR, BAR)
    mark, tempo = page.one("rehearsal"), page.one("words")
    assert mark.right < tempo.left
    assert mark.top < tempo.y < mark.bottom


def test_words_stay_outside_a_high_slur_where_beams_join_the_staves():
    slur = note("E7", 24, starts("slur", on='placement="above"')) + note("E7", 12, stops("slur"))
    text = direction(element("words", "ad lib."), more="<offset>8</offset>")
    page = staff(text + slur + note("r", 12), crossing() * 2, start=GRAND_STAFF)
    assert page.one("words").top < page.one("slur").top


def test_dynamics_a_beat_or_two_apart_share_a_baseline():
    first, second = (direction(dynamic(name), on=BELOW) for name in ("f", "p"))
    loud, soft = staff(first + note("C4", 24) + second + note("G4", 24)).all("dynamics")
    assert loud.baseline == near(soft.baseline)


@pytest.mark.parametrize(("notes", "count"), [(2, 0), (4, 1)])
def test_words_take_dashes_only_where_there_is_room_for_several(notes, count):
    text = direction(element("words", "dim."), sign("dashes", "start"), on=BELOW)
    page = staff(text + tune("C5 " * notes, 9) + direction(sign("dashes", "stop")) + note("r", 12))
    assert len(page.all("dashes")) == count


def test_chord_symbols_are_alternatives_on_a_short_note_and_changes_in_a_long_one():
    short, long = (harmony(first) + harmony(second) for first, second in ("CA", "FG"))
    page = staff(short + tune("C5 D5") + long + tune("C5", 24))
    c, a, f, g = (page.one("harmony", root) for root in "CAFG")
    assert a.bottom < c.top
    assert a.origin[0] == near(c.origin[0])
    assert f.right < g.left
    assert c.baseline == near(f.baseline) == g.baseline
