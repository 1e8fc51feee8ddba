"""Beams, tuplets, ties and slurs, as we place them."""

import math

import pytest
from authored import NEW_SYSTEM, lengths
from engraved import along, curve, near
from notating import (
    GRAND_STAFF,
    STEPS,
    beamed,
    change,
    clef,
    height,
    slurred,
    staff,
    starts,
    stem_is_up,
    stops,
    tied,
    tune,
    voices,
)
from reading import attributes, grace, notations, note, ratio

SCALE = [f"{step}{octave}" for octave in (3, 4, 5, 6) for step in STEPS][5:23]


def middle_line(page, beam):
    """The heights of a beam's two ends."""
    (_, a), (_, b), (_, c), (_, d) = beam.points
    return height(page, (a + d) / 2), height(page, (b + c) / 2)


def slant(pitches, **others):
    page = staff(beamed(pitches, **others))
    left, right = middle_line(page, page.one("beam").shapes[0])
    return left - right


def touched(line, items, room=0.0):
    return [
        item
        for item in items
        for x, y in along(line)
        if item.left < x < item.right and item.top - room < y < item.bottom + room
    ]


@pytest.mark.parametrize(
    "pitches", ["G4 G4", "E4 C5 F4", "F5 A4 C5 E5", "E4 G4 E4 G4 E4", "G4 G4 G4 C4"]
)
def test_a_beam_is_flat_over_level_or_concave_notes(pitches):
    assert slant(pitches) == near(0)


@pytest.mark.parametrize(
    ("pitches", "least", "most"),
    [("F4 G4", 2.5, 5), ("C4 A4", 2.5, 7.5), ("D4 E4 F4 G4", 5, 10), ("C5 D5 E5 F5", 5, 10)],
)
def test_a_beam_follows_its_notes_gently(pitches, least, most):
    """Its slant is near enough to whole quarter spaces: it overhangs the stems a little."""
    rise, fall = slant(pitches), slant(" ".join(reversed(pitches.split())))
    assert least - 0.4 < rise < most + 0.4
    assert least - 0.4 < -fall < most + 0.4


@pytest.mark.parametrize(("duration", "shortest"), [(6, 27.5), (3, 32.5)])
def test_every_pair_of_notes_has_a_well_seated_beam_and_long_enough_stems(duration, shortest):
    pairs = [(a, b) for n, a in enumerate(SCALE) for b in SCALE[max(n - 4, 0) : n + 5]]
    bars = [beamed(f"{a} {b}", duration) for a, b in pairs]
    page = staff(*bars, start=attributes(clef(), f"1/{24 // duration}"), width=5000, staff_size=4)
    assert len(page.staves) == 1
    top, heads, stems = page.top, page.heads, page.all("stem")
    for n, (pair, beam) in enumerate(zip(pairs, page.all("beam"), strict=True)):
        (_, a), (_, b), (_, c), (_, d) = beam.shapes[0].points
        for end, head, stem in zip(
            ((a + d) / 2, (b + c) / 2), heads[2 * n :], stems[2 * n :], strict=False
        ):
            quarters = round((end - top) / 2.5)
            assert not (0 < quarters < 16 and quarters % 4 == 2), f"{pair} floats in a space"
            assert abs(end - head.y) + 2.5 > shortest - 0.3, pair
            assert stem.top < end < stem.bottom, pair
            short = end - (top + 20) if end < head.y else top + 20 - end
            assert short < 2.8, f"{pair} does not reach the middle line"


def test_a_beams_stems_turn_by_the_farthest_note():
    page = staff(beamed("C5 C5 C5 C4"), beamed("A4 A4 A4 A5"))
    assert [stem_is_up(page, n) for n in range(8)] == [True] * 4 + [False] * 4
    assert page.all("flag") == []


def test_beams_are_half_a_space_thick_and_a_quarter_apart():
    page = staff(beamed("F4 F4 F4 F4", 3))
    primary, secondary = page.one("beam").shapes
    assert [y - primary.ys[0] for y in primary.ys + secondary.ys] == near(
        [0, 0, 5, 5, 7.5, 7.5, 12.5, 12.5]
    )
    stems = page.all("stem")
    assert secondary.xs[:2] == primary.xs[:2] == near([stems[0].left, stems[-1].right])


