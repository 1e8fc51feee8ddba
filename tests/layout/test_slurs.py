"""Slurs reach their notes, keep off all else, and break where the music turns."""

import math

import pytest
from authored import NEW_SYSTEM, element, lengths, placed, score
from engraved import along, curve, near, sheet
from notating import GRAND_STAFF, TREBLE, beamed, hands, slurred, staff, starts, stops, tune, voices
from reading import attributes, direction, ensemble, grace, notations, note, ratio, sign

REACH = 15


def distance(point, item):
    x, y = point
    return math.hypot(max(item.left - x, x - item.right, 0), max(item.top - y, y - item.bottom, 0))


def reaches(page, slur):
    ink = page.heads + page.all("stem")
    start, _, _, stop = curve(slur)
    return all(min(distance(end, item) for item in ink) < REACH for end in (start, stop))


def cuts(slur, items):
    return [item for item in items if any(distance(p, item) == 0 for p in along(slur, 200))]


def on_staves(music, staves):
    notes = music.splitlines()
    return "".join(
        each.replace("</type>", f"</type><staff>{number}</staff>")
        for each, number in zip(notes, staves, strict=True)
    )


@pytest.mark.parametrize(
    "pitches",
    ["F4 Eb5", "C5 Ab5", "A5 C#5", "C5 A5 B5 C5", "G4 C4 A3 G4", "C5 C#6 D5 D5", "E4 E4 Bb5 E4"],
)
@pytest.mark.parametrize("duration", [6, 12])
def test_a_slur_reaches_its_notes_and_clears_them(pitches, duration):
    page = staff(slurred(pitches, duration))
    slur = page.one("slur")
    assert reaches(page, slur)
    assert cuts(slur, page.heads) == []


def test_in_reflow_a_slur_changes_side_sooner_than_float():
    bar = slurred("E4 E4 Bb5 E4", 3, 'placement="above"')
    page = staff(bar, layout="reflow")
    assert page.one("slur").top > page.one("beam").top
    assert reaches(page, page.one("slur"))
    kept = staff(bar, layout="encoded")
    assert kept.one("slur").top < kept.heads[2].top


def test_a_tuplet_bracket_goes_outside_a_slur_that_starts_under_it():
    bracket = sign("tuplet", "start", on='bracket="yes" placement="above"')
    ends = (notations(bracket) + starts("slur"), "", stops("tuplet"))
    triplet = "".join(note("D5", 4, ratio() + end, type="eighth") for end in ends)
    page = staff(triplet + note("D5", 24, stops("slur")))
    assert reaches(page, page.one("slur"))
    assert cuts(page.one("slur"), [page.one("tuplet")]) == []


def test_a_slur_passes_another_voices_rest_without_touching_it():
    lower = note("r", 24, voice=2) + note("C4", 24, voice=2)
    page = staff(voices(slurred("E5 r r G4", 12, 'placement="below"'), lower))
    assert cuts(page.one("slur"), page.all("rest")) == []


def test_a_slur_between_the_hands_bends_in_an_s():
    low = beamed("C3 E3 G3 B3", stem="down").replace("</note>", starts("slur") + "</note>", 1)
    high = beamed("E4 G4 A4 A4", stem="up")
    high = high[: high.rindex("</note>")] + stops("slur") + "</note>"
    bar = on_staves(low + high, "22221111")
    page = staff(
        bar.replace('type="start" number="1"', 'type="start" placement="above"').replace(
            'type="stop" number="1"', 'type="stop" placement="below"'
        ),
        start=GRAND_STAFF,
    )
    slur, heads = page.one("slur"), page.across("notehead")
    start, _, _, stop = curve(slur)
    assert start[1] < heads[0].top and stop[1] > heads[-1].bottom
    assert reaches(page, slur)
    assert cuts(slur, heads + page.all("beam")) == []