@pytest.mark.parametrize("short_first", [True, False])
def test_a_hook_points_into_its_beam(short_first):
    long, short = note("G4", 9, "<dot/>", type="eighth"), note("G4", 3)
    page = staff(short + long if short_first else long + short)
    primary, hook = page.one("beam").shapes
    side = 0 if short_first else 1
    assert hook.xs[side] == near(primary.xs[side])
    assert 8 < hook.xs[1] - hook.xs[0] < 15


def test_a_beam_clears_a_rest_under_it():
    page = staff(beamed("D4 r D4 D4"))
    assert page.one("beam").bottom + 2 < page.one("rest").top


def test_a_beam_clears_a_clef_under_it():
    first, second = beamed("C4 E3", stem="up").splitlines()
    page = staff(first + change(clef("F4")) + second)
    assert page.one("beam").bottom < page.across("clef")[1].top


def test_a_cross_staff_beam_runs_between_the_staves():
    lines = beamed("C3 G3 E4 G4").splitlines()
    bar = "".join(
        n.replace("</note>", f"<staff>{s}</staff></note>")
        for n, s in zip(lines, "2211", strict=True)
    )
    page = staff(bar, start=GRAND_STAFF)
    beam = page.one("beam")
    assert page.staves[0].bottom < beam.top < beam.bottom < page.staves[1].top
    for stem, head in zip(page.across("stem"), page.across("notehead"), strict=True):
        assert stem.overlaps(beam)
        assert stem.height > 20
        assert (stem.y < head.y) == (head.pitch in ("C3", "G3"))


def triplet(pitches, duration, type):
    first, second, third = pitches.split()
    ends = {0: starts("tuplet"), 2: stops("tuplet")}
    return "".join(
        note(pitch, duration, ratio() + ends.get(n, ""), type=type)
        for n, pitch in enumerate((first, second, third))
    )


def test_a_beamed_tuplet_has_only_its_number_over_the_beam():
    page = staff(triplet("F4 F4 F4", 4, "eighth"))
    number, beam = page.one("tuplet"), page.one("beam")
    assert (number.text, number.shapes) == ("3", [])
    assert number.x == near(beam.x, 1.5)
    assert 2 < beam.top - number.bottom < 12


def test_an_unbeamed_tuplet_has_a_bracket_that_clears_its_stems():
    page = staff(triplet("G4 A4 G4", 8, "quarter"))
    bracket, stems = page.one("tuplet"), page.all("stem")
    assert bracket.left < stems[0].left < stems[-1].right < bracket.right
    assert 1 < stems[1].top - bracket.bottom < 10


@pytest.mark.parametrize(("pitch", "above"), [("F4", False), ("D5", True)])
def test_a_tie_goes_opposite_the_stem_from_head_to_head(pitch, above):
    page = staff(tied(pitch))
    (x0, y0), (_, y1), _, (x3, y3) = curve(page.one("tie"))
    first, second = page.heads
    assert (y1 < y0 < first.y) if above else (y1 > y0 > first.y)
    assert y0 == near(y3)
    assert (x0, x3) == near((first.right, second.left), 6)
    assert abs(y0 - first.y) < 10


def test_the_upper_half_of_a_chord_ties_upward():
    ties = sorted(curve(tie)[:2] for tie in staff(tied("E4 +G4 +B4 +D5")).all("tie"))
    ways = [control[1] < start[1] for start, control in sorted(ties, key=lambda tie: tie[0][1])]
    assert ways == [True, True, False, False]


def test_with_two_voices_ties_go_on_the_stem_side():
    page = staff(voices(tied("D5"), tied("F4", voice=2)))
    upper, lower = sorted(page.all("tie"), key=lambda tie: tie.y)
    assert upper.bottom < page.top + 10
    assert lower.top > page.top + 35


@pytest.mark.parametrize("duration", [3, 6, 12, 24])
@pytest.mark.parametrize("chord", [False, True])
def test_a_ties_crown_keeps_off_the_staff_lines(duration, chord):
    notes = [" +".join(SCALE[n : n + 5 : 2]) if chord else SCALE[n] for n in range(2, 14)]
    start = attributes(clef(), f"2/{48 // duration}")
    page = staff(*[tied(each, duration) for each in notes], start=start, width=900)
    assert len(page.all("tie")) == len(notes) * (3 if chord else 1)
    for tie in page.all("tie"):
        crown = height(page, along(tie)[30][1])
        assert min(abs(crown - line) for line in range(0, 50, 10)) > 1.5, tie
        assert tie.width >= 9.9, tie