def test_a_slur_into_the_other_staff_keeps_off_the_beam_of_a_lone_voice_there():
    melody = note("E4", 12, starts("slur", on='placement="below"')) + tune("C4 D4 E4")
    bars = (
        hands(melody, tune("C3", 48)),
        hands(tune("E4 E4 E4 E4"), beamed("G2 A2 G2 A2", stem="up") * 2),
        note("F3", 48, stops("slur"), staff=2),
    )
    page = staff(*bars, start=GRAND_STAFF)
    assert cuts(page.one("slur"), page.all("beam") + page.heads) == []
    assert reaches(page, page.one("slur"))


def test_a_slur_over_a_knee_starts_at_its_beam():
    notes = beamed("C3 G3 E4 G4").splitlines()
    notes[0] = notes[0].replace("</note>", starts("slur") + "</note>")
    notes[-1] = notes[-1].replace("</note>", stops("slur") + "</note>")
    page = staff(on_staves("\n".join(notes), "2211"), start=GRAND_STAFF)
    assert reaches(page, page.one("slur"))
    assert cuts(page.one("slur"), page.heads) == []


def test_a_grace_slur_leads_to_the_nearest_head_of_a_chord():
    chord = note("E4", 12, stops("slur")) + tune("+A4 +E5")
    page = staff(grace("F5", starts("slur")) + chord)
    end = curve(page.one("slur"))[3]
    assert min(page.heads[1:], key=lambda head: distance(end, head)).pitch == "E5"


def test_a_slur_on_a_hidden_note_meets_the_shown_one():
    hidden = note("C5", 24, starts("slur"), on='print-object="no"') + note("E5", 24, stops("slur"))
    page = staff(voices(hidden, tune("C5 C4", 24, voice=2)))
    assert reaches(page, page.one("slur"))


@pytest.mark.parametrize("mark", ["staccato", "staccatissimo", "tenuto"])
def test_a_slur_in_tablature_stays_with_its_fret_numbers(mark):
    def fret(number, more):
        return note(
            "A3",
            24,
            lengths(stem="none")
            + more
            + notations(element("technical", lengths(string=3, fret=number))),
        )

    dot = notations(lengths(articulations=f'<{mark} placement="above"/>'))
    lines = element("staff-details", lengths(staff_lines=6))
    tab = attributes(element("clef", lengths(sign="TAB", line=5)) + lines)
    page = staff(fret(2, starts("slur")) + fret(4, stops("slur") + dot), start=tab)
    start, _, _, stop = curve(page.one("slur"))
    assert max(distance(start, page.heads[0]), distance(stop, page.heads[1])) < 5


def barline(location, inner):
    return element("barline", inner, f'location="{location}"')


def ending(number, music, repeats):
    def mark(type):
        return f'<ending number="{number}" type="{type}"/>'

    repeat = '<repeat direction="backward"/>' * repeats
    return barline("left", mark("start")) + music + barline("right", mark("stop") + repeat)


HELD = note("A4", 24) + note("A4", 24, starts("slur"))
PLAIN_BAR = tune("A4 A4", 24)
ARRIVES = note("A4", 24) + note("A4", 24, stops("slur"))


def spans(page):
    """For each slur from the left, the heads that it lies under."""
    heads = list(enumerate(page.across("notehead")))
    return [
        [n for n, head in heads if slur.left < head.right and slur.right > head.left]
        for slur in page.across("slur")
    ]


def test_a_slur_into_a_second_ending_leaves_out_the_first():
    page = staff(HELD, ending(1, PLAIN_BAR, True), ending(2, ARRIVES, False))
    assert spans(page) == [[1], [4, 5]]
    assert page.across("slur")[0].right == near(page.across("barline")[0].left, 4)


def test_the_endings_may_be_stated_in_the_top_part_alone():
    top = [TREBLE + PLAIN_BAR, ending(1, PLAIN_BAR, True), ending(2, PLAIN_BAR, False)]
    page = sheet(ensemble(top, [TREBLE + HELD, PLAIN_BAR, ARRIVES]))
    assert len(page.all("slur")) == 2


def test_a_slur_may_stop_in_both_endings():
    page = staff(HELD, ending(1, ARRIVES, True), ending(2, ARRIVES, False))
    assert spans(page) == [[1, 2, 3], [4, 5]]


def test_a_slur_may_lead_back_over_a_repeat():
    opens = barline("left", '<repeat direction="forward"/>')
    closes = barline("right", '<repeat direction="backward"/>')
    assert spans(staff(PLAIN_BAR, opens + ARRIVES, HELD + closes)) == [[2, 3], [5]]


def test_a_slur_to_the_coda_leaves_out_the_bars_between():
    def jump(on):
        return direction(lengths(words="·"), more=f"<sound {on}/>")

    bars = (HELD + jump('tocoda="c"'), PLAIN_BAR + jump('dacapo="yes"'), jump('coda="c"') + ARRIVES)
    assert spans(staff(*bars)) == [[1], [4, 5]]


def test_a_lone_end_far_from_any_turn_is_warned_of():
    assert staff(PLAIN_BAR, HELD, PLAIN_BAR, warns=["spanner"]).all("slur") == []


def stated(start, stop, layout="auto", middle="G4"):
    ends = [notations(sign("slur", *end)) for end in (("start", 1, start), ("stop", 1, stop))]
    bar = placed(120, "G4", 12, ends[0]) + placed(220, middle) + placed(320, "G4", 24, ends[1])
    page = sheet(score(bar), layout=layout)
    return page, [(x, y - page.top) for x, y in curve(page.one("slur"))]


LOW = (
    'default-y="-40" bezier-x="40" bezier-y="-15"',
    'default-y="-40" bezier-x="-40" bezier-y="-15"',
)


def test_a_stated_slur_that_touches_nothing_is_obeyed():
    _, points = stated(*LOW)
    assert [y for _, y in points] == near([40, 55, 55, 40])


def test_a_stated_slur_through_a_head_gives_way_except_in_encoded():
    page, _ = stated(*LOW, middle="C4")
    assert cuts(page.one("slur"), page.heads) == []
    page, _ = stated(*LOW, "encoded", middle="C4")
    assert [head.pitch for head in cuts(page.one("slur"), page.heads)] == ["C4"]


def test_between_stated_ends_a_slur_is_no_higher_than_they_need():
    ends = ('default-y="45" placement="above"', 'default-y="45"')
    low, high = (stated(*ends, middle=pitch)[1] for pitch in ("G4", "E6"))
    assert (high[0][1], high[3][1]) == near((-45, -45))
    assert high[1][1] == near(low[1][1], 1)


def test_a_stated_end_far_from_its_note_is_not_believed():
    page, _ = stated('default-y="-200" placement="below"', "")
    assert reaches(page, page.one("slur"))


def test_a_stated_end_counts_from_its_own_staff():
    stop = notations(sign("slur", "stop", on='default-x="-4" default-y="-29"'))
    bar = note("G3", 24, starts("slur", on='placement="above"'), staff=2)
    page = staff(bar + note("G4", 24, stop, staff=1), start=GRAND_STAFF)
    assert curve(page.one("slur"))[3][1] == near(page.top + 29)


def test_each_half_of_a_broken_slur_has_its_stated_shape():
    def end(type, on):
        return sign("slur", type, on=on)

    leaving = end("start", 'default-y="-40" bezier-x="20" bezier-y="-12"')
    leaving += end("continue", 'default-y="-50" bezier-x="-20" bezier-y="-8"')
    arriving = end("continue", 'default-y="-55" bezier-x2="10" bezier-y2="-6"')
    arriving += end("stop", 'default-y="-42" bezier-x="-10" bezier-y="-9"')
    bars = [placed(220, "G4", 48, notations(ends)) for ends in (leaving, arriving)]
    page = sheet(score(bars[0], NEW_SYSTEM + bars[1]))
    halves = zip(page.all("slur"), page.staves, strict=True)
    heights = [[y - lines.top for _, y in curve(slur)] for slur, lines in halves]
    assert heights == [near([40, 52, 58, 50]), near([55, 61, 51, 42])]