def test_ties_keep_off_dots_and_heads():
    chord = "F4 +A4 +C5"
    page = staff(
        tune(chord, 36, "<dot/>" + starts("tied"), type="half") + tune(chord, 12, stops("tied"))
    )
    assert [touched(tie, page.all("dot") + page.heads, 0.5) for tie in page.all("tie")] == [[]] * 3


@pytest.mark.parametrize(("tag", "kind"), [("tied", "tie"), ("slur", "slur")])
def test_a_curve_is_broken_at_the_end_of_a_system(tag, kind):
    page = staff(note("D5", 48, starts(tag)), NEW_SYSTEM + note("D5", 48, stops(tag)))
    (leaving, arriving), (first, second) = page.all(kind), page.heads
    assert first.left < leaving.left < first.right + 3
    assert leaving.right == near(page.staves[0].right, 10)
    assert page.all("clef")[1].right < arriving.left < second.left - 5
    assert second.left - 3 < arriving.right < second.right
    for half, head in ((leaving, first), (arriving, second)):
        assert head.y - 45 < half.top < half.bottom < head.y


def test_a_slur_over_three_systems_is_drawn_on_each():
    bars = [note("D5", 48, more) for more in (starts("slur"), "", stops("slur"))]
    page = staff(bars[0], *[NEW_SYSTEM + bar for bar in bars[1:]])
    for slur, lines in zip(page.all("slur"), page.staves, strict=True):
        assert lines.top - 50 < slur.top < lines.top


@pytest.mark.parametrize(
    ("pitches", "above"), [("E4 F4 G4", False), ("C5 D5 E5", True), ("E4 G4 E5", True)]
)
def test_a_slur_goes_opposite_the_stems_and_above_mixed_ones(pitches, above):
    start, control, _, _ = curve(staff(slurred(pitches)).one("slur"))
    assert (control[1] < start[1]) == above


@pytest.mark.parametrize("side", ["above", "below"])
@pytest.mark.parametrize("duration", [3, 12])
@pytest.mark.parametrize(
    "pitches",
    ["C5 A5 B5 C5", "G4 C4 A3 G4", "C4 E4 G5 C6", "C5 C#6 D5 D5", "E4 E4 Bb5 E4", "A5 C4 A5 C4"],
)
def test_a_slur_clears_its_notes_without_ballooning(pitches, duration, side):
    page = staff(slurred(pitches, duration, f'placement="{side}"'))
    slur, inner = page.one("slur"), page.heads[1:-1]
    spanned = page.heads + page.all("stem") + page.all("accidental")
    assert touched(slur, inner, 2) == touched(slur, spanned) == []
    for head in inner:
        y = min(along(slur), key=lambda point: abs(point[0] - head.x))[1]
        assert (y < head.y) == (side == "above")
    if side == "above":
        assert slur.top > min(item.top for item in spanned) - 30
    else:
        assert slur.bottom < max(item.bottom for item in spanned) + 30


def test_an_outer_slur_passes_over_an_inner_one():
    ends = (starts("slur", 1), starts("slur", 2), stops("slur", 2), stops("slur", 1))
    inner, outer = sorted(
        staff("".join(note("E5", 12, e) for e in ends)).all("slur"), key=lambda s: s.width
    )
    assert outer.top + 3 < inner.top
    assert touched(outer, [inner]) == []


@pytest.mark.parametrize(
    ("mark", "inside"), [("staccato", True), ("tenuto", True), ("accent", False)]
)
def test_what_sits_inside_a_slurs_end(mark, inside):
    more = notations(lengths(articulations=f"<{mark}/>"))
    page = staff(note("E5", 12, starts("slur") + more) + note("E5") + note("E5", 12, stops("slur")))
    drawn, slur = page.one("articulation"), page.one("slur")
    assert (drawn.y > curve(slur)[0][1]) == inside
    assert touched(slur, [drawn], 1) == []


def test_a_grace_notes_slur_joins_the_two_heads_from_below():
    page = staff(grace("A4", starts("slur")) + note("G4", 12, stops("slur")))
    (start, control, _, stop), (little, main) = curve(page.one("slur")), page.heads
    assert math.dist(start, (little.x, little.bottom)) < 8
    assert math.dist(stop, (main.x, main.bottom)) < 8
    assert control[1] > start[1]
